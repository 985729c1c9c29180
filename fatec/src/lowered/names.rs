//! The Rust identifier of everything that a story declares.

use crate::program::{Id, Type};

/// Each list is in the order of the program's table. A keyword has its `r#`.
#[derive(Debug, Default)]
pub struct Names {
    pub subtypes: Vec<String>,
    pub structs: Vec<String>,
    pub fields: Vec<Vec<String>>,
    pub enums: Vec<String>,
    pub variants: Vec<Vec<String>>,
    pub extra_types: Vec<String>,
    /// The methods of `SaveHost` that save and load each extra type.
    pub extra_methods: Vec<[String; 2]>,
    pub globals: Vec<String>,
    /// Variants of `Scene`.
    pub scenes: Vec<String>,
    pub sequences: Vec<String>,
    pub lambdas: Vec<String>,
    pub computations: Vec<String>,
    pub host_calls: Vec<String>,
    pub effects: Vec<String>,
    pub commands: Vec<String>,
    pub inputs: Vec<String>,
    pub speakers: Vec<String>,
    pub tags: Vec<String>,
    pub languages: Vec<String>,
    /// Whether any name, here or in the code, may break Rust's conventions of case.
    pub are_unconventional: bool,
}

impl Names {
    /// The name of a type that the story declares.
    pub fn declared(&self, ty: &Type) -> Option<&str> {
        Some(match ty {
            Type::Subtype(id) => &self.subtypes[id.index()],
            Type::Struct(id) => &self.structs[id.index()],
            Type::Enum(id) => &self.enums[id.index()],
            Type::Extra(id) => &self.extra_types[id.index()],
            _ => return None,
        })
    }
}
