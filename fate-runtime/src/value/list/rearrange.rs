//! `sort!` and `filter!`, which move the elements and clone none.
//!
//! Each takes two steps: a callback may read the list, and one that faults must leave it as it was.

use std::collections::VecDeque;

use super::List;
use super::callbacks::is_light;
use crate::trap::{At, Cause, Trapped};
use crate::value::{limit, sort};

/// What is to become of a list.
pub enum Plan<T> {
    /// Its elements cost less to copy than to keep track of.
    Become(List<T>),
    /// The index that each element comes from, and then as many spare ones.
    Reorder(Vec<u32>),
    /// The indices of those that stay, in ascending order.
    Keep(Vec<u32>),
}

#[doc(hidden)]
impl<T: Clone> List<T> {
    #[inline]
    pub fn plan_sort(&self, mut compare: impl FnMut(&T, &T) -> Trapped<i64>) -> Trapped<Plan<T>> {
        if const { is_light::<T>() } {
            return self.sorted(compare).map(Plan::Become);
        }
        let mut indices = indices(2 * self.len())?;
        let (order, scratch) = indices.split_at_mut(self.len());
        match self.0.runs() {
            [items, []] => sort::sort(order, scratch, &mut |left, right| {
                Ok(compare(&items[*left as usize], &items[*right as usize])? < 0)
            }),
            _ => self.sort_wrapped(order, scratch, &mut compare),
        }?;
        Ok(Plan::Reorder(indices))
    }

    /// For a ring buffer that wraps. The sort is compiled once for each type of element.
    #[inline(never)]
    fn sort_wrapped(
        &self,
        order: &mut [u32],
        scratch: &mut [u32],
        compare: &mut dyn FnMut(&T, &T) -> Trapped<i64>,
    ) -> Trapped<()> {
        let item = |index: &u32| &self[*index as usize];
        sort::sort(order, scratch, &mut |left, right| Ok(compare(item(left), item(right))? < 0))
    }

    #[inline]
    pub fn plan_filter(&self, mut keep: impl FnMut(i64, &T) -> Trapped<bool>) -> Trapped<Plan<T>> {
        if const { is_light::<T>() } {
            return self.filtered(keep).map(Plan::Become);
        }
        let mut indices = indices(self.len())?;
        let kept = &mut indices[..];
        // Writing every index costs less than a branch that cannot be predicted.
        let (count, _) = self.fold_left((0, 0), |(count, index), item| {
            kept[count] = index as u32;
            Ok((count + usize::from(keep(index, item)?), index + 1))
        })?;
        indices.truncate(count);
        Ok(Plan::Keep(indices))
    }

    #[inline]
    pub fn rearrange(&mut self, plan: Plan<T>, at: At) -> Trapped<()> {
        match plan {
            Plan::Become(list) => *self = list,
            Plan::Reorder(mut order) => reorder(self.0.edit(at)?.make_contiguous(), &mut order),
            Plan::Keep(kept) if kept.len() == self.len() => {}
            Plan::Keep(kept) => keep(self.0.edit(at)?, &kept),
        }
        Ok(())
    }
}

/// From 0 up.
#[inline]
fn indices(len: usize) -> Trapped<Vec<u32>> {
    let mut indices = Vec::new();
    indices.try_reserve_exact(len).map_err(|_| limit::unplaced(Cause::OutOfMemory))?;
    indices.extend(0..len as u32);
    Ok(indices)
}

#[inline(never)]
fn keep<T>(items: &mut VecDeque<T>, kept: &[u32]) {
    let all = items.make_contiguous();
    let moves = kept.iter().map(|from| *from as usize).enumerate();
    moves.skip_while(|(to, from)| to == from).for_each(|(to, from)| all.swap(to, from));
    items.truncate(kept.len());
}

/// Following the cycles of the permutation would take fewer moves, but it branches at random.
#[inline(never)]
fn reorder<T>(items: &mut [T], indices: &mut [u32]) {
    let (sources, targets) = indices.split_at_mut(items.len());
    sources.iter().zip(0..).for_each(|(from, to)| targets[*from as usize] = to);
    for to in 0..items.len() {
        let (from, displaced) = (sources[to], targets[to]);
        items.swap(to, from as usize);
        (sources[displaced as usize], targets[from as usize]) = (from, displaced);
    }
}
