//! How many saves resume after each kind of edit.

use std::fmt;

use crate::edits::edit::{EDITS, Edit};

#[derive(Clone, Copy, Default)]
pub struct Count {
    pub saves: usize,
    /// Those whose place the edited story still has, in the same branches.
    pub placed: usize,
    pub resumed: usize,
}

pub struct Shares([Count; EDITS.len()]);

impl Default for Shares {
    fn default() -> Self {
        Self([Count::default(); EDITS.len()])
    }
}

impl Shares {
    pub fn add(&mut self, edit: &Edit, has_place: bool, resumes: bool) {
        let count = &mut self.0[EDITS.iter().position(|it| it.name == edit.name).expect("listed")];
        count.saves += 1;
        count.placed += usize::from(has_place);
        count.resumed += usize::from(resumes);
    }

    pub fn each(&self) -> impl Iterator<Item = (&'static Edit, Count)> {
        EDITS.iter().zip(self.0)
    }
}

/// As a table in Markdown.
impl fmt::Display for Shares {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| Edit | Saves | Place still there | Resume |\n|---|--:|--:|--:|")?;
        for (edit, Count { saves, placed, resumed }) in self.each().filter(|it| it.1.saves > 0) {
            let [placed, resumed] = [placed, resumed].map(|it| (it * 1000 / saves) as f64 / 10.0);
            writeln!(f, "| {} | {saves} | {placed:.1}% | {resumed:.1}% |", edit.name)?;
        }
        Ok(())
    }
}
