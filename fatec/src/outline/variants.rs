//! What a slot holds, and the variants of pointers, lambdas and sequences, in a save's terms.

use crate::lowered::{Callable, Derived, NULL, OpenEnum, Path, UNSET, erased};
use crate::program::{GlobalId, LambdaId, SequenceId, StructId, Type};

/// What a slot or a variant holds.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Held {
    Value(Type),
    /// In the part of the heap with this name and type.
    Cell(&'static str, Type),
    Loan(Type),
}

pub(super) struct Variant<'s> {
    /// As it is reflected.
    pub name: &'s str,
    /// What tells it from the others, together with what it holds.
    pub key: Key,
    pub holds: Option<Held>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Key {
    Fixed(String),
    Global(GlobalId),
    Field(StructId, usize),
    Lambda(LambdaId),
    Sequence(SequenceId),
}

impl Held {
    pub fn cell(of_locals: bool, ty: &Type) -> Self {
        Held::Cell(if of_locals { "local" } else { "cell" }, erased(ty))
    }
}

/// Those of an erased type, of which the first is the default. Other types have none.
pub(super) fn variants<'s>(derived: &'s Derived, ty: &Type) -> Vec<Variant<'s>> {
    match ty {
        Type::Ptr(target) => all(derived.pointers.get(target), NULL, |path| pointer(target, path)),
        _ => all(derived.callables.get(ty), UNSET, callable),
    }
}

fn all<'s, K: Ord>(
    open: Option<&'s OpenEnum<K>>,
    default: &'static str,
    describe: impl Fn(&K) -> (Key, Option<Held>),
) -> Vec<Variant<'s>> {
    let Some(open) = open else { return Vec::new() };
    let others = open.iter().map(|(key, variant)| {
        let (key, holds) = describe(key);
        Variant { name: &variant.description, key, holds }
    });
    [Variant { name: default, key: fixed("none"), holds: None }].into_iter().chain(others).collect()
}

fn fixed(word: &str) -> Key {
    Key::Fixed(word.to_owned())
}

fn pointer(target: &Type, path: &Path) -> (Key, Option<Held>) {
    let to = |whole: &Type| Type::Ptr(whole.clone().into());
    match path {
        Path::Cell => (fixed("cell"), Some(Held::cell(false, target))),
        Path::Local => (fixed("local"), Some(Held::cell(true, target))),
        Path::Lent => (fixed("lent"), Some(Held::Loan(target.clone()))),
        Path::Global(global) => (Key::Global(*global), None),
        Path::Field(whole, index) => {
            let key = match whole {
                Type::Struct(id) => Key::Field(*id, *index),
                _ => Key::Fixed(format!("part {index}")),
            };
            (key, Some(Held::Value(to(whole))))
        }
        Path::Element(whole) => {
            let key = if let Type::Dict(key, _) = whole { Type::clone(key) } else { Type::Int };
            (fixed("element"), Some(Held::Value(Type::Tuple([to(whole), key].into()))))
        }
    }
}

fn callable(callable: &Callable) -> (Key, Option<Held>) {
    match callable {
        Callable::Lambda(id) => (Key::Lambda(*id), None),
        Callable::Sequence(id) => (Key::Sequence(*id), None),
        Callable::Partial(held) => {
            (fixed("partial"), Some(Held::Value(Type::Tuple(held[..].into()))))
        }
    }
}
