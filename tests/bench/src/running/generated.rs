//! The workloads in Fate, driven as a game would drive them.

macro_rules! stories {
    ($($module:ident $path:literal)*) => {$(
        pub mod $module {
            use crate::running::{Screen, TURNS};

            fate_macros::include_fate!($path);

            pub fn play(screen: &mut Screen) -> fate_bench::Outcome<()> {
                let mut story = std::hint::black_box(Story::new(1));
                let mut turn = 0;
                while turn < TURNS {
                    match story.advance()? {
                        Event::Text(text) => screen.show(text.to_string()),
                        Event::Choice(options) => {
                            for option in &options {
                                screen.show(option.to_string());
                            }
                            story.choose(turn % options.len())?;
                            turn += 1;
                        }
                        _ => break,
                    }
                }
                Ok(())
            }
        }
    )*};
}

stories! {
    dialogue "stories/dialogue.fate"
    checksum "stories/loop.fate"
    fib "stories/fib.fate"
    lists "stories/lists.fate"
    queue "stories/queue.fate"
    sieve "stories/sieve.fate"
    sets "stories/sets.fate"
    dicts "stories/dicts.fate"
    passing "stories/passing.fate"
    pointers "stories/pointers.fate"
}
