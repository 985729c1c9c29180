//! Conversions between types that a story may use for one another.

use crate::lower::Lowerer;
use crate::lowered::{
    Callee, Closure, Constructor, Expr, Holder, Member, Place, Routine, Ty, erased,
};
use crate::program::Type;

impl Lowerer<'_> {
    pub(super) fn convert(&mut self, value: Place, from: &Type, to: &Type) -> Place {
        if erased(from) == erased(to) {
            return value;
        }
        let program = self.program;
        let converted = match (from, to) {
            (Type::Subtype(_), _) => {
                return self.convert(value.field(Member::Part(0, 1)), program.base(from), to);
            }
            (_, Type::Subtype(_)) => {
                Constructor::Whole(to.clone()).of([self.converted(value, from, program.base(to))])
            }
            (Type::String, Type::Text) => Routine::StringToText.of([self.owned(value, from)]),
            (Type::Set(from), Type::List(to)) if erased(from) == erased(to) => {
                Routine::ToList.of([value.borrowed()])
            }
            (Type::Maybe(from), Type::Maybe(to)) => {
                self.each_converted(Routine::AsRef.of([value.borrowed()]), from, to)
            }
            _ => match from.element().zip(to.element()) {
                Some((from_item, to_item)) => {
                    let items = self.each_converted(Self::items(value, from), &from_item, &to_item);
                    Expr::Call(Callee::Collect(to.clone().into()), vec![items])
                }
                None => self.convert_parts(value, from, to),
            },
        };
        converted.into()
    }

    pub(in crate::lower) fn converted(&mut self, value: Place, from: &Type, to: &Type) -> Expr {
        let converted = self.convert(value, from, to);
        self.owned(converted, to)
    }

    /// An iterator over references to what `foreach` yields.
    pub(in crate::lower) fn items(collection: Place, ty: &Type) -> Expr {
        let routine = if matches!(ty, Type::Dict(..)) { Routine::Entries } else { Routine::Iter };
        routine.of([collection.borrowed()])
    }

    fn each_converted(&mut self, items: Expr, from: &Type, to: &Type) -> Expr {
        let name = self.draft.claim("item");
        let item = self.draft.variable(name, Ty::Story(from.clone()), Holder::Shared);
        let body = self.converted(Place::Variable(item), from, to).into();
        let closure = Closure { parameters: vec![(item, true)], body, span: None };
        Routine::Map.of([items, Expr::Closure(closure.into())])
    }

    fn convert_parts(&mut self, value: Place, from: &Type, to: &Type) -> Expr {
        self.computed(|this| {
            let value = this.owned(value, from);
            let (whole, sources) = (this.spill("parts", value, from), this.parts(from));
            let parts = this.parts(to).into_iter().enumerate().map(|(position, (name, to))| {
                let index = sources.iter().position(|source| name.is_some() && source.0 == name);
                let index = index.unwrap_or(position);
                this.converted(whole.clone().field(Member::of(from, index)), &sources[index].1, &to)
            });
            Constructor::Whole(to.clone()).of(parts.collect::<Vec<_>>())
        })
    }

    /// The parts of a structure, with their names, or of a pair or tuple.
    fn parts(&self, ty: &Type) -> Vec<(Option<String>, Type)> {
        match ty {
            Type::Struct(id) => {
                let fields = self.program.structs[*id].fields.iter();
                fields.map(|field| (Some(field.name.clone()), field.ty.clone())).collect()
            }
            Type::Pair(car, cdr) => vec![(None, Type::clone(car)), (None, Type::clone(cdr))],
            Type::Tuple(parts) => parts.iter().map(|part| (None, part.clone())).collect(),
            _ => Vec::new(),
        }
    }
}
