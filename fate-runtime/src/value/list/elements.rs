//! A mutable view of a list, for a loop that writes elements but never resizes it.

use std::mem::take;

use super::List;
use crate::trap::{At, Trapped};
use crate::value::index;

/// The list's two slices. A write through them needs no check for sharing, and no ring-buffer
/// arithmetic.
pub struct Elements<'a, T> {
    front: &'a mut [T],
    back: &'a mut [T],
    /// A shared list is read through this, and copied into the slices only at the first write.
    shared: Option<&'a mut List<T>>,
}

#[doc(hidden)]
impl<T: Clone> List<T> {
    #[inline]
    pub fn elements(&mut self) -> Elements<'_, T> {
        if self.0.unique().is_none() {
            return Elements { front: &mut [], back: &mut [], shared: Some(self) };
        }
        let (front, back) = self.0.unique().map(|items| items.as_mut_slices()).unwrap_or_default();
        Elements { front, back, shared: None }
    }
}

#[allow(missing_docs, reason = "they do what the list's methods of the same names do")]
impl<T: Clone> Elements<'_, T> {
    #[inline]
    pub fn size(&self) -> i64 {
        self.shared.as_ref().map_or((self.front.len() + self.back.len()) as i64, |list| list.size())
    }

    #[inline(always)]
    pub fn at(&self, index: i64, at: At) -> Trapped<&T> {
        let position = index::position(index);
        if let Some(item) = self.front.get(position) {
            return Ok(item);
        }
        let item = match &self.shared {
            Some(list) => list.get(position),
            None => self.back.get(position - self.front.len()),
        };
        item.ok_or_else(|| index::out_of_range(index, self.size(), at))
    }

    #[inline(always)]
    pub fn at_mut(&mut self, index: i64, at: At) -> Trapped<&mut T> {
        let position = index::position(index);
        if position < self.front.len() {
            return Ok(&mut self.front[position]);
        }
        if let Some(list) = take(&mut self.shared) {
            (self.front, self.back) = unshared(list, at)?;
        }
        let size = self.size();
        let item = match position.checked_sub(self.front.len()) {
            Some(position) => self.back.get_mut(position),
            None => self.front.get_mut(position),
        };
        item.ok_or_else(|| index::out_of_range(index, size, at))
    }
}

#[cold]
#[inline(never)]
fn unshared<T: Clone>(list: &mut List<T>, at: At) -> Trapped<(&mut [T], &mut [T])> {
    Ok(list.0.edit(at)?.as_mut_slices())
}
