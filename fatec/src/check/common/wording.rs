//! Phrases that many messages share.

use crate::diagnostic::{Fix, Hint};
use crate::source::Span;
use crate::syntax::as_typed;

/// Suggests `name` in place of the word at `span`.
pub fn did_you_mean(name: &str, span: Span) -> Hint {
    Hint::suggestion(&[name]).fix(Fix::replace(span, as_typed(name)))
}

/// "1 argument", "2 arguments", "no arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// The first few names, each in backticks.
pub fn enumerate<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    const SHOWN: usize = 12;
    let mut names: Vec<_> =
        names.into_iter().take(SHOWN + 1).map(|name| format!("`{name}`")).collect();
    if let Some(excess) = names.get_mut(SHOWN) {
        *excess = "more".into();
    }
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
