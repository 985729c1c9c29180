//! Writes a random story that is well typed and ends.
//!
//! Whatever a form needs, such as a global to point at or a sequence to visit, is declared when it
//! is first needed, and so stands before that form in the story.

mod change;
mod choice;
mod collection;
mod declare;
mod dialogue;
mod instruction;
mod long;
mod place;
mod prose;
mod repeat;
mod scalar;
mod shrink;
mod table;
mod template;
mod types;
mod value;
mod words;

use std::collections::BTreeSet;
use std::mem;

use oorandom::Rand32;

use table::Table;
use types::Type;

pub fn story(seed: u64) -> String {
    let mut writer = Writer::new(seed);
    writer.has_host = writer.one_in(30);
    // A global of version 2 must not call the host, not even through a lambda.
    writer.is_version_2 = !writer.has_host && writer.one_in(2);
    writer.orders_handles = writer.one_in(8);
    writer.owes_long_code = writer.one_in(25);
    writer.table(false);
    for _ in 0..2 {
        let ty = writer.new_type(2);
        writer.global(&ty);
    }
    writer.several(0, 2, Writer::declare_constant);
    writer.scopes.push(Vec::new());
    let mut body = Vec::new();
    while writer.instructions_left > 0 || writer.owes_long_code {
        body.push(writer.instruction());
    }
    body.push(writer.summary());
    let (declarations, body) = (writer.declarations.join("\n"), body.join("\n"));
    let version = 1 + usize::from(writer.is_version_2);
    format!("(fate_version {version})\n{declarations}\n{body}\n")
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    /// False for constants, and for the counters that make loops end.
    is_writable: bool,
    table: Option<Table>,
    /// The number of the choice whose `for` declares it.
    choice: Option<usize>,
}

impl Variable {
    fn new(name: String, ty: &Type) -> Self {
        Self { name, ty: ty.clone(), is_writable: true, table: None, choice: None }
    }
}

/// A sequence, an effect, a variant or anything else that takes arguments.
#[derive(Clone)]
struct Signature {
    name: String,
    parameters: Vec<Type>,
}

/// Where in the story the writer is.
#[derive(Clone, Default)]
struct Position {
    sequence: Option<String>,
    in_function: bool,
    in_loop: bool,
    in_choice_loop: bool,
    has_echo: bool,
    /// Tells the innermost choice from those around it.
    choice: usize,
    nesting: usize,
}

struct Writer {
    random: Rand32,
    declarations: Vec<String>,
    declared: declare::Declared,
    /// Names in use, each with its namespace.
    taken: BTreeSet<(&'static str, String)>,
    globals: Vec<Variable>,
    scopes: Vec<Vec<Variable>>,
    position: Position,
    /// The variable being changed, which operands then prefer to read.
    focus: Option<String>,
    /// How many more computations may be nested in the present one.
    depth: usize,
    instructions_left: usize,
    /// Counts the instructions that could make a value larger.
    growth: usize,
    is_version_2: bool,
    has_host: bool,
    /// Whether pointers and sequences may be ordered. The evaluator stops where that order counts.
    orders_handles: bool,
    owes_long_code: bool,
}

impl Writer {
    fn new(seed: u64) -> Self {
        Self {
            random: Rand32::new(seed),
            declarations: Vec::new(),
            declared: declare::Declared::default(),
            taken: BTreeSet::new(),
            globals: Vec::new(),
            scopes: Vec::new(),
            position: Position::default(),
            focus: None,
            depth: 1,
            instructions_left: 10,
            growth: 0,
            is_version_2: false,
            has_host: false,
            orders_handles: false,
            owes_long_code: false,
        }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.rand_range(0..limit as u32) as usize
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn pick_any<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| self.pick(items))
    }

    /// One of the blank-separated words.
    fn either(&mut self, words: &'static str) -> &'static str {
        self.pick(&words.split(' ').collect::<Vec<_>>())
    }

    fn several<T>(&mut self, min: usize, max: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..min + self.below(max - min + 1)).map(|_| make(self)).collect()
    }

    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(Vec::new());
        let written = write(self);
        self.scopes.pop();
        written
    }

    /// For a declaration or a lambda of version 1, which sees no local of the code around it.
    fn apart<T>(&mut self, position: Position, write: impl FnOnce(&mut Self) -> T) -> T {
        let scopes = mem::replace(&mut self.scopes, vec![Vec::new()]);
        let position = mem::replace(&mut self.position, position);
        let written = write(self);
        (self.scopes, self.position) = (scopes, position);
        written
    }

    fn at_depth<T>(&mut self, depth: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.depth, depth);
        let written = write(self);
        self.depth = outer;
        written
    }

    fn bind(&mut self, ty: &Type) -> String {
        self.bind_as(ty, true)
    }

    fn bind_as(&mut self, ty: &Type, is_writable: bool) -> String {
        let name = self.local_name();
        let scope = self.scopes.last_mut().expect("locals are declared in a scope");
        scope.push(Variable { is_writable, ..Variable::new(name.clone(), ty) });
        name
    }

    /// Innermost first.
    fn visible(&self) -> Vec<Variable> {
        let mut names = BTreeSet::new();
        let all = self.globals.iter().chain(self.scopes.iter().flatten());
        all.rev().filter(|variable| names.insert(&variable.name)).cloned().collect()
    }
}

/// A form with one part on each line.
fn tall(head: &str, parts: &[String]) -> String {
    let lines = parts.iter().flat_map(|part| part.lines());
    format!("({head}\n{})", lines.map(|line| format!("   {line}\n")).collect::<String>())
}
