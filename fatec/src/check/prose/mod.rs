//! Paragraphs, texts and strings.

mod forms;
mod lines;
pub mod paragraphs;
mod text;
