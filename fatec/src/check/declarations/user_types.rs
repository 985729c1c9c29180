//! Aliases, structures, enumerations and extra types.

use crate::check::common::call::Call;
use crate::check::state::Checker;
use crate::check::state::names::{NamedType, TypeMeaning};
use crate::check::state::properties::Properties;
use crate::diagnostic::category::{CONFLICTING, INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::index::{Symbol, SymbolKind};
use crate::program::{Enum, ExtraType, Field, Signature, Struct, Subtype, Type};
use crate::source::Span;
use crate::syntax::{Node, as_typed};

impl Checker<'_> {
    pub fn name_type(&mut self, name: &str, meaning: TypeMeaning, span: Span) {
        self.names.types.insert(name.into(), NamedType { meaning, is_visible: true, span });
    }

    fn complete(&mut self, ty: Type, properties: Properties, span: Span) -> Option<TypeMeaning> {
        self.properties.insert(ty.clone(), properties.named());
        self.is_within_limits(properties.named(), span).then_some(TypeMeaning::Plain(ty))
    }

    pub fn alias(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
        let [parent, node] = self.exactly(call)?;
        let parent = self.ty(parent);
        if !matches!(
            self.program.base(&parent),
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text
        ) {
            return Some(TypeMeaning::Plain(parent));
        }
        let properties = self.properties_of_parts([&parent]);
        let id = self.program.subtypes.push(Subtype { name: name.into(), parent, span: node.span });
        self.complete(Type::Subtype(id), properties, node.span)
    }

    pub fn structure(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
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
                self.note_symbol(Symbol::new(SymbolKind::Field, &name, field.span).ty(&field_type));
                fields.push(Field { name, ty: field_type, span: field.span });
            }
        }
        let properties = self.properties_of_parts(fields.iter().map(|field| &field.ty)).unordered();
        self.program.structs[id].fields = fields;
        self.complete(ty, properties, span).filter(|_| is_whole)
    }

    pub fn enumeration(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
        let span = self.at_least(call, 2)?[0].span;
        let id = self.program.enums.push(Enum { name: name.into(), variants: Vec::new(), span });
        let ty = Type::Enum(id);
        self.name_type(name, TypeMeaning::Plain(ty.clone()), span);
        let mut variants = Vec::<Signature>::new();
        let mut properties = self.properties_of_parts([]);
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
            properties = properties.or(self.properties_of_parts(&parameters));
            if variant.word() == Some("_") {
                let message = "a variant cannot be named `_`, which is the pattern for any variant";
                self.report(Diagnostic::error(CONFLICTING, variant.span, message));
            } else if let Some(name) =
                self.new_member(&ty, variant, "variant", variants.len(), |index| {
                    variants[index].span
                })
            {
                let symbol = Symbol::new(SymbolKind::Variant, &name, variant.span);
                self.note_symbol(symbol.ty(&ty).parameters(&parameters));
                variants.push(Signature { name, parameters, span: variant.span });
            }
        }
        self.program.enums[id].variants = variants;
        self.complete(ty, properties, span)
    }

    /// The type of a field or of a variant's value, in the type `owner`.
    fn part_type(&mut self, node: &Node, owner: &str) -> Type {
        let ty = self.ty(node);
        if !self.properties(&ty).is_unfinished {
            return ty;
        }
        let message = format!("the type `{owner}` cannot contain itself");
        let hint = Hint::new(format!("hold a pointer instead: `(ptr {owner})`"))
            .fix(node.word().map(|_| Fix::wrap(node.span, "(ptr ", ")")));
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

    pub fn extra_type(&mut self, call: Call, name: &str) -> Option<TypeMeaning> {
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
            let plain = format!("({} {} 0 false)", call.name, as_typed(name));
            let hint = Hint::new(hint).fix(Fix::replace(call.span, plain));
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
