//! Values from strings: an external, as `--set` gives it, and the arguments of a sequence.

use std::fmt;

use super::links;
use super::outline::{Schema, Start, TypeKind};
use super::wire::{MISFIT, sound};
use super::wording::quoted;
use crate::machine::{Machine, Script};
use crate::reflect::{Data, Reflect, restore};
use crate::tables::Tables;

/// Why an external could not be set. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetError(String);

impl fmt::Display for SetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SetError {}

impl<S: Script> Machine<S> {
    /// Sets an external of a primitive type, of a subtype, or of an enumeration by the name of a
    /// variant without values.
    pub fn set_global(&mut self, name: &str, value: &str) -> Result<(), SetError> {
        let mut changed = None;
        set(self.context.tables, &self.globals, name, value, &mut |data| changed = restore(data))?;
        self.globals = sound(changed.ok_or(MISFIT));
        Ok(())
    }
}

/// Hands the changed globals to `restore`. It is not generic, and so is compiled only once.
fn set(
    tables: &Tables,
    globals: &dyn Reflect,
    name: &str,
    value: &str,
    restore: &mut dyn FnMut(&Data),
) -> Result<(), SetError> {
    let outline = tables.open_outline();
    let (schema, starts) = (sound(outline.schema.open()), sound(outline.starts.open()));
    let (rank, value) = assignment(&schema, &starts, name, value).map_err(SetError)?;
    let (globals, links) = links::collect(|| globals.to_data());
    let Data::Record(mut fields) = globals else { unreachable!("the globals are a structure") };
    fields[rank].1 = value;
    links::resolve(links, || restore(&Data::Record(fields)));
    Ok(())
}

fn assignment(
    schema: &Schema<'_>,
    starts: &[Start<'_>],
    name: &str,
    value: &str,
) -> Result<(usize, Data), String> {
    let rank = schema.globals.iter().position(|global| global.0 == name);
    let Some(rank) = rank.filter(|rank| starts[*rank].is_external) else {
        let externals = schema.globals.iter().zip(starts).filter(|(_, start)| start.is_external);
        let externals: Vec<_> = externals.map(|(global, _)| quoted(&global.0)).collect();
        let problem = match rank {
            Some(_) => format!("{} is a global, and only an external can be set", quoted(name)),
            None => format!("the story has no external {}", quoted(name)),
        };
        return Err(match externals.is_empty() {
            true => format!("{problem}; it declares none"),
            false => format!("{problem}; it declares {}", externals.join(", ")),
        });
    };
    Ok((rank, parse(schema, schema.globals[rank].1, name, value)?))
}

/// The locals with which a sequence starts. `value` is asked for each parameter, as
/// `SEQUENCE.PARAMETER`. An empty value stands for the default of a type that cannot be typed.
#[cfg(feature = "session")]
pub(crate) fn arguments(
    tables: &Tables,
    sequence: u32,
    value: &mut dyn FnMut(&str) -> Option<String>,
) -> Result<Option<Data>, String> {
    let outline = tables.open_outline();
    let scene = sound(sound(outline.scenes.get(sequence as usize)).open());
    if scene.slots(1).is_empty() {
        return Ok(None);
    }
    let schema = sound(outline.schema.open());
    let values = scene.slots(1).iter().map(|slot| {
        let name = format!("{}.{}", scene.name, slot.name);
        let missing = || format!("{} needs `--give {name}=VALUE`", quoted(&scene.name));
        let value = value(&name).ok_or_else(missing)?;
        parse(&schema, slot.ty, &name, &value).or_else(|problem| match value.is_empty() {
            true => Ok(schema.default_value(slot.ty)),
            false => Err(problem),
        })
    });
    Ok(Some(Data::Variant((*scene.shapes[1].variant).into(), values.collect::<Result<_, _>>()?)))
}

fn parse(schema: &Schema<'_>, declared: usize, name: &str, value: &str) -> Result<Data, String> {
    let mut ty = &schema.types[declared];
    while ty.kind == TypeKind::Subtype {
        ty = &schema.types[ty.arguments[0]];
    }
    let mut plain = ty.members.iter().filter(|variant| variant.types.is_empty());
    let (parsed, expected) = match ty.kind {
        TypeKind::Int => (value.trim().parse().ok().map(Data::Int), "a whole number".to_owned()),
        TypeKind::Float => {
            let number = value.trim().parse().ok().filter(|number: &f64| number.is_finite());
            (number.map(Data::Float), "a number".to_owned())
        }
        TypeKind::Bool => {
            let truth = value.trim().to_ascii_lowercase().parse().ok();
            (truth.map(Data::Bool), "`true` or `false`".to_owned())
        }
        TypeKind::String => return Ok(Data::Str(value.into())),
        TypeKind::Text => return Ok(Data::Text(value.into())),
        TypeKind::Enum if plain.clone().next().is_some() => {
            let names: Vec<_> = plain.clone().map(|variant| quoted(&variant.name)).collect();
            let variant = plain.find(|variant| variant.name == value.trim());
            let variant = variant.map(|_| Data::Variant(value.trim().into(), Vec::new()));
            (variant, format!("one of {}", names.join(", ")))
        }
        _ => {
            let ty = quoted(&schema.type_name(declared));
            return Err(format!("{} is of type {ty}, which only a host can set", quoted(name)));
        }
    };
    let problem = || format!("{} takes {expected}, not {}", quoted(name), quoted(value));
    parsed.ok_or_else(problem)
}
