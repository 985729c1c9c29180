//! Loading: from bytes to [`Parts`], which knows no story's types, and from there to a machine.

use super::error::LoadError;
use super::file::File;
use super::outline::{Outline, Renames, Space};
use super::parts::Parts;
use super::value::refused_extra;
use super::wire::{MISFIT, Parsed, require};
use super::{exact, links, migrate};
use crate::event::Choice;
use crate::machine::{Frame, Machine, Script, Status};
use crate::prompt::Answer;
use crate::reflect::{Data, restore};
use crate::value::Extra;

type LoadExtra<'h> = &'h mut dyn FnMut(&str, &[u8]) -> Option<Extra>;

/// The state that is not in [`Parts`], because no edit to the story changes it.
struct Unconverted {
    loans: u64,
    setting_up: bool,
    answer: Option<Answer>,
}

/// Makes the machine. This is the only step of loading that is compiled again for each story.
type Build<'b> = &'b mut dyn FnMut(&Parts, &Unconverted);

/// What could be kept of a save whose story has changed too much.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered<Story> {
    /// It has the globals that fit, with the heap that they reach, the counts of `visits`, the
    /// memory of `once` and `vary`, and the random generator. It is at its end until it is started
    /// at a sequence.
    pub story: Story,
    /// The globals that did not fit and have their initial value instead, each with the reason.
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
        let mut machine = None;
        load(bytes, S::tables().outline(), &mut host, &mut |parts, plain| {
            machine = Self::from_parts(parts, plain);
        })?;
        machine.ok_or_else(|| MISFIT.into())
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
        let (file, outline) = open(bytes, S::tables().outline())?;
        let extras = restore_extras(&file, &outline, &mut host)?;
        let (parts, lost) = migrate::salvage(&file, &outline, &extras)?;
        let mut story = None;
        let plain = Unconverted { loans: file.loans, setting_up: false, answer: None };
        assemble(parts, plain, &mut |parts, plain| story = Self::from_parts(parts, plain));
        let mut story = story.ok_or(MISFIT)?;
        S::end_locals(&mut story.heap);
        Ok(Recovered { story, lost })
    }

    fn from_parts(parts: &Parts, plain: &Unconverted) -> Option<Self> {
        let locals =
            |data: &Option<Data>| data.as_ref().map_or_else(|| Some(S::Locals::default()), restore);
        let mut machine = Self::new(0);
        machine.globals = restore(&parts.globals)?;
        machine.heap = restore(&parts.heap)?;
        machine.stack.clear();
        if parts.frames.len() > Self::VISIT_DEPTH + 1 {
            return None;
        }
        for Frame { sequence, at, locals: data } in &parts.frames {
            machine.stack.push(Frame { sequence: *sequence, at: *at, locals: locals(data)? });
        }
        let context = &mut machine.context;
        for (label, point, bound) in &parts.offers {
            let option = match label {
                Data::Text(_) => Choice::Text(restore(label)?),
                input => Choice::Input(restore(input)?),
            };
            context.push_option(option, *point);
            if bound.is_some() {
                context.bind_option(locals(bound)?);
            }
            machine.status = Status::Choosing;
        }
        if let Some((kind, message)) = &parts.prompt {
            context.text = restore(message)?;
            machine.status = Status::Asking(*kind);
        }
        context.passed = locals(&parts.passed)?;
        context.random = parts.random.clone();
        context.memory = parts.memory.clone();
        context.rewind = parts.rewind.clone();
        context.loans = plain.loans;
        context.setting_up = plain.setting_up && !parts.frames.is_empty();
        context.answer = plain.answer.clone();
        Some(machine)
    }
}

fn open<'a>(bytes: &'a [u8], outline: &'a [u8]) -> Result<(File<'a>, Outline<'a>), LoadError> {
    let file = File::from_bytes(bytes)?;
    require(file.loans < 1 << 63, "a counter is out of range")?;
    Ok((file, Outline::open(outline)?))
}

fn load(
    bytes: &[u8],
    outline: &[u8],
    host: LoadExtra<'_>,
    build: Build<'_>,
) -> Result<(), LoadError> {
    let (file, outline) = open(bytes, outline)?;
    let extras = restore_extras(&file, &outline, host)?;
    let parts = if file.fingerprint == outline.fingerprint {
        file.refuse_fault()?;
        if let Some(name) = extras.iter().find_map(refused_extra) {
            return Err(LoadError::Extra(name.to_string()));
        }
        exact::parts(&file, &outline, &extras)?
    } else {
        migrate::parts(&file, &outline, &extras)?
    };
    let answer = match file.answer.as_ref().map(|answer| answer.open(&[])).transpose()? {
        None => None,
        Some(Data::Int(number)) => Some(Answer::Int(number)),
        Some(Data::Float(number)) => Some(Answer::Float(number)),
        Some(Data::Str(line)) => Some(Answer::Line(line)),
        Some(_) => return Err(MISFIT.into()),
    };
    assemble(parts, Unconverted { loans: file.loans, setting_up: file.setting_up, answer }, build);
    Ok(())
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
