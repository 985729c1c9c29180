//! Splits a body into paragraphs and instructions, and checks the simple ones.

use crate::builtins::{Form, Instruction};
use crate::check::common::build::{convert, expr, known};
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::unwrap_ignored;
use crate::check::common::want::Want;
use crate::check::loading::Unit;
use crate::check::prose::paragraphs::Extent;
use crate::check::recovery::unread::Position;
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace};
use crate::check::traps::Piece;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::INVALID_USE;
use crate::program::{Block, Expr, ExprKind, LocalId, Op, Pin, Stmt, StmtKind, Target, Type};
use crate::source::Span;
use crate::syntax::Node;

impl<'a> Checker<'a> {
    pub fn emit(&mut self, kind: StmtKind, span: Span) {
        self.out.push(Stmt { id: self.program.new_node(), kind, span });
    }

    /// Emits the steps of one instruction, whose places have these pins.
    pub fn emit_steps(&mut self, pins: Vec<Pin>, steps: Vec<StmtKind>, span: Span) {
        let fill = |checker: &mut Self| steps.into_iter().for_each(|step| checker.emit(step, span));
        if pins.is_empty() {
            return fill(self);
        }
        let steps = self.block(span, fill);
        self.emit(StmtKind::Steps(pins, steps), span);
    }

    /// Declares a hidden local here, and gives the expression that reads it.
    pub fn emit_hidden(&mut self, name: &str, value: Expr) -> Expr {
        let (ty, span) = (value.ty.clone(), value.span);
        let local = self.program.hidden_local(name, ty.clone(), span);
        self.emit(StmtKind::Local(local, value), span);
        expr(ExprKind::Local(local), ty, span)
    }

    /// Collects what `fill` emits. It opens no scope for names.
    pub fn block(&mut self, span: Span, fill: impl FnOnce(&mut Self)) -> Block {
        let id = self.program.new_node();
        let outer = std::mem::take(&mut self.out);
        fill(self);
        Block { id, stmts: std::mem::replace(&mut self.out, outer), span }
    }

    /// The instructions of a body whose scope is already open.
    pub fn body(&mut self, nodes: &[Node], span: Span) -> Block {
        self.block(span, |checker| checker.statements(nodes, None))
    }

    /// `top` is the file at whose top level they stand, if they do.
    pub fn statements(&mut self, mut nodes: &[Node], top: Option<&'a Unit>) {
        self.note_read(nodes);
        let mut pieces = Vec::new();
        while !nodes.is_empty() {
            let extent = self.extent(nodes);
            let (Extent::Paragraph(length) | Extent::Instructions(length)) = extent;
            let (next, rest) = nodes.split_at(length);
            match extent {
                Extent::Paragraph(_) => self.paragraph(next),
                Extent::Instructions(_) => next.iter().for_each(|node| self.statement(node, top)),
            }
            let is_paragraph = matches!(extent, Extent::Paragraph(_));
            let each = next.chunks(if is_paragraph { length } else { 1 });
            pieces.extend(each.map(|nodes| Piece { nodes, is_paragraph }));
            nodes = rest;
        }
        self.cut_sentences(&pieces);
    }

    fn statement(&mut self, node: &Node, top: Option<&'a Unit>) {
        let (content, categories) = unwrap_ignored(node);
        if !categories.is_empty() {
            let content = std::slice::from_ref(content);
            return self
                .silencing(&categories, node.span, |checker| checker.statements(content, top));
        }
        let Some((name, _)) = node.call() else {
            let group = node.children().unwrap_or_default();
            return self.allowing_for_space(node, |checker| checker.statements(group, None));
        };
        let (start, mark) = (self.out.len(), self.progress.read.len());
        let checked = match self.statement_head(name) {
            Some(Callee::Builtin(builtin)) => {
                let Some(call) = Call::new(node, builtin) else { return };
                if let Form::Declaration(form) = builtin.form {
                    let is_read = self.declaration(form, call, top);
                    return self.finish_form(node, mark, Position::Instruction, is_read);
                }
                self.allowing_for_aside(node, |checker| {
                    checker.allowing_for_order(call, Self::built_in_statement)
                })
            }
            Some(Callee::Speaker(speaker)) => self.speech(speaker, node),
            Some(callee) => self.declared_statement(callee, node),
            None => self.unknown_head(node, true),
        };
        self.finish_form(node, mark, Position::Instruction, checked.is_some());
        self.enclose_hidden_locals(start, node.span);
    }

    /// Puts an instruction and its hidden locals in a block, so that they end when it does.
    fn enclose_hidden_locals(&mut self, start: usize, span: Span) {
        let declared = self.out[start..].iter().filter_map(|stmt| match stmt.kind {
            StmtKind::Local(local, _) => Some(local),
            _ => None,
        });
        let declared: Vec<LocalId> = declared.collect();
        if !declared.is_empty() && declared.iter().all(|&local| self.program.locals[local].hidden) {
            let block =
                Block { id: self.program.new_node(), stmts: self.out.split_off(start), span };
            self.emit(StmtKind::Block(block), span);
        }
    }

    fn declared_statement(&mut self, callee: Callee, node: &Node) -> Option<()> {
        let (name, nodes) = node.call()?;
        self.note_head(Namespace::Instruction, node);
        let kind = match callee {
            Callee::Instruction(id) => {
                StmtKind::Visit(Target::Named(id), self.sequence_arguments(id, nodes, node.span)?)
            }
            Callee::Command(id) => {
                let command = &self.program.commands[id];
                let (parameters, declared) = (command.parameters.clone(), command.span);
                StmtKind::Command(
                    id,
                    self.arguments(Declared::new(name, &parameters, declared), nodes, node.span)?,
                )
            }
            _ => return None,
        };
        self.emit(kind, node.span);
        Some(())
    }

    fn built_in_statement(&mut self, call: Call) -> Option<()> {
        use Instruction as I;
        let instruction = match call.builtin.form {
            Form::Instruction(instruction) => instruction,
            Form::Change(change) => return self.change_in_place(change, call),
            Form::Conditional(form) => return self.conditional_statement(form, call),
            Form::Entry(_) => return self.misplaced_entry(call),
            _ => return self.ignoring_in_paragraph(call),
        };
        match instruction {
            I::Local => self.local(call),
            I::Set => self.set(call),
            I::Step(op) => self.increment(op, call),
            I::While | I::DoWhile => self.while_loop(call, instruction == I::While),
            I::For => self.for_loop(call),
            I::ForEach => self.foreach(call),
            I::Break | I::Done | I::End => self.leave(instruction, call),
            I::Visit | I::Jump => self.visit(instruction, call),
            I::Choice => self.choice(call),
            I::Prompt(kind) => self.prompt(kind, call),
            I::Assert => self.assertion(call),
            I::Allocate => self.allocate(call),
            I::Free => self.free(call),
            I::Clear => self.clear(call),
            I::Pop(side) => self.pop(side, call),
            I::Partition { indexed } => self.partition_in_place(indexed, call),
            I::Map { indexed } => self.map_in_place(indexed, call),
            I::Merge(merge) => self.merge_in_place(merge, call),
        }
    }

    /// An `ignore_error!` whose content is more than one form, as a paragraph is.
    fn ignoring_in_paragraph(&mut self, call: Call) -> Option<()> {
        let arguments = self.at_least(call, 2)?;
        let category = self.name(&arguments[0], "category")?;
        self.silencing(&[&category], call.span, |checker| {
            checker.statements(&arguments[1..], None)
        });
        Some(())
    }

    fn set(&mut self, call: Call) -> Option<()> {
        let [target, node] = self.exactly(call)?;
        let place = self.writable(target);
        let value = self.infer(node, Want::Type(&place.ty));
        if !self.value_fits(&value, &place.ty) {
            return self.fail(self.with_declaration(self.mismatch(&value, &place.ty), &place));
        }
        let value = self.coerce(value, &place.ty);
        self.name_lambda(&value, target.word().unwrap_or_default());
        self.emit(StmtKind::Assign(place, value), call.span);
        Some(())
    }

    fn increment(&mut self, op: Op, call: Call) -> Option<()> {
        for node in self.at_least(call, 1)? {
            let Some(mut place) = known(self.writable(node)) else { continue };
            if *self.program.base(&place.ty) != Type::Int {
                self.report(self.wrong_type(&place, "`int`"));
                continue;
            }
            let pins = self.program.pin_place(&mut place);
            let operands =
                vec![self.to_base(place.clone()), expr(ExprKind::Int(1), Type::Int, node.span)];
            let value = convert(expr(ExprKind::Op(op, operands), Type::Int, call.span), &place.ty);
            self.emit_steps(pins, vec![StmtKind::Assign(place, value)], call.span);
        }
        Some(())
    }

    fn leave(&mut self, instruction: Instruction, call: Call) -> Option<()> {
        let [] = self.exactly(call)?;
        let kind = match instruction {
            Instruction::Done => StmtKind::Done,
            Instruction::End => StmtKind::End,
            _ if self.context.in_loop => StmtKind::Break,
            _ => {
                let message = format!("`{}` is not inside a loop of this sequence", call.name);
                let hint = "`(done!)` leaves a sequence; a loop that only offers options has ended \
                            by the time one is chosen";
                return self.fail(Diagnostic::error(INVALID_USE, call.span, message).hint(hint));
            }
        };
        self.emit(kind, call.span);
        Some(())
    }

    fn assertion(&mut self, call: Call) -> Option<()> {
        let arguments = self.at_least(call, 2)?;
        let kind = StmtKind::Assert(self.condition(&arguments[0]), self.prose(&arguments[1..]));
        self.emit(kind, call.span);
        Some(())
    }
}
