//! The first pass: declares types and the parameters of sequences, and notes where the rest is.

use super::calls::Call;
use super::facts::Facts;
use super::files::{Unit, unwrap_ignored};
use super::names::{Claim, Kind, NamedType, TypeMeaning, normal};
use super::{CONFLICTING, Checker, INVALID_USE, SYNTAX};
use crate::builtins::{self, Declaration, Form};
use crate::diagnostic::Diagnostic;
use crate::program::{Enum, ExtraType, Field, Signature, Struct, Subtype, Type};
use crate::source::Span;
use crate::syntax::Node;

/// What a declaration declares, and which of its arguments is the name.
pub(super) fn declared_by(form: Declaration) -> Option<(Kind, usize)> {
    use Declaration as D;
    Some(match form {
        D::Version | D::Require | D::Include | D::RequireExtension | D::Rename => return None,
        D::Global | D::External => (Kind::Variable, 1),
        D::Alias => (Kind::Type, 1),
        D::Structure | D::Enumeration | D::ExtraType => (Kind::Type, 0),
        D::Sequence => (Kind::Sequence, 0),
        D::Instruction | D::ExtraInstruction => (Kind::Instruction, 0),
        D::Computation => (Kind::Computation, 0),
        D::ExtraComputation => (Kind::Computation, 1),
        D::Effect => (Kind::Effect, 0),
        D::Event => (Kind::Event, 0),
    })
}

impl<'a> Checker<'a> {
    pub(super) fn survey(&mut self, root: &'a Unit) {
        let mut calls = Vec::new();
        self.note_declarations(root, &mut calls);
        for (form, call) in calls {
            self.declare_early(form, call);
        }
    }

    fn note_declarations(&mut self, unit: &'a Unit, calls: &mut Vec<(Declaration, Call<'a>)>) {
        for node in unit.body() {
            let (node, _) = unwrap_ignored(node);
            if let Some(&loaded) = unit.loads.get(&node.span) {
                self.note_declarations(&self.units[loaded], calls);
            } else if let Some((name, _)) = node.call()
                && let Some(builtin) = builtins::look_up(name).statement
                && let Form::Declaration(form) = builtin.form
                && !self.names.surveyed.contains_key(&(Kind::Computation, name.to_owned()))
                && let Some((kind, index)) = declared_by(form)
                && let Some(call) = Call::new(node, builtin)
            {
                if let Some(name) = call.arguments.get(index)
                    && let Some(word) = name.word()
                {
                    self.names.surveyed.entry((kind, normal(word).into())).or_insert(name.span);
                }
                calls.push((form, call));
            }
        }
    }

    /// Declares a type, or a sequence without its body.
    pub(super) fn declare_early(&mut self, form: Declaration, call: Call) -> Option<()> {
        let (kind @ (Kind::Type | Kind::Sequence), index) = declared_by(form)? else { return None };
        let node = &self.at_least(call, index + 1)?[index];
        if form == Declaration::Alias && self.is_name_then_type(&call.arguments[0], node) {
            let (_, name) = self.type_then_name(&call.arguments[0], node);
            self.names.excuse(std::slice::from_ref(name));
            return None;
        }
        let name = self.new_name(node, kind.noun())?;
        let claim = self.claim(kind, &name, node.span);
        if form == Declaration::Sequence {
            return self.declare_sequence(call, name, claim);
        }
        if claim == Claim::New {
            self.names.declaring = Some(node.span);
            let meaning = match form {
                Declaration::Alias => self.alias(call, &name),
                Declaration::Structure => self.structure(call, &name),
                Declaration::Enumeration => self.enumeration(call, &name),
                _ => self.extra_type(call, &name),
            };
            self.names.declaring = None;
            self.name_type(&name, meaning.unwrap_or(TypeMeaning::Plain(Type::Unknown)), node.span);
        }
        Some(())
    }

    fn name_type(&mut self, name: &str, meaning: TypeMeaning, span: Span) {
        self.names.types.insert(name.into(), NamedType { meaning, is_visible: true, span });
    }

    fn complete(&mut self, ty: Type, facts: Facts, span: Span) -> Option<TypeMeaning> {
        self.facts.insert(ty.clone(), facts.named());
        self.is_within_limits(facts.named(), span).then_some(TypeMeaning::Plain(ty))
    }

    fn alias(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
        let [parent, node] = self.exactly(call)?;
        let parent = self.ty(parent);
        if !matches!(
            self.program.base(&parent),
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text
        ) {
            return Some(TypeMeaning::Plain(parent));
        }
        let facts = self.facts_of_parts([&parent]);
        let id = self.program.subtypes.push(Subtype { name: name.into(), parent, span: node.span });
        self.complete(Type::Subtype(id), facts, node.span)
    }

    fn structure(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
        let span = call.arguments[0].span;
        let id = self.program.structs.push(Struct { name: name.into(), fields: Vec::new(), span });
        let ty = Type::Struct(id);
        self.name_type(name, TypeMeaning::Plain(ty.clone()), span);
        let mut fields = Vec::<Field>::new();
        let mut is_whole = true;
        for node in &call.arguments[1..] {
            let Some([field_type, field]) = node.children() else {
                let error =
                    Diagnostic::error(SYNTAX, node.span, "expected a field, written `(TYPE NAME)`");
                if std::mem::take(&mut is_whole) {
                    self.report(
                        node.children()
                            .and_then(|pair| self.invisible_cause(pair))
                            .unwrap_or(error),
                    );
                }
                continue;
            };
            let (field_type, field) = self.type_then_name(field_type, field);
            let field_type = self.part_type(field_type, name);
            if let Some(name) =
                self.new_member(&ty, field, "field", fields.len(), |index| fields[index].span)
            {
                fields.push(Field { name, ty: field_type, span: field.span });
            }
        }
        let facts = self.facts_of_parts(fields.iter().map(|field| &field.ty)).unordered();
        self.program.structs[id].fields = fields;
        self.complete(ty, facts, span).filter(|_| is_whole)
    }

    fn enumeration(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
        let span = self.at_least(call, 2)?[0].span;
        let id = self.program.enums.push(Enum { name: name.into(), variants: Vec::new(), span });
        let ty = Type::Enum(id);
        self.name_type(name, TypeMeaning::Plain(ty.clone()), span);
        let mut variants = Vec::<Signature>::new();
        let mut facts = self.facts_of_parts([]);
        for node in &call.arguments[1..] {
            let Some((variant, values)) =
                node.children().unwrap_or(std::slice::from_ref(node)).split_first()
            else {
                self.report(Diagnostic::error(
                    SYNTAX,
                    node.span,
                    "expected a variant, written `(NAME TYPE*)`",
                ));
                continue;
            };
            let parameters: Vec<_> =
                values.iter().map(|value| self.part_type(value, name)).collect();
            facts = facts.or(self.facts_of_parts(&parameters));
            if variant.word() == Some("_") {
                let message = "a variant cannot be named `_`, which is the pattern for any variant";
                self.report(Diagnostic::error(CONFLICTING, variant.span, message));
            } else if let Some(name) =
                self.new_member(&ty, variant, "variant", variants.len(), |index| {
                    variants[index].span
                })
            {
                variants.push(Signature { name, parameters, span: variant.span });
            }
        }
        self.program.enums[id].variants = variants;
        self.complete(ty, facts, span)
    }

    /// The type of a field or of a variant's value, in the type `owner`.
    fn part_type(&mut self, node: &Node, owner: &str) -> Type {
        let ty = self.ty(node);
        if !self.facts(&ty).is_unfinished {
            return ty;
        }
        let message = format!("the type `{owner}` cannot contain itself");
        let hint = format!("hold a pointer instead: `(ptr {owner})`");
        self.report(Diagnostic::error(INVALID_USE, node.span, message).hint(hint));
        Type::Unknown
    }

    fn new_member(
        &mut self,
        owner: &Type,
        node: &Node,
        noun: &str,
        index: usize,
        span_of: impl Fn(usize) -> Span,
    ) -> Option<String> {
        let name = self.new_name(node, noun)?;
        let first = *self.names.members.entry((owner.clone(), name.clone())).or_insert(index);
        if first == index {
            return Some(name);
        }
        let message = format!("{} already has a {noun} `{name}`", self.show(owner));
        self.fail(
            Diagnostic::error(CONFLICTING, node.span, message)
                .related(span_of(first), "first declared here"),
        )
    }

    fn extra_type(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
        let flag = |node: &Node| {
            node.word().or(node.call().map(|call| call.0))?.to_lowercase().parse().ok()
        };
        let shape = match &call.arguments[1..] {
            [] => Some((0, false)),
            [arity, comparable] => {
                arity.word().and_then(|arity| arity.parse().ok()).zip(flag(comparable))
            }
            _ => None,
        };
        let Some((arity, comparable)) = shape else {
            let message =
                "an extra type takes a name, and then perhaps a number and `true` or `false`";
            let hint = format!(
                "write `({} {name} 0 false)` for one that takes no types and is not comparable",
                call.name
            );
            return self.fail(Diagnostic::error(SYNTAX, call.span, message).hint(hint));
        };
        if arity > 0 {
            return Some(TypeMeaning::Generic { arity, comparable });
        }
        let span = call.arguments[0].span;
        let extra = ExtraType { name: name.into(), arguments: Vec::new(), comparable, span };
        Some(TypeMeaning::Plain(Type::Extra(self.program.extra_types.push(extra))))
    }
}
