//! Gives an identifier to everything that a story declares.

use heck::ToSnakeCase;

use super::spelling::{Case, Namespace, Speller};
use crate::lowered::Names;
use crate::program::{Expr, ExprKind, Id, Program, Signature, Type};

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

/// The names, and those that the types have taken.
pub(super) fn of(program: &Program, speller: &mut Speller) -> (Names, Namespace) {
    // Released stories have types of these names, so they are taken only where they are needed.
    let dialogue = [
        ("Speaker", program.speakers.len()),
        ("Tag", program.tags.len()),
        ("Language", program.translations.languages.len()),
    ];
    let dialogue = dialogue.into_iter().filter(|it| it.1 > 0).map(|it| it.0);
    let reserved: Vec<_> = RESERVED_TYPES.iter().copied().chain(dialogue).collect();
    let mut types = Namespace::without(&reserved);
    let mut type_name = |name: &str| {
        let mut spelled = speller.spell(name, Case::Camel);
        if reserved.contains(&spelled.as_str()) {
            spelled.push_str("Type");
        }
        types.claim(&spelled, Case::Camel)
    };
    let subtypes = program.subtypes.values().map(|ty| type_name(&ty.name)).collect();
    let structs = program.structs.values().map(|ty| type_name(&ty.name)).collect();
    let enums = program.enums.values().map(|ty| type_name(&ty.name)).collect();
    let extra_types = program.extra_types.iter().map(|(id, _)| program.type_name(&Type::Extra(id)));
    let extra_types: Vec<_> = extra_types.map(|name| type_name(&name)).collect();
    let mut methods = Namespace::default();
    let extra_methods = extra_types.iter().map(|ty| {
        ["save", "load"]
            .map(|verb| methods.claim(&format!("{verb}_{}", ty.to_snake_case()), Case::Snake))
    });

    let mut all = |names: Vec<&str>, case| Namespace::default().claim_all(speller, names, case);
    let sequences = program.sequences.values();
    let sequences: Vec<_> =
        sequences.map(|it| if it.name.is_empty() { "top level" } else { &it.name }).collect();
    let names = Names {
        globals: all(program.globals.values().map(|global| &*global.name).collect(), Case::Kept),
        fields: (program.structs.values())
            .map(|ty| all(ty.fields.iter().map(|field| &*field.name).collect(), Case::Kept))
            .collect(),
        variants: program
            .enums
            .values()
            .map(|ty| all(signatures(ty.variants.iter()), Case::Camel))
            .collect(),
        scenes: all(sequences.clone(), Case::Camel),
        sequences: all(sequences, Case::Snake),
        lambdas: all(lambdas(program).iter().map(String::as_str).collect(), Case::Snake),
        computations: all(program.computations.values().map(|it| &*it.name).collect(), Case::Snake),
        host_calls: all(
            signatures(program.host_calls.values().map(|call| &call.signature)),
            Case::Kept,
        ),
        effects: all(signatures(program.effects.values()), Case::Camel),
        commands: all(signatures(program.commands.values()), Case::Camel),
        inputs: all(signatures(program.inputs.values()), Case::Camel),
        speakers: all(program.speakers.values().map(|it| &*it.name).collect(), Case::Camel),
        tags: all(signatures(program.tags.values()), Case::Camel),
        languages: all(
            ["source"].into_iter().chain(program.translations.codes().skip(1)).collect(),
            Case::Camel,
        ),
        extra_methods: extra_methods.collect(),
        subtypes,
        structs,
        enums,
        extra_types,
        are_unconventional: false,
    };
    (names, types)
}

fn signatures<'a>(signatures: impl Iterator<Item = &'a Signature>) -> Vec<&'a str> {
    signatures.map(|signature| signature.name.as_str()).collect()
}

fn lambda_names(program: &Program) -> impl Iterator<Item = &str> {
    program
        .lambdas
        .values()
        .map(|lambda| if lambda.name.is_empty() { "lambda" } else { &lambda.name })
}

/// What saves and tools call each lambda.
pub(super) fn lambda_descriptions(program: &Program, speller: &mut Speller) -> Vec<String> {
    Namespace::default().claim_all(speller, lambda_names(program), Case::Snake)
}

/// Each lambda's name after that of its sequence or computation, so that no other one's lambdas
/// change the number that tells it from its like.
fn lambdas(program: &Program) -> Vec<String> {
    fn qualify(program: &Program, owner: &str, code: &Expr, names: &mut [String]) {
        code.each(&mut |expr| {
            if let ExprKind::Lambda(id) = expr.kind {
                names[id.index()].insert_str(0, &format!("{owner} "));
                qualify(program, owner, &program.lambdas[id].body, names);
            }
        });
    }
    let mut names: Vec<_> = lambda_names(program).map(str::to_owned).collect();
    if names.is_empty() {
        return names;
    }
    for sequence in program.sequences.values().skip(1) {
        sequence.body.each_stmt(&mut |stmt| {
            stmt.operands(&mut |operand| qualify(program, &sequence.name, operand, &mut names));
        });
    }
    for computation in program.computations.values() {
        qualify(program, &computation.name, &computation.body, &mut names);
    }
    names
}
