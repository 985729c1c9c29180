//! The map as a Mermaid flowchart.

use super::map::{EdgeKind, Map, NodeKind, Paint};

pub(super) fn write(map: &Map) -> String {
    let mut out = String::from("flowchart TD\n");
    for (index, node) in map.nodes.iter().enumerate() {
        let label = quoted([node.name.as_str()].into_iter().chain(node.remark()));
        let (open, close) = match node.kind {
            NodeKind::Sequence => ("(", ")"),
            NodeKind::Start | NodeKind::End => ("([", "])"),
            NodeKind::Value => ("{{", "}}"),
        };
        let class = match (node.is_reachable, node.is_ending) {
            (false, _) => ":::unreachable",
            (true, true) => ":::ending",
            (true, false) => "",
        };
        out += &format!("  n{index}{open}{label}{close}{class}\n");
    }
    for edge in &map.edges {
        let arrow = match edge.kind {
            EdgeKind::Jump => "-->",
            EdgeKind::Visit => "-.->",
            EdgeKind::Holds => "--o",
        };
        let label = match edge.lines().as_slice() {
            [] => String::new(),
            lines => format!("|{}|", quoted(lines.iter().map(String::as_str))),
        };
        out += &format!("  n{} {arrow}{label} n{}\n", edge.from, edge.to);
    }
    let classes = [
        ("ending", Paint::ENDING, "stroke-width:3px"),
        ("unreachable", Paint::UNREACHABLE, "stroke-dasharray:4"),
    ];
    for (class, Paint(fill, outline, text), more) in classes {
        out += &format!("  classDef {class} fill:{fill},stroke:{outline},color:{text},{more}\n");
    }
    let unreachable = map.edges.iter().enumerate().filter(|(_, edge)| !edge.is_reachable);
    let unreachable: Vec<_> = unreachable.map(|(index, _)| index.to_string()).collect();
    if !unreachable.is_empty() {
        out += &format!("  linkStyle {} stroke:{}\n", unreachable.join(","), Paint::UNREACHABLE.1);
    }
    out
}

/// Mermaid reads HTML, Markdown, icons and directives in a label, so most marks go by their number.
fn quoted<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let escaped = |line: &str| {
        let characters: Vec<_> = line.chars().collect();
        let is_word = |at: usize| characters.get(at).is_some_and(|it| it.is_alphanumeric());
        let spelt = characters.iter().enumerate().map(|(at, &character)| match character {
            '_' | '-' if is_word(at.wrapping_sub(1)) && is_word(at + 1) => character.to_string(),
            '.' if at > 0 && characters[at - 1].is_alphabetic() => character.to_string(),
            ',' | '\'' | '?' | '!' => character.to_string(),
            _ if character.is_ascii_punctuation() => format!("#{};", u32::from(character)),
            _ => character.to_string(),
        });
        spelt.collect::<String>()
    };
    format!("\"{}\"", lines.map(escaped).collect::<Vec<_>>().join("<br>"))
}
