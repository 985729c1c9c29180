//! A function while it is built and rewritten.

use super::spelling::{Case, Namespace};
use crate::lowered::{Access, Function, Holder, Ty, Variable, World, WorldParameter, is_copy};
use crate::program::{Program, VariableId};

/// The names of the world, and those that probes use.
const RESERVED: &[&str] =
    &["at", "cx", "depth", "g", "heap", "host", "locals", "probed", "probed_2", "probed_3"];

pub(super) struct Draft<'p> {
    pub program: &'p Program,
    pub function: Function,
    /// What its own body is handed.
    pub world: Vec<(World, Access)>,
    names: Namespace,
}

impl<'p> Draft<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            function: Function::default(),
            world: Vec::new(),
            names: Namespace::without(RESERVED),
        }
    }

    /// `spelled`, with a number if the function has that name already. It may be made from a
    /// keyword, whose `_` must not come next to another.
    pub fn claim(&mut self, spelled: &str) -> String {
        self.names.claim(spelled.replace("__", "_").trim_end_matches('_'), Case::Snake)
    }

    pub fn variable(&mut self, name: String, ty: Ty, holder: Holder) -> VariableId {
        self.function.variables.push(Variable::new(name, ty, holder))
    }

    pub fn temporary(&mut self, hint: &str, ty: Ty) -> VariableId {
        let name = self.claim(hint);
        self.variable(name, ty, Holder::Owned)
    }

    pub fn is_copy(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Story(ty) => is_copy(self.program, ty),
            Ty::Unit | Ty::Index | Ty::Str | Ty::Cell | Ty::Step => true,
            Ty::Loan | Ty::Arguments | Ty::Inferred => false,
        }
    }
}

pub(super) fn world_parameters(world: &[(World, Access)]) -> Vec<WorldParameter> {
    world.iter().map(|&(world, access)| WorldParameter { world, access, is_used: true }).collect()
}
