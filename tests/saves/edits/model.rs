//! A story as a tree.

pub type Id = usize;

#[derive(Clone, Debug, Default)]
pub struct Story {
    /// With their first values.
    pub globals: Vec<(Id, i64)>,
    /// Of the structure in the global `hero`.
    pub fields: Vec<Id>,
    /// Of the enumeration in the global `mood`.
    pub variants: Vec<Id>,
    pub first_mood: Id,
    /// A sequence visits only those with a higher id. The story starts at the lowest.
    pub sequences: Vec<Sequence>,
    /// The last of them, which is short and is visited often.
    pub fight: Id,
    /// Declarations that have a new name, and say so.
    pub renamed: Vec<Id>,
    /// A global that is a float, which no statement uses.
    pub is_spare_a_float: bool,
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub id: Id,
    pub is_in_another_file: bool,
    pub body: Vec<Statement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Global(Id),
    Field(Id),
    Local(Id),
    Mood,
}

/// Whether a variable is even.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Test {
    pub variable: Variable,
    pub is_negated: bool,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub id: Id,
    pub kind: Kind,
    /// The options of a choice, the branches of a conditional, or the body of a loop.
    pub arms: Vec<Arm>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Say(String, Option<Variable>),
    Add(Variable, i64),
    SetMood(Id),
    Local(i64),
    Ask(String, Id),
    /// With its argument.
    Visit(Id, i64),
    Choice,
    /// The first arm whose test holds or that has none.
    Conditional,
    /// Two rounds. The statement's id is that of its variable.
    Loop,
}

#[derive(Clone, Debug, Default)]
pub struct Arm {
    pub id: Id,
    pub label: String,
    pub test: Option<Test>,
    pub is_once: bool,
    pub body: Vec<Statement>,
}

impl Statement {
    /// Whether they differ in nothing but their ids.
    pub fn reads_as(&self, other: &Self) -> bool {
        let arms_agree = |(a, b): (&Arm, &Arm)| {
            (&a.label, a.test, a.body.len()) == (&b.label, b.test, b.body.len())
                && a.body.iter().zip(&b.body).all(|(a, b)| a.reads_as(b))
        };
        (&self.kind, self.arms.len()) == (&other.kind, other.arms.len())
            && self.arms.iter().zip(&other.arms).all(arms_agree)
    }
}

impl Story {
    pub fn sequence(&self, id: Id) -> Option<&Sequence> {
        self.sequences.iter().find(|sequence| sequence.id == id)
    }

    pub fn first_sequence(&self) -> Id {
        self.sequences.iter().map(|sequence| sequence.id).min().unwrap_or_default()
    }

    /// Every list of statements.
    pub fn each_block(&mut self, visit: &mut dyn FnMut(&mut Vec<Statement>)) {
        fn walk(block: &mut Vec<Statement>, visit: &mut dyn FnMut(&mut Vec<Statement>)) {
            let arms = block.iter_mut().flat_map(|statement| &mut statement.arms);
            arms.for_each(|arm| walk(&mut arm.body, visit));
            visit(block);
        }
        self.sequences.iter_mut().for_each(|sequence| walk(&mut sequence.body, visit));
    }

    pub fn each_statement(&mut self, visit: &mut dyn FnMut(&mut Statement)) {
        self.each_block(&mut |block| block.iter_mut().for_each(&mut *visit));
    }

    /// The ids from a sequence down to a statement or an arm.
    pub fn path(&self, target: Id) -> Option<Vec<Id>> {
        fn find(block: &[Statement], target: Id) -> Option<Vec<Id>> {
            block.iter().find_map(|statement| {
                let in_arm = |arm: &Arm| {
                    let rest = if arm.id == target { Vec::new() } else { find(&arm.body, target)? };
                    Some([vec![statement.id, arm.id], rest].concat())
                };
                let itself = (statement.id == target).then(|| vec![target]);
                itself.or_else(|| statement.arms.iter().find_map(in_arm))
            })
        }
        let within = |it: &Sequence| Some([vec![it.id], find(&it.body, target)?].concat());
        self.sequences.iter().find_map(within)
    }
}
