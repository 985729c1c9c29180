//! Fate's `text`.

mod recall;
mod write;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use triomphe::Arc;

use super::message::Message;
use super::notes::Notes;
use super::origin::{Form, Origin};
use super::piece::{Mark, OwnedPiece, Piece, Pieces};
use super::span::{Span, Spans};
use super::{Str, limit};
use crate::trap::Cause;

/// Fate's `text`: characters, with the story's effects `E` around some of them.
///
/// It displays as its characters alone. [`spans`](Self::spans) and [`pieces`](Self::pieces) give
/// the effects too. Cloning it copies nothing. A paragraph may have a [`speaker`](Self::speaker),
/// and a paragraph or a label [`tags`](Self::tags); comparisons leave those out.
///
/// ```
/// use fate_runtime::Text;
///
/// enum Effect {
///     Bold,
/// }
///
/// fn markdown(text: &Text<Effect>) -> String {
///     let mut out = String::new();
///     for span in text.spans() {
///         let bold = span.effects().any(|effect| matches!(effect, Effect::Bold));
///         let fence = if bold { "**" } else { "" };
///         out += &format!("{fence}{}{fence}", span.text());
///     }
///     out
/// }
///
/// assert_eq!(markdown(&Text::from("Hello.")), "Hello.");
/// ```
pub struct Text<E>(Repr<E>);

enum Repr<E> {
    /// With the line that it is, if any.
    Static(&'static str, Option<&'static Message<'static>>),
    /// With how many bytes at the front of the buffer are only room for words to be put before it.
    Shared(Arc<Buffer<E>>, usize),
}

struct Buffer<E> {
    characters: String,
    /// Balanced, and in the order of their offsets.
    marks: Vec<Mark<E>>,
    notes: Option<Box<Notes<E>>>,
    origin: Origin<E>,
    /// The language and the values of a label that was offered twice, or nothing.
    values: Vec<u8>,
}

impl<E> Text<E> {
    /// The empty text.
    pub const fn new() -> Self {
        Self::from_static("")
    }

    /// A text without effects that borrows a constant, without allocating.
    #[inline]
    pub const fn from_static(characters: &'static str) -> Self {
        Self(Repr::Static(characters, None))
    }

    /// The characters, without the effects.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Static(characters, _) => characters,
            Repr::Shared(buffer, room) => buffer.characters.get(*room..).unwrap_or_default(),
        }
    }

    /// What it displays as, without the cost of a formatter.
    #[inline]
    #[allow(clippy::inherent_to_string_shadow_display, reason = "both give the same")]
    pub fn to_string(&self) -> String {
        self.as_str().to_owned()
    }

    /// The characters as a Fate string.
    pub fn plain(&self) -> Str {
        match &self.0 {
            Repr::Static(characters, _) => Str::from_static(characters),
            Repr::Shared(..) => self.as_str().into(),
        }
    }

    /// The runs of characters between the points where an effect starts or ends. None is empty.
    pub fn spans(&self) -> impl Iterator<Item = Span<'_, E>> + Clone {
        Spans::new(Pieces::new(self.as_str(), self.marks()))
    }

    /// The text as a tree, in the order of its markup. Effects around nothing are included.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_, E>> + Clone {
        Pieces::new(self.as_str(), self.marks())
    }

    /// `None` unless every `Open` has its `Close`.
    #[doc(hidden)]
    pub fn from_pieces(pieces: impl IntoIterator<Item = OwnedPiece<E>>) -> Option<Self> {
        let mut buffer = Buffer::new();
        let mut depth = 0_usize;
        for piece in pieces {
            match piece {
                OwnedPiece::Text(more) => limit::push_str(&mut buffer.characters, &more).ok()?,
                OwnedPiece::Open(effect) => {
                    depth += 1;
                    buffer.mark(Some(effect)).ok()?;
                }
                OwnedPiece::Close => {
                    depth = depth.checked_sub(1)?;
                    buffer.mark(None).ok()?;
                }
            }
        }
        (depth == 0).then(|| buffer.into_text())
    }

    /// The same text with each effect converted.
    pub fn map_effects<F>(&self, mut convert: impl FnMut(&E) -> F) -> Text<F> {
        let mut text = self.try_map(&mut |effect| Some(convert(effect))).unwrap_or_default();
        if let (Some(notes), Some(buffer)) = (self.notes(), text.own_buffer()) {
            buffer.notes = Some(Box::new(notes.map_effects(&mut convert)));
        }
        text
    }

    /// Leaves out any notes.
    pub(super) fn try_map<F>(&self, convert: &mut dyn FnMut(&E) -> Option<F>) -> Option<Text<F>> {
        let buffer = match &self.0 {
            Repr::Static(words, line) => return Some(Text(Repr::Static(words, *line))),
            Repr::Shared(buffer, _) => buffer,
        };
        let (characters, mut marks) = (self.to_string(), Vec::new());
        for mark in &buffer.marks {
            let opens = if let Some(effect) = &mark.opens { Some(convert(effect)?) } else { None };
            marks.push(Mark { offset: mark.offset, opens });
        }
        let origin = buffer.origin.try_map(convert)?;
        Some(Buffer { characters, marks, origin, ..Buffer::new() }.into_text())
    }

    /// These words, as the line that `message` is.
    #[inline]
    pub(crate) fn of_line(words: &'static str, message: &'static Message<'static>) -> Self {
        Self(Repr::Static(words, Some(message)))
    }

    /// The line that it is, and the alternatives that it took.
    pub(crate) fn line(&self) -> (Option<Form>, u64) {
        match &self.0 {
            Repr::Static(_, line) => (line.map(Form::Line), 0),
            Repr::Shared(buffer, _) => (buffer.origin.line.clone(), buffer.origin.picks),
        }
    }

    pub(super) fn identity(&self) -> Option<(&str, u32)> {
        match &self.0 {
            Repr::Static(_, line) => line.map(|it| (it.2.id, it.2.shape)),
            Repr::Shared(buffer, _) => buffer.origin.line.as_ref()?.identity(),
        }
    }

    /// Its origin, if that says how it was made.
    pub(crate) fn recipe(&self) -> Option<&Origin<E>> {
        match &self.0 {
            Repr::Static(..) => None,
            Repr::Shared(buffer, _) => Some(&buffer.origin).filter(|origin| origin.size > 0),
        }
    }

    pub(crate) fn notes(&self) -> Option<&Notes<E>> {
        match &self.0 {
            Repr::Static(..) => None,
            Repr::Shared(buffer, _) => buffer.notes.as_deref().filter(|notes| !notes.is_empty()),
        }
    }

    #[inline]
    pub(crate) fn has_buffer(&self) -> bool {
        matches!(self.0, Repr::Shared(..))
    }

    #[inline]
    fn marks(&self) -> &[Mark<E>] {
        match &self.0 {
            Repr::Static(..) => &[],
            Repr::Shared(buffer, _) => &buffer.marks,
        }
    }

    #[inline]
    fn own_buffer(&mut self) -> Option<&mut Buffer<E>> {
        match &mut self.0 {
            Repr::Shared(buffer, 0) => Arc::get_mut(buffer),
            _ => None,
        }
    }
}

impl<E: Clone> Text<E> {
    /// Copies it first, if it is shared.
    #[inline]
    fn buffer_mut(&mut self) -> &mut Buffer<E> {
        if self.own_buffer().is_none() {
            self.unshare();
        }
        self.own_buffer().expect("it is a new copy")
    }

    #[inline(never)]
    fn unshare(&mut self) {
        let mut copy = self.copy();
        copy.notes = self.notes().cloned().map(Box::new);
        *self = copy.into_text();
    }

    pub(crate) fn notes_mut(&mut self) -> &mut Notes<E> {
        self.buffer_mut().notes.get_or_insert_default()
    }

    pub(crate) fn origin_mut(&mut self) -> &mut Origin<E> {
        &mut self.buffer_mut().origin
    }

    pub(crate) fn without_notes(&self) -> Self {
        if self.notes().is_some() { self.copy().into_text() } else { self.clone() }
    }

    fn copy(&self) -> Buffer<E> {
        let ((line, picks), recipe) = (self.line(), self.recipe());
        let (steps, size) = recipe.map(|it| (it.steps.clone(), it.size)).unwrap_or_default();
        let origin = Origin { line, picks, steps, size };
        Buffer {
            characters: self.to_string(),
            marks: self.marks().to_vec(),
            origin,
            ..Buffer::new()
        }
    }
}

impl<E> Buffer<E> {
    fn new() -> Self {
        Self {
            characters: String::new(),
            marks: Vec::new(),
            notes: None,
            origin: Origin::of(None),
            values: Vec::new(),
        }
    }

    fn into_text(self) -> Text<E> {
        Text(Repr::Shared(Arc::new(self), 0))
    }

    fn mark(&mut self, opens: Option<E>) -> Result<(), Cause> {
        limit::reserve(&mut self.marks, 1)?;
        self.marks.push(Mark { offset: self.characters.len(), opens });
        Ok(())
    }
}

impl<E> Clone for Text<E> {
    #[inline]
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Repr::Static(characters, line) => Repr::Static(characters, *line),
            Repr::Shared(buffer, room) => Repr::Shared(buffer.clone(), *room),
        })
    }
}

impl<E> Default for Text<E> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<E> AsRef<str> for Text<E> {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl<E> From<Str> for Text<E> {
    fn from(string: Str) -> Self {
        string.as_static().map_or_else(|| String::from(string).into(), Self::from_static)
    }
}

impl<E> From<&str> for Text<E> {
    fn from(characters: &str) -> Self {
        characters.to_owned().into()
    }
}

impl<E> From<String> for Text<E> {
    fn from(characters: String) -> Self {
        Buffer { characters, ..Buffer::new() }.into_text()
    }
}

impl<E> fmt::Display for Text<E> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (f.width(), f.precision()) {
            (None, None) => f.write_str(self.as_str()),
            _ => f.pad(self.as_str()),
        }
    }
}

impl<E: fmt::Debug> fmt::Debug for Text<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.marks().is_empty() {
            fmt::Debug::fmt(self.as_str(), f)
        } else {
            f.debug_list().entries(self.pieces()).finish()
        }
    }
}

impl<E: PartialEq> PartialEq for Text<E> {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str() && self.marks() == other.marks()
    }
}

impl<E: Eq> Eq for Text<E> {}

/// Compares the characters alone.
impl<E> PartialEq<str> for Text<E> {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

/// Compares the characters alone.
impl<E> PartialEq<&str> for Text<E> {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

/// By characters, then by effects.
impl<E: PartialOrd> PartialOrd for Text<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.as_str(), self.marks()).partial_cmp(&(other.as_str(), other.marks()))
    }
}

impl<E: Ord> Ord for Text<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.as_str(), self.marks()).cmp(&(other.as_str(), other.marks()))
    }
}

impl<E: Hash> Hash for Text<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.as_str(), self.marks()).hash(state);
    }
}
