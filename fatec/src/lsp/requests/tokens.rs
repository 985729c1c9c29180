//! Semantic tokens: what the checker took each word for.

use lsp_types::{
    Position, SemanticToken, SemanticTokens, SemanticTokensParams, SemanticTokensRangeParams,
};

use crate::builtins::{self, Form};
use crate::check::primitive_names;
use crate::lsp::describe::look;
use crate::lsp::positions::Positions;
use crate::lsp::story::Story;
use crate::lsp::workspace::Workspace;
use crate::source::Span;
use crate::syntax::token::{TokenKind, Tokens};

/// All but the first are the protocol's own. An editor that does not know `prose` leaves it plain.
pub const TYPES: [&str; 17] = [
    "prose",
    "comment",
    "keyword",
    "operator",
    "string",
    "number",
    "variable",
    "parameter",
    "function",
    "type",
    "struct",
    "enum",
    "enumMember",
    "property",
    "decorator",
    "event",
    "class",
];
pub const MODIFIERS: [&str; 1] = ["declaration"];

pub fn full(workspace: &mut Workspace, params: SemanticTokensParams) -> Option<SemanticTokens> {
    let (story, file) = workspace.story_at(&params.text_document.uri)?;
    Some(tokens(&story, story.whole(file)))
}

pub fn in_range(
    workspace: &mut Workspace,
    params: SemanticTokensRangeParams,
) -> Option<SemanticTokens> {
    let (story, file) = workspace.story_at(&params.text_document.uri)?;
    // No token goes past its line, so whole lines can be read alone.
    let offset = |line| story.positions(file).offset(Position::new(line, 0));
    let (start, end) = (params.range.start.line, params.range.end.line.saturating_add(1));
    Some(tokens(&story, Span { file, start: offset(start), end: offset(end.max(start)) }))
}

fn tokens(story: &Story, lines: Span) -> SemanticTokens {
    let (text, index) = (story.text(lines), story.index());
    let mut out =
        Encoder { story, positions: story.positions(lines.file), last: None, data: Vec::new() };
    let within =
        |start: u32, end: u32| Span { start: lines.start + start, end: lines.start + end, ..lines };
    let (mut end, mut follows_open) = (0, false);
    for token in Tokens::new(text) {
        out.comments(within(end, token.start));
        let (span, word) = (within(token.start, token.end), &text[token.range()]);
        let is_head = follows_open && !token.spaced;
        (end, follows_open) = (token.end, token.kind == TokenKind::Open);
        let mut names = index.names_in(span).peekable();
        match token.kind {
            TokenKind::Open | TokenKind::Close => {}
            _ if names.peek().is_some() => {
                for (name, symbol) in names {
                    out.push(name, look(symbol.kind).token, name == symbol.span);
                }
            }
            _ if !index.prose_in(span).is_empty() => out.push(span, "prose", false),
            _ => out.push(span, unnamed(word, is_head), false),
        }
    }
    out.comments(within(end, text.len() as u32));
    SemanticTokens { result_id: None, data: out.data }
}

/// A word that is neither prose nor a name of the story's.
fn unnamed(word: &str, is_head: bool) -> &'static str {
    let meaning = if is_head { builtins::look_up(word) } else { Default::default() };
    match meaning.statement.or(meaning.value).map(|row| row.form) {
        Some(Form::Value(_)) if !word.contains(char::is_alphabetic) => "operator",
        Some(_) => "keyword",
        None if meaning.ty.is_some() || primitive_names().contains(&word) => "type",
        None if word.ends_with(|it: char| it.is_ascii_digit()) && word.parse::<f64>().is_ok() => {
            "number"
        }
        None => "string",
    }
}

struct Encoder<'a> {
    story: &'a Story,
    positions: Positions<'a>,
    /// The last token, and where it starts.
    last: Option<(Span, Position)>,
    data: Vec<SemanticToken>,
}

impl Encoder<'_> {
    /// `gap` has only blanks and comments.
    fn comments(&mut self, gap: Span) {
        if gap.end - gap.start > 1 {
            let story = self.story;
            for line in story.checked.sources.split(gap, '\n') {
                if let Some(start) = story.text(line).find(";;") {
                    self.push(Span { start: line.start + start as u32, ..line }, "comment", false);
                }
            }
        }
    }

    fn push(&mut self, span: Span, name: &str, is_declaration: bool) {
        let (last, from) = self.last.unwrap_or_default();
        if span.start < last.end || span.start == span.end {
            return;
        }
        let range = self.positions.range(span);
        let token_type = TYPES.iter().position(|it| *it == name).unwrap_or_default() as u32;
        // Words of prose with a space between them are one token.
        if let Some(previous) = self.data.last_mut()
            && (name, previous.token_type) == ("prose", token_type)
            && matches!(self.story.text(last.gap_to(span)), "" | " ")
        {
            previous.length = range.end.character - from.character;
            self.last = Some((last.to(span), from));
            return;
        }
        let delta_line = range.start.line - from.line;
        self.data.push(SemanticToken {
            delta_line,
            delta_start: range.start.character - if delta_line == 0 { from.character } else { 0 },
            length: range.end.character - range.start.character,
            token_type,
            token_modifiers_bitset: is_declaration.into(),
        });
        self.last = Some((span, range.start));
    }
}
