//! Small pieces of Rust.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, format_ident, quote};

use crate::lowered::TUPLE_PARTS;

pub(super) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// The name of a parameter, with the `_` that tells rustc if it is not used.
pub(super) fn parameter(name: &str, is_used: bool) -> Ident {
    if is_used { ident(name) } else { format_ident!("_{name}") }
}

/// `stem_1`, `stem_2` and so on.
pub(super) fn numbered(stem: &str, count: usize) -> Vec<Ident> {
    (1..=count).map(|number| format_ident!("{stem}_{number}")).collect()
}

pub(super) fn number(number: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(number.try_into().unwrap_or(u64::MAX))
}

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

/// What follows the dot for the part at `index` of a [`tuple`] of `length` parts.
pub(super) fn tuple_part(index: usize, length: usize) -> TokenStream {
    let nested = TUPLE_PARTS - 1;
    if length <= TUPLE_PARTS || index < nested {
        return number(index).into_token_stream();
    }
    let (outer, inner) = (number(nested), tuple_part(index - nested, length - nested));
    quote!(#outer.#inner)
}

/// `name`, or `name(values)` if there are any.
pub(super) fn with_values(name: impl ToTokens, values: &[impl ToTokens]) -> TokenStream {
    if values.is_empty() { quote!(#name) } else { quote!(#name(#(#values),*)) }
}

// `quote!` copies each token that it is given, at each level of nesting. The next three move them.

/// `head { body }`.
pub(super) fn braced(mut head: TokenStream, body: TokenStream) -> TokenStream {
    head.append(Group::new(Delimiter::Brace, body));
    head
}

/// `head(operands)`.
pub(super) fn applied(
    mut head: TokenStream,
    operands: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let comma = || TokenTree::from(Punct::new(',', Spacing::Alone)).into();
    let listed = operands
        .into_iter()
        .enumerate()
        .flat_map(|(rank, it)| (rank > 0).then(comma).into_iter().chain([it]));
    head.append(Group::new(Delimiter::Parenthesis, joined(listed)));
    head
}

pub(super) fn joined(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let mut parts = parts.into_iter();
    let mut all = parts.next().unwrap_or_default();
    all.extend(parts);
    all
}

/// A story's words made safe for one line of a comment.
pub(super) fn printable(text: &str) -> String {
    let is_invisible = |c: char| {
        c.is_control()
            || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.chars()
        .map(|c| if is_invisible(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}
