use fate_runtime::support::{List, Random, Vary, VaryMode};

use crate::{AT, Dice, fault, ok};

fn shown(mode: VaryMode, items: usize, times: usize, seed: u64) -> Vec<usize> {
    let (mut vary, mut random) = (Vary::default(), Random::new(seed));
    (0..times).map(|_| vary.next(mode, items, &mut random)).collect()
}

/// If this fails, every seed tells another story than it did in the last release.
#[test]
fn the_stream_is_pinned() {
    let mut random = Random::new(1);
    let dice = [(); 10].map(|()| ok(random.between(1, 6, AT)));
    let any = ok(random.between(i64::MIN, i64::MAX, AT));
    let wide = ok(random.between(-5, i64::MAX, AT));
    let mut cards: List<i64> = (0..10).collect();
    cards.shuffle(&mut random);
    assert_eq!(dice, [2, 3, 2, 5, 6, 5, 3, 2, 6, 3]);
    assert_eq!((any, wide), (-7_817_822_018_571_036_960, 5_049_499_212_454_260_442));
    assert_eq!(cards, [7, 1, 6, 2, 3, 8, 9, 5, 4, 0]);
    assert_eq!(shown(VaryMode::Deck, 4, 12, 1), [0, 1, 3, 2, 1, 3, 2, 0, 1, 2, 0, 3]);
    assert_eq!(shown(VaryMode::Random, 4, 8, 1), [0, 1, 1, 2, 3, 3, 1, 1]);
}

#[test]
fn a_stream_goes_on_from_its_state() {
    let mut random = Random::new(9);
    random.below(10);
    let mut restored = Random::from_state(random.state());
    assert!((1..50).all(|count| random.below(count) == restored.below(count)));
}

#[test]
fn both_bounds_are_included_and_all_numbers_are_as_likely() {
    let mut random = Random::new(2);
    let mut counts = [0; 5];
    for _ in 0..5000 {
        counts[(ok(random.between(-2, 2, AT)) + 2) as usize] += 1;
    }
    assert!(counts.iter().all(|count| (900..1100).contains(count)), "{counts:?}");
    assert_eq!(ok(random.between(i64::MAX, i64::MAX, AT)), i64::MAX);
    assert_eq!(fault(random.between(6, 1, AT)), "no random number is at least 6 and at most 1");
}

#[test]
fn items_vary_in_their_written_order() {
    assert_eq!(shown(VaryMode::Stop, 3, 5, 1), [0, 1, 2, 2, 2]);
    assert_eq!(shown(VaryMode::Cycle, 3, 5, 1), [0, 1, 2, 0, 1]);
    assert_eq!(shown(VaryMode::Once, 3, 5, 1), [0, 1, 2, 3, 3]);
}

#[test]
fn a_deck_deals_every_item_and_none_twice_in_a_row() {
    assert_eq!(shown(VaryMode::Deck, 1, 3, 1), [0, 0, 0]);
    for items in 2..7 {
        let mut dealt = shown(VaryMode::Deck, items, items * 50, 3);
        assert!(dealt.windows(2).all(|pair| pair[0] != pair[1]));
        for round in dealt.chunks_mut(items) {
            round.sort_unstable();
            assert!(round.iter().copied().eq(0..items));
        }
    }
}

#[test]
fn a_vary_stays_in_range_when_the_story_is_edited() {
    use VaryMode::{Cycle, Deck, Once, Random, Stop};
    let (mut dice, mut vary) = (Dice::new(4), Vary::default());
    for _ in 0..2000 {
        let mode = [Stop, Cycle, Once, Random, Deck][dice.int(0, 4) as usize];
        let items = dice.int(1, 6) as usize;
        assert!(vary.next(mode, items, &mut dice.0) < items + usize::from(mode == Once));
    }
}
