//! The limits on the size of a type, and whether its values can be compared.

use crate::check::state::Checker;
use crate::check::state::properties::Properties;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{INCOMPARABLE, LIMIT};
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
pub const MAX_TUPLE: usize = 12;

impl Checker<'_> {
    pub fn properties(&self, ty: &Type) -> Properties {
        match ty {
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text => {
                Properties::PRIMITIVE
            }
            Type::Unknown => Properties { is_mistaken: true, ..Properties::PRIMITIVE },
            Type::Subtype(_) | Type::Struct(_) | Type::Enum(_) => {
                let unfinished =
                    Properties { is_unfinished: true, ..Properties::PRIMITIVE.unordered() };
                self.properties.get(ty).copied().unwrap_or(unfinished)
            }
            Type::Extra(id) => {
                let extra = &self.program.extra_types[*id];
                let (is_ordered, has_equality) = (extra.comparable, extra.comparable);
                Properties {
                    is_ordered,
                    has_equality,
                    weight: 1,
                    ..self.properties_of_parts(&extra.arguments)
                }
            }
            Type::List(element) | Type::Set(element) => {
                self.properties_of_parts([&**element]).collection(LIST_LEVELS)
            }
            Type::Dict(key, value) => {
                self.properties_of_parts([&**key, value]).collection(DICT_LEVELS)
            }
            Type::Pair(car, cdr) => self.properties_of_parts([&**car, cdr]).unordered(),
            Type::Tuple(parts) => self.properties_of_parts(&**parts),
            Type::Maybe(value) => self.properties_of_parts([&**value]),
            Type::Ptr(target) | Type::ConstPtr(target) => Properties {
                is_unfinished: false,
                ..self.properties_of_parts([&**target]).reference()
            },
            Type::Lambda(result, parameters) => {
                self.properties_of_parts(parameters.iter().chain([&**result])).reference()
            }
            Type::Sequence(parameters) => self.properties_of_parts(&**parameters).reference(),
        }
    }

    /// The properties of a type that holds all of `parts`.
    pub fn properties_of_parts<'t>(&self, parts: impl IntoIterator<Item = &'t Type>) -> Properties {
        let nothing = Properties { depth: 0, weight: 0, ..Properties::PRIMITIVE };
        let all = parts.into_iter().fold(nothing, |all, part| all.and(self.properties(part)));
        Properties { depth: all.depth + 1, ..all }
    }

    /// The type itself, unless a part of it is a mistake or it passes a limit.
    pub fn admit(&mut self, ty: Type, span: Span) -> Type {
        if self.is_within_limits(self.properties(&ty), span) { ty } else { Type::Unknown }
    }

    pub fn is_within_limits(&mut self, properties: Properties, span: Span) -> bool {
        let message = if properties.is_mistaken {
            return false;
        } else if properties.depth > MAX_DEPTH {
            format!(
                "this type is nested too deeply: the limit is {MAX_DEPTH} levels, of which a list \
                 or a set takes {LIST_LEVELS} and a dictionary {DICT_LEVELS}"
            )
        } else if properties.size > MAX_SIZE {
            format!("this type is too large: the limit is {MAX_SIZE} types within it")
        } else if properties.weight > MAX_WEIGHT {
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

    /// `subject` says what needs the order, as in "the elements of a set".
    pub fn require_order(&mut self, ty: &Type, subject: &str, span: Span) -> Option<()> {
        if self.properties(ty).is_ordered {
            return Some(());
        }
        let message = format!("{subject} must be comparable, and {} is not", self.show(ty));
        let hint = "numbers, bools, strings, texts, pointers, lambdas and sequences are comparable, \
                    as are enumerations, maybes and tuples of these";
        self.fail(Diagnostic::error(INCOMPARABLE, span, message).hint(hint))
    }

    pub fn require_equality(&mut self, ty: &Type, span: Span) -> Option<()> {
        if self.properties(ty).has_equality {
            return Some(());
        }
        let message = format!("values of type {} cannot be compared", self.show(ty));
        let hint =
            "an extra type is comparable only if declared so: `(declare_extra_type NAME 0 true)`";
        self.fail(Diagnostic::error(INCOMPARABLE, span, message).hint(hint))
    }

    pub fn require_short_tuple(&mut self, parts: usize, span: Span) -> Option<()> {
        if parts <= MAX_TUPLE {
            return Some(());
        }
        let message = format!("this tuple has {parts} parts: the limit is {MAX_TUPLE}");
        self.fail(Diagnostic::error(LIMIT, span, message).hint("use a structure or a list"))
    }
}
