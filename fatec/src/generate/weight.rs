//! Keeps every Rust function small, since rustc's time and memory grow with the square of its size.
//!
//! Code weighs as much as it has expressions and instructions. Heavy code is divided into parts,
//! each a function of its own.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;

use super::Generator;
use super::scope::{Address, ExprKey, Holder};
use crate::program::{Branch, LocalId};

/// What a function may weigh before it is divided.
pub(super) const HEAVY: usize = 600;
/// What each part of it may then weigh.
pub(super) const PART: usize = 200;
/// What is left of a part where it is called.
const CALL: usize = 2;
/// The most outcomes of a conditional that stay in one function.
pub(super) const OUTCOMES: usize = 64;

pub(super) struct Weighed<T> {
    pub item: T,
    pub weight: usize,
    /// Its stretch of the scope's mentions.
    mentions: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Mention {
    Declares(Name),
    Uses(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Local(LocalId),
    Hoisted(ExprKey),
}

/// What a part may do to the story's variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Write,
}

pub(super) fn is_long<T>(branch: &Branch<T>) -> bool {
    branch.outcomes().len() > OUTCOMES
}

pub(super) fn total<T>(items: &[Weighed<T>]) -> usize {
    items.iter().map(|item| item.weight).sum()
}

/// Runs of neighbours that are light enough together.
pub(super) fn parts<T>(items: Vec<Weighed<T>>) -> Vec<Weighed<Vec<T>>> {
    let mut parts: Vec<Weighed<Vec<T>>> = Vec::new();
    for Weighed { item, weight, mentions } in items {
        match parts.last_mut() {
            Some(part) if part.weight + weight <= PART => {
                part.item.push(item);
                part.weight += weight;
                part.mentions.end = mentions.end;
            }
            _ => parts.push(Weighed { item: vec![item], weight, mentions }),
        }
    }
    parts
}

impl Generator<'_> {
    /// What `write` generates, which does not yet count towards the present function.
    pub(super) fn weighed<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> Weighed<T> {
        let (before, start) = (std::mem::take(&mut self.scope.weight), self.scope.mentions.len());
        let item = write(self);
        let weight = std::mem::replace(&mut self.scope.weight, before);
        Weighed { item, weight, mentions: start..self.scope.mentions.len() }
    }

    /// Statements that declare nothing for those after them, and leave only by a fault.
    pub(super) fn in_a_row(
        &mut self,
        row: Vec<Weighed<TokenStream>>,
        access: Access,
    ) -> TokenStream {
        let weight = total(&row);
        if weight <= HEAVY {
            self.scope.weight += weight;
            return row.into_iter().map(|statement| statement.item).collect();
        }
        let calls = parts(row).into_iter().map(|Weighed { item, weight, mentions }| {
            let body = Weighed { item: quote!(#(#item)* Ok(())), weight, mentions };
            let call = self.weighed(|this| this.apart(&body, &quote!(()), access)).item;
            Weighed { item: quote!(#call;), weight: CALL, mentions: body.mentions }
        });
        let calls = calls.collect();
        self.in_a_row(calls, access)
    }

    /// The value of `body`, which ends in a `Trapped<result>`, from a function of its own.
    pub(super) fn apart(
        &mut self,
        body: &Weighed<TokenStream>,
        result: &TokenStream,
        access: Access,
    ) -> TokenStream {
        self.scope.weight += CALL;
        let passed = self.free_locals(body).and_then(|locals| {
            locals.into_iter().map(|local| self.pass(local, access)).collect::<Option<Vec<_>>>()
        });
        let body = &body.item;
        // A closure is the second choice, because rustc infers its types along with its parent's.
        let Some(passed) = passed else { return quote!(rt::apart(|| { #body })?) };
        let (mut parameters, mut arguments): (Vec<_>, Vec<_>) = passed.into_iter().unzip();
        parameters.extend(self.scope.has_depth.then(|| quote!(depth: u32)));
        arguments.extend(self.scope.has_depth.then(|| quote!(depth)));
        parameters.push(self.world_parameters(&access.reference()));
        arguments.push(self.world());
        let name = self.temporary("part");
        quote!({
            #[inline(never)]
            fn #name(#(#parameters),*) -> Trapped<#result> { #body }
            #name(#(#arguments),*)?
        })
    }

    /// The variables that `code` takes from around it, if all are the story's own.
    fn free_locals<T>(&self, code: &Weighed<T>) -> Option<BTreeSet<LocalId>> {
        let (mut declared, mut free) = (HashSet::new(), BTreeSet::new());
        for mention in &self.scope.mentions[code.mentions.clone()] {
            match *mention {
                Mention::Declares(name) => declared.extend([name]),
                Mention::Uses(name) if declared.contains(&name) => {}
                Mention::Uses(Name::Local(local)) => free.extend([local]),
                Mention::Uses(Name::Hoisted(_)) => return None,
            }
        }
        Some(free)
    }

    /// A parameter that code can use as it would the variable, and its argument.
    fn pass(&mut self, local: LocalId, access: Access) -> Option<(TokenStream, TokenStream)> {
        let ty = match self.address(local) {
            Address::Untaken => self.rust_type(&self.program.locals[local].ty),
            Address::Cell => quote!(rt::Cell),
            Address::Loan(_) => return None,
        };
        let (name, reference) = (self.local_name(local), access.reference());
        Some(match self.holder(local) {
            Holder::Frame => (quote!(#name: #reference #ty), quote!(#name)),
            Holder::Reference => (quote!(#name: &#ty), quote!(#name)),
            Holder::Let if access == Access::Write && self.mutability(local).is_some() => {
                return None;
            }
            Holder::Let => (quote!(#name: #ty), quote!(#name.clone())),
        })
    }
}

impl Access {
    fn reference(self) -> TokenStream {
        if self == Self::Write { quote!(&mut) } else { quote!(&) }
    }
}
