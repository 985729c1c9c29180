//! The instructions that change a place.

use super::collection::{pop, refilled};
use super::expression::check_size;
use super::names::Call;
use super::reader::Node;
use super::scalar::arithmetic;
use super::value::{Place, Value};
use super::{Evaluator, FAULT, Outcome, unsupported};

impl<'a> Evaluator<'a> {
    pub fn change(&mut self, call: Call<'a>) -> Outcome<()> {
        let call = self.resolved(call);
        match (call.name, call.arguments) {
            ("set", [target, value]) => {
                let (ty, place) = (self.operand_type(target), self.find(target)?);
                let value = self.argument(value, &ty)?;
                self.store(&place, value)
            }
            ("new", [target]) => {
                let (ty, place) = (self.operand_type(target), self.find(target)?);
                let pointer = self.allocate(&ty.inner());
                self.store(&place, pointer)
            }
            ("free", [pointer]) => self.free(pointer),
            ("++" | "--" | "clear" | "reverse" | "shuffle", targets) => {
                targets.iter().try_for_each(|target| self.change_alone(call, target))
            }
            ("struct:set_fields", [target, fields @ ..]) => {
                let (ty, place) = (self.operand_type(target), self.find_structure(target)?);
                fields.iter().try_for_each(|field| {
                    let (name, value) = self.field_value(&ty, field)?;
                    self.store(&place.clone().then(name), value)
                })
            }
            ("pop_left" | "pop_right", [collection, target]) => self.pop(call, collection, target),
            ("partition", _) => self.partition(call),
            ("add" | "add_all" | "remove" | "remove_each" | "remove_all", _) => {
                self.change_by_each(call)
            }
            _ => self.change_collection(call),
        }
    }

    fn free(&mut self, pointer: &'a Node) -> Outcome<()> {
        match self.operand(pointer)?.target() {
            Place { steps, .. } if !steps.is_empty() => Err(FAULT),
            Place { cell: None, .. } => Ok(()),
            Place { cell: Some(cell), .. } if !self.memory.heap.contains(&cell) => Err(FAULT),
            Place { cell: Some(cell), .. } => self.memory.cells[cell].take().map(drop).ok_or(FAULT),
        }
    }

    fn change_alone(&mut self, call: Call<'a>, target: &'a Node) -> Outcome<()> {
        let place = self.find(target)?;
        let old = self.load(&place)?;
        let new = match call.name {
            "++" => arithmetic("+", &old, &Value::Int(1))?,
            "--" => arithmetic("-", &old, &Value::Int(1))?,
            "clear" => refilled(&old, Vec::new())?,
            _ => self.operate_on_collection(call, vec![old])?,
        };
        self.store(&place, new)
    }

    /// The target is written before the element is removed.
    fn pop(&mut self, call: Call<'a>, collection: &'a Node, target: &'a Node) -> Outcome<()> {
        let (element, place) = (self.operand_type(collection).inner(), self.find(collection)?);
        let (target, ty) = self.find_target(target, &element)?;
        let element = pop(call.name, &mut self.load(&place)?.items())?;
        self.store(&target, self.declared.convert(element, &ty))?;
        let mut items = self.load(&place)?.items();
        pop(call.name, &mut items)?;
        self.refill(&place, items)
    }

    fn partition(&mut self, call: Call<'a>) -> Outcome<()> {
        let lambda = self.operand(&call.arguments[0])?;
        let (first, second) = (self.find(&call.arguments[1])?, self.find(&call.arguments[2])?);
        let extras = (3..call.arguments.len()).map(|index| self.callback_argument(call, index));
        let extras: Vec<_> = extras.collect::<Outcome<_>>()?;
        let values = [vec![lambda, self.load(&first)?, self.load(&second)?], extras].concat();
        let halves = self.call_back(call, values)?.items();
        self.store(&first, halves[0].clone())?;
        let items = [self.load(&second)?.items(), halves[1].clone().items()].concat();
        self.refill(&second, items)
    }

    /// One change for each value, which sees the changes before it. The collection is found before
    /// the first change, and draws keep their written order.
    fn change_by_each(&mut self, call: Call<'a>) -> Outcome<()> {
        let (target, values) = call.arguments.split_last().expect("it has a collection");
        let mut early = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let is_early = self.may_draw(target) && self.may_draw(value);
            early.push(is_early.then(|| self.collection_argument(call, index)).transpose()?);
        }
        let place = self.find(target)?;
        for (index, value) in early.into_iter().enumerate() {
            let value = value.map_or_else(|| self.collection_argument(call, index), Ok)?;
            let old = self.load(&place)?;
            let new = self.operate_on_collection(call, vec![value, old])?;
            self.refill(&place, new.items())?;
        }
        Ok(())
    }

    /// Stores what the form without `!` gives.
    fn change_collection(&mut self, call: Call<'a>) -> Outcome<()> {
        let subject = call.subject().ok_or(unsupported(call.written))?;
        let mut values = Vec::new();
        for index in 0..subject {
            values.push(self.collection_argument(call, index)?);
        }
        let place = self.find(&call.arguments[subject])?;
        values.push(self.load(&place)?);
        for index in subject + 1..call.arguments.len() {
            values.push(self.collection_argument(call, index)?);
        }
        let new = self.operate_on_collection(call, values)?;
        let ty = self.operand_type(&call.arguments[subject]);
        self.refill(&place, self.declared.convert(new, &ty).items())
    }

    fn refill(&mut self, place: &Place, items: Vec<Value>) -> Outcome<()> {
        let new = refilled(self.walk(place)?, items)?;
        check_size(&new)?;
        self.store(place, new)
    }
}
