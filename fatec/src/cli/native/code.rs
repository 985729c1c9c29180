//! The text of the crates that rustc is given.

use std::fmt::Write;

use fatec::generate::{Generated, SceneCode, print, scene_group};

use super::cache::Key;
use super::target::Target;

/// Names the file of tables, for an executable that does not hold them.
pub const TABLES_VARIABLE: &str = "FATEC_TABLES";
pub const TABLES_FILE: &str = "tables";

/// A story as generated for the player.
pub struct Module {
    code: String,
    scenes: Vec<SceneCode>,
    tables: Vec<u8>,
}

impl Module {
    pub fn new(generated: Generated) -> Self {
        Self { code: print(generated.tokens), scenes: generated.scenes, tables: generated.tables }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tables {
    /// In the executable, which then needs nothing beside it.
    Embedded,
    /// In a file, so that an edit to prose leaves the executable as it is.
    Apart,
}

/// The code of one executable. Its stories are the modules `story_0`, `story_1` and so on.
pub struct Code<'a> {
    pub stories: &'a [&'a Module],
    pub tables: Tables,
    /// See [`Project::main`](super::Project::main).
    pub main: &'a str,
    pub target: &'a Target,
}

/// The function of a scene, with the index of its story.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    story: usize,
    pub code: &'a SceneCode,
}

impl Scene<'_> {
    pub fn name(&self) -> String {
        format!("{} {:x}", self.story, self.code.key)
    }
}

impl Code<'_> {
    pub fn key(&self) -> Key {
        let stories: Vec<_> = self.stories.iter().map(|story| &story.code).collect();
        let scenes: Vec<_> = self.scenes().map(|it| (it.story, it.code.key)).collect();
        Key::of(&(stories, scenes, self.tables, self.main))
    }

    pub fn scenes(&self) -> impl Iterator<Item = Scene<'_>> {
        let stories = self.stories.iter().enumerate();
        stories.flat_map(|(story, it)| it.scenes.iter().map(move |code| Scene { story, code }))
    }

    /// All of it as one crate.
    pub fn whole(&self) -> String {
        self.shared() + &self.modules(&self.scenes().collect::<Vec<_>>()) + &self.start(&[])
    }

    /// All but the scenes and the start.
    pub fn shared(&self) -> String {
        let mut code = match self.target {
            Target::Web => format!("{}\n", self.main),
            _ => format!("pub fn play() -> std::process::ExitCode {{\n{}\n}}\n", self.main),
        };
        for (index, story) in self.stories.iter().enumerate() {
            code.extend([&format!("pub mod story_{index} {{\n"), &story.code, "}\n"]);
        }
        code
    }

    /// A crate of some scenes, on top of the crate `shared`.
    pub fn group(&self, shared: &str, scenes: &[Scene<'_>]) -> String {
        format!("use {shared}::*;\n{}", self.modules(scenes))
    }

    /// The executable's crate, with the scenes that none of the `groups` has.
    pub fn root(&self, shared: &str, groups: &[String], scenes: &[Scene<'_>]) -> String {
        self.group(shared, scenes) + &self.start(groups)
    }

    /// `scenes` are in the order of their stories.
    fn modules(&self, mut scenes: &[Scene<'_>]) -> String {
        let module = |story| {
            let own = scenes.split_off(..scenes.partition_point(|it| it.story == story));
            let own = own.unwrap_or_default().iter().map(|scene| scene.code);
            scene_group(&format!("scenes_{story}"), &format!("crate::story_{story}"), own)
        };
        (0..self.stories.len()).map(module).collect()
    }

    /// Supplies each story with its tables and its scenes.
    fn start(&self, groups: &[String]) -> String {
        let (opening, ending) = match self.target {
            Target::Web => ("fn supply_tables() {\n", "}\n"),
            _ => ("fn main() -> std::process::ExitCode {\n", "play()\n}\n"),
        };
        let mut code = String::from(opening);
        code += &match self.tables {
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
        for story in 0..self.stories.len() {
            let crates = groups.iter().map(String::as_str).chain(["crate"]);
            let lists: Vec<_> = crates.map(|it| format!("{it}::scenes_{story}::SCENES")).collect();
            _ = writeln!(code, "story_{story}::supply(next(), &[{}]);", lists.join(", "));
        }
        code + ending
    }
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
