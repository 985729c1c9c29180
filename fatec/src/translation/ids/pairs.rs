//! Which line of the catalogue each of today's lines has been found to be.

use std::collections::HashMap;
use std::hash::Hash;

use super::record::Record;

/// The lines of one version, which everything here names by their index.
pub(super) struct Side<'a> {
    pub lines: Vec<Record<'a>>,
    pub partners: Vec<Option<usize>>,
}

pub(super) struct Pairs<'a> {
    pub old: Side<'a>,
    pub new: Side<'a>,
}

impl<'a> Side<'a> {
    pub fn new(lines: Vec<Record<'a>>) -> Self {
        Self { partners: vec![None; lines.len()], lines }
    }

    pub fn is_free(&self, line: usize) -> bool {
        self.partners[line].is_none()
    }

    pub fn free(&self, among: &[usize]) -> Vec<usize> {
        among.iter().copied().filter(|line| self.is_free(*line)).collect()
    }

    /// For each key, the only line that has it.
    pub fn sole<K: Hash + Eq>(
        &self,
        among: &[usize],
        key: impl Fn(&Record<'a>) -> K,
    ) -> HashMap<K, Option<usize>> {
        let mut sole = HashMap::with_capacity(among.len());
        for &line in among {
            sole.entry(key(&self.lines[line])).and_modify(|it| *it = None).or_insert(Some(line));
        }
        sole
    }

    pub fn by_sequence(&self, among: &[usize]) -> HashMap<&'a str, Vec<usize>> {
        let mut sequences: HashMap<_, Vec<_>> = HashMap::new();
        for &line in among {
            sequences.entry(self.lines[line].owner).or_default().push(line);
        }
        sequences
    }
}

impl<'a> Pairs<'a> {
    /// Does nothing if either has a partner.
    pub fn join(&mut self, old: usize, new: usize) {
        if self.old.is_free(old) && self.new.is_free(new) {
            (self.old.partners[old], self.new.partners[new]) = (Some(new), Some(old));
        }
    }

    /// Takes each of the two from its partner.
    pub fn part(&mut self, old: usize, new: usize) {
        if let Some(partner) = self.old.partners[old].take() {
            self.new.partners[partner] = None;
        }
        if let Some(partner) = self.new.partners[new].take() {
            self.old.partners[partner] = None;
        }
    }

    /// Joins those that share a key which no other of `old` or `new` has.
    pub fn join_sole<K: Hash + Eq>(
        &mut self,
        [old, new]: [&[usize]; 2],
        key: impl Fn(&Record<'a>) -> K,
    ) {
        let old = self.old.sole(old, &key);
        for (key, new) in self.new.sole(new, &key) {
            if let (Some(&Some(old)), Some(new)) = (old.get(&key), new) {
                self.join(old, new);
            }
        }
    }
}
