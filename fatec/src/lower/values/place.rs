//! Reads, writes and addresses of fields, elements and pointers' targets.

use crate::lower::Lowerer;
use crate::lower::scope::Binding;
use crate::lowered::{Access, Callee, Constructor, Expr, Member, Path, Place, Routine};
use crate::program::{self, ExprKind, Op, Type};

impl Lowerer<'_> {
    pub(super) fn read_field(
        &mut self,
        field: &program::Expr,
        whole: &program::Expr,
        index: usize,
    ) -> Place {
        let ExprKind::Op(op @ (Op::PopLeft | Op::PopRight), operands) = &whole.kind else {
            return self.place(whole).field(Member::of(&whole.ty, index));
        };
        if let Some(rest) = self.changed_copy(field) {
            return rest.into();
        }
        let end = if *op == Op::PopLeft { Routine::Left } else { Routine::Right };
        Place::Behind(end.of([self.borrow(&operands[0]), self.at(whole.span)]).into())
    }

    pub(super) fn read_element(
        &mut self,
        element: &program::Expr,
        whole: &program::Expr,
        index: &program::Expr,
    ) -> Place {
        if let Some(range) = self.lazy_range(whole) {
            return Routine::RangeAt.of([range, self.value(index), self.at(element.span)]).into();
        }
        let (collection, key) = (self.place(whole), self.place(index));
        self.element(element, (collection, &whole.ty), key)
    }

    fn element(
        &mut self,
        element: &program::Expr,
        (collection, ty): (Place, &Type),
        key: Place,
    ) -> Place {
        let site = self.site(element.span);
        match ty {
            Type::Dict(..) => Place::Entry(collection.into(), key.into(), site),
            _ => Place::Element(collection.into(), self.owned(key, &Type::Int).into(), site),
        }
    }

    /// Finds a place that is to be written: evaluates its indices and its pointer here, unless they
    /// can be read at any time. The result can be used any number of times.
    pub(in crate::lower) fn find(&mut self, place: &program::Expr) -> Place {
        match &place.kind {
            ExprKind::Field(whole, index) => self.find(whole).field(Member::of(&whole.ty, *index)),
            ExprKind::Index(whole, index) => {
                let (collection, key) = (self.find(whole), self.place(index));
                let hint = if matches!(whole.ty, Type::Dict(..)) { "key" } else { "index" };
                let key = self.place_apart_from(&collection, hint, key, &index.ty);
                self.element(place, (collection, &whole.ty), key)
            }
            ExprKind::Deref(pointer) => {
                let (held, site) = (self.place(pointer), self.site(place.span));
                let anywhere = Place::Target(Place::Locals.into(), site);
                Place::Target(
                    self.place_apart_from(&anywhere, "pointer", held, &pointer.ty).into(),
                    site,
                )
            }
            _ => self.place(place),
        }
    }

    /// `read`, or if it could not be read while `written` is borrowed and changed, a copy made here.
    pub(super) fn place_apart_from(
        &mut self,
        written: &Place,
        hint: &str,
        read: Place,
        ty: &Type,
    ) -> Place {
        if is_apart(&read, written) {
            return read;
        }
        let value = self.owned(read, ty);
        self.spill(hint, value, ty)
    }

    /// As [`Self::place_apart_from`], for a value.
    pub(in crate::lower) fn apart_from(
        &mut self,
        written: &Place,
        hint: &str,
        value: Expr,
        ty: &Type,
    ) -> Expr {
        let place = self.place_apart_from(written, hint, value.into(), ty);
        self.owned(place, ty)
    }

    pub(super) fn address_of(&mut self, place: &program::Expr) -> Expr {
        let (path, held) = match &place.kind {
            ExprKind::Global(global) => (Path::Global(*global), None),
            ExprKind::Local(local) => match *self.scope.binding(*local) {
                Binding::Cell(variable, _) => {
                    (Path::Local, Some(Expr::Copy(Place::Variable(variable))))
                }
                Binding::Lent(variable, loan) => {
                    let value = self.owned(Place::Variable(variable), &place.ty);
                    (Path::Lent, Some(Routine::Lend.of([Place::Variable(loan).borrowed(), value])))
                }
                _ => unreachable!("a local whose address is taken has a cell or a loan"),
            },
            ExprKind::Field(whole, index) => (
                Path::Field(whole.ty.clone(), *index),
                Some(Routine::Inline.of([self.address_of(whole)])),
            ),
            ExprKind::Index(whole, index) => {
                let step = Constructor::Tuple.of([self.address_of(whole), self.value(index)]);
                let path = Path::Element(whole.ty.clone());
                let holder = if path.is_boxed() { Routine::Bound } else { Routine::Inline };
                (path, Some(holder.of([step])))
            }
            ExprKind::Deref(pointer) => return self.value(pointer),
            _ => unreachable!("only a place has an address"),
        };
        self.registry.pointer(&place.ty, path).of(Vec::from_iter(held))
    }

    /// Whether both surely name one place, so that it need be found only once.
    pub(super) fn is_same_place(&self, a: &program::Expr, b: &program::Expr) -> bool {
        is_same(a, b) && !self.analysis.draws(a)
    }
}

/// Whether `read` has one value before and after a write to `written`, and can be read during it,
/// without a fault.
fn is_apart(read: &Place, written: &Place) -> bool {
    match (read.without_fields(), written.base()) {
        (Place::Variable(read), Place::Variable(written)) => read != written,
        (Place::Global(read), Place::Global(written)) => read != written,
        (Place::Global(_), Place::Target(..)) => false,
        (Place::Variable(_) | Place::Global(_), _) => true,
        (Place::Temporary(value), _) => is_value_apart(value, written),
        _ => false,
    }
}

pub(super) fn is_value_apart(value: &Expr, written: &Place) -> bool {
    match value {
        Expr::Int(_) | Expr::Float(_) | Expr::Bool(_) | Expr::Str(_) | Expr::Default(_) => true,
        Expr::Copy(read) | Expr::Clone(read) | Expr::Borrow(read, Access::Read) => {
            is_apart(read, written)
        }
        Expr::Construct(_, parts) | Expr::Call(Callee::Routine(Routine::StaticString), parts) => {
            parts.iter().all(|part| is_value_apart(part, written))
        }
        _ => false,
    }
}

/// Whether two expressions are written alike, and have the same types throughout.
fn is_same(a: &program::Expr, b: &program::Expr) -> bool {
    let all = |a: &[program::Expr], b: &[program::Expr]| {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b))
    };
    a.ty == b.ty
        && match (&a.kind, &b.kind) {
            (ExprKind::Global(a), ExprKind::Global(b)) => a == b,
            (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
            (ExprKind::Int(a), ExprKind::Int(b)) => a == b,
            (ExprKind::String(a), ExprKind::String(b)) => a == b,
            (ExprKind::Field(a, i), ExprKind::Field(b, j)) => i == j && is_same(a, b),
            (ExprKind::Index(a, i), ExprKind::Index(b, j)) => is_same(a, b) && is_same(i, j),
            (ExprKind::Deref(a), ExprKind::Deref(b))
            | (ExprKind::Convert(a), ExprKind::Convert(b)) => is_same(a, b),
            (ExprKind::Op(f, a), ExprKind::Op(g, b)) => f == g && all(a, b),
            (ExprKind::Call(f, a), ExprKind::Call(g, b)) => f == g && all(a, b),
            (ExprKind::Variant(i, a), ExprKind::Variant(j, b)) => i == j && all(a, b),
            _ => false,
        }
}
