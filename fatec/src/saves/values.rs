//! The globals, fields and variants that saves would lose.

use std::collections::{HashMap, HashSet};

use fate_runtime::support::outline::{Space, Type, TypeKind};
use fate_runtime::support::saves::{TypeMap, global_named};

use super::report::{Report, Source};
use crate::program::Program;
use crate::source::Span;

pub(super) fn compare(report: &mut Report, [old, new]: [&Program; 2], types: &mut TypeMap<'_>) {
    globals(report, [old, new], types);
    members(report, old, types);
}

fn globals(report: &mut Report, [old, new]: [&Program; 2], types: &TypeMap<'_>) {
    let today: HashMap<_, _> = types.new.globals.iter().cloned().collect();
    let mut saved = HashSet::new();
    for (global, (name, ty)) in old.globals.values().zip(&types.old.globals) {
        let renamed = types.renames.name(Space::Global, name);
        match today.get(&renamed).map(|new| types.kept(|| global_named(name), *ty, *new)) {
            None => {
                let is_constant =
                    new.computations.values().any(|it| it.is_constant && it.name == renamed);
                let change = match is_constant {
                    true => "is now a constant: saves get that value in place of their own",
                    false => "is gone: saves drop its value",
                };
                let message = format!("{} {change}", global_named(name));
                report.warn(Source::Old(global.span), message);
            }
            Some(Err(change)) => report.refuse(global.span, format!("no save loads: {change}")),
            Some(Ok(())) => {}
        }
        saved.insert(renamed);
    }
    for declaration in new.declarations() {
        let global = &new.globals[declaration.global];
        if let Some(obstacle) = declaration.kind.obstacle()
            && !saved.contains(global.name.as_str())
        {
            let (name, loss) =
                (global_named(&global.name), "saves give it the default of its type");
            let message = format!("{name} is new, and its first value {obstacle}: {loss}");
            report.warn(Source::New(global.span), message);
        }
    }
}

fn members(report: &mut Report, program: &Program, types: &mut TypeMap<'_>) {
    let kept: Vec<_> = (0..types.old.types.len()).filter(|it| types.today(*it).is_some()).collect();
    for old in kept {
        let (kind, count) = (types.old.types[old].kind, types.old.types[old].members.len());
        for rank in 0..count {
            let (change, is_dropped) = match types.member(old, rank) {
                Ok(Some(_)) => continue,
                Ok(None) => {
                    (types.absence(old, rank), matches!(kind, TypeKind::Struct | TypeKind::Text))
                }
                Err(change) => (change, false),
            };
            let span = span_of(program, declaration(&types.old.types[old], rank));
            if is_dropped {
                report.warn(Source::Old(span), format!("{change}: saves drop it"));
            } else {
                report.refuse(span, format!("{change}: a save that holds it does not load"));
            }
        }
    }
}

/// The name under which the story declares what a field or variant stands for.
fn declaration<'t>(ty: &'t Type<'_>, rank: usize) -> &'t str {
    let member = &ty.members[rank];
    match member.key.first() {
        Some(symbol) if matches!(symbol.space, Space::Lambda | Space::Field) => &symbol.owner,
        Some(symbol) => &symbol.name,
        None if ty.kind == TypeKind::Text => &member.name,
        None => &ty.name,
    }
}

fn span_of(program: &Program, name: &str) -> Span {
    let structs = program.structs.values().map(|it| (&it.name, it.span));
    let enums = program.enums.values().map(|it| (&it.name, it.span));
    let effects = program.effects.values().map(|it| (&it.name, it.span));
    let lambdas = program.lambdas.values().map(|it| (&it.name, it.span));
    let globals = program.globals.values().map(|it| (&it.name, it.span));
    let sequences = program.sequences.values().map(|it| (&it.name, it.span));
    let mut all =
        structs.chain(enums).chain(effects).chain(lambdas).chain(globals).chain(sequences);
    all.find(|it| it.0 == name).map(|it| it.1).unwrap_or_default()
}
