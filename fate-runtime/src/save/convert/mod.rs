//! Carries values from the types of an old version of a story to those of today's.

mod heap;
mod misfit;
mod types;

pub(super) use heap::Heaps;
pub(super) use misfit::Misfit;
pub use types::TypeMap;

use super::error::LoadError;
use super::links::link_number;
use super::outline::TypeKind;
use super::value::refused_extra;
use super::wire::MISFIT;
use crate::reflect::{Data, convert_effects};

pub(super) struct Converter<'a> {
    pub types: TypeMap<'a>,
    pub heaps: Heaps,
}

impl Converter<'_> {
    /// A variable's value with all the heap that it reaches, or else nothing of that heap.
    pub fn variable(&mut self, data: &Data, ty: usize) -> Result<Data, Misfit> {
        let converted = self.value(data, ty).and_then(|converted| {
            while let Some((place, data, ty)) = self.heaps.next_reached()? {
                let value = self.value(&data, ty)?;
                self.heaps.fill(place, value);
            }
            Ok(converted)
        });
        self.heaps.settle(converted.is_ok());
        converted
    }

    /// `old` must have a counterpart among today's types.
    fn value(&mut self, data: &Data, old: usize) -> Result<Data, Misfit> {
        if let Some(number) = link_number(data) {
            self.heaps.reach_link(number, old);
            return Ok(data.clone());
        }
        let old = self.types.base(old);
        let ty = &self.types.old.types[old];
        let (kind, first) = (ty.kind, ty.arguments.first().copied());
        match (kind, data, first) {
            (TypeKind::Int | TypeKind::Loan, Data::Int(_), _)
            | (TypeKind::Float, Data::Float(_), _)
            | (TypeKind::Bool, Data::Bool(_), _)
            | (TypeKind::String, Data::Str(_), _) => Ok(data.clone()),
            (TypeKind::Extra, Data::Extra(..), _) => match refused_extra(data) {
                Some(name) => Err(Misfit::Refused(LoadError::Extra(name.to_string()))),
                None => Ok(data.clone()),
            },
            (TypeKind::Text, Data::Text(text), _) => {
                convert_effects(text, |effect| self.effect(effect, old)).map(Data::Text)
            }
            (TypeKind::List | TypeKind::Set, Data::List(elements), Some(element)) => {
                self.each(elements, std::iter::repeat(element)).map(Data::List)
            }
            (TypeKind::Dict, Data::List(entries), _) => {
                let entries = entries.iter().map(|entry| self.tuple(entry, old));
                entries.collect::<Result<_, _>>().map(Data::List)
            }
            (TypeKind::Pair | TypeKind::Tuple, ..) => self.tuple(data, old),
            (TypeKind::Maybe, Data::Variant(name, values), Some(value)) => {
                Ok(Data::Variant(name.clone(), self.each(values, std::iter::repeat(value))?))
            }
            (TypeKind::Struct, Data::Tuple(fields), _) => self.structure(fields, old),
            (TypeKind::Cell, Data::Cell(cell), _) => {
                self.heaps.reach(old, *cell);
                Ok(data.clone())
            }
            (TypeKind::Enum | TypeKind::Ptr | TypeKind::Lambda | TypeKind::Sequence, ..) => {
                self.variant(data, old)
            }
            _ => Err(MISFIT.into()),
        }
    }

    fn each(
        &mut self,
        values: &[Data],
        types: impl Iterator<Item = usize>,
    ) -> Result<Vec<Data>, Misfit> {
        let mut converted = Vec::with_capacity(values.len());
        for (value, ty) in values.iter().zip(types) {
            converted.push(self.value(value, ty)?);
        }
        Ok(converted)
    }

    fn exactly(&mut self, values: &[Data], types: Vec<usize>) -> Result<Vec<Data>, Misfit> {
        if values.len() != types.len() {
            return Err(MISFIT.into());
        }
        self.each(values, types.into_iter())
    }

    fn tuple(&mut self, data: &Data, old: usize) -> Result<Data, Misfit> {
        let Data::Tuple(parts) = data else { return Err(MISFIT.into()) };
        self.exactly(parts, self.types.old.types[old].arguments.clone()).map(Data::Tuple)
    }

    fn structure(&mut self, fields: &[Data], old: usize) -> Result<Data, Misfit> {
        if fields.len() != self.types.old.types[old].members.len() {
            return Err(MISFIT.into());
        }
        let new = self.types.today(old).ok_or(MISFIT)?;
        let mut converted = vec![None; self.types.new.types[new].members.len()];
        for (rank, field) in fields.iter().enumerate() {
            if let Some(place) = self.types.member(old, rank).map_err(Misfit::Changed)? {
                let ty = self.types.old.types[old].members[rank].types[0];
                converted[place] = Some(self.value(field, ty)?);
            }
        }
        let schema = &self.types.new;
        let fields = converted.into_iter().zip(&schema.types[new].members);
        let fields =
            fields.map(|(value, it)| value.unwrap_or_else(|| schema.default_value(it.types[0])));
        Ok(Data::Tuple(fields.collect()))
    }

    /// `None` if the story no longer has the effect: the text is then shown plain.
    fn effect(&mut self, data: &Data, old: usize) -> Result<Option<Data>, Misfit> {
        let Data::Variant(name, _) = data else { return Err(MISFIT.into()) };
        let rank = self.types.rank(old, name).ok_or(MISFIT)?;
        let is_kept = self.types.member(old, rank).map_err(Misfit::Changed)?.is_some();
        is_kept.then(|| self.variant(data, old)).transpose()
    }

    fn variant(&mut self, data: &Data, old: usize) -> Result<Data, Misfit> {
        let Data::Variant(name, values) = data else { return Err(MISFIT.into()) };
        let rank = self.types.rank(old, name).ok_or(MISFIT)?;
        let place = self.types.member(old, rank).map_err(Misfit::Changed)?;
        let place = place.ok_or_else(|| Misfit::Changed(self.types.absence(old, rank)))?;
        let values = self.exactly(values, self.types.old.types[old].members[rank].types.clone())?;
        let new = self.types.today(old).ok_or(MISFIT)?;
        Ok(Data::Variant((*self.types.new.types[new].members[place].name).into(), values))
    }
}
