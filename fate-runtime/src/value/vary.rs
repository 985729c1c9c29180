//! The memory of one `vary`.

use super::{List, Random};

/// The order in which a `vary` shows its items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VaryMode {
    /// As written, then the last for ever.
    Stop,
    /// As written, round and round.
    Cycle,
    /// As written, then nothing.
    Once,
    /// Any, each time.
    Random,
    /// All in a shuffled order, then again, never one twice in a row.
    Deck,
}

/// How far one `vary` has got. Any values of its fields are valid, since the story may have been
/// edited between a save and its restoring.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vary {
    /// One more than the item shown last, or 0 before the first. Each branch of a `pick` has a
    /// `Vary` too, for which this is its rank, from 1, in the order in which they last ran.
    pub position: usize,
    /// The items still to be dealt in this round, the next one last.
    pub deck: List<usize>,
}

impl Vary {
    /// Which of `items` items to show; `items` itself stands for nothing.
    pub fn next(&mut self, mode: VaryMode, items: usize, random: &mut Random) -> usize {
        let item = match mode {
            _ if items == 0 => return 0,
            VaryMode::Random => return random.below(items),
            VaryMode::Deck => self.deal(items, random),
            _ if self.position < items => self.position,
            VaryMode::Stop => items - 1,
            VaryMode::Cycle => 0,
            VaryMode::Once => return items,
        };
        self.position = item + 1;
        item
    }

    fn deal(&mut self, items: usize, random: &mut Random) -> usize {
        while let Some(item) = self.deck.pop() {
            if item < items && item + 1 != self.position {
                return item;
            }
        }
        self.deck.extend(0..items);
        self.deck.shuffle(random);
        let top = items - 1;
        if top > 0 && self.deck[top] + 1 == self.position {
            self.deck.as_mut_slice().swap(top, random.below(top));
        }
        self.deck.pop().unwrap_or(0)
    }
}
