//! What the checker knows at each point of a story. The other folders add methods to `Checker`.

pub mod names;
pub mod properties;
mod reporting;
pub mod reports;
pub mod scopes;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use self::names::Names;
use self::properties::Properties;
use self::reports::Reports;
use self::scopes::{Scopes, Variable};
use crate::builtins::Value;
use crate::check::loading::{LoadedFiles, Unit};
use crate::index::Occurrences;
use crate::program::{EntryId, OnceId, Program, SequenceId, Stmt, Type, VaryId};
use crate::source::{Sources, Span};

pub struct Checker<'a> {
    pub sources: &'a Sources,
    pub units: &'a [Unit],
    pub program: Program,
    pub reports: Reports,
    pub names: Names,
    pub scopes: Scopes,
    /// The properties of each declared type, once its declaration is complete.
    pub properties: HashMap<Type, Properties>,
    pub uses: Uses,
    pub occurrences: Occurrences,
    pub progress: Progress,
    /// Keyed by position, so that both copies in a file that is included twice share one state.
    pub varies: HashMap<Span, VaryId>,
    pub onces: HashMap<Span, OnceId>,
    /// Whether each conditional of version 2 holds only prose. A nested one is asked about often.
    pub prose_conditionals: RefCell<HashMap<Span, bool>>,
    pub opening: Opening,
    pub is_translated: bool,
    pub context: Context,
    /// The statements so far of the block that is being checked.
    pub out: Vec<Stmt>,
}

/// What surrounds the form that is being checked.
#[derive(Clone, Copy)]
pub struct Context {
    pub sequence: SequenceId,
    pub in_loop: bool,
    /// Set where no statement can be inserted, as in a lambda, which rules out `new`. It names that
    /// place for the error.
    pub pure: Option<&'static str>,
}

/// What gives the globals of version 2 their values. It will open the top level.
#[derive(Default)]
pub struct Opening {
    pub early: Vec<Stmt>,
    pub first: Vec<Stmt>,
    pub has_late_draw: bool,
}

/// What `recovery` needs to know.
#[derive(Default)]
pub struct Progress {
    /// The parts that have been checked of each form that is still open.
    pub read: Vec<Span>,
    /// Whether the present form is inside one that failed, and is only read for its names.
    pub is_recovering: bool,
    /// Whether the present file has been checked before.
    pub is_repeat: bool,
    /// The last form whose head was unknown, with the name that was probably meant.
    pub misspelt: Option<(Span, String)>,
}

/// What is checked only once the whole story has been read.
#[derive(Default)]
pub struct Uses {
    /// Pairs of a sequence and one that it visits, jumps to or takes as a value.
    pub calls: Vec<(SequenceId, SequenceId)>,
    /// The variables that get a warning if nothing reads them.
    pub watched: Vec<Variable>,
    /// Every tag and glue, and those of them that stand where they may.
    pub marks: Vec<(Span, Value)>,
    pub placed_marks: HashSet<Span>,
    /// The name in each `chosen`.
    pub entries: Vec<(EntryId, Span)>,
    /// The shared options that some choice offers, by the span of their definition.
    pub shared: HashSet<Span>,
    /// The bytes of shared options that have been copied.
    pub shared_size: usize,
}

impl<'a> Checker<'a> {
    pub fn new(sources: &'a Sources, loaded: &'a LoadedFiles) -> Self {
        let mut program = Program::default();
        let second = loaded.units.iter().filter(|unit| unit.is_version_2());
        program.version_2 = second.map(|unit| unit.file).collect();
        Self {
            sources,
            units: &loaded.units,
            program,
            reports: Reports::new(loaded.diagnostics.clone(), loaded.has_gaps),
            names: Names::default(),
            scopes: Scopes::default(),
            properties: HashMap::new(),
            uses: Uses::default(),
            occurrences: Occurrences::default(),
            progress: Progress::default(),
            varies: HashMap::new(),
            onces: HashMap::new(),
            prose_conditionals: RefCell::default(),
            opening: Opening::default(),
            is_translated: false,
            context: Context { sequence: Program::TOP_LEVEL, in_loop: false, pure: None },
            out: Vec::new(),
        }
    }

    pub fn within<T>(&mut self, context: Context, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let checked = check(self);
        self.context = outer;
        checked
    }

    /// Checks something that is evaluated apart from the instruction around it.
    pub fn purely<T>(&mut self, what: &'static str, check: impl FnOnce(&mut Self) -> T) -> T {
        self.within(Context { pure: Some(what), ..self.context }, check)
    }
}
