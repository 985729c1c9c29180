//! Conditionals, whether their outcomes are values, blocks or the entries of a choice.

use crate::lower::Lowerer;
use crate::lowered::{Arm, Block, Comparison, Expr, Holder, If, Match, Pattern, Place, Stmt, Ty};
use crate::program::{self, Branch, ExprKind, LocalId, Type, VariableId};

/// The locals that a pattern binds, each with the variable that it binds it to.
pub(in crate::lower) type Bindings = Vec<(LocalId, VariableId)>;

type Outcome<'f, 'p, T> = &'f mut dyn FnMut(&mut Lowerer<'p>, &T, Bindings) -> Block;

impl<'p> Lowerer<'p> {
    pub(super) fn branch_value(&mut self, branch: &Branch<program::Expr>, ty: &Type) -> Expr {
        self.branch(branch, Ty::Story(ty.clone()), None, &mut |this, result, bindings| {
            let value = this.computed(|this| {
                this.adopt_all(bindings);
                this.value(result)
            });
            this.marked_outcome(result, value.into())
        })
    }

    pub(super) fn marked_outcome(&self, outcome: &program::Expr, mut code: Block) -> Block {
        if let Some(node) = self.settings.marked_outcomes.get(&outcome.span) {
            code.stmts.insert(0, Stmt::Mark(*node));
        }
        code
    }

    pub(in crate::lower) fn adopt_all(&mut self, bindings: Bindings) {
        bindings.into_iter().for_each(|(local, variable)| self.adopt(local, variable));
    }

    /// `ty` is that of the outcomes. `fallback` runs when no outcome of a partial conditional does.
    pub(in crate::lower) fn branch<T>(
        &mut self,
        branch: &Branch<T>,
        ty: Ty,
        fallback: Option<Block>,
        outcome: Outcome<'_, 'p, T>,
    ) -> Expr {
        let (subject, arms) = match branch {
            Branch::If { arms, otherwise } => {
                let arms = arms
                    .iter()
                    .map(|(test, body)| (self.value(test), outcome(self, body, Vec::new())));
                let arms: Vec<_> = arms.collect();
                let otherwise =
                    otherwise.as_ref().map(|body| outcome(self, body, Vec::new())).or(fallback);
                return match arms.is_empty() {
                    true => otherwise.unwrap_or_default().into(),
                    false => Expr::If(Box::new(If { arms, otherwise, ty })),
                };
            }
            Branch::Switch { subject, cases, otherwise } => {
                let (value, ty) = match &subject.ty {
                    Type::String => (self.str(subject), Ty::Str),
                    ty => (self.value(subject), Ty::Story(ty.clone())),
                };
                let variable = self.draft.temporary("subject", ty);
                let mut arms = Vec::new();
                for (case, body) in cases {
                    let (pattern, guard) = self.case(case, variable);
                    arms.push(Arm { pattern, guard, body: outcome(self, body, Vec::new()) });
                }
                arms.push(Arm::new(Pattern::Any, outcome(self, otherwise, Vec::new())));
                (value, arms)
            }
            Branch::Match { subject, arms } => {
                let value = self.value(subject);
                let arms = arms.iter().map(|(pattern, body)| {
                    let (pattern, bindings) = self.pattern(pattern, &subject.ty);
                    Arm::new(pattern, outcome(self, body, bindings))
                });
                (value, arms.collect())
            }
        };
        Expr::Match(Box::new(Match { subject, arms }))
    }

    fn case(&mut self, case: &program::Expr, subject: VariableId) -> (Pattern, Option<Expr>) {
        match &case.kind {
            ExprKind::Int(_) | ExprKind::Bool(_) => (Pattern::Literal(self.value(case)), None),
            ExprKind::String(_) => (Pattern::Literal(self.str(case)), None),
            _ => {
                let (left, right) = (Place::Variable(subject), self.compared(case));
                let test =
                    Comparison { operator: "==", ty: Ty::Story(case.ty.clone()), left, right };
                (Pattern::Bind(subject), Some(Expr::Compare(test.into())))
            }
        }
    }

    fn pattern(&mut self, pattern: &program::Pattern, ty: &Type) -> (Pattern, Bindings) {
        let program::Pattern::Variant(index, locals) = pattern else {
            return (Pattern::Any, Vec::new());
        };
        let bound = locals
            .iter()
            .map(|local| local.map(|local| (local, self.variable_for(local, Holder::Owned))));
        let bound: Vec<_> = bound.collect();
        let variables = bound.iter().map(|bound| bound.map(|(_, variable)| variable)).collect();
        (Pattern::Variant(ty.clone(), *index, variables), bound.into_iter().flatten().collect())
    }
}
