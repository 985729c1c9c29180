//! Walks over lowered code, in the order of evaluation, for the passes that rewrite it.

use super::{Access, Arm, Block, Expr, Pattern, Place, Step, Stmt, World};
use crate::program::{GlobalId, VariableId};

pub enum Node<'a> {
    Block(&'a mut Block),
    Stmt(&'a mut Stmt),
    Expr(&'a mut Expr),
    Place(&'a mut Place, Access),
    /// A variable, where it is declared.
    Binding(VariableId),
}

/// What code can take from around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    Variable(VariableId),
    Global(GlobalId),
    World(World),
}

type OnNode<'a, 'f> = &'f mut dyn FnMut(Node<'a>);

impl<'a> Node<'a> {
    pub fn reborrow(&mut self) -> Node<'_> {
        match self {
            Node::Block(block) => Node::Block(block),
            Node::Stmt(stmt) => Node::Stmt(stmt),
            Node::Expr(expr) => Node::Expr(expr),
            Node::Place(place, access) => Node::Place(place, *access),
            Node::Binding(variable) => Node::Binding(*variable),
        }
    }

    /// Itself, and then all that is nested in whatever `f` leaves there.
    pub fn each(mut self, f: &mut dyn FnMut(Node<'_>)) {
        f(self.reborrow());
        self.children(&mut |child| child.each(f));
    }

    /// Every use of a variable, a global or the world in it.
    pub fn each_use(self, f: &mut dyn FnMut(Root, Access)) {
        self.each(&mut |node| node.own_uses(f));
    }

    /// The uses that it makes itself, and not through its children.
    pub fn own_uses(&self, f: &mut dyn FnMut(Root, Access)) {
        match self {
            Node::Stmt(Stmt::Goto(_)) => f(Root::World(World::Point), Access::Write),
            Node::Stmt(Stmt::Leave(Step::SayNext(..) | Step::Pass)) => {
                f(Root::World(World::Point), Access::Read)
            }
            Node::Expr(Expr::World(world, access)) => f(Root::World(*world), *access),
            Node::Place(place, access) => match place {
                Place::Variable(variable) => f(Root::Variable(*variable), *access),
                Place::Global(global) => f(Root::Global(*global), *access),
                Place::Locals => f(Root::World(World::Locals), Access::Write),
                Place::Random => f(Root::World(World::Context), Access::Write),
                Place::Cells(_) => f(Root::World(World::Heap), *access),
                Place::Cell(_, variable, _) => {
                    f(Root::World(World::Heap), *access);
                    f(Root::Variable(*variable), Access::Read);
                }
                Place::Target(..) => {
                    f(Root::World(World::Globals), *access);
                    f(Root::World(World::Heap), *access);
                }
                _ => {}
            },
            _ => {}
        }
    }

    /// The nodes directly inside it.
    pub fn children(self, f: OnNode<'a, '_>) {
        match self {
            Node::Block(Block { stmts, value }) => {
                stmts
                    .iter_mut()
                    .map(Node::Stmt)
                    .chain(value.iter_mut().map(Node::Expr))
                    .for_each(f);
            }
            Node::Stmt(stmt) => stmt_children(stmt, f),
            Node::Expr(expr) => expr_children(expr, f),
            Node::Place(place, access) => place_children(place, access, f),
            Node::Binding(_) => {}
        }
    }
}

fn stmt_children<'a>(stmt: &'a mut Stmt, f: OnNode<'a, '_>) {
    match stmt {
        Stmt::Let(variable, value) => {
            [Node::Expr(value), Node::Binding(*variable)].into_iter().for_each(f)
        }
        Stmt::Unpack(_, variables, source) => {
            f(Node::Expr(source));
            variables.iter().flatten().copied().map(Node::Binding).for_each(f);
        }
        Stmt::Assign(place, value) => {
            [Node::Expr(value), Node::Place(place, Access::Write)].into_iter().for_each(f);
        }
        Stmt::Do(value) | Stmt::Goto(value) | Stmt::Return(Some(value)) => f(Node::Expr(value)),
        Stmt::Loop(test, body) => {
            test.iter_mut().map(Node::Expr).chain([Node::Block(body)]).for_each(f)
        }
        Stmt::For(item, items, body) => {
            [Node::Expr(items), Node::Binding(*item), Node::Block(body)].into_iter().for_each(f);
        }
        Stmt::Break | Stmt::Leave(_) | Stmt::Return(None) | Stmt::Note(_) | Stmt::Mark(_) => {}
    }
}

fn expr_children<'a>(expr: &'a mut Expr, f: OnNode<'a, '_>) {
    match expr {
        Expr::Int(_)
        | Expr::Float(_)
        | Expr::Bool(_)
        | Expr::Str(_)
        | Expr::Number(_)
        | Expr::Point(_)
        | Expr::Site(_)
        | Expr::Line(_)
        | Expr::Memory(_)
        | Expr::Scene(_)
        | Expr::Default(_)
        | Expr::World(..) => {}
        Expr::Copy(place) | Expr::Clone(place) | Expr::Move(place) => {
            f(Node::Place(place, Access::Read))
        }
        Expr::Take(place) => f(Node::Place(place, Access::Write)),
        Expr::Borrow(place, access) => f(Node::Place(place, *access)),
        Expr::Construct(_, operands)
        | Expr::Call(_, operands)
        | Expr::All(operands)
        | Expr::Any(operands) => {
            operands.iter_mut().map(Node::Expr).for_each(f);
        }
        Expr::Not(operand) | Expr::ToFloat(operand) => f(Node::Expr(operand)),
        Expr::Compare(comparison) => {
            f(Node::Place(&mut comparison.left, Access::Read));
            f(Node::Place(&mut comparison.right, Access::Read));
        }
        Expr::Closure(closure) => {
            closure.parameters.iter().for_each(|parameter| f(Node::Binding(parameter.0)));
            f(Node::Block(&mut closure.body));
        }
        Expr::Block(block) => f(Node::Block(block)),
        Expr::If(branch) => {
            for (test, body) in &mut branch.arms {
                f(Node::Expr(test));
                f(Node::Block(body));
            }
            branch.otherwise.iter_mut().map(Node::Block).for_each(f);
        }
        Expr::Match(branch) => {
            f(Node::Expr(&mut branch.subject));
            for Arm { pattern, guard, body } in &mut branch.arms {
                match pattern {
                    Pattern::Bind(variable) => f(Node::Binding(*variable)),
                    Pattern::Variant(_, _, variables) => {
                        variables.iter().flatten().for_each(|it| f(Node::Binding(*it)));
                    }
                    Pattern::Tuple(variables) => {
                        variables.iter().for_each(|it| f(Node::Binding(*it)))
                    }
                    Pattern::Any | Pattern::Literal(_) | Pattern::Numbers(_) => {}
                }
                guard.iter_mut().for_each(|guard| f(Node::Expr(guard)));
                f(Node::Block(body));
            }
        }
    }
}

fn place_children<'a>(place: &'a mut Place, access: Access, f: OnNode<'a, '_>) {
    match place {
        Place::Variable(_)
        | Place::Global(_)
        | Place::Locals
        | Place::Random
        | Place::Cells(_)
        | Place::Cell(..) => {}
        Place::Field(whole, _) => f(Node::Place(whole, access)),
        Place::Element(whole, index, _) => {
            [Node::Place(whole, access), Node::Expr(index)].into_iter().for_each(f)
        }
        Place::Entry(whole, key, _) => {
            [Node::Place(whole, access), Node::Place(key, Access::Read)].into_iter().for_each(f);
        }
        Place::Target(pointer, _) => f(Node::Place(pointer, Access::Read)),
        Place::Behind(value) | Place::Temporary(value) => f(Node::Expr(value)),
    }
}
