//! What `fate!` and `include_fate!` do. Each form becomes text, and goes through the one reader.

mod atom;
mod inline;
mod locate;
mod manifest;
mod package;
mod report;
mod rust_source;
mod spacing;
mod string;

use std::path::Path;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

use crate::compile::{self, Checked, Settings};
use crate::diagnostic::Diagnostic;
use crate::generate::{Purpose, generate_against};
use crate::source::Sources;
use inline::Inline;
pub(crate) use manifest::renamed_runtime;
use package::Package;
use report::Report;
use string::StringLiteral;

/// How often the spacing of tokens without positions is guessed anew.
const MAX_GUESSES: usize = 8;

/// Expands `fate! { ... }` and `fate!("...")`.
pub fn fate(input: TokenStream) -> TokenStream {
    match lone_string(input.clone()) {
        Some(literal) => from_string(&literal),
        None => from_tokens(input),
    }
}

/// Expands `include_fate!("story.fate")`.
pub fn include_fate(input: TokenStream) -> TokenStream {
    let Some(literal) = lone_string(input.clone()) else {
        let span = input.into_iter().next().map_or_else(Span::call_site, |token| token.span());
        let message = "expected the path of a story as a string literal, as in `include_fate!(\"story.fate\")`";
        return Report::error(span, message).to_tokens();
    };
    let (package, path) = (Package::current(), Path::new(&literal.value));
    match compile::analyse_file(&package, path, &Settings::default()) {
        Ok(checked) => expand(judged(checked), &package, quoting(literal.span)),
        Err(error) => {
            Report::error(literal.span, package.explain(&literal.value, &error)).to_tokens()
        }
    }
}

fn from_string(literal: &StringLiteral) -> TokenStream {
    let package = Package::current();
    let (name, text) = literal.as_source();
    expand(check(&package, &name, &text), &package, quoting(literal.span))
}

fn quoting(literal: Span) -> impl Fn(&Diagnostic, &Sources) -> Option<Report> {
    move |each, sources| Some(Report::quoting(each, sources, literal))
}

fn from_tokens(input: TokenStream) -> TokenStream {
    let package = Package::current();
    let (mut story, alterations) = Inline::new(input, &package.locate("".as_ref()));
    let mut tokens: TokenStream = alterations.iter().map(Report::to_tokens).collect();
    if alterations.iter().any(Report::is_error) {
        return tokens;
    }
    let mut checked = check(&package, &story.name, &story.text);
    for _ in 0..MAX_GUESSES {
        if checked.program.is_some() || !story.guess_again(&checked.diagnostics) {
            break;
        }
        checked = check(&package, &story.name, &story.text);
    }
    tokens.extend(expand(checked, &package, |each, sources| {
        (!story.is_in_an_editor).then(|| story.report(each, sources))
    }));
    tokens
}

fn check(package: &Package, name: &str, text: &str) -> Checked {
    judged(compile::analyse_text(package, name, text, &Settings::default()))
}

fn judged(checked: Checked) -> Checked {
    checked.with_a_host().judged(&Settings::default())
}

fn expand(
    mut checked: Checked,
    package: &Package,
    report: impl Fn(&Diagnostic, &Sources) -> Option<Report>,
) -> TokenStream {
    let (program, runtime) =
        (checked.take_interface(), renamed_runtime(&package.locate("".as_ref())));
    let reports = checked.diagnostics.iter().filter_map(|each| report(each, &checked.sources));
    let reports = reports.map(|report| report.to_tokens());
    let paths = checked.sources.files().iter().filter_map(|file| file.path.as_deref());
    let paths = paths.filter_map(|path| package.locate(path).into_os_string().into_string().ok());
    let story = program.map(|program| {
        generate_against(runtime.as_deref(), &program, &checked.sources, Purpose::Embedded).tokens
    });
    // Including a file makes cargo watch it. The bytes are never used, so they reach no binary.
    quote! {
        #(#reports)*
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*
        #story
    }
}

/// The input's only token, if that is a string. A comma may follow it.
fn lone_string(input: TokenStream) -> Option<StringLiteral> {
    let mut tokens = input.into_iter();
    let (first, second) = (tokens.next()?, tokens.next());
    let is_comma = |token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    if !second.is_none_or(is_comma) || tokens.next().is_some() {
        return None;
    }
    match first {
        TokenTree::Literal(literal) => StringLiteral::new(&literal).filter(|s| s.suffix.is_empty()),
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            lone_string(group.stream())
        }
        _ => None,
    }
}
