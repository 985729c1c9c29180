//! One built-in: its names, its arguments and what it does.

use super::forms::Form;
use super::spelling;

/// A heading of the reference, and the built-ins under it.
#[derive(Debug)]
pub struct Section {
    pub title: &'static str,
    pub rows: &'static [Builtin],
}

#[derive(Debug)]
pub struct Builtin {
    pub form: Form,
    pub origin: Origin,
    /// Whether it came after the first release, so that a story's own instruction of this name wins
    /// even when it is called without its `!`.
    pub is_recent: bool,
    /// Patterns, as [`spelling`] reads them. The first name is the usual one.
    pub(super) names: &'static str,
    /// Patterns for its other names, which give way to a story's own.
    pub(super) older: &'static str,
    pub arguments: &'static str,
    /// The type of its value; empty for an instruction.
    pub result: &'static str,
    pub summary: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Tonkadur 1.0.0-rc2. A story cannot reuse these names.
    Current,
    /// Tonkadur 1.0.0-rc0.
    Older,
    /// Not in Tonkadur.
    Extension,
}

impl Builtin {
    /// Every name, and whether stories are barred from declaring it.
    pub fn spellings(&self) -> impl Iterator<Item = (String, bool)> {
        let reserved = self.origin == Origin::Current;
        let usual = spelling::expand(self.names).into_iter().map(move |name| (name, reserved));
        usual.chain(spelling::expand(self.older).into_iter().map(|name| (name, false)))
    }

    /// Its names in snake case, the usual one first.
    pub fn plain_names(&self) -> Vec<String> {
        [self.names, self.older].into_iter().flat_map(spelling::expand_plain).collect()
    }

    /// The names that the reference shows first, such as `list:size` and `set:size`.
    pub fn usual_names(&self) -> Vec<String> {
        spelling::expand_plain(self.names.split_whitespace().next().unwrap_or_default())
    }

    pub(super) const fn also(self, older: &'static str) -> Self {
        Self { older, ..self }
    }

    pub(super) const fn takes(self, arguments: &'static str) -> Self {
        Self { arguments, ..self }
    }

    pub(super) const fn gives(self, result: &'static str) -> Self {
        Self { result, ..self }
    }

    pub(super) const fn does(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }
}

/// The parts of a list of arguments such as `NAME (TYPE FIELD)*`.
pub fn parameters(arguments: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    arguments.split(move |character| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        character == ' ' && depth == 0
    })
}

pub(super) const fn current(form: Form, names: &'static str) -> Builtin {
    let origin = Origin::Current;
    let (older, arguments, result, summary) = ("", "", "", "");
    Builtin { form, origin, is_recent: false, names, older, arguments, result, summary }
}

pub(super) const fn older(form: Form, names: &'static str) -> Builtin {
    Builtin { origin: Origin::Older, ..current(form, names) }
}

pub(super) const fn extension(form: Form, names: &'static str) -> Builtin {
    Builtin { origin: Origin::Extension, ..current(form, names) }
}

pub(super) const fn recent(form: Form, names: &'static str) -> Builtin {
    Builtin { is_recent: true, ..extension(form, names) }
}
