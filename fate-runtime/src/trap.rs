//! A fault on its way out of generated code, before its position has been looked up.

use std::fmt;

/// A place in the story, as an entry in its table of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct At(pub u32);

/// The result of anything in a story that can fault.
pub type Trapped<T> = Result<T, Trap>;

/// One pointer wide, so that a `Trapped<i64>` is returned in registers.
#[derive(Debug)]
pub struct Trap(pub(crate) Box<Sprung>);

#[derive(Debug)]
pub(crate) struct Sprung {
    pub cause: Cause,
    /// `None` stands for the point at which the running sequence is.
    pub at: Option<At>,
    /// The calls of plain sequences that it has passed through, innermost first.
    pub visits: Vec<At>,
}

impl Trap {
    /// A fault at `at`.
    #[cold]
    #[inline(never)]
    pub fn new(cause: Cause, at: At) -> Self {
        Self(Box::new(Sprung { cause, at: Some(at), visits: Vec::new() }))
    }

    /// Adds the visit at `at` to the chain that led to the fault.
    #[cold]
    pub fn visited_from(mut self, at: At) -> Self {
        self.0.visits.push(at);
        self
    }

    /// Why the story faulted.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }
}

/// Why a story faulted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// The result of arithmetic does not fit in its type.
    Overflow,
    /// A division or modulo by zero.
    DivisionByZero,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow => f.write_str("the result is too large for a number"),
            Self::DivisionByZero => f.write_str("division by zero"),
        }
    }
}
