//! Guesses at the type of an argument that has not been checked. It reports and changes nothing.

use crate::builtins::{self, Form, Value};
use crate::check::common::nodes::{is_numeral, normal, numeral_type, root};
use crate::check::state::Checker;
use crate::program::Type;
use crate::syntax::Node;

impl Checker<'_> {
    /// The type of `node`, if that can be seen without checking it.
    pub fn glimpse(&self, node: &Node) -> Option<Type> {
        let of_variable = |path: &str| {
            let path = normal(path);
            let mut ty = self.describe(self.variable(root(&path)?)?).1;
            for step in path.split('.').skip(1) {
                while let Some(target) = ty.pointee() {
                    ty = target;
                }
                ty = match ty {
                    Type::Struct(id) => {
                        &self.program.structs[*id].fields.get(self.names.member(ty, step)?)?.ty
                    }
                    Type::List(element) | Type::Set(element) => element,
                    Type::Tuple(parts) => parts.get(step.parse::<usize>().ok()?)?,
                    _ => return None,
                };
            }
            Some(ty.clone()).filter(|ty| *ty != Type::Unknown)
        };
        if let Some(word) = node.word() {
            return if is_numeral(word) { Some(numeral_type(word)) } else { of_variable(word) };
        }
        let Some((name, arguments)) = node.call() else { return Some(Type::String) };
        match (builtins::look_up(name).value?.form, arguments) {
            (Form::Value(Value::Var), [path]) => of_variable(path.word()?),
            (Form::Value(Value::Bool(_)), _) => Some(Type::Bool),
            (Form::Value(Value::String), _) => Some(Type::String),
            (Form::Value(Value::Text), _) => Some(Type::Text),
            _ => None,
        }
    }

    /// Whether `node` can be a `ty`, if that can be seen without checking it.
    pub fn would_fit(&self, node: &Node, ty: &Type) -> Option<bool> {
        match node.word() {
            _ if *ty == Type::Unknown => None,
            Some(word) if !is_numeral(word) && self.takes_words(ty) => Some(true),
            Some(_) if self.is_free_word(node) => Some(false),
            _ => Some(self.fits(&self.glimpse(node)?, self.program.base(ty))),
        }
    }
}
