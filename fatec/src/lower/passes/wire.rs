//! Takes plain paragraphs out of a sequence's code, so that adding one needs no rustc.
//!
//! A paragraph can go if it stands at a point to which only the machine comes. What is left is
//! numbered as if it had never been there.

use std::collections::{BTreeMap, HashSet};
use std::mem::take;

use crate::lowered::{Block, Entry, Expr, Function, Node, Note, Point, Role, Step, Stmt, Wiring};

/// `starts_bare` says whether the first point has nothing to do for a new frame.
pub(in crate::lower) fn wire(
    function: &mut Function,
    arms: &mut Vec<(u32, Block)>,
    points: &[Point],
    starts_bare: bool,
) -> Wiring {
    let targets = goto_targets(arms);
    let mut by_point: BTreeMap<_, _> = take(arms).into_iter().collect();
    let mut wiring = Wiring { entries: vec![Entry::Arm(0); points.len()], points: Vec::new() };
    let mut numbers = vec![0; points.len()];
    let mut is_gone = vec![false; points.len()];
    let mut is_said = vec![false; function.page.messages.len()];
    for (head, point) in (0..).zip(points) {
        if is_gone[head as usize] {
            continue;
        }
        let is_entrance = match point.role {
            Role::Start => starts_bare,
            Role::After | Role::Chosen => !targets.contains(&head),
            _ => false,
        };
        let (mut last, mut arm) = (head, by_point.remove(&head));
        while let Some((line, next)) = arm.as_ref().filter(|_| is_entrance).and_then(said) {
            wiring.entries[last as usize] = Entry::Say(line, next);
            (is_gone[next as usize], is_said[line as usize]) = (true, true);
            (last, arm) = (next, by_point.remove(&next));
        }
        let number = wiring.points.len() as u32;
        wiring.points.push(head);
        (numbers[head as usize], wiring.entries[last as usize]) = (number, Entry::Arm(number));
        arms.extend(arm.map(|arm| (number, arm)));
    }

    let mut messages: Vec<_> = take(&mut function.page.messages).into_iter().enumerate().collect();
    messages.sort_by_key(|(line, _)| is_said[*line]);
    let mut lines = vec![0; messages.len()];
    (0..).zip(&messages).for_each(|(new, (old, _))| lines[*old] = new);
    function.page.messages = messages.into_iter().map(|(_, message)| message).collect();
    for entry in &mut wiring.entries {
        if let Entry::Say(line, _) = entry {
            *line = lines[*line as usize];
        }
    }
    let parts = function.bodies.iter_mut().map(|body| &mut body.block);
    for block in arms.iter_mut().map(|arm| &mut arm.1).chain(parts) {
        Node::Block(block).each(&mut |node| renumber(node, &numbers, &lines));
    }
    wiring
}

/// The line and the next point of an arm that only says a paragraph.
fn said(arm: &Block) -> Option<(u32, u32)> {
    match arm.stmts[..] {
        [Stmt::Note(_), Stmt::Leave(Step::Say(line, next))] => Some((line, next)),
        _ => None,
    }
}

fn goto_targets(arms: &mut [(u32, Block)]) -> HashSet<u32> {
    let mut targets = HashSet::new();
    for (_, arm) in arms {
        Node::Block(arm).each(&mut |node| {
            if let Node::Stmt(Stmt::Goto(Expr::Point(point))) = node {
                targets.insert(*point);
            }
        });
    }
    targets
}

fn renumber(node: Node<'_>, points: &[u32], lines: &[u32]) {
    let (line, point) = match node {
        Node::Expr(Expr::Line(line)) | Node::Stmt(Stmt::Note(Note::Message(line))) => {
            (Some(line), None)
        }
        Node::Expr(Expr::Point(point)) => (None, Some(point)),
        Node::Stmt(Stmt::Note(Note::Option(point, line))) => (Some(line), Some(point)),
        Node::Stmt(Stmt::Leave(step)) => match step {
            Step::Say(line, point) | Step::SayNext(line, point) => (Some(line), Some(point)),
            Step::Choose(point)
            | Step::Rest(point)
            | Step::Ready(point)
            | Step::Visit(_, point) => (None, Some(point)),
            Step::Pass | Step::Jump(_) | Step::Done | Step::End => return,
        },
        _ => return,
    };
    line.into_iter().for_each(|line| *line = lines[*line as usize]);
    point.into_iter().for_each(|point| *point = points[*point as usize]);
}
