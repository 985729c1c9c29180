//! From a checked program to Rust. It cannot fail: what the checker accepts, rustc accepts.

pub use crate::emit::{Generated, Purpose, SceneCode, print, scene_group};

use crate::lower::{Settings, lower};
use crate::program::Program;
use crate::source::Sources;
use crate::{emit, outline, translation};

pub fn generate(program: &Program, sources: &Sources, purpose: Purpose) -> Generated {
    generate_against(None, program, sources, purpose)
}

/// For a package that may know `fate_runtime` by another name.
pub(crate) fn generate_against(
    runtime: Option<&str>,
    program: &Program,
    sources: &Sources,
    purpose: Purpose,
) -> Generated {
    let is_wired = purpose == Purpose::Player;
    let mut story =
        lower(program, &Settings { for_host: !is_wired, is_wired, ..Settings::default() });
    story.catalogue = translation::catalogue(&story, sources);
    emit::emit(&story, &outline::outline(&story).bytes, sources, purpose, runtime)
}

/// The story for the player, with calls to the explorer's probes.
#[cfg(feature = "cli")]
pub fn generate_with_probes(
    program: &Program,
    sources: &Sources,
) -> (Generated, crate::probes::Counters) {
    let mut counters = crate::probes::Counters::of(program);
    let (marked, marked_outcomes) = counters.marked();
    let settings = Settings { for_host: false, is_wired: true, marked, marked_outcomes };
    let mut story = lower(program, &settings);
    story.catalogue = translation::catalogue(&story, sources);
    crate::probes::instrument(&mut story, &mut counters);
    (emit::emit(&story, &outline::outline(&story).bytes, sources, Purpose::Player, None), counters)
}
