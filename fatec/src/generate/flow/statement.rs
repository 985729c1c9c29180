//! Blocks, and the instructions that neither branch, loop, choose nor leave.

use proc_macro2::TokenStream;
use quote::quote;

use super::Role;
use super::arms::{Chain, End, Exit, Segment};
use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::compute::lone_prose;
use crate::generate::declare::Path;
use crate::generate::scope::Holder;
use crate::generate::weight::Access;
use crate::program::{
    Block, Expr, Id, LocalId, Prompt, PromptKind, Stmt, StmtKind, TextPart, Type,
};

impl Generator<'_> {
    /// A block whose scope opens with `variables`.
    pub(super) fn run(
        &mut self,
        block: &Block,
        variables: Vec<(LocalId, Code)>,
        exit: Exit,
    ) -> Segment {
        self.run_after(TokenStream::new(), block, variables, exit)
    }

    pub(super) fn run_after(
        &mut self,
        prologue: TokenStream,
        block: &Block,
        variables: Vec<(LocalId, Code)>,
        exit: Exit,
    ) -> Segment {
        let cells = self.scope.cells.len();
        let mut chain = Chain::starting_with(prologue);
        for (local, value) in variables {
            chain.code.extend(self.open_variable(local, &value, self.holder_in(block)));
        }
        self.extend(&mut chain, block, cells, Some(exit));
        self.finish(chain, exit)
    }

    /// Where the variables that a block opens with live.
    pub(super) fn holder_in(&self, block: &Block) -> Holder {
        if self.facts.splits(block.id) { Holder::Frame } else { Holder::Let }
    }

    /// Declares a variable, unless a pattern or parameter has already bound it as it is needed.
    fn open_variable(&mut self, local: LocalId, value: &Code, holder: Holder) -> TokenStream {
        if value.is_variable(&self.local_name(local))
            && holder == Holder::Let
            && self.mutability(local).is_none()
            && !self.is_addressed(local)
        {
            return self
                .adopt(local, if value.is_place() { Holder::Reference } else { Holder::Let })
                .1;
        }
        self.declare(local, value, holder)
    }

    /// Writes a block into a chain, and ends all cells but the first `cells`. `exit` is where
    /// control goes next, if nothing else follows the block.
    pub(super) fn extend(
        &mut self,
        chain: &mut Chain,
        block: &Block,
        cells: usize,
        exit: Option<Exit>,
    ) {
        let last_split = block.stmts.iter().rposition(|stmt| self.facts.splits(stmt.id));
        chain.code.extend(self.block_probe(block));
        let mut row = Vec::new();
        for (index, stmt) in block.stmts.iter().enumerate() {
            if chain.is_cut_off {
                break;
            }
            let (set_up, is_closed) = (self.set_up_before(block, index), self.is_closed(stmt));
            if !is_closed || set_up.is_some() {
                chain.code.extend(self.in_a_row(std::mem::take(&mut row), Access::Write));
                chain.code.extend(set_up);
            }
            if is_closed {
                row.push(self.weighed(|this| {
                    let mut own = Chain::default();
                    own.code.extend(this.statement_probe(stmt));
                    this.statement(&mut own, stmt, None);
                    own.code
                }));
                continue;
            }
            chain.code.extend(self.statement_probe(stmt));
            if let StmtKind::Local(local, value) = &stmt.kind {
                let holder = if last_split > Some(index) { Holder::Frame } else { Holder::Let };
                let value = self.value(value);
                chain.code.extend(self.declare(*local, &value, holder));
            } else {
                let is_last = index + 1 == block.stmts.len() && self.scope.cells.len() == cells;
                self.statement(chain, stmt, exit.filter(|_| is_last && !self.sets_up(block)));
            }
        }
        chain.code.extend(self.in_a_row(row, Access::Write));
        chain.code.extend(self.set_up_before(block, block.stmts.len()));
        chain.code.extend(self.release_cells(cells));
        self.scope.cells.truncate(cells);
    }

    /// Whether it declares nothing for what follows it, and leaves only by a fault.
    fn is_closed(&self, stmt: &Stmt) -> bool {
        let leaves = |stmt: &Stmt| {
            use StmtKind::{Break, Done, End, Jump};
            matches!(stmt.kind, Break | Done | End | Jump(..))
        };
        if self.facts.splits(stmt.id) || leaves(stmt) || matches!(stmt.kind, StmtKind::Local(..)) {
            return false;
        }
        let mut stays = true;
        stmt.blocks(&mut |block| block.each_stmt(&mut |inner| stays &= !leaves(inner)));
        stays
    }

    fn statement(&mut self, chain: &mut Chain, stmt: &Stmt, exit: Option<Exit>) {
        self.scope.weight += 1;
        let code = match &stmt.kind {
            StmtKind::Local(..) => TokenStream::new(),
            StmtKind::Initialise(global, value) => {
                let value = self.value(value);
                let name = &self.names.globals[global.index()];
                quote!(g.#name = #value;)
            }
            StmtKind::Assign(place, value) => self.assign(place, value),
            StmtKind::Edit(edit, place) => self.edit_in_place(edit, place, stmt.span),
            StmtKind::Allocate(place) => self.allocate(place),
            StmtKind::Free(pointer) => {
                let (pointer, at) = (self.value(pointer).receiver(), self.at(stmt.span));
                quote!(#pointer.free(#at, heap)?;)
            }
            StmtKind::Block(block) => {
                return self.extend(chain, block, self.scope.cells.len(), exit);
            }
            StmtKind::Steps(pins, block) => {
                for (local, value) in pins {
                    let value = self.value(value);
                    chain.code.extend(self.declare(*local, &value, Holder::Let));
                }
                return self.extend(chain, block, self.scope.cells.len(), exit);
            }
            StmtKind::Branch(branch) => return self.conditional(chain, stmt, branch, exit),
            StmtKind::Loop(repeat) => return self.repeat(chain, stmt, repeat),
            StmtKind::ForEach(walk, body) => return self.for_each(chain, stmt, walk, body),
            StmtKind::Break => return self.leave_loop(chain),
            StmtKind::Done => return self.leave(chain, End::Goto(Exit::Done)),
            StmtKind::End => return self.leave(chain, End::Return(quote!(Ok(Step::End)))),
            StmtKind::Visit(target, arguments) => {
                return self.visit(chain, stmt, target, arguments);
            }
            StmtKind::Jump(target, arguments) => return self.jump(chain, stmt, target, arguments),
            StmtKind::Choice(entries) => return self.choice(chain, stmt, entries, exit),
            StmtKind::Paragraph(parts) => return self.paragraph(chain, stmt, parts),
            StmtKind::Prompt(prompt) => return self.prompt(chain, stmt, prompt),
            StmtKind::Assert(test, message) => return self.assertion(chain, stmt, test, message),
            StmtKind::Command(command, arguments) => {
                let arguments = self.values(arguments);
                let command = code::with_values(&self.names.commands[command.index()], &arguments);
                return self.pause(
                    chain,
                    stmt,
                    TokenStream::new(),
                    |next| quote!(rt::command(Command::#command, #next, cx)),
                );
            }
        };
        chain.code.extend(code);
    }

    /// Ends the segment by returning what `step` makes of the point after `stmt`.
    pub(super) fn pause(
        &mut self,
        chain: &mut Chain,
        stmt: &Stmt,
        note: TokenStream,
        step: impl FnOnce(proc_macro2::Literal) -> TokenStream,
    ) {
        let next = self.point(stmt.id, Role::After, stmt.span);
        self.cut(chain, note, End::Return(step(code::point(next))), Some(next));
    }

    fn paragraph(&mut self, chain: &mut Chain, stmt: &Stmt, parts: &[TextPart]) {
        let note = self.note(|this| this.sketch(parts));
        if let Some(prose) = lone_prose(parts) {
            let (line, next) =
                (self.tables.prose.push(prose), self.point(stmt.id, Role::After, stmt.span));
            return self.cut(chain, note, End::Say { line, next }, Some(next));
        }
        let template = self.template(parts);
        self.pause(chain, stmt, note, |next| quote!(rt::show(#template, #next, cx)));
    }

    fn assertion(&mut self, chain: &mut Chain, stmt: &Stmt, test: &Expr, message: &[TextPart]) {
        let (fails, note) = (self.negation(test), self.note(|this| this.sketch(message)));
        let (template, next) =
            (self.template(message), self.point(stmt.id, Role::After, stmt.span));
        let point = code::point(next);
        chain.code.extend(quote!(if #fails { #note return rt::complain(#template, #point, cx); }));
        self.continue_at(chain, next);
    }

    fn prompt(&mut self, chain: &mut Chain, stmt: &Stmt, prompt: &Prompt) {
        let open = self.point(stmt.id, Role::Open, stmt.span);
        let answered = self.point(stmt.id, Role::Answered, stmt.span);
        self.continue_at(chain, open);
        chain.code.extend(super::choice::mark(stmt));
        let (kind, answer, ty) = match prompt.kind {
            PromptKind::Int => (quote!(Int), quote!(int_answer), Type::Int),
            PromptKind::Float => (quote!(Float), quote!(float_answer), Type::Float),
            PromptKind::String => (quote!(String), quote!(string_answer), Type::String),
            PromptKind::Command => {
                (quote!(Command), quote!(command_answer), Type::List(Type::String.into()))
            }
        };
        let (min, max) = (self.value(&prompt.min), self.value(&prompt.max));
        let (note, template) =
            (self.note(|this| this.sketch(&prompt.message)), self.template(&prompt.message));
        let point = code::point(open);
        let ask =
            quote!(rt::ask(rt::PromptKind::#kind { min: #min, max: #max }, #template, #point, cx));
        self.cut(chain, note, End::Return(ask), Some(answered));

        for (local, value) in &prompt.pins {
            let value = self.value(value);
            chain.code.extend(self.declare(*local, &value, Holder::Let));
        }
        let path = self.prepare_write(&prompt.target);
        let answer =
            self.converted_value(Code::value(quote!(cx.#answer())), &ty, &prompt.target.ty);
        let target = self.write(&prompt.target);
        chain.code.extend(quote!(#path #target = #answer;));
    }

    fn allocate(&mut self, place: &Expr) -> TokenStream {
        let Some(ty) = place.ty.pointee() else { return TokenStream::new() };
        let (variant, cells) = (self.pointer_variant(ty, Path::Cell), self.heap_cells(ty));
        let (path, value, at) =
            (self.prepare_write(place), self.default_value(ty), self.at(place.span));
        let place = self.write(place);
        quote!(#path #place = #variant(heap.#cells.allocate(#value, #at)?);)
    }
}
