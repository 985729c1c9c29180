//! Names the legacy encoding that a file is probably in. The file is refused either way, so a
//! wrong name garbles nothing, and a detector's tables are not worth adding to every macro's build.

use std::ops::RangeInclusive;

pub(super) fn guess(bytes: &[u8]) -> &'static str {
    let pairs = || bytes.windows(2).map(|pair| (pair[0], pair[1]));
    let high = bytes.iter().filter(|byte| !byte.is_ascii()).count().max(1);
    let percent_in = |range: RangeInclusive<u8>| {
        100 * bytes.iter().filter(|byte| range.contains(byte)).count() / high
    };
    let in_runs = pairs().filter(|(first, second)| !first.is_ascii() && !second.is_ascii()).count();
    let after_letter = |wanted: &[u8]| {
        pairs()
            .filter(|(first, second)| first.is_ascii_lowercase() && wanted.contains(second))
            .count()
    };

    let spaces = pairs().filter(|&(first, second)| !first.is_ascii() && second == b' ').count();
    let ascii_trails = pairs().filter(|pair| matches!(pair, (0xA1.., b'@'..=b'~'))).count();
    let western = after_letter(b"\xE0\xE4\xE7\xE8\xE9\xEA\xED\xF1\xF3\xF6\xFC\x92\x85");
    // In Cyrillic these bytes are capitals, which do not follow a letter.
    let greek_accents = pairs().filter(|pair| matches!(pair, (0xC0.., 0xDC..=0xDF))).count();

    // In Latin scripts, accented letters stand alone among plain ones.
    let is_latin = 5 * in_runs < 2 * high;
    let is_alphabet = percent_in(0xC0..=0xFF) > 88;
    let has_spaces = 20 * spaces >= high;
    let signs = [
        (is_latin && after_letter(b"\x87\x88\x8A\x8D\x8E\x8F\x9A\x9F\xD5") > western, "Mac Roman"),
        (is_latin && after_letter(b"\x81\x82\x84\xA4") > western, "the DOS code page 850 or 437"),
        (is_latin && 8 * after_letter(b"\xB3\xB9\xBF\x9E\x9D\xEC") > high, "Windows-1250"),
        (is_latin, "Windows-1252"),
        (!has_spaces && percent_in(0x81..=0x9F) > 30, "Shift_JIS"),
        (has_spaces && percent_in(0x80..=0xAF) > 45, "the DOS code page 866"),
        (is_alphabet && percent_in(0xC7..=0xC7) > 12, "Windows-1256"),
        (is_alphabet && percent_in(0xC0..=0xDF) > 65, "KOI8-R"),
        (is_alphabet && 20 * greek_accents > high, "Windows-1253"),
        (percent_in(0xE0..=0xFA) == 100, "Windows-1255 or Windows-1251"),
        (is_alphabet, "Windows-1251"),
        (10 * ascii_trails > high, "Big5"),
        (percent_in(0xA4..=0xA5) > 15, "EUC-JP"),
        (has_spaces, "EUC-KR"),
    ];
    signs.into_iter().find(|&(holds, _)| holds).map_or("GBK", |(_, name)| name)
}
