//! Paragraphs, texts and strings.

pub mod forms;
mod lines;
pub mod paragraphs;
mod text;
