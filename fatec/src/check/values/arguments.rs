//! The number, order and types of a form's arguments.

use crate::check::common::call::{Call, Declared};
use crate::check::common::fixes::sign_first;
use crate::check::common::nodes::{is_numeral, is_operator};
use crate::check::common::want::Want;
use crate::check::common::wording::count;
use crate::check::state::Checker;
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::{Expr, Type};
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub fn exactly<'n, const N: usize>(&mut self, call: Call<'n>) -> Option<&'n [Node; N]> {
        self.between(call, N, N)?.try_into().ok()
    }

    pub fn at_least<'n>(&mut self, call: Call<'n>, least: usize) -> Option<&'n [Node]> {
        self.between(call, least, usize::MAX)
    }

    pub fn between<'n>(&mut self, call: Call<'n>, least: usize, most: usize) -> Option<&'n [Node]> {
        let given = call.arguments.len();
        if (least..=most).contains(&given) {
            return Some(call.arguments);
        }
        let takes = match most {
            _ if least == most => count(least, "argument"),
            usize::MAX => format!("at least {}", count(least, "argument")),
            _ => format!("{least} or {most} arguments"),
        };
        let message = format!("`{}` takes {takes}, but is given {given}", call.name);
        let hint = match (call.name, call.arguments) {
            ("-" | "minus", [value]) => {
                let zero = if self.glimpse(value) == Some(Type::Float) { "0.0 " } else { "0 " };
                Hint::new(format!("to negate, write `(- 0 {})`", self.quote(value.span)))
                    .fix(Fix::new("Subtract it from zero", [TextEdit::before(value.span, zero)]))
            }
            (_, [.., sign, value]) if given - 1 == most && sign.word() == Some("=") => {
                let sign = TextEdit::delete(Span { end: value.span.start, ..sign.span });
                Hint::new("leave out the `=`").fix(Fix::new("Remove the `=`", [sign]))
            }
            (_, [.., left, sign, right])
                if given > most && is_operator(sign) && !self.is_free_word(left) =>
            {
                let fix = sign_first(self.sources, [left, sign, right]);
                let [left, sign, right] = [left, sign, right].map(|node| self.quote(node.span));
                Hint::new(format!(
                    "a computation goes in parentheses, sign first: `({sign} {left} {right})`"
                ))
                .fix(fix)
            }
            _ if call.builtin.arguments.contains("VALUE") && most > 0 && most < given => self
                .sentence_hint(&call.arguments[most - 1..])
                .unwrap_or_else(|| call.usage().into()),
            _ => call.usage().into(),
        };
        let error = Diagnostic::error(INVALID_USE, call.span, message).hint(hint);
        self.fail(self.invisible_cause(call.arguments).unwrap_or(error))
    }

    /// The hint, if `nodes` are several words that were meant as one string.
    pub fn sentence_hint(&self, nodes: &[Node]) -> Option<Hint> {
        let is_prose = |node: &Node| {
            node.word().is_some_and(|word| !is_numeral(word) && self.variable(word).is_none())
        };
        const QUOTES: [char; 3] = ['"', '“', '”'];
        let span = nodes.first()?.span.to(nodes.last()?.span);
        (nodes.len() > 1 && nodes.iter().all(is_prose)).then(|| {
            let [shown, words] =
                [self.quote(span), self.sources.text(span)].map(|words| words.trim_matches(QUOTES));
            Hint::new(format!("several words make one string in parentheses: `( {shown} )`"))
                .fix(Fix::replace(span, format!("( {words} )")))
        })
    }

    /// Refuses arguments that touch, as in `(+ k(f))`.
    pub fn require_separators(&mut self, arguments: &[Node]) -> Option<()> {
        let touches =
            |pair: &&[Node]| !pair[1].spaced && pair.iter().any(|node| node.word().is_some());
        let Some(pair) = arguments.windows(2).find(touches) else { return Some(()) };
        let message = "two arguments touch, with no space between them";
        let span = pair[0].span.to(pair[1].span);
        let hint = Hint::new("put a space between them, or make them one with `(text ...)`")
            .fix(Fix::new("Put a space between them", [TextEdit::before(pair[1].span, " ")]))
            .fix(Fix::wrap(span, "(text ", ")"));
        let error = Diagnostic::error(SYNTAX, span, message).hint(hint);
        self.fail(self.invisible_cause(pair).unwrap_or(error))
    }

    /// Checks `nodes` as the arguments of `callee`, in the form at `span`.
    pub fn arguments(&mut self, callee: Declared, nodes: &[Node], span: Span) -> Option<Vec<Expr>> {
        let Declared { name, parameters, .. } = callee;
        let relate = |error: Diagnostic| match callee.span {
            Some(declared) => error.related(declared, "declared here"),
            None => error,
        };
        self.require_separators(nodes)?;
        if nodes.len() != parameters.len() {
            let takes = count(parameters.len(), "argument");
            let message = format!("`{name}` takes {takes}, but is given {}", nodes.len());
            let mut error = relate(Diagnostic::error(INVALID_USE, span, message));
            if let Some(last) = parameters.last() {
                let words = nodes.get(parameters.len() - 1..).filter(|_| self.takes_words(last));
                let types: Vec<_> = parameters.iter().map(|ty| self.show(ty)).collect();
                let hint = words.and_then(|words| self.sentence_hint(words));
                error = error.hint(
                    hint.unwrap_or_else(|| format!("it takes {}", types.join(", then ")).into()),
                );
            }
            return self.fail(self.invisible_cause(nodes).unwrap_or(error));
        }
        if let Some((first, second)) = self.swapped(nodes, parameters) {
            let message = format!(
                "the arguments of `{name}` are in the wrong order: {} comes before {}",
                self.show(&parameters[first]),
                self.show(&parameters[second])
            );
            let (first, second) = (nodes[first].span, nodes[second].span);
            let hint =
                Hint::new(format!("swap `{}` and `{}`", self.quote(first), self.quote(second)))
                    .fix(Fix::swap(self.sources, first, second));
            return self.fail(relate(
                Diagnostic::error(INVALID_USE, first.to(second), message).hint(hint),
            ));
        }
        let check = |(node, ty): (&Node, &Type)| {
            let value =
                self.infer(node, if callee.is_loose { Want::Like(ty) } else { Want::Type(ty) });
            self.coerce_for(value, ty, callee.span.map(|span| (span, name)))
        };
        Some(nodes.iter().zip(parameters).map(check).collect())
    }

    /// The two arguments that do not fit, if each plainly fits in the place of the other.
    fn swapped(&self, nodes: &[Node], types: &[Type]) -> Option<(usize, usize)> {
        let mut misfits =
            (0..nodes.len()).filter(|&i| self.would_fit(&nodes[i], &types[i]) == Some(false));
        let first = misfits.next()?;
        let (second, None) = (misfits.next(), misfits.next()) else { return None };
        let trades = |&other: &usize| {
            self.would_fit(&nodes[first], &types[other]) == Some(true)
                && self.would_fit(&nodes[other], &types[first]) == Some(true)
        };
        let second = second.or_else(|| (0..nodes.len()).find(trades)).filter(trades)?;
        Some((first.min(second), first.max(second)))
    }
}
