//! The text of the crate that rustc is given.

use fatec::generate::{Generated, print};

use super::target::Target;

/// Names the file of tables, for an executable that does not hold them.
pub const TABLES_VARIABLE: &str = "FATEC_TABLES";
pub const TABLES_FILE: &str = "tables";

/// A story as generated for the player.
pub struct Module {
    code: String,
    tables: Vec<u8>,
}

impl Module {
    pub fn new(generated: Generated) -> Self {
        Self { code: print(generated.tokens), tables: generated.tables }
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
/// tables and goes on with `main`. For the web, `main` is items, which call `supply_tables` once.
pub fn crate_root(stories: &[&Module], tables: Tables, main: &str, target: &Target) -> String {
    let (opening, ending) = match target {
        Target::Web => ("fn supply_tables() {\n", ["}\n", main, "\n"]),
        _ => ("fn main() -> std::process::ExitCode {\n", [main, "\n", "}\n"]),
    };
    let mut code = String::from(opening);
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
    code.extend(ending);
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
