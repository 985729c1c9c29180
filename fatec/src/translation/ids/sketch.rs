//! Pairs lines by the alignment that saves use.

use fate_runtime::support::outline::{Digest, Kind, Node, Sketch};
use fate_runtime::support::saves::{Alignment, Effort};

use super::pairs::{Pairs, Side};
use super::record::Record;
use crate::translation::icu;
use crate::translation::line::LineKind;

/// A node, and the line that it stands for.
type Row = (Node<'static>, Option<usize>);

/// Pairs the twins and the reworded lines of a sequence that are still in the same options.
pub(super) fn align_as_trees(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2]) {
    if !pairs.old.free(old).is_empty() && !pairs.new.free(new).is_empty() {
        for (old, new) in align([tree(&pairs.old, old), tree(&pairs.new, new)]) {
            pairs.join(old, new);
        }
    }
}

/// Pairs the other reworded lines of a sequence, by their words and their neighbours.
pub(super) fn align_as_lists(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2]) {
    if pairs.old.free(old).is_empty() || pairs.new.free(new).is_empty() {
        return;
    }
    // Lines that have moved in or out are left out, so that they part no neighbours.
    let stays = |it: usize| {
        let partner = pairs.old.partners[it].filter(|partner| new.binary_search(partner).is_ok());
        partner.is_some() && old.binary_search(&it).is_ok()
    };
    let row = |side: &Side<'_>, line: usize, as_old: Option<usize>| match as_old {
        None => Some((node(&side.lines[line]), Some(line))),
        Some(it) => stays(it).then(|| (landmark(it), None)),
    };
    let was = old.iter().filter_map(|&it| row(&pairs.old, it, pairs.old.partners[it].map(|_| it)));
    let is = new.iter().filter_map(|&it| row(&pairs.new, it, pairs.new.partners[it]));
    join_reworded(pairs, align([was.collect(), is.collect()]));
}

/// Pairs what was both moved and reworded, by its words alone.
pub(super) fn align_strays(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2]) {
    // These have no neighbours: they stand between statements that the other side lacks.
    let rows = |side: &Side<'_>, lines: &[usize], name: &'static str| {
        let gap = (Node { name: name.into(), ..Node::new(Kind::Other) }, None);
        let strays = side.free(lines).into_iter();
        let rows = strays.flat_map(|line| [(node(&side.lines[line]), Some(line)), gap.clone()]);
        [gap.clone()].into_iter().chain(rows).collect()
    };
    join_reworded(pairs, align([rows(&pairs.old, old, "old"), rows(&pairs.new, new, "new")]));
}

/// A list says too little to tell twins apart.
fn join_reworded(pairs: &mut Pairs<'_>, found: Vec<(usize, usize)>) {
    for (old, new) in found {
        if pairs.old.lines[old].source != pairs.new.lines[new].source {
            pairs.join(old, new);
        }
    }
}

fn align([old, new]: [Vec<Row>; 2]) -> Vec<(usize, usize)> {
    let sketch = |rows: &[Row]| {
        let root = Node { size: rows.len() as u32, ..Node::new(Kind::Block) };
        Sketch([root].into_iter().chain(rows.iter().map(|row| row.0.clone())).collect())
    };
    let (mut alignment, effort) = (Alignment::new(sketch(&old), sketch(&new)), Effort::default());
    let pair = |(index, (_, line)): (usize, &Row)| {
        Some(((*line)?, new[alignment.follow(index + 1, &effort)? - 1].1?))
    };
    old.iter().enumerate().filter_map(pair).collect()
}

/// The lines of a sequence, in the choices and options that their paths tell of.
fn tree(side: &Side<'_>, lines: &[usize]) -> Vec<Row> {
    struct OpenOption {
        rank: u32,
        row: usize,
        choice: usize,
    }
    let (mut rows, mut open) = (Vec::<Row>::new(), Vec::<OpenOption>::new());
    for &index in lines {
        let line = &side.lines[index];
        let path: Vec<u32> = line.path.split('.').map_while(|rank| rank.parse().ok()).collect();
        let is_label = line.kind == LineKind::Label && !path.is_empty();
        let around = &path[..path.len() - usize::from(is_label)];
        let kept = open.iter().zip(around).take_while(|(it, rank)| it.rank == **rank).count();
        let mut sibling = open.drain(kept..).next();
        for &rank in &path[kept..] {
            let choice = sibling.take().filter(|it| it.rank < rank).map(|it| it.choice);
            let choice = choice.unwrap_or_else(|| {
                rows.push((Node::new(Kind::Choice), None));
                rows.len() - 1
            });
            open.push(OpenOption { rank, row: rows.len(), choice });
            rows.push((Node::new(Kind::Option), None));
        }
        // A label is the node of its option.
        rows.truncate(rows.len() - usize::from(is_label));
        rows.push((node(line), Some(index)));
        for row in open.iter().flat_map(|it| [it.choice, it.row]) {
            rows[row].0.size = (rows.len() - row - 1) as u32;
        }
    }
    rows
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
