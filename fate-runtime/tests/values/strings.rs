use fate_runtime::support::{Str, concat, join, lower, split, string_size, string_slice, upper};

use crate::{AT, Dice, model_slice, ok};

fn characters(dice: &mut Dice) -> Vec<char> {
    let alphabet = ['a', ',', 'b', 'é', '語', '🎲'];
    let last = dice.int(1, 5);
    dice.ints(9, 0, last).into_iter().map(|letter| alphabet[letter as usize]).collect()
}

#[test]
fn sizes_and_slices_count_code_points() {
    let mut dice = Dice::new(1);
    for _ in 0..4000 {
        let model = characters(&mut dice);
        let string = String::from_iter(&model);
        let (from, before) = (dice.bound(model.len()), dice.bound(model.len()));
        assert_eq!(string_size(&string), model.len() as i64);
        let expected = String::from_iter(model_slice(&model, from, before));
        assert_eq!(string_slice(from, before, &string), expected, "{from:?} {before:?} {string}");
    }
}

#[test]
fn joining_undoes_splitting() {
    let mut dice = Dice::new(2);
    for _ in 0..300 {
        let string = String::from_iter(characters(&mut dice));
        for link in ["", ",", "é", "a,"] {
            assert_eq!(ok(join(link, &ok(split(link, &string, AT)), AT)), string);
        }
    }
    assert_eq!(ok(split(",", ",a,,b", AT)), ["", "a", "", "b"]);
    assert_eq!(ok(split(",", "", AT)), [""]);
    assert_eq!(ok(split("", "aé🎲", AT)), ["a", "é", "🎲"]);
    assert!(ok(split("", "", AT)).is_empty());
}

#[test]
fn appending_leaves_copies_alone() {
    let mut dice = Dice::new(3);
    let (mut string, mut model) = (Str::from_static("start"), String::from("start"));
    for step in 0..200 {
        let more = String::from_iter(characters(&mut dice));
        let copy = (step % 5 == 0).then(|| (string.clone(), model.clone()));
        ok(string.append(&more, AT));
        assert_eq!(ok(concat(&[&model, "", &more], AT)), string);
        model += &more;
        assert_eq!(string, model);
        assert!(copy.is_none_or(|(copy, before)| copy == before));
    }
}

#[test]
fn case_follows_unicode() {
    assert_eq!(upper("straße"), "STRASSE");
    assert_eq!(lower("ΟΔΟΣ"), "οδος");
}
