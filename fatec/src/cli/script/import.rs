//! `fatec translate --from`: merges the rows of a script into a translation.

use std::collections::HashMap;
use std::path::Path;

use fatec::compile;
use fatec::source::Disk;
use fatec::translation::files_of;
use fatec::translation::po::{Entry, Po};

use super::table::{self, Remark, Row};
use super::{columns, readings, workbook};
use crate::cli::failure::{Failure, OrCannot, Result};
use crate::cli::terminal::{self, Stream, count};
use crate::cli::{args, story, translate};

pub fn import(args: &args::Translate, path: &Path) -> Result<()> {
    let [language] = &args.languages[..] else {
        let usage = "--from takes one language, as in `fatec translate STORY fr --from FILE.xlsx`";
        return Err(Failure::Usage(usage.to_owned()));
    };
    let story = args.story.check_without_translations()?.report(Stream::Err)?;
    let mut import = Import { path, changed: 0, fuzzy: 0, refused: 0 };
    let rows = import.read(language)?;
    translate::update(args, &story, &mut |code, po| {
        if code == language {
            import.merge(&rows, po);
        }
        Ok(())
    })?;
    let changed = count(import.changed, "translation", "translations");
    let fuzzy = if import.fuzzy == 0 { String::new() } else { format!(", {} fuzzy", import.fuzzy) };
    terminal::status("Imported", format_args!("{changed} from {}{fuzzy}", path.display()));
    let checked = check(&args.story, language);
    if import.refused > 0 {
        Stream::Err.say("What the errors name was left out. Correct the file and import it again.");
        return Err(Failure::Reported);
    }
    checked
}

/// Shows the mistakes in one translation. Its words stay in the PO file, to be corrected.
fn check(args: &args::Story, language: &str) -> Result<()> {
    let checked = compile::check_file(&Disk, &args.path, &args.checking.settings());
    let compile::Checked { sources, mut diagnostics, .. } =
        checked.or_cannot("read", &args.path)?;
    let files = files_of(&Disk, &args.path);
    let name = files.iter().find(|it| it.0 == language).and_then(|it| it.1.file_name());
    diagnostics.retain(|it| Path::new(&sources.file(it.span.file).name).file_name() == name);
    story::show(&diagnostics, &sources, args.checking.message_format, Stream::Err);
    if diagnostics.iter().any(|it| it.is_error()) { Err(Failure::Reported) } else { Ok(()) }
}

struct Import<'a> {
    path: &'a Path,
    changed: usize,
    /// Of those changed.
    fuzzy: usize,
    refused: usize,
}

impl Import<'_> {
    fn warn(&self, address: &str, message: &str) {
        terminal::warning(&terminal::visible(&format!(
            "{}: {address}: {message}",
            self.path.display()
        )));
    }

    fn refuse(&mut self, address: &str, message: &str) {
        terminal::error(&terminal::visible(&format!(
            "{}: {address}: {message}",
            self.path.display()
        )));
        self.refused += 1;
    }

    fn read(&mut self, language: &str) -> Result<Vec<Row>> {
        let sheets = workbook::read(self.path)?;
        let tables: Vec<_> = sheets.iter().map(|sheet| table::rows(sheet, language)).collect();
        let wanted = format!("the headings `id` and `{}`", columns::translation_heading(language));
        if tables.iter().all(Option::is_none) {
            let hint = match sheets.iter().flat_map(table::languages).next() {
                Some(other) => format!("It has a translation into `{other}`."),
                None => format!("`fatec script STORY --lang {language}` writes a file to fill in."),
            };
            let file = self.path.display();
            return Err(Failure::Usage(format!("no sheet of `{file}` has {wanted}\n{hint}")));
        }
        let mut rows = Vec::new();
        for (sheet, table) in sheets.iter().zip(tables) {
            if table.is_none() && !sheet.rows.is_empty() {
                self.warn(&sheet.name, &format!("this sheet is left out, as it lacks {wanted}"));
            }
            for row in table.into_iter().flatten() {
                match row {
                    Ok(row) => rows.push(row),
                    Err(Remark { address, message }) => self.refuse(&address, &message),
                }
            }
        }
        Ok(rows)
    }

    fn merge(&mut self, rows: &[Row], po: &mut Po) {
        let mut entries = po.by_id();
        let mut by_id: HashMap<_, Vec<_>> = HashMap::new();
        rows.iter().for_each(|row| by_id.entry(&row.id).or_default().push(row));
        for row in rows {
            let (id, twins) = (&row.id, &by_id[&row.id]);
            let Some(entry) = entries.get_mut(id) else {
                let line = readings::line_of(id);
                self.stray(row, entries.contains_key(line).then_some(line));
                continue;
            };
            let agrees = |it: &&Row| {
                (&it.source, &it.translation, it.is_fuzzy)
                    == (&row.source, &row.translation, row.is_fuzzy)
            };
            if let Some(rival) = twins.iter().find(|it| !agrees(it)) {
                let message =
                    format!("`{id}` is also at {}; keep one of the rows", rival.id_address);
                self.refuse(&row.id_address, &message);
            } else if twins[0].id_address != row.id_address {
                let message = format!("this repeats the row of `{id}` at {}", twins[0].id_address);
                self.warn(&row.id_address, &message);
            } else {
                self.take(row, entry);
            }
        }
    }

    /// A row whose id is that of no line. It may be a reading of `line`.
    fn stray(&mut self, row: &Row, line: Option<&str>) {
        match line {
            Some(_) if row.has_its_first_words() => {}
            Some(line) => {
                let message = format!("a reading is not imported; translate the row of `{line}`");
                self.warn(&row.translation_address, &message);
            }
            None if row.id.is_empty() => self.refuse(&row.id_address, "this translation has no id"),
            None => {
                let message =
                    format!("the story has no line `{}`; it may have been removed", row.id);
                self.refuse(&row.id_address, &message);
            }
        }
    }

    fn take(&mut self, row: &Row, entry: &mut Entry) {
        let same = |a: &str, b: &str| columns::comparable(a) == columns::comparable(b);
        let is_stale = !same(&entry.source, &row.source);
        let (has_words, has_these_words) =
            (!entry.translation.is_empty(), same(&entry.translation, &row.translation));
        // If the column of marks has been deleted, only new words clear a mark.
        let is_marked = row.is_fuzzy.unwrap_or(
            row.has_its_first_words() && columns::is_stamped_fuzzy(&row.stamp)
                || has_these_words && entry.is_fuzzy,
        );
        let is_untouched = row.stamp == columns::stamp(&row.translation, is_marked);
        if has_words && is_untouched || has_these_words && (is_stale || is_marked == entry.is_fuzzy)
        {
            return;
        }
        let at = &row.translation_address;
        // Words that someone wrote in the PO file after the script, unseen by this translator.
        let has_newer_words =
            has_words && !has_these_words && !columns::is_stamp_of(&row.stamp, &entry.translation);
        if has_newer_words && (row.has_its_first_words() || is_stale && !entry.is_fuzzy) {
            self.warn(
                at,
                "the PO file has a newer translation, which stays; this one is in a comment there",
            );
            return keep(entry, "Not imported", &row.translation);
        }
        if has_newer_words {
            self.warn(
                at,
                "this replaces other words in the PO file, which stay in a comment there",
            );
            keep(entry, "Before the import", &entry.translation.clone());
        }
        if is_stale {
            self.warn(
                at,
                &format!("the source of `{}` is no longer this row's, so it is fuzzy", row.id),
            );
            entry.previous_source = Some(row.source.clone()).filter(|it| !it.is_empty());
        }
        if is_stale || is_marked {
            (entry.translation, entry.is_fuzzy) = (row.translation.clone(), true);
        } else {
            entry.translate(row.translation.clone());
        }
        self.changed += 1;
        self.fuzzy += usize::from(entry.is_fuzzy);
    }
}

fn keep(entry: &mut Entry, heading: &str, words: &str) {
    let comment = format!("{heading}: {}", words.split_whitespace().collect::<Vec<_>>().join(" "));
    if !entry.comments.contains(&comment) {
        entry.comments.push(comment);
    }
}
