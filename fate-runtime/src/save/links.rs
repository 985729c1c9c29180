//! Bound values go into a table of their own, once each. A story can chain a million of them, or
//! share one at every level of a tree, so they are never walked by plain recursion.
//!
//! The table is thread-local while a story is saved or loaded, so that the generated `to_data` and
//! `from_data` need no parameter for it.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::reflect::{Data, Reflect, Restore};
use crate::value::{Bound, Inline};

/// How deep the restoring of links may recurse. A deeper link is restored first, on its own, and
/// the outer one is then tried again.
const DEPTH: usize = 8;
/// The steps allowed for each link, and for the whole save besides. A save that needs more is
/// refused, so that a crafted one cannot make loading slow.
const STEPS_PER_LINK: usize = 64;
const BASE_STEPS: usize = 10_000_000;

thread_local! {
    static SAVING: RefCell<Option<Saving>> = const { RefCell::new(None) };
    static LOADING: RefCell<Option<Loading>> = const { RefCell::new(None) };
}

#[derive(Default)]
struct Saving {
    numbers: HashMap<usize, usize>,
    values: Vec<Rc<dyn Fn() -> Data>>,
}

/// A variant without a name, which no story can have.
fn link(number: usize) -> Data {
    Data::variant("", &[&(number as i64)])
}

pub fn link_number(data: &Data) -> Option<usize> {
    match data {
        Data::Variant(name, values) if name.is_empty() => match values[..] {
            [Data::Int(number)] => number.try_into().ok(),
            _ => None,
        },
        _ => None,
    }
}

impl<T: Reflect> Reflect for Bound<T> {
    fn to_data(&self) -> Data {
        let number = SAVING.with_borrow_mut(|saving| {
            let Saving { numbers, values } = saving.as_mut()?;
            Some(*numbers.entry(std::ptr::from_ref::<T>(self).addr()).or_insert_with(|| {
                let bound = self.clone();
                values.push(Rc::new(move || T::to_data(&bound)));
                values.len() - 1
            }))
        });
        number.map_or_else(|| T::to_data(self), link)
    }
}

impl<T: Reflect> Reflect for Inline<T> {
    fn to_data(&self) -> Data {
        self.0.to_data()
    }
}

/// Runs `reflect`, and gives the table that the links in its data point into.
pub(super) fn collect<R>(reflect: impl FnOnce() -> R) -> (R, Vec<Data>) {
    SAVING.set(Some(Saving::default()));
    let result = reflect();
    let mut table = Vec::new();
    while let Some(value) = SAVING.with_borrow(|it| it.as_ref()?.values.get(table.len()).cloned()) {
        table.push(value());
    }
    SAVING.set(None);
    (result, table)
}

type Attempt = fn(&Data) -> Option<Box<dyn Any>>;

struct Loading {
    table: Rc<[Data]>,
    restored: Vec<Option<Box<dyn Any>>>,
    /// A stack of links to restore. Each contains the one after it.
    waiting: Vec<(usize, Attempt)>,
    depth: usize,
    effort: usize,
}

/// Runs `restore`, whose links point into `table`.
pub(super) fn resolve<R>(table: Vec<Data>, restore: impl FnOnce() -> R) -> R {
    if table.is_empty() {
        return restore();
    }
    let restored = table.iter().map(|_| None).collect();
    let effort = table.len() * STEPS_PER_LINK + BASE_STEPS;
    LOADING.set(Some(Loading {
        table: table.into(),
        restored,
        waiting: Vec::new(),
        depth: 0,
        effort,
    }));
    let result = restore();
    drop(LOADING.take());
    result
}

fn loading<R>(action: impl FnOnce(&mut Loading) -> Option<R>) -> Option<R> {
    LOADING.with_borrow_mut(|loading| action(loading.as_mut()?))
}

impl<T: Restore> Restore for Bound<T> {
    fn from_data(data: &Data) -> Option<Self> {
        let Some(number) = link_number(data) else { return T::from_data(data).map(Bound::new) };
        restore_link(number, |data| Some(Box::new(Bound::new(T::from_data(data)?))))?;
        loading(|it| it.restored[number].as_ref()?.downcast_ref().cloned())
    }
}

/// Older saves have it as a link.
impl<T: Restore + Clone + 'static> Restore for Inline<T> {
    fn from_data(data: &Data) -> Option<Self> {
        Bound::<T>::from_data(data).map(|bound| Self(T::clone(&bound)))
    }
}

fn restore_link(number: usize, attempt: Attempt) -> Option<()> {
    let (is_restored, depth) = loading(|it| {
        it.effort = it.effort.checked_sub(usize::from(it.depth > 0))?;
        Some((it.restored.get(number)?.is_some(), it.depth))
    })?;
    if is_restored {
        return Some(());
    }
    if (1..DEPTH).contains(&depth) {
        return try_link(number, attempt);
    }
    // More links waiting than there are means that one contains itself.
    loading(|it| (it.waiting.len() <= it.table.len()).then(|| it.waiting.push((number, attempt))))?;
    if depth > 0 {
        return None;
    }
    while let Some((count, (number, attempt))) =
        loading(|it| Some((it.waiting.len(), *it.waiting.last()?)))
    {
        match try_link(number, attempt) {
            Some(()) => loading(|it| it.waiting.pop().map(drop))?,
            None => loading(|it| (it.waiting.len() > count).then_some(()))?,
        }
    }
    Some(())
}

fn try_link(number: usize, attempt: Attempt) -> Option<()> {
    let table = loading(|it| {
        it.depth += 1;
        Some(it.table.clone())
    })?;
    let value = attempt(&table[number]);
    loading(|it| {
        it.depth -= 1;
        it.restored[number] = Some(value?);
        Some(())
    })
}
