//! The types and globals of a story, and the names that they used to have.

use std::collections::HashMap;

use crate::reflect::Data;
use crate::save::wire::{Name, Parsed, codes, records, require};
use crate::value::{Cell, Extra, Str, Text};

/// How long the name of a type may get in a message.
const NAME_LENGTH: usize = 200;

codes! {
    pub enum TypeKind {
        Int,
        Float,
        Bool,
        String,
        /// Its members are the effects.
        Text,
        Subtype,
        Struct,
        Enum,
        Extra,
        List,
        Set,
        Dict,
        Pair,
        Tuple,
        Maybe,
        Ptr,
        Lambda,
        Sequence,
        /// Where a pointer starts on the heap. Its name tells apart the heaps of one type.
        Cell,
        /// Where a pointer starts in a computation, which has ended in any save.
        Loan,
    }

    /// A namespace.
    pub enum Space {
        Global,
        Sequence,
        Type,
        Field,
        Variant,
        Local,
        Effect,
        /// The name is the rank of the lambda's node, which alignment follows.
        Lambda,
        /// A word that the story did not choose.
        Fixed,
        /// A named entry of a choice.
        Entry,
    }
}

records! {
    #[derive(Clone, Debug)]
    pub struct Schema<'a> {
        pub types: Vec<Type<'a>>,
        /// Each with the index of its type.
        pub globals: Vec<(Name<'a>, usize)>,
        /// For each part of the heap, the type of the cells that lead into it.
        pub heaps: Vec<usize>,
    }

    #[derive(Clone, Debug)]
    pub struct Type<'a> {
        pub kind: TypeKind,
        /// Empty unless the story declares it.
        pub name: Name<'a>,
        /// Earlier types. A subtype has its parent here, and a lambda its result first.
        pub arguments: Vec<usize>,
        /// Its fields or variants. The first variant is the default.
        pub members: Vec<Member<'a>>,
    }

    #[derive(Clone, Debug)]
    pub struct Member<'a> {
        /// As values spell it.
        pub name: Name<'a>,
        /// For a pointer or lambda, the declarations that it stands for, such as a global and a
        /// path of fields. Otherwise empty: the name says it all.
        pub key: Vec<Symbol<'a>>,
        pub types: Vec<usize>,
    }

    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Symbol<'a> {
        pub space: Space,
        /// The type of a field or variant, or the sequence of a local.
        pub owner: Name<'a>,
        pub name: Name<'a>,
    }
}

impl Schema<'_> {
    /// After this, every index in it can be followed.
    pub fn validate(&self) -> Parsed<()> {
        let exists = |ty: &usize| *ty < self.types.len();
        let is_sound = |(index, ty): (usize, &Type<'_>)| {
            let is_field = |field: &Member<'_>| field.types.len() == 1;
            ty.arguments.iter().all(|argument| *argument < index)
                && ty.members.iter().flat_map(|member| &member.types).all(exists)
                && (ty.kind != TypeKind::Struct || ty.members.iter().all(is_field))
        };
        let is_sound = self.types.iter().enumerate().all(is_sound)
            && self.globals.iter().all(|global| exists(&global.1))
            && self.heaps.iter().all(exists);
        require(is_sound, "a type is missing")
    }

    /// What a slot of this type stands for: the type in the cell, if it is one.
    pub fn unboxed(&self, ty: usize) -> usize {
        let cell = self.types.get(ty).filter(|ty| ty.kind == TypeKind::Cell);
        cell.and_then(|cell| cell.arguments.first().copied()).unwrap_or(ty)
    }

    /// Only for a schema that the compiler made, in which no default contains itself.
    pub fn default_value(&self, ty: usize) -> Data {
        let ty = &self.types[ty];
        let all = |types: &[usize]| types.iter().map(|ty| self.default_value(*ty)).collect();
        match ty.kind {
            TypeKind::Int | TypeKind::Loan => Data::Int(0),
            TypeKind::Float => Data::Float(0.0),
            TypeKind::Bool => Data::Bool(false),
            TypeKind::String => Data::Str(Str::new()),
            TypeKind::Text => Data::Text(Text::new()),
            TypeKind::Subtype => self.default_value(ty.arguments[0]),
            TypeKind::Extra => Data::Extra(Str::new(), Extra::default()),
            TypeKind::List | TypeKind::Set | TypeKind::Dict => Data::List(Vec::new()),
            TypeKind::Pair | TypeKind::Tuple => Data::Tuple(all(&ty.arguments)),
            TypeKind::Maybe => Data::variant("none", &[]),
            TypeKind::Cell => Data::Cell(Cell::default()),
            TypeKind::Struct => {
                let fields = ty.members.iter().map(|field| self.default_value(field.types[0]));
                Data::Tuple(fields.collect())
            }
            TypeKind::Enum | TypeKind::Ptr | TypeKind::Lambda | TypeKind::Sequence => {
                Data::Variant((*ty.members[0].name).into(), all(&ty.members[0].types))
            }
        }
    }

    /// The type as a story writes it.
    pub fn type_name(&self, ty: usize) -> String {
        let mut name = String::new();
        self.spell(ty, &mut name);
        name
    }

    fn spell(&self, ty: usize, out: &mut String) {
        let Some(ty) = self.types.get(ty).filter(|_| out.len() < NAME_LENGTH) else { return };
        let (head, in_parentheses) = match ty.kind {
            TypeKind::Int => ("int", None),
            TypeKind::Float => ("float", None),
            TypeKind::Bool => ("bool", None),
            TypeKind::String => ("string", None),
            TypeKind::Text => ("text", None),
            TypeKind::Subtype => return out.push_str(&ty.name),
            TypeKind::Struct | TypeKind::Enum | TypeKind::Extra => (&*ty.name, None),
            TypeKind::List => ("list", None),
            TypeKind::Set => ("set", None),
            TypeKind::Dict => ("dict", None),
            TypeKind::Pair => ("cons", None),
            TypeKind::Tuple => ("tuple", None),
            TypeKind::Maybe => ("maybe", None),
            TypeKind::Ptr | TypeKind::Cell | TypeKind::Loan => ("ptr", None),
            TypeKind::Lambda => ("lambda", Some(1)),
            TypeKind::Sequence => ("sequence", Some(0)),
        };
        if ty.arguments.is_empty() && in_parentheses.is_none() {
            return out.push_str(head);
        }
        let plain = in_parentheses.unwrap_or(usize::MAX).min(ty.arguments.len());
        let (plain, parameters) = ty.arguments.split_at(plain);
        *out += "(";
        *out += head;
        for argument in plain.iter().take(NAME_LENGTH) {
            *out += " ";
            self.spell(*argument, out);
        }
        if in_parentheses.is_some() {
            *out += " (";
            for (index, parameter) in parameters.iter().take(NAME_LENGTH).enumerate() {
                *out += if index == 0 { "" } else { " " };
                self.spell(*parameter, out);
            }
            *out += ")";
        }
        *out += ")";
    }
}

/// Former names, each with today's. The owner of a symbol has its name of today.
pub type RenameList<'a> = Vec<(Symbol<'a>, Name<'a>)>;

pub struct Renames<'a>(HashMap<Symbol<'a>, Name<'a>>);

impl<'a> Renames<'a> {
    pub fn new(list: RenameList<'a>) -> Self {
        Self(list.into_iter().collect())
    }

    /// What a declaration is called now, given its name and its owner's in a save.
    pub fn today(&self, space: Space, owner: &Name<'a>, name: &Name<'a>) -> Symbol<'a> {
        let owner = match space {
            Space::Field | Space::Variant => self.name(Space::Type, owner),
            Space::Local => self.name(Space::Sequence, owner),
            _ => Name::default(),
        };
        let mut symbol = Symbol { space, owner, name: name.clone() };
        if let Some(name) = self.0.get(&symbol) {
            symbol.name = name.clone();
        }
        symbol
    }

    /// As `today`, for what has no owner.
    pub fn name(&self, space: Space, name: &Name<'a>) -> Name<'a> {
        self.today(space, &Name::default(), name).name
    }
}
