//! Puts the arms of a resume function together.

use std::collections::{BTreeMap, HashMap};

use super::divide::{HEAVY, PART, divide};
use super::prune::prune;
use crate::lower::draft::{Draft, world_parameters};
use crate::lowered::{
    Access, Arm, Block, Body, Callee, Expr, Match, Node, Pattern, Step, Stmt, Ty, World,
};

/// An arm, with the points that lead to it.
type Case = (Vec<u32>, Block);

/// The statements that run the arm for the present point. `slots` names the variables of the frame.
pub(in crate::lower) fn dispatch(
    draft: &mut Draft<'_>,
    arms: Vec<(u32, Block)>,
    slots: Option<Stmt>,
) -> Vec<Stmt> {
    let mut cases = merge_paragraphs(merge_empty(arms));
    let weigh = |(_, arm): &mut Case| {
        prune(draft.program, arm);
        1 + divide(draft, arm)
    };
    let weights: Vec<_> = cases.iter_mut().map(weigh).collect();
    if weights.iter().sum::<usize>() <= HEAVY {
        return slots.into_iter().chain([match_point(cases, Step::Done)]).collect();
    }
    // An arm that goes on in another part does so by way of the machine.
    let calls = groups(cases, &weights).into_iter().map(|group| {
        let mut points: Vec<_> = group.iter().flat_map(|(points, _)| points).copied().collect();
        points.sort_unstable();
        let block = slots
            .iter()
            .cloned()
            .chain([match_point(group, Step::Pass)])
            .collect::<Vec<_>>()
            .into();
        let (name, world) = (draft.claim("part"), world_parameters(&draft.world));
        draft.function.bodies.push(Body {
            name,
            parameters: Vec::new(),
            world,
            result: Ty::Step,
            block,
        });
        let world = draft.world.iter().map(|&(world, access)| Expr::World(world, access));
        let call = Expr::Call(Callee::Part(draft.function.bodies.len() - 1), world.collect());
        (points, vec![Stmt::Return(Some(call))].into())
    });
    vec![match_point(calls.collect(), Step::Done)]
}

fn match_point(cases: Vec<Case>, otherwise: Step) -> Stmt {
    let arms = cases.into_iter().map(|(points, body)| Arm::new(Pattern::Numbers(points), body));
    let arms = arms.chain([Arm::new(Pattern::Any, vec![Stmt::Leave(otherwise)].into())]).collect();
    let mut once = Stmt::Do(Expr::Match(Box::new(Match {
        subject: Expr::World(World::Point, Access::Read),
        arms,
    })));
    let mut has_goto = false;
    Node::Stmt(&mut once).each(&mut |node| has_goto |= matches!(node, Node::Stmt(Stmt::Goto(_))));
    if has_goto { Stmt::Loop(None, vec![once].into()) } else { once }
}

/// Runs of neighbours that are light enough together.
fn groups(cases: Vec<Case>, weights: &[usize]) -> Vec<Vec<Case>> {
    let (mut groups, mut total): (Vec<Vec<Case>>, _) = (Vec::new(), 0);
    for (case, weight) in cases.into_iter().zip(weights) {
        total += weight;
        match groups.last_mut() {
            Some(group) if total <= PART => group.push(case),
            _ => {
                groups.push(vec![case]);
                total = *weight;
            }
        }
    }
    groups
}

/// Gives the point of each arm that only goes on elsewhere to the arm that it leads to, and drops
/// those that only lead out of the sequence.
fn merge_empty(arms: Vec<(u32, Block)>) -> Vec<Case> {
    let (mut forwards, mut cases) = (HashMap::new(), BTreeMap::new());
    for (point, arm) in arms {
        match arm.stmts[..] {
            [Stmt::Goto(Expr::Point(next))] => drop(forwards.insert(point, next)),
            [Stmt::Leave(Step::Done)] => {}
            _ => drop(cases.insert(point, (vec![point], arm))),
        }
    }
    for &point in forwards.keys() {
        let target =
            std::iter::successors(Some(point), |point| forwards.get(point).copied()).last();
        target
            .and_then(|target| cases.get_mut(&target))
            .into_iter()
            .for_each(|case| case.0.push(point));
    }
    let mut cases: Vec<_> = cases.into_values().collect();
    cases.iter_mut().for_each(|(points, _)| points.sort_unstable());
    cases.sort_by_key(|(points, _)| points[0]);
    cases
}

/// Makes one arm of each run of arms that say one message after another.
fn merge_paragraphs(cases: Vec<Case>) -> Vec<Case> {
    let mut merged: Vec<Case> = Vec::new();
    // The point and line of the first paragraph of the last arm, if that arm is such a run.
    let mut run = None;
    for (points, mut arm) in cases {
        let said = match (&points[..], &arm.stmts[..]) {
            (&[point], &[Stmt::Note(_), Stmt::Leave(Step::Say(line, next))])
                if next == point + 1 =>
            {
                Some((point, line))
            }
            _ => None,
        };
        if let (Some((first, first_line)), Some((point, line)), Some((run_points, run_arm))) =
            (run, said, merged.last_mut())
            && (point, line)
                == (first + run_points.len() as u32, first_line + run_points.len() as u32)
        {
            run_points.push(point);
            run_arm.stmts.pop();
            run_arm
                .stmts
                .extend([arm.stmts.swap_remove(0), Stmt::Leave(Step::SayNext(first_line, first))]);
        } else {
            merged.push((points, arm));
            run = said;
        }
    }
    merged
}
