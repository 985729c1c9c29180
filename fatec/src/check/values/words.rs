//! Bare words: numbers, strings and variables.

use crate::check::common::build::expr;
use crate::check::common::nodes::{Name, is_numeral, is_older_numeral, normal, numeral_type, root};
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::check::state::scopes::{Variable, Wall};
use crate::diagnostic::category::{BARE_WORD, LIMIT};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Expr, ExprKind, TextPart, Type};
use crate::source::Span;
use crate::syntax::Node;

const MAX_PATH: usize = 100;

impl Checker<'_> {
    pub fn word(&mut self, word: &str, span: Span, want: Want) -> Option<Expr> {
        if let Want::Prose = want {
            self.check_prose_word(word, span);
            return Some(expr(
                ExprKind::Text(vec![TextPart::Prose(word.into())]),
                Type::Text,
                span,
            ));
        }
        if is_numeral(word) {
            return self.number(word, span);
        }
        let name = normal(word);
        let variable = root(&name).and_then(|root| self.variable(root));
        let is_captured = || {
            root(&name)
                .and_then(|root| self.scopes.walled(root))
                .is_some_and(|(_, wall)| wall == Wall::Lambda)
        };
        let takes_words = want.ty().is_some_and(|ty| self.takes_words(ty));
        let is_string = match want {
            _ if want.ty() == Some(&Type::Unknown) && variable.is_none() => return None,
            Want::Word => !(is_older_numeral(word) && word.contains('.')),
            Want::Type(_) => takes_words,
            Want::Result(_) => {
                takes_words && !matches!(variable, Some(Variable::Local(_))) && !is_captured()
            }
            Want::Like(_) => takes_words && variable.is_none() && !is_captured(),
            Want::Loose => variable.is_none() && !is_captured() && !is_older_numeral(word),
            Want::Variable | Want::Prose => false,
        };
        if is_string {
            if let Some(variable) = variable {
                let message = format!("`{word}` is a string here, not the variable of that name");
                let warning = Diagnostic::warning(BARE_WORD, span, message)
                    .related(self.describe(variable).2, "the variable is declared here")
                    .hint(Hint::new(format!("write `(var {word})` for the variable, or `(string {word})` for the word")).fix(Fix::wrap(span, "(var ", ")")).fix(Fix::wrap(span, "(string ", ")")));
                self.report(warning);
            } else if matches!((want, word), (Want::Loose, "true" | "false")) {
                let message = format!("`{word}` is a string here, not a bool");
                let hint = Hint::new(format!(
                    "write `({word})` for the bool, or `(string {word})` for the word"
                ))
                .fix(Fix::replace(span, format!("({word})")))
                .fix(Fix::wrap(span, "(string ", ")"));
                self.report(Diagnostic::warning(BARE_WORD, span, message).hint(hint));
            }
            return Some(expr(ExprKind::String(word.into()), Type::String, span));
        }
        if variable.is_none() && is_older_numeral(word) {
            return self.number(word, span);
        }
        self.path(&name, span, want.ty())
    }

    /// Whether `node` is a word that is neither a number nor a variable.
    pub fn is_free_word(&self, node: &Node) -> bool {
        node.word().is_some_and(|word| {
            !is_older_numeral(word)
                && root(&normal(word)).and_then(|root| self.variable(root)).is_none()
        })
    }

    fn number(&mut self, word: &str, span: Span) -> Option<Expr> {
        let ty = numeral_type(word);
        let (kind, hint) = match ty {
            Type::Int => (
                word.parse().ok().map(ExprKind::Int),
                "ints run from -9223372036854775808 to 9223372036854775807",
            ),
            _ => (
                word.parse().ok().filter(|float: &f64| float.is_finite()).map(ExprKind::Float),
                "floats reach about 1.8e308",
            ),
        };
        let Some(kind) = kind else {
            let message = format!("this number is too large for {}", self.show(&ty));
            return self.fail(Diagnostic::error(LIMIT, span, message).hint(hint));
        };
        Some(expr(kind, ty, span))
    }

    /// A variable, and then its fields and elements. `expected` only improves the error.
    pub fn path(&mut self, path: &str, span: Span, expected: Option<&Type>) -> Option<Expr> {
        let name = root(path).unwrap_or(path);
        let mut parts = self.sources.split(span, '.');
        let name_span = parts.next().filter(|_| name != path).unwrap_or(span);
        let Some(variable) = self.variable(name) else {
            match self.variable(path) {
                // Its declaration has had the error for the `.` in its name.
                Some(dotted) => self.note_use(self.describe(dotted).2, span),
                None => self.unknown_variable(Name { text: name, span: name_span }, span, expected),
            }
            return None;
        };
        self.note_use(self.describe(variable).2, name_span);
        let kind = self.read(variable, name);
        let mut value = expr(kind, self.describe(variable).1.clone(), span);
        for (index, (text, part)) in path[name.len()..].split('.').skip(1).zip(parts).enumerate() {
            value = self.step(value, Name { text, span: part }, span)?;
            if index >= MAX_PATH {
                let message = format!("this path is too long: the limit is {MAX_PATH} steps");
                return self.fail(Diagnostic::error(LIMIT, span, message));
            }
        }
        Some(value)
    }
}
