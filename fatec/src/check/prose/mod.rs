//! Paragraphs, texts and strings.

mod forms;
mod text;
