//! Writes messages and other texts into a text.

use triomphe::Arc;

use super::{Buffer, Repr, Text};
use crate::trap::Cause;
use crate::value::message::{self, Gap, Gaps, Message, Part};
use crate::value::notes::Notes;
use crate::value::origin::{Locale, Origin, Translator};
use crate::value::piece::Mark;
use crate::value::{limit, show, spacing};

impl<E: Clone> Text<E> {
    /// Becomes `message` with these arguments, or empty on a fault.
    #[doc(hidden)]
    #[inline(never)]
    pub fn rewrite(&mut self, message: &Message<'_>, parts: &[Part<'_, E>]) -> Result<(), Cause> {
        self.rewrite_in(message, parts, None).map(drop)
    }

    /// The same, in a translation if there is a `translator`. It has no origin yet.
    #[inline(always)]
    pub(crate) fn rewrite_in(
        &mut self,
        message: &Message<'_>,
        parts: &[Part<'_, E>],
        translator: Option<&dyn Translator<E>>,
    ) -> Result<&mut Origin<E>, Cause> {
        if self.own_buffer().is_none() {
            *self = Self::with_room(0, message, parts)?;
        }
        let buffer = self.buffer_mut();
        buffer.characters.clear();
        buffer.marks.clear();
        buffer.values.clear();
        buffer.notes.iter_mut().for_each(|notes| **notes = Notes::default());
        (buffer.origin.line, buffer.origin.size) = (None, 0);
        if let Err(cause) = buffer.write(message, parts, translator) {
            buffer.characters.clear();
            buffer.marks.clear();
            return Err(cause);
        }
        Ok(&mut buffer.origin)
    }

    /// `None` if the arguments do not fit the message, as those of a forged save may not.
    #[inline(never)]
    pub(in crate::value) fn written(
        message: &Message<'_>,
        parts: &[Part<'_, E>],
        locale: &dyn Locale,
    ) -> Option<Self> {
        let mut text = Self::new();
        text.rewrite_in(message, parts, Some(&locale)).ok()?;
        let depth = |depth: usize, mark: &Mark<E>| {
            depth.checked_add_signed(if mark.opens.is_some() { 1 } else { -1 })
        };
        (text.marks().iter().try_fold(0, depth) == Some(0)).then_some(text)
    }

    /// Grows by `message` with these arguments. Changes nothing if it faults.
    #[doc(hidden)]
    #[inline(never)]
    pub fn append(&mut self, message: &Message<'_>, parts: &[Part<'_, E>]) -> Result<(), Cause> {
        if self.own_buffer().is_none() {
            let mut copy = Self::with_room(self.as_str().len(), message, parts)?;
            copy.buffer_mut().append(self)?;
            *self = copy;
        }
        let buffer = self.buffer_mut();
        let (characters, marks) = (buffer.characters.len(), buffer.marks.len());
        (buffer.origin.line, buffer.origin.size) = (None, 0);
        buffer.write(message, parts, None).inspect_err(|_| {
            buffer.characters.truncate(characters);
            buffer.marks.truncate(marks);
        })
    }

    /// Becomes `message`, whose last argument stands for this text. Changes nothing if it faults.
    #[doc(hidden)]
    #[inline(never)]
    pub fn prepend(&mut self, message: &Message<'_>, parts: &[Part<'_, E>]) -> Result<(), Cause> {
        /// Up to this many bytes, a copy costs less than keeping room.
        const SHORT: usize = 256;
        let (mut head, mut parts) = (Self::new(), parts.to_vec());
        parts.pop();
        // How the words before it are spaced depends on its first character, and on no other.
        let first = self.as_str().chars().next().filter(|first| *first != ' ');
        let Some(first) = first.filter(|_| self.as_str().len() > SHORT) else {
            parts.push(Part::Text(self));
            head.rewrite(message, &parts)?;
            *self = head;
            return Ok(());
        };
        parts.push(Part::Str(&self.as_str()[..first.len_utf8()]));
        head.rewrite(message, &parts)?;
        let Buffer { characters: words, marks, .. } = head.buffer_mut();
        words.pop();
        if !matches!(&self.0, Repr::Shared(it, room) if it.is_unique() && *room >= words.len()) {
            *self = self.with_room_in_front(words.len())?;
        }
        let Repr::Shared(buffer, room) = &mut self.0 else { unreachable!("it has room") };
        let buffer = Arc::get_mut(buffer).expect("it has one owner");
        limit::reserve(&mut buffer.marks, marks.len())?;
        buffer.marks.iter_mut().for_each(|mark| mark.offset += words.len());
        buffer.marks.splice(..0, marks.drain(..));
        buffer.characters.replace_range(*room - words.len()..*room, words);
        (buffer.notes, buffer.origin) = (None, Origin::of(None));
        *room -= words.len();
        Ok(())
    }

    /// A copy before which at least `extra` bytes can be put.
    fn with_room_in_front(&self, extra: usize) -> Result<Self, Cause> {
        let (size, mut buffer) = (self.as_str().len(), Buffer::new());
        let room = limit::growth(size, extra, limit::max_len::<u8>())?;
        limit::reserve_bytes(&mut buffer.characters, room + size)?;
        buffer.characters.extend(std::iter::repeat_n(' ', room).chain(self.as_str().chars()));
        buffer.marks = self.marks().to_vec();
        Ok(Self(Repr::Shared(Arc::new(buffer), room)))
    }

    /// An empty text with room for `start` bytes and then the message.
    #[inline(never)]
    fn with_room(
        start: usize,
        message: &Message<'_>,
        parts: &[Part<'_, E>],
    ) -> Result<Self, Cause> {
        /// A guess at the bytes that a value takes, so that most texts are allocated once.
        const VALUE: usize = show::WIDEST_INT;
        let words: usize = message.1.iter().map(|(_, words)| words.len()).sum();
        let mut buffer = Buffer::new();
        limit::reserve_bytes(
            &mut buffer.characters,
            start + message.0.len() + words + VALUE * parts.len(),
        )?;
        Ok(buffer.into_text())
    }

    /// A paragraph that was held back, and then the next.
    pub(crate) fn glued_to(&self, next: &Self) -> Result<Self, Cause> {
        let link = if spacing::needs_space(self.as_str(), next.as_str()) { " " } else { "" };
        Self::joined(&Self::from_static(link), [self, next].into_iter())
    }

    /// The texts with `link` between them.
    pub(crate) fn joined<'a>(
        link: &Self,
        texts: impl Iterator<Item = &'a Self> + Clone,
    ) -> Result<Self, Cause>
    where
        E: 'a,
    {
        let link_size = link.as_str().len();
        let size = texts
            .clone()
            .fold(0_usize, |size, text| size.saturating_add(text.as_str().len() + link_size));
        let mut buffer = Buffer::new();
        limit::reserve_bytes(&mut buffer.characters, size.saturating_sub(link_size))?;
        for (index, text) in texts.enumerate() {
            if index > 0 {
                buffer.append(link)?;
            }
            buffer.append(text)?;
        }
        Ok(buffer.into_text())
    }
}

impl<E: Clone> Buffer<E> {
    /// Changes nothing if it faults.
    fn append(&mut self, text: &Text<E>) -> Result<(), Cause> {
        let start = self.characters.len();
        limit::reserve(&mut self.marks, text.marks().len())?;
        limit::push_str(&mut self.characters, text.as_str())?;
        for mark in text.marks() {
            self.marks.push(Mark { offset: start + mark.offset, opens: mark.opens.clone() });
        }
        Ok(())
    }

    #[inline(always)]
    fn write(
        &mut self,
        message: &Message<'_>,
        parts: &[Part<'_, E>],
        translator: Option<&dyn Translator<E>>,
    ) -> Result<(), Cause> {
        let (mut words, mut gaps) = (message.0, message.1.iter());
        let mut holes = Vec::new();
        loop {
            if !words.is_empty() {
                limit::push_str(&mut self.characters, words)?;
            }
            let Some(&(gap, next)) = gaps.next() else { break };
            let value = match gap {
                Gap::Argument(index) | Gap::Value(index) => parts.get(index as usize),
                _ => None,
            };
            words = next;
            // Most gaps are these two, and the loop is quicker for knowing no others.
            match value {
                Some(&Part::Int(value)) => show::push_int(&mut self.characters, value)?,
                Some(&Part::Str(string)) if !string.is_empty() => {
                    limit::push_str(&mut self.characters, string)?
                }
                _ => words = self.fill((gap, next), parts, translator, &mut gaps, &mut holes)?,
            }
        }
        if !holes.is_empty() {
            spacing::close_up(&mut self.characters, &mut self.marks, holes);
        }
        Ok(())
    }

    /// Writes what a gap stands for, and returns the words that come next.
    #[inline(never)]
    fn fill<'m>(
        &mut self,
        (gap, mut words): (Gap, &'m str),
        parts: &[Part<'_, E>],
        translator: Option<&dyn Translator<E>>,
        gaps: &mut Gaps<'_, 'm>,
        holes: &mut Vec<usize>,
    ) -> Result<&'m str, Cause> {
        let nothing = Part::Nothing;
        let part = |index: u32| parts.get(index as usize).unwrap_or(&nothing);
        match gap {
            Gap::Value(index) if self.gives_nothing(part(index)) => {
                holes.push(self.characters.len());
                if let Part::Text(effects) = *part(index) {
                    self.append(effects)?;
                }
            }
            Gap::Nothing => holes.push(self.characters.len()),
            Gap::Argument(index) | Gap::Value(index) | Gap::Select(index) => match *part(index) {
                Part::Int(value) => show::push_int(&mut self.characters, value)?,
                Part::Float(value) => show::push_float(&mut self.characters, value)?,
                Part::Bool(value) => limit::push_str(&mut self.characters, show::bool_name(value))?,
                Part::Str(string) => limit::push_str(&mut self.characters, string)?,
                Part::Text(text) => match translator {
                    Some(translator) => self.append(&translator.argument(text))?,
                    None => self.append(text)?,
                },
                Part::Open(effect) => self.mark(Some(effect.clone()))?,
                Part::Pick(0) | Part::Nothing => {}
                Part::Pick(alternative) => words = message::skip(gaps, alternative),
            },
            Gap::Close => self.mark(None)?,
            Gap::Match(_) | Gap::Plural(_) | Gap::Ordinal(_) | Gap::Global(_) => {
                if let Some(translator) = translator {
                    words = translator.select(gap, parts, gaps);
                }
            }
            Gap::Or | Gap::Key => words = message::skip(gaps, u32::MAX),
            Gap::End | Gap::Speaker(_) => {}
        }
        Ok(words)
    }

    #[inline]
    fn gives_nothing(&self, part: &Part<'_, E>) -> bool {
        match part {
            Part::Str(string) => string.is_empty(),
            Part::Text(text) => text.as_str().is_empty(),
            // It stands for the text that is appended to.
            _ => self.characters.is_empty(),
        }
    }
}
