//! Computations.
//!
//! `value` and `place` push no statement: what they need goes into a block of their own, so that
//! an operand to their left that is still to be evaluated keeps its turn.

mod assign;
mod branch;
mod change;
mod convert;
mod function;
mod iterate;
mod message;
mod operator;
mod place;
mod query;

pub(super) use branch::Bindings;

use super::Lowerer;
use crate::lowered::{
    Access, Arm, Callable, Constructor, Expr, Match, Memory, Pattern, Place, Routine, SceneUse, Ty,
    World, erased,
};
use crate::program::{self, ExprKind, Type};

fn is_scalar_constant(function: &program::Function) -> bool {
    function.is_constant
        && matches!(function.body.kind, ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Bool(_))
}

impl Lowerer<'_> {
    /// A value of its own.
    pub(super) fn value(&mut self, expr: &program::Expr) -> Expr {
        let place = self.place(expr);
        self.owned(place, &expr.ty)
    }

    pub(super) fn values(&mut self, exprs: &[program::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn borrow(&mut self, expr: &program::Expr) -> Expr {
        self.place(expr).borrowed()
    }

    /// A string, borrowed.
    pub(super) fn str(&mut self, expr: &program::Expr) -> Expr {
        match &expr.kind {
            ExprKind::String(string) => Expr::Str(string.clone()),
            _ => Routine::AsStr.of([self.borrow(expr)]),
        }
    }

    /// Where the value of `expr` can be read: a temporary, unless it has a place already.
    pub(super) fn place(&mut self, expr: &program::Expr) -> Place {
        match self.scope.evaluated(expr) {
            Some(place) => place.clone(),
            None => self.computation_in_order(expr, Self::form),
        }
    }

    fn form(&mut self, expr: &program::Expr) -> Place {
        let value = match &expr.kind {
            ExprKind::Global(global) => return Place::Global(*global),
            ExprKind::Local(local) => return self.local(*local, expr.span),
            ExprKind::Field(whole, index) => return self.read_field(expr, whole, *index),
            ExprKind::Index(whole, index) => return self.read_element(expr, whole, index),
            ExprKind::Deref(pointer) => {
                return Place::Target(self.place(pointer).into(), self.site(expr.span));
            }
            ExprKind::Convert(inner) => {
                let place = self.place(inner);
                return self.convert(place, &inner.ty, &expr.ty);
            }
            ExprKind::Int(number) => Expr::Int(*number),
            ExprKind::Float(number) => Expr::Float(*number),
            ExprKind::Bool(truth) => Expr::Bool(*truth),
            ExprKind::String(string) => Routine::StaticString.of([Expr::Str(string.clone())]),
            ExprKind::Text(parts) => {
                self.appended_copy(expr).unwrap_or_else(|| self.text(parts, expr.span))
            }
            ExprKind::Default => Expr::Default(Ty::Story(expr.ty.clone())),
            ExprKind::AddressOf(place) => self.address_of(place),
            ExprKind::Construct(parts) => {
                Constructor::Whole(expr.ty.clone()).of(self.values(parts))
            }
            ExprKind::Variant(index, values) => {
                Constructor::Variant(expr.ty.clone(), *index).of(self.values(values))
            }
            ExprKind::Op(op, operands) => self.operator(*op, operands, expr),
            ExprKind::Edit(edit, original) => self.edited_copy(expr, edit, original),
            ExprKind::Iterate(iteration, operands, callback) => {
                self.iterate(expr, *iteration, operands, callback)
            }
            ExprKind::Branch(branch) => self.branch_value(branch, &expr.ty),
            ExprKind::Let(bindings, result) => self.computed(|this| {
                this.bind_values(bindings);
                this.value(result)
            }),
            ExprKind::Lambda(lambda) => self.registry.lambda(*lambda).of([]),
            ExprKind::Partial(lambda, arguments) => self.partial(lambda, arguments, &expr.ty),
            ExprKind::Eval(lambda, arguments) => {
                let mut operands = vec![self.borrow(lambda)];
                operands.extend(self.values(arguments));
                operands.extend(
                    [self.at(expr.span), self.depth()].into_iter().chain(self.world(Access::Read)),
                );
                Routine::CallLambda.of(operands)
            }
            ExprKind::Call(id, _) if is_scalar_constant(&self.program.computations[*id]) => {
                return self.form(&self.program.computations[*id].body);
            }
            ExprKind::Call(computation, arguments) => {
                self.compute(*computation, arguments, expr.span)
            }
            ExprKind::HostCall(call, arguments) => self.ask(*call, arguments, expr.span),
            ExprKind::Sequence(sequence) => {
                self.registry.derived.scene_uses.insert(SceneUse::Frame);
                self.registry.callable(&expr.ty, Callable::Sequence(*sequence)).of([])
            }
            ExprKind::Vary(vary, mode, items) => {
                let subject = self.next_item(*vary, *mode, items.len());
                let items = (0..).zip(self.values(items));
                let items =
                    items.map(|(index, item)| Arm::new(Pattern::Numbers(vec![index]), item.into()));
                let nothing = Arm::new(Pattern::Any, Expr::Default(Ty::Story(Type::Text)).into());
                Expr::Match(Box::new(Match { subject, arms: items.chain([nothing]).collect() }))
            }
            ExprKind::Pick(branches) => {
                let tests = operator::slice(branches.iter().map(|it| self.value(&it.1)).collect());
                let mut memories: Vec<_> =
                    branches.iter().map(|it| self.memory(Memory::Vary(it.0))).collect();
                Routine::Pick.of([memories.swap_remove(0), tests, Expr::context()])
            }
            ExprKind::Chosen(entry) => {
                Routine::Chosen.of([Expr::context(), self.memory(Memory::Entry(*entry))])
            }
            ExprKind::Turns => Routine::Turns.of([Expr::context()]),
            ExprKind::Visits(sequence) => {
                Routine::Visits.of([Expr::context(), self.scene_number(*sequence)])
            }
        };
        value.into()
    }

    pub(super) fn bind_values(&mut self, bindings: &[(program::LocalId, program::Expr)]) {
        for (local, value) in bindings {
            let value = self.value(value);
            self.bind(*local, value);
        }
    }

    pub(super) fn scene_number(&mut self, sequence: program::SequenceId) -> Expr {
        if self.settings.is_wired {
            return Routine::SceneAt.of([Expr::context(), self.memory(Memory::Scene(sequence))]);
        }
        self.registry.derived.scene_uses.insert(SceneUse::Number);
        Expr::Scene(sequence)
    }

    /// Moves a `vary` on, and gives the number of its item.
    fn next_item(&mut self, vary: program::VaryId, mode: program::VaryMode, count: usize) -> Expr {
        let (vary, mode) = (self.memory(Memory::Vary(vary)), Constructor::Mode(mode).of([]));
        Routine::Vary.of([Expr::context(), vary, mode, Expr::Number(count as u32)])
    }

    fn partial(&mut self, lambda: &program::Expr, arguments: &[program::Expr], ty: &Type) -> Expr {
        let Type::Lambda(_, parameters) = &lambda.ty else {
            unreachable!("only a lambda is bound")
        };
        let held = [&lambda.ty].into_iter().chain(&parameters[..arguments.len()]).map(erased);
        let variant = self.registry.callable(ty, Callable::Partial(held.collect()));
        let values: Vec<_> =
            [lambda].into_iter().chain(arguments).map(|it| self.value(it)).collect();
        variant.of([Routine::Bound.of([Constructor::Tuple.of(values)])])
    }

    fn depth(&self) -> Expr {
        let has_depth = self.draft.world.iter().any(|(world, _)| *world == World::Depth);
        if has_depth { Expr::World(World::Depth, Access::Read) } else { Expr::Number(0) }
    }

    /// The range that `expr` would otherwise build a list of.
    pub(super) fn lazy_range(&mut self, expr: &program::Expr) -> Option<Expr> {
        let ExprKind::Op(program::Op::Range, bounds) = &expr.kind else { return None };
        let mut operands = self.values(bounds);
        operands.push(self.at(expr.span));
        Some(Routine::NewRange.of(operands))
    }
}
