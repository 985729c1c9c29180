//! The columns of a script, on which writing and reading agree.

use fatec::translation::language_code;
use xxhash_rust::xxh3::xxh3_64;

pub const ID: &str = "id";
pub const SOURCE: &str = "source";
pub const FUZZY: &str = "fuzzy";
pub const STAMP: &str = "stamp";
const TRANSLATION: &str = "translation";

pub fn translation_heading(language: &str) -> String {
    format!("{TRANSLATION} ({language})")
}

/// The language of a column of translations, which is empty if its heading names none.
pub fn language_of(heading: &str) -> Option<String> {
    match heading.strip_prefix(TRANSLATION)?.trim() {
        "" => Some(String::new()),
        rest => language_code(rest.strip_prefix('(')?.strip_suffix(')')?.trim()),
    }
}

/// What a translation was when the script was written. It tells who has changed it since: the
/// translator of the sheet, or someone in the PO file.
pub fn stamp(translation: &str, is_fuzzy: bool) -> String {
    let digest = xxh3_64(comparable(translation).as_bytes()) as u32;
    format!("{}{digest:08x}", if is_fuzzy { 'f' } else { 't' })
}

pub fn is_stamped_fuzzy(stamp: &str) -> bool {
    stamp.starts_with('f')
}

pub fn is_stamp_of(stamp: &str, translation: &str) -> bool {
    [false, true].into_iter().any(|is_fuzzy| self::stamp(translation, is_fuzzy) == stamp)
}

/// Without what a spreadsheet program may change by itself. LibreOffice drops tabs.
pub fn comparable(text: &str) -> String {
    with_plain_line_ends(text).trim().replace('\t', "")
}

pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
