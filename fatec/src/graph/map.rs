//! The nodes and edges of a map, and their colours.

#[derive(Debug, Default)]
pub struct Map {
    /// The first is the start.
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
}

#[derive(Debug)]
pub(super) struct Node {
    pub name: String,
    pub kind: NodeKind,
    /// Whether the story can end here.
    pub is_ending: bool,
    pub is_reachable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NodeKind {
    Start,
    Sequence,
    /// A sequence held in a value. It leads to each that the value may be.
    Value,
    /// An `end!` in an option.
    End,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    /// The options that lead along it. An empty one stands for a way that needs no option.
    pub options: Vec<String>,
    pub is_reachable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum EdgeKind {
    Jump,
    Visit,
    /// From a value to a sequence that it may hold.
    Holds,
}

/// A fill, an outline and a colour for text.
pub(super) struct Paint(pub &'static str, pub &'static str, pub &'static str);

impl Node {
    /// What is written under its name, so that no meaning rests on colour alone.
    pub fn remark(&self) -> Option<&'static str> {
        match self.kind {
            _ if !self.is_reachable => Some("unreachable"),
            NodeKind::Start | NodeKind::Sequence if self.is_ending => Some("ending"),
            _ => None,
        }
    }

    pub fn paint(&self) -> Paint {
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
    pub fn colour(&self) -> &'static str {
        match self.kind {
            _ if !self.is_reachable => Paint::UNREACHABLE.1,
            EdgeKind::Jump => Paint::SEQUENCE.1,
            EdgeKind::Visit => Paint::VISIT,
            EdgeKind::Holds => Paint::VALUE.1,
        }
    }
}

impl Paint {
    pub const START: Self = Self("#1e293b", "#1e293b", "#ffffff");
    pub const SEQUENCE: Self = Self("#f1f5f9", "#475569", "#0f172a");
    pub const ENDING: Self = Self("#dcfce7", "#15803d", "#14532d");
    pub const UNREACHABLE: Self = Self("#fef2f2", "#dc2626", "#991b1b");
    pub const VALUE: Self = Self("#f5f3ff", "#7c3aed", "#4c1d95");
    pub const VISIT: &str = "#2563eb";
}
