//! Declarations, as the walk through the text meets them.

use super::calls::Call;
use super::files::Unit;
use super::heads::Callee;
use super::names::{Claim, Kind, normal};
use super::scopes::{Variable, Wall};
use super::survey::declared_by;
use super::values::Want;
use super::{Checker, INVALID_USE, SYNTAX, expr, mistake};
use crate::builtins::Declaration;
use crate::diagnostic::Diagnostic;
use crate::program::{Expr, ExprKind, Function, Global, HostCall, Signature, StmtKind, Type};
use crate::syntax::Node;

impl<'a> Checker<'a> {
    pub(super) fn file(&mut self, unit: &'a Unit) {
        self.reports.enter_file(unit.file);
        self.statements(unit.body(), Some(unit));
    }

    /// `top` is the file at whose top level it stands, if it does.
    pub(super) fn declaration(&mut self, form: Declaration, call: Call, top: Option<&'a Unit>) {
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
        if kind == Kind::Sequence {
            return self.define_sequence(call);
        }
        if kind == Kind::Type {
            let name = normal(call.arguments.get(index)?.word()?);
            self.names.types.get_mut(&*name)?.is_visible = true;
            return Some(());
        }
        if kind == Kind::Variable {
            return self.global(call, form == Declaration::External);
        }
        let node = &self.at_least(call, index + 1)?[index];
        let mut name = self.new_name(node, kind.noun())?;
        if kind == Kind::Instruction && name.len() > 1 && name.ends_with('!') {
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

    fn global(&mut self, call: Call, external: bool) -> Option<()> {
        self.names.declaring = call.arguments.get(1).map(|name| name.span);
        let parts = self.variable_parts(call, if external { 2 } else { 3 });
        self.names.declaring = None;
        let (node, ty, value) = parts?;
        let name = self.new_name(node, "variable")?;
        let claim = self.claim(Kind::Variable, &name, node.span);
        let id = match self.names.globals.get(&name) {
            Some(&id) if claim == Claim::Repeated && self.program.globals[id].ty == ty => id,
            Some(&id) => {
                if claim == Claim::Repeated {
                    let message =
                        format!("`{name}` has another type each time its file is included");
                    self.report(
                        Diagnostic::error(INVALID_USE, node.span, message).hint("name its type"),
                    );
                }
                self.program.globals[id].ty = Type::Unknown;
                return None;
            }
            None => {
                let global = Global { name: name.clone(), ty, external, span: node.span };
                let id = self.program.globals.push(global);
                self.names.globals.insert(name, id);
                self.uses.watched.extend((!external).then_some(Variable::Global(id)));
                id
            }
        };
        self.emit(StmtKind::Initialise(id, value?), call.span);
        Some(())
    }

    pub(super) fn local(&mut self, call: Call) -> Option<()> {
        let (name, ty, value) = self.variable_parts(call, 3)?;
        let value = value.unwrap_or_else(|| expr(ExprKind::Default, ty.clone(), name.span));
        let local = self.declare_local(name, ty);
        self.uses.watched.push(Variable::Local(local));
        self.emit(StmtKind::Local(local, value), call.span);
        Some(())
    }

    /// Reads `TYPE NAME [VALUE]`, of which there may be `most`.
    fn variable_parts<'n>(
        &mut self,
        call: Call<'n>,
        most: usize,
    ) -> Option<(&'n Node, Type, Option<Expr>)> {
        if let Some((name, hint)) = self.misplaced_type(call) {
            let message = format!("`{}` needs a type and then a name", call.name);
            let error = Diagnostic::error(SYNTAX, call.span, message).hint(hint);
            self.report(self.invisible_cause(call.arguments).unwrap_or(error));
            return Some((name, Type::Unknown, None));
        }
        let arguments = self.at_least(call, 2)?;
        let (name, value) = (&arguments[1], arguments.get(2));
        if self.between(call, 2, most).is_none() {
            return Some((name, Type::Unknown, None));
        }
        let value = match value {
            None => return Some((name, self.ty(&arguments[0]), None)),
            Some(value) if self.is_auto(&arguments[0]) => self.infer(value, Want::Loose),
            Some(value) => {
                let ty = self.ty(&arguments[0]);
                let value = self.check(value, &ty);
                if value.ty == ty { value } else { Expr { ty, ..mistake(value.span) } }
            }
        };
        self.name_lambda(&value, name.word().unwrap_or_default());
        Some((name, value.ty.clone(), Some(value)))
    }

    /// The name and the fix, if a variable's type is left out or follows its name.
    fn misplaced_type<'n>(&self, call: Call<'n>) -> Option<(&'n Node, String)> {
        let is_type = |word: &str| self.is_type(word);
        let (first, rest) = call.arguments.split_first()?;
        let name = first
            .word()
            .filter(|&word| !is_type(word) && !matches!(word, "auto" | "sequence" | "seq"))?;
        if let ("list" | "set" | "ptr" | "maybe", [part, variable, ..]) = (name, rest)
            && part.word().is_some_and(is_type)
        {
            let (part, word) = (part.word()?, variable.word()?);
            return Some((variable, format!("write `({} ({name} {part}) {word})`", call.name)));
        }
        let parts = match rest {
            [] => format!("TYPE {name}"),
            [ty, ..] if ty.word().is_some_and(is_type) => format!("{} {name}", ty.word()?),
            [value] if value.word().is_none_or(super::words::is_numeral) => {
                format!("auto {name} {}", self.quote(value.span))
            }
            _ => return None,
        };
        Some((
            first,
            format!("write `({} {parts}{})`", call.name, if rest.len() > 1 { " ..." } else { "" }),
        ))
    }
}
