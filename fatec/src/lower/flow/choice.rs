//! Choices: one arm gathers the options, and each option's body is another.

use std::collections::HashMap;

use super::Exit;
use crate::lower::Lowerer;
use crate::lower::scope::Storage;
use crate::lowered::{
    Closure, Constructor, Expr, Holder, Memory, MessageKind, Note, Path, Place, Role, Routine,
    Step, Stmt, Ty, is_copy,
};
use crate::program::{
    self, Entry, EntryId, EntryLoop, Label, LocalId, NodeId, Offer, OnceId, TextPart, Type, Walk,
};
use crate::source::Span;

/// What stands around an entry in its choice.
#[derive(Clone, Debug, Default)]
struct Surroundings {
    /// Of loops and patterns. An option keeps their values for its body.
    variables: Vec<LocalId>,
    /// The list of which the first of them is an element, if that is costly to copy.
    list: Option<Place>,
    onces: Vec<OnceId>,
    names: Vec<EntryId>,
}

impl Surroundings {
    fn with(&self, variables: impl IntoIterator<Item = LocalId>) -> Self {
        let mut inside = self.clone();
        inside.variables.extend(variables);
        inside
    }
}

/// The point of each option's body, and once it has been offered, its surroundings.
type Bodies = HashMap<NodeId, (u32, Surroundings)>;

impl Lowerer<'_> {
    pub(super) fn choice(&mut self, stmt: &program::Stmt, entries: &[Entry], exit: Option<Exit>) {
        let open = self.point(stmt.id, Role::Open, stmt.span);
        self.continue_at(open);
        self.read_selectors();
        let mut offers = Vec::new();
        entries.iter().for_each(|entry| entry.each_offer(&mut |offer| offers.push(offer)));
        let body = |offer: &&Offer| {
            (offer.id, (self.point(offer.id, Role::Chosen, offer.span), Surroundings::default()))
        };
        let mut bodies: Bodies = offers.iter().map(body).collect();
        let (exit, join) = self.join(stmt, exit);

        let around = Surroundings::default();
        if !entries.is_empty() && entries.iter().all(|entry| plain_offer(entry).is_some()) {
            let [line, first, last] = self.plain_labels(entries, &around, &mut bodies);
            self.cut_after(
                Stmt::Return(Some(Routine::Choose.of([line, first, last, Expr::context()]))),
                join,
            );
        } else {
            self.mark_chance(stmt);
            self.perform(Routine::OpenChoice, [Expr::context()]);
            self.gather(entries, &around, &mut bodies);
            self.cut_after(Stmt::Leave(Step::Choose(open)), join);
        }
        for offer in offers {
            let (point, surroundings) = &bodies[&offer.id];
            self.option_body(offer, *point, surroundings, exit);
        }
    }

    fn option_body(&mut self, offer: &Offer, point: u32, around: &Surroundings, exit: Exit) {
        self.flow.points[point as usize].bound = self.registry.shape_of(&around.variables);
        let prologue = |this: &mut Self| {
            for once in &around.onces {
                let once = this.memory(Memory::Once(*once));
                this.perform(Routine::UseUp, [Expr::context(), once]);
            }
            for entry in &around.names {
                let entry = this.memory(Memory::Entry(*entry));
                this.perform(Routine::CountChoice, [Expr::context(), entry]);
            }
            this.unpack(&around.variables, Routine::ChosenLocals.of([Expr::context()]))
        };
        let body = self.run_after(prologue, &offer.body, exit);
        self.flow.arms.push((point, body));
    }

    fn gather(&mut self, entries: &[Entry], around: &Surroundings, bodies: &mut Bodies) {
        let is_plain = |entry: &Entry| around.variables.is_empty() && plain_offer(entry).is_some();
        for run in entries.chunk_by(|a, b| is_plain(a) && is_plain(b)) {
            if is_plain(&run[0]) {
                let [line, first, last] = self.plain_labels(run, around, bodies);
                self.perform(Routine::OfferProse, [Expr::context(), line, first, last]);
            } else {
                self.gather_entry(&run[0], around, bodies);
            }
        }
    }

    fn gather_entry(&mut self, entry: &Entry, around: &Surroundings, bodies: &mut Bodies) {
        match entry {
            Entry::Offer(offer) => self.offer(offer, around, bodies),
            Entry::Branch(branch) => {
                let branch = self.branch(branch, Ty::Unit, None, &mut |this, entries, bindings| {
                    let inside = around.with(bindings.iter().map(|(local, _)| *local));
                    this.straight(|this| {
                        this.adopt_all(bindings);
                        this.gather(entries, &inside, bodies);
                    })
                });
                self.push(Stmt::Do(branch));
            }
            Entry::ForEach(walk, entries) => self.gather_each(walk, entries, around, bodies),
            Entry::For(repeat) => self.gather_while(repeat, around, bodies),
            Entry::Once(once, entries) => {
                let mut inside = around.clone();
                inside.onces.push(*once);
                let is_fresh =
                    Routine::IsFresh.of([Expr::context(), self.memory(Memory::Once(*once))]);
                let entries = self.straight(|this| this.gather(entries, &inside, bodies));
                self.push(Stmt::Do(Expr::when(is_fresh, entries)));
            }
            Entry::Named(entry, entries) => {
                let mut inside = around.clone();
                inside.names.push(*entry);
                self.gather(entries, &inside, bodies);
            }
            Entry::Enabled(test, entries) => {
                let fails = vec![Routine::IsDisabling.of([Expr::context()]), self.negation(test)];
                let disable = vec![Stmt::Do(Routine::Disable.of([Expr::context()]))];
                self.push(Stmt::Do(Expr::when(Expr::Any(fails), disable)));
                self.gather(entries, around, bodies);
                self.perform(Routine::Enable, [Expr::context()]);
            }
            Entry::Shared(parameters, entries) if parameters.is_empty() => {
                self.gather(entries, around, bodies)
            }
            Entry::Shared(parameters, entries) => {
                let whole = self.straight(|this| {
                    this.bind_values(parameters);
                    this.gather(entries, &around.with(parameters.iter().map(|it| it.0)), bodies);
                });
                self.push(Stmt::Do(whole.into()));
            }
        }
    }

    /// Neighbouring options with only words for labels take one call. It is given the first label,
    /// and the first and the last body.
    fn plain_labels(
        &mut self,
        run: &[Entry],
        around: &Surroundings,
        bodies: &mut Bodies,
    ) -> [Expr; 3] {
        let mut offered = Vec::new();
        for (offer, words) in run.iter().filter_map(plain_offer) {
            let (line, point) =
                (self.words(MessageKind::Label, words, offer.span), enter(offer, around, bodies));
            self.push(Stmt::Note(Note::Option(point, line)));
            offered.push((line, point));
        }
        let ((line, first), (_, last)) = (offered[0], offered[offered.len() - 1]);
        [Expr::Line(line), Expr::Point(first), Expr::Point(last)]
    }

    fn offer(&mut self, offer: &Offer, around: &Surroundings, bodies: &mut Bodies) {
        let around = &around.with(offer.echo);
        let point = enter(offer, around, bodies);
        match &offer.label {
            Label::Text(parts) => {
                let (line, arguments) = self.message(MessageKind::Label, parts, offer.span);
                self.push(Stmt::Note(Note::Option(point, line)));
                self.perform(
                    Routine::Offer,
                    [Expr::Line(line), arguments, Expr::Point(point), Expr::context()],
                );
            }
            Label::Input(input, arguments) => {
                let input = Constructor::Input(*input).of(self.values(arguments));
                self.perform(Routine::OfferInput, [input, Expr::Point(point), Expr::context()]);
            }
            Label::Otherwise => {
                let falls_back = Routine::FallsBack.of([Expr::context(), Expr::Point(point)]);
                let bind = self.straight(|this| this.bind_option(offer, around));
                return self.push(Stmt::Do(match bind.stmts.is_empty() {
                    true => falls_back,
                    false => Expr::when(falls_back, bind),
                }));
            }
        }
        if let Some(echo) = offer.echo {
            self.bind(echo, Routine::LastLabel.of([Expr::context()]));
        }
        self.bind_option(offer, around);
    }

    fn bind_option(&mut self, offer: &Offer, around: &Surroundings) {
        if around.variables.is_empty() {
            return;
        }
        let shape = Constructor::Locals(self.registry.shape_of(&around.variables).variant);
        if let (&[local], Some(list)) = (&around.variables[..], &around.list) {
            let (item, parameter) =
                (self.local(local, offer.span), self.variable_for(local, Holder::Shared));
            let body = shape.of([Expr::Clone(Place::Variable(parameter))]).into();
            let copy = Closure { parameters: vec![(parameter, true)], body, span: None };
            let (list, copy) = (list.clone().borrowed(), Expr::Closure(copy.into()));
            return self
                .perform(Routine::BindElement, [Expr::context(), list, item.borrowed(), copy]);
        }
        let values = around.variables.iter().map(|&local| {
            let place = self.local(local, offer.span);
            self.owned(place, &self.program.locals[local].ty)
        });
        let values = shape.of(values.collect::<Vec<_>>());
        self.perform(Routine::BindOption, [Expr::context(), values]);
    }

    /// A loop in a choice has no place to rest at, so its rounds are limited.
    fn count_round(&mut self, span: Span) {
        let at = self.at(span);
        self.perform(Routine::GatherRound, [Expr::context(), at]);
    }

    fn gather_each(
        &mut self,
        walk: &Walk,
        entries: &[Entry],
        around: &Surroundings,
        bodies: &mut Bodies,
    ) {
        self.pin_source(walk, Storage::Let);
        let mut round = |this: &mut Self, list, open: &mut dyn FnMut(&mut Self)| {
            this.straight(|this| {
                this.count_round(walk.source.span);
                open(this);
                this.gather(entries, &Surroundings { list, ..around.with([walk.item]) }, bodies);
            })
        };
        let (items, holder, list) = match self.lazy_range(&walk.source) {
            Some(range) => (Routine::Iter.of([range]), Holder::Owned, None),
            None if self.analysis.disturbs(entries, walk) => {
                let (test, item) = self.count_rounds(walk, Storage::Let);
                let round = round(self, None, &mut |this| this.bind(walk.item, item.clone()));
                return self.push(Stmt::Loop(Some(test), round));
            }
            None => {
                let (source, ty) = (self.place(&walk.source), &walk.source.ty);
                let is_held = matches!(ty, Type::List(item) if !is_copy(self.program, item))
                    && matches!(source.without_fields(), Place::Variable(_) | Place::Global(_));
                let list = is_held.then(|| source.clone());
                (Self::items(source, ty), Holder::Shared, list)
            }
        };
        let item = self.variable_for(walk.item, holder);
        let round = round(self, list, &mut |this| this.adopt(walk.item, item));
        self.push(Stmt::For(item, items, round));
    }

    fn gather_while(&mut self, repeat: &EntryLoop, around: &Surroundings, bodies: &mut Bodies) {
        let cells = self.scope.cells.len();
        let whole = self.straight(|this| {
            for (local, value) in &repeat.variables {
                let lowered = this.value(value);
                if this.analysis.is_addressed(*local)
                    && this.analysis.updated_locals.contains(local)
                {
                    // A loan would hold a copy that no update reaches. Saves of format 1 may have one.
                    this.registry.pointer(&value.ty, Path::Lent);
                    this.declare(*local, lowered, Storage::Let);
                } else {
                    this.bind(*local, lowered);
                }
            }
            let (test, inside) =
                (this.value(&repeat.test), around.with(repeat.variables.iter().map(|it| it.0)));
            let round = this.straight(|this| {
                this.count_round(repeat.test.span);
                this.gather(&repeat.entries, &inside, bodies);
                for (local, value) in &repeat.updates {
                    let (place, value) = (this.local(*local, value.span), this.value(value));
                    this.push(Stmt::Assign(place, value));
                }
            });
            let is_endless = matches!(test, Expr::Bool(true));
            this.push(Stmt::Loop((!is_endless).then_some(test), round));
            this.release_cells(cells);
        });
        self.scope.cells.truncate(cells);
        if repeat.variables.iter().any(|(local, _)| self.analysis.is_addressed(*local)) {
            // A block of its own, so that its loans end with it.
            self.push(Stmt::Do(whole.into()));
        } else {
            self.scope.out.extend(whole.stmts);
        }
    }
}

/// Notes where an option stands, and returns the point of its body.
fn enter(offer: &Offer, around: &Surroundings, bodies: &mut Bodies) -> u32 {
    let body = bodies.entry(offer.id).or_default();
    body.1 = around.clone();
    body.0
}

fn plain_offer(entry: &Entry) -> Option<(&Offer, String)> {
    match entry {
        Entry::Offer(offer @ Offer { label: Label::Text(parts), .. }) => {
            Some((offer, TextPart::words(parts)?))
        }
        _ => None,
    }
}
