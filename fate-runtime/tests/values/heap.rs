use std::sync::Arc;

use fate_runtime::support::{Bound, Cell, Cells, Lent, Loan};

use crate::{AT, Dice, fault, ok};

const DEAD: &str = "the pointer's target is gone: it was freed, or was a local that has ended";

fn rebuilt(cells: &Cells<i64>) -> Cells<i64> {
    let slots = cells.slots().map(|(generation, value)| (generation, value.copied()));
    Cells::from_parts(slots, cells.free_order().to_vec()).expect("a valid heap")
}

#[test]
fn a_stale_cell_never_reads_another_value() {
    let mut dice = Dice::new(1);
    let mut cells = Cells::new();
    let mut model: Vec<(Cell, Option<i64>)> = vec![(Cell::default(), None)];
    for step in 0..600 {
        let chosen = dice.int(0, model.len() as i64 - 1) as usize;
        let (cell, value) = &mut model[chosen];
        match dice.int(0, 4) {
            0 => assert_eq!(cells.free(*cell, AT).is_ok(), value.take().is_some()),
            1 => {
                cells.release(*cell);
                *value = None;
            }
            2 => {
                let set = |value: &mut i64| std::mem::replace(value, step);
                assert_eq!(cells.get_mut(*cell, AT).ok().map(set), value.as_mut().map(set));
            }
            _ => {
                let (copy, mut restored) = (cells.clone(), rebuilt(&cells));
                let cell = ok(cells.allocate(step, AT));
                assert_eq!(ok(restored.allocate(step, AT)), cell);
                assert_eq!(fault(copy.get(cell, AT)), DEAD);
                model.push((cell, Some(step)));
            }
        }
        assert!(model.iter().all(|(cell, value)| cells.get(*cell, AT).ok() == value.as_ref()));
    }
    assert!(cells.slots().len() < model.len() - 1, "slots are reused");
}

#[test]
fn a_slot_is_retired_before_its_generation_wraps() {
    let mut cells = Cells::from_parts([(u32::MAX - 1, None)], vec![0]).expect("a valid heap");
    let last = ok(cells.allocate(1, AT));
    assert_eq!(last, Cell { index: 0, generation: u32::MAX });
    ok(cells.free(last, AT));
    assert_eq!(ok(rebuilt(&cells).allocate(2, AT)).index, 1);
}

#[test]
fn an_impossible_heap_is_refused() {
    let slots = [(1, Some('a')), (3, None), (u32::MAX, None)];
    assert!(Cells::from_parts(slots, vec![1]).is_some());
    for free in [vec![], vec![0], vec![1, 1], vec![1, 2], vec![1, 9]] {
        assert!(Cells::from_parts(slots, free).is_none());
    }
    assert!(Cells::from_parts([(0, Some('a'))], vec![]).is_none());
}

#[test]
fn a_lent_value_dies_with_its_loan() {
    let loan = Loan::new(4);
    let lent = loan.lend('a');
    assert_eq!(ok(lent.get(AT)), &'a');
    assert!(lent == loan.lend('a') && lent < Loan::new(5).lend('a'));
    drop(loan);
    assert_eq!(fault(lent.get(AT)), DEAD);
    assert_eq!(Lent::dead(lent.serial()), lent);
    assert_eq!(fault(Lent::<char>::dead(4).get(AT)), DEAD);
}

#[test]
fn a_long_chain_of_bound_values_is_dropped_without_overflowing_the_stack() {
    #[derive(Clone, PartialEq)]
    struct Lambda(Option<Bound<(Self, Arc<()>)>>);

    let witness = Arc::new(());
    let chain = (0..200_000)
        .fold(Lambda(None), |inner, _| Lambda(Some(Bound::new((inner, witness.clone())))));
    assert!(chain == chain.clone());
    drop(chain);
    assert_eq!(Arc::strong_count(&witness), 1);
}
