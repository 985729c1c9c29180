//! What there is to say of a declared name: its kind, its signature, its comment and its words.

use fate_runtime::support::is_unspaced;
use lsp_types::{CompletionItemKind as Item, MarkupContent, MarkupKind, SymbolKind as Shown};

use super::story::Story;
use crate::index::{Symbol, SymbolKind as Kind};
use crate::source::Span;
use crate::syntax::token::{TokenKind, Tokens};
use crate::syntax::{Node, as_typed};

/// How a kind of name is called and pictured.
pub struct Look {
    pub noun: &'static str,
    pub symbol: Shown,
    pub item: Item,
    /// Its type of semantic token.
    pub token: &'static str,
}

pub fn look(kind: Kind) -> Look {
    let (noun, symbol, item, token) = match kind {
        Kind::Global => ("global", Shown::Variable, Item::Variable, "variable"),
        Kind::External => ("external", Shown::Variable, Item::Variable, "variable"),
        Kind::Constant => ("constant", Shown::Constant, Item::Constant, "variable"),
        Kind::Local | Kind::LetVariable | Kind::PatternVariable | Kind::LoopVariable => {
            ("local", Shown::Variable, Item::Variable, "variable")
        }
        Kind::Parameter => ("parameter", Shown::Variable, Item::Variable, "parameter"),
        Kind::Sequence => ("sequence", Shown::Function, Item::Function, "function"),
        Kind::Instruction => ("instruction", Shown::Method, Item::Method, "function"),
        Kind::Computation => ("computation", Shown::Method, Item::Method, "function"),
        Kind::ExtraInstruction => ("extra instruction", Shown::Method, Item::Method, "function"),
        Kind::ExtraComputation => ("extra computation", Shown::Method, Item::Method, "function"),
        Kind::Options => ("options", Shown::Method, Item::Method, "function"),
        Kind::Alias => ("type", Shown::Class, Item::Class, "type"),
        Kind::ExtraType => ("extra type", Shown::Class, Item::Class, "type"),
        Kind::Structure => ("structure", Shown::Struct, Item::Struct, "struct"),
        Kind::Enumeration => ("enumeration", Shown::Enum, Item::Enum, "enum"),
        Kind::Field => ("field", Shown::Field, Item::Field, "property"),
        Kind::Variant => ("variant", Shown::EnumMember, Item::EnumMember, "enumMember"),
        Kind::Effect => ("text effect", Shown::Property, Item::Property, "decorator"),
        Kind::Tag => ("tag", Shown::Property, Item::Property, "decorator"),
        Kind::InputEvent => ("input event", Shown::Event, Item::Event, "event"),
        Kind::Entry => ("entry", Shown::Key, Item::Reference, "event"),
        Kind::Speaker => ("speaker", Shown::Object, Item::Class, "class"),
        Kind::File => ("file", Shown::File, Item::File, "string"),
    };
    Look { noun, symbol, item, token }
}

pub fn is_local(kind: Kind) -> bool {
    use Kind::{LetVariable, Local, LoopVariable, Parameter, PatternVariable};
    matches!(kind, Local | LetVariable | PatternVariable | LoopVariable | Parameter)
}

pub fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

/// The name as it is typed at the head of a form, or else as an argument.
pub fn spelling(story: &Story, symbol: &Symbol) -> String {
    let name = as_typed(&symbol.name);
    match (symbol.kind, &symbol.ty) {
        (Kind::Instruction | Kind::ExtraInstruction, _) => name + "!",
        (Kind::Speaker, _) => name + ":",
        (Kind::Variant, Some(ty)) => format!("{}:{name}", story.checked.partial().type_name(ty)),
        _ => name,
    }
}

/// Each parameter: with its name, if it has one.
pub fn parameters(story: &Story, symbol: &Symbol) -> Vec<String> {
    if matches!(symbol.kind, Kind::Sequence | Kind::Instruction | Kind::Computation | Kind::Options)
        && let Some([_, _, list, ..]) = declaration(story, symbol).and_then(Node::children)
        && let Some(list) = list.children()
    {
        let words = |node: &Node| story.text(node.span).split_whitespace().collect::<Vec<_>>();
        return list.iter().map(|parameter| words(parameter).join(" ")).collect();
    }
    symbol.parameters.iter().map(|ty| story.checked.partial().type_name(ty)).collect()
}

/// Such as `global coins: int`, or `computation knows (#clue clue): bool`.
pub fn signature(story: &Story, symbol: &Symbol) -> String {
    let mut line = format!("{} {}", look(symbol.kind).noun, spelling(story, symbol));
    line.extend(parameters(story, symbol).iter().flat_map(|parameter| [" ", parameter]));
    if let Some(ty) = symbol.ty.as_ref().map(|ty| story.checked.partial().type_name(ty))
        && ty != symbol.name
        && symbol.kind != Kind::Variant
    {
        line += &format!(": {ty}");
    }
    line
}

/// The form that declares it.
pub fn declaration<'a>(story: &'a Story, symbol: &Symbol) -> Option<&'a Node> {
    story.forms_around(symbol.span).pop().filter(|_| symbol.kind != Kind::File)
}

/// The comment lines right above a declaration that starts its line, or else the comment after it.
pub fn comment(story: &Story, symbol: &Symbol) -> Option<String> {
    let form = declaration(story, symbol)?.span;
    let file = story.checked.sources.file(form.file);
    let indent = &file.text[file.line_range(file.line_at(form.start)).start..form.start as usize];
    if !indent.trim().is_empty() {
        return None;
    }
    let mut lines = file.comments_above(form.start);
    if lines.is_empty() {
        let rest = file.text[form.end as usize..].lines().next()?;
        lines.push(rest.trim().strip_prefix(";;")?.trim_start_matches(';'));
    }
    Some(lines.iter().map(|it| it.strip_prefix(' ').unwrap_or(it)).collect::<Vec<_>>().join("\n"))
}

/// How much prose a sequence holds, or a speaker says.
pub fn word_count(story: &Story, symbol: &Symbol) -> Option<String> {
    let count =
        |number: usize, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    match symbol.kind {
        Kind::Sequence => Some(count(words_in(story, declaration(story, symbol)?.span), "word")),
        Kind::Speaker => {
            let line = |used: &Span| {
                story.forms_around(*used).pop().filter(|form| form.span.start + 1 == used.start)
            };
            let lines: Vec<_> = symbol.uses.iter().filter_map(line).collect();
            let words = lines.iter().map(|line| words_in(story, line.span)).sum();
            Some(format!("{} in {}", count(words, "word"), count(lines.len(), "line")))
        }
        _ => None,
    }
}

/// Punctuation is no word. In a script without spaces, each character is one.
fn words_in(story: &Story, span: Span) -> usize {
    let mut count = 0;
    for text in story.index().prose_in(span).iter().map(|run| story.text(*run)) {
        for token in Tokens::new(text).filter(|token| token.kind == TokenKind::Letters) {
            let mut in_word = false;
            for letter in text[token.range()].chars().filter(|it| it.is_alphanumeric()) {
                count += usize::from(!in_word || is_unspaced(letter));
                in_word = !is_unspaced(letter);
            }
        }
    }
    count
}
