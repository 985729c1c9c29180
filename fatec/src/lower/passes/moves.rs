//! Turns the clone after which a variable is not needed into a move.
//!
//! A value that is not shared is then changed in place, which makes a fold into a list linear. This
//! is a liveness analysis: it walks the code backwards, knowing what is still to be read.

use std::collections::BTreeSet;

use super::each_free_use;
use crate::lowered::{
    Block, Callee, Expr, Holder, Node, Place, Root, Routine, Step, Stmt, Variable,
};
use crate::program::{Table, VariableId};

/// What is needed after some place in the code.
#[derive(Clone, Default)]
struct Live {
    variables: BTreeSet<VariableId>,
    /// Whether the sequence may go on, and so needs all its slots.
    frame: bool,
}

struct Liveness<'v> {
    variables: &'v Table<VariableId, Variable>,
    /// Those that are cloned somewhere. No others are followed.
    cloned: BTreeSet<VariableId>,
    /// For each loop around the present code, what is live all through it.
    loops: Vec<Live>,
}

pub(super) fn move_last_uses(variables: &Table<VariableId, Variable>, body: &mut Block) {
    let mut cloned = BTreeSet::new();
    Node::Block(body).each(&mut |node| {
        if let Node::Expr(Expr::Clone(Place::Variable(variable))) = node {
            cloned.insert(*variable);
        }
    });
    if !cloned.is_empty() {
        Liveness { variables, cloned, loops: Vec::new() }
            .node(Node::Block(body), &mut Live::default());
    }
}

impl Live {
    fn merge(&mut self, other: Live) {
        self.variables.extend(other.variables);
        self.frame |= other.frame;
    }
}

impl Liveness<'_> {
    /// Makes `live` from what is needed after `node` into what is needed before it.
    fn node(&mut self, mut node: Node<'_>, live: &mut Live) {
        let is_done = match node.reborrow() {
            Node::Stmt(stmt) => self.stmt(stmt, live),
            Node::Expr(expr) => self.expr(expr, live),
            Node::Place(Place::Element(whole, ..) | Place::Entry(whole, ..), _) => {
                self.borrow_place(whole, live);
                false
            }
            _ => false,
        };
        if !is_done {
            node.own_uses(&mut |root, _| self.need(root, live));
            let mut children = Vec::new();
            node.children(&mut |child| children.push(child));
            children.into_iter().rev().for_each(|child| self.node(child, live));
        }
    }

    fn need(&self, root: Root, live: &mut Live) {
        if let Root::Variable(variable) = root {
            live.variables.extend(self.cloned.get(&variable));
        }
    }

    /// Returns whether it has dealt with the children too, as does the next.
    fn stmt(&mut self, stmt: &mut Stmt, live: &mut Live) -> bool {
        let only_frame = |frame| Live { variables: BTreeSet::new(), frame };
        match stmt {
            Stmt::Return(Some(Expr::Call(Callee::Routine(Routine::Jump), _)))
            | Stmt::Leave(Step::Jump(_) | Step::Done | Step::End) => *live = only_frame(false),
            Stmt::Return(_) | Stmt::Leave(_) | Stmt::Goto(_) => *live = only_frame(true),
            Stmt::Break => *live = self.loops.last().cloned().unwrap_or_default(),
            Stmt::Let(variable, _) => drop(live.variables.remove(variable)),
            Stmt::Assign(Place::Variable(variable), value)
                if self.variables[*variable].holder == Holder::Owned =>
            {
                live.variables.remove(variable);
                self.node(Node::Expr(value), live);
                return true;
            }
            Stmt::Loop(test, body) => {
                test.iter_mut().for_each(|test| self.repeated(Node::Expr(test), live));
                self.rounds(body, None, live);
                test.iter_mut().for_each(|test| self.node(Node::Expr(test), &mut live.clone()));
                return true;
            }
            Stmt::For(item, items, body) => {
                self.borrow(items, live);
                self.rounds(body, Some(*item), live);
                self.node(Node::Expr(items), live);
                return true;
            }
            _ => {}
        }
        false
    }

    /// What `code` takes from around it is needed all the while, since it may run again.
    fn repeated(&self, code: Node<'_>, live: &mut Live) {
        each_free_use(code, &mut |root, _| self.need(root, live));
    }

    fn rounds(&mut self, body: &mut Block, item: Option<VariableId>, live: &mut Live) {
        self.repeated(Node::Block(body), live);
        item.iter().for_each(|item| _ = live.variables.remove(item));
        live.frame = true;
        self.loops.push(live.clone());
        self.node(Node::Block(body), &mut live.clone());
        self.loops.pop();
    }

    fn expr(&mut self, expr: &mut Expr, live: &mut Live) -> bool {
        match expr {
            &mut Expr::Clone(Place::Variable(variable)) => {
                if live.variables.insert(variable) {
                    match self.variables[variable].holder {
                        Holder::Owned => *expr = Expr::Move(Place::Variable(variable)),
                        Holder::Slot if !live.frame => {
                            *expr = Expr::Take(Place::Variable(variable))
                        }
                        _ => {}
                    }
                }
            }
            Expr::Closure(_) => {
                self.repeated(Node::Expr(expr), live);
                Node::Expr(expr).children(&mut |child| self.node(child, &mut live.clone()));
            }
            Expr::If(branch) => {
                let after = live.clone();
                branch.otherwise.iter_mut().for_each(|body| self.node(Node::Block(body), live));
                for (test, body) in branch.arms.iter_mut().rev() {
                    self.arm(Some(test), body, after.clone(), live);
                }
            }
            Expr::Match(branch) => {
                self.borrow(&mut branch.subject, live);
                let after = std::mem::take(live);
                for arm in branch.arms.iter_mut().rev() {
                    self.arm(arm.guard.as_mut(), &mut arm.body, after.clone(), live);
                }
                self.node(Node::Expr(&mut branch.subject), live);
            }
            Expr::Call(_, operands) | Expr::Construct(_, operands) => {
                operands.iter_mut().for_each(|operand| self.borrow(operand, live));
                return false;
            }
            Expr::Compare(comparison) => {
                self.borrow_place(&mut comparison.left, live);
                return false;
            }
            _ => return false,
        }
        true
    }

    /// `live` is what the later arms need.
    fn arm(&mut self, test: Option<&mut Expr>, body: &mut Block, mut after: Live, live: &mut Live) {
        self.node(Node::Block(body), &mut after);
        live.merge(after);
        test.into_iter().for_each(|test| self.node(Node::Expr(test), live));
    }

    /// What the value of `expr` borrows is needed for as long as that value is.
    fn borrow(&self, expr: &mut Expr, live: &mut Live) {
        match expr {
            Expr::Borrow(place, _) => self.borrow_place(place, live),
            Expr::Closure(_) => self.repeated(Node::Expr(expr), live),
            Expr::Call(Callee::Routine(routine) | Callee::Lookup(routine, _), operands)
                if routine.borrows() =>
            {
                operands.iter_mut().for_each(|operand| self.borrow(operand, live));
            }
            Expr::Construct(_, parts) => parts.iter_mut().for_each(|part| self.borrow(part, live)),
            _ => {}
        }
    }

    fn borrow_place(&self, place: &mut Place, live: &mut Live) {
        match place {
            Place::Variable(variable) => self.need(Root::Variable(*variable), live),
            Place::Field(whole, _)
            | Place::Element(whole, ..)
            | Place::Entry(whole, ..)
            | Place::Target(whole, _) => {
                self.borrow_place(whole, live);
            }
            Place::Behind(value) | Place::Temporary(value) => self.borrow(value, live),
            Place::Global(_)
            | Place::Locals
            | Place::Random
            | Place::Cells(_)
            | Place::Cell(..) => {}
        }
    }
}
