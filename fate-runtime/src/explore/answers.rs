//! What to type at a prompt, and what to give an external.

use super::distance::Operands;
use super::hash::Dice;
use super::plan::Domain;
use crate::PromptKind;

/// A line is made this long only if its prompt takes nothing shorter.
const LONG_LINE: i64 = 1000;
/// A prompt that takes nothing this short is left unanswered.
const LONGEST_LINE: i64 = 1 << 20;
const ODD_LINES: [&str; 9] = ["", " ", "a", "0", "-1", "1.5", "a b", "a b c", "É"];

/// Values that may mean something to a story.
#[derive(Default)]
pub(super) struct Vocabulary {
    pub ints: Vec<i64>,
    pub floats: Vec<f64>,
    pub lines: Vec<String>,
}

impl Vocabulary {
    fn int(&self, dice: &mut Dice) -> i64 {
        let number = dice.pick(&self.ints).copied().unwrap_or(0);
        number.saturating_add(dice.among([0, 0, 0, 1, -1]))
    }

    fn float(&self, dice: &mut Dice) -> f64 {
        let number = dice.pick(&self.floats).copied().filter(|_| !dice.one_in(4));
        number.unwrap_or_else(|| self.int(dice) as f64) + dice.among([0.0, 0.0, 0.0, 0.001, -0.001])
    }

    fn word(&self, dice: &mut Dice) -> String {
        match dice.pick(&self.lines) {
            Some(line) if !dice.one_in(6) => line.clone(),
            _ if dice.one_in(2) => self.int(dice).to_string(),
            _ => dice.among(ODD_LINES).to_owned(),
        }
    }

    /// A bound, a known value, or any valid answer.
    pub fn guess(&self, kind: PromptKind, dice: &mut Dice) -> String {
        match kind {
            PromptKind::Int { min, max } => {
                let any = |dice: &mut Dice| match max.abs_diff(min).checked_add(1) {
                    Some(count) => min.wrapping_add_unsigned(dice.roll() % count),
                    None => dice.roll().cast_signed(),
                };
                let number = match dice.below(8) {
                    0 => min,
                    1 => max,
                    2 => dice.among([0, 0, 1, -1, min.saturating_add(1), max.saturating_sub(1)]),
                    3..=5 => self.int(dice),
                    _ => any(dice),
                };
                if (min..=max).contains(&number) { number } else { any(dice) }.to_string()
            }
            PromptKind::Float { min, max } => {
                let share = dice.fraction();
                let any = min * (1.0 - share) + max * share;
                let number = match dice.below(8) {
                    0 => min,
                    1 => max,
                    2 => dice.among([0.0, 1.0, -1.0, any.round()]),
                    3..=5 => self.float(dice),
                    _ => any,
                };
                format!("{:?}", number.min(max).max(min))
            }
            PromptKind::String { min, max } | PromptKind::Command { min, max } => {
                let is_command = matches!(kind, PromptKind::Command { .. });
                let words = if is_command { dice.among([1, 2, 2, 3, 4]) } else { 1 };
                let line = match dice.below(12) {
                    0 => "a".repeat(min.clamp(0, LONG_LINE) as usize),
                    1 => "a".repeat(max.clamp(0, LONG_LINE) as usize),
                    _ => (0..words).map(|_| self.word(dice)).collect::<Vec<_>>().join(" "),
                };
                fitted(&line, kind)
            }
        }
    }

    /// `line` with one word changed, added or dropped.
    pub fn reword(&self, line: &str, kind: PromptKind, dice: &mut Dice) -> String {
        let word = self.word(dice);
        let mut words: Vec<_> = line.split_whitespace().collect();
        let at = dice.below(words.len());
        match dice.below(4) {
            0 if !words.is_empty() => drop(words.remove(at)),
            1 | 2 if !words.is_empty() => words[at] = &word,
            _ => words.push(&word),
        }
        fitted(&words.join(" "), kind)
    }

    /// A value for an external. Only a host knows its range, so it is one that the story mentions.
    pub fn setting(&self, domain: &Domain, compared: &Operands, dice: &mut Dice) -> String {
        match (domain, compared) {
            (Domain::OneOf(values), _) => dice.pick(values).cloned().unwrap_or_default(),
            (Domain::Ints, &Operands::Ints(a, b)) if dice.one_in(2) => {
                dice.among([a, b]).to_string()
            }
            (Domain::Ints, _) => match self.int(dice) {
                -1 if !self.ints.contains(&-1) => "1".to_owned(),
                number => number.to_string(),
            },
            (Domain::Floats, _) => format!("{:?}", self.float(dice)),
            (Domain::Lines, Operands::Lines(a, b)) if dice.one_in(2) => dice.among([a, b]).clone(),
            (Domain::Lines, _) => dice.pick(&self.lines).cloned().unwrap_or_default(),
        }
    }
}

/// An answer that may make the two sides meet, if they were as they are because of `given`.
pub(super) fn solve(
    kind: PromptKind,
    given: &str,
    compared: &Operands,
    dice: &mut Dice,
) -> Option<String> {
    let is_swapped = dice.one_in(3);
    match (kind, compared) {
        (_, Operands::Unknown) => None,
        (PromptKind::Int { min, max }, _) => {
            let number = solve_int(given.parse().ok()?, int_sides(compared)?, is_swapped, dice);
            Some(number.clamp(min, max).to_string())
        }
        (PromptKind::Float { min, max }, _) => {
            let sides = match *compared {
                Operands::Floats(left, right) => (left, right),
                _ => int_sides(compared).map(|(left, right)| (left as f64, right as f64))?,
            };
            let (got, wanted) = if is_swapped { (sides.1, sides.0) } else { sides };
            let (given, gap) = (given.parse::<f64>().ok()?, wanted - got);
            let step = gap * dice.fraction() * dice.among([2.0, -2.0, 0.1, -0.1, 0.001, -0.001]);
            let number =
                dice.among([wanted, given + gap, given - gap, given * wanted / got, given + step]);
            Some(format!("{:?}", number.min(max).max(min)))
        }
        (_, Operands::Lines(left, right)) => {
            let (got, wanted) = if is_swapped { (right, left) } else { (left, right) };
            Some(fitted(&solve_line(given, got, wanted, dice), kind))
        }
        (_, &Operands::Floats(left, right)) => {
            Some(fitted(&format!("{:?}", if is_swapped { left } else { right }), kind))
        }
        (_, &Operands::Ints(left, right)) => {
            let (got, wanted) = if is_swapped { (right, left) } else { (left, right) };
            let size = wanted.saturating_add(dice.among([0, 0, 1])).clamp(0, LONG_LINE) as usize;
            let line = match (dice.below(4), given.parse()) {
                (0, _) => given.chars().chain(std::iter::repeat('a')).take(size).collect(),
                (1, _) => {
                    let words = given.split_whitespace().chain(std::iter::repeat("a"));
                    words.take(size).collect::<Vec<_>>().join(" ")
                }
                (_, Ok(given)) => solve_int(given, (got, wanted), false, dice).to_string(),
                _ => solve_line(given, &got.to_string(), &wanted.to_string(), dice),
            };
            Some(fitted(&line, kind))
        }
    }
}

fn int_sides(compared: &Operands) -> Option<(i64, i64)> {
    match compared {
        Operands::Ints(left, right) => Some((*left, *right)),
        Operands::Floats(left, right) => Some((*left as i64, *right as i64)),
        Operands::Lines(left, right) => left.parse().ok().zip(right.parse().ok()),
        Operands::Unknown => None,
    }
}

fn solve_int(given: i64, sides: (i64, i64), is_swapped: bool, dice: &mut Dice) -> i64 {
    let (got, wanted) = if is_swapped { (sides.1, sides.0) } else { sides };
    let (given, got, wanted) = (i128::from(given), i128::from(got), i128::from(wanted));
    let (gap, sign) = (wanted - got, dice.among([1, 1, -1]));
    let bits = 129 - gap.unsigned_abs().max(given.unsigned_abs()).leading_zeros() as usize;
    let number = match dice.below(8) {
        0 | 1 => wanted + dice.among([0, 0, 0, 1, -1]),
        2 | 3 => given + sign * gap + dice.among([0, 0, 0, 1, -1]),
        4 if got != 0 => given * wanted / got,
        5 => given + sign * gap / (2 + dice.below(15) as i128),
        6 => given + sign * gap * dice.among([10, 100, 1000]),
        _ => given + dice.among([1, -1]) * (1 << dice.below(bits)),
    };
    number.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

fn solve_line(given: &str, got: &str, wanted: &str, dice: &mut Dice) -> String {
    let found: Vec<_> = given.match_indices(got).map(|(at, _)| at).collect();
    match (dice.below(6), dice.pick(&found)) {
        (0, _) => wanted.to_owned(),
        (1, _) => format!("{given} {wanted}"),
        (_, Some(&at)) => [&given[..at], wanted, &given[at + got.len()..]].concat(),
        // The story has put something around the answer, or changed it.
        (_, None) => (got.split_once(given))
            .and_then(|(before, after)| wanted.strip_prefix(before)?.strip_suffix(after))
            .unwrap_or(wanted)
            .to_owned(),
    }
}

/// `line` as one line of a length that the prompt takes.
fn fitted(line: &str, kind: PromptKind) -> String {
    let (min, max, filler) = match kind {
        PromptKind::String { min, max } => (min, max, 'a'),
        PromptKind::Command { min, max } => (min, max, ' '),
        _ => return line.to_owned(),
    };
    let kept = line.chars().filter(|character| !matches!(character, '\n' | '\r'));
    let length = (kept.clone().count() as i64).min(LONG_LINE).min(max).max(min).min(LONGEST_LINE);
    kept.chain(std::iter::repeat(filler)).take(length as usize).collect()
}
