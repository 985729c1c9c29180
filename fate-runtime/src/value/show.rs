//! How numbers and bools are written in prose and by a cast to `string`.

use std::fmt::Write;

use super::{Str, limit};
use crate::trap::{At, Cause, Trap, Trapped};

/// The most decimals that `fixed` gives.
const MOST_DECIMALS: i64 = 1000;

/// An int in decimal.
pub fn int_to_string(value: i64) -> Str {
    let mut string = String::with_capacity(int_width(value));
    write_int(&mut string, value);
    string.into()
}

/// The shortest decimal that reads back as `value`, with a point and without an exponent.
pub fn float_to_string(value: f64) -> Str {
    let mut string = String::new();
    write_float(&mut string, value);
    string.into()
}

/// `value` with this many decimals. What is rounded is the number as prose shows it, so 1.005
/// gives 1.01, though the nearest float is a little less.
pub fn fixed(decimals: i64, value: f64, at: At) -> Trapped<Str> {
    if !(0..=MOST_DECIMALS).contains(&decimals) {
        return Err(Trap::new(Cause::BadDecimals { decimals, most: MOST_DECIMALS }, at));
    }
    let (shown, decimals) = (float_to_string(value.abs()), decimals as usize);
    let (whole, fraction) = shown.split_once('.').unwrap_or((&shown, ""));
    let mut digits: Vec<u8> = format!("0{whole}{fraction:0<decimals$.decimals$}").into_bytes();
    if fraction.as_bytes().get(decimals).is_some_and(|next| *next >= b'5') {
        let nines = digits.iter().rev().take_while(|digit| **digit == b'9').count();
        let raised = digits.len() - nines - 1;
        digits[raised] += 1;
        digits[raised + 1..].fill(b'0');
    }
    let is_negative = value < 0.0 && digits.iter().any(|digit| *digit != b'0');
    let digits = &digits[usize::from(digits[0] == b'0')..];
    let mut string: String = digits.iter().copied().map(char::from).collect();
    if decimals > 0 {
        string.insert(string.len() - decimals, '.');
    }
    Ok(if is_negative { format!("-{string}") } else { string }.into())
}

/// `true` or `false`.
#[inline]
pub const fn bool_to_string(value: bool) -> Str {
    Str::from_static(bool_name(value))
}

/// As prose shows it.
#[inline]
pub const fn bool_name(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// As much of a string as a message should hold.
pub(crate) fn excerpt(string: &str) -> String {
    match string.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &string[..end]),
        None => string.to_owned(),
    }
}

/// The width of `i64::MIN`.
pub(super) const WIDEST_INT: usize = 20;

/// The width of the negative float that is nearest to zero.
const WIDEST_FLOAT: usize = 327;

#[inline]
pub(crate) fn push_int(string: &mut String, value: i64) -> Result<(), Cause> {
    if string.capacity() - string.len() < WIDEST_INT {
        limit::reserve_bytes(string, int_width(value))?;
    }
    write_int(string, value);
    Ok(())
}

pub(crate) fn push_float(string: &mut String, value: f64) -> Result<(), Cause> {
    let widest =
        if value == 0.0 || (1e-5..1e20).contains(&value.abs()) { 32 } else { WIDEST_FLOAT };
    limit::reserve_bytes(string, widest)?;
    write_float(string, value);
    Ok(())
}

fn int_width(value: i64) -> usize {
    value.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1 + usize::from(value < 0)
}

#[inline]
fn write_int(string: &mut String, value: i64) {
    if value < 0 {
        string.push('-');
    }
    // The mask shows the optimiser that each character is one byte.
    let digit = |number: u64| char::from(b'0' | (number % 10) as u8 & 0xF);
    let number = value.unsigned_abs();
    if number >= 10_000 {
        write_int(string, (number / 10_000) as i64);
    }
    for unit in [1000, 100, 10] {
        if number >= unit {
            string.push(digit(number / unit));
        }
    }
    string.push(digit(number));
}

fn write_float(string: &mut String, value: f64) {
    let start = string.len();
    // Writing to a `String` cannot fail.
    let _ = write!(string, "{value}");
    if value.is_finite() && !string[start..].contains('.') {
        string.push_str(".0");
    }
}
