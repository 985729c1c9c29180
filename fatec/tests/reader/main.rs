//! From bytes to trees and messages: everything that comes before and after the checker.

mod builder;
mod deletions;
mod encodings;
mod files;
mod parentheses;
mod pipeline;
mod rendering;
mod words;

use fatec::diagnostic::{Format, render};
use fatec::load::{Loader, MemoryFiles};
use fatec::syntax::{Node, NodeKind};

/// What the reader makes of a file.
struct Read {
    /// Each word is in `<>`, and a space stands for any separators.
    tree: String,
    messages: Vec<String>,
}

fn read(bytes: impl AsRef<[u8]>, format: Format) -> Read {
    let files: MemoryFiles = [("story.fate", bytes)].into_iter().collect();
    let mut loader = Loader::new(&files, Vec::new());
    let file = loader.open("story.fate".as_ref()).expect("the file is in memory");
    let diagnostics = loader.take_diagnostics();
    let messages = diagnostics.iter().map(|each| render(each, &loader.sources, format)).collect();
    Read { tree: show(&loader.nodes(file)), messages }
}

fn show(nodes: &[Node]) -> String {
    let show_one = |node: &Node| {
        let space = if node.spaced { " " } else { "" };
        match &node.kind {
            NodeKind::Word(word) => format!("{space}<{word}>"),
            NodeKind::Form(children) => format!("{space}({})", show(children)),
        }
    };
    nodes.iter().map(show_one).collect()
}

#[track_caller]
fn tree(bytes: impl AsRef<[u8]>) -> String {
    let Read { tree, messages } = read(bytes, Format::Short);
    assert_eq!(messages, [""; 0]);
    tree
}

#[track_caller]
fn only_error(bytes: impl AsRef<[u8]>, format: Format) -> String {
    let mut messages = read(bytes, format).messages;
    assert_eq!(messages.len(), 1, "{messages:#?}");
    messages.remove(0)
}
