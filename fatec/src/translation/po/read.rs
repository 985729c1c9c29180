//! Reads a PO file line by line. After a mistake it goes on at the next blank line.

use std::collections::HashMap;
use std::mem;
use std::path::PathBuf;

use super::{Entry, Po, string};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::TRANSLATION;
use crate::source::{self, FileId, Sources, Span};

/// The size of the largest file, in bytes.
pub const MAX_SIZE: u64 = 256 << 20;
/// A file with more mistakes than this is damaged throughout, and listing them helps nobody.
const MISTAKES: usize = 20;
const MO_MARKS: [[u8; 4]; 2] = [[0xDE, 0x12, 0x04, 0x95], [0x95, 0x04, 0x12, 0xDE]];
const CONFLICT_MARKS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];
/// A template has the last in place of a name.
const CHARSETS: [&str; 5] = ["UTF-8", "UTF8", "ASCII", "US-ASCII", "CHARSET"];

/// Decodes a file, adds it to `sources` and reads it.
pub fn open(
    sources: &mut Sources,
    name: String,
    path: Option<PathBuf>,
    bytes: &[u8],
) -> (Po, Vec<Diagnostic>) {
    let (text, offset, problem, hint) = match source::decode(bytes) {
        _ if MO_MARKS.iter().any(|mark| bytes.starts_with(mark)) => {
            let hint = "use the PO file that it was made from";
            (String::new(), 0, "is a compiled MO file, not a PO file".into(), hint)
        }
        _ if bytes.len() as u64 > MAX_SIZE => {
            let problem = format!("is larger than {} MiB", MAX_SIZE >> 20);
            (String::new(), 0, problem, "delete its obsolete entries, or divide the story")
        }
        Ok(text) => {
            let file = sources.add(name, path, text);
            return read(file, &sources.file(file).text);
        }
        Err(it) if it.text.is_empty() => {
            (it.text, 0, it.problem, "save the translation as a PO file, with the encoding UTF-8")
        }
        Err(it) => (it.text, it.offset as u32, it.problem, it.hint),
    };
    let span = Span { file: sources.add(name, path, text), start: offset, end: offset };
    (Po::default(), vec![error(span, format!("this file {problem}"), hint)])
}

/// `text` is decoded, with LF for line ends. An entry with a mistake is left out.
pub fn read(file: FileId, text: &str) -> (Po, Vec<Diagnostic>) {
    let mut reader = Reader { file, text, po: Po::default(), draft: Draft::default() };
    let mut mistakes = Vec::new();
    let mut lines = text.lines().map(str::trim);
    while let Some(line) = lines.next() {
        let Err(mistake) = reader.line(line) else { continue };
        mistakes.push(*mistake);
        let is_no_po = reader.po.head.is_none() && reader.po.entries.is_empty();
        reader.draft = Draft::default();
        if is_no_po || is_conflict_mark(line) || mistakes.len() == MISTAKES {
            break;
        }
        lines.find(|line| line.is_empty());
    }
    mistakes.extend(reader.finish_entry().err().map(|mistake| *mistake));
    let po = Po { last_comments: reader.draft.entry.comments, ..reader.po };
    mistakes.extend(wrong_charset(&po, text));
    mistakes.extend(duplicates(&po).take(MISTAKES));
    (po, mistakes)
}

/// In the order that an entry has them.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Field {
    PreviousContext,
    PreviousSource,
    Context,
    Source,
    Translation,
}

#[derive(Default)]
struct Draft {
    entry: Entry,
    /// The last that was started, and its line.
    field: Option<(Field, Span)>,
}

struct Reader<'t> {
    file: FileId,
    text: &'t str,
    po: Po,
    draft: Draft,
}

type Step = Result<(), Box<Diagnostic>>;

impl Reader<'_> {
    /// `part` is a slice of the text.
    fn span(&self, part: &str) -> Span {
        let start = (part.as_ptr().addr() - self.text.as_ptr().addr()) as u32;
        Span { file: self.file, start, end: start + part.len() as u32 }
    }

    fn refuse(&self, part: &str, message: &str, hint: &str) -> Step {
        Err(error(self.span(part), message, hint).into())
    }

    fn line(&mut self, line: &str) -> Step {
        let obsolete = line.strip_prefix("#~").map(str::trim_start);
        let rest = obsolete.unwrap_or(line);
        let previous = rest.strip_prefix("#|").or(obsolete.and_then(|it| it.strip_prefix('|')));
        match (previous.map(str::trim_start), rest.strip_prefix('#')) {
            (Some(""), _) => return Ok(()),
            (None, _) if rest.is_empty() => return Ok(()),
            (Some(previous), _) => self.field(previous, true, obsolete.is_some())?,
            (None, Some(comment)) => self.comment(comment)?,
            (None, None) => self.field(rest, false, obsolete.is_some())?,
        }
        let line = self.span(line);
        let extent = &mut self.draft.entry.extent;
        *extent = if extent.end == 0 { line } else { extent.to(line) };
        Ok(())
    }

    fn comment(&mut self, comment: &str) -> Step {
        self.finish_entry()?;
        let entry = &mut self.draft.entry;
        let words = |text: &str| text.strip_prefix(' ').unwrap_or(text).to_owned();
        match comment.split_at_checked(1) {
            Some((".", note)) => entry.notes.push(words(note)),
            Some((":", places)) => {
                for place in places.split_whitespace() {
                    entry.places += if entry.places.is_empty() { "" } else { " " };
                    entry.places += place;
                }
            }
            Some((",", flags)) => return self.flags(flags),
            _ => entry.comments.push(words(comment)),
        }
        Ok(())
    }

    /// Weblate's flags may have arguments in quotes.
    fn flags(&mut self, line: &str) -> Step {
        let (mut is_quoted, mut is_escaped) = (false, false);
        let flags = line.split(|it| {
            is_quoted ^= it == '"' && !is_escaped;
            is_escaped = is_quoted && it == '\\' && !is_escaped;
            it == ',' && !is_quoted
        });
        for flag in flags.map(str::trim).filter(|flag| !flag.is_empty()) {
            match flag {
                "fuzzy" => self.draft.entry.is_fuzzy = true,
                _ => self.draft.entry.flags.push(flag.into()),
            }
        }
        if is_quoted {
            return self.refuse(
                line,
                "a quote in these flags is never closed",
                "close it, or delete it",
            );
        }
        Ok(())
    }

    fn field(&mut self, line: &str, is_previous: bool, is_obsolete: bool) -> Step {
        let keyword_end = line.find(|it: char| it == '"' || it.is_whitespace());
        let (keyword, strings) = line.split_at(keyword_end.unwrap_or(line.len()));
        let field = match (keyword, self.draft.field) {
            ("", Some((field, _))) if is_previous == (field < Field::Context) => field,
            ("", _) => {
                let hint = "put `msgid` or `msgstr` before it, or join it to the string above";
                return self.refuse(line, "this string belongs to no entry", hint);
            }
            _ => self.start_field(keyword, line, is_previous)?,
        };
        let is_first = self.draft.field.is_none_or(|(last, _)| last < Field::Context);
        if !is_first && self.draft.entry.is_obsolete != is_obsolete {
            let hint = "put `#~` before all of its lines, or before none";
            return self.refuse(line, "only a part of this entry is marked as obsolete", hint);
        }
        let strings = strings.trim_start();
        let span = self.span(strings);
        self.draft.field = Some((field, self.span(line)));
        let entry = &mut self.draft.entry;
        entry.is_obsolete = is_obsolete;
        let value = match field {
            Field::PreviousContext => entry.previous_context.get_or_insert_default(),
            Field::PreviousSource => entry.previous_source.get_or_insert_default(),
            Field::Context => entry.context.get_or_insert_default(),
            Field::Source => &mut entry.source,
            Field::Translation => {
                entry.span = if keyword.is_empty() { entry.span.to(span) } else { span };
                &mut entry.translation
            }
        };
        string::unquote(strings, value)
            .or_else(|it| self.refuse(&strings[it.at], it.message, it.hint))
    }

    fn start_field(
        &mut self,
        keyword: &str,
        line: &str,
        is_previous: bool,
    ) -> Result<Field, Box<Diagnostic>> {
        let last = self.draft.field.map(|(last, _)| last);
        let field = match (keyword, is_previous) {
            ("msgctxt", true) => Field::PreviousContext,
            ("msgid", true) => Field::PreviousSource,
            ("msgctxt", false) => Field::Context,
            ("msgid", false) => Field::Source,
            ("msgstr", false) if last == Some(Field::Source) => Field::Translation,
            _ => return Err(unexpected(keyword, line, self.span(line)).into()),
        };
        if last >= Some(field) {
            self.finish_entry()?;
        }
        Ok(field)
    }

    /// Comments wait for the entry that follows them.
    fn finish_entry(&mut self) -> Step {
        match self.draft.field {
            Some((Field::Translation, _)) => {}
            Some((last @ (Field::Context | Field::Source), span)) => {
                let missing = if last == Field::Context { "msgid" } else { "msgstr" };
                let message = format!("this entry has no `{missing}`");
                let hint = "an entry is `msgctxt`, `msgid` and `msgstr`, with its comments above";
                return Err(error(span, message, hint).into());
            }
            _ => return Ok(()),
        }
        let entry = mem::take(&mut self.draft).entry;
        if entry.context.is_some() || !entry.source.is_empty() || entry.is_obsolete {
            self.po.entries.push(entry);
        } else if let Some(first) = &self.po.head {
            let hint = "two files may have been joined; keep one header";
            let mistake = error(entry.span, "this is a second header", hint);
            return Err(mistake.related(first.span, "the first").into());
        } else {
            self.po.head = Some(entry);
        }
        Ok(())
    }
}

fn error(span: Span, message: impl Into<String>, hint: &str) -> Diagnostic {
    Diagnostic::error(TRANSLATION, span, message).hint(hint)
}

fn is_conflict_mark(line: &str) -> bool {
    CONFLICT_MARKS.iter().any(|mark| line.starts_with(mark))
}

fn unexpected(keyword: &str, line: &str, span: Span) -> Diagnostic {
    let (message, hint) = if is_conflict_mark(line) {
        ("this file has an unresolved merge conflict", "keep one side, and delete the marks")
    } else if keyword == "msgid_plural" || keyword.starts_with("msgstr[") {
        (
            "a story's translation does not use gettext's plural forms",
            "write one `msgstr`, such as `{n, plural, one {# coin} other {# coins}}`",
        )
    } else if keyword == "msgstr" {
        ("this `msgstr` follows no `msgid`", "an entry has one `msgid`, and then one `msgstr`")
    } else if line.starts_with('<') {
        ("this is XML or HTML, not a PO file", "export the translation as a gettext PO file")
    } else {
        (
            "this is not a line of a PO file",
            "a line starts with `msgctxt`, `msgid`, `msgstr`, a straight quote or `#`",
        )
    };
    error(span, message, hint)
}

fn wrong_charset(po: &Po, text: &str) -> Option<Diagnostic> {
    let content_type = po.header("Content-Type")?.to_ascii_uppercase();
    let charset =
        content_type.split_once("CHARSET=")?.1.split(';').next()?.trim_matches([' ', '"']);
    if CHARSETS.contains(&charset) {
        return None;
    }
    let headers = po.head.as_ref()?.span;
    let written = text[headers.start as usize..headers.end as usize].to_ascii_uppercase();
    let start = headers.start + written.find("CHARSET=").unwrap_or(0) as u32;
    let message = format!("this file declares the encoding {charset}, but must be in UTF-8");
    let hint = "save it as UTF-8, with `charset=UTF-8` here";
    Some(error(Span { start, end: start, ..headers }, message, hint))
}

fn duplicates(po: &Po) -> impl Iterator<Item = Diagnostic> {
    let mut seen = HashMap::with_capacity(po.entries.len());
    po.entries.iter().filter(|entry| !entry.is_obsolete).filter_map(move |entry| {
        let name = entry.context.as_ref().unwrap_or(&entry.source);
        let first = *seen.entry((entry.context.is_some(), name)).or_insert(entry.span);
        (first != entry.span).then(|| {
            error(entry.span, format!("`{name}` has two entries"), "delete one of them")
                .related(first, "the first")
        })
    })
}
