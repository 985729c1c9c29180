//! A label that is meant to be one form, and lacks the parentheses of its own around that.

use super::page::is_capitalised;
use crate::builtins::{Conditional, Form, Value};
use crate::check::common::nodes::normal;
use crate::check::prose::forms::MODES;
use crate::check::state::Checker;
use crate::check::state::names::Callee;
use crate::diagnostic::category::BARE_WORD;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::Type;
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub fn code_as_a_label(&mut self, label: &Node) {
        let Some((name, arguments)) = label.call() else { return };
        let message =
            format!("this label shows the word `{name}`: its parentheses belong to `option`");
        let hint = if let Some(Callee::Speaker(_)) = self.statement_head(name) {
            Hint::new(format!("a label has no speaker: put `({name} (echo))` in the option's body"))
        } else if self.is_meant_as_code(name, arguments) {
            match arguments {
                [path, _, ..] if name == "var" => {
                    Hint::new("give the variable parentheses of its own: `((var NAME) ...)`")
                        .fix(Fix::wrap(Span { start: label.span.start + 1, ..path.span }, "(", ")"))
                }
                _ => Hint::new(format!("for its value, write `({})`", self.quote(label.span)))
                    .fix(Fix::wrap(label.span, "(", ")")),
            }
        } else {
            return;
        };
        self.trap_over(label.span, Diagnostic::warning(BARE_WORD, label.span, message).hint(hint));
    }

    fn is_meant_as_code(&self, name: &str, arguments: &[Node]) -> bool {
        let Some(callee) = self.value_head(name) else { return false };
        if name.contains(['_', ':']) {
            return true;
        }
        let Callee::Builtin(row) = callee else {
            let takes = |id| self.program.computations[id].parameters.len() == arguments.len();
            return matches!(callee, Callee::Computation(id) if takes(id))
                && !arguments.iter().any(|it| self.is_free_word(it));
        };
        let Some(first) = arguments.first() else { return false };
        let (word, ty) = (normal(first.word().unwrap_or_default()), self.glimpse(first));
        let is_form = first.children().is_some();
        match row.form {
            Form::Value(Value::Var) => ty.is_some(),
            Form::Value(Value::Arithmetic(_)) => {
                arguments.len() > 1 && arguments.iter().all(|it| !self.is_free_word(it))
            }
            Form::Value(Value::Vary) => MODES.iter().any(|mode| mode.0 == word),
            Form::Value(Value::Tag) => self.names.tags.contains_key(&*word),
            Form::Value(Value::Eval) => matches!(ty, Some(Type::Lambda(..))),
            Form::Value(Value::String) => is_capitalised(first),
            // "text Ann back" is a fair label.
            Form::Value(Value::Text) => {
                is_capitalised(first) && arguments.iter().any(|it| it.call().is_some())
            }
            Form::Conditional(Conditional::If | Conditional::IfElse) => {
                arguments.len() > 1 && (ty == Some(Type::Bool) || is_form && ty.is_none())
            }
            Form::Conditional(_) => {
                arguments.len() > 1 && (is_form || ty.is_some()) && arguments[1].word().is_none()
            }
            _ => false,
        }
    }
}
