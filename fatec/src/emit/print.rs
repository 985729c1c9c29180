//! Prints generated code for rustc.

use std::fmt::Write;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// `to_string` would give a single line, on which rustc takes quadratic time to find columns.
pub fn print(tokens: TokenStream) -> String {
    let mut code = String::new();
    append(tokens, &mut code);
    code
}

fn append(tokens: TokenStream, code: &mut String) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => ("{\n", "}\n"),
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None => ("", ""),
                };
                // As the stream's last owner, we take its tokens without copying them.
                let inside = group.stream();
                drop(group);
                code.push_str(open);
                append(inside, code);
                code.push_str(close);
            }
            TokenTree::Punct(punct) => {
                code.push(punct.as_char());
                if punct.spacing() == Spacing::Alone {
                    code.push(if matches!(punct.as_char(), ';' | ',') { '\n' } else { ' ' });
                }
            }
            word => drop(write!(code, "{word} ")),
        }
    }
}
