//! Assignments. One whose value is made from what its place holds works in that place.

use super::change::{Change, appended_to};
use super::place::is_value_apart;
use crate::lower::Lowerer;
use crate::lowered::{Holder, Member, Place, Routine, Stmt, Ty};
use crate::program::{Edit, Expr, ExprKind, Op, TextPart, Type};
use crate::source::Span;

impl Lowerer<'_> {
    /// `(set! l (list:add x l))` changes `l` where it is, as `(list:add! x l)` does.
    pub(in crate::lower) fn assign(&mut self, place: &Expr, value: &Expr) {
        if self.is_change_of(value, place) {
            return match &changes_to(value).0[..] {
                [] => self.append_in_place(place, value),
                [(Change::SetFields(fields), _)] if self.set_fields_in_place(place, fields) => {}
                changes => self.change_in_place(changes, place),
            };
        }
        match &value.kind {
            ExprKind::Edit(edit @ (Edit::Filter(_) | Edit::Sort(_)), original)
                if self.is_same_place(original, place) =>
            {
                return self.edit_in_place(edit, place, value.span);
            }
            ExprKind::Text(parts)
                if !self.program.is_translated() && TextPart::words(parts).is_none() =>
            {
                return self.build_in_place(place, parts, value.span);
            }
            _ => {}
        }
        if let ExprKind::Branch(branch) = &value.kind
            && !is_looked_up(place)
            && self.may_be_change_of(value, place)
        {
            let branch = self.branch(branch, Ty::Unit, None, &mut |this, outcome, bindings| {
                this.straight(|this| {
                    this.adopt_all(bindings);
                    if !this.is_same_place(outcome, place) {
                        this.assign(place, outcome);
                    }
                })
            });
            return self.push(Stmt::Do(branch));
        }
        if !self.step(place, value) && !self.update(place, value) {
            let (place, value) = (self.find(place), self.value(value));
            self.push(Stmt::Assign(place, value));
        }
    }

    fn is_change_of(&self, value: &Expr, place: &Expr) -> bool {
        let (changes, original) = changes_to(value);
        let original =
            if changes.is_empty() { appended_to(self.program, value) } else { Some(original) };
        original.is_some_and(|original| self.is_same_place(original, place))
    }

    fn may_be_change_of(&self, value: &Expr, place: &Expr) -> bool {
        match &value.kind {
            ExprKind::Branch(branch) => {
                branch.outcomes().iter().any(|it| self.may_be_change_of(it, place))
            }
            _ => self.is_change_of(value, place),
        }
    }

    /// Sets fields, if one of them becomes a change of itself, which is then made in place.
    fn set_fields_in_place(&mut self, place: &Expr, fields: &[(usize, Expr)]) -> bool {
        let own_field = |(index, value): &'_ (usize, Expr)| {
            let original = appended_to(self.program, value).unwrap_or(changes_to(value).1);
            let is_own = matches!(&original.kind, ExprKind::Field(whole, field) if field == index && self.is_same_place(whole, place));
            is_own && self.is_change_of(value, original)
        };
        let Some(changed) = fields.iter().position(own_field) else { return false };
        let can_go_last =
            fields[changed + 1..].iter().all(|(_, value)| !self.analysis.draws(value));
        let is_set_once = fields.iter().filter(|field| field.0 == fields[changed].0).count() == 1;
        if is_looked_up(place) || !can_go_last || !is_set_once {
            return false;
        }
        let whole = self.find(place);
        let others =
            fields[..changed].iter().chain(&fields[changed + 1..]).map(|(index, field)| {
                let value = self.value(field);
                (Member::of(&place.ty, *index), self.apart_from(&whole, "item", value, &field.ty))
            });
        let (others, value): (Vec<_>, _) = (others.collect(), &fields[changed].1);
        self.assign(appended_to(self.program, value).unwrap_or(changes_to(value).1), value);
        for (member, value) in others {
            self.push(Stmt::Assign(whole.clone().field(member), value));
        }
        true
    }

    /// Adds to an int or takes from it, as most assignments in a story do.
    fn step(&mut self, place: &Expr, value: &Expr) -> bool {
        let (routine, operands) = match &value.kind {
            ExprKind::Op(Op::Add, operands) if value.ty == Type::Int => {
                (Routine::Increase, operands)
            }
            ExprKind::Op(Op::Subtract, operands) if value.ty == Type::Int => {
                (Routine::Decrease, operands)
            }
            _ => return false,
        };
        let [number, amount] = &operands[..] else { return false };
        if !self.is_same_place(number, place) {
            return false;
        }
        let (target, amount) = (self.find(number), self.value(amount));
        let at = self.at(value.span);
        if is_looked_up(place) || is_value_apart(&amount, &target) {
            let amount = self.apart_from(&target, "amount", amount, &Type::Int);
            self.perform(routine, [target.borrowed_mutably(), amount, at]);
        } else {
            let routine =
                if routine == Routine::Increase { Routine::Add } else { Routine::Subtract };
            let sum = routine.of([self.owned(target.clone(), &Type::Int), amount, at]);
            self.push(Stmt::Assign(target, sum));
        }
        true
    }

    /// Other arithmetic on an element or behind a pointer walks to it only once.
    fn update(&mut self, place: &Expr, value: &Expr) -> bool {
        let mut operands = Vec::new();
        collect_operands(value, &mut operands);
        let (reads, others): (Vec<&Expr>, Vec<_>) =
            operands.iter().partition(|it| self.is_same_place(it, place));
        if !is_looked_up(place) || reads.is_empty() || !matches!(value.ty, Type::Int | Type::Float)
        {
            return false;
        }
        let target = self.find(reads[0]);
        for operand in others {
            let read = self.place(operand);
            let read = self.place_apart_from(&target, "operand", read, &operand.ty);
            self.scope.substitute(operand, read);
        }
        let name = self.draft.claim("number");
        let number = self.draft.variable(name, Ty::Story(value.ty.clone()), Holder::Unique);
        self.push(Stmt::Let(number, target.borrowed_mutably()));
        reads.iter().for_each(|read| self.scope.substitute(read, Place::Variable(number)));
        let value = self.value(value);
        self.push(Stmt::Assign(Place::Variable(number), value));
        self.scope.forget(&operands);
        true
    }
}

/// The changes that make `value`, outermost first, and what they are made to.
fn changes_to(mut value: &Expr) -> (Vec<(Change<'_>, Span)>, &Expr) {
    let mut changes = Vec::new();
    while let Some((change, inner)) = Change::of(value) {
        changes.push((change, value.span));
        value = inner;
    }
    (changes, value)
}

/// Whether an index or a pointer must be followed to find it.
fn is_looked_up(place: &Expr) -> bool {
    match &place.kind {
        ExprKind::Field(whole, _) => is_looked_up(whole),
        kind => matches!(kind, ExprKind::Index(..) | ExprKind::Deref(_)),
    }
}

/// Goes only through operators that evaluate all their operands, and read nothing else.
fn collect_operands<'e>(expr: &'e Expr, operands: &mut Vec<&'e Expr>) {
    use Op::{Abs, Add, Clamp, Divide, Max, Min, Modulo, Multiply, Subtract};
    match &expr.kind {
        ExprKind::Op(
            Add | Subtract | Multiply | Divide | Modulo | Min | Max | Clamp | Abs,
            inner,
        ) => {
            inner.iter().for_each(|operand| collect_operands(operand, operands));
        }
        _ => operands.push(expr),
    }
}
