//! Orders the cells of each row so that few links cross.

use super::cell::Cell;

const SWEEPS: usize = 24;

/// The cells of each row, from left to right.
pub(super) fn rows(cells: &[Cell]) -> Vec<Vec<usize>> {
    let mut rows = first_order(cells);
    let mut places = vec![0; cells.len()];
    rows.iter().for_each(|row| number(row, &mut places));
    let mut best = (crossings(cells, &rows, &places), rows.clone());
    for sweep in 0..SWEEPS {
        let is_down = sweep % 2 == 0;
        for step in 0..rows.len() {
            let index = if is_down { step } else { rows.len() - 1 - step };
            sort_by_neighbours(cells, &mut rows[index], &mut places, is_down);
        }
        rows.iter_mut().for_each(|row| swap_neighbours(cells, row, &mut places));
        let count = crossings(cells, &rows, &places);
        if count < best.0 {
            best = (count, rows.clone());
        }
    }
    best.1
}

/// As a walk comes to them, which keeps options in the story's order.
fn first_order(cells: &[Cell]) -> Vec<Vec<usize>> {
    let mut rows = vec![Vec::new(); cells.iter().map(|cell| cell.row + 1).max().unwrap_or(0)];
    let mut is_placed = vec![false; cells.len()];
    let mut waiting: Vec<_> = (0..cells.len()).rev().collect();
    while let Some(cell) = waiting.pop() {
        if !std::mem::replace(&mut is_placed[cell], true) {
            rows[cells[cell].row].push(cell);
            waiting.extend(cells[cell].below.iter().rev());
        }
    }
    rows
}

fn number(row: &[usize], places: &mut [usize]) {
    row.iter().enumerate().for_each(|(place, &cell)| places[cell] = place);
}

/// Cells with no neighbour on that side stay where they are.
fn sort_by_neighbours(cells: &[Cell], row: &mut [usize], places: &mut [usize], is_down: bool) {
    let neighbours = |cell: usize| if is_down { &cells[cell].above } else { &cells[cell].below };
    let mean = |cell| {
        let sum: usize = neighbours(cell).iter().map(|&other| places[other]).sum();
        sum as f64 / neighbours(cell).len() as f64
    };
    let is_movable = |cell: &usize| !neighbours(*cell).is_empty();
    let mut sorted: Vec<_> =
        row.iter().copied().filter(is_movable).map(|it| (mean(it), it)).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (slot, (_, cell)) in row.iter_mut().filter(|cell| is_movable(cell)).zip(sorted) {
        *slot = cell;
    }
    number(row, places);
}

fn swap_neighbours(cells: &[Cell], row: &mut [usize], places: &mut [usize]) {
    for at in (1..row.len()).chain((1..row.len()).rev()) {
        let crossed = |left: &Cell, right: &Cell| {
            let sides = [(&left.above, &right.above), (&left.below, &right.below)];
            let pairs = sides.into_iter().flat_map(|(left, right)| {
                left.iter().flat_map(move |a| right.iter().map(move |b| (*a, *b)))
            });
            pairs.filter(|&(a, b)| places[a] > places[b]).count()
        };
        let (left, right) = (&cells[row[at - 1]], &cells[row[at]]);
        if crossed(right, left) < crossed(left, right) {
            row.swap(at - 1, at);
            (places[row[at - 1]], places[row[at]]) = (at - 1, at);
        }
    }
}

fn crossings(cells: &[Cell], rows: &[Vec<usize>], places: &[usize]) -> usize {
    let mut count = 0;
    for row in rows {
        let mut ends: Vec<usize> = Vec::new();
        for &cell in row {
            let own = || cells[cell].below.iter().map(|&lower| places[lower]);
            let first_beyond = |ends: &[usize], end| ends.partition_point(|other| *other <= end);
            count += own().map(|end| ends.len() - first_beyond(&ends, end)).sum::<usize>();
            own().for_each(|end| ends.insert(first_beyond(&ends, end), end));
        }
    }
    count
}
