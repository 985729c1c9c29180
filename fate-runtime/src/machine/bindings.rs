//! The loop variables that each option of a choice keeps for its body.
//!
//! The options of a `foreach` over a list keep the list and their indices, so that only the element
//! of the chosen one is copied.

use std::any::Any;
use std::ops::Range;
use std::panic::AssertUnwindSafe;

use super::State;
use crate::value::List;

pub(crate) struct Bindings<Locals> {
    /// Each with its option's index, in order.
    options: Vec<(usize, Binding<Locals>)>,
    /// The first list that the choice walked. Its box serves the next choice.
    source: Option<AssertUnwindSafe<Box<dyn Source<Locals>>>>,
    /// While that holds a list: the addresses of its elements, and of the function that copies one.
    held: Option<([Range<usize>; 2], usize)>,
}

#[derive(Clone)]
enum Binding<Locals> {
    Values(Locals),
    Element(usize),
}

/// A [`Walked`], whatever the type of its elements.
trait Source<Locals>: Any + Send + Sync {
    fn element(&self, index: usize) -> Locals;
    fn release(&mut self);
    fn duplicate(&self) -> Box<dyn Source<Locals>>;
}

#[derive(Clone)]
struct Walked<T, Locals>(List<T>, fn(&T) -> Locals);

impl<T: State, Locals: State> Source<Locals> for Walked<T, Locals> {
    fn element(&self, index: usize) -> Locals {
        self.1(&self.0[index])
    }

    fn release(&mut self) {
        self.0 = List::new();
    }

    fn duplicate(&self) -> Box<dyn Source<Locals>> {
        Box::new(self.clone())
    }
}

impl<Locals: State> Clone for Bindings<Locals> {
    fn clone(&self) -> Self {
        let source = self.source.as_ref().filter(|_| self.held.is_some());
        let source = source.map(|source| AssertUnwindSafe(source.duplicate()));
        Self { options: self.options.clone(), source, held: self.held.clone() }
    }
}

impl<Locals: State + Default> Bindings<Locals> {
    pub fn new() -> Self {
        Self { options: Vec::new(), source: None, held: None }
    }

    #[inline]
    pub fn bind(&mut self, option: usize, variables: Locals) {
        self.options.push((option, Binding::Values(variables)));
    }

    /// Binds what `copy` makes of `item`, which is an element of `list`.
    #[inline]
    pub fn bind_element<T: State>(
        &mut self,
        option: usize,
        (list, item): (&List<T>, &T),
        copy: fn(&T) -> Locals,
    ) {
        if self.held.is_none() {
            self.hold(list, copy);
        }
        let address = std::ptr::from_ref(item).addr();
        let offset = match self.held.as_ref().filter(|held| held.1 == copy as usize) {
            Some(([front, _], _)) if front.contains(&address) => address - front.start,
            Some(([front, back], _)) if back.contains(&address) => {
                front.len() + address - back.start
            }
            _ => return self.bind(option, copy(item)),
        };
        self.options.push((option, Binding::Element(offset / size_of::<T>())));
    }

    #[inline(never)]
    fn hold<T: State>(&mut self, list: &List<T>, copy: fn(&T) -> Locals) {
        self.held = Some((list.addresses(), copy as usize));
        let spare = self.source.as_mut().and_then(|it| (&mut *it.0 as &mut dyn Any).downcast_mut());
        match spare {
            Some(spare) => *spare = Walked(list.clone(), copy),
            None => self.source = Some(AssertUnwindSafe(Box::new(Walked(list.clone(), copy)))),
        }
    }

    /// The option and the variables of the binding of this rank.
    pub fn get(&self, rank: usize) -> Option<(usize, Locals)> {
        let (option, binding) = self.options.get(rank)?;
        Some((*option, self.variables(binding.clone())))
    }

    /// The variables of the chosen option, if any option has some. The others' go.
    #[inline]
    pub fn take(&mut self, option: usize) -> Option<Locals> {
        let chosen = (!self.options.is_empty()).then(|| {
            let rank = self.options.iter().position(|bound| bound.0 == option);
            let binding = rank.map(|rank| self.options.swap_remove(rank).1);
            binding.map(|binding| self.variables(binding)).unwrap_or_default()
        });
        self.clear();
        chosen
    }

    /// Forgets the options from `first` on.
    pub fn truncate(&mut self, first: usize) {
        self.options.retain(|bound| bound.0 < first);
    }

    /// Also lets go of the list, which the story could not change in place otherwise.
    #[inline]
    pub fn clear(&mut self) {
        self.options.clear();
        if self.held.take().is_some() {
            self.source.iter_mut().for_each(|source| source.release());
        }
    }

    fn variables(&self, binding: Binding<Locals>) -> Locals {
        match binding {
            Binding::Values(variables) => variables,
            Binding::Element(index) => self.source.as_ref().expect("it is held").element(index),
        }
    }
}
