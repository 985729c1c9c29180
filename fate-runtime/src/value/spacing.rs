//! The spaces that prose loses and gains as it is put together.

use super::piece::Mark;

/// Whether a character belongs to a script that is written without spaces between its words.
pub fn is_unspaced(character: char) -> bool {
    matches!(character,
        // Thai, Lao, Tibetan and Burmese; Khmer.
        '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'
        // Radicals, punctuation, kana and bopomofo. Korean, which has spaces, lies between.
        | '\u{2e80}'..='\u{312f}' | '\u{31a0}'..='\u{31ff}'
        | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}'
        // Vertical, full-width and half-width forms.
        | '\u{fe30}'..='\u{fe4f}' | '\u{ff00}'..='\u{ff9f}')
}

/// Whether a space goes between a glued paragraph and the next.
pub(crate) fn needs_space(held: &str, next: &str) -> bool {
    let mut rest = next.chars();
    let (Some(last), Some(first)) = (held.chars().next_back(), rest.next()) else { return false };
    let closes = match first {
        // A straight quote opens if it touches a word.
        '"' | '\'' => rest.next().is_none_or(|it| it.is_whitespace() || ".,;:!?)".contains(it)),
        _ => ".,;:!?)]}…’”»›、。，．：；！？）」』】〉》".contains(first),
    };
    let has_blank = last.is_whitespace() || first.is_whitespace();
    !(closes || has_blank || is_unspaced(last) && is_unspaced(first))
}

/// Takes a space away at each of `holes`, the ascending offsets at which something gave nothing.
#[inline(never)]
pub(super) fn close_up<E>(characters: &mut String, marks: &mut [Mark<E>], mut holes: Vec<usize>) {
    holes.dedup();
    for hole in holes.into_iter().rev() {
        let Some((before, after)) = characters.split_at_checked(hole) else { continue };
        let opens_effect = marks.iter().rfind(|it| it.offset <= hole);
        let opens_effect = opens_effect.is_some_and(|it| it.offset == hole && it.opens.is_some());
        let is_first = before.is_empty() || before.ends_with('\n');
        let space = match before.ends_with(' ') {
            spaced if after.starts_with(' ') && (is_first || spaced && opens_effect) => hole,
            // The space of `She is (if sad un)happy` belongs to the word.
            true if !after.starts_with(char::is_alphanumeric) => hole - 1,
            _ => continue,
        };
        characters.remove(space);
        marks.iter_mut().filter(|mark| mark.offset > space).for_each(|mark| mark.offset -= 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each `_` gives nothing.
    fn closed(pattern: &str) -> String {
        let holes = pattern.match_indices('_').enumerate().map(|(rank, (at, _))| at - rank);
        let mut characters = pattern.replace('_', "");
        close_up::<()>(&mut characters, &mut [], holes.collect());
        characters
    }

    #[test]
    fn what_gives_nothing_takes_one_space_away() {
        for (pattern, expected) in [
            ("a _ b", "a b"),
            ("a _ _ b _.", "a b."),
            ("_ _ b", "b"),
            ("a __ b", "a b"),
            ("a_ b", "a b"),
            ("a _ _b", "a b"),
            ("a\n_ b _\nc", "a\nb\nc"),
            ("_ _", ""),
        ] {
            assert_eq!(closed(pattern), expected, "{pattern}");
        }
    }

    #[test]
    fn glue_leaves_no_space_before_what_closes() {
        assert!(needs_space("He said", "\"Go.\""));
        assert!(!needs_space("\"Go", "\" he said."));
        assert!(!needs_space("Go", ", he said."));
        assert!(!needs_space("雨が", "降る。"));
    }
}
