//! The `declare_rename` by which saves find what has been renamed.

use crate::builtins::{self, Declaration, Form};
use crate::diagnostic::{Fix, TextEdit};
use crate::index::{Symbol, SymbolKind as Kind};
use crate::lsp::describe;
use crate::lsp::story::Story;
use crate::lsp::workspace::Workspace;
use crate::source::{FileId, Span};
use crate::syntax::Node;

/// A declaration for each name that `symbol` has had while the server ran, and that has none.
pub fn offers(workspace: &Workspace, story: &Story, symbol: &Symbol) -> Vec<Fix> {
    let (path, name) = (&story.file(symbol.span.file).path, story.text(symbol.span));
    let mut names = vec![name];
    for (file, old, new) in workspace.renames.iter().rev() {
        if file == path && names.contains(&&**new) && !names.contains(&&**old) {
            names.push(old);
        }
    }
    let is_sound = |fix: &Fix| {
        workspace.after(story, &fix.edits).is_some_and(|after| after.new_error(story).is_none())
    };
    let undeclared = names[1..].iter().filter(|old| undone_by(story, symbol, old).is_empty());
    undeclared.filter_map(|old| declaration(story, symbol, old, name)).filter(is_sound).collect()
}

/// Adds it at the end of the file, where it cannot cut a paragraph in two. `None` for what saves do
/// not know by name.
pub fn declaration(story: &Story, symbol: &Symbol, old: &str, new: &str) -> Option<Fix> {
    let bang = if symbol.kind == Kind::Instruction { "!" } else { "" };
    let form = format!("(declare_rename {} {old}{bang} {new}{bang})", subject(story, symbol)?);
    let file = story.whole(symbol.span.file);
    let gap = if story.text(file).ends_with('\n') { "" } else { "\n" };
    let title = format!("Keep saves that know `{old}`: add `{form}`");
    Some(Fix::new(title, [TextEdit::after(file, format!("{gap}{form}\n"))]))
}

/// The declarations that say that `symbol` used to be called `name`.
pub fn undone_by(story: &Story, symbol: &Symbol, name: &str) -> Vec<Span> {
    let says_so = |form: &&Node| {
        matches!(form.children(), Some([.., old, new])
            if old.word().is_some_and(|old| old.trim_end_matches('!') == name)
                && symbol.uses.iter().any(|used| new.span.holds(*used)))
    };
    declared(story).into_iter().filter(says_so).map(|form| form.span).collect()
}

pub fn declared(story: &Story) -> Vec<&Node> {
    let is_rename = |node: &&Node| {
        let row = node.call().and_then(|(head, _)| builtins::look_up(head).statement);
        row.is_some_and(|row| row.form == Form::Declaration(Declaration::Rename))
    };
    let files = (0..story.files.len() as u32).map(FileId);
    files.flat_map(|file| story.checked.nodes(file)).filter(is_rename).collect()
}

/// Its kind, and its owner if it has one.
fn subject(story: &Story, symbol: &Symbol) -> Option<String> {
    let outermost = story.forms_around(symbol.span).first()?.span;
    let declarations = story.index().names_in(outermost).filter(|(name, it)| *name == it.span);
    let owner = declarations.map(|(_, it)| it).next().filter(|it| !describe::is_local(it.kind));
    let within = |kind| Some(format!("{kind} {}", describe::spelling(story, owner?)));
    match symbol.kind {
        Kind::Sequence | Kind::Instruction => Some("sequence".into()),
        Kind::Global | Kind::External => Some("global".into()),
        Kind::Alias | Kind::Structure | Kind::Enumeration | Kind::ExtraType => Some("type".into()),
        Kind::Effect => Some("effect".into()),
        Kind::Entry => Some("entry".into()),
        Kind::Field => within("field"),
        Kind::Variant => within("variant"),
        Kind::Local | Kind::Parameter | Kind::PatternVariable | Kind::LoopVariable => {
            match owner.map(|owner| owner.kind) {
                None | Some(Kind::Entry) => Some("local".into()),
                Some(Kind::Sequence | Kind::Instruction) => within("local"),
                Some(_) => None,
            }
        }
        _ => None,
    }
}
