//! Computations on lists, sets and dictionaries.

use super::names::Call;
use super::place::part;
use super::types::Type;
use super::value::Value::{self, Bool, Int};
use super::{Evaluator, FAULT, Outcome};

impl Call<'_> {
    /// Which argument is the collection, if this is a form on collections.
    pub fn subject(&self) -> Option<usize> {
        match self.name {
            "sort" | "filter" | "map" | "partition" => Some(1),
            "foldl" | "foldr" | "merge" => Some(2),
            "safe_merge" => Some(if self.head.has_prefix { 3 } else { 4 }),
            "size" | "is_empty" | "is_member" | "count" | "index_of" | "get" | "slice"
            | "splice" | "add" | "add_at" | "add_all" | "push_left" | "push_right" | "pop_left"
            | "pop_right" | "remove" | "remove_each" | "remove_all" | "remove_at" | "reverse"
            | "shuffle" | "sublist" | "dict:get" | "dict:set" | "dict:remove"
            | "dict:is_member" | "dict:size" | "dict:is_empty" | "dict:keys" | "dict:values" => {
                Some(self.arguments.len() - 1)
            }
            _ => None,
        }
    }
}

impl<'a> Evaluator<'a> {
    pub fn compute_on_collection(&mut self, call: Call<'a>) -> Outcome<Value> {
        let call = self.resolved(call);
        let values = (0..call.arguments.len()).map(|index| self.collection_argument(call, index));
        let values = values.collect::<Outcome<_>>()?;
        self.operate_on_collection(call, values)
    }

    /// Settles the names whose meaning depends on the types of the arguments.
    pub fn resolved(&mut self, call: Call<'a>) -> Call<'a> {
        fn depth(ty: &Type) -> usize {
            if let Type::List(it) | Type::Set(it) = ty { 1 + depth(it) } else { 0 }
        }
        match call.arguments {
            [_, whole]
                if call.name == "is_member"
                    && matches!(self.operand_type(whole), Type::Dict(_)) =>
            {
                Call { name: "dict:is_member", ..call }
            }
            [first, .., last] if call.name == "remove_all" => {
                let is_value = depth(&self.operand_type(first)) < depth(&self.operand_type(last));
                if is_value { Call { name: "remove_each", ..call } } else { call }
            }
            _ => call,
        }
    }

    pub fn collection_argument(&mut self, call: Call<'a>, index: usize) -> Outcome<Value> {
        let (node, subject) =
            (&call.arguments[index], call.subject().expect("it has a collection"));
        if call.takes_callback() {
            return self.callback_argument(call, index);
        }
        let element = self.operand_type(&call.arguments[subject]).inner();
        match (call.name, index) {
            _ if index == subject => self.operand(node),
            ("slice" | "splice", 0 | 1) | ("get" | "remove_at" | "sublist", _) | ("add_at", 0) => {
                self.operand(node)
            }
            ("add_all" | "remove_all" | "splice", _) => self.operand_as(node, &element.list()),
            _ if call.name.starts_with("dict:") => self.operand_as(node, &element.parts()[index]),
            _ => self.argument(node, &element),
        }
    }

    /// `values` are the arguments as they are written.
    pub fn operate_on_collection(
        &mut self,
        call: Call<'a>,
        mut values: Vec<Value>,
    ) -> Outcome<Value> {
        if call.takes_callback() {
            return self.call_back(call, values);
        }
        let mut collection = values.pop().expect("the collection is last");
        let mut items = collection.clone().items();
        let column = |index| items.iter().map(|pair| pair.clone().items().remove(index)).collect();
        Ok(match (call.name, &values[..]) {
            ("size" | "dict:size", _) => Value::count(items.len()),
            ("is_empty" | "dict:is_empty", _) => Bool(items.is_empty()),
            ("is_member", [value]) => Bool(items.contains(value)),
            ("count", [value]) => Value::count(items.iter().filter(|item| *item == value).count()),
            ("index_of", [value]) => {
                items.iter().position(|it| it == value).map_or(Int(-1), Value::count)
            }
            ("get", [Int(index)]) => {
                let index = if *index < 0 { index + items.len() as i64 } else { *index };
                Value::maybe(part(&mut collection, &Int(index)).ok().cloned())
            }
            ("dict:get", [key]) => Value::maybe(part(&mut collection, key).ok().cloned()),
            ("dict:is_member", [key]) => Bool(part(&mut collection, key).is_ok()),
            ("dict:keys", _) => Value::List(column(0)),
            ("dict:values", _) => Value::List(column(1)),
            ("slice", [from, before]) => Value::List(slice(from, before, &items)),
            ("push_left", _) => Value::List([values, items].concat()),
            ("push_right", _) => Value::List([items, values].concat()),
            ("reverse", _) => Value::List(items.into_iter().rev().collect()),
            ("shuffle", _) => {
                self.draws += 1;
                for last in (1..items.len()).rev() {
                    items.swap(last, self.random.below(last + 1));
                }
                Value::List(items)
            }
            ("pop_left" | "pop_right", _) => {
                let element = pop(call.name, &mut items)?;
                let rest = refilled(&collection, items)?;
                if call.head.has_prefix { Value::Tuple(vec![element, rest]) } else { rest }
            }
            (name, values) => {
                change(name, values, &mut items)?;
                refilled(&collection, items)?
            }
        })
    }
}

fn change(name: &str, values: &[Value], items: &mut Vec<Value>) -> Outcome<()> {
    let size = items.len();
    let clamped = |index: &i64| (*index).clamp(0, size as i64) as usize;
    let sources = || values.iter().cloned().flat_map(Value::items);
    match (name, values) {
        ("add", _) => items.extend_from_slice(values),
        ("add_all", _) => items.extend(sources()),
        ("add_at", [Int(index), value]) => items.insert(clamped(index), value.clone()),
        ("remove", _) => values.iter().for_each(|value| remove(items, value)),
        ("remove_all", _) => sources().for_each(|value| remove(items, &value)),
        ("remove_each", _) => items.retain(|item| !values.contains(item)),
        ("remove_at", [Int(index)]) => {
            items.remove(usize::try_from(*index).ok().filter(|index| *index < size).ok_or(FAULT)?);
        }
        ("sublist", [Int(from), Int(before)]) => {
            *items = items.get(clamped(from)..clamped(before)).unwrap_or_default().to_vec();
        }
        ("splice", [from, before, source]) => {
            let (from, before) = (bound(from, size, 0), bound(before, size, size));
            items.splice(from..before.max(from), source.clone().items());
        }
        ("dict:set", [key, value]) => set_key(items, key, value.clone())?,
        ("dict:remove", [key]) => items.retain(|pair| key_of(pair) != *key),
        _ => unreachable!("`{name}` cannot take {values:?}"),
    }
    Ok(())
}

fn remove(items: &mut Vec<Value>, value: &Value) {
    if let Some(index) = items.iter().position(|item| item == value) {
        items.remove(index);
    }
}

pub fn pop(name: &str, items: &mut Vec<Value>) -> Outcome<Value> {
    let last = items.len().checked_sub(1).ok_or(FAULT)?;
    Ok(items.remove(if name == "pop_left" { 0 } else { last }))
}

/// A collection of the same kind as `model`.
pub fn refilled(model: &Value, items: Vec<Value>) -> Outcome<Value> {
    match model {
        Value::Set(_) => set_of(items),
        Value::Dict(_) => Ok(Value::Dict(items)),
        _ => Ok(Value::List(items)),
    }
}

/// Of equal items, the first stays.
pub fn set_of(items: Vec<Value>) -> Outcome<Value> {
    let mut set = Vec::new();
    for item in items {
        if !set.contains(&item) {
            set.insert(count_below(&item, set.iter().cloned())?, item);
        }
    }
    Ok(Value::Set(set))
}

pub fn set_key(pairs: &mut Vec<Value>, key: &Value, value: Value) -> Outcome<()> {
    let index = count_below(key, pairs.iter().map(key_of))?;
    match pairs.get_mut(index) {
        Some(Value::Tuple(pair)) if pair[0] == *key => pair[1] = value,
        _ => pairs.insert(index, Value::Tuple(vec![key.clone(), value])),
    }
    Ok(())
}

fn key_of(pair: &Value) -> Value {
    pair.clone().items().remove(0)
}

fn count_below(value: &Value, others: impl Iterator<Item = Value>) -> Outcome<usize> {
    others.map(|other| Ok(usize::from(other.compare(value)?.is_lt()))).sum()
}

/// A bound of a slice. `_` has been read as a string.
fn bound(bound: &Value, size: usize, open: usize) -> usize {
    let Int(bound) = *bound else { return open };
    (if bound < 0 { bound + size as i64 } else { bound }).clamp(0, size as i64) as usize
}

pub fn slice<T: Clone>(from: &Value, before: &Value, items: &[T]) -> Vec<T> {
    let (from, before) = (bound(from, items.len(), 0), bound(before, items.len(), items.len()));
    if from <= before {
        return items[from..before].to_vec();
    }
    (before + 1..=from).rev().filter_map(|index| items.get(index)).cloned().collect()
}
