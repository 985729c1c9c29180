//! Growth past 1 GiB is refused before anything of that size is allocated.

use fate_runtime::support::{List, Range, Set, Str, Text, concat, join, join_text};

use crate::{AT, fault, ok};

const TOO_LARGE: &str = "a collection, string or text would grow past the limit of 1 GiB";

#[test]
fn collections_are_bounded() {
    let range = ok(Range::new(0, 1 << 27, 1, AT));
    assert_eq!(fault(range.to_list(AT)), TOO_LARGE);
    assert_eq!(fault(Set::new().add_all(range, AT)), TOO_LARGE);
    let mut list = List::from([1]);
    assert_eq!(fault(list.add_all(range, AT)), TOO_LARGE);
    assert_eq!(fault(list.splice(None, None, range, AT)), TOO_LARGE);
    assert_eq!(list, [1]);
    assert_eq!(fault(ok(Range::new(i64::MIN, i64::MAX, 1, AT)).slice(None, None, AT)), TOO_LARGE);
    let small = List::from(vec![0; 1 << 20]);
    assert_eq!(fault(small.mapped(|_, _| Ok([[0_u64; 8]; 32]))), TOO_LARGE);
}

#[test]
fn elements_that_take_no_room_are_bounded_too() {
    let mut list = List::from(Vec::from([(); (1 << 30) - 1]));
    ok(list.add((), AT));
    assert_eq!(fault(list.add((), AT)), TOO_LARGE);
    assert_eq!(fault(list.push_left((), AT)), TOO_LARGE);
}

#[test]
fn strings_and_texts_are_bounded() {
    let mebibyte = Str::from("x".repeat(1 << 20));
    assert_eq!(fault(concat(&[mebibyte.as_str(); 1025], AT)), TOO_LARGE);
    assert_eq!(fault(join(&mebibyte, &vec![Str::new(); 1026].into(), AT)), TOO_LARGE);
    let texts = List::from(vec![Text::<()>::from(mebibyte); 1025]);
    assert_eq!(fault(join_text(&texts, &Text::new(), AT)), TOO_LARGE);
}
