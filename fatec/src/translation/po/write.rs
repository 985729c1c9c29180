//! Writes a PO file in gettext's layout.

use std::collections::HashMap;

use super::{Entry, Po, string};

/// The longest line that gettext's tools write, where a space lets them break it.
const WIDTH: usize = 79;

impl Po {
    pub fn write(&self) -> String {
        self.write_over(&Po::default(), "")
    }

    /// Entries that are as they were in `old`, which was read from `text`, keep their layout. So
    /// two tools that wrap lines differently do not undo each other's work.
    pub fn write_over(&self, old: &Po, text: &str) -> String {
        let old = old.head.iter().chain(&old.entries);
        let old: HashMap<_, _> = old.map(|entry| (entry.extent, entry)).collect();
        let mut out = String::new();
        for entry in self.head.iter().chain(&self.entries) {
            out += if out.is_empty() { "" } else { "\n" };
            if old.get(&entry.extent) == Some(&entry) {
                out += &text[entry.extent.start as usize..entry.extent.end as usize];
                out += "\n";
            } else {
                write_entry(&mut out, entry);
            }
        }
        out += if out.is_empty() || self.last_comments.is_empty() { "" } else { "\n" };
        write_comments(&mut out, "#", &self.last_comments);
        out
    }
}

fn write_entry(out: &mut String, entry: &Entry) {
    write_comments(out, "#", &entry.comments);
    write_comments(out, "#.", &entry.notes);
    let fuzzy = entry.is_fuzzy.then_some("fuzzy");
    let flags: Vec<_> = fuzzy.into_iter().chain(entry.flags.iter().map(String::as_str)).collect();
    for (mark, list) in [("#:", &entry.places), ("#,", &flags.join(", "))] {
        if !list.is_empty() {
            write_comments(out, mark, std::slice::from_ref(list));
        }
    }
    let (previous, current) = if entry.is_obsolete { ("#~| ", "#~ ") } else { ("#| ", "") };
    let fields = [
        (previous, "msgctxt", entry.previous_context.as_ref()),
        (previous, "msgid", entry.previous_source.as_ref()),
        (current, "msgctxt", entry.context.as_ref()),
        (current, "msgid", Some(&entry.source)),
        (current, "msgstr", Some(&entry.translation)),
    ];
    for (prefix, keyword, value) in fields {
        if let Some(value) = value {
            write_field(out, prefix, keyword, value);
        }
    }
}

fn write_comments(out: &mut String, mark: &str, comments: &[String]) {
    for line in comments.iter().flat_map(|comment| comment.split(['\n', '\r'])) {
        *out += format!("{mark} {line}").trim_end();
        *out += "\n";
    }
}

fn write_field(out: &mut String, prefix: &str, keyword: &str, value: &str) {
    let width = |text: &str| text.chars().count();
    let room = WIDTH - prefix.len() - "\"\"".len();
    let mut lines = Vec::new();
    for paragraph in value.split_inclusive('\n') {
        let mut line = String::new();
        for word in string::escaped(paragraph).split_inclusive(' ') {
            if !line.is_empty() && width(&line) + width(word) > room {
                lines.push(std::mem::take(&mut line));
            }
            line += word;
        }
        lines.push(line);
    }
    let is_short = |line: &str| keyword.len() + 1 + width(line) <= room;
    let first = if matches!(&lines[..], [only] if is_short(only)) { lines.pop() } else { None };
    *out += &format!("{prefix}{keyword} \"{}\"\n", first.unwrap_or_default());
    for line in lines {
        *out += &format!("{prefix}\"{line}\"\n");
    }
}
