//! Changes to a value: in place where the story allows it, else on a copy.

use super::message::Kept;
use crate::lower::Lowerer;
use crate::lower::scope::Binding;
use crate::lowered::{Constructor, Expr, Holder, Member, Place, Routine, Stmt, Ty};
use crate::program::{self, Edit, EditOp, ExprKind, Op, TextPart, Type};
use crate::source::Span;

/// What a computation does to one of its operands to get its result.
#[derive(Clone, Copy)]
pub(super) enum Change<'e> {
    Apply(EditOp, &'e [program::Expr]),
    SetFields(&'e [(usize, program::Expr)]),
}

impl<'e> Change<'e> {
    /// The change that `expr` makes, and what it makes it to. Filtering and sorting are none: their
    /// callbacks may read the original.
    pub fn of(expr: &'e program::Expr) -> Option<(Self, &'e program::Expr)> {
        match &expr.kind {
            ExprKind::Edit(Edit::Apply(op, operands), original) => {
                Some((Self::Apply(*op, operands), original))
            }
            ExprKind::Edit(Edit::SetFields(fields), original) => {
                Some((Self::SetFields(fields), original))
            }
            ExprKind::Field(pair, 1) => match &pair.kind {
                ExprKind::Op(Op::PopLeft, from) => {
                    Some((Self::Apply(EditOp::DropLeft, &[]), &from[0]))
                }
                ExprKind::Op(Op::PopRight, from) => {
                    Some((Self::Apply(EditOp::DropRight, &[]), &from[0]))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn operands(self) -> Vec<&'e program::Expr> {
        match self {
            Self::Apply(_, operands) => operands.iter().collect(),
            Self::SetFields(fields) => fields.iter().map(|(_, value)| value).collect(),
        }
    }
}

/// The place that a text or a concatenation starts with, and so could be appended to. A translation
/// may put it anywhere.
pub(super) fn appended_to<'e>(
    program: &program::Program,
    expr: &'e program::Expr,
) -> Option<&'e program::Expr> {
    let start = match &expr.kind {
        ExprKind::Text(parts) if !program.is_translated() => match parts.first()? {
            TextPart::Value(start) if start.ty == Type::Text => start,
            _ => return None,
        },
        ExprKind::Op(Op::Concat, strings) => &strings[0],
        _ => return None,
    };
    start.is_place().then_some(start)
}

impl Lowerer<'_> {
    pub(super) fn edited_copy(
        &mut self,
        expr: &program::Expr,
        edit: &Edit,
        original: &program::Expr,
    ) -> Expr {
        self.changed_copy(expr).unwrap_or_else(|| {
            self.computed(|this| {
                let original = this.borrow(original);
                this.with_callback(edit, original, [Routine::Filtered, Routine::Sorted])
            })
        })
    }

    /// Takes the copy last, so that it may be the last use of a variable, and then copies nothing.
    pub(super) fn changed_copy(&mut self, expr: &program::Expr) -> Option<Expr> {
        let (change, original) = Change::of(expr)?;
        let may_be_moved = original.any(&|expr| matches!(expr.kind, ExprKind::Local(_)));
        Some(self.computed(|this| {
            let operands = change.operands().into_iter().map(|operand| {
                let is_constant = matches!(operand.kind, ExprKind::Int(_) | ExprKind::String(_));
                let place = this.place(operand);
                if !may_be_moved || is_constant {
                    return place;
                }
                let value = this.owned(place, &operand.ty);
                this.spill("item", value, &operand.ty)
            });
            let (operands, original) = (operands.collect(), this.value(original));
            let copy = this.spill(copy_name(&expr.ty), original, &expr.ty);
            this.apply(change, operands, (&copy, &expr.ty), expr.span);
            this.owned(copy, &expr.ty)
        }))
    }

    /// A text or a string that starts with a variable whose last use this may be.
    pub(super) fn appended_copy(&mut self, expr: &program::Expr) -> Option<Expr> {
        let ExprKind::Local(local) = appended_to(self.program, expr)?.kind else { return None };
        let Binding::Variable(variable) = *self.scope.binding(local) else { return None };
        if self.draft.function.variables[variable].holder == Holder::Shared {
            return None;
        }
        let start = Place::Variable(variable);
        Some(self.computed(|this| {
            let (routine, operands) = this.tail(expr, &start);
            let copy = this.spill("joined", Expr::Clone(start), &expr.ty);
            this.perform(routine, [vec![copy.clone().borrowed_mutably()], operands].concat());
            Expr::Clone(copy)
        }))
    }

    /// Makes `place` into `value`, which starts with it.
    pub(super) fn append_in_place(&mut self, place: &program::Expr, value: &program::Expr) {
        let place = self.find(place);
        let (routine, operands) = self.tail(value, &place);
        self.perform(routine, [vec![place.borrowed_mutably()], operands].concat());
    }

    /// Makes `place` into a text of these parts, in its own buffer.
    pub(super) fn build_in_place(&mut self, place: &program::Expr, parts: &[TextPart], span: Span) {
        let (kept, routine) = match parts {
            [_, .., TextPart::Value(last)] if self.is_same_place(last, place) => {
                (Kept::Last, Routine::PrependText)
            }
            _ => (Kept::Nothing, Routine::RewriteText),
        };
        let place = self.find(place);
        let [line, parts] = self.message_around((&place, kept), parts, span);
        let operands = [place.borrowed_mutably(), line, parts, self.at(span), Expr::context()];
        self.perform(routine, operands);
    }

    /// The routine that appends the rest of `whole` to its start, and its operands after the first.
    fn tail(&mut self, whole: &program::Expr, start: &Place) -> (Routine, Vec<Expr>) {
        match &whole.kind {
            ExprKind::Text(parts) => {
                let [line, parts] = self.message_around((start, Kept::First), parts, whole.span);
                (Routine::AppendText, vec![line, parts, self.at(whole.span), Expr::context()])
            }
            ExprKind::Op(_, strings) => {
                let tail = match &strings[1..] {
                    [only] => self.place(only),
                    several => self.concat(several, whole.span).into(),
                };
                let tail = self.place_apart_from(start, "tail", tail, &Type::String);
                (
                    Routine::AppendString,
                    vec![Routine::AsStr.of([tail.borrowed()]), self.at(whole.span)],
                )
            }
            _ => unreachable!("only a text or a concatenation is appended"),
        }
    }

    /// Calls the routine for filtering or for sorting, on a borrowed collection.
    fn with_callback(&mut self, edit: &Edit, original: Expr, [filter, sort]: [Routine; 2]) -> Expr {
        let (callback, routine, borrowed) = match edit {
            Edit::Filter(callback) => (callback, filter, [false, true]),
            Edit::Sort(callback) => (callback, sort, [true, true]),
            Edit::Apply(..) | Edit::SetFields(_) => unreachable!("these are changes"),
        };
        self.bind_values(&callback.captures);
        routine.of([original, self.closure(callback, &borrowed)])
    }

    pub(in crate::lower) fn edit_in_place(
        &mut self,
        edit: &Edit,
        place: &program::Expr,
        span: Span,
    ) {
        match edit {
            Edit::Apply(op, operands) => {
                self.change_in_place(&[(Change::Apply(*op, operands), span)], place)
            }
            Edit::SetFields(fields) => {
                self.change_in_place(&[(Change::SetFields(fields), span)], place)
            }
            Edit::Filter(_) | Edit::Sort(_) if matches!(place.ty, Type::List(_)) => {
                let (place, planners) =
                    (self.find(place), [Routine::PlanFilter, Routine::PlanSort]);
                let plan = self.with_callback(edit, place.clone().borrowed(), planners);
                let variable = self.draft.temporary("plan", Ty::Inferred);
                self.push(Stmt::Let(variable, plan));
                let (plan, at) = (Expr::Move(Place::Variable(variable)), self.at(span));
                self.perform(Routine::Rearrange, [place.borrowed_mutably(), plan, at]);
            }
            Edit::Filter(_) | Edit::Sort(_) => {
                let (place, copiers) = (self.find(place), [Routine::Filtered, Routine::Sorted]);
                let value = self.with_callback(edit, place.clone().borrowed(), copiers);
                self.push(Stmt::Assign(place, value));
            }
        }
    }

    /// The changes are listed outermost first. All their operands are read before any is made.
    pub(super) fn change_in_place(
        &mut self,
        changes: &[(Change<'_>, Span)],
        place: &program::Expr,
    ) {
        let target = self.find(place);
        let mut operands: Vec<_> =
            changes.iter().flat_map(|(change, _)| change.operands()).collect();
        operands.sort_by_key(|operand| operand.span.start);
        for operand in &operands {
            let read = self.place(operand);
            let read = self.place_apart_from(&target, "item", read, &operand.ty);
            self.scope.substitute(operand, read);
        }
        for &(change, span) in changes.iter().rev() {
            let read = change.operands().into_iter().map(|operand| self.place(operand)).collect();
            self.apply(change, read, (&target, &place.ty), span);
        }
        self.scope.forget(&operands);
    }

    /// `operands` are where those of the change can be read.
    fn apply(
        &mut self,
        change: Change<'_>,
        operands: Vec<Place>,
        (target, ty): (&Place, &Type),
        span: Span,
    ) {
        let values = |this: &Self, places: Vec<Place>| -> Vec<Expr> {
            places
                .into_iter()
                .zip(change.operands())
                .map(|(place, it)| this.owned(place, &it.ty))
                .collect()
        };
        let op = match change {
            Change::Apply(op, _) => op,
            Change::SetFields(fields) => {
                for ((index, _), value) in fields.iter().zip(values(self, operands)) {
                    self.push(Stmt::Assign(target.clone().field(Member::of(ty, *index)), value));
                }
                return;
            }
        };
        let each = |places: Vec<Place>, operand: fn(Place) -> Expr| -> Vec<_> {
            places.into_iter().map(|place| vec![operand(place)]).collect()
        };
        let items = |place: Place| Routine::Iter.of([place.borrowed()]);
        let copies = |place: Place| Routine::Cloned.of([Routine::Iter.of([place.borrowed()])]);
        let (routine, calls) = match op {
            EditOp::Remove => (Routine::RemoveOne, each(operands, Place::borrowed)),
            EditOp::RemoveEach => (Routine::RemoveEach, each(operands, Place::borrowed)),
            EditOp::RemoveAll => (Routine::RemoveAll, each(operands, items)),
            EditOp::AddAll => (Routine::AddAll, each(operands, copies)),
            EditOp::Add if operands.len() > 1 => {
                (Routine::AddAll, vec![vec![Constructor::Array.of(values(self, operands))]])
            }
            EditOp::Splice => {
                let mut bounds = operands;
                let new = bounds.pop().map(copies);
                (Routine::Splice, vec![values(self, bounds).into_iter().chain(new).collect()])
            }
            EditOp::Shuffle => (Routine::Shuffle, vec![vec![Place::Random.borrowed_mutably()]]),
            EditOp::Add => (Routine::AddOne, vec![values(self, operands)]),
            EditOp::AddAt => (Routine::AddAt, vec![values(self, operands)]),
            EditOp::PushLeft => (Routine::PushLeft, vec![values(self, operands)]),
            EditOp::RemoveAt => (Routine::RemoveAt, vec![values(self, operands)]),
            EditOp::Insert => (Routine::Put, vec![values(self, operands)]),
            EditOp::Sublist => (Routine::KeepBetween, vec![values(self, operands)]),
            EditOp::DropLeft => (Routine::DropLeft, vec![Vec::new()]),
            EditOp::DropRight => (Routine::DropRight, vec![Vec::new()]),
            EditOp::Clear => (Routine::Clear, vec![Vec::new()]),
            EditOp::Reverse => (Routine::Reverse, vec![Vec::new()]),
        };
        for mut operands in calls {
            operands.insert(0, target.clone().borrowed_mutably());
            operands.extend(routine.can_fault().then(|| self.at(span)));
            self.perform(routine, operands);
        }
    }
}

fn copy_name(ty: &Type) -> &'static str {
    match ty {
        Type::List(_) => "list",
        Type::Set(_) => "set",
        Type::Dict(..) => "dict",
        _ => "copy",
    }
}
