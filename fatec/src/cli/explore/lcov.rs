//! The LCOV record of one file, kept consistent in the ways that genhtml 2 insists on.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Everything is filed by its line, with whether it was reached.
#[derive(Default)]
pub struct Record {
    functions: BTreeMap<u32, Vec<(String, bool)>>,
    branches: BTreeMap<u32, Vec<bool>>,
    lines: BTreeMap<u32, bool>,
}

impl Record {
    pub fn add_function(&mut self, line: u32, name: String, is_reached: bool) {
        self.functions.entry(line).or_default().push((name, is_reached));
    }

    pub fn add_branch(&mut self, line: u32, is_reached: bool) {
        self.branches.entry(line).or_default().push(is_reached);
    }

    /// A line counts as reached only if all that is on it was, as far as consistency allows.
    pub fn add_lines(&mut self, lines: RangeInclusive<u32>, is_reached: bool) {
        lines.for_each(|line| *self.lines.entry(line).or_insert(true) &= is_reached);
    }

    pub fn finish(mut self, file: &str) -> String {
        self.reconcile();
        let (mut functions, mut branches, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        for (line, on_it) in &self.functions {
            for (name, is_reached) in on_it {
                let count = u8::from(*is_reached);
                functions.push((format!("FN:{line},{name}\nFNDA:{count},{name}"), count));
            }
        }
        for (line, on_it) in &self.branches {
            for count in on_it.iter().copied().map(u8::from) {
                branches.push((format!("BRDA:{line},0,{},{count}", branches.len()), count));
            }
        }
        for (line, is_reached) in self.lines {
            let count = u8::from(is_reached);
            lines.push((format!("DA:{line},{count}"), count));
        }
        let mut out = format!("TN:\nSF:{file}\n");
        for (prefix, records) in [("FN", functions), ("BR", branches), ("L", lines)] {
            records.iter().for_each(|(record, _)| out.extend([record, "\n"]));
            let hit = records.iter().filter(|(_, count)| *count > 0).count();
            out += &format!("{prefix}F:{}\n{prefix}H:{hit}\n", records.len());
        }
        out + "end_of_record\n"
    }

    /// A line with branches is hit exactly if one of them is, and a function exactly if one of its
    /// lines is. genhtml takes a function to last until the next: LCOV 1 cannot say where it ends.
    fn reconcile(&mut self) {
        for (line, on_it) in &self.branches {
            self.lines.insert(*line, on_it.contains(&true));
        }
        let starts: Vec<_> = self.functions.keys().copied().chain([u32::MAX]).collect();
        for (&start, &next) in starts.iter().zip(&starts[1..]) {
            let is_reached = self.functions[&start].iter().any(|(_, is_reached)| *is_reached);
            let first_hit = self.lines.range(start..next).find(|(_, is_hit)| **is_hit);
            match (is_reached, first_hit) {
                (false, Some((&line, _))) => {
                    self.add_function(line, format!("(top level from line {line})"), true);
                }
                (true, None) => {
                    self.lines.insert(start, true);
                    // The way past its options was the one taken.
                    self.branches.entry(start).and_modify(|on_it| on_it.push(true));
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_holds(record: Record, expected: &[&str]) {
        let text = record.finish("tale.fate");
        for line in expected {
            assert!(text.lines().any(|it| it == *line), "no {line} in:\n{text}");
        }
    }

    #[test]
    fn a_line_is_hit_if_a_branch_on_it_is() {
        let mut record = Record::default();
        for (line, is_reached) in [(2, true), (2, false), (3, false)] {
            record.add_branch(line, is_reached);
            record.add_lines(line..=line, is_reached);
        }
        assert_holds(record, &["DA:2,1", "DA:3,0", "BRH:1"]);
    }

    #[test]
    fn what_follows_an_unreached_function_is_no_part_of_it() {
        let mut record = Record::default();
        record.add_function(2, "attic".into(), false);
        record.add_lines(2..=3, false);
        record.add_lines(4..=5, true);
        assert_holds(record, &["FNDA:0,attic", "FN:4,(top level from line 4)", "FNH:1"]);
    }

    #[test]
    fn a_function_that_was_reached_has_a_line_that_was() {
        let mut record = Record::default();
        record.add_function(2, "hall".into(), true);
        record.add_branch(2, false);
        record.add_lines(2..=2, false);
        assert_holds(record, &["DA:2,1", "BRDA:2,0,0,0", "BRDA:2,0,1,1"]);
    }
}
