//! Plays a model story directly, from its start or from a moment in another version of it.

use std::collections::{HashMap, HashSet};

use crate::edits::model::{Arm, Id, Kind, Statement, Story, Test, Variable};

/// The state of a story when it is saved.
#[derive(Clone, Debug, Default)]
pub struct Moment {
    /// How many lines the transcript has so far.
    pub step: usize,
    /// For each activation: the ids from its sequence down to its visit, or to the paragraph just
    /// shown, the open choice or prompt, or the option just chosen.
    stack: Vec<Vec<Id>>,
    /// No sequence visits itself, so a local has one value at a time. A loop's is its round.
    variables: HashMap<Variable, i64>,
    chosen: HashSet<Id>,
}

/// What the player answers at this step, out of `count` possibilities.
pub fn answer(step: usize, count: usize) -> usize {
    (step * step / 3 + step / 2) % count
}

pub struct Play<'s> {
    story: &'s Story,
    now: Moment,
    /// What remains of the way back to the saved place, reversed.
    seeking: Vec<Id>,
    is_resumed: bool,
    pub transcript: Vec<String>,
    /// Only of a play from the start.
    pub moments: Vec<Moment>,
}

impl<'s> Play<'s> {
    pub fn from_start(story: &'s Story) -> Self {
        Self::run(story, Moment::default())
    }

    /// `None` if the story no longer has the place, inside the same branches.
    pub fn from_moment(story: &'s Story, moment: &Moment) -> Option<Self> {
        let is_kept =
            |path: &Vec<Id>| path.last().and_then(|id| story.path(*id)).as_ref() == Some(path);
        moment.stack.iter().all(is_kept).then(|| Self::run(story, moment.clone()))
    }

    fn run(story: &'s Story, mut now: Moment) -> Self {
        let mut seeking = std::mem::take(&mut now.stack).concat();
        seeking.reverse();
        let globals = story.globals.iter().map(|&(id, value)| (Variable::Global(id), value));
        for (variable, value) in globals.chain([(Variable::Mood, story.first_mood as i64)]) {
            now.variables.entry(variable).or_insert(value);
        }
        let is_resumed = !seeking.is_empty();
        let mut play =
            Self { story, now, seeking, is_resumed, transcript: Vec::new(), moments: Vec::new() };
        play.visit(story.first_sequence());
        play
    }

    fn get(&self, variable: Variable) -> i64 {
        self.now.variables.get(&variable).copied().unwrap_or(0)
    }

    fn holds(&self, test: Option<Test>) -> bool {
        test.is_none_or(|test| (self.get(test.variable) % 2 == 0) != test.is_negated)
    }

    fn write(&mut self, line: String) {
        self.transcript.push(line);
        self.now.step += 1;
    }

    fn pause(&mut self) {
        if !self.is_resumed {
            self.moments.push(self.now.clone());
        }
    }

    fn within(&mut self, id: Id, run: impl FnOnce(&mut Self)) {
        self.now.stack.last_mut().expect("a sequence is running").push(id);
        run(self);
        self.now.stack.last_mut().expect("a sequence is running").pop();
    }

    fn visit(&mut self, sequence: Id) {
        self.seeking.pop();
        self.now.stack.push(vec![sequence]);
        self.block(&self.story.sequence(sequence).expect("visits have targets").body);
        self.now.stack.pop();
    }

    fn block(&mut self, block: &[Statement]) {
        for statement in block {
            let is_resumed = self.seeking.pop_if(|id| *id == statement.id).is_some();
            if is_resumed || self.seeking.is_empty() {
                self.within(statement.id, |this| this.statement(statement, is_resumed));
            } else if let Kind::Local(value) = statement.kind {
                self.now.variables.entry(Variable::Local(statement.id)).or_insert(value);
            }
        }
        block
            .iter()
            .for_each(|statement| _ = self.now.variables.remove(&Variable::Local(statement.id)));
    }

    fn statement(&mut self, statement: &Statement, is_resumed: bool) {
        let own = Variable::Local(statement.id);
        let resumed_arm =
            statement.arms.iter().find(|arm| self.seeking.pop_if(|id| *id == arm.id).is_some());
        match &statement.kind {
            Kind::Say(..) if is_resumed => {}
            Kind::Say(prose, shown) => {
                self.write(match *shown {
                    None => prose.clone(),
                    Some(Variable::Mood) => format!("{prose} v{}", self.get(Variable::Mood)),
                    Some(variable) => format!("{prose} {}", self.get(variable)),
                });
                self.pause();
            }
            Kind::Add(variable, amount) => {
                *self.now.variables.entry(*variable).or_default() += amount
            }
            Kind::SetMood(variant) => {
                _ = self.now.variables.insert(Variable::Mood, *variant as i64)
            }
            Kind::Local(value) => _ = self.now.variables.insert(own, *value),
            Kind::Ask(prose, global) => {
                self.pause();
                self.now
                    .variables
                    .insert(Variable::Global(*global), answer(self.now.step, 10) as i64);
                self.write(format!("? {prose}"));
            }
            Kind::Visit(sequence, _) => self.visit(*sequence),
            Kind::Choice => {
                let option = resumed_arm.unwrap_or_else(|| self.choose(&statement.arms));
                self.now.chosen.insert(option.id);
                self.within(option.id, |this| this.block(&option.body));
            }
            Kind::Conditional => {
                if let Some(arm) =
                    resumed_arm.or(statement.arms.iter().find(|arm| self.holds(arm.test)))
                {
                    self.within(arm.id, |this| this.block(&arm.body));
                }
            }
            Kind::Loop => {
                for round in if is_resumed { self.get(own) } else { 1 }..=2 {
                    self.now.variables.insert(own, round);
                    self.within(statement.arms[0].id, |this| this.block(&statement.arms[0].body));
                }
            }
        }
    }

    fn choose<'a>(&mut self, options: &'a [Arm]) -> &'a Arm {
        self.pause();
        let is_offered =
            |it: &&Arm| self.holds(it.test) && !(it.is_once && self.now.chosen.contains(&it.id));
        let offered: Vec<_> = options.iter().filter(is_offered).collect();
        let option = offered[answer(self.now.step, offered.len())];
        self.write(offered.iter().map(|option| format!("[{}]", option.label)).collect());
        self.within(option.id, Self::pause);
        option
    }
}
