//! What a host gets besides the story's types.

use super::Lowerer;
use super::draft::Draft;
use super::spelling::{Case, Namespace};
use crate::lowered::{Compute, Interface, SceneUse, Start, type_arguments};
use crate::program::{LocalId, Program, Type};

impl Lowerer<'_> {
    pub(super) fn interface(&mut self) -> Interface {
        let program = self.program;
        let sequences = program.sequences.iter();
        let sequences: Vec<_> =
            sequences.filter(|(id, it)| *id != Program::TOP_LEVEL && !it.is_instruction).collect();
        let names: Vec<_> = sequences.iter().map(|(_, it)| format!("start_{}", it.name)).collect();
        let methods = self.methods(&names);
        let starts = sequences.into_iter().zip(methods).map(|((id, sequence), method)| Start {
            sequence: id,
            method,
            parameters: self.parameters(&sequence.parameters),
        });
        let starts: Vec<_> = starts.collect();
        self.registry.derived.scene_uses.extend(starts.first().map(|_| SceneUse::Frame));
        Interface { starts, computes: self.computes(), stores_extras: stores_extras(program) }
    }

    fn computes(&mut self) -> Vec<Compute> {
        let (program, askers) = (self.program, self.program.computations_that_ask());
        let is_name = |id| program.speakers.values().any(|it| it.computed_name == Some(id));
        let declared: Vec<_> = program.computations.iter().filter(|it| !is_name(it.0)).collect();
        let names: Vec<_> = declared.iter().map(|it| format!("compute_{}", it.1.name)).collect();
        let methods = self.methods(&names);
        let computes = declared.into_iter().zip(methods).map(|((id, it), method)| Compute {
            computation: id,
            method,
            parameters: self.parameters(&it.parameters),
            asks_host: askers.contains(&id),
        });
        computes.collect()
    }

    fn methods(&mut self, names: &[String]) -> Vec<String> {
        let names = names.iter().map(String::as_str);
        Namespace::default().claim_all(&mut self.registry.speller, names, Case::Kept)
    }

    fn parameters(&mut self, locals: &[LocalId]) -> Vec<(String, Type)> {
        let mut draft = Draft::new(self.program);
        let parameters = locals.iter().map(|&local| {
            let local = &self.program.locals[local];
            (draft.claim(&self.registry.speller.spell(&local.name, Case::Snake)), local.ty.clone())
        });
        parameters.collect()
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
