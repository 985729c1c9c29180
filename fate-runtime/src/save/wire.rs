//! The encoding that saves and outlines share. Reading trusts nothing.

use std::borrow::Cow;
use std::marker::PhantomData;

/// The number of the format that this release writes.
pub const FORMAT: u16 = 2;

/// What is wrong with some bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Malformed(pub &'static str);

pub const MISFIT: Malformed = Malformed("a value is not of its type");
pub const NO_PLACE: Malformed = Malformed("it names a place that its story does not have");

pub type Parsed<T> = Result<T, Malformed>;

pub type Name<'a> = Cow<'a, str>;

pub fn require(holds: bool, problem: &'static str) -> Parsed<()> {
    if holds { Ok(()) } else { Err(Malformed(problem)) }
}

/// What was read from the story's own outline. Only a damaged program could fail there.
#[track_caller]
pub fn sound<T>(parsed: Parsed<T>) -> T {
    parsed.unwrap_or_else(|problem| panic!("the story's outline is damaged: {}", problem.0))
}

pub trait Wire<'a>: Sized {
    fn write(&self, out: &mut Vec<u8>);

    fn read(input: &mut &'a [u8]) -> Parsed<Self>;
}

pub(super) fn take<'a>(input: &mut &'a [u8], length: usize) -> Parsed<&'a [u8]> {
    input.split_off(..length).ok_or(Malformed("a part runs past its end"))
}

/// The length of a list, every element of which takes at least one byte.
pub(super) fn read_count(input: &mut &[u8]) -> Parsed<usize> {
    let count = usize::read(input)?;
    require(count <= input.len(), "a list is longer than the bytes that hold it")?;
    Ok(count)
}

pub(super) fn read_list<'a, T>(
    input: &mut &'a [u8],
    mut read: impl FnMut(&mut &'a [u8]) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let count = read_count(input)?;
    // Nested lists can each claim all that remains, so a count alone reserves little.
    let mut items = Vec::with_capacity(count.min(128));
    for _ in 0..count {
        items.push(read(input)?);
    }
    Ok(items)
}

pub(super) fn write_bytes(bytes: &[u8], out: &mut Vec<u8>) {
    bytes.len().write(out);
    out.extend_from_slice(bytes);
}

pub(super) fn read_bytes<'a>(input: &mut &'a [u8]) -> Parsed<&'a [u8]> {
    let length = usize::read(input)?;
    take(input, length)
}

pub(super) fn read_str<'a>(input: &mut &'a [u8]) -> Parsed<&'a str> {
    str::from_utf8(read_bytes(input)?).map_err(|_| Malformed("a string is not UTF-8"))
}

impl<'a, const N: usize> Wire<'a> for [u8; N] {
    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let (bytes, rest) =
            input.split_first_chunk().ok_or(Malformed("a part runs past its end"))?;
        *input = rest;
        Ok(*bytes)
    }
}

impl<'a> Wire<'a> for u8 {
    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    #[inline]
    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        input.split_off_first().copied().ok_or(Malformed("a part runs past its end"))
    }
}

/// LEB128.
impl<'a> Wire<'a> for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = u8::read(input)?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Malformed("a number is too long"))
    }
}

macro_rules! narrower {
    ($($ty:ty)*) => {$(
        impl<'a> Wire<'a> for $ty {
            fn write(&self, out: &mut Vec<u8>) {
                (*self as u64).write(out);
            }

            fn read(input: &mut &'a [u8]) -> Parsed<Self> {
                u64::read(input)?.try_into().map_err(|_| Malformed("a number is too large"))
            }
        }
    )*};
}

narrower!(u32 usize);

/// Zigzag, so that small negative numbers are short too.
impl<'a> Wire<'a> for i64 {
    fn write(&self, out: &mut Vec<u8>) {
        ((self << 1) ^ (self >> 63)).cast_unsigned().write(out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let folded = u64::read(input)?;
        Ok((folded >> 1).cast_signed() ^ -(folded & 1).cast_signed())
    }
}

impl<'a> Wire<'a> for f64 {
    fn write(&self, out: &mut Vec<u8>) {
        self.to_le_bytes().write(out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        Wire::read(input).map(Self::from_le_bytes)
    }
}

impl<'a> Wire<'a> for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let byte = u8::read(input)?;
        require(byte < 2, "a flag is neither 0 nor 1")?;
        Ok(byte == 1)
    }
}

impl<'a> Wire<'a> for Name<'a> {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(self.as_bytes(), out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        read_str(input).map(Cow::Borrowed)
    }
}

impl<'a, T: Wire<'a>> Wire<'a> for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        read_list(input, T::read)
    }
}

impl<'a, T: Wire<'a>> Wire<'a> for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        bool::read(input)?.then(|| T::read(input)).transpose()
    }
}

impl<'a, A: Wire<'a>, B: Wire<'a>> Wire<'a> for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        Ok((A::read(input)?, B::read(input)?))
    }
}

/// An encoded `T`, which is copied or skipped without being parsed.
#[derive(Debug)]
pub struct Packed<'a, T>(Cow<'a, [u8]>, PhantomData<T>);

impl<'a, T: Wire<'a>> Packed<'a, T> {
    pub fn new(value: &T) -> Self {
        let mut bytes = Vec::new();
        value.write(&mut bytes);
        Self(Cow::Owned(bytes), PhantomData)
    }

    /// Parses it. This fails for one made by [`new`](Self::new), which is only ever written.
    pub fn open(&self) -> Parsed<T> {
        let Cow::Borrowed(mut input) = self.0 else { return Err(Malformed("a part is unwritten")) };
        let value = T::read(&mut input)?;
        require(input.is_empty(), "a part has bytes left over")?;
        Ok(value)
    }
}

impl<'a, T> Packed<'a, T> {
    /// Its first field alone.
    pub(super) fn first<Field: Wire<'a>>(&self) -> Parsed<Field> {
        let Cow::Borrowed(mut input) = self.0 else { return Err(Malformed("a part is unwritten")) };
        Field::read(&mut input)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl<T> Clone for Packed<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<'a, T> Wire<'a> for Packed<'a, T> {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(&self.0, out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        Ok(Self(Cow::Borrowed(read_bytes(input)?), PhantomData))
    }
}

/// A list in which any one entry is found without reading the others.
#[derive(Debug)]
pub struct Indexed<'a, T> {
    offsets: Packed<'a, ()>,
    entries: Packed<'a, T>,
}

impl<'a, T: Wire<'a>> Indexed<'a, T> {
    pub fn new(items: impl IntoIterator<Item = T>) -> Self {
        let (mut offsets, mut entries) = (Vec::new(), Vec::new());
        for item in items {
            offsets.extend_from_slice(&(entries.len() as u32).to_le_bytes());
            item.write(&mut entries);
        }
        Self {
            offsets: Packed(offsets.into(), PhantomData),
            entries: Packed(entries.into(), PhantomData),
        }
    }

    #[expect(clippy::len_without_is_empty, reason = "nothing asks that")]
    pub fn len(&self) -> usize {
        self.offsets.0.len() / 4
    }

    pub fn get(&self, index: usize) -> Parsed<T> {
        let missing = Malformed("it names something that the story does not have");
        let offset = self.offsets.0.as_chunks().0.get(index).ok_or(missing)?;
        let Cow::Borrowed(entries) = self.entries.0 else { return Err(missing) };
        T::read(&mut entries.get(u32::from_le_bytes(*offset) as usize..).ok_or(missing)?)
    }

    pub fn all(&self) -> Parsed<Vec<T>> {
        (0..self.len()).map(|index| self.get(index)).collect()
    }
}

impl<'a, T> Wire<'a> for Indexed<'a, T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.offsets.write(out);
        self.entries.write(out);
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        Ok(Self { offsets: Wire::read(input)?, entries: Wire::read(input)? })
    }
}

/// Declares structs that are encoded as their fields in order.
macro_rules! records {
    ($(
        $(#[$meta:meta])*
        $vis:vis struct $name:ident $(<$life:lifetime>)? {
            $($(#[$field_meta:meta])* pub $field:ident: $ty:ty,)*
        }
    )*) => {$(
        $(#[$meta])*
        $vis struct $name $(<$life>)? {
            $($(#[$field_meta])* pub $field: $ty,)*
        }

        impl<'a> $crate::save::wire::Wire<'a> for $name $(<$life>)? {
            fn write(&self, out: &mut Vec<u8>) {
                $($crate::save::wire::Wire::write(&self.$field, out);)*
            }

            fn read(input: &mut &'a [u8]) -> $crate::save::wire::Parsed<Self> {
                Ok(Self { $($field: $crate::save::wire::Wire::read(input)?,)* })
            }
        }
    )*};
}

/// Declares enums that are encoded as one byte. Saves hold these numbers: add only at the end.
macro_rules! codes {
    ($($(#[$meta:meta])* pub enum $name:ident { $($(#[$doc:meta])* $variant:ident,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl<'a> $crate::save::wire::Wire<'a> for $name {
            fn write(&self, out: &mut Vec<u8>) {
                out.push(*self as u8);
            }

            fn read(input: &mut &'a [u8]) -> $crate::save::wire::Parsed<Self> {
                let code = usize::from(<u8 as $crate::save::wire::Wire>::read(input)?);
                let unknown = $crate::save::wire::Malformed("a code is unknown");
                [$(Self::$variant),*].get(code).copied().ok_or(unknown)
            }
        }
    )*};
}

pub(super) use {codes, records};
