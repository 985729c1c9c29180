//! Follows `require` and `include`, to find which file is loaded where.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use super::{FILE, LIMIT, SYNTAX, Version, invisible};
use crate::builtins::{self, Declaration, Form};
use crate::diagnostic::Diagnostic;
use crate::load::Loader;
use crate::source::{FileId, Span};
use crate::syntax::Node;

/// Of all files together, in bytes. A file counts each time it is included.
const MAX_TOTAL_SIZE: usize = 64 << 20;
const MAX_LOADS: usize = 100_000;
const MAX_DEPTH: usize = 100;

#[derive(Default)]
pub(super) struct Outline {
    /// The first is the root. There are none if a limit was passed.
    pub units: Vec<Unit>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether some file is missing, and with it perhaps declarations.
    pub has_gaps: bool,
}

/// One loading of a file.
pub(super) struct Unit {
    pub file: FileId,
    nodes: Arc<[Node]>,
    /// The unit that each `require` or `include` loads, by the form's position.
    pub loads: HashMap<Span, usize>,
}

impl Unit {
    /// What follows the version.
    pub fn body(&self) -> &[Node] {
        match self.nodes.split_first() {
            Some((first, rest)) if is_version(first) || is_misspelt_version(first) => rest,
            _ => &self.nodes,
        }
    }
}

struct Directive {
    span: Span,
    file: FileId,
    always: bool,
}

struct Follower<'a, 'b> {
    loader: &'a mut Loader<'b>,
    outline: Outline,
    /// Of each file loaded so far.
    directives: HashMap<FileId, Rc<[Directive]>>,
    open: Vec<FileId>,
    cycles: HashSet<Span>,
    size: usize,
}

pub(super) fn load(loader: &mut Loader, root: FileId, version: Version) -> Outline {
    let mut follower = Follower {
        loader,
        outline: Outline::default(),
        directives: HashMap::new(),
        open: Vec::new(),
        cycles: HashSet::new(),
        size: 0,
    };
    match follower.load(root, version) {
        Ok(_) => follower.outline,
        Err(limit) => Outline { diagnostics: vec![*limit], ..Outline::default() },
    }
}

/// The form inside any `ignore_error` around it, and the categories that those name.
pub(super) fn unwrap_ignored(mut node: &Node) -> (&Node, Vec<&str>) {
    let mut categories = Vec::new();
    while let Some((Form::IgnoreError, [category, content])) = statement_form(node)
        && let Some(category) = category.word()
    {
        categories.push(category);
        node = content;
    }
    (node, categories)
}

/// The built-in instruction or declaration that `node` is, with its arguments.
pub(super) fn statement_form(node: &Node) -> Option<(Form, &[Node])> {
    let (name, arguments) = node.call()?;
    Some((builtins::look_up(name).statement?.form, arguments))
}

fn is_version(node: &Node) -> bool {
    matches!(statement_form(node), Some((Form::Declaration(Declaration::Version), _)))
}

fn is_misspelt_version(node: &Node) -> bool {
    let Some((head, _)) = node.call().filter(|_| !is_version(node)) else { return false };
    let head = head.to_lowercase();
    let is_near = head.len() < 20 && strsim::osa_distance(&head, "fate_version") <= 3;
    (is_near || matches!(&*head, "fate" | "version")) && invisible::find(&head).is_none()
}

impl Follower<'_, '_> {
    fn load(&mut self, file: FileId, version: Version) -> Result<usize, Box<Diagnostic>> {
        let nodes = self.loader.nodes(file);
        if !self.directives.contains_key(&file) {
            self.check_version(file, &nodes, version);
            let found = nodes.iter().filter_map(|node| self.directive(node)).collect();
            self.directives.insert(file, found);
        }
        let unit = self.outline.units.len();
        self.outline.units.push(Unit { file, nodes, loads: HashMap::new() });
        self.size += self.loader.sources.file(file).text.len();
        self.open.push(file);
        for directive in self.directives[&file].clone().iter() {
            if let Some(start) = self.open.iter().position(|&open| open == directive.file) {
                self.report_cycle(directive.span, start);
            } else if directive.always || !self.directives.contains_key(&directive.file) {
                self.check_limits(directive)?;
                let loaded = self.load(directive.file, Version::Required)?;
                self.outline.units[unit].loads.insert(directive.span, loaded);
            }
        }
        self.open.pop();
        Ok(unit)
    }

    fn directive(&mut self, node: &Node) -> Option<Directive> {
        let (node, _) = unwrap_ignored(node);
        let (Form::Declaration(form @ (Declaration::Require | Declaration::Include)), arguments) =
            statement_form(node)?
        else {
            return None;
        };
        let outcome = match arguments {
            [path] if path.word().is_some() => self.loader.resolve(path.span, path.word()?),
            _ => Err(Diagnostic::error(SYNTAX, node.span, "the path of a file must be one word")
                .hint("write a space in a path as `(sp)`")),
        };
        self.outline.has_gaps |= outcome.is_err();
        let file = outcome.map_err(|error| self.outline.diagnostics.push(error)).ok()?;
        Some(Directive { span: node.span, file, always: form == Declaration::Include })
    }

    fn check_version(&mut self, file: FileId, nodes: &[Node], version: Version) {
        if self.loader.is_broken(file) {
            self.outline.has_gaps = true;
        } else if let Some(first) = nodes.first().filter(|first| is_version(first)) {
            if !matches!(first.call(), Some((_, [number])) if number.word().is_some()) {
                let error = Diagnostic::error(SYNTAX, first.span, "`fate_version` takes one word");
                self.outline.diagnostics.push(error.hint("write `(fate_version 1)`"));
            }
        } else if let Some(first) = nodes.first().filter(|first| is_misspelt_version(first)) {
            let error =
                Diagnostic::error(SYNTAX, first.span, "`(fate_version 1)` is misspelt here");
            self.outline.diagnostics.push(error.hint("write `(fate_version 1)`"));
        } else if version == Version::Required && !nodes.iter().any(is_version) {
            let start =
                nodes.first().map(|first| first.children().and_then(<[_]>::first).unwrap_or(first));
            // A version that an invisible character spoils is reported where it is read.
            let is_spoilt =
                |word: &str| word.contains("fate_version") && invisible::find(word).is_some();
            if !start.and_then(Node::word).is_some_and(is_spoilt) {
                let span = start.map_or(Span { file, start: 0, end: 0 }, |start| start.span);
                let message = "this file does not start with `(fate_version 1)`";
                let error = Diagnostic::error(SYNTAX, span, message);
                self.outline
                    .diagnostics
                    .push(error.hint("add `(fate_version 1)` as its first line"));
            }
        }
    }

    fn report_cycle(&mut self, span: Span, start: usize) {
        if self.cycles.insert(span) {
            let files = self.open[start..].iter().chain([&self.open[start]]);
            let names: Vec<_> = files.map(|&file| &*self.loader.sources.file(file).name).collect();
            let message = format!("files load each other in a cycle: {}", names.join(" -> "));
            let hint = "move what they share into a file of its own; \
                        a sequence can be visited without loading its file first";
            self.outline.diagnostics.push(Diagnostic::error(FILE, span, message).hint(hint));
        }
    }

    fn check_limits(&self, next: &Directive) -> Result<(), Box<Diagnostic>> {
        let size = self.size + self.loader.sources.file(next.file).text.len();
        let once = "`require` loads a file only once, where `include` loads it every time";
        let (message, hint) = if self.open.len() >= MAX_DEPTH {
            let message = format!("files are loaded too deeply: the limit is {MAX_DEPTH} levels");
            (message, "load them all from one file")
        } else if size > MAX_TOTAL_SIZE {
            let limit = MAX_TOTAL_SIZE >> 20;
            (format!("the story is too large after `include`: the limit is {limit} MiB"), once)
        } else if self.outline.units.len() >= MAX_LOADS {
            (
                format!("the story is too large after `include`: the limit is {MAX_LOADS} files"),
                once,
            )
        } else {
            return Ok(());
        };
        Err(Box::new(Diagnostic::error(LIMIT, next.span, message).hint(hint)))
    }
}
