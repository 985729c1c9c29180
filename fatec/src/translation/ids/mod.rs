//! Gives each line the id that the catalogue has for it, though the story has been edited since.
//!
//! A line that takes the id of one with other words is safe, since the translation becomes fuzzy.
//! One that takes the id of its twin is not, so twins are only ever told apart by their neighbours.

mod options;
mod pairs;
mod prose;
mod record;
mod removed;
mod sketch;
mod twins;

pub use options::option_paths;
pub use record::{Record, removal_note};
pub use removed::{hidden, hide_removed};

use std::collections::{HashMap, HashSet};

use fate_runtime::support::outline::{Digest, Space};
use pairs::{Pairs, Side};

use super::line::{Line, LineKind};
use super::po::Po;
use crate::program::Program;

/// The lines arrive with fresh ids. They leave with ids that differ from each other, and a new
/// line's differs from all that the catalogue has, even for lines that were removed.
pub fn follow(lines: &mut [Line], catalogue: &Po, program: &Program) {
    let ids =
        if catalogue.entries.is_empty() { Vec::new() } else { ids(lines, catalogue, program) };
    for (line, id) in lines.iter_mut().zip(ids) {
        line.id = id;
    }
}

fn ids(lines: &[Line], catalogue: &Po, program: &Program) -> Vec<String> {
    let renames = Renames::new(program);
    let mut taken = HashSet::with_capacity(catalogue.entries.len());
    let live = catalogue.entries.iter().filter(|entry| !entry.is_obsolete);
    let hidden = hidden(catalogue);
    let obsolete = catalogue.entries.iter().filter(|entry| entry.is_obsolete).chain(&hidden);
    let (entries, records): (Vec<_>, Vec<_>) = (live.chain(obsolete))
        .filter_map(|entry| Some((entry, Record::of_entry(entry)?)))
        .filter(|(_, record)| taken.insert(record.id))
        .map(|(entry, it)| {
            (entry, Record { owner: renames.of(Space::Sequence, "", it.owner), ..it })
        })
        .unzip();
    let paths = option_paths(lines, program);
    let new =
        Side::new(lines.iter().zip(&paths).map(|(it, path)| Record::of_line(it, path)).collect());
    let mut pairs = Pairs { old: Side::new(records), new };

    let [(old_names, old_prose), (new_names, new_prose)]: [(Vec<_>, Vec<_>); 2] =
        [&pairs.old, &pairs.new]
            .map(|side| (0..side.lines.len()).partition(|line| side.lines[*line].is_named()));
    join_names(&mut pairs, [&old_names, &new_names], &renames);
    let (removed, old_prose): (Vec<_>, Vec<_>) =
        old_prose.into_iter().partition(|line| entries[*line].is_obsolete);
    let removed = removed.into_iter().map(|line| (line, record::predecessor(entries[line])));
    prose::join(&mut pairs, [&old_prose, &new_prose], &removed.collect::<Vec<_>>());

    let fresh: HashSet<_> = lines.iter().map(|line| &*line.id).collect();
    let mut made = HashSet::new();
    let id = |(line, partner): (&Line, &Option<usize>)| match partner {
        Some(old) => pairs.old.lines[*old].id.to_owned(),
        None if !taken.contains(&*line.id) => line.id.clone(),
        None => {
            let mut digest = *Digest::default().name(&line.id);
            let stem = record::stem(&line.id).unwrap_or(&line.id);
            loop {
                let id = format!("{stem}-{:08x}", digest.number(1).short());
                if !taken.contains(&*id) && !fresh.contains(&*id) && made.insert(id.clone()) {
                    break id;
                }
            }
        }
    };
    lines.iter().zip(&pairs.new.partners).map(id).collect()
}

fn join_names<'a>(pairs: &mut Pairs<'a>, [old, new]: [&[usize]; 2], renames: &'a Renames<'a>) {
    pairs.join_sole([old, new], |line| line.id);
    pairs.join_sole([&pairs.old.free(old), &pairs.new.free(new)], |line| {
        let (ty, variant) = line.id.rsplit_once('.').unwrap_or((line.id, ""));
        let ty = renames.of(Space::Type, "", ty);
        (ty, renames.of(Space::Variant, ty, variant))
    });
    // This finds a speaker with a new id, and a variant whose rename is no longer declared. The
    // player asks for a phrase by its id.
    pairs.join_sole([&pairs.old.free(old), &pairs.new.free(new)], |line| {
        (
            line.kind == LineKind::Name,
            line.source,
            (line.kind == LineKind::Phrase).then_some(line.id),
        )
    });
}

/// Today's name for each former one. Types are named without their `#`.
struct Renames<'p>(HashMap<(Space, &'p str, &'p str), &'p str>);

impl<'p> Renames<'p> {
    fn new(program: &'p Program) -> Self {
        let renames = program.renames.iter();
        Self(
            renames.map(|it| ((it.space, bare(&it.owner), bare(&it.old)), bare(&it.new))).collect(),
        )
    }

    fn of<'a>(&'a self, space: Space, owner: &'a str, name: &'a str) -> &'a str {
        self.0.get(&(space, owner, bare(name))).copied().unwrap_or(bare(name))
    }
}

fn bare(name: &str) -> &str {
    name.trim_start_matches('#')
}
