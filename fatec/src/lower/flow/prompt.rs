//! Prompts: one arm asks, and the next stores the answer.

use super::statement::step;
use crate::lower::Lowerer;
use crate::lower::order::written_order;
use crate::lower::scope::Binding;
use crate::lowered::{
    Arm, Constructor, Expr, Match, MessageKind, Pattern, Place, Role, Routine, Step, Stmt, Ty,
};
use crate::program::{self, ExprKind, Prompt, PromptKind, Type, VariableId};

impl Lowerer<'_> {
    pub(super) fn prompt(&mut self, stmt: &program::Stmt, prompt: &Prompt) {
        let open = self.point(stmt.id, Role::Open, stmt.span);
        let answered = self.point(stmt.id, Role::Answered, stmt.span);
        self.continue_at(open);
        self.mark_chance(stmt);
        let pins = written_order(&prompt.pins);
        let slots: Vec<_> = pins.iter().map(|pin| self.keep(pin)).collect();
        let bounds = [&prompt.min, &prompt.max].map(|bound| {
            let value = self.value(bound);
            if self.can_be_listed(&prompt.message) {
                value
            } else {
                Expr::Copy(self.spill("bound", value, &bound.ty))
            }
        });
        let [line, arguments] = self.noted(MessageKind::Prompt, &prompt.message, stmt);
        let kind = Constructor::Prompt(prompt.kind).of(bounds);
        self.cut_after(step(Routine::Ask, [kind, line, arguments], open), Some(answered));

        // The machine runs this as soon as it has the answer, and the rest at the next `advance`.
        let store = self.straight(|this| {
            this.store_answer(prompt, pins, slots);
            this.push(Stmt::Leave(Step::Pass));
        });
        self.push(Stmt::Do(Expr::when(Routine::HasAnswer.of([Expr::context()]), store)));
    }

    fn store_answer(
        &mut self,
        prompt: &Prompt,
        pins: Vec<&program::Pin>,
        slots: Vec<Option<VariableId>>,
    ) {
        for ((local, value), slot) in pins.into_iter().zip(slots) {
            let place = match slot {
                Some(slot) => self.recall(slot, value),
                None => self.place(value),
            };
            self.scope.bind(*local, Binding::Alias(place));
        }
        let (answer, ty) = match prompt.kind {
            PromptKind::Int => (Routine::IntAnswer, Type::Int),
            PromptKind::Float => (Routine::FloatAnswer, Type::Float),
            PromptKind::String => (Routine::StringAnswer, Type::String),
            PromptKind::Command => (Routine::CommandAnswer, Type::List(Type::String.into())),
        };
        let target = self.find(&prompt.target);
        let answer = self.converted(answer.of([Expr::context()]).into(), &ty, &prompt.target.ty);
        self.push(Stmt::Assign(target, answer));
    }

    /// Lets an edited story offer a saved choice or prompt again from the same chance and varies.
    pub(super) fn mark_chance(&mut self, stmt: &program::Stmt) {
        let mut draws = false;
        stmt.operands(&mut |operand| draws |= self.analysis.draws(operand));
        if draws {
            self.perform(Routine::MarkChance, [Expr::context()]);
        }
    }

    /// Evaluates an operand of the target into a slot, unless it is sure to be the same later.
    /// A global is not: the host may change it while the prompt is open.
    fn keep(&mut self, (local, value): &program::Pin) -> Option<VariableId> {
        let is_local =
            self.analysis.is_plain_read(value) && matches!(value.root().kind, ExprKind::Local(_));
        if is_local || matches!(value.kind, ExprKind::String(_)) {
            return None;
        }
        let maybe = Type::Maybe(value.ty.clone().into());
        let (slot, value) = (self.slot(*local, Some(maybe.clone())), self.value(value));
        self.push(Stmt::Assign(Place::Variable(slot), Constructor::Variant(maybe, 1).of([value])));
        Some(slot)
    }

    /// What [`Self::keep`] kept. A save of format 1 may lack it, and then it is evaluated now.
    fn recall(&mut self, slot: VariableId, value: &program::Expr) -> Place {
        let kept = self.draft.temporary("kept", Ty::Story(value.ty.clone()));
        let variant = |index, variables| {
            Pattern::Variant(Type::Maybe(value.ty.clone().into()), index, variables)
        };
        let some = Arm::new(
            variant(1, vec![Some(kept)]),
            self.owned(Place::Variable(kept), &value.ty).into(),
        );
        let none = Arm::new(variant(0, Vec::new()), self.value(value).into());
        let either = Match { subject: Expr::Take(Place::Variable(slot)), arms: vec![some, none] };
        self.spill("operand", Expr::Match(either.into()), &value.ty)
    }
}
