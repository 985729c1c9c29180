//! Computations. Arguments are evaluated once, from left to right as they are written.

use super::choice::ECHO;
use super::declare::Computation;
use super::names::{Call, OWN_COMPUTATION, VARIANT};
use super::place::part;
use super::reader::Node;
use super::types::Type;
use super::value::{Unordered, Value, Variant};
use super::variables::{Word, Words};
use super::{Evaluator, Outcome, collection, unsupported};

/// A value with more elements or bytes than this is taken to be growing out of hand.
pub const LARGEST: usize = 20_000;

pub fn check_size(value: &Value) -> Outcome<()> {
    fn size(value: &Value) -> usize {
        match value {
            Value::List(it) | Value::Set(it) | Value::Dict(it) | Value::Tuple(it) => {
                it.iter().map(|item| 1 + size(item)).sum()
            }
            Value::String(string) => string.len(),
            Value::Text(text) => text.characters.len() + text.marks.len(),
            _ => 0,
        }
    }
    if size(value) > LARGEST { Err(unsupported("too large a value")) } else { Ok(()) }
}

impl<'a> Evaluator<'a> {
    pub fn value(&mut self, node: &'a Node, words: Words) -> Outcome<Value> {
        self.count_step()?;
        if let Some(call) = self.call(node) {
            let ty = self.type_of(node, words);
            let value = self.compute(call, &ty, words)?;
            check_size(&value)?;
            return Ok(self.declared.convert(value, &ty));
        }
        match node.word.as_ref().map(|_| self.word(node, words)) {
            None => Ok(self.sentence(&node.children)),
            Some(Word::Constant(value)) => Ok(value),
            Some(Word::Path(_)) => self.find(node).and_then(|place| self.load(&place)),
        }
    }

    /// Where a bare word is a variable if there is one.
    pub fn operand(&mut self, node: &'a Node) -> Outcome<Value> {
        self.value(node, Words::Variables)
    }

    pub fn operand_as(&mut self, node: &'a Node, ty: &Type) -> Outcome<Value> {
        self.operand(node).map(|value| self.declared.convert(value, ty))
    }

    pub fn operands(&mut self, nodes: &'a [Node]) -> Outcome<Vec<Value>> {
        nodes.iter().map(|node| self.operand(node)).collect()
    }

    pub fn operands_as(&mut self, nodes: &'a [Node], types: &[Type]) -> Outcome<Vec<Value>> {
        nodes.iter().zip(types).map(|(node, ty)| self.operand_as(node, ty)).collect()
    }

    /// Where a `ty` is expected, so that a bare word may be a string.
    pub fn argument(&mut self, node: &'a Node, ty: &Type) -> Outcome<Value> {
        self.value(node, Words::expecting(ty)).map(|value| self.declared.convert(value, ty))
    }

    pub fn arguments(&mut self, nodes: &'a [Node], types: &[Type]) -> Outcome<Vec<Value>> {
        nodes.iter().zip(types).map(|(node, ty)| self.argument(node, ty)).collect()
    }

    pub fn test(&mut self, node: &'a Node) -> Outcome<bool> {
        self.operand(node).map(Value::bool)
    }

    /// Declares the variables of `((NAME VALUE)*)`.
    pub fn bind_inferred(&mut self, bindings: &'a Node) -> Outcome<()> {
        for binding in &bindings.children {
            let (name, value) = (binding.children[0].text(), &binding.children[1]);
            let (ty, value) = (self.operand_type(value), self.operand(value)?);
            self.bind(name, &ty, value);
        }
        Ok(())
    }

    pub fn own_computation(&self, call: Call) -> Computation {
        self.declared.computation(call.written).expect("the story declares it").clone()
    }

    pub fn own_variant(&self, call: Call) -> (String, usize) {
        let (ty, rank) = self.declared.variant(call.written).expect("the story declares it");
        (ty.clone(), rank)
    }

    /// `ty` is the type of the result.
    fn compute(&mut self, call: Call<'a>, ty: &Type, words: Words) -> Outcome<Value> {
        Ok(match (call.name, call.arguments) {
            ("var" | "at" | "car" | "cdr" | "access" | "dict:access" | "struct:field", _) => {
                let place = self.find(call.node)?;
                self.load(&place)?
            }
            ("ptr", [place]) => Value::pointer(self.find(place)?),
            ("access_ptr", [index, list]) => Value::pointer(self.find_element(index, list)?),
            ("new", _) => self.allocate(&ty.inner()),
            ("default" | "list" | "set" | "none", _) => self.declared.default_of(ty),
            ("string", words) => self.sentence(words),
            ("ignore_error", [_, content]) => self.value(content, words)?,
            ("let", [bindings, result]) => self.scoped(|story| {
                story.bind_inferred(bindings)?;
                story.value(result, words)
            })?,
            ("if" | "if_else" | "cond" | "switch" | "match", _) => self.scoped(|story| {
                let branch = story.branch_of_value(call)?;
                story.value(branch, words)
            })?,
            ("text" | "newline" | "text_effect" | "join_text" | "vary" | "pick", _) => {
                Value::Text(self.compute_text(call)?)
            }
            ("sequence", [name]) => Value::Sequence(Unordered(Some(name.text().to_owned()))),
            ("visits", [name]) => Value::Int(self.visits.get(name.text()).copied().unwrap_or(0)),
            ("chosen", [name]) => Value::Int(self.chosen.get(name.text()).copied().unwrap_or(0)),
            ("turns", _) => Value::Int(self.turns),
            ("echo", _) => self.memory.local(ECHO),
            ("cons", [car, cdr]) => Value::Tuple(vec![
                self.value(car, Words::Numbers)?,
                self.value(cdr, Words::Numbers)?,
            ]),
            ("tuple", parts) => Value::Tuple(self.operands(parts)?),
            ("of", items) => {
                let items = self.operands_as(items, &vec![ty.inner(); items.len()])?;
                if call.head.names_set { collection::set_of(items)? } else { Value::List(items) }
            }
            ("dict:of", entries) => {
                let mut pairs = Vec::new();
                for entry in entries {
                    let pair = self.operands_as(&entry.children, ty.inner().parts())?;
                    collection::set_key(&mut pairs, &pair[0], pair[1].clone())?;
                }
                Value::Dict(pairs)
            }
            ("some", [value]) => Value::maybe(Some(self.operand(value)?)),
            ("maybe:is_some", [maybe]) => Value::Bool(self.operand(maybe)?.variant().rank == 1),
            ("maybe:or", [maybe, fallback]) => match self.operand(maybe)?.variant().values.pop() {
                Some(value) => value,
                None => self.operand(fallback)?,
            },
            ("struct:of", [_, values @ ..]) => {
                let Type::Struct(name) = ty else { unreachable!("it names a structure") };
                let (names, types): (Vec<_>, Vec<_>) =
                    self.declared.structs[name].iter().cloned().unzip();
                Value::Struct(names.into_iter().zip(self.operands_as(values, &types)?).collect())
            }
            ("struct:set_fields", [original, fields @ ..]) => {
                let mut copy = self.operand(original)?;
                for field in fields {
                    let (name, value) = self.field_value(ty, field)?;
                    *part(&mut copy, &name)? = value;
                }
                copy
            }
            (VARIANT, values) => {
                let (ty, rank) = self.own_variant(call);
                let (name, types) = self.declared.enums[&ty][rank].clone();
                Value::Variant(Variant { rank, name, values: self.operands_as(values, &types)? })
            }
            ("lambda", _) => {
                let function = &self.declared.functions[&call.node.offset];
                let captured = function.parameters[..function.captures].iter();
                let copies = captured.map(|(name, _)| self.memory.local(name)).collect();
                Value::Lambda(Some(call.node.offset), copies)
            }
            ("eval" | "partial", [lambda, arguments @ ..]) => {
                let (ty, lambda) = (self.operand_type(lambda), self.operand(lambda)?);
                let arguments = self.arguments(arguments, ty.parts())?;
                match lambda {
                    Value::Lambda(function, bound) if call.name == "partial" => {
                        Value::Lambda(function, [bound, arguments].concat())
                    }
                    lambda => self.apply(&lambda, arguments)?,
                }
            }
            (OWN_COMPUTATION, arguments) => {
                let Computation { ty, function } = self.own_computation(call);
                let function = function.ok_or(unsupported("an extra computation"))?;
                let arguments = self.arguments(arguments, ty.parts())?;
                self.apply(&Value::Lambda(Some(function), Vec::new()), arguments)?
            }
            _ if call.subject().is_some() => self.compute_on_collection(call)?,
            _ => self.compute_scalar(call, ty)?,
        })
    }

    /// The step to the field that `(FIELD VALUE)` names, and the value.
    pub fn field_value(&mut self, structure: &Type, field: &'a Node) -> Outcome<(Value, Value)> {
        let name = field.children[0].text();
        let value = self.argument(&field.children[1], &self.declared.part_type(structure, name))?;
        Ok((Value::String(name.to_owned()), value))
    }
}
