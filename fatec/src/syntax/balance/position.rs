//! Where each token stands on the page.

use crate::syntax::token::{Token, Tokens};

const TAB_WIDTH: u32 = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub token: Token,
    pub starts_line: bool,
    pub line: u32,
    /// The column of the first token on its line.
    pub indentation: u32,
    pub column: u32,
}

pub(super) fn place(text: &str) -> Vec<Placed> {
    let (mut offset, mut line, mut column, mut indentation) = (0, 0, 0, 0);
    let place = |token: Token| {
        let mut starts_line = line == 0;
        line = line.max(1);
        for character in text[offset..token.start as usize].chars() {
            match character {
                '\n' => (starts_line, line, column) = (true, line + 1, 0),
                '\t' => column += TAB_WIDTH - column % TAB_WIDTH,
                _ => column += 1,
            }
        }
        offset = token.start as usize;
        if starts_line {
            indentation = column;
        }
        Placed { token, starts_line, line, indentation, column }
    };
    Tokens::new(text).map(place).collect()
}
