//! What the explorer tells `fatec`, as JSON. The wording is left to `fatec`, which has the sources.

use fate_runtime::player::transcript::{self, Header};
use fate_runtime::{Cause, Event, Position};
use jzon::{JsonValue, object};

use crate::corpus::{Corpus, Detail};
use crate::executor::{Executor, SLICE};
use crate::finding::{Finding, Findings, Problem};
use crate::game::{Game, Request};
use crate::plan::Plan;
use crate::playthrough::Move;
use crate::probe::Trace;
use crate::rng::Rng;
use crate::sample::Sample;
use crate::search::Search;
use crate::shrink::timeout_of;

/// How many events of a turn that hangs go into a transcript.
const EVENTS_OF_A_HANG: usize = 8;
/// How long it is played for, if it shows fewer.
const STEPS_OF_A_HANG: u64 = 1_000_000;
/// Bounds on one turn and on the whole transcript, in case a hang went unnoticed.
const MOST_STEPS: u64 = 1_000_000_000;
const MOST_BYTES: usize = 16 << 20;

pub(crate) fn progress(search: &Search) -> JsonValue {
    object! {
        progress: search.progress().min(1.0),
        runs: search.runs,
        turns: search.turns,
        problems: search.findings.0.len(),
    }
}

/// Adds the route that the author has asked for, if the search found one.
pub(crate) fn add_route(corpus: &Corpus, plan: &Plan, findings: &mut Findings) {
    for entry in &corpus.entries {
        if let Detail::Counter(counter) = entry.detail
            && plan.route.contains(&counter)
        {
            let checkpoint = &entry.checkpoint;
            findings.add(Problem::Wanted(counter), checkpoint.depth, || checkpoint.route());
        }
    }
}

pub(crate) fn result(search: &Search, findings: &[Finding], sample: &Sample) -> JsonValue {
    let reached = search.corpus.entries.iter().filter_map(|entry| match entry.detail {
        Detail::Counter(counter) => Some(counter),
        _ => None,
    });
    let findings = findings.iter().map(|finding| describe(finding, search));
    let met = (0..search.target.plan.parts.len()).map(|it| sample.met.get(&it).map_or(0, |it| *it));
    object! {
        runs: search.runs,
        turns: search.turns,
        reached: reached.collect::<Vec<_>>(),
        findings: findings.collect::<Vec<_>>(),
        playthroughs: sample.playthroughs,
        met: met.collect::<Vec<_>>(),
    }
}

fn describe(finding: &Finding, search: &Search) -> JsonValue {
    let at =
        |Position { file, line, column, .. }| object! { file: file, line: line, column: column };
    let mut description = match &finding.problem {
        Problem::Fault(fault) => object! {
            kind: if *fault.cause() == Cause::EmptyChoice { "empty" } else { "fault" },
            at: at(fault.position()),
            message: fault.cause().to_string(),
        },
        Problem::Assertion(position, message) => {
            object! { kind: "assertion", at: at(*position), message: message.as_str() }
        }
        Problem::Endless(counter, true) => object! { kind: "cycle", counter: *counter },
        Problem::Endless(counter, false) => object! { kind: "endless", counter: *counter },
        Problem::TooLong(counter) => object! { kind: "long", counter: *counter },
        Problem::RanOut(counter) => object! { kind: "ran out", counter: *counter },
        Problem::Wanted(counter) => object! { kind: "route", counter: *counter },
        Problem::DeadEnd(position, _) => object! { kind: "dead end", at: at(*position) },
        Problem::NoWayOut(position) => object! { kind: "no way out", at: at(*position) },
    };
    let (header, moves) = divide_moves(finding, search);
    let options = header.options().into_iter().flat_map(|it| [format!("--{}", it.0), it.1]);
    description["options"] = options.collect::<Vec<_>>().into();
    description["transcript"] = write_transcript(finding, &header, &moves, search).into();
    description
}

/// What the game did on the route, as a header, and the moves that are left to the player.
fn divide_moves(finding: &Finding, search: &Search) -> (Header, Vec<Move>) {
    let (setup, plan) = (&finding.route.setup, &search.target.plan);
    let settings = [&plan.settings[..], &setup.settings].concat();
    let header = Some(Box::new(Header { settings, ..Header::new(setup.seed) }));
    let (mut executor, mut moves) = (Executor::new(&search.target, search.stack), Vec::new());
    let mut playthrough = executor.open_for(Game { header, ..Game::default() }, setup);
    executor.turn(&mut playthrough);
    for known in &finding.route.moves {
        moves.extend(playthrough.game.request.is_none().then(|| known.clone()));
        executor.follow(&mut playthrough, std::slice::from_ref(known));
    }
    // The player cannot stop in the middle of a turn.
    while let Some(Request::Value(unknown)) = &playthrough.game.request {
        let guess = plan.constants.guess(unknown.kind(), &mut Rng(playthrough.game.given as u64));
        if playthrough.make(&Move::Say(guess.into())).is_none() {
            break;
        }
        executor.turn(&mut playthrough);
    }
    (playthrough.game.header.map_or_else(|| Header::new(setup.seed), |header| *header), moves)
}

/// Whether the last turn of its route hangs.
fn never_pauses(finding: &Finding, search: &Search) -> bool {
    match finding.problem {
        Problem::Endless(..) | Problem::TooLong(_) => true,
        Problem::Assertion(..) => {
            let timeout =
                timeout_of(&finding.route, &mut Executor::new(&search.target, search.stack));
            timeout.is_some_and(|counter| search.target.known_hangs.contains(&counter))
        }
        _ => false,
    }
}

/// Plays the route as the player would, up to the question after its last move.
fn write_transcript(finding: &Finding, header: &Header, moves: &[Move], search: &Search) -> String {
    let mut out = header.to_string();
    let mut session = search.target.begin(header.seed);
    if header.apply(&mut *session).is_err() {
        return out;
    }
    session.set_budget(Some(SLICE));
    session.set_stack_limit(search.stack);
    let is_cut = never_pauses(finding, search);
    let mut awaits_assertion = matches!(finding.problem, Problem::Assertion(..));
    let (mut moves, mut events) = (moves.iter(), 0);
    let most_steps =
        |moves_left| if is_cut && moves_left == 0 { STEPS_OF_A_HANG } else { MOST_STEPS };
    Trace::with(|trace| trace.restart(most_steps(moves.len())));
    while Trace::with(|trace| trace.steps <= trace.limit) && out.len() < MOST_BYTES {
        let Ok(event) = session.advance() else {
            if Trace::with(|trace| trace.aborted_at.is_none()) {
                transcript::write_fault(&mut out);
            }
            break;
        };
        transcript::write_event(&mut out, &event);
        events += usize::from(!matches!(event, Event::Busy));
        match event {
            Event::Choice(_) | Event::Prompt(_) => {
                let (line, taken) = match moves.next() {
                    None => break,
                    Some(Move::Say(line)) => (line.to_string(), session.answer(line)),
                    Some(Move::Pick { index, .. }) => {
                        ((index + 1).to_string(), session.choose(*index as usize))
                    }
                };
                transcript::write_answer(&mut out, &line);
                if taken.is_err() {
                    break;
                }
                events = 0;
                Trace::with(|trace| trace.restart(most_steps(moves.len())));
            }
            Event::End => break,
            Event::AssertionFailed(_) if awaits_assertion && moves.len() == 0 => {
                (awaits_assertion, events) = (false, 0);
            }
            _ if is_cut && !awaits_assertion && moves.len() == 0 && events >= EVENTS_OF_A_HANG => {
                break;
            }
            _ => {}
        }
    }
    out
}
