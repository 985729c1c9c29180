//! The one style.
//!
//! A line is indented one step further than the line that opened the form around it, and a line
//! that starts with `)` stands under the line that opened its form. Blanks between two things
//! become one space. A `)` mirrors its `(`, as in `(var x)` and `( Some words. )`.

use crate::syntax::token::{Token, TokenKind, Tokens};

const STEP: usize = 3;
const BLANKS: [char; 2] = [' ', '\t'];

struct Open {
    /// Of the line that it is on.
    indent: usize,
    /// Whether a space follows it on that line.
    is_padded: bool,
    /// Where it is in the output.
    at: usize,
}

#[derive(Default)]
struct Layout {
    out: String,
    open: Vec<Open>,
    /// Of the present line.
    indent: usize,
}

/// `text` has LF for line ends, and balanced parentheses.
pub fn lay_out(text: &str) -> String {
    let mut layout = Layout::default();
    for line in text.split('\n') {
        layout.line(line);
        layout.out.push('\n');
    }
    layout.out.pop();
    layout.out
}

impl Layout {
    fn line(&mut self, line: &str) {
        let line = line.trim_matches(BLANKS);
        if line.is_empty() {
            return;
        }
        let tokens: Vec<_> = Tokens::new(line).collect();
        let closers = tokens.iter().take_while(|token| token.kind == TokenKind::Close).count();
        self.indent = match closers {
            0 => self.open.last().map_or(0, |open| open.indent + STEP),
            _ => self.open[self.open.len() - closers].indent,
        };
        self.out.extend(std::iter::repeat_n(' ', self.indent));
        for (index, token) in tokens.iter().enumerate() {
            if token.kind == TokenKind::Close {
                self.close(*token, index < closers);
                continue;
            }
            if token.spaced {
                self.out.push(' ');
            }
            if token.kind == TokenKind::Open {
                let is_padded = tokens.get(index + 1).is_some_and(|next| next.spaced);
                self.open.push(Open { indent: self.indent, is_padded, at: self.out.len() });
            }
            self.out += &line[token.range()];
        }
        let end = tokens.last().map_or(0, |last| last.end as usize);
        let comment = line[end..].trim_start_matches(BLANKS);
        if end > 0 && !comment.is_empty() {
            self.out.push(' ');
        }
        self.out += comment;
    }

    fn close(&mut self, token: Token, leads_line: bool) {
        let Some(open) = self.open.pop() else { return };
        self.out.push(')');
        // Without its space, `(lp )` would be a piece of a word.
        let is_piece = token.spaced
            && Tokens::new(&self.out[open.at..])
                .next()
                .is_some_and(|it| it.kind != TokenKind::Open);
        if open.is_padded && !leads_line || is_piece {
            self.out.insert(self.out.len() - 1, ' ');
        }
    }
}
