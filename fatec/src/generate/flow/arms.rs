//! Cuts straight code into the arms of a resume function, and puts those together.

use std::collections::HashMap;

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
    code: TokenStream,
    /// A comment on its end.
    note: TokenStream,
    end: End,
}

#[derive(Debug)]
pub(super) struct Arm {
    point: u32,
    segment: Segment,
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
        let segment = Segment { code: std::mem::take(&mut chain.code), note, end };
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

    fn render(&mut self, Segment { code, note, end }: &Segment, is_tail: bool) -> TokenStream {
        let end = self.ending(end, is_tail);
        quote!(#code #note #end)
    }

    fn ending(&mut self, end: &End, is_tail: bool) -> TokenStream {
        let result = match end {
            End::Left | End::Goto(Exit::Fall) => return TokenStream::new(),
            End::Goto(Exit::Point(point)) => {
                self.flow.has_goto = true;
                let point = code::point(*point);
                return quote!(at = #point;);
            }
            End::Goto(Exit::Done) if self.flow.is_plain => quote!(Ok(())),
            End::Goto(Exit::Done) => quote!(Ok(Step::Done)),
            End::Return(result) => result.clone(),
            End::Say { line, next } => {
                let (line, next) = (self.entry(*line), code::point(*next));
                quote!(Ok(Step::Say(Line(#line), #next)))
            }
        };
        if is_tail { result } else { quote!(return #result;) }
    }

    /// The body of the resume function, from all its arms.
    pub(super) fn dispatch(&mut self) -> TokenStream {
        let arms = merge_empty(std::mem::take(&mut self.flow.arms));
        self.flow.has_goto |=
            arms.iter().any(|(_, arm)| matches!(arm.end, End::Goto(Exit::Point(_))));
        let is_tail = !self.flow.has_goto;
        if let ([(_, only)], 1) = (arms.as_slice(), self.flow.points.len()) {
            return self.body(only);
        }
        let mut rendered = TokenStream::new();
        for run in arms.chunk_by(|a, b| {
            lone_say(a).zip(lone_say(b)).is_some_and(|(a, b)| b == (a.0 + 1, a.1 + 1))
        }) {
            let (points, segment) = &run[0];
            rendered.extend(match lone_say(&run[0]) {
                Some((first, line)) if run.len() > 1 => {
                    let notes = run.iter().map(|(_, segment)| &segment.note);
                    let (last, line) =
                        (code::point(first + run.len() as u32 - 1), self.entry(line));
                    let offset = code::point(first);
                    let offset = if first == 0 { quote!(at) } else { quote!((at - #offset)) };
                    let say = End::Return(quote!(Ok(Step::Say(Line(#line + #offset), at + 1))));
                    let (first, say) = (code::point(first), self.ending(&say, is_tail));
                    quote!(#first..=#last => { #(#notes)* #say })
                }
                _ => {
                    let (points, body) =
                        (points.iter().copied().map(code::point), self.render(segment, is_tail));
                    quote!(#(#points)|* => { #body })
                }
            });
        }
        let done = self.ending(&End::Goto(Exit::Done), is_tail);
        let dispatch = quote!(match at { #rendered _ => { #done } });
        if is_tail { dispatch } else { quote!(loop { #dispatch }) }
    }
}

/// The point and line of an arm that only says one piece of prose and goes on with the next point.
fn lone_say((points, segment): &(Vec<u32>, Segment)) -> Option<(u32, u32)> {
    match (points.as_slice(), &segment.end) {
        (&[point], &End::Say { line, next }) if next == point + 1 && segment.code.is_empty() => {
            Some((point, line))
        }
        _ => None,
    }
}

/// Gives the point of each arm that only goes on elsewhere to the arm that it leads to, and drops
/// those that only lead out of the sequence.
fn merge_empty(arms: Vec<Arm>) -> Vec<(Vec<u32>, Segment)> {
    let mut forwards = HashMap::new();
    let mut merged = HashMap::new();
    for Arm { point, segment } in arms {
        match segment.end {
            End::Goto(exit) if segment.code.is_empty() => drop(forwards.insert(point, exit)),
            _ => drop(merged.insert(point, (vec![point], segment))),
        }
    }
    for (&point, &exit) in &forwards {
        let further = |exit: &Exit| {
            if let Exit::Point(next) = exit { forwards.get(next).copied() } else { None }
        };
        if let Some(Exit::Point(target)) = std::iter::successors(Some(exit), further).last()
            && let Some((points, _)) = merged.get_mut(&target)
        {
            points.push(point);
        }
    }
    let mut merged: Vec<_> = merged.into_values().collect();
    merged.iter_mut().for_each(|(points, _)| points.sort_unstable());
    merged.sort_by_key(|(points, _)| points[0]);
    merged
}
