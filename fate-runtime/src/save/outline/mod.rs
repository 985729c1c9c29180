//! The shape of a story, as the compiler writes it and as saves quote it.

mod scene;
mod schema;
mod sketch;

pub use scene::{Point, Role, Scene, Shape, Slot};
pub use schema::{Member, RenameList, Renames, Schema, Space, Symbol, Type, TypeKind};
pub use sketch::{Kind, Node, Sketch};

use super::digest::Digest;
use super::value::Value;
use super::wire::{Indexed, Name, Packed, Parsed, Wire, records, sound};
use crate::tables::Tables;

records! {
    /// Reading one parses nothing but its table of contents.
    #[derive(Debug)]
    pub struct Outline<'a> {
        /// A hash of the whole story.
        pub fingerprint: [u8; 8],
        /// The names of a few sequences, to tell the story from others.
        pub landmarks: Packed<'a, Vec<Name<'a>>>,
        pub schema: Packed<'a, Schema<'a>>,
        /// In the order of the schema's globals.
        pub starts: Packed<'a, Vec<Start<'a>>>,
        pub renames: Packed<'a, RenameList<'a>>,
        pub lambdas: Packed<'a, Sketch<'a>>,
        pub scenes: Indexed<'a, Packed<'a, Scene<'a>>>,
        pub varies: SiteTable<'a>,
        pub onces: SiteTable<'a>,
        /// In the order of the top level. This and the next two follow from the rest, and are no
        /// part of the fingerprint.
        pub declarations: Indexed<'a, Declaration>,
        /// The first node of the top level that is not run for a host that starts at a sequence.
        pub set_up_end: usize,
        /// How many of the declarations are made when the story is.
        pub early: usize,
    }

    /// Where the top level first gives a global a value.
    #[derive(Debug)]
    pub struct Declaration {
        /// Its rank in the schema.
        pub global: usize,
        pub node: usize,
    }

    /// How a global gets its first value.
    #[derive(Debug)]
    pub struct Start<'a> {
        pub is_external: bool,
        /// `None` if the story computes it.
        pub constant: Option<Value<'a>>,
    }

    /// Every `vary`, or every `once`.
    #[derive(Debug)]
    pub struct SiteTable<'a> {
        pub groups: Indexed<'a, Packed<'a, Sites<'a>>>,
        /// For each site, by its number, the index of its group.
        pub homes: Indexed<'a, usize>,
    }

    /// The `vary` or `once` sites of one sequence or computation.
    #[derive(Debug)]
    pub struct Sites<'a> {
        pub owner: Name<'a>,
        /// The number of each, and its node.
        pub members: Vec<(usize, usize)>,
        pub sketch: Sketch<'a>,
    }
}

impl<'a> Outline<'a> {
    /// The bytes, with a fingerprint of them and of `rest`, the logic that has no sketch.
    pub fn seal(&self, mut rest: Digest) -> Vec<u8> {
        let (mut bytes, mut derived) = (Vec::new(), Vec::new());
        self.write(&mut bytes);
        self.declarations.write(&mut derived);
        (self.set_up_end, self.early).write(&mut derived);
        let (fingerprint, contents) = bytes.split_at_mut(self.fingerprint.len());
        let contents = &contents[..contents.len() - derived.len()];
        fingerprint.copy_from_slice(&rest.bytes(contents).long().to_le_bytes());
        bytes
    }

    pub fn open(mut bytes: &'a [u8]) -> Parsed<Self> {
        Self::read(&mut bytes)
    }
}

impl Tables {
    pub(in crate::save) fn open_outline(&self) -> Outline<'static> {
        sound(Outline::open(self.outline()))
    }
}

#[cfg(test)]
mod tests {
    use crate::tables::{Listing, Tables};

    /// `save` has no error to give, and must not give bytes that are no save.
    #[test]
    #[should_panic = "the story's outline is damaged"]
    fn a_damaged_outline_is_not_passed_over() {
        Tables::new(Listing { outline: &[1, 2, 3], ..Listing::EMPTY }).open_outline();
    }
}
