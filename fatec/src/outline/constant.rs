//! The first values of variables, where the compiler can know them.

use fate_runtime::Text;
use fate_runtime::support::outline::Value;
use fate_runtime::support::{Data, OwnedPiece};

use super::schema::Types;
use super::variants::Key;
use crate::program::{Edit, EditOp, Expr, ExprKind, Op, TextPart, Type};

/// The longest range that counts as a constant.
const RANGE: usize = 1000;

impl Types<'_> {
    pub(super) fn packed_constant(&mut self, expr: &Expr) -> Option<Value<'static>> {
        self.constant(expr).map(|data| Value::constant(&data))
    }

    fn constants(&mut self, exprs: &[Expr]) -> Option<Vec<Data>> {
        exprs.iter().map(|expr| self.constant(expr)).collect()
    }

    fn constant(&mut self, expr: &Expr) -> Option<Data> {
        Some(match &expr.kind {
            ExprKind::Int(number) => Data::Int(*number),
            ExprKind::Float(number) => Data::Float(*number),
            ExprKind::Bool(truth) => Data::Bool(*truth),
            ExprKind::String(string) => Data::Str(string.into()),
            ExprKind::Text(parts) => {
                let pieces = parts.iter().map(|part| self.piece(part));
                Data::Text(Text::from_pieces(pieces.collect::<Option<Vec<_>>>()?)?)
            }
            ExprKind::Default => self.default_value(&expr.ty),
            ExprKind::Convert(inner) => {
                let value = self.constant(inner)?;
                self.converted(value, &inner.ty, &expr.ty)?
            }
            ExprKind::Construct(parts) => match expr.ty {
                Type::List(_) | Type::Set(_) | Type::Dict(..) => Data::List(self.constants(parts)?),
                _ => Data::Tuple(self.constants(parts)?),
            },
            ExprKind::Variant(variant, values) => {
                let name = match expr.ty {
                    Type::Enum(id) => &self.program.enums[id].variants[*variant].name,
                    _ => ["none", "some"][*variant],
                };
                Data::Variant(name.into(), self.constants(values)?)
            }
            ExprKind::Op(op, operands) => operate(*op, &self.constants(operands)?)?,
            ExprKind::Edit(edit, original) => self.edited(edit, original)?,
            ExprKind::Lambda(lambda) => self.plain_variant(&expr.ty, Key::Lambda(*lambda))?,
            ExprKind::Sequence(id) => self.plain_variant(&expr.ty, Key::Sequence(*id))?,
            ExprKind::AddressOf(place) => match place.kind {
                ExprKind::Global(global) => self.plain_variant(&expr.ty, Key::Global(global))?,
                _ => return None,
            },
            _ => return None,
        })
    }

    fn piece(&mut self, part: &TextPart) -> Option<OwnedPiece<Data>> {
        Some(match part {
            TextPart::Prose(prose) => OwnedPiece::Text(prose.clone()),
            TextPart::Value(value) if value.ty == Type::Text => return None,
            // One that gives nothing may take a space away.
            TextPart::Value(value) => OwnedPiece::Text(
                Some(self.constant(value)?.to_string()).filter(|it| !it.is_empty())?,
            ),
            TextPart::Mark(..) => return None,
            TextPart::Open(effect, arguments) => {
                let name = (&self.program.effects[*effect].name).into();
                OwnedPiece::Open(Data::Variant(name, self.constants(arguments)?))
            }
            TextPart::Close => OwnedPiece::Close,
        })
    }

    /// A set's elements stay as written, since loading sorts them.
    fn edited(&mut self, edit: &Edit, original: &Expr) -> Option<Data> {
        match (edit, self.constant(original)?) {
            (Edit::Apply(EditOp::Add, more), Data::List(mut elements)) => {
                elements.extend(self.constants(more)?);
                Some(Data::List(elements))
            }
            (Edit::Apply(EditOp::Insert, entry), Data::List(mut entries)) => {
                entries.push(Data::Tuple(self.constants(entry)?));
                Some(Data::List(entries))
            }
            (Edit::SetFields(changes), Data::Tuple(mut fields)) => {
                for (field, value) in changes {
                    fields[*field] = self.constant(value)?;
                }
                Some(Data::Tuple(fields))
            }
            _ => None,
        }
    }

    fn converted(&self, value: Data, from: &Type, to: &Type) -> Option<Data> {
        let each = |values: Vec<Data>, from: &[&Type], to: &[&Type]| -> Option<Vec<_>> {
            let types = from.iter().zip(to).cycle();
            values
                .into_iter()
                .zip(types)
                .map(|(it, (from, to))| self.converted(it, from, to))
                .collect()
        };
        match (value, self.program.base(from), self.program.base(to)) {
            (value, from, to) if from == to => Some(value),
            (Data::Str(string), _, Type::Text) => Some(Data::Text(string.into())),
            (Data::List(all), Type::List(from), Type::List(to))
            | (Data::List(all), Type::Set(from), Type::Set(to)) => {
                each(all, &[from], &[to]).map(Data::List)
            }
            (Data::Tuple(all), Type::Pair(a, b), Type::Pair(c, d)) => {
                each(all, &[a, b], &[c, d]).map(Data::Tuple)
            }
            (Data::Variant(name, all), Type::Maybe(from), Type::Maybe(to)) => {
                Some(Data::Variant(name, each(all, &[from], &[to])?))
            }
            _ => None,
        }
    }
}

fn operate(op: Op, operands: &[Data]) -> Option<Data> {
    match (op, operands) {
        (Op::Not, [Data::Bool(truth)]) => Some(Data::Bool(!truth)),
        (Op::Range, &[Data::Int(from), Data::Int(to), Data::Int(step)]) if step != 0 => {
            let range = std::iter::successors(Some(from), |last| last.checked_add(step));
            let range = range.take_while(|it| if step > 0 { *it <= to } else { *it >= to });
            let range: Vec<_> = range.take(RANGE + 1).map(Data::Int).collect();
            (range.len() <= RANGE).then_some(Data::List(range))
        }
        (Op::Subtract, [_, _]) | (Op::Add | Op::Multiply, [_, _, ..]) => {
            operands[1..].iter().try_fold(operands[0].clone(), |left, right| {
                let finite = |number: f64| number.is_finite().then_some(Data::Float(number));
                match (op, left, right) {
                    (Op::Add, Data::Int(a), Data::Int(b)) => a.checked_add(*b).map(Data::Int),
                    (Op::Subtract, Data::Int(a), Data::Int(b)) => a.checked_sub(*b).map(Data::Int),
                    (Op::Multiply, Data::Int(a), Data::Int(b)) => a.checked_mul(*b).map(Data::Int),
                    (Op::Add, Data::Float(a), Data::Float(b)) => finite(a + b),
                    (Op::Subtract, Data::Float(a), Data::Float(b)) => finite(a - b),
                    (Op::Multiply, Data::Float(a), Data::Float(b)) => finite(a * b),
                    _ => None,
                }
            })
        }
        _ => None,
    }
}
