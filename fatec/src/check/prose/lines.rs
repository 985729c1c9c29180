//! Paragraphs and labels, and the marks that only they can have: a speaker, tags and glue.

use crate::builtins::{Form, Value};
use crate::check::common::build::expr;
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::{Name, normal};
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace};
use crate::check::state::scopes::Wall;
use crate::diagnostic::category::INVALID_USE;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::{
    Expr, ExprKind, Function, Mark, Speaker, SpeakerId, StmtKind, TextPart, Type,
};
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub fn paragraph(&mut self, items: &[Node]) {
        self.check_blank_paragraph(items);
        self.traps_in_paragraph(items);
        let parts = self.prose(items);
        self.emit_paragraph(parts, items[0].span.to(items[items.len() - 1].span));
    }

    /// `(NAME: PROSE)`
    pub fn speech(&mut self, id: SpeakerId, node: &Node) -> Option<()> {
        let (head, items) = node.children()?.split_first()?;
        let Speaker { span: declared, computed_name, .. } = self.program.speakers[id];
        self.note_use(declared, Span { end: head.span.end - 1, ..head.span });
        if items.is_empty() {
            let message = format!("`{}` has nothing to say", self.program.speakers[id].name);
            let hint = format!("put the words inside the parentheses: `({} ...)`", head.word()?);
            return self.fail(Diagnostic::error(INVALID_USE, node.span, message).hint(hint));
        }
        let name =
            computed_name.map(|it| expr(ExprKind::Call(it, Vec::new()), Type::Text, head.span));
        let mut parts = vec![TextPart::Mark(Mark::Speaker(id, name), head.span)];
        self.merged_speech(head, items);
        self.push_items(&mut parts, items);
        self.emit_paragraph(parts, node.span);
        Some(())
    }

    fn emit_paragraph(&mut self, parts: Vec<TextPart>, span: Span) {
        let is_mark = |part: &TextPart| matches!(part, TextPart::Mark(..));
        self.place_marks(&parts, !parts.iter().all(is_mark));
        self.emit(StmtKind::Paragraph(parts), span);
    }

    pub fn label(&mut self, items: &[Node]) -> Vec<TextPart> {
        let parts = self.prose(items);
        self.place_marks(&parts, false);
        parts
    }

    /// Accepts the tags of a line, and if `takes_glue` any glue at its very end.
    fn place_marks(&mut self, parts: &[TextPart], mut takes_glue: bool) {
        for part in parts.iter().rev() {
            match part {
                TextPart::Mark(Mark::Glue, _) if !takes_glue => {}
                TextPart::Mark(_, span) => _ = self.uses.placed_marks.insert(*span),
                TextPart::Close => {}
                TextPart::Value(value) => {
                    self.place_marks_within(value, takes_glue);
                    takes_glue = false;
                }
                TextPart::Prose(_) | TextPart::Open(..) => takes_glue = false,
            }
        }
    }

    fn place_marks_within(&mut self, value: &Expr, takes_glue: bool) {
        match (&value.kind, value.alternatives()) {
            (ExprKind::Text(parts), _) => self.place_marks(parts, takes_glue),
            (_, all) => {
                all.into_iter().flatten().for_each(|it| self.place_marks_within(it, takes_glue))
            }
        }
    }

    /// Reports the tags and the glue that no line has accepted.
    pub fn report_stray_marks(&mut self) {
        for (span, form) in std::mem::take(&mut self.uses.marks) {
            let error = match form {
                _ if self.uses.placed_marks.contains(&span) => continue,
                Value::Glue => {
                    let message = "`(glue)` can stand only at the end of a paragraph";
                    let hint = "put it after the last word of the paragraph that is to be held \
                                back, inside any parentheses around that";
                    Diagnostic::error(INVALID_USE, span, message).hint(hint)
                }
                _ => {
                    let message = "a tag can stand only in a paragraph or a label";
                    let hint =
                        Hint::new("a text does not keep tags: tag the paragraph that shows it")
                            .fix(Fix::new("Remove the tag", [TextEdit::delete(span)]));
                    Diagnostic::error(INVALID_USE, span, message).hint(hint)
                }
            };
            self.report(error);
        }
    }

    /// Whether it is a tag or glue.
    pub fn is_mark(&self, node: &Node) -> bool {
        matches!(node.call().and_then(|(name, _)| self.value_head(name)), Some(Callee::Builtin(row))
            if matches!(row.form, Form::Value(Value::Tag | Value::Glue)))
    }

    pub fn mark(&mut self, form: Value, call: Call) -> Option<Expr> {
        let mark = match form {
            Value::Tag => self.tag(call)?,
            _ => self.exactly(call).map(|[]| Mark::Glue)?,
        };
        self.uses.marks.push((call.span, form));
        Some(expr(ExprKind::Text(vec![TextPart::Mark(mark, call.span)]), Type::Text, call.span))
    }

    fn tag(&mut self, call: Call) -> Option<Mark> {
        let (node, arguments) = self.at_least(call, 1)?.split_first()?;
        let name = self.name(node, "tag")?;
        let Some(&id) = self.names.tags.get(&*name) else {
            let near = self.reports.nearest(&name, self.names.tags.keys());
            let name = Name { text: &name, span: node.span };
            let advice = self.declaration_hint("declare_tag", name, !arguments.is_empty());
            self.unknown_name(Namespace::Tag, name, node.span, near, advice);
            return None;
        };
        let (parameters, declared) =
            (self.program.tags[id].parameters.clone(), self.program.tags[id].span);
        self.note_use(declared, node.span);
        let declared = Declared::new(&name, &parameters, declared).loose();
        Some(Mark::Tag(id, self.arguments(declared, arguments, call.span)?))
    }

    pub fn declare_speaker(&mut self, call: Call, name: String) -> Option<()> {
        let (span, items) = (call.arguments[0].span, self.at_least(call, 2).map(|all| &all[1..]));
        let shown = self.walled(Wall::Computation, call.span, &[], |checker| {
            checker.purely("a speaker's name", |it| it.text(items.unwrap_or_default(), call.span))
        });
        let words =
            if let ExprKind::Text(parts) = &shown.kind { TextPart::words(parts) } else { None };
        let computed_name = words.is_none().then(|| {
            let function = Function::new(format!("{name}:"), Vec::new(), shown, span);
            self.program.computations.push(function)
        });
        let words = words.unwrap_or_default();
        let id =
            self.program.speakers.push(Speaker { name: name.clone(), words, computed_name, span });
        self.names.speakers.insert(name, id);
        items.map(drop)
    }

    /// The hint for `(ann Hello)`, `(ann : Hello)` or `(ann:Hello)`.
    pub fn misplaced_colon(&self, name: &str, head: Span, arguments: &[Node]) -> Option<Hint> {
        let speaker = name.split(':').next().filter(|it| self.names.speakers.contains_key(*it))?;
        let start = self.sources.split(head, ':').next()?.end;
        let end = match arguments.first() {
            _ if speaker != name => start + 1,
            Some(next) if next.word() == Some(":") => next.span.end,
            Some(next) if self.sources.text(next.span).starts_with(':') => next.span.start + 1,
            Some(_) => start,
            None => return None,
        };
        let is_spaced = self.sources.file(head.file).text[end as usize..].starts_with([' ', '\n']);
        let edit =
            TextEdit::replace(Span { start, end, ..head }, if is_spaced { ":" } else { ": " });
        let text = format!("`{speaker}` is a speaker: write `({speaker}: ...)`, spaced like that");
        Some(Hint::new(text).fix(Fix::new(format!("Write `({speaker}: ...)`"), [edit])))
    }

    /// Reports `(NAME: ...)`, which names no speaker. False if it looks like no line of speech.
    pub fn unknown_speaker(&mut self, node: &Node) -> bool {
        let Some((head, span)) =
            node.call().zip(node.children()).map(|(it, all)| (it.0, all[0].span))
        else {
            return false;
        };
        let head = normal(head);
        let Some(name) = head.strip_suffix(':').filter(|it| !it.is_empty() && !self.is_type(it))
        else {
            return false;
        };
        let near = self.reports.nearest(name, self.names.speakers.keys());
        let advice = Hint::new(format!(
            "declare it first: `(declare_speaker {name} NAME TO DISPLAY)`; for an aside, write \
             `(lp)` and `(rp)`"
        ));
        let name = Name { text: name, span: Span { end: span.end - 1, ..span } };
        let advice = Hint { fixes: self.aside_hint(node).fixes, ..advice };
        self.unknown_name(Namespace::Speaker, name, span, near, advice);
        true
    }
}
