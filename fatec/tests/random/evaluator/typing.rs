//! The type of a computation, found without evaluating it.

use super::Evaluator;
use super::declare::types_of;
use super::names::{Call, OWN_COMPUTATION, VARIANT};
use super::reader::Node;
use super::types::Type;
use super::value::Value;
use super::variables::{Word, Words};

impl<'a> Evaluator<'a> {
    pub fn type_of(&mut self, node: &'a Node, words: Words) -> Type {
        if let Some(call) = self.call(node) {
            return self.type_of_call(call, words);
        }
        match node.word.as_ref().map(|_| self.word(node, words)) {
            Some(Word::Constant(Value::Int(_))) => Type::Int,
            Some(Word::Constant(Value::Float(_))) => Type::Float,
            Some(Word::Path(root)) => {
                let steps = node.text().split('.').skip(1);
                steps.fold(root.ty, |whole, step| self.declared.part_type(&whole, step))
            }
            _ => Type::String,
        }
    }

    pub fn operand_type(&mut self, node: &'a Node) -> Type {
        self.type_of(node, Words::Variables)
    }

    pub fn common_type(&mut self, nodes: impl IntoIterator<Item = &'a Node>, words: Words) -> Type {
        nodes.into_iter().fold(Type::Unknown, |ty, node| ty.join(self.type_of(node, words)))
    }

    fn type_of_call(&mut self, call: Call<'a>, words: Words) -> Type {
        let Call { arguments, head, .. } = call;
        let mut operand = |index: usize| self.operand_type(&arguments[index]);
        let last = arguments.len().saturating_sub(1);
        let collection = |element| {
            if head.names_set { Type::Set(Box::new(element)) } else { Type::list(element) }
        };
        match call.name {
            "%" | "rand" | "round" | "floor" | "ceil" | "size" | "count" | "index_of"
            | "visits" | "chosen" | "turns" | "string:size" | "dict:size" => Type::Int,
            "true" | "false" | "and" | "or" | "not" | "implies" | "one_in" | "=" | "<" | "=<"
            | ">" | ">=" | "is_empty" | "is_member" | "dict:is_empty" | "dict:is_member"
            | "maybe:is_some" | "string:contains" => Type::Bool,
            "string" | "text:plain" | "string:slice" | "string:concat" | "string:join"
            | "string:upper" | "string:lower" | "fixed" => Type::String,
            "text" | "newline" | "text_effect" | "join_text" | "vary" | "pick" | "echo" => {
                Type::Text
            }
            "string:split" => Type::String.list(),
            "range" => Type::Int.list(),
            "var" | "+" | "-" | "*" | "/" | "^" | "min" | "max" | "abs" | "clamp"
            | "struct:set_fields" => operand(0),
            "sort" | "filter" => operand(1),
            "add" | "add_at" | "add_all" | "remove" | "remove_each" | "remove_all"
            | "remove_at" | "sublist" | "dict:set" | "dict:remove" => operand(last),
            "push_left" | "push_right" | "reverse" | "shuffle" | "slice" | "splice" => {
                operand(last).inner().list()
            }
            "pop_left" | "pop_right" if !head.has_prefix => operand(0),
            "pop_left" | "pop_right" => Type::pair(vec![operand(0).inner(), operand(0)]),
            "partition" => Type::pair(vec![operand(1); 2]),
            "map" => operand(0).inner().list(),
            "merge" | "safe_merge" => collection(operand(0).inner()),
            "foldl" | "foldr" => operand(0).parts()[0].clone(),
            "eval" | "at" => operand(0).inner(),
            "partial" => {
                let lambda = operand(0);
                Type::Lambda(Box::new(lambda.inner()), lambda.parts()[last..].to_vec())
            }
            "access" => Some(operand(1).inner())
                .filter(|element| *element != Type::Unknown)
                .unwrap_or_else(|| operand(0).inner()),
            "access_ptr" => Type::Ptr(Box::new(operand(1).inner())),
            "get" => Type::Maybe(Box::new(operand(1).inner())),
            "dict:get" => Type::Maybe(Box::new(operand(1).inner().parts()[1].clone())),
            "dict:access" => operand(1).inner().parts()[1].clone(),
            "dict:keys" => operand(0).inner().parts()[0].clone().list(),
            "dict:values" => operand(0).inner().parts()[1].clone().list(),
            "car" => operand(0).parts()[0].clone(),
            "cdr" => operand(0).parts()[1].clone(),
            "ptr" => Type::Ptr(Box::new(operand(0))),
            "some" => Type::Maybe(Box::new(operand(0))),
            "none" => Type::Maybe(Box::new(Type::Unknown)),
            "maybe:or" => operand(0).inner().join(operand(1)),
            "tuple" => Type::Tuple { parts: (0..=last).map(operand).collect(), is_pair: false },
            "cons" => {
                Type::pair(arguments.iter().map(|it| self.type_of(it, Words::Numbers)).collect())
            }
            "of" => collection(self.common_type(arguments, Words::Variables)),
            "dict:of" => {
                let column = |index: usize| {
                    self.common_type(
                        arguments.iter().map(|it| &it.children[index]),
                        Words::Variables,
                    )
                };
                Type::Dict(Box::new(Type::pair([0, 1].map(column).to_vec())))
            }
            "struct:field" => {
                let whole = operand(1);
                self.declared.part_type(&whole, arguments[0].text())
            }
            "default" | "cast" | "struct:of" => self.declared.read_type(&arguments[0]),
            "try_cast" => Type::Maybe(Box::new(self.declared.read_type(&arguments[0]))),
            "new" => Type::Ptr(Box::new(self.declared.read_type(&arguments[0]))),
            "list" | "set" => self.declared.read_type(call.node),
            "sequence" => {
                Type::Sequence(types_of(&self.declared.sequences[arguments[0].text()].parameters))
            }
            "lambda" => self.add_function(call.node, &arguments[0], &arguments[1]),
            "ignore_error" => self.type_of(&arguments[1], words),
            "let" => self.scoped(|story| {
                for binding in &arguments[0].children {
                    let ty = story.operand_type(&binding.children[1]);
                    story.bind_default(binding.children[0].text(), &ty);
                }
                story.type_of(&arguments[1], words)
            }),
            "match" => {
                let subject = operand(0);
                arguments[1..].iter().fold(Type::Unknown, |ty, arm| {
                    ty.join(self.scoped(|story| {
                        let bindings = story.bindings(&arm.children[0], &subject);
                        bindings.iter().for_each(|(name, ty)| story.bind_default(name, ty));
                        story.type_of(&arm.children[1], words)
                    }))
                })
            }
            "if" | "if_else" | "cond" | "switch" => {
                self.common_type(call.branches().into_iter().flatten(), words)
            }
            OWN_COMPUTATION => self.own_computation(call).ty.inner(),
            VARIANT => Type::Enum(self.own_variant(call).0),
            _ => Type::Unknown,
        }
    }
}
