//! Sequences and declared instructions: their bodies, and the ways to reach them.

use crate::builtins::{Form, Instruction, Value};
use crate::check::common::build::{expr, known};
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::{Name, normal};
use crate::check::common::want::Want;
use crate::check::names::declare::Claim;
use crate::check::state::names::{Namespace, UnknownSequence};
use crate::check::state::scopes::Wall;
use crate::check::state::{Checker, Context};
use crate::diagnostic::{Fix, Hint};
use crate::index::{Symbol, SymbolKind};
use crate::program::{
    Block, Expr, ExprKind, LocalId, Sequence, SequenceId, StmtKind, Target, Type,
};
use crate::source::Span;
use crate::syntax::{Node, as_typed};

impl Checker<'_> {
    /// Makes a sequence known by its name and parameters.
    pub fn declare_sequence(&mut self, call: Call, name: String, claim: Claim) -> Option<()> {
        if claim == Claim::Repeated {
            return None;
        }
        let list = self.at_least(call, 2).map(|arguments| &arguments[1]);
        let parameters = list.and_then(|list| self.parameters(list));
        let types = self.types_of(parameters.as_deref().unwrap_or_default());
        self.note_symbol(
            Symbol::new(SymbolKind::Sequence, &name, call.arguments[0].span).parameters(&types),
        );
        let Some(parameters) = parameters else {
            // Its visits cannot be checked, but its body can.
            if let Some(list) = list.filter(|list| self.is_start_of_body(list, call)) {
                self.names.excuse(list.children().unwrap_or_default());
                let id = self.new_sequence(name.clone(), Vec::new(), call.arguments[0].span);
                self.names.bodies.insert(call.span, id);
            }
            self.names.is_first_complaint(Namespace::Sequence, &name);
            self.names
                .first_declarations
                .entry((Namespace::Sequence, name))
                .or_insert(call.arguments[0].span);
            return None;
        };
        let id = self.new_sequence(name.clone(), parameters, call.arguments[0].span);
        self.names.sequences.entry(name).or_insert(id);
        self.names.bodies.insert(call.span, id);
        Some(())
    }

    /// Whether `node`, which stands where the parameters should, looks like the start of the body.
    fn is_start_of_body(&self, node: &Node, call: Call) -> bool {
        let has_list = |next: &Node| next.children().is_some() && next.call().is_none();
        match node.call() {
            Some((name, _)) => self.statement_head(name).is_some(),
            None => node.word().is_some() && !call.arguments.iter().take(5).any(has_list),
        }
    }

    pub fn define_sequence(&mut self, call: Call) -> Option<()> {
        let id = self.names.bodies.remove(&call.span)?;
        self.sequence_body(id, call);
        Some(())
    }

    pub fn declare_instruction(&mut self, call: Call, name: &str) -> Option<SequenceId> {
        let arguments = self.at_least(call, 2)?;
        let parameters = self.parameters(&arguments[1])?;
        let id = self.new_sequence(format!("{name}!"), parameters, arguments[0].span);
        self.program.sequences[id].is_instruction = true;
        self.sequence_body(id, call);
        Some(id)
    }

    fn sequence_body(&mut self, sequence: SequenceId, call: Call) {
        let parameters = self.program.sequences[sequence].parameters.clone();
        let list = &call.arguments[1..2];
        let span = Span { start: list[0].span.end, ..call.span };
        let body = self.within(Context { sequence, in_loop: false, pure: None }, |checker| {
            checker.walled(Wall::Sequence, span, &parameters, |checker| {
                checker.scoped(span, |checker| {
                    checker.block(call.span, |checker| {
                        // Where the parameters were left out, the body starts in their place.
                        if list[0].call().is_some() {
                            checker.recover_instructions(list, list[0].span);
                        }
                        checker.statements(&call.arguments[2..], None);
                    })
                })
            })
        });
        self.program.sequences[sequence].body = body;
    }

    pub fn visit(&mut self, instruction: Instruction, call: Call) -> Option<()> {
        let (node, nodes) = self.at_least(call, 1)?.split_first()?;
        let is_name = node.word().is_some_and(|name| {
            let is_stored = matches!(self.glimpse(node), Some(Type::Sequence(_)));
            let is_mistaken = self.glimpse(node).is_none() && !self.is_free_word(node);
            self.names.sequences.contains_key(&*normal(name)) || !is_stored && !is_mistaken
        });
        let (target, arguments) = if is_name {
            let id = self.sequence_named(node, call)?;
            (Target::Named(id), self.sequence_arguments(id, nodes, call.span)?)
        } else {
            let value = known(self.infer(node, Want::Variable))?;
            let Type::Sequence(parameters) = value.ty.clone() else {
                return self.fail(self.wrong_type(&value, "a sequence"));
            };
            let name = self.quote(node.span).to_owned();
            (
                Target::Value(value),
                self.arguments(Declared::new(&name, &parameters, None), nodes, call.span)?,
            )
        };
        let kind = if instruction == Instruction::Jump { StmtKind::Jump } else { StmtKind::Visit };
        self.emit(kind(target, arguments), call.span);
        Some(())
    }

    pub fn sequence_arguments(
        &mut self,
        id: SequenceId,
        nodes: &[Node],
        span: Span,
    ) -> Option<Vec<Expr>> {
        self.uses.calls.push((self.context.sequence, id));
        let sequence = &self.program.sequences[id];
        let (name, declared) = (sequence.name.clone(), sequence.span);
        let parameters = self.types_of(&sequence.parameters);
        self.arguments(Declared::new(&name, &parameters, declared), nodes, span)
    }

    /// `(sequence NAME)` or `(visits NAME)`.
    pub fn sequence_value(&mut self, form: Value, call: Call) -> Option<Expr> {
        let [name] = self.exactly(call)?;
        let id = self.sequence_named(name, call)?;
        if form == Value::Visits {
            return Some(expr(ExprKind::Visits(id), Type::Int, call.span));
        }
        self.uses.calls.push((self.context.sequence, id));
        let ty = Type::Sequence(self.types_of(&self.program.sequences[id].parameters).into());
        Some(expr(ExprKind::Sequence(id), ty, call.span))
    }

    fn sequence_named(&mut self, node: &Node, call: Call) -> Option<SequenceId> {
        let name = self.name(node, "sequence")?;
        self.note_name(Namespace::Sequence, Name { text: &name, span: node.span });
        let id = self.names.sequences.get(&*name).copied();
        if id.is_none() {
            let visit =
                (call.builtin.form == Form::Instruction(Instruction::Visit)).then_some(call.head);
            self.names.complaints.unknown_sequences.push(UnknownSequence {
                name: name.into_owned(),
                span: node.span,
                visit,
                is_trial: self.names.is_trial,
            });
        }
        id
    }

    pub fn report_unknown_sequences(&mut self) {
        for UnknownSequence { name, span, visit, is_trial } in
            std::mem::take(&mut self.names.complaints.unknown_sequences)
        {
            if !is_trial {
                self.note_name(Namespace::Sequence, Name { text: &name, span });
            }
            // A definition that is misplaced or misshapen has had its error.
            if self.names.sequences.contains_key(&name)
                || self.names.first_declarations.contains_key(&(Namespace::Sequence, name.clone()))
            {
                continue;
            }
            let near = self.reports.nearest(&name, self.names.sequences.keys());
            let advice = match self.names.instructions.contains_key(&name) {
                true => Hint::new(format!("`{name}` is an instruction: write `({name}! ...)`"))
                    .fix(visit.map(|head| Fix::replace(head.to(span), as_typed(&name) + "!"))),
                false => format!(
                    "define it with `(define_sequence {name} () ...)`, or `require` its file"
                )
                .into(),
            };
            self.unknown_name(Namespace::Sequence, Name { text: &name, span }, span, near, advice);
        }
    }

    pub fn new_sequence(
        &mut self,
        name: String,
        parameters: Vec<LocalId>,
        span: Span,
    ) -> SequenceId {
        let body = Block { id: self.program.new_node(), stmts: Vec::new(), span };
        let sequence = Sequence { name, is_instruction: false, parameters, body, span };
        self.program.sequences.push(sequence)
    }
}
