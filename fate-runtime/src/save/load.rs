//! Loading: from bytes to [`Parts`], which knows no story's types, and from there to a machine.

use super::conversations::SavedConversation;
use super::dialogue::{Dialogue, Lines};
use super::error::LoadError;
use super::file::File;
use super::initial::{Unset, initialise};
use super::outline::{Outline, Renames, Role, Space};
use super::parts::{Conversation, Parts};
use super::wire::{MISFIT, NO_PLACE, Parsed, require};
use super::{exact, links, migrate};
use crate::event::Choice;
use crate::machine::{Frame, Machine, Parked, Script, Status};
use crate::prompt::Answer;
use crate::reflect::{Data, restore};
use crate::tables::Tables;
use crate::value::Extra;

type LoadExtra<'h> = &'h mut dyn FnMut(&str, &[u8]) -> Option<Extra>;

/// The state that is not in [`Parts`], because no edit to the story changes it.
struct Unconverted {
    loans: u64,
    dialogue: Dialogue,
    /// For each conversation.
    places: Vec<(Option<Answer>, Lines)>,
}

/// Makes the machine. This is the only step of loading that is compiled again for each story.
type Build<'b> = &'b mut dyn FnMut(&Parts, &Unconverted);

/// What could be kept of a save whose story has changed too much.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered<Story> {
    /// It has the globals that fit, with the heap that they reach, the counts of `visits`,
    /// `chosen` and `turns`, the memory of `once`, `vary` and `pick`, and the random generator. It is at its end until it is started
    /// at a sequence.
    pub story: Story,
    /// The globals that did not fit and have their initial value instead, and those whose initial
    /// value could not be computed, each with the reason.
    pub lost: Vec<(String, String)>,
}

impl<Story> Recovered<Story> {
    #[doc(hidden)]
    pub fn map<Other>(self, wrap: impl FnOnce(Story) -> Other) -> Recovered<Other> {
        Recovered { story: wrap(self.story), lost: self.lost }
    }
}

impl<S: Script> Machine<S> {
    /// The story as it was saved, by this version of it or by another.
    pub fn load(bytes: &[u8]) -> Result<Self, LoadError> {
        Self::load_with(bytes, |_, _| None)
    }

    /// As [`load`](Self::load). `host` makes a value of an extra type from the name of that type
    /// and the bytes that it gave to [`save_with`](Self::save_with).
    pub fn load_with(
        bytes: &[u8],
        mut host: impl FnMut(&str, &[u8]) -> Option<Extra>,
    ) -> Result<Self, LoadError> {
        let mut built = None;
        load(bytes, S::tables(), &mut host, &mut |parts, plain| {
            built = Self::from_parts(parts, plain);
        })?;
        let (mut machine, skipped) = built.ok_or(MISFIT)?;
        machine.store_saved_answer();
        if !machine.lost.is_empty() {
            machine.end_locals();
        }
        match machine.make_up_for(&skipped).into_iter().find(|unset| unset.trap.is_some()) {
            Some(unset) => Err(unset.into_refusal()),
            None => Ok(machine),
        }
    }

    /// All of a save but its place, for when [`load`](Self::load) has failed.
    pub fn recover(bytes: &[u8]) -> Result<Recovered<Self>, LoadError> {
        Self::recover_with(bytes, |_, _| None)
    }

    /// As [`recover`](Self::recover), with a host as for [`load_with`](Self::load_with).
    pub fn recover_with(
        bytes: &[u8],
        mut host: impl FnMut(&str, &[u8]) -> Option<Extra>,
    ) -> Result<Recovered<Self>, LoadError> {
        let (file, outline) = (open(bytes)?, S::tables().open_outline());
        let extras = restore_extras(&file, &outline, &mut host)?;
        let (parts, mut lost) = migrate::salvage(&file, &outline, &extras)?;
        let dialogue = Dialogue::counts(&file, &outline, S::tables())?;
        let (mut built, plain) =
            (None, Unconverted { loans: file.loans, dialogue, places: vec![Default::default()] });
        assemble(parts, plain, &mut |parts, plain| built = Self::from_parts(parts, plain));
        let (mut story, skipped) = built.ok_or(MISFIT)?;
        story.end_locals();
        let unset = story.make_up_for(&skipped);
        // The set-up of a story that had not begun is still to come.
        if !story.context.setting_up {
            unset.into_iter().for_each(|unset| unset.add_to(&mut lost));
        }
        Ok(Recovered { story, lost })
    }

    pub(crate) fn make_up_for(&mut self, declarations: &[usize]) -> Vec<Unset> {
        self.measure_stack();
        initialise(declarations, &mut self.globals, &self.heap, &mut self.context)
    }

    /// A save of format 1 may hold an answer that is not yet stored. If that fails, as when it
    /// takes the host, it is left to `advance`.
    fn store_saved_answer(&mut self) {
        if self.context.answer.is_some() {
            let before = self.clone();
            if self.store_answer().is_err() {
                *self = before;
            }
        }
    }

    /// Also gives the declarations that were skipped.
    fn from_parts(parts: &Parts, plain: &Unconverted) -> Option<(Self, Vec<usize>)> {
        let mut machine = Self::blank(0);
        machine.globals = restore(&parts.globals)?;
        machine.heap = restore(&parts.heap)?;
        let context = &mut machine.context;
        context.random = parts.random.clone();
        context.memory = parts.memory.clone();
        context.loans = plain.loans;
        (context.turns, context.counts) = (plain.dialogue.turns, plain.dialogue.counts.clone());
        context.declared = parts.opening.declared;
        context.are_globals_set = parts.opening.are_globals_set;
        context.is_top_level_lent = parts.opening.is_top_level_lent;
        for (rank, index) in resuming_order(parts).into_iter().enumerate() {
            let (conversation, (answer, lines)) =
                (&parts.conversations[index], plain.places.get(index)?);
            let earlier = machine.exchange(Parked::new(conversation.name.clone()));
            if rank > 0 {
                machine.parked.push(earlier);
            }
            machine.resume_conversation(conversation)?;
            machine.context.answer = answer.clone();
            lines.restore(&mut machine)?;
        }
        machine.lost = lost_conversations(parts);
        Some((machine, parts.opening.skipped.clone()))
    }

    /// Fills the current conversation, which is empty.
    fn resume_conversation(&mut self, parts: &Conversation) -> Option<()> {
        let locals =
            |data: &Option<Data>| data.as_ref().map_or_else(|| Some(S::Locals::default()), restore);
        if parts.frames.len() > Self::VISIT_DEPTH + 1 {
            return None;
        }
        for Frame { sequence, at, locals: data } in &parts.frames {
            self.stack.push(Frame { sequence: *sequence, at: *at, locals: locals(data)? });
        }
        let context = &mut self.context;
        for (label, point, bound) in &parts.offers {
            let option = match label {
                Data::Text(_) => Choice::Text(restore(label)?),
                input => Choice::Input(restore(input)?),
            };
            context.push_option(option, *point);
            if bound.is_some() {
                context.bind_option(locals(bound)?);
            }
            self.status = Status::Choosing;
        }
        if let Some((kind, message)) = &parts.prompt {
            context.text = restore(message)?;
            self.status = Status::Asking(*kind);
        }
        context.passed = locals(&parts.passed)?;
        context.rewind = parts.rewind.clone();
        context.setting_up = parts.setting_up;
        if parts.is_stale {
            self.status = Status::Stale;
        }
        Some(())
    }
}

fn open(bytes: &[u8]) -> Result<File<'_>, LoadError> {
    let file = File::from_bytes(bytes)?;
    require(file.loans < 1 << 63, "a counter is out of range")?;
    Ok(file)
}

fn load(
    bytes: &[u8],
    tables: &Tables,
    host: LoadExtra<'_>,
    build: Build<'_>,
) -> Result<(), LoadError> {
    let (file, outline) = (open(bytes)?, tables.open_outline());
    let extras = restore_extras(&file, &outline, host)?;
    let parts = if file.fingerprint == outline.fingerprint {
        exact::parts(&file, &outline, &extras)?
    } else {
        migrate::parts(&file, &outline, &extras)?
    };
    let mut places = Vec::new();
    for (saved, conversation) in file.conversations()?.iter().zip(&parts.conversations) {
        places.push(match conversation.lost {
            Some(_) => Default::default(),
            None => (answer(saved, conversation, &outline)?, Lines::of(saved, &extras)?),
        });
    }
    let dialogue = Dialogue::counts(&file, &outline, tables)?;
    assemble(parts, Unconverted { loans: file.loans, dialogue, places }, build);
    Ok(())
}

fn answer(
    saved: &SavedConversation<'_>,
    parts: &Conversation,
    outline: &Outline<'_>,
) -> Parsed<Option<Answer>> {
    let answer = match saved.answer.as_ref().map(|answer| answer.open(&[])).transpose()? {
        None => None,
        Some(Data::Int(number)) => Some(Answer::Int(number)),
        Some(Data::Float(number)) => Some(Answer::Float(number)),
        Some(Data::Str(line)) => Some(Answer::Line(line)),
        Some(_) => return Err(MISFIT),
    };
    if answer.is_some() {
        let frame = parts.frames.last().ok_or(NO_PLACE)?;
        let point = outline.scenes.get(frame.sequence as usize)?.open()?.point(frame.at)?;
        require(point.role == Role::Answered, "it has an answer to no prompt")?;
    }
    Ok(answer)
}

fn assemble(mut parts: Parts, plain: Unconverted, build: Build<'_>) {
    links::resolve(std::mem::take(&mut parts.links), || build(&parts, &plain));
}

/// Asks the host for the oldest first, which keeps the order of those that compare by identity.
fn restore_extras<'a>(
    file: &File<'a>,
    outline: &Outline<'a>,
    host: LoadExtra<'_>,
) -> Parsed<Vec<Data>> {
    if file.extras.is_empty() {
        return Ok(Vec::new());
    }
    let renames = Renames::new(outline.renames.open()?);
    let mut by_age: Vec<_> = file.extras.iter().enumerate().collect();
    by_age.sort_by_key(|(_, saved)| saved.age);
    let mut extras = vec![Data::Int(0); by_age.len()];
    for (index, saved) in by_age {
        let name = renames.name(Space::Type, &saved.type_name);
        let extra = saved.bytes.as_ref().and_then(|bytes| host(&name, bytes)).unwrap_or_default();
        extras[index] = Data::Extra((*name).into(), extra);
    }
    Ok(extras)
}

/// By their names, but for the first, which is to be the current one and so comes last. Outside
/// the machine's methods, a sort is not compiled again for each story.
fn resuming_order(parts: &Parts) -> Vec<usize> {
    let mut order: Vec<_> = (0..parts.conversations.len()).collect();
    order.sort_by_key(|index| (*index == 0, &parts.conversations[*index].name));
    order
}

fn lost_conversations(parts: &Parts) -> Vec<(String, String)> {
    let lost = parts.conversations.iter().filter_map(|conversation| {
        Some((conversation.name.to_string(), conversation.lost.as_ref()?.to_string()))
    });
    let mut lost: Vec<_> = lost.collect();
    lost.sort();
    lost
}
