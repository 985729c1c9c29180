use fate_runtime::support::plural::{of_float, of_int};
use fixed_decimal::Decimal;
use icu_locale_core::LanguageIdentifier;
use icu_plurals::{PluralCategory, PluralRules};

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

/// Every small number, and those around each bound and modulus of the larger ones.
fn ints() -> Vec<i64> {
    let round = (2..15).flat_map(|zeros| (1..=21).map(move |lead| lead * 10_i64.pow(zeros)));
    let around = round.flat_map(|number| [number - 1, number, number + 1]);
    (-22..1030).chain(around).chain([1_100_000, 140_000]).collect()
}

fn floats() -> Vec<(f64, Decimal)> {
    let shown = (0..125).map(|whole| format!("{whole}.0"));
    let decimals = ["1", "2", "3", "4", "5", "6", "9", "01", "02", "11", "14", "21", "011", "103"];
    let fractions = [0, 1, -1, 2, 3, 11, 21, 100, 1_000_000]
        .into_iter()
        .flat_map(|whole| decimals.map(|decimals| format!("{whole}.{decimals}")));
    let all = shown.chain(fractions).chain(["1000.0".into(), "1000000.0".into()]);
    all.filter_map(|shown| shown.parse().ok().zip(shown.parse().ok())).collect()
}

#[test]
fn the_rules_agree_with_icu() {
    let (ints, floats) = (ints(), floats());
    let parse = PluralCategory::get_for_cldr_string;
    let mut compared = [0, 0];
    for language in languages(table::CARDINAL) {
        let code = &language.parse::<LanguageIdentifier>().unwrap();
        for is_ordinal in [false, true] {
            let ours = rules(language, is_ordinal).unwrap();
            let theirs = match is_ordinal {
                true => PluralRules::try_new_ordinal(code.into()).unwrap(),
                false => PluralRules::try_new_cardinal(code.into()).unwrap(),
            };
            // The crate leaves out CLDR's less complete languages, and gives them only `other`.
            if theirs.categories().count() == 1 && !ours.is_empty() {
                continue;
            }
            compared[usize::from(is_ordinal)] += 1;
            for &int in &ints {
                let expected = Some(theirs.category_for(int));
                assert_eq!(parse(of_int(&ours, int)), expected, "{language} {is_ordinal} {int}");
            }
            for (float, shown) in &floats {
                let expected = Some(theirs.category_for(shown));
                let found = parse(of_float(&ours, *float));
                assert_eq!(found, expected, "{language} {is_ordinal} {shown}");
            }
        }
    }
    assert!(compared[0] >= 152 && compared[1] >= 219, "{compared:?}");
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
