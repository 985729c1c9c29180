//! Gives their first values to the globals whose declarations the top level has not run, because a
//! host started the story elsewhere or an edit put them before a save's place.

use super::error::LoadError;
use super::links;
use super::outline::Outline;
use super::wire::{MISFIT, Parsed, sound};
use super::wording::global_named;
use crate::machine::{Context, Script};
use crate::reflect::{Data, Reflect, restore};
use crate::trap::{Trap, Trapped};

/// A global that keeps the default of its type.
pub(crate) struct Unset {
    name: String,
    /// `None` if its value needs more than the other globals.
    pub trap: Option<Trap>,
}

impl Unset {
    fn reason(&self) -> String {
        match &self.trap {
            Some(trap) => format!("its first value cannot be computed: {}", trap.cause()),
            None => "its first value needs more than the other globals".to_owned(),
        }
    }

    pub(super) fn into_refusal(self) -> LoadError {
        LoadError::ValueLost(format!(
            "{} has no value yet, and {}",
            global_named(&self.name),
            self.reason()
        ))
    }

    pub(super) fn add_to(self, lost: &mut Vec<(String, String)>) {
        match lost.iter_mut().find(|(name, _)| *name == self.name) {
            Some((_, reason)) => *reason += &format!(", and {}", self.reason()),
            None => lost.push((self.name.clone(), self.reason())),
        }
    }
}

/// For the declarations that the top level has yet to reach. Gives the first fault.
pub fn finish_declarations<S: Script>(
    globals: &mut S::Globals,
    heap: &S::Heap,
    context: &mut Context<S>,
) -> Trapped<()> {
    context.are_globals_set = true;
    let count = context.tables.open_outline().declarations.len();
    let skipped: Vec<_> = (std::mem::replace(&mut context.declared, count)..count).collect();
    let unset = initialise(&skipped, globals, heap, context);
    unset.into_iter().find_map(|unset| unset.trap).map_or(Ok(()), Err)
}

/// A global that the story or its host has already changed keeps that value.
pub(super) fn initialise<S: Script>(
    declarations: &[usize],
    globals: &mut S::Globals,
    heap: &S::Heap,
    context: &mut Context<S>,
) -> Vec<Unset> {
    if declarations.is_empty() {
        return Vec::new();
    }
    let (outline, mut changed) = (context.tables.open_outline(), None);
    let both: [&dyn Reflect; 2] = [globals, &S::Globals::default()];
    let others = store_constants(&outline, declarations, both, &mut |it| changed = restore(it));
    *globals = sound(changed.ok_or(MISFIT));
    let compute = |(global, name)| match S::initialise(global, globals, heap, context) {
        Ok(true) => None,
        outcome => Some(Unset { name, trap: outcome.err() }),
    };
    sound(others).into_iter().filter_map(compute).collect()
}

/// Hands the changed globals to `restore`, and gives the rank and name of each that is no constant.
/// It is not generic, and so is compiled only once.
fn store_constants(
    outline: &Outline<'_>,
    declarations: &[usize],
    globals_and_defaults: [&dyn Reflect; 2],
    restore: &mut dyn FnMut(&Data),
) -> Parsed<Vec<(u32, String)>> {
    let (records, links) = links::collect(|| globals_and_defaults.map(Reflect::to_data));
    let [Data::Record(mut fields), Data::Record(defaults)] = records else { return Err(MISFIT) };
    let (starts, mut others) = (outline.starts.open()?, Vec::new());
    for declaration in declarations {
        let global = outline.declarations.get(*declaration)?.global;
        match &starts[global].constant {
            _ if fields[global] != defaults[global] => {}
            Some(constant) => fields[global].1 = constant.open(&[])?,
            None => others.push((global as u32, fields[global].0.to_string())),
        }
    }
    links::resolve(links, || restore(&Data::Record(fields)));
    Ok(others)
}
