//! Computations.

use super::{
    ComputationId, EffectId, EntryId, GlobalId, HostCallId, LambdaId, LocalId, SequenceId,
    SpeakerId, TagId, Type, VaryId,
};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Literals have their primitive type; one that takes a subtype is wrapped in a `Convert`.
    Int(i64),
    /// Finite.
    Float(f64),
    Bool(bool),
    String(String),
    /// Words that stand where prose or a text is expected are this, never a converted `String`,
    /// so that editing them leaves the generated logic alone.
    Text(Vec<TextPart>),
    Default,

    Global(GlobalId),
    Local(LocalId),
    /// A field of a structure, or a part of a pair or tuple.
    Field(Box<Expr>, usize),
    /// A list or set with an int, or a dictionary with a key.
    Index(Box<Expr>, Box<Expr>),
    Deref(Box<Expr>),
    /// Of a place whose path indexes no set. The pointee type is exactly the place's.
    AddressOf(Box<Expr>),

    /// The same value as this expression's type: between any two types with one primitive base,
    /// string to text, set to list, pointer to read-only pointer, structure to one with the same
    /// field names, and those part by part in lists, sets, dictionaries, pairs, tuples and maybes.
    Convert(Box<Expr>),
    /// A structure, pair or tuple from all its parts; a list or set from its elements; a
    /// dictionary from pairs.
    Construct(Vec<Expr>),
    /// Of an enumeration, or of a maybe, where 0 is `none` and 1 is `some`.
    Variant(usize, Vec<Expr>),
    Op(Op, Vec<Expr>),
    /// A changed copy, with the type of the original.
    Edit(Edit, Box<Expr>),
    Iterate(Iteration, Vec<Expr>, Box<Callback>),
    /// Always yields a value: an `If` has its `otherwise`.
    Branch(Box<Branch<Expr>>),
    Let(Vec<(LocalId, Expr)>, Box<Expr>),

    Lambda(LambdaId),
    /// Binds at least one argument.
    Partial(Box<Expr>, Vec<Expr>),
    Eval(Box<Expr>, Vec<Expr>),
    Call(ComputationId, Vec<Expr>),
    HostCall(HostCallId, Vec<Expr>),
    Sequence(SequenceId),

    /// The items are texts.
    Vary(VaryId, VaryMode, Vec<Expr>),
    Visits(SequenceId),
    Chosen(EntryId),
    Turns,
    /// The subject of the `Switch` that a `pick` becomes: the rank of the branch to run, or -1.
    /// Each branch has a memory and a test.
    Pick(Vec<(VaryId, Expr)>),
}

impl Expr {
    /// Whether it names a variable, a pointer's target or a part of either.
    pub fn is_place(&self) -> bool {
        match &self.kind {
            ExprKind::Global(_) | ExprKind::Local(_) | ExprKind::Deref(_) => true,
            ExprKind::Field(whole, _) | ExprKind::Index(whole, _) => whole.is_place(),
            _ => false,
        }
    }

    /// The alternatives of a value in prose that is a `vary` or a conditional.
    pub fn alternatives(&self) -> Option<Vec<&Expr>> {
        match &self.kind {
            ExprKind::Vary(_, _, items) => Some(items.iter().collect()),
            ExprKind::Branch(branch) if self.ty == Type::Text => Some(branch.outcomes()),
            _ => None,
        }
    }

    /// What its path of fields and indices starts at.
    pub fn root(&self) -> &Expr {
        match &self.kind {
            ExprKind::Field(whole, _) | ExprKind::Index(whole, _) => whole.root(),
            _ => self,
        }
    }
}

/// Spacing is already settled, and a nested `(text ...)` is spliced into the one around it.
#[derive(Clone, Debug)]
pub enum TextPart {
    Prose(String),
    /// An int, float, bool, string, text, or enumeration without values; never a subtype.
    Value(Expr),
    /// Starts an effect, which lasts until the matching `Close`.
    Open(EffectId, Vec<Expr>),
    Close,
    /// Stands only in a paragraph or a label, or in their alternatives.
    Mark(Mark, Span),
}

impl TextPart {
    /// The words of a text that has nothing else.
    pub fn words(parts: &[Self]) -> Option<String> {
        parts
            .iter()
            .map(|it| if let Self::Prose(words) = it { Some(&**words) } else { None })
            .collect()
    }
}

/// What is said about a line, and is no part of its words.
#[derive(Clone, Debug)]
pub enum Mark {
    /// Comes first. It has the name to display, if that is computed.
    Speaker(SpeakerId, Option<Expr>),
    Tag(TagId, Vec<Expr>),
    Glue,
}

/// Operands and results that are numbers, bools, strings or texts have the primitive type, not a
/// subtype. Elements and keys have exactly the collection's type for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Two or more ints, or two or more floats, as are the next four.
    Add,
    Subtract,
    Multiply,
    Min,
    Max,
    Divide,
    Modulo,
    Power,
    Abs,
    /// Low, value, high.
    Clamp,
    Random,
    Round,
    Floor,
    Ceil,
    And,
    Or,
    Not,
    Implies,
    OneIn,
    /// Two or more of one type.
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// From one primitive to another that differs.
    Cast,
    /// As `Cast`, to a maybe of the primitive.
    TryCast,
    /// A list of texts, then the link.
    JoinText,
    PlainText,
    /// Of a list, set, dictionary or string.
    Size,
    IsEmpty,
    /// An element or key, then the list, set or dictionary.
    IsMember,
    /// An element, then the list or set, as for the next.
    Count,
    IndexOf,
    /// From, to, step.
    Range,
    /// The pair of an element and the rest of a list or set, as is the next.
    PopLeft,
    PopRight,
    /// An index and a list, or a key and a dictionary; a maybe.
    Get,
    /// Two `(maybe int)` bounds, where `none` is `_`, then a list or string.
    Slice,
    Keys,
    Values,
    IsSome,
    /// A maybe, then the fallback, which is evaluated only if it is needed.
    MaybeOr,
    Concat,
    /// The link, then a list of strings.
    Join,
    /// The link, then the string.
    Split,
    /// The part, then the string.
    Contains,
    Upper,
    Lower,
    /// How many, then the float.
    Decimals,
}

/// A change to a collection or structure. Its operands are all read before it is made.
#[derive(Clone, Debug)]
pub enum Edit {
    Apply(EditOp, Vec<Expr>),
    /// Of a list or set. The callback takes the index, then the element.
    Filter(Box<Callback>),
    /// Of a list. The callback takes two elements and gives an int.
    Sort(Box<Callback>),
    SetFields(Vec<(usize, Expr)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EditOp {
    /// One or more elements, to a list or set. `push_right` is this on a list.
    Add,
    /// An index and an element, to a list.
    AddAt,
    /// One or more lists or sets of the target's element type, to a list or set.
    AddAll,
    /// An element, to a list.
    PushLeft,
    /// One or more elements of a list or set, or one key of a dictionary.
    Remove,
    RemoveEach,
    /// Operands as for `AddAll`.
    RemoveAll,
    RemoveAt,
    /// Drops the first element of a list or set, and faults if there is none.
    DropLeft,
    DropRight,
    Clear,
    /// Of a list, as is the next.
    Reverse,
    Shuffle,
    /// From and before, of a list or set.
    Sublist,
    /// Two `(maybe int)` bounds and a list or set of the element type, into a list.
    Splice,
    /// A key and a value, into a dictionary.
    Insert,
}

/// Every collection here is a list or a set. Callbacks always take the indices, used or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Iteration {
    /// A collection; the callback takes (index, element). The result is a list or a set.
    Map,
    /// The start and a collection; the callback takes (accumulator, element).
    FoldLeft,
    FoldRight,
    /// A collection; the callback takes (index, element). The result is a pair of its type.
    Partition,
    /// Two collections; the callback takes (index, x, y). The result is a list or a set.
    Merge,
    /// A collection, its filler, another and its filler; the callback takes (index, x, index, y).
    SafeMerge,
}

/// Code that runs for each element. A lambda written in place gives its own body; a stored one is
/// captured and called by the body.
#[derive(Clone, Debug)]
pub struct Callback {
    /// Evaluated once, before the operands.
    pub captures: Vec<(LocalId, Expr)>,
    /// With exactly the types that the operation hands over.
    pub parameters: Vec<LocalId>,
    pub body: Expr,
}

/// A conditional over values, blocks or the entries of a choice.
#[derive(Clone, Debug)]
pub enum Branch<T> {
    If {
        arms: Vec<(Expr, T)>,
        otherwise: Option<T>,
    },
    /// The cases have the subject's type, which is never a subtype.
    Switch {
        subject: Expr,
        cases: Vec<(Expr, T)>,
        otherwise: T,
    },
    /// Exhaustive, on an enumeration or a maybe.
    Match {
        subject: Expr,
        arms: Vec<(Pattern, T)>,
    },
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    /// With one entry for each of the variant's values.
    Variant(usize, Vec<Option<LocalId>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VaryMode {
    Stop,
    Cycle,
    Once,
    Random,
    Deck,
}
