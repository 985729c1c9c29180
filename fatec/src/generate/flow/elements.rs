//! Lets a Rust loop hold the lists whose elements it writes, so that each write is as to a slice.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::Code;
use crate::generate::compute::is_same_place;
use crate::generate::facts::written_place;
use crate::generate::scope::ExprKey;
use crate::generate::weight::{OUTCOMES, PART};
use crate::program::{Expr, ExprKind, Op, Stmt, StmtKind, Type};

/// All that a loop does in its rounds.
#[derive(Default)]
struct Rounds<'p> {
    operands: Vec<&'p Expr>,
    written: Vec<&'p Expr>,
    /// Whether anything in it may be given all the globals, which no borrow of one could outlast.
    passes_globals: bool,
}

impl Generator<'_> {
    /// Comes before any code of the loop is generated, and returns what goes just ahead of it.
    pub(super) fn hold_elements(&mut self, stmt: &Stmt) -> TokenStream {
        let mut statements = TokenStream::new();
        let Some(rounds) = self.light_rounds(stmt) else { return statements };
        for list in rounds.written.iter().filter_map(|place| outermost_list(place)) {
            let name = match list.root().kind {
                _ if self.scope.hoisted.contains_key(&ExprKey::of(list)) => continue,
                ExprKind::Global(global) if !rounds.passes_globals => {
                    &self.program.globals[global].name
                }
                ExprKind::Local(local) if self.is_declared(local) && !self.is_addressed(local) => {
                    &self.program.locals[local].name
                }
                _ => continue,
            };
            let mut uses = Vec::new();
            if rounds.operands.iter().all(|operand| uses_only_elements(operand, list, &mut uses)) {
                let (name, list) =
                    (self.temporary_for(name, "elements"), self.write(list).receiver());
                statements.extend(quote!(let mut #name = #list.elements();));
                uses.into_iter().for_each(|it| self.scope.hoist(it, Code::place(quote!(#name))));
            }
        }
        statements
    }

    /// `None` for a loop that pauses, or that might be divided among functions.
    fn light_rounds<'s>(&self, stmt: &'s Stmt) -> Option<Rounds<'s>> {
        let mut rounds = Rounds::default();
        match &stmt.kind {
            StmtKind::ForEach(walk, _) => rounds.operands.push(&walk.source),
            _ => stmt.operands(&mut |test| rounds.operands.push(test)),
        }
        let (mut size, mut is_whole) = (0, true);
        stmt.blocks(&mut |block| {
            is_whole &= !self.facts.splits(block.id);
            if !is_whole {
                return;
            }
            block.each_stmt(&mut |inner| {
                size += 1;
                inner.operands(&mut |operand| rounds.operands.push(operand));
                rounds.written.extend(written_place(inner));
                match &inner.kind {
                    StmtKind::Branch(branch) => is_whole &= branch.outcomes().len() <= OUTCOMES,
                    StmtKind::Visit(..) | StmtKind::Jump(..) | StmtKind::Initialise(..) => {
                        rounds.passes_globals = true;
                    }
                    _ => {}
                }
            });
        });
        for operand in &rounds.operands {
            operand.each(&mut |expr| {
                size += 1;
                match &expr.kind {
                    ExprKind::Branch(branch) => is_whole &= branch.outcomes().len() <= OUTCOMES,
                    ExprKind::Text(parts) => size += parts.len(),
                    ExprKind::Deref(_) | ExprKind::Eval(..) | ExprKind::Call(..) => {
                        rounds.passes_globals = true;
                    }
                    _ => {}
                }
            });
        }
        (is_whole && size <= PART).then_some(rounds)
    }
}

/// The list that `place` indexes first, if only fields lead to it.
fn outermost_list(mut place: &Expr) -> Option<&Expr> {
    let mut indexed = None;
    loop {
        place = match &place.kind {
            ExprKind::Field(whole, _) => whole,
            ExprKind::Index(whole, _) => indexed.insert(&**whole),
            _ => return indexed.filter(|whole| matches!(whole.ty, Type::List(_))),
        };
    }
}

/// Whether `expr` only indexes `list` or takes its size. Adds the places where it does to `uses`.
fn uses_only_elements<'e>(expr: &'e Expr, list: &Expr, uses: &mut Vec<&'e Expr>) -> bool {
    match &expr.kind {
        ExprKind::Index(whole, index) if is_same_place(whole, list) => {
            uses.push(whole);
            uses_only_elements(index, list, uses)
        }
        ExprKind::Op(Op::Size, operands) if is_same_place(&operands[0], list) => {
            uses.push(&operands[0]);
            true
        }
        _ if is_variable_or_field(expr) => !holds(expr, list),
        _ => {
            let mut only = true;
            expr.operands(&mut |operand| only = only && uses_only_elements(operand, list, uses));
            only
        }
    }
}

fn is_variable_or_field(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Field(whole, _) => is_variable_or_field(whole),
        kind => matches!(kind, ExprKind::Global(_) | ExprKind::Local(_)),
    }
}

/// Whether `part` is `place`, or a field of it at any depth.
fn holds(place: &Expr, part: &Expr) -> bool {
    is_same_place(place, part)
        || matches!(&part.kind, ExprKind::Field(whole, _) if holds(place, whole))
}
