//! Tells another version of a story from another story.

use std::collections::HashSet;

use super::convert::TypeMap;
use super::outline::Space;
use super::place::Directory;
use super::wire::Name;
use super::wording::{global_named, sequence_named};

/// A save is from another story if less than this share of its names and prose is still there. It
/// is low, so that a heavy rewrite can still be recovered.
const SAME_STORY: f32 = 0.33;

/// What today's story lacks, if it is another. `sequences` are some of the old one's names, and
/// `kept_prose` has the share that is left of each sequence that is known.
pub fn estrangement<'a>(
    types: &TypeMap<'a>,
    today: &Directory<'a>,
    sequences: &[Name<'a>],
    kept_prose: impl Iterator<Item = f32>,
) -> Option<String> {
    let globals: HashSet<_> = types.new.globals.iter().map(|global| &global.0).collect();
    let is_global = |name| globals.contains(&types.renames.name(Space::Global, name));
    let is_sequence = |name| today.number(&types.renames.name(Space::Sequence, name));
    let lost_globals = types.old.globals.iter().filter(|global| !is_global(&global.0));
    let lost_sequences = sequences.iter().filter(|name| is_sequence(name).is_none());

    let names = (types.old.globals.len() + sequences.len()) as f32;
    let lost = (lost_globals.clone().count() + lost_sequences.clone().count()) as f32;
    let kept_names = (names > 0.0).then(|| 1.0 - lost / names);
    let shares: Vec<_> = kept_names.into_iter().chain(kept_prose.reduce(f32::max)).collect();
    if shares.iter().sum::<f32>() >= SAME_STORY * shares.len() as f32 {
        return None;
    }
    let missing = lost_globals.map(|global| global_named(&global.0));
    Some(match missing.chain(lost_sequences.map(|name| sequence_named(name))).next() {
        Some(missing) => format!("this one has no {missing}"),
        None => "this one has none of its prose".to_owned(),
    })
}
