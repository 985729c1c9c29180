//! `string`, `text`, `text_effect`, `join_text` and `vary`.

use crate::builtins::Value;
use crate::check::common::build::{expr, known};
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::Name;
use crate::check::common::want::Want;
use crate::check::common::wording::{did_you_mean, enumerate};
use crate::check::state::Checker;
use crate::check::state::names::Namespace;
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Expr, ExprKind, Op, TextPart, Type, VaryId, VaryMode};
use crate::source::Span;
use crate::syntax::Node;

pub const MODES: [(&str, VaryMode); 5] = [
    ("stop", VaryMode::Stop),
    ("cycle", VaryMode::Cycle),
    ("once", VaryMode::Once),
    ("random", VaryMode::Random),
    ("deck", VaryMode::Deck),
];

pub fn vary_modes() -> [&'static str; 5] {
    MODES.map(|(name, _)| name)
}

impl Checker<'_> {
    /// `string`, `text` or `text_effect`.
    pub fn words_or_prose(&mut self, form: Value, call: Call) -> Option<Expr> {
        if form == Value::TextEffect {
            return self.text_effect(call);
        }
        if call.arguments.is_empty() {
            let message = format!("`{}` cannot be empty", call.name);
            let hint = Hint::new(format!("for an empty one, write `(default {})`", call.name)).fix(
                Fix::replace(
                    call.span,
                    if form == Value::String { "(default string)" } else { "(default text)" },
                ),
            );
            return self.fail(Diagnostic::error(INVALID_USE, call.span, message).hint(hint));
        }
        match form {
            Value::String => self.string(call.arguments, call.span),
            _ => Some(self.text(call.arguments, call.span)),
        }
    }

    pub fn string(&mut self, nodes: &[Node], span: Span) -> Option<Expr> {
        if let Some(form) = nodes.iter().find(|node| node.word().is_none()) {
            let error = Diagnostic::error(SYNTAX, form.span, "a string holds only words");
            return self.fail(
                error.hint(
                    "put values into prose with `text`, or join strings with `string:concat`",
                ),
            );
        }
        let mut string = nodes.first().and_then(Node::word).unwrap_or_default().to_owned();
        for pair in nodes.windows(2) {
            string
                .extend([if self.runs_on(&pair[0], &pair[1]) { "" } else { " " }, pair[1].word()?]);
        }
        Some(expr(ExprKind::String(string), Type::String, span))
    }

    fn text_effect(&mut self, call: Call) -> Option<Expr> {
        let (effect, items) = self.at_least(call, 2)?.split_first()?;
        let mark = self.progress.read.len();
        let mut parts: Vec<_> = self.open_effect(effect).into_iter().collect();
        if parts.is_empty() {
            self.recover_named_values(effect, mark);
        }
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
            let name = Name { text: &name, span: node.span };
            let advice =
                self.declaration_hint("declare_text_effect", name, effect.children().is_some());
            self.unknown_name(Namespace::Effect, name, node.span, near, advice);
            return None;
        };
        self.note_use(self.program.effects[id].span, node.span);
        let signature = &self.program.effects[id];
        let (parameters, declared) = (signature.parameters.clone(), signature.span);
        if effect.children().is_some() && arguments.is_empty() && parameters.is_empty() {
            let message =
                format!("the effect `{name}` has no arguments, so it takes no parentheses");
            let hint = Hint::new(format!("write `(text_effect {name} ...)`"))
                .fix(Fix::replace(effect.span, self.sources.text(node.span)));
            return self.fail(Diagnostic::error(SYNTAX, effect.span, message).hint(hint));
        }
        Some(TextPart::Open(
            id,
            self.arguments(Declared::new(&name, &parameters, declared), arguments, effect.span)?,
        ))
    }

    pub fn join_text(&mut self, call: Call) -> Option<Expr> {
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

    pub fn vary(&mut self, call: Call) -> Option<Expr> {
        let (node, items) = self.at_least(call, 2)?.split_first()?;
        let item = |item: &Node| {
            let value = self.infer(item, Want::Prose);
            self.as_text(value)
        };
        let items = items.iter().map(item).collect();
        let word = self.name(node, "mode")?;
        let Some((_, mode)) = MODES.into_iter().find(|(name, _)| *name == word) else {
            let names = vary_modes();
            let hint = match self.reports.nearest(&word, names) {
                Some(near) => did_you_mean(&near, node.span),
                None => {
                    format!("the mode comes first, and the modes are {}", enumerate(names)).into()
                }
            };
            return self.fail(
                Diagnostic::error(INVALID_USE, node.span, format!("`vary` has no mode `{word}`"))
                    .hint(hint),
            );
        };
        Some(expr(ExprKind::Vary(self.vary_at(call.span), mode, items), Type::Text, call.span))
    }

    pub fn vary_at(&mut self, span: Span) -> VaryId {
        *self.varies.entry(span).or_insert_with(|| self.program.varies.push(span))
    }
}
