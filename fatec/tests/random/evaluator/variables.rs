//! Variables, their scopes, and what a bare word means.

use std::mem;

use super::Evaluator;
use super::declare::Parameters;
use super::reader::Node;
use super::types::Type;
use super::value::{Place, Value};

#[derive(Default)]
pub struct Memory<'a> {
    /// Every variable and heap cell that there has been. One that has ended is `None`.
    pub cells: Vec<Option<Value>>,
    /// The cells that `allocate!` made.
    pub heap: Vec<usize>,
    /// Those in sight, the innermost last.
    pub locals: Vec<Variable<'a>>,
    /// Each with the offset from which it is in sight.
    globals: Vec<(usize, Variable<'a>)>,
    /// The cells of those globals that are constants, which a host is not shown.
    constants: Vec<usize>,
}

#[derive(Clone)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub ty: Type,
    pub cell: usize,
}

/// What a bare word is where it stands. If it is none of these, it is a string.
#[derive(Clone, Copy, PartialEq)]
pub enum Words {
    /// Always a string, as in prose.
    Strings,
    /// A number, as in `cons`.
    Numbers,
    /// A number or a local, as in the body of a lambda.
    Locals,
    /// A number or any variable.
    Variables,
}

pub enum Word<'a> {
    Constant(Value),
    Path(Variable<'a>),
}

impl Words {
    pub fn expecting(ty: &Type) -> Self {
        if matches!(ty, Type::String | Type::Text) { Self::Strings } else { Self::Variables }
    }
}

impl Memory<'_> {
    pub fn add_cell(&mut self, value: Value) -> usize {
        self.cells.push(Some(value));
        self.cells.len() - 1
    }

    pub fn value_of(&self, variable: &Variable) -> &Value {
        self.cells[variable.cell].as_ref().expect("a variable in sight has not ended")
    }

    pub fn shown_globals(&self) -> Vec<(String, String)> {
        let show = |global: &Variable| (global.name.to_owned(), self.value_of(global).to_string());
        let globals = self.globals.iter().map(|(_, global)| global);
        globals.filter(|global| !self.constants.contains(&global.cell)).map(show).collect()
    }

    pub fn local(&self, name: &str) -> Value {
        let local = self.locals.iter().rfind(|local| local.name == name);
        self.value_of(local.expect("the local is in sight")).clone()
    }
}

fn number(word: &str) -> Option<Value> {
    let float = || word.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Float);
    word.parse().ok().map(Value::Int).or_else(float)
}

impl<'a> Evaluator<'a> {
    pub fn word(&self, node: &Node, words: Words) -> Word<'a> {
        let string = || Word::Constant(Value::String(node.text().to_owned()));
        if words == Words::Strings {
            return string();
        }
        if let Some(number) = number(node.text()) {
            return Word::Constant(number);
        }
        let root = node.text().split('.').next().unwrap_or_default();
        let locals = self.memory.locals.iter().filter(|_| words != Words::Numbers);
        let globals = self.memory.globals.iter().filter_map(|(from, global)| {
            (words == Words::Variables && *from <= node.offset).then_some(global)
        });
        let variable = globals.chain(locals).rfind(|variable| variable.name == root);
        variable.cloned().map_or_else(string, Word::Path)
    }

    pub fn add_global(&mut self, name: &'a str, ty: Type, declaration: &'a Node) {
        let cell = self.memory.add_cell(self.declared.default_of(&ty));
        self.memory.globals.push((declaration.end, Variable { name, ty, cell }));
        if self.call(declaration).is_some_and(|call| call.name == "constant") {
            self.memory.constants.push(cell);
        }
    }

    pub fn global(&self, name: &str) -> Variable<'a> {
        let global = self.memory.globals.iter().find(|(_, global)| global.name == name);
        global.expect("the global is declared").1.clone()
    }

    pub fn allocate(&mut self, ty: &Type) -> Value {
        let cell = self.memory.add_cell(self.declared.default_of(ty));
        self.memory.heap.push(cell);
        Value::pointer(Place { cell: Some(cell), steps: Vec::new() })
    }

    pub fn bind(&mut self, name: &'a str, ty: &Type, value: Value) {
        let cell = self.memory.add_cell(self.declared.convert(value, ty));
        self.memory.locals.push(Variable { name, ty: ty.clone(), cell });
    }

    pub fn bind_default(&mut self, name: &'a str, ty: &Type) {
        self.bind(name, ty, self.declared.default_of(ty));
    }

    pub fn bind_all(&mut self, parameters: &Parameters<'a>, values: Vec<Value>) {
        parameters.iter().zip(values).for_each(|((name, ty), value)| self.bind(name, ty, value));
    }

    /// The locals that `run` declares end with it.
    pub fn scoped<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.memory.locals.len();
        let result = run(self);
        for local in self.memory.locals.split_off(outer) {
            self.memory.cells[local.cell] = None;
        }
        result
    }

    /// For a sequence or a function, which sees no local of its caller.
    pub fn apart<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let callers = mem::take(&mut self.memory.locals);
        let result = self.scoped(run);
        self.memory.locals = callers;
        result
    }
}
