//! Cuts straight code into the arms of a resume function.

use std::mem::take;

use proc_macro2::TokenStream;
use quote::quote;

use super::{Point, Role};
use crate::generate::{Generator, code};
use crate::program::NodeId;
use crate::source::Span;

/// Where control goes after a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// On to whatever follows it in Rust.
    Fall,
    Point(u32),
    /// Out of the sequence.
    Done,
}

#[derive(Debug)]
pub(super) enum End {
    Goto(Exit),
    Return(TokenStream),
    /// Pauses for a paragraph that is one piece of prose.
    Say {
        line: u32,
        next: u32,
    },
    /// Every way through the code has left already.
    Left,
}

/// Code with no point inside it.
#[derive(Debug)]
pub(super) struct Segment {
    pub code: TokenStream,
    /// A comment on its end.
    pub note: TokenStream,
    pub end: End,
    pub weight: usize,
}

#[derive(Debug)]
pub(super) struct Arm {
    pub point: u32,
    pub segment: Segment,
}

/// The segments of a block, as they are written. The first is kept to be inlined where the block
/// is entered; each later one becomes an arm.
#[derive(Debug, Default)]
pub(super) struct Chain {
    pub code: TokenStream,
    point: Option<u32>,
    first: Option<Segment>,
    /// Whether nothing can reach what would be written next.
    pub is_cut_off: bool,
}

impl Chain {
    pub fn starting_with(code: TokenStream) -> Self {
        Self { code, ..Self::default() }
    }
}

impl Generator<'_> {
    pub(super) fn point(&mut self, node: NodeId, role: Role, span: Span) -> u32 {
        self.flow.points.push(Point { node, role, span });
        self.flow.points.len() as u32 - 1
    }

    /// Ends the chain's segment. Its next one starts at `next`.
    pub(super) fn cut(
        &mut self,
        chain: &mut Chain,
        note: TokenStream,
        end: End,
        next: Option<u32>,
    ) {
        let (code, weight) = (take(&mut chain.code), take(&mut self.scope.weight));
        let segment = Segment { code, note, end, weight };
        match chain.point {
            _ if chain.is_cut_off => {}
            Some(point) => self.add_arm(point, segment),
            None => chain.first = Some(segment),
        }
        chain.point = next;
        chain.is_cut_off = next.is_none();
    }

    /// Makes what follows an arm of its own, at `point`.
    pub(super) fn continue_at(&mut self, chain: &mut Chain, point: u32) {
        self.cut(chain, TokenStream::new(), End::Goto(Exit::Point(point)), Some(point));
    }

    pub(super) fn finish(&mut self, mut chain: Chain, exit: Exit) -> Segment {
        self.cut(&mut chain, TokenStream::new(), End::Goto(exit), None);
        chain.first.unwrap_or(Segment {
            code: TokenStream::new(),
            note: TokenStream::new(),
            end: End::Left,
            weight: 0,
        })
    }

    pub(super) fn add_arm(&mut self, point: u32, segment: Segment) {
        self.flow.arms.push(Arm { point, segment });
    }

    pub(super) fn goto(&mut self, exit: Exit) -> TokenStream {
        self.ending(&End::Goto(exit), false)
    }

    /// The segment as statements.
    pub(super) fn inline(&mut self, segment: &Segment) -> TokenStream {
        self.render(segment, false)
    }

    /// The segment as the whole body of its function.
    pub(super) fn body(&mut self, segment: &Segment) -> TokenStream {
        self.render(segment, true)
    }

    pub(super) fn render(&mut self, segment: &Segment, is_tail: bool) -> TokenStream {
        let Segment { code, note, end, weight } = segment;
        self.scope.weight += weight;
        let end = self.ending(end, is_tail);
        quote!(#code #note #end)
    }

    pub(super) fn ending(&mut self, end: &End, is_tail: bool) -> TokenStream {
        let result = match end {
            End::Left | End::Goto(Exit::Fall) => return TokenStream::new(),
            End::Goto(Exit::Point(point)) => {
                self.flow.has_goto = true;
                let point = code::point(*point);
                return quote!(at = #point;);
            }
            End::Goto(Exit::Done) if self.flow.is_plain => quote!(Ok(())),
            End::Goto(Exit::Done) => quote!(rt::DONE),
            End::Return(result) => result.clone(),
            End::Say { line, next } => {
                let (line, next) = (self.entry(*line), code::point(*next));
                quote!(rt::say(Line(#line), #next))
            }
        };
        if is_tail { result } else { quote!(return #result;) }
    }
}
