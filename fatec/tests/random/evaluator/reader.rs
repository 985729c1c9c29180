//! Words and parentheses.

use std::ops::RangeInclusive;

use super::names::Head;

const PIECES: [(&str, &str); 5] =
    [("(lp)", "("), ("(rp)", ")"), ("(sp)", " "), ("(2;)", ";;"), ("(tab)", "\t")];
const BLANKS: [char; 4] = [' ', '\t', '\r', '\n'];

#[derive(Default)]
pub struct Node {
    /// `None` for a form.
    pub word: Option<String>,
    pub children: Vec<Node>,
    /// For a form whose first word touches its parenthesis.
    pub head: Option<Head>,
    /// Whether a blank stands before it.
    pub is_spaced: bool,
    pub follows_line_end: bool,
    pub follows_blank_line: bool,
    pub offset: usize,
    pub end: usize,
    pub first_line: usize,
    pub last_line: usize,
}

impl Node {
    /// The word, or nothing for a form.
    pub fn text(&self) -> &str {
        self.word.as_deref().unwrap_or_default()
    }

    pub fn lines(&self) -> RangeInclusive<usize> {
        self.first_line..=self.last_line
    }

    pub fn is_group(&self) -> bool {
        self.word.is_none() && self.head.is_none()
    }

    /// Whether it is `( some words )`.
    pub fn is_sentence(&self) -> bool {
        self.head.is_none()
            && !self.children.is_empty()
            && self.children.iter().all(|child| child.word.is_some())
    }
}

pub fn read(source: &str) -> Vec<Node> {
    Reader { source, offset: 0, line: 1 }.nodes()
}

struct Reader<'a> {
    source: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &str {
        &self.source[self.offset..]
    }

    /// Up to a closing parenthesis or the end.
    fn nodes(&mut self) -> Vec<Node> {
        let mut nodes = Vec::new();
        loop {
            let blanks = self.blanks();
            let lines: Vec<_> = blanks.split('\n').collect();
            let (is_spaced, follows_line_end) = (!blanks.is_empty(), lines.len() > 1);
            let mut whole_lines = lines[..lines.len() - 1].iter().skip(1);
            let follows_blank_line = whole_lines.any(|line| line.trim().is_empty());
            if self.rest().is_empty() || self.rest().starts_with(')') {
                return nodes;
            }
            let (offset, first_line) = (self.offset, self.line);
            let node = match self.word() {
                word if word.is_empty() => self.form(),
                word => Node { word: Some(word), ..Node::default() },
            };
            let (end, last_line) = (self.offset, self.line);
            let node = Node { is_spaced, follows_line_end, follows_blank_line, ..node };
            nodes.push(Node { offset, end, first_line, last_line, ..node });
        }
    }

    fn form(&mut self) -> Node {
        self.offset += 1;
        let children = self.nodes();
        self.offset += 1;
        let first = children.first().filter(|first| !first.is_spaced);
        let head = first.and_then(|first| first.word.as_deref()).map(Head::new);
        Node { children, head, ..Node::default() }
    }

    fn word(&mut self) -> String {
        let mut word = String::new();
        loop {
            let rest = self.rest();
            let piece = PIECES.iter().find(|(typed, _)| rest.starts_with(typed));
            let (length, meaning) = match (piece, rest.chars().next()) {
                (Some((typed, meaning)), _) => (typed.len(), *meaning),
                (_, None | Some('(' | ')')) => return word,
                _ if rest.starts_with(BLANKS) || rest.starts_with(";;") => return word,
                (_, Some(letter)) => (letter.len_utf8(), &rest[..letter.len_utf8()]),
            };
            word += meaning;
            self.offset += length;
        }
    }

    /// With the comments among them.
    fn blanks(&mut self) -> &'a str {
        let start = self.offset;
        loop {
            if self.rest().starts_with(";;") {
                self.offset += self.rest().find('\n').unwrap_or(self.rest().len());
            } else if self.rest().starts_with(BLANKS) {
                self.line += usize::from(self.rest().starts_with('\n'));
                self.offset += 1;
            } else {
                return &self.source[start..self.offset];
            }
        }
    }
}
