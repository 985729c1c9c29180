//! Which variable a name means.

use crate::check::state::Checker;
use crate::check::state::scopes::{Captures, Variable, Wall};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::CONFLICTING;
use crate::index::{Symbol, SymbolKind};
use crate::program::{ExprKind, Local, LocalId, Type};
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub fn variable(&self, name: &str) -> Option<Variable> {
        let global = || self.names.globals.get(name).copied().map(Variable::Global);
        let constant = || self.names.constants.get(name).copied().map(Variable::Constant);
        let variable =
            self.scopes.local(name).map(Variable::Local).or_else(global).or_else(constant);
        variable.filter(|it| self.scopes.horizon.is_none_or(|horizon| horizon.sees(*it)))
    }

    /// What reads a variable that is in scope under `name`.
    pub fn read(&mut self, variable: Variable, name: &str) -> ExprKind {
        match variable {
            Variable::Global(id) => ExprKind::Global(id),
            Variable::Constant(id) => ExprKind::Call(id, Vec::new()),
            Variable::Local(id) => {
                let place = self.scopes.by_name[name].last().map_or(0, |local| local.1);
                let outside = self.scopes.lambdas.partition_point(|lambda| lambda.start <= place);
                ExprKind::Local(self.capture_from(outside, id))
            }
        }
    }

    /// The innermost lambda's copy of `local`, which the lambdas from `first` on all capture.
    pub fn capture_from(&mut self, first: usize, mut local: LocalId) -> LocalId {
        for Captures { copies, .. } in &mut self.scopes.lambdas[first..] {
            let known = copies.iter().find(|copy| copy.0 == local).map(|copy| copy.1);
            local = known.unwrap_or_else(|| {
                let copy = self.program.locals.push(self.program.locals[local].clone());
                copies.push((local, copy));
                copy
            });
        }
        local
    }

    /// Its name, its type and where it is declared.
    pub fn describe(&self, variable: Variable) -> (&str, &Type, Span) {
        match variable {
            Variable::Local(id) => {
                let local = &self.program.locals[id];
                (&local.name, &local.ty, local.span)
            }
            Variable::Global(id) => {
                let global = &self.program.globals[id];
                (&global.name, &global.ty, global.span)
            }
            Variable::Constant(id) => {
                let constant = &self.program.computations[id];
                (&constant.name, &constant.body.ty, constant.span)
            }
        }
    }

    /// Opens a scope, whose text is at `span`.
    pub fn scoped<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer_span = self.scopes.span.replace(span);
        let outer = std::mem::replace(&mut self.scopes.start, self.scopes.declared.len());
        let checked = check(self);
        for local in self.scopes.declared.drain(self.scopes.start..) {
            let name = &self.program.locals[local].name;
            self.scopes.by_name.get_mut(name).and_then(Vec::pop);
            self.scopes.ended.insert(name.clone(), local);
        }
        (self.scopes.start, self.scopes.span) = (outer, outer_span);
        checked
    }

    /// Checks a body that sees its parameters and no other local.
    pub fn walled<T>(
        &mut self,
        wall: Wall,
        span: Span,
        parameters: &[LocalId],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.scopes.wall, (self.scopes.declared.len(), wall));
        self.note_closed_body(span);
        let checked = self.with_parameters(span, parameters, check);
        self.scopes.wall = outer;
        checked
    }

    pub fn with_parameters<T>(
        &mut self,
        span: Span,
        parameters: &[LocalId],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(span, |checker| {
            parameters.iter().for_each(|&parameter| checker.bind(parameter, span.start));
            check(checker)
        })
    }

    /// Makes a local that is not in scope yet.
    pub fn new_local(&mut self, kind: SymbolKind, name: &Node, ty: Type) -> LocalId {
        match self.new_name(name, "variable") {
            Some(word) => {
                self.note_symbol(Symbol::new(kind, &word, name.span).ty(&ty));
                self.program.locals.push(Local { name: word, ty, hidden: false, span: name.span })
            }
            None => self.program.hidden_local("", ty, name.span),
        }
    }

    /// Makes a local that is in scope from the end of `declaration` on.
    pub fn declare_local(
        &mut self,
        kind: SymbolKind,
        name: &Node,
        ty: Type,
        declaration: Span,
    ) -> LocalId {
        let local = self.new_local(kind, name, ty);
        self.bind(local, declaration.end);
        local
    }

    fn bind(&mut self, local: LocalId, start: u32) {
        let Local { name, span, hidden: false, .. } = &self.program.locals[local] else { return };
        let (name, span) = (name.clone(), *span);
        self.note_scope(span, start);
        let others = self.scopes.by_name.entry(name.clone()).or_default();
        let rival = others.last().filter(|(_, place)| *place >= self.scopes.start).copied();
        others.push((local, self.scopes.declared.len()));
        self.scopes.declared.push(local);
        match rival.map(|(rival, _)| self.program.locals[rival].span) {
            None => {}
            Some(first) if first == span => self.warn_of_repeat("variable", &name, span),
            Some(first) => {
                let message = format!("the variable `{name}` is already declared in this scope");
                let error = Diagnostic::error(CONFLICTING, span, message)
                    .related(first, "first declared here")
                    .hint(format!(
                        "rename one of them, or change the first with `(set! {name} ...)`"
                    ));
                self.report(error);
            }
        }
    }

    /// Shadows the variable `name`, if there is one, by a local that is not in the index.
    pub fn hide_variable(&mut self, name: &str, span: Span) {
        if self.variable(name).is_some() {
            let local = Local { name: name.into(), ty: Type::Unknown, hidden: false, span };
            let local = self.program.locals.push(local);
            self.bind(local, span.end);
        }
    }
}
