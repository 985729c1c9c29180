//! Paragraphs and labels as the host gets them: with speakers and tags, and glued together.

use std::mem::take;

use super::reader::Node;
use super::spacing::glued;
use super::value::{Text, Variant};
use super::{Evaluator, Outcome, SPEAKER_NAME};

#[derive(Default)]
pub struct Line<'a> {
    /// As it is declared, then as it is displayed.
    speaker: Option<(&'a str, Text)>,
    pub text: Text,
    pub tags: Vec<Variant>,
    pub is_glued: bool,
}

impl Line<'_> {
    /// What follows the mark in a transcript.
    pub fn written(&self) -> String {
        self.tags.iter().fold(self.text.to_string(), |lines, tag| format!("{lines}\n+ {tag}"))
    }
}

impl<'a> Evaluator<'a> {
    pub fn line(&mut self, items: &'a [Node]) -> Outcome<Line<'a>> {
        let text = self.prose(items)?;
        Ok(Line { text, ..take(&mut self.line) })
    }

    pub fn say(&mut self, speaker: Option<&'a str>, items: &'a [Node]) -> Outcome<()> {
        let name = |id| self.apart(|it| it.prose(it.declared.speakers[id])).map(|name| (id, name));
        let speaker = speaker.map(name).transpose()?;
        let mut line = Line { speaker, ..self.line(items)? };
        if self.is_version_2 && line.text.characters.is_empty() {
            return Ok(());
        }
        let speaker_of = |line: &Line<'a>| line.speaker.as_ref().map(|speaker| speaker.0);
        let speakers = self.held.as_ref().and_then(speaker_of).zip(speaker_of(&line));
        if speakers.is_some_and(|(earlier, later)| earlier != later) {
            self.release();
        }
        if let Some(held) = self.held.take() {
            line.speaker = line.speaker.or(held.speaker);
            line.text = glued(held.text, line.text);
            line.tags.splice(..0, held.tags);
        }
        if !self.held.insert(line).is_glued {
            self.release();
        }
        Ok(())
    }

    /// Shows the paragraph that is held back, if one is.
    pub fn release(&mut self) {
        let Some(line) = self.held.take() else { return };
        let (mut mark, mut values) = ("|".to_owned(), self.memory.shown_globals());
        if let Some((id, name)) = &line.speaker {
            mark = format!("@{id} |");
            values.push((SPEAKER_NAME.to_owned(), name.to_string()));
        }
        self.host.event(&format!("{mark} {}", line.written()), values);
    }
}
