//! Lambdas and declared computations, as plain functions.

use crate::lower::Lowerer;
use crate::lower::spelling::{Case, Namespace, constant_for};
use crate::lowered::{Access, Function, Holder, Ty, World};
use crate::program::{self, ComputationId, Id, LambdaId, Table};

impl Lowerer<'_> {
    pub(in crate::lower) fn lambdas(&mut self) -> Table<LambdaId, Function> {
        self.functions(&self.program.lambdas, self.registry.names.lambdas.clone())
    }

    pub(in crate::lower) fn computations(&mut self) -> Table<ComputationId, Function> {
        self.functions(&self.program.computations, self.registry.names.computations.clone())
    }

    fn functions<I: Id>(
        &mut self,
        functions: &Table<I, program::Function>,
        names: Vec<String>,
    ) -> Table<I, Function> {
        let mut pages = Namespace::default();
        let lower = |(function, name): (&program::Function, String)| {
            self.begin_function(function.span, &[World::Depth], Access::Read);
            let parameters = function.parameters.iter();
            let parameters: Vec<_> =
                parameters.map(|&local| self.variable_for(local, Holder::Owned)).collect();
            let body = self.computed(|this| {
                function
                    .parameters
                    .iter()
                    .zip(&parameters)
                    .for_each(|(local, it)| this.adopt(*local, *it));
                this.value(&function.body)
            });
            self.name_page(&name, &mut pages);
            self.finish_function(
                &name,
                parameters,
                Ty::Story(function.body.ty.clone()),
                body.into(),
            )
        };
        functions.values().zip(names).map(lower).collect()
    }

    /// For a function that can be called from any sequence.
    pub(in crate::lower) fn name_page(&mut self, function: &str, taken: &mut Namespace) {
        let page = &mut self.draft.function.page;
        page.name = (!page.is_empty()).then(|| taken.claim(&constant_for(function), Case::Snake));
    }
}
