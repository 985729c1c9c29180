//! One playthrough: a story, its undo history, and the save and recording that track it.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::files;
use super::recording::{Recording, Rewind};
use crate::event::Event;
use crate::fault::Fault;
use crate::player::session::{AnyEvent, Session};
use crate::player::transcript::{Header, trail};
use crate::player::words::{Refusal, Words};
use crate::prompt::InputError;
use crate::reflect::Data;
use crate::translation::phrases;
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
    /// Whether `fatec run --watch` plays it, so that the recording is a trail.
    is_watched: bool,
    is_over: bool,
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
            is_watched: false,
            is_over: false,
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
        let recording = Recording::create(path, header, self.language());
        self.recording = Some(recording.map_err(|error| files::cannot_record(path, &error))?);
        Ok(())
    }

    pub fn follow_trail(
        &mut self,
        path: &Path,
        kept: usize,
        header: &Header,
    ) -> Result<(), String> {
        let cannot = |error| files::cannot_record(path, &error);
        let old = fs::read_to_string(path).map_err(cannot)?;
        let recording = Recording::go_on(path, &old, kept, header, self.language());
        self.recording = Some(recording.map_err(cannot)?);
        // The writer may have changed it with `:lang`.
        if let Some(Ok(language)) =
            trail::last_language(&old).map(|it| self.words().find_language(it))
        {
            self.session.set_language(language);
        }
        self.is_watched = true;
        Ok(())
    }

    pub fn is_watched(&self) -> bool {
        self.is_watched
    }

    /// Gives these answers, and shows nothing of what comes before the last.
    pub fn replay(&mut self, answers: &[String]) -> Result<(), Refusal> {
        for answer in answers {
            while !matches!(
                self.advance(),
                Ok(Event::Choice(_) | Event::Prompt(_) | Event::End) | Err(_)
            ) {}
            self.respond(answer)?;
        }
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

    pub fn words(&self) -> Words<'_> {
        Words::of(&*self.session)
    }

    /// The next `advance` gives the open question again, in that language.
    pub fn set_language(&mut self, code: &str) -> Result<(), Refusal> {
        let language = self.words().find_language(code)?;
        if language != self.language() {
            self.last_paragraph = None;
        }
        self.session.set_language(language);
        if let Some(recording) = &mut self.recording {
            recording.forget_question();
        }
        Ok(())
    }

    pub fn advance(&mut self) -> Result<AnyEvent, Fault> {
        let recorded = self.next_in_recorded_language();
        let outcome = self.session.advance();
        self.options = None;
        match &outcome {
            Ok(Event::Choice(options)) => self.options = Some(options.len()),
            Ok(Event::Text(text)) => self.last_paragraph = Some(text.clone()),
            _ => {}
        }
        self.is_over = matches!(outcome, Ok(Event::End) | Err(_));
        let asks = matches!(outcome, Ok(Event::Choice(_) | Event::Prompt(_)));
        let mark = (asks && self.is_watched).then(|| {
            trail::mark(&self.session.save(), self.words().language().unwrap_or_default())
        });
        match (&mut self.recording, recorded.as_ref().unwrap_or(&outcome)) {
            (Some(recording), Ok(event)) => recording.note_event(event, mark),
            (Some(recording), Err(_)) => recording.note_fault(),
            (None, _) => {}
        }
        outcome
    }

    /// A replay has one language, so a recording keeps to its own when the player changes to
    /// another. A copy of the story takes the same step, since language changes only what is shown.
    fn next_in_recorded_language(&self) -> Option<Result<AnyEvent, Fault>> {
        let language = self.recording.as_ref()?.language();
        (language != self.language()).then(|| {
            let mut copy = self.session.duplicate();
            copy.set_language(language);
            copy.advance()
        })
    }

    /// Takes an option's number or the answer to a prompt, whichever the story waits for.
    pub fn respond(&mut self, line: &str) -> Result<(), Refusal> {
        if self.is_over {
            return Err("the story has stopped: edit it, or type :undo or :quit".to_owned().into());
        }
        if self.options.is_some() { self.choose(line) } else { self.answer(line) }
    }

    /// Takes an option by its number, counted from 1.
    pub fn choose(&mut self, number: &str) -> Result<(), Refusal> {
        let count = self.options.ok_or_else(|| self.refuse(InputError::NoChoice))?;
        let number = number.trim().parse().ok().filter(|number| (1..=count).contains(number));
        let number = number.ok_or_else(|| match count {
            1 => self.words().refuse(phrases::WANTS_ONLY_OPTION, &[]),
            _ => self.words().refuse(phrases::WANTS_OPTION, &[("max", &count)]),
        })?;
        let before = self.snapshot();
        self.session.choose(number - 1).map_err(|error| self.refuse(error))?;
        self.note_answer(before, &number.to_string());
        Ok(())
    }

    pub fn answer(&mut self, line: &str) -> Result<(), Refusal> {
        // No transcript could hold such an answer.
        if line.contains('\n') || line.ends_with('\r') {
            return Err("the answer must be one line".to_owned().into());
        }
        let before = self.snapshot();
        self.session.answer(line).map_err(|error| self.refuse(error))?;
        self.note_answer(before, line);
        Ok(())
    }

    pub fn undo(&mut self) -> Result<(), Refusal> {
        let step = self.history.as_mut().and_then(VecDeque::pop_back);
        let step = step.map_or_else(|| self.step_in_trail(), Ok)?;
        let language = self.language();
        self.session = step.session;
        self.last_paragraph = step.last_paragraph.filter(|_| self.language() == language);
        self.session.set_language(language);
        if let (Some(recording), Some(rewind)) = (&mut self.recording, step.rewind) {
            recording.rewind(rewind);
        }
        Ok(())
    }

    /// A step that was taken in an earlier version of a watched story.
    fn step_in_trail(&self) -> Result<UndoStep, Refusal> {
        let turn = self.recording.as_ref().and_then(Recording::last_turn);
        let (rewind, save) =
            turn.ok_or_else(|| self.words().refuse(phrases::NOTHING_TO_UNDO, &[]))?;
        let loaded = self.session.load(&save);
        let mut session = loaded.map_err(|error| format!("cannot go back there: {error}"))?;
        session.set_stack_limit(self.stack_limit);
        Ok(UndoStep { session, last_paragraph: None, rewind: Some(rewind) })
    }

    pub fn save(&mut self, path: &Path) -> Result<(), Refusal> {
        let save = self.session.save();
        files::write_save(path, &save, &self.words())?;
        if let Some(recording) = &mut self.recording {
            recording.note_save(save);
        }
        Ok(())
    }

    pub fn load(&mut self, path: &Path) -> Result<(), Refusal> {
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
            let outcome = files::write_save(path, &self.session.save(), &self.words());
            problems.extend(outcome.err().map(|refusal| refusal.to_string()));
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
        recording.write().map_err(|error| files::cannot_record(recording.path(), &error))
    }

    /// A failed write does not stop play. It is reported again only after a write has succeeded.
    fn report(&mut self, problems: Vec<String>, console: &mut Console) {
        for problem in problems.iter().filter(|problem| !self.problems.contains(problem)) {
            console.report("error", problem);
        }
        self.has_missed_a_write |= !problems.is_empty();
        self.problems = problems;
    }

    fn language(&self) -> usize {
        self.session.view().language
    }

    fn refuse(&self, error: InputError) -> Refusal {
        self.words().refuse_input(error)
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

/// Loads the save at `path` into the story and language of `session`, and also returns its bytes.
pub(super) fn load_file(
    session: &dyn Session,
    path: &Path,
) -> Result<(Box<dyn Session>, Vec<u8>), Refusal> {
    let refuse = |reason: String| {
        let file = path.display();
        Words::of(session).refuse(phrases::CANNOT_LOAD, &[("file", &file), ("reason", &reason)])
    };
    let save = files::read_save(path).map_err(|error| refuse(files::reason(&error)))?;
    let mut loaded = session.load(&save).map_err(|error| refuse(error.to_string()))?;
    loaded.set_language(session.view().language);
    Ok((loaded, save))
}
