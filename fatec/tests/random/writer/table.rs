//! Tables: variables whose outer lists and dictionaries never change size. An index into one needs
//! no guard, so it is free to draw, or to depend on what is being changed.

use super::{Position, Type, Variable, Writer};

/// Each pair is two ways to write a part of an index. Both are well typed and stay in the table.
const NEAR_TWINS: [(&str, &str); 5] = [
    ("(cast string (cast int ", "(cast string (cast float "),
    ("(rand 0 1)", "(rand 1 1)"),
    ("(rand 0 0)", "(rand 0 1)"),
    ("(mod (+ 0 ", "(mod (+ 1 "),
    ("(abs 0)", "(abs 1)"),
];

/// A longer part of a table is not written twice in one index, since that is slow to compile.
const LONGEST_DOUBLED: usize = 80;

#[derive(Clone)]
pub struct Table {
    /// How many steps lead from the variable to a part that may be changed.
    pub levels: usize,
    /// An int that depends on the first such part.
    probe: String,
}

impl Writer {
    /// Returns the declaration of a local, or declares a global.
    pub fn table(&mut self, is_local: bool) -> String {
        let mut ty = match self.below(12) {
            0..=2 => Type::Int,
            3..=5 => Type::Int.list(),
            6 => Type::Set(Type::Int.boxed()),
            7..=9 => {
                let second = self.pick(&[Type::Int, Type::String, Type::Int.list()]);
                self.structure(vec![Type::Int, second])
            }
            10 => Type::Ptr(self.pick(&[Type::Int, Type::Int.list()]).boxed()),
            _ => self.new_type(1),
        };
        let levels = self.pick(&[1, 1, 1, 2, 2, 2, 2, 3]);
        let strings_at = self.below(if levels == 3 { 12 } else { 3 });
        for level in 0..levels {
            ty = match self.below(5) {
                _ if level == strings_at => Type::Dict(Type::String.boxed(), ty.boxed()),
                0 => Type::Dict(Type::Int.boxed(), ty.boxed()),
                _ => ty.list(),
            };
        }
        let contents = |writer: &mut Self| writer.at_depth(0, |it| it.contents(&ty, levels));
        let value =
            if is_local { contents(self) } else { self.apart(Position::default(), contents) };
        let name = if is_local { self.local_name() } else { self.fresh_name("variable") };
        let declaration = format!("{} {name} {value}", self.spell(&ty));
        let table = Table { levels, probe: self.probe(&format!("(var {name})"), &ty, levels) };
        let variable = Variable { table: Some(table), ..Variable::new(name, &ty) };
        if is_local {
            self.scopes.last_mut().expect("locals are declared in a scope").push(variable);
            return format!("(local {declaration})");
        }
        self.declarations.push(format!("(global {declaration})"));
        self.globals.push(variable);
        String::new()
    }

    fn contents(&mut self, ty: &Type, levels: usize) -> String {
        let (keys, inner): (&[&str], _) = match ty {
            _ if levels == 0 => return self.leaf(ty),
            Type::Dict(key, value) if **key == Type::Int => (&["0", "1"], value),
            Type::Dict(_, value) => {
                (&["(string 0)", "(string 1)", "(string 0.0)", "(string 1.0)"], value)
            }
            Type::List(element) => {
                let [first, second] = [(); 2].map(|()| self.contents(element, levels - 1));
                return format!("(list:of {first} {second})");
            }
            _ => unreachable!("a table is made of lists and dictionaries"),
        };
        let entry = |key| format!("({key} {})", self.contents(inner, levels - 1));
        format!("(dict:of {})", keys.iter().map(entry).collect::<Vec<_>>().join(" "))
    }

    /// The parts differ, so that taking one for another shows.
    fn leaf(&mut self, ty: &Type) -> String {
        match ty {
            Type::Int => self.below(50).to_string(),
            _ if ty.element() == Some(Type::Int) => {
                self.form(&["(K:of $n $n)", "(K:of $n $n $n)", "(K:of 9 $n $n $n)"], &[ty])
            }
            _ => self.value(ty),
        }
    }

    fn probe(&self, place: &str, ty: &Type, levels: usize) -> String {
        let (place, ty) = match ty {
            Type::Ptr(target) => return self.measure(&format!("(at {place})"), target),
            _ if levels == 0 => return self.measure(place, ty),
            Type::Dict(key, value) if **key == Type::Int => {
                (format!("(dict:access 0 {place})"), value)
            }
            Type::Dict(_, value) => (format!("(dict:access (string 0) {place})"), value),
            Type::List(element) => (format!("(list:access 0 {place})"), element),
            _ => unreachable!("a table is made of lists and dictionaries"),
        };
        self.probe(&place, ty, levels - 1)
    }

    /// An int that depends on several parts of an innermost list or dictionary.
    fn total(&mut self, whole: &str, ty: &Type) -> String {
        let (parts, ty) = match ty {
            Type::Dict(_, value) => (format!("(dict:values {whole})"), Type::clone(value)),
            list => (whole.to_owned(), list.element().expect("a list has elements")),
        };
        if whole.len() < LONGEST_DOUBLED && !self.one_in(3) {
            let [first, second] =
                [0, 1].map(|index| self.probe(&format!("(list:access {index} {parts})"), &ty, 0));
            return format!("(+ {first} {second})");
        }
        let (term, ty) = (self.probe("(var b)", &ty, 0), self.spell(&ty));
        format!("(list:foldl (lambda ((int a) ({ty} b)) (+ a {term})) 0 {parts})")
    }

    /// A small int that depends on the value, if its type allows.
    pub fn measure(&self, value: &str, ty: &Type) -> String {
        match self.base(ty) {
            Type::Int => format!("(mod (cast int {value}) 7)"),
            Type::Float | Type::Bool | Type::String => {
                format!("(string:size (cast string {value}))")
            }
            Type::Text => format!("(string:size (text:plain {value}))"),
            Type::List(_) | Type::Set(_) | Type::Dict(..) => format!("(size {value})"),
            Type::Maybe(_) => format!("(if_else (maybe:is_some {value}) 1 0)"),
            Type::Pair(car, _) => self.measure(&format!("(car {value})"), &car),
            Type::Struct(index) => {
                let (field, ty) = &self.fields(index)[0];
                self.measure(&format!("(struct:field {field} {value})"), ty)
            }
            _ => "0".to_owned(),
        }
    }

    /// A step from `whole`, which is a `from` and `level` steps into the table.
    pub fn table_step(
        &mut self,
        (table, level): (&Table, usize),
        from: &Type,
        whole: &str,
        may_draw: bool,
    ) -> String {
        // The fields of a structure are changed one by one, so its index is the likeliest to move.
        let holds_structures =
            matches!(from, Type::List(it) | Type::Dict(_, it) if matches!(**it, Type::Struct(_)));
        let kind = if holds_structures && self.one_in(3) {
            3
        } else {
            self.below(if may_draw { 10 } else { 5 })
        };
        let index = match kind {
            0 | 1 => self.either("0 1").to_owned(),
            2 => self.pick(&["(abs 0)", "(abs 1)"]).to_owned(),
            3 | 4 => {
                let probe = if level + 1 == table.levels {
                    self.total(whole, from)
                } else {
                    table.probe.clone()
                };
                format!("(mod (+ {} {probe}) 2)", self.below(2))
            }
            5 if self.depth > 0 => self.at_depth(0, |it| it.form(&["(mod $i 2)"], &[])),
            _ => self.draw(),
        };
        let templates: &[&str] = match from {
            Type::Dict(key, _) if **key == Type::Int => &["(dict:access @ $.)"],
            Type::Dict(..) => &[
                "(dict:access (cast string @) $.)",
                "(dict:access (cast string (cast int (cast string @))) $.)",
                "(dict:access (cast string (cast float (cast string @))) $.)",
            ],
            _ => &["(list:access @ $.)", "(list:access @ $.)", "(access @ $.)", "(access $. @)"],
        };
        let (before, after) = self.pick(templates).split_once('@').expect("it has an index");
        before.replace("$.", whole) + &index + &after.replace("$.", whole)
    }

    /// 0 or 1, with an effect on what is drawn later.
    pub fn draw(&mut self) -> String {
        const DRAWS: [&str; 9] = [
            "(rand 0 1)",
            "(rand 0 1)",
            "(rand 0 1)",
            "(rand 0 0)",
            "(cast int (text:plain (vary cycle 1 0)))",
            "(cast int (text:plain (vary deck 0 1 1)))",
            "(list:access 0 (list:shuffle (list:of 0 1)))",
            "(eval (lambda () (rand 0 1)))",
            "(list:foldl (lambda ((int a) (int b)) (rand a b)) 0 (list:of 1))",
        ];
        if !self.one_in(3) {
            return self.pick(&DRAWS).to_owned();
        }
        if self.taken.insert(("callable", "next".to_owned())) {
            let body = self.pick(&[DRAWS[0], DRAWS[4], DRAWS[4], DRAWS[5]]);
            self.declarations.push(format!("(declare_computation next () {body})"));
        }
        "(next)".to_owned()
    }

    /// The same text, or often one that differs in a cast, a literal or an effect.
    pub fn twin_of(&mut self, place: &str) -> String {
        let mut twins = Vec::new();
        for (old, new) in NEAR_TWINS.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
            let swap = |(at, _)| [&place[..at], new, &place[at + old.len()..]].concat();
            twins.extend(place.match_indices(old).map(swap));
        }
        self.pick_any(&twins).filter(|_| !self.one_in(3)).unwrap_or(place.to_owned())
    }
}
