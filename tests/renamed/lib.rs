//! A story for another crate to use.

#![deny(warnings, missing_docs)]

fate_macros::fate!(
    r"
    (fate_version 2)
    (declare_derive serde::Serialize)
    (declare_derive serde::Deserialize)
    (declare_speaker ann Ann)
    (declare_tag mood string)
    (declare_text_effect ink string)
    (declare_extra_instruction #ring int)

    ;; Rustdoc is not to run this, nor to mind [brackets] or <tags>:
    ;;
    ;;     (not rust)
    ;; ```
    (declare_structure #stall (string name) ((set int) days) ((dict int text) signs))
    (declare_structure #pair (int left) (int right))
    (declare_derive Hash #pair)
    (declare_structure #opaque ((ptr int) target))
    (external (list #stall) stalls)

    (ann: (tag mood wary) Buy (text_effect (ink red) now).)
    (#ring! 2)
    (player_choice! (enabled_if (false) (option (Buy))) (option (Leave)))
    "
);
