//! Numbers, bools and strings.

use fate_runtime::support::{At, fpow};

use super::collection::slice;
use super::expression::LARGEST;
use super::names::Call;
use super::types::Type;
use super::value::Value::{self, Bool, Float, Int};
use super::variables::Words;
use super::{Evaluator, FAULT, Outcome, unsupported};

impl<'a> Evaluator<'a> {
    pub fn compute_scalar(&mut self, call: Call<'a>, ty: &Type) -> Outcome<Value> {
        match (call.name, call.arguments) {
            ("and" | "or", operands) => {
                let decisive = call.name == "or";
                for operand in operands {
                    if self.test(operand)? == decisive {
                        return Ok(Bool(decisive));
                    }
                }
                Ok(Bool(!decisive))
            }
            ("implies", [first, second]) => Ok(Bool(!self.test(first)? || self.test(second)?)),
            ("cast", [_, value]) => cast(self.value(value, Words::Numbers)?, ty).ok_or(FAULT),
            ("try_cast", [_, value]) => Ok(Value::maybe(cast(self.operand(value)?, &ty.inner()))),
            ("=" | "<" | "=<" | ">" | ">=", operands) => {
                let ty = self.common_type(operands, Words::Variables);
                let values: Outcome<Vec<_>> =
                    operands.iter().map(|operand| self.operand_as(operand, &ty)).collect();
                compare(call.name, &values?).map(Bool)
            }
            ("rand", [low, high]) => {
                let (low, high) = (self.operand(low)?.int(), self.operand(high)?.int());
                self.draws += 1;
                self.random.between(low, high, At(0)).map(Int).map_err(|_| FAULT)
            }
            (name, operands) => operate(name, &self.operands(operands)?),
        }
    }
}

fn compare(name: &str, values: &[Value]) -> Outcome<bool> {
    if name == "=" {
        return Ok(values.iter().all(|value| *value == values[0]));
    }
    let order = values[0].compare(&values[1])?;
    Ok(match name {
        "<" => order.is_lt(),
        "=<" => order.is_le(),
        ">" => order.is_gt(),
        _ => order.is_ge(),
    })
}

fn operate(name: &str, values: &[Value]) -> Outcome<Value> {
    let fold = |name, values: &[Value]| {
        values[1..].iter().try_fold(values[0].clone(), |left, right| arithmetic(name, &left, right))
    };
    let string = |string: String| Ok(Value::String(string));
    let strings = |values: &[Value]| values.iter().cloned().map(Value::string).collect::<Vec<_>>();
    match (name, values) {
        ("true" | "false", _) => Ok(Bool(name == "true")),
        ("not", [Bool(truth)]) => Ok(Bool(!truth)),
        ("one_in", _) => Ok(Bool(values.iter().filter(|value| **value == Bool(true)).count() == 1)),
        ("-", [first, rest @ ..]) => arithmetic("-", first, &fold("+", rest)?),
        ("+" | "*" | "/" | "%" | "^" | "min" | "max", _) => fold(name, values),
        ("clamp", [low, value, high]) => arithmetic("max", low, &arithmetic("min", value, high)?),
        ("abs", [Int(number)]) => number.checked_abs().map(Int).ok_or(FAULT),
        ("abs", [Float(number)]) => Ok(Float(number.abs())),
        ("round", [Float(number)]) => whole(number.round()).ok_or(FAULT),
        ("floor", [Float(number)]) => whole(number.floor()).ok_or(FAULT),
        ("ceil", [Float(number)]) => whole(number.ceil()).ok_or(FAULT),
        ("fixed", [Int(digits @ 0..=1000), Float(number)]) => {
            string(fixed(*digits as usize, *number))
        }
        ("fixed", _) => Err(FAULT),
        ("range", [Int(from), Int(to), Int(step)]) => range(*from, *to, *step),
        ("text:plain", [text]) => string(text.clone().text().characters),
        ("string:size", [Value::String(it)]) => Ok(Value::count(it.chars().count())),
        ("string:upper", [Value::String(it)]) => string(it.to_uppercase()),
        ("string:lower", [Value::String(it)]) => string(it.to_lowercase()),
        ("string:concat", _) => string(strings(values).concat()),
        ("string:contains", [Value::String(part), Value::String(it)]) => {
            Ok(Bool(it.contains(part)))
        }
        ("string:join", [Value::String(link), list]) => {
            string(strings(&list.clone().items()).join(link))
        }
        ("string:slice", [from, before, Value::String(it)]) => {
            string(slice(from, before, &Vec::from_iter(it.chars())).into_iter().collect())
        }
        ("string:split", [Value::String(link), Value::String(it)]) => {
            let pieces = it.split(link).filter(|piece| !(link.is_empty() && piece.is_empty()));
            Ok(Value::List(pieces.map(|piece| Value::String(piece.to_owned())).collect()))
        }
        _ => Err(unsupported(name)),
    }
}

pub fn arithmetic(name: &str, left: &Value, right: &Value) -> Outcome<Value> {
    let result = match (name, left, right) {
        ("min", ..) => Some(if right < left { right } else { left }.clone()),
        ("max", ..) => Some(if right > left { right } else { left }.clone()),
        (_, Int(left), Int(right)) => on_ints(name, (*left).into(), (*right).into())
            .and_then(|exact| exact.try_into().ok())
            .map(Int),
        _ => on_floats(name, left.clone().float(), right.clone().float())
            .filter(|number| number.is_finite())
            .map(Float),
    };
    result.ok_or(FAULT)
}

fn on_ints(name: &str, left: i128, right: i128) -> Option<i128> {
    let quotient = || (left * right.signum()).checked_div_euclid(right.abs());
    match name {
        "+" => Some(left + right),
        "-" => Some(left - right),
        "*" => Some(left * right),
        "/" => quotient(),
        "%" => Some(left - right * quotient()?),
        // Past this, the power overflows or depends only on whether the exponent is odd.
        _ if right > 128 => left.checked_pow(128 + u32::from(right % 2 == 1)),
        _ => left.checked_pow(right.try_into().ok()?),
    }
}

fn on_floats(name: &str, left: f64, right: f64) -> Option<f64> {
    match name {
        "+" => Some(left + right),
        "-" => Some(left - right),
        "*" => Some(left * right),
        "/" => Some(left / right),
        // The standard library's differs between systems.
        _ => fpow(left, right, At(0)).ok(),
    }
}

fn whole(number: f64) -> Option<Value> {
    (number as i128).try_into().ok().map(Int)
}

/// Rounds the digits that prose shows, as one would on paper.
fn fixed(decimals: usize, number: f64) -> String {
    let shown = Float(number.abs()).to_string() + &"0".repeat(decimals);
    let (whole, fraction) = shown.split_once('.').expect("a float has a point");
    let mut digits = format!("0{whole}{}", &fraction[..decimals]).into_bytes();
    if fraction.as_bytes()[decimals] >= b'5' {
        let carried = digits.iter().rposition(|digit| *digit != b'9').expect("the first is 0");
        digits[carried] += 1;
        digits[carried + 1..].fill(b'0');
    }
    let digits = String::from_utf8(digits).expect("digits");
    let digits = digits.trim_start_matches('0');
    let sign = if number < 0.0 && !digits.is_empty() { "-" } else { "" };
    let padded = format!("{digits:0>width$}", width = decimals + 1);
    let (whole, fraction) = padded.split_at(padded.len() - decimals);
    format!("{sign}{whole}{}{fraction}", if decimals > 0 { "." } else { "" })
}

fn cast(value: Value, ty: &Type) -> Option<Value> {
    match (value, ty) {
        (Int(number), Type::Float) => Some(Float(number as f64)),
        (Float(number), Type::Int) => whole(number.floor()),
        (Value::String(it), Type::Int) => it.parse().ok().map(Int),
        (Value::String(it), Type::Float) => {
            it.parse().ok().filter(|it: &f64| it.is_finite()).map(Float)
        }
        (Value::String(it), Type::Bool) => it.to_ascii_lowercase().parse().ok().map(Bool),
        (value, Type::String) => Some(Value::String(value.text().characters)),
        (value, _) => Some(value),
    }
}

fn range(from: i64, to: i64, step: i64) -> Outcome<Value> {
    if step == 0 {
        return Err(FAULT);
    }
    let numbers = std::iter::successors(Some(from), |number| number.checked_add(step));
    let numbers = numbers.take_while(|number| if step > 0 { *number <= to } else { *number >= to });
    Ok(Value::List(numbers.take(LARGEST + 1).map(Int).collect()))
}
