//! One playthrough: a story, its undo history, and the save and recording that track it.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::files;
use super::recording::{Recording, Rewind};
use crate::event::Event;
use crate::fault::Fault;
use crate::player::session::{AnyEvent, Session};
use crate::player::transcript::Header;
use crate::reflect::Data;
use crate::value::Text;

/// How many steps can be undone.
const HISTORY: usize = 100;

pub(super) struct Game {
    session: Box<dyn Session>,
    /// How many bytes of this thread's stack the story may use.
    stack_limit: usize,
    /// How many options the open choice has.
    options: Option<usize>,
    last_paragraph: Option<Text<Data>>,
    /// `None` where there is no way to ask for an undo, so that nothing is cloned for it.
    history: Option<VecDeque<UndoStep>>,
    recording: Option<Recording>,
    autosave: Option<PathBuf>,
    /// What went wrong when the files were last brought up to date.
    problems: Vec<String>,
    has_missed_a_write: bool,
}

struct UndoStep {
    session: Box<dyn Session>,
    last_paragraph: Option<Text<Data>>,
    rewind: Option<Rewind>,
}

impl Game {
    pub fn new(mut session: Box<dyn Session>, stack_limit: usize) -> Self {
        session.set_stack_limit(stack_limit);
        Self {
            session,
            stack_limit,
            options: None,
            last_paragraph: None,
            history: None,
            recording: None,
            autosave: None,
            problems: Vec::new(),
            has_missed_a_write: false,
        }
    }

    pub fn allow_undo(&mut self) {
        self.history = Some(VecDeque::new());
    }

    pub fn save_at_each_wait(&mut self, path: &Path) {
        files::remove_drafts(path);
        self.autosave = Some(path.to_owned());
    }

    pub fn record(&mut self, path: &Path, header: &Header) -> Result<(), String> {
        let recording = Recording::create(path, header);
        self.recording =
            Some(recording.map_err(|error| files::failure("record to", path, &error))?);
        Ok(())
    }

    pub fn has_missed_a_write(&self) -> bool {
        self.has_missed_a_write
    }

    pub fn last_paragraph(&self) -> Option<&Text<Data>> {
        self.last_paragraph.as_ref()
    }

    pub fn globals(&self) -> Data {
        self.session.view().globals.to_data()
    }

    pub fn advance(&mut self) -> Result<AnyEvent, Fault> {
        let outcome = self.session.advance();
        self.options = None;
        match &outcome {
            Ok(Event::Choice(options)) => self.options = Some(options.len()),
            Ok(Event::Text(text)) => self.last_paragraph = Some(text.clone()),
            _ => {}
        }
        match (&mut self.recording, &outcome) {
            (Some(recording), Ok(event)) => recording.note_event(event),
            (Some(recording), Err(_)) => recording.note_fault(),
            (None, _) => {}
        }
        outcome
    }

    /// Takes an option's number or the answer to a prompt, whichever the story waits for.
    pub fn respond(&mut self, line: &str) -> Result<(), String> {
        if self.options.is_some() { self.choose(line) } else { self.answer(line) }
    }

    /// Takes an option by its number, counted from 1.
    pub fn choose(&mut self, number: &str) -> Result<(), String> {
        let count = self.options.ok_or("the story is not waiting for a choice")?;
        let number = number.trim().parse().ok().filter(|number| (1..=count).contains(number));
        let number = number.ok_or_else(|| match count {
            1 => "the answer must be 1".to_owned(),
            _ => format!("the answer must be a number from 1 to {count}"),
        })?;
        let before = self.snapshot();
        self.session.choose(number - 1).map_err(|error| error.to_string())?;
        self.note_answer(before, &number.to_string());
        Ok(())
    }

    pub fn answer(&mut self, line: &str) -> Result<(), String> {
        // No transcript could hold such an answer.
        if line.contains('\n') || line.ends_with('\r') {
            return Err("the answer must be one line".to_owned());
        }
        let before = self.snapshot();
        self.session.answer(line).map_err(|error| error.to_string())?;
        self.note_answer(before, line);
        Ok(())
    }

    pub fn undo(&mut self) -> Result<(), String> {
        let step = self.history.as_mut().and_then(VecDeque::pop_back);
        let step = step.ok_or("there is nothing to undo")?;
        self.session = step.session;
        self.last_paragraph = step.last_paragraph;
        if let (Some(recording), Some(rewind)) = (&mut self.recording, step.rewind) {
            recording.rewind(rewind);
        }
        Ok(())
    }

    pub fn save(&mut self, path: &Path) -> Result<(), String> {
        let save = self.session.save();
        files::write_save(path, &save)?;
        if let Some(recording) = &mut self.recording {
            recording.note_save(save);
        }
        Ok(())
    }

    pub fn load(&mut self, path: &Path) -> Result<(), String> {
        let (session, save) = load_file(&*self.session, path)?;
        let before = self.snapshot();
        self.session = session;
        self.session.set_stack_limit(self.stack_limit);
        let rewind = self.recording.as_mut().map(|recording| recording.note_load(save));
        self.remember(before, rewind);
        Ok(())
    }

    /// Writes the recording and the save, before the story waits.
    pub fn checkpoint(&mut self, console: &mut Console) {
        // The recording comes first: while it is empty, a save could replace it.
        let mut problems = Vec::from_iter(self.write_recording().err());
        if let Some(path) = &self.autosave {
            problems.extend(files::write_save(path, &self.session.save()).err());
        }
        self.report(problems, console);
    }

    /// Completes the recording. The save is left as it was at the last question, so that it can
    /// still be played on.
    pub fn finish(&mut self, console: &mut Console) {
        let problems = Vec::from_iter(self.write_recording().err());
        self.report(problems, console);
    }

    fn write_recording(&mut self) -> Result<(), String> {
        let Some(recording) = &mut self.recording else { return Ok(()) };
        recording.write().map_err(|error| files::failure("record to", recording.path(), &error))
    }

    /// A failed write does not stop play. It is reported again only after a write has succeeded.
    fn report(&mut self, problems: Vec<String>, console: &mut Console) {
        for problem in problems.iter().filter(|problem| !self.problems.contains(problem)) {
            console.report("error", problem);
        }
        self.has_missed_a_write |= !problems.is_empty();
        self.problems = problems;
    }

    fn snapshot(&self) -> Option<Box<dyn Session>> {
        self.history.is_some().then(|| self.session.duplicate())
    }

    fn note_answer(&mut self, before: Option<Box<dyn Session>>, answer: &str) {
        let rewind = self.recording.as_mut().map(|recording| recording.note_answer(answer));
        self.remember(before, rewind);
    }

    fn remember(&mut self, before: Option<Box<dyn Session>>, rewind: Option<Rewind>) {
        let last_paragraph = self.last_paragraph.take();
        if let (Some(history), Some(session)) = (&mut self.history, before) {
            if history.len() == HISTORY {
                history.pop_front();
            }
            history.push_back(UndoStep { session, last_paragraph, rewind });
        }
    }
}

/// Loads the save at `path` into the story of `session`, and also returns its bytes.
pub(super) fn load_file(
    session: &dyn Session,
    path: &Path,
) -> Result<(Box<dyn Session>, Vec<u8>), String> {
    let save = files::read_save(path).map_err(|error| files::failure("load", path, &error))?;
    match session.load(&save) {
        Ok(session) => Ok((session, save)),
        Err(error) => Err(format!("cannot load {}: {error}", path.display())),
    }
}
