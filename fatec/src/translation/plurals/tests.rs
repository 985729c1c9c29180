use fate_runtime::support::plural::{of_float, of_int};

use super::{rules, table};

fn languages(table: &[(&'static str, &str)]) -> Vec<&'static str> {
    table.iter().flat_map(|(languages, _)| languages.split(' ')).collect()
}

#[test]
fn each_language_has_one_row_that_compiles() {
    for (table, is_ordinal) in [(table::CARDINAL, false), (table::ORDINAL, true)] {
        let mut all = languages(table);
        all.sort_unstable();
        assert!(all.windows(2).all(|pair| pair[0] != pair[1]));
        assert!(all.iter().all(|language| rules(language, is_ordinal).is_some()));
    }
}

#[test]
fn a_code_falls_back_by_its_subtags() {
    let zero = |language| rules(language, false).map(|rules| of_int(&rules, 0));
    assert_eq!(zero("pt-BR"), Some("one"));
    assert_eq!(zero("pt-PT"), Some("other"));
    assert_eq!(zero("sr-Latn-RS"), Some("other"));
    assert_eq!([zero("tlh"), zero("p"), zero(""), zero("-")], [None; 4]);
    assert_eq!(rules("zh-Hant", false), Some(Vec::new()));
    assert_eq!(rules("eo", true), Some(Vec::new()));
}

#[test]
fn the_largest_and_smallest_numbers_have_a_category() {
    let [french, latvian] = ["fr", "lv"].map(|language| rules(language, false).unwrap());
    assert_eq!(of_int(&french, i64::MIN), "other");
    assert_eq!(of_int(&french, -9_000_000_000_000_000_000), "many");
    assert_eq!(of_float(&french, 1e300), "other");
    assert_eq!(of_float(&french, f64::NAN), "other");
    assert_eq!(of_float(&latvian, 1e300), "zero");
    assert_eq!(of_float(&latvian, 1e-300), "one");
}
