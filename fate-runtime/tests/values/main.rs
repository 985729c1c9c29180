//! The value types, against plain models driven by seeded random operations.

mod dicts;
mod heap;
mod hosts;
mod limits;
mod lists;
mod numbers;
mod random;
mod ranges;
mod sets;
mod sorting;
mod strings;
mod texts;

use fate_runtime::support::{At, Random, Trapped};

const AT: At = At(7);

/// The value, or the message of the fault.
fn outcome<T>(result: Trapped<T>) -> Result<T, String> {
    result.map_err(|trap| trap.cause().to_string())
}

#[track_caller]
fn ok<T>(result: Trapped<T>) -> T {
    outcome(result).expect("no fault")
}

#[track_caller]
fn fault<T>(result: Trapped<T>) -> String {
    outcome(result).err().expect("a fault")
}

/// Makes up inputs.
struct Dice(Random);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Random::new(seed))
    }

    fn int(&mut self, low: i64, high: i64) -> i64 {
        ok(self.0.between(low, high, AT))
    }

    fn ints(&mut self, most: i64, low: i64, high: i64) -> Vec<i64> {
        (0..self.int(0, most)).map(|_| self.int(low, high)).collect()
    }

    /// Mostly in or near a collection of `len` elements, counted from either end.
    fn index(&mut self, len: usize) -> i64 {
        match self.int(0, 19) {
            0 => i64::MIN,
            1 => i64::MAX,
            2..=6 => self.int(-(len as i64) - 2, 0),
            _ => self.int(0, len as i64 + 2),
        }
    }

    fn bound(&mut self, len: usize) -> Option<i64> {
        (self.int(0, 5) > 0).then(|| self.index(len))
    }
}

fn element<T>(items: &[T], index: i64) -> Option<&T> {
    items.get(usize::try_from(index).ok()?)
}

fn resolve(bound: Option<i64>, default: usize, len: usize) -> usize {
    let len = len as i64;
    bound.map_or(default, |bound| {
        (if bound < 0 { bound + len } else { bound }).clamp(0, len) as usize
    })
}

/// A slice, as the manual defines it.
fn model_slice<T: Clone>(items: &[T], from: Option<i64>, before: Option<i64>) -> Vec<T> {
    let (from, before) = (resolve(from, 0, items.len()), resolve(before, items.len(), items.len()));
    if from <= before {
        items[from..before].to_vec()
    } else {
        (before + 1..=from).rev().filter_map(|index| items.get(index).cloned()).collect()
    }
}

fn model_between(items: &[i64], from: i64, before: i64) -> Vec<i64> {
    let kept = (0..).zip(items).filter(|(index, _)| (from..before).contains(index));
    kept.map(|(_, item)| *item).collect()
}
