//! What a host is told when a story cannot go on.

use std::fmt;

use crate::trap::Cause;

/// A place in a story's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Position {
    /// The file, as it was named when the story was compiled.
    pub file: &'static str,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// A mistake that shows only when the story runs, such as a division by zero.
///
/// The story stops there: its globals can still be read, and `advance` returns the same fault
/// until the story is started at a sequence.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Fault(pub(crate) Box<Details>);

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Details {
    pub cause: Cause,
    pub position: Position,
    pub visits: Vec<Position>,
    pub depth: usize,
}

impl Fault {
    /// How many of the innermost visits a fault keeps.
    pub(crate) const VISITS_KEPT: usize = 16;

    /// What went wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// Where it went wrong.
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// The `visit!` instructions that led there, innermost first, and 16 at most.
    pub fn visits(&self) -> &[Position] {
        &self.0.visits
    }
}

/// One line, `file:line:column: cause`. With `{:#}`, a line follows for each visit.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position(), self.cause())?;
        if f.alternate() {
            for visit in self.visits() {
                write!(f, "\n  visited from {visit}")?;
            }
            if let further @ 1.. = self.0.depth - self.visits().len() {
                write!(f, "\n  and {further} more")?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Fault {}
