//! What a writer may have meant by a word that names no variable.

use crate::check::common::nodes::Name;
use crate::check::state::Checker;
use crate::check::state::names::Namespace;
use crate::check::state::scopes::Wall;
use crate::diagnostic::category::{INCOMPATIBLE, MISSING, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::Type;
use crate::source::Span;
use crate::syntax::as_typed;

/// The error for a word such as `1,5`, `1,000` or `5.`.
fn misspelt_number(word: &str, span: Span) -> Option<Diagnostic> {
    let digits = word.strip_prefix('-').unwrap_or(word);
    let is_near = digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.contains([',', '.', '_', '%'])
        && digits.chars().all(|c| c.is_ascii_digit() || ",._%".contains(c));
    let hint = "an int is written like `1500`, and a float like `1.5` or `5.0`; \
                only spaces separate arguments";
    is_near.then(|| Diagnostic::error(SYNTAX, span, format!("`{word}` is not a number")).hint(hint))
}

impl Checker<'_> {
    /// `span` is that of the whole path that starts with `root`.
    pub fn unknown_variable(&mut self, root: Name, span: Span, expected: Option<&Type>) {
        let name = root.text;
        if let Some(error) =
            self.out_of_sight(name, span).or_else(|| self.lacks_parentheses(name, span, expected))
        {
            return self.report(error);
        }
        if self.names.is_excused(name) {
            return;
        }
        if let Some(error) = misspelt_number(name, span) {
            return self.report(error);
        }
        if self.names.is_trial {
            return;
        }
        let locals = self.scopes.visible().iter().map(|&local| &self.program.locals[local].name);
        let near = self.reports.nearest(
            name,
            locals.chain(self.names.globals.keys()).chain(self.names.constants.keys()),
        );
        if near.is_none()
            && let Some(&ended) = self.scopes.ended.get(name)
            && self.declared_later(Namespace::Variable, name, span).is_none()
        {
            let message = format!("the variable `{name}` is not in scope here");
            let error = Diagnostic::error(MISSING, span, message)
                .related(self.program.locals[ended].span, "this one ends with the form around it")
                .hint("declare it before that form, or make it a `global`");
            if self.names.is_first_complaint(Namespace::Variable, name) {
                self.report(error);
            }
            return;
        }
        let advice = match expected {
            Some(ty) => {
                format!("{} is expected here, so a bare word must be a variable", self.show(ty))
            }
            None => format!("declare it first: `(global TYPE {name})` or `(local TYPE {name})`"),
        };
        self.unknown_name(Namespace::Variable, root, span, near, advice.into());
    }

    fn out_of_sight(&self, name: &str, span: Span) -> Option<Diagnostic> {
        let (local, wall) = self.scopes.walled(name)?;
        let (body, hint) = match wall {
            Wall::Lambda => (
                "a lambda",
                "make it a parameter and fix that with `partial`, or use `(fate_version 2)`",
            ),
            Wall::Computation => ("a computation", "pass it as an argument, or make it a `global`"),
            Wall::Options => ("shared options", "pass it as an argument, or make it a `global`"),
            Wall::Constant => ("a constant", "make it a `constant` too"),
            Wall::Global => {
                ("a global's first value", "declare the global with no value, and then `set!` it")
            }
            Wall::Sequence => ("a sequence", "pass it as an argument, or make it a `global`"),
        };
        let message = format!("{body} cannot see the local `{name}`, which is declared outside it");
        Some(
            Diagnostic::error(MISSING, span, message)
                .related(self.program.locals[local].span, "declared here")
                .hint(hint),
        )
    }

    /// The error for a bare word that names a value which is written as a form.
    fn lacks_parentheses(
        &self,
        name: &str,
        span: Span,
        expected: Option<&Type>,
    ) -> Option<Diagnostic> {
        let lower = name.to_lowercase();
        let form = match expected {
            _ if matches!(&*lower, "true" | "false") => lower,
            Some(Type::Maybe(_)) if name == "none" => lower,
            Some(Type::Bool) if name == "not" => "not ...".into(),
            Some(ty @ Type::Enum(id)) => {
                let variant = name
                    .rsplit(':')
                    .next()
                    .filter(|variant| self.names.member(ty, variant).is_some())?;
                format!("{}:{variant}", self.program.enums[*id].name)
            }
            Some(Type::Sequence(_)) if self.names.sequences.contains_key(name) => {
                format!("sequence {name}")
            }
            _ => return None,
        };
        let message = format!("`{name}` is only a word here: the value is written `({form})`");
        let mut hint = Hint::new(format!("write `({form})`"));
        // `not` needs its operand too, and a path would lose its steps.
        if name != "not" && !self.sources.text(span).contains('.') {
            let words: Vec<_> = form.splitn(2, ' ').map(as_typed).collect();
            hint = hint.fix(Fix::replace(span, format!("({})", words.join(" "))));
        }
        Some(Diagnostic::error(INCOMPATIBLE, span, message).hint(hint))
    }
}
