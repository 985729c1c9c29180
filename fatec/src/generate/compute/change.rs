//! Changes to a value: in place where the story allows it, else on a copy.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::Code;
use crate::generate::scope::ExprKey;
use crate::program::{Edit, EditOp, Expr, ExprKind, Op, TextPart, Type};
use crate::source::Span;

/// What a computation does to one of its operands to get its result.
#[derive(Clone, Copy)]
pub(in crate::generate) enum Change<'e> {
    Apply(EditOp, &'e [Expr]),
    SetFields(&'e [(usize, Expr)]),
    AppendText(&'e [TextPart]),
    AppendStrings(&'e [Expr]),
}

impl<'e> Change<'e> {
    /// Filtering and sorting build their result anew, since their callbacks may read the original.
    fn of_edit(edit: &'e Edit) -> Option<Self> {
        match edit {
            Edit::Apply(op, operands) => Some(Self::Apply(*op, operands)),
            Edit::SetFields(fields) => Some(Self::SetFields(fields)),
            Edit::Filter(_) | Edit::Sort(_) => None,
        }
    }

    /// Whether its operands must be evaluated after `original`, as the story writes them.
    pub fn follows(self, original: &Expr) -> bool {
        !matches!(self, Self::Apply(..)) && !original.is_repeatable()
    }

    /// The change that `expr` makes, and what it makes it to.
    pub fn of(expr: &'e Expr) -> Option<(Self, &'e Expr)> {
        match &expr.kind {
            ExprKind::Edit(edit, original) => Some((Self::of_edit(edit)?, original)),
            ExprKind::Field(pair, 1) => match &pair.kind {
                ExprKind::Op(Op::PopLeft, from) => {
                    Some((Self::Apply(EditOp::DropLeft, &[]), &from[0]))
                }
                ExprKind::Op(Op::PopRight, from) => {
                    Some((Self::Apply(EditOp::DropRight, &[]), &from[0]))
                }
                _ => None,
            },
            ExprKind::Text(parts) => match parts.split_first()? {
                (TextPart::Value(start), rest) if start.ty == Type::Text && start.is_place() => {
                    Some((Self::AppendText(rest), start))
                }
                _ => None,
            },
            ExprKind::Op(Op::Concat, strings) if strings[0].is_place() => {
                Some((Self::AppendStrings(&strings[1..]), &strings[0]))
            }
            _ => None,
        }
    }
}

/// A change whose operands have been evaluated.
struct Prepared<'e> {
    change: Change<'e>,
    /// What is appended.
    tail: TokenStream,
    span: Span,
}

impl Generator<'_> {
    pub(super) fn changed_copy(&mut self, expr: &Expr) -> Option<Code> {
        let (change, original) = Change::of(expr)?;
        let appends = matches!(change, Change::AppendText(_) | Change::AppendStrings(_));
        if appends && !self.scope.last_uses.contains(&ExprKey::of(original)) {
            return None;
        }
        let mut statements = TokenStream::new();
        let (ty, copy) = (self.rust_type(&expr.ty), self.temporary(copy_name(&expr.ty)));
        let take_copy = |this: &mut Self| {
            let original = this.value(original);
            quote!(let mut #copy: #ty = #original;)
        };
        let copy_first = change.follows(original);
        statements.extend(copy_first.then(|| take_copy(self)));
        let prepared = self.prepare(change, expr.span, original, &mut statements);
        statements.extend((!copy_first).then(|| take_copy(self)));
        statements.extend(self.apply(&prepared, &Code::place(quote!(#copy)), &expr.ty));
        Some(Code::after(statements, Code::value(quote!(#copy))))
    }

    /// A filtered or sorted copy.
    pub(super) fn rebuilt(&mut self, edit: &Edit, original: &Expr) -> Code {
        let (callback, method, borrowed): (_, _, &[bool]) = match edit {
            Edit::Filter(callback) => (callback, quote!(filtered), &[false, true]),
            Edit::Sort(callback) => (callback, quote!(sorted), &[true, true]),
            Edit::Apply(..) | Edit::SetFields(_) => return self.value(original),
        };
        let captures = self.captures(callback);
        let (original, closure) = (self.receiver(original), self.closure(callback, borrowed));
        Code::after(captures, Code::value(quote!(#original.#method(#closure)?)))
    }

    pub(in crate::generate) fn edit_in_place(
        &mut self,
        edit: &Edit,
        place: &Expr,
        span: Span,
    ) -> TokenStream {
        if let Some(change) = Change::of_edit(edit) {
            return self.change_in_place(&[(change, span)], place);
        }
        let path = self.prepare_write(place);
        let (value, place) = (self.rebuilt(edit, place), self.write(place));
        quote!(#path #place = #value;)
    }

    /// The changes are listed outermost first, as the story writes them.
    pub(super) fn change_in_place(
        &mut self,
        changes: &[(Change<'_>, Span)],
        place: &Expr,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        let prepared: Vec<_> = changes
            .iter()
            .map(|&(change, span)| self.prepare(change, span, place, &mut statements))
            .collect();
        statements.extend(self.prepare_write(place));
        for prepared in prepared.iter().rev() {
            let target = self.write(place);
            statements.extend(self.apply(prepared, &target, &place.ty));
        }
        statements
    }

    fn prepare<'e>(
        &mut self,
        change: Change<'e>,
        span: Span,
        target: &Expr,
        statements: &mut TokenStream,
    ) -> Prepared<'e> {
        let (operands, tail): (Vec<_>, _) = match change {
            Change::Apply(_, operands) => (operands.iter().collect(), None),
            Change::SetFields(fields) => (fields.iter().map(|(_, value)| value).collect(), None),
            Change::AppendText(parts) => (Vec::new(), Some(self.text(parts, span))),
            Change::AppendStrings([only]) => (Vec::new(), Some(self.value(only))),
            Change::AppendStrings(strings) => (Vec::new(), Some(self.concat(strings, span))),
        };
        for operand in operands {
            // A variable that the target's own computation may move must be read before that.
            let is_safe = if target.is_place() {
                self.stays_readable(operand, target)
            } else {
                is_literal(operand)
            };
            if !is_safe {
                statements.extend(self.hoist(operand, "item", false));
            }
        }
        let tail = tail.map(|tail| {
            let name = self.temporary("tail");
            statements.extend(quote!(let #name = #tail;));
            quote!(#name)
        });
        Prepared { change, tail: tail.unwrap_or_default(), span }
    }

    fn apply(&mut self, prepared: &Prepared<'_>, target: &Code, ty: &Type) -> TokenStream {
        let Prepared { change, tail, span } = prepared;
        match change {
            Change::Apply(op, operands) => self.apply_op(*op, operands, &target.receiver(), *span),
            Change::SetFields(fields) => (fields.iter())
                .map(|(index, value)| {
                    let (field, value) = (self.field(target, ty, *index), self.value(value));
                    quote!(#field = #value;)
                })
                .collect(),
            Change::AppendText(_) | Change::AppendStrings(_) => {
                let (target, at) = (target.receiver(), self.at(*span));
                quote!(#target.append(&#tail, #at)?;)
            }
        }
    }

    fn apply_op(
        &mut self,
        op: EditOp,
        operands: &[Expr],
        target: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let mut for_each = |call: &dyn Fn(Code, TokenStream) -> TokenStream| {
            let calls: Vec<_> =
                operands.iter().map(|operand| call(self.eval(operand), self.at(span))).collect();
            quote!(#(#target.#calls;)*)
        };
        let method = match op {
            EditOp::Remove | EditOp::RemoveEach => {
                let method =
                    if op == EditOp::Remove { quote!(remove_one) } else { quote!(remove_each) };
                return for_each(&|item, _| {
                    let item = item.borrowed();
                    quote!(#method(#item))
                });
            }
            EditOp::AddAll | EditOp::RemoveAll => {
                return for_each(&|items, at| match items.receiver() {
                    items if op == EditOp::AddAll => quote!(add_all(#items.iter().cloned(), #at)?),
                    items => quote!(remove_all(#items.iter())),
                });
            }
            EditOp::Add if operands.len() > 1 => {
                let (items, at) = (self.values(operands), self.at(span));
                return quote!(#target.add_all([#(#items),*], #at)?;);
            }
            EditOp::Splice => {
                let (bounds, items) = (self.values(&operands[..2]), self.receiver(&operands[2]));
                let at = self.at(span);
                return quote!(#target.splice(#(#bounds,)* #items.iter().cloned(), #at)?;);
            }
            EditOp::Sublist => {
                let bounds = self.values(operands);
                return quote!(#target.keep_between(#(#bounds),*););
            }
            EditOp::Clear => return quote!(#target.clear();),
            EditOp::Reverse => return quote!(#target.reverse();),
            EditOp::Shuffle => return quote!(#target.shuffle(&mut cx.random);),
            EditOp::Add => quote!(add),
            EditOp::AddAt => quote!(add_at),
            EditOp::PushLeft => quote!(push_left),
            EditOp::RemoveAt => quote!(remove_at),
            EditOp::DropLeft => quote!(drop_left),
            EditOp::DropRight => quote!(drop_right),
            EditOp::Insert => quote!(put),
        };
        let (operands, at) = (self.values(operands), self.at(span));
        self.attempt(&quote!(#target.#method(#(#operands,)* #at)))
    }
}

fn is_literal(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Bool(_) | ExprKind::String(_)
    )
}

fn copy_name(ty: &Type) -> &'static str {
    match ty {
        Type::List(_) => "list",
        Type::Set(_) => "set",
        Type::Dict(..) => "dict",
        _ => "copy",
    }
}
