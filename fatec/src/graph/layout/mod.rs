//! Places boxes in rows from top to bottom, and finds each link a way between them.
//!
//! This is Sugiyama's method. A link has a cell of its own in every row that it crosses, and its
//! label is one of those, so that no link or label lies over a box or another label.

mod cell;
mod order;
mod place;
mod rank;

use cell::Cell;
pub(super) use cell::Size;
pub(super) use rank::ranks;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

/// Between boxes of different ranks.
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Size,
}

pub(super) struct Path {
    /// From the link's source to its target. It passes each of them upright.
    pub points: Vec<Point>,
    /// The centre of its label.
    pub label: Point,
}

pub(super) struct Coordinates {
    pub size: Size,
    /// The centre of each box.
    pub boxes: Vec<Point>,
    pub paths: Vec<Path>,
}

/// Each box has its size, its room on the right, and its rank.
pub(super) fn lay_out(boxes: &[(Size, f64, usize)], links: &[Link]) -> Coordinates {
    let cell = |&(size, margin, rank): &(Size, f64, usize)| Cell {
        size,
        margin,
        row: 2 * rank,
        is_box: true,
        ..Cell::default()
    };
    let mut cells: Vec<_> = boxes.iter().map(cell).collect();
    let chains: Vec<_> = links.iter().map(|link| thread(link, &mut cells)).collect();
    let rows = order::rows(&cells);
    let (xs, width) = place::across(&cells, &rows, &chains);
    let (bands, height) = place::down(&cells, &rows, &xs);
    let centre = |cell: usize| {
        let (top, bottom) = bands[cells[cell].row];
        Point { x: xs[cell], y: (top + bottom) / 2.0 }
    };

    // Links meet a box side by side, in the order of where they come from.
    let port = |cell: usize, next: usize| {
        let is_down = cells[next].row > cells[cell].row;
        let others = if is_down { &cells[cell].below } else { &cells[cell].above };
        let before = others.iter().filter(|other| xs[**other] < xs[next]).count() as f64;
        let (size, count) = (cells[cell].size, others.len() as f64);
        let pitch = ((size.width - 20.0) / count).min(18.0);
        // A lone link meets it off centre, if that spares a bend.
        let is_straight =
            others.len() == 1 && (xs[next] - xs[cell]).abs() < size.width / 2.0 - 18.0;
        let x =
            if is_straight { xs[next] } else { xs[cell] + (before - (count - 1.0) / 2.0) * pitch };
        let (top, bottom) = bands[cells[cell].row];
        let (side, band) = if is_down { (0.5, bottom) } else { (-0.5, top) };
        [Point { x, y: centre(cell).y + side * size.height }, Point { x, y: band }]
    };
    let path = |chain: &Vec<usize>| {
        let last = chain.len() - 1;
        let mut points = port(chain[0], chain[1]).to_vec();
        for pair in chain[..last].windows(2) {
            let (x, (top, bottom)) = (xs[pair[1]], bands[cells[pair[1]].row]);
            if top == bottom {
                // A row without labels has nothing to steer around.
                continue;
            }
            let is_down = cells[pair[1]].row > cells[pair[0]].row;
            points.extend(
                if is_down { [top, bottom] } else { [bottom, top] }.map(|y| Point { x, y }),
            );
        }
        points.extend(port(chain[last], chain[last - 1]).into_iter().rev());
        points.dedup();
        Path { points, label: centre(chain[1]) }
    };
    let (boxes, paths) =
        ((0..boxes.len()).map(centre).collect(), chains.iter().map(path).collect());
    Coordinates { size: Size { width, height }, boxes, paths }
}

/// Gives `link` its cells, and returns them from source to target. The label is next to the source.
fn thread(link: &Link, cells: &mut Vec<Cell>) -> Vec<usize> {
    let (from, to) = (cells[link.from].row, cells[link.to].row);
    let mut chain = vec![link.from];
    for step in 1..from.abs_diff(to) {
        let row = if from < to { from + step } else { from - step };
        let size = if step == 1 { link.label } else { Size::default() };
        chain.push(cells.len());
        cells.push(Cell { size, row, ..Cell::default() });
    }
    chain.push(link.to);
    for pair in chain.windows(2) {
        let (upper, lower) = if from < to { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
        cells[upper].below.push(lower);
        cells[lower].above.push(upper);
    }
    chain
}
