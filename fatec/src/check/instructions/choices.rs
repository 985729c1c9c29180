//! Choices and their entries.

use super::branches::Over;
use crate::builtins::{self, Conditional, EntryForm, Form, Instruction};
use crate::check::common::call::{Call, Declared};
use crate::check::common::fixes::{opening, remove_space};
use crate::check::common::nodes::{Name, normal, unwrap_ignored};
use crate::check::common::wording::did_you_mean;
use crate::check::recovery::unread::Position;
use crate::check::state::names::Namespace;
use crate::check::state::scopes::{Echo, Variable};
use crate::check::state::{Checker, Context};
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::index::SymbolKind;
use crate::program::{Block, Entry, EntryLoop, Expr, Label, LocalId, Offer, StmtKind, TextPart};
use crate::source::Span;
use crate::syntax::Node;

/// The loops of one choice that an entry stands in.
#[derive(Clone, Copy, Default)]
pub(super) struct Loops<'l> {
    innermost: Option<Span>,
    /// Those that the innermost `for` declares, in ascending order.
    variables: &'l [LocalId],
    outer: Option<&'l Loops<'l>>,
}

impl Loops<'_> {
    fn declares(&self, local: LocalId) -> bool {
        self.variables.binary_search(&local).is_ok()
            || self.outer.is_some_and(|outer| outer.declares(local))
    }
}

impl Checker<'_> {
    pub fn choice(&mut self, call: Call) -> Option<()> {
        let nodes = self.at_least(call, 1)?;
        let entries = self
            .purely("the entries of a choice", |checker| checker.entries(nodes, Loops::default()));
        self.require_otherwise_last(&entries);
        self.emit(StmtKind::Choice(entries), call.span);
        Some(())
    }

    pub fn misplaced_entry(&mut self, call: Call) -> Option<()> {
        let message = format!("`{}` can stand only among the entries of a choice", call.name);
        let hint = "put it in `(player_choice! ...)`, outside the body of any option";
        self.fail(Diagnostic::error(INVALID_USE, call.head, message).hint(hint))
    }

    pub(super) fn entries(&mut self, nodes: &[Node], loops: Loops) -> Vec<Entry> {
        self.note_read(nodes);
        let mut entries = Vec::new();
        let mut nodes = nodes.iter().peekable();
        while let Some(node) = nodes.next() {
            let (content, categories) = unwrap_ignored(node);
            if !categories.is_empty() {
                let content = std::slice::from_ref(content);
                entries.extend(
                    self.silencing(&categories, node.span, |checker| {
                        checker.entries(content, loops)
                    }),
                );
            } else if node.call().is_some() {
                let mark = self.progress.read.len();
                let entry = self.entry(node, loops);
                self.finish_form(node, mark, Position::Instruction, entry.is_some());
                entries.extend(entry);
            } else if let Some([head, ..]) = node.children()
                && let Some(name) = head.word().filter(|&name| self.statement_head(name).is_some())
            {
                let message =
                    format!("the space after `(` makes `{name}` a word, and no entry of a choice");
                let error = Diagnostic::error(SYNTAX, head.span, message);
                let hint = Hint::new(format!("write `({name}` with no space"));
                self.report(error.hint(hint.fix(remove_space(self.sources, node.span, head.span))));
                self.recover_instructions(node.children().unwrap_or_default(), node.span);
            } else if self.is_option_without_keyword(node) {
                let message = "an entry of a choice starts with `option`, before its label";
                let error = Diagnostic::error(SYNTAX, node.span, message);
                let fix = Fix::replace(opening(node.span), "(option ");
                self.report(error.hint(Hint::new("write `(option (LABEL) ...)`").fix(fix)));
                self.recover_instructions(node.children().unwrap_or_default(), node.span);
            } else if let Some(group) = node.children() {
                entries.extend(self.entries(group, loops));
            } else {
                let mut span = node.span;
                while let Some(next) = nodes.next_if(|next| {
                    self.has_value_shape(next) && next.call().is_none_or(|call| call.0 != "once")
                }) {
                    span = span.to(next.span);
                }
                let error = Diagnostic::error(
                    INVALID_USE,
                    span,
                    "prose cannot stand among the entries of a choice",
                )
                .hint("move it before the choice, or into an `(option (LABEL) ...)`");
                self.report(error);
            }
        }
        entries
    }

    /// Whether `node` is `((Leave now) ...)`, and so no group of entries.
    fn is_option_without_keyword(&self, node: &Node) -> bool {
        let label = node.children().and_then(<[_]>::first);
        let words = label.and_then(Node::children).unwrap_or_default();
        !words.is_empty()
            && words.iter().all(|word| word.word().is_some())
            && label
                .and_then(Node::call)
                .is_none_or(|(name, _)| self.statement_head(name).is_none())
    }

    fn entry(&mut self, node: &Node, loops: Loops) -> Option<Entry> {
        let (name, _) = node.call()?;
        let Some(call) =
            builtins::look_up(name).statement.and_then(|builtin| Call::new(node, builtin))
        else {
            return self.not_an_entry(name, node);
        };
        match call.builtin.form {
            Form::Entry(EntryForm::Once) => self.once(call, loops),
            Form::Entry(EntryForm::Enabled) => self.enabled_if(call, loops),
            Form::Entry(EntryForm::Otherwise) => self.otherwise(call),
            Form::Entry(EntryForm::Named) => self.named(call, loops),
            Form::Entry(EntryForm::Shared) => self.shared(call, loops),
            Form::Conditional(Conditional::Pick) => {
                let message = "`pick` cannot be an entry of a choice";
                let hint = "use `cond` here, or put a whole choice in each branch of the `pick`";
                self.fail(Diagnostic::error(INVALID_USE, call.head, message).hint(hint))
            }
            Form::Entry(form) => self.offer(form, call),
            Form::Conditional(form) => self.conditional_entry(form, call, loops),
            Form::Instruction(Instruction::ForEach) => self.foreach_entry(call, loops),
            Form::Instruction(Instruction::For) => {
                self.scoped(call.span, |checker| checker.for_entry(call, loops))
            }
            _ => self.not_an_entry(name, node),
        }
    }

    fn not_an_entry(&mut self, name: &str, node: &Node) -> Option<Entry> {
        let names = [
            "option",
            "event",
            "once",
            "if",
            "if_else",
            "cond",
            "switch",
            "match",
            "for",
            "foreach",
            "enabled_if",
            "otherwise",
            "named",
            "options",
        ];
        let head = node.children()?[0].span;
        let hint = match self.reports.nearest(name, names) { Some(near) => did_you_mean(&near, head),
            None => "a choice holds `(option (LABEL) ...)` and `event`, perhaps in conditionals, `for` or `foreach`".into(),
        };
        let message = format!("`{name}` cannot be an entry of a choice");
        self.fail(Diagnostic::error(INVALID_USE, head, message).hint(hint))
    }

    fn conditional_entry(&mut self, form: Conditional, call: Call, loops: Loops) -> Option<Entry> {
        self.branch(form, call, Over::Entries, &mut |checker, nodes, _| {
            checker.entries(nodes, loops)
        })
        .map(Entry::Branch)
    }

    fn offer(&mut self, form: EntryForm, call: Call) -> Option<Entry> {
        let (label, body) = self.at_least(call, 1)?.split_first()?;
        let label = match label.children() {
            Some(items @ [_, ..]) if form == EntryForm::Option => {
                self.code_as_a_label(label);
                Some(Label::Text(self.label(items)))
            }
            Some([name, arguments @ ..]) => {
                let mark = self.progress.read.len();
                let event = self.event_label(name, arguments, label.span);
                if event.is_none() {
                    self.recover_named_values(label, mark);
                }
                event
            }
            _ => {
                let what = if form == EntryForm::Option { "label" } else { "event" };
                let message = format!("`{}` needs its {what} first, in parentheses", call.name);
                self.fail(Diagnostic::error(SYNTAX, label.span, message).hint(call.usage()))
            }
        };
        let id = self.program.new_node();
        // Without its label it is still an entry, so that the partial program keeps its body.
        let label = label.unwrap_or(Label::Text(Vec::new()));
        let Label::Text(parts) = &label else {
            let body = self.option_body(body, call.span);
            return Some(Entry::Offer(Offer { id, label, echo: None, body, span: call.span }));
        };
        let outer =
            self.scopes.echo.replace(TextPart::words(parts).map_or(Echo::Kept(None), Echo::Words));
        let body = self.option_body(body, call.span);
        let echo = match std::mem::replace(&mut self.scopes.echo, outer) {
            Some(Echo::Kept(local)) => local,
            _ => None,
        };
        Some(Entry::Offer(Offer { id, label, echo, body, span: call.span }))
    }

    pub(super) fn option_body(&mut self, nodes: &[Node], span: Span) -> Block {
        self.within(Context { pure: None, ..self.context }, |checker| {
            checker.scoped(span, |checker| checker.body(nodes, span))
        })
    }

    fn event_label(&mut self, node: &Node, arguments: &[Node], span: Span) -> Option<Label> {
        let name = self.name(node, "input event")?;
        let Some(&id) = self.names.events.get(&*name) else {
            let near = self.reports.nearest(&name, self.names.events.keys());
            let name = Name { text: &name, span: node.span };
            let advice = self.declaration_hint("declare_input_event", name, !arguments.is_empty());
            self.unknown_name(Namespace::Event, name, node.span, near, advice);
            return None;
        };
        self.note_use(self.program.inputs[id].span, node.span);
        let input = &self.program.inputs[id];
        let (parameters, declared) = (input.parameters.clone(), input.span);
        Some(Label::Input(
            id,
            self.arguments(Declared::new(&name, &parameters, declared), arguments, span)?,
        ))
    }

    fn once(&mut self, call: Call, loops: Loops) -> Option<Entry> {
        let nodes = self.at_least(call, 1)?;
        let entries = self.entries(nodes, loops);
        if let Some(repeat) = loops.innermost {
            let error = Diagnostic::error(
                INVALID_USE,
                call.head,
                "`once` cannot stand inside a loop of its choice",
            )
            .related(repeat, "this loop would share it among all its rounds")
            .hint("put `once` around the loop, or keep the chosen elements in a set");
            self.report(error);
        }
        let id = *self.onces.entry(call.span).or_insert_with(|| self.program.onces.push(call.span));
        Some(Entry::Once(id, entries))
    }

    fn foreach_entry(&mut self, call: Call, loops: Loops) -> Option<Entry> {
        let loops = Loops { innermost: Some(call.head), ..loops };
        let (walk, entries) = self.walk(call, |checker, nodes| checker.entries(nodes, loops))?;
        Some(Entry::ForEach(walk, entries))
    }

    fn for_entry(&mut self, call: Call, outer: Loops) -> Option<Entry> {
        let arguments = self.at_least(call, 3)?;
        let variables = self.bindings(SymbolKind::LoopVariable, &arguments[0])?;
        let locals: Vec<_> = variables.iter().map(|(local, _)| *local).collect();
        let loops = Loops { innermost: Some(call.head), variables: &locals, outer: Some(&outer) };
        let test = self.condition(&arguments[1]);
        let updates = self.list_of_pairs(&arguments[2]).unwrap_or_default();
        let updates = updates
            .into_iter()
            .filter_map(|[name, value]| self.update(name, value, loops))
            .collect();
        let entries = self.entries(&arguments[3..], loops);
        Some(Entry::For(Box::new(EntryLoop { variables, test, updates, entries })))
    }

    fn update(&mut self, node: &Node, value: &Node, loops: Loops) -> Option<(LocalId, Expr)> {
        let name = self.name(node, "variable")?;
        match self.variable(&normal(&name)) {
            Some(Variable::Local(local)) if loops.declares(local) => {
                self.note_use(self.program.locals[local].span, node.span);
                let ty = self.program.locals[local].ty.clone();
                Some((local, self.check(value, &ty)))
            }
            _ => {
                self.recover_values(std::slice::from_ref(value));
                self.path(&name, node.span, None)?;
                let message = format!(
                    "a `for` in a choice cannot change `{name}`, which no `for` of this choice declares"
                );
                let hint = "offering options changes nothing: change it in an option's body";
                self.fail(Diagnostic::error(INVALID_USE, node.span, message).hint(hint))
            }
        }
    }
}
