//! The state of a dialogue in a save: its counts, the details of the open choice, and a paragraph
//! that glue holds back. None of it depends on the place, so it is read alike in any version.

use super::conversations::SavedConversation;
use super::file::File;
use super::outline::{Outline, Renames, Space};
use super::parts::spread;
use super::wire::{Parsed, require};
use crate::machine::{Machine, Script, Status, line_from_data};
use crate::reflect::Data;
use crate::tables::Tables;

pub(super) struct Dialogue {
    pub turns: i64,
    pub counts: Vec<i64>,
}

/// What belongs to the place of one conversation.
#[derive(Default)]
pub(super) struct Lines {
    menu: Option<Data>,
    /// With whether it is the very next event.
    held: Option<(Data, bool)>,
}

impl Dialogue {
    /// What outlasts the stack.
    pub fn counts<'a>(file: &File<'a>, outline: &Outline<'a>, tables: &Tables) -> Parsed<Self> {
        let sections = &file.sections;
        let renames = (!sections.counts.is_empty()).then(|| outline.renames.open()).transpose()?;
        let renames = Renames::new(renames.unwrap_or_default());
        let counts = sections.counts.iter().filter_map(|(name, count)| {
            let name = renames.name(Space::Entry, name);
            Some((tables.entry_names().iter().position(|it| **it == *name)?, *count))
        });
        require(sections.turns >= 0, "a counter is out of range")?;
        let counts = spread(counts, tables.entry_names().len())?;
        Ok(Self { turns: sections.turns, counts })
    }
}

impl Lines {
    pub fn of(saved: &SavedConversation<'_>, extras: &[Data]) -> Parsed<Self> {
        let menu = saved.menu.as_ref().map(|it| it.open(extras)).transpose()?;
        let held = saved.held.as_ref().map(|it| Ok((it.0.open(extras)?, it.1)));
        Ok(Self { menu, held: held.transpose()? })
    }

    pub fn restore<S: Script>(&self, machine: &mut Machine<S>) -> Option<()> {
        let context = &mut machine.context;
        // An edited story gathers its choice again.
        if let (Some(menu), Status::Choosing) = (&self.menu, &machine.status) {
            context.menu.restore_details(menu)?;
        }
        if let (Some((line, is_next)), Status::Running) = (&self.held, &machine.status) {
            context.held = Some(line_from_data::<S>(line)?);
            machine.status = if *is_next { Status::Showing } else { Status::Running };
        }
        Some(())
    }
}
