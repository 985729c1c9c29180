//! Reads a save of another version of the story.

use std::collections::{HashMap, HashSet};

use super::align::Effort;
use super::convert::{Converter, Heaps, Misfit, TypeMap};
use super::error::LoadError;
use super::file::{File, SavedFrame};
use super::outline::{Outline, Scene, Slot, Space};
use super::parts::{Parts, random, spread};
use super::place::{Directory, Plan, ScenePair, Source};
use super::sites::follow_sites;
use super::value::Value;
use super::wire::{MISFIT, NO_PLACE, Parsed, require};
use super::wording::{global_named, quoted, sequence_named};
use crate::machine::{Frame, Memory};
use crate::reflect::Data;
use crate::value::Cell;

/// A save is from another story if less than this share of its names and prose is still there. It
/// is low, so that a heavy rewrite can still be recovered.
const SAME_STORY: f32 = 0.33;

/// Globals that did not fit, each with the reason.
type Losses = Vec<(String, LoadError)>;

pub(super) fn parts<'a>(
    file: &File<'a>,
    outline: &Outline<'a>,
    extras: &[Data],
) -> Result<Parts, LoadError> {
    let mut migration = Migration::new(file, outline, extras)?;
    file.refuse_fault()?;
    let (globals, losses) = migration.globals()?;
    if let Some((_, error)) = losses.into_iter().next() {
        return Err(error);
    }
    let (mut frames, mut passed) = (Vec::new(), None);
    for (depth, frame) in file.frames.iter().enumerate() {
        let (frame, bound) = migration.frame(frame, depth + 1 == file.frames.len())?;
        frames.push(frame);
        passed = bound;
    }
    let heaps = &migration.converter.heaps;
    if let Some((name, ..)) = migration.unboxed.iter().find(|it| heaps.is_reached(it.1, it.2)) {
        let change = format!("a pointer leads to local {name}, whose address is no longer taken");
        return Err(LoadError::ValueLost(change));
    }
    Ok(Parts { passed, ..migration.finish(globals, frames)? })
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
    Ok((migration.finish(globals, Vec::new())?, losses.into_iter().map(reason).collect()))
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
    /// Locals that were in a cell and no longer are: the name, the type of the cell, the cell.
    unboxed: Vec<(String, usize, Cell)>,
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
        let (plans, unboxed, effort) = (HashMap::new(), Vec::new(), Effort::default());
        let this = Self { file, outline, extras, converter, today, scenes, plans, unboxed, effort };
        this.check_same_story()?;
        Ok(this)
    }

    fn check_same_story(&self) -> Result<(), LoadError> {
        let types = &self.converter.types;
        let globals: HashSet<_> = types.new.globals.iter().map(|global| &global.0).collect();
        let sequences = self.file.landmarks.open()?;
        let is_global = |name| globals.contains(&types.renames.name(Space::Global, name));
        let is_sequence = |name| self.today.number(&types.renames.name(Space::Sequence, name));
        let lost_globals = types.old.globals.iter().filter(|global| !is_global(&global.0));
        let lost_sequences = sequences.iter().filter(|name| is_sequence(name).is_none());

        let names = (types.old.globals.len() + sequences.len()) as f32;
        let lost = (lost_globals.clone().count() + lost_sequences.clone().count()) as f32;
        let kept_names = (names > 0.0).then(|| 1.0 - lost / names);
        let kept_prose = self.scenes.iter().flatten().filter_map(|it| it.alignment.kept_prose);
        let shares: Vec<_> = kept_names.into_iter().chain(kept_prose.reduce(f32::max)).collect();
        if shares.iter().sum::<f32>() >= SAME_STORY * shares.len() as f32 {
            return Ok(());
        }
        let gone = self.scenes.iter().find_map(|scene| scene.as_ref().err());
        let missing = lost_globals.map(|global| global_named(&global.0));
        let mut missing = missing.chain(lost_sequences.map(|name| sequence_named(name)));
        Err(LoadError::Foreign(match (gone, missing.next()) {
            (Some(scene), _) => self.today.absence(scene),
            (None, Some(missing)) => format!("this one has no {missing}"),
            (None, None) => "this one has none of its prose".to_owned(),
        }))
    }

    /// Today's globals. Those that do not fit get their initial value.
    fn globals(&mut self) -> Result<(Data, Losses), LoadError> {
        let Data::Tuple(values) = self.file.globals.open(self.extras)? else {
            return Err(MISFIT.into());
        };
        let types = &self.converter.types;
        require(values.len() == types.old.globals.len(), MISFIT.0)?;
        let saved = types.old.globals.iter().zip(values);
        let saved: HashMap<_, _> = saved
            .map(|((name, ty), value)| (types.renames.name(Space::Global, name), (*ty, value)))
            .collect();
        let (mut globals, mut losses) = (Vec::new(), Vec::new());
        for ((name, ty), start) in types.new.globals.clone().iter().zip(self.outline.starts.open()?)
        {
            let converted = saved.get(name).map(|(old, value)| {
                let subject = || global_named(name);
                self.converter.types.kept(subject, *old, *ty).map_err(LoadError::ValueLost)?;
                self.converter.variable(value, *old).map_err(|misfit| misfit.held_by(&subject()))
            });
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

    /// Today's frame, and the loop variables of an option that has just been chosen in it.
    fn frame(
        &mut self,
        frame: &SavedFrame<'a>,
        is_running: bool,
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
        let bound = match plan.shapes.get(1).filter(|_| is_running) {
            Some(shape) => self.locals(frame.scene, shape, &self.file.passed)?,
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
    fn finish(self, globals: Data, frames: Vec<Frame<Option<Data>>>) -> Parsed<Parts> {
        let (file, outline) = (self.file, self.outline);
        let renames = &self.converter.types.renames;
        let visits = file.visits.iter().filter_map(|visits| {
            let number = self.today.number(&renames.name(Space::Sequence, &visits.name))?;
            Some((number as usize, visits.count))
        });
        let mut visits = spread(visits, outline.scenes.len())?;
        // Visits were counted only where the old story asked for them.
        for frame in frames.iter().filter(|frame| frame.at != 0) {
            let sequence = frame.sequence as usize;
            visits.resize(visits.len().max(sequence + 1), 0);
            visits[sequence] = visits[sequence].max(1);
        }

        let numbers = follow_sites(&file.onces.groups, &outline.onces, renames)?;
        let chosen = file.onces.states.iter().filter_map(|it| Some((*numbers.get(&it.0)?, it.1)));
        let chosen = spread(chosen, outline.onces.homes.len())?;

        let (state, earlier) = match &file.rewind {
            Some((state, earlier)) => (*state, &earlier[..]),
            None => (file.random, &[][..]),
        };
        let numbers = follow_sites(&file.varies.groups, &outline.varies, renames)?;
        let varies = file.varies.states.iter().chain(earlier.iter().rev());
        let varies = varies.filter_map(|it| Some((*numbers.get(&it.0)?, it.1.clone())));
        let varies = spread(varies, outline.varies.homes.len())?;
        let (heap, links) = self.converter.heaps.into_data();
        Ok(Parts {
            globals,
            heap,
            links,
            frames,
            passed: None,
            offers: Vec::new(),
            prompt: None,
            random: random(state),
            memory: Memory { visits, chosen, varies },
            rewind: None,
        })
    }
}
