//! Gives ordered cells their coordinates.

use super::cell::Cell;

const SWEEPS: usize = 60;
/// The pull towards the middle, without which a tall map drifts to one side.
const GRAVITY: f64 = 0.04;
const BOX_GAP: f64 = 26.0;
const LINE_GAP: f64 = 14.0;
/// The least and the most room between two rows.
const ROW_GAP: (f64, f64) = (20.0, 110.0);

/// The centre of each cell, and the width of the whole.
pub(super) fn across(
    cells: &[Cell],
    rows: &[Vec<usize>],
    chains: &[Vec<usize>],
) -> (Vec<f64>, f64) {
    let mut xs = vec![0.0; cells.len()];
    for sweep in 0..SWEEPS {
        for step in 0..rows.len() {
            let row = &rows[if sweep % 2 == 0 { step } else { rows.len() - 1 - step }];
            // The first sweeps look one way only, which carries a shift through the whole height.
            let sides = if sweep < 5 { [sweep % 2 == 0, sweep % 2 == 1] } else { [true; 2] };
            let wishes: Vec<_> = row.iter().map(|&cell| wish(cells, cell, sides, &xs)).collect();
            settle(cells, row, &wishes, &mut xs);
        }
    }
    straighten(cells, rows, chains, &mut xs);
    let edges = cells
        .iter()
        .zip(&xs)
        .map(|(cell, x)| (x - cell.size.width / 2.0, x + cell.size.width / 2.0 + cell.margin));
    let (left, right) = edges.fold((f64::MAX, f64::MIN), |(a, b), (c, d)| (a.min(c), b.max(d)));
    (xs.into_iter().map(|x| (x - left).round()).collect(), (right - left).ceil())
}

/// Where its neighbours pull a cell, and how hard. Long links pull hardest, to stay straight.
fn wish(cells: &[Cell], cell: usize, sides: [bool; 2], xs: &[f64]) -> (f64, f64) {
    let neighbours = [&cells[cell].above, &cells[cell].below].into_iter().zip(sides);
    let (mut sum, mut pull) = (0.0, GRAVITY);
    for &other in neighbours.filter(|side| side.1).flat_map(|side| side.0) {
        let weight = if cells[cell].is_box || cells[other].is_box { 1.0 } else { 6.0 };
        sum += weight * xs[other];
        pull += weight;
    }
    (sum / pull, pull)
}

/// Puts a row as near to its wishes as it can be without overlap: cells that would collide move as
/// one block, to their weighted mean.
fn settle(cells: &[Cell], row: &[usize], wishes: &[(f64, f64)], xs: &mut [f64]) {
    let mut offsets = vec![0.0];
    for pair in row.windows(2) {
        offsets.push(offsets[offsets.len() - 1] + pitch(&cells[pair[0]], &cells[pair[1]]));
    }
    // Each block's origin, pull and number of cells.
    let mut blocks: Vec<(f64, f64, usize)> = Vec::new();
    for (&(x, pull), offset) in wishes.iter().zip(&offsets) {
        let mut block = (x - offset, pull, 1);
        while let Some(left) = blocks.pop_if(|left| left.0 > block.0) {
            let pull = left.1 + block.1;
            block = ((left.0 * left.1 + block.0 * block.1) / pull, pull, left.2 + block.2);
        }
        blocks.push(block);
    }
    let origins = blocks.into_iter().flat_map(|block| std::iter::repeat_n(block.0, block.2));
    for ((&cell, origin), offset) in row.iter().zip(origins).zip(offsets) {
        xs[cell] = origin + offset;
    }
}

/// The least distance between the centres of two neighbours.
fn pitch(left: &Cell, right: &Cell) -> f64 {
    let gap = if left.is_box || right.is_box { BOX_GAP } else { LINE_GAP };
    (left.size.width + right.size.width) / 2.0 + left.margin + gap
}

/// Lines up the cells of each link for as long a stretch as their neighbours leave room.
fn straighten(cells: &[Cell], rows: &[Vec<usize>], chains: &[Vec<usize>], xs: &mut [f64]) {
    let mut beside = vec![(None, None); cells.len()];
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        (beside[pair[0]].1, beside[pair[1]].0) = (Some(pair[1]), Some(pair[0]));
    }
    for chain in chains.iter().cycle().take(3 * chains.len()) {
        let mut rest = &chain[1..chain.len() - 1];
        while !rest.is_empty() {
            let (mut low, mut high, mut length) = (f64::MIN, f64::MAX, 0);
            for &cell in rest {
                let (left, right) = beside[cell];
                let from = left.map_or(low, |it| low.max(xs[it] + pitch(&cells[it], &cells[cell])));
                let to =
                    right.map_or(high, |it| high.min(xs[it] - pitch(&cells[cell], &cells[it])));
                if from > to + 0.01 && length > 0 {
                    break;
                }
                (low, high, length) = (from, to, length + 1);
            }
            let (stretch, later) = rest.split_at(length);
            // Right above or below one of its boxes, a link needs one bend less.
            let ends = [xs[chain[chain.len() - 1]], xs[chain[0]]];
            let free = ends.into_iter().find(|x| (low..=high).contains(x));
            let x = free.unwrap_or(xs[stretch[length / 2]].min(high).max(low));
            stretch.iter().for_each(|&cell| xs[cell] = x);
            rest = later;
        }
    }
}

/// The top and bottom of each row, and the height of the whole. Links that go far sideways get more
/// room to do it in.
pub(super) fn down(cells: &[Cell], rows: &[Vec<usize>], xs: &[f64]) -> (Vec<(f64, f64)>, f64) {
    let (mut bands, mut top, mut bottom) = (Vec::new(), 0.0, 0.0);
    for row in rows {
        bottom = top + row.iter().map(|&cell| cells[cell].size.height).fold(0.0, f64::max);
        bands.push((top, bottom));
        let shifts = row.iter().flat_map(|&cell| {
            cells[cell].below.iter().map(move |&lower| (xs[cell] - xs[lower]).abs())
        });
        top = bottom + (shifts.fold(0.0, f64::max) / 5.0).clamp(ROW_GAP.0, ROW_GAP.1).round();
    }
    (bands, bottom)
}
