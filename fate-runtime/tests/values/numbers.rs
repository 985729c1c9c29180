use fate_runtime::support::*;

use crate::{AT, Dice, fault, ok};

const OVERFLOW: &str = "the result is too large for a number";

#[test]
fn ints_agree_with_wider_arithmetic() {
    let mut dice = Dice::new(1);
    let mut values = vec![i64::MIN, i64::MIN + 1, i64::MAX, 1 << 32, -(1 << 31), 3_037_000_500];
    values.extend(-7..=7);
    values.extend((1..19).flat_map(|power| [-1, 0, 1].map(|step| 10_i64.pow(power) + step)));
    values.extend((0..63).map(|shift| dice.int(i64::MIN, i64::MAX) >> shift));
    let narrow = |wide: i128| i64::try_from(wide).ok();
    for &a in &values {
        assert_eq!(abs(a, AT).ok(), narrow(i128::from(a).abs()));
        assert_eq!(int_to_string(a), a.to_string());
        assert_eq!(try_parse_int(&a.to_string()), Some(a));
        for &b in &values {
            let (x, y) = (i128::from(a), i128::from(b));
            assert_eq!(add(a, b, AT).ok(), narrow(x + y));
            assert_eq!(sub(a, b, AT).ok(), narrow(x - y));
            assert_eq!(mul(a, b, AT).ok(), narrow(x * y));
            let quotient = (x * y.signum()).checked_div_euclid(y.abs());
            assert_eq!(div(a, b, AT).ok(), quotient.and_then(narrow), "{a} / {b}");
            assert_eq!(
                modulo(a, b, AT).ok(),
                quotient.and_then(|q| narrow(x - q * y)),
                "{a} % {b}"
            );
        }
    }
}

#[test]
fn powers_of_ints() {
    assert_eq!(ok(pow(0, 0, AT)), 1);
    assert_eq!(ok(pow(-2, 63, AT)), i64::MIN);
    assert_eq!([-1, 0, 1].map(|base| ok(pow(base, i64::MAX, AT))), [-1, 0, 1]);
    assert_eq!(ok(pow(-1, 1 << 40, AT)), 1);
    assert_eq!(fault(pow(2, 63, AT)), OVERFLOW);
    assert_eq!(fault(pow(2, 1 << 32, AT)), OVERFLOW);
    let message = "the int 2 cannot be raised to the negative power -1; use floats";
    assert_eq!(fault(pow(2, -1, AT)), message);
}

#[test]
fn operators_of_many_operands() {
    assert_eq!((ok(sum(&[1, 2, 4], AT)), ok(product(&[2, 3, 4], AT))), (7, 24));
    assert_eq!((ok(fsum(&[0.5, 2.0], AT)), ok(fproduct(&[0.5, 3.0], AT))), (2.5, 1.5));
    assert_eq!(fault(sum(&[i64::MAX, 1, -1], AT)), OVERFLOW);
    assert_eq!(fault(fproduct(&[1e300, 1e300, 0.0], AT)), OVERFLOW);
    assert_eq!([clamp(1, 0, 3), clamp(1, 2, 3), clamp(1, 9, 3), clamp(5, 4, 3)], [1, 2, 3, 5]);
    assert_eq!([0.0, 2.0, 9.0].map(|value| fclamp(1.0, value, 3.0)), [1.0, 2.0, 3.0]);
    assert_eq!(fclamp(5.0, 4.0, 3.0), 5.0);
    assert!(one_in(&[false, true]) && !one_in(&[true, true, true]) && !one_in(&[false]));
}

#[test]
fn floats_fault_where_they_would_not_be_finite() {
    assert_eq!(ok(fpow(9.0, 0.5, AT)), 3.0);
    assert_eq!(fault(fdiv(0.0, -0.0, AT)), "division by zero");
    assert_eq!(fault(fpow(0.0, -1.0, AT)), "division by zero");
    assert_eq!(fault(fpow(-1.0, 0.5, AT)), "the result is not a real number");
    assert_eq!(fault(fadd(f64::MAX, f64::MAX, AT)), OVERFLOW);
    assert_eq!(fault(fsub(f64::MIN, f64::MAX, AT)), OVERFLOW);
    assert_eq!(fault(fdiv(1e300, 1e-300, AT)), OVERFLOW);
}

#[test]
fn rounding_agrees_with_the_standard_library() {
    let mut dice = Dice::new(2);
    let mut values = vec![0.499_999_999_999_999_94, 4_503_599_627_370_495.5, i64::MAX as f64];
    values.extend((0..12).map(|quarters| f64::from(quarters) / 4.0));
    values.extend(
        (0..500).map(|_| dice.int(0, i64::MAX) as f64 / 2_f64.powi(dice.int(-2, 66) as i32)),
    );
    let narrow = |whole: f64| i64::try_from(whole as i128).ok();
    for value in values.into_iter().flat_map(|value| [value, -value]) {
        assert_eq!(floor(value, AT).ok(), narrow(value.floor()), "{value}");
        assert_eq!(ceil(value, AT).ok(), narrow(value.ceil()), "{value}");
        assert_eq!(round(value, AT).ok(), narrow(value.round()), "{value}");
    }
    assert_eq!(try_floor(f64::NAN), None);
    assert_eq!(fault(round(1e30, AT)), "the float 1e30 does not fit in an int");
}

#[test]
fn floats_are_shown_so_that_they_read_back() {
    let shown = [3.0, 0.1, -2.25, 1e21, 1e-7].map(float_to_string);
    assert_eq!(shown, ["3.0", "0.1", "-2.25", "1000000000000000000000.0", "0.0000001"]);
    let mut dice = Dice::new(3);
    let values = (0..500).map(|_| f64::from_bits(dice.int(i64::MIN, i64::MAX) as u64));
    for value in values.filter(|value| value.is_finite()) {
        let shown = float_to_string(value);
        assert!(shown.contains('.') && !shown.contains('e'), "{shown}");
        assert_eq!(try_parse_float(&shown), Some(value));
    }
}

#[test]
fn casts_refuse_what_is_no_value() {
    assert_eq!(["TRUE", "fAlse", "1"].map(try_parse_bool), [Some(true), Some(false), None]);
    assert_eq!(["", " 1", "1.0", "9223372036854775808"].map(try_parse_int), [None; 4]);
    assert_eq!(["", "inf", "NaN", "1e999"].map(try_parse_float), [None; 4]);
    assert_eq!(fault(parse_int("ten", AT)), "the string \"ten\" cannot be cast to int");
    assert_eq!(fault(parse_bool("yes", AT)), "the string \"yes\" cannot be cast to bool");
    let message = format!("the string \"{}...\" cannot be cast to float", "é".repeat(60));
    assert_eq!(fault(parse_float(&"é".repeat(999), AT)), message);
}
