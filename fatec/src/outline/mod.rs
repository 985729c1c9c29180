//! Writes the outline of a story: all that a save needs to name its state, and to find its place
//! again in an edited story. Generated code has nothing for saves in its scenes.

mod constant;
mod fingerprint;
mod schema;
mod sites;
mod sketch;
mod variants;

use std::collections::HashMap;

use fate_runtime::support::outline::{
    self as wire, Digest, Indexed, Kind, Node, Outline, Packed, Role, Scene, Sketch, Start, Symbol,
};

use crate::lowered::{Layout, Shape, Slot, Story};
use crate::program::{ExprKind, FirstValue, Global, GlobalId, Id, Program, Sequence, StmtKind};
use fingerprint::{Fingerprint, FirstNames};
use schema::Types;
use sites::Census;
pub use sites::{ItemSketcher, PICK};
pub use sketch::Nodes;
use sketch::Sketcher;
use variants::Held;

/// How many sequences lend their names to tell the story from others.
const LANDMARKS: usize = 8;

/// An outline, and what leads from the story to its nodes.
pub struct Outlined<'s> {
    pub story: &'s Story<'s>,
    pub bytes: Vec<u8>,
    /// For each sequence.
    pub nodes: Vec<Nodes>,
}

pub fn outline<'s>(story: &'s Story<'s>) -> Outlined<'s> {
    let program = story.program;
    let names = FirstNames::new(program);
    let mut census = Census::new(&names);
    let mut unsketched = Digest::default();
    let mut sketchers = Vec::new();
    for sequence in program.sequences.values() {
        sketchers.push(Sketcher::new(&names, sequence));
        census.sequence(sequence, &sketchers[sketchers.len() - 1]);
    }
    for computation in program.computations.values() {
        // No sequence has a name in parentheses.
        census.expr(&format!("({})", computation.name), &computation.body, None);
        let mut print = Fingerprint::new(&names, "");
        print.test(&computation.body);
        unsketched.number(print.logic.long());
    }
    for input in program.inputs.values().chain(program.tags.values()) {
        input.parameters.iter().for_each(|ty| _ = unsketched.name(&program.type_name(ty)));
    }
    for speaker in program.speakers.values() {
        unsketched.name(&speaker.words);
    }
    // An open choice that was saved with other ids, or with none, is gathered again.
    if program.is_translated() {
        program.translations.ids.iter().for_each(|id| _ = unsketched.name(id));
    }

    let mut types = Types::new(program, &story.derived, &census.lambda_nodes);
    let starts = starts(program, &mut types);
    let top_level = &sketchers[Program::TOP_LEVEL.index()];
    let declarations = Indexed::new(program.declarations().into_iter().map(|it| {
        let global = it.global.index();
        debug_assert!(it.kind != FirstValue::Literal || starts[global].constant.is_some());
        wire::Declaration { global, node: top_level.nodes.of[&it.stmt.id] }
    }));
    // What ends the set-up is never an instruction of several steps, which has no node.
    let loud = program.sequences[Program::TOP_LEVEL].body.stmts.get(program.set_up_end());
    let set_up_end = loud.map_or(top_level.end_of(0), |stmt| top_level.nodes.of[&stmt.id]);
    let sequences =
        program.sequences.values().zip(story.scenes.values().map(|it| &it.layout)).zip(&sketchers);
    let scenes = Indexed::new(sequences.map(|((sequence, layout), sketcher)| {
        let mut scene = scene(sequence, layout, sketcher, &mut types);
        if layout.points.len() < 2 {
            unsketched.bytes(scene.sketch.bytes());
            scene.sketch = Packed::new(&Sketch(vec![Node::new(Kind::Block)]));
        }
        Packed::new(&scene)
    }));
    let sequence_names = program.sequences.values().skip(1).map(|it| it.name.as_str().into());
    let stride = program.sequences.len().div_ceil(LANDMARKS);
    let renames = program.renames.iter().map(|it| {
        let old = Symbol { space: it.space, owner: (&it.owner).into(), name: (&it.old).into() };
        (old, (&it.new).into())
    });
    let outline = Outline {
        fingerprint: [0; 8],
        landmarks: Packed::new(&sequence_names.step_by(stride).collect()),
        schema: Packed::new(&types.finish()),
        starts: Packed::new(&starts),
        renames: Packed::new(&renames.collect()),
        lambdas: Packed::new(&census.lambdas),
        scenes,
        varies: census.varies.table(program.varies.len()),
        onces: census.onces.table(program.onces.len()),
        declarations,
        set_up_end,
        early: program.early_declarations(),
    };
    let bytes = outline.seal(unsketched);
    Outlined { story, bytes, nodes: sketchers.into_iter().map(|it| it.nodes).collect() }
}

fn starts<'p>(program: &Program, types: &mut Types<'_>) -> Vec<Start<'p>> {
    let mut values = HashMap::new();
    program.sequences[Program::TOP_LEVEL].body.each_stmt(&mut |stmt| {
        if let StmtKind::Initialise(global, value) = &stmt.kind {
            values.insert(*global, value);
        }
    });
    let start = |(id, global): (GlobalId, &Global)| Start {
        is_external: global.external,
        constant: match values.get(&id) {
            Some(value)
                if program.is_translated()
                    && value.any(&|it| matches!(it.kind, ExprKind::Text(_))) =>
            {
                None
            }
            Some(value) => types.packed_constant(value),
            None => Some(wire::Value::constant(&types.default_value(&global.ty))),
        },
    };
    program.globals.iter().map(start).collect()
}

fn scene<'p>(
    sequence: &'p Sequence,
    layout: &'p Layout,
    sketcher: &Sketcher<'p>,
    types: &mut Types<'p>,
) -> Scene<'p> {
    let (mut points, mut shapes) = (Vec::new(), vec![&layout.frame, &layout.arguments]);
    for point in &layout.points {
        let node = if point.role == Role::Start { 0 } else { sketcher.nodes.of[&point.node] };
        let bound = if point.bound.slots.is_empty() { 0 } else { shapes.len() };
        shapes.extend((bound != 0).then_some(&point.bound));
        points.push(wire::Point { role: point.role, node, bound });
    }
    let shapes = shapes.into_iter().map(|Shape { variant, slots }| wire::Shape {
        variant: variant.as_deref().unwrap_or_default().into(),
        slots: slots.iter().map(|it| slot(it, sketcher, types)).collect(),
    });
    Scene {
        name: (&sequence.name).into(),
        points,
        shapes: shapes.collect(),
        sketch: Packed::new(&sketcher.sketch),
    }
}

fn slot<'p>(slot: &Slot, sketcher: &Sketcher<'p>, types: &mut Types<'p>) -> wire::Slot<'p> {
    let (local, scope) = (&types.program.locals[slot.local], sketcher.scopes.get(&slot.local));
    let held = &slot.ty.clone().map_or_else(|| Held::cell(true, &local.ty), Held::Value);
    let name = match scope.and_then(|scope| scope.role.as_ref()) {
        Some(role) => format!("({role})").into(),
        None if local.hidden => format!("({})", local.name).into(),
        None => (&local.name).into(),
    };
    let needed_until = match (held, scope) {
        (Held::Value(_), Some(scope)) => sketcher.needed_until(scope),
        // A pointer may read it at any time.
        _ => sketcher.end_of(0) + 1,
    };
    wire::Slot {
        name,
        ty: types.index(held),
        depth: scope.map_or(0, |scope| scope.depth),
        scope: scope.map_or((0, 0), |scope| (scope.from, sketcher.end_of(scope.within))),
        needed_until,
        initial: match &slot.ty {
            // What a prompt keeps of its target is a maybe, which it can do without.
            Some(maybe) if *maybe != local.ty => {
                Some(wire::Value::constant(&types.default_value(maybe)))
            }
            _ => scope.and_then(|scope| types.packed_constant(scope.value?)),
        },
    }
}
