//! Takes each unread argument of a form that failed for what it most likely is.

use super::slots::{Slot, slots};
use crate::builtins::Form;
use crate::check::common::nodes::{Name, normal};
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace};
use crate::check::state::scopes::Wall;
use crate::program::StmtKind;
use crate::source::Span;
use crate::syntax::{Node, NodeKind};

/// Where a form stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Instruction,
    Prose,
    Value,
}

/// The form that failed.
#[derive(Clone, Copy)]
pub struct Failed<'f> {
    pub span: Span,
    pub position: Position,
    /// The parts that were checked before it failed, in the order of the text.
    pub read: &'f [Span],
}

impl Failed<'_> {
    fn is_unread(&self, node: &Node) -> bool {
        let next = self.read.partition_point(|read| read.end <= node.span.start);
        self.read.get(next).is_none_or(|read| read.start >= node.span.end)
    }
}

impl Checker<'_> {
    pub fn recover(&mut self, node: &Node, failed: Failed) {
        let Some((name, arguments)) = node.call() else {
            let items = node.children().unwrap_or_default();
            return self.recover_arguments(items, &[Slot::Prose], failed);
        };
        let meant = self.progress.misspelt.take().filter(|(span, _)| *span == node.span);
        let name = meant.as_ref().map_or(name, |(_, meant)| meant);
        let callee = match failed.position {
            Position::Instruction => self.statement_head(name).or(self.value_head(name)),
            _ => self.value_head(name).or(self.statement_head(name)),
        };
        let has_free_words = arguments.iter().any(|argument| self.is_free_word(argument));
        let is_aside =
            failed.position != Position::Value && !name.ends_with('!') && self.is_aside(node);
        // In a body, words are prose. So that is the slot for whatever may be an aside or a string.
        let slots = match callee {
            Some(Callee::Builtin(builtin))
                if matches!(builtin.form, Form::Declaration(_) | Form::Entry(_)) =>
            {
                slots(builtin)
            }
            Some(Callee::Builtin(_)) if is_aside && has_free_words => vec![Slot::Body],
            Some(Callee::Builtin(builtin)) => slots(builtin),
            Some(Callee::Speaker(_)) => vec![Slot::Prose],
            Some(_) => vec![Slot::Value],
            None if name.trim_end_matches(':').contains(':') => vec![Slot::Value],
            None if is_aside || has_free_words || name.starts_with(char::is_uppercase) => {
                vec![Slot::Body]
            }
            None if arguments.iter().all(|it| self.has_value_shape(it)) => vec![Slot::Value],
            None => vec![Slot::Body],
        };
        self.recover_arguments(arguments, &slots, failed);
    }

    pub fn recover_arguments(&mut self, mut nodes: &[Node], mut slots: &[Slot], failed: Failed) {
        let takes_prose = slots.contains(&Slot::Prose);
        while let ([node, rest @ ..], [slot, later @ ..]) = (nodes, slots) {
            slots = if later.is_empty() { slots } else { later };
            let mut length = 1;
            match slot {
                _ if !failed.is_unread(node) => {}
                Slot::Parameters => return self.recover_definition(node, rest, slots, failed),
                Slot::Bindings => {
                    return self
                        .hiding(node, |checker| checker.recover_arguments(rest, slots, failed));
                }
                // The prose has started early, as in a prompt without its bounds.
                Slot::Value if takes_prose && self.is_free_word(node) => slots = &[Slot::Prose],
                Slot::Body | Slot::Outcome if slots == [*slot] => {
                    length = nodes.iter().take_while(|node| failed.is_unread(node)).count();
                    self.recover_outcome(&nodes[..length], *slot, failed);
                }
                _ => self.recover_argument(node, *slot, failed),
            }
            nodes = &nodes[length..];
        }
    }

    fn recover_argument(&mut self, node: &Node, slot: Slot, failed: Failed) {
        let children = node.children().unwrap_or_default();
        match slot {
            Slot::Sequence => match node.word().map(normal) {
                Some(name) if self.names.sequences.contains_key(&*name) => {
                    self.note_name(Namespace::Sequence, Name { text: &name, span: node.span })
                }
                _ => self.recover_value(node),
            },
            Slot::Value => self.recover_value(node),
            Slot::Type => _ = self.ty(node),
            Slot::Prose => _ = self.prose(std::slice::from_ref(node)),
            Slot::Label => _ = self.prose(children),
            Slot::Body | Slot::Outcome => {
                self.recover_outcome(std::slice::from_ref(node), slot, failed)
            }
            Slot::NamedValues => children.iter().skip(1).for_each(|it| self.recover_value(it)),
            Slot::ConditionArm | Slot::CaseArm | Slot::PatternArm => {
                self.recover_arm(node, slot, failed)
            }
            Slot::Parameters | Slot::Bindings | Slot::Word => {}
        }
    }

    pub fn recover_value(&mut self, node: &Node) {
        if !self.is_free_word(node) {
            self.infer(node, Want::Loose);
        }
    }

    fn recover_outcome(&mut self, nodes: &[Node], slot: Slot, failed: Failed) {
        let is_value = slot == Slot::Outcome
            && failed.position == Position::Value
            && !nodes.iter().any(|node| self.is_free_word(node));
        match is_value {
            true => nodes.iter().for_each(|node| self.recover_value(node)),
            false => self.keep_body(nodes, failed.span),
        }
    }

    pub fn keep_body(&mut self, nodes: &[Node], span: Span) {
        let block = self.scoped(span, |checker| checker.body(nodes, span));
        if !block.stmts.is_empty() {
            self.emit(StmtKind::Block(block), span);
        }
    }

    pub fn recover_arm(&mut self, node: &Node, slot: Slot, failed: Failed) {
        let failed = Failed { span: node.span, ..failed };
        let is_instruction = node.call().is_some() && self.starts_instruction(node);
        let Some([test, outcome @ ..]) = node.children().filter(|_| !is_instruction) else {
            return self.keep_body(std::slice::from_ref(node), node.span);
        };
        let read = |checker: &mut Self| checker.recover_outcome(outcome, Slot::Outcome, failed);
        match slot {
            Slot::PatternArm => return self.hiding(test, read),
            // A word that is a case may be a string.
            Slot::CaseArm if test.word().is_some() => {}
            _ => self.recover_value(test),
        }
        read(self);
    }

    /// Reads a list of parameters and the body after it, which the partial program has no place for.
    fn recover_definition(&mut self, list: &Node, body: &[Node], slots: &[Slot], failed: Failed) {
        let parameters = self.parameters(list);
        let span = Span { start: list.span.end, ..failed.span };
        let locals = parameters.as_deref().unwrap_or_default();
        let read = |checker: &mut Self| {
            checker.block(span, |checker| checker.recover_arguments(body, slots, failed));
        };
        self.walled(Wall::Sequence, span, locals, |checker| match parameters {
            Some(_) => read(checker),
            None => checker.hiding(list, read),
        });
    }

    /// Runs `read`, but notes no use of a variable that the misshapen `bindings` may have been meant
    /// to hide.
    fn hiding(&mut self, bindings: &Node, read: impl FnOnce(&mut Self)) {
        self.scoped(self.scopes.span.unwrap_or(bindings.span), |checker| {
            checker.hide_words(bindings, 2);
            read(checker);
        });
    }

    fn hide_words(&mut self, node: &Node, depth: usize) {
        match &node.kind {
            NodeKind::Word(word) => self.hide_variable(&normal(word), node.span),
            NodeKind::Form(_) if depth == 0 => {}
            NodeKind::Form(children) => {
                children.iter().for_each(|child| self.hide_words(child, depth - 1))
            }
        }
    }
}
