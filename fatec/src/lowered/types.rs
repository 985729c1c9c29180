//! How the types of Fate are represented.

use super::Member;
use crate::program::{Program, Type};

/// The longest tuple for which Rust implements its traits. A longer one ends in a nested tuple.
pub const TUPLE_PARTS: usize = 12;

/// The type without the difference between the two kinds of pointer, which only the checker knows.
pub fn erased(ty: &Type) -> Type {
    match ty.map_parts(erased) {
        Type::ConstPtr(target) => Type::Ptr(target),
        ty => ty,
    }
}

/// The types that `ty` is written with.
pub fn type_arguments(ty: &Type) -> Vec<&Type> {
    match ty {
        Type::List(one)
        | Type::Set(one)
        | Type::Maybe(one)
        | Type::Ptr(one)
        | Type::ConstPtr(one) => vec![one],
        Type::Dict(first, second) | Type::Pair(first, second) => vec![first, second],
        Type::Tuple(parts) | Type::Sequence(parts) => parts.iter().collect(),
        Type::Lambda(result, parameters) => {
            [&**result].into_iter().chain(parameters.iter()).collect()
        }
        _ => Vec::new(),
    }
}

pub fn is_copy(program: &Program, ty: &Type) -> bool {
    match program.base(ty) {
        Type::Int | Type::Float | Type::Bool | Type::Sequence(_) => true,
        Type::Enum(id) => program.enums[*id].variants.iter().all(|it| it.parameters.is_empty()),
        Type::Pair(..) | Type::Tuple(_) | Type::Maybe(_) => {
            type_arguments(ty).iter().all(|part| is_copy(program, part))
        }
        _ => false,
    }
}

impl Member {
    /// The part at `index` of a structure, a pair or a tuple.
    pub fn of(whole: &Type, index: usize) -> Self {
        match whole {
            Type::Struct(id) => Member::Field(*id, index),
            Type::Tuple(parts) => Member::Part(index, parts.len()),
            _ => Member::Part(index, 2),
        }
    }
}
