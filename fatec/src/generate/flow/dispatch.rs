//! Puts the arms of a resume function together.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::arms::{Arm, End, Exit, Segment};
use crate::generate::weight::{self, HEAVY, Weighed};
use crate::generate::{Generator, code};

/// An arm of the `match`, with the points that lead to it.
struct Case {
    points: Vec<u32>,
    body: TokenStream,
}

impl Generator<'_> {
    /// The body of the resume function. `slots` names the variables of its frame.
    pub(super) fn dispatch(&mut self, slots: &TokenStream) -> TokenStream {
        let arms = merge_empty(std::mem::take(&mut self.flow.arms));
        self.flow.has_goto |=
            arms.iter().any(|(_, arm)| matches!(arm.end, End::Goto(Exit::Point(_))));
        if let ([(_, only)], 1) = (arms.as_slice(), self.flow.points.len()) {
            let body = self.body(only);
            return quote!(#slots #body);
        }
        let follows = |a: &_, b: &_| {
            lone_say(a).zip(lone_say(b)).is_some_and(|(a, b)| b == (a.0 + 1, a.1 + 1))
        };
        let cases: Vec<_> =
            arms.chunk_by(follows).map(|run| self.weighed(|this| this.case_of(run))).collect();
        if weight::total(&cases) > HEAVY {
            return self.dispatch_in_parts(cases, slots);
        }
        let cases: Vec<_> = cases.into_iter().map(|case| case.item).collect();
        let cases = self.match_at(&cases, quote!(rt::DONE));
        quote!(#slots #cases)
    }

    /// Shares the arms out among functions. One that goes on in another does so by way of the machine.
    fn dispatch_in_parts(&mut self, cases: Vec<Weighed<Case>>, slots: &TokenStream) -> TokenStream {
        let (parameters, world) = (self.world_parameters(&quote!(&mut)), self.world());
        let (mut functions, mut calls) = (TokenStream::new(), TokenStream::new());
        for Weighed { item: part, .. } in weight::parts(cases) {
            let (name, body) =
                (self.temporary("part"), self.match_at(&part, quote!(Ok(Step::Pass(at)))));
            functions.extend(quote! {
                #[inline(never)]
                fn #name(mut at: u32, locals: &mut Locals, #parameters) -> Trapped<Step> { #slots #body }
            });
            let points = pattern(part.into_iter().flat_map(|case| case.points).collect());
            calls.extend(quote!(#points => #name(at, locals, #world),));
        }
        quote!(#functions match at { #calls _ => rt::DONE })
    }

    fn match_at(&mut self, cases: &[Case], otherwise: TokenStream) -> TokenStream {
        let otherwise = self.ending(&End::Return(otherwise), !self.flow.has_goto);
        let patterns = cases.iter().map(|case| pattern(case.points.clone()));
        let bodies = cases.iter().map(|case| &case.body);
        let cases = quote!(match at { #(#patterns => { #bodies })* _ => { #otherwise } });
        if self.flow.has_goto { quote!(loop { #cases }) } else { cases }
    }

    /// One arm, or a run of arms that each say one piece of prose.
    fn case_of(&mut self, run: &[(Vec<u32>, Segment)]) -> Case {
        self.scope.weight += 1;
        let is_tail = !self.flow.has_goto;
        let body = match lone_say(&run[0]) {
            Some((first, line)) if run.len() > 1 => {
                let (notes, line) =
                    (run.iter().map(|(_, segment)| &segment.note), self.entry(line));
                let first = code::point(first);
                let say = End::Return(quote!(rt::say_next(Line(#line), #first, at)));
                let say = self.ending(&say, is_tail);
                quote!(#(#notes)* #say)
            }
            _ => self.render(&run[0].1, is_tail),
        };
        Case { points: run.iter().flat_map(|(points, _)| points).copied().collect(), body }
    }
}

fn pattern(mut points: Vec<u32>) -> TokenStream {
    points.sort_unstable();
    let runs = points.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let (first, last) = (code::point(run[0]), code::point(run[run.len() - 1]));
        match run.len() {
            1 => quote!(#first),
            2 => quote!(#first | #last),
            _ => quote!(#first..=#last),
        }
    });
    quote!(#(#runs)|*)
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
