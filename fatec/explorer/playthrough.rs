//! A story in play, and the moves that can be made in it.

use std::sync::Arc;

use fate_runtime::player::session::Session;
use fate_runtime::{Fault, Position, PromptKind};

use crate::game::Game;
use crate::hash::mix;

/// How many of the innermost frames tell one place from another. With all of them, recursion would
/// make endless new places.
const PLACE_FRAMES: usize = 4;

/// How a playthrough begins.
#[derive(Clone, PartialEq)]
pub(crate) struct Setup {
    pub seed: u64,
    pub settings: Vec<(String, String)>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Move {
    /// `option` is the sequence and the point of its body. That identifies it when a mutation of
    /// an earlier move has changed its index.
    Pick {
        index: u32,
        option: (u32, u32),
    },
    Say(Arc<str>),
}

/// Where a turn has left the story.
#[derive(Clone)]
pub(crate) enum Status {
    /// The story has just been made, and the trace has what that took.
    New,
    /// A move has been made, and the turn is still to be played.
    Ready,
    Choice,
    Prompt(PromptKind),
    End,
    /// A story that has an `end!` has stopped without one, after the instructions with this counter.
    RanOut(u32),
    Fault(Fault),
    /// The turn was stopped for taking too many steps, in the loop or computation with this counter.
    TimedOut(u32),
}

#[derive(Clone)]
pub(crate) struct Playthrough {
    pub session: Box<dyn Session>,
    pub status: Status,
    pub game: Game,
}

impl Playthrough {
    pub fn is_waiting(&self) -> bool {
        matches!(self.status, Status::Choice | Status::Prompt(_))
    }

    /// The running sequence, and the point in it of each open option's body.
    pub fn menu(&self) -> (u32, &[u32]) {
        let view = self.session.view();
        (view.sequence, view.options)
    }

    pub fn options(&self) -> &[u32] {
        self.session.view().options
    }

    /// A hash of where the story stands, and of the visits that led there.
    pub fn place(&self) -> u64 {
        let depth = self.session.view().depth;
        let frames = depth.saturating_sub(PLACE_FRAMES)..depth;
        let place = frames.filter_map(|index| self.session.frame(index)).fold(0, |place, frame| {
            mix(place, u64::from(frame.sequence) << 32 | u64::from(frame.at))
        });
        self.game.place(place)
    }

    pub fn position(&self) -> Position {
        self.session.view().position()
    }

    pub fn random_state(&self) -> u128 {
        self.session.view().random.state()
    }

    pub fn pick(&self, index: usize) -> Move {
        let (sequence, bodies) = self.menu();
        Move::Pick { index: index as u32, option: (sequence, bodies[index]) }
    }

    /// Makes `wanted`, and returns it as it was made. If its option is not offered here, it takes
    /// the one at the same index.
    pub fn make(&mut self, wanted: &Move) -> Option<Move> {
        let made = match (wanted, &self.status) {
            (&Move::Pick { index, option }, Status::Choice) => {
                let (sequence, bodies) = self.menu();
                let is_it = |index: &usize| (sequence, bodies[*index]) == option;
                let same_index = Some(index as usize).filter(|index| *index < bodies.len());
                let found = same_index.filter(is_it).or_else(|| (0..bodies.len()).find(is_it));
                let index = found.or(same_index)?;
                let made = self.pick(index);
                self.session.choose(index).is_ok().then_some(made)
            }
            (Move::Say(line), Status::Prompt(_)) if self.game.request.is_some() => {
                self.game.answer(&mut *self.session, line).map(|()| wanted.clone())
            }
            (Move::Say(line), Status::Prompt(_)) => {
                self.session.answer(line).is_ok().then(|| wanted.clone())
            }
            _ => None,
        }?;
        self.status = Status::Ready;
        Some(made)
    }
}
