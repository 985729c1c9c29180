//! What a comparison of two versions finds.

use crate::source::Span;

/// A place in the source of one of the two versions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Old(Span),
    New(Span),
}

/// Something that saves of the old version would lose or repeat in the new one.
#[derive(Clone, Debug)]
pub struct Loss {
    pub source: Source,
    /// Whether such a save is refused. If not, it loads.
    pub refuses: bool,
    pub message: String,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub losses: Vec<Loss>,
    /// How many places the old story can be saved at.
    pub places: usize,
    /// Those that are found again: the sequence and point in the old story, and in the new.
    pub kept: Vec<[(usize, usize); 2]>,
}

impl Report {
    pub(super) fn refuse(&mut self, span: Span, message: String) {
        self.losses.push(Loss { source: Source::Old(span), refuses: true, message });
    }

    pub(super) fn warn(&mut self, source: Source, message: impl Into<String>) {
        self.losses.push(Loss { source, refuses: false, message: message.into() });
    }
}
