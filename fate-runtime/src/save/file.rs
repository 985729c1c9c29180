//! The bytes of a save. docs/save-format.md describes them, and the sample saves in the tests pin
//! them.

use super::digest::crc32;
use super::error::LoadError;
use super::outline::{Scene, Schema, Sites, Sketch};
use super::sections::{Sections, UNKNOWN_SECTION};
use super::value::Value;
use super::wire::{FORMAT, Malformed, Name, Packed, Parsed, Wire, records, require};
use crate::prompt_kind::PromptKind;
use crate::reflect::Data;
use crate::value::Vary;

const MAGIC: &[u8; 8] = b"FATESAVE";
/// The magic, the format and the length of the whole save.
const HEADER: usize = 8 + 2 + 8;
const CHECKSUM: usize = 4;

pub type SavedRewind = ([u8; 16], Vec<(usize, Vary)>);

records! {
    pub struct File<'a> {
        pub fingerprint: [u8; 8],
        pub landmarks: Packed<'a, Vec<Name<'a>>>,
        pub schema: Packed<'a, Schema<'a>>,
        pub lambdas: Packed<'a, Sketch<'a>>,
        /// The sequences on the stacks, with their numbers. The top level, if there is none.
        pub scenes: Vec<(u32, Packed<'a, Scene<'a>>)>,
        pub extras: Vec<SavedExtra<'a>>,
        /// The values that `partial` has bound, and the starts of pointers' paths.
        pub links: Vec<Value<'a>>,
        pub globals: Value<'a>,
        pub heap: Value<'a>,
        pub frames: Vec<SavedFrame<'a>>,
        /// The loop variables of an option that has just been chosen.
        pub passed: Value<'a>,
        /// At most one of `offers`, `prompt`, `answer` and `fault` is set.
        pub offers: Vec<SavedOffer<'a>>,
        pub prompt: Option<(PromptKind, Value<'a>)>,
        pub answer: Option<Value<'a>>,
        pub fault: Option<Name<'a>>,
        pub setting_up: bool,
        pub loans: u64,
        pub random: [u8; 16],
        pub visits: Vec<SavedVisits<'a>>,
        pub onces: SavedSites<'a, bool>,
        pub varies: SavedSites<'a, Vary>,
        /// The generator and the varies before the open choice or prompt changed them.
        pub rewind: Option<SavedRewind>,
        pub sections: Sections<'a>,
    }

    pub struct SavedExtra<'a> {
        pub type_name: Name<'a>,
        /// Its rank in the order in which the host made them.
        pub age: usize,
        pub bytes: Option<Vec<u8>>,
    }

    #[derive(Clone)]
    pub struct SavedFrame<'a> {
        /// An index into `scenes`.
        pub scene: usize,
        pub point: u32,
        /// Only for messages.
        pub line: u32,
        pub locals: Value<'a>,
    }

    #[derive(Clone)]
    pub struct SavedOffer<'a> {
        /// A text, or the variant of an input event.
        pub label: Value<'a>,
        pub point: u32,
        pub bound: Option<Value<'a>>,
    }

    pub struct SavedVisits<'a> {
        pub sequence: usize,
        pub name: Name<'a>,
        pub count: i64,
    }
}

/// The sites that have left their first state, by number, and the groups that they are in.
pub struct SavedSites<'a, State> {
    pub states: Vec<(usize, State)>,
    pub groups: Vec<Packed<'a, Sites<'a>>>,
}

impl<'a> File<'a> {
    pub fn open_links(&self, extras: &[Data]) -> Parsed<Vec<Data>> {
        self.links.iter().map(|link| link.open(extras)).collect()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(1024 + self.schema.bytes().len());
        bytes.extend_from_slice(MAGIC);
        bytes.extend_from_slice(&self.format().to_le_bytes());
        bytes.resize(HEADER, 0);
        self.write(&mut bytes);
        bytes.extend_from_slice(&[0; CHECKSUM]);
        seal(&mut bytes);
        bytes
    }

    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let Some(mut rest) = bytes.strip_prefix(MAGIC) else {
            let is_cut = !bytes.is_empty() && MAGIC.starts_with(bytes);
            return Err(if is_cut { LoadError::Truncated } else { LoadError::NotASave });
        };
        let format = Wire::read(&mut rest).map(u16::from_le_bytes).or(Err(LoadError::Truncated))?;
        if format > FORMAT {
            return Err(LoadError::Newer(format));
        }
        let length = Wire::read(&mut rest).map(u64::from_le_bytes).or(Err(LoadError::Truncated))?;
        let Some((mut body, checksum)) = rest.split_last_chunk() else {
            return Err(LoadError::Truncated);
        };
        if length > bytes.len() as u64 {
            return Err(LoadError::Truncated);
        }
        require(length == bytes.len() as u64, "it is longer than it says")?;
        let is_intact = crc32(&bytes[..bytes.len() - CHECKSUM]) == u32::from_le_bytes(*checksum);
        require(is_intact, "its checksum is wrong")?;
        let file = Self::read(&mut body).map_err(|problem| match problem {
            UNKNOWN_SECTION if format > 1 => LoadError::Newer(format),
            problem => problem.into(),
        })?;
        require(file.format() == format, "it is not in the format that it says")?;
        Ok(file)
    }

    pub fn format(&self) -> u16 {
        if self.sections.undeclared.is_some() { FORMAT } else { 1 }
    }
}

/// Writes the length and the checksum of a save. A fuzzer needs this to get past them.
pub fn seal(bytes: &mut [u8]) {
    let length = (bytes.len() as u64).to_le_bytes();
    if let Some((rest, checksum)) = bytes.split_last_chunk_mut::<CHECKSUM>()
        && let Some(place) = rest.get_mut(HEADER - length.len()..HEADER)
    {
        place.copy_from_slice(&length);
        *checksum = crc32(rest).to_le_bytes();
    }
}

impl<'a, State: Wire<'a>> Wire<'a> for SavedSites<'a, State> {
    fn write(&self, out: &mut Vec<u8>) {
        self.states.write(out);
        self.groups.write(out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        Ok(Self { states: Wire::read(input)?, groups: Wire::read(input)? })
    }
}

impl<'a> Wire<'a> for Vary {
    fn write(&self, out: &mut Vec<u8>) {
        (self.position, self.deck.to_vec()).write(out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        Ok(Self { position: Wire::read(input)?, deck: Vec::read(input)?.into() })
    }
}

impl<'a> Wire<'a> for PromptKind {
    fn write(&self, out: &mut Vec<u8>) {
        match *self {
            Self::Int { min, max } => (0_u8, (min, max)).write(out),
            Self::Float { min, max } => (1_u8, (min, max)).write(out),
            Self::String { min, max } => (2_u8, (min, max)).write(out),
            Self::Command { min, max } => (3_u8, (min, max)).write(out),
        }
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let kind = match u8::read(input)? {
            0 => Wire::read(input).map(|(min, max)| Self::Int { min, max }),
            1 => Wire::read(input).map(|(min, max)| Self::Float { min, max }),
            2 => Wire::read(input).map(|(min, max)| Self::String { min, max }),
            3 => Wire::read(input).map(|(min, max)| Self::Command { min, max }),
            _ => Err(Malformed("a prompt is of no known kind")),
        }?;
        require(kind.has_answers(), "a prompt has no valid answer")?;
        Ok(kind)
    }
}
