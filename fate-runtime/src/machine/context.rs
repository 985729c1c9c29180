//! All that a running sequence can reach besides its variables.
//!
//! Functions whose operands may themselves need the context take it last, so that it is borrowed
//! only after they have been evaluated. Those that most scenes call are kept out of line, to spare
//! rustc.

use std::mem;
use std::sync::OnceLock;

use super::line::Marks;
use super::menu::Menu;
use super::{Frame, Script, Step};
use crate::prompt::Answer;
use crate::prompt_kind::PromptKind;
use crate::tables::{Line, Tables};
use crate::translation::Language;
use crate::trap::{At, Cause, Trap, Trapped, misfit};
use crate::value::{Form, List, Loan, Message, Part, Random, Str, Text, Vary, VaryMode};

/// How deep lambdas and declared computations may call each other.
///
/// WebAssembly keeps its calls on the engine's own stack, which no address shows, so there only
/// this count guards it. A browser's worker has about 500 kB.
const CALL_DEPTH: u32 = if cfg!(target_family = "wasm") { 1_000 } else { 100_000 };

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
    pub(crate) marks: Marks<S>,
    pub(crate) language: Language,
    /// A paragraph that glue holds back.
    pub(crate) held: Option<Text<S::Effect>>,
    /// How many choices and prompts have been answered.
    pub(crate) turns: i64,
    /// How often each named entry has been chosen. It grows when it is first written to.
    pub(crate) counts: Vec<i64>,
    /// The locals of the frame about to be entered, or the loop variables of the chosen option.
    pub(crate) passed: S::Locals,
    pub(crate) memory: Memory,
    pub(crate) rewind: Option<Rewind>,
    /// Whether the top level runs only to set up globals, for a sequence that the host started.
    /// With an empty stack, whether it has yet to.
    pub(crate) setting_up: bool,
    /// How many of the outline's declarations have run, or been made up for.
    pub(crate) declared: usize,
    /// Whether the globals have all had their first values, however far the top level has got.
    pub(crate) are_globals_set: bool,
    /// Whether the main conversation gets the top level back, once another has run its set-up.
    pub(crate) is_top_level_lent: bool,
    /// See [`given`](super::given). Each value follows its name. No save holds them.
    pub(crate) given: Vec<(String, String)>,
    pub(crate) fuel: u64,
    /// The lowest address that the native stack may reach.
    pub(crate) stack_floor: usize,
    pub(crate) loans: u64,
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

pub(super) fn slot<T: Default>(slots: &mut Vec<T>, index: usize) -> &mut T {
    if slots.len() <= index {
        slots.resize_with(index + 1, T::default);
    }
    &mut slots[index]
}

impl<S: Script> Context<S> {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            random: Random::new(seed),
            tables: S::tables(),
            running: 0,
            text: Text::default(),
            command: None,
            prompt: None,
            answer: None,
            menu: Menu::new(),
            marks: Marks::default(),
            language: Language::source(S::tables()),
            held: None,
            turns: 0,
            counts: Vec::new(),
            passed: S::Locals::default(),
            memory: Memory::default(),
            rewind: None,
            setting_up: false,
            declared: 0,
            are_globals_set: false,
            is_top_level_lent: false,
            given: Vec::new(),
            fuel: NO_BUDGET,
            stack_floor: 0,
            loans: 0,
        }
    }

    /// The text of a message that is only words.
    #[inline]
    pub fn prose(&self, line: Line) -> Text<S::Effect> {
        let message = self.message(line);
        Text::of_line(message.0, message)
    }

    #[inline]
    pub(super) fn message(&self, line: Line) -> &'static Message<'static> {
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
        self.declared = self.declared.max(count);
    }

    /// False if the globals got their first values ahead of the top level, for another conversation.
    pub fn is_declaring(&self) -> bool {
        !self.are_globals_set
    }

    /// Whether the main conversation is to go on where the set-up ends.
    pub fn is_top_level_lent(&self) -> bool {
        self.is_top_level_lent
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

    /// Counts the choice of an option of a named entry.
    pub fn count_choice(&mut self, entry: u64) {
        let count = slot(&mut self.counts, self.tables.memory(entry, self.running));
        *count = count.saturating_add(1);
    }

    /// How often an option of a named entry has been chosen.
    pub fn chosen(&self, entry: u64) -> i64 {
        self.counts.get(self.tables.memory(entry, self.running)).copied().unwrap_or(0)
    }

    /// How many choices and prompts have been answered.
    pub fn turns(&self) -> i64 {
        self.turns
    }

    /// Which of its `items` a `vary` gives this time.
    #[inline(never)]
    pub fn vary(&mut self, vary: u64, mode: VaryMode, items: usize) -> u32 {
        let vary = self.prepare_vary(vary);
        self.memory.varies[vary].next(mode, items, &mut self.random) as u32
    }

    /// The index of the state of a `vary`, which is about to change.
    fn prepare_vary(&mut self, entry: u64) -> usize {
        let vary = self.tables.memory(entry, self.running);
        let state = slot(&mut self.memory.varies, vary);
        if let Some(rewind) = &mut self.rewind
            && rewind.varies.iter().all(|earlier| earlier.0 != vary)
        {
            rewind.varies.push((vary, state.clone()));
        }
        vary
    }
}

/// Of the branches whose test holds, the one that ran longest ago, or -1. The entries of their
/// memories follow `first`.
#[inline(never)]
pub fn pick<S: Script>(first: u64, holds: &[bool], context: &mut Context<S>) -> i64 {
    let entries = first..first + holds.len() as u64;
    let branches: Vec<_> = entries.map(|entry| context.prepare_vary(entry)).collect();
    let states = &mut context.memory.varies;
    let mut order: Vec<_> = (0..holds.len()).collect();
    order.sort_by_key(|branch| states[branches[*branch]].position);
    let Some(picked) = order.iter().copied().find(|branch| holds[*branch]) else { return -1 };
    order.retain(|branch| *branch != picked && states[branches[*branch]].position != 0);
    for (rank, branch) in (1..).zip(order.into_iter().chain([picked])) {
        states[branches[branch]].position = rank;
    }
    picked as i64
}

/// The value of a constant, which is computed when it is first needed.
#[inline]
pub fn constant<T: Clone>(cell: &OnceLock<T>, compute: impl FnOnce() -> Trapped<T>) -> Trapped<T> {
    match cell.get() {
        Some(value) => Ok(value.clone()),
        None => compute().map(|value| cell.get_or_init(|| value).clone()),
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
    rewrite(&mut text, line, parts, at, context).map(|()| text)
}

/// As [`text`], in the buffer of the one that it replaces.
#[inline(never)]
pub fn rewrite<S: Script>(
    text: &mut Text<S::Effect>,
    line: Line,
    parts: &[Part<'_, S::Effect>],
    at: At,
    context: &mut Context<S>,
) -> Trapped<()> {
    let message = context.message(line);
    let origin = text.rewrite_in(message, parts, None).map_err(|cause| Trap::new(cause, at))?;
    origin.name(message, parts);
    if S::IS_TRANSLATED {
        origin.keep(Form::Line(message), parts);
    }
    Ok(())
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

/// As [`append`], for a message that ends with that very text.
#[inline(never)]
pub fn prepend<S: Script>(
    text: &mut Text<S::Effect>,
    line: Line,
    parts: &[Part<'_, S::Effect>],
    at: At,
    context: &mut Context<S>,
) -> Trapped<()> {
    text.prepend(context.message(line), parts).map_err(|cause| Trap::new(cause, at))
}

/// Pauses to report a failed assertion.
#[inline(never)]
pub fn complain<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    next: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    context.compose(line, parts, next, false).map(|()| Step::Complain(next))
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
    context.compose(line, parts, point, true).map(|()| Step::Ask(point))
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
