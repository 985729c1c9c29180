//! The encoding of a story's values. Fields go by position: the schema has their names.

use std::borrow::Cow;
use std::collections::HashMap;

use super::wire::{
    Malformed, Parsed, Wire, codes, read_bytes, read_list, read_str, require, write_bytes,
};
use crate::reflect::{Data, origin_from_data, origin_to_data};
use crate::value::{Cell, Extra, OwnedPiece, Piece, Str, Text};

/// How deep values may nest. Everything that walks a loaded value recurses this far at most.
const DEPTH: usize = 500;

codes! {
    pub enum Tag {
        Int,
        Float,
        False,
        True,
        String,
        PlainText,
        /// Pieces follow: a `String`, an `Open` with its effect, or a `Close`.
        Text,
        Open,
        Close,
        List,
        Tuple,
        Variant,
        Cell,
        UnsetExtra,
        Extra,
        /// The origin of a text follows, and then the text.
        Line,
    }
}

/// An encoded value.
#[derive(Clone, Debug)]
pub struct Value<'a>(Cow<'a, [u8]>);

impl Value<'_> {
    /// Encodes a value in which no extra is set.
    pub fn constant(data: &Data) -> Self {
        Encoder::default().pack(data)
    }

    /// `extras` are the values of the save's table of extras.
    pub fn open(&self, extras: &[Data]) -> Parsed<Data> {
        let mut input = &*self.0;
        let data = decode(&mut input, extras, DEPTH)?;
        require(input.is_empty(), "a value has bytes left over")?;
        Ok(data)
    }
}

impl<'a> Wire<'a> for Value<'a> {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(&self.0, out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        read_bytes(input).map(|bytes| Self(bytes.into()))
    }
}

#[derive(Default)]
pub(super) struct Encoder {
    /// Each of the host's values once, with the name of its type.
    pub extras: Vec<(Str, Extra)>,
    places: HashMap<usize, usize>,
}

impl Encoder {
    pub fn pack<'a>(&mut self, data: &Data) -> Value<'a> {
        let mut bytes = Vec::with_capacity(64);
        self.encode(data, &mut bytes);
        Value(bytes.into())
    }

    fn encode(&mut self, data: &Data, out: &mut Vec<u8>) {
        match data {
            Data::Int(number) => (Tag::Int, *number).write(out),
            Data::Float(number) => (Tag::Float, *number).write(out),
            Data::Bool(truth) => if *truth { Tag::True } else { Tag::False }.write(out),
            Data::Str(string) => encode_string(Tag::String, string, out),
            Data::Text(text) => self.encode_text(text, out),
            Data::List(values) => {
                Tag::List.write(out);
                self.encode_all(values.iter(), out);
            }
            Data::Tuple(values) => {
                Tag::Tuple.write(out);
                self.encode_all(values.iter(), out);
            }
            Data::Record(fields) => {
                Tag::Tuple.write(out);
                self.encode_all(fields.iter().map(|field| &field.1), out);
            }
            Data::Variant(name, values) => {
                encode_string(Tag::Variant, name, out);
                self.encode_all(values.iter(), out);
            }
            Data::Cell(cell) => (Tag::Cell, (cell.index, cell.generation)).write(out),
            Data::Extra(name, extra) => match extra.address() {
                None => Tag::UnsetExtra.write(out),
                Some(address) => {
                    let place = *self.places.entry(address).or_insert(self.extras.len());
                    if place == self.extras.len() {
                        self.extras.push((name.clone(), extra.clone()));
                    }
                    (Tag::Extra, place).write(out);
                }
            },
        }
    }

    fn encode_all<'d>(&mut self, all: impl ExactSizeIterator<Item = &'d Data>, out: &mut Vec<u8>) {
        all.len().write(out);
        for value in all {
            self.encode(value, out);
        }
    }

    fn encode_text(&mut self, text: &Text<Data>, out: &mut Vec<u8>) {
        if let Some(origin) = origin_to_data(text) {
            Tag::Line.write(out);
            self.encode(&origin, out);
        }
        if text.pieces().all(|piece| matches!(piece, Piece::Text(_))) {
            return encode_string(Tag::PlainText, text.as_str(), out);
        }
        (Tag::Text, text.pieces().count()).write(out);
        for piece in text.pieces() {
            match piece {
                Piece::Text(characters) => encode_string(Tag::String, characters, out),
                Piece::Open(effect) => {
                    Tag::Open.write(out);
                    self.encode(effect, out);
                }
                Piece::Close => Tag::Close.write(out),
            }
        }
    }
}

fn encode_string(tag: Tag, string: &str, out: &mut Vec<u8>) {
    tag.write(out);
    write_bytes(string.as_bytes(), out);
}

fn decode(input: &mut &[u8], extras: &[Data], room: usize) -> Parsed<Data> {
    let room = room.checked_sub(1).ok_or(Malformed("values are nested more than 500 deep"))?;
    let all = |input: &mut &[u8]| read_list(input, |input| decode(input, extras, room));
    match Tag::read(input)? {
        Tag::List => all(input).map(Data::List),
        Tag::Tuple => all(input).map(Data::Tuple),
        Tag::Variant => {
            let name = read_str(input)?;
            all(input).map(|values| Data::Variant(name.into(), values))
        }
        Tag::Text => decode_text(input, extras, room),
        Tag::Line => decode_line(input, extras, room),
        tag => decode_leaf(tag, input, extras),
    }
}

/// Kept out of `decode`, so that each level of its recursion uses little stack.
fn decode_leaf(tag: Tag, input: &mut &[u8], extras: &[Data]) -> Parsed<Data> {
    Ok(match tag {
        Tag::Int => Data::Int(Wire::read(input)?),
        Tag::Float => Data::Float(Wire::read(input)?),
        Tag::False | Tag::True => Data::Bool(tag == Tag::True),
        Tag::String => Data::Str(read_str(input)?.into()),
        Tag::PlainText => Data::Text(read_str(input)?.into()),
        Tag::Cell => Data::Cell(Cell { index: Wire::read(input)?, generation: Wire::read(input)? }),
        Tag::UnsetExtra => Data::Extra(Str::new(), Extra::default()),
        Tag::Extra => {
            extras.get(usize::read(input)?).ok_or(Malformed("an extra value is missing"))?.clone()
        }
        _ => return Err(Malformed("an effect is outside a text")),
    })
}

#[inline(never)]
fn decode_line(input: &mut &[u8], extras: &[Data], room: usize) -> Parsed<Data> {
    let origin = origin_from_data(&decode(input, extras, room)?);
    // The text is no deeper than it would be by itself.
    let text = match Tag::read(input)? {
        Tag::Text => decode_text(input, extras, room),
        tag => decode_leaf(tag, input, extras),
    };
    let (Some(origin), Data::Text(mut text)) = (origin, text?) else {
        return Err(Malformed("a text has no sound origin"));
    };
    *text.origin_mut() = origin;
    Ok(Data::Text(text))
}

fn decode_text(input: &mut &[u8], extras: &[Data], room: usize) -> Parsed<Data> {
    const BROKEN: Malformed = Malformed("the effects of a text do not nest");
    let pieces = read_list(input, |input| match Tag::read(input)? {
        Tag::String => Ok(OwnedPiece::Text(read_str(input)?.to_owned())),
        Tag::Open => decode(input, extras, room).map(OwnedPiece::Open),
        Tag::Close => Ok(OwnedPiece::Close),
        _ => Err(BROKEN),
    })?;
    Text::from_pieces(pieces).map(Data::Text).ok_or(BROKEN)
}

/// The type of an extra that was set in the save and has no value now. One that was never set has
/// no name.
pub(super) fn refused_extra(data: &Data) -> Option<&Str> {
    match data {
        Data::Extra(name, extra) if !name.is_empty() && !extra.is_set() => Some(name),
        _ => None,
    }
}
