//! What becomes of the top level when a story is entered somewhere else: by a host that starts it
//! at a sequence, or by a save.

use std::collections::{HashMap, HashSet};

use super::{
    ComputationId, Edit, EditOp, Expr, ExprKind, GlobalId, LocalId, Program, SequenceId, Stmt,
    StmtKind, Target, TextPart, Timing, Type,
};

/// Where the top level first gives a global a value. A file that is included twice does it again.
#[derive(Clone, Copy, Debug)]
pub struct Declaration<'p> {
    pub global: GlobalId,
    /// That of `stmt` in the top level.
    pub index: usize,
    pub stmt: &'p Stmt,
    pub value: &'p Expr,
    pub kind: FirstValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstValue {
    /// It is written out whole.
    Literal,
    /// It can be computed at any time, from the other globals.
    Computed,
    /// Only the top level can compute it, since it reads a local there.
    ReadsLocal,
    /// Only `advance` can compute it.
    AsksHost,
}

impl FirstValue {
    /// Why it cannot be made up for when its declaration is skipped.
    pub fn obstacle(self) -> Option<&'static str> {
        match self {
            Self::Literal | Self::Computed => None,
            Self::ReadsLocal => Some("needs a local of the top level"),
            Self::AsksHost => Some("needs an extra computation"),
        }
    }
}

impl Program {
    pub fn declarations(&self) -> Vec<Declaration<'_>> {
        let (mut seen, mut locals, mut all) = (HashSet::new(), HashSet::new(), Vec::new());
        let askers = Askers::of(self);
        for (index, stmt) in self.sequences[Self::TOP_LEVEL].body.stmts.iter().enumerate() {
            match &stmt.kind {
                StmtKind::Local(local, _) => drop(locals.insert(*local)),
                StmtKind::Initialise(global, value) if seen.insert(*global) => {
                    let kind = self.first_value(value, &locals, &askers);
                    all.push(Declaration { global: *global, index, stmt, value, kind });
                }
                _ => {}
            }
        }
        all
    }

    /// How many of the declarations are made when the story is. They come first.
    pub fn early_declarations(&self) -> usize {
        self.sequences[Self::TOP_LEVEL].body.stmts.iter().take_while(|it| self.is_early(it)).count()
    }

    pub fn is_early(&self, stmt: &Stmt) -> bool {
        matches!(stmt.kind, StmtKind::Initialise(id, _) if self.globals[id].timing == Timing::Early)
    }

    fn first_value(&self, value: &Expr, locals: &HashSet<LocalId>, askers: &Askers) -> FirstValue {
        if self.is_literal(value) {
            FirstValue::Literal
        } else if value.any(&|it| matches!(it.kind, ExprKind::Local(id) if locals.contains(&id))) {
            FirstValue::ReadsLocal
        } else if askers.asks(value) {
            FirstValue::AsksHost
        } else {
            FirstValue::Computed
        }
    }

    /// The outline has the value of every literal, so no code is needed to make up for one.
    fn is_literal(&self, value: &Expr) -> bool {
        !value.any(&|part| !match &part.kind {
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::String(_)
            | ExprKind::Default
            | ExprKind::Construct(_)
            | ExprKind::Variant(..)
            | ExprKind::Lambda(_)
            | ExprKind::Sequence(_)
            | ExprKind::Edit(Edit::SetFields(_), _)
            | ExprKind::Edit(Edit::Apply(EditOp::Add | EditOp::Insert, _), _) => true,
            // The outline has a text's words, but not which line it is.
            ExprKind::Text(parts) => {
                !self.is_translated() && parts.iter().all(|it| matches!(it, TextPart::Prose(_)))
            }
            ExprKind::Convert(inner) => match (self.base(&inner.ty), self.base(&part.ty)) {
                (Type::String, Type::Text) => true,
                (from, to) => from == to,
            },
            _ => false,
        })
    }

    /// Whether a host can start the story anywhere but at its top.
    pub fn has_starts(&self) -> bool {
        self.sequences.values().skip(1).any(|sequence| !sequence.is_instruction)
    }

    /// How many statements of the top level run before a sequence that a host starts in a new
    /// story: all those before it first shows something or leaves.
    pub fn set_up_end(&self) -> usize {
        let loud = self.loud_sequences();
        let ends_it = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Visit(Target::Named(target), _) => loud.contains(target),
            StmtKind::Jump(..) | StmtKind::Done => true,
            _ => is_loud(stmt),
        };
        let stmts = &self.sequences[Self::TOP_LEVEL].body.stmts;
        let end = stmts.iter().position(|stmt| {
            let mut ends = ends_it(stmt);
            stmt.blocks(&mut |block| block.each_stmt(&mut |inner| ends |= ends_it(inner)));
            ends
        });
        end.unwrap_or(stmts.len())
    }

    /// Where the top level must be able to wait, after another conversation has run its set-up.
    /// One that only declares needs no such place: it can be run again.
    pub fn pause_after_set_up(&self) -> Option<usize> {
        let end = self.has_starts().then(|| self.set_up_end())?;
        let declarations = self.declarations();
        let repeatable =
            declarations.iter().filter(|it| it.index < end && it.kind.obstacle().is_none());
        let length = self.sequences[Self::TOP_LEVEL].body.stmts.len();
        (repeatable.count() < end && end < length).then_some(end)
    }

    /// The declared computations that may call an extra one.
    pub fn computations_that_ask(&self) -> HashSet<ComputationId> {
        Askers::of(self).computations
    }

    fn loud_sequences(&self) -> HashSet<SequenceId> {
        let top_level = &self.sequences[Self::TOP_LEVEL].body;
        let mut visits = false;
        top_level.each_stmt(&mut |stmt| visits |= matches!(stmt.kind, StmtKind::Visit(..)));
        let mut callers: HashMap<SequenceId, Vec<SequenceId>> = HashMap::new();
        let mut found = Vec::new();
        for (id, sequence) in self.sequences.iter().filter(|_| visits) {
            sequence.body.each_stmt(&mut |stmt| match &stmt.kind {
                StmtKind::Visit(Target::Named(target), _)
                | StmtKind::Jump(Target::Named(target), _) => {
                    callers.entry(*target).or_default().push(id);
                }
                _ => found.extend(is_loud(stmt).then_some(id)),
            });
        }
        let mut loud = HashSet::new();
        while let Some(id) = found.pop() {
            loud.insert(id);
            found.extend(callers.remove(&id).unwrap_or_default());
        }
        loud
    }
}

/// Whether it shows something, ends the story, or goes where that cannot be known.
fn is_loud(stmt: &Stmt) -> bool {
    matches!(
        stmt.kind,
        StmtKind::Paragraph(_)
            | StmtKind::Choice(_)
            | StmtKind::Prompt(_)
            | StmtKind::Command(..)
            | StmtKind::End
            | StmtKind::Visit(Target::Value(_), _)
            | StmtKind::Jump(Target::Value(_), _)
    )
}

/// The code that may call an extra computation.
#[derive(Default)]
struct Askers {
    computations: HashSet<ComputationId>,
    /// Which lambda a value holds cannot be known, so one stands for all.
    lambdas: bool,
}

impl Askers {
    fn of(program: &Program) -> Self {
        let mut this = Self::default();
        if !program.host_calls.is_empty() {
            this.add_computations(program);
            this.lambdas = program.lambdas.values().any(|lambda| this.asks(&lambda.body));
            this.add_computations(program);
        }
        this
    }

    /// Each can call only those before it.
    fn add_computations(&mut self, program: &Program) {
        for (id, computation) in program.computations.iter() {
            if self.asks(&computation.body) {
                self.computations.insert(id);
            }
        }
    }

    fn asks(&self, value: &Expr) -> bool {
        value.any(&|part| match &part.kind {
            ExprKind::HostCall(..) => true,
            ExprKind::Call(computation, _) => self.computations.contains(computation),
            ExprKind::Eval(..) => self.lambdas,
            _ => false,
        })
    }
}
