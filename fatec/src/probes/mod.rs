//! Adds the explorer's probes to a lowered story. No other build has any.
//!
//! Counters tell the explorer which code a run has reached, and measured comparisons how near it
//! came to going another way.

mod counters;

use std::collections::HashSet;
use std::mem::replace;

pub use counters::{Counters, has_words};

use crate::lowered::{
    Arm, Block, Callee, Comparison, Constructor, Expr, Function, Holder, Match, Node, Pattern,
    Place, Routine, Stmt, Story, Ty, Variable,
};
use crate::program::{self, ExprKind, NodeId, Program, Table, Type, VariableId};
use crate::source::Span;

/// How many elements of a collection a lookup is measured against.
const ELEMENTS: u32 = 16;

pub fn instrument(story: &mut Story<'_>, counters: &mut Counters) {
    let sequence_bodies: HashSet<_> =
        story.program.sequences.values().map(|it| it.body.id).collect();
    // Whichever thread came first would compute a constant, and be the only one to see its probes.
    for (function, source) in
        story.computations.values_mut().zip(story.program.computations.values())
    {
        function.is_cached &= !calls_probed_code(story.program, &source.body);
    }
    let (no_nodes, mut comparisons) = (HashSet::new(), 0);
    let scenes = story.scenes.values_mut().map(|scene| (&mut scene.function, &no_nodes, false));
    let procedures =
        story.procedures.iter_mut().map(|function| (function, &sequence_bodies, false));
    let computations = story.computations.values_mut().filter(|it| !it.is_cached);
    let functions = story.lambdas.values_mut().chain(computations);
    for (function, restless, is_called) in
        scenes.chain(procedures).chain(functions.map(|it| (it, &no_nodes, true)))
    {
        let Function { span, variables, bodies, .. } = function;
        let mut prober =
            Prober { counters, comparisons: &mut comparisons, variables, span: *span, restless };
        bodies.iter_mut().for_each(|body| prober.node(Node::Block(&mut body.block)));
        if is_called {
            prober.count(&mut bodies[0].block, Routine::ProbeTick, *span);
        }
    }
}

fn calls_probed_code(program: &Program, value: &program::Expr) -> bool {
    value.any(&|part| match part.kind {
        ExprKind::Call(id, _) => {
            let callee = &program.computations[id];
            let is_number = matches!(callee.body.kind, ExprKind::Int(_) | ExprKind::Float(_));
            !(callee.is_constant && is_number)
        }
        ExprKind::Eval(..) => true,
        _ => false,
    })
}

struct Prober<'a> {
    counters: &'a mut Counters,
    comparisons: &'a mut u32,
    variables: &'a mut Table<VariableId, Variable>,
    /// Of the function.
    span: Span,
    /// Blocks, besides the rounds of a `foreach`, that the machine's budget cannot interrupt.
    restless: &'a HashSet<NodeId>,
}

fn take(expr: &mut Expr) -> Expr {
    replace(expr, Expr::Number(0))
}

impl Prober<'_> {
    /// From the inside out, so that no probe is probed.
    fn node(&mut self, mut node: Node<'_>) {
        if let Node::Expr(Expr::Match(branch)) = &mut node {
            branch.arms.iter_mut().for_each(|arm| self.compare_in_guard(arm));
        }
        node.reborrow().children(&mut |child| self.node(child));
        match node {
            Node::Stmt(stmt @ &mut Stmt::Mark(id)) => {
                let is_restless = self.restless.contains(&id) || self.counters.rounds.contains(&id);
                let routine = if is_restless { Routine::ProbeTick } else { Routine::ProbePass };
                *stmt = Stmt::Do(routine.of([Expr::Number(self.counters.of_node[&id])]));
            }
            Node::Expr(expr) => {
                self.count_ways(expr);
                self.measure_operands(expr);
            }
            _ => {}
        }
    }

    fn count(&mut self, block: &mut Block, routine: Routine, span: Span) {
        block.stmts.insert(0, Stmt::Do(routine.of([Expr::Number(self.counters.add(span))])));
    }

    /// Counts each way through a computation.
    fn count_ways(&mut self, expr: &mut Expr) {
        let outcomes: Vec<_> = match expr {
            Expr::If(branch) => {
                branch.arms.iter_mut().map(|arm| &mut arm.1).chain(&mut branch.otherwise).collect()
            }
            // The items of a `vary` are no goals.
            Expr::Match(branch) if !matches!(branch.arms[0].pattern, Pattern::Numbers(_)) => {
                branch.arms.iter_mut().map(|arm| &mut arm.body).collect()
            }
            Expr::All(operands) | Expr::Any(operands) => {
                for operand in &mut operands[1..] {
                    let mut block = Block::from(take(operand));
                    self.count(&mut block, Routine::ProbePass, self.span);
                    *operand = block.into();
                }
                return;
            }
            Expr::Closure(closure) => {
                return closure
                    .span
                    .into_iter()
                    .for_each(|span| self.count(&mut closure.body, Routine::ProbeTick, span));
            }
            _ => return,
        };
        let is_counted = |outcome: &Block| {
            matches!(
                outcome.stmts[..],
                [Stmt::Do(Expr::Call(Callee::Routine(Routine::ProbePass), _)), ..]
            )
        };
        for outcome in outcomes.into_iter().filter(|it| it.value.is_some() && !is_counted(it)) {
            self.count(outcome, Routine::ProbePass, self.span);
        }
    }

    /// Makes a case of a `switch` into a comparison, which can be measured.
    fn compare_in_guard(&mut self, arm: &mut Arm) {
        let (literal, ty) = match &mut arm.pattern {
            Pattern::Literal(literal @ Expr::Int(_)) => (take(literal), Type::Int),
            Pattern::Literal(literal @ Expr::Str(_)) => (take(literal), Type::String),
            _ => return,
        };
        let subject = self.variable("probed_3", Holder::Owned);
        let test = Comparison {
            operator: "==",
            ty: Ty::Story(ty),
            left: Place::Variable(subject),
            right: literal.into(),
        };
        (arm.pattern, arm.guard) = (Pattern::Bind(subject), Some(Expr::Compare(test.into())));
    }

    fn measure_operands(&mut self, expr: &mut Expr) {
        use Routine::{Contains, Divide, FloatDivide, Modulo};
        match expr {
            Expr::Compare(comparison) => {
                let Ty::Story(ty) = comparison.ty.clone() else { return };
                let (left, right) = (Place::Locals, Place::Locals);
                let (left, right) =
                    (replace(&mut comparison.left, left), replace(&mut comparison.right, right));
                let comparison = Comparison::clone(comparison);
                *expr = self.measured([left, right], &ty, |[left, right]| {
                    Expr::Compare(Box::new(Comparison { left, right, ..comparison }))
                });
            }
            Expr::Call(Callee::Routine(Contains), operands) => {
                operands.reverse();
                operands.insert(0, self.site());
                *expr = Routine::ProbeSearch.of(std::mem::take(operands));
            }
            Expr::Call(Callee::Routine(Divide | Modulo), operands) => {
                self.measure_divisor(&mut operands[1], &Type::Int)
            }
            Expr::Call(Callee::Routine(FloatDivide), operands) => {
                self.measure_divisor(&mut operands[1], &Type::Float)
            }
            Expr::Call(Callee::Lookup(routine, ty), operands) => {
                let (items, element) = match &**ty {
                    Type::Dict(key, _) => (Routine::Keys, Type::clone(key)),
                    ty => (Routine::Iter, ty.element().unwrap_or(Type::Unknown)),
                };
                // A variant has no near miss.
                if !matches!(element, Type::Bool | Type::Enum(_)) {
                    *expr =
                        self.measured_lookup(*routine, std::mem::take(operands), items, &element);
                }
            }
            _ => {}
        }
    }

    /// A division comes near to a fault as its divisor nears 0, or its two terms each other.
    fn measure_divisor(&mut self, divisor: &mut Expr, ty: &Type) {
        *divisor = match take(divisor) {
            literal @ (Expr::Int(_) | Expr::Float(_)) => literal,
            Expr::Call(
                Callee::Routine(subtract @ (Routine::Subtract | Routine::FloatSubtract)),
                mut operands,
            ) => {
                let terms = [0, 1].map(|index| take(&mut operands[index]).into());
                self.measured(terms, ty, |[left, right]| {
                    subtract.of([Expr::Copy(left), Expr::Copy(right), take(&mut operands[2])])
                })
            }
            value => self.measured(
                [value.into(), Expr::Default(Ty::Story(ty.clone())).into()],
                ty,
                |[it, _]| Expr::Copy(it),
            ),
        };
    }

    /// A value that is looked for in a collection is compared with its first elements or keys.
    fn measured_lookup(
        &mut self,
        lookup: Routine,
        operands: Vec<Expr>,
        items: Routine,
        ty: &Type,
    ) -> Expr {
        self.with_both(operands, |this, [collection, sought]| {
            let element = this.variable("probed_3", Holder::Shared);
            let first = Routine::Take
                .of([items.of([collection.clone().borrowed()]), Expr::Number(ELEMENTS)]);
            let measure = this.measure([sought.clone(), Place::Variable(element)], ty);
            let value = Some(lookup.of([collection.borrowed(), sought.borrowed()]));
            Block { stmts: vec![Stmt::For(element, first, vec![measure].into())], value }
        })
    }

    /// Reports two values, and then is what `result` makes of them.
    fn measured(
        &mut self,
        sides: [Place; 2],
        ty: &Type,
        result: impl FnOnce([Place; 2]) -> Expr,
    ) -> Expr {
        self.with_both(sides.map(Place::borrowed).into(), |this, sides| Block {
            stmts: vec![this.measure(sides.clone(), ty)],
            value: Some(result(sides)),
        })
    }

    /// Binds two references. A `match` keeps the temporaries that they may borrow from alive.
    fn with_both(
        &mut self,
        references: Vec<Expr>,
        body: impl FnOnce(&mut Self, [Place; 2]) -> Block,
    ) -> Expr {
        let variables = ["probed", "probed_2"].map(|name| self.variable(name, Holder::Shared));
        let arm =
            Arm::new(Pattern::Tuple(variables.into()), body(self, variables.map(Place::Variable)));
        Expr::Match(Box::new(Match { subject: Constructor::Tuple.of(references), arms: vec![arm] }))
    }

    fn measure(&mut self, [left, right]: [Place; 2], ty: &Type) -> Stmt {
        let mut operands = vec![self.site(), left.clone().borrowed(), right.clone().borrowed()];
        let routine = match ty {
            Type::Int => Routine::ProbeInts,
            Type::Float => Routine::ProbeFloats,
            Type::String => Routine::ProbeStrings,
            _ => {
                operands.push(Expr::Compare(Box::new(Comparison {
                    operator: "==",
                    ty: Ty::Inferred,
                    left,
                    right,
                })));
                Routine::ProbeValues
            }
        };
        Stmt::Do(routine.of(operands))
    }

    fn site(&mut self) -> Expr {
        *self.comparisons += 1;
        Expr::Number(*self.comparisons - 1)
    }

    /// The lowering keeps these names free.
    fn variable(&mut self, name: &str, holder: Holder) -> VariableId {
        self.variables.push(Variable::new(name.to_owned(), Ty::Inferred, holder))
    }
}
