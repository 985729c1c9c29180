//! A save as a field of a game's own structures.

use std::fmt;
use std::ops::Deref;

/// The bytes of a save, for a game that keeps them inside its own data.
///
/// With the `serde` feature it is written as bytes in binary formats and as a string of
/// hexadecimal digits in readable ones. Deserializing does not load it, so a save that an edited
/// story refuses leaves the rest of the game's data readable.
///
/// ```
/// use fate_runtime::Save;
///
/// struct Slot {
///     minutes_played: u32,
///     story: Save,
/// }
///
/// # let bytes = vec![1, 2, 3];
/// let slot = Slot { minutes_played: 90, story: bytes.into() };
/// let bytes: &[u8] = &slot.story;
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Save(Vec<u8>);

impl From<Vec<u8>> for Save {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl From<Save> for Vec<u8> {
    fn from(save: Save) -> Self {
        save.0
    }
}

impl Deref for Save {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for Save {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl fmt::Debug for Save {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Save({} bytes)", self.len())
    }
}

#[cfg(feature = "serde")]
mod serialization {
    use std::fmt;

    use serde::de::{Error, SeqAccess, Visitor};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Save;

    struct Hexadecimal<'a>(&'a [u8]);

    impl fmt::Display for Hexadecimal<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
        }
    }

    impl Serialize for Save {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            if serializer.is_human_readable() {
                serializer.collect_str(&Hexadecimal(self))
            } else {
                serializer.serialize_bytes(self)
            }
        }
    }

    impl<'de> Deserialize<'de> for Save {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            if deserializer.is_human_readable() {
                deserializer.deserialize_str(SaveVisitor)
            } else {
                deserializer.deserialize_byte_buf(SaveVisitor)
            }
        }
    }

    struct SaveVisitor;

    impl<'de> Visitor<'de> for SaveVisitor {
        type Value = Save;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("the bytes of a save, or their hexadecimal digits")
        }

        fn visit_str<E: Error>(self, digits: &str) -> Result<Save, E> {
            let digit = |digit: u8| char::from(digit).to_digit(16);
            let byte = |pair: &[u8]| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8);
            let bytes = digits.as_bytes().chunks(2).map(byte).collect::<Option<_>>();
            bytes.map(Save).ok_or_else(|| E::custom("a save must be pairs of hexadecimal digits"))
        }

        fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Save, E> {
            Ok(Save(bytes.to_vec()))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<Save, A::Error> {
            let bytes = std::iter::from_fn(|| bytes.next_element::<u8>().transpose());
            bytes.collect::<Result<_, _>>().map(Save)
        }
    }
}
