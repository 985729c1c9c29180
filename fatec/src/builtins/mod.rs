//! Every form that Fate has without a declaration: its names, its arguments and what it does.
//!
//! The checker's look-up, its "did you mean" hints and docs/builtins.md all come from one table.

mod forms;
mod reference;
mod row;
mod spelling;
mod table;

use std::collections::HashMap;
use std::sync::LazyLock;

pub use forms::*;
pub use reference::reference;
pub use row::{Builtin, Origin, Section, parameters};
pub use table::SECTIONS;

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
