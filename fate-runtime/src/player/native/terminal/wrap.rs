//! Breaks a line of prose to a width in display columns, where Unicode's rules allow.

use std::ops::Range;

use unicode_linebreak::{BreakClass, break_property, linebreaks};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// The rows of `line`, which has no line break. Spaces at a break belong to neither row.
pub fn rows(line: &str, width: usize) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let mut start = 0;
    // The columns taken since `start`; and the last place to break at, with the columns before it.
    let mut columns = 0;
    let mut opportunity = None;
    let mut breaks = linebreaks(line).map(|(at, _)| at).peekable();
    let mut push = |start: usize, end: usize| {
        let row = line[start..end].trim_end_matches(' ');
        if !row.is_empty() {
            rows.push(start..start + row.len());
        }
    };
    for (at, grapheme) in line.grapheme_indices(true) {
        let needed = grapheme.width();
        if grapheme != " " {
            while breaks.next_if(|next| *next < at).is_some() {}
            if breaks.peek() == Some(&at) && !is_within_korean_word(line, at) {
                opportunity = Some((at, columns));
            }
            while columns + needed > width && start < at {
                let (end, taken) = opportunity.take().unwrap_or((at, columns));
                push(start, end);
                start = end;
                columns -= taken;
            }
        }
        columns += needed;
    }
    push(start, line.len());
    rows
}

/// Unicode lets Korean break between any two syllables, which suits only justified text.
fn is_within_korean_word(line: &str, at: usize) -> bool {
    use BreakClass::{HangulLJamo, HangulLvSyllable, HangulLvtSyllable, HangulTJamo, HangulVJamo};
    let is_hangul = |character: char| {
        matches!(
            break_property(character.into()),
            HangulLvSyllable | HangulLvtSyllable | HangulLJamo | HangulVJamo | HangulTJamo
        )
    };
    line[..at].ends_with(is_hangul) && line[at..].starts_with(is_hangul)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrap(line: &str, width: usize) -> Vec<&str> {
        rows(line, width).into_iter().map(|row| &line[row]).collect()
    }

    #[test]
    fn words_break_at_spaces_and_hyphens() {
        assert_eq!(
            wrap("  a well-known   tale of -12", 9),
            ["  a well-", "known", "tale of", "-12"]
        );
        assert_eq!(wrap("an overlongword", 5), ["an", "overl", "ongwo", "rd"]);
        assert_eq!(wrap("안녕 하세요", 8), ["안녕", "하세요"]);
    }

    #[test]
    fn ideographs_break_anywhere_but_beside_their_punctuation() {
        assert_eq!(wrap("吾輩は猫である", 7), ["吾輩は", "猫であ", "る"]);
        assert_eq!(wrap("猫です。名は「無い」", 6), ["猫で", "す。名", "は「無", "い」"]);
        assert_eq!(wrap("彼は「猫」", 6), ["彼は", "「猫」"]);
    }

    #[test]
    fn french_punctuation_and_no_break_spaces_hold_on_to_their_words() {
        assert_eq!(wrap("Qui va là ? Halte !", 10), ["Qui va", "là ?", "Halte !"]);
        assert_eq!(wrap("a 10\u{a0}km", 5), ["a", "10\u{a0}km"]);
    }

    #[test]
    fn rows_fit_and_keep_every_grapheme_whole() {
        let parts = ["a", "e\u{301}", " ", "-", "猫", "。", "「", "👨‍👩‍👧", "🇫🇷", "❤️", "👍🏽"];
        let mut random = oorandom::Rand32::new(5);
        for _ in 0..500 {
            let mut pick = || parts[random.rand_range(0..parts.len() as u32) as usize];
            let chosen: Vec<_> = (0..30).map(|_| pick()).collect();
            let line = chosen.concat();
            let width = random.rand_range(1..12) as usize;
            let rows = wrap(&line, width);
            assert!(rows.iter().all(|row| row.width() <= width.max(2)), "{width}: {rows:?}");
            let kept = rows.iter().flat_map(|row| row.graphemes(true));
            let is_visible = |grapheme: &&str| *grapheme != " ";
            assert!(kept.filter(is_visible).eq(chosen.into_iter().filter(is_visible)), "{rows:?}");
        }
    }
}
