//! Computations that read a collection, a string, a text or a maybe.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::Code;
use crate::program::{Expr, Op, Type};
use crate::source::Span;

impl Generator<'_> {
    pub(super) fn query(&mut self, op: Op, operands: &[Expr], expr: &Expr) -> Code {
        let span = expr.span;
        let first = &operands[0];
        Code::value(match op {
            Op::Range => {
                let (bounds, at) = (self.values(operands), self.at(span));
                quote!(rt::Range::new(#(#bounds,)* #at)?.to_list(#at)?)
            }
            Op::PopLeft | Op::PopRight => {
                let (collection, at) = (self.value(first).receiver(), self.at(span));
                let pop = if op == Op::PopLeft { quote!(pop_left) } else { quote!(pop_right) };
                quote!(#collection.#pop(#at)?)
            }
            Op::MaybeOr => {
                let (maybe, fallback) = (self.value(first).receiver(), self.value(&operands[1]));
                let value = self.temporary("value");
                return Code::loose(
                    quote!(match #maybe { Some(#value) => #value, None => #fallback }),
                );
            }
            Op::JoinText => {
                let (texts, link, at) =
                    (self.borrow(first), self.borrow(&operands[1]), self.at(span));
                quote!(rt::join_text(#texts, #link, #at)?)
            }
            Op::Concat => return self.concat(operands, span),
            Op::Join => {
                let (link, strings, at) =
                    (self.str(first), self.borrow(&operands[1]), self.at(span));
                quote!(rt::join(#link, #strings, #at)?)
            }
            Op::Split => {
                let (link, string, at) = (self.str(first), self.str(&operands[1]), self.at(span));
                quote!(rt::split(#link, #string, #at)?)
            }
            Op::Upper | Op::Lower | Op::Size if first.ty == Type::String => {
                let string = self.str(first);
                match op {
                    Op::Upper => quote!(rt::upper(#string)),
                    Op::Lower => quote!(rt::lower(#string)),
                    _ => quote!(rt::string_size(#string)),
                }
            }
            Op::Slice if expr.ty == Type::String => {
                let (bounds, string) = (self.values(&operands[..2]), self.str(&operands[2]));
                quote!(rt::string_slice(#(#bounds,)* #string))
            }
            _ => {
                let (ahead, last) = operands.split_at(operands.len() - 1);
                let call = |this: &mut Self| Code::value(this.method(op, ahead, &last[0], span));
                return self.in_order(ahead, &last[0], &expr.ty, call);
            }
        })
    }

    pub(super) fn concat(&mut self, strings: &[Expr], span: Span) -> Code {
        let strings: Vec<_> = strings.iter().map(|string| self.str(string)).collect();
        let at = self.at(span);
        Code::value(quote!(rt::concat(&[#(#strings),*], #at)?))
    }

    /// A query that is a method of its last operand.
    fn method(&mut self, op: Op, arguments: &[Expr], subject: &Expr, span: Span) -> TokenStream {
        if matches!(op, Op::Size | Op::IsMember | Op::Slice)
            && let Some(range) = self.lazy_range(subject)
        {
            let (arguments, at) = (self.values(arguments), self.at(span));
            return match op {
                Op::Size => quote!(#range.size(#at)?),
                Op::IsMember => quote!(#range.has(&(#(#arguments)*))),
                _ => quote!(#range.slice(#(#arguments,)* #at)?),
            };
        }
        let receiver = self.receiver(subject);
        let is_dict = matches!(subject.ty, Type::Dict(..));
        let arguments: Vec<_> = (arguments.iter())
            .map(|argument| match op {
                Op::Contains => Code::value(self.str(argument)),
                Op::Slice => self.value(argument),
                Op::Get if !is_dict => self.value(argument),
                _ => Code::value(self.borrow(argument)),
            })
            .collect();
        let method = match op {
            Op::Get if is_dict => return quote!(#receiver.get(#(#arguments),*).cloned()),
            Op::Get => return quote!(#receiver.get_signed(#(#arguments),*).cloned()),
            Op::IsEmpty => quote!(is_empty),
            Op::IsMember => quote!(has),
            Op::Count => quote!(count_of),
            Op::IndexOf => quote!(index_of),
            Op::Slice => quote!(slice),
            Op::Keys => quote!(key_list),
            Op::Values => quote!(value_list),
            Op::IsSome => quote!(is_some),
            Op::PlainText => quote!(plain),
            Op::Contains => quote!(contains),
            _ => quote!(size),
        };
        quote!(#receiver.#method(#(#arguments),*))
    }
}
