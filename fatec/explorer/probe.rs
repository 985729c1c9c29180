//! What an explore build calls as it runs, and the trace that those calls leave on their thread.

use std::cell::RefCell;
use std::cmp::Ordering;

use crate::distance::{self, Operands};
use fate_runtime::support::{At, Cause, Reflect, Trap, Trapped};

/// How often in one turn a comparison of compound values is measured: that copies them.
const MEASURED_PER_TURN: u32 = 16;

thread_local! {
    static TRACE: RefCell<Trace> = const { RefCell::new(Trace::new()) };
}

/// What the story has done since the trace was last cleared.
pub(crate) struct Trace {
    /// Counters passed and comparisons made, the measure of time.
    pub steps: u64,
    /// Past this many steps, code that the budget cannot interrupt is aborted.
    pub limit: u64,
    /// The counter at which that happened.
    pub aborted_at: Option<u32>,
    /// The latest counter below `instruction_counters`.
    pub last_instruction: u32,
    pub instruction_counters: u32,
    pub counts: Vec<u32>,
    /// The counters whose count is not 0.
    pub passed: Vec<u32>,
    pub comparisons: Vec<Comparison>,
    /// The comparisons that have been made.
    pub compared: Vec<u32>,
}

#[derive(Clone, Default)]
pub(crate) struct Comparison {
    /// How often the left was less, equal and greater.
    pub outcomes: [u32; 3],
    /// The nearest miss by each of two measures: for numbers, from below and from above.
    pub nearest: [(u64, Operands); 2],
    /// How far apart the last two numbers were.
    pub gap: u64,
}

impl Trace {
    const fn new() -> Self {
        Self {
            steps: 0,
            limit: u64::MAX,
            aborted_at: None,
            last_instruction: 0,
            instruction_counters: 0,
            counts: Vec::new(),
            passed: Vec::new(),
            comparisons: Vec::new(),
            compared: Vec::new(),
        }
    }

    pub fn with<T>(read: impl FnOnce(&mut Self) -> T) -> T {
        TRACE.with_borrow_mut(read)
    }

    pub fn restart(&mut self, limit: u64) {
        for counter in self.passed.drain(..) {
            self.counts[counter as usize] = 0;
        }
        for site in self.compared.drain(..) {
            self.comparisons[site as usize].outcomes = [0; 3];
        }
        (self.steps, self.limit, self.aborted_at) = (0, limit, None);
    }

    #[inline]
    fn pass(&mut self, counter: u32) {
        self.steps += 1;
        if counter < self.instruction_counters {
            self.last_instruction = counter;
        }
        let count = slot(&mut self.counts, counter);
        if *count == 0 {
            self.passed.push(counter);
        }
        *count = count.saturating_add(1);
    }

    #[inline]
    fn compare(&mut self, site: u32, outcome: Ordering) -> &mut Comparison {
        self.steps += 1;
        let comparison = slot(&mut self.comparisons, site);
        if comparison.outcomes == [0; 3] {
            self.compared.push(site);
            comparison.nearest.iter_mut().for_each(|nearest| nearest.0 = u64::MAX);
        }
        let count = &mut comparison.outcomes[(outcome as i8 + 1) as usize];
        *count = count.saturating_add(1);
        comparison
    }

    #[inline]
    fn numbers(&mut self, site: u32, outcome: Ordering, gap: u64, pair: impl Fn() -> Operands) {
        let comparison = self.compare(site, outcome);
        comparison.gap = gap;
        let nearest = &mut comparison.nearest[usize::from(outcome.is_gt())];
        if outcome.is_ne() && gap < nearest.0 {
            *nearest = (gap, pair());
        }
    }

    fn lines(&mut self, site: u32, outcome: Ordering, gaps: [u64; 2], left: &str, right: &str) {
        for (nearest, gap) in self.compare(site, outcome).nearest.iter_mut().zip(gaps) {
            if outcome.is_ne() && gap < nearest.0 {
                nearest.0 = gap;
                nearest.1.set_lines(left, right);
            }
        }
        self.steps += 4;
    }
}

#[inline]
fn slot<T: Clone + Default>(slots: &mut Vec<T>, index: u32) -> &mut T {
    if slots.len() <= index as usize {
        slots.resize(index as usize + 1, T::default());
    }
    &mut slots[index as usize]
}

/// The story has come to a counter.
#[inline(never)]
pub fn pass(counter: u32) {
    Trace::with(|trace| trace.pass(counter));
}

/// As [`pass`], in code that the machine's budget cannot interrupt.
#[inline(never)]
pub fn tick(counter: u32) -> Trapped<()> {
    Trace::with(|trace| {
        trace.pass(counter);
        if trace.steps <= trace.limit {
            return Ok(());
        }
        trace.aborted_at = Some(counter);
        Err(Trap::new(Cause::Misfit, At(0)))
    })
}

/// Two ints are compared.
#[inline(never)]
pub fn ints(site: u32, &left: &i64, &right: &i64) {
    let (gap, pair) = (left.abs_diff(right).min(u64::MAX - 1), || Operands::Ints(left, right));
    Trace::with(|trace| trace.numbers(site, left.cmp(&right), gap, pair));
}

/// Two floats are compared.
#[inline(never)]
pub fn floats(site: u32, &left: &f64, &right: &f64) {
    let outcome = left.partial_cmp(&right).unwrap_or(Ordering::Less);
    let gap = (((left - right).abs() * 1e6) as u64).min(u64::MAX - 1);
    Trace::with(|trace| trace.numbers(site, outcome, gap, || Operands::Floats(left, right)));
}

/// Two strings are compared.
#[inline(never)]
pub fn strings(site: u32, left: &str, right: &str) {
    let gaps = distance::of_strings(left, right);
    Trace::with(|trace| trace.lines(site, left.cmp(right), gaps, left, right));
}

/// A string is searched for a part.
#[inline(never)]
pub fn search(site: u32, part: &str, whole: &str) -> bool {
    let is_found = whole.contains(part);
    let outcome = if is_found { Ordering::Equal } else { Ordering::Less };
    let gaps = [distance::of_search(part, whole), u64::MAX];
    Trace::with(|trace| trace.lines(site, outcome, gaps, whole, part));
    is_found
}

/// Two values of any other type are compared.
#[inline(never)]
pub fn values(site: u32, left: &dyn Reflect, right: &dyn Reflect, are_equal: bool) {
    Trace::with(|trace| {
        let comparison =
            trace.compare(site, if are_equal { Ordering::Equal } else { Ordering::Less });
        if are_equal || comparison.outcomes[0] > MEASURED_PER_TURN {
            return;
        }
        let difference = distance::of_values(&left.to_data(), &right.to_data());
        for (nearest, gap) in comparison.nearest.iter_mut().zip(difference.gaps()) {
            if gap < nearest.0 {
                *nearest = (gap, difference.first.clone());
            }
        }
        trace.steps += 4 * difference.size;
    });
}
