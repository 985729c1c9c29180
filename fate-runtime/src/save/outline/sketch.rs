//! Statements as a tree of fingerprints.

use std::ops::Range;

use crate::save::digest::Words;
use crate::save::wire::{Name, Parsed, Wire, codes, read_list, require};

/// The deepest sketch that is read. The limit on nesting keeps every real story below it.
const DEPTH: usize = 1000;

codes! {
    pub enum Kind {
        /// A statement that cannot pause and holds no others.
        Other,
        Paragraph,
        Assertion,
        Command,
        Visit,
        Prompt,
        /// Its children are all its options, whatever conditions and loops they stand in.
        Choice,
        Option,
        /// Its children are arms.
        Conditional,
        Arm,
        /// Its children are a body and perhaps a step.
        Loop,
        ForEach,
        Body,
        Step,
        Block,
        /// The root of a list of the next three.
        Sites,
        Vary,
        Once,
        Lambda,
    }
}

impl Kind {
    /// Whether its children are alternatives, whose order says little about which is which.
    pub(in crate::save) fn holds_alternatives(self) -> bool {
        matches!(self, Self::Choice | Self::Conditional | Self::Sites)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Other => "instruction",
            Self::Paragraph => "paragraph",
            Self::Assertion => "assertion",
            Self::Command => "extra instruction",
            Self::Visit => "visit",
            Self::Prompt => "prompt",
            Self::Choice => "choice",
            Self::Option => "option",
            Self::Conditional => "conditional",
            Self::Arm => "branch",
            Self::Loop | Self::ForEach | Self::Body | Self::Step => "loop",
            Self::Block | Self::Sites => "block",
            Self::Vary => "vary",
            Self::Once => "once",
            Self::Lambda => "lambda",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node<'a> {
    pub kind: Kind,
    /// How many of the nodes after it are inside it.
    pub size: u32,
    /// A hash of its own expressions, without their prose. Zero if it has none.
    pub logic: u32,
    /// A hash of its own prose. Zero if it has none.
    pub text: u32,
    pub words: Words,
    /// What no edit may change: the target of a visit, the kind of a prompt, the name of a command.
    /// For an option, the name of its entry, which it may gain or lose.
    pub name: Name<'a>,
}

impl Node<'_> {
    pub fn new(kind: Kind) -> Self {
        Self { kind, size: 0, logic: 0, text: 0, words: Words::default(), name: Name::default() }
    }

    pub(in crate::save) fn is_named_entry(&self) -> bool {
        matches!(self.kind, Kind::Option | Kind::Once) && !self.name.is_empty()
    }
}

const HAS_LOGIC: u8 = 1;
const HAS_TEXT: u8 = 2;
const HAS_NAME: u8 = 4;
const FLAG_BITS: u32 = 3;

impl<'a> Wire<'a> for Node<'a> {
    fn write(&self, out: &mut Vec<u8>) {
        let flag = |flag, is_set| if is_set { flag } else { 0 };
        let flags = flag(HAS_LOGIC, self.logic != 0)
            | flag(HAS_TEXT, self.text != 0)
            | flag(HAS_NAME, !self.name.is_empty());
        out.push((self.kind as u8) << FLAG_BITS | flags);
        self.size.write(out);
        if self.logic != 0 {
            self.logic.to_le_bytes().write(out);
        }
        if self.text != 0 {
            self.text.to_le_bytes().write(out);
            self.words.write(out);
        }
        if !self.name.is_empty() {
            self.name.write(out);
        }
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let head = u8::read(input)?;
        let mut node = Self::new(Kind::read(&mut &[head >> FLAG_BITS][..])?);
        node.size = Wire::read(input)?;
        if head & HAS_LOGIC != 0 {
            node.logic = u32::from_le_bytes(Wire::read(input)?);
        }
        if head & HAS_TEXT != 0 {
            node.text = u32::from_le_bytes(Wire::read(input)?);
            node.words = Wire::read(input)?;
        }
        if head & HAS_NAME != 0 {
            node.name = Wire::read(input)?;
        }
        Ok(node)
    }
}

/// One tree, each node before those inside it.
#[derive(Clone, Debug, Default)]
pub struct Sketch<'a>(pub Vec<Node<'a>>);

impl Sketch<'_> {
    /// A node and all that is inside it.
    pub fn extent(&self, node: usize) -> Range<usize> {
        node..node + 1 + self.0[node].size as usize
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let end = self.extent(node).end;
        let inside = move |child: usize| (child < end).then_some(child);
        std::iter::successors(inside(node + 1), move |child| inside(self.extent(*child).end))
    }
}

impl<'a> Wire<'a> for Sketch<'a> {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        const TANGLED: &str = "an outline is not a tree";
        let nodes = read_list(input, Node::read)?;
        require(nodes.first().is_some_and(|root| root.size as usize == nodes.len() - 1), TANGLED)?;
        let mut ends = vec![nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            while ends.pop_if(|end| *end == index).is_some() {}
            let fits = ends.last().is_some_and(|end| (node.size as usize) < end - index);
            require(fits && ends.len() < DEPTH, TANGLED)?;
            ends.push(index + 1 + node.size as usize);
        }
        Ok(Self(nodes))
    }
}
