//! The player's own words, which a story's translations can give in their language.

/// A key, and the English words. `{name}` stands for a value.
pub type Phrase = (&'static str, &'static str);

macro_rules! phrases {
    ($($name:ident $key:literal $english:literal)*) => {
        $(pub(crate) const $name: Phrase = ($key, $english);)*

        /// Every phrase. A catalogue knows one by its key, so a key must never change.
        pub const PHRASES: &[Phrase] = &[$($name),*];
    };
}

phrases! {
    END "end" "The end."
    PRESS_ENTER "press_enter" "Press Enter to close."
    UNAVAILABLE "unavailable" "{option} (unavailable)"
    ASSERTION_FAILED "assertion_failed" "Assertion failed:"

    HINT_INT "hint_int" "(a whole number from {min} to {max})"
    HINT_FLOAT "hint_float" "(a number from {min} to {max})"
    HINT_LINE "hint_line" "(a line of {min} to {max} characters)"

    HELP_OFFER "help_offer" "Type :help for undo, save, load and quit."
    HELP_UNDO "help_undo" "Take back the last answer or load."
    HELP_SAVE "help_save" "Save the game."
    HELP_LOAD "help_load" "Go on from a save."
    HELP_LANG "help_lang" "Change the language, or list the languages."
    HELP_HELP "help_help" "Show this list."
    HELP_QUIT "help_quit" "Stop playing, as {key} does."
    HELP_COLON "help_colon" "Give the story an answer that starts with a colon."
    HELP_FILE "help_file" "Without a FILE, :save and :load use {file}."

    UNDONE "undone" "Undone."
    SAVED "saved" "Saved to {file}."
    LOADED "loaded" "Loaded {file}."
    LANGUAGES "languages" "The language is {language}. This story has: {languages}."

    WANTS_ONLY_OPTION "wants_only_option" "The answer must be 1."
    WANTS_OPTION "wants_option" "The answer must be a number from 1 to {max}."
    WANTS_INT "wants_int" "The answer must be a whole number from {min} to {max}."
    WANTS_FLOAT "wants_float" "The answer must be a number from {min} to {max}."
    WANTS_LINE "wants_line" "The answer must be a line of {min} to {max} characters."
    NOTHING_TO_UNDO "nothing_to_undo" "There is nothing to undo."
    NOT_A_SAVE "not_a_save" "Will not overwrite {file}, which is not a save."
    CANNOT_SAVE "cannot_save" "Cannot save to {file}: {reason}."
    CANNOT_LOAD "cannot_load" "Cannot load {file}: {reason}."
    NO_SUCH_LANGUAGE "no_such_language" "There is no language `{language}`. This story has: {languages}."
    NO_SUCH_COMMAND "no_such_command" "There is no such command: :help lists them. To give an \
        answer that starts with a colon, type the colon twice."

    WEB_UNDO "web_undo" "Undo"
    WEB_MENU "web_menu" "Menu"
    WEB_CLOSE "web_close" "Close"
    WEB_RESTART "web_restart" "Start again"
    WEB_CONTINUE "web_continue" "Continue"
    WEB_OPTIONS "web_options" "Choose an option"
    WEB_ANSWER "web_answer" "Your answer"
    WEB_WORKING "web_working" "Working…"
    WEB_FAULT "web_fault" "The story has stopped at a mistake."
    WEB_TEXT_SIZE "web_text_size" "Text size"
    WEB_THEME "web_theme" "Colours"
    WEB_THEME_AUTO "web_theme_auto" "Automatic"
    WEB_THEME_LIGHT "web_theme_light" "Light"
    WEB_THEME_DARK "web_theme_dark" "Dark"
    WEB_LANGUAGE "web_language" "Language"
    WEB_SAVES "web_saves" "Saves"
    WEB_SAVE_NAME "web_save_name" "Name for a new save"
    WEB_SAVE "web_save" "Save"
    WEB_LOAD "web_load" "Load"
    WEB_DOWNLOAD "web_download" "Download"
    WEB_DELETE "web_delete" "Delete"
    WEB_REALLY_DELETE "web_really_delete" "Really delete?"
    WEB_SAVE_FILE "web_save_file" "Save to a file"
    WEB_LOAD_FILE "web_load_file" "Load a file"
    WEB_SAVED "web_saved" "Saved as {name}."
    WEB_LOADED "web_loaded" "Loaded {name}."
    WEB_CANNOT_LOAD "web_cannot_load" "Cannot load {name}: {reason}."
    WEB_RESUMED "web_resumed" "You are back where you left off."
    WEB_EARLIER_GAME "web_earlier_game" "Earlier game"
    WEB_KEPT "web_kept" "Your game cannot be resumed: {reason}. Its save has been kept, and the \
        story starts again."
    WEB_NO_STORAGE "web_no_storage" "This browser's storage is blocked or full. You can play on, \
        and save to a file from the menu."
}
