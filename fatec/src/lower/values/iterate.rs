//! Maps, folds, partitions and merges, with their callbacks as closures.

use crate::lower::Lowerer;
use crate::lowered::{Closure, Expr, Holder, Routine, is_copy};
use crate::program::{self, Callback, Iteration, Type};

impl Lowerer<'_> {
    pub(super) fn iterate(
        &mut self,
        expr: &program::Expr,
        iteration: Iteration,
        operands: &[program::Expr],
        callback: &Callback,
    ) -> Expr {
        self.computed(|this| {
            this.bind_values(&callback.captures);
            let items =
                |this: &mut Self, index: usize| Routine::Iter.of([this.borrow(&operands[index])]);
            let (routine, mut lowered, borrowed): (_, _, &[bool]) = match iteration {
                Iteration::FoldLeft | Iteration::FoldRight => {
                    let routine = if iteration == Iteration::FoldLeft {
                        Routine::FoldLeft
                    } else {
                        Routine::FoldRight
                    };
                    let collection =
                        this.lazy_range(&operands[1]).unwrap_or_else(|| this.borrow(&operands[1]));
                    (routine, vec![collection, this.value(&operands[0])], &[false, true])
                }
                Iteration::Map => {
                    (Routine::Mapped, vec![this.borrow(&operands[0])], &[false, true])
                }
                Iteration::Partition => {
                    (Routine::Partitioned, vec![this.borrow(&operands[0])], &[false, true])
                }
                Iteration::Merge => {
                    (Routine::Merge, vec![items(this, 0), items(this, 1)], &[false, true, true])
                }
                Iteration::SafeMerge => {
                    let sides = vec![
                        items(this, 0),
                        this.borrow(&operands[1]),
                        items(this, 2),
                        this.borrow(&operands[3]),
                    ];
                    (Routine::SafeMerge, sides, &[false, true, false, true])
                }
            };
            lowered.push(this.closure(callback, borrowed));
            let makes_list =
                matches!(routine, Routine::Mapped | Routine::Merge | Routine::SafeMerge);
            let result = routine.of(lowered);
            if makes_list && matches!(expr.ty, Type::Set(_)) {
                Routine::ToSet.of([result])
            } else {
                result
            }
        })
    }

    /// `borrowed` says which parameters the runtime hands over by reference.
    pub(super) fn closure(&mut self, callback: &Callback, borrowed: &[bool]) -> Expr {
        let mut parameters = Vec::new();
        let body = self.computed(|this| {
            for (&local, &is_borrowed) in callback.parameters.iter().zip(borrowed) {
                let stays_borrowed =
                    is_borrowed && !is_copy(this.program, &this.program.locals[local].ty);
                let variable = this.variable_for(
                    local,
                    if stays_borrowed { Holder::Shared } else { Holder::Owned },
                );
                this.adopt(local, variable);
                parameters.push((variable, is_borrowed));
            }
            this.value(&callback.body)
        });
        Expr::Closure(Box::new(Closure {
            parameters,
            body: body.into(),
            span: Some(callback.body.span),
        }))
    }
}
