//! Lets a label keep its words when it is offered again with the same values, as in a hub or a shop.

use super::{Repr, Text};
use crate::value::message::{Message, Part};
use crate::value::origin::Form;

impl<E> Text<E> {
    /// `None` unless it is a writing of `message`. Then, whether it is known to show `parts` in the
    /// language of this index.
    #[inline]
    pub(crate) fn recalls(
        &self,
        message: &Message<'_>,
        parts: &[Part<'_, E>],
        language: usize,
    ) -> Option<bool> {
        let Repr::Shared(buffer, _) = &self.0 else { return None };
        if !matches!(buffer.origin.line, Some(Form::Line(line)) if std::ptr::eq(line, message)) {
            return None;
        }
        let rest = buffer.values.strip_prefix(&language.to_ne_bytes()).and_then(|values| {
            parts.iter().try_fold(values, |values, part| {
                let ((number, bytes), (noted, rest)) = (plain(part)?, values.split_first_chunk()?);
                (*noted == number.to_ne_bytes()).then_some(())?;
                if bytes.is_empty() { Some(rest) } else { rest.strip_prefix(bytes) }
            })
        });
        Some(rest.is_some_and(<[u8]>::is_empty))
    }

    /// Notes the values that it has just been written with, if they are all plain.
    #[inline(never)]
    pub(crate) fn note_values(&mut self, parts: &[Part<'_, E>], language: usize) {
        let Some(buffer) = self.own_buffer().filter(|it| it.notes.is_none()) else { return };
        buffer.values.extend(language.to_ne_bytes());
        for part in parts {
            let Some((number, bytes)) = plain(part) else { return buffer.values.clear() };
            buffer.values.extend(number.to_ne_bytes());
            buffer.values.extend(bytes);
        }
    }
}

/// A value as a number and as many bytes. Effects need not be comparable, and texts hold them.
#[inline]
fn plain<'a, E>(part: &Part<'a, E>) -> Option<(u64, &'a [u8])> {
    Some(match *part {
        Part::Int(number) => (number.cast_unsigned(), &[]),
        Part::Str(string) => (string.len() as u64, string.as_bytes()),
        Part::Float(number) => (number.to_bits(), &[]),
        Part::Bool(truth) => (truth.into(), &[]),
        Part::Pick(alternative) => (alternative.into(), &[]),
        Part::Nothing => (0, &[]),
        Part::Text(_) | Part::Open(_) => return None,
    })
}
