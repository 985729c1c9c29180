//! The functions of sequences.

use std::mem::take;

use super::Exit;
use super::set_up::SetUp;
use crate::lower::Lowerer;
use crate::lower::passes;
use crate::lower::scope::Storage;
use crate::lower::spelling::Namespace;
use crate::lower::values::Bindings;
use crate::lowered::{
    Access, Block, Callee, Comparison, Constructor, Expr, Function, Holder, Layout, Place, Role,
    Routine, Scene, Shape, Stmt, Ty, World,
};
use crate::program::{Id, LocalId, Program, SequenceId, Table};

impl Lowerer<'_> {
    /// The resume function of each, and the plain functions of those that never pause.
    pub(in crate::lower) fn sequences(&mut self) -> (Table<SequenceId, Scene>, Vec<Function>) {
        let (mut scenes, mut procedures, mut pages) =
            (Table::default(), Vec::new(), Namespace::default());
        for (id, _) in self.program.sequences.iter() {
            let name = self.registry.names.sequences[id.index()].clone();
            procedures.extend(
                self.analysis.plain.contains(&id).then(|| self.procedure(id, &name, &mut pages)),
            );
            scenes.push(self.scene(id, &name));
        }
        (scenes, procedures)
    }

    fn count_visit(&mut self, id: SequenceId) {
        if self.analysis.counted.contains(&id) {
            let scene = self.scene_number(id);
            self.perform(Routine::CountVisit, [Expr::context(), scene]);
        }
    }

    fn procedure(&mut self, id: SequenceId, name: &str, pages: &mut Namespace) -> Function {
        let sequence = &self.program.sequences[id];
        self.begin_function(sequence.span, &[], Access::Write);
        self.flow.is_procedure = true;
        self.draft.function.is_inlined = self.analysis.inlined.contains(&id);
        let bindings = self.incoming(&sequence.parameters);
        let parameters = bindings.iter().map(|(_, variable)| *variable).collect();
        let prologue = |this: &mut Self| {
            this.count_visit(id);
            bindings
        };
        let body = self.run_after(prologue, &sequence.body, Exit::Done);
        self.name_page(name, pages);
        self.finish_function(name, parameters, Ty::Unit, body)
    }

    fn scene(&mut self, id: SequenceId, name: &str) -> Scene {
        let sequence = &self.program.sequences[id];
        self.begin_function(sequence.span, &[World::Point, World::Locals], Access::Write);
        self.flow.set_up = (id == Program::TOP_LEVEL).then(|| SetUp::of(self.program));
        self.point(sequence.body.id, Role::Start, sequence.span);
        let arguments =
            |this: &mut Self| this.unpack(&sequence.parameters, Expr::Take(Place::Locals));
        let (body, frame) = if self.analysis.splits(sequence.body.id) {
            self.resumable(id)
        } else if self.analysis.plain.contains(&id) {
            let call = self.chained(Exit::Done, |this| {
                let arguments = arguments(this).into_iter();
                let value = |(local, variable)| {
                    this.owned(Place::Variable(variable), &this.program.locals[local].ty)
                };
                this.push(Stmt::Do(
                    this.procedure_call(Callee::Procedure(id), arguments.map(value).collect()),
                ));
            });
            (call, Shape::default())
        } else {
            let prologue = |this: &mut Self| {
                this.count_visit(id);
                arguments(this)
            };
            (self.run_after(prologue, &sequence.body, Exit::Done), Shape::default())
        };
        let arguments = self.registry.shape_of(&sequence.parameters);
        let layout = Layout { points: take(&mut self.flow.points), frame, arguments };
        let wiring = self.flow.wiring.take();
        Scene { function: self.finish_function(name, Vec::new(), Ty::Step, body), layout, wiring }
    }

    /// The body of a sequence that has points, and the shape of its frame.
    fn resumable(&mut self, id: SequenceId) -> (Block, Shape) {
        let sequence = &self.program.sequences[id];
        let (mut widening, mut values) = self.collected(|this| {
            let arguments = this.unpack(&sequence.parameters, Expr::Take(Place::Locals));
            let slots = arguments.into_iter().map(|(local, variable)| {
                let value = this.owned(Place::Variable(variable), &this.program.locals[local].ty);
                this.enter_scope(local, value, Storage::Frame).1
            });
            slots.collect::<Vec<_>>()
        });
        let first = self.chained(Exit::Done, |this| {
            this.count_visit(id);
            this.extend(&sequence.body, 0, Some(Exit::Done));
        });
        self.flow.arms.push((0, first));

        let (slots, variables): (Vec<_>, Vec<_>) = take(&mut self.scope.slots).into_iter().unzip();
        let (frame, mut body) = (self.registry.shape(slots), Vec::new());
        // A new frame has only its arguments.
        if frame.slots.len() > values.len() || frame.slots.iter().any(|slot| slot.ty.is_none()) {
            let others = frame.slots[values.len()..].iter();
            values.extend(
                others.map(|slot| Expr::Default(slot.ty.clone().map_or(Ty::Cell, Ty::Story))),
            );
            widening.push(Stmt::Assign(
                Place::Locals,
                Constructor::Locals(frame.variant.clone()).of(values),
            ));
            let (left, right) =
                (Expr::World(World::Point, Access::Read).into(), Expr::Number(0).into());
            let is_new = Comparison { operator: "==", ty: Ty::Index, left, right };
            body.push(Stmt::Do(Expr::when(Expr::Compare(is_new.into()), widening)));
        }
        if self.settings.is_wired {
            let (function, flow) = (&mut self.draft.function, &mut self.flow);
            flow.wiring =
                Some(passes::wire(function, &mut flow.arms, &flow.points, body.is_empty()));
        }
        let slots = frame.variant.clone().map(|variant| {
            Stmt::Unpack(
                variant,
                variables.into_iter().map(Some).collect(),
                Expr::World(World::Locals, Access::Write),
            )
        });
        body.extend(passes::dispatch(&mut self.draft, take(&mut self.flow.arms), slots));
        (body.into(), frame)
    }

    fn incoming(&mut self, locals: &[LocalId]) -> Bindings {
        locals.iter().map(|&local| (local, self.variable_for(local, Holder::Owned))).collect()
    }

    /// Takes the values of `locals` out of a value of `Locals`.
    pub(super) fn unpack(&mut self, locals: &[LocalId], source: Expr) -> Bindings {
        let bindings = self.incoming(locals);
        if let Some(variant) = self.registry.shape_of(locals).variant {
            self.push(Stmt::Unpack(
                variant,
                bindings.iter().map(|it| Some(it.1)).collect(),
                source,
            ));
        }
        bindings
    }
}
