//! The types that a story never declares, and that its code turns out to need.

use std::collections::{BTreeMap, BTreeSet};

use super::erased;
use crate::program::{GlobalId, LambdaId, SequenceId, Type};

/// The types in it are [`erased`].
#[derive(Debug, Default)]
pub struct Derived {
    /// By the type that they point to.
    pub pointers: BTreeMap<Type, OpenEnum<Path>>,
    /// The types of lambdas, and of sequences as values.
    pub callables: BTreeMap<Type, OpenEnum<Callable>>,
    /// The fields of `Heap`, by whether they hold locals and by the type of their cells.
    pub cells: BTreeMap<(bool, Type), String>,
    /// The variants of `Locals`. A slot with no type holds a cell.
    pub shapes: BTreeMap<Vec<Option<Type>>, String>,
    /// The place of each lambda in the source, by which they compare. Only a story with a `partial`
    /// needs it: in others, the order of the variants says the same.
    pub lambda_ranks: Option<BTreeMap<LambdaId, usize>>,
    /// The types whose pointers are freed.
    pub freed: BTreeSet<Type>,
    pub scene_uses: BTreeSet<SceneUse>,
}

/// What the code does with the enum `Scene`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SceneUse {
    Number,
    Jump,
    Visit,
    Frame,
}

/// An enum with a variant for each kind of value that the story makes, after that of its default.
#[derive(Debug)]
pub struct OpenEnum<Key> {
    pub name: String,
    /// In the order in which they compare.
    pub keys: Vec<Key>,
    pub variants: BTreeMap<Key, OpenVariant>,
}

#[derive(Debug)]
pub struct OpenVariant {
    pub name: String,
    /// What saves and tools call it, in the story's terms.
    pub description: String,
}

/// The last step of a pointer's path. A step into a value holds the pointer to that value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Path {
    /// A cell that `allocate!` made.
    Cell,
    /// The cell of a sequence's variable.
    Local,
    /// A variable of a computation.
    Lent,
    Global(GlobalId),
    Field(Type, usize),
    Element(Type),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Callable {
    Lambda(LambdaId),
    /// It holds values of these types: a lambda, then its leading arguments.
    Partial(Vec<Type>),
    Sequence(SequenceId),
}

/// What saves and tools call the default of a pointer, and that of a lambda or a sequence.
pub const NULL: &str = "null";
pub const UNSET: &str = "not set";

impl Path {
    /// Whether its step needs a box: a key may hold a pointer of the very type that holds the key.
    pub fn is_boxed(&self) -> bool {
        matches!(self, Self::Element(Type::Dict(key, _))
            if !matches!(**key, Type::Int | Type::Float | Type::Bool | Type::String))
    }
}

impl Derived {
    /// The name of the enum for a pointer, lambda or sequence type.
    pub fn name(&self, ty: &Type) -> Option<&str> {
        match ty {
            Type::Ptr(target) | Type::ConstPtr(target) => {
                self.pointers.get(&erased(target)).map(|pointers| &*pointers.name)
            }
            Type::Lambda(..) | Type::Sequence(_) => {
                self.callables.get(&erased(ty)).map(|callables| &*callables.name)
            }
            _ => None,
        }
    }
}

impl<Key: Ord> OpenEnum<Key> {
    pub fn iter(&self) -> impl Iterator<Item = (&Key, &OpenVariant)> + Clone {
        self.keys.iter().map(|key| (key, &self.variants[key]))
    }
}
