//! The second pass, which meets the declarations in the order of the text.

use super::first_pass::declared_by;
use crate::builtins::Declaration;
use crate::check::common::call::Call;
use crate::check::common::nodes::normal;
use crate::check::common::want::Want;
use crate::check::loading::Unit;
use crate::check::names::declare::Claim;
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace};
use crate::check::state::scopes::Wall;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::program::{Function, HostCall, Signature};

impl<'a> Checker<'a> {
    pub fn file(&mut self, unit: &'a Unit) {
        self.reports.enter_file(unit.file);
        self.statements(unit.body(), Some(unit));
    }

    /// `top` is the file at whose top level it stands, if it does.
    pub fn declaration(&mut self, form: Declaration, call: Call, top: Option<&'a Unit>) {
        match (form, top) {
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
            (_, Some(_)) => _ = self.declare(form, call),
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
                self.declare(form, call);
            }
        }
    }

    fn declare(&mut self, form: Declaration, call: Call) -> Option<()> {
        if form == Declaration::RequireExtension {
            let [name] = self.exactly(call)?;
            self.name(name, "extension")?;
        }
        if form == Declaration::Rename {
            return self.rename(call);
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
        if kind == Namespace::Variable {
            return self.global(call, form == Declaration::External);
        }
        let node = &self.at_least(call, index + 1)?[index];
        let mut name = self.new_name(node, kind.noun())?;
        if kind == Namespace::Instruction && name.len() > 1 && name.ends_with('!') {
            name.pop();
        }
        if self.claim(kind, &name, node.span) != Claim::New {
            return None;
        }
        self.names.declaring = Some(node.span);
        self.declare_callable(form, call, name, index);
        self.names.declaring = None;
        Some(())
    }

    /// Declares something that takes arguments. Its name is the argument at `index`.
    fn declare_callable(&mut self, form: Declaration, call: Call, name: String, index: usize) {
        let span = call.arguments[index].span;
        let signature = |checker: &mut Self| {
            let parameters = checker.types(&call.arguments[index + 1..]);
            Signature { name: name.clone(), parameters, span }
        };
        match form {
            Declaration::Instruction => {
                let id = self.declare_instruction(call, &name);
                self.names
                    .instructions
                    .insert(name, id.map_or(Callee::Mistaken, Callee::Instruction));
            }
            Declaration::Computation => {
                let callee = self.computation(call, &name).unwrap_or(Callee::Mistaken);
                self.names.computations.insert(name, callee);
            }
            Declaration::ExtraInstruction => {
                let signature = signature(self);
                let id = self.program.commands.push(signature);
                self.names.instructions.insert(name, Callee::Command(id));
            }
            Declaration::ExtraComputation => {
                let host_call =
                    HostCall { result: self.ty(&call.arguments[0]), signature: signature(self) };
                let id = self.program.host_calls.push(host_call);
                self.names.computations.insert(name, Callee::HostCall(id));
            }
            Declaration::Effect => {
                let signature = signature(self);
                self.names.effects.insert(name, self.program.effects.push(signature));
            }
            _ => {
                let signature = signature(self);
                self.names.events.insert(name, self.program.inputs.push(signature));
            }
        }
    }

    fn computation(&mut self, call: Call, name: &str) -> Option<Callee> {
        let [node, parameters, body] = self.exactly(call)?;
        let parameters = self.parameters(parameters)?;
        let body = self.walled(Wall::Computation, &parameters, |checker| {
            checker.purely("a computation", |checker| checker.infer(body, Want::Loose))
        });
        let function = Function { name: name.into(), parameters, body, span: node.span };
        Some(Callee::Computation(self.program.computations.push(function)))
    }
}
