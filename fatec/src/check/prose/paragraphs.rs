//! Where a paragraph ends, by the rules of its file's version. Only syntax decides.

use crate::builtins::{Conditional, Form};
use crate::check::state::Checker;
use crate::check::state::names::Callee;
use crate::syntax::Node;

/// What a body goes on with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// One paragraph of this many nodes.
    Paragraph(usize),
    /// This many instructions.
    Instructions(usize),
}

impl Checker<'_> {
    pub fn is_version_2(&self, node: &Node) -> bool {
        self.program.is_version_2(node.span)
    }

    pub fn extent(&self, nodes: &[Node]) -> Extent {
        if self.is_version_2(&nodes[0]) {
            let run = &nodes[..self.run_of_prose(nodes)];
            return match run.iter().all(|node| self.conditional_form(node).is_some()) {
                true => Extent::Instructions(run.len().max(1)),
                false => Extent::Paragraph(run.len()),
            };
        }
        if self.starts_instruction(&nodes[0]) {
            return Extent::Instructions(1);
        }
        Extent::Paragraph(1 + nodes[1..].iter().take_while(|it| self.has_value_shape(it)).count())
    }

    /// Where each paragraph and instruction among `nodes` starts.
    pub fn starts(&self, nodes: &[Node]) -> Vec<usize> {
        let (mut starts, mut next) = (Vec::new(), 0);
        while next < nodes.len() {
            let (count, length) = match self.extent(&nodes[next..]) {
                Extent::Paragraph(length) => (1, length),
                Extent::Instructions(count) => (count, count),
            };
            starts.extend(next..next + count);
            next += length;
        }
        starts
    }

    /// Where the second outcome of an `if_else` starts, or else how many outcomes it has.
    pub fn start_of_else(&self, nodes: &[Node]) -> Result<usize, usize> {
        match self.starts(nodes)[..] {
            [_, second] => Ok(second),
            // One paragraph: its last item is the second outcome.
            [_] if nodes.len() > 1 => {
                let last = nodes.iter().rposition(|node| node.spaced).filter(|&last| last > 0);
                Ok(last.unwrap_or(nodes.len() - 1))
            }
            ref starts => Err(starts.len()),
        }
    }

    /// Whether `node` goes on with the paragraph before it, if no blank line comes between.
    pub fn continues_paragraph(&self, node: &Node) -> bool {
        if !self.is_version_2(node) {
            return self.has_value_shape(node);
        }
        let Some((name, arguments)) = node.call() else { return node.word().is_some() };
        match (self.statement_head(name), arguments) {
            (Some(Callee::Builtin(row)), [_, content]) if row.form == Form::IgnoreError => {
                !name.ends_with('!') && self.continues_paragraph(content)
            }
            (Some(Callee::Builtin(_)), _) => self.holds_only_prose(node),
            _ => self.has_value_shape(node),
        }
    }

    pub fn has_blank_line_between(&self, first: &Node, second: &Node) -> bool {
        let mut lines = self.sources.text(first.span.gap_to(second.span)).split('\n');
        lines.next();
        lines.next_back();
        lines.any(|line| line.trim().is_empty())
    }

    pub fn conditional_form(&self, node: &Node) -> Option<Conditional> {
        let Callee::Builtin(builtin) = self.statement_head(node.call()?.0)? else { return None };
        if let Form::Conditional(form) = builtin.form { Some(form) } else { None }
    }

    /// How many nodes at the start are one paragraph in version 2.
    fn run_of_prose(&self, nodes: &[Node]) -> usize {
        let goes_on = |&(index, node): &(usize, &Node)| {
            (index == 0 || !self.has_blank_line_between(&nodes[index - 1], node))
                && self.continues_paragraph(node)
        };
        nodes.iter().enumerate().take_while(goes_on).count()
    }

    /// The outcomes of a conditional, if it is one and has its proper shape.
    pub fn outcomes_of<'n>(&self, node: &'n Node) -> Option<Vec<&'n [Node]>> {
        let of_arms = |arms: &'n [Node]| -> Option<Vec<_>> {
            arms.iter().map(|arm| arm.children()?.get(1..)).collect()
        };
        match (self.conditional_form(node)?, node.call()?.1) {
            (Conditional::If, [_, outcome @ ..]) => Some(vec![outcome]),
            (Conditional::IfElse, [_, both @ ..]) => {
                let second = self.start_of_else(both).ok()?;
                Some(vec![&both[..second], &both[second..]])
            }
            (Conditional::Cond | Conditional::Pick, arms)
            | (Conditional::Match, [_, arms @ ..]) => of_arms(arms),
            (Conditional::Switch, [_, rest @ ..]) if !rest.is_empty() => {
                let cases = rest[..rest.len() - 1].iter().take_while(|it| it.children().is_some());
                let (arms, default) = rest.split_at(cases.count());
                Some([of_arms(arms)?, vec![default]].concat())
            }
            _ => None,
        }
    }

    /// Whether it is a conditional whose every branch is at most one paragraph.
    fn holds_only_prose(&self, node: &Node) -> bool {
        if self.conditional_form(node).is_none() {
            return false;
        }
        if let Some(known) = self.prose_conditionals.borrow().get(&node.span) {
            return *known;
        }
        let outcomes = self.outcomes_of(node);
        let holds = outcomes.is_some_and(|all| all.iter().all(|it| self.is_one_paragraph(it)));
        self.prose_conditionals.borrow_mut().insert(node.span, holds);
        holds
    }

    fn is_one_paragraph(&self, nodes: &[Node]) -> bool {
        match nodes {
            [only] if only.call().is_none() => {
                only.children().is_none_or(|group| self.is_one_paragraph(group))
            }
            _ => self.run_of_prose(nodes) == nodes.len(),
        }
    }
}
