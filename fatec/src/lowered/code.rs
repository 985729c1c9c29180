//! Functions, statements and expressions, close to the Rust that they become.
//!
//! Operands are evaluated in the order in which they are listed, but for the place of an
//! [`Stmt::Assign`], which comes after its value. Every use of a place says whether it copies,
//! clones, moves or borrows.

use super::{Callable, Page, Path, Routine};
use crate::program::{
    CommandId, ComputationId, EffectId, GlobalId, HostCallId, InputId, NodeId, PromptKind,
    SequenceId, StructId, Table, TagId, Type, VariableId, VaryMode,
};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Function {
    pub span: Span,
    pub variables: Table<VariableId, Variable>,
    /// Its own body comes first. The others are parts of it, which are called from it.
    pub bodies: Vec<Body>,
    pub page: Page,
    pub is_inlined: bool,
    /// Whether it runs once, and its result is kept.
    pub is_cached: bool,
}

/// One Rust function.
#[derive(Debug, Default)]
pub struct Body {
    pub name: String,
    pub parameters: Vec<VariableId>,
    /// These follow the others.
    pub world: Vec<WorldParameter>,
    pub result: Ty,
    pub block: Block,
}

/// What generated functions hand each other besides the story's own values.
///
/// Computations borrow the globals and the heap, and only instructions change them. The context
/// and the host are borrowed mutably, and so come last in a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum World {
    /// The point at which a sequence resumes.
    Point,
    /// The variables of its frame.
    Locals,
    /// How deeply lambdas and computations are nested.
    Depth,
    Globals,
    Heap,
    Context,
    Host,
}

#[derive(Clone, Copy, Debug)]
pub struct WorldParameter {
    pub world: World,
    pub access: Access,
    pub is_used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Read,
    Write,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Ty,
    pub holder: Holder,
    pub is_read: bool,
    pub is_mutable: bool,
}

/// The type of a variable: one of the story's, or one that only generated code has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Ty {
    #[default]
    Unit,
    Story(Type),
    /// A point, or the number of an alternative.
    Index,
    /// A borrowed string.
    Str,
    /// Where the heap keeps a local whose address is taken.
    Cell,
    /// Lives as long as a computation's variable whose address is taken.
    Loan,
    /// The arguments of a message.
    Arguments,
    /// Why a sequence returns to the machine.
    Step,
    /// Left to rustc.
    Inferred,
}

/// How a variable has its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Owned,
    Shared,
    Unique,
    /// A unique reference into the frame, which outlasts pauses.
    Slot,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Let(VariableId, Expr),
    /// Binds what this variant of `Locals` holds, and faults on any other.
    Unpack(String, Vec<Option<VariableId>>, Expr),
    Assign(Place, Expr),
    Do(Expr),
    /// While the test holds, or until it is left.
    Loop(Option<Expr>, Block),
    For(VariableId, Expr, Block),
    Break,
    /// To the arm for a point. The loop around the arms is the only one around it.
    Goto(Expr),
    /// Returns a step to the machine.
    Leave(Step),
    Return(Option<Expr>),
    Note(Note),
    /// The story has come to a block or a statement that the lowering was asked to mark.
    Mark(NodeId),
}

/// The steps that carry nothing but numbers. The last is the point at which the sequence goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A message of words only.
    Say(u32, u32),
    /// One of a run of such paragraphs, which starts with this message at this point.
    SayNext(u32, u32),
    Choose(u32),
    Rest(u32),
    /// The set-up is over, and the main conversation is to go on at this point.
    Ready(u32),
    /// The present point is in another part of the function, or has stored its answer.
    Pass,
    Visit(SequenceId, u32),
    Jump(SequenceId),
    Done,
    End,
}

/// What a comment tells those who read the code.
#[derive(Clone, Copy, Debug)]
pub enum Note {
    Message(u32),
    /// The point of an option's body, and its label.
    Option(u32, u32),
    EndOfSetUp,
}

#[derive(Clone, Debug)]
pub enum Expr {
    Int(i64),
    Float(f64),
    Bool(bool),
    /// A borrowed string.
    Str(String),
    /// An index or a count, of whichever type is wanted.
    Number(u32),
    /// Where the function's sequence can resume.
    Point(u32),
    /// The position of a fault, as an entry on the function's page; likewise the next two.
    Site(u32),
    Line(u32),
    Memory(u32),
    /// The number of a sequence.
    Scene(SequenceId),
    Default(Ty),
    World(World, Access),

    /// Of a type that is `Copy`.
    Copy(Place),
    Clone(Place),
    Move(Place),
    /// Leaves the default behind.
    Take(Place),
    Borrow(Place, Access),

    Construct(Box<Constructor>, Vec<Expr>),
    Call(Callee, Vec<Expr>),
    Not(Box<Expr>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    ToFloat(Box<Expr>),
    Compare(Box<Comparison>),
    Closure(Box<Closure>),
    Block(Box<Block>),
    If(Box<If>),
    Match(Box<Match>),
}

#[derive(Clone, Debug)]
pub enum Place {
    Variable(VariableId),
    Global(GlobalId),
    /// The frame's `Locals` as a whole.
    Locals,
    /// The story's source of chance.
    Random,
    /// The part of the heap that has this name.
    Cells(String),
    /// The value in the cell that a variable holds, with the site of its fault; likewise below.
    Cell(String, VariableId, u32),
    Field(Box<Place>, Member),
    /// Of a list or a set, by its index.
    Element(Box<Place>, Box<Expr>, u32),
    /// Of a dictionary, by its key.
    Entry(Box<Place>, Box<Place>, u32),
    /// Of a pointer.
    Target(Box<Place>, u32),
    /// What a shared reference refers to.
    Behind(Box<Expr>),
    /// A value that is in no variable.
    Temporary(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Field(StructId, usize),
    /// Of a pair, a tuple or a subtype, by its index and the number of parts.
    Part(usize, usize),
}

#[derive(Clone, Debug)]
pub enum Constructor {
    /// A structure, pair, tuple or subtype from its parts; a collection from its elements.
    Whole(Type),
    Tuple,
    Array,
    /// Of an enumeration or a maybe.
    Variant(Type, usize),
    Effect(EffectId),
    Command(CommandId),
    Input(InputId),
    Tag(TagId),
    /// By the type that it points to.
    Pointer(Type, Path),
    Callable(Type, Callable),
    /// The variant of this name, or the one that holds nothing.
    Locals(Option<String>),
    /// A frame at the start of a sequence, from its `Locals`.
    Frame(SequenceId),
    /// From its two bounds.
    Prompt(PromptKind),
    Mode(VaryMode),
    /// An argument of a message, borrowed or owned.
    Part(ArgumentKind),
    Argument(ArgumentKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentKind {
    Int,
    Float,
    Bool,
    Str,
    Text,
    /// An effect.
    Open,
    /// The number of an alternative.
    Pick,
    /// The text that the message is appended to, or a mark.
    Nothing,
}

#[derive(Clone, Debug)]
pub enum Callee {
    Routine(Routine),
    /// A method that looks for its last operand in a collection of this type.
    Lookup(Routine, Box<Type>),
    /// Makes a collection of this type from an iterator.
    Collect(Box<Type>),
    Computation(ComputationId),
    Host(HostCallId),
    /// An extra computation, where there is neither a host nor a stub.
    Given(HostCallId),
    Procedure(SequenceId),
    /// A procedure, whose faults get the visit at this site added to their chain.
    Visited(SequenceId, u32),
    /// Another body of the same function.
    Part(usize),
}

#[derive(Clone, Debug)]
pub struct Comparison {
    /// As Rust writes it.
    pub operator: &'static str,
    /// That of the story's values, unless the comparison is the compiler's own.
    pub ty: Ty,
    pub left: Place,
    pub right: Place,
}

#[derive(Clone, Debug)]
pub struct Closure {
    /// Each with whether it is handed over by reference.
    pub parameters: Vec<(VariableId, bool)>,
    pub body: Block,
    /// That of a callback, which may fault. A conversion has none.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct If {
    pub arms: Vec<(Expr, Block)>,
    pub otherwise: Option<Block>,
    pub ty: Ty,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub subject: Expr,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Bind(VariableId),
    /// An int, a bool or a borrowed string.
    Literal(Expr),
    /// In ascending order.
    Numbers(Vec<u32>),
    Variant(Type, usize, Vec<Option<VariableId>>),
    Tuple(Vec<VariableId>),
}

impl Callee {
    pub fn can_fault(&self) -> bool {
        match self {
            Callee::Routine(routine) | Callee::Lookup(routine, _) => routine.can_fault(),
            Callee::Collect(_) | Callee::Host(_) => false,
            Callee::Computation(_)
            | Callee::Given(_)
            | Callee::Procedure(_)
            | Callee::Visited(..)
            | Callee::Part(_) => true,
        }
    }
}

impl Variable {
    pub fn new(name: String, ty: Ty, holder: Holder) -> Self {
        Self { name, ty, holder, is_read: true, is_mutable: false }
    }
}

impl Arm {
    pub fn new(pattern: Pattern, body: Block) -> Self {
        Self { pattern, guard: None, body }
    }
}

impl From<Vec<Stmt>> for Block {
    fn from(stmts: Vec<Stmt>) -> Self {
        Self { stmts, value: None }
    }
}

impl From<Expr> for Block {
    fn from(value: Expr) -> Self {
        match value {
            Expr::Block(block) => *block,
            value => Self { stmts: Vec::new(), value: Some(value) },
        }
    }
}

impl From<Block> for Expr {
    fn from(block: Block) -> Self {
        match block {
            Block { stmts, value: Some(value) } if stmts.is_empty() => value,
            block => Expr::Block(Box::new(block)),
        }
    }
}

impl From<Expr> for Place {
    fn from(value: Expr) -> Self {
        Place::Temporary(Box::new(value))
    }
}

impl Constructor {
    pub fn of(self, parts: impl Into<Vec<Expr>>) -> Expr {
        Expr::Construct(Box::new(self), parts.into())
    }
}

impl Routine {
    pub fn of(self, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::Call(Callee::Routine(self), operands.into())
    }
}

impl Place {
    pub fn borrowed(self) -> Expr {
        Expr::Borrow(self, Access::Read)
    }

    pub fn borrowed_mutably(self) -> Expr {
        Expr::Borrow(self, Access::Write)
    }

    pub fn field(self, member: Member) -> Place {
        Place::Field(Box::new(self), member)
    }

    /// What its fields start at.
    pub fn without_fields(&self) -> &Place {
        match self {
            Place::Field(whole, _) => whole.without_fields(),
            place => place,
        }
    }

    /// What its fields, elements and entries start at.
    pub fn base(&self) -> &Place {
        match self {
            Place::Field(whole, _) | Place::Element(whole, ..) | Place::Entry(whole, ..) => {
                whole.base()
            }
            place => place,
        }
    }
}

impl Expr {
    pub fn context() -> Expr {
        Expr::World(World::Context, Access::Write)
    }

    /// A conditional with one arm and no value.
    pub fn when(test: Expr, body: impl Into<Block>) -> Expr {
        Expr::If(Box::new(If { arms: vec![(test, body.into())], otherwise: None, ty: Ty::Unit }))
    }
}
