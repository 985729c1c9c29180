use fate_runtime::support::Range;

use crate::{AT, Dice, element, fault, model_slice, ok};

#[test]
fn a_range_behaves_as_the_list_of_its_elements() {
    let mut dice = Dice::new(1);
    for _ in 0..3000 {
        let centre = [0, i64::MIN + 20, i64::MAX - 20][dice.int(0, 2) as usize];
        let (from, to) = (centre + dice.int(-20, 20), centre + dice.int(-20, 20));
        let step = [1, -1, 3, -7, i64::MIN, i64::MAX][dice.int(0, 5) as usize];
        let model: Vec<i64> = std::iter::successors(Some(from), |value| value.checked_add(step))
            .take_while(|&value| if step > 0 { value <= to } else { value >= to })
            .collect();
        let range = ok(Range::new(from, to, step, AT));

        assert_eq!(ok(range.to_list(AT)), model);
        assert!(range.iter().rev().eq(model.iter().rev().copied()));
        assert_eq!(ok(range.size(AT)), model.len() as i64);
        let (index, value) = (dice.index(model.len()), centre + dice.int(-20, 20));
        assert_eq!(range.at(index, AT).ok(), element(&model, index).copied());
        assert_eq!(range.has(&value), model.contains(&value));
        let (from, before) = (dice.bound(model.len()), dice.bound(model.len()));
        assert_eq!(ok(range.slice(from, before, AT)), model_slice(&model, from, before));
        assert_eq!(ok(range.fold_left(None, |_, item| Ok(Some(*item)))).as_ref(), model.last());
        assert_eq!(ok(range.fold_right(None, |_, item| Ok(Some(*item)))).as_ref(), model.first());
    }
}

#[test]
fn the_range_of_all_ints_can_be_read_but_not_counted() {
    let all = ok(Range::new(i64::MIN, i64::MAX, 1, AT));
    assert_eq!(fault(all.size(AT)), "the result is too large for a number");
    assert_eq!(all.rounds(), i64::MAX);
    assert_eq!(ok(all.at(i64::MAX, AT)), -1);
    assert!(all.has(&i64::MAX));
    assert_eq!(all.iter().next_back(), Some(i64::MAX));
    assert_eq!(ok(all.slice(Some(-2), None, AT)), [i64::MAX - 1, i64::MAX]);
}

#[test]
fn a_step_of_zero_faults() {
    assert_eq!(fault(Range::new(1, 1, 0, AT)), "the step of a range cannot be 0");
}
