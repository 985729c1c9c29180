//! The spaces between the items of prose.

use std::mem::take;

use super::reader::Node;
use super::value::Text;

pub enum Item {
    Space,
    /// It has no characters, and takes a space away.
    Nothing(Text),
    Shown(Text),
}

pub fn joined(items: &[Item]) -> Text {
    let (mut kept, mut takes_next) = (Vec::<&Item>::new(), false);
    for (index, item) in items.iter().enumerate() {
        match item {
            Item::Space if take(&mut takes_next) => continue,
            Item::Nothing(_) => {
                let is_something = |item: &Item| !matches!(item, Item::Nothing(_));
                let touches_word = matches!(items[index..].iter().find(|it| is_something(it)),
                    Some(Item::Shown(next)) if next.characters.starts_with(char::is_alphanumeric));
                match kept.iter().rposition(|it| is_something(it)).map(|at| (at, kept[at])) {
                    Some((at, Item::Space)) if !touches_word => drop(kept.remove(at)),
                    Some((_, Item::Shown(text))) => takes_next = text.characters.ends_with('\n'),
                    Some(_) => {}
                    None => takes_next = true,
                }
            }
            _ => takes_next = false,
        }
        kept.push(item);
    }
    let mut text = Text::default();
    for item in kept {
        match item {
            Item::Space => text.characters.push(' '),
            Item::Nothing(more) | Item::Shown(more) => text.append(more.clone()),
        }
    }
    text
}

/// Thai, and the punctuation, kana and ideographs of Chinese and Japanese.
fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{e7f}' | '\u{3000}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}')
}

/// Whether a line end between these is no space in version 2.
pub fn runs_on(before: &Node, after: &Node) -> bool {
    let sides = [before.text().chars().next_back(), after.text().chars().next()];
    after.follows_line_end && sides != [None; 2] && sides.into_iter().flatten().all(is_unspaced)
}

pub fn glued(mut held: Text, next: Text) -> Text {
    let (last, mut rest) = (held.characters.chars().next_back(), next.characters.chars());
    if let (Some(last), Some(first)) = (last, rest.next()) {
        let closes = |letter| ".,;:!?)]}".contains(letter);
        let ends_quotation = first == '"' && rest.next().is_none_or(|it| it == ' ' || closes(it));
        let has_space = last.is_whitespace() || first.is_whitespace();
        let needs_none = is_unspaced(last) && is_unspaced(first);
        if !(closes(first) || ends_quotation || has_space || needs_none) {
            held.characters.push(' ');
        }
    }
    held.append(next);
    held
}
