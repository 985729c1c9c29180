//! Building and reading lists, sets and dictionaries.

use crate::builtins::{self, Form, Side, Value};
use crate::check::common::build::{expr, known};
use crate::check::common::call::Call;
use crate::check::common::fixes::add_bang;
use crate::check::common::nodes::spans;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::diagnostic::category::INVALID_USE;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Edit, EditOp, Expr, ExprKind, Op, Type};
use crate::syntax::Node;

/// Which collections an operand may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    List,
    Set,
    Dict,
    ListOrSet,
    Any,
}

impl Shape {
    /// What the prefix of the name asks for.
    pub fn of(call: Call) -> Shape {
        match call.prefix() {
            Some("list") => Shape::List,
            Some("set") => Shape::Set,
            Some("dict") => Shape::Dict,
            _ => Shape::ListOrSet,
        }
    }

    fn admits(self, ty: &Type) -> bool {
        match ty {
            Type::List(_) => matches!(self, Shape::List | Shape::ListOrSet | Shape::Any),
            Type::Set(_) => matches!(self, Shape::Set | Shape::ListOrSet | Shape::Any),
            Type::Dict(..) => matches!(self, Shape::Dict | Shape::Any),
            _ => false,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Shape::List => "a list",
            Shape::Set => "a set",
            Shape::Dict => "a dictionary",
            Shape::ListOrSet => "a list or a set",
            Shape::Any => "a list, a set or a dictionary",
        }
    }
}

/// The type of a list's or set's elements, or of a dictionary's keys.
pub fn member_type(collection: &Type) -> Type {
    match collection {
        Type::List(member) | Type::Set(member) | Type::Dict(member, _) => Type::clone(member),
        _ => Type::Unknown,
    }
}

pub fn value_type(collection: &Type) -> Type {
    match collection {
        Type::Dict(_, value) => Type::clone(value),
        other => member_type(other),
    }
}

impl Checker<'_> {
    pub fn collection(&mut self, node: &Node, shape: Shape, call: Call) -> Option<Expr> {
        let value = self.infer(node, Want::Variable);
        self.require_shape(value, shape, call)
    }

    pub fn require_shape(&mut self, value: Expr, shape: Shape, call: Call) -> Option<Expr> {
        let value = known(value)?;
        if shape.admits(&value.ty) {
            return Some(value);
        }
        let mut error = self.wrong_type(&value, &format!("{} for `{}`", shape.noun(), call.name));
        let prefix = match self.program.base(&value.ty) {
            Type::List(_) => "list",
            Type::Set(_) => "set",
            Type::Dict(..) => "dict",
            Type::String => "string",
            _ => return self.fail(error),
        };
        let twin = format!("{prefix}:{}", call.name.rsplit(':').next().unwrap_or_default());
        let meaning = builtins::look_up(&twin);
        if twin != call.name && meaning.value.or(meaning.statement).is_some() {
            error = error.hint(Hint::write(call.head, &twin));
        } else if prefix == "set" {
            error = error.hint("a set keeps its own order: copy it into a list first");
        }
        self.fail(error)
    }

    /// Refuses `nodes` if the last is plainly no collection and an earlier one is.
    pub fn require_collection_last(&mut self, call: Call, nodes: &[Node]) -> Option<()> {
        let (last, others) = nodes.split_last()?;
        let is_lambda = matches!(last.call(), Some(("lambda" | "partial", _)));
        let last_type = self.glimpse(last);
        let is_plain =
            last_type.as_ref().is_some_and(|ty| ty.element().is_none() && ty.pointee().is_none());
        if !(is_plain || is_lambda || self.is_free_word(last)) {
            return Some(());
        }
        let Some(found) = others
            .iter()
            .position(|node| self.glimpse(node).is_some_and(|ty| ty.element().is_some()))
        else {
            return Some(());
        };
        // Here an earlier collection is in its place, and the last word is more likely misspelt.
        if self.is_free_word(last)
            && (call.builtin.arguments.contains("SOURCE")
                || !is_plain
                    && !self
                        .glimpse(&others[found])
                        .is_some_and(|ty| self.takes_words(&member_type(&ty))))
        {
            return Some(());
        }
        let mut message = format!(
            "the arguments of `{}` are in the wrong order: the collection comes last",
            call.name
        );
        if let Some(ty) = last_type {
            message += &format!(", and this is {}", self.show(&ty));
        }
        let rest =
            nodes.iter().enumerate().filter(|(index, _)| *index != found).map(|(_, node)| node);
        let order: Vec<_> = rest.chain([&nodes[found]]).map(|node| node.span).collect();
        let shown: Vec<_> = order.iter().take(8).map(|&span| self.quote(span)).collect();
        let hint = Hint::new(format!("write `({} {})`", call.name, shown.join(" ")))
            .fix(Fix::reorder(self.sources, spans(nodes), order));
        self.fail(Diagnostic::error(INVALID_USE, last.span, message).hint(hint))
    }

    /// The collection that is the last of `nodes`.
    pub fn last_collection(&mut self, call: Call, nodes: &[Node], shape: Shape) -> Option<Expr> {
        self.require_collection_last(call, nodes)?;
        self.collection(nodes.last()?, shape, call)
    }

    /// An element or a key of a collection of type `ty`.
    pub fn member(&mut self, node: &Node, ty: &Type) -> Expr {
        match ty {
            Type::Dict(key, _) => self.check_loosely(node, key),
            _ => self.check(node, &member_type(ty)),
        }
    }

    /// `(list TYPE)` or `(set TYPE)` as a value.
    pub fn empty_collection(&mut self, call: Call) -> Option<Expr> {
        if let [first, _, ..] = call.arguments {
            let message =
                format!("as a value, `({} TYPE)` is an empty {0} and takes no elements", call.name);
            // `(list int 1 2)` loses its type.
            let is_type = first.word().is_some_and(|word| self.is_type(word));
            let head = if is_type { call.head.to(first.span) } else { call.head };
            let hint = Hint::new(format!("write `({}:of ...)`", call.name))
                .fix(Fix::replace(head, format!("{}:of", call.name)));
            return self.fail(Diagnostic::error(INVALID_USE, call.span, message).hint(hint));
        }
        let [element] = self.exactly(call)?;
        let ty = match call.name {
            "set" => Type::Set(self.ordered_type(element, "the elements of a set").into()),
            _ => Type::List(self.ty(element).into()),
        };
        Some(expr(ExprKind::Default, ty, call.span))
    }

    pub fn collection_of(&mut self, call: Call, want: Want) -> Option<Expr> {
        let nodes: Vec<_> = self.at_least(call, 1)?.iter().collect();
        let hint = match want.ty() {
            Some(Type::List(element) | Type::Set(element)) => Some(&**element),
            unknown @ Some(Type::Unknown) => unknown,
            _ => None,
        };
        let (elements, element) =
            self.gather(&nodes, hint, &format!("the elements of `{}`", call.name))?;
        let ty = match Shape::of(call) {
            Shape::Set => self
                .require_order(&element, "the elements of a set", call.span)
                .map(|()| Type::Set(element.into()))?,
            _ => Type::List(element.into()),
        };
        Some(expr(ExprKind::Construct(elements), ty, call.span))
    }

    pub fn dict_of(&mut self, call: Call, want: Want) -> Option<Expr> {
        let nodes = self.at_least(call, 1)?;
        let pairs = self.pairs(nodes, "KEY VALUE")?;
        let hints = match want.ty() {
            Some(Type::Dict(key, value)) => [Some(&**key), Some(&**value)],
            _ => [None, None],
        };
        let [keys, values] = [(0, "the keys of `dict:of`"), (1, "the values of `dict:of`")].map(
            |(side, subject)| {
                let nodes: Vec<_> = pairs.iter().map(|pair| &pair[side]).collect();
                self.gather(&nodes, hints[side], subject)
            },
        );
        let ((keys, key), (values, value)) = (keys?, values?);
        self.require_order(&key, "the keys of a dictionary", call.span)?;
        let ty = Type::Dict(key.into(), value.into());
        let pair = ty.element()?;
        let entry = |((key, value), node): ((Expr, Expr), &Node)| {
            expr(ExprKind::Construct(vec![key, value]), pair.clone(), node.span)
        };
        let entries = keys.into_iter().zip(values).zip(nodes).map(entry).collect();
        Some(expr(ExprKind::Construct(entries), ty, call.span))
    }

    pub fn access(&mut self, call: Call) -> Option<Expr> {
        let nodes @ [first, second] = self.exactly(call)?;
        let (whole, index) = if Shape::of(call) == Shape::Dict {
            let whole = self.last_collection(call, nodes, Shape::Dict)?;
            let key = self.member(first, &whole.ty);
            (whole, key)
        } else {
            let (mut index, mut whole) =
                (self.infer(first, Want::Variable), self.infer(second, Want::Variable));
            // Older stories put the collection first.
            if index.ty.element().is_some() && whole.ty.element().is_none() {
                std::mem::swap(&mut index, &mut whole);
            }
            let whole = self.require_shape(whole, Shape::of(call), call)?;
            (whole, self.coerce(index, &Type::Int))
        };
        let ty = value_type(&whole.ty);
        Some(expr(ExprKind::Index(Box::new(whole), Box::new(index)), ty, call.span))
    }

    pub fn get(&mut self, call: Call) -> Option<Expr> {
        let nodes @ [key, _] = self.exactly(call)?;
        let whole = self.last_collection(call, nodes, Shape::of(call))?;
        let key = match whole.ty {
            Type::Dict(..) => self.member(key, &whole.ty),
            _ => self.check(key, &Type::Int),
        };
        let ty = Type::Maybe(value_type(&whole.ty).into());
        Some(expr(ExprKind::Op(Op::Get, vec![key, whole]), ty, call.span))
    }

    /// A bound of a slice: an int, or `_` for the start or the end.
    pub fn slice_bound(&mut self, node: &Node) -> Expr {
        let kind = match node.word() {
            Some("_") => ExprKind::Variant(0, Vec::new()),
            _ => ExprKind::Variant(1, vec![self.check(node, &Type::Int)]),
        };
        expr(kind, Type::Maybe(Type::Int.into()), node.span)
    }

    pub fn slice(&mut self, call: Call) -> Option<Expr> {
        let nodes @ [from, before, whole] = self.exactly(call)?;
        let whole = match call.prefix() {
            Some("string") => self.check_loosely(whole, &Type::String),
            _ => self.last_collection(call, nodes, Shape::List)?,
        };
        let ty = whole.ty.clone();
        let operands = vec![self.slice_bound(from), self.slice_bound(before), whole];
        Some(expr(ExprKind::Op(Op::Slice, operands), ty, call.span))
    }

    pub fn measure(&mut self, op: Op, call: Call) -> Option<Expr> {
        let [node] = self.exactly(call)?;
        let whole =
            self.collection(node, call.prefix().map_or(Shape::Any, |_| Shape::of(call)), call)?;
        let ty = match op {
            Op::Size => Type::Int,
            Op::IsEmpty => Type::Bool,
            Op::Keys => Type::List(member_type(&whole.ty).into()),
            _ => Type::List(value_type(&whole.ty).into()),
        };
        Some(expr(ExprKind::Op(op, vec![whole]), ty, call.span))
    }

    pub fn search(&mut self, op: Op, call: Call) -> Option<Expr> {
        let nodes @ [sought, _] = self.exactly(call)?;
        let is_any = op == Op::IsMember && call.prefix().is_none();
        let whole =
            self.last_collection(call, nodes, if is_any { Shape::Any } else { Shape::of(call) })?;
        let sought = self.member(sought, &whole.ty);
        self.require_equality(&sought.ty, sought.span)?;
        let ty = if op == Op::IsMember { Type::Bool } else { Type::Int };
        Some(expr(ExprKind::Op(op, vec![sought, whole]), ty, call.span))
    }

    /// `pop_left` or `pop_right` as a value.
    pub fn popped(&mut self, side: Side, call: Call) -> Option<Expr> {
        if let ([_, _], Form::Value(Value::Pop(_))) = (call.arguments, call.builtin.form) {
            return self.needs_bang(call);
        }
        let [node] = self.exactly(call)?;
        let whole = self.collection(node, Shape::of(call), call)?;
        if call.prefix().is_some() {
            return Some(pop_pair(side, whole, call));
        }
        let ty = whole.ty.clone();
        Some(expr(ExprKind::Edit(drop_end(side), Box::new(whole)), ty, call.span))
    }

    /// The error for a computation that is given the arguments of its instruction.
    pub fn needs_bang(&mut self, call: Call) -> Option<Expr> {
        let message = format!(
            "`{}` lacks its `!`: only the instruction takes {} arguments",
            call.name,
            call.arguments.len()
        );
        self.fail(
            Diagnostic::error(INVALID_USE, call.span, message)
                .hint(Hint::new(format!("write `{}!`", call.name)).fix(add_bang(call.head))),
        )
    }
}

/// The pair of the element at one end and the rest.
pub fn pop_pair(side: Side, whole: Expr, call: Call) -> Expr {
    let op = if side == Side::Left { Op::PopLeft } else { Op::PopRight };
    let ty = Type::Pair(member_type(&whole.ty).into(), whole.ty.clone().into());
    expr(ExprKind::Op(op, vec![whole]), ty, call.span)
}

pub fn drop_end(side: Side) -> Edit {
    Edit::Apply(if side == Side::Left { EditOp::DropLeft } else { EditOp::DropRight }, Vec::new())
}
