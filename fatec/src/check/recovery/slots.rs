//! What each argument of a built-in is, going by its signature in the table.

use crate::builtins::{self, Builtin, Form, Instruction, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Value,
    Type,
    Sequence,
    Prose,
    /// Prose in parentheses of its own.
    Label,
    Body,
    /// A value or a body, as the form around it is.
    Outcome,
    /// A word and then values, in parentheses.
    NamedValues,
    /// A test and then an outcome, in parentheses.
    ConditionArm,
    CaseArm,
    PatternArm,
    Parameters,
    /// Declares names for the arguments after it.
    Bindings,
    /// A word that is no use of anything that can be found without the rest of the form.
    Word,
}

/// The slot of each argument in turn. The last is that of all further ones.
pub fn slots(builtin: &Builtin) -> Vec<Slot> {
    let mut slots = Vec::new();
    for part in builtins::parameters(builtin.arguments) {
        slots.push(slot(part.trim_end_matches(['+', '*']), builtin.form));
        if part.ends_with(['+', '*']) {
            break;
        }
    }
    slots
}

fn slot(part: &str, form: Form) -> Slot {
    match part {
        "NAME" if form == Form::Value(Value::Var) => Slot::Value,
        "NAME" if matches!(form, Form::Value(Value::Sequence | Value::Visits)) => Slot::Sequence,
        "NAME" if form == Form::Instruction(Instruction::ForEach) => Slot::Bindings,
        "" | "NAME" | "FIELD" | "MODE" | "CATEGORY" | "WORD" => Slot::Word,
        "TYPE" | "RESULT_TYPE" => Slot::Type,
        "SEQUENCE" => Slot::Sequence,
        "PROSE" | "ITEM" => Slot::Prose,
        "(PROSE)" => Slot::Label,
        "INSTRUCTION" | "STEP" | "ENTRY" if !matches!(form, Form::Value(_)) => Slot::Body,
        "THEN" | "OTHERWISE" | "CONTENT" => Slot::Outcome,
        "EFFECT" | "(NAME VALUE*)" | "(FIELD VALUE)" | "(KEY VALUE)" => Slot::NamedValues,
        "(CONDITION OUTCOME)" => Slot::ConditionArm,
        "(CASE OUTCOME)" => Slot::CaseArm,
        "(PATTERN OUTCOME)" => Slot::PatternArm,
        "((TYPE NAME)*)" => Slot::Parameters,
        "((NAME VALUE)*)" | "FIRST" => Slot::Bindings,
        _ => Slot::Value,
    }
}
