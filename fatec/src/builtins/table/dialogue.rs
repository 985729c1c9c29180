//! Speakers, tags, and the further entries of a choice.

use crate::builtins::forms::Form::{Conditional, Declaration, Entry, Value};
use crate::builtins::forms::{Conditional as C, Declaration as D, EntryForm as E, Value as V};
use crate::builtins::row::{Builtin, recent};

#[rustfmt::skip]
pub const DIALOGUE: &[Builtin] = &[
    recent(Declaration(D::Speaker), "declare_speaker define_speaker")
        .takes("NAME PROSE")
        .does("A speaker, with the name to display. `(NAME: PROSE)` is a paragraph that it says."),
    recent(Declaration(D::Tag), "declare_tag define_tag")
        .takes("NAME TYPE*")
        .does("A tag for paragraphs and labels."),
    recent(Value(V::Tag), "tag")
        .takes("NAME VALUE*").gives("text")
        .does("Gives the paragraph or label around it that tag, and shows nothing."),
    recent(Value(V::Glue), "glue")
        .gives("text")
        .does("At the end of a paragraph, holds it back to open the next."),
    recent(Conditional(C::Pick), "pick")
        .takes("(CONDITION OUTCOME)+")
        .does("Of the outcomes whose condition holds, the one that ran longest ago."),
    recent(Entry(E::Enabled), "enabled_if")
        .takes("CONDITION ENTRY+")
        .does("While the condition fails, its options are shown but cannot be chosen."),
    recent(Entry(E::Otherwise), "otherwise")
        .takes("INSTRUCTION*")
        .does("The last entry. It runs, unasked, if there is nothing to choose."),
    recent(Entry(E::Named), "named")
        .takes("NAME ENTRY")
        .does("Names the entry, for `chosen` and for saves."),
    recent(Value(V::Chosen), "chosen")
        .takes("NAME").gives("int")
        .does("How often an option of the named entry has been chosen, the present time included."),
    recent(Value(V::Echo), "echo")
        .gives("text")
        .does("In an option's body, its label as it was offered."),
    recent(Declaration(D::Options), "define_options declare_options")
        .takes("NAME ((TYPE NAME)*) ENTRY+")
        .does("Entries to share between choices."),
    recent(Entry(E::Shared), "options")
        .takes("NAME VALUE*")
        .does("The entries that `define_options` gave that name."),
    recent(Value(V::Turns), "turns")
        .gives("int")
        .does("How many choices and prompts have been answered."),
];
