//! Finds today's point for an old one, and a source for each of its locals. No value is needed for
//! that, so it also tells an author which places would not resume.

use std::collections::HashMap;

use super::align::{Alignment, Effort, Lost, Reason};
use super::convert::TypeMap;
use super::error::LoadError;
use super::outline::{Kind, Outline, Point, Role, Scene, Slot, Space};
use super::wire::{NO_PLACE, Name, Packed, Parsed, require};
use super::wording::{quoted, sequence_named};

/// Where a slot of today's gets its value.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// The old slot of this rank.
    Saved(usize),
    /// Its initial constant. If it has none, nothing reads it, and it gets the default of its type.
    Initial,
    OutOfScope,
}

#[derive(Clone)]
pub struct Plan {
    pub point: u32,
    /// For the frame, then for the loop variables of a chosen option: the old shape, today's, and
    /// the source of each of its slots.
    pub(super) shapes: Vec<(usize, usize, Vec<Source>)>,
}

/// Today's sequences by name.
pub struct Directory<'a>(HashMap<Name<'a>, (u32, Packed<'a, Scene<'a>>)>);

impl<'a> Directory<'a> {
    pub fn new(outline: &Outline<'a>) -> Parsed<Self> {
        let entry = |(number, scene): (u32, Packed<'a, Scene<'a>>)| {
            Ok((scene.first::<Name<'a>>()?, (number, scene)))
        };
        (0..).zip(outline.scenes.all()?).map(entry).collect::<Parsed<_>>().map(Self)
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.0.get(name).map(|entry| entry.0)
    }

    /// Says that a sequence is gone, and what it seems to be called now.
    pub fn absence(&self, old: &Scene<'a>) -> String {
        let is_twin = |(_, scene): &&(u32, Packed<'a, Scene<'a>>)| {
            scene.open().is_ok_and(|scene| scene.sketch.bytes() == old.sketch.bytes())
        };
        let mut twins = self.0.iter().filter(|entry| is_twin(&entry.1));
        let gone = format!("{} is gone", sequence_named(&old.name));
        match (twins.next(), twins.next()) {
            (Some((new, _)), None) => {
                let rename = quoted(&format!("(declare_rename sequence {} {new})", old.name));
                format!("{gone}; if it was renamed, the story needs {rename}")
            }
            _ => gone,
        }
    }
}

/// An old sequence, and today's version of it.
pub struct ScenePair<'a> {
    pub number: u32,
    pub old: Scene<'a>,
    pub new: Scene<'a>,
    pub alignment: Alignment<'a>,
    points: HashMap<(Role, usize), u32>,
}

impl<'a> ScenePair<'a> {
    /// `None` if the sequence is gone.
    pub fn new(
        old: &Scene<'a>,
        today: &Directory<'a>,
        types: &TypeMap<'a>,
    ) -> Parsed<Option<Self>> {
        let mut slots = old.shapes.iter().flat_map(|shape| &shape.slots);
        require(slots.all(|slot| slot.ty < types.old.types.len()), "a type is missing")?;
        let name = types.renames.name(Space::Sequence, &old.name);
        let Some((number, new)) = today.0.get(&name) else { return Ok(None) };
        let (new, mut sketch) = (new.open()?, old.sketch.open()?);
        for node in sketch.0.iter_mut().filter(|node| node.kind == Kind::Visit) {
            node.name = types.renames.name(Space::Sequence, &node.name);
        }
        let alignment = Alignment::new(sketch, new.sketch.open()?);
        let points =
            (0..).zip(&new.points).map(|(number, it)| ((it.role, it.node), number)).collect();
        Ok(Some(Self { number: *number, old: old.clone(), new, alignment, points }))
    }

    /// Today's point for the old point `at`. An error says what has changed, but not where.
    pub fn plan(
        &mut self,
        at: u32,
        types: &TypeMap<'a>,
        effort: &Effort,
    ) -> Result<Plan, LoadError> {
        let old = self.old.point(at)?;
        if old.role == Role::Ready {
            // A set-up that only declares has no such point: it can be run again.
            let point = self.new.points.iter().position(|it| it.role == Role::Ready).unwrap_or(0);
            let new = self.new.point(point as u32)?;
            let sources = self.sources((0, old), (new.shape(), new), types, effort)?;
            return Ok(Plan { point: point as u32, shapes: vec![(0, new.shape(), sources)] });
        }
        let was = self.alignment.old_node(old.node).ok_or(NO_PLACE)?.clone();
        let lost = |lost: Lost| LoadError::PlaceLost(describe(lost, was.kind));
        let node = self.alignment.find(old.node, effort).map_err(lost)?;
        let noun = was.kind.noun();
        if old.role == Role::Chosen
            && !was.is_named_entry()
            && self.alignment.has_prose_beside(old.node, node)
        {
            return Err(lost(Lost { kind: was.kind, reason: Reason::Ambiguous }));
        }
        if old.role == Role::Answered && was.logic != self.alignment.new_node(node).logic {
            return Err(LoadError::PlaceLost(format!("the {noun} asks for another answer now")));
        }
        let Some(&number) = self.points.get(&(old.role, node)) else {
            return Err(LoadError::PlaceLost(format!("the story no longer pauses at the {noun}")));
        };
        let new = self.new.point(number)?;
        let shape = old.shape();
        let mut shapes =
            vec![(shape, shape, self.sources((shape, old), (shape, new), types, effort)?)];
        if new.bound != 0 {
            let bound = if old.bound == 0 { usize::MAX } else { old.bound };
            let sources = self.sources((bound, old), (new.bound, new), types, effort)?;
            shapes.push((bound, new.bound, sources));
        }
        Ok(Plan { point: number, shapes })
    }

    fn sources(
        &self,
        old: (usize, Point),
        new: (usize, Point),
        types: &TypeMap<'a>,
        effort: &Effort,
    ) -> Result<Vec<Source>, LoadError> {
        let (was, is) = (self.old.slots(old.0), self.new.slots(new.0));
        if !effort.spend(was.len() + is.len()) {
            return Err(LoadError::PlaceLost("there are too many changes to follow".to_owned()));
        }
        // By name: the ranks of the old slots in scope, and of today's.
        let mut by_name: HashMap<Name<'a>, (Vec<usize>, Vec<usize>)> = HashMap::new();
        for (rank, slot) in self.old.live_slots(old) {
            let name = types.renames.today(Space::Local, &self.old.name, &slot.name).name;
            by_name.entry(name).or_default().0.push(rank);
        }
        let mut sources = vec![Source::OutOfScope; is.len()];
        for (rank, slot) in self.new.live_slots(new) {
            by_name.entry(slot.name.clone()).or_default().1.push(rank);
        }
        for (rank, slot) in self.new.live_slots(new) {
            let (olds, news) = &by_name[&slot.name];
            let saved = if olds.len() == 1 && news.len() == 1 && !slot.is_hidden() {
                Some(olds[0])
            } else {
                let peers = |ranks: &[usize], slots: &[Slot<'_>]| -> Vec<usize> {
                    ranks.iter().copied().filter(|it| slots[*it].depth == slot.depth).collect()
                };
                let (olds, news) = (peers(olds, was), peers(news, is));
                let place = news.iter().position(|it| *it == rank);
                place.filter(|_| olds.len() == news.len()).map(|place| olds[place])
            };
            let subject = || match slot.is_hidden() {
                true => "a value that the story was working with".to_owned(),
                false => format!("local {}", quoted(&slot.name)),
            };
            let is_needed = slot.is_needed(new.1);
            sources[rank] = match saved {
                Some(_) if slot.is_hidden() && !is_needed => Source::Initial,
                Some(saved) => {
                    let (was, is) = (types.old.unboxed(was[saved].ty), types.new.unboxed(slot.ty));
                    types.kept(subject, was, is).map_err(LoadError::ValueLost)?;
                    Source::Saved(saved)
                }
                None if slot.initial.is_some() || !is_needed => Source::Initial,
                None => {
                    let problem = "is new, and its first value is not a constant";
                    return Err(LoadError::PlaceLost(format!("{} {problem}", subject())));
                }
            };
        }
        Ok(sources)
    }
}

fn describe(lost: Lost, place: Kind) -> String {
    let problem = match lost.reason {
        Reason::Gone => "is gone",
        Reason::Moved => "has moved, or has changed too much",
        Reason::Ambiguous => "cannot be told from another",
    };
    if lost.kind == place {
        format!("the {} {problem}", place.noun())
    } else {
        format!("the {} around the {} {problem}", lost.kind.noun(), place.noun())
    }
}
