//! Makes up stories, with the repeated pages, questions, lines and formulas that real ones have.

use fate_runtime::support::Random;

use super::model::{Arm, Id, Kind, Sequence, Statement, Story, Test, Variable};

const COMMON: [&str; 8] = ["the", "you", "a", "of", "and", "to", "in", "is"];
const SYLLABLES: [&str; 12] =
    ["ba", "do", "fe", "gri", "ka", "lun", "mo", "nes", "pa", "ri", "sto", "vi"];

pub const STOCK_LINES: [&str; 2] = ["Time passes.", "You walk on through the rain."];
/// The labels of a page's only option.
pub const ONWARD: [&str; 6] =
    ["Continue", "Continue", "Continue", "Next", "Go on", "Turn the page"];

pub struct Author {
    random: Random,
    ids: Id,
}

impl Author {
    pub fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), ids: 0 }
    }

    pub fn id(&mut self) -> Id {
        self.ids += 1;
        self.ids
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.random.below(count)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn word(&mut self) -> String {
        (0..2 + self.below(2)).map(|_| self.pick(&SYLLABLES)).collect()
    }

    pub fn prose(&mut self, least: usize, most: usize) -> String {
        let count = least + self.below(most - least + 1);
        let word =
            |rank| if rank > 0 && self.one_in(3) { self.pick(&COMMON).into() } else { self.word() };
        (0..count).map(word).collect::<Vec<_>>().join(" ")
    }

    pub fn statement(&mut self, kind: Kind) -> Statement {
        Statement { id: self.id(), kind, arms: Vec::new() }
    }

    pub fn paragraph(&mut self, shows: Option<Variable>) -> Statement {
        let prose = self.prose(4, 16);
        self.statement(Kind::Say(prose, shows))
    }

    pub fn option(&mut self, body: Vec<Statement>) -> Arm {
        Arm { id: self.id(), label: self.prose(1, 5), body, ..Arm::default() }
    }

    pub fn test(&mut self, variables: &[Variable]) -> Test {
        Test { variable: self.pick(variables), is_negated: self.one_in(3) }
    }

    pub fn number(&mut self) -> i64 {
        1 + self.below(3) as i64
    }

    /// Prose, perhaps a reward, and a pause like many others.
    pub fn page(&mut self, story: &Story) -> Vec<Statement> {
        let prose = match self.below(8) {
            0 => self.pick(&STOCK_LINES).to_owned(),
            1 => format!("Another morning dawns over {}", self.word()),
            2 => self.prose(2, 3),
            _ => self.prose(4, 16),
        };
        let karma = Variable::Field(story.fields.iter().copied().min().unwrap_or_default());
        let mut page = vec![self.statement(Kind::Say(prose, None))];
        if self.one_in(4) {
            let reward = Kind::Add(karma, self.number());
            page.push(self.statement(reward));
        }
        let mut pause = self.statement(Kind::Choice);
        match self.below(4) {
            0 => pause.kind = Kind::Visit(story.fight, self.number()),
            1 => {
                for (label, amount) in [("Yes", 1), ("No", 2)] {
                    let body = vec![self.statement(Kind::Add(karma, amount))];
                    pause.arms.push(Arm { label: label.into(), ..self.option(body) });
                }
            }
            _ => pause.arms.push(self.onward()),
        }
        page.push(pause);
        page
    }

    fn onward(&mut self) -> Arm {
        Arm { label: self.pick(&ONWARD).into(), ..self.option(Vec::new()) }
    }

    pub fn story(&mut self) -> Story {
        let mut story = Story {
            globals: (0..4).map(|_| (self.id(), self.below(9) as i64)).collect(),
            fields: (0..3).map(|_| self.id()).collect(),
            variants: (0..3).map(|_| self.id()).collect(),
            ..Story::default()
        };
        story.first_mood = self.pick(&story.variants);
        let ids: Vec<_> = (0..3).map(|_| self.id()).collect();
        story.fight = self.id();
        let globals = story.globals.iter().map(|global| Variable::Global(global.0));
        let variables: Vec<_> =
            globals.chain(story.fields.iter().map(|id| Variable::Field(*id))).collect();
        for (rank, &id) in ids.iter().enumerate() {
            let mut body = self.block(&story, &ids[rank + 1..], variables.clone(), 0);
            if let Some(&next) = ids.get(rank + 1) {
                let place = self.below(body.len() + 1);
                body.insert(place, self.statement(Kind::Visit(next, 1)));
            }
            story.sequences.push(Sequence { id, is_in_another_file: false, body });
        }
        let strike = Statement { arms: vec![self.onward()], ..self.statement(Kind::Choice) };
        let body = vec![strike, self.paragraph(None)];
        story.sequences.push(Sequence { id: story.fight, is_in_another_file: false, body });
        story
    }

    fn block(
        &mut self,
        story: &Story,
        later: &[Id],
        mut variables: Vec<Variable>,
        depth: usize,
    ) -> Vec<Statement> {
        let mut block = Vec::new();
        for _ in 0..[8, 2, 1][depth] + self.below(2) {
            if self.one_in([2, 4, 8][depth]) {
                block.extend(self.page(story));
                continue;
            }
            let (variable, amount) = (self.pick(&variables), 1 + self.below(9) as i64);
            let kind = match self.below(if depth < 2 { 20 } else { 13 }) {
                0..=3 => Kind::Say(self.prose(4, 16), None),
                4..=6 => Kind::Say(self.prose(3, 9), Some(variable)),
                7 if self.one_in(2) => Kind::Say(self.pick(&STOCK_LINES).to_owned(), None),
                7 => Kind::Say(self.prose(3, 9), Some(Variable::Mood)),
                8 | 9 => Kind::Add(variable, amount),
                10 => Kind::Local(amount),
                11 if !later.is_empty() => Kind::Visit(self.pick(later), self.number()),
                11 => Kind::SetMood(self.pick(&story.variants)),
                12 => Kind::Ask(self.prose(3, 7), self.pick(&story.globals).0),
                13..=16 => Kind::Choice,
                17 | 18 => Kind::Conditional,
                _ => Kind::Loop,
            };
            let mut statement = self.statement(kind);
            let body = |this: &mut Self| this.block(story, later, variables.clone(), depth + 1);
            match statement.kind {
                Kind::Choice => {
                    let is_formulaic = self.one_in(4);
                    for rank in 0..2 + self.below(2) {
                        let body = body(self);
                        let mut option = self.option(body);
                        if is_formulaic {
                            self.make_formulaic(&mut option);
                        }
                        option.test = (rank > 0 && self.one_in(4)).then(|| self.test(&variables));
                        option.is_once = rank > 0 && self.one_in(4);
                        statement.arms.push(option);
                    }
                }
                Kind::Conditional | Kind::Loop => {
                    let count = if statement.kind == Kind::Loop { 1 } else { 1 + self.below(3) };
                    for rank in 0..count {
                        let is_tested = statement.kind != Kind::Loop && (count, rank) != (2, 1);
                        let test = is_tested.then(|| self.test(&variables));
                        statement.arms.push(Arm {
                            id: self.id(),
                            test,
                            body: body(self),
                            ..Arm::default()
                        });
                    }
                }
                Kind::Local(_) => variables.extend([Variable::Local(statement.id); 3]),
                _ => {}
            }
            block.push(statement);
        }
        block
    }

    pub fn make_formulaic(&mut self, option: &mut Arm) {
        let place = self.word();
        option.label = format!("Go to {place}");
        option.body.insert(0, self.statement(Kind::Say(format!("You go to {place}."), None)));
    }
}
