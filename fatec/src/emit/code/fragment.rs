//! An expression as tokens, with what its user must know to put it inside another.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tightness {
    /// A struct literal, which needs parentheses even as the head of a `match`.
    Struct,
    /// A block, a conditional or a cast.
    Loose,
    Or,
    And,
    Comparison,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug)]
pub(super) struct Fragment {
    tokens: TokenStream,
    tightness: Tightness,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    /// The tokens are the expression.
    Direct,
    /// The place behind the shared reference in the tokens.
    Shared,
    /// The place behind the mutable reference in the tokens.
    Unique,
}

impl Fragment {
    pub fn new(tokens: TokenStream, tightness: Tightness) -> Self {
        Self { tokens, tightness, form: Form::Direct }
    }

    pub fn tight(tokens: TokenStream) -> Self {
        Self::new(tokens, Tightness::Postfix)
    }

    pub fn loose(tokens: TokenStream) -> Self {
        Self::new(tokens, Tightness::Loose)
    }

    pub fn shared(reference: TokenStream) -> Self {
        Self { tokens: reference, tightness: Tightness::Prefix, form: Form::Shared }
    }

    pub fn unique(reference: TokenStream) -> Self {
        Self { form: Form::Unique, ..Self::shared(reference) }
    }

    pub fn at_least(&self, tightness: Tightness) -> TokenStream {
        if self.tightness < tightness { quote!((#self)) } else { self.to_token_stream() }
    }

    /// What can stand before a dot.
    pub fn receiver(&self) -> TokenStream {
        match self.form {
            Form::Shared | Form::Unique => self.tokens.clone(),
            Form::Direct => self.at_least(Tightness::Postfix),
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
}

impl ToTokens for Fragment {
    fn to_tokens(&self, out: &mut TokenStream) {
        if matches!(self.form, Form::Shared | Form::Unique) {
            out.extend(quote!(*));
        }
        self.tokens.to_tokens(out);
    }

    fn into_token_stream(self) -> TokenStream {
        if self.form == Form::Direct { self.tokens } else { self.to_token_stream() }
    }
}
