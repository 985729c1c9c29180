//! Finds the read after which a variable is not needed, so that its value moves without a copy.
//!
//! A value that is not shared is then changed in place, which makes a fold into a list linear. The
//! search goes only through forms whose earlier operands are values of their own by then: under
//! any other, one of them might still borrow the variable.

use super::Change;
use crate::generate::Generator;
use crate::generate::scope::ExprKey;
use crate::generate::weight::is_long;
use crate::program::{Expr, ExprKind, Iteration, LocalId, Op};

impl Generator<'_> {
    /// `uses` are evaluated in order, each to a value, and nothing reads `local` after them.
    pub(in crate::generate) fn mark_last_use<'e>(
        &mut self,
        local: LocalId,
        uses: impl DoubleEndedIterator<Item = &'e Expr>,
    ) {
        if !self.is_copy(&self.program.locals[local].ty) && !self.is_addressed(local) {
            self.mark_in_last(local, uses);
        }
    }

    fn mark_in_last<'e>(
        &mut self,
        local: LocalId,
        uses: impl DoubleEndedIterator<Item = &'e Expr>,
    ) {
        if let Some(last) = uses.rev().find(|expr| mentions(expr, local)) {
            self.mark_in(local, last);
        }
    }

    fn mark_in(&mut self, local: LocalId, expr: &Expr) {
        if let Some((change, original)) = Change::of(expr) {
            let is_last = !change.follows(original);
            return self.mark_in_last(local, is_last.then_some(original).into_iter());
        }
        match &expr.kind {
            ExprKind::Local(_) => self.scope.last_uses.extend([ExprKey::of(expr)]),
            ExprKind::Convert(inner) => self.mark_in(local, inner),
            // The closures of a long one would each take the variable.
            ExprKind::Branch(branch) if !is_long(branch) => {
                for outcome in branch.outcomes() {
                    self.mark_in_last(local, [outcome].into_iter());
                }
            }
            ExprKind::Let(bindings, result) => {
                self.mark_in_last(
                    local,
                    bindings.iter().map(|(_, value)| value).chain([&**result]),
                );
            }
            ExprKind::Eval(lambda, arguments) if !mentions(lambda, local) => {
                self.mark_in_last(local, arguments.iter());
            }
            ExprKind::Construct(operands)
            | ExprKind::Variant(_, operands)
            | ExprKind::Call(_, operands)
            | ExprKind::Op(Op::PopLeft | Op::PopRight, operands) => {
                self.mark_in_last(local, operands.iter());
            }
            ExprKind::Iterate(Iteration::FoldLeft | Iteration::FoldRight, operands, _)
                if !mentions(&operands[1], local) =>
            {
                self.mark_in_last(local, operands[..1].iter());
            }
            _ => {}
        }
    }
}

fn mentions(expr: &Expr, local: LocalId) -> bool {
    expr.any(&|expr| matches!(expr.kind, ExprKind::Local(read) if read == local))
}
