//! Assignments. One whose value is made from what its place holds works in that place.

use proc_macro2::TokenStream;
use quote::quote;

use super::Change;
use super::place::is_same_place;
use crate::generate::Generator;
use crate::generate::code::Code;
use crate::generate::weight::is_long;
use crate::program::{Expr, ExprKind, Op, Type};
use crate::source::Span;

impl Generator<'_> {
    /// `(set! l (list:add x l))` changes `l` where it is, as `(list:add! x l)` does.
    pub(in crate::generate) fn assign(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        let (changes, original) = changes_to(value);
        if !changes.is_empty() && is_same_place(original, place) {
            let fields = match changes[..] {
                [(Change::SetFields(fields), _)] => self.fields_in_place(place, fields),
                _ => None,
            };
            return fields.unwrap_or_else(|| self.change_in_place(&changes, place));
        }
        if let ExprKind::Branch(branch) = &value.kind
            && !is_looked_up(place)
            && may_change(value, place)
        {
            let branch = self.branch(branch, None, None, &mut |this, outcome, bindings| {
                let bindings = this.bind_all(bindings);
                let assignment =
                    (!is_same_place(outcome, place)).then(|| this.assign(place, outcome));
                quote!(#bindings #assignment)
            });
            return quote!(#branch;);
        }
        if let Some(update) = self.step(place, value).or_else(|| self.update(place, value)) {
            return update;
        }
        let path = self.prepare_write(place);
        let (value, place) = (self.value(value), self.write(place));
        quote!(#path #place = #value;)
    }

    /// Sets fields, if one of them becomes a change of itself.
    fn fields_in_place(&mut self, place: &Expr, fields: &[(usize, Expr)]) -> Option<TokenStream> {
        let own_field = |(index, value): &'_ (usize, Expr)| {
            let (changes, original) = changes_to(value);
            let is_own = matches!(&original.kind, ExprKind::Field(whole, field) if field == index && is_same_place(whole, place));
            is_own && !changes.is_empty()
        };
        let changed = fields.iter().position(own_field)?;
        let can_go_last = fields[changed + 1..].iter().all(|(_, value)| value.is_repeatable());
        let is_set_once = fields.iter().filter(|field| field.0 == fields[changed].0).count() == 1;
        if is_looked_up(place) || !can_go_last || !is_set_once {
            return None;
        }
        let others = || fields[..changed].iter().chain(&fields[changed + 1..]);
        let mut statements: TokenStream =
            others().map(|(_, value)| self.hoist(value, "item", false)).collect();
        let value = &fields[changed].1;
        statements.extend(self.assign(changes_to(value).1, value));
        for (index, value) in others() {
            let whole = self.write(place);
            let (field, value) = (self.field(&whole, &place.ty, *index), self.value(value));
            statements.extend(quote!(#field = #value;));
        }
        Some(statements)
    }

    /// Adds to an int variable or takes from it, as most assignments in a story do.
    fn step(&mut self, place: &Expr, value: &Expr) -> Option<TokenStream> {
        let (function, operands) = match &value.kind {
            ExprKind::Op(Op::Add, operands) => (quote!(increase), operands),
            ExprKind::Op(Op::Subtract, operands) => (quote!(decrease), operands),
            _ => return None,
        };
        let [number, amount] = &operands[..] else { return None };
        let is_step = value.ty == Type::Int && !is_looked_up(place) && is_same_place(number, place);
        (is_step && self.stays_readable(amount, place)).then(|| {
            let (number, amount) = (self.write(place).borrowed_mutably(), self.value(amount));
            let at = self.at(value.span);
            self.attempt(&quote!(rt::#function(#number, #amount, #at)))
        })
    }

    /// Arithmetic on an element or behind a pointer, such as `(++! counts.i)`, finds its place once.
    fn update(&mut self, place: &Expr, value: &Expr) -> Option<TokenStream> {
        if !is_looked_up(place) || !value.is_repeatable() {
            return None;
        }
        let mut operands = Vec::new();
        collect_operands(value, &mut operands);
        let (reads, others): (Vec<_>, Vec<_>) =
            operands.into_iter().partition(|operand| is_same_place(operand, place));
        let first = *reads.first()?;

        let mut statements = self.prepare_write(first);
        for operand in others {
            if !self.stays_readable(operand, place) {
                statements.extend(self.hoist(operand, "operand", false));
            }
        }
        let (name, found) = (self.temporary("number"), self.write(first).borrowed_mutably());
        for read in reads {
            self.scope.hoist(read, Code::unique(quote!(#name)));
        }
        let value = self.value(value);
        Some(quote!(#statements let #name = #found; *#name = #value;))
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

/// Whether `value`, or an outcome of it, is a change of what `place` holds.
fn may_change(value: &Expr, place: &Expr) -> bool {
    if let ExprKind::Branch(branch) = &value.kind {
        return !is_long(branch)
            && branch.outcomes().iter().any(|outcome| may_change(outcome, place));
    }
    let (changes, original) = changes_to(value);
    !changes.is_empty() && is_same_place(original, place)
}

/// Whether an index or a pointer must be followed to find it.
fn is_looked_up(place: &Expr) -> bool {
    match &place.kind {
        ExprKind::Field(whole, _) => is_looked_up(whole),
        ExprKind::Index(..) | ExprKind::Deref(_) => true,
        _ => false,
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
