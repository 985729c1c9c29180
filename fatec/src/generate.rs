//! From a checked program to Rust. It cannot fail: what the checker accepts, rustc accepts.

pub use crate::emit::{Generated, Purpose, SceneCode, print, scene_group};

use crate::lower::{Settings, lower};
use crate::lowered::Story;
use crate::program::Program;
use crate::source::Sources;
use crate::{emit, outline, translation, worker};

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
    let story = lower(program, &Settings { for_host: !is_wired, is_wired, ..Settings::default() });
    printed(&story, sources, purpose, runtime)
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
    crate::probes::instrument(&mut story, &mut counters);
    (printed(&story, sources, Purpose::Player, None), counters)
}

/// The catalogue and the outline take nearly as long as the code, and so get a thread of their own.
fn printed(
    story: &Story<'_>,
    sources: &Sources,
    purpose: Purpose,
    runtime: Option<&str>,
) -> Generated {
    let contents = || (translation::catalogue(story, sources), outline::outline(story).bytes);
    worker::beside(&contents, |contents| emit::emit(story, contents, sources, purpose, runtime))
}
