//! Play for a person: wrapped prose, numbered options and commands.

mod paragraph;
mod style;
mod typed;
mod wrap;

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use ::console::Term;

use super::console::{Console, Input, escape_controls};
use super::game::Game;
use super::interface::{Interface, Next};
use crate::event::{Choice, Event, Options};
use crate::fault::Fault;
use crate::player::session::AnyEvent;
use crate::player::words::{Refusal, Words};
use crate::reflect::Data;
use crate::translation::phrases;
use paragraph::{Paragraph, Screen, paint};
#[cfg(unix)]
pub(super) use style::RESET;
use style::Style;
use typed::Typed;

const END_OF_INPUT: &str = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };

pub(super) struct Terminal {
    widest: usize,
    has_styles: bool,
    /// Whether the terminal itself echoes what is typed.
    echoes: bool,
    /// What `:save` and `:load` use when no file is named.
    save_file: PathBuf,
    has_printed: bool,
    has_offered_help: bool,
    /// Rows that have been laid out and not yet printed.
    rows: String,
}

/// Whether standard output takes escape sequences, and the user wants them.
pub(super) fn has_styles() -> bool {
    io::stdout().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
        // On Windows, asking is also what turns them on.
        && (cfg!(unix) || Term::stdout().features().colors_supported())
}

fn words(words: &str, style: Style) -> Paragraph {
    Paragraph::default().words(words, style)
}

impl Terminal {
    pub fn new(widest: Option<usize>, save_file: PathBuf) -> Self {
        Self {
            widest: widest.unwrap_or(usize::MAX),
            has_styles: has_styles(),
            echoes: io::stdin().is_terminal() && io::stdout().is_terminal(),
            save_file,
            has_printed: false,
            has_offered_help: false,
            rows: String::new(),
        }
    }

    /// Measured each time, because a window can be resized during play.
    fn screen(&self, console: &Console) -> Screen {
        let mut width = self.widest;
        if console.output_is_terminal {
            width = width.min(Term::stdout().size_checked().map_or(80, |size| size.1.into()));
        }
        Screen { width, has_styles: self.has_styles }
    }

    fn leave_gap(&mut self) {
        if std::mem::replace(&mut self.has_printed, true) {
            self.rows.push('\n');
        }
    }

    fn print(&mut self, console: &mut Console) -> io::Result<()> {
        console.print(&self.rows)?;
        self.rows.clear();
        if console.output_is_terminal { console.output.flush() } else { Ok(()) }
    }

    fn list_options(&mut self, options: &Options<Data, Data>, own: &Words, screen: Screen) {
        let digits = options.len().to_string().len();
        for (index, option) in options.all() {
            let Some(number) = index.map(|index| index + 1) else {
                // Colour alone says nothing in a pipe, or to a screen reader.
                let label =
                    words(&own.say(phrases::UNAVAILABLE, &[("option", option)]), Style::ASIDE);
                let marker = format!("  {:>digits$}  ", "-");
                label.lay_out_after((&marker, Style::ASIDE), screen, &mut self.rows);
                continue;
            };
            let label = match option {
                Choice::Text(label) => Paragraph::default().text(label),
                Choice::Input(_) => words(&option.to_string(), Style::PLAIN),
            };
            label.lay_out(&format!("  {number:digits$}. "), screen, &mut self.rows);
        }
    }

    fn list_commands(&mut self, own: &Words, screen: Screen) {
        for (command, meaning) in typed::HELP {
            if meaning == phrases::HELP_LANG && !own.is_translated() {
                continue;
            }
            words(&own.say(meaning, &[("key", &END_OF_INPUT)]), Style::PLAIN).lay_out(
                &format!("  {command:14}"),
                screen,
                &mut self.rows,
            );
        }
        let note = own.say(phrases::HELP_FILE, &[("file", &self.save_file.display())]);
        words(&note, Style::ASIDE).lay_out("  ", screen, &mut self.rows);
    }

    fn read(&mut self, console: &mut Console) -> io::Result<Option<Input>> {
        self.leave_gap();
        paint("> ", Style::KEY, self.screen(console), &mut self.rows);
        self.print(console)?;
        let line = console.read_line()?;
        if line.is_none() || !self.echoes {
            let echo = line.as_ref().and_then(|line| line.as_deref().ok());
            self.rows.extend([&escape_controls(echo.unwrap_or_default()), "\n"]);
        }
        Ok(line)
    }

    /// Acts on a line. `None` means that the same question is still open.
    fn obey(
        &mut self,
        line: &str,
        game: &mut Game,
        screen: Screen,
    ) -> Result<Option<Next>, Refusal> {
        let mut note = |note: &str| words(note, Style::ASIDE).lay_out("", screen, &mut self.rows);
        match Typed::parse(line) {
            Typed::Answer(answer) => game.respond(answer)?,
            Typed::Undo => {
                game.undo()?;
                note(&game.words().say(phrases::UNDONE, &[]));
                if let Some(text) = game.last_paragraph() {
                    self.leave_gap();
                    Paragraph::line(text).lay_out("", screen, &mut self.rows);
                }
            }
            Typed::Save(file) => {
                let file = file.map_or(self.save_file.clone(), PathBuf::from);
                game.save(&file)?;
                note(&game.words().say(phrases::SAVED, &[("file", &file.display())]));
                self.save_file = file;
                return Ok(None);
            }
            Typed::Load(file) => {
                let file = file.map_or(self.save_file.clone(), PathBuf::from);
                game.load(&file)?;
                note(&game.words().say(phrases::LOADED, &[("file", &file.display())]));
                self.save_file = file;
            }
            Typed::Lang(Some(code)) => game.set_language(code)?,
            Typed::Lang(None) => {
                note(&game.words().list_languages());
                return Ok(None);
            }
            Typed::Help => {
                self.list_commands(&game.words(), screen);
                return Ok(None);
            }
            Typed::Quit => return Ok(Some(Next::Stop)),
            Typed::UnknownCommand => {
                return Err(game.words().refuse(phrases::NO_SUCH_COMMAND, &[]));
            }
        }
        Ok(Some(Next::Advance))
    }
}

impl Interface for Terminal {
    fn show(&mut self, event: &AnyEvent, game: &Game, console: &mut Console) -> io::Result<()> {
        let (own, screen) = (game.words(), self.screen(console));
        self.leave_gap();
        let paragraph = match event {
            Event::Text(text) => Paragraph::line(text),
            Event::Choice(options) => {
                self.list_options(options, &own, screen);
                return self.print(console);
            }
            Event::Prompt(prompt) => {
                let gap = if prompt.message.as_str().is_empty() { "" } else { " " };
                let hint = format!("{gap}{}", own.hint(prompt.kind));
                Paragraph::default().text(&prompt.message).words(&hint, Style::ASIDE)
            }
            Event::Command(command) => words(&format!("[{command}]"), Style::ASIDE),
            Event::AssertionFailed(message) => {
                words(&(own.say(phrases::ASSERTION_FAILED, &[]) + " "), Style::WARNING)
                    .text(message)
            }
            Event::End => words(&own.say(phrases::END, &[]), Style::ASIDE),
            Event::Busy => Paragraph::default(),
        };
        paragraph.lay_out("", screen, &mut self.rows);
        self.print(console)
    }

    fn show_fault(&mut self, _: &Fault, console: &mut Console) -> io::Result<()> {
        self.leave_gap();
        self.print(console)
    }

    fn ask(&mut self, game: &mut Game, console: &mut Console) -> io::Result<Next> {
        if self.echoes && !std::mem::replace(&mut self.has_offered_help, true) {
            let offer = words(&game.words().say(phrases::HELP_OFFER, &[]), Style::ASIDE);
            self.leave_gap();
            offer.lay_out("", self.screen(console), &mut self.rows);
        }
        let next = loop {
            let Some(line) = self.read(console)? else { break Next::Stop };
            let screen = self.screen(console);
            match line.map_err(Refusal::from).and_then(|line| self.obey(&line, game, screen)) {
                Ok(Some(next)) => break next,
                Ok(None) => {}
                Err(problem) => {
                    words(&problem.into_sentence(), Style::WARNING).lay_out(
                        "",
                        screen,
                        &mut self.rows,
                    );
                }
            }
        };
        self.print(console).map(|()| next)
    }
}
