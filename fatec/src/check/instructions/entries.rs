//! The entries that name, disable or share other entries, and `otherwise`; and `chosen` and
//! `echo`, which look back at a choice.

use std::rc::Rc;

use super::choices::Loops;
use crate::check::common::build::expr;
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::Name;
use crate::check::state::names::{Namespace, SharedOptions};
use crate::check::state::scopes::{Echo, Horizon, Wall};
use crate::check::state::{Checker, Context};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{CONFLICTING, INVALID_USE, LIMIT};
use crate::index::{Symbol, SymbolKind};
use crate::program::{
    Entry, EntryId, Expr, ExprKind, Label, LocalId, Named, Offer, TextPart, Type,
};
use crate::source::Span;

/// The most bytes of shared options that a story may expand to. Each use has its own copy.
const MAX_SHARED_SIZE: usize = 16 << 20;
/// How deep shared options may use each other.
const MAX_SHARED_DEPTH: usize = 8;

impl Checker<'_> {
    pub(super) fn enabled_if(&mut self, call: Call, loops: Loops) -> Option<Entry> {
        let (test, nodes) = self.at_least(call, 2)?.split_first()?;
        Some(Entry::Enabled(self.condition(test), self.entries(nodes, loops)))
    }

    pub(super) fn otherwise(&mut self, call: Call) -> Option<Entry> {
        let (id, body) = (self.program.new_node(), self.option_body(call.arguments, call.span));
        Some(Entry::Offer(Offer { id, label: Label::Otherwise, echo: None, body, span: call.span }))
    }

    /// Refuses every `otherwise` but the last entry of a choice.
    pub(super) fn require_otherwise_last(&mut self, entries: &[Entry]) {
        let mut last = entries.last();
        while let Some(Entry::Shared(_, entries)) = last {
            last = entries.last();
        }
        let allowed = if let Some(Entry::Offer(offer)) = last { Some(offer.id) } else { None };
        for entry in entries {
            entry.each_offer(&mut |offer| {
                if matches!(offer.label, Label::Otherwise) && Some(offer.id) != allowed {
                    let message = "`otherwise` must be the last entry of its choice";
                    let hint = "keep one, at the very end and outside any other entry; it can \
                                hold a conditional";
                    self.report(Diagnostic::error(INVALID_USE, offer.span, message).hint(hint));
                }
            });
        }
    }

    pub(super) fn named(&mut self, call: Call, loops: Loops) -> Option<Entry> {
        let (node, nodes) = self.at_least(call, 2)?.split_first()?;
        let name = self.new_name(node, "entry")?;
        let id = self.entry_id(&name, node.span);
        let first =
            *self.names.claimed.entry((Namespace::Entry, name.clone())).or_insert(node.span);
        if first == node.span {
            self.program.entries[id].span = first;
            self.note_symbol(Symbol::new(SymbolKind::Entry, &name, first));
        } else {
            let message = format!("another entry is already named `{name}`");
            let error = Diagnostic::error(CONFLICTING, node.span, message);
            let hint =
                "rename one of them; to offer one entry in two choices, use `define_options`";
            self.report(error.related(first, "first named here").hint(hint));
        }
        Some(Entry::Named(id, self.entries(nodes, loops)))
    }

    /// The entry may come later, so `report_unknown_entries` checks the name.
    pub fn chosen(&mut self, call: Call) -> Option<Expr> {
        let [node] = self.exactly(call)?;
        let name = self.name(node, "entry")?;
        let id = self.entry_id(&name, node.span);
        self.uses.entries.push((id, node.span));
        Some(expr(ExprKind::Chosen(id), Type::Int, call.span))
    }

    fn entry_id(&mut self, name: &str, span: Span) -> EntryId {
        let new = || self.program.entries.push(Named { name: name.into(), span });
        *self.names.entries.entry(name.into()).or_insert_with(new)
    }

    pub fn report_unknown_entries(&mut self) {
        for (id, span) in std::mem::take(&mut self.uses.entries) {
            let name = self.program.entries[id].name.clone();
            if let Some(&declared) = self.names.claimed.get(&(Namespace::Entry, name.clone())) {
                self.note_use(declared, span);
                continue;
            }
            let known = self.names.claimed.keys().filter(|key| key.0 == Namespace::Entry);
            let near = self.reports.nearest(&name, known.map(|key| &key.1));
            let advice = format!("name it where it is offered: `(named {name} (option ...))`");
            self.unknown_name(
                Namespace::Entry,
                Name { text: &name, span },
                span,
                near,
                advice.into(),
            );
        }
    }

    pub fn echo(&mut self, call: Call) -> Option<Expr> {
        let [] = self.exactly(call)?;
        let part = match &mut self.scopes.echo {
            Some(Echo::Words(words)) => TextPart::Prose(words.clone()),
            Some(Echo::Kept(kept)) => {
                let new = || self.program.hidden_local("echo", Type::Text, call.span);
                let local = *kept.get_or_insert_with(new);
                let local = self.capture_from(0, local);
                TextPart::Value(expr(ExprKind::Local(local), Type::Text, call.span))
            }
            None => {
                let message = "`(echo)` can stand only in the body of an `option`";
                let hint = "it gives that option's label; pass it on as an argument if a sequence \
                            needs it";
                return self.fail(Diagnostic::error(INVALID_USE, call.span, message).hint(hint));
            }
        };
        Some(expr(ExprKind::Text(vec![part]), Type::Text, call.span))
    }

    /// Checks the entries by themselves, so that their mistakes are found even if nothing uses them.
    pub fn define_options(&mut self, call: Call, name: String) -> Option<Vec<Type>> {
        let arguments = self.at_least(call, 3)?;
        let (errors, watched) = (self.reports.errors, self.uses.watched.len());
        let mut shared = SharedOptions {
            span: call.span,
            name: arguments[0].span,
            nodes: arguments[1..].to_vec(),
            horizon: Horizon::of(&self.program),
            is_sound: true,
        };
        let parameters = self.parameters(&arguments[1])?;
        let context =
            Context { in_loop: true, pure: Some("the entries of a choice"), ..self.context };
        self.within(context, |checker| checker.expand(&shared, &parameters, Loops::default()));
        self.uses.watched.truncate(watched);
        shared.is_sound = self.reports.errors == errors;
        self.program.shared_options.push(Named { name: name.clone(), span: call.span });
        self.names.options.insert(name, Rc::new(shared));
        Some(self.types_of(&parameters))
    }

    /// `(options NAME ARGUMENT*)`. The entries are checked anew, as if they stood here.
    pub(super) fn shared(&mut self, call: Call, loops: Loops) -> Option<Entry> {
        let (node, nodes) = self.at_least(call, 1)?.split_first()?;
        let name = self.name(node, "shared options")?;
        let Some(shared) = self.names.options.get(&*name).cloned() else {
            let near = self.reports.nearest(&name, self.names.options.keys());
            let advice = format!("define them first: `(define_options {name} () ...)`");
            let name = Name { text: &name, span: node.span };
            self.unknown_name(Namespace::Options, name, node.span, near, advice.into());
            return None;
        };
        self.note_use(shared.name, node.span);
        self.uses.shared.insert(shared.span);
        let parameters = self.parameters(&shared.nodes[0])?;
        let types = self.types_of(&parameters);
        let values = self.arguments(Declared::new(&name, &types, shared.name), nodes, call.span)?;
        self.uses.shared_size += (shared.span.end - shared.span.start) as usize;
        if self.uses.shared_size > MAX_SHARED_SIZE || self.scopes.shared_depth >= MAX_SHARED_DEPTH {
            let message = format!(
                "shared options are used too much: the limits are {MAX_SHARED_DEPTH} inside each \
                 other, and {} MiB in all their uses",
                MAX_SHARED_SIZE >> 20
            );
            let hint = "move their bodies into sequences, and visit those";
            return self.fail(Diagnostic::error(LIMIT, call.span, message).hint(hint));
        }
        let was_repeat = std::mem::replace(&mut self.progress.is_repeat, true);
        let entries = shared.is_sound.then(|| self.expand(&shared, &parameters, loops));
        self.progress.is_repeat = was_repeat;
        Some(Entry::Shared(
            parameters.into_iter().zip(values).collect(),
            entries.unwrap_or_default(),
        ))
    }

    /// The entries see what their definition saw.
    fn expand(
        &mut self,
        shared: &SharedOptions,
        parameters: &[LocalId],
        loops: Loops,
    ) -> Vec<Entry> {
        let (horizon, echo) =
            (self.scopes.horizon.replace(shared.horizon), self.scopes.echo.take());
        let span = Span { start: shared.nodes[0].span.end, ..shared.span };
        self.scopes.shared_depth += 1;
        let entries = self.walled(Wall::Options, span, parameters, |checker| {
            checker.entries(&shared.nodes[1..], loops)
        });
        self.scopes.shared_depth -= 1;
        (self.scopes.horizon, self.scopes.echo) = (horizon, echo);
        entries
    }
}
