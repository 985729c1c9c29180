//! The types as a Rust programmer meets them.

use std::collections::HashSet;

use fate_runtime::support::{Bound, Cells, Extra, Lent, Loan, Random, Vary};
use fate_runtime::{Dict, List, Set, Str, Text};

const _: () = {
    const fn plain_data<T: Clone + Send + Sync + 'static>() {}
    plain_data::<(List<Str>, Set<f64>, Dict<Str, Text<u8>>, Cells<Extra>)>();
    plain_data::<(Bound<i64>, Lent<i64>, Loan, Random, Vary)>();
};

#[test]
fn a_list_is_used_like_a_vector() {
    let mut list = List::from(vec![3, 1]);
    let copy = list.clone();
    list.push_front(4);
    list.insert(1, 9);
    list.extend([5, 2]);
    for item in &mut list {
        *item *= 2;
    }
    assert_eq!(list, [8, 18, 6, 2, 10, 4]);
    assert_eq!((list.pop(), list.pop_front()), (Some(4), Some(8)));
    assert_eq!((list.remove(1), list.remove(3)), (Some(6), None));
    list.as_mut_slice().sort_unstable();
    assert_eq!(format!("{list:?}"), "[2, 10, 18]");
    assert!(list < copy);
    assert_eq!(Vec::from(copy), [3, 1]);
}

#[test]
#[should_panic = "the len is 1 but the index is 1"]
fn indexing_past_the_end_panics_as_it_does_for_a_vector() {
    let _ = List::from([0])[1];
}

#[test]
fn sets_and_dictionaries_are_used_like_the_standard_ones() {
    let mut set = Set::from([4, 1, 3, 2, 5]);
    set.retain(|&item| item != 3);
    assert_eq!((set.pop_first(), set.pop_last()), (Some(1), Some(5)));
    assert_eq!(Vec::from_iter(set), [2, 4]);

    let mut dict = Dict::from([(Str::from("b"), 2), (Str::from("c"), 0)]);
    assert_eq!((dict.insert("a".into(), 0), dict.insert("a".into(), 1)), (None, Some(0)));
    dict.retain(|_, &value| value > 0);
    dict.iter_mut().for_each(|(_, value)| *value *= 10);
    assert_eq!(format!("{dict:?}"), r#"{"a": 10, "b": 20}"#);
    assert_eq!((dict.remove("a"), dict.remove("a"), dict["b"]), (Some(10), None, 20));
}

#[test]
fn equal_values_hash_alike_however_they_were_built() {
    let mut wrapped = List::from([Str::from("two".to_owned())]);
    wrapped.push_front(Str::from_static("one"));
    assert!(HashSet::from([wrapped]).contains(&List::from(["one", "two"].map(Str::from))));
    assert!(HashSet::from([Str::from("key")]).contains("key"));
}

#[test]
fn extras_compare_by_identity_unless_they_are_comparable() {
    let (first, second) = (Extra::new(1_u8), Extra::new(1_u8));
    assert_eq!((first.get::<u8>(), first.get::<i8>()), (Some(&1), None));
    assert_eq!(Extra::default().get::<u8>(), None);
    assert!(first == first.clone() && first != second && Extra::default() == Extra::default());
    assert_eq!(Extra::comparable(1), Extra::comparable(1));
    assert_ne!(Extra::comparable(1_u8), Extra::comparable(1_i8));
    let set =
        Set::from([Extra::comparable(3), second, Extra::comparable(2), first, Extra::default()]);
    assert_eq!(format!("{set:?}"), "{unset, 1, 1, 2, 3}");
}
