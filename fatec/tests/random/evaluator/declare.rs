//! What the top level declares. All of it is known before anything runs.

use std::collections::BTreeMap;

use super::choice::ECHO;
use super::names::Call;
use super::reader::Node;
use super::types::Type;
use super::variables::Words;
use super::{Evaluator, Outcome, unsupported};

pub type Parameters<'a> = Vec<(&'a str, Type)>;

#[derive(Default)]
pub struct Declared<'a> {
    pub types: BTreeMap<String, Type>,
    pub structs: BTreeMap<String, Vec<(String, Type)>>,
    pub enums: BTreeMap<String, Vec<(String, Vec<Type>)>>,
    pub extra_types_with_arguments: Vec<&'a str>,
    pub sequences: BTreeMap<&'a str, Routine<'a>>,
    /// Lambdas and computations, by the offset of their source.
    pub functions: BTreeMap<usize, Function<'a>>,
    /// Each with its offset, which gives effects their order.
    pub effects: BTreeMap<&'a str, (usize, Vec<Type>)>,
    pub inputs: BTreeMap<&'a str, (usize, Vec<Type>)>,
    pub tags: BTreeMap<&'a str, (usize, Vec<Type>)>,
    pub speakers: BTreeMap<&'a str, &'a [Node]>,
    pub options: BTreeMap<&'a str, Routine<'a>>,
    instructions: BTreeMap<&'a str, Instruction<'a>>,
    computations: BTreeMap<&'a str, Computation>,
}

#[derive(Clone)]
pub struct Routine<'a> {
    pub parameters: Parameters<'a>,
    pub body: &'a [Node],
}

#[derive(Clone)]
pub struct Function<'a> {
    /// How many of the first parameters are copies of the locals around it.
    pub captures: usize,
    pub parameters: Parameters<'a>,
    pub body: &'a Node,
}

#[derive(Clone)]
pub enum Instruction<'a> {
    Declared(Routine<'a>),
    Extra(&'a str, Vec<Type>),
}

#[derive(Clone)]
pub struct Computation {
    /// That of a lambda which does the same.
    pub ty: Type,
    /// `None` if the host answers it.
    pub function: Option<usize>,
}

impl<'a> Declared<'a> {
    pub fn computation(&self, head: &str) -> Option<&Computation> {
        self.computations.get(head).or_else(|| self.computations.get(head.strip_prefix('$')?))
    }

    pub fn instruction(&self, head: &str) -> Option<&Instruction<'a>> {
        self.instructions.get(head.strip_suffix('!').or(head.strip_prefix('#'))?)
    }

    pub fn speaker(&self, head: &str) -> Option<&'a str> {
        self.speakers.get_key_value(head.strip_suffix(':')?).map(|(id, _)| *id)
    }

    /// The enumeration of `TYPE:VARIANT`, and the variant's rank in it.
    pub fn variant(&self, head: &str) -> Option<(&String, usize)> {
        let (ty, variant) = head.split_once(':')?;
        let Type::Enum(ty) = self.types.get(ty)? else { return None };
        Some((ty, self.enums[ty].iter().position(|(name, _)| name == variant)?))
    }

    pub fn is_auto(&self, ty: &Node) -> bool {
        ty.text() == "auto" && !self.types.contains_key("auto")
    }

    pub fn parameters(&self, list: &'a Node) -> Parameters<'a> {
        let read = |pair: &'a Node| (pair.children[1].text(), self.read_type(&pair.children[0]));
        list.children.iter().map(read).collect()
    }

    fn routine(&self, arguments: &'a [Node]) -> Routine<'a> {
        Routine { parameters: self.parameters(&arguments[1]), body: &arguments[2..] }
    }
}

pub fn types_of(parameters: &Parameters) -> Vec<Type> {
    parameters.iter().map(|(_, ty)| ty.clone()).collect()
}

pub fn is_declaration(name: &str) -> bool {
    name.starts_with("declare_")
        || matches!(name, "fate_version" | "external" | "constant" | "require_extension")
}

impl<'a> Evaluator<'a> {
    pub fn declare(&mut self, nodes: &'a [Node]) -> Outcome<()> {
        for node in nodes {
            match self.call(node) {
                Some(Call { name: "ignore_error", arguments, .. }) => {
                    self.declare(&arguments[1..])?
                }
                Some(Call { name: "require" | "include", .. }) => {
                    return Err(unsupported("several files"));
                }
                Some(Call { name: "declare_computation", arguments, .. })
                    if arguments[0].text() == "tab" =>
                {
                    return Err(unsupported("a computation named like a piece of a word"));
                }
                Some(call) if call.name == "global" || is_declaration(call.name) => {
                    self.declaration(call);
                }
                _ => {}
            }
        }
        self.declare_inferred(nodes);
        Ok(())
    }

    fn declaration(&mut self, Call { name: form, arguments, node, .. }: Call<'a>) {
        let (declared, name, rest) = (&mut self.declared, arguments[0].text(), &arguments[1..]);
        let owned = name.to_owned();
        match form {
            "global" | "external" | "constant" if !declared.is_auto(&arguments[0]) => {
                let ty = declared.read_type(&arguments[0]);
                self.add_global(rest[0].text(), ty, node);
            }
            "declare_alias_type" => {
                declared.types.insert(rest[0].text().to_owned(), declared.read_type(&arguments[0]));
            }
            "declare_structure" => {
                declared.types.insert(owned.clone(), Type::Struct(owned.clone()));
                let field = |pair: &Node| {
                    (pair.children[1].text().to_owned(), declared.read_type(&pair.children[0]))
                };
                declared.structs.insert(owned, rest.iter().map(field).collect());
            }
            "declare_enum_type" => {
                declared.types.insert(owned.clone(), Type::Enum(owned.clone()));
                let variant = |form: &Node| {
                    (form.children[0].text().to_owned(), declared.read_types(&form.children[1..]))
                };
                declared.enums.insert(owned, rest.iter().map(variant).collect());
            }
            "declare_extra_type" if rest.first().is_some_and(|arity| arity.text() != "0") => {
                declared.extra_types_with_arguments.push(name);
            }
            "declare_extra_type" => {
                declared.types.insert(owned.clone(), Type::Extra(owned));
            }
            "declare_sequence" => {
                declared.sequences.insert(name, declared.routine(arguments));
            }
            "declare_instruction" => {
                let instruction = Instruction::Declared(declared.routine(arguments));
                declared.instructions.insert(name, instruction);
            }
            "declare_extra_instruction" => {
                let instruction = Instruction::Extra(name, declared.read_types(rest));
                declared.instructions.insert(name, instruction);
            }
            "declare_extra_computation" => {
                let result = Box::new(declared.read_type(&arguments[0]));
                let ty = Type::Lambda(result, declared.read_types(&rest[1..]));
                declared.computations.insert(rest[0].text(), Computation { ty, function: None });
            }
            "declare_text_effect" => {
                declared.effects.insert(name, (node.offset, declared.read_types(rest)));
            }
            "declare_tag" => {
                declared.tags.insert(name, (node.offset, declared.read_types(rest)));
            }
            "declare_speaker" => {
                declared.speakers.insert(name, rest);
            }
            "declare_options" => {
                declared.options.insert(name, declared.routine(arguments));
            }
            "declare_input_event" => {
                declared.inputs.insert(name, (node.offset, declared.read_types(rest)));
            }
            _ => {}
        }
    }

    /// These come second, since a value may name a sequence that is defined further down.
    fn declare_inferred(&mut self, nodes: &'a [Node]) {
        for node in nodes {
            match self.call(node).map(|call| (call.name, call.arguments)) {
                Some(("global" | "constant", [ty, name, value])) if self.declared.is_auto(ty) => {
                    let ty = self.type_of(value, Words::Variables);
                    self.add_global(name.text(), ty, node);
                }
                Some(("declare_computation", [name, parameters, body])) => {
                    let ty = self.add_function(node, parameters, body);
                    let computation = Computation { ty, function: Some(node.offset) };
                    self.declared.computations.insert(name.text(), computation);
                }
                _ => {}
            }
        }
    }

    /// Records a lambda or a computation, and gives its type.
    pub fn add_function(&mut self, whole: &Node, parameters: &'a Node, body: &'a Node) -> Type {
        let own = self.declared.parameters(parameters);
        let mut parameters = Parameters::new();
        for local in self.memory.locals.iter().rev().filter(|_| self.is_version_2) {
            let is_hidden = own.iter().chain(&parameters).any(|(name, _)| *name == local.name);
            if !is_hidden && self.mentions(body, local.name) {
                parameters.push((local.name, local.ty.clone()));
            }
        }
        let captures = parameters.len();
        parameters.extend(own);
        let result = self.apart(|story| {
            parameters.iter().for_each(|(name, ty)| story.bind_default(name, ty));
            story.type_of(body, Words::Locals)
        });
        let ty = Type::Lambda(Box::new(result), types_of(&parameters).split_off(captures));
        self.declared.functions.insert(whole.offset, Function { captures, parameters, body });
        ty
    }

    fn mentions(&self, node: &'a Node, local: &str) -> bool {
        node.text().split('.').next() == Some(local)
            || local == ECHO && self.call(node).is_some_and(|call| call.name == "echo")
            || node.children.iter().any(|child| self.mentions(child, local))
    }
}
