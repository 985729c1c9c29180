//! Turns a file as an editor saved it into text.

use std::borrow::Cow;

use super::code_page;
use super::encoding::Encoding;

/// Why a file is no Unicode text.
pub struct Undecodable {
    /// The file with U+FFFD for whatever is wrong, to be shown in the message.
    pub text: String,
    /// Of the first such character in `text`.
    pub offset: usize,
    /// Completes "this file ...".
    pub problem: String,
    pub hint: &'static str,
}

const SAVE_AS_UTF8: &str = "open it in your editor and save it with the encoding UTF-8";

pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    if let [b'P', b'K', 3, 4, ..]
    | [0xD0, 0xCF, 0x11, 0xE0, ..]
    | [b'{', b'\\', b'r', b't', b'f', ..]
    | [b'%', b'P', b'D', b'F', b'-', ..] = bytes
    {
        return Err(not_text("is a formatted document or an archive"));
    }
    decode_as_saved(bytes).map(|text| with_plain_line_ends(&text))
}

/// The text with the line ends and byte-order marks that the file has.
pub(crate) fn decode_as_saved(bytes: &[u8]) -> Result<Cow<'_, str>, Undecodable> {
    match Encoding::of(bytes) {
        Encoding::Utf8 => utf8(bytes).map(Cow::from),
        Encoding::Utf16Le => utf16(bytes, u16::from_le_bytes).map(Cow::from),
        Encoding::Utf16Be => utf16(bytes, u16::from_be_bytes).map(Cow::from),
        Encoding::Utf32Le => utf32(bytes, u32::from_le_bytes).map(Cow::from),
        Encoding::Utf32Be => utf32(bytes, u32::from_be_bytes).map(Cow::from),
    }
}

/// Makes every line end LF, and drops byte-order marks and the DOS end-of-file mark.
pub(crate) fn with_plain_line_ends(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if !text.contains('\r') && !text.contains('\u{FEFF}') {
        return text.into();
    }
    // Files that were joined end to end have a mark at the start of each.
    text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{FEFF}", "\n")
}

fn utf8(bytes: &[u8]) -> Result<&str, Undecodable> {
    let valid = match str::from_utf8(bytes) {
        Ok(text) => return refuse_iso_2022(text),
        Err(_) if bytes.contains(&0) => return Err(not_text("holds binary data")),
        Err(error) => error.valid_up_to(),
    };
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    let problem = if good > 2 * bad {
        let line = bytes[valid..].split(|&byte| byte == b'\n').next().unwrap_or_default();
        format!("mixes UTF-8 with another encoding, probably {}", code_page::guess(line))
    } else {
        format!("is not UTF-8 but probably {}", code_page::guess(bytes))
    };
    let (before, after) = bytes.split_at(valid);
    Err(damaged(&String::from_utf8_lossy(before), &String::from_utf8_lossy(after), problem))
}

/// Its bytes are all ASCII, so it would pass for UTF-8.
fn refuse_iso_2022(text: &str) -> Result<&str, Undecodable> {
    // Looking for one byte is much quicker than looking for three.
    let Some((before, after)) = text.find('\x1B').and_then(|_| text.split_once("\x1B$B")) else {
        return Ok(text);
    };
    let after = format!("{}{after}", char::REPLACEMENT_CHARACTER);
    Err(damaged(before, &after, "is not UTF-8 but ISO-2022-JP".into()))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect("UTF-16", characters.chain(rest.first().map(|_| None)))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Undecodable> {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    collect("UTF-32", characters.chain(rest.first().map(|_| None)))
}

fn collect(
    encoding: &str,
    mut characters: impl Iterator<Item = Option<char>>,
) -> Result<String, Undecodable> {
    let mut text = String::new();
    while let Some(character) = characters.next() {
        let Some(character) = character else {
            let after = [None].into_iter().chain(characters);
            let after: String = after.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
            return Err(damaged(&text, &after, format!("is {encoding}, but damaged or cut short")));
        };
        text.push(character);
    }
    Ok(text)
}

fn damaged(before: &str, after: &str, problem: String) -> Undecodable {
    let before = with_plain_line_ends(before);
    let offset = before.len();
    Undecodable { text: before + &with_plain_line_ends(after), offset, problem, hint: SAVE_AS_UTF8 }
}

fn not_text(kind: &str) -> Undecodable {
    let hint = "save the story as plain text, with the encoding UTF-8";
    Undecodable { text: String::new(), offset: 0, problem: format!("{kind}, not plain text"), hint }
}
