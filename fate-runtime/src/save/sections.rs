//! What format 2 adds to format 1: sections, each with a tag and a length.
//!
//! A later release may add a tag without a new format. An earlier one refuses such a save.

use super::conversations::SavedConversations;
use super::value::Value;
use super::wire::{Malformed, Name, Packed, Parsed, Wire};

pub(super) const UNKNOWN_SECTION: Malformed = Malformed("it has a section that is unknown");

const UNDECLARED: u32 = 1;
const TURNS: u32 = 2;
const COUNTS: u32 = 3;
const MENU: u32 = 4;
const HELD: u32 = 5;
const CONVERSATIONS: u32 = 6;

/// A save of format 1 has none. One that would be empty is left out, but for the first.
#[derive(Default)]
pub struct Sections<'a> {
    /// The ranks of the globals whose declarations the top level has not reached.
    pub undeclared: Option<Vec<usize>>,
    pub turns: i64,
    /// How often each named entry has been chosen.
    pub counts: Vec<(Name<'a>, i64)>,
    /// Every option of the open choice, if one has tags or cannot be chosen.
    pub menu: Option<Value<'a>>,
    /// A paragraph that is held back, and whether it is the very next event.
    pub held: Option<(Value<'a>, bool)>,
    pub conversations: Option<SavedConversations<'a>>,
}

fn write_section<'a, T: Wire<'a>>(tag: u32, content: Option<&T>, out: &mut Vec<u8>) {
    content.into_iter().for_each(|content| (tag, Packed::new(content)).write(out));
}

impl<'a> Wire<'a> for Sections<'a> {
    fn write(&self, out: &mut Vec<u8>) {
        write_section(UNDECLARED, self.undeclared.as_ref(), out);
        write_section(TURNS, Some(&self.turns).filter(|turns| **turns != 0), out);
        write_section(COUNTS, Some(&self.counts).filter(|counts| !counts.is_empty()), out);
        write_section(MENU, self.menu.as_ref(), out);
        write_section(HELD, self.held.as_ref(), out);
        write_section(CONVERSATIONS, self.conversations.as_ref(), out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let mut sections = Self::default();
        while !input.is_empty() {
            match u32::read(input)? {
                UNDECLARED => sections.undeclared = Some(Packed::read(input)?.open()?),
                TURNS => sections.turns = Packed::read(input)?.open()?,
                COUNTS => sections.counts = Packed::read(input)?.open()?,
                MENU => sections.menu = Some(Packed::read(input)?.open()?),
                HELD => sections.held = Some(Packed::read(input)?.open()?),
                CONVERSATIONS => sections.conversations = Some(Packed::read(input)?.open()?),
                _ => return Err(UNKNOWN_SECTION),
            }
        }
        Ok(sections)
    }
}
