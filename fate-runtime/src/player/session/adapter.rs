//! The [`Session`] of a compiled story.
//!
//! This is the only part of the player and the explorer that is compiled again for each story.

use std::collections::VecDeque;

use super::interface::{AnyEvent, Pause, Session};
use super::view::View;
use crate::event::{Choice, Event, Options};
use crate::fault::Fault;
use crate::machine::{EventOf, Frame, Machine, Playable, Script};
use crate::prompt::{InputError, Prompt};
use crate::reflect::{Data, Reflect, restore};
use crate::save::{LoadError, arguments};
use crate::value::{Dialogue, Text};

/// The story `P` at its first line.
pub fn start<P: Playable + 'static>(seed: u64) -> Box<dyn Session> {
    Box::new(Adapter::<P>(Machine::new(seed), VecDeque::new()))
}

fn reflect_line<E: Reflect + Dialogue<Tag: Reflect>>(text: &Text<E>) -> Text<Data> {
    let mut line = text.map_effects(Reflect::to_data);
    if !text.tags().is_empty() {
        line.notes_mut().set_tags(text.tags().iter().map(Reflect::to_data).collect());
    }
    line
}

type FrameOf<P> = Frame<<<P as Playable>::Script as Script>::Locals>;

/// With the sequences that are to be started later.
struct Adapter<P: Playable>(Machine<P::Script>, VecDeque<FrameOf<P>>);

impl<P: Playable> Adapter<P> {
    #[inline]
    fn next_event(&mut self) -> Result<EventOf<P::Script>, Fault> {
        loop {
            let event = self.0.advance(P::Script::resume);
            if !matches!(event, Ok(Event::End)) {
                return event;
            }
            let Some(frame) = self.1.pop_front() else { return event };
            self.0.start(frame);
        }
    }

    fn first_frame(&mut self, name: &str) -> Result<FrameOf<P>, String> {
        let sequence = self.0.sequence_named(name).map_err(|error| error.to_string())?;
        let (tables, given) = (self.0.context.tables, &mut self.0.context.given);
        let arguments = arguments(tables, sequence, &mut |name| {
            Some(given.remove(given.iter().position(|given| given.0 == name)?).1)
        })?;
        let locals = arguments.as_ref().map_or_else(|| Some(Default::default()), restore);
        Ok(Frame::new(sequence, locals.ok_or("its arguments can be made only by a host")?))
    }
}

impl<P: Playable + 'static> Session for Adapter<P> {
    fn advance(&mut self) -> Result<AnyEvent, Fault> {
        Ok(match self.next_event()? {
            Event::Text(text) => Event::Text(reflect_line(&text)),
            Event::Choice(options) => {
                let mut reflected = Vec::with_capacity(options.len());
                for (index, option) in options.all() {
                    let option = match option {
                        Choice::Text(label) => Choice::Text(reflect_line(label)),
                        Choice::Input(input) => Choice::Input(input.to_data()),
                    };
                    reflected.push((index.is_some(), option));
                }
                Event::Choice(Options::listing(reflected))
            }
            Event::Prompt(Prompt { message, kind }) => {
                Event::Prompt(Prompt { message: message.map_effects(Reflect::to_data), kind })
            }
            Event::Command(command) => Event::Command(command.to_data()),
            Event::AssertionFailed(message) => {
                Event::AssertionFailed(message.map_effects(Reflect::to_data))
            }
            Event::Busy => Event::Busy,
            Event::End => Event::End,
        })
    }

    fn skip(&mut self) -> Result<Pause, Fault> {
        match self.next_event() {
            Ok(Event::Text(_) | Event::Command(_)) => Ok(Pause::Shown),
            Ok(Event::AssertionFailed(_)) => Ok(Pause::AssertionFailed),
            Ok(Event::Busy) => Ok(Pause::Busy),
            Ok(Event::Choice(_)) => Ok(Pause::Choice),
            Ok(Event::Prompt(prompt)) => Ok(Pause::Prompt(prompt.kind)),
            Ok(Event::End) => Ok(Pause::End),
            Err(fault) => Err(fault),
        }
    }

    fn choose(&mut self, index: usize) -> Result<(), InputError> {
        self.0.choose(index)
    }

    fn answer(&mut self, line: &str) -> Result<(), InputError> {
        self.0.answer(line)
    }

    fn set_budget(&mut self, steps: Option<u64>) {
        self.0.set_budget(steps);
    }

    fn set_stack_limit(&mut self, bytes: usize) {
        self.0.set_stack_limit(bytes);
    }

    fn set_language(&mut self, index: usize) {
        self.0.set_language(index);
    }

    fn duplicate(&self) -> Box<dyn Session> {
        Box::new(Self(self.0.clone(), self.1.clone()))
    }

    fn save(&self) -> Vec<u8> {
        self.0.save()
    }

    fn load(&self, save: &[u8]) -> Result<Box<dyn Session>, LoadError> {
        Ok(Box::new(Self(Machine::load(save)?, VecDeque::new())))
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.0.set_global(name, value).map_err(|error| error.to_string())
    }

    fn give(&mut self, name: &str, value: &str) {
        self.0.context.given.push((name.to_owned(), value.to_owned()));
    }

    fn start(&mut self, sequence: &str) -> Result<(), String> {
        self.first_frame(sequence).map(|frame| self.0.start(frame))
    }

    fn start_later(&mut self, sequence: &str) -> Result<(), String> {
        self.first_frame(sequence).map(|frame| self.1.push_back(frame))
    }

    fn view(&self) -> View<'_> {
        let Machine { globals, heap, stack, context, .. } = &self.0;
        let (sequence, point) = match stack.last() {
            Some(frame) => (frame.sequence, frame.at),
            None => (0, 0),
        };
        View {
            globals,
            heap,
            depth: stack.len(),
            sequence,
            point,
            options: &context.menu.bodies,
            text: context.text.as_str(),
            visits: &context.memory.visits,
            onces: &context.memory.chosen,
            varies: &context.memory.varies,
            counts: &context.counts,
            turns: context.turns,
            language: context.language.index,
            random: &context.random,
            tables: context.tables,
        }
    }

    fn frame(&self, index: usize) -> Option<Frame<&dyn Reflect>> {
        let frame = self.0.stack.get(index)?;
        Some(Frame { sequence: frame.sequence, at: frame.at, locals: &frame.locals })
    }

    fn option_locals(&self, index: usize) -> Option<Data> {
        Some(self.0.context.menu.bound.get(index)?.1.to_data())
    }
}
