//! The types of Fate.

use std::sync::Arc;

use super::{EnumId, ExtraTypeId, Program, StructId, SubtypeId};

/// An alias of a compound type is that type: it leaves no trace here.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    Int,
    Float,
    Bool,
    String,
    Text,
    Subtype(SubtypeId),
    Struct(StructId),
    Enum(EnumId),
    Extra(ExtraTypeId),
    List(Arc<Type>),
    Set(Arc<Type>),
    Dict(Arc<Type>, Arc<Type>),
    Pair(Arc<Type>, Arc<Type>),
    Tuple(Arc<[Type]>),
    Maybe(Arc<Type>),
    Ptr(Arc<Type>),
    ConstPtr(Arc<Type>),
    /// The result, then the parameters.
    Lambda(Arc<Type>, Arc<[Type]>),
    Sequence(Arc<[Type]>),
    /// The type of a mistake, which fits everywhere so that it is reported once. A program that
    /// passed the checker has none.
    Unknown,
}

impl Type {
    /// The same kind of type, with `map` applied to each type directly inside it.
    pub fn map_parts(&self, map: fn(&Type) -> Type) -> Type {
        let one = |ty: &Type| Arc::new(map(ty));
        let all = |types: &[Type]| types.iter().map(map).collect();
        match self {
            Type::Ptr(target) => Type::Ptr(one(target)),
            Type::ConstPtr(target) => Type::ConstPtr(one(target)),
            Type::List(element) => Type::List(one(element)),
            Type::Set(element) => Type::Set(one(element)),
            Type::Maybe(value) => Type::Maybe(one(value)),
            Type::Dict(key, value) => Type::Dict(one(key), one(value)),
            Type::Pair(car, cdr) => Type::Pair(one(car), one(cdr)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::Lambda(result, parameters) => Type::Lambda(one(result), all(parameters)),
            Type::Sequence(parameters) => Type::Sequence(all(parameters)),
            _ => self.clone(),
        }
    }

    /// What `foreach` yields.
    pub fn element(&self) -> Option<Type> {
        match self {
            Type::List(element) | Type::Set(element) => Some(Type::clone(element)),
            Type::Dict(key, value) => Some(Type::Pair(key.clone(), value.clone())),
            _ => None,
        }
    }

    pub fn pointee(&self) -> Option<&Type> {
        match self {
            Type::Ptr(target) | Type::ConstPtr(target) => Some(target),
            _ => None,
        }
    }
}

impl Program {
    /// The primitive at the top of a subtype's ancestors; any other type itself.
    pub fn base<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Type::Subtype(id) = ty {
            ty = &self.subtypes[*id].parent;
        }
        ty
    }

    /// The type as a story writes it.
    pub fn type_name(&self, ty: &Type) -> String {
        let name = |ty: &Type| self.type_name(ty);
        let names = |types: &[Type]| types.iter().map(name).collect::<Vec<_>>().join(" ");
        match ty {
            Type::Int => "int".into(),
            Type::Float => "float".into(),
            Type::Bool => "bool".into(),
            Type::String => "string".into(),
            Type::Text => "text".into(),
            Type::Subtype(id) => self.subtypes[*id].name.clone(),
            Type::Struct(id) => self.structs[*id].name.clone(),
            Type::Enum(id) => self.enums[*id].name.clone(),
            Type::Extra(id) => match &self.extra_types[*id] {
                extra if extra.arguments.is_empty() => extra.name.clone(),
                extra => format!("({} {})", extra.name, names(&extra.arguments)),
            },
            Type::List(element) => format!("(list {})", name(element)),
            Type::Set(element) => format!("(set {})", name(element)),
            Type::Dict(key, value) => format!("(dict {} {})", name(key), name(value)),
            Type::Pair(car, cdr) => format!("(cons {} {})", name(car), name(cdr)),
            Type::Tuple(parts) => format!("(tuple {})", names(parts)),
            Type::Maybe(value) => format!("(maybe {})", name(value)),
            Type::Ptr(target) => format!("(ptr {})", name(target)),
            Type::ConstPtr(target) => format!("(const_ptr {})", name(target)),
            Type::Lambda(result, parameters) => {
                format!("(lambda {} ({}))", name(result), names(parameters))
            }
            Type::Sequence(parameters) => format!("(sequence ({}))", names(parameters)),
            Type::Unknown => "?".into(),
        }
    }
}
