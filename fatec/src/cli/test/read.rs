//! Reads a transcript as an editor may have saved it.

use fate_runtime::player::transcript::{Line, Transcript};
use fatec::source;

/// What the file may mean, the likeliest first.
///
/// Blanks at the end of an answer or a setting are an editor's, unless the story was really given
/// them. Only playing tells which, so such a file has two readings.
pub fn readings(bytes: &[u8]) -> Result<Vec<Transcript>, String> {
    let text = text_of(bytes)?;
    let trimmed: String = text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    let (trimmed, exact) = (Transcript::parse(&trimmed), Transcript::parse(&text));
    let play_alike = trimmed.header() == exact.header() && trimmed.answers().eq(exact.answers());
    Ok(if play_alike { vec![trimmed] } else { vec![trimmed, exact] })
}

/// Fails for what is some other file, rather than a transcript with a few slips in it.
pub fn require_transcript(transcript: &Transcript) -> Result<(), String> {
    let strays = transcript.lines().filter(|(_, line)| Line::parse(line) == Line::Stray);
    let strays: Vec<_> = strays.map(|(number, _)| number).collect();
    match strays.first() {
        Some(first) if 2 * strays.len() >= transcript.lines().count() => Err(format!(
            "will not overwrite it, since it is not a transcript: line {first} is no event or answer"
        )),
        _ => Ok(()),
    }
}

fn text_of(bytes: &[u8]) -> Result<String, String> {
    let decoded = source::decode(bytes).map_err(|bad| {
        let line = bad.text[..bad.offset].matches('\n').count() + 1;
        let place = match bad.text.is_empty() {
            true => String::new(),
            false => format!("; line {line} is the first that cannot be read"),
        };
        format!(
            "this file {}{place}\n    Save it as plain text, with the encoding UTF-8.",
            bad.problem
        )
    });
    // The player writes a story's control characters as they are, even a carriage return.
    let is_whole = |text: &str| Transcript::parse(text).is_unmistakable();
    match str::from_utf8(bytes) {
        Ok(raw) if !decoded.as_deref().is_ok_and(is_whole) && is_as_recorded(raw) => Ok(raw.into()),
        _ => decoded,
    }
}

fn is_as_recorded(text: &str) -> bool {
    let transcript = Transcript::parse(text);
    transcript.is_unmistakable() && !transcript.header_lines.replace("\r\n", "").contains('\r')
}
