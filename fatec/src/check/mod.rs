//! Gives a story's words and parentheses their meaning, and finds its mistakes.
//!
//! `files` settles which files are loaded where. `survey` then declares the types and the
//! sequences' parameters, since a sequence can be used before its definition. One walk in the order
//! of the text does the rest, and `lints` looks over the result.
//!
//! A function that returns `None`, or a value of type `Unknown`, has reported why.

mod asides;
mod branches;
mod callbacks;
mod calls;
mod casts;
mod changes;
mod choices;
mod collections;
mod compounds;
mod convert;
mod declarations;
mod facts;
mod files;
mod heads;
mod instructions;
mod invisible;
mod iteration;
mod lambdas;
mod lints;
mod loops;
mod names;
mod operators;
mod order;
mod patterns;
mod places;
mod prose;
mod renames;
mod report;
mod scopes;
mod sequences;
mod survey;
mod types;
mod unknown;
mod values;
mod words;

use std::collections::HashMap;

use crate::diagnostic::{Diagnostic, Severity};
use crate::load::Loader;
use crate::program::{
    Block, Expr, ExprKind, LocalId, OnceId, Program, Sequence, SequenceId, Stmt, Type, VaryId,
};
use crate::source::{FileId, Sources, Span};

/// Whether the first file must open with `(fate_version 1)`. Loaded files always must.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    Required,
    Optional,
}

const SYNTAX: &str = "syntax";
const MISSING: &str = "missing_declaration";
const CONFLICTING: &str = "conflicting";
const INCOMPATIBLE: &str = "incompatible";
const INCOMPARABLE: &str = "incomparable";
const INVALID_USE: &str = "invalid_use";
const FILE: &str = "file";
const LIMIT: &str = "limit";
const BARE_WORD: &str = "bare_word";
const UNREACHABLE: &str = "unreachable";
const UNUSED_SEQUENCE: &str = "unused_sequence";
const UNUSED_VARIABLE: &str = "unused_variable";
const DUPLICATE: &str = "duplicate_declaration";

/// Every category of diagnostic, with its severity and what it covers.
pub const CATEGORIES: &[(&str, Severity, &str)] = &[
    (SYNTAX, Severity::Error, "a form that is not written as it must be"),
    (MISSING, Severity::Error, "a name that is not declared, or not visible from here"),
    (CONFLICTING, Severity::Error, "a name that is already taken"),
    (INCOMPATIBLE, Severity::Error, "a value of the wrong type"),
    (INCOMPARABLE, Severity::Error, "a type that cannot be compared or ordered"),
    (INVALID_USE, Severity::Error, "a form in the wrong place, or with the wrong arguments"),
    (FILE, Severity::Error, "a file that cannot be loaded"),
    ("encoding", Severity::Error, "a file that is not text in a known encoding"),
    (LIMIT, Severity::Error, "a story past one of the compiler's limits"),
    (BARE_WORD, Severity::Warning, "a word taken as a string or as prose where code may be meant"),
    (UNREACHABLE, Severity::Warning, "an instruction or an arm of a `match` that can never run"),
    (UNUSED_SEQUENCE, Severity::Warning, "a sequence that nothing reaches"),
    (UNUSED_VARIABLE, Severity::Warning, "a variable that is never read"),
    (DUPLICATE, Severity::Warning, "a declaration repeated because its file is included twice"),
    ("recommendation", Severity::Warning, "nothing: Tonkadur's command lines name it"),
    ("unknown", Severity::Warning, "nothing: Tonkadur's command lines name it"),
];

/// Checks the story that starts in `root`. The program is whole only if there is no error, here
/// or among the loader's own diagnostics.
pub fn check(loader: &mut Loader, root: FileId, version: Version) -> (Program, Vec<Diagnostic>) {
    let outline = files::load(loader, root, version);
    let mut checker = Checker::new(&loader.sources, &outline);
    if let Some(root) = outline.units.first() {
        checker.story(root);
    }
    (checker.program, checker.reports.finish())
}

struct Checker<'a> {
    sources: &'a Sources,
    units: &'a [files::Unit],
    program: Program,
    reports: report::Reports,
    names: names::Names,
    scopes: scopes::Scopes,
    /// Of each declared type whose declaration is complete.
    facts: HashMap<Type, facts::Facts>,
    uses: lints::Uses,
    /// By position, so that a file included twice shares their state.
    varies: HashMap<Span, VaryId>,
    onces: HashMap<Span, OnceId>,
    context: Context,
    /// The statements so far of the block that is being checked.
    out: Vec<Stmt>,
}

/// What surrounds the form that is being checked.
#[derive(Clone, Copy)]
struct Context {
    sequence: SequenceId,
    in_loop: bool,
    /// What this is, if no statement can run just before it, as `new` needs.
    pure: Option<&'static str>,
}

impl<'a> Checker<'a> {
    fn new(sources: &'a Sources, outline: &'a files::Outline) -> Self {
        Self {
            sources,
            units: &outline.units,
            program: Program::default(),
            reports: report::Reports::new(outline.diagnostics.clone(), outline.has_gaps),
            names: names::Names::default(),
            scopes: scopes::Scopes::default(),
            facts: HashMap::new(),
            uses: lints::Uses::default(),
            varies: HashMap::new(),
            onces: HashMap::new(),
            context: Context { sequence: Program::TOP_LEVEL, in_loop: false, pure: None },
            out: Vec::new(),
        }
    }

    fn story(&mut self, root: &'a files::Unit) {
        let span = Span { file: root.file, start: 0, end: 0 };
        self.new_sequence(String::new(), Vec::new(), span);
        self.survey(root);
        self.names.hide_types();
        let body = self.block(span, |checker| checker.file(root));
        self.program.sequences[Program::TOP_LEVEL].body = body;
        self.report_unknown_sequences();
        if self.reports.is_clean() {
            self.resolve_renames();
            self.lint();
        }
    }

    fn new_sequence(&mut self, name: String, parameters: Vec<LocalId>, span: Span) -> SequenceId {
        let body = Block { id: self.program.new_node(), stmts: Vec::new(), span };
        let sequence = Sequence { name, is_instruction: false, parameters, body, span };
        self.program.sequences.push(sequence)
    }

    fn within<T>(&mut self, context: Context, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let checked = check(self);
        self.context = outer;
        checked
    }

    /// Checks something that is evaluated apart from the instruction around it.
    fn purely<T>(&mut self, what: &'static str, check: impl FnOnce(&mut Self) -> T) -> T {
        self.within(Context { pure: Some(what), ..self.context }, check)
    }
}

fn expr(kind: ExprKind, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span }
}

/// Stands for a value whose mistake has been reported.
fn mistake(span: Span) -> Expr {
    expr(ExprKind::Default, Type::Unknown, span)
}

fn known(value: Expr) -> Option<Expr> {
    (value.ty != Type::Unknown).then_some(value)
}
