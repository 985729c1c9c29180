use fate_runtime::support::{List, Str, div};

use crate::{AT, Dice, fault, ok};

/// Keys in the shapes that a sort treats differently.
fn keys(dice: &mut Dice, len: i64) -> Vec<i64> {
    let spread = [1, 3, 40, 1 << 40][dice.int(0, 3) as usize];
    let mut keys: Vec<i64> = (0..len).map(|_| dice.int(0, spread)).collect();
    let run = [0, len, dice.int(0, len), (len - 1).max(0)][dice.int(0, 3) as usize] as usize;
    keys[..run].sort_unstable();
    if dice.int(0, 1) == 0 {
        keys[..run].reverse();
    }
    keys
}

fn lengths() -> impl Iterator<Item = i64> {
    (0..70).chain((70..1500).step_by(131)).flat_map(|len| [len; 6])
}

#[test]
fn sorting_is_stable() {
    let mut dice = Dice::new(1);
    for len in lengths() {
        let mut model: Vec<(i64, usize)> = keys(&mut dice, len).into_iter().zip(0..).collect();
        let small = List::from(model.clone());
        let owning: List<_> = model.iter().map(|&pair| (pair, Str::new())).collect();
        model.sort_by_key(|pair| pair.0);
        assert_eq!(ok(small.sorted(|a, b| Ok(a.0 - b.0))), model);
        let sorted = ok(owning.sorted(|a, b| Ok(a.0.0 - b.0.0)));
        assert!(sorted.iter().map(|item| &item.0).eq(&model));
    }
}

#[test]
fn a_comparator_that_never_says_equal_still_sorts() {
    let mut dice = Dice::new(2);
    for len in lengths() {
        let mut model = keys(&mut dice, len);
        let list = List::from(model.clone());
        model.sort_unstable();
        assert_eq!(ok(list.sorted(|a, b| Ok(if a <= b { -1 } else { 1 }))), model);
        assert_eq!(ok(list.sorted(|a, b| Ok(if a < b { -1 } else { 1 }))), model);
    }
}

#[test]
fn a_comparator_that_answers_at_random_loses_nothing() {
    let mut dice = Dice::new(3);
    for len in lengths() {
        let list: List<i64> = (0..len).collect();
        let bias = dice.int(0, 8);
        let mut mixed = ok(list.sorted(|_, _| Ok(dice.int(0, 7) - bias))).to_vec();
        mixed.sort_unstable();
        assert_eq!(mixed, list);
    }
}

#[test]
fn a_fault_in_the_comparator_ends_the_sort() {
    let list: List<i64> = (0..100).map(|item| item * 37 % 100).collect();
    assert_eq!(
        fault(list.sorted(|a, b| Ok(div(1, *a, AT)? - div(1, *b, AT)?))),
        "division by zero"
    );
}

/// A comparator may call `rand`, so the questions that it is asked are part of a seed's story.
#[test]
fn the_order_of_comparisons_is_pinned() {
    let list: List<i64> = (0..2000).map(|item| item * 7919 % 613).collect();
    let (mut calls, mut digest) = (0, 0_i64);
    ok(list.sorted(|a, b| {
        calls += 1;
        digest = digest.wrapping_mul(31).wrapping_add(a * 613 + b);
        Ok(a - b)
    }));
    assert_eq!((calls, digest), (22_200, 1_223_200_639_631_481_581));
}

#[test]
fn sorting_and_filtering_in_place_give_what_a_copy_would() {
    let mut dice = Dice::new(5);
    for round in 0..200 {
        let mut list = List::new();
        // Adding at both ends makes the buffer wrap.
        for (rank, key) in dice.ints(90, 0, 9).into_iter().enumerate() {
            let add = if round % 2 == 0 && key < 4 { List::push_left } else { List::add };
            ok(add(&mut list, (key, rank.to_string()), AT));
        }
        let copy = (round % 3 == 0).then(|| (list.clone(), list.to_vec()));
        let (compare, keep) = (
            |a: &(i64, String), b: &(i64, String)| Ok(a.0 - b.0),
            |index: i64, item: &(i64, String)| Ok((index + item.0) % 3 > 0),
        );
        let mut model = list.to_vec();
        model.sort_by_key(|item| item.0);
        ok(list.rearrange(ok(list.plan_sort(compare)), AT));
        assert_eq!(list, model);
        let kept = (0..).zip(model).filter(|(index, item)| (index + item.0) % 3 > 0);
        ok(list.rearrange(ok(list.plan_filter(keep)), AT));
        assert_eq!(list, kept.map(|it| it.1).collect::<Vec<_>>());
        assert!(copy.is_none_or(|(copy, before)| copy == before));
    }
}
