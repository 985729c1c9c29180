//! The names that a story declares, one namespace for each kind.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::heads::Callee;
use super::report::did_you_mean;
use super::{CONFLICTING, Checker, DUPLICATE, MISSING, SYNTAX, invisible};
use crate::builtins;
use crate::diagnostic::Diagnostic;
use crate::program::{EffectId, ExtraTypeId, GlobalId, InputId, SequenceId, Type};
use crate::source::Span;
use crate::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Variable,
    Type,
    Sequence,
    Effect,
    Event,
    Instruction,
    Computation,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Variable => "variable",
            Kind::Type => "type",
            Kind::Sequence => "sequence",
            Kind::Effect => "text effect",
            Kind::Event => "input event",
            Kind::Instruction => "instruction",
            Kind::Computation => "computation",
        }
    }
}

#[derive(Default)]
pub(super) struct Names {
    pub globals: HashMap<String, GlobalId>,
    pub types: HashMap<String, NamedType>,
    pub sequences: HashMap<String, SequenceId>,
    pub effects: HashMap<String, EffectId>,
    pub events: HashMap<String, InputId>,
    /// Without their `!`.
    pub instructions: HashMap<String, Callee>,
    pub computations: HashMap<String, Callee>,
    /// The index of each field of a structure and each variant of an enumeration.
    pub members: HashMap<(Type, String), usize>,
    pub extra_types: HashMap<(String, Vec<Type>), ExtraTypeId>,
    /// The sequences whose bodies are still to be checked, by the position of their definition.
    pub bodies: HashMap<Span, SequenceId>,
    /// Where each name is first declared, be that before or after the present form.
    pub surveyed: HashMap<(Kind, String), Span>,
    /// The declaration that is being checked, which cannot use its own name.
    pub declaring: Option<Span>,
    /// A later, misplaced definition may yet explain these.
    pub unknown_sequences: Vec<(String, Span)>,
    /// Whether a form is only being tried, so that no complaint about it will be shown.
    pub is_trial: bool,
    /// What a misshapen declaration may have been meant to declare.
    excused: HashSet<String>,
    claimed: HashMap<(Kind, String), Span>,
    reported: HashSet<(Kind, String)>,
}

pub(super) struct NamedType {
    pub meaning: TypeMeaning,
    /// Whether the walk has passed its declaration.
    pub is_visible: bool,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum TypeMeaning {
    Plain(Type),
    /// An extra type that takes arguments.
    Generic {
        arity: usize,
        comparable: bool,
    },
}

/// The outcome of declaring a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    New,
    /// The same declaration again, in a file that is included twice.
    Repeated,
    Taken,
}

impl Names {
    pub fn hide_types(&mut self) {
        self.types.values_mut().for_each(|named| named.is_visible = false);
    }

    pub fn visible_type(&self, name: &str) -> Option<&NamedType> {
        self.types.get(name).filter(|named| named.is_visible)
    }

    pub fn member(&self, owner: &Type, name: &str) -> Option<usize> {
        self.members.get(&(owner.clone(), name.to_owned())).copied()
    }

    /// Whether this is the first complaint about a name. One missing declaration is one mistake.
    pub fn is_first_complaint(&mut self, kind: Kind, name: &str) -> bool {
        self.is_trial || self.reported.insert((kind, name.to_owned()))
    }

    /// Lets any word in `nodes` be unknown with no error, as they are a declaration that had one.
    pub fn excuse(&mut self, nodes: &[Node]) {
        for node in if self.is_trial { &[] } else { nodes } {
            self.excused.extend(node.word().map(|word| normal(word).into_owned()));
            self.excuse(node.children().unwrap_or_default());
        }
    }

    pub fn is_excused(&self, name: &str) -> bool {
        self.excused.contains(name)
    }
}

/// The form in which names compare: an accent typed apart is the same name.
pub(super) fn normal(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

impl Checker<'_> {
    /// The word that names a `noun`.
    pub(super) fn name<'n>(&mut self, node: &'n Node, noun: &str) -> Option<Cow<'n, str>> {
        let Some(word) = node.word() else {
            let message = format!("expected the name of the {noun}, which is one word");
            return self.fail(Diagnostic::error(SYNTAX, node.span, message));
        };
        Some(normal(word))
    }

    /// The name that a declaration gives to a `noun`.
    pub(super) fn new_name(&mut self, node: &Node, noun: &str) -> Option<String> {
        self.names.excuse(node.children().unwrap_or_default());
        let name = self.name(node, noun)?;
        if name.contains('.') {
            let message = format!("the name `{name}` cannot have a `.`, which selects a field");
            let hint = format!("write `{}`", name.replace('.', "_"));
            self.report(Diagnostic::error(SYNTAX, node.span, message).hint(hint));
            self.names.is_first_complaint(Kind::Variable, &name);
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

    pub(super) fn claim(&mut self, kind: Kind, name: &str, span: Span) -> Claim {
        let noun = kind.noun();
        let is_reserved = match kind {
            Kind::Instruction => builtins::look_up(&format!("{name}!")).reserved,
            Kind::Computation => builtins::look_up(name).reserved,
            Kind::Type => super::types::primitive(name).is_some(),
            _ => false,
        };
        if is_reserved {
            let bang = if kind == Kind::Instruction { "!" } else { "" };
            let message = format!("`{name}{bang}` is built in, so the story cannot declare it");
            let hint = format!("choose another name, such as `#{name}`");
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

    pub(super) fn warn_of_repeat(&mut self, noun: &str, name: &str, span: Span) {
        let message =
            format!("the {noun} `{name}` is declared again, as its file is included twice");
        let hint = "move it to a file that is loaded with `require`";
        self.report(Diagnostic::warning(DUPLICATE, span, message).hint(hint));
    }

    /// The error for a name that is declared, but only further on.
    pub(super) fn declared_later(&self, kind: Kind, name: &str, span: Span) -> Option<Diagnostic> {
        let &declaration = self.names.surveyed.get(&(kind, name.to_owned()))?;
        let noun = kind.noun();
        if self.names.declaring == Some(declaration) {
            let message = format!("the {noun} `{name}` cannot be used in its own declaration");
            let hint = match kind {
                Kind::Instruction => "a sequence can visit itself: use `define_sequence`",
                Kind::Type => "a structure or an enumeration can hold a pointer to its own type",
                Kind::Variable => "declare it with no value, and then `set!` it",
                _ => "for recursion, declare a global lambda first and then `set!` it",
            };
            return Some(Diagnostic::error(MISSING, span, message).hint(hint));
        }
        let message = format!("the {noun} `{name}` is used before its declaration");
        let error = Diagnostic::error(MISSING, span, message).related(declaration, "declared here");
        Some(error.hint("move the declaration up: only sequences can be used before theirs"))
    }

    /// Reports a name that nothing visible declares. `near` is what it may be a slip for.
    pub(super) fn unknown_name(
        &mut self,
        kind: Kind,
        name: &str,
        span: Span,
        near: Option<String>,
        advice: String,
    ) {
        let error = Diagnostic::error(MISSING, span, format!("unknown {} `{name}`", kind.noun()));
        let (error, is_shared) = match (self.declared_later(kind, name, span), near) {
            (Some(later), _) => (later, true),
            _ if self.reports.has_gaps || self.names.is_excused(name) => return,
            (None, Some(near)) => (error.hint(did_you_mean(&near)), false),
            (None, None) => (error.hint(advice), true),
        };
        if !is_shared || self.names.is_first_complaint(kind, name) {
            self.report(error);
        }
    }
}
