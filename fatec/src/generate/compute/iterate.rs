//! Maps, folds, partitions and merges, with their callbacks as Rust closures.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::Code;
use crate::generate::scope::Holder;
use crate::program::{Callback, Expr, Iteration, Type};

impl Generator<'_> {
    pub(super) fn iterate(
        &mut self,
        iteration: Iteration,
        operands: &[Expr],
        callback: &Callback,
        expr: &Expr,
    ) -> Code {
        let captures = self.captures(callback);
        let result = match iteration {
            Iteration::FoldLeft | Iteration::FoldRight => {
                let fold = if iteration == Iteration::FoldLeft {
                    quote!(fold_left)
                } else {
                    quote!(fold_right)
                };
                let result = self.in_order(&operands[..1], &operands[1], &expr.ty, |this| {
                    let collection = this
                        .lazy_range(&operands[1])
                        .unwrap_or_else(|| this.receiver(&operands[1]));
                    let (start, closure) =
                        (this.value(&operands[0]), this.closure(callback, &[false, true]));
                    Code::value(quote!(#collection.#fold(#start, #closure)?))
                });
                return Code::after(captures, result);
            }
            Iteration::Map | Iteration::Partition => {
                let method =
                    if iteration == Iteration::Map { quote!(mapped) } else { quote!(partitioned) };
                let (collection, closure) =
                    (self.receiver(&operands[0]), self.closure(callback, &[false, true]));
                quote!(#collection.#method(#closure)?)
            }
            Iteration::Merge => {
                let (left, right) = (self.receiver(&operands[0]), self.receiver(&operands[1]));
                let closure = self.closure(callback, &[false, true, true]);
                quote!(rt::merge(#left.iter(), #right.iter(), #closure)?)
            }
            Iteration::SafeMerge => {
                let (left, left_filler) = (self.receiver(&operands[0]), self.borrow(&operands[1]));
                let (right, right_filler) =
                    (self.receiver(&operands[2]), self.borrow(&operands[3]));
                let closure = self.closure(callback, &[false, true, false, true]);
                quote!(rt::safe_merge(#left.iter(), #left_filler, #right.iter(), #right_filler, #closure)?)
            }
        };
        let to_set = matches!(expr.ty, Type::Set(_)).then(|| quote!(.to_set()));
        Code::after(captures, Code::value(quote!(#result #to_set)))
    }

    pub(super) fn captures(&mut self, callback: &Callback) -> TokenStream {
        (callback.captures.iter())
            .map(|(local, value)| {
                let value = self.value(value);
                self.bind(*local, &value)
            })
            .collect()
    }

    /// `borrowed` says which parameters the runtime hands over by reference.
    pub(super) fn closure(&mut self, callback: &Callback, borrowed: &[bool]) -> TokenStream {
        let mut prologue = TokenStream::new();
        let mut parameters = Vec::new();
        for (&local, &borrowed) in callback.parameters.iter().zip(borrowed) {
            let ty = &self.program.locals[local].ty;
            let by_reference = borrowed && !self.is_copy(ty);
            if !borrowed {
                self.mark_last_use(local, [&callback.body].into_iter());
            }
            let ty = self.rust_type(ty);
            let (name, loan) =
                self.adopt(local, if by_reference { Holder::Reference } else { Holder::Let });
            prologue.extend(loan);
            parameters.push(match (borrowed, by_reference) {
                (true, true) => quote!(#name: &#ty),
                (true, false) => quote!(&#name: &#ty),
                (false, _) => quote!(#name: #ty),
            });
        }
        let result = self.value(&callback.body);
        let body = Code::after(prologue, Code::value(quote!(Ok(#result))));
        quote!(|#(#parameters),*| #body)
    }
}
