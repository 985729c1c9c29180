//! The options of a choice, with what the entries around them say about each.

use super::label::{printable, sketch};
use crate::program::{Entry, EntryId, Expr, ExprKind, Label, Offer, Program};

#[derive(Clone, Copy)]
pub(super) struct Offered<'p> {
    pub offer: &'p Offer,
    /// False if it is never enabled, or is an `otherwise` beside an option that is always there.
    pub is_possible: bool,
    around: Around,
}

#[derive(Clone, Copy, Default)]
struct Around {
    /// That of the innermost named entry.
    name: Option<EntryId>,
    may_be_disabled: bool,
    is_always_disabled: bool,
    may_be_absent: bool,
}

pub(super) fn constant(test: &Expr) -> Option<bool> {
    if let ExprKind::Bool(truth) = test.kind { Some(truth) } else { None }
}

pub(super) fn offered(entries: &[Entry]) -> Vec<Offered<'_>> {
    let mut all = Vec::new();
    gather(entries, Around::default(), &mut all);
    all
}

fn gather<'p>(entries: &'p [Entry], around: Around, all: &mut Vec<Offered<'p>>) {
    let unsure = Around { may_be_absent: true, ..around };
    for entry in entries {
        match entry {
            Entry::Offer(offer) => {
                let is_sure = |it: &Offered| !it.around.may_be_absent && !it.around.may_be_disabled;
                let is_needless =
                    matches!(offer.label, Label::Otherwise) && all.iter().any(is_sure);
                let is_possible = !around.is_always_disabled && !is_needless;
                all.push(Offered { offer, is_possible, around });
            }
            Entry::Named(name, inner) => gather(inner, Around { name: Some(*name), ..around }, all),
            Entry::Enabled(test, inner) => {
                let mut around = around;
                around.may_be_disabled |= constant(test) != Some(true);
                around.is_always_disabled |= constant(test) == Some(false);
                gather(inner, around, all);
            }
            Entry::Shared(_, inner) => gather(inner, around, all),
            Entry::Branch(branch) => {
                branch.outcomes().into_iter().for_each(|inner| gather(inner, unsure, all))
            }
            Entry::ForEach(_, inner) | Entry::Once(_, inner) => gather(inner, unsure, all),
            Entry::For(repeat) => gather(&repeat.entries, unsure, all),
        }
    }
}

impl Offered<'_> {
    pub fn words(&self, program: &Program) -> String {
        let mut words = sketch(program, &self.offer.label);
        if let Some(name) = self.around.name {
            words += &format!(" [{}]", printable(&program.entries[name].name));
        }
        words + if self.around.may_be_disabled { " (if enabled)" } else { "" }
    }
}
