//! The computations that can have any type.

use super::{Signature, Type, Writer};

impl Writer {
    /// Of exactly this type, wherever it stands.
    pub fn value(&mut self, ty: &Type) -> String {
        if (self.depth == 0 || self.one_in(3))
            && !self.one_in(5)
            && let Some(path) = self.path(|_, path| path.ty == *ty)
        {
            return self.read(&path, ty, str::to_owned);
        }
        if self.depth == 0 {
            return self.literal(ty);
        }
        self.at_depth(self.depth - 1, |writer| match writer.below(7) {
            0 => writer.literal(ty),
            1 | 2 => writer.of_any_type(ty),
            _ => writer.of_own_kind(ty),
        })
    }

    pub fn operand(&mut self, ty: &Type) -> String {
        let value = self.value(ty);
        match value.strip_prefix("(if_else ") {
            Some(rest) => format!("({} {rest}", self.either("if_else ifElse if")),
            None if self.takes_words(ty) => value,
            None => self.bare(value),
        }
    }

    /// For where the type is expected, so that a conversion may take place.
    pub fn fitting(&mut self, ty: &Type) -> String {
        match (self.below(8), ty) {
            (0, _) if self.takes_words(ty) => self.string_word().to_owned(),
            (0, Type::Maybe(_)) => "(none)".to_owned(),
            (0, Type::Subtype(_)) if self.base(ty) == Type::Int => self.form(&["$n"], &[]),
            (1 | 2, _) => {
                let narrower = self.narrower(ty);
                let value = self.value(&narrower);
                if self.takes_words(ty) { value } else { self.bare(value) }
            }
            _ => self.operand(ty),
        }
    }

    pub fn arguments(&mut self, types: &[Type]) -> String {
        types.iter().map(|ty| self.fitting(ty)).collect::<Vec<_>>().join(" ")
    }

    fn values(&mut self, types: &[Type]) -> String {
        types.iter().map(|ty| self.value(ty)).collect::<Vec<_>>().join(" ")
    }

    pub fn plainest(&mut self, ty: &Type) -> String {
        match ty {
            Type::Ptr(to) if !self.is_recursive(to) => self.anchor(to),
            Type::Int | Type::Float | Type::Bool | Type::String => self.literal(ty),
            _ if self.has_safe_default(ty) => self.form(&["(default $'0)"], &[ty]),
            _ => self.literal(ty),
        }
    }

    fn literal(&mut self, ty: &Type) -> String {
        if self.one_in(if self.has_safe_default(ty) { 12 } else { 100 }) {
            return self.form(&["(default $'0)"], &[ty]);
        }
        match ty {
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text => self.constant(ty),
            Type::Subtype(_) => self.form(&["(cast $'0 $1)"], &[ty, &self.base(ty)]),
            Type::Struct(index) => {
                let types: Vec<_> = self.fields(*index).into_iter().map(|(_, ty)| ty).collect();
                format!("(struct:of {} {})", self.spell(ty), self.arguments(&types))
            }
            Type::Enum(index) => {
                let Signature { name, parameters } = self.pick(&self.variants(*index));
                format!("({}:{name} {})", self.spell(ty), self.arguments(&parameters))
            }
            Type::Extra(_) => self.form(&["(default $'0)"], &[ty]),
            Type::List(element) | Type::Set(element) => {
                self.form(&["(K:of $B)", "(K:of $B $B)", "(K:of $B $B $B)"], &[ty, element])
            }
            Type::Dict(key, value) => {
                self.form(&["(dict:of ($0 $1))", "(dict:of ($0 $1) ($0 $1))"], &[key, value])
            }
            Type::Pair(car, cdr) => self.form(&["(cons $0 $1)"], &[car, cdr]),
            Type::Tuple(parts) => format!("(tuple {})", self.values(parts)),
            Type::Maybe(value) => self.form(&["(some $A)"], &[value]),
            Type::Ptr(to) => self.pointer(to),
            Type::ConstPtr(to) => {
                let (pointer, parameter) = (self.pointer(to), self.spell(ty));
                format!("(eval (lambda (({parameter} p)) (var p)) {pointer})")
            }
            Type::Lambda(result, parameters) => self.lambda(result, parameters),
            Type::Sequence(parameters) => format!("(sequence {})", self.sequence(parameters)),
        }
    }

    fn pointer(&mut self, to: &Type) -> String {
        let (head, ty) = (self.either("ptr ptr address_of ref"), Type::Ptr(to.boxed()));
        match self.path(|_, path| path.is_writable && path.ty == *to) {
            Some(path) => self.read(&path, &ty, |place| format!("({head} {place})")),
            None => self.plainest(&ty),
        }
    }

    fn lambda(&mut self, result: &Type, parameters: &[Type]) -> String {
        if !self.one_in(3) {
            return format!("(lambda {})", self.function(result, parameters));
        }
        let bound = self.several(0, 2, Self::some_type);
        let function = self.function(result, &[&bound, parameters].concat());
        // What is bound may itself be a lambda of this type.
        let bind = |ty: &Type| match self.path(|_, path| path.ty == *ty) {
            Some(path) if self.has_safe_default(ty) => self.read(&path, ty, str::to_owned),
            _ => self.fitting(ty),
        };
        format!(
            "(partial (lambda {function}) {})",
            bound.iter().map(bind).collect::<Vec<_>>().join(" ")
        )
    }

    pub fn callback(&mut self, result: &Type, parameters: &[Type]) -> String {
        if self.one_in(5) {
            return self.operand(&Type::Lambda(result.boxed(), parameters.to_vec()));
        }
        let depth = if self.position.in_function { self.depth } else { self.depth.max(1) };
        self.at_depth(depth, |writer| writer.lambda(result, parameters))
    }

    /// Unlike most callbacks, it gives an order, so a sort by it has only one right result.
    pub fn comparator(&mut self, ty: &Type, takes_factor: bool) -> String {
        let [a, b] = ["(var a)", "(var b)"].map(|value| self.measure(value, ty));
        let (ty, difference) = (self.spell(ty), format!("(- (mod {a} 3) (mod {b} 3))"));
        match takes_factor {
            true => format!("(lambda (({ty} a) ({ty} b) (int k)) (* (clamp -1 k 1) {difference}))"),
            false => format!("(lambda (({ty} a) ({ty} b)) {difference})"),
        }
    }

    fn of_any_type(&mut self, ty: &Type) -> String {
        let other = self.some_type();
        match self.below(12) {
            0 => self.form(
                &["(if_else $b $0 $0)", "(cond ($b $0) ($b $0))", "(ignore_error unused $0)"],
                &[ty],
            ),
            1 => {
                let subject = self.switch_type();
                self.form(
                    &["(switch $B ($1 $0) $0)", "(switch $B ($1 $0) ($1 $0) $0)"],
                    &[ty, &subject],
                )
            }
            2 => self.matching(|writer| writer.value(ty)),
            3 | 4 => self.let_in(ty, if self.depth > 0 { ty } else { &other }),
            5 => self.computation_call(ty),
            6 | 7 => self.evaluation(ty),
            8 => {
                let collection = self.some_collection();
                let element = collection.element().expect("a collection has elements");
                let folds = [
                    "(?:foldl $[1 12] $1 $A)",
                    "(?:foldr $[1 12] $1 $A)",
                    "(foldl $<1 12> $1 $A $+)",
                ];
                self.form(&folds, &[&collection, ty, &element])
            }
            9 => self.field_of_a_value(ty),
            _ => self.form(
                &[
                    "(car (cons $1 $2))",
                    "(cdr (cons $2 $1))",
                    "(maybe:or $3 $B)",
                    "(maybe:or (list:get $i $A) $B)",
                    "(car (list:pop_left (list:push_left $x $A)))",
                    "(car (list:pop_right (list:add $x $A)))",
                    "(list:access (rand 0 0) (list:add $x $A))",
                    "(maybe:or (dict:get $i (dict:of ($i $1))) $B)",
                ],
                &[&ty.list(), ty, &other, &Type::Maybe(ty.boxed())],
            ),
        }
    }

    fn let_in(&mut self, result: &Type, first: &Type) -> String {
        self.scoped(|writer| {
            let mut types = vec![first.clone()];
            types.extend(writer.one_in(3).then(|| Type::Ptr(first.boxed())));
            let mut bindings = String::new();
            for ty in &types {
                let value = writer.operand(ty);
                bindings += &format!("({} {value})", writer.bind(ty));
            }
            format!("(let ({bindings}) {})", writer.value(result))
        })
    }

    fn evaluation(&mut self, ty: &Type) -> String {
        let gives_it =
            |_: &Self, it: &Type| matches!(it, Type::Lambda(result, _) if **result == *ty);
        let parameters = match self.type_such_that(gives_it, Type::Int) {
            // A lambda that calls stored ones may well call itself.
            Type::Lambda(_, parameters) if !self.position.in_function => parameters,
            _ => self.several(0, 2, Self::some_type),
        };
        let (bound, rest) = parameters.split_at(self.below(parameters.len() + 1));
        let lambda = self.operand(&Type::Lambda(ty.boxed(), parameters.clone()));
        let (bound, rest) = (self.arguments(bound), self.arguments(rest));
        if self.one_in(3) {
            format!("(eval (partial {lambda} {bound}) {rest})")
        } else {
            format!("(eval {lambda} {bound} {rest})")
        }
    }

    fn field_of_a_value(&mut self, ty: &Type) -> String {
        for index in 0..self.declared.structs.len() {
            if let Some((field, _)) = self.fields(index).into_iter().find(|(_, it)| it == ty) {
                return self.about(&field, &["(struct:field $. $A)"], &[&Type::Struct(index)]);
            }
        }
        match self.path(|_, path| path.is_writable && path.ty == *ty) {
            Some(path) => self.read(&path, ty, |place| format!("(at (ptr {place}))")),
            None => self.literal(ty),
        }
    }

    pub fn switch_type(&mut self) -> Type {
        let otherwise = self.pick(&super::types::PRIMITIVES);
        self.type_such_that(Self::has_equality, otherwise)
    }

    /// A `match` whose arms `arm` writes.
    pub fn matching(&mut self, arm: impl Fn(&mut Self) -> String) -> String {
        let otherwise = Type::Maybe(self.some_type().boxed());
        let ty =
            self.type_such_that(|_, ty| matches!(ty, Type::Enum(_) | Type::Maybe(_)), otherwise);
        let variants = match &ty {
            Type::Maybe(value) => vec![
                Signature { name: "some".to_owned(), parameters: vec![Type::clone(value)] },
                Signature { name: "none".to_owned(), parameters: Vec::new() },
            ],
            Type::Enum(index) => self.variants(*index),
            _ => unreachable!("only these were asked for"),
        };
        let mut written = format!("(match {}", self.operand(&ty));
        for Signature { name, parameters } in variants {
            if self.one_in(6) {
                return format!("{written} (_ {}))", self.scoped(&arm));
            }
            written += &self.scoped(|writer| {
                let bind = |ty| if writer.one_in(5) { "_".to_owned() } else { writer.bind(ty) };
                let bindings = parameters.iter().map(bind).collect::<Vec<_>>().join(" ");
                let pattern =
                    if bindings.is_empty() { name } else { format!("({name} {bindings})") };
                format!(" ({pattern} {})", arm(writer))
            });
        }
        written + ")"
    }

    fn of_own_kind(&mut self, ty: &Type) -> String {
        match ty {
            Type::Int => self.int(),
            Type::Float => self.float(),
            Type::Bool => self.bool(),
            Type::String => self.string(),
            Type::Text => self.text(),
            Type::Subtype(_) if matches!(self.base(ty), Type::Int | Type::Float) => {
                self.form(&["(+ $A $A)", "(min $A $B)", "(abs $A)"], &[ty, &self.base(ty)])
            }
            Type::List(_) | Type::Set(_) | Type::Dict(..) | Type::Struct(_) if self.one_in(2) => {
                let original = self.operand(ty);
                self.changed(ty, &original)
            }
            Type::List(element) | Type::Set(element) => self.derived_collection(ty, element),
            Type::Pair(car, cdr) => {
                self.split_collection(car, cdr).unwrap_or_else(|| self.literal(ty))
            }
            Type::Maybe(value) => self.lookup(value),
            _ => self.literal(ty),
        }
    }
}
