//! Any bytes as a story: through the reader and the checker, then the generator if they pass.

#![no_main]

use std::path::Path;

use fatec::compile::{Settings, check_file};
use fatec::diagnostic::{Format, render};
use fatec::generate::{Purpose, generate};
use fatec::load::MemoryFiles;

/// A form feed starts the next file.
const FILES: [&str; 3] = ["story.fate", "a", "b"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let contents = bytes.splitn(FILES.len(), |byte| *byte == b'\x0c');
    let files: MemoryFiles = FILES.into_iter().zip(contents).collect();
    let checked = check_file(&files, Path::new(FILES[0]), &Settings::default());
    let checked = checked.expect("the story is in memory");
    let format = [Format::Human, Format::Coloured, Format::Short, Format::Json][bytes.len() % 4];
    for diagnostic in &checked.diagnostics {
        assert!(!render(diagnostic, &checked.sources, format).is_empty());
    }
    if let Some(program) = &checked.program {
        let purpose = [Purpose::Readable, Purpose::Embedded, Purpose::Player][bytes.len() % 3];
        let generated = generate(program, &checked.sources, purpose);
        syn::parse2::<syn::File>(generated.tokens).expect("the generated code is Rust");
    }
});
