//! Texts: their prose goes into the table, and their values into the code.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::program::{Expr, ExprKind, Id, TextPart, Type};
use crate::source::Span;

/// How much of a text a comment shows.
const NOTE_LENGTH: usize = 80;

impl Generator<'_> {
    pub(super) fn text(&mut self, parts: &[TextPart], span: Span) -> Code {
        if let Some(prose) = lone_prose(parts) {
            let line = self.tables.prose.push(prose);
            let line = self.entry(line);
            return Code::value(quote!(cx.prose(Line(#line))));
        }
        let (template, at) = (self.template(parts), self.at(span));
        Code::value(quote!(rt::text(#template, #at, cx)?))
    }

    /// The two arguments from which the runtime builds a text: its first piece of prose, and what
    /// goes between that piece and each of the next.
    pub(in crate::generate) fn template(&mut self, parts: &[TextPart]) -> TokenStream {
        let mut pieces =
            parts.split(|part| !matches!(part, TextPart::Prose(_))).filter_map(lone_prose);
        let first = self.tables.prose.push(pieces.next().unwrap_or_default());
        for piece in pieces {
            self.tables.prose.push(piece);
        }
        let first = self.entry(first);
        let between: Vec<_> = parts.iter().filter_map(|part| self.text_part(part)).collect();
        quote!(Line(#first), &[#(#between),*])
    }

    fn text_part(&mut self, part: &TextPart) -> Option<TokenStream> {
        let value = match part {
            TextPart::Prose(_) => return None,
            TextPart::Close => return Some(quote!(Part::Close)),
            TextPart::Open(effect, arguments) => {
                let arguments = self.values(arguments);
                let effect = code::with_values(&self.names.effects[effect.index()], &arguments);
                return Some(quote!(Part::Open(&Effect::#effect)));
            }
            TextPart::Value(value) => value,
        };
        let (kind, shown) = match value.ty {
            Type::Int => (quote!(Int), self.value(value)),
            Type::Float => (quote!(Float), self.value(value)),
            Type::Bool => (quote!(Bool), self.value(value)),
            Type::String => (quote!(Str), Code::value(self.str(value))),
            Type::Text => (quote!(Text), Code::value(self.borrow(value))),
            _ => {
                let variant = self.receiver(value);
                (quote!(Str), Code::value(quote!(#variant.name())))
            }
        };
        Some(quote!(Part::#kind(#shown)))
    }

    /// The start of a text as a comment shows it.
    pub(in crate::generate) fn sketch(&self, parts: &[TextPart]) -> String {
        let shown = |value: &Expr| match value.kind {
            ExprKind::Global(global) => format!("{{{}}}", self.program.globals[global].name),
            ExprKind::Local(local) => format!("{{{}}}", self.program.locals[local].name),
            _ => "{}".to_owned(),
        };
        let mut characters = parts.iter().flat_map(|part| match part {
            TextPart::Prose(prose) => prose.chars().collect(),
            TextPart::Value(value) => shown(value).chars().collect(),
            TextPart::Open(..) | TextPart::Close => Vec::new(),
        });
        let sketch: String = characters.by_ref().take(NOTE_LENGTH).collect();
        if characters.next().is_some() {
            format!("\"{sketch}...\"")
        } else {
            format!("\"{sketch}\"")
        }
    }
}

/// The words of a text that has nothing else.
pub(in crate::generate) fn lone_prose(parts: &[TextPart]) -> Option<String> {
    (parts.iter())
        .map(|part| match part {
            TextPart::Prose(prose) => Some(prose.as_str()),
            _ => None,
        })
        .collect()
}
