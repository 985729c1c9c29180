//! The way back from [`Data`] to a story's own types.

use super::data::Data;
use crate::value::{Cell, Dict, Extra, Lent, List, Origin, OwnedPiece, Piece, Set, Str, Text};

/// The inverse of [`Reflect`](super::Reflect).
pub trait Restore: Sized {
    /// `None` if `data` is no value of this type. Fields go by position, and may be a tuple.
    fn from_data(data: &Data) -> Option<Self>;
}

/// [`Restore`] in place, so that one function serves every structure.
pub trait Refill {
    /// False if `data` does not fit.
    fn refill(&mut self, data: &Data) -> bool;
}

impl<T: Restore> Refill for T {
    fn refill(&mut self, data: &Data) -> bool {
        T::from_data(data).map(|value| *self = value).is_some()
    }
}

/// Fills the fields of a structure.
pub fn refill(data: &Data, fields: &mut [&mut dyn Refill]) -> Option<()> {
    let fills = match data {
        Data::Tuple(values) if values.len() == fields.len() => {
            fields.iter_mut().zip(values).all(|(field, value)| field.refill(value))
        }
        Data::Record(values) if values.len() == fields.len() => {
            fields.iter_mut().zip(values).all(|(field, value)| field.refill(&value.1))
        }
        _ => false,
    };
    fills.then_some(())
}

/// The name and the values of a variant.
pub fn variant_of(data: &Data) -> Option<(&str, &[Data])> {
    if let Data::Variant(name, values) = data { Some((name, values)) } else { None }
}

/// [`Restore::from_data`], shorter.
pub fn restore<T: Restore>(data: &Data) -> Option<T> {
    T::from_data(data)
}

fn collect<T: Restore, C: FromIterator<T>>(elements: &[Data]) -> Option<C> {
    elements.iter().map(restore).collect()
}

/// The same text with other effects. Those for which `convert` gives `None` are left out.
pub(crate) fn convert_effects<E, F: Clone, Failure>(
    text: &Text<E>,
    mut convert: impl FnMut(&E) -> Result<Option<F>, Failure>,
) -> Result<Text<F>, Failure> {
    let (mut pieces, mut kept) = (Vec::new(), Vec::new());
    for piece in text.pieces() {
        match piece {
            Piece::Text(characters) => pieces.push(OwnedPiece::Text(characters.to_owned())),
            Piece::Open(effect) => {
                let effect = convert(effect)?;
                kept.push(effect.is_some());
                pieces.extend(effect.map(OwnedPiece::Open));
            }
            Piece::Close if kept.pop() == Some(true) => pieces.push(OwnedPiece::Close),
            Piece::Close => {}
        }
    }
    let mut converted = Text::from_pieces(pieces).unwrap_or_default();
    let recipe = text.recipe().and_then(|origin| origin.try_map(&mut |it| convert(it).ok()?));
    let (line, picks) = text.line();
    if recipe.is_some() || line.is_some() {
        *converted.origin_mut() = recipe.unwrap_or(Origin { picks, ..Origin::of(line) });
    }
    Ok(converted)
}

macro_rules! restore {
    ($(impl<$($generic:ident $(: $($bound:ident)+)?),*> $ty:ty: $pattern:pat => $value:expr;)*) => {$(
        impl<$($generic: Restore $($(+ $bound)+)?),*> Restore for $ty {
            fn from_data(data: &Data) -> Option<Self> {
                if let $pattern = data { $value } else { None }
            }
        }
    )*};
}

restore! {
    impl<> i64: Data::Int(number) => Some(*number);
    impl<> f64: Data::Float(number) => Some(*number);
    impl<> bool: Data::Bool(truth) => Some(*truth);
    impl<> Str: Data::Str(string) => Some(string.clone());
    impl<> Cell: Data::Cell(cell) => Some(*cell);
    impl<> Extra: Data::Extra(_, extra) => Some(extra.clone());
    impl<E: Clone> Text<E>: data @ (Data::Text(_) | Data::Str(_)) => match data {
        Data::Text(text) => convert_effects(text, |effect| restore(effect).map(Some).ok_or(())).ok(),
        string => restore::<Str>(string).map(Text::from),
    };
    impl<T> List<T>: Data::List(elements) => collect(elements);
    impl<T: Clone PartialOrd> Set<T>: Data::List(elements) => collect(elements);
    impl<K: Clone PartialOrd, V: Clone> Dict<K, V>: Data::List(entries) => collect(entries);
    impl<T> Lent<T>: Data::Int(serial) => Some(Lent::dead(serial.cast_unsigned()));
    impl<T> Option<T>: Data::Variant(name, values) => match (name.as_str(), &values[..]) {
        ("none", []) => Some(None),
        ("some", [value]) => restore(value).map(Some),
        _ => None,
    };
}

macro_rules! restore_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Restore, $($rest: Restore),*> Restore for ($first, $($rest,)*) {
            #[expect(non_snake_case, reason = "each part is named after its type")]
            fn from_data(data: &Data) -> Option<Self> {
                let Data::Tuple(parts) = data else { return None };
                let [$first, $($rest),*] = &parts[..] else { return None };
                Some((restore($first)?, $(restore($rest)?,)*))
            }
        }
        restore_tuples!($($rest)*);
    };
}

restore_tuples!(A B C D E F G H I J K L);
