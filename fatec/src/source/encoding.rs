//! The encodings and line ends that a story's file may have.

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
}

impl Encoding {
    /// Without a byte-order mark, the zeros of the first character tell: a story starts in ASCII.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => Self::Utf32Le,
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=127, ..] => Self::Utf32Be,
            [0xFF, 0xFE, ..] | [1..=127, 0, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] | [0, 1..=127, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    #[cfg(feature = "cli")]
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf32Le => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            Self::Utf32Be => text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        }
    }
}

/// Each line of a text as it was saved, and its end: LF, CRLF, CR or, for the last, nothing.
#[cfg(feature = "cli")]
pub fn lines(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(length) = text.bytes().position(|byte| byte == b'\n' || byte == b'\r') else {
            return Some((text, ""));
        };
        let (line, after) = text.split_at(length);
        let (end, after) = after.split_at(if after.starts_with("\r\n") { 2 } else { 1 });
        rest = Some(after);
        Some((line, end))
    })
}
