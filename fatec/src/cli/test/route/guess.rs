//! Which option of an edited choice is the one that was chosen.
//!
//! A label that is there once settles it. Twins and changed labels are tried in turn, and judged by
//! what they lead to.

use strsim::sorensen_dice;

/// The share of pairs of letters from which two texts count as one. "Open the door" and "Open the
/// window" stay below it.
const ALIKE: f64 = 0.7;
/// Each guess after the first plays the story again.
const MOST_GUESSES: usize = 16;

pub struct Guess {
    pub index: usize,
    label_likeness: f64,
    needs: Proof,
}

/// What an option must lead to, for it to be taken for the chosen one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Proof {
    Anything,
    LikeOutcome,
    SameOutcome,
    /// It is tried only because, if it fits best, no other can be trusted.
    Rival,
}

pub struct Trial {
    score: f64,
    is_same: bool,
    is_proven: bool,
}

/// The options of `new` that may be `old[chosen]`, the likeliest first.
pub fn guesses(old: &[String], chosen: usize, new: &[String]) -> Vec<Guess> {
    let label = &old[chosen];
    let twins = Family::of(old, chosen, new, |other| other == label);
    let mut guesses = Vec::new();
    for &index in &twins.members {
        let is_heir = twins.heir == Some(index);
        let needs = match is_heir {
            true => Proof::Anything,
            // Twins often lead to much the same, and the chosen one may be the one that has gone.
            false if twins.has_shrunk => Proof::SameOutcome,
            false => Proof::LikeOutcome,
        };
        guesses.push(Guess { index, label_likeness: 1.0, needs });
    }
    if twins.has_shrunk {
        guesses.extend(changed_labels(old, chosen, new));
    }
    guesses.sort_by(|a, b| {
        let is_elsewhere = |guess: &Guess| !is_in_place(old, chosen, new, guess.index);
        let by_label = b.label_likeness.total_cmp(&a.label_likeness);
        by_label.then(a.needs.cmp(&b.needs)).then_with(|| is_elsewhere(a).cmp(&is_elsewhere(b)))
    });
    guesses.truncate(MOST_GUESSES);
    guesses
}

fn changed_labels(old: &[String], chosen: usize, new: &[String]) -> Vec<Guess> {
    let label = &old[chosen];
    let is_fresh = |index: &usize| !old.contains(&new[*index]);
    let numbered = Family::of(old, chosen, new, |other| differ_only_in_numbers(other, label));
    // If "Room 2" is still there, "Room 3" is not "Room 1" with another value.
    let have_all_changed = numbered.members.iter().all(is_fresh);
    let guess = |index: usize| {
        let is_numbered = numbered.members.contains(&index);
        let label_likeness = if is_numbered { 1.0 } else { label_likeness(label, &new[index]) };
        let needs = match (is_in_place(old, chosen, new, index), label_likeness >= ALIKE) {
            _ if numbered.heir == Some(index) => Proof::Anything,
            _ if is_numbered && have_all_changed => Proof::SameOutcome,
            _ if is_numbered => Proof::Rival,
            (true, true) => Proof::Anything,
            (true, false) => Proof::LikeOutcome,
            (false, true) => Proof::SameOutcome,
            (false, false) => Proof::Rival,
        };
        Guess { index, label_likeness, needs }
    };
    (0..new.len()).filter(is_fresh).map(guess).collect()
}

/// The options of the new choice whose labels are of one sort with the chosen one.
struct Family {
    members: Vec<usize>,
    /// If there are as many as before, the one that has the chosen one's rank among them.
    heir: Option<usize>,
    has_shrunk: bool,
}

impl Family {
    fn of(old: &[String], chosen: usize, new: &[String], belongs: impl Fn(&str) -> bool) -> Self {
        let count = |labels: &[String]| labels.iter().filter(|label| belongs(label)).count();
        let members: Vec<_> = (0..new.len()).filter(|index| belongs(&new[*index])).collect();
        let heir = (members.len() == count(old)).then(|| members[count(&old[..chosen])]);
        Self { has_shrunk: members.len() < count(old), members, heir }
    }
}

/// Between the same neighbours, or at the same number in a choice where nothing has moved.
fn is_in_place(old: &[String], chosen: usize, new: &[String], index: usize) -> bool {
    let has_neighbours =
        old[..chosen].last() == new[..index].last() && old.get(chosen + 1) == new.get(index + 1);
    let is_unmoved = || old.iter().zip(new).all(|(was, is)| was == is || !old.contains(is));
    has_neighbours || (index == chosen && old.len() == new.len() && is_unmoved())
}

fn label_likeness(old: &str, new: &str) -> f64 {
    let extends =
        |long: &str, short| long.strip_prefix(short).is_some_and(|it| it.starts_with(' '));
    let floor = if extends(old, new) || extends(new, old) { ALIKE } else { 0.0 };
    sorensen_dice(&old.to_lowercase(), &new.to_lowercase()).max(floor)
}

/// Also true if they do not differ at all.
pub fn differ_only_in_numbers(first: &str, second: &str) -> bool {
    let words = |text| {
        let parts = str::split(text, |character: char| character.is_ascii_digit());
        parts.map(|part| part.trim_end_matches('-')).filter(|part| !matches!(*part, "" | "."))
    };
    words(first).eq(words(second))
}

impl Guess {
    /// `old` is what the chosen option led to, and `new` what this one does.
    pub fn judge(&self, old: &[&str], new: &[&str]) -> Trial {
        // The first line is the likeliest to be the option's own, and not what follows the choice.
        let opening = old
            .first()
            .into_iter()
            .flat_map(|first| new.iter().map(|line| sorensen_dice(first, line)));
        let opening = opening.fold(0.0, f64::max);
        let whole = sorensen_dice(&old.concat(), &new.concat());
        let is_same = old == new;
        let is_proven = match self.needs {
            Proof::Anything => true,
            Proof::LikeOutcome => opening >= ALIKE,
            Proof::SameOutcome => is_same,
            Proof::Rival => false,
        };
        // Outcomes that are not alike say nothing, however their letters fall.
        let evidence = if opening >= ALIKE { opening + whole } else { 0.0 };
        // Options of one family lead to much the same, so one that fails casts no doubt on the rest.
        let is_out = !is_proven && self.label_likeness == 1.0;
        let score = if is_out { 0.0 } else { self.label_likeness + evidence };
        Trial { score, is_same, is_proven }
    }
}

impl Trial {
    /// Whether no later guess could do better.
    pub fn is_conclusive(&self) -> bool {
        self.is_same && self.is_proven
    }
}

/// The index of the first trial with the highest score, if it is proven.
pub fn best(trials: &[Trial]) -> Option<usize> {
    let all = trials.iter().enumerate().rev();
    let (index, trial) = all.max_by(|a, b| a.1.score.total_cmp(&b.1.score))?;
    trial.is_proven.then_some(index)
}
