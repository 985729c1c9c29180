//! The workloads in Fate, driven as a game would drive them.

#![expect(deprecated, reason = "the trader's name is a string, of which a translated story warns")]

use fate_runtime::{Piece, Text};

use super::Screen;

fn plainly<E>(screen: &mut Screen, text: &Text<E>) {
    screen.show(format_args!("{text}"));
}

/// With a star at each end of an effect.
fn marked<E>(screen: &mut Screen, text: &Text<E>) {
    screen.write(|buffer| {
        for piece in text.pieces() {
            buffer.push_str(if let Piece::Text(words) = piece { words } else { "*" });
        }
    });
}

macro_rules! stories {
    ($($module:ident $path:literal $show:ident $($language:ident)?;)*) => {$(
        pub mod $module {
            use crate::running::{Screen, TURNS};

            fate_macros::include_fate!($path);

            pub fn play(screen: &mut Screen) -> fate_bench::Outcome<()> {
                let mut story = std::hint::black_box(Story::new(1));
                $(story.set_language(Language::$language);)?
                let mut turn = 0;
                while turn < TURNS {
                    match story.advance()? {
                        Event::Text(text) => super::$show(screen, &text),
                        Event::Choice(options) => {
                            for option in &options {
                                screen.show(format_args!("{option}"));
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
    dialogue "stories/dialogue.fate" plainly;
    translated "stories/translated.fate" plainly Fr;
    shop "stories/shop.fate" marked;
    battle "stories/battle.fate" plainly;
    checksum "stories/loop.fate" plainly;
    fib "stories/fib.fate" plainly;
    lists "stories/lists.fate" plainly;
    queue "stories/queue.fate" plainly;
    sieve "stories/sieve.fate" plainly;
    sets "stories/sets.fate" plainly;
    dicts "stories/dicts.fate" plainly;
    passing "stories/passing.fate" plainly;
    pointers "stories/pointers.fate" plainly;
}
