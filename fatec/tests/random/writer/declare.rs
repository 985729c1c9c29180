//! Declarations.

use super::types::PRIMITIVES;
use super::{Position, Signature, Type, Variable, Writer, tall};

#[derive(Default)]
pub struct Declared {
    /// Each with its parent.
    pub subtypes: Vec<(String, Type)>,
    pub structs: Vec<(String, Vec<(String, Type)>)>,
    pub enums: Vec<(String, Vec<Signature>)>,
    /// Each as it is written, and whether it is comparable.
    pub extra_types: Vec<(String, bool)>,
    pub sequences: Vec<Signature>,
    pub speakers: Vec<String>,
    pub entry_names: Vec<String>,
    /// Each with whether it may hold a `break!`.
    pub options: Vec<(Signature, bool)>,
    /// Effects, tags, extra instructions and input events, each with the form that declared it.
    signatures: Vec<(&'static str, Signature)>,
    has_round_counter: bool,
}

impl Writer {
    fn type_name(&mut self) -> String {
        let name = self.fresh_name("type");
        let is_bare = name.starts_with(char::is_uppercase) && self.one_in(2);
        if is_bare { name } else { format!("#{name}") }
    }

    pub fn alias(&mut self, ty: &str) -> String {
        let (head, name) = (self.either("declare_alias_type def_type typedef"), self.type_name());
        self.declarations.push(format!("({head} {ty} {name})"));
        name
    }

    pub fn subtype(&mut self) -> Type {
        let parent = match self.declared.subtypes.len() {
            count @ 1.. if self.one_in(2) => Type::Subtype(self.below(count)),
            _ => self.pick(&PRIMITIVES),
        };
        let spelled = self.spell(&parent);
        let name = self.alias(&spelled);
        self.declared.subtypes.push((name, parent));
        Type::Subtype(self.declared.subtypes.len() - 1)
    }

    pub fn fields(&self, structure: usize) -> Vec<(String, Type)> {
        self.declared.structs[structure].1.clone()
    }

    pub fn variants(&self, enumeration: usize) -> Vec<Signature> {
        self.declared.enums[enumeration].1.clone()
    }

    pub fn structure(&mut self, mut fields: Vec<Type>) -> Type {
        if self.one_in(5) {
            fields.push(Type::Ptr(Type::Struct(self.declared.structs.len()).boxed()));
        }
        let fields = fields.into_iter().map(|ty| (self.fresh_name("field"), ty)).collect();
        self.structure_with(fields)
    }

    /// Another structure with the same fields, in another order.
    pub fn twin(&mut self, structure: usize) -> Type {
        let fields: Vec<_> = self.fields(structure).into_iter().rev().collect();
        let known = self.declared.structs.iter().rposition(|(_, known)| *known == fields);
        match known {
            Some(index) if index != structure => Type::Struct(index),
            _ => self.structure_with(fields),
        }
    }

    fn structure_with(&mut self, fields: Vec<(String, Type)>) -> Type {
        let (head, name) =
            (self.either("declare_structure def_struct declare_dict"), self.type_name());
        self.declared.structs.push((name.clone(), fields.clone()));
        let spell = |(field, ty): &(String, Type)| match ty {
            // An alias of it would come before the structure itself.
            Type::Ptr(to) if **to == Type::Struct(self.declared.structs.len() - 1) => {
                format!("((ptr {name}) {field})")
            }
            _ => format!("({} {field})", self.spell(ty)),
        };
        let fields: Vec<_> = fields.iter().map(spell).collect();
        self.declarations.push(format!("({head} {name} {})", fields.join(" ")));
        Type::Struct(self.declared.structs.len() - 1)
    }

    pub fn enumeration(&mut self, variants: Vec<Vec<Type>>) -> Type {
        let (name, is_plain) = (self.type_name(), self.one_in(4));
        let mut declaration = format!("(declare_enum_type {name}");
        let mut signatures = Vec::new();
        for parameters in variants {
            let parameters = if is_plain { Vec::new() } else { parameters };
            let name = self.fresh_name("variant");
            declaration += &format!(" ({name} {})", self.spell_all(&parameters));
            signatures.push(Signature { name, parameters });
        }
        self.declarations.push(declaration + ")");
        self.declared.enums.push((name, signatures));
        Type::Enum(self.declared.enums.len() - 1)
    }

    pub fn extra_type(&mut self) -> Type {
        let (name, arity, is_comparable) = (self.type_name(), self.below(2), self.one_in(2));
        self.declarations.push(format!("(declare_extra_type {name} {arity} {is_comparable})"));
        let written = if arity == 0 { name } else { format!("({name} int)") };
        self.declared.extra_types.push((written, is_comparable));
        Type::Extra(self.declared.extra_types.len() - 1)
    }

    pub fn global(&mut self, ty: &Type) -> String {
        let name = self.fresh_name("variable");
        let spelled = self.spell(ty);
        let depth = self.depth.min(1);
        let declaration = self.apart(Position::default(), |writer| {
            writer.at_depth(depth, |writer| match writer.below(10) {
                0 if writer.has_safe_default(ty) => format!("(external {spelled} {name})"),
                1 if writer.has_safe_default(ty) => format!("(global {spelled} {name})"),
                2 => format!("(global auto {name} {})", writer.value(ty)),
                _ => format!("(global {spelled} {name} {})", writer.fitting(ty)),
            })
        });
        self.declarations.push(declaration);
        self.globals.push(Variable::new(name.clone(), ty));
        name
    }

    pub fn declare_constant(&mut self) {
        let element = self.pick(&[Type::Int, Type::Float, Type::Bool, Type::String, Type::Text]);
        let earlier = self.globals.iter().find(|it| !it.is_writable && it.ty == element).cloned();
        let first = earlier.map_or(self.constant(&element), |it| format!("(var {})", it.name));
        let second = self.constant(&element);
        let (ty, value) = match self.below(4) {
            0 => (element.list(), format!("(list:of {first} {second})")),
            1 => (Type::Maybe(element.boxed()), format!("(some {first})")),
            _ => (element, first),
        };
        let (spelled, name) = (self.spell(&ty), self.fresh_name("variable"));
        self.declarations.push(format!("(constant {spelled} {name} {value})"));
        self.globals.push(Variable { is_writable: false, ..Variable::new(name, &ty) });
    }

    /// A global that only the caller knows of.
    pub fn unlisted_global(&mut self, ty: &Type) -> String {
        let (spelled, name) = (self.spell(ty), format!("global~{}", self.declarations.len()));
        self.declarations.push(format!("(global {spelled} {name})"));
        name
    }

    /// Instructions that leave the loop once such loops have had a few rounds between them.
    pub fn round_limit(&mut self) -> String {
        if !std::mem::replace(&mut self.declared.has_round_counter, true) {
            self.declarations.push("(global int rounds)".to_owned());
        }
        "(++! rounds) (if (> rounds 8) (break!))".to_owned()
    }

    pub fn parameters(&mut self, types: &[Type]) -> String {
        let declare = |ty| format!("({} {})", self.spell(ty), self.bind(ty));
        format!("({})", types.iter().map(declare).collect::<Vec<_>>().join(" "))
    }

    /// The name of a sequence that takes these, and may be the one being written.
    pub fn sequence(&mut self, parameters: &[Type]) -> String {
        let mut known = self.declared.sequences.clone();
        known.retain(|sequence| sequence.parameters == parameters);
        if let Some(sequence) = self.pick_any(&known)
            && (self.instructions_left == 0 || self.one_in(2))
        {
            return sequence.name;
        }
        let name = self.fresh_name("sequence");
        let signature = Signature { name: name.clone(), parameters: parameters.to_vec() };
        self.declared.sequences.push(signature);
        let head = self.either("define_sequence define_sequence def_seq declare_procedure");
        self.routine(head, &name, parameters, Some(name.clone()));
        name
    }

    pub fn declared_instruction(&mut self, parameters: &[Type]) -> String {
        let name = self.callable_name();
        self.routine("declare_instruction", &name, parameters, None);
        name
    }

    fn routine(&mut self, head: &str, name: &str, parameters: &[Type], sequence: Option<String>) {
        let position = Position { sequence, nesting: 1, ..Position::default() };
        let definition = self.apart(position, |writer| {
            let head = format!("{head} {name} {}", writer.parameters(parameters));
            tall(&head, &writer.block(4))
        });
        self.declarations.push(definition);
    }

    /// The parameter list and the body of a lambda.
    pub fn function(&mut self, result: &Type, parameters: &[Type]) -> String {
        if !self.is_version_2 {
            return self.closed_function(result, parameters);
        }
        let outer = self.position.clone();
        self.position =
            Position { in_function: true, has_echo: outer.has_echo, ..Position::default() };
        let function =
            self.scoped(|it| format!("{} {}", it.parameters(parameters), it.value(result)));
        self.position = outer;
        function
    }

    fn closed_function(&mut self, result: &Type, parameters: &[Type]) -> String {
        self.apart(Position { in_function: true, ..Position::default() }, |writer| {
            format!("{} {}", writer.parameters(parameters), writer.value(result))
        })
    }

    pub fn computation_call(&mut self, result: &Type) -> String {
        let (name, parameters) = (self.callable_name(), self.several(0, 2, Self::some_type));
        let mut mark = "";
        let declaration = if self.has_host && !self.one_in(4) {
            mark = self.pick(&["", "", "$"]);
            let (result, parameters) = (self.spell(result), self.spell_all(&parameters));
            format!("(declare_extra_computation {result} {name} {parameters})")
        } else {
            format!("(declare_computation {name} {})", self.closed_function(result, &parameters))
        };
        self.declarations.push(declaration);
        format!("({mark}{name} {})", self.arguments(&parameters))
    }

    /// An effect, tag, extra instruction or input event, as `head` declares them.
    pub fn signature(&mut self, head: &'static str) -> Signature {
        let known = self.declared.signatures.iter().rfind(|(known, _)| *known == head).cloned();
        if let Some((_, signature)) = known.filter(|_| self.one_in(2)) {
            return signature;
        }
        let (name, parameters) = (self.callable_name(), self.several(0, 2, Self::some_type));
        let declaration = format!("({head} {name} {})", self.spell_all(&parameters));
        self.declarations.push(declaration);
        let signature = Signature { name, parameters };
        self.declared.signatures.push((head, signature.clone()));
        signature
    }
}
