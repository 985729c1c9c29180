//! The lines of a lowered story, and what their placeholders are called.

use std::collections::{BTreeSet, HashMap, HashSet};

use fate_runtime::support::outline::Digest;
use fate_runtime::support::{PHRASES, UNLISTED};

use super::icu::{self, Name, Node, Selector};
use super::line::{Line, LineKind};
use crate::lower::{Settings, lower};
use crate::lowered::{ArgumentKind, Message, MessageKind, Piece, Story};
use crate::program::{EnumId, Program};
use crate::source::Sources;

/// The alternatives that lead to a place in a message: the argument of each select, and the rank.
pub(super) type Path = Vec<(u32, usize)>;

/// One argument of a message. It has a value only where the source shows it.
pub(super) struct Slot {
    pub name: String,
    pub argument: u32,
    pub path: Path,
}

pub(super) struct Source<'s> {
    pub line: Line,
    /// `None` for a variant or a phrase.
    pub message: Option<&'s Message>,
    pub slots: Vec<Slot>,
}

impl Source<'_> {
    /// Whether it is in the catalogue.
    pub fn is_listed(&self) -> bool {
        !self.line.id.starts_with(UNLISTED)
    }
}

/// In the story's order, with the player's phrases last.
pub fn lines(program: &Program, sources: &Sources) -> Vec<Line> {
    let story = lower(program, &Settings::default());
    sources_of(&story, sources).into_iter().filter(Source::is_listed).map(|it| it.line).collect()
}

pub(super) fn variant_id(program: &Program, id: EnumId, rank: usize) -> String {
    let ty = &program.enums[id];
    format!("{}.{}", ty.name.trim_start_matches('#'), ty.variants[rank].name)
}

/// Every message once, also those with no words.
pub(super) fn sources_of<'s>(story: &'s Story<'_>, sources: &Sources) -> Vec<Source<'s>> {
    let program = story.program;
    let owners = program.sequences.values().map(|it| (it.body.span, &it.name));
    let mut owners: Vec<_> =
        owners.chain(program.shared_options.iter().map(|it| (it.span, &it.name))).collect();
    owners.sort();
    let (mut seen, mut all, mut enums) = (HashSet::new(), Vec::new(), BTreeSet::new());
    let pages = story.functions().map(|function| &function.page).chain([&story.speakers]);
    for message in pages.flat_map(|page| &page.messages).filter(|it| seen.insert(it.key())) {
        let span = message.span;
        let before = owners
            [..owners.partition_point(|it| (it.0.file, it.0.start) <= (span.file, span.start))]
            .last();
        let owner = before.filter(|it| it.0.file == span.file && span.end <= it.0.end);
        all.push(source(program, sources, message, owner.map_or("", |it| it.1)));
        enums.extend(
            message
                .arguments
                .iter()
                .filter_map(|it| it.enumeration)
                .filter(|_| message.kind != MessageKind::Assertion),
        );
    }
    let plain = |id, kind, source, span| {
        let line =
            Line { id, kind, owner: String::new(), source, span, speaker: None, hints: Vec::new() };
        Source { line, message: None, slots: Vec::new() }
    };
    for id in enums {
        for (rank, variant) in program.enums[id].variants.iter().enumerate() {
            let words = icu::print(&[Node::Words(variant.name.clone())]);
            all.push(plain(
                variant_id(program, id, rank),
                LineKind::Variant,
                words,
                Some(variant.span),
            ));
        }
    }
    all.sort_by_key(|it| it.line.span.map(|span| (span.file, span.start, u32::MAX - span.end)));
    let phrases = PHRASES.iter().map(|(key, words)| {
        plain(format!("player.{key}"), LineKind::Phrase, (*words).to_owned(), None)
    });
    all.extend(phrases);
    give_ids(program, &mut all);
    all
}

/// An id comes from the line's sequence and words, unless the catalogue has given it another.
fn give_ids(program: &Program, all: &mut [Source<'_>]) {
    let mut taken = HashSet::new();
    let mut twins: HashMap<u64, u64> = HashMap::new();
    let mut followed = program.translations.ids.iter();
    for Source { line, .. } in all.iter_mut().filter(|it| it.is_listed()) {
        if let Some(id) = followed.next() {
            line.id.clone_from(id);
            continue;
        }
        let mut digest = *Digest::default().name(&line.owner).name(&line.source);
        let twin = twins.entry(digest.long()).or_default();
        digest.number(std::mem::replace(twin, *twin + 1));
        let owner =
            line.owner.trim_matches(['#', '!']).replace(|it| !icu::is_name_character(it), "_");
        while line.id.is_empty() || !taken.insert(line.id.clone()) {
            line.id = format!(
                "{}-{:08x}",
                if owner.is_empty() { "top" } else { &owner },
                digest.number(1).short()
            );
        }
    }
}

fn source<'s>(
    program: &Program,
    sources: &Sources,
    message: &'s Message,
    owner: &str,
) -> Source<'s> {
    let mut namer = Namer {
        message,
        sources,
        slots: Vec::new(),
        hints: Vec::new(),
        names: HashMap::new(),
        uses: HashMap::new(),
        has_words: false,
    };
    let source = icu::print(&namer.nodes(&message.pattern, &mut Vec::new()));
    let kind = match message.kind {
        MessageKind::Paragraph => LineKind::Paragraph,
        MessageKind::Label => LineKind::Label,
        MessageKind::Prompt => LineKind::Prompt,
        MessageKind::Name => LineKind::Name,
        MessageKind::Text | MessageKind::Assertion => LineKind::Text,
    };
    let id = match message.kind {
        _ if !namer.has_words || message.kind == MessageKind::Assertion => {
            format!(
                "{UNLISTED}{:08x}",
                Digest::default().name(&source).number(message.shape().into()).short()
            )
        }
        MessageKind::Name => {
            let speaker = program.speakers.values().find(|it| it.span == message.span);
            speaker.map(|it| format!("speaker.{}", it.name)).unwrap_or_default()
        }
        _ => String::new(),
    };
    let speaker = message.speaker.map(|id| program.speakers[id].name.clone());
    let line = Line {
        id,
        kind,
        owner: owner.to_owned(),
        source,
        span: Some(message.span),
        speaker,
        hints: namer.hints,
    };
    Source { line, message: Some(message), slots: namer.slots }
}

struct Namer<'s> {
    message: &'s Message,
    sources: &'s Sources,
    slots: Vec<Slot>,
    hints: Vec<String>,
    /// The name of each variable or effect so far, and how many have wanted each name.
    names: HashMap<&'s str, String>,
    uses: HashMap<String, usize>,
    has_words: bool,
}

impl Namer<'_> {
    fn nodes(&mut self, mut pieces: &[Piece], path: &mut Path) -> Vec<Node> {
        self.until_close(&mut pieces, path)
    }

    fn until_close(&mut self, pieces: &mut &[Piece], path: &mut Path) -> Vec<Node> {
        let mut nodes = Vec::new();
        while let Some(piece) = pieces.split_off_first() {
            nodes.push(match piece {
                Piece::Words(words) => {
                    self.has_words |= !words.trim().is_empty();
                    Node::Words(words.clone())
                }
                Piece::Value(index) => Node::Value(self.name(*index, path)),
                Piece::Open(index) => {
                    Node::Effect(self.name(*index, path), self.until_close(pieces, path))
                }
                Piece::Close | Piece::Keyed(..) => break,
                Piece::Select(index, alternatives) => {
                    let (name, keys) =
                        (self.name(*index, path), &self.message.arguments[*index as usize].cases);
                    let cases = keys.iter().enumerate().map(|(rank, key)| {
                        path.push((*index, rank));
                        let inside = self.nodes(alternatives.get(rank).map_or(&[], |it| it), path);
                        path.pop();
                        (Name::new(if rank + 1 == keys.len() { "other" } else { key }), inside)
                    });
                    Node::Select(name, Selector::Select, cases.collect())
                }
            });
        }
        nodes
    }

    fn name(&mut self, index: u32, path: &Path) -> Name {
        let argument = &self.message.arguments[index as usize];
        let known = argument.key.as_deref().and_then(|key| self.names.get(key)).cloned();
        let name = known.unwrap_or_else(|| {
            let word = argument.name.as_deref().unwrap_or("value").trim_start_matches('#');
            let mut name = word.replace(|it| !icu::is_name_character(it), "_");
            while let uses = self.uses.entry(name.clone()).or_default()
                && {
                    *uses += 1;
                    *uses > 1 || name.is_empty()
                }
            {
                name = format!("{name}_{uses}");
            }
            let code = argument.span.map(|span| {
                self.sources.text(span).split_whitespace().collect::<Vec<_>>().join(" ")
            });
            let is_plain = |code: &String| {
                *code == name || *code == format!("(var {name})") || code.len() > 120
            };
            let signs = if argument.kind == ArgumentKind::Open { ["<", ">"] } else { ["{", "}"] };
            self.hints.extend(
                code.filter(|it| !is_plain(it))
                    .map(|code| format!("{}{name}{} is {code}", signs[0], signs[1])),
            );
            self.names.extend(argument.key.as_deref().map(|key| (key, name.clone())));
            name
        });
        self.slots.push(Slot { name: name.clone(), argument: index, path: path.clone() });
        Name::new(name)
    }
}
