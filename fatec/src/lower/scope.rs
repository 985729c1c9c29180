//! Where the story's variables live in the function being lowered, and the code written so far.

use std::collections::HashMap;
use std::mem::{replace, take};

use super::Lowerer;
use super::draft::{Draft, world_parameters};
use super::passes;
use super::spelling::Case;
use crate::lowered::{
    Access, Block, Body, Expr, Function, Holder, Memory, Place, Routine, Slot, Stmt, Ty, World,
    is_copy,
};
use crate::program::{self, LocalId, Type, VariableId};
use crate::source::Span;

#[derive(Debug, Default)]
pub(super) struct Scope {
    /// The statements so far of the innermost block.
    pub out: Vec<Stmt>,
    names: HashMap<LocalId, String>,
    bindings: HashMap<LocalId, Binding>,
    /// Arguments that have been evaluated ahead of their form, by their address in the program.
    evaluated: HashMap<usize, Place>,
    /// The variables in scope that hold a cell, outermost first, each with its part of the heap.
    pub cells: Vec<(VariableId, String)>,
    /// Those of the frame, in order.
    pub slots: Vec<(Slot, VariableId)>,
    slot_variables: HashMap<LocalId, VariableId>,
}

#[derive(Clone, Debug)]
pub(super) enum Binding {
    Variable(VariableId),
    /// Its address is taken, so the variable holds a cell in this part of the heap.
    Cell(VariableId, String),
    /// A computation cannot change the heap, so it lends out copies of the first variable for as
    /// long as the second lives.
    Lent(VariableId, VariableId),
    /// A pin, which stands for something that stays as it is.
    Alias(Place),
}

/// Where a sequence keeps a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    Let,
    /// It is in scope at a pause.
    Frame,
}

fn address(expr: &program::Expr) -> usize {
    std::ptr::from_ref(expr).addr()
}

impl Scope {
    pub fn bind(&mut self, local: LocalId, binding: Binding) {
        self.bindings.insert(local, binding);
    }

    pub fn binding(&self, local: LocalId) -> &Binding {
        &self.bindings[&local]
    }

    pub fn evaluated(&self, expr: &program::Expr) -> Option<&Place> {
        if self.evaluated.is_empty() { None } else { self.evaluated.get(&address(expr)) }
    }

    /// Makes `place` stand for `expr`, until that is forgotten.
    pub fn substitute(&mut self, expr: &program::Expr, place: Place) {
        self.evaluated.insert(address(expr), place);
    }

    pub fn forget(&mut self, exprs: &[&program::Expr]) {
        exprs.iter().for_each(|expr| drop(self.evaluated.remove(&address(expr))));
    }
}

impl Lowerer<'_> {
    /// `first` is what the function takes before the globals, which it has with this access.
    pub(super) fn begin_function(&mut self, span: Span, first: &[World], access: Access) {
        (self.draft, self.scope, self.flow) =
            (Draft::new(self.program), Default::default(), Default::default());
        self.draft.function.span = span;
        self.draft.function.bodies.push(Body::default());
        let first = first.iter().map(|&world| (world, Access::Read));
        self.draft.world = first.chain(self.shared_world(access)).collect();
    }

    pub(super) fn finish_function(
        &mut self,
        name: &str,
        parameters: Vec<VariableId>,
        result: Ty,
        block: Block,
    ) -> Function {
        let world = world_parameters(&self.draft.world);
        self.draft.function.bodies[0] =
            Body { name: name.to_owned(), parameters, world, result, block };
        passes::finish(&mut self.draft);
        take(&mut self.draft.function)
    }

    fn shared_world(&self, access: Access) -> impl Iterator<Item = (World, Access)> + use<> {
        let heap = self.analysis.uses_heap.then_some((World::Heap, access));
        let host = self.analysis.calls_host.then_some((World::Host, Access::Write));
        [Some((World::Globals, access)), heap, Some((World::Context, Access::Write)), host]
            .into_iter()
            .flatten()
    }

    /// The last operands of every call to generated code.
    pub(super) fn world(&self, access: Access) -> impl Iterator<Item = Expr> + use<> {
        self.shared_world(access).map(|(world, access)| Expr::World(world, access))
    }

    /// The entry for a fault at `span`.
    pub(super) fn site(&mut self, span: Span) -> u32 {
        self.draft.function.page.sites.push(span);
        self.draft.function.page.sites.len() as u32 - 1
    }

    pub(super) fn at(&mut self, span: Span) -> Expr {
        Expr::Site(self.site(span))
    }

    pub(super) fn memory(&mut self, memory: Memory) -> Expr {
        self.draft.function.page.memories.push(memory);
        Expr::Memory(self.draft.function.page.memories.len() as u32 - 1)
    }

    pub(super) fn push(&mut self, stmt: Stmt) {
        self.scope.out.push(stmt);
    }

    pub(super) fn perform(&mut self, routine: Routine, operands: impl Into<Vec<Expr>>) {
        self.push(Stmt::Do(routine.of(operands)));
    }

    /// The statements that `lower` pushes, which have no point among them.
    pub(super) fn collected<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let outer = take(&mut self.scope.out);
        let result = lower(self);
        (replace(&mut self.scope.out, outer), result)
    }

    pub(super) fn straight(&mut self, lower: impl FnOnce(&mut Self)) -> Block {
        self.collected(lower).0.into()
    }

    /// What `lower` gives, after the statements that it pushes.
    pub(super) fn computed(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let (mut stmts, value) = self.collected(lower);
        let mut block = Block::from(value);
        stmts.append(&mut block.stmts);
        Block { stmts, ..block }.into()
    }

    /// Evaluates `value` here, into a new variable.
    pub(super) fn spill(&mut self, hint: &str, value: Expr, ty: &Type) -> Place {
        let variable = self.draft.temporary(hint, Ty::Story(ty.clone()));
        self.push(Stmt::Let(variable, value));
        Place::Variable(variable)
    }

    /// What `place` holds, as a value of its own. A later pass turns last uses into moves.
    pub(super) fn owned(&self, place: Place, ty: &Type) -> Expr {
        match place {
            Place::Temporary(value) => *value,
            place if is_copy(self.program, ty) => Expr::Copy(place),
            place if matches!(place.without_fields(), Place::Temporary(_)) => Expr::Move(place),
            place => Expr::Clone(place),
        }
    }

    /// A new variable with the name and type of a local, for a pattern or a parameter to bind.
    pub(super) fn variable_for(&mut self, local: LocalId, holder: Holder) -> VariableId {
        self.named_after(local, Ty::Story(self.program.locals[local].ty.clone()), holder)
    }

    fn named_after(&mut self, local: LocalId, ty: Ty, holder: Holder) -> VariableId {
        let name = self.scope.names.entry(local).or_insert_with(|| {
            self.draft
                .claim(&self.registry.speller.spell(&self.program.locals[local].name, Case::Snake))
        });
        self.draft.variable(name.clone(), ty, holder)
    }

    /// Makes `variable` the local of a computation, or of a choice that is being gathered.
    pub(super) fn adopt(&mut self, local: LocalId, variable: VariableId) {
        if !self.analysis.is_addressed(local) {
            return self.scope.bind(local, Binding::Variable(variable));
        }
        let hint = format!("{}_loan", self.draft.function.variables[variable].name);
        let loan = self.draft.temporary(&hint, Ty::Loan);
        self.push(Stmt::Let(loan, Routine::NewLoan.of([Expr::context()])));
        self.scope.bind(local, Binding::Lent(variable, loan));
    }

    /// Declares such a local.
    pub(super) fn bind(&mut self, local: LocalId, value: Expr) {
        let variable = self.variable_for(local, Holder::Owned);
        self.push(Stmt::Let(variable, value));
        self.adopt(local, variable);
    }

    /// Makes `variable` the local of a sequence, or moves its value to where that local lives.
    pub(super) fn receive(&mut self, local: LocalId, variable: VariableId, storage: Storage) {
        if storage == Storage::Let && !self.analysis.is_addressed(local) {
            return self.scope.bind(local, Binding::Variable(variable));
        }
        if storage == Storage::Frame {
            // Under its own name it would hide the slot.
            let hint = format!("new_{}", self.draft.function.variables[variable].name);
            self.draft.function.variables[variable].name = self.draft.claim(&hint);
        }
        let value = self.owned(Place::Variable(variable), &self.program.locals[local].ty);
        self.declare(local, value, storage);
    }

    /// Declares a local of a sequence.
    pub(super) fn declare(&mut self, local: LocalId, mut value: Expr, storage: Storage) {
        let ty = &self.program.locals[local].ty;
        if self.analysis.is_addressed(local) {
            // The value may read the heap, which the new cell then changes.
            value = self.apart_from(&Place::Cells(String::new()), "first", value, ty);
        }
        let (variable, held) = self.enter_scope(local, value, storage);
        self.push(match storage {
            Storage::Let => Stmt::Let(variable, held),
            Storage::Frame => Stmt::Assign(Place::Variable(variable), held),
        });
    }

    /// The variable of a sequence's local, and what it is to hold: `value`, or a cell of it.
    pub(super) fn enter_scope(
        &mut self,
        local: LocalId,
        value: Expr,
        storage: Storage,
    ) -> (VariableId, Expr) {
        let declared = &self.program.locals[local];
        let ty = (!self.analysis.is_addressed(local)).then(|| declared.ty.clone());
        let variable = match storage {
            Storage::Let => {
                self.named_after(local, ty.clone().map_or(Ty::Cell, Ty::Story), Holder::Owned)
            }
            Storage::Frame => self.slot(local, ty.clone()),
        };
        if ty.is_some() {
            self.scope.bind(local, Binding::Variable(variable));
            return (variable, value);
        }
        let cells = self.registry.cells(true, &declared.ty);
        self.scope.cells.push((variable, cells.clone()));
        self.scope.bind(local, Binding::Cell(variable, cells.clone()));
        (
            variable,
            Routine::Allocate.of([
                Place::Cells(cells).borrowed_mutably(),
                value,
                self.at(declared.span),
            ]),
        )
    }

    /// The slot of a local, which holds a value of type `ty`, or else a cell.
    pub(super) fn slot(&mut self, local: LocalId, ty: Option<Type>) -> VariableId {
        if let Some(variable) = self.scope.slot_variables.get(&local) {
            return *variable;
        }
        let variable =
            self.named_after(local, ty.clone().map_or(Ty::Cell, Ty::Story), Holder::Slot);
        self.scope.slot_variables.insert(local, variable);
        self.scope.slots.push((Slot { local, ty }, variable));
        variable
    }

    /// Where a local's value is. `span` is that of its use.
    pub(super) fn local(&mut self, local: LocalId, span: Span) -> Place {
        match self.scope.binding(local).clone() {
            Binding::Variable(variable) | Binding::Lent(variable, _) => Place::Variable(variable),
            Binding::Cell(variable, cells) => Place::Cell(cells, variable, self.site(span)),
            Binding::Alias(place) => place,
        }
    }

    /// Ends the variables in cells that were declared after the first `kept`, on one way out.
    pub(super) fn release_cells(&mut self, kept: usize) {
        let ending = self.scope.cells[kept..].to_vec();
        for (variable, cells) in ending.into_iter().rev() {
            let cell = Expr::Copy(Place::Variable(variable));
            self.perform(Routine::Release, [Place::Cells(cells).borrowed_mutably(), cell]);
        }
    }
}
