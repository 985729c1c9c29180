//! A fault on its way out of generated code, before its position has been looked up.

use std::fmt;

use crate::prompt_kind::PromptKind;

/// A place in the story, as an entry in its table of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct At(pub u64);

/// The result of anything in a story that can fault.
pub type Trapped<T> = Result<T, Trap>;

/// One pointer wide, so that a `Trapped<i64>` is returned in registers.
#[derive(Debug)]
pub struct Trap(pub(crate) Box<Sprung>);

#[derive(Debug)]
pub(crate) struct Sprung {
    pub cause: Cause,
    pub origin: Origin,
    /// The calls of plain sequences that it has passed through, innermost first.
    pub visits: Vec<At>,
}

#[derive(Debug)]
pub(crate) enum Origin {
    Site(At),
    /// A point of the running sequence.
    Point(u32),
    /// The point from which the running sequence went on.
    Running,
}

/// The fault of a state that does not fit the story's code. Only a forged save has one.
#[cold]
pub fn misfit<T>() -> Trapped<T> {
    Err(Trap::at_point(Cause::Misfit, 0))
}

impl Trap {
    /// A fault at `at`.
    #[cold]
    #[inline(never)]
    pub fn new(cause: Cause, at: At) -> Self {
        Self(Box::new(Sprung { cause, origin: Origin::Site(at), visits: Vec::new() }))
    }

    #[cold]
    pub(crate) fn at_point(cause: Cause, point: u32) -> Self {
        Self(Box::new(Sprung { cause, origin: Origin::Point(point), visits: Vec::new() }))
    }

    /// Adds the visit at `at` to the chain that led to the fault.
    #[cold]
    pub fn visited_from(mut self, at: At) -> Self {
        self.0.visits.push(at);
        self
    }

    /// Why the story faulted.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }
}

/// Why a story faulted.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Cause {
    /// The result of arithmetic does not fit in its type.
    Overflow,
    /// A division or modulo by zero.
    DivisionByZero,
    /// An int was raised to a negative power.
    NegativeExponent {
        /// The int that was raised.
        base: i64,
        /// The power.
        exponent: i64,
    },
    /// Arithmetic on floats has no result, as for the square root of a negative number.
    NotANumber,
    /// A float is too far from zero to become an int.
    FloatOutOfRange {
        /// The float.
        value: f64,
    },
    /// A string was cast to a type of which it spells no value.
    BadCast {
        /// The string, cut short if it is long.
        string: String,
        /// The type: `int`, `float` or `bool`.
        target: &'static str,
    },
    /// The lower bound of `rand` is above its upper bound.
    CrossedBounds {
        /// The lower bound.
        low: i64,
        /// The upper bound.
        high: i64,
    },
    /// `fixed` was asked for a negative number of decimals, or for too many.
    BadDecimals {
        /// How many it was asked for.
        decimals: i64,
        /// The most that it gives.
        most: i64,
    },
    /// A range has a step of 0.
    ZeroStep,
    /// A collection has no element at an index.
    IndexOutOfRange {
        /// The index.
        index: i64,
        /// How many elements the collection has.
        size: i64,
    },
    /// An element was taken from an end of an empty collection.
    EmptyCollection,
    /// A dictionary has no entry for a key.
    MissingKey {
        /// The key as the message shows it, if it is a plain int, float, bool or string.
        key: Option<String>,
    },
    /// A collection, string or text would take more than 1 GiB.
    TooLarge,
    /// The system refused more memory.
    OutOfMemory,
    /// A pointer that was never set was followed.
    NullPointer,
    /// A pointer's target has been freed, or was a local that has ended.
    DeadPointer,
    /// `free!` was given a pointer that `allocate!` did not make.
    FreeOfVariable,
    /// A lambda that was never set was evaluated.
    UnsetLambda,
    /// A sequence value that was never set was visited or jumped to.
    UnsetSequence,
    /// The story was played without its game, and reached an extra computation that has no stub.
    NoStub {
        /// The extra computation.
        name: String,
    },
    /// The player was given a value for an extra computation that is not of its type.
    BadAnswer {
        /// The extra computation.
        name: String,
        /// The value.
        value: String,
    },
    /// The story's state does not fit its code, which only a forged save can bring about.
    Misfit,
    /// A choice had no option to offer.
    EmptyChoice,
    /// The loops of a choice went on gathering options.
    ChoiceTooLarge {
        /// How many rounds they may take.
        limit: usize,
    },
    /// The bounds of a prompt admit no answer.
    NoValidAnswer(PromptKind),
    /// Sequences visited each other too deeply.
    VisitsTooDeep {
        /// How deep they were.
        depth: usize,
    },
    /// Lambdas called each other too deeply, or used up the story's share of the native stack.
    CallsTooDeep {
        /// How deep they were.
        depth: u32,
    },
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow => f.write_str("the result is too large for a number"),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::NegativeExponent { base, exponent } => write!(
                f,
                "the int {base} cannot be raised to the negative power {exponent}; use floats"
            ),
            Self::NotANumber => f.write_str("the result is not a real number"),
            Self::FloatOutOfRange { value } => {
                write!(f, "the float {value:?} does not fit in an int")
            }
            Self::BadCast { string, target } => {
                write!(f, "the string {string:?} cannot be cast to {target}")
            }
            Self::CrossedBounds { low, high } => {
                write!(f, "no random number is at least {low} and at most {high}")
            }
            Self::BadDecimals { decimals, most } => {
                write!(f, "`fixed` gives 0 to {most} decimals, not {decimals}")
            }
            Self::ZeroStep => f.write_str("the step of a range cannot be 0"),
            Self::IndexOutOfRange { index, size } => {
                write!(f, "index {index} is out of range: ")?;
                match size {
                    ..=0 => f.write_str("the collection is empty"),
                    1 => f.write_str("the collection has 1 element, at index 0"),
                    _ => write!(f, "the collection has {size} elements, at 0 to {}", size - 1),
                }
            }
            Self::EmptyCollection => f.write_str("cannot take an element from an empty collection"),
            Self::MissingKey { key: Some(key) } => write!(f, "the dictionary has no key {key}"),
            Self::MissingKey { key: None } => f.write_str("the dictionary has no such key"),
            Self::TooLarge => {
                f.write_str("a collection, string or text would grow past the limit of 1 GiB")
            }
            Self::OutOfMemory => f.write_str("there is not enough memory for this value"),
            Self::NullPointer => f.write_str("the pointer is null: it points to nothing yet"),
            Self::DeadPointer => f.write_str(
                "the pointer's target is gone: it was freed, or was a local that has ended",
            ),
            Self::FreeOfVariable => f.write_str("only what `allocate!` made can be freed"),
            Self::UnsetLambda => f.write_str("the lambda has not been set"),
            Self::UnsetSequence => f.write_str("the sequence variable has not been set"),
            Self::NoStub { name } => write!(
                f,
                "only the game can answer the extra computation `{name}`; to play without it, \
                 write a `declare_computation` of that name in a file, and give that to `--stubs`"
            ),
            Self::BadAnswer { name, value } => {
                write!(f, "{value:?} is not of the type that `{name}` gives")
            }
            Self::Misfit => f.write_str("the loaded state does not fit this story"),
            Self::EmptyChoice => f.write_str("this choice has no option to offer"),
            Self::ChoiceTooLarge { limit } => {
                write!(f, "the loops of this choice took more than {limit} rounds")
            }
            Self::NoValidAnswer(kind) => write!(f, "no answer can be {kind}"),
            Self::VisitsTooDeep { depth } => {
                write!(f, "visits are nested {depth} deep: does this recursion ever end?")
            }
            Self::CallsTooDeep { depth } => {
                write!(f, "lambdas are nested {depth} calls deep: does this recursion ever end?")
            }
        }
    }
}
