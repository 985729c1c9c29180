//! What the explorer is told about the story: `explorer/plan.rs` reads it.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::thread;

use fatec::probes::Counters;
use fatec::program::{
    Branch, Edit, EditOp, Expr, ExprKind, Global, Id, Op, Program, StmtKind, Type, VaryMode,
};
use serde_json::{Value, json};

use super::game::Game;
use super::search::BATCH;
use crate::cli::args::Explore;

pub fn plan(program: &Program, counters: &Counters, game: &Game, args: &Explore) -> Value {
    let (mut all, mut compared, mut uses_chance) =
        (Constants::default(), Constants::default(), false);
    let (mut entries_read, mut reads_turns) = (BTreeSet::new(), false);
    program.each_expr(&mut |expr| {
        all.add(expr);
        match expr.kind {
            ExprKind::Chosen(entry) => _ = entries_read.insert(entry.index()),
            ExprKind::Turns => reads_turns = true,
            _ => {}
        }
        uses_chance |= match &expr.kind {
            ExprKind::Op(Op::Random, _)
            | ExprKind::Vary(_, VaryMode::Random | VaryMode::Deck, _) => true,
            ExprKind::Edit(edit, _) => shuffles(edit),
            _ => false,
        };
        if compares(expr) {
            expr.each(&mut |operand| compared.add(operand));
        }
    });
    let (mut loops, mut jumps, mut endings) = (Vec::new(), Vec::new(), Vec::new());
    let counter = |node| counters.of_node[&node];
    for (id, sequence) in program.sequences.iter() {
        sequence.body.each_stmt(&mut |stmt| match &stmt.kind {
            StmtKind::Loop(repeat) => loops.push((counter(stmt.id), counter(repeat.body.id))),
            StmtKind::ForEach(_, body) => loops.push((counter(stmt.id), counter(body.id))),
            StmtKind::Jump(..) => jumps.push(counter(stmt.id)),
            StmtKind::End if game.from_top.contains(&id) => endings.push(counter(stmt.id)),
            StmtKind::Edit(edit, _) => uses_chance |= shuffles(edit),
            StmtKind::Branch(branch) => branch.tests(&mut |test| compared.add(test)),
            _ => {}
        });
    }
    let is_open = |global: &&Global| {
        global.external && args.settings.iter().all(|setting| setting.0 != global.name)
    };
    let externals = program.globals.values().filter(is_open);
    let externals = externals.filter_map(|it| Some((&it.name, domain(program, &it.ty)?)));
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    // What the story compares against is listed twice, and so is tried more often.
    let mut plan = json!({
        "seed": args.seed.to_string(),
        "runs": args.runs.map(|runs| runs.saturating_mul(BATCH as u64).to_string()),
        "threads": args.jobs.map_or(cores, |jobs| jobs.get().into()),
        "uses_chance": uses_chance,
        "ints": all.ints.iter().chain(&compared.ints).collect::<Vec<_>>(),
        "floats": all.floats.iter().chain(&compared.floats).collect::<Vec<_>>(),
        "lines": all.lines.iter().chain(&compared.lines).collect::<Vec<_>>(),
        "externals": externals.collect::<Vec<_>>(),
        "settings": args.settings,
        "loops": loops,
        "jumps": jumps,
        "endings": endings,
        "instruction_counters": counters.last_instructions.len(),
        "entries_read": entries_read,
        "reads_turns": reads_turns,
        "goals": counters.of_node.values().collect::<BTreeSet<_>>(),
    });
    game.add_to(&mut plan);
    plan
}

fn shuffles(edit: &Edit) -> bool {
    matches!(edit, Edit::Apply(EditOp::Shuffle, _))
}

pub fn compares(expr: &Expr) -> bool {
    use Op::*;
    match &expr.kind {
        ExprKind::Op(Equal | Less | LessOrEqual | Greater | GreaterOrEqual, _) => true,
        ExprKind::Op(IsMember | IndexOf | Count | Contains, _) => true,
        ExprKind::Branch(branch) => matches!(**branch, Branch::Switch { .. }),
        _ => false,
    }
}

/// The values that `--set` could give an external, or the name of their type.
pub fn domain(program: &Program, ty: &Type) -> Option<Value> {
    Some(match program.base(ty) {
        Type::Bool => json!(["true", "false"]),
        Type::Enum(id) => {
            let plain = program.enums[*id].variants.iter().filter(|it| it.parameters.is_empty());
            plain.map(|variant| variant.name.as_str()).collect()
        }
        ty @ (Type::Int | Type::Float | Type::String | Type::Text) => program.type_name(ty).into(),
        _ => return None,
    })
}

/// Each as it would be typed.
#[derive(Default)]
struct Constants {
    ints: BTreeSet<String>,
    floats: BTreeSet<String>,
    lines: BTreeSet<String>,
}

impl Constants {
    fn add(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Int(number) => self.ints.extend([number.to_string()]),
            ExprKind::Float(number) => self.floats.extend([format!("{number:?}")]),
            ExprKind::String(string) => self.lines.extend([string.clone()]),
            _ => {}
        }
    }
}
