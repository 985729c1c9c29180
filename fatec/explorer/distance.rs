//! How near two values came to being equal. Less is nearer.

use fate_runtime::support::Data;

/// How many bytes of a string are looked at.
const LENGTH: usize = 256;
/// A shared beginning counts down from here.
const FAR: u64 = 1 << 32;

/// The two sides of a comparison, from which an answer may be worked out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Operands {
    #[default]
    Unknown,
    Ints(i64, i64),
    Floats(f64, f64),
    Lines(String, String),
}

impl Operands {
    /// Reuses the buffers, since a story may compare strings at every turn.
    pub fn set_lines(&mut self, left: &str, right: &str) {
        let Self::Lines(old_left, old_right) = self else {
            *self = Self::Lines(clipped(left).into(), clipped(right).into());
            return;
        };
        clipped(left).clone_into(old_left);
        clipped(right).clone_into(old_right);
    }
}

fn clipped(line: &str) -> &str {
    (0..=LENGTH.min(line.len())).rev().find_map(|end| line.get(..end)).unwrap_or_default()
}

/// By the positions that differ, and by the shared beginning.
pub(crate) fn of_strings(left: &str, right: &str) -> [u64; 2] {
    let pairs = || left.bytes().zip(right.bytes()).take(LENGTH);
    let wrong = pairs().filter(|(a, b)| a != b).count() + left.len().abs_diff(right.len());
    [wrong as u64, FAR - pairs().take_while(|(a, b)| a == b).count() as u64]
}

/// By the longest beginning of `part` that the end of `whole` holds.
pub(crate) fn of_search(part: &str, whole: &str) -> u64 {
    let (part, tail) = (part.as_bytes(), &whole.as_bytes()[whole.len().saturating_sub(LENGTH)..]);
    let shared = |from| tail[from..].iter().zip(part).take_while(|(a, b)| a == b).count();
    (part.len() - (0..tail.len()).map(shared).max().unwrap_or(0)) as u64
}

/// How many decimal digits differ, for numbers that are built up digit by digit.
pub(crate) fn of_digits(left: i64, right: i64) -> u64 {
    let (mut left, mut right, mut wrong) = (left, right, 0);
    while left != right {
        wrong += u64::from(left % 10 != right % 10);
        (left, right) = (left / 10, right / 10);
    }
    wrong
}

/// How two compound values differ, part by part.
#[derive(Default)]
pub(crate) struct Difference {
    /// The first parts that differ; for lists of words, the whole lines.
    pub first: Operands,
    /// How many parts were looked at.
    pub size: u64,
    wrong: u64,
    shared: u64,
}

pub(crate) fn of_values(left: &Data, right: &Data) -> Difference {
    let mut difference = Difference::default();
    difference.add(left, right);
    if let (Some(left), Some(right)) = (words(left), words(right)) {
        difference.first.set_lines(&left, &right);
    }
    difference
}

fn words(list: &Data) -> Option<String> {
    let Data::List(items) = list else { return None };
    let words = items.iter().take(LENGTH).map(|item| match item {
        Data::Str(word) => Some(word.as_str()),
        _ => None,
    });
    Some(words.collect::<Option<Vec<_>>>()?.join(" "))
}

impl Difference {
    /// As for strings.
    pub fn gaps(&self) -> [u64; 2] {
        [self.wrong, FAR.saturating_sub(self.shared)]
    }

    fn add(&mut self, left: &Data, right: &Data) {
        self.size += 1;
        match (left, right) {
            (Data::List(left), Data::List(right)) | (Data::Tuple(left), Data::Tuple(right)) => {
                self.add_all(left, right);
            }
            (Data::Variant(a, left), Data::Variant(b, right)) if a == b && !left.is_empty() => {
                self.add_all(left, right);
            }
            (Data::Record(left), Data::Record(right)) => {
                left.iter().zip(right).for_each(|(left, right)| self.add(&left.1, &right.1));
            }
            _ if left == right => self.shared += u64::from(self.wrong == 0),
            (Data::Int(left), Data::Int(right)) => self.miss(1, || Operands::Ints(*left, *right)),
            (Data::Float(a), Data::Float(b)) => self.miss(1, || Operands::Floats(*a, *b)),
            (Data::Str(left), Data::Str(right)) => self.add_strings(left, right),
            (Data::Text(left), Data::Text(right)) => {
                self.add_strings(left.as_str(), right.as_str());
            }
            _ => self.miss(1, || Operands::Unknown),
        }
    }

    fn add_all(&mut self, left: &[Data], right: &[Data]) {
        left.iter().zip(right).for_each(|(left, right)| self.add(left, right));
        let extra = left.len().abs_diff(right.len()) as u64;
        self.size += extra;
        // A missing part is further off than a wrong one, whatever that holds.
        self.wrong += extra * LENGTH as u64;
    }

    fn add_strings(&mut self, left: &str, right: &str) {
        let wrong = of_strings(left, right)[0].clamp(1, LENGTH as u64 - 1);
        self.miss(wrong, || Operands::Lines(clipped(left).into(), clipped(right).into()));
    }

    fn miss(&mut self, by: u64, operands: impl FnOnce() -> Operands) {
        if self.first == Operands::Unknown {
            self.first = operands();
        }
        self.wrong += by;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ints(numbers: &[i64]) -> Data {
        Data::List(numbers.iter().copied().map(Data::Int).collect())
    }

    #[test]
    fn each_right_part_brings_a_guess_nearer() {
        assert!(of_strings("opal", "open") < of_strings("oval", "open"));
        assert_eq!([1111, 1211, 1231, 1234].map(|guess| of_digits(guess, 1234)), [3, 2, 1, 0]);
        assert_eq!(["go", "go no", "go north"].map(|line| of_search("north", line)), [5, 3, 0]);
    }

    #[test]
    fn a_missing_element_is_further_off_than_a_wrong_one() {
        let lock = ints(&[1, 2, 3]);
        let wrong = of_values(&ints(&[1, 9, 9]), &lock);
        assert_eq!(wrong.first, Operands::Ints(9, 2));
        assert!(wrong.gaps() < of_values(&ints(&[1, 2]), &lock).gaps());
    }
}
