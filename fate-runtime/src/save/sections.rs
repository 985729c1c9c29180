//! What format 2 adds to format 1: sections, each with a tag and a length.
//!
//! A later release may add a tag without a new format. An earlier one refuses such a save.

use super::wire::{Malformed, Packed, Parsed, Wire};

pub(super) const UNKNOWN_SECTION: Malformed = Malformed("it has a section that is unknown");

const UNDECLARED: u32 = 1;

/// A save of format 1 has none.
#[derive(Default)]
pub struct Sections {
    /// The ranks of the globals whose declarations the top level has not reached.
    pub undeclared: Option<Vec<usize>>,
}

impl<'a> Wire<'a> for Sections {
    fn write(&self, out: &mut Vec<u8>) {
        self.undeclared.iter().for_each(|ranks| (UNDECLARED, Packed::new(ranks)).write(out));
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let mut sections = Self::default();
        while !input.is_empty() {
            match u32::read(input)? {
                UNDECLARED => sections.undeclared = Some(Packed::read(input)?.open()?),
                _ => return Err(UNKNOWN_SECTION),
            }
        }
        Ok(sections)
    }
}
