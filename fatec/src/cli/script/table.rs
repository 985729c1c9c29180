//! Finds the rows of a script in a sheet that people have rearranged.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::columns::{self, FUZZY, ID, SOURCE, STAMP};
use super::workbook::{Cell, Sheet};

type Cells = BTreeMap<u32, Cell>;

/// Something to say about a cell.
pub struct Remark {
    pub address: String,
    pub message: String,
}

/// A row with words in its translation.
pub struct Row {
    pub id: String,
    pub source: String,
    pub translation: String,
    /// `None` if the sheet has no such column.
    pub is_fuzzy: Option<bool>,
    pub stamp: String,
    pub id_address: String,
    pub translation_address: String,
}

impl Row {
    /// Whether its words are those that the script was written with.
    pub fn has_its_first_words(&self) -> bool {
        columns::is_stamp_of(&self.stamp, &self.translation)
    }
}

struct Header {
    row: u32,
    id: u32,
    source: u32,
    translation: u32,
    fuzzy: Option<u32>,
    stamp: Option<u32>,
}

/// The languages that a sheet's headers name. One that names none is there as an empty code.
pub fn languages(sheet: &Sheet) -> Vec<String> {
    let headers = sheet.rows.values().filter(|cells| is_header(cells));
    let mut all: Vec<_> =
        headers.flat_map(headings).filter_map(|it| columns::language_of(&it.1)).collect();
    all.sort();
    all.dedup();
    all
}

/// `None` if the sheet has no header for that language.
pub fn rows(sheet: &Sheet, language: &str) -> Option<Vec<Result<Row, Remark>>> {
    // A header holds until the next. The first also holds above itself, where a sort may put rows.
    let headers = sheet.rows.iter().filter(|(_, cells)| is_header(cells));
    let mut found = BTreeMap::new();
    for (row, cells) in headers {
        match header(sheet, *row, cells, language) {
            Ok(header) => found.insert(*row, header),
            Err(remark) => return Some(vec![Err(remark)]),
        };
    }
    found.values().find_map(Option::as_ref)?;
    let rows = sheet.rows.iter().filter(|(row, _)| !found.contains_key(row));
    let rows = rows.filter_map(|(row, cells)| {
        let header = found.range(..row).next_back().or(found.first_key_value())?.1.as_ref()?;
        let is_title = *row < header.row && !cells.get(&header.id).is_some_and(looks_like_id);
        let has_words = cells.contains_key(&header.translation);
        (has_words && !is_title).then(|| read_row(sheet, *row, cells, header))
    });
    Some(rows.collect())
}

fn headings(cells: &Cells) -> impl Iterator<Item = (u32, String)> {
    cells.iter().filter_map(|(column, cell)| match cell {
        Cell::Text(text) => Some((*column, text.trim().nfkc().collect::<String>().to_lowercase())),
        _ => None,
    })
}

fn is_header(cells: &Cells) -> bool {
    headings(cells).any(|it| it.1 == ID)
        && headings(cells).any(|it| columns::language_of(&it.1).is_some())
}

fn looks_like_id(cell: &Cell) -> bool {
    let Cell::Text(text) = cell else { return false };
    let text = text.trim();
    !text.contains(char::is_whitespace) && text.contains(['-', '.'])
}

fn header(
    sheet: &Sheet,
    row: u32,
    cells: &Cells,
    language: &str,
) -> Result<Option<Header>, Remark> {
    let remark = |column, problem: String| Remark {
        address: sheet.address(row, column),
        message: format!("{problem}, so this sheet is left out"),
    };
    let find = |is_it: &dyn Fn(&str) -> bool| {
        let mut all = headings(cells).filter(|it| is_it(&it.1));
        match (all.next(), all.next()) {
            (_, Some((column, name))) => {
                Err(remark(column, format!("two columns are called `{name}`")))
            }
            (first, None) => Ok(first.map(|it| it.0)),
        }
    };
    let named = |name: &str| find(&|it| it == name);
    let of_language = |code: &str| find(&|it| columns::language_of(it).as_deref() == Some(code));
    let translation = match of_language(language)? {
        None => of_language("")?,
        column => column,
    };
    let (Some(id), Some(translation)) = (named(ID)?, translation) else { return Ok(None) };
    let source = named(SOURCE)?.ok_or_else(|| {
        remark(id, format!("no column is called `{SOURCE}`, to tell what has been translated"))
    })?;
    Ok(Some(Header { row, id, source, translation, fuzzy: named(FUZZY)?, stamp: named(STAMP)? }))
}

fn read_row(sheet: &Sheet, row: u32, cells: &Cells, header: &Header) -> Result<Row, Remark> {
    let text = |column: u32| {
        let what = match cells.get(&column) {
            None => return Ok(String::new()),
            Some(Cell::Text(text)) => return Ok(text.clone()),
            Some(Cell::Bool(_)) => "a truth value",
            Some(Cell::Other(what)) => what,
        };
        let message = format!("this cell is {what}; format it as text, and type its words again");
        Err(Remark { address: sheet.address(row, column), message })
    };
    let is_marked = |column| match cells.get(&column) {
        None => false,
        Some(Cell::Text(text)) => !["no", "false"].contains(&&*text.trim().to_lowercase()),
        Some(Cell::Bool(value)) => *value,
        Some(Cell::Other(_)) => true,
    };
    Ok(Row {
        id: text(header.id)?.trim().to_owned(),
        source: text(header.source)?,
        translation: text(header.translation)?,
        is_fuzzy: header.fuzzy.map(is_marked),
        stamp: header.stamp.and_then(|it| text(it).ok()).unwrap_or_default().trim().to_owned(),
        id_address: sheet.address(row, header.id),
        translation_address: sheet.address(row, header.translation),
    })
}
