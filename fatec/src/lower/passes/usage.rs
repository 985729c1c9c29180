//! Notes which variables are read and which are changed, so that rustc finds none to warn of.

use std::collections::BTreeMap;

use crate::lowered::{
    Access, Body, Expr, Holder, Node, Pattern, Place, Root, Stmt, Variable, World,
};
use crate::program::{Table, VariableId};

#[derive(Clone, Copy, Default)]
struct Usage {
    is_read: bool,
    is_written: bool,
}

type Usages = BTreeMap<Root, Usage>;

pub(super) fn note_usage(variables: &mut Table<VariableId, Variable>, body: &mut Body) {
    let mut usages = Usages::new();
    collect(Node::Block(&mut body.block), variables, None, &mut usages);
    for parameter in &mut body.world {
        let usage = usages.get(&Root::World(parameter.world));
        parameter.is_used = usage.is_some();
        if parameter.world == World::Point && usage.is_some_and(|usage| usage.is_written) {
            parameter.access = Access::Write;
        }
    }
    let mut note = |id: VariableId| {
        let (variable, usage) =
            (&mut variables[id], usages.get(&Root::Variable(id)).copied().unwrap_or_default());
        variable.is_read = usage.is_read || variable.holder == Holder::Slot;
        variable.is_mutable = usage.is_written && variable.holder == Holder::Owned;
    };
    body.parameters.iter().for_each(|parameter| note(*parameter));
    Node::Block(&mut body.block).each(&mut |node| match node {
        Node::Binding(variable) => note(variable),
        Node::Stmt(Stmt::Unpack(_, bound, _)) => leave_out_unused(bound, &usages),
        Node::Expr(Expr::Match(branch)) => branch.arms.iter_mut().for_each(|arm| {
            if let Pattern::Variant(_, _, bound) = &mut arm.pattern {
                leave_out_unused(bound, &usages);
            }
        }),
        _ => {}
    });
}

fn leave_out_unused(bound: &mut [Option<VariableId>], usages: &Usages) {
    bound
        .iter_mut()
        .for_each(|bound| _ = bound.take_if(|it| !usages.contains_key(&Root::Variable(*it))));
}

/// `assigned` is the variable that `node` computes a value for. rustc does not count a read there.
fn collect(
    node: Node<'_>,
    variables: &Table<VariableId, Variable>,
    assigned: Option<Root>,
    usages: &mut Usages,
) {
    if let Node::Stmt(Stmt::Assign(place, value)) = node {
        let assigned = match *place.without_fields() {
            Place::Variable(it) if variables[it].holder == Holder::Owned => {
                Some(Root::Variable(it))
            }
            _ => None,
        };
        collect(Node::Expr(value), variables, assigned, usages);
        return collect(Node::Place(place, Access::Write), variables, assigned, usages);
    }
    node.own_uses(&mut |root, access| {
        let root = if let Root::Global(_) = root { Root::World(World::Globals) } else { root };
        let usage = usages.entry(root).or_default();
        usage.is_read |= Some(root) != assigned;
        usage.is_written |= access == Access::Write;
    });
    node.children(&mut |child| collect(child, variables, assigned, usages));
}
