//! Gives a loop a mutable view of each list whose elements it writes and whose size it leaves
//! alone. The list is then tested for other owners once, and each write is as to a slice.

use super::{Path, path};
use crate::lower::draft::Draft;
use crate::lowered::{Access, Callee, Expr, Node, Place, Root, Routine, Stmt, Ty, World};

/// Adds what makes the views to `before`.
pub(super) fn hold_lists(draft: &mut Draft<'_>, repeat: &mut Stmt, before: &mut Vec<Stmt>) {
    let mut lists: Vec<(Path, Place)> = Vec::new();
    Node::Stmt(repeat).each(&mut |node| {
        if let Node::Place(Place::Element(whole, ..), Access::Write) = node
            && let Some(list) = path(whole)
            && lists.iter().all(|(known, _)| *known != list)
        {
            lists.push((list, Place::clone(whole)));
        }
    });
    for (list, place) in lists {
        let is_view =
            matches!(list.0, Root::Variable(it) if draft.function.variables[it].ty == Ty::Inferred);
        if is_view || !uses_only_elements(Node::Stmt(repeat), &list) {
            continue;
        }
        let view = draft.temporary("elements", Ty::Inferred);
        before.push(Stmt::Let(view, Routine::Elements.of([place.borrowed_mutably()])));
        Node::Stmt(repeat).each(&mut |node| {
            if let Node::Place(place, _) = node
                && path(place).as_ref() == Some(&list)
            {
                *place = Place::Variable(view);
            }
        });
    }
}

/// Whether `code` only indexes `list` or takes its size, and cannot reach it in any other way.
fn uses_only_elements(code: Node<'_>, list: &Path) -> bool {
    let is_list = |place: &Place| path(place).as_ref() == Some(list);
    let code = match code {
        Node::Place(Place::Element(whole, index, _), _) if is_list(whole) => {
            return uses_only_elements(Node::Expr(index), list);
        }
        code => code,
    };
    match &code {
        Node::Expr(Expr::Call(Callee::Routine(Routine::Size), operands)) => {
            if matches!(&operands[..], [Expr::Borrow(whole, _)] if is_list(whole)) {
                return true;
            }
        }
        Node::Place(place, _) => {
            if let Some((root, members)) = path(place) {
                return root != list.0 || members.iter().zip(&list.1).any(|(a, b)| a != b);
            }
        }
        Node::Binding(variable) => return list.0 != Root::Variable(*variable),
        _ => {}
    }
    let mut only = true;
    code.own_uses(&mut |root, _| {
        only &= root != Root::World(World::Globals) || !matches!(list.0, Root::Global(_))
    });
    code.children(&mut |child| only = only && uses_only_elements(child, list));
    only
}
