//! The names that a story declares, with one namespace for each kind.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::scopes::Horizon;
use crate::builtins::Builtin;
use crate::check::common::nodes::normal;
use crate::program::{
    CommandId, ComputationId, EffectId, EntryId, EnumId, ExtraTypeId, GlobalId, HostCallId,
    InputId, SequenceId, SpeakerId, TagId, Type,
};
use crate::source::Span;
use crate::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Variable,
    Type,
    Sequence,
    Effect,
    Event,
    Instruction,
    Computation,
    Speaker,
    Tag,
    Entry,
    Options,
}

impl Namespace {
    pub fn noun(self) -> &'static str {
        match self {
            Namespace::Variable => "variable",
            Namespace::Type => "type",
            Namespace::Sequence => "sequence",
            Namespace::Effect => "text effect",
            Namespace::Event => "input event",
            Namespace::Instruction => "instruction",
            Namespace::Computation => "computation",
            Namespace::Speaker => "speaker",
            Namespace::Tag => "tag",
            Namespace::Entry => "entry",
            Namespace::Options => "set of options",
        }
    }
}

#[derive(Default)]
pub struct Names {
    pub globals: HashMap<String, GlobalId>,
    pub constants: HashMap<String, ComputationId>,
    pub types: HashMap<String, NamedType>,
    pub sequences: HashMap<String, SequenceId>,
    pub effects: HashMap<String, EffectId>,
    pub events: HashMap<String, InputId>,
    pub speakers: HashMap<String, SpeakerId>,
    pub tags: HashMap<String, TagId>,
    /// Those that are only asked about so far are among them.
    pub entries: HashMap<String, EntryId>,
    pub options: HashMap<String, Rc<SharedOptions>>,
    /// Keyed by the name without its `!`.
    pub instructions: HashMap<String, Callee>,
    pub computations: HashMap<String, Callee>,
    /// The index of each field of a structure and each variant of an enumeration.
    pub members: HashMap<(Type, String), usize>,
    pub extra_types: HashMap<(String, Vec<Type>), ExtraTypeId>,
    /// The sequences whose bodies are still to be checked, by the position of their definition.
    pub bodies: HashMap<Span, SequenceId>,
    /// Where each name is first declared, be that before or after the present form.
    pub first_declarations: HashMap<(Namespace, String), Span>,
    /// The declaration that is being checked, which cannot use its own name.
    pub declaring: Option<Span>,
    pub complaints: Complaints,
    /// Where each `declare_rename` has its names, by the position of the form.
    pub renamed: HashMap<Span, RenameSpans>,
    /// Whether a form is only being tried, so that no complaint about it will be shown.
    pub is_trial: bool,

    /// Where each name that has been declared so far was declared.
    pub claimed: HashMap<(Namespace, String), Span>,
}

/// A `define_options`.
pub struct SharedOptions {
    pub span: Span,
    pub name: Span,
    /// Its list of parameters, then its entries.
    pub nodes: Vec<Node>,
    pub horizon: Horizon,
    pub is_sound: bool,
}

/// What decides whether an unknown name is reported.
#[derive(Default)]
pub struct Complaints {
    /// Uses of sequences that are not defined. They are reported at the end, since a misplaced
    /// definition may still turn up.
    pub unknown_sequences: Vec<UnknownSequence>,
    /// Words in declarations that had a mistake. They are not reported as unknown names.
    excused: HashSet<String>,
    reported: HashSet<(Namespace, String)>,
}

pub struct UnknownSequence {
    pub name: String,
    pub span: Span,
    /// The head of the form, if that is a visit.
    pub visit: Option<Span>,
    /// Whether it was met only in a trial.
    pub is_trial: bool,
}

#[derive(Clone, Copy)]
pub struct RenameSpans {
    pub owner: Option<Span>,
    pub new: Span,
}

pub struct NamedType {
    pub meaning: TypeMeaning,
    /// Whether the present pass has reached its declaration.
    pub is_visible: bool,
    pub span: Span,
}

#[derive(Clone)]
pub enum TypeMeaning {
    Plain(Type),
    /// An extra type that takes arguments.
    Generic {
        arity: usize,
        comparable: bool,
    },
}

/// What the head of a form names.
#[derive(Clone, Copy)]
pub enum Callee {
    Builtin(&'static Builtin),
    Computation(ComputationId),
    HostCall(HostCallId),
    /// With the offset of the variant's name in the head.
    Variant(EnumId, usize),
    Instruction(SequenceId),
    Command(CommandId),
    Speaker(SpeakerId),
    /// Its declaration has a mistake.
    Mistaken,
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
    pub fn is_first_complaint(&mut self, kind: Namespace, name: &str) -> bool {
        self.is_trial || self.complaints.reported.insert((kind, name.to_owned()))
    }

    /// Stops the words in `nodes`, a declaration with a mistake, from being reported as unknown.
    pub fn excuse(&mut self, nodes: &[Node]) {
        for node in if self.is_trial { &[] } else { nodes } {
            self.complaints.excused.extend(node.word().map(|word| normal(word).into_owned()));
            self.excuse(node.children().unwrap_or_default());
        }
    }

    pub fn is_excused(&self, name: &str) -> bool {
        self.complaints.excused.contains(name)
    }
}
