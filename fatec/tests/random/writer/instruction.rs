//! Instructions.

use std::mem;

use super::{Signature, Type, Writer, tall};

impl Writer {
    pub fn instruction(&mut self) -> String {
        let instruction = self.any_instruction();
        // A conditional that joined the words after it would have its glue within a paragraph.
        if instruction.contains("(glue)") { format!("\n{instruction}\n\n") } else { instruction }
    }

    fn any_instruction(&mut self) -> String {
        let depth = self.pick(&[0, 1, 1, 1, 1, 2, 2, 3]);
        if self.owes_long_code && self.position.nesting < 3 && self.one_in(4) {
            self.owes_long_code = false;
            return self.long_code();
        }
        if self.instructions_left == 0 {
            return self.at_depth(0, Self::spoken);
        }
        self.instructions_left -= 1;
        let kinds = if self.position.nesting < 3 { 41 } else { 25 };
        self.at_depth(depth, |writer| match writer.below(kinds) {
            0..=7 | 21..=24 => writer.write(),
            8..=10 => writer.local(),
            11..=13 => writer.spoken(),
            14 => writer.prompt(),
            15 if writer.one_in(2) => writer.form(&["(assert! $b $P)", "(assert $b $P)"], &[]),
            15 => writer.command(),
            16 | 17 => writer.visit(),
            18 | 19 => match writer.exit() {
                Some(exit) => writer.about(&exit, &["(if $b $.)"], &[]),
                None => writer.local(),
            },
            20 => writer.heap_cell(),
            25..=27 => writer.conditional(),
            28 | 29 => writer.counted_loop(),
            30..=32 => writer.for_each(),
            33 => writer.shrinking_walk(),
            34 => writer.repeated(|writer| writer.picking(1, |it| it.block(2).join("\n"))),
            35 | 36 => writer.repeated(Self::choice),
            _ => writer.choice(),
        })
    }

    /// The instructions of a new scope.
    pub fn block(&mut self, most: usize) -> Vec<String> {
        self.scoped(|writer| writer.instructions(most))
    }

    fn instructions(&mut self, most: usize) -> Vec<String> {
        self.position.nesting += 1;
        let in_choice_loop = mem::take(&mut self.position.in_choice_loop);
        let mut instructions =
            self.several(1, most.min(self.instructions_left).max(1), Self::instruction);
        if self.one_in(4) {
            instructions.extend(self.record_local(|_| true));
        }
        if self.one_in(8) {
            instructions.extend(self.at_depth(0, Self::exit));
        }
        self.position.in_choice_loop = in_choice_loop;
        self.position.nesting -= 1;
        instructions
    }

    fn group(&mut self) -> String {
        if self.one_in(8) { "( )".to_owned() } else { tall("", &self.block(2)) }
    }

    fn local(&mut self) -> String {
        if self.one_in(4) {
            return self.table(true);
        }
        let ty = match self.below(4) {
            0 => Type::Ptr(self.some_type().boxed()),
            1 => self.new_type(1),
            _ => self.some_type(),
        };
        let (spelled, value) = match self.below(8) {
            0 if self.has_safe_default(&ty) => (self.spell(&ty), String::new()),
            1 | 2 => ("auto".to_owned(), self.value(&ty)),
            _ => (self.spell(&ty), self.fitting(&ty)),
        };
        format!("(local {spelled} {} {value})", self.bind(&ty))
    }

    fn heap_cell(&mut self) -> String {
        let ty = self.some_type();
        self.scoped(|writer| {
            let (value, pointer) = (writer.value(&ty), Type::Ptr(ty.boxed()));
            let (spelled, first) = (writer.spell(&pointer), writer.bind(&ty));
            let name = writer.bind_as(&pointer, false);
            let mut parts = vec![
                format!("(local auto {first} {value}) (local {spelled} {name})"),
                format!("(allocate! {name}) (set! (at {name}) (var {first}))"),
            ];
            parts.push(tall("if (true)", &writer.block(2)));
            parts.push(format!("({} {name})", writer.either("free! delete! release")));
            tall("if (true)", &parts)
        })
    }

    fn prompt(&mut self) -> String {
        let (ty, template) = self.pick(&[
            (Type::Int, "(prompt_integer! $. (min 0 $i) 9 $P)"),
            (Type::Int, "(prompt_integer $. $n 4 $P)"),
            (Type::Float, "(prompt_float! $. -1.5 (max 2.0 $f) $P)"),
            (Type::String, "(prompt_string! $. 0 (max 3 $i) $P)"),
            (Type::String.list(), "(prompt_command! $. 1 20 $P)"),
        ]);
        let path = self.writable(&ty);
        let place = self.place(&path);
        let target = self.bare(place.text.clone());
        let target = if self.one_in(2) { format!("(ptr {target})") } else { target };
        place.guarded(self.about(&target, &[template], &[]))
    }

    fn command(&mut self) -> String {
        let Signature { name, parameters } = self.signature("declare_extra_instruction");
        let head = if self.one_in(4) { format!("#{name}") } else { format!("{name}!") };
        format!("({head} {})", self.arguments(&parameters))
    }

    fn visit(&mut self) -> String {
        if self.one_in(4) {
            self.growth += 1;
            let parameters = self.several(0, 2, Self::some_type);
            let name = self.declared_instruction(&parameters);
            return self
                .unless_too_often(|writer| format!("({name}! {})", writer.arguments(&parameters)));
        }
        let head = self.either("visit! visit! call! visit callProc!");
        self.transfer(head)
    }

    fn transfer(&mut self, head: &str) -> String {
        self.growth += 1;
        let stored = self.type_such_that(|_, ty| matches!(ty, Type::Sequence(_)), Type::Int);
        let (target, parameters) = match &stored {
            Type::Sequence(parameters) if !self.one_in(3) => {
                (self.value(&stored), parameters.clone())
            }
            _ => {
                let parameters = self.several(0, 2, |writer| match writer.some_type() {
                    ty if writer.one_in(3) => Type::Ptr(ty.boxed()),
                    ty => ty,
                });
                (self.sequence(&parameters), parameters)
            }
        };
        self.unless_too_often(|writer| {
            format!("({head} {target} {})", writer.arguments(&parameters))
        })
    }

    /// Every cycle of visits passes through a sequence, which stops taking part after a while.
    pub fn unless_too_often(&mut self, transfer: impl FnOnce(&mut Self) -> String) -> String {
        let transfer = transfer(self);
        match &self.position.sequence {
            Some(sequence) => format!("(if (< (visits {sequence}) 3) {transfer})"),
            None => transfer,
        }
    }

    /// A way out of the loop or the sequence. Few of them end the story early.
    fn exit(&mut self) -> Option<String> {
        if self.position.in_loop && !self.one_in(4) {
            return Some(self.either("(break!) (break!) (break)").to_owned());
        }
        if self.position.sequence.is_none() && !self.one_in(6) {
            return None;
        }
        Some(match self.below(12) {
            0 => "(end!)".to_owned(),
            1..=5 => self.either("(done!) (done)").to_owned(),
            _ => {
                let head = self.either("jump_to! jump_to goTo! continue_as!");
                self.transfer(head)
            }
        })
    }

    fn conditional(&mut self) -> String {
        if self.one_in(3) {
            return self.matching(|writer| writer.instructions(2).join("\n"));
        }
        if self.one_in(4) {
            return tall(&self.form(&["if $b"], &[]), &self.block(3));
        }
        self.branching(Self::group)
    }

    /// An `if_else`, `cond` or `switch` whose branches `branch` writes.
    pub fn branching(&mut self, branch: fn(&mut Self) -> String) -> String {
        let arms = |writer: &mut Self, ty: &Type| {
            writer.several(1, 2, |writer| format!("({} {})", writer.value(ty), branch(writer)))
        };
        match self.below(3) {
            0 => tall(&self.form(&["if_else $b"], &[]), &[branch(self), branch(self)]),
            1 => tall("cond", &arms(self, &Type::Bool)),
            _ => {
                let subject = self.switch_type();
                let (head, mut arms) =
                    (self.form(&["switch $A"], &[&subject]), arms(self, &subject));
                arms.push(branch(self));
                tall(&head, &arms)
            }
        }
    }

    /// For what remembers its earlier runs.
    fn repeated(&mut self, write: fn(&mut Self) -> String) -> String {
        let in_loop = mem::replace(&mut self.position.in_loop, true);
        let body = write(self);
        self.position.in_loop = in_loop;
        tall("foreach (list:range 1 3 1) again~", &[body])
    }

    fn loop_body(&mut self) -> Vec<String> {
        let in_loop = mem::replace(&mut self.position.in_loop, true);
        let body = self.instructions(3);
        self.position.in_loop = in_loop;
        body
    }

    pub fn loop_body_in_scope(&mut self) -> Vec<String> {
        self.scoped(Self::loop_body)
    }

    fn counted_loop(&mut self) -> String {
        let test = |writer: &mut Self, counter: &str| {
            writer.about(counter, &["(< $. 2)", "(< $. 3)", "(and (< $. 3) $b)"], &[])
        };
        if self.one_in(2) {
            return self.scoped(|writer| {
                let counter = writer.bind_as(&Type::Int, false);
                let test = test(writer, &counter);
                let pause = if writer.one_in(4) { "step taken" } else { "" };
                let head =
                    format!("for (local int {counter} 0) {test} ( (++! {counter}) {pause} )");
                tall(&head, &writer.loop_body())
            });
        }
        let counter = self.bind_as(&Type::Int, false);
        let (head, test) = (self.either("while do_while"), test(self, &counter));
        let body = [vec![format!("(++! {counter})")], self.loop_body_in_scope()].concat();
        format!("(local int {counter})\n{}", tall(&format!("{head} {test}"), &body))
    }

    /// The head of a `foreach`. It declares the variable in the present scope.
    pub fn walk(&mut self) -> String {
        let is_walked =
            |_: &Self, ty: &Type| matches!(ty, Type::List(_) | Type::Set(_) | Type::Dict(..));
        let ty = self.type_such_that(is_walked, Type::Int.list());
        let element = match ty.clone() {
            Type::Dict(key, value) => Type::Pair(key, value),
            _ => ty.element().expect("a collection has elements"),
        };
        let collection = match self.below(5) {
            0 if element == Type::Int => self.form(&["(list:range $n (mod $i 4) 1)"], &[]),
            _ => self.operand(&ty),
        };
        self.focus = Some(collection.clone());
        format!("{} {collection} {}", self.either("foreach for_each"), self.bind(&element))
    }

    fn for_each(&mut self) -> String {
        self.scoped(|writer| {
            let (head, growth) = (writer.walk(), writer.growth);
            let mut body = writer.loop_body();
            if writer.growth > growth {
                body.insert(0, writer.round_limit());
            }
            tall(&head, &body)
        })
    }
}
