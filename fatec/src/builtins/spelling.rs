//! Patterns that stand for families of names.
//!
//! Patterns are separated by spaces. `{a,b}` is either. A `.` is an underscore that may be left
//! out. Words joined by `'` are written in snake case, run together, or in camel case.

pub fn expand(patterns: &str) -> Vec<String> {
    let mut names = Vec::new();
    for pattern in alternatives(patterns) {
        if pattern.contains('\'') {
            for style in [pattern.replace('\'', "_"), pattern.replace('\'', ""), camel(&pattern)] {
                optional_underscores(style, &mut names);
            }
        } else {
            optional_underscores(pattern, &mut names);
        }
    }
    names
}

/// Only the spellings in snake case.
pub fn expand_plain(patterns: &str) -> Vec<String> {
    let mut names = alternatives(&snake(patterns));
    names.retain(|name| !name.contains(char::is_uppercase));
    names
}

pub fn snake(patterns: &str) -> String {
    patterns.replace(['\'', '.'], "_")
}

fn alternatives(patterns: &str) -> Vec<String> {
    let mut found = Vec::new();
    patterns.split_whitespace().for_each(|pattern| choose(String::new(), pattern, &mut found));
    found
}

fn choose(start: String, rest: &str, found: &mut Vec<String>) {
    let group = rest.split_once('{').and_then(|(before, on)| Some((before, on.split_once('}')?)));
    match group {
        None => found.push(start + rest),
        Some((before, (choices, after))) => {
            for choice in choices.split(',') {
                choose([&start, before, choice].concat(), after, found);
            }
        }
    }
}

fn optional_underscores(pattern: String, names: &mut Vec<String>) {
    match pattern.split_once('.') {
        None => names.push(pattern),
        Some((before, after)) => {
            optional_underscores([before, "_", after].concat(), names);
            optional_underscores([before, after].concat(), names);
        }
    }
}

fn camel(pattern: &str) -> String {
    let mut words = pattern.split('\'');
    let mut name = words.next().unwrap_or_default().to_owned();
    for word in words {
        let mut letters = word.chars();
        name.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        name.extend(letters);
    }
    name
}
