//! Joins words and values into the parts of a text.

use fate_runtime::support::is_unspaced;

use crate::builtins::{self, Form};
use crate::check::common::build::expr;
use crate::check::common::fixes::add_bang;
use crate::check::common::nodes::is_newline;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::diagnostic::category::{INCOMPATIBLE, INVALID_USE};
use crate::diagnostic::{Diagnostic, Hint};
use crate::program::{Expr, ExprKind, TextPart, Type};
use crate::source::Span;
use crate::syntax::Node;

fn push_prose(parts: &mut Vec<TextPart>, words: &str) {
    match parts.last_mut() {
        Some(TextPart::Prose(prose)) => prose.push_str(words),
        _ => parts.push(TextPart::Prose(words.into())),
    }
}

impl Checker<'_> {
    pub fn prose(&mut self, items: &[Node]) -> Vec<TextPart> {
        let mut parts = Vec::new();
        self.push_items(&mut parts, items);
        parts
    }

    pub fn text(&mut self, items: &[Node], span: Span) -> Expr {
        expr(ExprKind::Text(self.prose(items)), Type::Text, span)
    }

    pub fn push_items(&mut self, parts: &mut Vec<TextPart>, items: &[Node]) {
        self.note_read(items);
        self.traps_in_prose(items);
        let (mut previous, mut follows_space): (Option<&Node>, _) = (None, false);
        for item in items {
            if item.children().is_some_and(<[_]>::is_empty) && self.is_version_2(item) {
                continue;
            }
            // A mark takes the space before it away, unless a word touches it on the other side.
            if self.is_mark(item) {
                follows_space |= item.spaced;
            } else {
                let starts_word =
                    item.word().is_none_or(|it| it.starts_with(char::is_alphanumeric));
                let is_spaced = std::mem::take(&mut follows_space) && starts_word || item.spaced;
                if let Some(previous) = previous.replace(item)
                    && is_spaced
                    && !(is_newline(item) || is_newline(previous) || self.runs_on(previous, item))
                {
                    push_prose(parts, " ");
                }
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

    /// Whether the line end between two items is no space, as in Chinese, Japanese or Thai. A value
    /// or a quotation mark, which could be in any script, goes with what is on the other side.
    pub(super) fn runs_on(&self, first: &Node, second: &Node) -> bool {
        if !self.sources.text(first.span.gap_to(second.span)).contains('\n') {
            return false;
        }
        let last =
            self.sources.text(first.span).trim_end_matches([')', ' ', '\t']).chars().next_back();
        let last = last.filter(|last| first.word().is_some() || is_unspaced(*last));
        let edges = last.into_iter().chain(second.word().and_then(|word| word.chars().next()));
        let mut known = edges.filter(|edge| !"“”‘’…—·".contains(*edge)).peekable();
        known.peek().is_some() && known.all(is_unspaced) && self.is_version_2(first)
    }

    fn push_value(&mut self, parts: &mut Vec<TextPart>, value: Expr) {
        match value.kind {
            ExprKind::String(words) => {
                self.note_prose(value.span);
                push_prose(parts, &words)
            }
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

    pub fn as_text(&mut self, value: Expr) -> Expr {
        if matches!(value.ty, Type::Text | Type::Unknown) {
            return value;
        }
        let (mut parts, span) = (Vec::new(), value.span);
        self.push_value(&mut parts, value);
        expr(ExprKind::Text(parts), Type::Text, span)
    }

    pub fn can_display(&self, ty: &Type) -> bool {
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
        let (Some((name, _)), Some([head, ..]), false) =
            (item.call(), item.children(), self.can_display(&value.ty))
        else {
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
        let hint = Hint::new(format!("to make the change in place, write `{name}!`"))
            .fix(add_bang(head.span));
        self.report(Diagnostic::error(INVALID_USE, item.span, message).hint(hint));
        true
    }
}
