//! A file of stubs: computations that stand in for the game's, so that a story plays without it.

use crate::builtins::{Declaration, Form};
use crate::check::common::call::Call;
use crate::check::common::nodes::{normal, unwrap_ignored};
use crate::check::loading::Unit;
use crate::check::state::Checker;
use crate::check::state::names::Callee;
use crate::check::state::scopes::Wall;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{CONFLICTING, INVALID_USE};
use crate::program::{Function, HostCallId};
use crate::syntax::Node;

impl<'a> Checker<'a> {
    /// It is read after the story, and so sees all of its names.
    pub fn stubs(&mut self, unit: &'a Unit) {
        self.reports.enter_file(unit.file);
        let mut is_refused = false;
        for node in unit.body() {
            let (content, _) = unwrap_ignored(node);
            let builtin = match content.call().and_then(|(name, _)| self.statement_head(name)) {
                Some(Callee::Builtin(builtin)) => Some(builtin),
                _ => None,
            };
            let call = builtin.and_then(|builtin| Call::new(content, builtin));
            let was_refused = std::mem::take(&mut is_refused);
            match (call, builtin.map(|builtin| builtin.form)) {
                (Some(call), Some(Form::Declaration(Declaration::Computation))) => {
                    match self.stubbed(call) {
                        Some(id) => drop(self.stub(id, call)),
                        None => self.statements(std::slice::from_ref(node), Some(unit)),
                    }
                }
                (_, Some(Form::Declaration(Declaration::Constant | Declaration::External))) => {
                    self.statements(std::slice::from_ref(node), Some(unit));
                }
                (_, Some(Form::Declaration(Declaration::Require)))
                    if !unit.loads.contains_key(&content.span) => {}
                // One error for a run of words.
                _ if was_refused && node.word().is_some() => is_refused = true,
                _ => {
                    self.refuse_in_stubs(node);
                    is_refused = true;
                }
            }
        }
    }

    fn refuse_in_stubs(&mut self, node: &Node) {
        let message = "a file of stubs can hold only computations, constants and externals";
        let hint = "it sees all that the story declares; move this into the story";
        self.report(Diagnostic::error(INVALID_USE, node.span, message).hint(hint));
    }

    fn stubbed(&self, call: Call) -> Option<HostCallId> {
        match self.names.computations.get(&*normal(call.arguments.first()?.word()?))? {
            Callee::HostCall(id) => Some(*id),
            _ => None,
        }
    }

    fn stub(&mut self, id: HostCallId, call: Call) -> Option<()> {
        let [name, list, body] = self.exactly(call)?;
        let parameters = self.parameters(list)?;
        let extra = &self.program.host_calls[id];
        let (signature, result) = (&extra.signature, extra.result.clone());
        let own_name = signature.name.clone();
        if let Some(first) = extra.stub {
            let message = format!("`{own_name}` has a stub already");
            let error = Diagnostic::error(CONFLICTING, name.span, message);
            return self.fail(error.related(self.program.computations[first].span, "it is here"));
        }
        if self.types_of(&parameters) != signature.parameters {
            let types = signature.parameters.iter().zip(1..);
            let types = types.map(|(ty, rank)| format!("({} _{rank})", self.program.type_name(ty)));
            let hint = format!("write `({})`, with any names", types.collect::<Vec<_>>().join(" "));
            let message = format!("this stub does not take what `{own_name}` does");
            let error = Diagnostic::error(CONFLICTING, list.span, message);
            return self.fail(error.related(signature.span, "declared here").hint(hint));
        }
        let body = self.walled(Wall::Computation, body.span, &parameters, |checker| {
            checker.purely("a computation", |checker| checker.check(body, &result))
        });
        let function = Function::new(own_name, parameters, body, name.span);
        self.program.host_calls[id].stub = Some(self.program.computations.push(function));
        Some(())
    }
}
