//! Bare words: numbers, strings and variables.

use super::names::{Kind, normal};
use super::scopes::{Variable, Wall};
use super::values::Want;
use super::{BARE_WORD, Checker, INCOMPATIBLE, LIMIT, MISSING, SYNTAX, expr};
use crate::builtins::{self, Form, Value};
use crate::diagnostic::Diagnostic;
use crate::program::{Expr, ExprKind, TextPart, Type};
use crate::source::Span;
use crate::syntax::Node;

const MAX_PATH: usize = 100;

pub(super) fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `word` is a number wherever it is an argument.
pub(super) fn is_numeral(word: &str) -> bool {
    word.strip_prefix('-').unwrap_or(word).splitn(2, '.').all(is_digits)
}

/// Whether `word` is a number such as `.5`, `+4` or `1e3`, unless it can be something else.
fn is_older_numeral(word: &str) -> bool {
    word.ends_with(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok()
}

fn numeral_type(word: &str) -> Type {
    if word.contains(['.', 'e', 'E']) { Type::Float } else { Type::Int }
}

/// The variable's name in a path such as `hero.bag.0`, if `word` is a path.
fn root(word: &str) -> Option<&str> {
    word.split('.').next().filter(|_| !word.split('.').any(str::is_empty))
}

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
    pub(super) fn word(&mut self, word: &str, span: Span, want: Want) -> Option<Expr> {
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
                    .hint(format!(
                        "write `(var {word})` for the variable, or `(string {word})` for the word"
                    ));
                self.report(warning);
            } else if matches!((want, word), (Want::Loose, "true" | "false")) {
                let message = format!("`{word}` is a string here, not a bool");
                let hint =
                    format!("write `({word})` for the bool, or `(string {word})` for the word");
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
    pub(super) fn is_free_word(&self, node: &Node) -> bool {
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
    pub(super) fn path(&mut self, path: &str, span: Span, expected: Option<&Type>) -> Option<Expr> {
        let name = root(path).unwrap_or(path);
        let Some(variable) = self.variable(name) else {
            if self.variable(path).is_none() {
                self.unknown_variable(name, span, expected);
            }
            return None;
        };
        let kind = match variable {
            Variable::Local(id) => ExprKind::Local(id),
            Variable::Global(id) => ExprKind::Global(id),
        };
        let mut value = expr(kind, self.describe(variable).1.clone(), span);
        for (index, step) in path[name.len()..].split('.').skip(1).enumerate() {
            value = self.step(value, step, span)?;
            if index >= MAX_PATH {
                let message = format!("this path is too long: the limit is {MAX_PATH} steps");
                return self.fail(Diagnostic::error(LIMIT, span, message));
            }
        }
        Some(value)
    }

    fn unknown_variable(&mut self, name: &str, span: Span, expected: Option<&Type>) {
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
        let near = self.reports.nearest(name, locals.chain(self.names.globals.keys()));
        if near.is_none()
            && let Some(&ended) = self.scopes.ended.get(name)
            && self.declared_later(Kind::Variable, name, span).is_none()
        {
            let message = format!("the variable `{name}` is not in scope here");
            let error = Diagnostic::error(MISSING, span, message)
                .related(self.program.locals[ended].span, "this one ends with the form around it")
                .hint("declare it before that form, or make it a `global`");
            if self.names.is_first_complaint(Kind::Variable, name) {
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
        self.unknown_name(Kind::Variable, name, span, near, advice);
    }

    fn out_of_sight(&self, name: &str, span: Span) -> Option<Diagnostic> {
        let (local, wall) = self.scopes.walled(name)?;
        let (body, hint) = match wall {
            Wall::Lambda => {
                ("a lambda", "make it the lambda's first parameter, and fix that with `partial`")
            }
            Wall::Computation => ("a computation", "pass it as an argument, or make it a `global`"),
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
        Some(Diagnostic::error(INCOMPATIBLE, span, message).hint(format!("write `({form})`")))
    }

    /// The type of `node`, if that can be seen without checking it.
    pub(super) fn glimpse(&self, node: &Node) -> Option<Type> {
        let of_variable = |path: &str| {
            let path = normal(path);
            let mut ty = self.describe(self.variable(root(&path)?)?).1;
            for step in path.split('.').skip(1) {
                while let Some(target) = ty.pointee() {
                    ty = target;
                }
                ty = match ty {
                    Type::Struct(id) => {
                        &self.program.structs[*id].fields.get(self.names.member(ty, step)?)?.ty
                    }
                    Type::List(element) | Type::Set(element) => element,
                    Type::Tuple(parts) => parts.get(step.parse::<usize>().ok()?)?,
                    _ => return None,
                };
            }
            Some(ty.clone()).filter(|ty| *ty != Type::Unknown)
        };
        if let Some(word) = node.word() {
            return if is_numeral(word) { Some(numeral_type(word)) } else { of_variable(word) };
        }
        let Some((name, arguments)) = node.call() else { return Some(Type::String) };
        match (builtins::look_up(name).value?.form, arguments) {
            (Form::Value(Value::Var), [path]) => of_variable(path.word()?),
            (Form::Value(Value::Bool(_)), _) => Some(Type::Bool),
            (Form::Value(Value::String), _) => Some(Type::String),
            (Form::Value(Value::Text), _) => Some(Type::Text),
            _ => None,
        }
    }

    /// Whether `node` can be a `ty`, if that can be seen without checking it.
    pub(super) fn would_fit(&self, node: &Node, ty: &Type) -> Option<bool> {
        match node.word() {
            _ if *ty == Type::Unknown => None,
            Some(word) if !is_numeral(word) && self.takes_words(ty) => Some(true),
            Some(_) if self.is_free_word(node) => Some(false),
            _ => Some(self.fits(&self.glimpse(node)?, self.program.base(ty))),
        }
    }
}
