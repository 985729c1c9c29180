//! The functions of a player's scenes, which can be compiled apart from the rest of its story.

use std::collections::BTreeMap;
use std::fmt::Write;

use fate_runtime::support::outline::Digest;

use super::print;

/// rustc compiles modules side by side, and compiles again only those that changed.
const MODULES: u64 = 8;

/// A function that resumes any sequence with this logic.
#[derive(Clone, Debug)]
pub struct SceneCode {
    /// A hash of the code, by which the tables name it.
    pub key: u64,
    /// All that follows its name.
    code: String,
}

impl SceneCode {
    pub(super) fn new(tokens: proc_macro2::TokenStream) -> Self {
        let code = print(tokens);
        Self { key: Digest::default().name(&code).long(), code }
    }
}

/// The module `name`, whose `SCENES` is one of the groups that `supply` takes. `story` is the path
/// of the module that has the story's other code. The scenes are in the order of their keys.
pub fn scene_group<'s>(
    name: &str,
    story: &str,
    scenes: impl IntoIterator<Item = &'s SceneCode>,
) -> String {
    let (mut modules, mut list) = (BTreeMap::<_, String>::new(), String::new());
    for SceneCode { key, code } in scenes {
        let module = key % MODULES;
        _ = write!(modules.entry(module).or_default(), "pub fn scene_{key:x} {code}");
        _ = writeln!(list, "({key:#x}, scenes_{module}::scene_{key:x}),");
    }
    let mut group = format!(
        "#[allow(dead_code, unused_assignments, bindings_with_variant_name, nonstandard_style)]\n\
        pub mod {name} {{\nuse {story}::fate_story::*;\n\
        pub static SCENES: &[(u64, Resume)] = &[\n{list}];\n"
    );
    for (module, functions) in modules {
        _ = writeln!(group, "mod scenes_{module} {{\nuse super::*;\n{functions}}}");
    }
    group + "}\n"
}
