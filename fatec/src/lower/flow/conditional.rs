//! Conditionals whose outcomes are blocks.

use super::Exit;
use crate::lower::Lowerer;
use crate::lower::analysis::has_arms_apart;
use crate::lowered::{Block, Expr, Role, Stmt, Ty};
use crate::program::{self, Branch};

impl Lowerer<'_> {
    pub(super) fn conditional(
        &mut self,
        stmt: &program::Stmt,
        branch: &Branch<program::Block>,
        exit: Option<Exit>,
    ) {
        let splits = self.analysis.splits(stmt.id);
        let (exit, join) = if splits { self.join(stmt, exit) } else { (Exit::Fall, None) };
        let lowered = if has_arms_apart(branch) {
            Stmt::Goto(self.arm_to_go_to(stmt, branch, exit))
        } else {
            let fallback = (splits && !branch.is_total()).then(|| self.chained(exit, |_| {}));
            Stmt::Do(self.branch(branch, Ty::Unit, fallback, &mut |this, body, bindings| {
                this.run(body, bindings, exit)
            }))
        };
        self.push(lowered);
        if splits {
            self.cut(join);
        }
    }

    /// Makes each outcome an arm, so that a long conditional only computes a point.
    fn arm_to_go_to(
        &mut self,
        stmt: &program::Stmt,
        branch: &Branch<program::Block>,
        exit: Exit,
    ) -> Expr {
        let arm = |this: &mut Self, body: Option<&program::Block>| {
            let point = this.point(stmt.id, Role::Passing, stmt.span);
            let arm = match body {
                Some(body) => this.run(body, Vec::new(), exit),
                None => this.chained(exit, |_| {}),
            };
            this.flow.arms.push((point, arm));
            Block::from(Expr::Point(point))
        };
        let fallback = (!branch.is_total()).then(|| arm(self, None));
        self.branch(branch, Ty::Index, fallback, &mut |this, body, _| arm(this, Some(body)))
    }
}
