//! Compiles the large story for both runtimes, and a tiny one for bladeink.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use bladeink_compiler::{Compiler, CompilerOptions};

#[expect(dead_code, reason = "the story of logic is only built at run time")]
#[path = "src/large.rs"]
mod large;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let story = large::prose(1000, false);
    let path = out.join("large.fate");
    if fs::read_to_string(&path).ok().as_ref() != Some(&story.fate) {
        fs::write(&path, story.fate)?;
    }
    fatec::Builder::new(path).compile()?;
    for (name, ink) in
        [("large", story.ink), ("dialogue", fs::read_to_string("stories/dialogue.ink")?)]
    {
        let compiler = Compiler::with_options(CompilerOptions {
            count_all_visits: false,
            source_filename: None,
        });
        let json = compiler.compile(&ink).map_err(|error| error.to_string())?;
        let image = bladeink::image::compile_json_to_image(json.as_bytes())
            .map_err(|error| error.to_string())?;
        fs::write(out.join(format!("{name}.inkb")), image)?;
    }
    Ok(())
}
