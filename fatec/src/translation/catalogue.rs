//! What the tables hold of a story's lines: their ids, and their patterns in each language.

use std::collections::HashMap;

use super::icu::{self, Node};
use super::line::LineKind;
use super::pattern::Target;
use super::source::{Source, sources_of, variant_id};
use crate::lowered::{Catalogue, Story, Translation};
use crate::program::{Language, Program};
use crate::source::Sources;

pub fn catalogue(story: &Story<'_>, sources: &Sources) -> Catalogue {
    let (program, all) = (story.program, sources_of(story, sources));
    let languages = program.translations.languages.iter().map(|it| translation(program, &all, it));
    let languages = languages.collect();
    let identities =
        (0..).zip(all).filter_map(|(number, it)| Some((it.message?.key(), (number, it.line.id))));
    Catalogue { identities: identities.collect(), languages }
}

fn translation(program: &Program, all: &[Source<'_>], language: &Language) -> Translation {
    let mut target = Target::new(program, &language.code);
    let nodes = |id: &str| icu::parse(language.lines.get(id)?).ok();
    let variants =
        program.enums.iter().flat_map(|(id, ty)| (0..ty.variants.len()).map(move |it| (id, it)));
    target.variants =
        variants.filter_map(|it| Some((it, nodes(&variant_id(program, it.0, it.1))?))).collect();
    let (mut patterns, mut phrases) = (HashMap::new(), Vec::new());
    for (number, source) in (0..).zip(all) {
        let id = &source.line.id;
        if let Some(message) = source.message {
            // A line with no words of its own may still show a variant.
            let shows_variant =
                !source.is_listed() && message.arguments.iter().any(|it| it.enumeration.is_some());
            let nodes =
                if shows_variant { icu::parse(&source.line.source).ok() } else { nodes(id) };
            patterns.extend(
                nodes.and_then(|it| target.compile(source, &it).ok()).map(|it| (number, it.0)),
            );
        } else if source.line.kind == LineKind::Phrase
            && let Some(nodes) = nodes(id)
        {
            let words = nodes.into_iter().map(|node| match node {
                Node::Words(words) => words,
                other => icu::print(&[other]),
            });
            phrases.push((id.trim_start_matches("player.").to_owned(), words.collect()));
        }
    }
    let Target { rules, selectors, .. } = target;
    Translation { patterns, rules: rules.map(Option::unwrap_or_default), selectors, phrases }
}
