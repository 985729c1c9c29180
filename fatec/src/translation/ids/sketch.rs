//! Pairs lines by the alignment that saves use, over sketches that are flat lists.

use std::collections::HashSet;

use fate_runtime::support::outline::{Digest, Kind, Node, Sketch};
use fate_runtime::support::saves::{Alignment, Effort};

use super::pairs::{Pairs, Side};
use super::record::Record;
use crate::translation::icu;
use crate::translation::line::LineKind;

/// A node, and the line without a partner that it stands for.
type Row = (Node<'static>, Option<usize>);

/// Pairs the twins and the reworded lines of a sequence, by their words and their neighbours.
pub(super) fn align_sequence(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2]) {
    if pairs.old.free(old).is_empty() || pairs.new.free(new).is_empty() {
        return;
    }
    // Lines that have moved in or out are left out, so that they part no neighbours.
    let stays =
        |line: usize| pairs.old.partners[line].is_some_and(|it| new.binary_search(&it).is_ok());
    let row = |side: &Side<'_>, line: usize, as_old: Option<usize>| match as_old {
        None => Some((node(&side.lines[line]), Some(line))),
        Some(it) if stays(it) && old.binary_search(&it).is_ok() => Some((landmark(it), None)),
        Some(_) => None,
    };
    let was = old.iter().filter_map(|&it| row(&pairs.old, it, pairs.old.partners[it].map(|_| it)));
    let is = new.iter().filter_map(|&it| row(&pairs.new, it, pairs.new.partners[it]));
    align(pairs, [was.collect(), is.collect()]);
}

/// Pairs what was both moved and reworded, by its words alone.
pub(super) fn align_strays(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2]) {
    let rows = |side: &Side<'_>, lines: &[usize], other: (&Side<'_>, &[usize]), logic| {
        let twins: HashSet<_> = other.1.iter().map(|it| other.0.lines[*it].source).collect();
        let strays = side.free(lines).into_iter();
        let strays = strays.filter(|line| !twins.contains(side.lines[*line].source));
        // These have no neighbours: they stand between statements that the other side lacks.
        let gap = (Node { logic, name: format!("{logic}").into(), ..Node::new(Kind::Other) }, None);
        let rows = strays.flat_map(|line| [(node(&side.lines[line]), Some(line)), gap.clone()]);
        [gap.clone()].into_iter().chain(rows).collect()
    };
    let was = rows(&pairs.old, old, (&pairs.new, new), 1);
    let is = rows(&pairs.new, new, (&pairs.old, old), 2);
    align(pairs, [was, is]);
}

fn align(pairs: &mut Pairs<'_>, [old, new]: [Vec<Row>; 2]) {
    let sketch = |rows: &[Row]| {
        let root = Node { size: rows.len() as u32, ..Node::new(Kind::Block) };
        Sketch([root].into_iter().chain(rows.iter().map(|row| row.0.clone())).collect())
    };
    let (mut alignment, effort) = (Alignment::new(sketch(&old), sketch(&new)), Effort::default());
    for (index, (_, line)) in old.iter().enumerate() {
        if let Some(line) = line
            && let Some(found) = alignment.follow(index + 1, &effort)
            && let Some(partner) = new[found - 1].1
        {
            pairs.join(*line, partner);
        }
    }
}

/// What stands for both lines of a pair, and resembles nothing else.
fn landmark(old: usize) -> Node<'static> {
    Node { text: Digest::default().number(old as u64).short(), ..Node::new(Kind::Assertion) }
}

/// The names of placeholders count as logic, so a line whose variable was renamed is still alike.
fn node(line: &Record<'_>) -> Node<'static> {
    let mut node = Node::new(match line.kind {
        LineKind::Paragraph => Kind::Paragraph,
        LineKind::Prompt => Kind::Prompt,
        LineKind::Label => Kind::Option,
        _ => Kind::Command,
    });
    let (mut words, mut logic) = (String::new(), Digest::default());
    match icu::parse(line.source) {
        Ok(message) => split(&message, &mut words, &mut logic),
        Err(_) => words += line.source,
    }
    if let Some(speaker) = line.speaker {
        logic.name(speaker);
    }
    node.words.add(&words);
    Node { text: Digest::default().name(&words).short(), logic: logic.short(), ..node }
}

fn split(message: &[icu::Node], words: &mut String, logic: &mut Digest) {
    for part in message {
        match part {
            icu::Node::Words(text) => *words += text,
            icu::Node::Number(_) => {}
            icu::Node::Value(name) => _ = logic.name(&name.text),
            icu::Node::Effect(name, inside) => split(inside, words, logic.name(&name.text)),
            icu::Node::Select(name, _, cases) => {
                logic.name(&name.text);
                for (_, case) in cases {
                    words.push(' ');
                    split(case, words, logic);
                }
            }
        }
    }
}
