//! Gives names to new declarations, and reports names that clash or are unknown.

use std::borrow::Cow;

use crate::builtins;
use crate::check::common::invisible;
use crate::check::common::nodes::{Name, normal};
use crate::check::common::wording::did_you_mean;
use crate::check::state::Checker;
use crate::check::state::names::Namespace;
use crate::check::types::written::primitive;
use crate::diagnostic::category::{CONFLICTING, DUPLICATE, MISSING, SYNTAX};
use crate::diagnostic::{Cause, Diagnostic, Fix, Hint, TextEdit};
use crate::source::Span;
use crate::syntax::{Node, as_typed};

/// The outcome of declaring a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    New,
    /// The same declaration again, in a file that is included twice.
    Repeated,
    Taken,
}

impl Checker<'_> {
    /// The word that names a `noun`.
    pub fn name<'n>(&mut self, node: &'n Node, noun: &str) -> Option<Cow<'n, str>> {
        let Some(word) = node.word() else {
            let message = format!("expected the name of the {noun}, which is one word");
            return self.fail(Diagnostic::error(SYNTAX, node.span, message));
        };
        self.progress.read.push(node.span);
        Some(normal(word))
    }

    /// The name that a declaration gives to a `noun`.
    pub fn new_name(&mut self, node: &Node, noun: &str) -> Option<String> {
        self.names.excuse(node.children().unwrap_or_default());
        let name = self.name(node, noun)?;
        if name.contains('.') {
            let message = format!("the name `{name}` cannot have a `.`, which selects a field");
            let plain = name.replace('.', "_");
            let hint = Hint::new(format!("write `{plain}`"))
                .fix(Fix::replace(node.span, as_typed(&plain)));
            self.report(
                Diagnostic::error(SYNTAX, node.span, message).cause(Cause::BadName).hint(hint),
            );
            self.names.is_first_complaint(Namespace::Variable, &name);
        } else if let Some((offset, character)) = invisible::find(&name)
            && !matches!(character, '\u{3000}' | '\u{200E}' | '\u{200F}' | '（' | '）')
            && let Some(error) = self.invisible_cause(std::slice::from_ref(node))
        {
            self.report(error);
            // Go on with the name as it looks.
            return Some(match character.is_whitespace() && offset > 0 {
                true => name[..offset].to_owned(),
                false => name.replace(character, ""),
            });
        }
        Some(name.into_owned())
    }

    pub fn claim(&mut self, kind: Namespace, name: &str, span: Span) -> Claim {
        let noun = kind.noun();
        let is_reserved = match kind {
            Namespace::Instruction => builtins::look_up(&format!("{name}!")).reserved,
            Namespace::Computation => builtins::look_up(name).reserved,
            Namespace::Type => primitive(name).is_some(),
            _ => false,
        };
        if is_reserved {
            let bang = if kind == Namespace::Instruction { "!" } else { "" };
            let message = format!("`{name}{bang}` is built in, so the story cannot declare it");
            let hint = Hint::new(format!("choose another name, such as `#{name}`"))
                .fix(Fix::new(format!("Write `#{name}`"), [TextEdit::before(span, "#")]));
            self.report(Diagnostic::error(CONFLICTING, span, message).hint(hint));
            return Claim::Taken;
        }
        let key = (kind, name.to_owned());
        match self.names.claimed.get(&key) {
            None => {
                self.names.claimed.insert(key, span);
                Claim::New
            }
            Some(&first) if first == span => {
                self.warn_of_repeat(noun, name, span);
                Claim::Repeated
            }
            Some(&first) => {
                let message = format!("the {noun} `{name}` is already declared");
                let error = Diagnostic::error(CONFLICTING, span, message);
                self.report(error.related(first, "first declared here").hint("rename one of them"));
                Claim::Taken
            }
        }
    }

    pub fn warn_of_repeat(&mut self, noun: &str, name: &str, span: Span) {
        let message =
            format!("the {noun} `{name}` is declared again, as its file is included twice");
        let hint = "move it to a file that is loaded with `require`";
        self.report(Diagnostic::warning(DUPLICATE, span, message).hint(hint));
    }

    /// The error for a name that is declared, but only further on.
    pub fn declared_later(&self, kind: Namespace, name: &str, span: Span) -> Option<Diagnostic> {
        let &declaration = self.names.first_declarations.get(&(kind, name.to_owned()))?;
        let noun = kind.noun();
        if self.names.declaring == Some(declaration) {
            let message = format!("the {noun} `{name}` cannot be used in its own declaration");
            let hint = match kind {
                Namespace::Instruction => "a sequence can visit itself: use `define_sequence`",
                Namespace::Type => {
                    "a structure or an enumeration can hold a pointer to its own type"
                }
                Namespace::Options => "put the choice that uses them in a sequence, and visit that",
                Namespace::Variable => "declare it with no value, and then `set!` it",
                _ => "for recursion, declare a global lambda first and then `set!` it",
            };
            return Some(Diagnostic::error(MISSING, span, message).hint(hint));
        }
        let message = format!("the {noun} `{name}` is used before its declaration");
        let error = Diagnostic::error(MISSING, span, message).related(declaration, "declared here");
        Some(error.hint("move the declaration up: only sequences can be used before theirs"))
    }

    /// Reports a name that nothing visible declares. `near` is what it may be a slip for.
    pub fn unknown_name(
        &mut self,
        kind: Namespace,
        name: Name,
        span: Span,
        near: Option<String>,
        advice: Hint,
    ) {
        self.note_name(kind, name);
        let Name { text: name, span: name_span } = name;
        let error = Diagnostic::error(MISSING, span, format!("unknown {} `{name}`", kind.noun()));
        let (error, is_shared) = match (self.declared_later(kind, name, span), near) {
            (Some(later), _) => (later, true),
            _ if self.reports.has_gaps || self.names.is_excused(name) => return,
            (None, Some(near)) => (error.hint(did_you_mean(&near, name_span)), false),
            (None, None) => (error.hint(advice), true),
        };
        if !is_shared || self.names.is_first_complaint(kind, name) {
            self.report(error);
        }
    }

    /// Advises declaring an effect or an input event. It has a fix unless there are types to fill in.
    pub fn declaration_hint(&self, keyword: &str, name: Name, has_arguments: bool) -> Hint {
        let hint = Hint::new(format!("declare it first: `({keyword} {})`", name.text));
        let unit = self.units.iter().find(|unit| unit.file == name.span.file);
        let first = unit.and_then(|unit| unit.body().first()).filter(|_| !has_arguments);
        hint.fix(first.map(|first| {
            let declaration = format!("({keyword} {})", self.sources.text(name.span));
            Fix::new(
                format!("Add `{declaration}`"),
                [TextEdit::before(first.span, declaration + "\n")],
            )
        }))
    }
}
