//! Values: what each position expects, and which part of the checker takes each form.

use super::calls::{Call, Declared};
use super::convert::{is_open, open_none};
use super::heads::{Callee, is_sentence};
use super::scopes::Variable;
use super::{Checker, SYNTAX, expr, mistake};
use crate::builtins::{Form, Value};
use crate::diagnostic::Diagnostic;
use crate::program::{Expr, ExprKind, Type};
use crate::source::Span;
use crate::syntax::{Node, NodeKind};

/// What a position says about its value, and so about a bare word there.
#[derive(Clone, Copy)]
pub(super) enum Want<'t> {
    /// Any type. A word is a variable.
    Variable,
    /// Any type. A word is a string.
    Word,
    /// Any type. A word is a variable if there is one, else a string.
    Loose,
    /// Anything that can be displayed. A word is prose, even a numeral.
    Prose,
    /// This type. A word is a string if one fits, else a variable.
    Type(&'t Type),
    /// As `Type`, in the body of a lambda: a word that names a parameter is that parameter.
    Result(&'t Type),
    /// Probably this type. A word is a variable if there is one, else a string if one fits.
    Like(&'t Type),
}

impl<'t> Want<'t> {
    pub fn ty(self) -> Option<&'t Type> {
        match self {
            Want::Type(ty) | Want::Result(ty) | Want::Like(ty) => Some(ty),
            _ => None,
        }
    }

    /// The type that the value must have, as opposed to one that it may have.
    pub fn required(self) -> Option<&'t Type> {
        self.ty().filter(|_| !matches!(self, Want::Like(_)))
    }

    pub fn like(hint: Option<&'t Type>) -> Self {
        hint.map_or(Want::Loose, Want::Like)
    }
}

pub(super) fn holds_none(node: &Node) -> bool {
    matches!(node.call(), Some(("none", [])))
        || node.children().is_some_and(|children| children.iter().any(holds_none))
}

impl Checker<'_> {
    /// A value of exactly the type `ty`.
    pub(super) fn check(&mut self, node: &Node, ty: &Type) -> Expr {
        self.satisfy(node, Want::Type(ty))
    }

    /// As `check`, under the extensions' rule for bare words.
    pub(super) fn check_loosely(&mut self, node: &Node, ty: &Type) -> Expr {
        let value = self.infer(node, Want::Like(ty));
        self.coerce(value, ty)
    }

    /// A value of the type that `want` requires, if it requires one.
    pub(super) fn satisfy(&mut self, node: &Node, want: Want) -> Expr {
        let value = self.infer(node, want);
        match want.required() {
            Some(ty) => self.coerce(value, ty),
            None => value,
        }
    }

    /// A value of its own type, which `want` may guide.
    pub(super) fn infer(&mut self, node: &Node, want: Want) -> Expr {
        let value = match &node.kind {
            NodeKind::Word(word) => self.word(word, node.span, want),
            NodeKind::Form(children) => self.form(node, children, want).map(|value| Expr {
                ty: self.admit(value.ty, node.span),
                span: node.span,
                kind: value.kind,
            }),
        };
        let value = value.unwrap_or_else(|| mistake(node.span));
        self.reports.mistaken_values += usize::from(value.ty == Type::Unknown);
        value
    }

    /// One of several values that `unify` will give one type. `model` is that of an earlier one.
    pub(super) fn infer_among(
        &mut self,
        node: &Node,
        want: Want,
        model: &mut Option<Type>,
    ) -> Expr {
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

    /// Values of one type, under the extensions' rule for bare words.
    pub(super) fn gather(
        &mut self,
        nodes: &[&Node],
        hint: Option<&Type>,
        role: &str,
    ) -> Option<(Vec<Expr>, Type)> {
        let mut values: Vec<_> = nodes.iter().map(|node| mistake(node.span)).collect();
        // The others show which maybe a `(none)` is, and whether a free word can be a string.
        let mut order: Vec<_> = (0..nodes.len()).collect();
        order.sort_by_cached_key(|&i| (self.is_free_word(nodes[i]), holds_none(nodes[i])));
        let mut model = None;
        for index in order {
            values[index] = self.infer_among(nodes[index], Want::like(hint), &mut model);
        }
        let ty = self.unify(values.iter_mut().collect(), hint, role)?;
        Some((values, ty))
    }

    fn form(&mut self, node: &Node, children: &[Node], want: Want) -> Option<Expr> {
        let Some((name, arguments)) = node.call() else { return self.group(node, children, want) };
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
            Some(callee) => self.declared_value(callee, name, arguments, node.span),
            None => self.unknown_head(node, matches!(want, Want::Prose)).and(None),
        }
    }

    /// A form with no head.
    fn group(&mut self, node: &Node, children: &[Node], want: Want) -> Option<Expr> {
        if matches!(want, Want::Prose) && !children.is_empty() {
            return Some(
                self.allowing_for_space(node, |checker| checker.text(children, node.span)),
            );
        }
        if is_sentence(node) {
            return self.string(children, node.span);
        }
        let (message, hint) = match children {
            [] => ("`()` is not a value", "for an empty value, write `(default TYPE)`"),
            [only] if only.children().is_some() => {
                ("this value has one pair of parentheses too many", "remove the outer pair")
            }
            [first, ..] if first.word().is_some_and(|name| self.value_head(name).is_some()) => (
                "a space after `(` makes this a string, which holds only words",
                "for a computation, remove the space",
            ),
            _ => (
                "a string in parentheses holds only words",
                "for prose with values in it, write `(text ...)`",
            ),
        };
        self.fail(Diagnostic::error(SYNTAX, node.span, message).hint(hint))
    }

    fn declared_value(
        &mut self,
        callee: Callee,
        name: &str,
        nodes: &[Node],
        span: Span,
    ) -> Option<Expr> {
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
            Callee::Variant(id, offset) => self.variant(id, name, offset, nodes, span),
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

    fn let_value(&mut self, call: Call, want: Want) -> Option<Expr> {
        let [bindings, result] = self.exactly(call)?;
        self.scoped(|checker| {
            let bindings = checker.bindings(bindings)?;
            checker.uses.watched.extend(bindings.iter().map(|(local, _)| Variable::Local(*local)));
            let result = checker.satisfy(result, want);
            let ty = result.ty.clone();
            Some(expr(ExprKind::Let(bindings, Box::new(result)), ty, call.span))
        })
    }

    /// Declares each name of `((NAME VALUE)*)` in turn.
    pub(super) fn bindings(&mut self, list: &Node) -> Option<Vec<(crate::program::LocalId, Expr)>> {
        let pairs = self.list_of_pairs(list)?;
        let bind = |[name, value]: &[Node; 2]| {
            let value = self.infer(value, Want::Loose);
            self.name_lambda(&value, name.word().unwrap_or_default());
            (self.declare_local(name, value.ty.clone()), value)
        };
        Some(pairs.into_iter().map(bind).collect())
    }

    pub(super) fn list_of_pairs<'n>(&mut self, list: &'n Node) -> Option<Vec<&'n [Node; 2]>> {
        match list.children() {
            Some(pairs) if pairs.first().is_none_or(|first| first.word().is_none()) => {
                self.pairs(pairs, "NAME VALUE")
            }
            _ => self.fail(
                Diagnostic::error(SYNTAX, list.span, "expected a list of names with their values")
                    .hint("each has its own parentheses: `((NAME VALUE) ...)`"),
            ),
        }
    }

    /// Reads forms that each hold the two things that `shape` names.
    pub(super) fn pairs<'n>(
        &mut self,
        nodes: &'n [Node],
        shape: &str,
    ) -> Option<Vec<&'n [Node; 2]>> {
        let pair = |node: &'n Node| {
            let children = node.children().unwrap_or_default();
            children.try_into().ok().or_else(|| {
                let error = Diagnostic::error(SYNTAX, node.span, format!("expected `({shape})`"));
                let hint = children.get(1..).and_then(|words| self.sentence_hint(words));
                self.fail(self.invisible_cause(children).unwrap_or(Diagnostic { hint, ..error }))
            })
        };
        nodes.iter().map(pair).collect()
    }
}
