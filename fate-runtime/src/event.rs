//! What a story hands to its host.

use std::fmt;
use std::ops::Deref;

use triomphe::Arc;

use crate::prompt::Prompt;
use crate::reflect::Reflect;
use crate::value::Text;

/// What `advance` stopped at.
///
/// The parameters are the story's own `Effect`, `Command` and `Input` enums. An event borrows
/// nothing, so the story can be read and answered while it is held.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<Effect, Command, Input> {
    /// A paragraph to display.
    Text(Text<Effect>),
    /// The story waits for `choose`.
    Choice(Options<Effect, Input>),
    /// The story waits for `answer`.
    Prompt(Prompt<Effect>),
    /// An extra instruction for the host to carry out.
    Command(Command),
    /// The message of an `assert!` that did not hold. The story goes on.
    AssertionFailed(Text<Effect>),
    /// The budget of steps is used up. The next `advance` goes on from there.
    Busy,
    /// The story is over.
    End,
}

/// One of the options of a choice. It displays as its label.
#[derive(Clone, Debug, PartialEq)]
pub enum Choice<Effect, Input> {
    /// An `option`, with its label.
    Text(Text<Effect>),
    /// An `event`: the host chooses it when that input arrives. It displays as `@name arguments`.
    Input(Input),
}

impl<Effect, Input: Reflect> Choice<Effect, Input> {
    /// The same as `Display` gives, without the cost of a formatter.
    #[inline]
    #[allow(clippy::inherent_to_string_shadow_display, reason = "both give the same")]
    pub fn to_string(&self) -> String {
        match self {
            Self::Text(label) => label.to_string(),
            Self::Input(_) => ToString::to_string(self),
        }
    }
}

impl<Effect, Input: Reflect> fmt::Display for Choice<Effect, Input> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(label) => f.pad(label.as_str()),
            Self::Input(input) => write!(f, "@{}", input.to_data()),
        }
    }
}

/// The options of a choice, at least one, in the order in which `choose` counts them.
///
/// It dereferences to a slice, and can be walked with `for`.
#[derive(Clone, Debug, PartialEq)]
pub struct Options<Effect, Input>(pub(crate) Arc<Vec<Choice<Effect, Input>>>);

impl<Effect, Input> Deref for Options<Effect, Input> {
    type Target = [Choice<Effect, Input>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, Effect, Input> IntoIterator for &'a Options<Effect, Input> {
    type Item = &'a Choice<Effect, Input>;
    type IntoIter = std::slice::Iter<'a, Choice<Effect, Input>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<Effect: Clone, Input: Clone> IntoIterator for Options<Effect, Input> {
    type Item = Choice<Effect, Input>;
    type IntoIter = OptionsIter<Effect, Input>;

    fn into_iter(self) -> Self::IntoIter {
        OptionsIter { left: 0..self.len(), options: self }
    }
}

/// Walks [`Options`] by value, without allocating.
#[derive(Clone, Debug)]
pub struct OptionsIter<Effect, Input> {
    options: Options<Effect, Input>,
    left: std::ops::Range<usize>,
}

impl<Effect: Clone, Input: Clone> Iterator for OptionsIter<Effect, Input> {
    type Item = Choice<Effect, Input>;

    fn next(&mut self) -> Option<Self::Item> {
        self.options.get(self.left.next()?).cloned()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl<Effect: Clone, Input: Clone> ExactSizeIterator for OptionsIter<Effect, Input> {}
