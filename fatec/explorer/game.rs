//! The game's part in a playthrough: it answers extra computations, and starts the sequences that
//! only a host can reach. Each of its decisions is put to the search as a prompt.
//!
//! A story cannot pause inside a computation. So a turn that lacks a value is taken back, and played
//! again once the value is given.

use std::sync::Arc;

use fate_runtime::PromptKind;
use fate_runtime::player::session::Session;
use fate_runtime::player::transcript::Header;

use crate::hash::{mix, mix_bytes};

/// A value that only the game knows: an extra computation's, or an argument of a sequence.
pub(crate) struct Unknown {
    pub name: String,
    pub values: Values,
}

pub(crate) enum Values {
    Typed(PromptKind),
    /// A lone empty one stands for the default of the type.
    OneOf(Vec<String>),
}

/// Where the game can begin a conversation.
pub(crate) struct Entrance {
    /// Empty for the top level, which is the last, and can only come first.
    pub sequence: String,
    pub parameters: Vec<Arc<Unknown>>,
}

#[derive(Clone)]
pub(crate) enum Request {
    Value(Arc<Unknown>),
    /// Which of these to start.
    Entrance(Arc<[Arc<Entrance>]>),
    /// The argument of this rank.
    Argument(Arc<Entrance>, usize),
}

#[derive(Clone, Default)]
pub(crate) struct Game {
    /// What the story waits for, in place of a player's answer.
    pub request: Option<Request>,
    /// How many values have been given in this turn.
    pub given: usize,
    /// How many entrances have been taken.
    pub entered: usize,
    pub is_in_top_level: bool,
    /// If there is one, it is given all that a replay needs.
    pub header: Option<Box<Header>>,
}

impl Unknown {
    pub fn kind(&self) -> PromptKind {
        match &self.values {
            Values::Typed(kind) => *kind,
            Values::OneOf(values) => index_among(values.len()),
        }
    }

    pub fn is_always_default(&self) -> bool {
        matches!(&self.values, Values::OneOf(values) if values[..] == [""])
    }

    /// The value that an answer to its prompt stands for.
    fn value(&self, line: &str) -> Option<String> {
        let is_valid = match self.values {
            Values::OneOf(ref values) => return values.get(line.parse::<usize>().ok()?).cloned(),
            Values::Typed(PromptKind::Int { min, max }) => {
                (min..=max).contains(&line.parse().ok()?)
            }
            Values::Typed(PromptKind::Float { min, max }) => {
                (min..=max).contains(&line.parse().ok()?)
            }
            Values::Typed(_) => true,
        };
        is_valid.then(|| line.to_owned())
    }
}

fn index_among(count: usize) -> PromptKind {
    PromptKind::Int { min: 0, max: count as i64 - 1 }
}

impl Request {
    pub fn kind(&self) -> PromptKind {
        match self {
            Self::Value(unknown) => unknown.kind(),
            Self::Entrance(entrances) => index_among(entrances.len()),
            Self::Argument(entrance, rank) => entrance.parameters[*rank].kind(),
        }
    }

    /// How many answers it has, if they are a list.
    pub fn choices(&self) -> Option<usize> {
        let unknown = match self {
            Self::Entrance(entrances) => return Some(entrances.len()),
            Self::Value(unknown) => unknown,
            Self::Argument(entrance, rank) => &entrance.parameters[*rank],
        };
        if let Values::OneOf(values) = &unknown.values { Some(values.len()) } else { None }
    }
}

impl Game {
    /// Whether the last conversation is over, and the next is yet to be chosen.
    pub fn is_between_conversations(&self) -> bool {
        matches!(self.request, Some(Request::Entrance(_)))
    }

    /// Tells its requests apart, at one `place` of the story.
    pub fn place(&self, place: u64) -> u64 {
        match &self.request {
            None => place,
            Some(Request::Entrance(_)) => mix(place, 1),
            Some(Request::Value(it)) => {
                mix_bytes(mix(place, self.given as u64), it.name.as_bytes())
            }
            Some(Request::Argument(it, rank)) => {
                mix_bytes(place, it.parameters[*rank].name.as_bytes())
            }
        }
    }

    pub fn give(&mut self, session: &mut dyn Session, name: &str, value: String) {
        session.give(name, &value);
        if let Some(header) = &mut self.header {
            header.given.push((name.to_owned(), value));
        }
    }

    /// Answers the request, which may lead to another. `None` if `line` does not fit it.
    pub fn answer(&mut self, session: &mut dyn Session, line: &str) -> Option<()> {
        let (entrance, rank) = match self.request.clone()? {
            Request::Value(unknown) => {
                self.give(session, &unknown.name, unknown.value(line)?);
                (self.request, self.given) = (None, self.given + 1);
                return Some(());
            }
            Request::Entrance(entrances) => {
                (entrances.get(line.parse::<usize>().ok()?)?.clone(), 0)
            }
            Request::Argument(entrance, rank) => {
                let parameter = &entrance.parameters[rank];
                self.give(session, &parameter.name, parameter.value(line)?);
                (entrance, rank + 1)
            }
        };
        if rank < entrance.parameters.len() {
            self.request = Some(Request::Argument(entrance, rank));
            return Some(());
        }
        self.is_in_top_level = entrance.sequence.is_empty();
        if !self.is_in_top_level {
            session.start(&entrance.sequence).ok()?;
            match (&mut self.header, self.entered) {
                (Some(header), 0) => header.start = Some(entrance.sequence.clone()),
                (Some(header), _) => header.later.push(entrance.sequence.clone()),
                (None, _) => {}
            }
        }
        (self.request, self.entered) = (None, self.entered + 1);
        Some(())
    }
}
