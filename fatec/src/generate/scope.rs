//! The variables of the function being generated, and where each one lives.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::Code;
use super::spelling::{Case, Namespace};
use super::weight::{Mention, Name};
use super::{Generator, Slot};
use crate::program::{Expr, LocalId};
use crate::source::Span;

/// Tells apart the expressions of a program, which does not move while it is generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ExprKey(usize);

impl ExprKey {
    pub fn of(expr: &Expr) -> Self {
        Self(std::ptr::from_ref(expr).addr())
    }
}

#[derive(Debug, Default)]
pub(super) struct Scope {
    names: Namespace,
    idents: HashMap<LocalId, Ident>,
    variables: HashMap<LocalId, Variable>,
    /// The variables in scope that live in cells, outermost first.
    pub cells: Vec<LocalId>,
    pub slots: Vec<Slot>,
    /// Reads after which a variable is not needed again.
    pub last_uses: HashSet<ExprKey>,
    /// Expressions that have been evaluated ahead of their place.
    pub hoisted: HashMap<ExprKey, Code>,
    /// Whether this is a lambda or computation, which knows how deeply it is nested.
    pub has_depth: bool,
    /// Of the code that has been written since the last cut.
    pub weight: usize,
    pub mentions: Vec<Mention>,
}

#[derive(Clone, Debug)]
struct Variable {
    holder: Holder,
    address: Address,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holder {
    /// A Rust variable.
    Let,
    /// A Rust variable that borrows the value.
    Reference,
    /// A slot of the frame, which outlasts pauses.
    Frame,
}

/// How pointers reach a variable.
#[derive(Clone, Debug)]
pub(super) enum Address {
    Untaken,
    /// The holder has a cell of the heap, which has the value.
    Cell,
    /// A computation cannot change the heap, so it lends out copies for as long as this loan lives.
    Loan(Ident),
}

impl Scope {
    fn add(&mut self, local: LocalId, variable: Variable) {
        self.mentions.push(Mention::Declares(Name::Local(local)));
        self.variables.insert(local, variable);
    }

    /// Makes `code` stand for `expr` from here on.
    pub fn hoist(&mut self, expr: &Expr, code: Code) {
        self.mentions.push(Mention::Declares(Name::Hoisted(ExprKey::of(expr))));
        self.hoisted.insert(ExprKey::of(expr), code);
    }
}

impl Generator<'_> {
    pub(super) fn begin_function(&mut self) {
        let names = Namespace::without(&["at", "cx", "depth", "g", "heap", "host", "locals"]);
        self.scope = Scope { names, ..Scope::default() };
        self.tables.turn_page();
    }

    pub(super) fn temporary(&mut self, name: &str) -> Ident {
        self.scope.names.claim(name, Case::Snake)
    }

    /// A new variable that is named after one of the story's.
    pub(super) fn temporary_for(&mut self, name: &str, suffix: &str) -> Ident {
        let name = self.names.speller.spell(&format!("{name} {suffix}"), Case::Snake);
        self.temporary(&name)
    }

    pub(super) fn is_declared(&self, local: LocalId) -> bool {
        self.scope.variables.contains_key(&local)
    }

    pub(super) fn local_name(&mut self, local: LocalId) -> Ident {
        let Scope { idents, names, .. } = &mut self.scope;
        let spell = || {
            let spelled = self.names.speller.spell(&self.program.locals[local].name, Case::Snake);
            names.claim(&spelled, Case::Snake)
        };
        idents.entry(local).or_insert_with(spell).clone()
    }

    pub(super) fn holder(&self, local: LocalId) -> Holder {
        self.scope.variables.get(&local).map_or(Holder::Let, |variable| variable.holder)
    }

    pub(super) fn address(&self, local: LocalId) -> Address {
        self.scope
            .variables
            .get(&local)
            .map_or(Address::Untaken, |variable| variable.address.clone())
    }

    pub(super) fn is_addressed(&self, local: LocalId) -> bool {
        self.facts.addressed_locals.contains(&local)
    }

    /// Takes on a Rust variable that a pattern or parameter binds, for a computation. Returns its
    /// name, and what must run before it is used.
    pub(super) fn adopt(&mut self, local: LocalId, holder: Holder) -> (Ident, TokenStream) {
        let name = self.local_name(local);
        let loan = self.is_addressed(local).then(|| self.temporary(&format!("{name}_loan")));
        let prologue = loan.iter().map(|loan| quote!(let #loan = cx.loan();)).collect();
        let address = loan.map_or(Address::Untaken, Address::Loan);
        self.scope.add(local, Variable { holder, address });
        (name, prologue)
    }

    /// Declares a variable of a computation.
    pub(super) fn bind(&mut self, local: LocalId, value: &Code) -> TokenStream {
        let ty = self.rust_type(&self.program.locals[local].ty);
        let (name, prologue) = self.adopt(local, Holder::Let);
        quote!(let #name: #ty = #value; #prologue)
    }

    /// Declares a variable of a sequence.
    pub(super) fn declare(&mut self, local: LocalId, value: &Code, holder: Holder) -> TokenStream {
        let (name, mut statements, mut value) =
            (self.local_name(local), TokenStream::new(), value.clone());
        let mut ty = self.rust_type(&self.program.locals[local].ty);
        if self.is_addressed(local) {
            // The value may read the heap, which the new cell then changes.
            let first = self.temporary(&format!("first_{name}"));
            statements.extend(quote!(let #first: #ty = #value;));
            (value, ty) = (Code::value(quote!(#first)), quote!(rt::Cell));
        }
        let (held, mutable) = (self.enter_scope(local, &value, holder), self.mutability(local));
        match holder {
            Holder::Frame => quote!(#statements *#name = #held;),
            Holder::Let | Holder::Reference => quote!(#statements let #mutable #name: #ty = #held;),
        }
    }

    /// Returns what the variable's holder gets: `value`, or a cell that lasts until it is released.
    pub(super) fn enter_scope(&mut self, local: LocalId, value: &Code, holder: Holder) -> Code {
        let in_cell = self.is_addressed(local);
        let address = if in_cell { Address::Cell } else { Address::Untaken };
        self.scope.add(local, Variable { holder, address });
        if holder == Holder::Frame && self.flow.slotted.insert(local) {
            self.scope.slots.push(Slot { local, in_cell });
        }
        if !in_cell {
            return value.clone();
        }
        self.scope.cells.push(local);
        let declared = &self.program.locals[local];
        let (cells, at) = (self.local_cells(&declared.ty), self.at(declared.span));
        Code::value(quote!(heap.#cells.allocate(#value, #at)?))
    }

    pub(super) fn mutability(&self, local: LocalId) -> Option<TokenStream> {
        let is_written =
            self.facts.written_locals.contains(&local) || self.program.locals[local].hidden;
        (is_written && !self.is_addressed(local)).then(|| quote!(mut))
    }

    /// What the holder has: the value, or its cell.
    pub(super) fn held(&mut self, local: LocalId) -> Code {
        self.scope.mentions.push(Mention::Uses(Name::Local(local)));
        let name = self.local_name(local);
        match self.holder(local) {
            Holder::Let => Code::place(quote!(#name)),
            Holder::Reference => Code::shared(quote!(#name)),
            Holder::Frame => Code::unique(quote!(#name)),
        }
    }

    pub(super) fn read_local(&mut self, local: LocalId, span: Span) -> Code {
        let held = self.held(local);
        if !matches!(self.address(local), Address::Cell) {
            return held;
        }
        let (cells, at) = (self.local_cells(&self.program.locals[local].ty), self.at(span));
        Code::shared(quote!(heap.#cells.get(#held, #at)?))
    }

    pub(super) fn write_local(&mut self, local: LocalId, span: Span) -> Code {
        let held = self.held(local);
        if !matches!(self.address(local), Address::Cell) {
            return held;
        }
        let (cells, at) = (self.local_cells(&self.program.locals[local].ty), self.at(span));
        Code::unique(quote!(heap.#cells.get_mut(#held, #at)?))
    }

    /// Ends the variables in cells that were declared after the first `kept`, on one way out.
    pub(super) fn release_cells(&mut self, kept: usize) -> TokenStream {
        let ending = self.scope.cells[kept..].to_vec();
        let release = |local: LocalId| {
            let cell = self.held(local);
            let cells = self.local_cells(&self.program.locals[local].ty);
            quote!(heap.#cells.release(#cell);)
        };
        ending.into_iter().rev().map(release).collect()
    }

    /// The last arguments of every call to generated code.
    pub(super) fn world(&self) -> TokenStream {
        let heap = self.facts.uses_heap.then(|| quote!(heap,));
        let host = self.facts.calls_host.then(|| quote!(, host));
        quote!(g, #heap cx #host)
    }

    /// The parameters that [`Self::world`] fills; `access` is `&` or `&mut`.
    pub(super) fn world_parameters(&self, access: &TokenStream) -> TokenStream {
        let heap = self.facts.uses_heap.then(|| quote!(heap: #access Heap,));
        let host = self.facts.calls_host.then(|| quote!(, host: &mut dyn HostCalls));
        quote!(g: #access Globals, #heap cx: &mut Context #host)
    }

    pub(super) fn depth(&self) -> TokenStream {
        if self.scope.has_depth { quote!(depth) } else { quote!(0) }
    }
}
