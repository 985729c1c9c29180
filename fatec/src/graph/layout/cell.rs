//! The things that stand in the rows.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

/// A box, a label, or a link on its way through a row.
#[derive(Default)]
pub(super) struct Cell {
    pub size: Size,
    /// Room on its right that is not part of it.
    pub margin: f64,
    pub row: usize,
    pub is_box: bool,
    pub above: Vec<usize>,
    pub below: Vec<usize>,
}
