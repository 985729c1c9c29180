//! All that a running sequence can reach besides its variables.
//!
//! Functions whose operands may themselves need the context take it last, so that it is borrowed
//! only after they have been evaluated. Those that most scenes call are kept out of line, to spare
//! rustc.

use std::mem;

use triomphe::Arc;

use super::{Frame, Script, Step};
use crate::event::{Choice, Options};
use crate::prompt::Answer;
use crate::prompt_kind::PromptKind;
use crate::tables::{Line, Tables};
use crate::trap::{At, Cause, Trap, Trapped, misfit};
use crate::value::{List, Loan, Message, Part, Random, Str, Text, Vary, VaryMode};

/// How deep lambdas and declared computations may call each other.
const CALL_DEPTH: u32 = 100_000;
/// How many options a choice may have, and how many rounds its loops may take to gather them.
const CHOICE_SIZE: usize = 1_000_000;

/// The budget, and so the fuel, of a story that has none.
pub(super) const NO_BUDGET: u64 = 0;

/// The state of a story apart from its variables and its stack.
#[derive(Clone)]
pub struct Context<S: Script> {
    /// The story's one source of chance.
    pub random: Random,
    pub(crate) tables: &'static Tables,
    /// The sequence of the top frame, on whose page a bare number is an entry.
    pub(crate) running: u32,
    /// The last text built. Its buffer serves the next, once the host has let go of it.
    pub(crate) text: Text<S::Effect>,
    pub(crate) command: Option<S::Command>,
    pub(crate) prompt: Option<PromptKind>,
    pub(crate) answer: Option<Answer>,
    pub(crate) menu: Menu<S>,
    /// The locals of the frame about to be entered, or the loop variables of the chosen option.
    pub(crate) passed: S::Locals,
    pub(crate) memory: Memory,
    pub(crate) rewind: Option<Rewind>,
    /// Whether the top level runs only to set up globals, for a sequence that the host started.
    /// With an empty stack, whether it has yet to.
    pub(crate) setting_up: bool,
    /// How many of the outline's declarations have run, or been made up for.
    pub(crate) declared: usize,
    pub(crate) fuel: u64,
    /// The lowest address that the native stack may reach.
    pub(crate) stack_floor: usize,
    pub(crate) loans: u64,
}

/// The choice that is being gathered, or is open.
#[derive(Clone)]
pub(crate) struct Menu<S: Script> {
    pub options: Options<S::Effect, S::Input>,
    /// For each option, the point of its body.
    pub bodies: Vec<u32>,
    /// The loop variables of those options that have any, by the option's index.
    pub bound: Vec<(usize, S::Locals)>,
    /// Buffers for labels, kept from one choice to the next.
    labels: Vec<Text<S::Effect>>,
    labels_used: usize,
    rounds: usize,
}

/// What `visits`, `once` and `vary` remember. Each list grows when it is first written to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    pub visits: Vec<i64>,
    pub chosen: Vec<bool>,
    pub varies: Vec<Vary>,
}

/// What the open choice or prompt has used up. An edited story gathers it again from here.
#[derive(Clone, Debug)]
pub(crate) struct Rewind {
    pub random: Random,
    /// Each `vary` that it evaluated, as it was before.
    pub varies: Vec<(usize, Vary)>,
}

fn slot<T: Default>(slots: &mut Vec<T>, index: usize) -> &mut T {
    if slots.len() <= index {
        slots.resize_with(index + 1, T::default);
    }
    &mut slots[index]
}

impl<S: Script> Context<S> {
    pub(crate) fn new(seed: u64) -> Self {
        let menu = Menu {
            options: Options(Arc::default()),
            bodies: Vec::new(),
            bound: Vec::new(),
            labels: Vec::new(),
            labels_used: 0,
            rounds: 0,
        };
        Self {
            random: Random::new(seed),
            tables: S::tables(),
            running: 0,
            text: Text::default(),
            command: None,
            prompt: None,
            answer: None,
            menu,
            passed: S::Locals::default(),
            memory: Memory::default(),
            rewind: None,
            setting_up: false,
            declared: 0,
            fuel: NO_BUDGET,
            stack_floor: 0,
            loans: 0,
        }
    }

    /// The text of a message that is only words.
    #[inline]
    pub fn prose(&self, line: Line) -> Text<S::Effect> {
        Text::from_static(self.message(line).0)
    }

    #[inline]
    fn message(&self, line: Line) -> &'static Message<'static> {
        self.tables.message(line, self.running)
    }

    /// Counts a step against the budget, and says whether that was the last.
    #[inline]
    pub fn is_spent(&mut self) -> bool {
        // Without a budget nothing is stored, so no round of a loop waits for the one before.
        self.fuel != NO_BUDGET && {
            self.fuel -= 1;
            self.fuel == 0
        }
    }

    /// The depth of a call made at `depth`, if there is room for it.
    #[inline(always)]
    pub fn descend(&self, depth: u32, at: At) -> Trapped<u32> {
        if depth >= CALL_DEPTH || stack_address() < self.stack_floor {
            return Err(Trap::new(Cause::CallsTooDeep { depth }, at));
        }
        Ok(depth + 1)
    }

    /// True once, where the top level has set up the globals for a sequence that the host started.
    pub fn ends_set_up(&mut self) -> bool {
        mem::take(&mut self.setting_up)
    }

    /// Notes how many globals the top level has given their first values.
    pub fn count_declarations(&mut self, count: usize) {
        self.declared = count;
    }

    /// Starts the life of a variable, inside a computation, whose address is taken.
    pub fn loan(&mut self) -> Loan {
        self.loans += 1;
        Loan::new(self.loans)
    }

    /// Comes before a choice or prompt that may use chance or a `vary`.
    #[inline(never)]
    pub fn mark(&mut self) {
        self.rewind = Some(Rewind { random: self.random.clone(), varies: Vec::new() });
    }

    /// Starts gathering a choice.
    #[inline(never)]
    pub fn open_choice(&mut self) {
        match Arc::get_mut(&mut self.menu.options.0) {
            Some(options) => options.clear(),
            None => self.menu.options.0 = Arc::default(),
        }
        self.menu.bodies.clear();
        self.menu.bound.clear();
        self.menu.labels_used = 0;
        self.menu.rounds = 0;
    }

    /// Offers options whose labels are consecutive messages, of words only.
    #[inline(never)]
    pub fn offer_prose(&mut self, first: Line, first_body: u32, last_body: u32) {
        let options = Arc::make_mut(&mut self.menu.options.0);
        let labels =
            self.tables.messages(first, 1 + (last_body - first_body) as usize, self.running);
        for (label, body) in labels.iter().zip(first_body..) {
            options.push(Choice::Text(Text::from_static(label.0)));
            self.menu.bodies.push(body);
        }
    }

    pub(crate) fn push_option(&mut self, option: Choice<S::Effect, S::Input>, body: u32) {
        Arc::make_mut(&mut self.menu.options.0).push(option);
        self.menu.bodies.push(body);
    }

    /// Keeps the loop variables of the option just offered.
    pub fn bind_option(&mut self, variables: S::Locals) {
        self.menu.bound.push((self.menu.bodies.len() - 1, variables));
    }

    /// The loop variables of the option that was chosen.
    pub fn bound(&mut self) -> S::Locals {
        mem::take(&mut self.passed)
    }

    /// Counts a round of a loop in a choice, which has no place to rest at.
    pub fn gather_round(&mut self, at: At) -> Trapped<()> {
        self.menu.rounds += 1;
        if self.menu.rounds.max(self.menu.bodies.len()) > CHOICE_SIZE {
            return Err(Trap::new(Cause::ChoiceTooLarge { limit: CHOICE_SIZE }, at));
        }
        Ok(())
    }

    /// Whether there is an answer to store.
    pub fn has_answer(&self) -> bool {
        self.answer.is_some()
    }

    /// The answer to an int prompt.
    pub fn int_answer(&mut self) -> Trapped<i64> {
        if let Some(Answer::Int(number)) = self.answer.take() { Ok(number) } else { misfit() }
    }

    /// The answer to a float prompt.
    pub fn float_answer(&mut self) -> Trapped<f64> {
        if let Some(Answer::Float(number)) = self.answer.take() { Ok(number) } else { misfit() }
    }

    /// The answer to a string prompt.
    pub fn string_answer(&mut self) -> Trapped<Str> {
        if let Some(Answer::Line(line)) = self.answer.take() { Ok(line) } else { misfit() }
    }

    /// The answer to a command prompt.
    pub fn command_answer(&mut self) -> Trapped<List<Str>> {
        let line = self.string_answer()?;
        Ok(line.split(' ').filter(|word| !word.is_empty()).map(Str::from).collect())
    }

    /// Counts an entry into a sequence that some `visits` asks about.
    pub fn count_visit(&mut self, sequence: u32) {
        let count = slot(&mut self.memory.visits, sequence as usize);
        *count = count.saturating_add(1);
    }

    /// How often a sequence has been entered.
    pub fn visits(&self, sequence: u32) -> i64 {
        self.memory.visits.get(sequence as usize).copied().unwrap_or(0)
    }

    /// Whether no option of a `once` has been chosen yet.
    pub fn is_fresh(&self, once: u64) -> bool {
        self.memory.chosen.get(self.tables.memory(once, self.running)) != Some(&true)
    }

    /// Notes that an option of a `once` has been chosen.
    pub fn use_up(&mut self, once: u64) {
        *slot(&mut self.memory.chosen, self.tables.memory(once, self.running)) = true;
    }

    /// Which of its `items` a `vary` gives this time.
    #[inline(never)]
    pub fn vary(&mut self, vary: u64, mode: VaryMode, items: usize) -> u32 {
        let vary = self.tables.memory(vary, self.running);
        let state = slot(&mut self.memory.varies, vary);
        if let Some(rewind) = &mut self.rewind
            && rewind.varies.iter().all(|earlier| earlier.0 != vary)
        {
            rewind.varies.push((vary, state.clone()));
        }
        state.next(mode, items, &mut self.random) as u32
    }
}

/// Roughly where the native stack ends now. It grows downwards on every platform that Rust has.
#[inline(always)]
pub(super) fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Builds a text from a message and its arguments.
#[inline(never)]
pub fn text<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    at: At,
    context: &mut Context<S>,
) -> Trapped<Text<S::Effect>> {
    let mut text = Text::default();
    text.rewrite(context.message(line), parts).map_err(|cause| Trap::new(cause, at))?;
    Ok(text)
}

/// Makes `text` into a message that starts with that very text, without copying it.
#[inline(never)]
pub fn append<S: Script>(
    text: &mut Text<S::Effect>,
    line: Line,
    parts: &[Part<'_, S::Effect>],
    at: At,
    context: &mut Context<S>,
) -> Trapped<()> {
    text.append(context.message(line), parts).map_err(|cause| Trap::new(cause, at))
}

fn compose<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    point: u32,
    context: &mut Context<S>,
) -> Trapped<()> {
    let message = context.message(line);
    context.text.rewrite(message, parts).map_err(|cause| Trap::at_point(cause, point))
}

/// Pauses to display a paragraph.
#[inline(never)]
pub fn show<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    next: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    compose(line, parts, next, context).map(|()| Step::Show(next))
}

/// Pauses to report a failed assertion.
#[inline(never)]
pub fn complain<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    next: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    compose(line, parts, next, context).map(|()| Step::Complain(next))
}

/// Pauses at a prompt.
#[inline(never)]
pub fn ask<S: Script>(
    kind: PromptKind,
    line: Line,
    parts: &[Part<'_, S::Effect>],
    point: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    if !kind.has_answers() {
        return Err(Trap::at_point(Cause::NoValidAnswer(kind), point));
    }
    context.prompt = Some(kind);
    compose(line, parts, point, context).map(|()| Step::Ask(point))
}

/// Pauses to hand an extra instruction to the host.
pub fn command<S: Script>(
    command: S::Command,
    next: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    context.command = Some(command);
    Ok(Step::Command(next))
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
    let label = slot(&mut context.menu.labels, context.menu.labels_used);
    label.rewrite(message, parts).map_err(|cause| Trap::at_point(cause, body))?;
    let option = Choice::Text(label.clone());
    context.menu.labels_used += 1;
    context.push_option(option, body);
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

/// Visits a sequence that has locals.
#[inline]
pub fn visit<S: Script>(
    frame: Frame<S::Locals>,
    next: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    context.passed = frame.locals;
    Ok(Step::Visit(frame.sequence, next))
}

/// Jumps to a sequence that has locals.
#[inline]
pub fn jump<S: Script>(frame: Frame<S::Locals>, context: &mut Context<S>) -> Trapped<Step> {
    context.passed = frame.locals;
    Ok(Step::Jump(frame.sequence))
}

/// A random int; both bounds are included.
#[inline]
pub fn random<S: Script>(low: i64, high: i64, at: At, context: &mut Context<S>) -> Trapped<i64> {
    context.random.between(low, high, at)
}
