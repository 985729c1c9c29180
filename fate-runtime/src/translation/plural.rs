//! Finds a number's plural category, by rules that `fatec` has compiled to numbers.
//!
//! The rules are a row of tests. A test is a head, a modulus (0 for none), and the two bounds of
//! each of its ranges. A run of tests is a clause, whose last head names a category. The first
//! clause that passes all of its tests decides.

/// The categories, in CLDR's order.
pub const CATEGORIES: [&str; 6] = ["zero", "one", "two", "few", "many", OTHER];
const OTHER: &str = "other";

/// The letters of the operands, as in CLDR: the number, its whole part, how many decimals it shows,
/// and those decimals. A head's lowest bits are an index into this.
pub const OPERANDS: [char; 4] = ['n', 'i', 'v', 'f'];
const OPERAND_MASK: u32 = 0b11;
/// Set in a head if the operand must be in none of the ranges.
pub const NEGATED: u32 = 1 << 2;
/// Set in the head that ends a clause.
pub const LAST: u32 = 1 << 3;
/// Where that head has an index into [`CATEGORIES`].
pub const CATEGORY_SHIFT: u32 = 4;
const CATEGORY_MASK: u32 = 0b111;
/// Where a head has the count of its ranges.
pub const RANGES_SHIFT: u32 = 7;

/// No modulus or bound has this many digits, so the digits before them only make a number large.
const KEPT_DIGITS: usize = 18;

/// The category of a whole number.
pub fn of_int(rules: &[u32], number: i64) -> &'static str {
    category(rules, number.unsigned_abs(), 0, 0)
}

/// The category of a float as prose shows it, so 1.0 has one decimal.
pub fn of_float(rules: &[u32], number: f64) -> &'static str {
    if rules.is_empty() || !number.is_finite() {
        return OTHER;
    }
    let shown = number.abs().to_string();
    let (whole, decimals) = shown.split_once('.').unwrap_or((&shown, "0"));
    category(rules, operand(whole), decimals.len() as u64, operand(decimals))
}

fn operand(digits: &str) -> u64 {
    let (dropped, kept) = digits.split_at(digits.len().saturating_sub(KEPT_DIGITS));
    let is_large = dropped.bytes().any(|digit| digit != b'0');
    kept.bytes().fold(is_large.into(), |number, digit| number * 10 + u64::from(digit - b'0'))
}

fn category(mut rules: &[u32], whole: u64, places: u64, decimals: u64) -> &'static str {
    // A range holds only whole numbers, so a number with a fraction is in none.
    let operands = [(decimals == 0).then_some(whole), Some(whole), Some(places), Some(decimals)];
    let mut passes = true;
    while let [head, modulus, rest @ ..] = rules {
        let Some((bounds, next)) = rest.split_at_checked((head >> RANGES_SHIFT) as usize * 2)
        else {
            break;
        };
        let is_in_range = |operand: u64| {
            let value = operand.checked_rem(u64::from(*modulus)).unwrap_or(operand);
            let ranges = bounds.as_chunks().0;
            ranges.iter().any(|&[low, high]| (u64::from(low)..=u64::from(high)).contains(&value))
        };
        let operand = operands[(head & OPERAND_MASK) as usize];
        passes = passes && operand.is_some_and(is_in_range) == (head & NEGATED == 0);
        if head & LAST != 0 {
            if passes {
                let index = (head >> CATEGORY_SHIFT & CATEGORY_MASK) as usize;
                return CATEGORIES.get(index).unwrap_or(&OTHER);
            }
            passes = true;
        }
        rules = next;
    }
    OTHER
}
