//! Makes one call of the two steps of `pop_left!` or `pop_right!`, which moves the element out.

use super::path;
use crate::lowered::{Callee, Expr, Place, Routine, Stmt};
use crate::source::Span;

/// `sites` are the positions of the function's faults.
pub(super) fn fuse_pops(sites: &[Span], stmts: &mut Vec<Stmt>) {
    for index in (1..stmts.len()).rev() {
        if let Some(fused) = fused(sites, &stmts[index - 1], &stmts[index]) {
            stmts[index - 1] = fused;
            stmts.remove(index);
        }
    }
}

fn fused(sites: &[Span], read: &Stmt, drop: &Stmt) -> Option<Stmt> {
    let (
        Stmt::Assign(target, Expr::Copy(Place::Behind(end)) | Expr::Clone(Place::Behind(end))),
        Stmt::Do(Expr::Call(Callee::Routine(drop), operands)),
    ) = (read, drop)
    else {
        return None;
    };
    let Expr::Call(Callee::Routine(end), read) = &**end else { return None };
    let take = match (end, drop) {
        (Routine::Left, Routine::DropLeft) => Routine::TakeLeft,
        (Routine::Right, Routine::DropRight) => Routine::TakeRight,
        _ => return None,
    };
    let (
        [Expr::Borrow(from, _), Expr::Site(first)],
        [Expr::Borrow(changed, _), Expr::Site(second)],
    ) = (&read[..], &operands[..])
    else {
        return None;
    };
    let from = path(from)?;
    let is_one_pop = from == path(changed)? && sites[*first as usize] == sites[*second as usize];
    (is_one_pop && path(target)?.0 != from.0)
        .then(|| Stmt::Assign(target.clone(), take.of(operands.clone())))
}
