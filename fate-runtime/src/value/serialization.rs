//! The values, for serde. Strings and collections have the forms of the standard library's.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Dialogue, Dict, List, OwnedPiece, Piece, Set, Speaker, Str, Text};

impl Serialize for Str {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl<'de> Deserialize<'de> for Str {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}

impl<T: Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}

impl<T: Serialize> Serialize for Set<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Deserialize<'de> + Clone + PartialOrd> Deserialize<'de> for Set<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}

/// As a list of pairs, since a key may be of a type that JSON's maps refuse.
impl<K: Serialize, V: Serialize> Serialize for Dict<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries())
    }
}

impl<'de, K, V> Deserialize<'de> for Dict<K, V>
where
    K: Deserialize<'de> + Clone + PartialOrd,
    V: Deserialize<'de> + Clone,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<(K, V)>::deserialize(deserializer).map(Self::from_iter)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Text")]
struct Line<Piece, Tags> {
    pieces: Vec<Piece>,
    /// The id, and the name to display.
    speaker: Option<(String, Vec<Piece>)>,
    tags: Tags,
}

impl<E: Serialize + Dialogue<Tag: Serialize>> Serialize for Text<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let speaker = self.speaker_id().zip(self.speaker_name());
        let speaker = speaker.map(|(id, name)| (id.to_owned(), name.pieces().collect()));
        let pieces: Vec<Piece<'_, E>> = self.pieces().collect();
        Line { pieces, speaker, tags: self.tags() }.serialize(serializer)
    }
}

impl<'de, E: Clone + Deserialize<'de> + Dialogue<Tag: Deserialize<'de>>> Deserialize<'de>
    for Text<E>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let line = Line::<OwnedPiece<E>, Vec<E::Tag>>::deserialize(deserializer)?;
        let whole = |pieces| {
            Self::from_pieces(pieces)
                .ok_or_else(|| D::Error::custom("a text's effects are unpaired"))
        };
        let mut text = whole(line.pieces)?;
        if let Some((id, name)) = line.speaker {
            let unknown = || D::Error::custom(format!("the story has no speaker {id:?}"));
            let (index, id) = E::find_speaker(&id).ok_or_else(unknown)?;
            text.notes_mut().speaker = Some(Speaker { index, id, name: whole(name)? });
        }
        if !line.tags.is_empty() {
            text.notes_mut().set_tags(line.tags);
        }
        Ok(text)
    }
}
