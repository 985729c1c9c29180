use fate_runtime::support::{List, merge, safe_merge};

use crate::{AT, Dice, element, fault, model_between, model_slice, ok, resolve};

#[test]
fn a_list_behaves_as_a_vector_and_leaves_its_copies_alone() {
    for seed in 0..60 {
        let mut dice = Dice::new(seed);
        let (mut list, mut model) = (List::new(), Vec::new());
        for _ in 0..150 {
            let copy = (dice.int(0, 3) == 0).then(|| (list.clone(), model.clone()));
            change(&mut dice, &mut list, &mut model);
            assert_eq!(list, model, "seed {seed}");
            read(&mut dice, &list, &model);
            if let Some((list, model)) = copy {
                assert_eq!(list, model, "a copy changed with seed {seed}");
            }
        }
    }
}

#[test]
fn parts_of_a_list_and_the_whole_change_apart() {
    for seed in 0..200 {
        let mut dice = Dice::new(seed);
        let (mut whole, mut model) = (List::new(), Vec::new());
        for item in 0..dice.int(20, 60) {
            // Adding at the start puts a seam in the ring buffer.
            let index = if dice.int(0, 1) == 0 { 0 } else { item };
            ok(whole.add_at(index, item, AT));
            model.insert(index as usize, item);
        }
        let mut lists = vec![(whole, model)];
        for _ in 0..30 {
            let last = lists.len() - 1;
            let chosen = dice.int(0, last as i64) as usize;
            let (list, model) = &mut lists[chosen];
            match dice.int(0, 5) {
                0 => change(&mut dice, list, model),
                1 if last > 0 => drop(lists.remove(chosen)),
                _ => {
                    let (from, before) = (dice.int(0, 3), model.len() as i64 - dice.int(0, 3));
                    let mut part = list.clone();
                    part.keep_between(from, before);
                    let expected = model_between(model, from, before);
                    lists.push((part, expected));
                }
            }
            for (list, model) in &lists {
                assert_eq!(list, model, "seed {seed}");
                assert_eq!(*list, List::from(model.clone()), "seed {seed}");
                read(&mut dice, list, model);
            }
        }
    }
}

fn remove_first(model: &mut Vec<i64>, value: i64) {
    if let Some(position) = model.iter().position(|&item| item == value) {
        model.remove(position);
    }
}

fn change(dice: &mut Dice, list: &mut List<i64>, model: &mut Vec<i64>) {
    let (value, index, len) = (dice.int(0, 9), dice.index(model.len()), model.len());
    let values = dice.ints(16, 0, 9);
    match dice.int(0, 18) {
        0 => {
            ok(list.add(value, AT));
            model.push(value);
        }
        1 | 2 => {
            ok(list.push_left(value, AT));
            model.insert(0, value);
        }
        3 => {
            ok(list.add_at(index, value, AT));
            model.insert(index.clamp(0, len as i64) as usize, value);
        }
        4 => {
            ok(list.add_all(values.iter().copied(), AT));
            model.extend(values);
        }
        5 => {
            ok(list.add_all(values.iter().copied().filter(|&item| item != value), AT));
            model.extend(values.into_iter().filter(|&item| item != value));
        }
        6 => {
            list.remove_one(&value);
            remove_first(model, value);
        }
        7 => {
            list.remove_each(&value);
            model.retain(|&item| item != value);
        }
        8 => {
            list.remove_all(&values);
            values.into_iter().for_each(|value| remove_first(model, value));
        }
        9 => {
            let expected = element(model, index).is_some().then(|| model.remove(index as usize));
            assert_eq!(list.remove_at(index, AT).is_ok(), expected.is_some());
        }
        10 => {
            let expected = (len > 0).then(|| model.remove(0));
            assert_eq!(list.drop_left(AT).is_ok(), expected.is_some());
        }
        11 => assert_eq!(list.drop_right(AT).is_ok(), model.pop().is_some()),
        12 => {
            let before = dice.index(len);
            list.keep_between(index, before);
            *model = model_between(model, index, before);
        }
        13 => {
            list.reverse();
            model.reverse();
        }
        14 | 15 => {
            let (from, before) = (dice.bound(len), dice.bound(len));
            ok(list.splice(from, before, values.iter().copied(), AT));
            let start = resolve(from, 0, len);
            model.splice(start..resolve(before, len, len).max(start), values);
        }
        16 if value == 0 => {
            list.clear();
            model.clear();
        }
        17 => {
            let mut elements = list.elements();
            for value in values {
                let (written, read) = (dice.index(len), dice.index(len));
                assert_eq!(elements.at(read, AT).ok(), element(model, read));
                assert_eq!(elements.size(), len as i64);
                match elements.at_mut(written, AT) {
                    Ok(item) => (*item, model[written as usize]) = (value, value),
                    Err(_) => assert_eq!(element(model, written), None),
                }
            }
        }
        _ => match list.at_mut(index, AT) {
            Ok(item) => (*item, model[index as usize]) = (value, value),
            Err(_) => assert_eq!(element(model, index), None),
        },
    }
}

fn read(dice: &mut Dice, list: &List<i64>, model: &[i64]) {
    let (value, index, len) = (dice.int(0, 9), dice.index(model.len()), model.len());
    assert_eq!(list.at(index, AT).ok(), element(model, index));
    let signed = if index < 0 { index + len as i64 } else { index };
    assert_eq!(list.get_signed(index), element(model, signed));
    assert_eq!((list.left(AT).ok(), list.right(AT).ok()), (model.first(), model.last()));
    assert_eq!(list.has(&value), model.contains(&value));
    assert_eq!(list.count_of(&value), model.iter().filter(|&&item| item == value).count() as i64);
    let position = model.iter().position(|&item| item == value);
    assert_eq!(list.index_of(&value), position.map_or(-1, |position| position as i64));

    let (from, before) = (dice.bound(len), dice.bound(len));
    assert_eq!(list.slice(from, before), model_slice(model, from, before));

    let shifted: Vec<i64> = (0..).zip(model).map(|(index, item)| index + item).collect();
    assert_eq!(ok(list.mapped(|index, item| Ok(index + item))), shifted);
    let side = |odd| -> Vec<i64> {
        (0..len).filter(|&index| shifted[index] % 2 == odd).map(|index| model[index]).collect()
    };
    let even = |index: i64, item: &i64| Ok((index + item) % 2 == 0);
    assert_eq!(ok(list.filtered(even)), side(0));
    assert_eq!(ok(list.partitioned(even)), (side(0).into(), side(1).into()));

    let gather = |mut seen: Vec<i64>, item: &i64| {
        seen.push(*item);
        Ok(seen)
    };
    assert_eq!(ok(list.fold_left(Vec::new(), gather)), model);
    assert!(ok(list.fold_right(Vec::new(), gather)).iter().eq(model.iter().rev()));
}

#[test]
fn slices_count_from_either_end_and_run_backwards() {
    let list: List<i64> = (0..=6).collect();
    assert_eq!(list.slice(Some(2), Some(5)), [2, 3, 4]);
    assert_eq!(list.slice(Some(5), Some(1)), [5, 4, 3, 2]);
    assert_eq!(list.slice(None, Some(-1)), [0, 1, 2, 3, 4, 5]);
    assert_eq!(list.slice(Some(-2), None), [5, 6]);
    assert_eq!(list.slice(Some(4), Some(99)), [4, 5, 6]);
    assert_eq!(list.slice(Some(99), Some(4)), [6, 5]);
}

#[test]
fn popping_gives_the_element_and_the_rest() {
    let list = List::from([5, 3, 8]);
    assert_eq!(ok(list.clone().pop_left(AT)), (5, [3, 8].into()));
    assert_eq!(ok(list.pop_right(AT)), (8, [5, 3].into()));
}

#[test]
fn faults_give_the_index_and_the_size() {
    let message = |len, index| fault((0..len).collect::<List<i64>>().at(index, AT));
    assert_eq!(message(0, 0), "index 0 is out of range: the collection is empty");
    assert_eq!(
        message(1, -1),
        "index -1 is out of range: the collection has 1 element, at index 0"
    );
    assert_eq!(message(3, 3), "index 3 is out of range: the collection has 3 elements, at 0 to 2");
    let popped = List::<i64>::new().pop_left(AT);
    assert_eq!(fault(popped), "cannot take an element from an empty collection");
}

#[test]
fn merges_stop_with_the_shorter_or_fill_it() {
    let (short, long) = (List::from(['a']), List::from([10, 20, 30]));
    assert_eq!(ok(merge(&short, &long, |index, x, y| Ok((index, *x, *y)))), [(0, 'a', 10)]);
    let filled = safe_merge(&short, &'?', &long, &0, |i, x, j, y| Ok((i, *x, j, *y)));
    assert_eq!(ok(filled), [(0, 'a', 0, 10), (1, '?', 1, 20), (1, '?', 2, 30)]);
    let filled = safe_merge(&long, &0, &short, &'?', |i, x, j, y| Ok((i, *x, j, *y)));
    assert_eq!(ok(filled), [(0, 10, 0, 'a'), (1, 20, 1, '?'), (2, 30, 1, '?')]);
}
