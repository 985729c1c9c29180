//! What a host asks of a story between events.

use super::{Context, Machine, Script};
use crate::fault::{Details, Fault};
use crate::trap::{Origin, Trapped};

impl<S: Script> Machine<S> {
    /// The names of the globals that differ from what they were at the last call; at the first,
    /// all of them. `differences` has an entry for each name.
    pub fn changed_globals(
        &mut self,
        names: &[&'static str],
        differences: fn(&S::Globals, &S::Globals) -> Vec<bool>,
    ) -> Vec<&'static str> {
        let changed: Vec<_> = match &self.last_asked {
            Some(earlier) => {
                let names = names.iter().zip(differences(earlier, &self.globals));
                names.filter(|it| it.1).map(|it| *it.0).collect()
            }
            None => names.to_vec(),
        };
        if !changed.is_empty() {
            self.last_asked = Some(Box::new(self.globals.clone()));
        }
        changed
    }

    /// Evaluates a declared computation. It draws from a copy of the story's chance and varies, so
    /// that how often a host asks makes no difference to the story.
    pub fn compute<T>(
        &self,
        code: impl FnOnce(&S::Globals, &S::Heap, &mut Context<S>) -> Trapped<T>,
    ) -> Result<T, Fault> {
        let own = &self.context;
        let mut context = Context {
            random: own.random.clone(),
            memory: own.memory.clone(),
            counts: own.counts.clone(),
            turns: own.turns,
            loans: own.loans,
            stack_floor: self.stack_floor(),
            ..Context::new(0)
        };
        code(&self.globals, &self.heap, &mut context).map_err(|trap| {
            let position = match trap.0.origin {
                Origin::Site(at) => own.tables.position(at, 0),
                Origin::Point(_) | Origin::Running => own.tables.point_position(0, 0),
            };
            Fault(Box::new(Details { cause: trap.0.cause, position, visits: Vec::new(), depth: 0 }))
        })
    }
}
