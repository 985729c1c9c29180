//! Drops the statements and arms that nothing can reach, of which rustc would warn.

use std::collections::HashSet;

use crate::lowered::{Arm, Block, Expr, Node, Pattern, Stmt};
use crate::program::{Program, Type};

pub(super) fn prune(program: &Program, block: &mut Block) {
    prune_in(program, Node::Block(block));
}

fn prune_in(program: &Program, mut node: Node<'_>) {
    if let Node::Expr(Expr::Match(branch)) = &mut node {
        prune_arms(program, &mut branch.arms);
    }
    node.reborrow().children(&mut |child| prune_in(program, child));
    if let Node::Block(block) = node
        && let Some(last) = block.stmts.iter().position(never_ends)
    {
        block.stmts.truncate(last + 1);
    }
}

fn prune_arms(program: &Program, arms: &mut Vec<Arm>) {
    let (mut seen, mut strings, mut is_total) = (HashSet::new(), HashSet::new(), false);
    arms.retain(|arm| {
        let (value, count) = match &arm.pattern {
            _ if is_total => return false,
            _ if arm.guard.is_some() => return true,
            Pattern::Literal(Expr::Str(string)) => return strings.insert(string.clone()),
            Pattern::Literal(Expr::Int(number)) => (*number, usize::MAX),
            Pattern::Literal(Expr::Bool(truth)) => (i64::from(*truth), 2),
            Pattern::Variant(Type::Enum(id), index, _) => {
                (*index as i64, program.enums[*id].variants.len())
            }
            Pattern::Variant(_, index, _) => (*index as i64, 2),
            Pattern::Literal(_) | Pattern::Numbers(_) => return true,
            Pattern::Any | Pattern::Bind(_) | Pattern::Tuple(_) => {
                is_total = true;
                return true;
            }
        };
        let is_new = seen.insert(value);
        is_total = seen.len() == count;
        is_new
    });
}

/// Whether control never goes on after it. The blocks in it are pruned already.
fn never_ends(stmt: &Stmt) -> bool {
    match stmt {
        Stmt::Break | Stmt::Goto(_) | Stmt::Leave(_) | Stmt::Return(_) => true,
        Stmt::Loop(None, body) => !breaks(body),
        Stmt::Do(Expr::If(branch)) if branch.otherwise.is_none() => false,
        Stmt::Do(branch) => {
            let outcomes = outcomes(branch);
            !outcomes.is_empty()
                && outcomes.iter().all(|block| block.stmts.last().is_some_and(never_ends))
        }
        _ => false,
    }
}

fn breaks(block: &Block) -> bool {
    block.stmts.iter().any(|stmt| match stmt {
        Stmt::Do(branch) => outcomes(branch).into_iter().any(breaks),
        stmt => matches!(stmt, Stmt::Break),
    })
}

fn outcomes(branch: &Expr) -> Vec<&Block> {
    match branch {
        Expr::Block(block) => vec![block],
        Expr::If(branch) => branch.arms.iter().map(|arm| &arm.1).chain(&branch.otherwise).collect(),
        Expr::Match(branch) => branch.arms.iter().map(|arm| &arm.body).collect(),
        _ => Vec::new(),
    }
}
