//! `fatec script`: writes a row for each line, and for each of its readings.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use fatec::program::Program;
use fatec::source::{Disk, Span};
use fatec::translation::po::{Entry, Po};
use fatec::translation::{self, Line, LineKind, files_of, icu, update};

use super::columns::{self, FUZZY, ID, SOURCE, STAMP};
use super::context::{Context, Contexts, Lead, MAX_LEADS};
use super::readings::{MAX_RANKS, MAX_READINGS, readings};
use super::table;
use super::workbook::{self, Column, MAX_CELL, Row};
use crate::cli::args;
use crate::cli::failure::{Failure, Result};
use crate::cli::output::{Mode, Output};
use crate::cli::story::Story;
use crate::cli::terminal::{self, Stream, count};
use crate::cli::translate::PoFile;

/// The columns before the words, with their widths.
const ABOUT: [(&str, u8); 8] = [
    (ID, 24),
    ("kind", 11),
    ("speaker", 12),
    ("tags", 12),
    ("sequence", 14),
    ("after", 36),
    ("conditions", 24),
    ("note", 28),
];
const WORDS_WIDTH: u8 = 60;
/// How many characters of an earlier line or of a condition are quoted.
const QUOTED: usize = 120;

pub fn script(args: &args::Script) -> Result<()> {
    let story = args.story.check_without_translations()?.report(Stream::Err)?;
    let output = output(args, &story)?;
    let mut lines = translation::lines(&story.program, &story.sources);
    let template =
        PoFile::open(args.story.path.with_extension("pot"), args.story.checking.message_format)?.po;
    let translated = match &args.lang {
        Some(code) => {
            let entries =
                update::entries(&lines, &story.program, &story.sources, &|_| String::new());
            update::translation(&catalogue(args, code)?, &entries, code, &template).entries
        }
        None => {
            lines.retain(|line| line.kind != LineKind::Phrase);
            Vec::new()
        }
    };
    let writer = Writer::new(&story, &lines);
    let rows =
        lines.iter().enumerate().flat_map(|(index, line)| writer.rows(line, translated.get(index)));
    let rows: Vec<_> = rows.collect();
    let is_too_long = |cell: &String| cell.encode_utf16().count() > MAX_CELL;
    let bytes = match rows.iter().find(|row| row.cells.iter().any(is_too_long)) {
        Some(row) => Err(format!(
            "the row of `{}` needs a cell of more than {MAX_CELL} characters",
            row.cells[0]
        )),
        None => {
            workbook::write(&headings(args.lang.as_deref()), &rows).map_err(|it| it.to_string())
        }
    };
    let file = output.path().display();
    let bytes =
        bytes.map_err(|cause| Failure::System(format!("cannot write `{file}`: {cause}")))?;
    output.write(&bytes[..], Mode::Text)?;

    let known: HashSet<_> = template.entries.iter().filter_map(|it| it.context.as_ref()).collect();
    if lines.iter().any(|line| !known.contains(&line.id)) {
        terminal::warning(
            "some of these ids will change if their lines are reworded; `fatec translate STORY` keeps them",
        );
    }
    let readings = count(rows.len() - lines.len(), "reading", "readings");
    terminal::status(
        "Wrote",
        format_args!("{file}: {} and {readings}", count(lines.len(), "line", "lines")),
    );
    Ok(())
}

/// Empty if the story has no translation into that language yet.
fn catalogue(args: &args::Script, language: &str) -> Result<Po> {
    match files_of(&Disk, &args.story.path).into_iter().find(|it| it.0 == language) {
        Some((_, path)) => Ok(PoFile::open(path, args.story.checking.message_format)?.po),
        None => Ok(Po::default()),
    }
}

fn output(args: &args::Script, story: &Story) -> Result<Output> {
    let mut name = args.story.name().to_owned();
    name.push(args.lang.as_ref().map_or(".xlsx".to_owned(), |code| format!(".{code}.xlsx")));
    let output = Output::new(&args.output, Path::new(&name), &story.sources)?;
    let file = output.path().display();
    if !output.path().extension().is_some_and(|it| it.eq_ignore_ascii_case("xlsx")) {
        return Err(Failure::Usage(format!(
            "cannot write `{file}`: the name of a script ends in .xlsx"
        )));
    }
    // A translator's file often comes back under the name that it left with.
    for sheet in workbook::read(output.path()).unwrap_or_default() {
        for language in table::languages(&sheet) {
            let po = catalogue(args, &language)?;
            let stamps: HashSet<_> =
                po.entries.iter().map(|it| columns::stamp(&it.translation, false)).collect();
            let is_safe = |row: &table::Row| {
                row.has_its_first_words()
                    || stamps.contains(&columns::stamp(&row.translation, false))
            };
            let mut rows = table::rows(&sheet, &language).into_iter().flatten();
            let unsaved = rows.find_map(|row| match row {
                Ok(row) => (!is_safe(&row)).then_some(row.translation_address),
                Err(remark) => Some(remark.address),
            });
            if let Some(address) = unsaved {
                return Err(Failure::Usage(format!(
                    "writing `{file}` would overwrite words that no PO file has, as at {address}\n\
                     Import it with `fatec translate --from`, or delete it."
                )));
            }
        }
    }
    Ok(output)
}

fn headings(language: Option<&str>) -> Vec<Column> {
    let translation = language.map(columns::translation_heading);
    let words = match &translation {
        Some(heading) => {
            vec![(SOURCE, WORDS_WIDTH), (heading, WORDS_WIDTH), (FUZZY, 8), (STAMP, 11)]
        }
        None => vec![("words", WORDS_WIDTH)],
    };
    ABOUT
        .into_iter()
        .chain(words)
        .map(|(heading, width)| Column { heading: heading.to_owned(), width })
        .collect()
}

struct Writer<'s> {
    story: &'s Story,
    contexts: Contexts<'s>,
    /// The line of each paragraph, prompt and option.
    shown: HashMap<Span, &'s Line>,
}

impl<'s> Writer<'s> {
    fn new(story: &'s Story, lines: &'s [Line]) -> Self {
        let contexts = Contexts::new(&story.program, &story.sources);
        let shown = lines.iter().filter(|line| is_shown(line));
        let shown = shown.filter_map(|line| Some((contexts.at(line.span?)?.0, line))).collect();
        Self { story, contexts, shown }
    }

    fn rows(&self, line: &Line, entry: Option<&Entry>) -> Vec<Row> {
        let nowhere = Context::default();
        let context =
            line.span.and_then(|span| self.contexts.at(span)).map_or(&nowhere, |it| &it.1);
        let after = self.after(context);
        let note = translation::note(line, &self.story.sources);
        let note =
            note.into_iter().chain(line.hints.iter().cloned()).collect::<Vec<_>>().join("\n");
        let row = |id, kind: &str, picks: Vec<String>, source, translation: String| {
            let conditions = context.conditions.iter().map(|it| shortened(it)).chain(picks);
            let is_shaded = id != line.id;
            let mut cells = vec![
                id,
                kind.to_owned(),
                line.speaker.clone().unwrap_or_default(),
                if is_shown(line) { context.tags.join("\n") } else { String::new() },
                line.owner.clone(),
                after.clone(),
                conditions.collect::<Vec<_>>().join("\n"),
                note.clone(),
                source,
            ];
            if let Some(entry) = entry {
                let is_fuzzy = entry.is_fuzzy && !translation.is_empty();
                let stamp = columns::stamp(&translation, is_fuzzy);
                cells.extend([translation, if is_fuzzy { FUZZY } else { "" }.to_owned(), stamp]);
            }
            Row { cells, is_shaded }
        };
        let translation = entry.map_or("", |it| &it.translation);
        let mut rows = vec![row(
            line.id.clone(),
            noun(line.kind),
            Vec::new(),
            line.source.clone(),
            translation.to_owned(),
        )];
        let [source, translation] =
            [&line.source, translation].map(|it| icu::parse(it).unwrap_or_default());
        let mut all = readings(&source);
        rows.extend(all.by_ref().take(MAX_READINGS).map(|it| {
            row(
                it.id(&line.id),
                "reading",
                it.conditions().collect(),
                it.words(&source),
                it.words(&translation),
            )
        }));
        let problem = if all.next().is_some() {
            format!(
                "has more than {MAX_READINGS} readings, and the script has only the first {MAX_READINGS}"
            )
        } else if rows.iter().map(|row| &row.cells[0]).collect::<HashSet<_>>().len() < rows.len() {
            format!(
                "has readings that share an id, which holds only the last {MAX_RANKS} alternatives"
            )
        } else {
            return rows;
        };
        terminal::warning(&format!("`{}` {problem}; to record them all, split the line", line.id));
        rows
    }

    fn after(&self, context: &Context) -> String {
        let name = |id| &self.story.program.sequences[id].name;
        let words = |span| match self.shown.get(&span) {
            Some(Line { speaker: Some(speaker), source, .. }) => format!("{speaker}: {source}"),
            Some(line) => line.source.clone(),
            None => self.contexts.code(span),
        };
        let described =
            self.contexts.leads(context).into_iter().enumerate().map(|(rank, lead)| match lead {
                _ if rank == MAX_LEADS => "(others)".to_owned(),
                Lead::Line(span) => words(span),
                Lead::Option(span) => format!("(option) {}", words(span)),
                Lead::Unlabelled(span) => self.contexts.code(span),
                Lead::Start(Program::TOP_LEVEL) => "(the start of the story)".to_owned(),
                Lead::Start(id) => format!("(the start of {})", name(id)),
                Lead::Return(id) => format!("(the visit to {})", name(id)),
            });
        described.map(|it| shortened(&it)).collect::<Vec<_>>().join("\nor ")
    }
}

/// Whether the player sees it where it is written.
fn is_shown(line: &Line) -> bool {
    matches!(line.kind, LineKind::Paragraph | LineKind::Label | LineKind::Prompt)
}

fn noun(kind: LineKind) -> &'static str {
    match kind {
        LineKind::Paragraph => "paragraph",
        LineKind::Label => "option",
        LineKind::Prompt => "prompt",
        LineKind::Text => "text",
        LineKind::Name => "name",
        LineKind::Variant => "variant",
        LineKind::Phrase => "phrase",
    }
}

fn shortened(text: &str) -> String {
    text.char_indices().nth(QUOTED).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
