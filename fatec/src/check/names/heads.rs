//! What the first word of a form means, and whether the form is an instruction or a value.

use crate::builtins::{self, Conditional, Declaration, Form, strip_bang};
use crate::check::common::nodes::{is_sentence, normal};
use crate::check::state::Checker;
use crate::check::state::names::{Callee, TypeMeaning};
use crate::program::Type;
use crate::syntax::Node;

impl Checker<'_> {
    pub fn value_head(&self, name: &str) -> Option<Callee> {
        let name = &*normal(name);
        let meaning = builtins::look_up(name);
        if name.strip_suffix(':').is_some_and(|it| self.names.speakers.contains_key(it)) {
            return None;
        }
        if !meaning.reserved
            && let Some(own) = self.own_computation(name)
        {
            return Some(own);
        }
        let extra = || {
            let callee = self.names.computations.get(name.strip_prefix('$')?)?;
            matches!(callee, Callee::HostCall(_)).then_some(*callee)
        };
        meaning.value.map(Callee::Builtin).or_else(extra)
    }

    fn own_computation(&self, name: &str) -> Option<Callee> {
        let variant =
            |(colon, _): (usize, &str)| match self.names.visible_type(&name[..colon])?.meaning {
                TypeMeaning::Plain(Type::Unknown) => Some(Callee::Mistaken),
                TypeMeaning::Plain(ref ty @ Type::Enum(id)) => {
                    let is_declared = self.names.member(ty, &name[colon + 1..]).is_some();
                    let meaning = builtins::look_up(name);
                    (is_declared || meaning.value.or(meaning.statement).is_none())
                        .then_some(Callee::Variant(id, colon + 1))
                }
                _ => None,
            };
        self.names
            .computations
            .get(name)
            .copied()
            .or_else(|| name.match_indices(':').find_map(variant))
    }

    pub fn statement_head(&self, name: &str) -> Option<Callee> {
        let name = &*normal(name);
        let meaning = builtins::look_up(name);
        let builtin = meaning.statement.map(Callee::Builtin);
        if meaning.reserved {
            return builtin;
        }
        if let Some(&speaker) = name.strip_suffix(':').and_then(|it| self.names.speakers.get(it)) {
            return Some(Callee::Speaker(speaker));
        }
        let own = |name: &str| self.names.instructions.get(name).copied();
        if let Some(bare) = strip_bang(name) {
            return own(bare).or(builtin);
        }
        if self.own_computation(name).is_some() {
            return None;
        }
        // A story's `match!` or `round!` leaves the built-in without a `!` in place.
        let is_distinct = match meaning.statement {
            _ if meaning.statement.or(meaning.value).is_some_and(|row| row.is_recent) => false,
            Some(statement) => !matches!(
                statement.form,
                Form::Instruction(_) | Form::Change(_) | Form::Declaration(Declaration::Rename)
            ),
            None => meaning.value.is_some(),
        };
        let extra =
            || own(name.strip_prefix('#')?).filter(|callee| matches!(callee, Callee::Command(_)));
        own(name).filter(|_| !is_distinct).or(builtin).or_else(extra)
    }

    /// Whether `node` is an instruction when it stands where one can start.
    pub fn starts_instruction(&self, node: &Node) -> bool {
        let Some((name, _)) = node.call() else { return node.children().is_some() };
        match self.statement_head(name) {
            // These two spellings are those of values.
            Some(Callee::Builtin(builtin))
                if builtin.form == Form::IgnoreError || name == "ifElse" =>
            {
                !self.has_value_shape(node)
            }
            Some(_) => true,
            None => strip_bang(name).is_some() && self.value_head(name).is_none(),
        }
    }

    /// Whether `node` can be a value, and so goes on with a paragraph of version 1.
    pub fn has_value_shape(&self, node: &Node) -> bool {
        let Some((name, arguments)) = node.call() else {
            return node.word().is_some() || is_sentence(node);
        };
        let is_value = |node: &Node| self.has_value_shape(node);
        let is_arm = |arm: &Node| matches!(arm.children(), Some([_, outcome]) if is_value(outcome));
        match self.statement_head(name) {
            None => strip_bang(name).is_none() || self.value_head(name).is_some(),
            Some(Callee::Builtin(builtin)) => match (builtin.form, arguments) {
                (Form::IgnoreError, [_, content]) => !name.ends_with('!') && is_value(content),
                (Form::Conditional(Conditional::IfElse), [_, outcomes @ ..]) => {
                    outcomes.iter().all(is_value)
                }
                (Form::Conditional(Conditional::Cond), arms)
                | (Form::Conditional(Conditional::Match), [_, arms @ ..]) => {
                    arms.iter().all(is_arm)
                }
                (Form::Conditional(Conditional::Switch), [_, arms @ .., default]) => {
                    arms.iter().all(is_arm) && is_value(default)
                }
                _ => false,
            },
            Some(_) => false,
        }
    }
}
