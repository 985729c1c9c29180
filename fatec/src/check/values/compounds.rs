//! Pairs, tuples, structures and maybes.

use super::places::follow_pointers;
use crate::builtins::Value;
use crate::check::common::build::{expr, field, known};
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::Name;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::diagnostic::category::{INCOMPATIBLE, INVALID_USE};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Edit, Expr, ExprKind, Op, StmtKind, Type};
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    /// A part of a new value. It takes the type `hint` if it can.
    fn part(&mut self, node: &Node, want: Want, hint: Option<&Type>) -> Expr {
        let value = self.infer(node, want);
        match hint {
            Some(hint) if self.value_fits(&value, hint) => self.coerce(value, hint),
            _ => value,
        }
    }

    pub fn cons(&mut self, call: Call, want: Want) -> Option<Expr> {
        let [car, cdr] = self.exactly(call)?;
        let hints = match want.ty() {
            Some(Type::Pair(car, cdr)) => [Some(&**car), Some(&**cdr)],
            _ => [None, None],
        };
        let [car, cdr] = [(car, hints[0]), (cdr, hints[1])].map(|(node, hint)| match hint {
            Some(hint) if node.word().is_none() && !self.takes_words(hint) => {
                self.part(node, Want::Like(hint), Some(hint))
            }
            Some(hint) if want.required().is_some() => {
                let value = self.infer(node, Want::Word);
                self.coerce(value, hint)
            }
            _ => self.part(node, Want::Word, hint),
        });
        let ty = Type::Pair(car.ty.clone().into(), cdr.ty.clone().into());
        Some(expr(ExprKind::Construct(vec![car, cdr]), ty, call.span))
    }

    pub fn half(&mut self, index: usize, call: Call) -> Option<Expr> {
        let [pair] = self.exactly(call)?;
        let pair = known(self.infer(pair, Want::Variable))?;
        let Type::Pair(car, cdr) = &pair.ty else {
            return self.fail(self.wrong_type(&pair, "a pair"));
        };
        let ty = Type::clone([car, cdr][index]);
        Some(field(pair, index, ty, call.span))
    }

    pub fn tuple(&mut self, call: Call, want: Want) -> Option<Expr> {
        let nodes = self.at_least(call, 1)?;
        self.require_short_tuple(nodes.len(), call.span)?;
        let hints = match want.ty() {
            Some(Type::Tuple(parts)) => &**parts,
            _ => &[],
        };
        let part = |(index, node)| self.part(node, Want::like(hints.get(index)), hints.get(index));
        let parts: Vec<_> = nodes.iter().enumerate().map(part).collect();
        let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
        Some(expr(ExprKind::Construct(parts), ty, call.span))
    }

    pub fn some(&mut self, call: Call, want: Want) -> Option<Expr> {
        let [node] = self.exactly(call)?;
        let hint = match want.ty() {
            Some(Type::Maybe(value)) => Some(&**value),
            unknown @ Some(Type::Unknown) => unknown,
            _ => None,
        };
        let value = self.part(node, Want::like(hint), hint);
        let ty = Type::Maybe(value.ty.clone().into());
        Some(expr(ExprKind::Variant(1, vec![value]), ty, call.span))
    }

    pub fn none(&mut self, expected: Option<&Type>, span: Span) -> Option<Expr> {
        let error = match expected {
            Some(Type::Unknown) => return None,
            Some(ty @ Type::Maybe(_)) => {
                return Some(expr(ExprKind::Variant(0, Vec::new()), ty.clone(), span));
            }
            Some(ty) => Diagnostic::error(
                INCOMPATIBLE,
                span,
                format!("expected {}, found `(none)`, which is a maybe", self.show(ty)),
            )
            .hint(format!("only a `(maybe {})` can hold nothing", self.program.type_name(ty))),
            None => Diagnostic::error(
                INVALID_USE,
                span,
                "nothing here tells which type of maybe `(none)` is",
            )
            .hint("write `(default (maybe TYPE))`"),
        };
        self.fail(error)
    }

    /// `maybe:is_some` or `maybe:or`.
    pub fn open_maybe(&mut self, form: Value, call: Call) -> Option<Expr> {
        let count = if form == Value::IsSome { 1 } else { 2 };
        let nodes = self.between(call, count, count)?;
        let (kind, ty) = match nodes {
            [none, fallback] if matches!(none.call(), Some(("none", []))) => {
                let fallback = known(self.infer(fallback, Want::Loose))?;
                let (ty, maybe) = (fallback.ty.clone(), Type::Maybe(fallback.ty.clone().into()));
                (ExprKind::Op(Op::MaybeOr, vec![self.check(none, &maybe), fallback]), ty)
            }
            _ => {
                let maybe = known(self.infer(&nodes[0], Want::Variable))?;
                let Type::Maybe(value) = maybe.ty.clone() else {
                    return self.fail(self.wrong_type(&maybe, "a maybe"));
                };
                match nodes.get(1) {
                    None => (ExprKind::Op(Op::IsSome, vec![maybe]), Type::Bool),
                    Some(fallback) => (
                        ExprKind::Op(
                            Op::MaybeOr,
                            vec![maybe, self.check_loosely(fallback, &value)],
                        ),
                        Type::clone(&value),
                    ),
                }
            }
        };
        Some(expr(kind, ty, call.span))
    }

    /// The structure that `node` is or points at.
    fn structure_operand(&mut self, node: &Node) -> Option<Expr> {
        let value = follow_pointers(known(self.infer(node, Want::Variable))?);
        match value.ty {
            Type::Struct(_) => Some(value),
            _ => self.fail(self.wrong_type(&value, "a structure")),
        }
    }

    pub fn field(&mut self, call: Call) -> Option<Expr> {
        let [name, structure] = self.exactly(call)?;
        if let Some(field) = structure.word().filter(|_| self.is_free_word(structure))
            && self.glimpse(name).is_some_and(|ty| self.names.member(&ty, field).is_some())
        {
            let message = format!(
                "the arguments of `{}` are in the wrong order: the field comes first",
                call.name
            );
            let hint =
                Hint::new(format!("write `({} {field} {})`", call.name, self.quote(name.span)))
                    .fix(Fix::swap(self.sources, name.span, structure.span));
            return self.fail(
                Diagnostic::error(INVALID_USE, name.span.to(structure.span), message).hint(hint),
            );
        }
        let word = self.name(name, "field")?;
        let structure = self.structure_operand(structure)?;
        self.field_of(structure, Name { text: &word, span: name.span }, name.span)
    }

    pub fn struct_of(&mut self, call: Call) -> Option<Expr> {
        let (name, nodes) = self.at_least(call, 1)?.split_first()?;
        let ty = Some(self.ty(name)).filter(|ty| *ty != Type::Unknown)?;
        let Type::Struct(id) = ty else {
            let message =
                format!("`{}` builds a structure, and {} is none", call.name, self.show(&ty));
            return self.fail(Diagnostic::error(INCOMPATIBLE, name.span, message));
        };
        let structure = &self.program.structs[id];
        let types: Vec<_> = structure.fields.iter().map(|field| field.ty.clone()).collect();
        let (name, declared) = (format!("{} {}", call.name, structure.name), structure.span);
        let fields =
            self.arguments(Declared::new(&name, &types, declared).loose(), nodes, call.span)?;
        Some(expr(ExprKind::Construct(fields), ty, call.span))
    }

    /// Reads `(FIELD VALUE)`, and gives the field's index with its new value.
    fn new_field(&mut self, structure: &Type, [name, value]: &[Node; 2]) -> Option<(usize, Expr)> {
        let field = self.name(name, "field").and_then(|word| {
            let (index, ty) =
                self.field_named(structure, Name { text: &word, span: name.span }, name.span)?;
            Some((word, index, ty))
        });
        let Some((word, index, ty)) = field else {
            self.recover_values(std::slice::from_ref(value));
            return None;
        };
        let Type::Struct(id) = structure else { return None };
        let declared = self.program.structs[*id].fields[index].span;
        let value = self.infer(value, Want::Type(&ty));
        self.name_lambda(&value, &word);
        Some((index, self.coerce_for(value, &ty, Some((declared, &word)))))
    }

    pub fn with_fields(&mut self, call: Call) -> Option<Expr> {
        let (structure, pairs) = self.at_least(call, 1)?.split_first()?;
        let structure = self.structure_operand(structure)?;
        let (pairs, ty) = (self.pairs(pairs, "FIELD VALUE")?, structure.ty.clone());
        let fields = pairs.into_iter().filter_map(|pair| self.new_field(&ty, pair)).collect();
        Some(expr(ExprKind::Edit(Edit::SetFields(fields), Box::new(structure)), ty, call.span))
    }

    pub fn set_fields(&mut self, call: Call) -> Option<()> {
        let (structure, pairs) = self.at_least(call, 1)?.split_first()?;
        let structure = self.structure_operand(structure)?;
        let mut structure = self.require_writable(structure)?;
        let (pins, mut steps) = (self.program.pin_place(&mut structure), Vec::new());
        for pair in self.pairs(pairs, "FIELD VALUE")? {
            if let Some((index, value)) = self.new_field(&structure.ty, pair) {
                let place = field(structure.clone(), index, value.ty.clone(), pair[0].span);
                steps.push(StmtKind::Assign(place, value));
            }
        }
        self.emit_steps(pins, steps, call.span);
        Some(())
    }
}
