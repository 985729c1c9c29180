//! Changes to a collection, as a changed copy or in place.

use super::callbacks::{Given, index};
use super::operations::{Shape, drop_end, member_type, pop_pair, value_type};
use crate::builtins::{Change, Side};
use crate::check::common::build::{convert, expr, field, known};
use crate::check::common::call::Call;
use crate::check::common::nodes::holds_none;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::program::{Edit, EditOp, Expr, ExprKind, StmtKind, Type};
use crate::syntax::Node;

/// The arguments of a change, around its collection.
struct Parts<'n> {
    operands: &'n [Node],
    collection: &'n Node,
    /// What the older spelling passes on to the lambda.
    extra: &'n [Node],
}

/// Whether the change sets the order of the elements, which a set does not allow.
fn needs_list(change: Change) -> bool {
    matches!(change, Change::Push(_) | Change::Reverse | Change::Shuffle | Change::Sort)
}

impl Checker<'_> {
    fn parts<'n>(&mut self, change: Change, call: Call<'n>) -> Option<Parts<'n>> {
        let (nodes, extra) = match change {
            Change::Reverse | Change::Shuffle => (self.between(call, 1, 1)?, &[][..]),
            Change::Push(_) | Change::RemoveAt | Change::RemoveKey => {
                (self.between(call, 2, 2)?, &[][..])
            }
            Change::AddAt | Change::Sublist | Change::Insert => {
                (self.between(call, 3, 3)?, &[][..])
            }
            Change::Splice => (self.between(call, 4, 4)?, &[][..]),
            Change::Sort | Change::Filter { .. } => self.with_extra(call, 2)?,
            _ => (self.at_least(call, 2)?, &[][..]),
        };
        self.require_collection_last(call, nodes)?;
        let (collection, operands) = nodes.split_last()?;
        Some(Parts { operands, collection, extra })
    }

    pub fn changed_copy(&mut self, change: Change, call: Call, want: Want) -> Option<Expr> {
        if change == Change::SetFields {
            return self.with_fields(call);
        }
        self.require_separators(call.arguments)?;
        let parts = self.parts(change, call)?;
        let shape = match change {
            Change::AddAt => Shape::List,
            Change::Sublist => Shape::ListOrSet,
            _ => Shape::of(call),
        };
        // The expected type could make the elements wider than the lambda accepts. So with a lambda,
        // it is used only where literals or `(none)` need it.
        let has_lambda = matches!(change, Change::Sort | Change::Filter { .. });
        let serves = |element| {
            !has_lambda || matches!(element, Type::Subtype(_)) || holds_none(parts.collection)
        };
        let hint = want.ty().filter(|ty| ty.element().is_some_and(serves));
        let original = self.infer(parts.collection, hint.map_or(Want::Variable, Want::Like));
        let mut original = self.require_shape(original, shape, call)?;
        if needs_list(change) {
            let list = Type::List(member_type(&original.ty).into());
            original = convert(original, &list);
        }
        let ty = original.ty.clone();
        let edit = self.edit(change, call, &parts, &ty)?;
        Some(expr(ExprKind::Edit(edit, Box::new(original)), ty, call.span))
    }

    pub fn change_in_place(&mut self, change: Change, call: Call) -> Option<()> {
        match change {
            Change::SetFields => return self.set_fields(call),
            Change::Reverse => return self.edit_each(EditOp::Reverse, Shape::List, call),
            Change::Shuffle => return self.edit_each(EditOp::Shuffle, Shape::List, call),
            _ => {}
        }
        let parts = self.parts(change, call)?;
        let shape = match change {
            _ if change == Change::AddAt || needs_list(change) => Shape::List,
            Change::AddAll => Shape::ListOrSet,
            _ => Shape::of(call),
        };
        let mut place = self.collection_place(parts.collection, shape, call)?;
        match self.edit(change, call, &parts, &place.ty)? {
            Edit::Apply(
                op @ (EditOp::Add
                | EditOp::AddAll
                | EditOp::Remove
                | EditOp::RemoveEach
                | EditOp::RemoveAll),
                operands,
            ) if operands.len() > 1 => {
                let pins = self.program.pin_place(&mut place);
                let step = |operand| StmtKind::Edit(Edit::Apply(op, vec![operand]), place.clone());
                self.emit_steps(pins, operands.into_iter().map(step).collect(), call.span);
            }
            edit => self.emit(StmtKind::Edit(edit, place), call.span),
        }
        Some(())
    }

    pub fn collection_place(&mut self, node: &Node, shape: Shape, call: Call) -> Option<Expr> {
        let collection = self.collection(node, shape, call)?;
        self.require_writable(collection)
    }

    pub fn clear(&mut self, call: Call) -> Option<()> {
        let shape = match Shape::of(call) {
            _ if call.prefix().is_none() => Shape::Any,
            Shape::Dict => Shape::Dict,
            _ => Shape::ListOrSet,
        };
        self.edit_each(EditOp::Clear, shape, call)
    }

    fn edit_each(&mut self, op: EditOp, shape: Shape, call: Call) -> Option<()> {
        for node in self.at_least(call, 1)? {
            if let Some(place) = self.collection_place(node, shape, call) {
                self.emit(StmtKind::Edit(Edit::Apply(op, Vec::new()), place), call.span);
            }
        }
        Some(())
    }

    /// The change to a collection of type `ty`.
    fn edit(&mut self, change: Change, call: Call, parts: &Parts, ty: &Type) -> Option<Edit> {
        let (nodes, element) = (parts.operands, member_type(ty));
        let (op, operands) = match change {
            Change::Sort => {
                let given = [Given::Passed(element.clone()), Given::Passed(element)];
                return self
                    .callback(call, &given, parts.extra, Want::Result(&Type::Int))
                    .map(Edit::Sort);
            }
            Change::Filter { indexed } => {
                let given = [index(indexed), Given::Passed(element)];
                return self
                    .callback(call, &given, parts.extra, Want::Result(&Type::Bool))
                    .map(Edit::Filter);
            }
            Change::Add | Change::Push(Side::Right) => (EditOp::Add, self.members(nodes, ty)),
            Change::Push(Side::Left) => (EditOp::PushLeft, self.members(nodes, ty)),
            Change::Remove | Change::RemoveKey => (EditOp::Remove, self.members(nodes, ty)),
            Change::RemoveEach => (EditOp::RemoveEach, self.members(nodes, ty)),
            Change::RemoveAll => self.removals(call, nodes, &element),
            Change::AddAll => {
                (EditOp::AddAll, nodes.iter().map(|node| self.source(node, &element)).collect())
            }
            Change::AddAt => {
                (EditOp::AddAt, vec![self.check(&nodes[0], &Type::Int), self.member(&nodes[1], ty)])
            }
            Change::RemoveAt => (EditOp::RemoveAt, self.indices(nodes)),
            Change::Sublist => (EditOp::Sublist, self.indices(nodes)),
            Change::Reverse => (EditOp::Reverse, Vec::new()),
            Change::Shuffle => (EditOp::Shuffle, Vec::new()),
            Change::Splice => (
                EditOp::Splice,
                vec![
                    self.slice_bound(&nodes[0]),
                    self.slice_bound(&nodes[1]),
                    self.source(&nodes[2], &element),
                ],
            ),
            Change::Insert => (
                EditOp::Insert,
                vec![self.member(&nodes[0], ty), self.check_loosely(&nodes[1], &value_type(ty))],
            ),
            Change::SetFields => return None,
        };
        if matches!(op, EditOp::Remove | EditOp::RemoveEach | EditOp::RemoveAll) {
            self.require_equality(&element, call.span)?;
        }
        Some(Edit::Apply(op, operands))
    }

    fn members(&mut self, nodes: &[Node], ty: &Type) -> Vec<Expr> {
        nodes.iter().map(|node| self.member(node, ty)).collect()
    }

    fn indices(&mut self, nodes: &[Node]) -> Vec<Expr> {
        nodes.iter().map(|node| self.check(node, &Type::Int)).collect()
    }

    /// A list or set whose elements become exactly `element`.
    fn source(&mut self, node: &Node, element: &Type) -> Expr {
        let source = self.infer(node, Want::Like(&Type::List(element.clone().into())));
        self.as_source(source, element)
    }

    pub fn as_source(&mut self, source: Expr, element: &Type) -> Expr {
        let collection = if matches!(source.ty, Type::Set(_)) { Type::Set } else { Type::List };
        self.coerce(source, &collection(element.clone().into()))
    }

    /// `remove_all` takes collections or elements, and its first operand tells which.
    fn removals(&mut self, call: Call, nodes: &[Node], element: &Type) -> (EditOp, Vec<Expr>) {
        let list = Type::List(element.clone().into());
        let first = match nodes[0].call() {
            None if self.glimpse(&nodes[0]).is_some_and(|ty| self.fits(&ty, &list)) => {
                self.infer(&nodes[0], Want::Variable)
            }
            None => self.infer(&nodes[0], Want::Type(element)),
            Some(_) => self.infer(
                &nodes[0],
                Want::Like(if call.prefix().is_some() { &list } else { element }),
            ),
        };
        if self.fits(&first.ty, &list)
            || first.ty.element().is_some() && !self.fits(&first.ty, element)
        {
            let mut sources = vec![self.as_source(first, element)];
            sources.extend(nodes[1..].iter().map(|node| self.source(node, element)));
            return (EditOp::RemoveAll, sources);
        }
        let mut values = vec![self.coerce(first, element)];
        values.extend(self.members(&nodes[1..], &list));
        (EditOp::RemoveEach, values)
    }

    pub fn pop(&mut self, side: Side, call: Call) -> Option<()> {
        // In the older spelling, `(pop_left l)` is a changed copy, and so an instruction here.
        if let ([collection], "pop_left" | "popleft" | "pop_right" | "popright") =
            (call.arguments, call.name)
        {
            let place = self.collection_place(collection, Shape::ListOrSet, call)?;
            self.emit(StmtKind::Edit(drop_end(side), place), call.span);
            return Some(());
        }
        let [collection, target] = self.exactly(call)?;
        let mut place = self.collection_place(collection, Shape::of(call), call)?;
        let element = member_type(&place.ty);
        let target =
            self.destination(target, &element, |checker, ty| checker.fits(&element, ty))?;
        let pins = self.program.pin_place(&mut place);
        let value = field(pop_pair(side, place.clone(), call), 0, element, call.span);
        let value = known(self.coerce(value, &target.ty))?;
        let steps = vec![StmtKind::Assign(target, value), StmtKind::Edit(drop_end(side), place)];
        self.emit_steps(pins, steps, call.span);
        Some(())
    }
}
