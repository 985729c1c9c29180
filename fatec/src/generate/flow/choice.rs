//! Choices: one arm gathers the options, and each option's body is another.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Role;
use super::arms::{Chain, End, Exit};
use super::repeat::items;
use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::compute::lone_prose;
use crate::generate::scope::Holder;
use crate::generate::weight::Access;
use crate::program::{Entry, EntryLoop, Id, Label, LocalId, NodeId, Offer, OnceId, Stmt, Walk};

/// What stands around an entry in its choice.
#[derive(Clone, Debug, Default)]
struct Surroundings {
    /// Of loops and patterns. An option keeps their values for its body.
    variables: Vec<LocalId>,
    onces: Vec<OnceId>,
}

impl Surroundings {
    fn with(&self, variables: impl IntoIterator<Item = LocalId>) -> Self {
        Self {
            variables: self.variables.iter().copied().chain(variables).collect(),
            onces: self.onces.clone(),
        }
    }
}

/// The point of each option's body, and once it has been offered, its surroundings.
type Bodies = HashMap<NodeId, (u32, Surroundings)>;

impl Generator<'_> {
    pub(super) fn choice(
        &mut self,
        chain: &mut Chain,
        stmt: &Stmt,
        entries: &[Entry],
        exit: Option<Exit>,
    ) {
        let open = self.point(stmt.id, Role::Open, stmt.span);
        self.continue_at(chain, open);
        let mut offers = Vec::new();
        entries.iter().for_each(|entry| entry.each_offer(&mut |offer| offers.push(offer)));
        let mut bodies: Bodies = (offers.iter())
            .map(|offer| {
                (
                    offer.id,
                    (self.point(offer.id, Role::Chosen, offer.span), Surroundings::default()),
                )
            })
            .collect();
        let (exit, join) = self.join(stmt, exit);

        let around = Surroundings::default();
        if !entries.is_empty() && entries.iter().all(|entry| prose_offer(entry).is_some()) {
            let (notes, [line, first, last]) = self.prose_labels(entries, &around, &mut bodies);
            self.cut(
                chain,
                notes,
                End::Return(quote!(rt::choose(Line(#line), #first, #last, cx))),
                join,
            );
        } else {
            let (mark, gather) = (mark(stmt), self.gather(entries, &around, &mut bodies));
            chain.code.extend(quote!(#mark cx.open_choice(); #gather));
            let open = code::point(open);
            self.cut(chain, TokenStream::new(), End::Return(quote!(Ok(Step::Choose(#open)))), join);
        }
        for offer in offers {
            let (point, surroundings) = &bodies[&offer.id];
            self.option_body(offer, *point, surroundings, exit);
        }
    }

    fn option_body(&mut self, offer: &Offer, point: u32, surroundings: &Surroundings, exit: Exit) {
        if !surroundings.variables.is_empty() {
            self.flow.bound.push((point, surroundings.variables.clone()));
        }
        let onces = surroundings.onces.iter().map(|once| code::number(once.index()));
        let mut prologue = quote!(#(cx.use_up(#onces);)*);
        let variables = self.unpack(
            &surroundings.variables,
            self.holder_in(&offer.body),
            &quote!(cx.bound()),
            &mut prologue,
        );
        let body = self.run_after(prologue, &offer.body, variables, exit);
        self.add_arm(point, body);
    }

    /// Takes `variables` out of a value of `Locals`. Returns what to declare each with.
    pub(super) fn unpack(
        &mut self,
        variables: &[LocalId],
        holder: Holder,
        locals: &TokenStream,
        statements: &mut TokenStream,
    ) -> Vec<(LocalId, Code)> {
        let mut name = |&local: &LocalId| match (self.local_name(local), holder) {
            (name, Holder::Frame) => self.temporary(&format!("new_{name}")),
            (name, _) => name,
        };
        let names: Vec<_> = variables.iter().map(&mut name).collect();
        if !variables.is_empty() {
            let shape = self.shape_of(variables);
            statements
                .extend(quote!(let #shape(#(#names),*) = #locals else { return rt::misfit() };));
        }
        variables
            .iter()
            .zip(names)
            .map(|(&local, name)| (local, Code::value(quote!(#name))))
            .collect()
    }

    fn gather(
        &mut self,
        entries: &[Entry],
        around: &Surroundings,
        bodies: &mut Bodies,
    ) -> TokenStream {
        let is_prose = |entry: &Entry| around.variables.is_empty() && prose_offer(entry).is_some();
        let runs = entries.chunk_by(|a, b| is_prose(a) && is_prose(b)).map(|run| {
            self.weighed(|this| {
                this.scope.weight += 1;
                match is_prose(&run[0]) {
                    true => this.offer_prose(run, around, bodies),
                    false => this.entry_of_choice(&run[0], around, bodies),
                }
            })
        });
        let runs = runs.collect();
        self.in_a_row(runs, Access::Read)
    }

    fn entry_of_choice(
        &mut self,
        entry: &Entry,
        around: &Surroundings,
        bodies: &mut Bodies,
    ) -> TokenStream {
        match entry {
            Entry::Offer(offer) => self.offer(offer, around, bodies),
            Entry::Branch(branch) => {
                self.branch(branch, None, None, &mut |this, entries, bindings| {
                    let inside = around.with(bindings.iter().map(|(local, _)| *local));
                    let (bindings, entries) =
                        (this.bind_all(bindings), this.gather(entries, &inside, bodies));
                    quote!(#bindings #entries)
                })
            }
            Entry::ForEach(walk, entries) => self.gather_each(walk, entries, around, bodies),
            Entry::For(repeat) => self.gather_while(repeat, around, bodies),
            Entry::Once(once, entries) => {
                let mut inside = around.clone();
                inside.onces.push(*once);
                let (once, entries) =
                    (code::number(once.index()), self.gather(entries, &inside, bodies));
                quote!(if cx.is_fresh(#once) { #entries })
            }
        }
    }

    /// Neighbouring options with plain words for labels take one call.
    fn offer_prose(
        &mut self,
        run: &[Entry],
        around: &Surroundings,
        bodies: &mut Bodies,
    ) -> TokenStream {
        let (notes, [line, first, last]) = self.prose_labels(run, around, bodies);
        quote!(#notes cx.offer_prose(Line(#line), #first..=#last);)
    }

    /// Comments on a run of such options, its first label, and its first and last body.
    fn prose_labels(
        &mut self,
        run: &[Entry],
        around: &Surroundings,
        bodies: &mut Bodies,
    ) -> (TokenStream, [Literal; 3]) {
        let (mut notes, mut offered) = (TokenStream::new(), Vec::new());
        for (offer, prose) in run.iter().filter_map(prose_offer) {
            let point = place(offer, around, bodies);
            notes.extend(self.label_note(offer, point));
            offered.push((self.tables.prose.push(prose), point));
        }
        let ((line, first), (_, last)) = (offered[0], offered[offered.len() - 1]);
        (notes, [self.entry(line), code::point(first), code::point(last)])
    }

    fn offer(&mut self, offer: &Offer, around: &Surroundings, bodies: &mut Bodies) -> TokenStream {
        let point = place(offer, around, bodies);
        let (mut code, body) = (self.label_note(offer, point), code::point(point));
        code.extend(match &offer.label {
            Label::Text(parts) => {
                let template = self.template(parts);
                self.attempt(&quote!(rt::offer(#template, #body, cx)))
            }
            Label::Input(input, arguments) => {
                let arguments = self.values(arguments);
                let input = code::with_values(&self.names.inputs[input.index()], &arguments);
                quote!(rt::offer_input(Input::#input, #body, cx);)
            }
        });
        if !around.variables.is_empty() {
            let shape = self.shape_of(&around.variables);
            let values = around.variables.iter().map(|&local| {
                let held = self.held(local);
                self.owned(held, &self.program.locals[local].ty)
            });
            code.extend(quote!(cx.bind_option(#shape(#(#values),*));));
        }
        code
    }

    fn label_note(&mut self, offer: &Offer, point: u32) -> TokenStream {
        let Label::Text(parts) = &offer.label else { return TokenStream::new() };
        self.note(|this| format!("{point}: {}", this.sketch(parts)))
    }

    fn gather_each(
        &mut self,
        walk: &Walk,
        entries: &[Entry],
        around: &Surroundings,
        bodies: &mut Bodies,
    ) -> TokenStream {
        let mut pins = TokenStream::new();
        for (local, value) in &walk.pins {
            let value = self.value(value);
            pins.extend(self.bind(*local, &value));
        }
        let (items, holder) = match self.lazy_range(&walk.source) {
            Some(range) => (quote!(#range.iter()), Holder::Let),
            None => (items(&self.eval(&walk.source), &walk.source.ty), Holder::Reference),
        };
        let ((name, loan), at) = (self.adopt(walk.item, holder), self.at(walk.source.span));
        let entries = self.gather(entries, &around.with([walk.item]), bodies);
        quote!(#pins for #name in #items { cx.gather_round(#at)?; #loan #entries })
    }

    fn gather_while(
        &mut self,
        repeat: &EntryLoop,
        around: &Surroundings,
        bodies: &mut Bodies,
    ) -> TokenStream {
        let mut start = TokenStream::new();
        for (local, value) in &repeat.variables {
            let (ty, value) = (self.rust_type(&value.ty), self.value(value));
            let (name, loan) = self.adopt(*local, Holder::Let);
            start.extend(quote!(let mut #name: #ty = #value; #loan));
        }
        let (test, at) = (self.value(&repeat.test), self.at(repeat.test.span));
        let inside = around.with(repeat.variables.iter().map(|(local, _)| *local));
        let mut round = self.gather(&repeat.entries, &inside, bodies);
        for (local, value) in &repeat.updates {
            let (name, value) = (self.local_name(*local), self.value(value));
            round.extend(quote!(#name = #value;));
        }
        quote!(#start while #test { cx.gather_round(#at)?; #round })
    }
}

/// Lets an edited story offer a saved choice or prompt again from the same chance and varies.
pub(super) fn mark(stmt: &Stmt) -> Option<TokenStream> {
    let mut is_repeatable = true;
    stmt.operands(&mut |operand| is_repeatable &= operand.is_repeatable());
    (!is_repeatable).then(|| quote!(cx.mark();))
}

/// Notes where an option stands, and returns the point of its body.
fn place(offer: &Offer, around: &Surroundings, bodies: &mut Bodies) -> u32 {
    let body = bodies.entry(offer.id).or_default();
    body.1 = around.clone();
    body.0
}

fn prose_offer(entry: &Entry) -> Option<(&Offer, String)> {
    match entry {
        Entry::Offer(offer @ Offer { label: Label::Text(parts), .. }) => {
            Some((offer, lone_prose(parts)?))
        }
        _ => None,
    }
}
