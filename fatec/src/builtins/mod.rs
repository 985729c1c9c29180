//! Every form that Fate has without a declaration: its names, its arguments and what it does.
//!
//! The checker's look-up, its "did you mean" hints and docs/builtins.md all come from one table.

mod forms;
mod reference;
mod spelling;
mod table;

use std::collections::HashMap;
use std::sync::LazyLock;

pub use forms::*;
pub use reference::reference;
pub use table::SECTIONS;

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
    /// Patterns, as [`spelling`] reads them. The first name is the usual one.
    names: &'static str,
    /// Patterns for its other names, which give way to a story's own.
    older: &'static str,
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
}

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    SECTIONS.iter().flat_map(|section| section.rows)
}

/// What one name means in each position.
#[derive(Clone, Copy, Debug, Default)]
pub struct Meaning {
    pub value: Option<&'static Builtin>,
    pub statement: Option<&'static Builtin>,
    pub ty: Option<TypeForm>,
    pub reserved: bool,
}

pub fn look_up(name: &str) -> Meaning {
    static INDEX: LazyLock<HashMap<String, Meaning>> = LazyLock::new(index);
    INDEX.get(name).copied().unwrap_or_default()
}

/// `name` without the `!` of an instruction. A lone `!` is the operator `not`.
pub fn strip_bang(name: &str) -> Option<&str> {
    name.strip_suffix('!').filter(|rest| !rest.is_empty())
}

fn index() -> HashMap<String, Meaning> {
    let mut index = HashMap::<String, Meaning>::with_capacity(3000);
    let mut bangless = Vec::new();
    for builtin in all() {
        for (name, reserved) in builtin.spellings() {
            let bare = strip_bang(&name).map(str::to_owned);
            let meaning = index.entry(name).or_default();
            match builtin.form {
                Form::Type(form) => {
                    meaning.ty = Some(form);
                    continue;
                }
                _ if bare.is_some() => meaning.statement = Some(builtin),
                Form::Value(_) | Form::Change(_) => meaning.value = Some(builtin),
                Form::Conditional(_) | Form::IgnoreError => {
                    (meaning.value, meaning.statement) = (Some(builtin), Some(builtin));
                }
                Form::Instruction(_) | Form::Declaration(_) | Form::Entry(_) => {
                    meaning.statement = Some(builtin);
                }
            }
            meaning.reserved |= reserved;
            bangless.extend(bare.map(|bare| (bare, builtin)));
        }
    }
    // The older spelling drops the `!`. `empty` reads as a question, so it must not clear.
    for (name, builtin) in bangless.into_iter().filter(|(name, _)| name != "empty") {
        let is_prefixed = name.contains(':');
        let meaning = index.entry(name).or_default();
        if meaning.value.is_none() || !is_prefixed {
            meaning.statement.get_or_insert(builtin);
        }
    }
    index
}
