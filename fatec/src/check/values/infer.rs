//! Finds the type of a value, by handing each form to the method that checks it.

use crate::builtins::{Form, Value};
use crate::check::common::build::{expr, is_open, mistake, open_none};
use crate::check::common::call::{Call, Declared};
use crate::check::common::fixes::{closing, opening, remove_space};
use crate::check::common::nodes::{holds_none, is_sentence};
use crate::check::common::want::Want;
use crate::check::recovery::unread::Position;
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace};
use crate::diagnostic::category::SYNTAX;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::{Expr, ExprKind, Type};
use crate::syntax::{Node, NodeKind};

impl Checker<'_> {
    /// A value of exactly the type `ty`.
    pub fn check(&mut self, node: &Node, ty: &Type) -> Expr {
        self.satisfy(node, Want::Type(ty))
    }

    /// Like `check`, but a bare word that names a variable is that variable, even where a string
    /// would fit.
    pub fn check_loosely(&mut self, node: &Node, ty: &Type) -> Expr {
        let value = self.infer(node, Want::Like(ty));
        self.coerce(value, ty)
    }

    /// A value of the type that `want` requires, if it requires one.
    pub fn satisfy(&mut self, node: &Node, want: Want) -> Expr {
        let value = self.infer(node, want);
        match want.required() {
            Some(ty) => self.coerce(value, ty),
            None => value,
        }
    }

    /// A value of its own type, which `want` may guide.
    pub fn infer(&mut self, node: &Node, want: Want) -> Expr {
        let mark = self.progress.read.len();
        let value = match &node.kind {
            NodeKind::Word(word) => self.word(word, node.span, want),
            NodeKind::Form(children) => self.form(node, children, want).map(|value| Expr {
                ty: self.admit(value.ty, node.span),
                span: node.span,
                kind: value.kind,
            }),
        };
        let position = if matches!(want, Want::Prose) { Position::Prose } else { Position::Value };
        self.finish_form(node, mark, position, value.is_some());
        let value = value.unwrap_or_else(|| mistake(node.span));
        self.reports.mistaken_values += usize::from(value.ty == Type::Unknown);
        value
    }

    /// Checks one of several values that `unify` will give one type. `model` is the type of the
    /// first of them, which guides the rest.
    pub fn infer_among(&mut self, node: &Node, want: Want, model: &mut Option<Type>) -> Expr {
        let is_none = matches!(node.call(), Some(("none", [])))
            && matches!(self.value_head("none"), Some(Callee::Builtin(_)));
        if is_none {
            return open_none(node.span);
        }
        let value = match (want, &*model) {
            (Want::Loose, Some(model)) => self.infer(node, Want::Like(model)),
            (Want::Variable | Want::Word, Some(model))
                if node.word().is_none() && !self.takes_words(model) =>
            {
                self.infer(node, Want::Like(model))
            }
            _ => self.infer(node, want),
        };
        if model.is_none() && !is_open(&value) {
            *model = Some(value.ty.clone());
        }
        value
    }

    /// Checks values that must share one type. A bare word is a variable if there is one.
    pub fn gather(
        &mut self,
        nodes: &[&Node],
        hint: Option<&Type>,
        subject: &str,
    ) -> Option<(Vec<Expr>, Type)> {
        let mut values: Vec<_> = nodes.iter().map(|node| mistake(node.span)).collect();
        // The others show which maybe a `(none)` is, and whether a free word can be a string.
        let mut order: Vec<_> = (0..nodes.len()).collect();
        order.sort_by_cached_key(|&i| (self.is_free_word(nodes[i]), holds_none(nodes[i])));
        let mut model = None;
        for index in order {
            values[index] = self.infer_among(nodes[index], Want::like(hint), &mut model);
        }
        let ty = self.unify(values.iter_mut().collect(), hint, subject)?;
        Some((values, ty))
    }

    fn form(&mut self, node: &Node, children: &[Node], want: Want) -> Option<Expr> {
        let Some((name, _)) = node.call() else { return self.group(node, children, want) };
        match self.value_head(name) {
            Some(Callee::Builtin(builtin)) => {
                let call = Call::new(node, builtin)?;
                match builtin.form {
                    Form::Value(value) => self.allowing_for_order(call, |checker, call| {
                        checker.built_in_value(value, call, want)
                    }),
                    Form::Change(change) => self.allowing_for_order(call, |checker, call| {
                        checker.changed_copy(change, call, want)
                    }),
                    Form::Conditional(form) => self.conditional_value(form, call, want),
                    _ => {
                        let [category, content] = self.exactly(call)?;
                        let category = self.name(category, "category")?;
                        Some(self.silencing(&[&category], node.span, |checker| {
                            checker.infer(content, want)
                        }))
                    }
                }
            }
            Some(callee) => self.declared_value(callee, node),
            None => self.unknown_head(node, matches!(want, Want::Prose)).and(None),
        }
    }

    /// A form with no head.
    fn group(&mut self, node: &Node, children: &[Node], want: Want) -> Option<Expr> {
        if matches!(want, Want::Prose) && (!children.is_empty() || self.is_version_2(node)) {
            return Some(
                self.allowing_for_space(node, |checker| checker.text(children, node.span)),
            );
        }
        if is_sentence(node) {
            return self.string(children, node.span);
        }
        let (message, hint) = match children {
            [] => ("`()` is not a value", "for an empty value, write `(default TYPE)`".into()),
            [only] if only.children().is_some() => {
                let pair = [opening(node.span), closing(node.span)].map(TextEdit::delete);
                let hint = Hint::new("remove the outer pair")
                    .fix(Fix::new("Remove the outer parentheses", pair));
                ("this value has one pair of parentheses too many", hint)
            }
            [first, ..] if first.word().is_some_and(|name| self.value_head(name).is_some()) => (
                "a space after `(` makes this a string, which holds only words",
                Hint::new("for a computation, remove the space").fix(remove_space(
                    self.sources,
                    node.span,
                    first.span,
                )),
            ),
            [first, ..] => {
                let head = if first.spaced { "text" } else { "text " };
                let fix =
                    Fix::new("Write `(text ...)`", [TextEdit::after(opening(node.span), head)]);
                (
                    "a string in parentheses holds only words",
                    Hint::new("for prose with values in it, write `(text ...)`").fix(fix),
                )
            }
        };
        self.fail(Diagnostic::error(SYNTAX, node.span, message).hint(hint))
    }

    fn declared_value(&mut self, callee: Callee, node: &Node) -> Option<Expr> {
        let ((name, nodes), span) = (node.call()?, node.span);
        if !matches!(callee, Callee::Variant(..)) {
            self.note_head(Namespace::Computation, node);
        }
        match callee {
            Callee::Computation(id) => {
                let function = &self.program.computations[id];
                let (result, declared) = (function.body.ty.clone(), function.span);
                let parameters = self.types_of(&function.parameters);
                let arguments =
                    self.arguments(Declared::new(name, &parameters, declared), nodes, span)?;
                Some(expr(ExprKind::Call(id, arguments), result, span))
            }
            Callee::HostCall(id) => {
                let host_call = &self.program.host_calls[id];
                let (result, declared) = (host_call.result.clone(), host_call.signature.span);
                let parameters = host_call.signature.parameters.clone();
                let arguments =
                    self.arguments(Declared::new(name, &parameters, declared), nodes, span)?;
                Some(expr(ExprKind::HostCall(id, arguments), result, span))
            }
            Callee::Variant(id, offset) => self.variant(id, offset, node),
            _ => None,
        }
    }

    fn built_in_value(&mut self, value: Value, call: Call, want: Want) -> Option<Expr> {
        use Value as V;
        if !matches!(value, V::Text | V::TextEffect | V::String | V::Let | V::Lambda) {
            self.require_separators(call.arguments)?;
        }
        // Each arm is one call, which keeps this frame small in deeply nested forms.
        match value {
            V::Bool(_) | V::Default | V::Var | V::Newline | V::None => self.atom(value, call, want),
            V::Let => self.let_value(call, want),
            V::Cast => self.cast(call),
            V::TryCast => self.try_cast(call),
            V::Arithmetic(op) => self.arithmetic(op, call),
            V::Logic(op) => self.logic(op, call),
            V::Compare(op) => self.comparison(op, call),
            V::Fixed(op) => self.fixed_operation(op, call),
            V::String | V::Text | V::TextEffect => self.words_or_prose(value, call),
            V::JoinText => self.join_text(call),
            V::Tag | V::Glue => self.mark(value, call),
            V::Chosen => self.chosen(call),
            V::Echo => self.echo(call),
            V::Turns => self.exactly(call).map(|[]| expr(ExprKind::Turns, Type::Int, call.span)),
            V::Vary => self.vary(call),
            V::Sequence | V::Visits => self.sequence_value(value, call),
            V::Lambda => self.lambda(call, want),
            V::Eval => self.eval(call),
            V::Partial => self.partial(call),
            V::Ptr | V::AccessPtr => self.pointer_to(value, call),
            V::At => self.at(call),
            V::New => self.new_cell(call),
            V::Cons => self.cons(call, want),
            V::Half(index) => self.half(index, call),
            V::Tuple => self.tuple(call, want),
            V::Field => self.field(call),
            V::StructOf => self.struct_of(call),
            V::Some => self.some(call, want),
            V::IsSome | V::MaybeOr => self.open_maybe(value, call),
            V::Empty => self.empty_collection(call),
            V::Of => self.collection_of(call, want),
            V::DictOf => self.dict_of(call, want),
            V::Access => self.access(call),
            V::Get => self.get(call),
            V::Slice => self.slice(call),
            V::Measure(op) => self.measure(op, call),
            V::Search(op) => self.search(op, call),
            V::Pop(side) => self.popped(side, call),
            V::Map { indexed } => self.map(indexed, call, want),
            V::Fold(side) => self.fold(side, call),
            V::Partition { indexed } => self.partition(indexed, call),
            V::Merge(merge) => self.merge(merge, call, want),
        }
    }

    /// A form with no value inside it.
    fn atom(&mut self, value: Value, call: Call, want: Want) -> Option<Expr> {
        if let Value::Default | Value::Var = value {
            let [node] = self.exactly(call)?;
            return match value {
                Value::Default => Some(expr(ExprKind::Default, self.ty(node), call.span)),
                _ => self.name(node, "variable").and_then(|path| self.path(&path, node.span, None)),
            };
        }
        let [] = self.exactly(call)?;
        match value {
            Value::Bool(value) => Some(expr(ExprKind::Bool(value), Type::Bool, call.span)),
            Value::Newline => self.word("\n", call.span, Want::Prose),
            _ => self.none(want.ty(), call.span),
        }
    }
}
