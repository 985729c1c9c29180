//! Arithmetic, logic, comparisons and casts.

use crate::lower::Lowerer;
use crate::lowered::{Comparison, Constructor, Expr, Place, Routine, Ty};
use crate::program::{self, ExprKind, Op, Type};
use crate::source::Span;

/// More operands than this are not nested one inside the other, to spare rustc's stack.
const CHAIN: usize = 8;

impl Lowerer<'_> {
    pub(super) fn operator(
        &mut self,
        op: Op,
        operands: &[program::Expr],
        expr: &program::Expr,
    ) -> Expr {
        use Routine as R;
        let span = expr.span;
        let by_type = |int, float| if expr.ty == Type::Float { float } else { int };
        let sum = [by_type(R::Add, R::FloatAdd), by_type(R::Sum, R::FloatSum)];
        match op {
            Op::Add => self.chain(sum, operands, span),
            Op::Multiply => self.chain(
                [by_type(R::Multiply, R::FloatMultiply), by_type(R::Product, R::FloatProduct)],
                operands,
                span,
            ),
            Op::Subtract => {
                let terms = vec![self.value(&operands[0]), self.chain(sum, &operands[1..], span)];
                self.call(by_type(R::Subtract, R::FloatSubtract), terms, span)
            }
            Op::Divide => self.call_on(by_type(R::Divide, R::FloatDivide), operands, span),
            Op::Power => self.call_on(by_type(R::Power, R::FloatPower), operands, span),
            Op::Abs => self.call_on(by_type(R::Abs, R::FloatAbs), operands, span),
            Op::Clamp => self.call_on(by_type(R::Clamp, R::FloatClamp), operands, span),
            Op::Modulo => self.call_on(R::Modulo, operands, span),
            Op::Round => self.call_on(R::Round, operands, span),
            Op::Floor => self.call_on(R::Floor, operands, span),
            Op::Ceil => self.call_on(R::Ceil, operands, span),
            Op::Min => extreme(by_type(R::Min, R::FloatMin), self.values(operands)),
            Op::Max => extreme(by_type(R::Max, R::FloatMax), self.values(operands)),
            Op::Random => R::Random.of([
                self.value(&operands[0]),
                self.value(&operands[1]),
                self.at(span),
                Expr::context(),
            ]),
            Op::And => joined(self.values(operands), Expr::All),
            Op::Or => joined(self.values(operands), Expr::Any),
            Op::Not => self.negation(&operands[0]),
            Op::Implies => Expr::Any(vec![self.negation(&operands[0]), self.value(&operands[1])]),
            Op::OneIn => R::OneIn.of([slice(self.values(operands))]),
            Op::Equal if operands.len() > 2 => {
                R::AllEqual.of([slice(operands.iter().map(|it| self.borrow(it)).collect())])
            }
            Op::Equal => self.comparison("==", operands),
            Op::Less => self.comparison("<", operands),
            Op::LessOrEqual => self.comparison("<=", operands),
            Op::Greater => self.comparison(">", operands),
            Op::GreaterOrEqual => self.comparison(">=", operands),
            Op::Cast => self.cast(&operands[0], &expr.ty, span),
            Op::TryCast => self.try_cast(&operands[0], expr),
            _ => self.query(op, operands, expr),
        }
    }

    pub(in crate::lower) fn negation(&mut self, test: &program::Expr) -> Expr {
        match &test.kind {
            ExprKind::Op(Op::Equal, operands) if operands.len() == 2 => {
                self.comparison("!=", operands)
            }
            _ => Expr::Not(self.value(test).into()),
        }
    }

    /// A call, which is given its site if it can fault.
    pub(super) fn call(&mut self, routine: Routine, mut operands: Vec<Expr>, span: Span) -> Expr {
        operands.extend(routine.can_fault().then(|| self.at(span)));
        routine.of(operands)
    }

    fn call_on(&mut self, routine: Routine, operands: &[program::Expr], span: Span) -> Expr {
        let operands = self.values(operands);
        self.call(routine, operands, span)
    }

    fn chain(
        &mut self,
        [of_two, of_many]: [Routine; 2],
        operands: &[program::Expr],
        span: Span,
    ) -> Expr {
        if operands.len() > CHAIN {
            let operands = slice(self.values(operands));
            return self.call(of_many, vec![operands], span);
        }
        let first = self.value(&operands[0]);
        operands[1..].iter().fold(first, |result, operand| {
            let operand = self.value(operand);
            self.call(of_two, vec![result, operand], span)
        })
    }

    fn comparison(&mut self, operator: &'static str, operands: &[program::Expr]) -> Expr {
        let (left, right) = (self.compared(&operands[0]), self.compared(&operands[1]));
        Expr::Compare(Box::new(Comparison {
            operator,
            ty: Ty::Story(operands[0].ty.clone()),
            left,
            right,
        }))
    }

    /// An operand of a comparison.
    pub(super) fn compared(&mut self, operand: &program::Expr) -> Place {
        if operand.ty == Type::String { self.str(operand).into() } else { self.place(operand) }
    }

    fn cast(&mut self, operand: &program::Expr, to: &Type, span: Span) -> Expr {
        let routine = match (&operand.ty, to) {
            (Type::String, Type::Int) => Routine::ParseInt,
            (Type::String, Type::Float) => Routine::ParseFloat,
            (Type::String, Type::Bool) => Routine::ParseBool,
            (Type::Float, Type::Int) => Routine::Floor,
            (Type::Int, Type::String) => Routine::IntToString,
            (Type::Float, Type::String) => Routine::FloatToString,
            (Type::Bool, Type::String) => Routine::BoolToString,
            (Type::Int, Type::Float) => return Expr::ToFloat(self.value(operand).into()),
            _ => return self.value(operand),
        };
        let operand =
            if operand.ty == Type::String { self.str(operand) } else { self.value(operand) };
        self.call(routine, vec![operand], span)
    }

    fn try_cast(&mut self, operand: &program::Expr, expr: &program::Expr) -> Expr {
        let Type::Maybe(to) = &expr.ty else { return Expr::Default(Ty::Story(expr.ty.clone())) };
        match (&operand.ty, &**to) {
            (Type::String, Type::Int) => Routine::TryParseInt.of([self.str(operand)]),
            (Type::String, Type::Float) => Routine::TryParseFloat.of([self.str(operand)]),
            (Type::String, Type::Bool) => Routine::TryParseBool.of([self.str(operand)]),
            (Type::Float, Type::Int) => Routine::TryFloor.of([self.value(operand)]),
            _ => Constructor::Variant(expr.ty.clone(), 1).of([self.cast(operand, to, expr.span)]),
        }
    }
}

pub(super) fn slice(elements: Vec<Expr>) -> Expr {
    Place::from(Constructor::Array.of(elements)).borrowed()
}

fn extreme(of_two: Routine, mut operands: Vec<Expr>) -> Expr {
    if operands.len() == 1 {
        return operands.swap_remove(0);
    }
    let right = operands.split_off(operands.len().div_ceil(2));
    of_two.of([extreme(of_two, operands), extreme(of_two, right)])
}

fn joined(operands: Vec<Expr>, join: fn(Vec<Expr>) -> Expr) -> Expr {
    if operands.len() <= CHAIN {
        return join(operands);
    }
    let (mut operands, mut groups) = (operands.into_iter().peekable(), Vec::new());
    while operands.peek().is_some() {
        groups.push(join(operands.by_ref().take(CHAIN).collect()));
    }
    joined(groups, join)
}
