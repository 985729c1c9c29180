use std::collections::BTreeMap;

use fate_runtime::{Dict, Str};

use crate::{AT, Dice, fault, ok};

#[test]
fn a_dictionary_behaves_as_a_map_and_leaves_its_copies_alone() {
    for (seed, spread) in (0..).zip([3, 50, 600]) {
        let mut dice = Dice::new(seed);
        let (mut dict, mut model) = (Dict::new(), BTreeMap::new());
        for step in 0..4000_i64 {
            let copy = (step % 97 == 0).then(|| (dict.clone(), model.clone()));
            let key = Str::from(dice.int(0, spread).to_string());
            match dice.int(0, 5) + step / 2000 * 2 {
                0..=2 => {
                    ok(dict.put(key.clone(), step, AT));
                    model.insert(key.clone(), step);
                }
                3 => {
                    let negate = |value: &mut i64| std::mem::replace(value, -*value);
                    assert_eq!(
                        dict.at_mut(&key, AT).ok().map(negate),
                        model.get_mut(&key).map(negate)
                    );
                }
                _ => {
                    dict.remove_one(&key);
                    model.remove(&key);
                }
            }
            assert_eq!(dict.get(key.as_str()), model.get(&key));
            assert_eq!((dict.has(&key), dict.len()), (model.contains_key(&key), model.len()));
            if let Some((copy, before)) = copy {
                assert!(copy.iter().eq(&before), "a copy changed with seed {seed}");
                assert!(dict.key_list().iter().eq(model.keys()));
                assert!(dict.value_list().iter().eq(model.values()));
                assert!((0..).map_while(|index| dict.nth(index)).eq(dict.entries()));
                assert_eq!(dict, model.clone().into_iter().rev().collect());
            }
        }
    }
}

#[test]
fn a_repeated_key_takes_its_last_value() {
    let dict = Dict::from([(2, 'a'), (1, 'b'), (2, 'c'), (1, 'd'), (2, 'e')]);
    assert_eq!(Vec::from_iter(dict), [(1, 'd'), (2, 'e')]);
}

#[test]
fn the_fault_names_the_missing_key() {
    let key = Str::from("ale");
    assert_eq!(fault(Dict::<_, ()>::new().at(&key, AT)), "the dictionary has no key \"ale\"");
    assert_eq!(fault(Dict::<f64, ()>::new().at(&2.0, AT)), "the dictionary has no key 2.0");
    assert_eq!(fault(Dict::<i64, ()>::new().at_mut(&-3, AT)), "the dictionary has no key -3");
    assert_eq!(fault(Dict::<_, ()>::new().at(&(1, 2), AT)), "the dictionary has no such key");
}
