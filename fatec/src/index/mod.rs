//! Where each name of a story is declared and used, also if the story has errors.
//!
//! It also knows which words are prose. Strings and built-ins are not in it.

mod occurrences;
mod symbol;

use std::collections::HashMap;

pub use occurrences::Occurrences;
pub use symbol::{Symbol, SymbolKind};

use crate::source::{FileId, Span};

#[derive(Debug)]
pub struct Index {
    symbols: Vec<Symbol>,
    /// Every declaration and use in the order of the text, with its place in `symbols`.
    names: Vec<(Span, usize)>,
    closed_bodies: Vec<Span>,
    /// In the order of the text, and apart from each other.
    prose: Vec<Span>,
}

impl Index {
    pub fn new(occurrences: &Occurrences) -> Self {
        let (mut symbols, mut uses) = (occurrences.symbols.to_vec(), occurrences.uses.to_vec());
        symbols.sort_by_key(|symbol| start(symbol.span));
        symbols.dedup_by_key(|symbol| start(symbol.span));
        let starts: Vec<_> = symbols.iter().map(|symbol| start(symbol.span)).collect();
        let find = |declaration| starts.binary_search(&start(declaration)).ok();
        for (declaration, scope) in occurrences.scopes.to_vec() {
            if let Some(index) = find(declaration) {
                symbols[index].scope.get_or_insert(scope);
            }
        }
        uses.sort_by_key(|&(declaration, used)| (used, start(declaration)));
        uses.dedup_by_key(|&mut (declaration, used)| (used, start(declaration)));
        let declared =
            symbols.iter().zip(0..).filter(|(symbol, _)| symbol.kind != SymbolKind::File);
        let mut names: Vec<_> = declared.map(|(symbol, index)| (symbol.span, index)).collect();
        for (declaration, used) in uses {
            if let Some(index) = find(declaration) {
                symbols[index].uses.push(used);
                names.push((used, index));
            }
        }
        names.sort();
        let mut prose = occurrences.prose.clone();
        prose.sort();
        prose.dedup_by(|next, kept| {
            let overlaps = next.file == kept.file && next.start < kept.end;
            if overlaps {
                *kept = kept.to(*next);
            }
            overlaps
        });
        Self { symbols, names, closed_bodies: occurrences.closed_bodies.to_vec(), prose }
    }

    /// The runs of prose that overlap `span`.
    pub fn prose_in(&self, span: Span) -> &[Span] {
        let first = self.prose.partition_point(|run| (run.file, run.end) <= start(span));
        let count = self.prose[first..].partition_point(|run| start(*run) < (span.file, span.end));
        &self.prose[first..first + count]
    }

    /// The declarations and uses that start within `span`, in the order of the text.
    pub fn names_in(&self, span: Span) -> impl Iterator<Item = (Span, &Symbol)> {
        let first = self.names.partition_point(|(name, _)| start(*name) < start(span));
        let names = self.names[first..].iter().map(|&(name, index)| (name, &self.symbols[index]));
        names.take_while(move |(name, _)| start(*name) < (span.file, span.end))
    }

    /// In the order of their declarations, by file.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The name that a cursor at `offset` is in or next to, and what it means.
    ///
    /// It can mean several things in a file that is included twice, or in a `declare_rename` of a
    /// local. Each then has the use, and this gives the one that is declared first.
    pub fn at(&self, file: FileId, offset: u32) -> Option<(Span, &Symbol)> {
        let first = self.names.partition_point(|(span, _)| (span.file, span.end) < (file, offset));
        let &(span, index) =
            self.names.get(first).filter(|(span, _)| holds(*span, file, offset))?;
        Some((span, &self.symbols[index]))
    }

    /// The locals of `file` that can be named at `offset`, in the order of their declarations.
    pub fn locals_at(&self, file: FileId, offset: u32) -> Vec<&Symbol> {
        let bodies = self.closed_bodies.iter().filter(|body| holds(**body, file, offset));
        let innermost = bodies.map(|body| body.start).max().unwrap_or(0);
        let is_visible = |scope: Span| holds(scope, file, offset) && scope.start >= innermost;
        let locals = self.symbols.iter().filter(|symbol| symbol.scope.is_some_and(is_visible));
        // A later local hides an earlier one of its name.
        let by_name: HashMap<_, _> = locals.map(|symbol| (&symbol.name, symbol)).collect();
        let mut locals: Vec<_> = by_name.into_values().collect();
        locals.sort_by_key(|symbol| symbol.span);
        locals
    }
}

fn start(span: Span) -> (FileId, u32) {
    (span.file, span.start)
}

fn holds(span: Span, file: FileId, offset: u32) -> bool {
    span.file == file && (span.start..=span.end).contains(&offset)
}
