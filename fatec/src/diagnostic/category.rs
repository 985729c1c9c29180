//! The words by which `ignore_error` and the command line know each kind of diagnostic.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

pub const SYNTAX: &str = "syntax";
pub const MISSING: &str = "missing_declaration";
pub const CONFLICTING: &str = "conflicting";
pub const INCOMPATIBLE: &str = "incompatible";
pub const INCOMPARABLE: &str = "incomparable";
pub const INVALID_USE: &str = "invalid_use";
pub const FILE: &str = "file";
pub const ENCODING: &str = "encoding";
pub const LIMIT: &str = "limit";
pub const TRANSLATION: &str = "translation";
pub const PLACEHOLDER: &str = "placeholder";
pub const UNTRANSLATED: &str = "untranslated";
pub const BARE_WORD: &str = "bare_word";
pub const UNREACHABLE: &str = "unreachable";
pub const UNUSED_SEQUENCE: &str = "unused_sequence";
pub const UNUSED_VARIABLE: &str = "unused_variable";
pub const LATE_GLOBAL: &str = "late_global";
pub const PARAGRAPH: &str = "paragraph";
pub const LOST_PUNCTUATION: &str = "lost_punctuation";
pub const UNSTORED_VALUE: &str = "unstored_value";
pub const FIXED_TEST: &str = "fixed_test";
pub const DEAD_END: &str = "dead_end";
pub const UNKNOWN_VERSION: &str = "unknown_version";
pub const DUPLICATE: &str = "duplicate_declaration";

/// Every category of diagnostic, with its severity and what it covers.
pub const CATEGORIES: &[(&str, Severity, &str)] = &[
    (SYNTAX, Severity::Error, "a form that is not written as it must be"),
    (MISSING, Severity::Error, "a name that is not declared, or not visible from here"),
    (CONFLICTING, Severity::Error, "a name that is already taken"),
    (INCOMPATIBLE, Severity::Error, "a value of the wrong type"),
    (INCOMPARABLE, Severity::Error, "a type that cannot be compared or ordered"),
    (INVALID_USE, Severity::Error, "a form in the wrong place, or with the wrong arguments"),
    (FILE, Severity::Error, "a file that cannot be loaded"),
    (ENCODING, Severity::Error, "a file that is not text in a known encoding"),
    (LIMIT, Severity::Error, "a story past one of the compiler's limits"),
    (TRANSLATION, Severity::Error, "a translation that cannot be read or shown"),
    (BARE_WORD, Severity::Warning, "a word taken as a string or as prose where code may be meant"),
    (UNREACHABLE, Severity::Warning, "an instruction or an arm of a `match` that can never run"),
    (UNUSED_SEQUENCE, Severity::Warning, "a sequence or shared options that nothing reaches"),
    (UNUSED_VARIABLE, Severity::Warning, "a variable that is never read"),
    (LATE_GLOBAL, Severity::Warning, "a global that can be used before it has its value"),
    (
        PARAGRAPH,
        Severity::Warning,
        "prose that is joined, cut or left blank otherwise than it looks",
    ),
    (LOST_PUNCTUATION, Severity::Warning, "parentheses or `;;` in prose, which are not shown"),
    (UNSTORED_VALUE, Severity::Warning, "a value that is shown where a change may be meant"),
    (FIXED_TEST, Severity::Warning, "a test that is never made, or always comes out the same"),
    (DEAD_END, Severity::Warning, "a sequence that is jumped to and just stops"),
    (UNKNOWN_VERSION, Severity::Warning, "a `fate_version` that does not exist"),
    (DUPLICATE, Severity::Warning, "a declaration repeated because its file is included twice"),
    (PLACEHOLDER, Severity::Warning, "a translation that leaves out a value of its line"),
    (UNTRANSLATED, Severity::Warning, "a string that a translated story shows"),
    ("recommendation", Severity::Warning, "nothing: Tonkadur's command lines name it"),
    ("unknown", Severity::Warning, "nothing: Tonkadur's command lines name it"),
];
