//! A story's lines as translators and actors see them, and their translations.
//!
//! `source` lists the lines of the lowered story, and `ids` follows them from the catalogue. `load`
//! reads and checks the PO files. `pattern` turns a translation into a message like the story's own.

mod catalogue;
pub mod icu;
pub mod ids;
mod line;
mod load;
mod note;
mod pattern;
pub mod plurals;
pub mod po;
mod pseudo;
mod source;
pub mod update;

pub use catalogue::catalogue;
pub use line::{Line, LineKind};
pub use load::{PSEUDO, Wanted, files_of, language_code, load};
pub use note::note;
pub use source::lines;
