//! `fatec script` and `fatec translate --from`: spreadsheets for translators and actors.
//!
//! `export` makes a row of each line, with its `context` and its `readings`. `table` finds those
//! rows in a workbook that has come back, and `import` merges them into a translation.

mod columns;
mod context;
mod export;
mod import;
mod readings;
mod table;
mod workbook;

pub use export::script;
pub use import::import;
