//! Instructions.

use super::{
    Branch, CommandId, Edit, EntryId, Expr, GlobalId, InputId, LocalId, NodeId, OnceId, Pin,
    SequenceId, TextPart, Walk,
};
use crate::source::Span;

/// A scope. Instruction lists, which open none, and loaded files are spliced into it.
#[derive(Clone, Debug)]
pub struct Block {
    pub id: NodeId,
    pub stmts: Vec<Stmt>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub id: NodeId,
    pub kind: StmtKind,
    pub span: Span,
}

/// A place that is written to has no set in its path, and no read-only pointer at its root.
#[derive(Clone, Debug)]
pub enum StmtKind {
    Paragraph(Vec<TextPart>),
    /// In scope to the end of its block.
    Local(LocalId, Expr),
    /// The value in a `global` declaration.
    Initialise(GlobalId, Expr),
    /// The place, then the value.
    Assign(Expr, Expr),
    /// A change in place.
    Edit(Edit, Expr),
    /// Of a place that holds a pointer.
    Allocate(Expr),
    Free(Expr),
    Block(Block),
    /// One instruction that takes several steps with the same places, whose operands are the pins.
    Steps(Vec<Pin>, Block),
    Branch(Box<Branch<Block>>),
    /// A `for` is a `Block` of its first instruction and this.
    Loop(Box<Loop>),
    ForEach(Box<Walk>, Block),
    Break,
    Done,
    End,
    Visit(Target, Vec<Expr>),
    Jump(Target, Vec<Expr>),
    Choice(Vec<Entry>),
    Prompt(Box<Prompt>),
    Assert(Expr, Vec<TextPart>),
    Command(CommandId, Vec<Expr>),
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub test: Expr,
    /// False for `do_while`.
    pub tests_first: bool,
    pub body: Block,
    /// Runs after each round of a `for`. A `Break` in it leaves this loop.
    pub step: Option<Block>,
}

#[derive(Clone, Debug)]
pub enum Target {
    Named(SequenceId),
    Value(Expr),
}

#[derive(Clone, Debug)]
pub struct Prompt {
    pub kind: PromptKind,
    /// The operands of the target, which are written before the rest.
    pub pins: Vec<Pin>,
    /// A place of the answer's type, or of one that a `Convert` reaches from it.
    pub target: Expr,
    /// Floats for a float prompt, else ints.
    pub min: Expr,
    pub max: Expr,
    pub message: Vec<TextPart>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PromptKind {
    Int,
    Float,
    String,
    Command,
}

/// What a choice is made of. Groups are spliced into the list around them.
#[derive(Clone, Debug)]
pub enum Entry {
    Offer(Offer),
    Branch(Box<Branch<Vec<Entry>>>),
    ForEach(Box<Walk>, Vec<Entry>),
    For(Box<EntryLoop>),
    Once(OnceId, Vec<Entry>),
    Named(EntryId, Vec<Entry>),
    Enabled(Expr, Vec<Entry>),
    /// A use of `define_options`: its parameters with their values, and a copy of its entries.
    Shared(Vec<(LocalId, Expr)>, Vec<Entry>),
}

/// An `option`, an `event` or an `otherwise`.
#[derive(Clone, Debug)]
pub struct Offer {
    pub id: NodeId,
    pub label: Label,
    /// Keeps the label as it was offered, for `echo`.
    pub echo: Option<LocalId>,
    pub body: Block,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Label {
    Text(Vec<TextPart>),
    Input(InputId, Vec<Expr>),
    /// It is gathered last.
    Otherwise,
}

#[derive(Clone, Debug)]
pub struct EntryLoop {
    pub variables: Vec<(LocalId, Expr)>,
    pub test: Expr,
    /// Assigned in order, to variables of this loop or of one around it in the same choice.
    pub updates: Vec<(LocalId, Expr)>,
    pub entries: Vec<Entry>,
}
