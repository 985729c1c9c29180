//! What a paragraph or a label has besides its words: a speaker and tags.

use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::Text;

/// Names a story's `Speaker` and `Tag` enums. Its `Effect` implements this, so that its texts can
/// give them.
pub trait Dialogue {
    /// The story's speakers.
    type Speaker: Copy;
    /// The story's tags.
    type Tag: Clone + Send + Sync + 'static;

    #[doc(hidden)]
    fn speaker(_index: u32) -> Option<Self::Speaker> {
        None
    }

    #[doc(hidden)]
    fn find_speaker(_id: &str) -> Option<(u32, &'static str)> {
        None
    }
}

/// The `Speaker` or the `Tag` of a story that declares none. It has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Undeclared {}

pub(crate) struct Notes<E> {
    pub speaker: Option<Speaker<E>>,
    /// A `Vec` of tags. `Text` has no parameter for their type, and released hosts name it as it is.
    tags: Option<AssertUnwindSafe<Arc<dyn Any + Send + Sync>>>,
}

#[derive(Clone)]
pub(crate) struct Speaker<E> {
    pub index: u32,
    /// As it is declared.
    pub id: &'static str,
    pub name: Text<E>,
}

impl<E> Default for Notes<E> {
    fn default() -> Self {
        Self { speaker: None, tags: None }
    }
}

impl<E: Clone> Clone for Notes<E> {
    fn clone(&self) -> Self {
        self.with_speaker(self.speaker.clone())
    }
}

impl<E> Notes<E> {
    pub fn tags<Tag: 'static>(&self) -> &[Tag] {
        self.tags.as_ref().and_then(|tags| tags.0.downcast_ref::<Vec<Tag>>()).map_or(&[], |it| it)
    }

    pub fn set_tags<Tag: Send + Sync + 'static>(&mut self, tags: Vec<Tag>) {
        self.tags = (!tags.is_empty()).then(|| AssertUnwindSafe(Arc::new(tags) as _));
    }

    pub fn is_empty(&self) -> bool {
        self.speaker.is_none() && self.tags.is_none()
    }

    pub fn map_effects<F>(&self, convert: &mut dyn FnMut(&E) -> F) -> Notes<F> {
        let speaker = self.speaker.as_ref().map(|Speaker { index, id, name }| Speaker {
            index: *index,
            id,
            name: name.map_effects(convert),
        });
        self.with_speaker(speaker)
    }

    fn with_speaker<F>(&self, speaker: Option<Speaker<F>>) -> Notes<F> {
        Notes { speaker, tags: self.tags.as_ref().map(|tags| AssertUnwindSafe(tags.0.clone())) }
    }
}

impl<E: Dialogue> Text<E> {
    /// Who says this paragraph, if anybody does.
    pub fn speaker(&self) -> Option<E::Speaker> {
        E::speaker(self.notes()?.speaker.as_ref()?.index)
    }

    /// The tags of this paragraph or label, in the order in which they are written.
    pub fn tags(&self) -> &[E::Tag] {
        self.notes().map_or(&[], Notes::tags)
    }
}

impl<E> Text<E> {
    /// The name to display for the [`speaker`](Self::speaker). It is no part of the text.
    pub fn speaker_name(&self) -> Option<&Self> {
        Some(&self.notes()?.speaker.as_ref()?.name)
    }

    /// The name under which the story declares the [`speaker`](Self::speaker).
    pub fn speaker_id(&self) -> Option<&'static str> {
        Some(self.notes()?.speaker.as_ref()?.id)
    }
}
