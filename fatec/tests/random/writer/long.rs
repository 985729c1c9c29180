//! Code that is long enough for the compiler to divide it among Rust functions.
//!
//! Most of it is filler that works on three locals from around it: `sum~`, `trail~` and `lap~`.

use std::mem;

use super::{Position, Writer, tall};

/// A conditional is divided above 64 outcomes.
const OUTCOMES: usize = 66;
/// Anything else is divided above 600 expressions, and a piece of filler has about seven.
const PIECES: usize = 120;

const VALUES: &[&str] = &[
    "(mod (+ (* sum~ 3) lap~ $n) 1009)",
    "(+ (list:size trail~) (* lap~ $n) (mod sum~ 5))",
    "(if_else (< (mod sum~ 3) lap~) (- sum~ $n) $n)",
    "(let ((half~ (/ sum~ 2))) (+ half~ lap~ $n))",
    "(+ (mod $i 7) (mod sum~ 100) lap~)",
    "(- (mod sum~ 100) (* $d 3) lap~)",
];

impl Writer {
    pub fn long_code(&mut self) -> String {
        self.instructions_left += 2;
        let code = self.scoped(|writer| writer.at_depth(0, Self::long_part));
        let shown = "Sum (var sum~), trail (list:size trail~).".to_owned();
        let locals = "(local int sum~ 1) (local (list int) trail~) (local int lap~ 1)".to_owned();
        tall("if (true)", &[locals, code, shown])
    }

    fn long_part(&mut self) -> String {
        match self.below(8) {
            0 => {
                let value = self.long_conditional(Self::filler_value);
                let user = self.pick(&["(set! sum~ $.)", "( Got $. in (var lap~). )"]);
                laps(&[self.about(&value, &[user], &[])])
            }
            1 => {
                let in_loop = mem::replace(&mut self.position.in_loop, true);
                let conditional = match self.one_in(3) {
                    true => self.picking(OUTCOMES, Self::filler_instruction),
                    false => self.long_conditional(Self::filler_instruction),
                };
                self.position.in_loop = in_loop;
                laps(&[conditional])
            }
            2 => {
                let conditional = self.long_conditional(Self::filler_entry);
                self.long_choice(&[conditional])
            }
            3 => {
                let entries = self.several(PIECES, PIECES + 20, Self::filler_entry);
                self.long_choice(&entries)
            }
            4 => {
                let item = |writer: &mut Self| match writer.below(12) {
                    0 => writer.paragraph_item(),
                    1 => format!("(if_else (< sum~ lap~) {} (default text))", writer.tag()),
                    2 => writer.tag(),
                    _ => writer.filler_value(),
                };
                let items = self.several(PIECES, PIECES + 20, item).join("\n");
                match self.below(3) {
                    0 => format!("( Many: {items} )"),
                    1 => format!("({}: Many: {items} so (glue))", self.speaker()),
                    _ => format!("(player_choice! (option (Many: {items}) You chose (echo)))"),
                }
            }
            5 => self.long_run().join("\n"),
            6 => {
                let in_loop = mem::replace(&mut self.position.in_loop, true);
                let body = self.long_run();
                self.position.in_loop = in_loop;
                laps(&body)
            }
            _ => {
                let position = Position { nesting: 1, ..Position::default() };
                let mut body = self.apart(position, Self::long_run);
                body.push("(set! (at result~) sum~)".to_owned());
                let parameters = "(int sum~) ((list int) trail~) (int lap~) ((ptr int) result~)";
                self.declarations
                    .push(tall(&format!("define_sequence long~ ({parameters})"), &body));
                "(visit! long~ sum~ trail~ 2 (ptr sum~))".to_owned()
            }
        }
    }

    fn long_choice(&mut self, entries: &[String]) -> String {
        // A variable that is pointed to may be kept elsewhere than one that is not.
        let target = self.either("lap~ sum~");
        let head = format!("for ((lap~ 0) (aim~ (ptr {target}))) (< lap~ 4) ((lap~ (+ lap~ 1)))");
        let entries = match self.below(3) {
            0 => vec![tall("enabled_if (< lap~ 2)", entries)],
            _ => entries.to_vec(),
        };
        let last = self.pick(&["(option (Leave (var sum~)))", "(otherwise Left (var sum~).)"]);
        tall("player_choice!", &[tall(&head, &entries), last.to_owned()])
    }

    fn long_conditional(&mut self, outcome: fn(&mut Self) -> String) -> String {
        let count = OUTCOMES + self.below(10);
        let subject = self.pick(&["(rand 60 70)", "(rand 0 70)", "(mod (+ 63 lap~ sum~) 70)"]);
        let mut arms = |case: &dyn Fn(usize) -> String| -> Vec<_> {
            (0..count).map(|number| format!("({} {})", case(number), outcome(self))).collect()
        };
        match count % 5 {
            0 | 1 => {
                let arms = arms(&|number| number.to_string());
                tall(&format!("switch {subject}"), &[arms, vec![outcome(self)]].concat())
            }
            2 | 3 => tall("cond", &arms(&|number| format!("(=< {subject} {number})"))),
            _ => {
                let arms = arms(&|number| format!("v{number}"));
                let variants: String = (0..count).map(|number| format!(" (v{number})")).collect();
                self.declarations.push(format!("(declare_enum_type #long~{variants})"));
                let some = "(list:of (#long~:v1) (#long~:v64) (#long~:v65))";
                tall(&format!("match (list:access (rand 0 2) {some})"), &arms)
            }
        }
    }

    /// Later instructions use the locals that earlier ones declare.
    fn long_run(&mut self) -> Vec<String> {
        let pauses = self.one_in(2);
        let mut run = vec!["(local int kept~0 sum~)".to_owned()];
        let mut locals = 1;
        for _ in 0..PIECES {
            let (old, value) = (self.below(locals), self.filler_value());
            run.push(match self.below(16) {
                0 => {
                    locals += 1;
                    format!("(local int kept~{} {value})", locals - 1)
                }
                1 => format!("(set! kept~{old} {value})"),
                2 => format!("(set! sum~ (mod (+ sum~ kept~{old}) 1009))"),
                3 if pauses => self.filler_instruction(),
                4 | 5 => format!("(list:add! {value} trail~)"),
                _ => format!("(set! sum~ {value})"),
            });
        }
        run
    }

    fn filler_value(&mut self) -> String {
        self.form(VALUES, &[])
    }

    fn filler_instruction(&mut self) -> String {
        let value = self.filler_value();
        match self.below(12) {
            0 if self.instructions_left > 0 => tall("if (true)", &self.block(1)),
            1 if self.position.in_loop => format!("(if (< {value} 3) (break!))"),
            2 | 3 => format!("( Passing {value} )"),
            4 => format!("(list:add! {value} trail~)"),
            5 => format!("(if (true) (++! sum~) Held {value} (glue))"),
            _ => format!("(set! sum~ {value})"),
        }
    }

    fn filler_entry(&mut self) -> String {
        let value = self.filler_value();
        let templates = [
            "(option (Take $.) (set! sum~ (+ lap~ $n)))",
            "(if (= (mod $. 4) 0) (option (Rare (at aim~)) (list:add! lap~ trail~)))",
            "(if (< $. 0) (option (Low) Lap (var lap~).))",
            "(enabled_if (= (mod $. 2) 0) (option (Even (var lap~)) (echo) it is.))",
            "(for ((inner~ 0)) (< inner~ 1) ((inner~ 1) (lap~ (+ lap~ 1))) (option (Skip $.)))",
        ];
        self.about(&value, &templates, &[])
    }
}

fn laps(body: &[String]) -> String {
    tall("for (set! lap~ 0) (< lap~ 3) (++! lap~)", body)
}
