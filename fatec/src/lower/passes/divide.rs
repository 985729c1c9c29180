//! Keeps every Rust function small, since rustc's time and memory grow with the square of its size.
//!
//! Code weighs as much as it has expressions and statements. Heavy code is divided into parts, each
//! a function of its own, which is handed the variables that it uses.

use std::collections::{BTreeMap, HashMap};
use std::mem::{replace, take};

use super::{each_free_use, rename};
use crate::lower::draft::{Draft, world_parameters};
use crate::lowered::{
    Access, Block, Body, Callee, Expr, Holder, If, Node, Place, Root, Stmt, Ty, World,
};

/// What a block may weigh before it is divided.
pub(in crate::lower) const HEAVY: usize = 600;
/// What each part of it may then weigh.
pub(super) const PART: usize = 200;
/// What is left of a part where it is called.
const CALL: usize = 2;
/// The most outcomes of a conditional that stay in one function.
pub(in crate::lower) const OUTCOMES: usize = 64;

/// Returns the weight that is left.
pub(super) fn divide(draft: &mut Draft<'_>, block: &mut Block) -> usize {
    let mut weights: Vec<_> =
        block.stmts.iter_mut().map(|stmt| divide_in(draft, Node::Stmt(stmt))).collect();
    let value = block.value.as_mut().map_or(0, |value| divide_in(draft, Node::Expr(value)));
    while weights.iter().sum::<usize>() > HEAVY && move_runs(draft, block, &mut weights) {}
    weights.iter().sum::<usize>() + value
}

fn divide_in(draft: &mut Draft<'_>, mut node: Node<'_>) -> usize {
    let mut weight = match &mut node {
        Node::Block(block) => return divide(draft, block),
        // These come with every call, and cost rustc next to nothing.
        Node::Expr(
            Expr::Site(_)
            | Expr::Line(_)
            | Expr::World(..)
            | Expr::Number(_)
            | Expr::Point(_)
            | Expr::Borrow(..),
        ) => 0,
        Node::Stmt(Stmt::Note(_) | Stmt::Do(_) | Stmt::Return(_))
        | Node::Place(..)
        | Node::Binding(_) => 0,
        Node::Stmt(_) | Node::Expr(_) => 1,
    };
    node.reborrow().children(&mut |child| weight += divide_in(draft, child));
    let is_long = matches!(&node, Node::Expr(Expr::If(branch)) if branch.arms.len() > OUTCOMES);
    if is_long
        && !escapes(node.reborrow(), false)
        && let Node::Expr(expr) = node
        && let Expr::If(branch) = replace(expr, Expr::Number(0))
    {
        *expr = in_parts(draft, *branch);
        return CALL;
    }
    weight
}

/// A chain of parts, each of which tries some arms and then calls the next.
fn in_parts(draft: &mut Draft<'_>, If { mut arms, mut otherwise, ty }: If) -> Expr {
    loop {
        let last = arms.split_off((arms.len() - 1) / OUTCOMES * OUTCOMES);
        let branch = Expr::If(Box::new(If { arms: last, otherwise, ty: ty.clone() }));
        let block = |expr| {
            if ty == Ty::Unit { Block::from(vec![Stmt::Do(expr)]) } else { Block::from(expr) }
        };
        let call = part(draft, block(branch), ty.clone());
        if arms.is_empty() {
            return call;
        }
        otherwise = Some(block(call));
    }
}

/// Moves runs of statements into parts. Returns whether there was any that could be moved.
fn move_runs(draft: &mut Draft<'_>, block: &mut Block, weights: &mut Vec<usize>) -> bool {
    let (reaches, count) = (reaches(draft, block), weights.len());
    let (mut stmts, old_weights) = (take(&mut block.stmts).into_iter(), take(weights));
    let (mut start, mut has_moved) = (0, false);
    while start < count {
        // The longest run from here that is light enough, and declares nothing for what follows.
        let (mut run, mut weight, mut needed) = (None, 0, start);
        for (end, reach) in
            reaches.iter().enumerate().skip(start).map_while(|(end, it)| Some((end, (*it)?)))
        {
            (weight, needed) = (weight + old_weights[end], needed.max(reach));
            if weight > PART && (run.is_some() || weight > HEAVY && end > start) {
                break;
            }
            run = if needed == end { Some((end + 1, weight)) } else { run };
        }
        if let Some((end, _)) = run.filter(|(_, weight)| *weight > 4 * CALL) {
            let run: Vec<_> = stmts.by_ref().take(end - start).collect();
            block.stmts.push(Stmt::Do(part(draft, run.into(), Ty::Unit)));
            weights.push(CALL);
            (start, has_moved) = (end, true);
        } else {
            block.stmts.extend(stmts.next());
            weights.push(old_weights[start]);
            start += 1;
        }
    }
    has_moved
}

/// For each statement, the index of the last that must be in one function with it. `None` for one
/// that must stay where it is.
fn reaches(draft: &Draft<'_>, block: &mut Block) -> Vec<Option<usize>> {
    let mut last_uses = HashMap::new();
    let mut index = 0;
    Node::Block(block).children(&mut |child| {
        child.each_use(&mut |root, _| {
            if let Root::Variable(variable) = root {
                last_uses.insert(variable, index);
            }
        });
        index += 1;
    });
    let reach = |(index, stmt): (usize, &mut Stmt)| {
        let reach = match stmt {
            // It must last to the end of its block, though nothing may mention it again.
            Stmt::Let(variable, _) if draft.function.variables[*variable].ty == Ty::Loan => {
                return None;
            }
            Stmt::Let(variable, _) => last_uses.get(variable).copied().unwrap_or(index),
            _ => index,
        };
        (!escapes(Node::Stmt(stmt), false)).then_some(reach)
    };
    block.stmts.iter_mut().enumerate().map(reach).collect()
}

/// Whether it may leave by other means than a fault, or works on the frame as a whole.
fn escapes(node: Node<'_>, in_loop: bool) -> bool {
    let (mut found, in_loop) = match &node {
        Node::Stmt(Stmt::Goto(_) | Stmt::Leave(_) | Stmt::Return(_) | Stmt::Unpack(..)) => {
            return true;
        }
        Node::Place(Place::Locals, _) => return true,
        Node::Stmt(Stmt::Break) => return !in_loop,
        Node::Stmt(Stmt::Loop(..) | Stmt::For(..)) => (false, true),
        _ => (false, in_loop),
    };
    node.children(&mut |child| found = found || escapes(child, in_loop));
    found
}

/// Makes `block` a function, and returns the call to it.
fn part(draft: &mut Draft<'_>, mut block: Block, result: Ty) -> Expr {
    let mut uses = BTreeMap::new();
    each_free_use(Node::Block(&mut block), &mut |root, access| {
        let root = if let Root::Global(_) = root { Root::World(World::Globals) } else { root };
        let strongest = uses.entry(root).or_insert(access);
        *strongest = access.max(*strongest);
    });
    let (mut parameters, mut arguments) = (BTreeMap::new(), Vec::new());
    for (&root, &access) in &uses {
        let Root::Variable(outer) = root else { continue };
        let (variable, place) = (draft.function.variables[outer].clone(), Place::Variable(outer));
        let (holder, argument) = match access {
            Access::Write => (Holder::Unique, place.borrowed_mutably()),
            Access::Read if draft.is_copy(&variable.ty) => (Holder::Owned, Expr::Copy(place)),
            Access::Read => (Holder::Shared, place.borrowed()),
        };
        parameters.insert(outer, draft.variable(variable.name, variable.ty, holder));
        arguments.push(argument);
    }
    rename(Node::Block(&mut block), &|outer| parameters.get(&outer).copied());
    let world = draft
        .world
        .iter()
        .filter_map(|(world, _)| Some((*world, *uses.get(&Root::World(*world))?)));
    let world: Vec<_> = world.collect();
    arguments.extend(world.iter().map(|&(world, access)| Expr::World(world, access)));
    block.stmts.extend((result == Ty::Unit).then_some(Stmt::Return(None)));
    let (name, parameters) = (draft.claim("part"), parameters.into_values().collect());
    draft.function.bodies.push(Body {
        name,
        parameters,
        world: world_parameters(&world),
        result,
        block,
    });
    Expr::Call(Callee::Part(draft.function.bodies.len() - 1), arguments)
}
