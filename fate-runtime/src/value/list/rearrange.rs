//! `sort!` and `filter!`, which move the elements and clone none.
//!
//! Each takes two steps: a callback may read the list, and one that faults must leave it as it was.

use std::collections::VecDeque;

use super::List;
use super::callbacks::{is_light, push, with_capacity};
use crate::trap::{At, Trapped};
use crate::value::sort;

/// What is to become of a list.
pub enum Plan<T> {
    /// Its elements cost less to copy than to keep track of.
    Become(List<T>),
    /// The index that each element comes from.
    Reorder(Vec<u32>),
    /// The indices of those that go, in ascending order.
    Remove(Vec<u32>),
}

#[doc(hidden)]
impl<T: Clone> List<T> {
    #[inline]
    pub fn plan_sort(&self, mut compare: impl FnMut(&T, &T) -> Trapped<i64>) -> Trapped<Plan<T>> {
        if const { is_light::<T>() } {
            return self.sorted(compare).map(Plan::Become);
        }
        let mut order = with_capacity(self.len())?;
        order.extend(0..self.len() as u32);
        match self.0.runs() {
            [items, []] => sort::try_by(&mut order, |left, right| {
                Ok(compare(&items[*left as usize], &items[*right as usize])? < 0)
            }),
            _ => self.sort_wrapped(&mut order, &mut compare),
        }?;
        Ok(Plan::Reorder(order))
    }

    /// For a ring buffer that wraps. The sort is compiled once for each type of element.
    #[inline(never)]
    fn sort_wrapped(
        &self,
        order: &mut Vec<u32>,
        compare: &mut dyn FnMut(&T, &T) -> Trapped<i64>,
    ) -> Trapped<()> {
        let item = |index: &u32| &self[*index as usize];
        sort::try_by(order, |left, right| Ok(compare(item(left), item(right))? < 0))
    }

    #[inline]
    pub fn plan_filter(&self, mut keep: impl FnMut(i64, &T) -> Trapped<bool>) -> Trapped<Plan<T>> {
        if const { is_light::<T>() } {
            return self.filtered(keep).map(Plan::Become);
        }
        let mut gone = Vec::new();
        self.fold_left(0, |index, item| {
            if !keep(index, item)? {
                push(&mut gone, index as u32)?;
            }
            Ok(index + 1)
        })?;
        Ok(Plan::Remove(gone))
    }

    #[inline]
    pub fn rearrange(&mut self, plan: Plan<T>, at: At) -> Trapped<()>
    where
        T: Default,
    {
        match plan {
            Plan::Become(list) => *self = list,
            Plan::Reorder(order) => reorder(self.0.edit(at)?, &order)?,
            Plan::Remove(gone) if gone.is_empty() => {}
            Plan::Remove(gone) => remove(self.0.edit(at)?, &gone),
        }
        Ok(())
    }
}

/// Following the cycles of the permutation would need no second buffer, but it branches at random.
fn reorder<T: Default>(items: &mut VecDeque<T>, order: &[u32]) -> Trapped<()> {
    let (mut sorted, all) = (with_capacity(items.capacity())?, items.make_contiguous());
    sorted.extend(order.iter().map(|from| std::mem::take(&mut all[*from as usize])));
    *items = sorted.into();
    Ok(())
}

fn remove<T>(items: &mut VecDeque<T>, gone: &[u32]) {
    let (all, mut kept, mut gone) = (items.make_contiguous(), gone[0] as usize, gone);
    for index in gone[0] as usize..all.len() {
        match gone {
            [next, rest @ ..] if *next as usize == index => gone = rest,
            _ => {
                all.swap(kept, index);
                kept += 1;
            }
        }
    }
    items.truncate(kept);
}
