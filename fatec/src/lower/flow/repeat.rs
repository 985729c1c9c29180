//! Loops. One with no pause in it is a Rust loop, which only the host's budget can interrupt.

use super::Exit;
use crate::lower::Lowerer;
use crate::lower::order::written_order;
use crate::lower::scope::Storage;
use crate::lower::values::Bindings;
use crate::lowered::{Block, Comparison, Expr, Holder, If, Role, Routine, Step, Stmt, Ty, is_copy};
use crate::program::{self, ExprKind, LocalId, Loop, Op, Walk};

/// One round of a loop of any kind.
struct Round<'b> {
    /// Whether there is another round; none means always.
    test: Option<Expr>,
    item: Option<(LocalId, Expr)>,
    body: &'b program::Block,
    step: Option<&'b program::Block>,
    /// Whether that round was the last, for a loop that tests afterwards.
    is_over: Option<Expr>,
}

impl Lowerer<'_> {
    pub(super) fn repeat(&mut self, stmt: &program::Stmt, repeat: &Loop) {
        let is_endless = matches!(repeat.test.kind, ExprKind::Bool(true));
        let round = Round {
            test: (repeat.tests_first && !is_endless).then(|| self.value(&repeat.test)),
            item: None,
            body: &repeat.body,
            step: repeat.step.as_ref(),
            is_over: (!repeat.tests_first && !is_endless).then(|| self.negation(&repeat.test)),
        };
        self.rounds(stmt, round);
    }

    pub(super) fn for_each(&mut self, stmt: &program::Stmt, walk: &Walk, body: &program::Block) {
        let storage = self.storage_in(stmt.id);
        self.pin_source(walk, storage);
        let is_range = matches!(walk.source.kind, ExprKind::Op(Op::Range, _));
        if storage == Storage::Let && (is_range || !self.analysis.may_change(body, &walk.source)) {
            return self.rust_for(walk, body);
        }
        let (test, item) = self.count_rounds(walk, storage);
        self.rounds(
            stmt,
            Round {
                test: Some(test),
                item: Some((walk.item, item)),
                body,
                step: None,
                is_over: None,
            },
        );
    }

    /// Evaluates what a `foreach` evaluates only on entry.
    pub(super) fn pin_source(&mut self, walk: &Walk, storage: Storage) {
        if storage == Storage::Frame {
            // Saves know these slots by their place in the path.
            walk.pins
                .iter()
                .for_each(|(local, value)| _ = self.slot(*local, Some(value.ty.clone())));
        }
        for (local, value) in written_order(&walk.pins) {
            let value = self.value(value);
            self.declare(*local, value, storage);
        }
    }

    /// Starts a `foreach` that reads each element when its round comes. Returns whether there is
    /// another round, and the element for it. After the last, it does not look at the collection.
    pub(super) fn count_rounds(&mut self, walk: &Walk, storage: Storage) -> (Expr, Expr) {
        let (source, span) = (&walk.source, walk.source.span);
        let count = match self.lazy_range(source) {
            Some(range) => Routine::Rounds.of([range]),
            None => Routine::Size.of([self.borrow(source)]),
        };
        self.declare(walk.rounds, count, storage);
        self.declare(walk.round, Expr::Int(0), storage);
        let round = self.local(walk.round, span);
        let is_before = |right| {
            Expr::Compare(Box::new(Comparison {
                operator: "<",
                ty: Ty::Index,
                left: round.clone(),
                right,
            }))
        };
        let (is_counted, index) = (
            is_before(self.local(walk.rounds, span)),
            Routine::NextRound.of([round.clone().borrowed_mutably()]),
        );
        if let ExprKind::Op(Op::Range, bounds) = &source.kind {
            return (
                is_counted,
                Routine::RangeItem.of([self.value(&bounds[0]), self.value(&bounds[2]), index]),
            );
        }
        let remains = is_before(Routine::Size.of([self.borrow(source)]).into());
        let item = Routine::Cloned.of([Routine::Nth.of([self.borrow(source), index])]);
        (Expr::All(vec![is_counted, remains]), Routine::OrDefault.of([item]))
    }

    /// The body leaves the collection alone, so a copy of it reads the same as the original.
    fn rust_for(&mut self, walk: &Walk, body: &program::Block) {
        let is_borrowed = !is_copy(self.program, &self.program.locals[walk.item].ty)
            && !self.analysis.written_locals.contains(&walk.item)
            && !self.analysis.is_addressed(walk.item);
        let items = match self.lazy_range(&walk.source) {
            Some(range) => Routine::Iter.of([range]),
            None => {
                let items = Self::items(self.value(&walk.source).into(), &walk.source.ty);
                if is_borrowed { items } else { Routine::Cloned.of([items]) }
            }
        };
        let item =
            self.variable_for(walk.item, if is_borrowed { Holder::Shared } else { Holder::Owned });
        self.flow.loops.push((Exit::Fall, self.scope.cells.len()));
        let body = self.run(body, vec![(walk.item, item)], Exit::Fall);
        self.flow.loops.pop();
        self.push(Stmt::For(item, items, body));
    }

    fn rounds(&mut self, stmt: &program::Stmt, round: Round<'_>) {
        if !self.analysis.splits(stmt.id) {
            return self.rust_loop(round, None);
        }
        let head = self.point(stmt.id, Role::Round, stmt.span);
        self.continue_at(head);
        let rest = Stmt::Do(Expr::when(
            Routine::IsSpent.of([Expr::context()]),
            vec![Stmt::Leave(Step::Rest(head))],
        ));
        if [round.body].into_iter().chain(round.step).any(|block| self.analysis.splits(block.id)) {
            self.pausing_loop(stmt, round, head, rest);
        } else {
            self.rust_loop(round, Some(rest));
        }
    }

    fn round_body(
        &mut self,
        item: Option<(LocalId, Expr)>,
        body: &program::Block,
        exit: Exit,
    ) -> Block {
        let cells = self.scope.cells.len();
        self.chained(exit, |this| {
            if let Some((local, value)) = item {
                this.declare(local, value, this.storage_in(body.id));
            }
            this.extend(body, cells, Some(exit));
        })
    }

    fn rust_loop(&mut self, round: Round<'_>, rest: Option<Stmt>) {
        self.flow.loops.push((Exit::Fall, self.scope.cells.len()));
        let mut body = self.round_body(round.item, round.body, Exit::Fall);
        body.stmts.extend(
            round
                .step
                .into_iter()
                .flat_map(|step| self.run(step, Bindings::new(), Exit::Fall).stmts),
        );
        self.flow.loops.pop();
        body.stmts
            .extend(round.is_over.map(|is_over| Stmt::Do(Expr::when(is_over, vec![Stmt::Break]))));
        body.stmts.extend(rest);
        self.push(Stmt::Loop(round.test, body));
    }

    fn pausing_loop(&mut self, stmt: &program::Stmt, round: Round<'_>, head: u32, rest: Stmt) {
        let [again, after] = [(); 2].map(|()| self.point(stmt.id, Role::Passing, stmt.span));
        let leave = || Block::from(vec![Stmt::Goto(Expr::Point(after))]);
        self.flow.loops.push((Exit::Point(after), self.scope.cells.len()));
        let body = self.round_body(round.item, round.body, Exit::Point(again));
        match round.test {
            Some(test) => {
                let tested =
                    If { arms: vec![(test, body)], otherwise: Some(leave()), ty: Ty::Unit };
                self.push(Stmt::Do(Expr::If(tested.into())));
            }
            None => self.scope.out.extend(body.stmts),
        }
        self.cut(Some(again));
        if let Some(step) = round.step {
            self.extend(step, self.scope.cells.len(), None);
        }
        self.flow.loops.pop();
        self.scope.out.extend(round.is_over.map(|is_over| Stmt::Do(Expr::when(is_over, leave()))));
        self.push(rest);
        self.cut_after(Stmt::Goto(Expr::Point(head)), Some(after));
    }
}
