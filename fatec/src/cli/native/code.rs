//! The text of the crate that rustc is given.

use std::fmt::Write;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// Names the file of tables, for an executable that does not hold them.
pub const TABLES_VARIABLE: &str = "FATEC_TABLES";
pub const TABLES_FILE: &str = "tables";

/// A story as generated for the player.
pub struct Module {
    code: String,
    tables: Vec<u8>,
}

impl Module {
    pub fn new(tokens: TokenStream, tables: Vec<u8>) -> Self {
        let mut code = String::new();
        print(tokens, &mut code);
        Self { code, tables }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tables {
    /// In the executable, which then needs nothing beside it.
    Embedded,
    /// In a file, so that an edit to prose leaves the executable as it is.
    Apart,
}

/// The stories as the modules `story_0`, `story_1` and so on, and a `main` that supplies their
/// tables and goes on with `body`.
pub fn crate_root(stories: &[&Module], tables: Tables, body: &str) -> String {
    let mut code = String::from("fn main() -> std::process::ExitCode {\n");
    code += &match tables {
        Tables::Embedded => format!("let mut rest: &[u8] = include_bytes!({TABLES_FILE:?});\n"),
        Tables::Apart => format!(
            r#"let Some(Ok(tables)) = std::env::var_os({TABLES_VARIABLE:?}).map(std::fs::read) else {{
    eprintln!("error: the story's text has gone from fatec's cache; run fatec again");
    return std::process::ExitCode::FAILURE;
}};
let mut rest: &[u8] = tables.leak();
"#
        ),
    };
    code += r#"let mut next = || {
    let (length, tail) = rest.split_first_chunk().expect("tables for each story");
    let (tables, tail) = tail.split_at(u64::from_le_bytes(*length) as usize);
    rest = tail;
    tables
};
"#;
    for index in 0..stories.len() {
        code += &format!("story_{index}::supply_tables(next());\n");
    }
    code.extend([body, "\n}\n"]);
    for (index, story) in stories.iter().enumerate() {
        code.extend([&format!("mod story_{index} {{\n"), &story.code, "}\n"]);
    }
    code
}

/// The tables of each story, after their length.
pub fn tables(stories: &[&Module]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for story in stories {
        bytes.extend_from_slice(&(story.tables.len() as u64).to_le_bytes());
        bytes.extend_from_slice(&story.tables);
    }
    bytes
}

/// `to_string` would give a single line, on which rustc takes quadratic time to find columns.
fn print(tokens: TokenStream, code: &mut String) {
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
                print(inside, code);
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
