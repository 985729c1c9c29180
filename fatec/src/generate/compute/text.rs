//! Texts: their prose goes into the table, and their values into the code.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::weight::{Access, HEAVY};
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
        if parts.len() > HEAVY {
            return self.long_template(parts);
        }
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

    /// Joins shorter texts, each built by a function of its own.
    fn long_template(&mut self, parts: &[TextPart]) -> TokenStream {
        let length = parts.len().div_ceil(HEAVY / 4).max(HEAVY / 4);
        let mut between = Vec::new();
        for stretch in stretches(parts, length) {
            let span = stretch.iter().find_map(first_span).unwrap_or_default();
            between.extend(match stretch {
                [mark @ (TextPart::Open(..) | TextPart::Close)] => self.text_part(mark),
                _ => {
                    let body = self.weighed(|this| {
                        let text = this.text(stretch, span);
                        quote!(Ok(#text))
                    });
                    let text = self.apart(&body, &quote!(Text), Access::Read);
                    Some(quote!(Part::Text(&#text)))
                }
            });
        }
        let first = self.tables.prose.push(String::new());
        for _ in &between {
            self.tables.prose.push(String::new());
        }
        let first = self.entry(first);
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

/// Cuts a text into stretches of at most `length` parts with their effects whole, and the lone
/// starts and ends of effects that are longer.
fn stretches(parts: &[TextPart], length: usize) -> Vec<&[TextPart]> {
    let (mut reach, mut open): (Vec<_>, _) = ((1..=parts.len()).collect(), Vec::new());
    let mut is_lone = vec![false; parts.len()];
    for (index, part) in parts.iter().enumerate() {
        match part {
            TextPart::Open(..) => open.push(index),
            TextPart::Close => match open.pop() {
                Some(start) if index - start < length => reach[start] = index + 1,
                start => start.into_iter().chain([index]).for_each(|mark| is_lone[mark] = true),
            },
            _ => {}
        }
    }
    let (mut stretches, mut start) = (Vec::new(), 0);
    while start < parts.len() {
        let mut end = reach[start];
        while !is_lone[start] && end < parts.len() && !is_lone[end] && reach[end] - start <= length
        {
            end = reach[end];
        }
        stretches.push(&parts[start..end]);
        start = end;
    }
    stretches
}

fn first_span(part: &TextPart) -> Option<Span> {
    if let TextPart::Value(value) = part { Some(value.span) } else { None }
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
