//! Works out what stood between two tokens.

use proc_macro2::Spacing;

use super::atom::{Atom, Kind};
use super::rust_source::{Found, Gap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Between {
    Nothing,
    /// White space that the second token's line and column account for.
    Positioned,
    /// White space at a seam, where `macro_rules!` put tokens from two places together.
    Space,
    /// Nothing is known, so it is as Fate is usually written.
    Guess {
        is_spaced: bool,
    },
}

/// For each token, what stands before it.
pub(super) fn restore(atoms: &[Atom], found: &[Option<Found>]) -> Vec<Between> {
    let between = |index: usize| {
        let Some(previous) = index.checked_sub(1) else { return Between::Positioned };
        let (first, second) = (&atoms[previous], &atoms[index]);
        match (&found[previous], &found[index]) {
            // A lifetime comes as two tokens with one span.
            _ if first.typed == "'" => Some(Between::Nothing),
            (Some(first), Some(second)) => from_source(first, second),
            _ => from_positions(first, second),
        }
        .unwrap_or_else(|| Between::Guess { is_spaced: is_usually_spaced(atoms, index) })
    };
    (0..atoms.len()).map(between).collect()
}

fn from_source(first: &Found, second: &Found) -> Option<Between> {
    let gap = Gap::at_start_of(first.after());
    let seam = |blank: &str| match blank {
        "" => Between::Nothing,
        _ if blank.contains('\n') => Between::Positioned,
        _ => Between::Space,
    };
    if first.is_followed_by(second, gap.length) {
        return Some(if gap.length == 0 { Between::Nothing } else { Between::Positioned });
    }
    // At a seam, the side that is in the macro's definition shows how `$name` was spaced.
    if first.after()[gap.length..].starts_with('$') {
        return Some(seam(&first.after()[..gap.length]));
    }
    let before = second.before().trim_end();
    let is_name = |character: char| character == '_' || character.is_alphanumeric();
    let follows_variable = before.trim_end_matches(is_name).ends_with('$');
    follows_variable.then(|| seam(&second.before()[before.len()..]))
}

fn from_positions(first: &Atom, second: &Atom) -> Option<Between> {
    if first.file != second.file || first.start == first.end || second.start < first.end {
        return None;
    }
    Some(if first.end == second.start { Between::Nothing } else { Between::Positioned })
}

/// The name that one of these declares has no `.`, which therefore starts a number.
const DECLARERS: [&str; 3] = ["global", "local", "constant"];

/// Whether `word` is the start of a sequence's name such as `act-1`, and not followed by `-1`.
fn is_numbered_name(atoms: &[Atom], word: &str) -> bool {
    let defines = |it: &[Atom]| it[0].typed == "define_sequence" && it[1].typed == word;
    atoms.windows(3).any(|it| defines(it) && it[2].typed == "-")
}

fn is_usually_spaced(atoms: &[Atom], index: usize) -> bool {
    let (first, second) = (&atoms[index - 1], &atoms[index]);
    let is_head = index >= 2 && atoms[index - 2].typed == "(";
    let is_word = second.kind == Kind::Word;
    match (first.kind, first.typed.as_str(), second.typed.as_str()) {
        (Kind::Open, ..) => false,
        _ if second.kind == Kind::Close => false,
        (Kind::Mark(Spacing::Joint), ..) => false,
        (_, "#" | "$", _) => !is_word,
        (_, "-", _) => is_head || !is_word,
        // `list:add`, `hero.name` and `lib/inn.fate`, but not the start of a sentence.
        (_, ":" | "." | "/", next) => is_head || !is_word || next.starts_with(char::is_uppercase),
        (Kind::Word, _, "/") => false,
        (Kind::Word, _, "-") => {
            !atoms.get(index + 1).is_some_and(|next| next.typed.starts_with(char::is_alphabetic))
                && !is_numbered_name(atoms, &first.typed)
        }
        (Kind::Word, _, ".") if index >= 3 && DECLARERS.contains(&&*atoms[index - 3].typed) => true,
        (.., "!" | "?" | "," | "." | ":") => false,
        _ => true,
    }
}
