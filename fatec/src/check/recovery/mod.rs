//! Reads the parts of a form that its mistake left unread, so that the index has their names and
//! the partial program their instructions.
//!
//! Nothing is reported, and nothing that is said about the rest of the story changes. A word that
//! could be prose is left out, since a rename must never change prose. Among the arguments of code,
//! a word that names a variable is taken for that variable.

mod slots;
pub mod unread;

use self::slots::Slot;
use self::unread::{Failed, Position};
use crate::check::state::Checker;
use crate::check::state::reports::Reports;
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub fn note_read(&mut self, nodes: &[Node]) {
        if let (Some(first), Some(last)) = (nodes.first(), nodes.last()) {
            self.progress.read.push(first.span.to(last.span));
        }
    }

    /// Ends the checking of `node`, which began when `progress.read` had `mark` entries.
    pub fn finish_form(&mut self, node: &Node, mark: usize, position: Position, is_sound: bool) {
        if !is_sound && node.children().is_some() {
            let read = self.read_since(mark);
            let failed = Failed { span: node.span, position, read: &read };
            self.quietly(|checker| checker.recover(node, failed));
        }
        self.progress.read.truncate(mark);
        self.progress.read.push(node.span);
    }

    /// Sorted, with those that overlap made one.
    fn read_since(&self, mark: usize) -> Vec<Span> {
        let mut read = self.progress.read[mark..].to_vec();
        read.sort();
        read.dedup_by(|next, kept| {
            let overlaps = next.start < kept.end;
            if overlaps {
                *kept = kept.to(*next);
            }
            overlaps
        });
        read
    }

    /// Runs `read` for the names that it notes and the instructions that it emits.
    pub fn quietly(&mut self, read: impl FnOnce(&mut Self)) {
        if self.names.is_trial || self.progress.is_repeat {
            return;
        }
        let reports = std::mem::replace(&mut self.reports, Reports::discarded());
        let complaints = std::mem::take(&mut self.names.complaints);
        let ended = std::mem::take(&mut self.scopes.ended);
        let was_recovering = std::mem::replace(&mut self.progress.is_recovering, true);
        read(self);
        (self.reports, self.names.complaints, self.scopes.ended) = (reports, complaints, ended);
        self.progress.is_recovering = was_recovering;
    }

    pub fn recover_values(&mut self, nodes: &[Node]) {
        self.quietly(|checker| nodes.iter().for_each(|node| checker.recover_value(node)));
    }

    /// Reads the values of an effect or an input event that failed after `mark`.
    pub fn recover_named_values(&mut self, node: &Node, mark: usize) {
        let read = self.read_since(mark);
        let failed = Failed { span: node.span, position: Position::Value, read: &read };
        let values = node.children().and_then(|children| children.get(1..)).unwrap_or_default();
        self.quietly(|checker| checker.recover_arguments(values, &[Slot::Value], failed));
    }

    /// Reads a case of a `switch` that stands where its default should.
    pub fn recover_case(&mut self, node: &Node) {
        let failed = Failed { span: node.span, position: Position::Instruction, read: &[] };
        self.quietly(|checker| checker.recover_arm(node, Slot::CaseArm, failed));
    }

    /// Reads `nodes` as prose and instructions, in a scope of their own at `span`.
    pub fn recover_instructions(&mut self, nodes: &[Node], span: Span) {
        self.quietly(|checker| checker.keep_body(nodes, span));
    }
}
