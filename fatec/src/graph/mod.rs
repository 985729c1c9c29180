//! A story's map: its sequences, and the visits and jumps between them.

mod dot;
mod entries;
mod extract;
mod label;
mod layout;
mod map;
mod mermaid;
mod picture;
mod svg;

use crate::program::Program;

pub use label::{sketch, sketch_line, sketch_value};
pub use map::Map;

impl Map {
    pub fn of(program: &Program) -> Self {
        extract::extract(program)
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// For Graphviz.
    pub fn to_dot(&self) -> String {
        dot::write(self)
    }

    pub fn to_mermaid(&self) -> String {
        mermaid::write(self)
    }

    pub fn to_svg(&self) -> String {
        svg::write(self)
    }
}
