//! Connects the sequences of a story that `fatec` builds with functions that were compiled apart.
//!
//! Such a function holds no plain paragraph that it can do without, and no number of a sequence.
//! So most edits leave it as it is, and sequences with the same logic share one.

use super::{Context, Script, Step};
use crate::tables::{Entry, Tables, Wiring, damaged};
use crate::trap::{Origin, Trapped, misfit};

/// For each sequence, its function and its wiring.
pub struct Scenes<R>(Vec<(R, Wiring<'static>)>);

impl<R: Copy> Scenes<R> {
    /// Each function comes with the hash of its code, and each group is in the order of those.
    ///
    /// # Panics
    ///
    /// If the tables name a function that is not among them.
    pub fn new(tables: &Tables, groups: &[&[(u64, R)]]) -> Self {
        let find = |code| {
            groups
                .iter()
                .find_map(|all| Some(all[all.binary_search_by_key(&code, |it| it.0).ok()?].1))
        };
        Self(tables.wirings().map(|it| (find(it.code).unwrap_or_else(|| damaged()), it)).collect())
    }

    /// Goes on at a point. `call` calls the function, at its own number for that point.
    #[inline]
    pub fn resume<S: Script>(
        &self,
        sequence: u32,
        at: u32,
        context: &mut Context<S>,
        call: impl FnOnce(R, u32, &mut Context<S>) -> Trapped<Step>,
    ) -> Trapped<Step> {
        let Some((function, wiring)) = self.0.get(sequence as usize) else { return misfit() };
        match wiring.entries.get(at as usize) {
            Some(&Entry::Say(line, next)) => Ok(Step::Say(line, next)),
            Some(&Entry::Arm(arm)) => {
                let outcome = call(*function, arm, context);
                with_points(outcome, wiring.points, &mut context.menu.bodies)
            }
            None => misfit(),
        }
    }
}

/// Turns a function's own numbers into the points of its sequence.
fn with_points(outcome: Trapped<Step>, points: &[u32], bodies: &mut [u32]) -> Trapped<Step> {
    let place = |own: &mut u32| *own = *points.get(*own as usize).unwrap_or_else(|| damaged());
    let mut step = outcome.map_err(|mut trap| {
        if let Origin::Point(point) = &mut trap.0.origin {
            place(point);
        }
        trap
    })?;
    match &mut step {
        Step::Choose(point) => bodies.iter_mut().chain([point]).for_each(place),
        Step::Say(_, point)
        | Step::Show(point)
        | Step::Complain(point)
        | Step::Command(point)
        | Step::Ask(point)
        | Step::Pass(point)
        | Step::Rest(point)
        | Step::Ready(point)
        | Step::Visit(_, point) => place(point),
        Step::Jump(_) | Step::Done | Step::End => {}
    }
    Ok(step)
}

impl<S: Script> Context<S> {
    /// The number of the sequence that an entry of the tables names.
    #[inline(never)]
    pub fn scene(&self, entry: u64) -> u32 {
        self.tables.memory(entry, self.running) as u32
    }

    /// Jumps to such a sequence, if it has no locals.
    #[inline(never)]
    pub fn jump_to(&self, entry: u64) -> Trapped<Step> {
        Ok(Step::Jump(self.scene(entry)))
    }

    /// Visits one.
    #[inline(never)]
    pub fn visit_at(&self, entry: u64, next: u32) -> Trapped<Step> {
        Ok(Step::Visit(self.scene(entry), next))
    }
}
