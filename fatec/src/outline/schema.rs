//! Lists the types that a story's state can hold.

use std::collections::HashMap;

use fate_runtime::support::Data;
use fate_runtime::support::outline::{self as wire, Member, Schema, Space, Symbol, TypeKind};

use super::variants::{Held, Key, variants};
use crate::lowered::{Derived, TUPLE_PARTS, erased};
use crate::program::{Id, Program, Signature, Type};

pub(super) struct Types<'p> {
    pub program: &'p Program,
    derived: &'p Derived,
    lambda_nodes: &'p [usize],
    schema: Schema<'p>,
    indices: HashMap<Held, usize>,
    /// Types whose members are yet to be listed. A member may lead back to its own type.
    unlisted: Vec<(usize, Type)>,
}

impl<'p> Types<'p> {
    pub fn new(program: &'p Program, derived: &'p Derived, lambda_nodes: &'p [usize]) -> Self {
        let schema = Schema { types: Vec::new(), globals: Vec::new(), heaps: Vec::new() };
        let (indices, unlisted) = Default::default();
        Self { program, derived, lambda_nodes, schema, indices, unlisted }
    }

    pub fn finish(mut self) -> Schema<'p> {
        for global in self.program.globals.values() {
            let ty = self.index(&Held::Value(global.ty.clone()));
            self.schema.globals.push(((&global.name).into(), ty));
        }
        let heaps = self.derived.cells.keys().map(|(of_locals, ty)| Held::cell(*of_locals, ty));
        self.schema.heaps = heaps.map(|cell| self.index(&cell)).collect();
        self.schema
    }

    pub fn index(&mut self, held: &Held) -> usize {
        let index = self.intern(held);
        while let Some((index, ty)) = self.unlisted.pop() {
            self.schema.types[index].members = self.members(&ty);
        }
        index
    }

    pub fn default_value(&mut self, ty: &Type) -> Data {
        let index = self.index(&Held::Value(ty.clone()));
        self.schema.default_value(index)
    }

    /// The value of `ty` that `key` stands for, if that holds nothing.
    pub fn plain_variant(&self, ty: &Type, key: Key) -> Option<Data> {
        let mut variants = variants(self.derived, &erased(ty)).into_iter();
        let variant = variants.find(|it| it.holds.is_none() && it.key == key)?;
        Some(Data::Variant(variant.name.into(), Vec::new()))
    }

    fn values<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) -> Vec<usize> {
        types.into_iter().map(|ty| self.intern(&Held::Value(ty.clone()))).collect()
    }

    fn intern(&mut self, held: &Held) -> usize {
        let held = &match held {
            Held::Value(ty) => Held::Value(as_generated(ty)),
            other => other.clone(),
        };
        if let Some(index) = self.indices.get(held) {
            return *index;
        }
        let (kind, name, arguments) = match held {
            Held::Value(ty) => {
                let (kind, name, arguments) = self.head(ty);
                (kind, name, self.values(arguments))
            }
            Held::Cell(heap, ty) => (TypeKind::Cell, *heap, self.values([ty])),
            Held::Loan(ty) => (TypeKind::Loan, "", self.values([ty])),
        };
        let index = self.schema.types.len();
        self.schema.types.push(wire::Type {
            kind,
            name: name.into(),
            arguments,
            members: Vec::new(),
        });
        self.indices.insert(held.clone(), index);
        if let Held::Value(ty) = held {
            self.unlisted.push((index, ty.clone()));
        }
        index
    }

    fn head<'t>(&self, ty: &'t Type) -> (TypeKind, &'p str, Vec<&'t Type>)
    where
        'p: 't,
    {
        let program = self.program;
        match ty {
            Type::Int | Type::Unknown => (TypeKind::Int, "", vec![]),
            Type::Float => (TypeKind::Float, "", vec![]),
            Type::Bool => (TypeKind::Bool, "", vec![]),
            Type::String => (TypeKind::String, "", vec![]),
            Type::Text => (TypeKind::Text, "", vec![]),
            Type::Subtype(id) => (
                TypeKind::Subtype,
                &program.subtypes[*id].name,
                vec![&program.subtypes[*id].parent],
            ),
            Type::Struct(id) => (TypeKind::Struct, &program.structs[*id].name, vec![]),
            Type::Enum(id) => (TypeKind::Enum, &program.enums[*id].name, vec![]),
            Type::Extra(id) => {
                let extra = &program.extra_types[*id];
                (TypeKind::Extra, &extra.name, extra.arguments.iter().collect())
            }
            Type::List(element) => (TypeKind::List, "", vec![element]),
            Type::Set(element) => (TypeKind::Set, "", vec![element]),
            Type::Dict(key, value) => (TypeKind::Dict, "", vec![key, value]),
            Type::Pair(car, cdr) => (TypeKind::Pair, "", vec![car, cdr]),
            Type::Tuple(parts) => (TypeKind::Tuple, "", parts.iter().collect()),
            Type::Maybe(value) => (TypeKind::Maybe, "", vec![value]),
            Type::Ptr(target) | Type::ConstPtr(target) => (TypeKind::Ptr, "", vec![target]),
            Type::Lambda(result, parameters) => {
                (TypeKind::Lambda, "", [&**result].into_iter().chain(&**parameters).collect())
            }
            Type::Sequence(parameters) => (TypeKind::Sequence, "", parameters.iter().collect()),
        }
    }

    fn members(&mut self, ty: &Type) -> Vec<Member<'p>> {
        let program = self.program;
        let mut member = |name: &'p String, types: &[Type]| Member {
            name: name.into(),
            key: Vec::new(),
            types: self.values(types),
        };
        let signature = |it: &'p Signature| member(&it.name, &it.parameters);
        match ty {
            Type::Text => program.effects.values().map(signature).collect(),
            Type::Enum(id) => program.enums[*id].variants.iter().map(signature).collect(),
            Type::Struct(id) => {
                let fields = program.structs[*id].fields.iter();
                fields.map(|field| member(&field.name, std::slice::from_ref(&field.ty))).collect()
            }
            _ => {
                let members = variants(self.derived, ty).into_iter().map(|variant| Member {
                    name: variant.name.into(),
                    key: vec![self.symbol(variant.key)],
                    types: variant.holds.iter().map(|held| self.intern(held)).collect(),
                });
                members.collect()
            }
        }
    }

    fn symbol(&self, key: Key) -> Symbol<'p> {
        let program = self.program;
        let (space, owner, name) = match key {
            Key::Fixed(word) => (Space::Fixed, "", word.into()),
            Key::Global(id) => (Space::Global, "", (&program.globals[id].name).into()),
            Key::Sequence(id) => (Space::Sequence, "", (&program.sequences[id].name).into()),
            Key::Field(id, field) => {
                let whole = &program.structs[id];
                (Space::Field, &*whole.name, (&whole.fields[field].name).into())
            }
            Key::Lambda(id) => {
                let node = self.lambda_nodes[id.index()].to_string();
                (Space::Lambda, &*program.lambdas[id].name, node.into())
            }
        };
        Symbol { space, owner: owner.into(), name }
    }
}

/// With one kind of pointer, and the end of a long tuple nested.
fn as_generated(ty: &Type) -> Type {
    match erased(ty) {
        Type::Tuple(parts) if parts.len() > TUPLE_PARTS => {
            let (first, rest) = parts.split_at(TUPLE_PARTS - 1);
            Type::Tuple(first.iter().cloned().chain([Type::Tuple(rest.into())]).collect())
        }
        ty => ty,
    }
}
