//! Lists every story under `stories/` that has a transcript, so that one binary tests them all, and
//! compiles some with the pseudo-language for another: all, if `FATE_PSEUDO_ALL` is set, as in CI.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use fatec::compile::{Settings, check_file};
use fatec::generate::{Purpose, generate};
use fatec::source::Disk;

/// rustc takes a third of a second for each story.
const SAMPLE: usize = 12;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=stories");
    println!("cargo::rerun-if-env-changed=FATE_PSEUDO_ALL");
    let step = if env::var_os("FATE_PSEUDO_ALL").is_some() { 1 } else { SAMPLE };
    let mut is_sampled = (0..).map(|rank| rank % step == 0);
    let (mut list, mut modules, mut rows) = (String::new(), String::new(), String::new());
    for folder in sorted(Path::new("stories"))?.into_iter().filter(|path| path.is_dir()) {
        let group = stem(&folder);
        writeln!(list, "mod {group} {{")?;
        for story in sorted(&folder)? {
            if story.extension().is_some_and(|extension| extension == "transcript") {
                let name = stem(&story);
                let (module, path) = (name.replace('-', "_"), format!("stories/{group}/{name}"));
                writeln!(list, "story!(r#{module}, \"{path}.fate\", \"{path}.transcript\");")?;
                if is_sampled.next() == Some(false) {
                    continue;
                }
                let (module, code) =
                    (format!("{group}_{module}"), with_pseudo(&story.with_extension("fate"))?);
                writeln!(modules, "mod {module} {{ {code} }}")?;
                writeln!(
                    rows,
                    "({path:?}, start::<{module}::Story>, {:?}),",
                    fs::read_to_string(&story)?
                )?;
            }
        }
        writeln!(list, "}}")?;
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let start = "use fate_runtime::player::session::start;";
    fs::write(
        out.join("pseudo.rs"),
        format!("{start} {modules} const STORIES: &[(&str, Start, &str)] = &[{rows}];"),
    )?;
    Ok(fs::write(out.join("stories.rs"), list)?)
}

fn with_pseudo(story: &Path) -> Result<String, Box<dyn std::error::Error>> {
    let mut settings = Settings::default();
    settings.translations.pseudo = true;
    let checked = check_file(&Disk, story, &settings)?;
    let program =
        checked.program.as_ref().ok_or_else(|| format!("{story:?}: {:?}", checked.diagnostics))?;
    Ok(generate(program, &checked.sources, Purpose::Embedded).tokens.to_string())
}

fn sorted(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
