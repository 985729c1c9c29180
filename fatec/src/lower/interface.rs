//! What a host gets besides the story's types.

use super::Lowerer;
use super::draft::Draft;
use super::spelling::{Case, Namespace};
use crate::lowered::{Interface, SceneUse, Start, type_arguments};
use crate::program::{Program, Type};

impl Lowerer<'_> {
    pub(super) fn interface(&mut self) -> Interface {
        let program = self.program;
        let sequences = program.sequences.iter();
        let sequences: Vec<_> =
            sequences.filter(|(id, it)| *id != Program::TOP_LEVEL && !it.is_instruction).collect();
        let names: Vec<_> = sequences.iter().map(|(_, it)| format!("start_{}", it.name)).collect();
        let speller = &mut self.registry.speller;
        let methods =
            Namespace::default().claim_all(speller, names.iter().map(String::as_str), Case::Kept);
        let starts = sequences.into_iter().zip(methods).map(|((id, sequence), method)| {
            let mut draft = Draft::new(program);
            let parameters = sequence.parameters.iter().map(|&local| {
                let local = &program.locals[local];
                (draft.claim(&speller.spell(&local.name, Case::Snake)), local.ty.clone())
            });
            Start { sequence: id, method, parameters: parameters.collect() }
        });
        let starts: Vec<_> = starts.collect();
        self.registry.derived.scene_uses.extend(starts.first().map(|_| SceneUse::Frame));
        Interface { starts, stores_extras: stores_extras(program) }
    }
}

fn stores_extras(program: &Program) -> bool {
    fn has_extra(ty: &Type) -> bool {
        matches!(ty, Type::Extra(_)) || type_arguments(ty).into_iter().any(has_extra)
    }
    let variants = program.enums.values().flat_map(|ty| &ty.variants);
    let signatures = variants
        .chain(program.effects.values())
        .chain(program.inputs.values())
        .chain(program.tags.values());
    let mut types = (program.globals.values().map(|global| &global.ty))
        .chain(program.locals.values().map(|local| &local.ty))
        .chain(program.structs.values().flat_map(|ty| &ty.fields).map(|field| &field.ty))
        .chain(signatures.flat_map(|signature| &signature.parameters));
    !program.extra_types.is_empty() && types.any(has_extra)
}
