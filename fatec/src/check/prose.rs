//! Paragraphs, texts and strings.

use super::calls::{Call, Declared};
use super::names::Kind;
use super::report::{did_you_mean, enumerate};
use super::values::Want;
use super::{Checker, INCOMPATIBLE, INVALID_USE, SYNTAX, expr, known};
use crate::builtins::{self, Form, Value};
use crate::diagnostic::Diagnostic;
use crate::program::{Expr, ExprKind, Op, TextPart, Type, VaryMode};
use crate::source::Span;
use crate::syntax::Node;

const MODES: [(&str, VaryMode); 5] = [
    ("stop", VaryMode::Stop),
    ("cycle", VaryMode::Cycle),
    ("once", VaryMode::Once),
    ("random", VaryMode::Random),
    ("deck", VaryMode::Deck),
];

fn push_prose(parts: &mut Vec<TextPart>, words: &str) {
    match parts.last_mut() {
        Some(TextPart::Prose(prose)) => prose.push_str(words),
        _ => parts.push(TextPart::Prose(words.into())),
    }
}

fn is_newline(node: &Node) -> bool {
    matches!(node.call(), Some(("newline" | "n", [])))
}

impl Checker<'_> {
    pub(super) fn prose(&mut self, items: &[Node]) -> Vec<TextPart> {
        let mut parts = Vec::new();
        self.push_items(&mut parts, items);
        parts
    }

    pub(super) fn text(&mut self, items: &[Node], span: Span) -> Expr {
        expr(ExprKind::Text(self.prose(items)), Type::Text, span)
    }

    fn push_items(&mut self, parts: &mut Vec<TextPart>, items: &[Node]) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 && item.spaced && !is_newline(item) && !is_newline(&items[index - 1]) {
                push_prose(parts, " ");
            }
            if let Some(word) = item.word() {
                self.check_prose_word(word, item.span);
                push_prose(parts, word);
            } else {
                self.allowing_for_aside(item, |checker| {
                    let value = checker.infer(item, Want::Prose);
                    if !checker.forgets_bang(item, &value) {
                        checker.push_value(parts, value);
                    }
                });
            }
        }
    }

    fn push_value(&mut self, parts: &mut Vec<TextPart>, value: Expr) {
        match value.kind {
            ExprKind::String(words) => push_prose(parts, &words),
            ExprKind::Text(inner) => {
                for part in inner {
                    match part {
                        TextPart::Prose(words)
                            if matches!(parts.last(), Some(TextPart::Prose(_))) =>
                        {
                            push_prose(parts, &words)
                        }
                        part => parts.push(part),
                    }
                }
            }
            _ if self.can_display(&value.ty) => parts.push(TextPart::Value(self.to_base(value))),
            _ => self.report(self.undisplayable(&value)),
        }
    }

    pub(super) fn as_text(&mut self, value: Expr) -> Expr {
        if matches!(value.ty, Type::Text | Type::Unknown) {
            return value;
        }
        let (mut parts, span) = (Vec::new(), value.span);
        self.push_value(&mut parts, value);
        expr(ExprKind::Text(parts), Type::Text, span)
    }

    pub(super) fn can_display(&self, ty: &Type) -> bool {
        match self.program.base(ty) {
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text | Type::Unknown => {
                true
            }
            Type::Enum(id) => {
                self.program.enums[*id].variants.iter().all(|variant| variant.parameters.is_empty())
            }
            _ => false,
        }
    }

    fn undisplayable(&self, value: &Expr) -> Diagnostic {
        let hint = match &value.ty {
            Type::List(_) | Type::Set(_) | Type::Dict(..) => {
                "show its elements with `foreach`, or join them with `join_text` or `string:join`"
            }
            Type::Struct(_) => "show one of its fields, as in `(var hero.name)`",
            Type::Enum(_) => "a variant of it holds values: say what to show for each with `match`",
            Type::Maybe(_) => "say what to show when it holds nothing, with `maybe:or` or `match`",
            Type::Pair(..) => "show a half, with `car` or `cdr`",
            Type::Tuple(_) => "show a part, as in `(var place.0)`",
            Type::Ptr(_) | Type::ConstPtr(_) => "show its target, with `at`",
            Type::Lambda(..) => "show its result, with `eval`",
            Type::Sequence(_) => "to run it, use `visit!`",
            _ => "prose shows numbers, bools, strings and texts",
        };
        let message = format!("a value of type {} cannot be displayed", self.show(&value.ty));
        self.with_declaration(
            Diagnostic::error(INCOMPATIBLE, value.span, message).hint(hint),
            value,
        )
    }

    /// Reports a changed copy among prose, where the change in place was surely meant.
    fn forgets_bang(&mut self, item: &Node, value: &Expr) -> bool {
        let Some((name, _)) = item.call().filter(|_| !self.can_display(&value.ty)) else {
            return false;
        };
        let twin = builtins::look_up(&format!("{name}!")).statement;
        if !name.contains(':')
            || !twin.is_some_and(|twin| matches!(twin.form, Form::Change(_) | Form::Instruction(_)))
        {
            return false;
        }
        let message = format!(
            "`{name}` lacks its `!`: it gives a {}, which cannot be displayed",
            self.show(&value.ty)
        );
        let hint = format!("to make the change in place, write `{name}!`");
        self.report(Diagnostic::error(INVALID_USE, item.span, message).hint(hint));
        true
    }

    /// `string`, `text` or `text_effect`.
    pub(super) fn words_or_prose(&mut self, form: Value, call: Call) -> Option<Expr> {
        if form == Value::TextEffect {
            return self.text_effect(call);
        }
        if call.arguments.is_empty() {
            let message = format!("`{}` cannot be empty", call.name);
            let hint = format!("for an empty one, write `(default {})`", call.name);
            return self.fail(Diagnostic::error(INVALID_USE, call.span, message).hint(hint));
        }
        match form {
            Value::String => self.string(call.arguments, call.span),
            _ => Some(self.text(call.arguments, call.span)),
        }
    }

    pub(super) fn string(&mut self, nodes: &[Node], span: Span) -> Option<Expr> {
        if let Some(form) = nodes.iter().find(|node| node.word().is_none()) {
            let error = Diagnostic::error(SYNTAX, form.span, "a string holds only words");
            return self.fail(
                error.hint(
                    "put values into prose with `text`, or join strings with `string:concat`",
                ),
            );
        }
        let words: Vec<_> = nodes.iter().filter_map(Node::word).collect();
        Some(expr(ExprKind::String(words.join(" ")), Type::String, span))
    }

    fn text_effect(&mut self, call: Call) -> Option<Expr> {
        let (effect, items) = self.at_least(call, 2)?.split_first()?;
        let mut parts: Vec<_> = self.open_effect(effect).into_iter().collect();
        self.push_items(&mut parts, items);
        parts.push(TextPart::Close);
        Some(expr(ExprKind::Text(parts), Type::Text, call.span))
    }

    fn open_effect(&mut self, effect: &Node) -> Option<TextPart> {
        let (node, arguments) =
            effect.children().and_then(<[_]>::split_first).unwrap_or((effect, &[]));
        let name = self.name(node, "text effect")?;
        let Some(&id) = self.names.effects.get(&*name) else {
            let near = self.reports.nearest(&name, self.names.effects.keys());
            let advice = format!("declare it first: `(declare_text_effect {name})`");
            self.unknown_name(Kind::Effect, &name, node.span, near, advice);
            return None;
        };
        let signature = &self.program.effects[id];
        let (parameters, declared) = (signature.parameters.clone(), signature.span);
        if effect.children().is_some() && arguments.is_empty() && parameters.is_empty() {
            let message =
                format!("the effect `{name}` has no arguments, so it takes no parentheses");
            let hint = format!("write `(text_effect {name} ...)`");
            return self.fail(Diagnostic::error(SYNTAX, effect.span, message).hint(hint));
        }
        Some(TextPart::Open(
            id,
            self.arguments(Declared::new(&name, &parameters, declared), arguments, effect.span)?,
        ))
    }

    pub(super) fn join_text(&mut self, call: Call) -> Option<Expr> {
        let [texts, link] = self.exactly(call)?;
        let list = Type::List(Type::Text.into());
        let (texts, link) = (self.infer(texts, Want::Like(&list)), self.check(link, &Type::Text));
        let texts = known(texts)?;
        match &texts.ty {
            Type::List(element) | Type::Set(element)
                if *self.program.base(element) == Type::Text =>
            {
                let operands = vec![self.coerce(texts, &list), link];
                Some(expr(ExprKind::Op(Op::JoinText, operands), Type::Text, call.span))
            }
            _ => {
                let mut error = self.wrong_type(&texts, "a list or a set of `text`");
                if self.fits(&texts.ty, &list) {
                    error = error.hint("strings are joined with `(string:join LINK STRINGS)`");
                }
                self.fail(error)
            }
        }
    }

    pub(super) fn vary(&mut self, call: Call) -> Option<Expr> {
        let (node, items) = self.at_least(call, 2)?.split_first()?;
        let item = |item: &Node| {
            let value = self.infer(item, Want::Prose);
            self.as_text(value)
        };
        let items = items.iter().map(item).collect();
        let word = self.name(node, "mode")?;
        let Some((_, mode)) = MODES.into_iter().find(|(name, _)| *name == word) else {
            let names = MODES.map(|(name, _)| name);
            let hint = match self.reports.nearest(&word, names) {
                Some(near) => did_you_mean(&near),
                None => format!("the mode comes first, and the modes are {}", enumerate(names)),
            };
            return self.fail(
                Diagnostic::error(INVALID_USE, node.span, format!("`vary` has no mode `{word}`"))
                    .hint(hint),
            );
        };
        let id =
            *self.varies.entry(call.span).or_insert_with(|| self.program.varies.push(call.span));
        Some(expr(ExprKind::Vary(id, mode, items), Type::Text, call.span))
    }
}
