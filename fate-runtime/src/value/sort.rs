//! A stable sort whose comparator may fault or contradict itself.
//!
//! The standard sort may panic on such a comparator, and the order in which it asks its questions
//! changes between versions of Rust. A story can see that order, through `rand`.

use std::convert::Infallible;
use std::hint::select_unpredictable;

use super::limit;
use super::shared::TryClone;
use crate::trap::{Cause, Trapped};

/// Sorts by `less`. After a fault, `items` holds nothing of use.
pub(crate) fn try_by<T: Clone>(
    items: &mut Vec<T>,
    mut less: impl FnMut(&T, &T) -> Trapped<bool>,
) -> Trapped<()> {
    let mut scratch = items.try_clone().map_err(|_| limit::unplaced(Cause::OutOfMemory))?;
    merge_sort(items, &mut scratch, &mut less)
}

/// Sorts by a `less` that cannot fault.
pub(crate) fn by<T: Clone>(items: &mut [T], mut less: impl FnMut(&T, &T) -> bool) {
    let mut less = |left: &T, right: &T| Ok::<_, Infallible>(less(left, right));
    let Ok(()) = merge_sort(items, &mut items.to_vec(), &mut less);
}

/// Sorts `items`, of which `copy` starts as a copy. The two swap roles at each level.
fn merge_sort<T: Clone, E>(
    items: &mut [T],
    copy: &mut [T],
    less: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    let neighbours: &[usize] = match items.len() {
        0 | 1 => &[],
        2 => &[0],
        3 => &[0, 1, 0],
        4 => &[0, 2, 1, 0, 2, 1],
        len => {
            let (items_left, items_right) = items.split_at_mut(len / 2);
            let (left, right) = copy.split_at_mut(len / 2);
            merge_sort(left, items_left, less)?;
            merge_sort(right, items_right, less)?;
            return merge(copy, items, less);
        }
    };
    for &first in neighbours {
        let (left, right) = (items[first].clone(), items[first + 1].clone());
        let swap = less(&right, &left)?;
        items[first] = select_unpredictable(swap, &right, &left).clone();
        items[first + 1] = select_unpredictable(swap, &left, &right).clone();
    }
    Ok(())
}

/// Merges the sorted halves of `halves` from both ends at once, which needs no test for the end
/// of a half and lets the processor overlap the two.
fn merge<T: Clone, E>(
    halves: &[T],
    merged: &mut [T],
    less: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    let middle = halves.len() / 2;
    let (mut left, mut right) = (0, middle);
    let (mut left_end, mut right_end) = (middle, halves.len());
    let (front, back) = merged.split_at_mut(middle);
    for (least, greatest) in front.iter_mut().zip(back.iter_mut().rev()) {
        let (from_left, from_right) = (&halves[left], &halves[right]);
        let crossed = less(from_right, from_left)?;
        *least = select_unpredictable(crossed, from_right, from_left).clone();
        left += usize::from(!crossed);
        right += usize::from(crossed);

        let (from_left, from_right) = (&halves[left_end - 1], &halves[right_end - 1]);
        let crossed = less(from_right, from_left)?;
        *greatest = select_unpredictable(crossed, from_left, from_right).clone();
        left_end -= usize::from(crossed);
        right_end -= usize::from(!crossed);
    }
    if left > left_end || right > right_end {
        return merge_forwards(halves, merged, less);
    }
    if halves.len() % 2 == 1 {
        back[0] = halves[select_unpredictable(left < left_end, left, right)].clone();
    }
    Ok(())
}

/// For when contradictory answers have made both ends take the same element.
#[cold]
#[inline(never)]
fn merge_forwards<T: Clone, E>(
    halves: &[T],
    merged: &mut [T],
    less: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    let middle = halves.len() / 2;
    let (mut left, mut right) = (0, middle);
    for slot in merged {
        let crossed =
            left == middle || right < halves.len() && less(&halves[right], &halves[left])?;
        let next = if crossed { &mut right } else { &mut left };
        *slot = halves[*next].clone();
        *next += 1;
    }
    Ok(())
}
