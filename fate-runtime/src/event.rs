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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(bound(
        serialize = "Text<Effect>: serde::Serialize, Command: serde::Serialize, Input: serde::Serialize",
        deserialize = "Text<Effect>: serde::Deserialize<'de>, Command: serde::Deserialize<'de>, Input: serde::Deserialize<'de>"
    ))
)]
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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(bound(
        serialize = "Text<Effect>: serde::Serialize, Input: serde::Serialize",
        deserialize = "Text<Effect>: serde::Deserialize<'de>, Input: serde::Deserialize<'de>"
    ))
)]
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
            Self::Text(label) => fmt::Display::fmt(label, f),
            Self::Input(input) => write!(f, "@{}", input.to_data()),
        }
    }
}

/// The options of a choice that can be chosen, at least one, in the order in which `choose` counts
/// them.
///
/// It dereferences to a slice, and can be walked with `for`. [`all`](Self::all) adds those that
/// cannot be chosen.
#[derive(Clone, PartialEq)]
pub struct Options<Effect, Input>(pub(crate) Arc<Listed<Choice<Effect, Input>>>);

#[derive(Clone, PartialEq)]
pub(crate) struct Listed<T> {
    pub enabled: Vec<T>,
    /// Each with its place among all the options.
    pub disabled: Vec<(usize, T)>,
}

impl<T> Default for Listed<T> {
    fn default() -> Self {
        Self { enabled: Vec::new(), disabled: Vec::new() }
    }
}

impl<Effect, Input> Options<Effect, Input> {
    /// Every option in its place, with the index that `choose` takes for it. One whose
    /// `enabled_if` fails has none.
    pub fn all(&self) -> impl Iterator<Item = (Option<usize>, &Choice<Effect, Input>)> {
        let (mut enabled, mut disabled) = (self.iter().enumerate(), self.disabled().peekable());
        (0..).map_while(move |place| match disabled.next_if(|next| next.0 == place) {
            Some((_, option)) => Some((None, option)),
            None => enabled.next().map(|(index, option)| (Some(index), option)),
        })
    }

    /// The options that cannot be chosen, each with its place among [`all`](Self::all), from 0.
    pub fn disabled(&self) -> impl Iterator<Item = (usize, &Choice<Effect, Input>)> {
        self.0.disabled.iter().map(|(place, option)| (*place, option))
    }

    /// From each option in its place, with whether it can be chosen.
    pub(crate) fn listing(all: impl IntoIterator<Item = (bool, Choice<Effect, Input>)>) -> Self {
        let mut listed = Listed::default();
        for (place, (is_enabled, option)) in all.into_iter().enumerate() {
            if is_enabled {
                listed.enabled.push(option)
            } else {
                listed.disabled.push((place, option))
            }
        }
        Self(Arc::new(listed))
    }
}

impl<Effect: fmt::Debug, Input: fmt::Debug> fmt::Debug for Options<Effect, Input> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Options");
        tuple.field(&self.0.enabled);
        if !self.0.disabled.is_empty() {
            tuple.field(&self.0.disabled);
        }
        tuple.finish()
    }
}

impl<Effect, Input> Deref for Options<Effect, Input> {
    type Target = [Choice<Effect, Input>];

    fn deref(&self) -> &Self::Target {
        &self.0.enabled
    }
}

impl<'a, Effect, Input> IntoIterator for &'a Options<Effect, Input> {
    type Item = &'a Choice<Effect, Input>;
    type IntoIter = std::slice::Iter<'a, Choice<Effect, Input>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.enabled.iter()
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

/// As a list of all the options in their places, each after whether it can be chosen.
#[cfg(feature = "serde")]
impl<Effect, Input> serde::Serialize for Options<Effect, Input>
where
    Choice<Effect, Input>: serde::Serialize,
{
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let all: Vec<_> = self.all().map(|(index, option)| (index.is_some(), option)).collect();
        all.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, Effect, Input> serde::Deserialize<'de> for Options<Effect, Input>
where
    Choice<Effect, Input>: serde::Deserialize<'de>,
{
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<(bool, Choice<Effect, Input>)>::deserialize(deserializer).map(Self::listing)
    }
}
