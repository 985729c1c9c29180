//! `fatec translate`: writes a story's template and translations, and keeps them up to date.

mod file;
mod progress;

use fatec::source::Disk;
use fatec::translation::po::Po;
use fatec::translation::update::{LANGUAGES, SOURCE_LANGUAGE};
use fatec::translation::{self, update as updating};
pub use file::PoFile;

use super::args;
use super::failure::Result;
use super::output;
use super::story::{Story, name_from};
use super::terminal::{self, Stream};

pub fn translate(args: &args::Translate) -> Result<()> {
    let story = args.story.check_without_translations()?.report(Stream::Err)?;
    update(args, &story, &mut |_, _| Ok(()))
}

/// Brings the template and every translation up to date, and starts each named one that has
/// none. `edit` gets the code and the updated entries of each; if it fails, nothing is written.
pub fn update(
    args::Translate { story: args, languages, source_language, .. }: &args::Translate,
    story: &Story,
    edit: &mut dyn FnMut(&str, &mut Po) -> Result<()>,
) -> Result<()> {
    let beside = |ending: &str| {
        let mut name = args.name().to_owned();
        name.push(ending);
        args.path.with_file_name(name)
    };
    let format = args.checking.message_format;
    let template = PoFile::open(beside(".pot"), format)?;
    let mut paths = translation::files_of(&Disk, &args.path);
    for language in languages {
        if paths.iter().all(|(code, _)| code != language) {
            paths.push((language.clone(), beside(&format!(".{language}.po"))));
        }
    }
    let (mut files, mut outcome) = (Vec::new(), Ok(()));
    for (code, path) in paths {
        match PoFile::open(path, format) {
            Ok(file) => files.push((code, file)),
            // The ids are in it, and a template without them would orphan its translations.
            Err(failure) if template.is_new() && files.is_empty() => return Err(failure),
            Err(failure) if languages.contains(&code) => return Err(failure),
            Err(failure) => outcome = outcome.and(Err(failure)),
        }
    }

    let lines = translation::lines(&story.program, &story.sources);
    let name_of = |file| name_from(output::folder_of(&args.path), story.sources.file(file));
    let entries = updating::entries(&lines, &story.program, &story.sources, &name_of);
    let first = files.first().filter(|(_, file)| template.is_new() && !file.is_new());
    let recovered = first.map(|(_, file)| updating::recovered_template(&file.po));
    let mut new_template = updating::template(recovered.as_ref().unwrap_or(&template.po), &entries);
    if let Some(code) = source_language {
        new_template.set_header(SOURCE_LANGUAGE, code);
    }
    // Cargo watches the template, so this makes it rebuild when a language is added.
    let mut codes: Vec<_> = files.iter().map(|(code, _)| code.as_str()).collect();
    codes.sort_unstable();
    new_template.set_header(LANGUAGES, &codes.join(" "));
    let mut translations = Vec::new();
    for (code, file) in &files {
        if file.is_new() && new_template.header(SOURCE_LANGUAGE) == Some(code) {
            terminal::warning(&format!(
                "the story itself counts as `{code}`; if it is not, say so with --source-language"
            ));
        }
        let mut po = updating::translation(&file.po, &entries, code, &new_template);
        edit(code, &mut po)?;
        translations.push((code, file, po));
    }

    // The template comes first: with its ids, another run can finish what this one could not.
    template.save(&new_template)?;
    let mut report = progress::of_story(&lines);
    for (code, file, po) in translations {
        file.save(&po)?;
        report += &progress::of_language(code, &lines, &po);
    }
    output::print(report.as_bytes()).and(outcome)
}
