//! Everyday edits that once resumed in the wrong place, or lost something. Each folder of `patches`
//! has two versions, and a save that release 0.1.0 made at the end of the old one's transcript.

use std::fs;
use std::path::Path;

use fate_runtime::player::session::Session;
use fate_runtime::player::transcript::Transcript;

use crate::compiled::PATCHES;
use crate::play;

fn replay(story: &mut dyn Session, path: &Path) {
    let transcript = Transcript::parse(&fs::read_to_string(path).expect("a transcript"));
    let played = play(story, &transcript.answers().collect::<Vec<_>>());
    let expected = transcript.events.lines().filter(|line| !line.starts_with('>'));
    assert_eq!(played.lines().collect::<Vec<_>>(), expected.collect::<Vec<_>>(), "{path:?}");
}

#[test]
fn a_save_of_either_format_goes_on_as_the_new_transcript_says() {
    assert!(PATCHES.len() > 8);
    for (name, [old, new]) in PATCHES {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("patches").join(name);
        let mut story = old(1);
        replay(&mut *story, &folder.join("old.transcript"));
        for save in [story.save(), fs::read(folder.join("format-1.save")).expect(name)] {
            let mut loaded = new(0).load(&save).unwrap_or_else(|error| panic!("{name}: {error}"));
            replay(&mut *loaded, &folder.join("new.transcript"));
        }
    }
}
