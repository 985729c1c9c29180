//! What the outline knows of one sequence.

use super::sketch::Sketch;
use crate::save::value::Value;
use crate::save::wire::{NO_PLACE, Name, Packed, Parsed, codes, records};

codes! {
    /// How a point relates to its node.
    pub enum Role {
        Start,
        /// After a paragraph, a failed assertion, a command or a visit.
        After,
        /// At a choice or a prompt.
        Open,
        Answered,
        /// At the start of an option's body.
        Chosen,
        /// At the head of a loop.
        Round,
        /// Where branches join. No frame stands here.
        Passing,
        /// Where the set-up of the top level ends, before its node.
        Ready,
    }
}

records! {
    #[derive(Clone, Debug)]
    pub struct Scene<'a> {
        /// Empty for the top level.
        pub name: Name<'a>,
        /// Where a frame can be, by its number.
        pub points: Vec<Point>,
        /// The shape of its frame, that of its arguments, then those of its options' loop variables.
        pub shapes: Vec<Shape<'a>>,
        pub sketch: Packed<'a, Sketch<'a>>,
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Point {
        pub role: Role,
        pub node: usize,
        /// The shape of the loop variables of a chosen option. Zero if it has none.
        pub bound: usize,
    }

    /// One variant of a story's `Locals`.
    #[derive(Clone, Debug)]
    pub struct Shape<'a> {
        pub variant: Name<'a>,
        pub slots: Vec<Slot<'a>>,
    }

    #[derive(Clone, Debug)]
    pub struct Slot<'a> {
        /// In parentheses if the compiler made it.
        pub name: Name<'a>,
        /// The type of what the slot holds, which is a cell if the local's address is taken.
        pub ty: usize,
        /// How many nodes are around its scope.
        pub depth: usize,
        /// The first node at which it is in scope, and the first at which it no longer is.
        pub scope: (usize, usize),
        /// The first node from which nothing reads it.
        pub needed_until: usize,
        /// Its first value, if that is a constant.
        pub initial: Option<Value<'a>>,
    }
}

impl<'a> Scene<'a> {
    /// An error unless a frame can stand at that point.
    pub fn point(&self, number: u32) -> Parsed<Point> {
        let point = self.points.get(number as usize).copied();
        point.filter(|point| point.role != Role::Passing).ok_or(NO_PLACE)
    }

    pub fn slots(&self, shape: usize) -> &[Slot<'a>] {
        self.shapes.get(shape).map_or(&[], |shape| &shape.slots)
    }

    /// The slots of a shape that hold a value at a point. When an option has just been chosen, its
    /// loop variables have yet to be moved into the frame.
    pub fn live_slots(
        &self,
        (shape, point): (usize, Point),
    ) -> impl Iterator<Item = (usize, &Slot<'a>)> {
        let is_waiting = shape == 0 && point.bound != 0;
        let bound = self.slots(point.bound).first().filter(|_| is_waiting).map(|slot| slot.depth);
        let slots = self.slots(shape).iter().enumerate();
        slots.filter(move |(_, slot)| slot.is_in_scope(point) && Some(slot.depth) != bound)
    }
}

impl Point {
    /// The shape of a frame that stands here.
    pub fn shape(self) -> usize {
        usize::from(self.role == Role::Start)
    }
}

impl Slot<'_> {
    pub(in crate::save) fn is_hidden(&self) -> bool {
        self.name.starts_with('(')
    }

    pub(in crate::save) fn is_in_scope(&self, point: Point) -> bool {
        (self.scope.0..self.scope.1).contains(&point.node)
    }

    pub(in crate::save) fn is_needed(&self, point: Point) -> bool {
        point.node.saturating_add(usize::from(point.role == Role::After)) < self.needed_until
    }
}
