//! What to type at a prompt, and what to give an external.

use fate_runtime::PromptKind;

use crate::distance::Operands;
use crate::rng::Rng;

/// A line is made this long only if its prompt takes nothing shorter.
const LONG_LINE: i64 = 1000;
/// A prompt that takes nothing this short is left unanswered.
const LONGEST_LINE: i64 = 1 << 20;
const ODD_LINES: [&str; 9] = ["", " ", "a", "0", "-1", "1.5", "a b", "a b c", "É"];

/// The values that an external can take.
pub(crate) enum Domain {
    Ints,
    Floats,
    Lines,
    OneOf(Vec<String>),
}

/// The fuzzer's dictionary: values that the story mentions, and may therefore test for.
#[derive(Default)]
pub(crate) struct Dictionary {
    pub ints: Vec<i64>,
    pub floats: Vec<f64>,
    pub lines: Vec<String>,
}

impl Dictionary {
    fn int(&self, rng: &mut Rng) -> i64 {
        let number = rng.pick(&self.ints).copied().unwrap_or(0);
        number.saturating_add(rng.among([0, 0, 0, 1, -1]))
    }

    fn float(&self, rng: &mut Rng) -> f64 {
        let number = rng.pick(&self.floats).copied().filter(|_| !rng.one_in(4));
        number.unwrap_or_else(|| self.int(rng) as f64) + rng.among([0.0, 0.0, 0.0, 0.001, -0.001])
    }

    fn word(&self, rng: &mut Rng) -> String {
        match rng.pick(&self.lines) {
            Some(line) if !rng.one_in(6) => line.clone(),
            _ if rng.one_in(2) => self.int(rng).to_string(),
            _ => rng.among(ODD_LINES).to_owned(),
        }
    }

    /// A bound, a known value, or any valid answer.
    pub fn guess(&self, kind: PromptKind, rng: &mut Rng) -> String {
        match kind {
            PromptKind::Int { min, max } => {
                let any = |rng: &mut Rng| match max.abs_diff(min).checked_add(1) {
                    Some(count) => min.wrapping_add_unsigned(rng.next_u64() % count),
                    None => rng.next_u64().cast_signed(),
                };
                let number = match rng.below(8) {
                    0 => min,
                    1 => max,
                    2 => rng.among([0, 0, 1, -1, min.saturating_add(1), max.saturating_sub(1)]),
                    3..=5 => self.int(rng),
                    _ => any(rng),
                };
                if (min..=max).contains(&number) { number } else { any(rng) }.to_string()
            }
            PromptKind::Float { min, max } => {
                let share = rng.fraction();
                let any = min * (1.0 - share) + max * share;
                let number = match rng.below(8) {
                    0 => min,
                    1 => max,
                    2 => rng.among([0.0, 1.0, -1.0, any.round()]),
                    3..=5 => self.float(rng),
                    _ => any,
                };
                format!("{:?}", number.min(max).max(min))
            }
            PromptKind::String { min, max } | PromptKind::Command { min, max } => {
                let is_command = matches!(kind, PromptKind::Command { .. });
                let words = if is_command { rng.among([1, 2, 2, 3, 4]) } else { 1 };
                let line = match rng.below(12) {
                    0 => "a".repeat(min.clamp(0, LONG_LINE) as usize),
                    1 => "a".repeat(max.clamp(0, LONG_LINE) as usize),
                    _ => (0..words).map(|_| self.word(rng)).collect::<Vec<_>>().join(" "),
                };
                fitted(&line, kind)
            }
            _ => String::new(),
        }
    }

    /// `line` with one word changed, added or dropped.
    pub fn reword(&self, line: &str, kind: PromptKind, rng: &mut Rng) -> String {
        let word = self.word(rng);
        let mut words: Vec<_> = line.split_whitespace().collect();
        let at = rng.below(words.len());
        match rng.below(4) {
            0 if !words.is_empty() => drop(words.remove(at)),
            1 | 2 if !words.is_empty() => words[at] = &word,
            _ => words.push(&word),
        }
        fitted(&words.join(" "), kind)
    }

    /// A value for an external. Only a host knows its range, so it is one that the story mentions.
    pub fn setting(&self, domain: &Domain, compared: &Operands, rng: &mut Rng) -> String {
        match (domain, compared) {
            (Domain::OneOf(values), _) => rng.pick(values).cloned().unwrap_or_default(),
            (Domain::Ints, &Operands::Ints(a, b)) if rng.one_in(2) => rng.among([a, b]).to_string(),
            (Domain::Ints, _) => match self.int(rng) {
                -1 if !self.ints.contains(&-1) => "1".to_owned(),
                number => number.to_string(),
            },
            (Domain::Floats, _) => format!("{:?}", self.float(rng)),
            (Domain::Lines, Operands::Lines(a, b)) if rng.one_in(2) => rng.among([a, b]).clone(),
            (Domain::Lines, _) => rng.pick(&self.lines).cloned().unwrap_or_default(),
        }
    }
}

/// An answer that may make the compared values equal, assuming that one of them came from the
/// earlier answer `given`.
pub(crate) fn solve(
    kind: PromptKind,
    given: &str,
    compared: &Operands,
    rng: &mut Rng,
) -> Option<String> {
    let is_swapped = rng.one_in(3);
    match (kind, compared) {
        (_, Operands::Unknown) => None,
        (PromptKind::Int { min, max }, _) => {
            let number = solve_int(given.parse().ok()?, int_sides(compared)?, is_swapped, rng);
            Some(number.clamp(min, max).to_string())
        }
        (PromptKind::Float { min, max }, _) => {
            let sides = match *compared {
                Operands::Floats(left, right) => (left, right),
                _ => int_sides(compared).map(|(left, right)| (left as f64, right as f64))?,
            };
            let (got, wanted) = if is_swapped { (sides.1, sides.0) } else { sides };
            let (given, gap) = (given.parse::<f64>().ok()?, wanted - got);
            let step = gap * rng.fraction() * rng.among([2.0, -2.0, 0.1, -0.1, 0.001, -0.001]);
            let number =
                rng.among([wanted, given + gap, given - gap, given * wanted / got, given + step]);
            Some(format!("{:?}", number.min(max).max(min)))
        }
        (_, Operands::Lines(left, right)) => {
            let (got, wanted) = if is_swapped { (right, left) } else { (left, right) };
            Some(fitted(&solve_line(given, got, wanted, rng), kind))
        }
        (_, &Operands::Floats(left, right)) => {
            Some(fitted(&format!("{:?}", if is_swapped { left } else { right }), kind))
        }
        (_, &Operands::Ints(left, right)) => {
            let (got, wanted) = if is_swapped { (right, left) } else { (left, right) };
            let size = wanted.saturating_add(rng.among([0, 0, 1])).clamp(0, LONG_LINE) as usize;
            let line = match (rng.below(4), given.parse()) {
                (0, _) => given.chars().chain(std::iter::repeat('a')).take(size).collect(),
                (1, _) => {
                    let words = given.split_whitespace().chain(std::iter::repeat("a"));
                    words.take(size).collect::<Vec<_>>().join(" ")
                }
                (_, Ok(given)) => solve_int(given, (got, wanted), false, rng).to_string(),
                _ => solve_line(given, &got.to_string(), &wanted.to_string(), rng),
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

fn solve_int(given: i64, sides: (i64, i64), is_swapped: bool, rng: &mut Rng) -> i64 {
    let (got, wanted) = if is_swapped { (sides.1, sides.0) } else { sides };
    let (given, got, wanted) = (i128::from(given), i128::from(got), i128::from(wanted));
    let (gap, sign) = (wanted - got, rng.among([1, 1, -1]));
    let bits = 129 - gap.unsigned_abs().max(given.unsigned_abs()).leading_zeros() as usize;
    let number = match rng.below(8) {
        0 | 1 => wanted + rng.among([0, 0, 0, 1, -1]),
        2 | 3 => given + sign * gap + rng.among([0, 0, 0, 1, -1]),
        4 if got != 0 => given * wanted / got,
        5 => given + sign * gap / (2 + rng.below(15) as i128),
        6 => given + sign * gap * rng.among([10, 100, 1000]),
        _ => given + rng.among([1, -1]) * (1 << rng.below(bits)),
    };
    number.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

fn solve_line(given: &str, got: &str, wanted: &str, rng: &mut Rng) -> String {
    let found: Vec<_> = given.match_indices(got).map(|(at, _)| at).collect();
    match (rng.below(6), rng.pick(&found)) {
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

/// `line` without line breaks, cut or padded to a length that the prompt takes.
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
