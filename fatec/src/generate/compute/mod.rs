//! Computations, as Rust expressions.

mod assign;
mod branch;
mod change;
mod convert;
mod function;
mod iterate;
mod last_use;
mod operator;
mod place;
mod query;
mod text;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub(super) use change::Change;
pub(super) use place::is_same_place;
pub(super) use text::lone_prose;

use super::Generator;
use super::code::{self, Code, Tightness};
use super::scope::{ExprKey, Holder};
use super::weight::{Mention, Name};
use crate::program::{Expr, ExprKind, Id, LocalId, Op, Type, VaryId, VaryMode};

impl Generator<'_> {
    /// A value of its own.
    pub(super) fn value(&mut self, expr: &Expr) -> Code {
        let code = self.eval(expr);
        self.owned(code, &expr.ty)
    }

    pub(super) fn values(&mut self, exprs: &[Expr]) -> Vec<Code> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn owned(&self, code: Code, ty: &Type) -> Code {
        if !code.is_place() || self.is_copy(ty) {
            return code.copied();
        }
        let place = code.receiver();
        Code::value(quote!(#place.clone()))
    }

    pub(super) fn borrow(&mut self, expr: &Expr) -> TokenStream {
        self.eval(expr).borrowed()
    }

    pub(super) fn receiver(&mut self, expr: &Expr) -> TokenStream {
        self.eval(expr).receiver()
    }

    /// A string as a `&str`.
    pub(super) fn str(&mut self, expr: &Expr) -> TokenStream {
        if let ExprKind::String(string) = &expr.kind {
            return quote!(#string);
        }
        let string = self.receiver(expr);
        quote!(#string.as_str())
    }

    /// The expression, as a place if it is one.
    pub(super) fn eval(&mut self, expr: &Expr) -> Code {
        self.scope.weight += 1;
        if let Some(hoisted) = self.scope.hoisted.get(&ExprKey::of(expr)) {
            self.scope.mentions.push(Mention::Uses(Name::Hoisted(ExprKey::of(expr))));
            return hoisted.clone();
        }
        if let Some(probed) = self.probed(expr) {
            return probed;
        }
        if let Some(changed) = self.changed_copy(expr) {
            return changed;
        }
        match &expr.kind {
            ExprKind::Int(number) => int(*number),
            ExprKind::Float(number) => {
                signed(Literal::f64_unsuffixed(*number), number.is_sign_negative())
            }
            ExprKind::Bool(truth) => Code::value(quote!(#truth)),
            ExprKind::String(string) => Code::value(quote!(Str::from_static(#string))),
            ExprKind::Text(parts) => self.text(parts, expr.span),
            ExprKind::Default => self.default_value(&expr.ty),
            ExprKind::Global(global) => {
                let name = &self.names.globals[global.index()];
                Code::place(quote!(g.#name))
            }
            ExprKind::Local(local) => self.local(*local, expr),
            ExprKind::Field(whole, index) => self.read_field(whole, *index),
            ExprKind::Index(whole, index) => self.read_element(whole, index, expr),
            ExprKind::Deref(pointer) => {
                let (pointer, at) = (self.receiver(pointer), self.at(expr.span));
                Code::shared(quote!(#pointer.get(#at, g, heap)?))
            }
            ExprKind::AddressOf(place) => self.address_of(place),
            ExprKind::Convert(inner) => {
                let value = self.eval(inner);
                self.convert(value, &inner.ty, &expr.ty)
            }
            ExprKind::Construct(parts) => self.construct(parts, &expr.ty),
            ExprKind::Variant(index, values) => match &expr.ty {
                Type::Maybe(ty) if values.is_empty() => {
                    let ty = self.rust_type(ty);
                    Code::value(quote!(None::<#ty>))
                }
                ty => Code::value(code::with_values(
                    self.variant_path(ty, *index),
                    &self.values(values),
                )),
            },
            ExprKind::Op(op, operands) => self.operator(*op, operands, expr),
            ExprKind::Edit(edit, original) => self.rebuilt(edit, original),
            ExprKind::Iterate(iteration, operands, callback) => {
                self.iterate(*iteration, operands, callback, expr)
            }
            ExprKind::Branch(branch) => self.branch_value(branch, &expr.ty),
            ExprKind::Let(bindings, result) => self.let_in(bindings, result),
            ExprKind::Lambda(lambda) => Code::value(self.lambda_value(*lambda)),
            ExprKind::Partial(lambda, arguments) => self.partial(lambda, arguments, &expr.ty),
            ExprKind::Eval(lambda, arguments) => {
                let (lambda, arguments) = (self.receiver(lambda), self.values(arguments));
                let (at, depth, world) = (self.at(expr.span), self.depth(), self.world());
                Code::value(quote!(#lambda.call(#(#arguments,)* #at, #depth, #world)?))
            }
            ExprKind::Call(computation, arguments) => {
                let (arguments, at) = (self.values(arguments), self.at(expr.span));
                let name = &self.names.computations[computation.index()];
                let (depth, world) = (self.depth(), self.world());
                Code::value(
                    quote!(computations::#name(#(#arguments,)* cx.descend(#depth, #at)?, #world)?),
                )
            }
            ExprKind::HostCall(call, arguments) => {
                let arguments = self.values(arguments);
                let name = &self.names.host_calls[call.index()];
                Code::value(quote!(ask_host::#name(#(#arguments,)* host)))
            }
            ExprKind::Sequence(sequence) => Code::value(self.sequence_value(*sequence, &expr.ty)),
            ExprKind::Vary(vary, mode, items) => self.vary(*vary, *mode, items),
            ExprKind::Visits(sequence) => {
                let scene = self.scene(*sequence);
                Code::value(quote!(cx.visits(#scene as u32)))
            }
        }
    }

    fn local(&mut self, local: LocalId, read: &Expr) -> Code {
        if !self.scope.last_uses.contains(&ExprKey::of(read)) {
            return self.read_local(local, read.span);
        }
        let name = self.local_name(local);
        match self.holder(local) {
            Holder::Let => Code::value(quote!(#name)),
            Holder::Frame => Code::value(quote!(rt::take(#name))),
            Holder::Reference => Code::shared(quote!(#name)),
        }
    }

    pub(super) fn default_value(&mut self, ty: &Type) -> Code {
        Code::value(match ty {
            Type::Int => quote!(0),
            Type::Float => quote!(0.0),
            Type::Bool => quote!(false),
            _ => {
                let ty = self.type_path(ty);
                quote!(#ty::default())
            }
        })
    }

    fn construct(&mut self, parts: &[Expr], ty: &Type) -> Code {
        let parts = self.values(parts);
        self.assemble(&parts, ty)
    }

    pub(super) fn assemble(&mut self, parts: &[Code], ty: &Type) -> Code {
        let path = self.type_path(ty);
        match ty {
            Type::Struct(id) => {
                let fields = &self.names.fields[id.index()];
                Code::loose(quote!(#path { #(#fields: #parts),* }))
            }
            Type::Pair(..) | Type::Tuple(_) => Code::value(code::tuple(parts)),
            _ => Code::value(quote!(#path::from([#(#parts),*]))),
        }
    }

    pub(super) fn variant_path(&mut self, ty: &Type, index: usize) -> TokenStream {
        match ty {
            Type::Enum(id) => {
                let path = self.type_path(ty);
                let variant = &self.names.variants[id.index()][index];
                quote!(#path::#variant)
            }
            _ if index == 0 => quote!(None),
            _ => quote!(Some),
        }
    }

    fn let_in(&mut self, bindings: &[(LocalId, Expr)], result: &Expr) -> Code {
        let mut statements = TokenStream::new();
        for (index, (local, value)) in bindings.iter().enumerate() {
            let later = bindings[index + 1..].iter().map(|(_, value)| value);
            self.mark_last_use(*local, later.chain([result]));
            let value = self.value(value);
            statements.extend(self.bind(*local, &value));
        }
        let result = self.value(result);
        Code::after(statements, result)
    }

    fn vary(&mut self, vary: VaryId, mode: VaryMode, items: &[Expr]) -> Code {
        let mode = match mode {
            VaryMode::Stop => quote!(Stop),
            VaryMode::Cycle => quote!(Cycle),
            VaryMode::Once => quote!(Once),
            VaryMode::Random => quote!(Random),
            VaryMode::Deck => quote!(Deck),
        };
        let (vary, count) = (code::number(vary.index()), code::number(items.len()));
        let (indices, items) = ((0..items.len()).map(code::number), self.values(items));
        Code::loose(quote! {
            match cx.vary(#vary, rt::VaryMode::#mode, #count) {
                #(#indices => #items,)*
                _ => Text::default(),
            }
        })
    }

    /// Evaluates `expr` into a new variable, which stands for it from here on: as a place if
    /// `reused`, else as a value for its one use.
    pub(super) fn hoist(&mut self, expr: &Expr, name: &str, reused: bool) -> TokenStream {
        let (value, ty, name) = (self.value(expr), self.rust_type(&expr.ty), self.temporary(name));
        let read = if reused { Code::place(quote!(#name)) } else { Code::value(quote!(#name)) };
        self.scope.hoist(expr, read);
        quote!(let #name: #ty = #value;)
    }

    /// For code that evaluates `receiver` before the operands that the story wrote ahead of it.
    /// Where that could be noticed, those operands are evaluated first.
    pub(super) fn in_order(
        &mut self,
        ahead: &[Expr],
        receiver: &Expr,
        ty: &Type,
        build: impl FnOnce(&mut Self) -> Code,
    ) -> Code {
        if ahead.iter().all(Expr::is_repeatable) || receiver.is_repeatable() {
            return build(self);
        }
        let statements =
            ahead.iter().map(|operand| self.hoist(operand, "operand", false)).collect();
        let result = build(self);
        Code::after(statements, self.owned(result, ty))
    }

    /// The `rt::Range` of an expression that would otherwise build a list of it.
    pub(super) fn lazy_range(&mut self, expr: &Expr) -> Option<TokenStream> {
        let ExprKind::Op(Op::Range, bounds) = &expr.kind else { return None };
        if self.scope.hoisted.contains_key(&ExprKey::of(expr)) {
            return None;
        }
        let (bounds, at) = (self.values(bounds), self.at(expr.span));
        Some(quote!(rt::Range::new(#(#bounds,)* #at)?))
    }
}

/// A literal that rustc may take for an `i32` is small enough for that to change nothing.
pub(super) fn int(number: i64) -> Code {
    let is_small = i32::try_from(number).is_ok();
    let literal =
        if is_small { Literal::i64_unsuffixed(number) } else { Literal::i64_suffixed(number) };
    signed(literal, number < 0)
}

fn signed(literal: Literal, is_negative: bool) -> Code {
    Code::new(quote!(#literal), if is_negative { Tightness::Prefix } else { Tightness::Postfix })
}
