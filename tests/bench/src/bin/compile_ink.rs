//! The peer of the `fatec` command: compiles an Ink story to JSON, beside it.

use std::{env, fs};

fn main() -> fate_bench::Outcome<()> {
    let path = env::args().nth(1).ok_or("which story?")?;
    let json = fate_bench::compile_ink(&fs::read_to_string(&path)?)?;
    Ok(fs::write(path + ".json", json)?)
}
