//! Arithmetic that faults where it has no result.

use crate::trap::{At, Cause, Trap, Trapped};

/// `left + right`.
#[inline]
pub fn add(left: i64, right: i64, at: At) -> Trapped<i64> {
    left.checked_add(right).ok_or_else(|| overflow(at))
}

/// `left - right`.
#[inline]
pub fn sub(left: i64, right: i64, at: At) -> Trapped<i64> {
    left.checked_sub(right).ok_or_else(|| overflow(at))
}

/// `*number += amount`.
#[inline]
pub fn increase(number: &mut i64, amount: i64, at: At) -> Trapped<()> {
    add(*number, amount, at).map(|sum| *number = sum)
}

/// `*number -= amount`.
#[inline]
pub fn decrease(number: &mut i64, amount: i64, at: At) -> Trapped<()> {
    sub(*number, amount, at).map(|difference| *number = difference)
}

/// `left * right`.
#[inline]
pub fn mul(left: i64, right: i64, at: At) -> Trapped<i64> {
    left.checked_mul(right).ok_or_else(|| overflow(at))
}

/// The quotient, rounded down.
#[inline]
pub fn div(left: i64, right: i64, at: At) -> Trapped<i64> {
    if right > 0 { Ok(left.div_euclid(right)) } else { div_by_non_positive(left, right, at) }
}

#[inline(never)]
fn div_by_non_positive(left: i64, right: i64, at: At) -> Trapped<i64> {
    if right == 0 {
        return Err(division_by_zero(at));
    }
    let quotient = left.checked_div(right).ok_or_else(|| overflow(at))?;
    Ok(quotient - i64::from(left % right > 0))
}

/// The remainder of [`div`], which has the sign of `right`.
#[inline]
pub fn modulo(left: i64, right: i64, at: At) -> Trapped<i64> {
    if right > 0 { Ok(left.rem_euclid(right)) } else { modulo_non_positive(left, right, at) }
}

#[inline(never)]
fn modulo_non_positive(left: i64, right: i64, at: At) -> Trapped<i64> {
    if right == 0 {
        return Err(division_by_zero(at));
    }
    let remainder = left.wrapping_rem(right);
    Ok(if remainder > 0 { remainder + right } else { remainder })
}

/// `base` to a power that is not negative.
#[inline]
pub fn pow(base: i64, exponent: i64, at: At) -> Trapped<i64> {
    match u32::try_from(exponent) {
        Ok(exponent) => base.checked_pow(exponent).ok_or_else(|| overflow(at)),
        Err(_) => extreme_pow(base, exponent, at),
    }
}

#[cold]
#[inline(never)]
fn extreme_pow(base: i64, exponent: i64, at: At) -> Trapped<i64> {
    match base {
        _ if exponent < 0 => Err(Trap::new(Cause::NegativeExponent { base, exponent }, at)),
        -1 if exponent % 2 == 0 => Ok(1),
        -1..=1 => Ok(base),
        _ => Err(overflow(at)),
    }
}

/// The absolute value.
#[inline]
pub fn abs(value: i64, at: At) -> Trapped<i64> {
    value.checked_abs().ok_or_else(|| overflow(at))
}

/// The sum, taken from left to right.
#[inline]
pub fn sum(values: &[i64], at: At) -> Trapped<i64> {
    values.iter().try_fold(0, |total, &value| add(total, value, at))
}

/// The product, taken from left to right.
#[inline]
pub fn product(values: &[i64], at: At) -> Trapped<i64> {
    values.iter().try_fold(1, |total, &value| mul(total, value, at))
}

/// The nearest to `value` within the bounds; `low` if they cross.
#[inline]
pub fn clamp(low: i64, value: i64, high: i64) -> i64 {
    low.max(value.min(high))
}

/// `left + right`.
#[inline]
pub fn fadd(left: f64, right: f64, at: At) -> Trapped<f64> {
    finite(left + right, at)
}

/// `left - right`.
#[inline]
pub fn fsub(left: f64, right: f64, at: At) -> Trapped<f64> {
    finite(left - right, at)
}

/// `left * right`.
#[inline]
pub fn fmul(left: f64, right: f64, at: At) -> Trapped<f64> {
    finite(left * right, at)
}

/// `left / right`.
#[inline]
pub fn fdiv(left: f64, right: f64, at: At) -> Trapped<f64> {
    if right == 0.0 { Err(division_by_zero(at)) } else { finite(left / right, at) }
}

/// `base` to a power. The platform's own `powf` would differ in the last digit between systems.
pub fn fpow(base: f64, exponent: f64, at: At) -> Trapped<f64> {
    if base == 0.0 && exponent < 0.0 {
        return Err(division_by_zero(at));
    }
    finite(libm::pow(base, exponent), at)
}

/// The sum, taken from left to right.
#[inline]
pub fn fsum(values: &[f64], at: At) -> Trapped<f64> {
    finite(values.iter().copied().reduce(|total, value| total + value).unwrap_or(0.0), at)
}

/// The product, taken from left to right.
#[inline]
pub fn fproduct(values: &[f64], at: At) -> Trapped<f64> {
    values.iter().try_fold(1.0, |total, &value| fmul(total, value, at))
}

/// The nearest to `value` within the bounds; `low` if they cross.
#[inline]
pub fn fclamp(low: f64, value: f64, high: f64) -> f64 {
    fmax(low, fmin(value, high))
}

/// The lesser, or `left`. Of 0.0 and -0.0, `f64::min` returns either, depending on the build.
#[inline]
pub fn fmin(left: f64, right: f64) -> f64 {
    if right < left { right } else { left }
}

/// The greater, or `left`.
#[inline]
pub fn fmax(left: f64, right: f64) -> f64 {
    if right > left { right } else { left }
}

/// The greatest int that is not above `value`.
#[inline]
pub fn floor(value: f64, at: At) -> Trapped<i64> {
    try_floor(value).ok_or_else(|| out_of_range(value, at))
}

/// The least int that is not below `value`.
#[inline]
pub fn ceil(value: f64, at: At) -> Trapped<i64> {
    let whole = truncate(value).ok_or_else(|| out_of_range(value, at))?;
    Ok(whole + i64::from((whole as f64) < value))
}

/// The nearest int, with halves going away from zero.
#[inline]
pub fn round(value: f64, at: At) -> Trapped<i64> {
    let whole = truncate(value).ok_or_else(|| out_of_range(value, at))?;
    let fraction = value - whole as f64;
    Ok(whole + i64::from(fraction >= 0.5) - i64::from(fraction <= -0.5))
}

/// [`floor`], with `None` for a fault.
#[inline]
pub fn try_floor(value: f64) -> Option<i64> {
    truncate(value).map(|whole| whole - i64::from(whole as f64 > value))
}

/// Whether exactly one is true.
#[inline]
pub fn one_in(values: &[bool]) -> bool {
    values.iter().filter(|&&value| value).count() == 1
}

/// Floats near the ends of this range are whole, so rounding never leaves it.
#[inline]
fn truncate(value: f64) -> Option<i64> {
    const LEAST: f64 = i64::MIN as f64;
    (LEAST..-LEAST).contains(&value).then_some(value as i64)
}

#[inline]
fn finite(value: f64, at: At) -> Trapped<f64> {
    if value.is_finite() { Ok(value) } else { Err(not_finite(value, at)) }
}

#[cold]
#[inline(never)]
pub(super) fn overflow(at: At) -> Trap {
    Trap::new(Cause::Overflow, at)
}

#[cold]
#[inline(never)]
fn division_by_zero(at: At) -> Trap {
    Trap::new(Cause::DivisionByZero, at)
}

#[cold]
#[inline(never)]
fn not_finite(value: f64, at: At) -> Trap {
    Trap::new(if value.is_nan() { Cause::NotANumber } else { Cause::Overflow }, at)
}

#[cold]
#[inline(never)]
fn out_of_range(value: f64, at: At) -> Trap {
    Trap::new(Cause::FloatOutOfRange { value }, at)
}
