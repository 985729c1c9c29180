//! What a type allows, and the limits on its size.

use super::{Checker, INCOMPARABLE, LIMIT};
use crate::diagnostic::Diagnostic;
use crate::program::Type;
use crate::source::Span;

/// Types within types, fields included.
const MAX_DEPTH: usize = 100;
/// The levels that a collection counts for. rustc gives up on a trait 128 types down, and each
/// collection is several types of the runtime and the standard library.
const LIST_LEVELS: usize = 8;
const DICT_LEVELS: usize = 12;
/// Names in a type as it is written, with its aliases replaced.
const MAX_SIZE: usize = 1_000;
/// Values that lie side by side in one value, not counting the elements of its collections.
const MAX_WEIGHT: usize = 10_000;
/// Rust gives its traits only to tuples this long.
pub(super) const MAX_TUPLE: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Facts {
    depth: usize,
    size: usize,
    weight: usize,
    /// Whether `<` applies, as it must to the elements of a set.
    pub is_ordered: bool,
    /// Whether `=` applies.
    pub has_equality: bool,
    is_mistaken: bool,
    /// Whether it holds, by value, the type that is being declared.
    pub is_unfinished: bool,
}

impl Facts {
    const PRIMITIVE: Facts = Facts {
        depth: 1,
        size: 1,
        weight: 1,
        is_ordered: true,
        has_equality: true,
        is_mistaken: false,
        is_unfinished: false,
    };

    /// Those of a type that has a name, given those of its parts.
    pub fn named(self) -> Facts {
        Facts { size: 1, is_mistaken: false, is_unfinished: false, ..self }
    }

    pub fn unordered(self) -> Facts {
        Facts { is_ordered: false, ..self }
    }

    /// Those of a value that is one of two.
    pub fn or(self, other: Facts) -> Facts {
        Facts { weight: self.weight.max(other.weight), size: 1, ..self.and(other) }
    }

    fn and(self, other: Facts) -> Facts {
        Facts {
            depth: self.depth.max(other.depth),
            size: self.size + other.size,
            weight: self.weight + other.weight,
            is_ordered: self.is_ordered && other.is_ordered,
            has_equality: self.has_equality && other.has_equality,
            is_mistaken: self.is_mistaken || other.is_mistaken,
            is_unfinished: self.is_unfinished || other.is_unfinished,
        }
    }

    fn collection(self, levels: usize) -> Facts {
        Facts { depth: self.depth - 1 + levels, weight: 1, is_ordered: false, ..self }
    }

    fn reference(self) -> Facts {
        Facts { weight: 1, is_ordered: true, has_equality: true, ..self }
    }
}

impl Checker<'_> {
    pub(super) fn facts(&self, ty: &Type) -> Facts {
        match ty {
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text => Facts::PRIMITIVE,
            Type::Unknown => Facts { is_mistaken: true, ..Facts::PRIMITIVE },
            Type::Subtype(_) | Type::Struct(_) | Type::Enum(_) => {
                let unfinished = Facts { is_unfinished: true, ..Facts::PRIMITIVE.unordered() };
                self.facts.get(ty).copied().unwrap_or(unfinished)
            }
            Type::Extra(id) => {
                let extra = &self.program.extra_types[*id];
                let (is_ordered, has_equality) = (extra.comparable, extra.comparable);
                Facts {
                    is_ordered,
                    has_equality,
                    weight: 1,
                    ..self.facts_of_parts(&extra.arguments)
                }
            }
            Type::List(element) | Type::Set(element) => {
                self.facts_of_parts([&**element]).collection(LIST_LEVELS)
            }
            Type::Dict(key, value) => self.facts_of_parts([&**key, value]).collection(DICT_LEVELS),
            Type::Pair(car, cdr) => self.facts_of_parts([&**car, cdr]).unordered(),
            Type::Tuple(parts) => self.facts_of_parts(&**parts),
            Type::Maybe(value) => self.facts_of_parts([&**value]),
            Type::Ptr(target) | Type::ConstPtr(target) => {
                Facts { is_unfinished: false, ..self.facts_of_parts([&**target]).reference() }
            }
            Type::Lambda(result, parameters) => {
                self.facts_of_parts(parameters.iter().chain([&**result])).reference()
            }
            Type::Sequence(parameters) => self.facts_of_parts(&**parameters).reference(),
        }
    }

    /// Those of a value that holds all of `parts`.
    pub(super) fn facts_of_parts<'t>(&self, parts: impl IntoIterator<Item = &'t Type>) -> Facts {
        let nothing = Facts { depth: 0, weight: 0, ..Facts::PRIMITIVE };
        let all = parts.into_iter().fold(nothing, |all, part| all.and(self.facts(part)));
        Facts { depth: all.depth + 1, ..all }
    }

    /// The type itself, unless a part of it is a mistake or it passes a limit.
    pub(super) fn admit(&mut self, ty: Type, span: Span) -> Type {
        if self.is_within_limits(self.facts(&ty), span) { ty } else { Type::Unknown }
    }

    pub(super) fn is_within_limits(&mut self, facts: Facts, span: Span) -> bool {
        let message = if facts.is_mistaken {
            return false;
        } else if facts.depth > MAX_DEPTH {
            format!(
                "this type is nested too deeply: the limit is {MAX_DEPTH} levels, of which a list \
                 or a set takes {LIST_LEVELS} and a dictionary {DICT_LEVELS}"
            )
        } else if facts.size > MAX_SIZE {
            format!("this type is too large: the limit is {MAX_SIZE} types within it")
        } else if facts.weight > MAX_WEIGHT {
            format!("this type is too large: the limit is {MAX_WEIGHT} values side by side")
        } else {
            return true;
        };
        let hint = "keep many values of one type side by side in one list";
        // The types that are built on this one would pass the limit again.
        if !std::mem::replace(&mut self.reports.has_oversized_type, true) {
            self.report(Diagnostic::error(LIMIT, span, message).hint(hint));
        }
        false
    }

    /// `role` says what needs the order, as in "the elements of a set".
    pub(super) fn require_order(&mut self, ty: &Type, role: &str, span: Span) -> Option<()> {
        if self.facts(ty).is_ordered {
            return Some(());
        }
        let message = format!("{role} must be comparable, and {} is not", self.show(ty));
        let hint = "numbers, bools, strings, texts, pointers, lambdas and sequences are comparable, \
                    as are enumerations, maybes and tuples of these";
        self.fail(Diagnostic::error(INCOMPARABLE, span, message).hint(hint))
    }

    pub(super) fn require_equality(&mut self, ty: &Type, span: Span) -> Option<()> {
        if self.facts(ty).has_equality {
            return Some(());
        }
        let message = format!("values of type {} cannot be compared", self.show(ty));
        let hint =
            "an extra type is comparable only if declared so: `(declare_extra_type NAME 0 true)`";
        self.fail(Diagnostic::error(INCOMPARABLE, span, message).hint(hint))
    }

    pub(super) fn require_short_tuple(&mut self, parts: usize, span: Span) -> Option<()> {
        if parts <= MAX_TUPLE {
            return Some(());
        }
        let message = format!("this tuple has {parts} parts: the limit is {MAX_TUPLE}");
        self.fail(Diagnostic::error(LIMIT, span, message).hint("use a structure or a list"))
    }
}
