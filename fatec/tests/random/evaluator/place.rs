//! Places. One is found once, which evaluates its indices and its pointer, and walked at each use.

use super::reader::Node;
use super::types::Type;
use super::value::{Place, Value};
use super::variables::{Word, Words};
use super::{Evaluator, FAULT, Outcome};

impl Place {
    pub fn of_cell(cell: usize) -> Self {
        Self { cell: Some(cell), steps: Vec::new() }
    }

    pub fn then(mut self, step: Value) -> Self {
        self.steps.push(step);
        self
    }
}

pub fn part<'v>(whole: &'v mut Value, step: &Value) -> Outcome<&'v mut Value> {
    let part = match (whole, step) {
        (Value::Dict(pairs), key) => pairs.iter_mut().find_map(|pair| match pair {
            Value::Tuple(pair) if pair[0] == *key => Some(&mut pair[1]),
            _ => None,
        }),
        (Value::Struct(fields), Value::String(name)) => {
            fields.iter_mut().find(|(field, _)| field == name).map(|(_, value)| value)
        }
        (Value::List(items) | Value::Set(items) | Value::Tuple(items), Value::Int(index)) => {
            usize::try_from(*index).ok().and_then(|index| items.get_mut(index))
        }
        (whole, step) => panic!("{whole:?} has no part {step:?}"),
    };
    part.ok_or(FAULT)
}

impl<'a> Evaluator<'a> {
    pub fn walk(&mut self, place: &Place) -> Outcome<&mut Value> {
        let root = place.cell.and_then(|cell| self.memory.cells[cell].as_mut()).ok_or(FAULT)?;
        place.steps.iter().try_fold(root, part)
    }

    pub fn load(&mut self, place: &Place) -> Outcome<Value> {
        self.walk(place).cloned()
    }

    pub fn store(&mut self, place: &Place, value: Value) -> Outcome<()> {
        self.walk(place).map(|old| *old = value)
    }

    /// A computation that is no place is put in a cell of its own, so that it can be read as one.
    pub fn find(&mut self, node: &'a Node) -> Outcome<Place> {
        let Some(call) = self.call(node) else { return self.find_path(node) };
        match (call.name, call.arguments) {
            ("var", [path]) => self.find_path(path),
            ("ignore_error", [_, content]) => self.find(content),
            ("at", [pointer]) => Ok(self.operand(pointer)?.target()),
            ("car", [pair]) => Ok(self.find(pair)?.then(Value::Int(0))),
            ("cdr", [pair]) => Ok(self.find(pair)?.then(Value::Int(1))),
            ("struct:field", [name, whole]) => {
                Ok(self.find_structure(whole)?.then(Value::String(name.text().to_owned())))
            }
            ("access", [whole, index]) if self.operand_type(index) == Type::Int => {
                Ok(self.find(whole)?.then(self.operand(index)?))
            }
            ("access", [index, whole]) => self.find_element(index, whole),
            ("dict:access", [key, whole]) => {
                let entry = self.operand_type(whole).inner();
                let key = self.operand_as(key, &entry.parts()[0])?;
                Ok(self.find(whole)?.then(key))
            }
            _ => {
                let value = self.operand(node)?;
                Ok(Place::of_cell(self.memory.add_cell(value)))
            }
        }
    }

    pub fn find_element(&mut self, index: &'a Node, whole: &'a Node) -> Outcome<Place> {
        let index = self.operand(index)?;
        Ok(self.find(whole)?.then(index))
    }

    /// Follows any number of pointers.
    pub fn find_structure(&mut self, node: &'a Node) -> Outcome<Place> {
        let (place, ty) = (self.find(node)?, self.operand_type(node));
        self.follow(place, &ty)
    }

    /// For where a place of type `ty` or a pointer to one may stand. Also gives the place's type.
    pub fn find_target(&mut self, node: &'a Node, ty: &Type) -> Outcome<(Place, Type)> {
        fn pointers(ty: &Type) -> usize {
            if let Type::Ptr(target) = ty { 1 + pointers(target) } else { 0 }
        }
        let written = self.operand_type(node);
        if pointers(&written) > pointers(ty) {
            Ok((self.operand(node)?.target(), written.inner()))
        } else {
            Ok((self.find(node)?, written))
        }
    }

    fn find_path(&mut self, node: &Node) -> Outcome<Place> {
        let Word::Path(root) = self.word(node, Words::Variables) else {
            panic!("`{}` at line {} is no variable", node.text(), node.first_line)
        };
        let (mut place, mut ty) = (Place::of_cell(root.cell), root.ty);
        for name in node.text().split('.').skip(1) {
            let step = name.parse().map_or(Value::String(name.to_owned()), Value::Int);
            place = self.follow(place, &ty)?.then(step);
            ty = self.declared.part_type(&ty, name);
        }
        Ok(place)
    }

    fn follow(&mut self, place: Place, ty: &Type) -> Outcome<Place> {
        let Type::Ptr(target) = ty else { return Ok(place) };
        let place = self.load(&place)?.target();
        self.follow(place, target)
    }
}
