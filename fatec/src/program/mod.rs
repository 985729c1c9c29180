//! The typed program: what the checker makes of a story, and all that comes after it reads.
//!
//! Names are resolved and types are exact. Wherever a value of one type stands for another, there
//! is an [`ExprKind::Convert`]. No computation changes a variable or the heap.

mod derives;
mod expr;
mod opening;
mod partial;
mod pin;
mod skeleton;
mod stmt;
mod table;
mod types;
mod visit;

pub use derives::{Derive, KEYWORDS, PATH_KEYWORDS};
pub use expr::*;
pub use opening::{Declaration, FirstValue};
pub use partial::Partial;
pub use pin::{Pin, Walk};
pub use stmt::*;
pub use table::*;
pub use types::Type;

use std::collections::{HashMap, HashSet};

use fate_runtime::support::outline::Space;

use crate::source::{FileId, Span};

#[derive(Debug, Default)]
pub struct Program {
    pub subtypes: Table<SubtypeId, Subtype>,
    pub structs: Table<StructId, Struct>,
    pub enums: Table<EnumId, Enum>,
    pub extra_types: Table<ExtraTypeId, ExtraType>,
    pub globals: Table<GlobalId, Global>,
    /// The locals and parameters of every sequence, lambda and `let`.
    pub locals: Table<LocalId, Local>,
    /// The first is [`Program::TOP_LEVEL`]. A declared instruction is a sequence too.
    pub sequences: Table<SequenceId, Sequence>,
    /// Lambdas that exist as values. One written in place in a `map` is a [`Callback`].
    pub lambdas: Table<LambdaId, Function>,
    /// Constants are among them, and the names of speakers that are more than words.
    pub computations: Table<ComputationId, Function>,
    pub host_calls: Table<HostCallId, HostCall>,
    pub effects: Table<EffectId, Signature>,
    /// Extra instructions.
    pub commands: Table<CommandId, Signature>,
    /// Input events.
    pub inputs: Table<InputId, Signature>,
    pub speakers: Table<SpeakerId, Speaker>,
    pub tags: Table<TagId, Signature>,
    /// The named entries of choices.
    pub entries: Table<EntryId, Named>,
    /// Each `define_options`, with the span of all of it. Every use has a copy of its entries.
    pub shared_options: Vec<Named>,
    /// The files that open with `(fate_version 2)`.
    pub version_2: HashSet<FileId>,
    /// Each branch of a `pick` is among them.
    pub varies: Table<VaryId, Span>,
    pub onces: Table<OnceId, Span>,
    /// For each declaration, its oldest name comes first.
    pub renames: Vec<Rename>,
    pub translations: Translations,
    pub derives: Vec<Derive>,
    nodes: u32,
}

impl Program {
    pub const TOP_LEVEL: SequenceId = SequenceId(0);

    pub fn new_node(&mut self) -> NodeId {
        self.nodes += 1;
        NodeId(self.nodes - 1)
    }

    pub fn is_version_2(&self, span: Span) -> bool {
        self.version_2.contains(&span.file)
    }

    pub fn is_translated(&self) -> bool {
        !self.translations.languages.is_empty()
    }

    /// The values of a type that a translation can select on.
    pub fn selector_keys(&self, ty: &Type) -> Option<Vec<&str>> {
        match self.base(ty) {
            Type::Bool => Some(vec!["true", "false"]),
            Type::Enum(id) => self.enums[*id]
                .variants
                .iter()
                .map(|it| it.parameters.is_empty().then_some(&*it.name))
                .collect(),
            _ => None,
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes as usize
    }
}

/// What the catalogues beside a story say. It is empty if there are none.
#[derive(Debug, Default)]
pub struct Translations {
    /// The code of the language that the story is written in.
    pub source: String,
    /// That of each line, in the story's order.
    pub ids: Vec<String>,
    pub languages: Vec<Language>,
    /// The globals that some translation selects on.
    pub selectors: HashSet<GlobalId>,
}

#[derive(Debug)]
pub struct Language {
    pub code: String,
    /// The sound translations by id, with those that it falls back to.
    pub lines: HashMap<String, String>,
}

impl Translations {
    /// That of the source first.
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        let source = Some(&self.source).filter(|code| !code.is_empty());
        source.into_iter().chain(self.languages.iter().map(|it| &it.code)).map(String::as_str)
    }
}

/// A name that saves may know a declaration by.
#[derive(Debug)]
pub struct Rename {
    pub space: Space,
    /// Today's name of the type of a field or variant, or of the sequence of a local.
    pub owner: String,
    pub old: String,
    pub new: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Subtype {
    pub name: String,
    /// A primitive or another subtype.
    pub parent: Type,
    pub span: Span,
}

/// Mentions itself only behind a pointer, as an [`Enum`] does.
#[derive(Debug)]
pub struct Struct {
    pub name: String,
    pub fields: Vec<Field>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug)]
pub struct Enum {
    pub name: String,
    /// At least one.
    pub variants: Vec<Signature>,
    pub span: Span,
}

/// A type of the host's. One that takes arguments has a row for each list of them in use.
#[derive(Debug)]
pub struct ExtraType {
    pub name: String,
    pub arguments: Vec<Type>,
    pub comparable: bool,
    pub span: Span,
}

/// A name with the types of its values: a variant, an effect, a command or an input event.
#[derive(Debug)]
pub struct Signature {
    pub name: String,
    pub parameters: Vec<Type>,
    pub span: Span,
}

/// An extra computation.
#[derive(Debug)]
pub struct HostCall {
    pub signature: Signature,
    pub result: Type,
    /// What stands in for it, where the story is played without its game.
    pub stub: Option<ComputationId>,
}

#[derive(Debug)]
pub struct Global {
    pub name: String,
    pub ty: Type,
    pub external: bool,
    pub timing: Timing,
    pub span: Span,
}

/// When a global gets its first value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// When the story is made. Its `Initialise` opens the top level, and never runs there.
    Early,
    /// As the top level starts, by when the host has set the externals.
    First,
    /// When the top level reaches its declaration, as in version 1.
    InPlace,
}

#[derive(Debug)]
pub struct Speaker {
    pub name: String,
    /// The name to display, unless that is computed.
    pub words: String,
    pub computed_name: Option<ComputationId>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Named {
    pub name: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    /// Made by the compiler: no story can name it.
    pub hidden: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct Sequence {
    /// Empty for the top level. A declared instruction keeps its `!`.
    pub name: String,
    pub is_instruction: bool,
    pub parameters: Vec<LocalId>,
    pub body: Block,
    /// Of its name.
    pub span: Span,
}

/// A lambda or a declared computation. Its result type is that of its body.
#[derive(Debug)]
pub struct Function {
    /// For a lambda, the variable or field that it is written into, if any; else empty.
    pub name: String,
    pub parameters: Vec<LocalId>,
    pub body: Expr,
    /// Whether it is a `constant`, which always gives the same.
    pub is_constant: bool,
    pub span: Span,
}

impl Function {
    pub fn new(name: String, parameters: Vec<LocalId>, body: Expr, span: Span) -> Self {
        Self { name, parameters, body, is_constant: false, span }
    }
}
