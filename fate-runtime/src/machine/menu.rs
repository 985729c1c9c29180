//! The choice that is being gathered, or is open.

use std::mem;

use triomphe::Arc;

use super::bindings::Bindings;
use super::line::{line_from_data, line_to_data, plain};
use super::{Context, Script, State, Step};
use crate::event::{Choice, Options};
use crate::reflect::{Data, Reflect, restore};
use crate::tables::Line;
use crate::trap::{At, Cause, Trap, Trapped};
use crate::value::{List, Part, Text};

/// How many options a choice may have, and how many rounds its loops may take to gather them.
const CHOICE_SIZE: usize = 1_000_000;
/// Labels with a speaker or a translation may get their buffers elsewhere, and so add to the spares.
const SPARE_LABELS: usize = 256;

#[derive(Clone)]
pub(crate) struct Menu<S: Script> {
    /// While a choice is gathered, those past its `bodies` are the last choice's, to be written over.
    pub options: Options<S::Effect, S::Input>,
    /// For each option, the point of its body. With no option, that of any `otherwise`.
    pub bodies: Vec<u32>,
    pub bound: Bindings<S::Locals>,
    spares: Spares<S::Effect>,
    rounds: usize,
    /// How many `enabled_if` are open from the first that failed, and the first option in that one.
    disabling: (u32, usize),
}

/// The buffers of earlier labels. They are moved, since counting their owners is slow.
#[derive(Clone)]
struct Spares<E>(Vec<Text<E>>);

impl<E> Spares<E> {
    #[inline]
    fn keep<I>(&mut self, option: Choice<E, I>) {
        if let Choice::Text(label) = option
            && label.has_buffer()
            && self.0.len() < SPARE_LABELS
        {
            self.0.push(label);
        }
    }
}

/// The place for the option of this index, which comes right after those before it.
#[inline]
fn place<E: Clone, I: Clone>(options: &mut Options<E, I>, index: usize) -> &mut Choice<E, I> {
    let options = &mut Arc::make_mut(&mut options.0).enabled;
    if index >= options.len() {
        options.resize_with(index + 1, || Choice::Text(Text::new()));
    }
    &mut options[index]
}

impl<S: Script> Menu<S> {
    pub fn new() -> Self {
        Self {
            options: Options(Arc::default()),
            bodies: Vec::new(),
            bound: Bindings::new(),
            spares: Spares(Vec::new()),
            rounds: 0,
            disabling: (0, 0),
        }
    }

    /// Ends the gathering, and says whether there is anything to choose.
    #[inline]
    pub fn close(&mut self) -> bool {
        if self.options.len() > self.bodies.len() {
            self.drop_stale();
        }
        !self.options.is_empty()
    }

    #[inline(never)]
    fn drop_stale(&mut self) {
        let stale = Arc::make_mut(&mut self.options.0).enabled.drain(self.bodies.len()..);
        stale.rev().for_each(|option| self.spares.keep(option));
    }

    /// Each option with whether it can be chosen, if a save needs more than their labels' words.
    pub fn details(&self) -> Option<Data> {
        let has_tags = |it: &Choice<_, _>| matches!(it, Choice::Text(it) if it.notes().is_some());
        let entry = |(index, option): (Option<usize>, &Choice<S::Effect, S::Input>)| {
            let label = match option {
                Choice::Text(label) => line_to_data::<S>(label),
                Choice::Input(input) => input.to_data(),
            };
            Data::Tuple(vec![Data::Bool(index.is_some()), label])
        };
        let is_needed = self.options.all().any(|it| it.0.is_none() || has_tags(it.1));
        is_needed.then(|| Data::List(self.options.all().map(entry).collect()))
    }

    /// The inverse of [`details`](Self::details).
    pub fn restore_details(&mut self, details: &Data) -> Option<()> {
        let Data::List(entries) = details else { return None };
        let entry = |entry: &Data| {
            let Data::Tuple(parts) = entry else { return None };
            let [Data::Bool(is_enabled), label] = &parts[..] else { return None };
            let text = line_from_data::<S>(label).map(Choice::Text);
            Some((*is_enabled, text.or_else(|| restore(label).map(Choice::Input))?))
        };
        self.options = Options::listing(entries.iter().map(entry).collect::<Option<Vec<_>>>()?);
        (self.options.len() == self.bodies.len()).then_some(())
    }
}

impl<S: Script> Context<S> {
    /// Starts gathering a choice.
    #[inline(never)]
    pub fn open_choice(&mut self) {
        match Arc::get_mut(&mut self.menu.options.0) {
            Some(options) => {
                while let Some((_, option)) = options.disabled.pop() {
                    self.menu.spares.keep(option);
                }
            }
            None => self.menu.options.0 = Arc::default(),
        }
        self.menu.bodies.clear();
        self.menu.bound.clear();
        self.menu.rounds = 0;
        self.menu.disabling.0 = 0;
    }

    /// Offers options whose labels are consecutive messages, of words only.
    #[inline(never)]
    pub fn offer_prose(&mut self, first: Line, first_body: u32, last_body: u32) {
        let labels =
            self.tables.messages(first, 1 + (last_body - first_body) as usize, self.running);
        for (label, body) in labels.iter().zip(first_body..) {
            self.push_option(Choice::Text(plain::<S>(label, &self.language)), body);
        }
    }

    #[inline]
    pub(crate) fn push_option(&mut self, option: Choice<S::Effect, S::Input>, body: u32) {
        let menu = &mut self.menu;
        menu.spares.keep(mem::replace(place(&mut menu.options, menu.bodies.len()), option));
        menu.bodies.push(body);
    }

    /// Keeps the loop variables of the option just offered.
    #[inline]
    pub fn bind_option(&mut self, variables: S::Locals) {
        self.menu.bound.bind(self.menu.bodies.len() - 1, variables);
    }

    /// The same where the only one is `item`, an element of `list`.
    #[inline]
    pub fn bind_element<T: State>(&mut self, list: &List<T>, item: &T, copy: fn(&T) -> S::Locals) {
        self.menu.bound.bind_element(self.menu.bodies.len() - 1, (list, item), copy);
    }

    /// The loop variables of the option that was chosen.
    pub fn bound(&mut self) -> S::Locals {
        mem::take(&mut self.passed)
    }

    /// The words of the option just offered, for `echo`.
    #[inline(never)]
    pub fn last_label(&self) -> Text<S::Effect> {
        match self.menu.options[..self.menu.bodies.len()].last() {
            Some(Choice::Text(label)) => self.in_source(label).without_notes(),
            _ => Text::new(),
        }
    }

    /// Counts a round of a loop in a choice, which has no place to rest at.
    pub fn gather_round(&mut self, at: At) -> Trapped<()> {
        self.menu.rounds += 1;
        if self.menu.rounds.max(self.menu.bodies.len()) > CHOICE_SIZE {
            return Err(Trap::new(Cause::ChoiceTooLarge { limit: CHOICE_SIZE }, at));
        }
        Ok(())
    }

    /// Whether the test of an `enabled_if` around the present entry has failed.
    pub fn is_disabling(&self) -> bool {
        self.menu.disabling.0 > 0
    }

    /// Starts an `enabled_if` whose options cannot be chosen.
    #[inline(never)]
    pub fn disable(&mut self) {
        self.menu.disabling = match self.menu.disabling {
            (0, _) => (1, self.menu.bodies.len()),
            (depth, first) => (depth + 1, first),
        };
    }

    /// Ends an `enabled_if`, whichever way its test went.
    #[inline(never)]
    pub fn enable(&mut self) {
        let ((depth, first), menu) = (self.menu.disabling, &mut self.menu);
        menu.disabling.0 = depth.saturating_sub(1);
        if depth == 1 {
            menu.close();
            let options = Arc::make_mut(&mut menu.options.0);
            let places = first + options.disabled.len()..;
            options.disabled.extend(places.zip(options.enabled.drain(first..)));
            menu.bodies.truncate(first);
            menu.bound.truncate(first);
        }
    }

    /// Takes `body` for an `otherwise`, if there is nothing to choose.
    #[inline(never)]
    pub fn falls_back(&mut self, body: u32) -> bool {
        self.menu.close();
        let is_empty = self.menu.bodies.is_empty();
        self.menu.bodies.extend(is_empty.then_some(body));
        is_empty
    }

    /// The point of an option's body, with its loop variables ready.
    #[inline]
    pub(super) fn take_option(&mut self, index: usize) -> Option<u32> {
        let body = *self.menu.bodies.get(index)?;
        if let Some(variables) = self.menu.bound.take(index) {
            self.passed = variables;
        }
        self.rewind = None;
        Some(body)
    }
}

/// Offers an option whose label has values or effects.
#[inline(never)]
pub fn offer<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    body: u32,
    context: &mut Context<S>,
) -> Trapped<()> {
    let message = context.message(line);
    let Context { menu, marks, language, .. } = context;
    let option = place(&mut menu.options, menu.bodies.len());
    if !matches!(option, Choice::Text(label) if label.has_buffer()) {
        *option = Choice::Text(menu.spares.0.pop().unwrap_or_default());
    }
    let Choice::Text(label) = option else { unreachable!("it has just become a label") };
    // Tags, and the globals that a translation selects on, are not among the values.
    let is_plain = !marks.has_tags() && language.selectors.is_empty();
    let recalled = label.recalls(message, parts, language.index).filter(|_| is_plain);
    if recalled != Some(true) {
        let written = marks.write(label, message, parts, language, true);
        written.map_err(|cause| Trap::at_point(cause, body))?;
    }
    // Only a label that comes twice running pays for this.
    if recalled == Some(false) {
        label.note_values(parts, language.index);
    }
    menu.bodies.push(body);
    Ok(())
}

/// Pauses at a choice whose labels are consecutive messages of words only. The points of its options'
/// bodies follow its own.
#[inline(never)]
pub fn choose<S: Script>(
    labels: Line,
    first: u32,
    last: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    context.open_choice();
    context.offer_prose(labels, first, last);
    Ok(Step::Choose(first - 1))
}

/// Offers an input event.
#[inline(never)]
pub fn offer_input<S: Script>(input: S::Input, body: u32, context: &mut Context<S>) {
    context.push_option(Choice::Input(input), body);
}
