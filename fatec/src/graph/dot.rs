//! The map in Graphviz's language.

use super::map::{EdgeKind, Map, NodeKind, Paint};

pub(super) fn write(map: &Map) -> String {
    let mut out = String::from(
        "digraph story {\n  \
           node [shape=box, style=\"rounded,filled\", fontname=\"Helvetica\"];\n  \
           edge [fontname=\"Helvetica\", fontsize=10];\n",
    );
    for (index, node) in map.nodes.iter().enumerate() {
        let label = quoted([node.name.as_str()].into_iter().chain(node.remark()));
        let Paint(fill, outline, text) = node.paint();
        let shape = match node.kind {
            NodeKind::Sequence => "",
            NodeKind::Start | NodeKind::End => ", shape=oval",
            NodeKind::Value => ", shape=hexagon",
        };
        let border = if node.is_ending { ", peripheries=2" } else { "" };
        let style = if node.is_reachable { "" } else { ", style=\"rounded,filled,dashed\"" };
        out += &format!(
            "  n{index} [label={label}{shape}{border}{style}, \
             fillcolor=\"{fill}\", color=\"{outline}\", fontcolor=\"{text}\"];\n"
        );
    }
    for edge in &map.edges {
        let lines = edge.lines();
        let label = match lines.as_slice() {
            [] => String::new(),
            lines => format!("label={}, ", quoted(lines.iter().map(String::as_str))),
        };
        let style = match edge.kind {
            EdgeKind::Jump => "",
            EdgeKind::Visit => "style=dashed, ",
            EdgeKind::Holds => "style=dotted, ",
        };
        let (from, to, colour) = (edge.from, edge.to, edge.colour());
        out += &format!("  n{from} -> n{to} [{label}{style}color=\"{colour}\"];\n");
    }
    out + "}\n"
}

/// Graphviz reads escapes such as `\N` in a label, and HTML's entities too.
fn quoted<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let escaped = |line: &str| line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.map(escaped).collect::<Vec<_>>().join(r"\n"))
}
