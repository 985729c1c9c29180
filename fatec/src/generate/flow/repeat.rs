//! Loops. One with no pause in it is a Rust loop, which only the host's budget can interrupt.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::Role;
use super::arms::{Chain, End, Exit};
use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::facts::written_place;
use crate::generate::scope::Holder;
use crate::program::{Block, ExprKind, LocalId, Loop, Op, Stmt, StmtKind, Type, Walk};

/// One round of a loop of any kind.
struct Round<'b> {
    /// What goes just ahead of a Rust loop.
    holds: TokenStream,
    /// Whether there is another round; none means always.
    test: Option<Code>,
    prologue: TokenStream,
    item: Option<(LocalId, Code)>,
    body: &'b Block,
    step: Option<&'b Block>,
    /// Whether that round was the last, for a loop that tests afterwards.
    is_over: Option<Code>,
}

impl Generator<'_> {
    pub(super) fn repeat(&mut self, chain: &mut Chain, stmt: &Stmt, repeat: &Loop) {
        let is_endless = matches!(repeat.test.kind, ExprKind::Bool(true));
        let round = Round {
            holds: self.hold_elements(stmt),
            test: (repeat.tests_first && !is_endless).then(|| self.value(&repeat.test)),
            prologue: TokenStream::new(),
            item: None,
            body: &repeat.body,
            step: repeat.step.as_ref(),
            is_over: (!repeat.tests_first && !is_endless).then(|| self.negation(&repeat.test)),
        };
        self.rounds(chain, stmt, round);
    }

    pub(super) fn for_each(&mut self, chain: &mut Chain, stmt: &Stmt, walk: &Walk, body: &Block) {
        let holder = if self.facts.splits(stmt.id) { Holder::Frame } else { Holder::Let };
        for (local, value) in &walk.pins {
            let value = self.value(value);
            chain.code.extend(self.declare(*local, &value, holder));
        }
        let range = self.lazy_range(&walk.source);
        if holder == Holder::Let && (range.is_some() || !self.facts.disturbs(walk, body)) {
            let (holds, rounds) = (self.hold_elements(stmt), self.rust_for(walk, range, body));
            return chain.code.extend([holds, rounds]);
        }

        let count = match &range {
            Some(range) => quote!(#range.rounds()),
            None => self.size(walk),
        };
        chain.code.extend(self.declare(walk.rounds, &Code::value(count), holder));
        chain.code.extend(self.declare(walk.round, &Code::value(quote!(0)), holder));
        let holds = self.hold_elements(stmt);
        let (round, rounds) = (self.held(walk.round), self.held(walk.rounds));
        let (limit, item) = if let ExprKind::Op(Op::Range, bounds) = &walk.source.kind {
            let (from, step) = (self.value(&bounds[0]), self.value(&bounds[2]));
            (quote!(#rounds), quote!(rt::range_item(#from, #step, #round - 1)))
        } else {
            let (size, source) = (self.size(walk), self.receiver(&walk.source));
            (
                quote!(i64::min(#rounds, #size)),
                quote!(#source.nth(#round - 1).cloned().unwrap_or_default()),
            )
        };
        let round = Round {
            holds,
            test: Some(Code::loose(quote!(#round < #limit))),
            prologue: quote!(#round += 1;),
            item: Some((walk.item, Code::value(item))),
            body,
            step: None,
            is_over: None,
        };
        self.rounds(chain, stmt, round);
    }

    fn size(&mut self, walk: &Walk) -> TokenStream {
        let source = self.receiver(&walk.source);
        quote!(#source.size())
    }

    /// The body leaves the collection alone, so a copy of it reads the same as the original.
    fn rust_for(&mut self, walk: &Walk, range: Option<TokenStream>, body: &Block) -> TokenStream {
        let name = self.local_name(walk.item);
        let is_borrowed = !self.is_copy(&self.program.locals[walk.item].ty)
            && self.mutability(walk.item).is_none()
            && !self.is_addressed(walk.item);
        let items = match range {
            Some(range) => quote!(#range.iter()),
            None => {
                let copy = self.value(&walk.source);
                let items = items(&copy, &walk.source.ty);
                if is_borrowed { items } else { quote!(#items.cloned()) }
            }
        };
        let item =
            if is_borrowed { Code::shared(quote!(#name)) } else { Code::value(quote!(#name)) };
        self.flow.loops.push((Exit::Fall, self.scope.cells.len()));
        let body = self.run(body, vec![(walk.item, item)], Exit::Fall);
        self.flow.loops.pop();
        let body = self.inline(&body);
        quote!(for #name in #items { #body })
    }

    fn rounds(&mut self, chain: &mut Chain, stmt: &Stmt, round: Round<'_>) {
        let rest = self.facts.splits(stmt.id).then(|| self.point(stmt.id, Role::Round, stmt.span));
        let Some(rest) = rest else { return chain.code.extend(self.rust_loop(round, None)) };
        self.continue_at(chain, rest);
        let point = code::point(rest);
        let tick = |first| quote!(if cx.is_spent() { #first return Ok(Step::Rest(#point)); });
        if [round.body].into_iter().chain(round.step).any(|block| self.facts.splits(block.id)) {
            return self.pausing_loop(chain, stmt, round, rest, tick(quote!()));
        }
        let [copies, write_back] = self.copies_of_slots(stmt);
        let rounds = self.rust_loop(round, Some(tick(write_back.clone())));
        chain.code.extend(if copies.is_empty() {
            rounds
        } else {
            quote!({ #copies #rounds #write_back })
        });
    }

    /// The optimiser keeps nothing of the frame in a register past a call, or past the atomic test
    /// that comes before a change to a collection. So a loop with either works on copies of the
    /// numbers and pointers that it writes. Returns what makes them, and what writes them back.
    fn copies_of_slots(&mut self, stmt: &Stmt) -> [TokenStream; 2] {
        let (mut written, mut has_barrier) = (BTreeSet::new(), false);
        if let StmtKind::ForEach(walk, _) = &stmt.kind {
            written.insert(walk.round);
        }
        stmt.blocks(&mut |block| {
            block.each_stmt(&mut |stmt| {
                has_barrier |= matches!(stmt.kind, StmtKind::Visit(..));
                let Some(place) = written_place(stmt) else { return };
                has_barrier |= place.any(&|part| {
                    matches!(part.ty, Type::List(_) | Type::Set(_) | Type::Dict(..) | Type::Ptr(_))
                });
                if let ExprKind::Local(local) = place.kind {
                    written.insert(local);
                }
            });
        });
        let [mut copies, mut write_back] = [TokenStream::new(), TokenStream::new()];
        for local in written {
            let ty = &self.program.locals[local].ty;
            let is_light = self.is_copy(ty) || matches!(ty, Type::Ptr(_));
            let is_slot = self.holder(local) == Holder::Frame && !self.is_addressed(local);
            if has_barrier && is_light && is_slot {
                let (name, held) = (self.local_name(local), self.held(local));
                let (slot, copy) = (self.temporary(&format!("{name}_slot")), self.owned(held, ty));
                copies.extend(quote!(let (#name, #slot) = (&mut { #copy }, &mut *#name);));
                write_back.extend(quote!(*#slot = #copy;));
            }
        }
        [copies, write_back]
    }

    fn rust_loop(&mut self, round: Round<'_>, tick: Option<TokenStream>) -> TokenStream {
        self.flow.loops.push((Exit::Fall, self.scope.cells.len()));
        let body = self.run_after(
            round.prologue,
            round.body,
            round.item.into_iter().collect(),
            Exit::Fall,
        );
        let step = round.step.map(|step| self.run(step, Vec::new(), Exit::Fall));
        self.flow.loops.pop();
        let (body, step) = (self.inline(&body), step.map(|step| self.inline(&step)));
        let head = round.test.map_or(quote!(loop), |test| quote!(while #test));
        let stop = round.is_over.map(|is_over| quote!(if #is_over { break; }));
        let holds = round.holds;
        quote!(#holds #head { #body #step #stop #tick })
    }

    fn pausing_loop(
        &mut self,
        chain: &mut Chain,
        stmt: &Stmt,
        round: Round<'_>,
        head: u32,
        tick: TokenStream,
    ) {
        let [again, after] = [(); 2].map(|()| self.point(stmt.id, Role::Passing, stmt.span));
        let leave = self.goto(Exit::Point(after));
        self.flow.loops.push((Exit::Point(after), self.scope.cells.len()));
        let body = self.run_after(
            round.prologue,
            round.body,
            round.item.into_iter().collect(),
            Exit::Point(again),
        );
        let body = self.inline(&body);
        chain.code.extend(match round.test {
            Some(test) => quote!(if #test { #body } else { #leave }),
            None => body,
        });
        self.cut(chain, TokenStream::new(), End::Left, Some(again));
        if let Some(step) = round.step {
            self.extend(chain, step, self.scope.cells.len(), None);
        }
        self.flow.loops.pop();
        chain.code.extend(round.is_over.map(|is_over| quote!(if #is_over { #leave continue; })));
        chain.code.extend(tick);
        self.cut(chain, TokenStream::new(), End::Goto(Exit::Point(head)), Some(after));
    }
}

/// An iterator over references to what `foreach` yields.
pub(super) fn items(collection: &Code, ty: &Type) -> TokenStream {
    let collection = collection.receiver();
    if matches!(ty, Type::Dict(..)) {
        quote!(#collection.entries())
    } else {
        quote!(#collection.iter())
    }
}
