//! The pseudo-language: accents show what was left untranslated, and brackets what was cut off.

use super::icu::{self, Node};

const PLAIN: &str = "aceinouyACEINOUY";
const ACCENTED: &str = "áçéíñóúýÅÇÉÎÑÖÜÝ";
/// One mark of padding for this many letters: German runs about a third longer than English.
const LETTERS_A_MARK: usize = 3;

pub(super) fn translate(source: &str) -> Option<String> {
    let mut nodes = icu::parse(source).ok()?;
    let padding = "·".repeat(accent(&mut nodes).div_ceil(LETTERS_A_MARK));
    Some(format!("[{}{padding}]", icu::print(&nodes)))
}

/// Gives the number of letters in its longest reading.
fn accent(nodes: &mut [Node]) -> usize {
    let letters = |node: &mut Node| match node {
        Node::Words(words) => {
            let accented =
                |it| PLAIN.find(it).and_then(|at| ACCENTED.chars().nth(at)).unwrap_or(it);
            *words = words.chars().map(accented).collect();
            words.chars().count()
        }
        Node::Effect(_, inside) => accent(inside),
        Node::Select(_, _, cases) => {
            cases.iter_mut().map(|it| accent(&mut it.1)).max().unwrap_or(0)
        }
        Node::Value(_) | Node::Number(_) => 0,
    };
    nodes.iter_mut().map(letters).sum()
}
