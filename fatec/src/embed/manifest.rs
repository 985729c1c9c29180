//! Finds what a package calls `fate-runtime`, which its `Cargo.toml` may rename.

use std::fs;
use std::path::Path;

use toml_span::Value;

const PACKAGE: &str = "fate-runtime";

/// As Rust code names it. `None` if the package in `folder` does not rename it.
pub(crate) fn renamed_runtime(folder: &Path) -> Option<String> {
    let text = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
    let manifest = toml_span::parse(&text).ok()?;
    let targets = get(&manifest, "target").into_iter().flat_map(entries).map(|it| it.1);
    let lists = [&manifest].into_iter().chain(targets).flat_map(|table| {
        ["dependencies", "dev-dependencies"].into_iter().filter_map(|list| get(table, list))
    });
    let all: Vec<_> = lists.flat_map(entries).collect();
    if all.iter().any(|(name, _)| *name == PACKAGE) {
        return None;
    }
    let inherited = renamed_by_workspace(folder);
    let found = all.iter().find(|(name, dependency)| {
        is_runtime(dependency)
            || get(dependency, "workspace").is_some() && inherited.iter().any(|it| it == name)
    });
    found.map(|(name, _)| name.replace('-', "_"))
}

fn renamed_by_workspace(folder: &Path) -> Vec<String> {
    let names = folder.ancestors().find_map(|folder| {
        let text = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
        let manifest = toml_span::parse(&text).ok()?;
        let shared =
            get(get(&manifest, "workspace")?, "dependencies").into_iter().flat_map(entries);
        Some(shared.filter(|it| is_runtime(it.1)).map(|it| it.0.to_owned()).collect())
    });
    names.unwrap_or_default()
}

fn is_runtime(dependency: &Value<'_>) -> bool {
    get(dependency, "package").and_then(Value::as_str) == Some(PACKAGE)
}

fn entries<'v, 't>(table: &'v Value<'t>) -> impl Iterator<Item = (&'v str, &'v Value<'t>)> {
    table.as_table().into_iter().flatten().map(|(key, value)| (&*key.name, value))
}

fn get<'v, 't>(table: &'v Value<'t>, key: &str) -> Option<&'v Value<'t>> {
    table.as_table()?.get(key)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_renaming_is_found() {
        let root = tempfile::tempdir().unwrap();
        let shared = "[workspace.dependencies]\nshared = { package = 'fate-runtime' }";
        fs::write(root.path().join("Cargo.toml"), shared).unwrap();
        let folder = root.path().join("game");
        fs::create_dir(&folder).unwrap();
        for (manifest, name) in [
            ("[dependencies]\nfate-runtime = '0.1'", None),
            ("[dependencies]\nthe-fate = { package = 'fate-runtime' }", Some("the_fate")),
            ("[dev-dependencies.rt]\npackage = \"fate-runtime\"", Some("rt")),
            ("[target.'cfg(unix)'.dependencies]\nrt.package = 'fate-runtime'", Some("rt")),
            ("[dependencies]\nother.workspace = true\nshared.workspace = true", Some("shared")),
            ("not toml", None),
        ] {
            fs::write(folder.join("Cargo.toml"), manifest).unwrap();
            assert_eq!(renamed_runtime(&folder).as_deref(), name, "{manifest}");
        }
    }
}
