//! Values that stand in for a host's answers, where a story is played without its game.

use super::{Context, Script};
use crate::reflect::{Data, Restore, restore};
use crate::trap::{At, Cause, Trap, Trapped};

/// What an extra computation with no stub does in the player: it takes the next value that was
/// given for its name. An empty one stands for the default of the type, and is never used up.
#[inline(never)]
pub fn given<S: Script, T: Restore + Default>(
    name: &str,
    at: At,
    context: &mut Context<S>,
) -> Trapped<T> {
    let missing = || Trap::new(Cause::NoStub { name: name.to_owned() }, at);
    let index = context.given.iter().position(|given| given.0 == name).ok_or_else(missing)?;
    let typed = &context.given[index].1;
    match readings(typed).iter().find_map(restore) {
        Some(value) => {
            context.given.remove(index);
            Ok(value)
        }
        None if typed.is_empty() => Ok(T::default()),
        None => {
            Err(Trap::new(Cause::BadAnswer { name: name.to_owned(), value: typed.clone() }, at))
        }
    }
}

/// Every value that could be typed so.
fn readings(typed: &str) -> Vec<Data> {
    let float = typed.parse().ok().filter(|number: &f64| number.is_finite());
    let parsed = [
        typed.parse().ok().map(Data::Int),
        float.map(Data::Float),
        typed.parse().ok().map(Data::Bool),
    ];
    let words = [
        Data::Str(typed.into()),
        Data::Text(typed.into()),
        Data::Variant(typed.into(), Vec::new()),
    ];
    parsed.into_iter().flatten().chain(words).collect()
}
