//! Names from a save, as messages give them.

/// Text from a save, with its control characters escaped.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for letter in text.chars() {
        if letter.is_control() { shown.extend(letter.escape_debug()) } else { shown.push(letter) }
    }
    shown
}

pub fn quoted(name: &str) -> String {
    format!("`{}`", printable(&name[..name.char_indices().nth(200).map_or(name.len(), |at| at.0)]))
}

/// A sequence as messages name it.
pub fn sequence_named(name: &str) -> String {
    if name.is_empty() { "the top level".to_owned() } else { format!("sequence {}", quoted(name)) }
}

pub fn global_named(name: &str) -> String {
    format!("global {}", quoted(name))
}
