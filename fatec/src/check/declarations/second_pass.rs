//! The second pass, which meets the declarations in the order of the text.

use super::first_pass::{declared_by, symbol_kind};
use crate::builtins::Declaration;
use crate::check::common::call::Call;
use crate::check::common::nodes::{Name, normal};
use crate::check::common::want::Want;
use crate::check::loading::Unit;
use crate::check::names::declare::Claim;
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace};
use crate::check::state::scopes::Wall;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::index::Symbol;
use crate::program::{ComputationId, Function, HostCall, Signature, Type};

impl<'a> Checker<'a> {
    pub fn file(&mut self, unit: &'a Unit) {
        self.reports.enter_file(unit.file);
        let outer = std::mem::replace(&mut self.progress.is_repeat, unit.is_repeat);
        self.statements(unit.body(), Some(unit));
        self.progress.is_repeat = outer;
    }

    /// `top` is the file at whose top level it stands, if it does. Gives `false` if a mistake
    /// left parts of it unread.
    pub fn declaration(&mut self, form: Declaration, call: Call, top: Option<&'a Unit>) -> bool {
        // Types are read in the first pass, and the forms that declare nothing hold only words.
        let has_code = declared_by(form).is_some_and(|(kind, _)| kind != Namespace::Type);
        match (form, top) {
            // Declaring it would change what is said about the rest of the story.
            _ if self.progress.is_recovering => return !has_code,
            (Declaration::Version, _) => {
                let message = "`fate_version` must be the first thing in its file";
                let hint = "keep one, with only comments above it";
                self.report(Diagnostic::error(SYNTAX, call.span, message).hint(hint));
            }
            (Declaration::Require | Declaration::Include, Some(unit)) => {
                if let Some(&loaded) = unit.loads.get(&call.span) {
                    self.file(&self.units[loaded]);
                }
            }
            (_, Some(_)) => return self.declare(form, call).is_some() || !has_code,
            (_, None) => {
                let message = format!("`{}` can stand only at the top level of a file", call.name);
                let hint = match form {
                    Declaration::Global => "move it out, or declare a `local`",
                    _ => "move it out of the form around it",
                };
                self.report(Diagnostic::error(INVALID_USE, call.head, message).hint(hint));
                // Declare it all the same, so that its uses are not errors too.
                self.reports.has_gaps |=
                    matches!(form, Declaration::Require | Declaration::Include);
                self.declare_early(form, call);
                return self.declare(form, call).is_some() || !has_code;
            }
        }
        true
    }

    fn declare(&mut self, form: Declaration, call: Call) -> Option<()> {
        if form == Declaration::RequireExtension {
            let [name] = self.exactly(call)?;
            self.name(name, "extension")?;
        }
        if form == Declaration::Rename {
            return self.rename(call);
        }
        if form == Declaration::Derive {
            return self.derive(call);
        }
        let (kind, index) = declared_by(form)?;
        if kind == Namespace::Sequence {
            return self.define_sequence(call);
        }
        if kind == Namespace::Type {
            let name = normal(call.arguments.get(index)?.word()?);
            self.names.types.get_mut(&*name)?.is_visible = true;
            return Some(());
        }
        if form == Declaration::Constant {
            return self.constant(call);
        }
        if kind == Namespace::Variable {
            return self.global(call, form == Declaration::External);
        }
        let node = &self.at_least(call, index + 1)?[index];
        let mut name = self.new_name(node, kind.noun())?;
        if kind == Namespace::Instruction && name.len() > 1 && name.ends_with('!') {
            name.pop();
        }
        let span = match kind {
            Namespace::Instruction => {
                Name { text: node.word()?, span: node.span }.without_bang().span
            }
            _ => node.span,
        };
        let symbol = Symbol::new(symbol_kind(form)?, &name, span);
        if self.claim(kind, &name, node.span) != Claim::New {
            self.note_symbol(symbol);
            return None;
        }
        self.names.declaring = Some(node.span);
        let declared = self.declare_callable(form, call, name, index);
        self.names.declaring = None;
        let (parameters, result) = declared.clone().unwrap_or_default();
        self.note_symbol(symbol.parameters(&parameters).ty(&result.unwrap_or(Type::Unknown)));
        declared.map(drop)
    }

    /// Declares something that takes arguments, and gives their types and that of any result. Its
    /// name is the argument at `index`.
    fn declare_callable(
        &mut self,
        form: Declaration,
        call: Call,
        name: String,
        index: usize,
    ) -> Option<(Vec<Type>, Option<Type>)> {
        if form == Declaration::Speaker {
            return self.declare_speaker(call, name).map(|()| (Vec::new(), None));
        }
        if form == Declaration::Options {
            return Some((self.define_options(call, name)?, None));
        }
        if form == Declaration::Instruction {
            let id = self.declare_instruction(call, &name);
            self.names.instructions.insert(name, id.map_or(Callee::Mistaken, Callee::Instruction));
            return Some((self.types_of(&self.program.sequences[id?].parameters), None));
        }
        if form == Declaration::Computation {
            let id = self.computation(call, &name);
            self.names.computations.insert(name, id.map_or(Callee::Mistaken, Callee::Computation));
            let function = &self.program.computations[id?];
            return Some((self.types_of(&function.parameters), Some(function.body.ty.clone())));
        }
        let result = (form == Declaration::ExtraComputation).then(|| self.ty(&call.arguments[0]));
        let parameters = self.types(&call.arguments[index + 1..]);
        let span = call.arguments[index].span;
        let signature = Signature { name: name.clone(), parameters: parameters.clone(), span };
        match (form, result.clone()) {
            (_, Some(result)) => {
                let id = self.program.host_calls.push(HostCall { signature, result, stub: None });
                self.names.computations.insert(name, Callee::HostCall(id));
            }
            (Declaration::ExtraInstruction, _) => {
                let id = self.program.commands.push(signature);
                self.names.instructions.insert(name, Callee::Command(id));
            }
            (Declaration::Tag, _) => {
                self.names.tags.insert(name, self.program.tags.push(signature));
            }
            (Declaration::Effect, _) => {
                self.names.effects.insert(name, self.program.effects.push(signature));
            }
            _ => {
                self.names.events.insert(name, self.program.inputs.push(signature));
            }
        }
        Some((parameters, result))
    }

    fn computation(&mut self, call: Call, name: &str) -> Option<ComputationId> {
        let [node, parameters, body] = self.exactly(call)?;
        let parameters = self.parameters(parameters)?;
        let body = self.walled(Wall::Computation, body.span, &parameters, |checker| {
            checker.purely("a computation", |checker| checker.infer(body, Want::Loose))
        });
        let function = Function::new(name.into(), parameters, body, node.span);
        Some(self.program.computations.push(function))
    }
}
