//! A sentence with an instruction or a group in it, which is shown as several paragraphs.

use super::page::{ends_sentence, goes_on, group, is_capitalised, is_unfinished, span_of};
use crate::builtins::{Form, Instruction};
use crate::check::state::Checker;
use crate::check::state::names::Callee;
use crate::diagnostic::category::PARAGRAPH;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::syntax::Node;

/// A paragraph or an instruction of a body.
#[derive(Clone, Copy)]
pub struct Piece<'n> {
    pub nodes: &'n [Node],
    pub is_paragraph: bool,
}

/// A piece that shows prose, with the items that this can start and end with.
struct Shown<'n> {
    index: usize,
    piece: Piece<'n>,
    firsts: Vec<&'n Node>,
    lasts: Vec<&'n Node>,
    /// Whether it starts on the line where the prose before it ends.
    is_beside: bool,
}

impl Checker<'_> {
    pub fn cut_sentences(&mut self, pieces: &[Piece]) {
        if pieces.len() < 2 {
            return;
        }
        let (mut sentence, mut is_beside) = (Vec::<Shown>::new(), true);
        for (index, &piece) in pieces.iter().enumerate() {
            let node = &piece.nodes[0];
            if let Some(before) = pieces[..index].last()
                && let Some(last) = before.nodes.last()
            {
                is_beside &= self.on_one_line(last, node);
                let is_aside = is_beside
                    && before.is_paragraph
                    && last.word().is_some()
                    && self.aside_as_a_paragraph(node);
                if is_aside || self.has_blank_line_between(last, node) {
                    self.report_cut(&std::mem::take(&mut sentence), pieces);
                }
                if is_aside {
                    continue;
                }
            }
            let mut shown = Shown { index, piece, firsts: vec![], lasts: vec![], is_beside };
            self.first_items(piece.nodes, &mut shown.firsts);
            if shown.firsts.is_empty() && !self.ends_any_sentence(node) {
                continue;
            }
            self.last_items(piece.nodes, &mut shown.lasts);
            if !sentence.last().is_some_and(|before| self.is_cut(before, &shown)) {
                self.report_cut(&std::mem::take(&mut sentence), pieces);
            }
            sentence.push(shown);
            is_beside = true;
        }
        self.report_cut(&sentence, pieces);
    }

    /// Whether no writer expects a sentence to go on across this instruction.
    fn ends_any_sentence(&self, node: &Node) -> bool {
        use Instruction::{Break, Choice, Done, End, Jump, Prompt};
        let stops = |form| {
            matches!(form, Form::Instruction(Break | Choice | Done | End | Jump | Prompt(_)))
        };
        match node.call().and_then(|(name, _)| self.statement_head(name)) {
            Some(Callee::Speaker(_)) => true,
            Some(Callee::Builtin(row)) if stops(row.form) => true,
            _ => self.sources.text(node.span).contains('\n'),
        }
    }

    fn is_cut(&self, before: &Shown, after: &Shown) -> bool {
        let is_group = |it: &Shown| group(&it.piece.nodes[0]).is_some();
        let has_paragraph = before.piece.is_paragraph || after.piece.is_paragraph;
        if !has_paragraph && (is_group(before) || is_group(after)) || after.firsts.is_empty() {
            return false;
        }
        let continues = after.firsts.iter().any(|first| goes_on(first));
        before.lasts.iter().any(|last| match last.word() {
            Some(_) if is_unfinished(last) => {
                // Many scripts have no capitals to go by.
                let is_plain = after.piece.is_paragraph && !is_capitalised(after.firsts[0]);
                continues || after.is_beside && (before.piece.is_paragraph || is_plain)
            }
            Some(word) => continues && after.is_beside && word.ends_with(['"', '”']),
            None => {
                let text = self.sources.text(last.span);
                continues && after.is_beside && !text.contains("(glue)") && text != "(newline)"
            }
        })
    }

    fn first_items<'n>(&self, nodes: &'n [Node], found: &mut Vec<&'n Node>) {
        let Some(first) = nodes.iter().find(|node| !self.is_mark(node)) else { return };
        match self.inner_prose(first) {
            Some(all) => all.into_iter().for_each(|inner| self.first_items(inner, found)),
            None => found.extend(self.continues_paragraph(first).then_some(first)),
        }
    }

    fn last_items<'n>(&self, nodes: &'n [Node], found: &mut Vec<&'n Node>) {
        let Some((last, rest)) = nodes.split_last() else { return };
        let is_joined =
            || rest.last().is_some_and(|it| it.word().is_some()) && self.continues_paragraph(last);
        match self.inner_prose(last).filter(|_| !is_joined()) {
            Some(all) => all.into_iter().for_each(|inner| self.last_items(inner, found)),
            None => found.extend(self.continues_paragraph(last).then_some(last)),
        }
    }

    fn inner_prose<'n>(&self, node: &'n Node) -> Option<Vec<&'n [Node]>> {
        group(node).map(|items| vec![items]).or_else(|| self.outcomes_of(node))
    }

    fn report_cut(&mut self, sentence: &[Shown], pieces: &[Piece]) {
        let [first, second, ..] = sentence else { return };
        let (last, held) = (&sentence[sentence.len() - 1], &sentence[..sentence.len() - 1]);
        // Lists and status lines are no sentences.
        let opens = first.firsts.iter().any(|node| is_capitalised(node));
        let closes = last.lasts.iter().copied().chain(last.piece.nodes).any(ends_sentence);
        if [opens, closes, second.is_beside].iter().filter(|sign| **sign).count() < 2 {
            return;
        }
        let culprit = &pieces[first.index + usize::from(first.piece.is_paragraph)];
        let node = &culprit.nodes[0];
        let (what, advice) = match self.conditional_form(node) {
            Some(_) if self.is_version_2(node) && self.continues_paragraph(node) => (
                "conditional",
                "with no words beside it, it is a paragraph: put it in `(text ...)`",
            ),
            Some(_) if self.is_version_2(node) => {
                ("conditional", "it joins the sentence only if it holds nothing but prose")
            }
            Some(_) => ("conditional", "in a file of `(fate_version 2)`, it can join the sentence"),
            None if node.call().is_none() => ("group", "remove its parentheses"),
            None => ("instruction", "move it before or after the sentence"),
        };
        // What the host is told comes between the parts, even if they are glued.
        let is_command = |piece: &Piece| {
            let head = piece.nodes[0].call().and_then(|(name, _)| self.statement_head(name));
            matches!(head, Some(Callee::Command(_)))
        };
        let can_glue = matches!(self.value_head("glue"), Some(Callee::Builtin(_)))
            && !pieces[first.index..last.index].iter().any(is_command);
        let mut hint = Hint::new(advice);
        if can_glue {
            let ends = held.iter().flat_map(|it| &it.lasts);
            let ends = ends.filter(|it| !it.word().is_some_and(|it| it.ends_with(['.', '!', '?'])));
            let ends = ends.filter(|it| !self.sources.text(it.span).contains("(glue)"));
            let edits = ends.map(|it| TextEdit::after(it.span, "(glue)"));
            hint = Hint::new(format!("{advice}; or end each part but the last with `(glue)`"))
                .fix(Fix::new("Glue the parts together", edits));
        }
        let message = format!("this {what} cuts its sentence into separate paragraphs");
        self.trap(Diagnostic::warning(PARAGRAPH, span_of(culprit.nodes), message).hint(hint));
    }
}
