//! Decides what the picture of a map holds, and how large each part is.

use std::collections::HashMap;

use super::label::{columns, wrap};
use super::layout::{self, Coordinates, Link, Size};
use super::map::{Edge, Map, NodeKind};

pub(super) const NAME_SIZE: f64 = 14.0;
pub(super) const LABEL_SIZE: f64 = 12.0;
pub(super) const LINE_HEIGHT: f64 = 1.25;
/// How far a loop from a box to itself stands out.
pub(super) const LOOP: f64 = 26.0;
const NAME_WIDTH: usize = 32;
/// In a map of more edges than this, one that would cross more ranks than that ends in a signpost.
const FEW_EDGES: usize = 60;
const LONGEST_EDGE: usize = 5;
/// So do the far edges to a node that has more than this many.
const BUSY: usize = 8;

pub(super) struct Picture<'m> {
    /// The map's nodes in their order, then the signposts.
    pub boxes: Vec<Shape<'m>>,
    /// One for each path of the layout.
    pub edges: Vec<&'m Edge>,
    pub coordinates: Coordinates,
}

pub(super) struct Shape<'m> {
    pub node: usize,
    /// Whether it only names a node that stands far away.
    pub is_signpost: bool,
    pub lines: Vec<String>,
    pub size: Size,
    /// The edges from it to itself.
    pub loops: Vec<&'m Edge>,
}

impl<'m> Picture<'m> {
    pub fn of(map: &'m Map) -> Self {
        let ends: Vec<_> = map.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        let mut ranks = layout::ranks(map.nodes.len(), &ends);
        let mut boxes: Vec<_> = (0..map.nodes.len()).map(|node| Shape::of(map, node)).collect();
        let mut arrivals = vec![0; map.nodes.len()];
        map.edges.iter().for_each(|edge| arrivals[edge.to] += 1);
        // Each node keeps its shortest way in, however long that is.
        let span = |edge: &Edge| ranks[edge.from].abs_diff(ranks[edge.to]);
        let mut shortest = vec![usize::MAX; map.nodes.len()];
        for edge in map.edges.iter().filter(|edge| ranks[edge.from] < ranks[edge.to]) {
            shortest[edge.to] = shortest[edge.to].min(span(edge));
        }
        let is_far = |edge: &Edge| {
            let longest = if arrivals[edge.to] > BUSY { 2 } else { LONGEST_EDGE };
            let is_way_in = ranks[edge.from] < ranks[edge.to] && span(edge) == shortest[edge.to];
            map.edges.len() > FEW_EDGES && span(edge) > longest && !is_way_in
        };
        let are_far: Vec<_> = map.edges.iter().map(is_far).collect();

        let (mut edges, mut links, mut signposts) = (Vec::new(), Vec::new(), HashMap::new());
        for (edge, is_far) in map.edges.iter().zip(are_far) {
            let mut to = edge.to;
            if edge.from == to {
                boxes[to].loops.push(edge);
                continue;
            }
            if is_far {
                to = *signposts.entry((edge.from, to)).or_insert_with(|| {
                    boxes.push(Shape::signpost(map, edge.to, ranks[edge.to] < ranks[edge.from]));
                    ranks.push(ranks[edge.from] + 1);
                    boxes.len() - 1
                });
            }
            links.push(Link { from: edge.from, to, label: label_size(&edge.lines()) });
            edges.push(edge);
        }
        boxes.iter_mut().for_each(Shape::make_room_for_loops);
        let cells = boxes.iter().zip(ranks).map(|(shape, rank)| (shape.size, shape.margin(), rank));
        let coordinates = layout::lay_out(&cells.collect::<Vec<_>>(), &links);
        Self { boxes, edges, coordinates }
    }
}

impl Shape<'_> {
    fn of(map: &Map, index: usize) -> Self {
        let node = &map.nodes[index];
        let lines = wrap(&node.name, NAME_WIDTH);
        let (name, remark) = (text_size(&lines, NAME_SIZE), node.remark().map(String::from));
        let remark = text_size(remark.as_slice(), LABEL_SIZE);
        let padding = if node.kind == NodeKind::Sequence { 26.0 } else { 36.0 };
        let width = (name.width * 1.08).max(remark.width) + padding;
        let size =
            Size { width: width.ceil(), height: (name.height + remark.height + 18.0).ceil() };
        Self { node: index, is_signpost: false, lines, size, loops: Vec::new() }
    }

    fn signpost(map: &Map, node: usize, is_above: bool) -> Self {
        let arrow = if is_above { '↑' } else { '↓' };
        let lines = wrap(&format!("{arrow} {}", map.nodes[node].name), NAME_WIDTH + 2);
        let text = text_size(&lines, LABEL_SIZE);
        let size = Size { width: text.width + 22.0, height: text.height + 7.0 };
        Self { node, is_signpost: true, lines, size, loops: Vec::new() }
    }

    /// Its loops share its right side equally.
    fn make_room_for_loops(&mut self) {
        let tallest = self.loops.iter().map(|edge| label_size(&edge.lines()).height.max(24.0));
        let needed = tallest.fold(0.0, f64::max) * self.loops.len() as f64;
        self.size.height = self.size.height.max(needed);
    }

    fn margin(&self) -> f64 {
        self.loops.iter().map(|edge| LOOP + label_size(&edge.lines()).width).fold(0.0, f64::max)
    }
}

pub(super) fn label_size(lines: &[String]) -> Size {
    let text = text_size(lines, LABEL_SIZE);
    if lines.is_empty() {
        text
    } else {
        Size { width: text.width + 8.0, height: text.height + 4.0 }
    }
}

/// The viewer picks the font, so this is a guess that suits wide ones.
pub(super) fn text_size(lines: &[String], font_size: f64) -> Size {
    let advance = |character: char| match character {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | '\'' | ':' | ';' => 0.32,
        'f' | 'r' | 't' | '(' | ')' | '-' | '!' => 0.41,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' | '—' => 0.97,
        _ if character.is_uppercase() => 0.72,
        _ if character.is_ascii() => 0.61,
        _ => [0.0, 0.68, 1.1][columns(character).min(2)],
    };
    let widest = lines.iter().map(|line| line.chars().map(advance).sum()).fold(0.0, f64::max);
    Size {
        width: (widest * font_size).ceil(),
        height: lines.len() as f64 * font_size * LINE_HEIGHT,
    }
}
