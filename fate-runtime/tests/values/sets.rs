use fate_runtime::support::{List, Set, Str};

use crate::{AT, Dice, element, model_between, ok};

#[test]
fn a_set_behaves_as_a_sorted_vector_and_leaves_its_copies_alone() {
    for (seed, spread) in (0..).zip([5, 40, 300, 900, 900, 3000]) {
        let mut dice = Dice::new(seed);
        let (mut set, mut model) = (Set::new(), Vec::new());
        for step in 0..4000 {
            let copy = (step % 97 == 0).then(|| (set.clone(), model.clone()));
            // It grows and shrinks by turns, so that chunks split and join.
            if (step / 1000 % 2 == 0) == (dice.int(0, 9) > 0) {
                grow(&mut dice, spread, &mut set, &mut model);
            } else {
                shrink(&mut dice, spread, &mut set, &mut model);
            }
            read(&mut dice, spread, &set, &model);
            if let Some((copy, before)) = copy {
                assert_eq!(copy, before, "a copy changed with seed {seed}");
                read_all(&set, &model);
            }
        }
    }
}

#[test]
fn the_rest_of_a_shared_set_copies_nothing_and_behaves_as_any_other() {
    let mut dice = Dice::new(7);
    for round in 0..60 {
        let whole: Set<i64> = (0..600).map(|it| it * 2).collect();
        let (mut set, mut model) = (whole.clone(), whole.to_list().to_vec());
        for _ in 0..dice.int(1, 400) {
            let before = set.clone();
            if dice.int(0, 2) == 0 {
                assert_eq!(set.take_right(AT).ok(), model.pop());
            } else {
                assert_eq!(set.take_left(AT).ok(), Some(model.remove(0)));
            }
            assert_eq!(before.len(), model.len() + 1);
            read(&mut dice, 1200, &set, &model);
        }
        let first = set.first().expect("some are left");
        let is_shared = whole.iter().any(|item| std::ptr::eq(item, first));
        assert_eq!(is_shared, model.len() >= 300, "{}", model.len());
        read_all(&set, &model);
        let _kept = (round % 2 == 0).then_some(whole);
        [grow, shrink][round / 2 % 2](&mut dice, 1200, &mut set, &mut model);
        read_all(&set, &model);
    }
}

fn grow(dice: &mut Dice, spread: i64, set: &mut Set<i64>, model: &mut Vec<i64>) {
    let value = dice.int(0, spread);
    ok(set.add(value, AT));
    if let Err(position) = model.binary_search(&value) {
        model.insert(position, value);
    }
}

fn shrink(dice: &mut Dice, spread: i64, set: &mut Set<i64>, model: &mut Vec<i64>) {
    let (index, len) = (dice.index(model.len()), model.len());
    match dice.int(0, 99) {
        0 => {
            let (from, before) = (dice.int(-3, 6), len as i64 - dice.int(-3, 6));
            set.keep_between(from, before);
            *model = model_between(model, from, before);
        }
        1..20 => assert_eq!(set.take_left(AT).ok(), (len > 0).then(|| model.remove(0))),
        20..40 => assert_eq!(set.take_right(AT).ok(), model.pop()),
        40..80 => {
            let expected = element(model, index).is_some().then(|| model.remove(index as usize));
            assert_eq!(set.remove_at(index, AT).is_ok(), expected.is_some());
        }
        _ => {
            let values = dice.ints(3, 0, spread);
            set.remove_all(&values);
            model.retain(|item| !values.contains(item));
        }
    }
}

fn read(dice: &mut Dice, spread: i64, set: &Set<i64>, model: &[i64]) {
    let (value, index) = (dice.int(-1, spread + 1), dice.index(model.len()));
    let position = model.binary_search(&value);
    assert_eq!(set.len(), model.len());
    assert_eq!(set.at(index, AT).ok(), element(model, index));
    assert_eq!((set.left(AT).ok(), set.right(AT).ok()), (model.first(), model.last()));
    assert_eq!(set.count_of(&value), i64::from(position.is_ok()));
    assert_eq!(set.index_of(&value), position.map_or(-1, |position| position as i64));
}

fn read_all(set: &Set<i64>, model: &[i64]) {
    assert_eq!(set.to_list(), model);
    assert!(set.iter().rev().eq(model.iter().rev()));
    assert!((0..set.size()).filter_map(|index| set.nth(index)).eq(model));
    assert_eq!(set.iter().skip(3).len(), model.len().saturating_sub(3));

    let indexed: Vec<(i64, i64)> = (0..).zip(model.iter().copied()).collect();
    assert_eq!(ok(set.mapped(|index, item| Ok((index, *item)))), indexed);
    let even = |index: i64, _: &i64| Ok(index % 2 == 0);
    let (evens, odds) = ok(set.partitioned(even));
    assert!(evens.iter().eq(model.iter().step_by(2)));
    assert!(odds.iter().eq(model.iter().skip(1).step_by(2)));
    assert!(odds.iter().all(|item| odds.has(item) && !evens.has(item)));
    assert_eq!(ok(set.filtered(even)), evens);

    let digest = |total: i64, item: &i64| total.wrapping_mul(3).wrapping_add(*item);
    let step = |total, item: &i64| Ok(digest(total, item));
    assert_eq!(ok(set.fold_left(0, step)), model.iter().fold(0, digest));
    assert_eq!(ok(set.fold_right(0, step)), model.iter().rfold(0, digest));
}

#[test]
fn building_at_once_equals_adding_one_by_one() {
    let mut dice = Dice::new(1);
    for _ in 0..30 {
        let values = dice.ints(700, 0, 500);
        let mut model = values.clone();
        model.sort_unstable();
        model.dedup();
        let (mut at_once, mut one_by_one) = (Set::new(), Set::new());
        ok(at_once.add_all(values.iter().copied(), AT));
        one_by_one.extend(values.iter().copied());
        for mut set in [at_once, one_by_one, List::from(values).to_set()] {
            assert!(model.iter().all(|item| set.has(item)));
            let (from, before) = (dice.index(model.len()), dice.index(model.len()));
            assert_eq!(set, model);
            set.keep_between(from, before);
            assert_eq!(set, model_between(&model, from, before));
        }
    }
}

#[test]
fn elements_that_arrive_and_leave_in_order_stay_in_order() {
    let mut set = Set::new();
    for value in 0..2000 {
        ok(set.add_all([value, -value], AT));
    }
    for value in (1..2000).rev() {
        let (least, rest) = ok(set.pop_left(AT));
        let (greatest, rest) = ok(rest.pop_right(AT));
        assert_eq!((least, greatest), (-value, value));
        set = rest;
    }
    assert_eq!(set, [0]);
}

#[test]
fn strings_are_ordered_by_code_point() {
    let set = Set::from(["x9", "éclair", "apple", "x10", "Zed", "app", "x9"].map(Str::from));
    assert_eq!(set, ["Zed", "app", "apple", "x10", "x9", "éclair"]);
}

#[test]
fn a_nan_from_the_host_comes_last_and_disturbs_nothing() {
    let values = [2.0, f64::NAN, 1.0, f64::NAN, 3.0, 1.0];
    let mut added = Set::new();
    added.extend(values);
    for mut set in [added, Set::from(values)] {
        assert_eq!(format!("{set:?}"), "{1.0, 2.0, 3.0, NaN}");
        assert!(set.remove(&f64::NAN) && set.contains(&3.0) && !set.contains(&4.0));
    }
    let mut list = List::from(values);
    list.remove_all(&[f64::NAN, 1.0, 5.0, 5.0, 5.0, 5.0, f64::NAN, 3.0, 3.0, 0.0]);
    assert_eq!(format!("{list:?}"), "[2.0, NaN, NaN, 1.0]");
}
