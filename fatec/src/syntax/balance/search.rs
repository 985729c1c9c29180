//! Among the ways to balance a text with the fewest edits, finds the one that looks least odd.
//!
//! It is a beam search over the tokens. Two guesses with the same open forms have the same future,
//! so only the better is kept, and the time is linear.

use std::rc::Rc;

use super::position::Placed;
use super::repair::{Edit, Repair};
use super::shape::{FormKind, Shape, is_face};
use crate::syntax::node::MAX_NESTING;
use crate::syntax::token::TokenKind;

const BEAM_WIDTH: usize = 24;

/// How many guesses are weighed for one file. After that, only forced edits are made.
pub(super) const EFFORT: usize = 1_500_000;

// How odd each thing looks.
const SLIGHT: i32 = 1;
const UNUSUAL: i32 = 3;
const ODD: i32 = 6;
const WRONG: i32 = 12;

/// `None` if it takes more than `allowed` edits.
pub(super) fn best(
    text: &str,
    part: &[Placed],
    allowed: usize,
    effort: &mut usize,
) -> Option<Vec<Repair>> {
    let mut search = Search { text, part, unmatched: unmatched(part), is_hurried: false };
    match search.edits_needed(0, 0) {
        0 => return Some(Vec::new()),
        needed if needed > allowed => return None,
        _ => {}
    }
    let mut guesses = vec![Guess::default()];
    for at in 0..=part.len() {
        if *effort == 0 {
            search.is_hurried = true;
            guesses.truncate(1);
        }
        if !search.is_hurried || at == part.len() {
            *effort = effort.saturating_sub(search.add_missing_closes(&mut guesses, at));
        }
        if at < part.len() {
            let mut next = Vec::with_capacity(guesses.len() + 1);
            guesses.into_iter().for_each(|guess| search.step(guess, at, &mut next));
            next.sort_by_key(|guess| guess.oddness);
            next.truncate(BEAM_WIDTH);
            *effort = effort.saturating_sub(next.len());
            guesses = next;
        }
    }
    guesses.into_iter().find(|guess| guess.open.is_none()).map(|guess| guess.repairs)
}

/// For each token, how many `)` and how many `(` have no partner from there on.
fn unmatched(part: &[Placed]) -> Vec<(u32, u32)> {
    let mut counts = vec![(0, 0); part.len() + 1];
    for (at, placed) in part.iter().enumerate().rev() {
        counts[at] = match (placed.token.kind, counts[at + 1]) {
            (TokenKind::Close, (closes, opens)) => (closes + 1, opens),
            (TokenKind::Open, (0, opens)) => (0, opens + 1),
            (TokenKind::Open, (closes, opens)) => (closes - 1, opens),
            (_, same) => same,
        };
    }
    counts
}

#[derive(Clone, Default)]
struct Guess {
    open: Option<Rc<OpenForm>>,
    contents: Contents,
    oddness: i32,
    repairs: Vec<Repair>,
}

struct OpenForm {
    at: usize,
    shape: Shape,
    depth: usize,
    parent: Option<Rc<OpenForm>>,
    parent_contents: Contents,
}

/// What has been seen of the innermost open form.
#[derive(Clone, Copy, Default)]
struct Contents {
    children: u32,
    /// The column of the latest child that started a line.
    indentation: Option<u32>,
}

impl Guess {
    fn depth(&self) -> usize {
        self.open.as_ref().map_or(0, |form| form.depth)
    }

    fn edited(&self, at: usize, edit: Edit, oddness: i32) -> Guess {
        let mut guess = self.clone();
        let near = if matches!(edit, Edit::Close(_)) { at - 1 } else { at };
        guess.repairs.push(Repair { at, edit, doubt: near..near + 1 });
        guess.oddness += oddness;
        guess
    }

    fn offer_to(self, guesses: &mut Vec<Guess>) {
        let form = |guess: &Guess| guess.open.as_ref().map(Rc::as_ptr);
        let Some(kept) = guesses.iter_mut().find(|other| form(other) == form(&self)) else {
            return guesses.push(self);
        };
        let loser = if self.oddness < kept.oddness { std::mem::replace(kept, self) } else { self };
        if loser.oddness - kept.oddness < UNUSUAL {
            for (repair, other) in kept.repairs.iter_mut().zip(loser.repairs) {
                let (ours, theirs) = (&repair.doubt, other.doubt);
                repair.doubt = ours.start.min(theirs.start)..ours.end.max(theirs.end);
            }
        }
    }
}

struct Search<'a> {
    text: &'a str,
    part: &'a [Placed],
    unmatched: Vec<(u32, u32)>,
    is_hurried: bool,
}

impl Search<'_> {
    fn edits_needed(&self, depth: usize, at: usize) -> usize {
        let (closes, opens) = self.unmatched[at];
        depth.abs_diff(closes as usize) + opens as usize
    }

    fn kind(&self, at: usize) -> Option<TokenKind> {
        self.part.get(at).map(|placed| placed.token.kind)
    }

    fn typed(&self, at: usize) -> &str {
        &self.text[self.part[at].token.range()]
    }

    fn is_spaced(&self, at: usize) -> bool {
        self.part.get(at).is_none_or(|placed| placed.token.spaced)
    }

    fn starts_line(&self, at: usize) -> bool {
        self.part.get(at).is_none_or(|placed| placed.starts_line)
    }

    /// Tells how many guesses it weighed.
    fn add_missing_closes(&self, guesses: &mut Vec<Guess>, at: usize) -> usize {
        // In a run of `)`, adding one at the end is the same as adding it anywhere.
        if self.kind(at) == Some(TokenKind::Close) && !self.starts_line(at) {
            return 0;
        }
        let mut weighed = 0;
        for index in 0..guesses.len() {
            let mut from = &guesses[index];
            let mut longer = Vec::new();
            while let Some(form) = &from.open
                && self.edits_needed(form.depth - 1, at) < self.edits_needed(form.depth, at)
            {
                let oddness = match self.starts_line(at) {
                    _ if self.typed(at - 1).contains('）') => -ODD,
                    _ if form.at == at - 1 => UNUSUAL,
                    true => 0,
                    false if self.is_spaced(at) => SLIGHT,
                    false => UNUSUAL,
                };
                let mut guess = from.edited(at, Edit::Close(form.at), oddness);
                close(&mut guess);
                longer.push(guess);
                from = &longer[longer.len() - 1];
            }
            weighed += longer.len();
            longer.into_iter().for_each(|guess| guess.offer_to(guesses));
        }
        weighed
    }

    /// Offers every way of getting past one token that wastes no edit.
    fn step(&self, mut guess: Guess, at: usize, next: &mut Vec<Guess>) {
        let depth = guess.depth();
        let needed = self.edits_needed(depth, at);
        let may_edit = !self.is_hurried || depth == 0 && self.kind(at) == Some(TokenKind::Close);
        let saves_an_edit = |depth| may_edit && self.edits_needed(depth, at + 1) < needed;
        match self.part[at].token.kind {
            TokenKind::Open => {
                if saves_an_edit(depth) {
                    guess.edited(at, Edit::Remove, self.oddness_of_stray_open(at)).offer_to(next);
                }
                let has_head =
                    self.kind(at + 1) == Some(TokenKind::Letters) && !self.is_spaced(at + 1);
                let shape = if has_head { Shape::of(self.typed(at + 1)) } else { Shape::UNKNOWN };
                self.open(&mut guess, at, shape);
            }
            TokenKind::Close => {
                if saves_an_edit(depth) {
                    let follows_close = at > 0 && self.kind(at - 1) == Some(TokenKind::Close);
                    let oddness = match follows_close || self.starts_line(at) {
                        _ if self.is_mouth(at) => -UNUSUAL,
                        true => 0,
                        false => SLIGHT,
                    };
                    guess.edited(at, Edit::Remove, oddness).offer_to(next);
                }
                let Some(form) = &guess.open else { return };
                let (placed, opening) = (self.part[at], self.part[form.at]);
                if placed.starts_line
                    && ![opening.indentation, opening.column].contains(&placed.column)
                {
                    guess.oddness += ODD;
                }
                close(&mut guess);
            }
            TokenKind::Letters | TokenKind::Piece(_) => {
                if saves_an_edit(depth + 1)
                    && depth < MAX_NESTING
                    && let Some(oddness) = self.oddness_of_missing_open(at)
                {
                    let mut opened = guess.edited(at, Edit::Open, oddness);
                    self.open(&mut opened, at, Shape::of(self.typed(at).trim_start_matches('（')));
                    opened.contents.children = 1;
                    opened.offer_to(next);
                }
                self.add_child(&mut guess, at, None);
            }
        }
        if guess.depth() <= MAX_NESTING {
            guess.offer_to(next);
        }
    }

    /// Whether the parenthesis ends a face such as `:)`.
    fn is_mouth(&self, at: usize) -> bool {
        at > 0 && !self.is_spaced(at) && is_face(self.typed(at - 1))
    }

    fn oddness_of_stray_open(&self, at: usize) -> i32 {
        let ends_a_word =
            at > 0 && self.kind(at - 1) == Some(TokenKind::Letters) && !self.is_spaced(at);
        match self.kind(at + 1) {
            _ if self.is_mouth(at) && self.is_spaced(at + 1) => -UNUSUAL,
            None => -SLIGHT,
            _ if ends_a_word && self.is_spaced(at + 1) => -SLIGHT,
            Some(TokenKind::Open) if !self.is_spaced(at + 1) => {
                let inner = (at + 2 < self.part.len()).then(|| Shape::of(self.typed(at + 2)));
                let is_doubled =
                    inner.is_some_and(|s| s.is_instruction() || s.kind == FormKind::Option);
                if is_doubled { -SLIGHT } else { UNUSUAL }
            }
            _ if self.starts_line(at + 1) => UNUSUAL,
            _ => WRONG,
        }
    }

    /// `None` unless the word could be the head of a form.
    fn oddness_of_missing_open(&self, at: usize) -> Option<i32> {
        let word = self.typed(at);
        let shape = Shape::of(word);
        // Any exclamation has the shape of an instruction, but no bounds.
        let is_known =
            shape.fewest > 1 || shape.most == 1 || word.contains(['_', ':']) && shape.fewest > 0;
        let is_english = word != "var" && word.bytes().all(|byte| byte.is_ascii_alphabetic());
        match word {
            _ if word.contains('（') => Some(-ODD),
            _ if !is_known || word.ends_with(':') || at > 0 && !self.is_spaced(at) => None,
            _ if is_english && !self.starts_line(at) => Some(UNUSUAL),
            _ => Some(-SLIGHT),
        }
    }

    fn open(&self, guess: &mut Guess, at: usize, shape: Shape) {
        self.add_child(guess, at, Some(shape));
        let depth = guess.depth() + 1;
        let (parent, parent_contents) = (guess.open.take(), std::mem::take(&mut guess.contents));
        guess.open = Some(Rc::new(OpenForm { at, shape, depth, parent, parent_contents }));
    }

    /// `child` is `None` for a word.
    fn add_child(&self, guess: &mut Guess, at: usize, child: Option<Shape>) {
        let placed = self.part[at];
        let earlier = guess.contents;
        guess.contents.children += 1;
        if placed.starts_line {
            guess.contents.indentation = Some(placed.column);
            let opening = guess.open.as_ref().map(|form| self.part[form.at]);
            guess.oddness += oddness_of_indentation(placed, opening, earlier.indentation);
        }
        let shape = guess.open.as_ref().map_or(Shape::UNKNOWN, |form| form.shape);
        let is_instruction = child.is_some_and(Shape::is_instruction);
        let is_option = child.is_some_and(|child| child.kind == FormKind::Option);
        let is_misplaced = match shape.kind {
            FormKind::Value | FormKind::Simple => is_instruction || is_option,
            FormKind::Choice => is_instruction || child.is_none() && earlier.children > 0,
            FormKind::Option | FormKind::Block => is_option,
            FormKind::Unknown => is_option && guess.open.is_none(),
        };
        guess.oddness +=
            ODD * (i32::from(is_misplaced) + i32::from(earlier.children == shape.most));
    }
}

fn close(guess: &mut Guess) {
    if let Some(form) = guess.open.take() {
        guess.oddness += ODD * i32::from(guess.contents.children < form.shape.fewest);
        (guess.open, guess.contents) = (form.parent.clone(), form.parent_contents);
    }
}

/// For a child that starts a line, given its parent's `(` and the indentation of its sibling.
fn oddness_of_indentation(child: Placed, opening: Option<Placed>, sibling: Option<u32>) -> i32 {
    let is_outside = opening.is_some_and(|opening| child.column <= opening.indentation);
    match (sibling, opening) {
        // However it is indented, a style that is kept up counts only once.
        (Some(sibling), _) if sibling == child.column => 0,
        (_, Some(opening)) if is_outside => {
            let is_wrapped_prose =
                child.token.kind != TokenKind::Open && child.column == opening.indentation;
            if is_wrapped_prose { ODD } else { WRONG }
        }
        (Some(sibling), _) if child.column > sibling => ODD,
        (Some(_), _) => UNUSUAL,
        (None, Some(opening)) if child.column <= opening.column => UNUSUAL,
        (None, _) => 0,
    }
}
