//! Arithmetic, logic, comparisons and casts.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::generate::Generator;
use crate::generate::code::{Code, Tightness};
use crate::program::{Expr, Op, Type};

/// More operands than this are not nested one inside the other, to spare rustc's stack.
const CHAIN: usize = 8;

impl Generator<'_> {
    pub(super) fn operator(&mut self, op: Op, operands: &[Expr], expr: &Expr) -> Code {
        let is_float = expr.ty == Type::Float;
        let for_type = |name: &str| if is_float { format!("f{name}") } else { name.to_owned() };
        match op {
            Op::Add => self.chain(&for_type("add"), &for_type("sum"), operands, expr),
            Op::Multiply => self.chain(&for_type("mul"), &for_type("product"), operands, expr),
            Op::Subtract => {
                let first = self.value(&operands[0]);
                let rest = self.chain(&for_type("add"), &for_type("sum"), &operands[1..], expr);
                self.checked(&for_type("sub"), &[first, rest], expr)
            }
            Op::Divide => self.checked_values(&for_type("div"), operands, expr),
            Op::Power => self.checked_values(&for_type("pow"), operands, expr),
            Op::Modulo => self.checked_values("modulo", operands, expr),
            Op::Round => self.checked_values("round", operands, expr),
            Op::Floor => self.checked_values("floor", operands, expr),
            Op::Ceil => self.checked_values("ceil", operands, expr),
            Op::Abs if !is_float => self.checked_values("abs", operands, expr),
            Op::Abs => call(&quote!(f64::abs), &self.values(operands)),
            Op::Min if is_float => extreme(&quote!(rt::fmin), &self.values(operands)),
            Op::Max if is_float => extreme(&quote!(rt::fmax), &self.values(operands)),
            Op::Min => extreme(&quote!(i64::min), &self.values(operands)),
            Op::Max => extreme(&quote!(i64::max), &self.values(operands)),
            Op::Clamp => {
                let clamp = format_ident!("{}", for_type("clamp"));
                call(&quote!(rt::#clamp), &self.values(operands))
            }
            Op::Random => {
                let (bounds, at) = (self.values(operands), self.at(expr.span));
                Code::value(quote!(rt::random(#(#bounds,)* #at, cx)?))
            }
            Op::And => joined(&self.values(operands), Tightness::And),
            Op::Or => joined(&self.values(operands), Tightness::Or),
            Op::Not => self.negation(&operands[0]),
            Op::Implies => {
                joined(&[self.negation(&operands[0]), self.value(&operands[1])], Tightness::Or)
            }
            Op::OneIn => {
                let operands = self.values(operands);
                Code::value(quote!(rt::one_in(&[#(#operands),*])))
            }
            Op::Equal if operands.len() > 2 => {
                let operands: Vec<_> =
                    operands.iter().map(|operand| self.borrow(operand)).collect();
                Code::value(quote!(rt::all_equal(&[#(#operands),*])))
            }
            Op::Equal => self.comparison(&quote!(==), operands),
            Op::Less => self.comparison(&quote!(<), operands),
            Op::LessOrEqual => self.comparison(&quote!(<=), operands),
            Op::Greater => self.comparison(&quote!(>), operands),
            Op::GreaterOrEqual => self.comparison(&quote!(>=), operands),
            Op::Cast => self.cast(&operands[0], &expr.ty, expr),
            Op::TryCast => self.try_cast(&operands[0], expr),
            _ => self.query(op, operands, expr),
        }
    }

    pub(in crate::generate) fn negation(&mut self, test: &Expr) -> Code {
        if let crate::program::ExprKind::Op(Op::Equal, operands) = &test.kind
            && operands.len() == 2
        {
            return self.comparison(&quote!(!=), operands);
        }
        let test = self.value(test).at_least(Tightness::Prefix);
        Code::new(quote!(!#test), Tightness::Prefix)
    }

    fn checked(&mut self, function: &str, operands: &[Code], expr: &Expr) -> Code {
        let (function, at) = (format_ident!("{function}"), self.at(expr.span));
        Code::value(quote!(rt::#function(#(#operands,)* #at)?))
    }

    fn checked_values(&mut self, function: &str, operands: &[Expr], expr: &Expr) -> Code {
        let operands = self.values(operands);
        self.checked(function, &operands, expr)
    }

    fn chain(&mut self, of_two: &str, of_many: &str, operands: &[Expr], expr: &Expr) -> Code {
        if operands.len() > CHAIN {
            let operands = self.values(operands);
            return self.checked(of_many, &[Code::value(quote!(&[#(#operands),*]))], expr);
        }
        let mut result = self.value(&operands[0]);
        for operand in &operands[1..] {
            let operand = self.value(operand);
            result = self.checked(of_two, &[result, operand], expr);
        }
        result
    }

    fn comparison(&mut self, operator: &TokenStream, operands: &[Expr]) -> Code {
        let (left, right) = (self.compared(&operands[0]), self.compared(&operands[1]));
        let probed = self.probed_comparison([&left, operator, &right], &operands[0].ty);
        probed.unwrap_or_else(|| Code::new(quote!(#left #operator #right), Tightness::Comparison))
    }

    /// An operand of a comparison.
    pub(super) fn compared(&mut self, operand: &Expr) -> TokenStream {
        if operand.ty == Type::String {
            self.str(operand)
        } else {
            self.eval(operand).at_least(Tightness::Prefix)
        }
    }

    fn cast(&mut self, operand: &Expr, to: &Type, expr: &Expr) -> Code {
        let parse = |this: &mut Self, function: &str| {
            let string = Code::value(this.str(operand));
            this.checked(function, &[string], expr)
        };
        match (&operand.ty, to) {
            (Type::String, Type::Int) => parse(self, "parse_int"),
            (Type::String, Type::Float) => parse(self, "parse_float"),
            (Type::String, Type::Bool) => parse(self, "parse_bool"),
            (Type::Float, Type::Int) => {
                self.checked_values("floor", std::slice::from_ref(operand), expr)
            }
            (Type::Int, Type::Float) => {
                let number = self.value(operand).at_least(Tightness::Prefix);
                Code::loose(quote!(#number as f64))
            }
            (Type::Int, Type::String) => call(&quote!(rt::int_to_string), &[self.value(operand)]),
            (Type::Float, Type::String) => {
                call(&quote!(rt::float_to_string), &[self.value(operand)])
            }
            (Type::Bool, Type::String) => call(&quote!(rt::bool_to_string), &[self.value(operand)]),
            _ => self.value(operand),
        }
    }

    fn try_cast(&mut self, operand: &Expr, expr: &Expr) -> Code {
        let Type::Maybe(to) = &expr.ty else { return self.default_value(&expr.ty) };
        let parse = match (&operand.ty, &**to) {
            (Type::String, Type::Int) => quote!(rt::try_parse_int),
            (Type::String, Type::Float) => quote!(rt::try_parse_float),
            (Type::String, Type::Bool) => quote!(rt::try_parse_bool),
            (Type::Float, Type::Int) => {
                return call(&quote!(rt::try_floor), &[self.value(operand)]);
            }
            _ => return call(&quote!(Some), &[self.cast(operand, to, expr)]),
        };
        call(&parse, &[Code::value(self.str(operand))])
    }
}

fn call(function: &TokenStream, arguments: &[Code]) -> Code {
    Code::value(quote!(#function(#(#arguments),*)))
}

fn extreme(of_two: &TokenStream, operands: &[Code]) -> Code {
    if let [only] = operands {
        return only.clone();
    }
    let (left, right) = operands.split_at(operands.len().div_ceil(2));
    call(of_two, &[extreme(of_two, left), extreme(of_two, right)])
}

fn joined(operands: &[Code], tightness: Tightness) -> Code {
    if operands.len() > CHAIN {
        let groups: Vec<_> = (operands.chunks(CHAIN))
            .map(|group| Code::value(joined(group, tightness).at_least(Tightness::Postfix)))
            .collect();
        return joined(&groups, tightness);
    }
    let operands = operands.iter().map(|operand| operand.at_least(tightness));
    let tokens =
        if tightness == Tightness::And { quote!(#(#operands)&&*) } else { quote!(#(#operands)||*) };
    Code::new(tokens, tightness)
}
