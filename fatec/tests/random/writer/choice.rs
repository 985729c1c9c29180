//! Choices.

use std::mem;

use super::{Position, Signature, Type, Variable, Writer, tall};

impl Writer {
    pub fn choice(&mut self) -> String {
        self.position.choice += 1;
        let mut entries = self.several(1, 2, Self::entry);
        self.position.choice -= 1;
        match self.below(20) {
            0 => {}
            1..=4 => entries.push(self.otherwise()),
            5 | 6 => entries.push(self.new_options(true)),
            _ => entries.push(format!("(option ({}))", self.string_word())),
        }
        tall(self.either("player_choice! player_choice! choice! player_choice"), &entries)
    }

    fn otherwise(&mut self) -> String {
        tall("otherwise", &self.block(2))
    }

    fn shared_entry(&mut self) -> String {
        let Position { in_loop, in_choice_loop, .. } = self.position;
        let mut known = self.declared.options.clone();
        known.retain(|(_, breaks)| (in_loop || !breaks) && !in_choice_loop);
        match self.pick_any(&known) {
            Some((options, _)) if !self.one_in(3) => {
                self.unless_too_often(|writer| writer.use_options(&options))
            }
            _ => self.new_options(false),
        }
    }

    /// Declares entries to share, and uses them. Only a last entry may end in an `otherwise`.
    fn new_options(&mut self, is_last: bool) -> String {
        let (name, parameters) = (self.fresh_name("options"), self.several(0, 2, Self::some_type));
        let position = Position { has_echo: false, ..self.position.clone() };
        let definition = self.apart(position, |writer| {
            let head = format!("define_options {name} {}", writer.parameters(&parameters));
            let mut entries = writer.several(1, 2, Self::entry);
            entries.extend(is_last.then(|| writer.otherwise()));
            tall(&head, &entries)
        });
        self.declarations.push(definition);
        let options = Signature { name, parameters };
        self.declared.options.extend((!is_last).then(|| (options.clone(), self.position.in_loop)));
        self.use_options(&options)
    }

    fn use_options(&mut self, Signature { name, parameters }: &Signature) -> String {
        self.growth += 1;
        format!("(options {name} {})", self.arguments(parameters))
    }

    fn named_entry(&mut self) -> String {
        let name = self.fresh_name("entry");
        self.declared.entry_names.push(name.clone());
        let counted = format!("(if (> (chosen {name}) 0) (option (Again (chosen {name}))))");
        tall("", &[tall(&format!("named {name}"), &[self.entry()]), counted])
    }

    fn entry(&mut self) -> String {
        if self.position.nesting > 3 || self.instructions_left == 0 {
            return self.offer();
        }
        self.position.nesting += 1;
        let entry = self.scoped(|writer| match writer.below(22) {
            0 => tall(&writer.form(&["if $b", ""], &[]), &writer.several(1, 2, Self::entry)),
            1 => writer.branching(Self::entry),
            2 => writer.matching(Self::entry),
            3 | 4 if !writer.position.in_choice_loop => tall("once", &[writer.entry()]),
            5 | 6 => tall(&writer.walk(), &[writer.looped_entry()]),
            7..=9 => writer.counted_entries(),
            10..=12 if writer.position.in_choice_loop => writer.counted_entries(),
            14..=16 => {
                let head = writer.form(&["enabled_if $b", "enabled_if (= $d 0)"], &[]);
                tall(&head, &writer.several(1, 2, Self::entry))
            }
            17 | 18 => writer.named_entry(),
            19..=21 => writer.shared_entry(),
            _ => writer.offer(),
        });
        self.position.nesting -= 1;
        entry
    }

    fn counted_entries(&mut self) -> String {
        let counter = self.bind_as(&Type::Int, false);
        let ty = self.some_type();
        let first = self.value(&ty);
        let name = self.bind(&ty);
        let choice = Some(self.position.choice);
        self.scopes.last_mut().into_iter().flatten().for_each(|own| own.choice = choice);
        // Those of an outer `for` are among them.
        let mut variables = self.visible();
        variables.retain(|variable| variable.choice == choice);
        let mut updates = format!("({counter} (+ {counter} 1))");
        for _ in 0..=self.below(2) {
            let Variable { name, ty, is_writable, .. } = self.pick(&variables);
            let next = if is_writable {
                self.at_depth(1, |writer| writer.value(&ty))
            } else {
                format!("(+ {name} {})", self.draw())
            };
            updates += &format!(" ({name} {next})");
        }
        let (mut declarations, mut entries) =
            (format!("({counter} 0) ({name} {first})"), Vec::new());
        if self.one_in(2) {
            let target = self.pick(&variables);
            declarations += &format!(" (aim~ (ptr {}))", target.name);
            entries.push(self.offer_through_pointer(&target));
        }
        entries.push(self.looped_entry());
        let rounds = 2 + self.below(2);
        tall(&format!("for ({declarations}) (< {counter} {rounds}) ({updates})"), &entries)
    }

    /// `aim~` points to the variable while the options are gathered, and is dead in the body.
    fn offer_through_pointer(&mut self, Variable { name, ty, .. }: &Variable) -> String {
        let (target, same) = (self.measure("(at aim~)", ty), format!("(= aim~ (ptr {name}))"));
        let body = match self.below(10) {
            0 => format!("Gone {target}"),
            1..=3 => format!("Same {same}"),
            _ => self.record(&format!("(var {name})"), ty),
        };
        format!("(option (Door {target} {same}) {body})")
    }

    fn looped_entry(&mut self) -> String {
        let outer = mem::replace(&mut self.position.in_choice_loop, true);
        let entry = self.entry();
        self.position.in_choice_loop = outer;
        entry
    }

    fn offer(&mut self) -> String {
        let is_event = self.one_in(5);
        let head = if is_event {
            let Signature { name, parameters } = self.signature("declare_input_event");
            format!("event ({name} {})", self.arguments(&parameters))
        } else if self.one_in(3) {
            self.form(&["option ($0)"], &[&Type::Text])
        } else {
            format!("option ({})", self.line())
        };
        let had_echo = mem::replace(&mut self.position.has_echo, !is_event);
        let body = self.block(2);
        self.position.has_echo = had_echo;
        tall(&head, &body)
    }
}
