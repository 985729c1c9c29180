//! Lambdas, declared computations and the first values of globals, as plain functions.

use crate::lower::Lowerer;
use crate::lower::spelling::{Case, Namespace, constant_for};
use crate::lowered::{Access, Callee, Expr, Function, Holder, Routine, Ty, World, is_copy};
use crate::program::{
    self, ComputationId, Declaration, FirstValue, GlobalId, HostCallId, Id, LambdaId, LocalId,
    Table,
};
use crate::source::Span;

impl Lowerer<'_> {
    pub(in crate::lower) fn lambdas(&mut self) -> Table<LambdaId, Function> {
        self.functions(&self.program.lambdas, self.registry.names.lambdas.clone())
    }

    pub(in crate::lower) fn computations(&mut self) -> Table<ComputationId, Function> {
        self.functions(&self.program.computations, self.registry.names.computations.clone())
    }

    /// The top level has its own copy of each value, where the story has it.
    pub(in crate::lower) fn first_values(&mut self) -> Vec<(GlobalId, Function)> {
        let program = self.program;
        let mut computed = program.declarations();
        computed.retain(|declaration| declaration.kind == FirstValue::Computed);
        let names = computed.iter().map(|it| program.globals[it.global].name.as_str());
        let names = Namespace::default().claim_all(&mut self.registry.speller, names, Case::Snake);
        let mut pages = Namespace::default();
        let lower = |(it, name): (Declaration<'_>, String)| {
            (it.global, self.function(&name, &[], it.value, it.stmt.span, &mut pages))
        };
        computed.into_iter().zip(names).map(lower).collect()
    }

    fn functions<I: Id>(
        &mut self,
        functions: &Table<I, program::Function>,
        names: Vec<String>,
    ) -> Table<I, Function> {
        let mut pages = Namespace::default();
        let lower = |(it, name): (&program::Function, String)| {
            let function = self.function(&name, &it.parameters, &it.body, it.span, &mut pages);
            Function {
                is_cached: it.is_constant && !is_copy(self.program, &it.body.ty),
                ..function
            }
        };
        functions.values().zip(names).map(lower).collect()
    }

    fn function(
        &mut self,
        name: &str,
        locals: &[LocalId],
        value: &program::Expr,
        span: Span,
        pages: &mut Namespace,
    ) -> Function {
        self.begin_function(span, &[World::Depth], Access::Read);
        let parameters: Vec<_> =
            locals.iter().map(|&local| self.variable_for(local, Holder::Owned)).collect();
        let body = self.computed(|this| {
            locals.iter().zip(&parameters).for_each(|(local, it)| this.adopt(*local, *it));
            this.value(value)
        });
        self.name_page(name, pages);
        self.finish_function(name, parameters, Ty::Story(value.ty.clone()), body.into())
    }

    pub(super) fn compute(
        &mut self,
        id: ComputationId,
        arguments: &[program::Expr],
        span: Span,
    ) -> Expr {
        let mut operands = self.values(arguments);
        operands.push(Routine::Descend.of([Expr::context(), self.depth(), self.at(span)]));
        operands.extend(self.world(Access::Read));
        Expr::Call(Callee::Computation(id), operands)
    }

    /// Without a host, an extra computation is its stub, or else what the player was given for it.
    pub(super) fn ask(&mut self, id: HostCallId, arguments: &[program::Expr], span: Span) -> Expr {
        if let Some(stub) = self.program.host_calls[id].stub {
            return self.compute(stub, arguments, span);
        }
        let mut operands = self.values(arguments);
        if self.analysis.calls_host {
            operands.push(Expr::World(World::Host, Access::Write));
            return Expr::Call(Callee::Host(id), operands);
        }
        operands.extend([self.at(span), Expr::context()]);
        Expr::Call(Callee::Given(id), operands)
    }

    /// For a function that can be called from any sequence.
    pub(in crate::lower) fn name_page(&mut self, function: &str, taken: &mut Namespace) {
        let page = &mut self.draft.function.page;
        page.name = (!page.is_empty()).then(|| taken.claim(&constant_for(function), Case::Snake));
    }
}
