//! Places and pointers: what can be stored into, and how to reach it.

use crate::builtins::Value;
use crate::check::common::build::{expr, field, known, mistake};
use crate::check::common::call::Call;
use crate::check::common::nodes::{Name, is_digits};
use crate::check::common::want::Want;
use crate::check::common::wording::{count, did_you_mean, enumerate};
use crate::check::state::Checker;
use crate::diagnostic::category::{INCOMPATIBLE, INVALID_USE, MISSING};
use crate::diagnostic::{Cause, Diagnostic};
use crate::program::{Expr, ExprKind, StmtKind, Type};
use crate::source::Span;
use crate::syntax::Node;

/// The target of `pointer`, or `pointer` itself if it is none.
fn deref(pointer: Expr) -> Expr {
    let (Some(ty), span) = (pointer.ty.pointee().cloned(), pointer.span) else { return pointer };
    match pointer.kind {
        // Only a variable whose address is really kept should pay for having one.
        ExprKind::AddressOf(place) => Expr { span, ..*place },
        _ => expr(ExprKind::Deref(Box::new(pointer)), ty, span),
    }
}

pub fn follow_pointers(mut value: Expr) -> Expr {
    while value.ty.pointee().is_some() {
        value = deref(value);
    }
    value
}

fn is_read_only(place: &Expr) -> bool {
    matches!(&place.root().kind, ExprKind::Deref(pointer) if matches!(pointer.ty, Type::ConstPtr(_)))
}

fn is_in_set(place: &Expr) -> bool {
    match &place.kind {
        ExprKind::Index(whole, _) | ExprKind::Field(whole, _) => {
            matches!(whole.ty, Type::Set(_)) || is_in_set(whole)
        }
        _ => false,
    }
}

/// Whether two places are plainly one.
pub fn is_same_place(first: &Expr, second: &Expr) -> bool {
    use ExprKind::*;
    match (&first.kind, &second.kind) {
        (Global(a), Global(b)) => a == b,
        (Local(a), Local(b)) => a == b,
        (Int(a), Int(b)) => a == b,
        (Deref(a), Deref(b)) => is_same_place(a, b),
        (Field(a, i), Field(b, j)) => i == j && is_same_place(a, b),
        (Index(a, i), Index(b, j)) => is_same_place(a, b) && is_same_place(i, j),
        _ => false,
    }
}

impl Checker<'_> {
    /// One step of a path such as `hero.bag.0`.
    pub fn step(&mut self, whole: Expr, step: Name, span: Span) -> Option<Expr> {
        let whole = follow_pointers(known(whole)?);
        let (name, step) = (step, step.text);
        let index = step
            .parse::<usize>()
            .ok()
            .filter(|&index| is_digits(step) && i64::try_from(index).is_ok());
        let hint = match (&whole.ty, index) {
            (Type::Struct(_), _) => return self.field_of(whole, name, span),
            (Type::List(element) | Type::Set(element), Some(index)) => {
                let (ty, index) = (Type::clone(element), expr(ExprKind::Int(index as i64), Type::Int, span));
                return Some(expr(ExprKind::Index(Box::new(whole), Box::new(index)), ty, span));
            }
            (Type::Tuple(parts), Some(index)) if index < parts.len() => {
                let ty = parts[index].clone();
                return Some(field(whole, index, ty, span));
            }
            (Type::Tuple(parts), _) => format!("it has {}, numbered from 0", count(parts.len(), "part")),
            (Type::List(_), _) => "an index in a path is a number from 0: for any other, write `(list:access INDEX LIST)`".into(),
            (Type::Set(_), _) => "an index in a path is a number from 0: for any other, write `(set:access INDEX SET)`".into(),
            (Type::Dict(..), _) => format!("write `(dict:access {step} ...)`"),
            (Type::Pair(..), _) => "the halves of a pair are `(car ...)` and `(cdr ...)`".into(),
            (Type::Enum(_) | Type::Maybe(_), _) => "reach the values in it with `match`".into(),
            _ => "only structures, tuples, lists and sets have parts".into(),
        };
        let message = format!("{} has no part `{step}`", self.show(&whole.ty));
        self.fail(
            self.with_declaration(
                Diagnostic::error(INCOMPATIBLE, span, message).hint(hint),
                &whole,
            ),
        )
    }

    /// The index and type of a field of the structure `ty`.
    pub fn field_named(&mut self, ty: &Type, name: Name, span: Span) -> Option<(usize, Type)> {
        let Name { text: name, span: name_span } = name;
        let Type::Struct(id) = ty else { return None };
        let fields = &self.program.structs[*id].fields;
        if let Some(index) = self.names.member(ty, name) {
            let field_type = fields[index].ty.clone();
            self.note_member(ty, index, name_span);
            return Some((index, field_type));
        }
        let names = || fields.iter().map(|field| field.name.as_str());
        let hint = match self.reports.nearest(name, names()) {
            Some(near) => did_you_mean(&near, name_span),
            None if fields.is_empty() => "it has no fields".into(),
            None => format!("it has {}", enumerate(names())).into(),
        };
        let message = format!("{} has no field `{name}`", self.show(ty));
        self.fail(
            self.with_type_declaration(Diagnostic::error(MISSING, span, message).hint(hint), ty),
        )
    }

    pub fn field_of(&mut self, whole: Expr, name: Name, span: Span) -> Option<Expr> {
        let (index, ty) = self.field_named(&whole.ty, name, span)?;
        Some(field(whole, index, ty, span))
    }

    /// A place that can be stored into.
    pub fn writable(&mut self, node: &Node) -> Expr {
        let place = self.infer(node, Want::Variable);
        self.require_writable(place).unwrap_or_else(|| mistake(node.span))
    }

    pub fn require_writable(&mut self, place: Expr) -> Option<Expr> {
        let place = self.require_place(place, "changed")?;
        if !is_read_only(&place) {
            return Some(place);
        }
        let error = Diagnostic::error(
            INVALID_USE,
            place.span,
            "this cannot be changed through a read-only `const_ptr`",
        )
        .hint("declare the pointer as `(ptr ...)`, or change a copy");
        let ExprKind::Deref(pointer) = &place.root().kind else { return None };
        self.fail(self.with_declaration(error, pointer))
    }

    /// `verb` says what is to be done to it.
    fn require_place(&mut self, place: Expr, verb: &str) -> Option<Expr> {
        let place = known(place)?;
        let error = |message: String| Diagnostic::error(INVALID_USE, place.span, message);
        let error = if let ExprKind::Call(id, _) = place.root().kind
            && let constant = &self.program.computations[id]
            && constant.is_constant
        {
            error(format!("`{}` is a constant, so it cannot be {verb}", constant.name))
                .related(constant.span, "declared here")
                .hint("make it a `global`, or work on a copy")
        } else if !place.is_place() {
            error(format!("this is a value and not a place, so it cannot be {verb}"))
                .cause(Cause::NotAPlace)
                .hint("a place is a variable, a pointer's target, or a part of either")
        } else if is_in_set(&place) {
            error(format!("an element of a set cannot be {verb}, as that could break its order"))
                .hint("remove the element and add another")
        } else {
            return Some(place);
        };
        self.fail(error)
    }

    /// Where a value of type `ty` is to go: a place that `accepts` it, or a pointer to one.
    pub fn destination(
        &mut self,
        node: &Node,
        ty: &Type,
        accepts: impl Fn(&Self, &Type) -> bool,
    ) -> Option<Expr> {
        let mut place = known(self.infer(node, Want::Variable))?;
        if !accepts(self, &place.ty) || !place.is_place() {
            place = deref(place);
        }
        if !accepts(self, &place.ty) {
            let message = format!(
                "this stores {}, but its target is {}",
                self.show(ty),
                self.show(&place.ty)
            );
            return self.fail(
                self.with_declaration(Diagnostic::error(INCOMPATIBLE, node.span, message), &place),
            );
        }
        self.require_writable(place)
    }

    /// `ptr` or `access_ptr`.
    pub fn pointer_to(&mut self, form: Value, call: Call) -> Option<Expr> {
        let place = match form {
            Value::AccessPtr => self.access(call)?,
            _ => self.exactly(call).map(|[node]| self.infer(node, Want::Variable))?,
        };
        let place = self.require_place(place, "pointed at")?;
        let pointer = if is_read_only(&place) { Type::ConstPtr } else { Type::Ptr };
        let ty = pointer(place.ty.clone().into());
        Some(expr(ExprKind::AddressOf(Box::new(place)), ty, call.span))
    }

    pub fn at(&mut self, call: Call) -> Option<Expr> {
        let [node] = self.exactly(call)?;
        let pointer = self.infer(node, Want::Variable);
        self.require_pointer(pointer).map(deref)
    }

    fn require_pointer(&mut self, pointer: Expr) -> Option<Expr> {
        let pointer = known(pointer)?;
        if pointer.ty.pointee().is_none() {
            return self.fail(self.wrong_type(&pointer, "a pointer"));
        }
        Some(pointer)
    }

    /// A pointer that its cell can be made or freed through.
    fn require_owner(&mut self, pointer: Expr, call: Call) -> Option<Expr> {
        let pointer = self.require_pointer(pointer)?;
        if let Type::ConstPtr(_) = pointer.ty {
            let message = format!("`{}` cannot work through a read-only `const_ptr`", call.name);
            let error = Diagnostic::error(INVALID_USE, pointer.span, message)
                .hint("declare the pointer as `(ptr ...)`");
            return self.fail(self.with_declaration(error, &pointer));
        }
        Some(pointer)
    }

    pub fn allocate(&mut self, call: Call) -> Option<()> {
        let [node] = self.exactly(call)?;
        let place = self.writable(node);
        let place = self.require_owner(place, call)?;
        self.emit(StmtKind::Allocate(place), call.span);
        Some(())
    }

    pub fn free(&mut self, call: Call) -> Option<()> {
        let [node] = self.exactly(call)?;
        let pointer = self.infer(node, Want::Variable);
        let pointer = self.require_owner(pointer, call)?;
        self.emit(StmtKind::Free(pointer), call.span);
        Some(())
    }

    /// `(new TYPE)` is allocated just before its instruction, as no computation changes the heap.
    pub fn new_cell(&mut self, call: Call) -> Option<Expr> {
        let [ty] = self.exactly(call)?;
        let ty = Type::Ptr(self.ty(ty).into());
        if let Some(place) = self.context.pure {
            let message = format!("`{}` cannot stand in {place}", call.name);
            let hint = "make the cell beforehand, with `(allocate! POINTER)`";
            return self.fail(Diagnostic::error(INVALID_USE, call.span, message).hint(hint));
        }
        let cell = self.emit_hidden("cell", expr(ExprKind::Default, ty, call.span));
        self.emit(StmtKind::Allocate(cell.clone()), call.span);
        Some(cell)
    }
}
