//! Reads, writes and addresses of fields, elements and pointers' targets.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::declare::Path;
use crate::generate::scope::{Address, ExprKey};
use crate::program::{Expr, ExprKind, Id, Op, Type};

impl Generator<'_> {
    pub(in crate::generate) fn field(&self, whole: &Code, ty: &Type, index: usize) -> Code {
        match ty {
            Type::Struct(id) => whole.field(&self.names.fields[id.index()][index]),
            Type::Tuple(parts) => code::tuple_part(whole, index, parts.len()),
            _ => whole.field(code::number(index)),
        }
    }

    pub(super) fn read_field(&mut self, whole: &Expr, index: usize) -> Code {
        if let (ExprKind::Op(op @ (Op::PopLeft | Op::PopRight), operands), 0) = (&whole.kind, index)
        {
            let (collection, at) = (self.receiver(&operands[0]), self.at(whole.span));
            let end = if *op == Op::PopLeft { quote!(left) } else { quote!(right) };
            return Code::shared(quote!(#collection.#end(#at)?));
        }
        let code = self.eval(whole);
        self.field(&code, &whole.ty, index)
    }

    pub(super) fn read_element(&mut self, whole: &Expr, index: &Expr, element: &Expr) -> Code {
        self.in_order(std::slice::from_ref(index), whole, &element.ty, |this| {
            let at = this.at(element.span);
            if let Some(range) = this.lazy_range(whole) {
                let index = this.value(index);
                return Code::value(quote!(#range.at(#index, #at)?));
            }
            let (collection, index) = (this.receiver(whole), this.key(whole, index));
            Code::shared(quote!(#collection.at(#index, #at)?))
        })
    }

    fn key(&mut self, collection: &Expr, index: &Expr) -> TokenStream {
        if matches!(collection.ty, Type::Dict(..)) {
            return self.borrow(index);
        }
        let index = self.value(index);
        quote!(#index)
    }

    /// Evaluates the indices and pointer of a place that could not be read while it is written.
    pub(in crate::generate) fn prepare_write(&mut self, place: &Expr) -> TokenStream {
        let (mut statements, operand, name) = match &place.kind {
            ExprKind::Field(whole, _) => return self.prepare_write(whole),
            ExprKind::Index(whole, index) => (self.prepare_write(whole), index, "index"),
            ExprKind::Deref(pointer) => (TokenStream::new(), pointer, "pointer"),
            _ => return TokenStream::new(),
        };
        if !self.stays_readable(operand, place) {
            statements.extend(self.hoist(operand, name, true));
        }
        statements
    }

    /// Whether `operand` can be read while `place` is borrowed for writing, and without a fault.
    pub(super) fn stays_readable(&self, operand: &Expr, place: &Expr) -> bool {
        match (&operand.kind, &place.root().kind) {
            (
                ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Bool(_) | ExprKind::String(_),
                _,
            ) => true,
            (ExprKind::Local(read), ExprKind::Local(written)) if read == written => false,
            (ExprKind::Local(read), _) => !self.is_addressed(*read),
            (ExprKind::Global(read), ExprKind::Global(written)) => read != written,
            (ExprKind::Global(_), ExprKind::Local(_)) => true,
            _ => false,
        }
    }

    /// A place that [`Self::prepare_write`] has seen, for writing.
    pub(in crate::generate) fn write(&mut self, place: &Expr) -> Code {
        match &place.kind {
            ExprKind::Local(local) => self.write_local(*local, place.span),
            ExprKind::Field(whole, index) => {
                let code = self.write(whole);
                self.field(&code, &whole.ty, *index)
            }
            ExprKind::Index(whole, index) => {
                let is_held = self.scope.hoisted.contains_key(&ExprKey::of(whole));
                let collection =
                    if is_held { self.eval(whole) } else { self.write(whole) }.receiver();
                let (index, at) = (self.key(whole, index), self.at(place.span));
                Code::unique(quote!(#collection.at_mut(#index, #at)?))
            }
            ExprKind::Deref(pointer) => {
                let (pointer, at) = (self.receiver(pointer), self.at(place.span));
                Code::unique(quote!(#pointer.get_mut(#at, g, heap)?))
            }
            _ => self.eval(place),
        }
    }

    pub(super) fn address_of(&mut self, place: &Expr) -> Code {
        let (path, values) = match &place.kind {
            ExprKind::Global(global) => (Path::Global(*global), Vec::new()),
            ExprKind::Local(local) => {
                let held = self.held(*local);
                match self.address(*local) {
                    Address::Loan(loan) => {
                        let value = self.owned(held, &place.ty);
                        (Path::Lent, vec![quote!(#loan.lend(#value))])
                    }
                    Address::Cell | Address::Untaken => (Path::Local, vec![quote!(#held)]),
                }
            }
            ExprKind::Field(whole, index) => {
                let parent = self.address_of(whole);
                (Path::Field(whole.ty.clone(), *index), vec![quote!(rt::Bound::new(#parent))])
            }
            ExprKind::Index(whole, index) => {
                let (parent, index) = (self.address_of(whole), self.value(index));
                (Path::Element(whole.ty.clone()), vec![quote!(rt::Bound::new((#parent, #index)))])
            }
            ExprKind::Deref(pointer) => return self.value(pointer),
            _ => return self.default_value(&Type::Ptr(place.ty.clone().into())),
        };
        Code::value(code::with_values(self.pointer_variant(&place.ty, path), &values))
    }
}

/// Whether both surely name one place, and reading its path has no effect.
pub(in crate::generate) fn is_same_place(a: &Expr, b: &Expr) -> bool {
    match (&a.kind, &b.kind) {
        (ExprKind::Global(a), ExprKind::Global(b)) => a == b,
        (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
        (ExprKind::Int(a), ExprKind::Int(b)) => a == b,
        (ExprKind::String(a), ExprKind::String(b)) => a == b,
        (ExprKind::Field(a, i), ExprKind::Field(b, j)) => i == j && is_same_place(a, b),
        (ExprKind::Index(a, i), ExprKind::Index(b, j)) => {
            is_same_place(a, b) && is_same_place(i, j)
        }
        (ExprKind::Deref(a), ExprKind::Deref(b)) | (ExprKind::Convert(a), ExprKind::Convert(b)) => {
            is_same_place(a, b)
        }
        (ExprKind::Op(a, left), ExprKind::Op(b, right)) => {
            let operands = left.len() == right.len()
                && left.iter().zip(right).all(|(a, b)| is_same_place(a, b));
            a == b && *a != Op::Random && operands
        }
        _ => false,
    }
}
