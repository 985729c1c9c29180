//! Types, as far as they decide defaults, conversions and what a bare word means.

use super::HANDLE;
use super::declare::Declared;
use super::reader::Node;
use super::value::{Place, Text, Unordered, Value, Variant};

/// A subtype is its base, and a `const_ptr` is a `ptr`.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Float,
    Bool,
    String,
    Text,
    List(Box<Type>),
    Set(Box<Type>),
    /// Holds the type of its pairs.
    Dict(Box<Type>),
    /// A pair is a tuple that is not comparable.
    Tuple {
        parts: Vec<Type>,
        is_pair: bool,
    },
    Maybe(Box<Type>),
    Ptr(Box<Type>),
    Lambda(Box<Type>, Vec<Type>),
    Sequence(Vec<Type>),
    Struct(String),
    Enum(String),
    Extra(String),
    /// What `(none)` holds.
    Unknown,
}

impl Type {
    /// The element of a collection, what a maybe holds, a pointer's target or a lambda's result.
    pub fn inner(&self) -> Type {
        match self {
            Self::List(it) | Self::Set(it) | Self::Dict(it) | Self::Maybe(it) => Type::clone(it),
            Self::Ptr(it) | Self::Lambda(it, _) => Type::clone(it),
            _ => Self::Unknown,
        }
    }

    /// The parts of a tuple, or the parameters of a lambda or a sequence.
    pub fn parts(&self) -> &[Type] {
        match self {
            Self::Tuple { parts, .. } | Self::Lambda(_, parts) | Self::Sequence(parts) => parts,
            _ => &[],
        }
    }

    pub fn pair(parts: Vec<Type>) -> Type {
        Self::Tuple { parts, is_pair: true }
    }

    pub fn list(self) -> Type {
        Self::List(Box::new(self))
    }

    /// The type that values of both convert to.
    pub fn join(self, other: Type) -> Type {
        let inner = |a: Box<Type>, b: Box<Type>| Box::new(a.join(*b));
        match (self, other) {
            (Self::Unknown, ty) | (Self::String, ty @ Self::Text) => ty,
            (Self::Set(a), Self::Set(b)) => Self::Set(inner(a, b)),
            (Self::List(a) | Self::Set(a), Self::List(b) | Self::Set(b)) => Self::List(inner(a, b)),
            (Self::Dict(a), Self::Dict(b)) => Self::Dict(inner(a, b)),
            (Self::Maybe(a), Self::Maybe(b)) => Self::Maybe(inner(a, b)),
            (Self::Tuple { parts: a, is_pair }, Self::Tuple { parts: b, .. }) => Self::Tuple {
                parts: a.into_iter().zip(b).map(|(a, b)| a.join(b)).collect(),
                is_pair,
            },
            (ty, _) => ty,
        }
    }
}

impl Declared<'_> {
    pub fn read_type(&self, node: &Node) -> Type {
        self.try_read_type(node).unwrap_or_else(|| panic!("no type at line {}", node.first_line))
    }

    pub fn read_types(&self, nodes: &[Node]) -> Vec<Type> {
        nodes.iter().map(|node| self.read_type(node)).collect()
    }

    fn try_read_type(&self, node: &Node) -> Option<Type> {
        let Some(head) = &node.head else {
            return self.types.get(node.text()).cloned().or(match node.text() {
                "int" => Some(Type::Int),
                "float" => Some(Type::Float),
                "bool" => Some(Type::Bool),
                "string" => Some(Type::String),
                "text" => Some(Type::Text),
                "sequence" | "seq" => Some(Type::Sequence(Vec::new())),
                _ => None,
            });
        };
        let arguments = &node.children[1..];
        let first = || self.try_read_type(arguments.first()?).map(Box::new);
        Some(match (head.name.as_str(), arguments) {
            ("list", _) => Type::List(first()?),
            ("set", _) => Type::Set(first()?),
            ("maybe", _) => Type::Maybe(first()?),
            ("ptr" | "const_ptr", _) => Type::Ptr(first()?),
            ("dict", _) => Type::Dict(Box::new(Type::pair(self.read_types(arguments)))),
            ("cons", _) => Type::pair(self.read_types(arguments)),
            ("tuple", _) => Type::Tuple { parts: self.read_types(arguments), is_pair: false },
            ("lambda", [_, parameters]) => {
                Type::Lambda(first()?, self.read_types(&parameters.children))
            }
            ("sequence", [list]) if first().is_none() => {
                Type::Sequence(self.read_types(&list.children))
            }
            ("sequence", _) => Type::Sequence(self.read_types(arguments)),
            _ => {
                let name = node.children[0].text();
                let has_arguments = self.extra_types_with_arguments.contains(&name);
                return has_arguments.then(|| Type::Extra(HANDLE.to_string()));
            }
        })
    }

    pub fn default_of(&self, ty: &Type) -> Value {
        let defaults = |types: &[Type]| types.iter().map(|ty| self.default_of(ty)).collect();
        match ty {
            Type::Int => Value::Int(0),
            Type::Float => Value::Float(0.0),
            Type::Bool => Value::Bool(false),
            Type::String => Value::String(String::new()),
            Type::Text => Value::Text(Text::default()),
            Type::List(_) => Value::List(Vec::new()),
            Type::Set(_) => Value::Set(Vec::new()),
            Type::Dict(_) => Value::Dict(Vec::new()),
            Type::Tuple { parts, .. } => Value::Tuple(defaults(parts)),
            Type::Maybe(_) | Type::Unknown => Value::maybe(None),
            Type::Ptr(_) => Value::pointer(Place { cell: None, steps: Vec::new() }),
            Type::Lambda(..) => Value::Lambda(None, Vec::new()),
            Type::Sequence(_) => Value::Sequence(Unordered(None)),
            Type::Extra(name) => Value::Extra(name.clone()),
            Type::Struct(name) => {
                let fields = self.structs[name].iter();
                Value::Struct(
                    fields.map(|(name, ty)| (name.clone(), self.default_of(ty))).collect(),
                )
            }
            Type::Enum(name) => {
                let (name, types) = &self.enums[name][0];
                Value::Variant(Variant { rank: 0, name: name.clone(), values: defaults(types) })
            }
        }
    }

    /// Makes the conversions that happen by themselves.
    pub fn convert(&self, value: Value, ty: &Type) -> Value {
        let each =
            |items: Vec<Value>, ty| items.into_iter().map(|it| self.convert(it, ty)).collect();
        match (value, ty) {
            (string @ Value::String(_), Type::Text) => Value::Text(string.text()),
            (Value::List(items) | Value::Set(items), Type::List(ty)) => {
                Value::List(each(items, ty))
            }
            (Value::Set(items), Type::Set(ty)) => Value::Set(each(items, ty)),
            (Value::Dict(items), Type::Dict(ty)) => Value::Dict(each(items, ty)),
            (Value::Variant(maybe), Type::Maybe(ty)) => {
                Value::Variant(Variant { values: each(maybe.values, ty), ..maybe })
            }
            (Value::Tuple(parts), Type::Tuple { parts: types, .. }) => Value::Tuple(
                parts.into_iter().zip(types).map(|(it, ty)| self.convert(it, ty)).collect(),
            ),
            (Value::Struct(mut fields), Type::Struct(name)) => {
                let declared = &self.structs[name];
                fields.sort_by_key(|(field, _)| declared.iter().position(|(it, _)| it == field));
                Value::Struct(fields)
            }
            (value, _) => value,
        }
    }

    pub fn is_comparable(&self, ty: &Type) -> bool {
        match ty {
            Type::List(_) | Type::Set(_) | Type::Dict(_) | Type::Struct(_) | Type::Extra(_) => {
                false
            }
            Type::Tuple { parts, is_pair } => {
                !is_pair && parts.iter().all(|part| self.is_comparable(part))
            }
            Type::Maybe(value) => self.is_comparable(value),
            Type::Enum(name) => self.enums[name]
                .iter()
                .flat_map(|(_, types)| types)
                .all(|it| self.is_comparable(it)),
            _ => true,
        }
    }

    /// The type of the part of a `whole` that a name or a number picks.
    pub fn part_type(&self, whole: &Type, name: &str) -> Type {
        match whole {
            Type::Ptr(target) => self.part_type(target, name),
            Type::Tuple { parts, .. } => {
                parts[name.parse::<usize>().expect("a part's number")].clone()
            }
            Type::Struct(structure) => {
                let field = self.structs[structure].iter().find(|(field, _)| field == name);
                field.expect("the structure has the field").1.clone()
            }
            collection => collection.inner(),
        }
    }
}
