//! A story's map: its sequences, and the visits and jumps between them.

mod dot;
mod label;
mod layout;
mod mermaid;
mod picture;
mod survey;
mod svg;

use crate::program::Program;

pub use label::sketch;

#[derive(Debug, Default)]
pub struct Map {
    /// The first is the start.
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Debug)]
struct Node {
    name: String,
    kind: NodeKind,
    /// Whether the story can end here.
    is_ending: bool,
    is_reachable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NodeKind {
    Start,
    Sequence,
    /// A sequence held in a value. It leads to each that the value may be.
    Value,
    /// An `end!` in an option.
    End,
}

#[derive(Debug)]
struct Edge {
    from: usize,
    to: usize,
    kind: EdgeKind,
    /// The options that lead along it. An empty one stands for a way that needs no option.
    options: Vec<String>,
    is_reachable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum EdgeKind {
    Jump,
    Visit,
    /// From a value to a sequence that it may hold.
    Holds,
}

/// A fill, an outline and a colour for text.
struct Paint(&'static str, &'static str, &'static str);

impl Map {
    pub fn of(program: &Program) -> Self {
        survey::survey(program)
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

impl Node {
    /// What is written under its name, so that no meaning rests on colour alone.
    fn remark(&self) -> Option<&'static str> {
        match self.kind {
            _ if !self.is_reachable => Some("unreachable"),
            NodeKind::Start | NodeKind::Sequence if self.is_ending => Some("ending"),
            _ => None,
        }
    }

    fn paint(&self) -> Paint {
        match self.kind {
            _ if !self.is_reachable => Paint::UNREACHABLE,
            NodeKind::Start => Paint::START,
            _ if self.is_ending => Paint::ENDING,
            NodeKind::Value => Paint::VALUE,
            _ => Paint::SEQUENCE,
        }
    }
}

impl Edge {
    fn colour(&self) -> &'static str {
        match self.kind {
            _ if !self.is_reachable => Paint::UNREACHABLE.1,
            EdgeKind::Jump => Paint::SEQUENCE.1,
            EdgeKind::Visit => Paint::VISIT,
            EdgeKind::Holds => Paint::VALUE.1,
        }
    }
}

impl Paint {
    const START: Self = Self("#1e293b", "#1e293b", "#ffffff");
    const SEQUENCE: Self = Self("#f1f5f9", "#475569", "#0f172a");
    const ENDING: Self = Self("#dcfce7", "#15803d", "#14532d");
    const UNREACHABLE: Self = Self("#fef2f2", "#dc2626", "#991b1b");
    const VALUE: Self = Self("#f5f3ff", "#7c3aed", "#4c1d95");
    const VISIT: &str = "#2563eb";
}
