//! Follows `require` and `include`, to find which file is loaded where.

pub mod version;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use self::version::{Version, is_misspelt_version, is_version, version_error};
use crate::builtins::{Declaration, Form};
use crate::check::common::nodes::{statement_form, unwrap_ignored};
use crate::diagnostic::category::{FILE, LIMIT, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::load::Loader;
use crate::source::{FileId, Span};
use crate::syntax::Node;

/// The most bytes in all files together. A file counts each time it is included.
const MAX_TOTAL_SIZE: usize = 64 << 20;
const MAX_LOADS: usize = 100_000;
const MAX_DEPTH: usize = 100;

/// The files of a story, in the order in which they are loaded.
#[derive(Default)]
pub struct LoadedFiles {
    /// The first is the root. There are none if a limit was passed.
    pub units: Vec<Unit>,
    /// The unit of the file of stubs.
    pub stubs: Option<usize>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether some file is missing, and with it perhaps declarations.
    pub has_gaps: bool,
    /// The path in each `require` and `include`, with the file that it leads to.
    pub paths: Vec<(Span, FileId)>,
}

/// One loading of a file. A file that is included twice has two units.
pub struct Unit {
    pub file: FileId,
    /// Whether the file has been loaded before.
    pub is_repeat: bool,
    nodes: Arc<[Node]>,
    /// The unit that each `require` or `include` loads, by the form's position.
    pub loads: HashMap<Span, usize>,
}

impl Unit {
    /// The word in its `(fate_version ...)`.
    pub fn version(&self) -> Option<&Node> {
        match self.nodes.first().filter(|first| is_version(first))?.call()? {
            (_, [number]) => Some(number),
            _ => None,
        }
    }

    pub fn is_version_2(&self) -> bool {
        self.version().and_then(Node::word) == Some("2")
    }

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
    loaded: LoadedFiles,
    /// The `require` and `include` forms of each file loaded so far.
    directives: HashMap<FileId, Rc<[Directive]>>,
    /// The files that are being loaded, outermost first.
    open: Vec<FileId>,
    cycles: HashSet<Span>,
    size: usize,
}

pub fn load(loader: &mut Loader, root: FileId, version: Version) -> LoadedFiles {
    let stubs = loader.stubs;
    let mut follower = Follower::new(loader);
    let loaded = follower.load(root, version);
    match loaded.and_then(|_| stubs.map(|it| follower.load(it, Version::Required)).transpose()) {
        Ok(stubs) => LoadedFiles { stubs, ..follower.loaded },
        Err(limit) => LoadedFiles { diagnostics: vec![*limit], ..LoadedFiles::default() },
    }
}

/// The files that `file` itself requires or includes.
pub fn loaded_by(loader: &mut Loader, file: FileId) -> Vec<FileId> {
    let nodes = loader.nodes(file);
    let mut follower = Follower::new(loader);
    nodes.iter().filter_map(|node| Some(follower.directive(node)?.file)).collect()
}

impl<'a, 'b> Follower<'a, 'b> {
    fn new(loader: &'a mut Loader<'b>) -> Self {
        Self {
            loader,
            loaded: LoadedFiles::default(),
            directives: HashMap::new(),
            open: Vec::new(),
            cycles: HashSet::new(),
            size: 0,
        }
    }

    fn load(&mut self, file: FileId, version: Version) -> Result<usize, Box<Diagnostic>> {
        let nodes = self.loader.nodes(file);
        let is_repeat = self.directives.contains_key(&file);
        if !is_repeat {
            if self.loader.is_broken(file) {
                self.loaded.has_gaps = true;
            } else {
                self.loaded.diagnostics.extend(version_error(
                    file,
                    &nodes,
                    version,
                    self.loaded.units.first().is_some_and(Unit::is_version_2),
                    &self.loader.sources,
                ));
            }
            let found = nodes.iter().filter_map(|node| self.directive(node)).collect();
            self.directives.insert(file, found);
        }
        let unit = self.loaded.units.len();
        self.loaded.units.push(Unit { file, is_repeat, nodes, loads: HashMap::new() });
        self.size += self.loader.sources.file(file).text.len();
        self.open.push(file);
        for directive in self.directives[&file].clone().iter() {
            if let Some(start) = self.open.iter().position(|&open| open == directive.file) {
                self.report_cycle(directive.span, start);
            } else if directive.always || !self.directives.contains_key(&directive.file) {
                self.check_limits(directive)?;
                let loaded = self.load(directive.file, Version::Required)?;
                self.loaded.units[unit].loads.insert(directive.span, loaded);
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
                .hint(Hint::new("write a space in a path as `(sp)`").fix(join_path(arguments)))),
        };
        self.loaded.has_gaps |= outcome.is_err();
        let file = outcome.map_err(|error| self.loaded.diagnostics.push(error)).ok()?;
        self.loaded.paths.push((arguments[0].span, file));
        Some(Directive { span: node.span, file, always: form == Declaration::Include })
    }

    fn report_cycle(&mut self, span: Span, start: usize) {
        if self.cycles.insert(span) {
            let files = self.open[start..].iter().chain([&self.open[start]]);
            let names: Vec<_> = files.map(|&file| &*self.loader.sources.file(file).name).collect();
            let message = format!("files load each other in a cycle: {}", names.join(" -> "));
            let hint = "move what they share into a file of its own; \
                        a sequence can be visited without loading its file first";
            self.loaded.diagnostics.push(Diagnostic::error(FILE, span, message).hint(hint));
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
        } else if self.loaded.units.len() >= MAX_LOADS {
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

fn join_path(words: &[Node]) -> Option<Fix> {
    let joint = |pair: &[Node]| TextEdit::replace(pair[0].span.gap_to(pair[1].span), "(sp)");
    (words.len() > 1 && words.iter().all(|word| word.word().is_some()))
        .then(|| Fix::new("Write `(sp)` for each space", words.windows(2).map(joint)))
}
