//! What the explorer needs to play the game's part: `explorer/game.rs` uses it.

use std::collections::HashSet;

use fatec::program::{
    Expr, ExprKind, HostCallId, Id, Program, SequenceId, Stmt, StmtKind, Target, Type,
};
use serde_json::{Value, json};

/// Numbers are tried up to this, or to twice the largest that the story mentions.
const USUAL_NUMBER: f64 = 100.0;
/// A larger number would only overflow the story's arithmetic.
const LARGEST_NUMBER: f64 = 2_000_000_000.0;

pub struct Game<'p> {
    program: &'p Program,
    /// The sequences that only a host can reach, less those to which another of them leads.
    pub entrances: Vec<SequenceId>,
    /// The top level, and all to which it leads.
    pub from_top: HashSet<SequenceId>,
    /// The extra computations that are called, and have no stub.
    asked: Vec<HostCallId>,
    /// The least and the greatest number in the story.
    bounds: (f64, f64),
}

impl<'p> Game<'p> {
    pub fn of(program: &'p Program) -> Self {
        let callees = callees(program);
        let mut reached = HashSet::new();
        let spread = |first: SequenceId, reached: &mut HashSet<_>| {
            let mut pending = vec![first];
            while let Some(id) = pending.pop() {
                pending.extend(callees[id.index()].iter().filter(|_| !reached.contains(&id)));
                reached.insert(id);
            }
        };
        spread(Program::TOP_LEVEL, &mut reached);
        let from_top = reached.clone();
        let others = |(id, _)| callees[SequenceId::index(id)].iter().filter(move |it| **it != id);
        let called: HashSet<_> = program.sequences.iter().flat_map(others).collect();
        let startable = program.sequences.iter().filter(|it| !it.1.is_instruction);
        let mut startable: Vec<_> = startable.map(|it| it.0).collect();
        startable.sort_by_key(|id| called.contains(id));
        let mut entrances = Vec::new();
        for id in startable {
            entrances.extend((!reached.contains(&id)).then_some(id));
            spread(id, &mut reached);
        }

        let (mut asked, mut bounds) = (Vec::new(), (0.0_f64, 0.0_f64));
        program.each_expr(&mut |expr| match (&expr.kind, number(expr)) {
            (ExprKind::HostCall(id, _), _) if program.host_calls[*id].stub.is_none() => {
                asked.extend((!asked.contains(id)).then_some(*id));
            }
            (_, Some(number)) => bounds = (bounds.0.min(number), bounds.1.max(number)),
            _ => {}
        });
        Self { program, entrances, from_top, asked, bounds }
    }

    pub fn add_to(&self, plan: &mut Value) {
        let program = self.program;
        let asked = self.asked.iter().map(|&id| {
            let is_it = |it: &Expr| matches!(it.kind, ExprKind::HostCall(call, _) if call == id);
            let call = &program.host_calls[id];
            json!([call.signature.name, self.values(&call.result, &is_it)])
        });
        let entrances = self.entrances.iter().map(|&id| {
            let sequence = &program.sequences[id];
            let parameters = sequence.parameters.iter().map(|&id| {
                let is_it = |it: &Expr| matches!(it.kind, ExprKind::Local(local) if local == id);
                let local = &program.locals[id];
                json!([format!("{}.{}", sequence.name, local.name), self.values(&local.ty, &is_it)])
            });
            json!([sequence.name, parameters.collect::<Vec<_>>()])
        });
        plan["asked"] = asked.collect();
        plan["entrances"] = entrances.collect();
        let top_level = &program.sequences[Program::TOP_LEVEL].body.stmts;
        let is_idle = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Initialise(..));
        plan["has_top_level"] = (!top_level.iter().all(is_idle)).into();
    }

    /// Only a host knows the range of a number. It goes below 0 if the story compares it with 0, or
    /// mentions a negative one.
    fn values(&self, ty: &Type, is_it: &dyn Fn(&Expr) -> bool) -> Value {
        let (mut least, greatest) = self.bounds;
        self.program.each_expr(&mut |expr| {
            if super::plan::compares(expr) && expr.any(is_it) {
                expr.operands(&mut |it| least = number(it).map_or(least, |it| least.min(it - 1.0)));
            }
        });
        let min = (2.0 * least + 1.0).min(least).max(-LARGEST_NUMBER);
        let max = (2.0 * greatest).clamp(USUAL_NUMBER, LARGEST_NUMBER);
        match super::plan::domain(self.program, ty) {
            Some(Value::String(kind)) => json!({ "kind": kind, "min": min, "max": max }),
            Some(Value::Array(values)) if !values.is_empty() => values.into(),
            _ => json!([""]),
        }
    }

    /// What the search had to make up, for the report.
    pub fn describe(&self) -> String {
        let program = self.program;
        let names = self.entrances.iter().map(|id| format!("`{}`", program.sequences[*id].name));
        let mut notes = String::new();
        if !self.entrances.is_empty() {
            notes +=
                &format!("Started as a host would: {}.\n", names.collect::<Vec<_>>().join(", "));
        }
        let calls = self.asked.iter().map(|id| &program.host_calls[*id]);
        let calls = calls.map(|call| (call.signature.name.clone(), &call.result));
        let parameters = self.entrances.iter().map(|id| &program.sequences[*id]).flat_map(|it| {
            let locals = it.parameters.iter().map(|id| &program.locals[*id]);
            locals.map(|local| (format!("{}.{}", it.name, local.name), &local.ty))
        });
        for (name, ty) in calls.chain(parameters) {
            if !matches!(ty, Type::Extra(_)) && self.values(ty, &|_| false) == json!([""]) {
                notes += &format!("`{name}` was tried only with the default of its type.\n");
            }
        }
        notes
    }
}

fn number(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        ExprKind::Int(number) => Some(*number as f64),
        ExprKind::Float(number) => Some(*number),
        ExprKind::Convert(inner) => number(inner),
        _ => None,
    }
}

/// For each sequence, those that it names. What a lambda or a computation names goes to the top level.
fn callees(program: &Program) -> Vec<Vec<SequenceId>> {
    fn add_values(code: &Expr, found: &mut Vec<SequenceId>) {
        code.each(&mut |expr| {
            if let ExprKind::Sequence(id) = expr.kind {
                found.push(id);
            }
        });
    }
    let mut callees = vec![Vec::new(); program.sequences.len()];
    for (sequence, found) in program.sequences.values().zip(&mut callees) {
        sequence.body.each_stmt(&mut |stmt| {
            if let StmtKind::Visit(Target::Named(id), _) | StmtKind::Jump(Target::Named(id), _) =
                stmt.kind
            {
                found.push(id);
            }
            stmt.operands(&mut |operand| add_values(operand, found));
        });
    }
    for function in program.lambdas.values().chain(program.computations.values()) {
        add_values(&function.body, &mut callees[Program::TOP_LEVEL.index()]);
    }
    callees
}
