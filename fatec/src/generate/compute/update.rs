//! Arithmetic on an element or behind a pointer, such as `(++! counts.i)`, finds its place once.

use proc_macro2::TokenStream;
use quote::quote;

use super::place::is_same_place;
use crate::generate::Generator;
use crate::generate::code::Code;
use crate::program::{Expr, ExprKind, Op};

impl Generator<'_> {
    /// The assignment, if `value` is arithmetic on what `place` holds.
    pub(super) fn update(&mut self, place: &Expr, value: &Expr) -> Option<TokenStream> {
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
