//! The identifier of everything that a story declares.

use proc_macro2::Ident;

use super::spelling::{Case, Namespace, Speller};
use crate::program::{Function, Program, Signature};

/// What a host gets from every story or from the prelude. A story's type by one of these names
/// would hide it, and so has `Type` added.
const RESERVED_TYPES: &[&str] = &[
    "AsMut",
    "AsRef",
    "Box",
    "Clone",
    "Command",
    "Copy",
    "Default",
    "Drop",
    "Effect",
    "Eq",
    "Err",
    "Event",
    "Extend",
    "Fn",
    "FnMut",
    "FnOnce",
    "From",
    "Future",
    "Globals",
    "Host",
    "Input",
    "Into",
    "IntoIterator",
    "Iterator",
    "None",
    "Ok",
    "Option",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Result",
    "SaveHost",
    "Send",
    "Sized",
    "Some",
    "Story",
    "String",
    "Sync",
    "Text",
    "ToOwned",
    "ToString",
    "TryFrom",
    "TryInto",
    "Unpin",
    "Vec",
];

/// Each list is in the order of the program's table.
#[derive(Debug)]
pub(super) struct Names {
    pub speller: Speller,
    pub types: Namespace,
    pub subtypes: Vec<Ident>,
    pub structs: Vec<Ident>,
    pub fields: Vec<Vec<Ident>>,
    pub enums: Vec<Ident>,
    pub variants: Vec<Vec<Ident>>,
    pub extra_types: Vec<Ident>,
    pub globals: Vec<Ident>,
    /// Variants of `Scene`.
    pub scenes: Vec<Ident>,
    pub sequences: Vec<Ident>,
    pub lambdas: Vec<Ident>,
    pub computations: Vec<Ident>,
    pub host_calls: Vec<Ident>,
    pub effects: Vec<Ident>,
    pub commands: Vec<Ident>,
    pub inputs: Vec<Ident>,
}

impl Names {
    pub fn of(program: &Program) -> Self {
        let mut speller = Speller::default();
        let mut types = Namespace::without(RESERVED_TYPES);
        let mut type_name = |name: &str| {
            let mut spelled = speller.spell(name, Case::Camel);
            if RESERVED_TYPES.contains(&spelled.as_str()) {
                spelled.push_str("Type");
            }
            types.claim(&spelled, Case::Camel)
        };
        let subtypes = program.subtypes.values().map(|ty| type_name(&ty.name)).collect();
        let structs = program.structs.values().map(|ty| type_name(&ty.name)).collect();
        let enums = program.enums.values().map(|ty| type_name(&ty.name)).collect();
        let extra_types = program
            .extra_types
            .iter()
            .map(|(id, _)| type_name(&program.type_name(&crate::program::Type::Extra(id))))
            .collect();

        let mut all = |names: Vec<&str>, case: Case| {
            Namespace::default().claim_all(&mut speller, names, case)
        };
        let sequences: Vec<_> = program
            .sequences
            .values()
            .map(|sequence| if sequence.name.is_empty() { "top level" } else { &sequence.name })
            .collect();
        Self {
            globals: all(
                program.globals.values().map(|global| &*global.name).collect(),
                Case::Kept,
            ),
            fields: (program.structs.values())
                .map(|ty| all(ty.fields.iter().map(|field| &*field.name).collect(), Case::Kept))
                .collect(),
            variants: (program.enums.values())
                .map(|ty| all(signatures(ty.variants.iter()), Case::Camel))
                .collect(),
            scenes: all(sequences.clone(), Case::Camel),
            sequences: all(sequences, Case::Snake),
            lambdas: all(functions(program.lambdas.values()), Case::Snake),
            computations: all(functions(program.computations.values()), Case::Snake),
            host_calls: all(
                signatures(program.host_calls.values().map(|call| &call.signature)),
                Case::Kept,
            ),
            effects: all(signatures(program.effects.values()), Case::Camel),
            commands: all(signatures(program.commands.values()), Case::Camel),
            inputs: all(signatures(program.inputs.values()), Case::Camel),
            speller,
            types,
            subtypes,
            structs,
            enums,
            extra_types,
        }
    }
}

fn signatures<'a>(signatures: impl Iterator<Item = &'a Signature>) -> Vec<&'a str> {
    signatures.map(|signature| signature.name.as_str()).collect()
}

fn functions<'a>(functions: impl Iterator<Item = &'a Function>) -> Vec<&'a str> {
    functions
        .map(|function| if function.name.is_empty() { "lambda" } else { &function.name })
        .collect()
}
