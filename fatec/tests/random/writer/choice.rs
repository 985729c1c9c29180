//! Choices.

use std::mem;

use super::{Signature, Type, Writer, tall};

impl Writer {
    pub fn choice(&mut self) -> String {
        let mut entries = self.several(1, 2, Self::entry);
        if !self.one_in(20) {
            entries.push(format!("(option ({}))", self.string_word()));
        }
        tall(self.either("player_choice! player_choice! choice! player_choice"), &entries)
    }

    fn entry(&mut self) -> String {
        if self.position.nesting > 3 || self.instructions_left == 0 {
            return self.offer();
        }
        self.position.nesting += 1;
        let entry = self.scoped(|writer| match writer.below(14) {
            0 => tall(&writer.form(&["if $b", ""], &[]), &writer.several(1, 2, Self::entry)),
            1 => writer.branching(Self::entry),
            2 => writer.matching(Self::entry),
            3 | 4 if !writer.position.in_choice_loop => tall("once", &[writer.entry()]),
            5 | 6 => {
                let head = writer.walk();
                writer.looped(&head)
            }
            7 => writer.counted_entries(),
            _ => writer.offer(),
        });
        self.position.nesting -= 1;
        entry
    }

    fn counted_entries(&mut self) -> String {
        let counter = self.bind_as(&Type::Int, false);
        let ty = self.some_type();
        let first = self.value(&ty);
        let (name, next) = (self.bind(&ty), self.at_depth(1, |writer| writer.value(&ty)));
        self.looped(&format!(
            "for (({counter} 0) ({name} {first})) (< {counter} 2) (({counter} (+ {counter} 1)) ({name} {next}))"
        ))
    }

    fn looped(&mut self, head: &str) -> String {
        let outer = mem::replace(&mut self.position.in_choice_loop, true);
        let entry = self.entry();
        self.position.in_choice_loop = outer;
        tall(head, &[entry])
    }

    fn offer(&mut self) -> String {
        let head = if self.one_in(5) {
            let Signature { name, parameters } = self.signature("declare_input_event");
            format!("event ({name} {})", self.arguments(&parameters))
        } else {
            self.form(&["option ($P)", "option ($P)", "option ($0)"], &[&Type::Text])
        };
        tall(&head, &self.block(2))
    }
}
