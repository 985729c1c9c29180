//! A stable sort whose comparator may fault or contradict itself.
//!
//! The standard sort may panic on such a comparator, and the order in which it compares elements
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
    sort(items, &mut scratch, &mut less)
}

/// Sorts by a `less` that cannot fault.
pub(crate) fn by<T: Clone>(items: &mut [T], mut less: impl FnMut(&T, &T) -> bool) {
    let mut less = |left: &T, right: &T| Ok::<_, Infallible>(less(left, right));
    let Ok(()) = sort(items, &mut items.to_vec(), &mut less);
}

/// Up to this length, merging is quicker than partitioning.
const SHORT: usize = 64;

/// Takes advantage of a sorted prefix, which a list has if it was sorted and then added to.
/// `scratch` is as long as `items`.
pub(super) fn sort<T: Clone, E>(
    items: &mut [T],
    scratch: &mut [T],
    less: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    let [first, second, ..] = &*items else { return Ok(()) };
    let descending = less(second, first)?;
    let mut run = 2;
    while run < items.len() && less(&items[run], &items[run - 1])? == descending {
        run += 1;
    }
    if descending {
        items[..run].reverse();
    }
    if run == items.len() {
        return Ok(());
    }
    if items.len() <= SHORT / 4 || run < items.len() / 4 {
        return quicksort(items, scratch, None, 2 * items.len().ilog2(), less);
    }
    sort(&mut items[run..], &mut scratch[run..], less)?;
    scratch.clone_from_slice(items);
    merge_forwards(scratch, run, items, less)
}

/// No element is less than `floor`. After `depth` levels the pivots have been bad, so it merges.
fn quicksort<T: Clone, E>(
    items: &mut [T],
    scratch: &mut [T],
    floor: Option<&T>,
    depth: u32,
    less: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    let scratch = &mut scratch[..items.len()];
    if items.len() <= SHORT || depth == 0 {
        scratch.clone_from_slice(items);
        return merge_sort(items, scratch, less);
    }
    let pivot = pivot(items, less)?.clone();
    if let Some(floor) = floor
        && !less(floor, &pivot)?
    {
        // The pivot is the least element, so those that equal it need no more sorting.
        let equal = partition(items, scratch, |item| Ok(!less(&pivot, item)?))?;
        return quicksort(&mut items[equal..], scratch, None, depth - 1, less);
    }
    let lesser = partition(items, scratch, |item| less(item, &pivot))?;
    quicksort(&mut items[..lesser], scratch, floor, depth - 1, less)?;
    quicksort(&mut items[lesser..], scratch, Some(&pivot), depth - 1, less)
}

/// The median of the pivots of three parts.
fn pivot<'a, T, E>(
    items: &'a [T],
    less: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<&'a T, E> {
    let eighth = items.len() / 8;
    if eighth == 0 {
        return Ok(&items[0]);
    }
    let mut sample = |part: usize| pivot(&items[part * eighth..][..eighth], less);
    let (a, b, c) = (sample(0)?, sample(4)?, sample(7)?);
    let a_first = less(a, b)?;
    Ok(if a_first != less(a, c)? {
        a
    } else if a_first == less(b, c)? {
        b
    } else {
        c
    })
}

/// Moves the chosen elements to the front, keeping the order on both sides, and counts them.
#[inline]
fn partition<T: Clone, E>(
    items: &mut [T],
    scratch: &mut [T],
    mut choose: impl FnMut(&T) -> Result<bool, E>,
) -> Result<usize, E> {
    let scratch = &mut scratch[..items.len()];
    let mut chosen = 0;
    for index in 0..items.len() {
        let item = items[index].clone();
        let is_chosen = choose(&item)?;
        // Writing to both sides costs less than a branch that cannot be predicted.
        scratch[index - chosen] = item.clone();
        items[chosen] = item;
        chosen += usize::from(is_chosen);
    }
    let others = &mut items[chosen..];
    others.clone_from_slice(&scratch[..others.len()]);
    Ok(chosen)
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
        // Contradictory answers have made both ends take the same element.
        return merge_forwards(halves, middle, merged, less);
    }
    if halves.len() % 2 == 1 {
        back[0] = halves[select_unpredictable(left < left_end, left, right)].clone();
    }
    Ok(())
}

/// Merges the sorted runs before and after `middle`.
#[inline(never)]
fn merge_forwards<T: Clone, E>(
    runs: &[T],
    middle: usize,
    merged: &mut [T],
    less: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    let (mut left, mut right) = (0, middle);
    while left < middle && right < runs.len() {
        let crossed = less(&runs[right], &runs[left])?;
        merged[left + right - middle] = runs[select_unpredictable(crossed, right, left)].clone();
        left += usize::from(!crossed);
        right += usize::from(crossed);
    }
    let rest = if left < middle { &runs[left..middle] } else { &runs[right..] };
    merged[left + right - middle..].clone_from_slice(rest);
    Ok(())
}
