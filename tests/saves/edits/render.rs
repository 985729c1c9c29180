//! Writes a model story in Fate, one statement or arm to a line.

use std::collections::HashMap;

use fatec::source::MemoryFiles;

use super::model::{Arm, Id, Kind, Sequence, Statement, Story, Test, Variable};

pub const MAIN_FILE: &str = "story.fate";
const OTHER_FILE: &str = "more.fate";

pub struct Rendered {
    /// The main file, then the other.
    pub texts: [String; 2],
    /// What starts on each line, by the name of its file and its number.
    pub ids: HashMap<(&'static str, u32), Id>,
}

impl Rendered {
    pub fn files(&self) -> MemoryFiles {
        [MAIN_FILE, OTHER_FILE].into_iter().zip(self.texts.clone()).collect()
    }
}

struct Writer<'s> {
    story: &'s Story,
    file: usize,
    lines: [u32; 2],
    out: Rendered,
}

pub fn render(story: &Story) -> Rendered {
    let out = Rendered { texts: Default::default(), ids: HashMap::new() };
    let mut writer = Writer { story, file: 1, lines: [0; 2], out };
    writer.line(None, "(fate_version 1)");
    writer.file = 0;
    writer.declarations();
    story.sequences.iter().for_each(|sequence| writer.sequence(sequence));
    writer.file = 0;
    writer.line(None, &format!("(require {OTHER_FILE})"));
    writer.line(None, &format!("(jump_to! {} 1)", writer.name("scene", story.first_sequence())));
    writer.out
}

impl Writer<'_> {
    fn line(&mut self, id: Option<Id>, line: &str) {
        self.out.texts[self.file] += line;
        self.out.texts[self.file] += "\n";
        self.lines[self.file] += 1;
        let place = ([MAIN_FILE, OTHER_FILE][self.file], self.lines[self.file]);
        self.out.ids.extend(id.map(|id| (place, id)));
    }

    fn name(&self, stem: &str, id: Id) -> String {
        format!("{}{stem}{id}", if self.story.renamed.contains(&id) { "new_" } else { "" })
    }

    fn rename(&mut self, kind: &str, stem: &str, id: Id) {
        if self.story.renamed.contains(&id) {
            self.line(None, &format!("(declare_rename {kind} {stem}{id} {})", self.name(stem, id)));
        }
    }

    fn variable(&self, variable: Variable) -> String {
        match variable {
            Variable::Global(id) => self.name("g", id),
            Variable::Field(id) => format!("hero.{}", self.name("f", id)),
            Variable::Local(id) => format!("l{id}"),
            Variable::Mood => "mood".to_owned(),
        }
    }

    fn test(&self, test: Test) -> String {
        let is_even = format!("(= (% {} 2) 0)", self.variable(test.variable));
        if test.is_negated { format!("(not {is_even})") } else { is_even }
    }

    fn declarations(&mut self) {
        let story = self.story;
        self.line(None, "(fate_version 1)");
        let fields: String =
            story.fields.iter().map(|id| format!(" (int {})", self.name("f", *id))).collect();
        self.line(None, &format!("(declare_structure #hero{fields}) (global #hero hero)"));
        let variants: String = story.variants.iter().map(|id| format!(" (v{id})")).collect();
        self.line(None, &format!("(declare_enum_type #mood{variants})"));
        self.line(None, &format!("(global #mood mood (#mood:v{}))", story.first_mood));
        self.line(
            None,
            if story.is_spare_a_float { "(global float spare)" } else { "(global int spare)" },
        );
        for &(id, value) in &story.globals {
            self.line(None, &format!("(global int {} {value})", self.name("g", id)));
            self.rename("global", "g", id);
        }
        story.fields.iter().for_each(|id| self.rename("field #hero", "f", *id));
        story.sequences.iter().for_each(|sequence| self.rename("sequence", "scene", sequence.id));
    }

    fn sequence(&mut self, sequence: &Sequence) {
        self.file = usize::from(sequence.is_in_another_file);
        self.line(
            None,
            &format!("(define_sequence {} ((int _foes))", self.name("scene", sequence.id)),
        );
        self.block(&sequence.body, ")");
    }

    fn block(&mut self, block: &[Statement], close: &str) {
        block.iter().for_each(|statement| self.statement(statement));
        self.line(None, close);
    }

    fn statement(&mut self, statement: &Statement) {
        let (id, arms) = (statement.id, &statement.arms[..]);
        let head = match &statement.kind {
            Kind::Say(prose, None) => format!("( {prose} )"),
            Kind::Say(prose, Some(it)) => format!("( {prose} (var {}) )", self.variable(*it)),
            Kind::Add(it, amount) => format!("(set! {0} (+ {0} {amount}))", self.variable(*it)),
            Kind::SetMood(variant) => format!("(set! mood (#mood:v{variant}))"),
            Kind::Local(value) => format!("(local int l{id} {value})"),
            Kind::Ask(prose, it) => {
                format!("(prompt_integer! (ptr {}) 0 9 {prose})", self.name("g", *it))
            }
            Kind::Visit(target, foes) => format!("(visit! {} {foes})", self.name("scene", *target)),
            Kind::Choice => "(player_choice!".to_owned(),
            Kind::Loop => format!("(foreach (list:range 1 2 1) l{id}"),
            Kind::Conditional => match arms {
                [Arm { test: Some(test), .. }, Arm { test: None, .. }] => {
                    format!("(if_else {}", self.test(*test))
                }
                _ => "(cond".to_owned(),
            },
        };
        self.line(Some(id), &head);
        for arm in arms {
            let (mut open, mut close) = match (&statement.kind, arm.test) {
                (Kind::Choice, _) => (format!("(option ( {} )", arm.label), ")".to_owned()),
                (_, Some(test)) if head == "(cond" => {
                    (format!("({} (", self.test(test)), "))".into())
                }
                _ => ("(".to_owned(), ")".to_owned()),
            };
            if let (Kind::Choice, Some(test)) = (&statement.kind, arm.test) {
                (open, close) = (format!("(if {} {open}", self.test(test)), close + ")");
            }
            if arm.is_once {
                (open, close) = (format!("(once {open}"), close + ")");
            }
            self.line(Some(arm.id), &open);
            self.block(&arm.body, &close);
        }
        if !arms.is_empty() {
            self.line(None, ")");
        }
    }
}
