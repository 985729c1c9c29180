//! Maps, folds, partitions and merges.

use super::callbacks::{Given, index};
use super::operations::{Shape, member_type};
use crate::builtins::{Merge, Side};
use crate::check::common::build::{convert, expr, field};
use crate::check::common::call::Call;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::check::values::places::is_same_place;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::INVALID_USE;
use crate::program::{Callback, Edit, EditOp, Expr, ExprKind, Iteration, StmtKind, Type};
use crate::syntax::Node;

/// The type of the elements that `want` asks for.
fn wanted_element(want: Want<'_>) -> Want<'_> {
    match want.ty() {
        Some(Type::List(element) | Type::Set(element)) if want.required().is_some() => {
            Want::Result(element)
        }
        Some(Type::List(element) | Type::Set(element))
            if element.element().is_some() || matches!(**element, Type::Maybe(_)) =>
        {
            Want::Like(element)
        }
        _ => Want::Loose,
    }
}

/// The collections and fillers of a merge, and the callback over them.
type Merging = (Iteration, Vec<Expr>, Box<Callback>);

impl Checker<'_> {
    /// The first `count` arguments, and those after them, which only the older spelling allows.
    pub fn with_extra<'n>(
        &mut self,
        call: Call<'n>,
        count: usize,
    ) -> Option<(&'n [Node], &'n [Node])> {
        let most = if call.prefix().is_some() { count } else { usize::MAX };
        Some(self.between(call, count, most)?.split_at(count))
    }

    pub fn map(&mut self, indexed: bool, call: Call, want: Want) -> Option<Expr> {
        let (nodes, extra) = self.with_extra(call, 2)?;
        let source = self.last_collection(call, nodes, Shape::of(call))?;
        let given = [index(indexed), Given::Passed(member_type(&source.ty))];
        let callback = self.callback(call, &given, extra, wanted_element(want))?;
        let element = callback.body.ty.clone();
        let list = Type::List(element.clone().into());
        let is_sorted = matches!(source.ty, Type::Set(_)) && self.properties(&element).is_ordered;
        let ty = if is_sorted { Type::Set(element.into()) } else { list.clone() };
        Some(convert(
            expr(ExprKind::Iterate(Iteration::Map, vec![source], callback), ty, call.span),
            &list,
        ))
    }

    pub fn map_in_place(&mut self, indexed: bool, call: Call) -> Option<()> {
        let (nodes, extra) = self.with_extra(call, 2)?;
        self.require_collection_last(call, nodes)?;
        let mut place = self.collection_place(&nodes[1], Shape::ListOrSet, call)?;
        let element = member_type(&place.ty);
        let given = [index(indexed), Given::Passed(element.clone())];
        let callback = self.callback(call, &given, extra, Want::Result(&element))?;
        let pins = self.program.pin_place(&mut place);
        let value = expr(
            ExprKind::Iterate(Iteration::Map, vec![place.clone()], callback),
            place.ty.clone(),
            call.span,
        );
        self.emit_steps(pins, vec![StmtKind::Assign(place, value)], call.span);
        Some(())
    }

    pub fn fold(&mut self, side: Side, call: Call) -> Option<Expr> {
        let (nodes, extra) = self.with_extra(call, 3)?;
        let source = self.last_collection(call, nodes, Shape::ListOrSet)?;
        let lambda = self.callback_lambda(&nodes[0])?;
        let ty = lambda.parameters.first().cloned().unwrap_or(Type::Int);
        let given = [Given::Passed(ty.clone()), Given::Passed(member_type(&source.ty))];
        let callback = self.apply(lambda, call, &given, extra, Want::Result(&ty))?;
        let operands = vec![self.check(&nodes[1], &ty), source];
        let iteration = if side == Side::Left { Iteration::FoldLeft } else { Iteration::FoldRight };
        Some(expr(ExprKind::Iterate(iteration, operands, callback), ty, call.span))
    }

    pub fn partition(&mut self, indexed: bool, call: Call) -> Option<Expr> {
        if call.prefix().is_some() && call.arguments.len() == 3 {
            return self.needs_bang(call);
        }
        let (nodes, extra) = self.with_extra(call, 2)?;
        let source = self.last_collection(call, nodes, Shape::of(call))?;
        self.halves(indexed, call, source, extra)
    }

    fn halves(&mut self, indexed: bool, call: Call, source: Expr, extra: &[Node]) -> Option<Expr> {
        let given = [index(indexed), Given::Passed(member_type(&source.ty))];
        let callback = self.callback(call, &given, extra, Want::Result(&Type::Bool))?;
        let ty = Type::Pair(source.ty.clone().into(), source.ty.clone().into());
        Some(expr(ExprKind::Iterate(Iteration::Partition, vec![source], callback), ty, call.span))
    }

    pub fn partition_in_place(&mut self, indexed: bool, call: Call) -> Option<()> {
        let (nodes, extra) = self.with_extra(call, 3)?;
        let kept = self.collection_place(&nodes[1], Shape::of(call), call);
        let moved = self.collection_place(&nodes[2], Shape::ListOrSet, call);
        let (mut kept, mut moved) = (kept?, moved?);
        if is_same_place(&kept, &moved) {
            let message = format!(
                "`{}` cannot move elements into the collection that they come from",
                call.name
            );
            return self.fail(
                Diagnostic::error(INVALID_USE, moved.span, message)
                    .hint("give it a second collection"),
            );
        }
        let mut pins = self.program.pin_place(&mut kept);
        pins.extend(self.program.pin_place(&mut moved));
        let value = self.halves(indexed, call, kept.clone(), extra)?;
        let local = self.program.hidden_local("halves", value.ty.clone(), call.span);
        let halves = expr(ExprKind::Local(local), value.ty.clone(), call.span);
        let [passed, failed] =
            [0, 1].map(|half| field(halves.clone(), half, kept.ty.clone(), kept.span));
        let failed = self.as_source(failed, &member_type(&moved.ty));
        let steps = vec![
            StmtKind::Local(local, value),
            StmtKind::Assign(kept, passed),
            StmtKind::Edit(Edit::Apply(EditOp::AddAll, vec![failed]), moved),
        ];
        self.emit_steps(pins, steps, call.span);
        Some(())
    }

    pub fn merge(&mut self, merge: Merge, call: Call, want: Want) -> Option<Expr> {
        let (nodes, _) = self.with_extra(call, if merge.safe { 5 } else { 3 })?;
        let second =
            if call.prefix().is_some() && merge.safe { &nodes[3] } else { nodes.last()? };
        let second = self.collection(second, Shape::ListOrSet, call)?;
        let (iteration, operands, callback) =
            self.merging(merge, call, second, wanted_element(want))?;
        let element = callback.body.ty.clone();
        let ty = if call.name.starts_with("set:") || call.name.ends_with("set") {
            self.require_order(&element, "the elements of a set", call.span)?;
            Type::Set(element.into())
        } else {
            Type::List(element.into())
        };
        Some(expr(ExprKind::Iterate(iteration, operands, callback), ty, call.span))
    }

    pub fn merge_in_place(&mut self, merge: Merge, call: Call) -> Option<()> {
        let (nodes, _) = self.with_extra(call, if merge.safe { 5 } else { 3 })?;
        let mut place = self.collection_place(nodes.last()?, Shape::ListOrSet, call)?;
        let pins = self.program.pin_place(&mut place);
        let element = member_type(&place.ty);
        let (iteration, operands, callback) =
            self.merging(merge, call, place.clone(), Want::Result(&element))?;
        let value =
            expr(ExprKind::Iterate(iteration, operands, callback), place.ty.clone(), call.span);
        self.emit_steps(pins, vec![StmtKind::Assign(place, value)], call.span);
        Some(())
    }

    /// Checks the rest of a merge whose arguments are counted and whose second collection is known.
    fn merging(&mut self, merge: Merge, call: Call, second: Expr, result: Want) -> Option<Merging> {
        let nodes = call.arguments;
        // The older spelling puts each filler before its collection.
        let (first, fillers) =
            if merge.safe && call.prefix().is_none() { (2, [1, 3]) } else { (1, [2, 4]) };
        let first = self.collection(&nodes[first], Shape::ListOrSet, call)?;
        let (x, y) = (member_type(&first.ty), member_type(&second.ty));
        if !merge.safe {
            let given = [index(merge.indexed), Given::Passed(x), Given::Passed(y)];
            return Some((
                Iteration::Merge,
                vec![first, second],
                self.callback(call, &given, &nodes[3..], result)?,
            ));
        }
        let operands = vec![
            first,
            self.check(&nodes[fillers[0]], &x),
            second,
            self.check(&nodes[fillers[1]], &y),
        ];
        let given =
            [index(merge.indexed), Given::Passed(x), index(merge.indexed), Given::Passed(y)];
        Some((Iteration::SafeMerge, operands, self.callback(call, &given, &nodes[5..], result)?))
    }
}
