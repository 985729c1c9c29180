//! Types and parameter lists as a story writes them.

use std::sync::Arc;

use crate::builtins::{self, Form, TypeForm};
use crate::check::common::nodes::{Name, normal};
use crate::check::common::wording::count;
use crate::check::state::Checker;
use crate::check::state::names::{Namespace, TypeMeaning};
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::index::SymbolKind;
use crate::program::{ExtraType, LocalId, Type};
use crate::source::Span;
use crate::syntax::Node;

const PRIMITIVES: [(&str, Type); 5] = [
    ("int", Type::Int),
    ("float", Type::Float),
    ("bool", Type::Bool),
    ("string", Type::String),
    ("text", Type::Text),
];

pub fn primitive_names() -> [&'static str; 5] {
    PRIMITIVES.map(|(name, _)| name)
}

pub fn primitive(name: &str) -> Option<Type> {
    PRIMITIVES.into_iter().find(|(known, _)| *known == name).map(|(_, ty)| ty)
}

/// What other languages call Fate's types.
fn synonym(name: &str) -> Option<&'static str> {
    Some(match &*name.to_lowercase() {
        "integer" | "number" | "long" => "int",
        "double" | "real" | "decimal" => "float",
        "boolean" => "bool",
        "str" | "word" => "string",
        "array" | "vector" => "list",
        "map" | "dictionary" => "dict",
        "pair" => "cons",
        "option" | "optional" => "maybe",
        _ => return None,
    })
}

fn usage(form: TypeForm) -> String {
    let row = builtins::all().find(|builtin| builtin.form == Form::Type(form));
    row.map_or_else(String::new, |row| {
        format!("write `({} {})`", row.plain_names()[0], row.arguments)
    })
}

impl Checker<'_> {
    pub fn ty(&mut self, node: &Node) -> Type {
        let ty = match (node.word(), node.children()) {
            (Some(word), _) => self.named_type(&normal(word), node.span),
            (_, Some([head, arguments @ ..])) if head.word().is_some() => {
                self.type_with_parts(head, arguments, node.span)
            }
            _ => self.fail(
                Diagnostic::error(SYNTAX, node.span, "expected a type")
                    .hint("a type is a name such as `int`, or a form such as `(list int)`"),
            ),
        };
        self.progress.read.push(node.span);
        let ty = self.admit(ty.unwrap_or(Type::Unknown), node.span);
        self.reports.mistaken_values += usize::from(ty == Type::Unknown);
        ty
    }

    pub fn types(&mut self, nodes: &[Node]) -> Vec<Type> {
        nodes.iter().map(|node| self.ty(node)).collect()
    }

    /// Whether `node` is `auto`, and the story has no type of that name.
    pub fn is_auto(&self, node: &Node) -> bool {
        node.word() == Some("auto") && self.names.visible_type("auto").is_none()
    }

    fn named_type(&mut self, name: &str, span: Span) -> Option<Type> {
        let meaning = self.names.visible_type(name).map(|named| named.meaning.clone());
        if meaning.is_some() {
            self.note_name(Namespace::Type, Name { text: name, span });
        }
        let hint = match (primitive(name), meaning, builtins::look_up(name).ty) {
            (Some(ty), ..) | (_, Some(TypeMeaning::Plain(ty)), _) => return Some(ty),
            (_, Some(TypeMeaning::Generic { arity, .. }), _) => {
                format!("write `({name}{})`", " TYPE".repeat(arity.min(8)))
            }
            (.., Some(TypeForm::Sequence)) => return Some(Type::Sequence(Arc::new([]))),
            (.., Some(form)) if self.declared_later(Namespace::Type, name, span).is_none() => {
                usage(form)
            }
            _ if name == "auto" => {
                let message = "`auto` stands only for the whole type of a variable with a value";
                let error = Diagnostic::error(INVALID_USE, span, message);
                return self.fail(error.hint("name the type, or write `(local auto NAME VALUE)`"));
            }
            _ => return self.unknown_type(name, span),
        };
        let message = format!("the type `{name}` needs the types of its parts");
        self.fail(Diagnostic::error(SYNTAX, span, message).hint(hint))
    }

    fn unknown_type(&mut self, name: &str, span: Span) -> Option<Type> {
        let forms = builtins::all().filter(|builtin| matches!(builtin.form, Form::Type(_)));
        let candidates = forms
            .map(|builtin| builtin.plain_names().swap_remove(0))
            .chain(PRIMITIVES.map(|(name, _)| name.to_owned()))
            .chain(self.names.types.keys().cloned());
        let near =
            synonym(name).map(str::to_owned).or_else(|| self.reports.nearest(name, candidates));
        let advice = "the basic types are `int`, `float`, `bool`, `string` and `text`; \
                      others must be declared first";
        self.unknown_name(Namespace::Type, Name { text: name, span }, span, near, advice.into());
        None
    }

    fn type_with_parts(&mut self, head: &Node, arguments: &[Node], span: Span) -> Option<Type> {
        let name = normal(head.word()?);
        let own = self.names.visible_type(&name).map(|named| (named.meaning.clone(), named.span));
        if let Some((TypeMeaning::Generic { arity, comparable }, declared)) = own {
            self.note_use(declared, head.span);
            if arguments.len() != arity {
                let message = format!(
                    "the type `{name}` takes {}, not {}",
                    count(arity, "type"),
                    arguments.len()
                );
                return self.fail(
                    Diagnostic::error(SYNTAX, span, message).related(declared, "declared here"),
                );
            }
            let arguments = self.types(arguments);
            let key = (name.into_owned(), arguments);
            let id = self.names.extra_types.entry(key).or_insert_with_key(|(name, arguments)| {
                let (name, arguments) = (name.clone(), arguments.clone());
                self.program.extra_types.push(ExtraType {
                    name,
                    arguments,
                    comparable,
                    span: declared,
                })
            });
            return Some(Type::Extra(*id));
        }
        match builtins::look_up(&name).ty {
            Some(form) => self.built_in_type(form, &name, arguments, span),
            None if own.is_some() || primitive(&name).is_some() => {
                self.note_name(Namespace::Type, Name { text: &name, span: head.span });
                let message = format!("the type `{name}` has no parts, so it takes no parentheses");
                let hint = Hint::new(format!("write `{name}`"))
                    .fix(Fix::replace(span, self.sources.text(head.span)));
                self.fail(Diagnostic::error(SYNTAX, span, message).hint(hint))
            }
            None => self.unknown_type(&name, head.span),
        }
    }

    fn built_in_type(
        &mut self,
        form: TypeForm,
        name: &str,
        arguments: &[Node],
        span: Span,
    ) -> Option<Type> {
        Some(match (form, arguments) {
            (TypeForm::List, [element]) => Type::List(self.ty(element).into()),
            (TypeForm::Set, [element]) => {
                Type::Set(self.ordered_type(element, "the elements of a set").into())
            }
            (TypeForm::Dict, [key, value]) => Type::Dict(
                self.ordered_type(key, "the keys of a dictionary").into(),
                self.ty(value).into(),
            ),
            (TypeForm::Pair, [car, cdr]) => Type::Pair(self.ty(car).into(), self.ty(cdr).into()),
            (TypeForm::Tuple, [_, ..]) => {
                self.require_short_tuple(arguments.len(), span)?;
                Type::Tuple(self.types(arguments).into())
            }
            (TypeForm::Maybe, [value]) => Type::Maybe(self.ty(value).into()),
            (TypeForm::Ptr, [target]) => Type::Ptr(self.ty(target).into()),
            (TypeForm::ConstPtr, [target]) => Type::ConstPtr(self.ty(target).into()),
            (TypeForm::Lambda, [result, parameters]) if parameters.children().is_some() => {
                Type::Lambda(self.ty(result).into(), self.types(parameters.children()?).into())
            }
            (TypeForm::Sequence, [list]) if self.is_list_of_types(list) => {
                Type::Sequence(self.types(list.children()?).into())
            }
            (TypeForm::Sequence, _) => Type::Sequence(self.types(arguments).into()),
            _ => {
                let message = format!("the type `{name}` has the wrong parts");
                let error = Diagnostic::error(SYNTAX, span, message).hint(usage(form));
                return self.fail(self.invisible_cause(arguments).unwrap_or(error));
            }
        })
    }

    pub fn ordered_type(&mut self, node: &Node, subject: &str) -> Type {
        let ty = self.ty(node);
        self.require_order(&ty, subject, node.span).map_or(Type::Unknown, |()| ty)
    }

    /// Tells `(int int)` from `(list int)`.
    fn is_list_of_types(&self, node: &Node) -> bool {
        let Some(children) = node.children() else { return false };
        let Some(head) = children.first().and_then(Node::word) else { return true };
        match self.names.visible_type(&normal(head)) {
            Some(named) => matches!(named.meaning, TypeMeaning::Plain(_)),
            None => builtins::look_up(head).ty.is_none(),
        }
    }

    /// The two as `TYPE NAME`, with an error if they are plainly written the other way round.
    pub fn type_then_name<'n>(
        &mut self,
        first: &'n Node,
        second: &'n Node,
    ) -> (&'n Node, &'n Node) {
        if !self.is_name_then_type(first, second) {
            return (first, second);
        }
        let message = "the type and the name are in the wrong order: the type comes first";
        let hint =
            Hint::new(format!("write `{} {}`", self.quote(second.span), self.quote(first.span)))
                .fix(Fix::swap(self.sources, first.span, second.span));
        self.report(Diagnostic::error(SYNTAX, first.span.to(second.span), message).hint(hint));
        (second, first)
    }

    pub fn is_name_then_type(&self, first: &Node, second: &Node) -> bool {
        let is_type = match (second.word(), second.call()) {
            (Some(word), _) if word.starts_with('#') => self.is_type(word),
            (Some(word), _) => primitive(word).is_some(),
            (_, call) => call.is_some_and(|(head, _)| builtins::look_up(head).ty.is_some()),
        };
        is_type
            && first.word().is_some_and(|name| {
                !self.is_type(name) && builtins::look_up(name).ty.is_none() && name != "auto"
            })
    }

    /// Reads `((TYPE NAME)*)`, without bringing the names into scope.
    pub fn parameters(&mut self, list: &Node) -> Option<Vec<LocalId>> {
        let is_pair = |node: &Node| matches!(node.children(), Some([ty, name]) if name.word().is_some() || self.is_name_then_type(ty, name));
        let Some(pairs) = list.children().filter(|pairs| pairs.iter().all(is_pair)) else {
            let hint =
                match is_pair(list) && !list.call().is_some_and(|(head, _)| head.ends_with('!')) {
                    true => Hint::new(format!(
                        "each parameter has its own parentheses: `({})`",
                        self.quote(list.span)
                    ))
                    .fix(Fix::wrap(list.span, "(", ")")),
                    false => "write `((TYPE NAME) ...)`, or `()` if there are none".into(),
                };
            let error =
                Diagnostic::error(SYNTAX, list.span, "expected a list of parameters").hint(hint);
            let pairs = list.children().unwrap_or_default().iter();
            let cause =
                pairs.filter_map(Node::children).find_map(|pair| self.invisible_cause(pair));
            return self.fail(cause.unwrap_or(error));
        };
        let parameter = |pair: &[Node]| {
            let (ty, name) = self.type_then_name(&pair[0], &pair[1]);
            let ty = self.ty(ty);
            self.new_local(SymbolKind::Parameter, name, ty)
        };
        Some(pairs.iter().filter_map(Node::children).map(parameter).collect())
    }

    pub fn types_of(&self, locals: &[LocalId]) -> Vec<Type> {
        locals.iter().map(|&local| self.program.locals[local].ty.clone()).collect()
    }
}
