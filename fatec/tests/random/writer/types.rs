//! The types of a random story.

use super::Writer;

/// A number is an index into the story's declarations of that kind.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Float,
    Bool,
    String,
    Text,
    Subtype(usize),
    Struct(usize),
    Enum(usize),
    Extra(usize),
    List(Box<Type>),
    Set(Box<Type>),
    Dict(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    Maybe(Box<Type>),
    Ptr(Box<Type>),
    ConstPtr(Box<Type>),
    Lambda(Box<Type>, Vec<Type>),
    Sequence(Vec<Type>),
}

pub const PRIMITIVES: [Type; 6] =
    [Type::Int, Type::Int, Type::Float, Type::Bool, Type::String, Type::Text];

impl Type {
    pub fn boxed(&self) -> Box<Type> {
        Box::new(self.clone())
    }

    pub fn list(&self) -> Type {
        Type::List(self.boxed())
    }

    /// Of a list or a set.
    pub fn element(&self) -> Option<Type> {
        match self {
            Type::List(element) | Type::Set(element) => Some(Type::clone(element)),
            _ => None,
        }
    }
}

impl Writer {
    pub fn new_type(&mut self, depth: usize) -> Type {
        let part = |writer: &mut Self| {
            let depth = writer.below(depth + 1).min(depth - 1);
            writer.new_type(depth)
        };
        match if depth == 0 { self.below(5) } else { 3 + self.below(18) } {
            0..=3 => self.pick(&PRIMITIVES),
            4 => self.subtype(),
            5..=8 => part(self).list(),
            9 | 10 => Type::Set(self.key_type(depth - 1).boxed()),
            11 => Type::Dict(self.key_type(depth - 1).boxed(), part(self).boxed()),
            12 => Type::Pair(part(self).boxed(), part(self).boxed()),
            13 if self.one_in(12) => Type::Tuple(vec![part(self); 12]),
            13 => Type::Tuple(self.several(1, 3, part)),
            14 => Type::Maybe(part(self).boxed()),
            15 if self.one_in(3) => Type::ConstPtr(part(self).boxed()),
            15 => Type::Ptr(part(self).boxed()),
            16 => Type::Lambda(part(self).boxed(), self.several(0, 2, part)),
            17 if self.has_host || self.one_in(6) => self.extra_type(),
            17 => Type::Sequence(self.several(0, 2, part)),
            18 => {
                let variants = self.several(1, 3, |writer| writer.several(0, 2, part));
                self.enumeration(variants)
            }
            _ => {
                let fields = self.several(1, 3, part);
                self.structure(fields)
            }
        }
    }

    fn key_type(&mut self, depth: usize) -> Type {
        loop {
            let ty = self.new_type(depth);
            if self.is_ordered(&ty) {
                return ty;
            }
        }
    }

    /// Mostly one that the story already has, so that its parts meet.
    pub fn some_type(&mut self) -> Type {
        match self.below(16) {
            0 => self.new_type(1),
            1..=3 => self.pick(&PRIMITIVES),
            _ => self.type_such_that(|_, _| true, Type::Int),
        }
    }

    /// The type of some place in sight.
    pub fn type_such_that(&mut self, fits: impl Fn(&Self, &Type) -> bool, otherwise: Type) -> Type {
        self.path(|writer, path| fits(writer, &path.ty)).map_or(otherwise, |path| path.ty)
    }

    /// A list or a set.
    pub fn some_collection(&mut self) -> Type {
        self.type_such_that(|_, ty| ty.element().is_some(), Type::Int.list())
    }

    pub fn collection_of(&mut self, element: &Type) -> Type {
        let set = Type::Set(element.boxed());
        let is_set = self.is_ordered(element)
            && (self.path(|_, path| path.ty == set).is_some() || self.one_in(4))
            && !self.one_in(4);
        if is_set { set } else { element.list() }
    }

    /// A type whose values may be assigned to a `ty`.
    pub fn narrower(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Text if self.one_in(2) => Type::String,
            Type::List(element) => {
                let element = self.narrower(element);
                self.collection_of(&element)
            }
            Type::Set(element) => Type::Set(self.narrower_key(element).boxed()),
            Type::Dict(key, value) => {
                Type::Dict(self.narrower_key(key).boxed(), self.narrower(value).boxed())
            }
            Type::Pair(car, cdr) => {
                Type::Pair(self.narrower(car).boxed(), self.narrower(cdr).boxed())
            }
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(|ty| self.narrower(ty)).collect()),
            Type::Maybe(value) => Type::Maybe(self.narrower(value).boxed()),
            Type::ConstPtr(target) => Type::Ptr(target.clone()),
            Type::Struct(index) if !self.is_recursive(ty) => self.twin(*index),
            _ => {
                let child = self.declared.subtypes.iter().position(|(_, parent)| parent == ty);
                child.map_or(ty.clone(), Type::Subtype)
            }
        }
    }

    fn narrower_key(&mut self, ty: &Type) -> Type {
        Some(self.narrower(ty)).filter(|ty| self.is_ordered(ty)).unwrap_or(ty.clone())
    }

    pub fn base(&self, ty: &Type) -> Type {
        match ty {
            Type::Subtype(index) => self.base(&self.declared.subtypes[*index].1),
            _ => ty.clone(),
        }
    }

    /// The types that a value of `ty` holds directly, other than behind a pointer.
    fn parts(&self, ty: &Type) -> Vec<Type> {
        match ty {
            Type::List(part) | Type::Set(part) | Type::Maybe(part) => vec![Type::clone(part)],
            Type::Dict(a, b) | Type::Pair(a, b) => vec![Type::clone(a), Type::clone(b)],
            Type::Tuple(parts) => parts.clone(),
            Type::Struct(index) => self.fields(*index).into_iter().map(|(_, ty)| ty).collect(),
            Type::Enum(index) => {
                self.variants(*index).into_iter().flat_map(|variant| variant.parameters).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn is_recursive(&self, ty: &Type) -> bool {
        self.parts(ty).contains(&Type::Ptr(ty.boxed()))
    }

    pub fn is_ordered(&self, ty: &Type) -> bool {
        match ty {
            Type::List(_) | Type::Set(_) | Type::Dict(..) | Type::Pair(..) => false,
            Type::Struct(_) | Type::Extra(_) => false,
            Type::Ptr(_) | Type::ConstPtr(_) | Type::Sequence(_) => self.orders_handles,
            _ => self.parts(ty).iter().all(|part| self.is_ordered(part)),
        }
    }

    pub fn has_equality(&self, ty: &Type) -> bool {
        match ty {
            Type::Extra(index) => self.declared.extra_types[*index].1,
            _ => self.parts(ty).iter().all(|part| self.has_equality(part)),
        }
    }

    /// Whether its default can be used without a fault.
    pub fn has_safe_default(&self, ty: &Type) -> bool {
        !matches!(ty, Type::Ptr(_) | Type::ConstPtr(_) | Type::Lambda(..) | Type::Sequence(_))
            && self.parts(ty).iter().all(|part| self.has_safe_default(part))
    }

    pub fn is_displayable(&self, ty: &Type) -> bool {
        PRIMITIVES.contains(&self.base(ty))
            || matches!(ty, Type::Enum(_)) && self.parts(ty).is_empty()
    }

    /// Whether a bare word given for it is a string rather than a variable.
    pub fn takes_words(&self, ty: &Type) -> bool {
        matches!(self.base(ty), Type::String | Type::Text)
    }

    pub fn spell_all(&mut self, types: &[Type]) -> String {
        types.iter().map(|ty| self.spell(ty)).collect::<Vec<_>>().join(" ")
    }

    pub fn spell(&mut self, ty: &Type) -> String {
        let spelled = match ty {
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text => {
                return format!("{ty:?}").to_lowercase();
            }
            Type::Subtype(index) => return self.declared.subtypes[*index].0.clone(),
            Type::Struct(index) => return self.declared.structs[*index].0.clone(),
            Type::Enum(index) => return self.declared.enums[*index].0.clone(),
            Type::Extra(index) => return self.declared.extra_types[*index].0.clone(),
            Type::List(element) => format!("(list {})", self.spell(element)),
            Type::Set(element) => format!("(set {})", self.spell(element)),
            Type::Dict(key, value) => format!("(dict {} {})", self.spell(key), self.spell(value)),
            Type::Pair(car, cdr) => format!("(cons {} {})", self.spell(car), self.spell(cdr)),
            Type::Tuple(parts) => format!("(tuple {})", self.spell_all(parts)),
            Type::Maybe(value) => format!("(maybe {})", self.spell(value)),
            Type::Ptr(to) => format!("({} {})", self.either("ptr ptr ref pointer"), self.spell(to)),
            Type::ConstPtr(to) => format!("(const_ptr {})", self.spell(to)),
            Type::Lambda(result, parameters) => {
                format!("(lambda {} ({}))", self.spell(result), self.spell_all(parameters))
            }
            Type::Sequence(parameters) if self.one_in(2) => {
                format!("(sequence ({}))", self.spell_all(parameters))
            }
            Type::Sequence(parameters) => format!("(sequence {})", self.spell_all(parameters)),
        };
        if self.one_in(25) { self.alias(&spelled) } else { spelled }
    }
}
