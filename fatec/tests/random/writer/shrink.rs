//! A `foreach` whose collection shrinks, moves or vanishes under it.

use super::{Type, Writer, tall};

/// A variable `$.` that holds lists of ints.
#[derive(Clone)]
struct Holder {
    ty: Type,
    /// Fills it. `ROW` is a list.
    setup: &'static str,
    /// The list that is walked. `KEY` is 0 or 1.
    list: &'static str,
    /// Each leaves some list there.
    moves: &'static [&'static str],
    /// Each may leave none.
    removals: &'static [&'static str],
}

impl Writer {
    pub fn shrinking_walk(&mut self) -> String {
        let Holder { ty, setup, list, moves, removals } = self.holder();
        let (size, is_global) = (1 + self.below(3), self.one_in(2));
        let (name, declaration) = match is_global {
            true => (self.unlisted_global(&ty), String::new()),
            false => ("held~".to_owned(), format!("(local {} held~)", self.spell(&ty))),
        };
        let key = if self.one_in(3) { self.draw() } else { "key~".to_owned() };
        let list = list.replace("KEY", &key);
        let shrinks = ["(list:sublist! 0 1 LIST)", "(list:remove! item~ LIST)", "(clear! LIST)"];
        let (change, round) = match self.below(5) {
            0 => (self.pick(&shrinks), 1 + self.below(size)),
            1 => (self.pick(moves), 1 + self.below(size)),
            // Before the last round, this is a fault.
            _ if self.one_in(8) => (self.pick(removals), 1),
            _ => (self.pick(removals), size),
        };
        let row = ["(list:of 1)", "(list:of 1 2)", "(list:of 1 2 3)"][size - 1];
        let mut fill = |template: &str| {
            self.about(&name, &[&template.replace("LIST", &list).replace("ROW", row)], &[])
        };
        let (setup, list) = (fill(setup), fill("LIST"));
        let mut body = vec![format!("(if (= item~ {round}) {})", fill(change))];
        body.push(self.record("(var item~)", &Type::Int));
        body.extend(self.one_in(3).then(|| self.loop_body_in_scope()).into_iter().flatten());
        let walk = tall(&format!("foreach {list} item~"), &body);
        let start = format!("{declaration} (local int key~ {})", self.below(2));
        tall("if (true)", &[start, setup, walk])
    }

    fn holder(&mut self) -> Holder {
        let row = Type::Int.list();
        self.pick(&[
            Holder {
                ty: Type::Dict(Type::Int.boxed(), row.boxed()),
                setup: "(set! $. (dict:of (0 ROW) (1 (list:reverse ROW))))",
                list: "(dict:access KEY $.)",
                moves: &["(set! key~ (- 1 key~))", "(dict:set! key~ (list:of 7 8) $.)"],
                removals: &["(dict:remove! key~ $.)", "(clear! $.)"],
            },
            Holder {
                ty: row.list(),
                setup: "(set! $. (list:of ROW (list:add 4 ROW)))",
                list: "(list:access KEY $.)",
                moves: &["(++! key~)", "(list:reverse! $.)", "(list:push_left! (list:of 7 8) $.)"],
                removals: &["(list:sublist! 0 key~ $.)", "(clear! $.)"],
            },
            Holder {
                ty: Type::Ptr(row.boxed()),
                setup: "(allocate! $.) (set! (at $.) ROW)",
                list: "(at $.)",
                moves: &["(allocate! $.)", "(set! (at $.) (list:of 7 8))"],
                removals: &["(free! $.)", "(set! $. (default (ptr (list int))))"],
            },
        ])
    }
}
