//! Casts from strings. Blanks around a value are not allowed.

use super::show::excerpt;
use crate::trap::{At, Cause, Trap, Trapped};

/// Decimal digits with an optional sign.
pub fn try_parse_int(string: &str) -> Option<i64> {
    string.parse().ok()
}

/// A finite decimal number, with an optional sign, point and exponent.
pub fn try_parse_float(string: &str) -> Option<f64> {
    string.parse().ok().filter(|value: &f64| value.is_finite())
}

/// `true` or `false`, in any case.
pub fn try_parse_bool(string: &str) -> Option<bool> {
    let is = |name| string.eq_ignore_ascii_case(name);
    (is("true") || is("false")).then(|| is("true"))
}

/// [`try_parse_int`], with a fault for `None`.
pub fn parse_int(string: &str, at: At) -> Trapped<i64> {
    try_parse_int(string).ok_or_else(|| bad_cast(string, "int", at))
}

/// [`try_parse_float`], with a fault for `None`.
pub fn parse_float(string: &str, at: At) -> Trapped<f64> {
    try_parse_float(string).ok_or_else(|| bad_cast(string, "float", at))
}

/// [`try_parse_bool`], with a fault for `None`.
pub fn parse_bool(string: &str, at: At) -> Trapped<bool> {
    try_parse_bool(string).ok_or_else(|| bad_cast(string, "bool", at))
}

#[cold]
fn bad_cast(string: &str, target: &'static str, at: At) -> Trap {
    Trap::new(Cause::BadCast { string: excerpt(string), target }, at)
}
