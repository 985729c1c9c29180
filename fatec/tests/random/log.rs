//! How a play is answered and written down. The driver and the evaluator's host both use this.

/// The seeds with which each story is played.
pub const PLAYS: [u64; 3] = [1, 2, 3];

/// The driver puts these around each variant, since it cannot tell which ones are handles.
pub const BRACKETS: [char; 2] = ['«', '»'];

/// A transcript in which each event is followed by the globals.
pub struct Log {
    pub lines: String,

    random: u64,
}

impl Log {
    pub fn new(seed: u64) -> Self {
        Self { lines: String::new(), random: seed }
    }

    pub fn event(&mut self, lines: &str, mut globals: Vec<(String, String)>) {
        self.lines += &format!("{lines}\n");
        globals.sort();
        for (name, value) in globals {
            self.lines += &format!("= {name} {value}\n");
        }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.random >> 33) as usize % limit
    }

    fn answer<T: std::fmt::Display>(&mut self, answer: T) -> T {
        self.lines += &format!("> {answer}\n");
        answer
    }

    /// Counts from 1.
    pub fn option(&mut self, options: usize) -> usize {
        let number = self.below(options) + 1;
        self.answer(number)
    }

    pub fn int(&mut self, min: i64, max: i64) -> String {
        let number = (self.below(9) as i64 - 2).clamp(min, max);
        self.answer(number.to_string())
    }

    pub fn float(&mut self, min: f64, max: f64) -> String {
        let number = (self.below(9) as f64 / 4.0).clamp(min, max);
        self.answer(number.to_string())
    }

    /// One to three characters.
    pub fn line(&mut self) -> String {
        let line = ["a b", "é", "\"{"][self.below(3)];
        self.answer(line.to_owned())
    }
}
