//! What the checker does with each built-in.

use crate::program::{Op, PromptKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Type(TypeForm),
    Declaration(Declaration),
    Instruction(Instruction),
    /// Stands only in a choice.
    Entry(EntryForm),
    /// An instruction, a value or an entry, by where it stands.
    Conditional(Conditional),
    IgnoreError,
    Value(Value),
    /// A changed copy or, with `!`, a change in place.
    Change(Change),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeForm {
    List,
    Set,
    Dict,
    Pair,
    Tuple,
    Maybe,
    Ptr,
    ConstPtr,
    Lambda,
    Sequence,
}

/// Stands only at the top level of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    Version,
    Require,
    Include,
    RequireExtension,
    Global,
    External,
    Alias,
    Structure,
    Enumeration,
    ExtraType,
    Sequence,
    Instruction,
    Computation,
    ExtraInstruction,
    ExtraComputation,
    Effect,
    Event,
    Rename,
    Derive,
    Constant,
    Speaker,
    Tag,
    Options,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Local,
    Set,
    /// Adds one to each operand, or subtracts it.
    Step(Op),
    While,
    DoWhile,
    For,
    ForEach,
    Break,
    Visit,
    Jump,
    Done,
    End,
    Choice,
    Prompt(PromptKind),
    Assert,
    Allocate,
    Free,
    Clear,
    Pop(Side),
    Partition {
        indexed: bool,
    },
    Map {
        indexed: bool,
    },
    Merge(Merge),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryForm {
    Option,
    Event,
    Once,
    Enabled,
    Otherwise,
    Named,
    Shared,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conditional {
    If,
    IfElse,
    Cond,
    Switch,
    Match,
    Pick,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Bool(bool),
    Default,
    Var,
    Let,
    Cast,
    TryCast,
    Arithmetic(Op),
    Logic(Op),
    Compare(Op),
    /// An operation whose operands each have one fixed type.
    Fixed(Op),
    String,
    Text,
    Newline,
    TextEffect,
    JoinText,
    Vary,
    Sequence,
    Visits,
    Lambda,
    Eval,
    Partial,
    Ptr,
    At,
    New,
    Cons,
    /// The first or second half of a pair.
    Half(usize),
    Tuple,
    Field,
    StructOf,
    Some,
    None,
    IsSome,
    MaybeOr,
    Empty,
    Of,
    Access,
    AccessPtr,
    Get,
    Slice,
    /// Takes a collection alone.
    Measure(Op),
    /// Takes an element and a collection.
    Search(Op),
    Pop(Side),
    Map {
        indexed: bool,
    },
    Fold(Side),
    Partition {
        indexed: bool,
    },
    Merge(Merge),
    DictOf,
    Tag,
    Glue,
    Chosen,
    Echo,
    Turns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Add,
    AddAt,
    AddAll,
    Push(Side),
    Remove,
    RemoveEach,
    RemoveAll,
    RemoveAt,
    Reverse,
    Shuffle,
    Sublist,
    Splice,
    Sort,
    Filter { indexed: bool },
    Insert,
    RemoveKey,
    SetFields,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Merge {
    pub indexed: bool,
    /// Runs to the longer collection, with fillers.
    pub safe: bool,
}
