//! The cells of an xlsx file.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use calamine::{DataRef, Reader, Xlsx};
use fatec::source::{Disk, Files};
use rust_xlsxwriter::{Format, FormatAlign, Workbook};

use super::columns::with_plain_line_ends;
use crate::cli::failure::{Failure, Result, cannot};

/// Excel's limit for one cell, in units of UTF-16.
pub const MAX_CELL: usize = 32_767;
const MAX_MEGABYTES: u64 = 64;

pub struct Column {
    pub heading: String,
    /// In characters.
    pub width: u8,
}

pub struct Row {
    pub cells: Vec<String>,
    pub is_shaded: bool,
}

pub struct Sheet {
    pub name: String,
    /// The cells that are not blank, by row and column, from 0.
    pub rows: BTreeMap<u32, BTreeMap<u32, Cell>>,
}

pub enum Cell {
    Text(String),
    Bool(bool),
    /// Such as "a number". What was typed there cannot be known.
    Other(&'static str),
}

/// Every cell has the format for text, also an empty one, so that what is typed there stays text.
pub fn write(
    columns: &[Column],
    rows: &[Row],
) -> std::result::Result<Vec<u8>, rust_xlsxwriter::XlsxError> {
    let text = Format::new().set_num_format("@").set_text_wrap().set_align(FormatAlign::Top);
    let (bold, shaded) = (text.clone().set_bold(), text.clone().set_background_color(0xEE_EE_EE));
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Script")?;
    for (x, column) in (0..).zip(columns) {
        sheet.set_column_width(x, column.width)?.set_column_format(x, &text)?;
        sheet.write_string_with_format(0, x, &column.heading, &bold)?;
    }
    for (y, row) in (1..).zip(rows) {
        for (x, cell) in (0..).zip(&row.cells) {
            sheet.write_string_with_format(
                y,
                x,
                cell,
                if row.is_shaded { &shaded } else { &text },
            )?;
        }
    }
    sheet.set_freeze_panes(1, 1)?.autofilter(0, 0, rows.len() as u32, columns.len() as u16 - 1)?;
    workbook.save_to_buffer()
}

pub fn read(path: &Path) -> Result<Vec<Sheet>> {
    let limit = MAX_MEGABYTES << 20;
    let bytes = Disk.identify(path).and_then(|_| Disk.read(path, limit + 1));
    let bytes = bytes.map_err(|error| Failure::Usage(cannot("read", path, &error)))?;
    let opening_has = |word: &[u8]| bytes.windows(word.len()).take(100).any(|it| it == word);
    let cause = if bytes.len() as u64 > limit {
        format!("it is larger than {MAX_MEGABYTES} MB")
    } else if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        "it has a password, or the older format xls; save it as xlsx, with no password".to_owned()
    } else if !bytes.starts_with(b"PK") {
        "it is not an xlsx file; open it in a spreadsheet program, and save it as xlsx".to_owned()
    } else if opening_has(b"opendocument") {
        "it has the format ods; save it as xlsx".to_owned()
    } else {
        match sheets(&bytes) {
            Ok(sheets) => return Ok(sheets),
            Err(error) => format!("it is damaged, or not an xlsx file ({error})"),
        }
    };
    Err(Failure::Usage(format!("cannot read `{}`: {cause}", path.display())))
}

/// Reads cell by cell, so that a stray cell far from the others costs no memory.
fn sheets(bytes: &[u8]) -> std::result::Result<Vec<Sheet>, calamine::XlsxError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let mut cells = match workbook.worksheet_cells_reader(&name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
            cells => cells?,
        };
        let mut rows: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        while let Some(found) = cells.next_cell_with_formula_metadata()? {
            let cell = match found.value {
                DataRef::Bool(value) => Cell::Bool(value),
                _ if found.formula.is_some() => Cell::Other("a formula"),
                DataRef::Empty => continue,
                DataRef::String(text) => Cell::Text(with_plain_line_ends(&text)),
                DataRef::SharedString(text) => Cell::Text(with_plain_line_ends(text)),
                DataRef::Int(_) | DataRef::Float(_) => Cell::Other("a number"),
                DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                    Cell::Other("a date or a time")
                }
                DataRef::Error(_) => Cell::Other("an error"),
            };
            if !matches!(&cell, Cell::Text(text) if text.trim().is_empty()) {
                rows.entry(found.pos.0).or_default().insert(found.pos.1, cell);
            }
        }
        sheets.push(Sheet { name, rows });
    }
    Ok(sheets)
}

impl Sheet {
    /// Such as `Script!K12`.
    pub fn address(&self, row: u32, column: u32) -> String {
        let letters = rust_xlsxwriter::column_number_to_name(column.min(16_383) as u16);
        format!("{}!{letters}{}", self.name, u64::from(row) + 1)
    }
}
