//! An expression as tokens, with what its user must know to put it inside another.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tightness {
    /// A block, a conditional, a cast or a struct literal.
    Loose,
    Or,
    And,
    Comparison,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug)]
pub(super) struct Code {
    tokens: TokenStream,
    tightness: Tightness,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    /// A value of its own, free to be moved.
    Value,
    /// Somebody else's value, to be borrowed or cloned.
    Place,
    /// The place behind the shared reference in the tokens.
    Shared,
    /// The place behind the mutable reference in the tokens.
    Unique,
}

impl Code {
    pub fn new(tokens: TokenStream, tightness: Tightness) -> Self {
        Self { tokens, tightness, form: Form::Value }
    }

    pub fn value(tokens: TokenStream) -> Self {
        Self::new(tokens, Tightness::Postfix)
    }

    pub fn loose(tokens: TokenStream) -> Self {
        Self::new(tokens, Tightness::Loose)
    }

    pub fn place(tokens: TokenStream) -> Self {
        Self { form: Form::Place, ..Self::value(tokens) }
    }

    pub fn shared(reference: TokenStream) -> Self {
        Self { tokens: reference, tightness: Tightness::Prefix, form: Form::Shared }
    }

    pub fn unique(reference: TokenStream) -> Self {
        Self { form: Form::Unique, ..Self::shared(reference) }
    }

    /// `result`, after `statements` if there are any.
    pub fn after(statements: TokenStream, result: Code) -> Self {
        if statements.is_empty() { result } else { Self::loose(quote!({ #statements #result })) }
    }

    pub fn is_place(&self) -> bool {
        self.form != Form::Value
    }

    /// Whether this is the Rust variable `name`, or the place behind it.
    pub fn is_variable(&self, name: &Ident) -> bool {
        let mut trees = self.tokens.clone().into_iter();
        matches!((trees.next(), trees.next()), (Some(TokenTree::Ident(only)), None) if only == *name)
    }

    pub fn at_least(&self, tightness: Tightness) -> TokenStream {
        if self.tightness < tightness { quote!((#self)) } else { self.to_token_stream() }
    }

    /// What can stand before a dot.
    pub fn receiver(&self) -> TokenStream {
        match self.form {
            Form::Shared | Form::Unique => self.tokens.clone(),
            Form::Value | Form::Place => self.at_least(Tightness::Postfix),
        }
    }

    pub fn borrowed(&self) -> TokenStream {
        if self.form == Form::Shared {
            return self.tokens.clone();
        }
        let operand = self.at_least(Tightness::Prefix);
        quote!(&#operand)
    }

    pub fn borrowed_mutably(&self) -> TokenStream {
        if self.form == Form::Unique { self.tokens.clone() } else { quote!(&mut #self) }
    }

    pub fn field(&self, name: impl ToTokens) -> Self {
        let whole = self.receiver();
        let field = quote!(#whole.#name);
        if self.is_place() { Self::place(field) } else { Self::value(field) }
    }

    /// The value of a place whose type is `Copy`, or of no place.
    pub fn copied(self) -> Self {
        Self::new(self.to_token_stream(), self.tightness)
    }

    /// What can stand between braces as their whole content.
    pub fn unbraced(&self) -> TokenStream {
        let mut trees = self.tokens.clone().into_iter();
        match (self.tightness, trees.next(), trees.next()) {
            (Tightness::Loose, Some(TokenTree::Group(block)), None) => block.stream(),
            _ => self.to_token_stream(),
        }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, out: &mut TokenStream) {
        if matches!(self.form, Form::Shared | Form::Unique) {
            out.extend(quote!(*));
        }
        self.tokens.to_tokens(out);
    }
}

pub(super) fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

pub(super) fn point(point: u32) -> Literal {
    Literal::u32_unsuffixed(point)
}

/// The longest tuple for which the standard library implements its traits.
pub(crate) const TUPLE_PARTS: usize = 12;

/// A tuple type, value or pattern. Parts past the eleventh of a long one go into a nested tuple.
pub(super) fn tuple(parts: &[impl ToTokens]) -> TokenStream {
    match parts {
        [only] => quote!((#only,)),
        _ if parts.len() <= TUPLE_PARTS => quote!((#(#parts),*)),
        _ => {
            let (first, rest) = parts.split_at(TUPLE_PARTS - 1);
            let rest = tuple(rest);
            quote!((#(#first,)* #rest))
        }
    }
}

/// The part at `index` of a [`tuple`] of `length` parts.
pub(super) fn tuple_part(whole: &Code, index: usize, length: usize) -> Code {
    let nested = TUPLE_PARTS - 1;
    if length <= TUPLE_PARTS || index < nested {
        whole.field(number(index))
    } else {
        tuple_part(&whole.field(number(nested)), index - nested, length - nested)
    }
}

/// `name`, or `name(values)` if there are any.
pub(super) fn with_values(name: impl ToTokens, values: &[impl ToTokens]) -> TokenStream {
    if values.is_empty() { quote!(#name) } else { quote!(#name(#(#values),*)) }
}
