//! What can be wrong with a story, and the shortest known route to each problem.

use std::collections::BTreeMap;

use fate_runtime::{Fault, Position};

use crate::checkpoint::Route;

#[derive(Clone)]
pub(crate) enum Problem {
    Fault(Fault),
    /// With its message.
    Assertion(Position, String),
    /// The counter of the loop, and whether a state came round again.
    Endless(u32, bool),
    /// The counter of a loop or computation that seems finite, but takes too long.
    TooLong(u32),
    /// A question, with its place, from which no run reached an ending.
    DeadEnd(Position, u64),
    /// A question from which, in some state, no choices lead to an ending.
    NoWayOut(Position),
    /// The counter of the last instructions before a stop that no `end!` made.
    RanOut(u32),
    /// No problem: the counter of the line to which the author has asked for a route.
    Wanted(u32),
}

/// Problems with one identity are reported once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Identity {
    Fault(Position),
    Assertion(Position),
    Loop(u32),
    DeadEnd(Position),
    RanOut(u32),
    Wanted,
}

impl Problem {
    pub fn identity(&self) -> Identity {
        match self {
            Self::Fault(fault) => Identity::Fault(fault.position()),
            Self::Assertion(position, _) => Identity::Assertion(*position),
            Self::Endless(counter, _) | Self::TooLong(counter) => Identity::Loop(*counter),
            Self::DeadEnd(position, _) | Self::NoWayOut(position) => Identity::DeadEnd(*position),
            Self::RanOut(counter) => Identity::RanOut(*counter),
            Self::Wanted(_) => Identity::Wanted,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Finding {
    pub problem: Problem,
    pub route: Route,
}

#[derive(Default)]
pub(crate) struct Findings(pub BTreeMap<Identity, Finding>);

impl Findings {
    /// Keeps `problem` if it is new, or if its route, of `depth` moves, is shorter.
    pub fn add(&mut self, problem: Problem, depth: usize, route: impl FnOnce() -> Route) {
        let identity = problem.identity();
        if self.0.get(&identity).is_none_or(|known| depth < known.route.moves.len()) {
            self.0.insert(identity, Finding { problem, route: route() });
        }
    }
}
