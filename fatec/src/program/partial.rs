//! What is known of a story that may have errors.

use super::{
    CommandId, ComputationId, EffectId, Enum, EnumId, ExtraType, ExtraTypeId, Function, Global,
    GlobalId, HostCall, HostCallId, InputId, LambdaId, Local, LocalId, Program, Sequence,
    SequenceId, Signature, Struct, StructId, Subtype, SubtypeId, Table, Type,
};

/// The tables of a [`Program`], without the program itself, so that no code can be generated from
/// them.
///
/// If the story has errors, the promises that a program makes do not hold. A value or a type with
/// a mistake is [`Type::Unknown`]. An instruction with one is left out, but the instructions and
/// paragraphs inside it are kept. Names can be repeated, and some locals and lambdas belong to
/// nothing.
#[derive(Clone, Copy, Debug)]
pub struct Partial<'p> {
    pub subtypes: &'p Table<SubtypeId, Subtype>,
    pub structs: &'p Table<StructId, Struct>,
    pub enums: &'p Table<EnumId, Enum>,
    pub extra_types: &'p Table<ExtraTypeId, ExtraType>,
    pub globals: &'p Table<GlobalId, Global>,
    pub locals: &'p Table<LocalId, Local>,
    pub sequences: &'p Table<SequenceId, Sequence>,
    pub lambdas: &'p Table<LambdaId, Function>,
    pub computations: &'p Table<ComputationId, Function>,
    pub host_calls: &'p Table<HostCallId, HostCall>,
    pub effects: &'p Table<EffectId, Signature>,
    pub commands: &'p Table<CommandId, Signature>,
    pub inputs: &'p Table<InputId, Signature>,
    program: &'p Program,
}

impl<'p> Partial<'p> {
    pub fn of(program: &'p Program) -> Self {
        Self {
            subtypes: &program.subtypes,
            structs: &program.structs,
            enums: &program.enums,
            extra_types: &program.extra_types,
            globals: &program.globals,
            locals: &program.locals,
            sequences: &program.sequences,
            lambdas: &program.lambdas,
            computations: &program.computations,
            host_calls: &program.host_calls,
            effects: &program.effects,
            commands: &program.commands,
            inputs: &program.inputs,
            program,
        }
    }

    /// The type as a story writes it.
    pub fn type_name(&self, ty: &Type) -> String {
        self.program.type_name(ty)
    }

    /// As [`Program::base`].
    pub fn base(&self, ty: &'p Type) -> &'p Type {
        self.program.base(ty)
    }
}
