//! Reads a save of another version of the story.

use std::collections::{HashMap, HashSet};
use std::mem::take;

use super::align::Effort;
use super::conversations::SavedConversation;
use super::convert::{Converter, Heaps, Misfit, TypeMap};
use super::error::LoadError;
use super::file::{File, SavedFrame};
use super::kinship::estrangement;
use super::opening;
use super::outline::{Outline, Scene, Slot, Space};
use super::parts::{Conversation, Opening, Parts, random, spread};
use super::place::{Directory, Plan, ScenePair, Source};
use super::sites::follow_sites;
use super::value::Value;
use super::wire::{MISFIT, NO_PLACE, Parsed, require};
use super::wording::{global_named, quoted, sequence_named};
use crate::machine::{Frame, MAIN_CONVERSATION, Memory, Rewind};
use crate::reflect::Data;
use crate::value::Cell;

/// Globals that did not fit, each with the reason.
type Losses = Vec<(String, LoadError)>;

/// A local that was in a cell and no longer is: its name, the type of the cell, and the cell.
type Unboxed = (String, usize, Cell);

pub(super) fn parts<'a>(
    file: &File<'a>,
    outline: &Outline<'a>,
    extras: &[Data],
) -> Result<Parts, LoadError> {
    let mut migration = Migration::new(file, outline, extras)?;
    let saved = file.conversations()?;
    if let [only] = &saved[..] {
        only.refuse_fault()?;
    }
    let (globals, losses) = migration.globals()?;
    if let Some((_, error)) = losses.into_iter().next() {
        return Err(error);
    }
    let mut resumed = Vec::new();
    for saved in &saved {
        resumed.push((migration.conversation(saved), take(&mut migration.unboxed)));
    }
    // A pointer to a local may be in any conversation, so all are converted first.
    let mut conversations = Vec::new();
    for (saved, (outcome, unboxed)) in saved.iter().zip(resumed) {
        let outcome = outcome.and_then(|it| migration.refuse_dangling(&unboxed).map(|()| it));
        conversations.push(outcome.or_else(|it| Conversation::lost(&saved.name, it, file))?);
    }
    Ok(migration.finish(globals, conversations)?)
}

/// The state without its stack.
pub(super) fn salvage<'a>(
    file: &File<'a>,
    outline: &Outline<'a>,
    extras: &[Data],
) -> Result<(Parts, Vec<(String, String)>), LoadError> {
    let mut migration = Migration::new(file, outline, extras)?;
    let (globals, losses) = migration.globals()?;
    let reason = |(name, error)| match error {
        LoadError::ValueLost(change) => (name, change),
        error => (name, error.to_string()),
    };
    let setting_up = opening::is_unbegun(file)?;
    let main = Conversation { setting_up, ..Conversation::named(MAIN_CONVERSATION) };
    let mut parts = migration.finish(globals, vec![main])?;
    parts.opening.is_top_level_lent = false;
    Ok((parts, losses.into_iter().map(reason).collect()))
}

struct Migration<'m, 'a> {
    file: &'m File<'a>,
    outline: &'m Outline<'a>,
    extras: &'m [Data],
    converter: Converter<'a>,
    today: Directory<'a>,
    /// One for each of the file's scenes. An error holds a sequence that is gone.
    scenes: Vec<Result<ScenePair<'a>, Scene<'a>>>,
    plans: HashMap<(usize, u32), Plan>,
    unboxed: Vec<Unboxed>,
    /// For each of today's globals, whether the save gives it no value.
    is_unset: Vec<bool>,
    effort: Effort,
}

impl<'m, 'a> Migration<'m, 'a> {
    fn new(
        file: &'m File<'a>,
        outline: &'m Outline<'a>,
        extras: &'m [Data],
    ) -> Result<Self, LoadError> {
        let types = TypeMap::new(file.schema.open()?, file.lambdas.open()?, outline)?;
        let today = Directory::new(outline)?;
        let (mut scenes, mut seen) = (Vec::new(), HashSet::new());
        for (_, scene) in &file.scenes {
            let old = scene.open()?;
            require(seen.insert(old.name.clone()), "it has a sequence twice")?;
            scenes.push(ScenePair::new(&old, &today, &types)?.ok_or(old));
        }
        let heaps = Heaps::new(&file.heap.open(extras)?, file.open_links(extras)?, &types)?;
        let converter = Converter { heaps, types };
        let (plans, unboxed, is_unset, effort) = Default::default();
        let this = Self {
            file,
            outline,
            extras,
            converter,
            today,
            scenes,
            plans,
            unboxed,
            is_unset,
            effort,
        };
        this.check_same_story()?;
        Ok(this)
    }

    fn check_same_story(&self) -> Result<(), LoadError> {
        let (types, sequences) = (&self.converter.types, self.file.landmarks.open()?);
        let kept_prose = self.scenes.iter().flatten().filter_map(|it| it.alignment.kept_prose);
        let Some(missing) = estrangement(types, &self.today, &sequences, kept_prose) else {
            return Ok(());
        };
        let gone = self.scenes.iter().find_map(|scene| scene.as_ref().err());
        Err(LoadError::Foreign(gone.map_or(missing, |scene| self.today.absence(scene))))
    }

    /// Today's globals. Those that do not fit get their initial value.
    fn globals(&mut self) -> Result<(Data, Losses), LoadError> {
        let Data::Tuple(values) = self.file.globals.open(self.extras)? else {
            return Err(MISFIT.into());
        };
        let types = &self.converter.types;
        require(values.len() == types.old.globals.len(), MISFIT.0)?;
        let old_names = types.old.globals.iter().map(|it| types.renames.name(Space::Global, &it.0));
        let old_ranks: HashMap<_, _> = old_names.zip(0..).collect();
        let today = types.new.globals.clone();
        let old_ranks: Vec<_> = today.iter().map(|it| old_ranks.get(&it.0).copied()).collect();
        let undeclared = opening::undeclared(self.file, self.outline, &old_ranks, values.len())?;
        let (mut globals, mut losses) = (Vec::new(), Vec::new());
        for (((name, ty), start), rank) in
            today.iter().zip(self.outline.starts.open()?).zip(old_ranks)
        {
            let converted = rank.map(|rank| {
                let (subject, old) =
                    (|| global_named(name), self.converter.types.old.globals[rank].1);
                self.converter.types.kept(subject, old, *ty).map_err(LoadError::ValueLost)?;
                self.converter.variable(&values[rank], old).map_err(|it| it.held_by(&subject()))
            });
            let is_undeclared = rank.is_some_and(|rank| undeclared.contains(&rank));
            self.is_unset.push(is_undeclared || !matches!(converted, Some(Ok(_))));
            globals.push(match converted {
                Some(Ok(value)) => value,
                Some(Err(error @ LoadError::Damaged(_))) => return Err(error),
                failed => {
                    losses.extend(failed.and_then(Result::err).map(|it| (name.to_string(), it)));
                    self.initial(start.constant.as_ref(), *ty)?
                }
            });
        }
        Ok((Data::Tuple(globals), losses))
    }

    fn initial(&self, constant: Option<&Value<'_>>, ty: usize) -> Parsed<Data> {
        constant.map_or_else(|| Ok(self.converter.types.new.default_value(ty)), |it| it.open(&[]))
    }

    fn conversation(&mut self, saved: &SavedConversation<'a>) -> Result<Conversation, LoadError> {
        saved.refuse_fault()?;
        let (mut frames, mut passed) = (Vec::new(), None);
        for (depth, frame) in saved.frames.iter().enumerate() {
            let is_running = depth + 1 == saved.frames.len();
            let (frame, bound) = self.frame(frame, is_running.then_some(&saved.passed))?;
            frames.push(frame);
            passed = bound;
        }
        let mut setting_up = saved.setting_up;
        if setting_up && !frames.is_empty() && !opening::is_within_set_up(self.outline, &frames)? {
            // The set-up now ends before the place, so the sequence that waits for it goes on.
            if frames.get(1).is_some_and(|frame| frame.sequence == 0) {
                (frames, passed) = (frames.drain(..1).collect(), None);
            }
            setting_up = false;
        }
        // Others may have drawn since the choice was gathered, and that must not be undone.
        let is_stale = saved.is_open() && self.file.sections.conversations.is_some();
        let rewind = saved.rewind.as_ref().filter(|_| is_stale);
        let rewind = rewind.map(|it| Rewind { random: random(it.0), varies: it.1.clone() });
        let named = Conversation::named(&saved.name);
        Ok(Conversation { frames, passed, setting_up, is_stale, rewind, ..named })
    }

    fn refuse_dangling(&self, unboxed: &[Unboxed]) -> Result<(), LoadError> {
        let reached = unboxed.iter().find(|it| self.converter.heaps.is_reached(it.1, it.2));
        reached.map_or(Ok(()), |(name, ..)| {
            let change =
                format!("a pointer leads to local {name}, whose address is no longer taken");
            Err(LoadError::ValueLost(change))
        })
    }

    /// Today's frame, and the loop variables of an option that has just been chosen in it.
    fn frame(
        &mut self,
        frame: &SavedFrame<'a>,
        passed: Option<&Value<'a>>,
    ) -> Result<(Frame<Option<Data>>, Option<Data>), LoadError> {
        let pair = match self.scenes.get_mut(frame.scene).ok_or(NO_PLACE)? {
            Ok(pair) => pair,
            Err(scene) => return Err(LoadError::PlaceLost(self.today.absence(scene))),
        };
        let (sequence, key) = (pair.number, (frame.scene, frame.point));
        if !self.plans.contains_key(&key) {
            let place =
                format!("in {}, at what was line {}", sequence_named(&pair.old.name), frame.line);
            let plan = pair.plan(frame.point, &self.converter.types, &self.effort);
            let plan = plan.map_err(|error| match error {
                LoadError::PlaceLost(it) => LoadError::PlaceLost(format!("{place}, {it}")),
                LoadError::ValueLost(it) => LoadError::ValueLost(format!("{place}, {it}")),
                error => error,
            })?;
            self.plans.insert(key, plan);
        }
        let plan = self.plans[&key].clone();
        let locals = self.locals(frame.scene, &plan.shapes[0], &frame.locals)?;
        let bound = match plan.shapes.get(1).zip(passed) {
            Some((shape, passed)) => self.locals(frame.scene, shape, passed)?,
            None => None,
        };
        Ok((Frame { sequence, at: plan.point, locals }, bound))
    }

    fn locals(
        &mut self,
        scene: usize,
        (old, new, sources): &(usize, usize, Vec<Source>),
        saved: &Value<'_>,
    ) -> Result<Option<Data>, LoadError> {
        if sources.is_empty() {
            return Ok(None);
        }
        let Data::Variant(_, saved) = saved.open(self.extras)? else { return Err(MISFIT.into()) };
        let mut values = Vec::with_capacity(sources.len());
        for (rank, source) in sources.iter().enumerate() {
            let pair = self.scenes[scene].as_ref().or(Err(NO_PLACE))?;
            let slot = pair.new.slots(*new)[rank].clone();
            let value_type = self.converter.types.new.unboxed(slot.ty);
            values.push(match *source {
                Source::OutOfScope => self.initial(None, slot.ty)?,
                Source::Initial => {
                    self.boxed(self.initial(slot.initial.as_ref(), value_type)?, &slot)
                }
                Source::Saved(rank) => {
                    let (ty, owner) = (pair.old.slots(*old)[rank].ty, pair.old.name.clone());
                    let holder =
                        || format!("local {} of {}", quoted(&slot.name), sequence_named(&owner));
                    let value = saved.get(rank).ok_or(MISFIT)?;
                    self.local(value, ty, &slot).map_err(|misfit| misfit.held_by(&holder()))?
                }
            });
        }
        let pair = self.scenes[scene].as_ref().or(Err(NO_PLACE))?;
        Ok(Some(Data::Variant((*pair.new.shapes[*new].variant).into(), values)))
    }

    /// Moves a value into a cell or out of one, if the story has begun or ceased to point at it.
    fn local(&mut self, value: &Data, old: usize, slot: &Slot<'_>) -> Result<Data, Misfit> {
        if self.converter.types.today(old) == Some(slot.ty) {
            return self.converter.variable(value, old);
        }
        let value_type = self.converter.types.old.unboxed(old);
        let value = match value {
            Data::Cell(cell) => {
                self.unboxed.push((quoted(&slot.name), old, *cell));
                self.converter.heaps.old_value(old, *cell).ok_or(MISFIT)?.clone()
            }
            value => value.clone(),
        };
        let value = self.converter.variable(&value, value_type)?;
        Ok(self.boxed(value, slot))
    }

    fn boxed(&mut self, value: Data, slot: &Slot<'_>) -> Data {
        match self.converter.types.new.heaps.iter().position(|cell| *cell == slot.ty) {
            Some(arena) => Data::Cell(self.converter.heaps.allocate(arena, value)),
            None => value,
        }
    }

    /// An open choice or prompt is left to be gathered again, from the state before it.
    fn finish(mut self, globals: Data, mut conversations: Vec<Conversation>) -> Parsed<Parts> {
        let (file, outline) = (self.file, self.outline);
        let declarations = outline.declarations.all()?;
        let mut declared = declarations.len();
        for conversation in conversations.iter().filter(|_| !file.are_globals_set()) {
            declared = declared.min(opening::declarations_passed(outline, &conversation.frames)?);
        }
        let skipped = (0..declared).filter(|it| self.is_unset[declarations[*it].global]).collect();
        let renames = &self.converter.types.renames;
        let visits = file.visits.iter().filter_map(|visits| {
            let number = self.today.number(&renames.name(Space::Sequence, &visits.name))?;
            Some((number as usize, visits.count))
        });
        let mut visits = spread(visits, outline.scenes.len())?;
        // Visits were counted only where the old story asked for them.
        for frame in conversations.iter().flat_map(|it| &it.frames).filter(|frame| frame.at != 0) {
            let sequence = frame.sequence as usize;
            visits.resize(visits.len().max(sequence + 1), 0);
            visits[sequence] = visits[sequence].max(1);
        }

        let mut scenes: Vec<_> = self.scenes.iter_mut().flatten().collect();
        let numbers = follow_sites(&file.onces.groups, &outline.onces, renames, &mut scenes)?;
        let chosen = file.onces.states.iter().filter_map(|it| Some((*numbers.get(&it.0)?, it.1)));
        let chosen = spread(chosen, outline.onces.homes.len())?;

        let (state, earlier) = match (&file.rewind, &file.sections.conversations) {
            (Some((state, earlier)), None) => (*state, &earlier[..]),
            _ => (file.random, &[][..]),
        };
        let numbers = follow_sites(&file.varies.groups, &outline.varies, renames, &mut [])?;
        let varies = file.varies.states.iter().chain(earlier.iter().rev());
        let varies = varies.filter_map(|it| Some((*numbers.get(&it.0)?, it.1.clone())));
        let varies = spread(varies, outline.varies.homes.len())?;
        for rewind in conversations.iter_mut().filter_map(|it| it.rewind.as_mut()) {
            let earlier = take(&mut rewind.varies).into_iter();
            rewind.varies.extend(earlier.filter_map(|it| Some((*numbers.get(&it.0)?, it.1))));
        }
        let (heap, links) = self.converter.heaps.into_data();
        Ok(Parts {
            globals,
            heap,
            links,
            conversations,
            random: random(state),
            memory: Memory { visits, chosen, varies },
            opening: Opening::new(file, declared, skipped),
        })
    }
}
