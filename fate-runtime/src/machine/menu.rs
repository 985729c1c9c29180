//! The choice that is being gathered, or is open.

use std::mem;

use triomphe::Arc;

use super::line::{line_from_data, line_to_data, plain};
use super::{Context, Script, Step};
use crate::event::{Choice, Options};
use crate::reflect::{Data, Reflect, restore};
use crate::tables::Line;
use crate::trap::{At, Cause, Trap, Trapped};
use crate::value::{Part, Text};

/// How many options a choice may have, and how many rounds its loops may take to gather them.
const CHOICE_SIZE: usize = 1_000_000;
/// Labels with a speaker or a translation may get their buffers elsewhere, and so add to the spares.
const SPARE_LABELS: usize = 256;

#[derive(Clone)]
pub(crate) struct Menu<S: Script> {
    pub options: Options<S::Effect, S::Input>,
    /// For each option, the point of its body. With no option, that of any `otherwise`.
    pub bodies: Vec<u32>,
    /// The loop variables of those options that have any, by the option's index.
    pub bound: Vec<(usize, S::Locals)>,
    /// The buffers of earlier labels. They are moved, since counting their owners is slow.
    labels: Vec<Text<S::Effect>>,
    rounds: usize,
    /// How many `enabled_if` are open from the first that failed, and the first option in that one.
    disabling: (u32, usize),
}

impl<S: Script> Menu<S> {
    pub fn new() -> Self {
        Self {
            options: Options(Arc::default()),
            bodies: Vec::new(),
            bound: Vec::new(),
            labels: Vec::new(),
            rounds: 0,
            disabling: (0, 0),
        }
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
                let disabled = options.disabled.drain(..).map(|it| it.1);
                for option in options.enabled.drain(..).chain(disabled).rev() {
                    if let Choice::Text(label) = option
                        && label.has_buffer()
                        && self.menu.labels.len() < SPARE_LABELS
                    {
                        self.menu.labels.push(label);
                    }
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
        let options = &mut Arc::make_mut(&mut self.menu.options.0).enabled;
        let labels =
            self.tables.messages(first, 1 + (last_body - first_body) as usize, self.running);
        for (label, body) in labels.iter().zip(first_body..) {
            options.push(Choice::Text(plain::<S>(label, &self.language)));
            self.menu.bodies.push(body);
        }
    }

    #[inline]
    pub(crate) fn push_option(&mut self, option: Choice<S::Effect, S::Input>, body: u32) {
        Arc::make_mut(&mut self.menu.options.0).enabled.push(option);
        self.menu.bodies.push(body);
    }

    /// Keeps the loop variables of the option just offered.
    #[inline]
    pub fn bind_option(&mut self, variables: S::Locals) {
        self.menu.bound.push((self.menu.bodies.len() - 1, variables));
    }

    /// The loop variables of the option that was chosen.
    pub fn bound(&mut self) -> S::Locals {
        mem::take(&mut self.passed)
    }

    /// The words of the option just offered, for `echo`.
    #[inline(never)]
    pub fn last_label(&self) -> Text<S::Effect> {
        match self.menu.options.last() {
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
            let options = Arc::make_mut(&mut menu.options.0);
            let places = first + options.disabled.len()..;
            options.disabled.extend(places.zip(options.enabled.drain(first..)));
            menu.bodies.truncate(first);
            menu.bound.retain(|bound| bound.0 < first);
        }
    }

    /// Takes `body` for an `otherwise`, if there is nothing to choose.
    #[inline(never)]
    pub fn falls_back(&mut self, body: u32) -> bool {
        let is_empty = self.menu.bodies.is_empty();
        self.menu.bodies.extend(is_empty.then_some(body));
        is_empty
    }

    /// The point of an option's body, with its loop variables ready.
    #[inline]
    pub(super) fn take_option(&mut self, index: usize) -> Option<u32> {
        let body = *self.menu.bodies.get(index)?;
        if !self.menu.bound.is_empty() {
            let chosen = self.menu.bound.drain(..).find(|bound| bound.0 == index);
            self.passed = chosen.map(|bound| bound.1).unwrap_or_default();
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
    let mut label = context.menu.labels.pop().unwrap_or_default();
    let written = context.marks.write(&mut label, message, parts, &context.language, true);
    written.map_err(|cause| Trap::at_point(cause, body))?;
    context.push_option(Choice::Text(label), body);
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
