//! One declared name.

use crate::program::Type;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub kind: SymbolKind,
    /// In its normal form. An instruction's has no `!`.
    pub name: String,
    /// The name alone, where it is declared. For a file it is the empty span at its start.
    pub span: Span,
    /// The type of a variable or a field, the result of a computation, the enumeration of a
    /// variant, or what the name of a type stands for. `None` too where a mistake hides it.
    pub ty: Option<Type>,
    /// The types of the values that it is called or built with.
    pub parameters: Vec<Type>,
    /// For a local, the places in its own file from which it can be named, both ends included.
    /// [`Index::locals_at`](super::Index::locals_at) also knows what hides it there.
    pub scope: Option<Span>,
    /// The name alone at each use, in the order of the text.
    pub uses: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Global,
    External,
    Local,
    Parameter,
    LetVariable,
    PatternVariable,
    /// Of a `foreach`, or of a `for` in a choice.
    LoopVariable,
    Sequence,
    Instruction,
    Computation,
    ExtraInstruction,
    ExtraComputation,
    Alias,
    Structure,
    Enumeration,
    ExtraType,
    Field,
    Variant,
    Effect,
    InputEvent,
    Constant,
    Speaker,
    Tag,
    /// A named entry of a choice.
    Entry,
    Options,
    File,
}

impl Symbol {
    pub(crate) fn new(kind: SymbolKind, name: &str, span: Span) -> Self {
        Self {
            kind,
            name: name.into(),
            span,
            ty: None,
            parameters: Vec::new(),
            scope: None,
            uses: Vec::new(),
        }
    }

    pub(crate) fn ty(self, ty: &Type) -> Self {
        Self { ty: (*ty != Type::Unknown).then(|| ty.clone()), ..self }
    }

    pub(crate) fn parameters(self, parameters: &[Type]) -> Self {
        Self { parameters: parameters.into(), ..self }
    }
}
