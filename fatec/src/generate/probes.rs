//! The counters and measured comparisons of an explore build. No other build has any.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Code;
use super::compute::lone_prose;
use super::scope::ExprKey;
use super::{Generated, Generator, Purpose};
use crate::program::{
    Block, Edit, Expr, ExprKind, NodeId, Op, Program, SequenceId, Stmt, StmtKind, Type,
};
use crate::source::{Sources, Span};

/// How many elements of a collection a lookup is measured against.
const ELEMENTS: usize = 16;

/// The story for [`Purpose::Player`], with calls to `fate_explorer::probe`.
pub fn generate_with_probes(program: &Program, sources: &Sources) -> (Generated, Counters) {
    let mut generator = Generator::new(program, sources, Purpose::Player);
    let probes = Probes::of(program, &generator.facts.plain);
    let counters = probes.counters.clone();
    generator.probes = Some(probes);
    (generator.story(), counters)
}

/// What each counter counts.
#[derive(Clone, Debug, Default)]
pub struct Counters {
    /// The counter of every block and statement. Those that always run together share one.
    pub of_node: HashMap<NodeId, u32>,
    /// Where each counter stands.
    pub spans: Vec<Span>,
}

#[derive(Default)]
pub(super) struct Probes {
    counters: Counters,
    /// The statements that start a counter.
    leaders: HashSet<NodeId>,
    /// Blocks that may run for long with no point at which the story can rest.
    restless: HashSet<NodeId>,
    watched: HashMap<ExprKey, Watch>,
    comparisons: u32,
}

#[derive(Clone, Copy)]
enum Watch {
    /// One way through a computation, with its counter.
    Way(u32),
    /// The body of a function or callback, with its counter.
    Call(u32),
    Divisor,
}

impl Probes {
    fn of(program: &Program, plain: &HashSet<SequenceId>) -> Self {
        let mut probes = Self::default();
        for (id, sequence) in program.sequences.iter() {
            probes.restless.extend(plain.contains(&id).then_some(sequence.body.id));
            probes.add_block(&sequence.body, sequence.span);
        }
        for function in program.lambdas.values().chain(program.computations.values()) {
            probes.count(&function.body, Watch::Call);
        }
        program.each_expr(&mut |expr| probes.add_expr(expr));
        probes
    }

    fn counter(&mut self, span: Span) -> u32 {
        self.counters.spans.push(span);
        self.counters.spans.len() as u32 - 1
    }

    fn add_block(&mut self, block: &Block, span: Span) {
        let mut counter = self.counter(span);
        self.counters.of_node.insert(block.id, counter);
        let mut is_certain = true;
        for stmt in &block.stmts {
            // A loop or a jump has a counter of its own, by which a report finds it.
            let may_repeat =
                matches!(stmt.kind, StmtKind::Loop(_) | StmtKind::ForEach(..) | StmtKind::Jump(..));
            if !is_certain || may_repeat {
                counter = self.counter(stmt.span);
                self.leaders.insert(stmt.id);
            }
            self.counters.of_node.insert(stmt.id, counter);
            is_certain =
                matches!(&stmt.kind, StmtKind::Paragraph(parts) if lone_prose(parts).is_some());
            self.add_stmt(stmt);
        }
    }

    fn add_stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::ForEach(_, body) => self.restless.extend([body.id]),
            StmtKind::Edit(edit, _) => self.add_edit(edit),
            _ => {}
        }
        stmt.blocks(&mut |block| self.add_block(block, block.span));
    }

    fn add_edit(&mut self, edit: &Edit) {
        if let Edit::Filter(callback) | Edit::Sort(callback) = edit {
            self.count(&callback.body, Watch::Call);
        }
    }

    fn add_expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Op(Op::And | Op::Or | Op::Implies, operands) => {
                operands.iter().skip(1).for_each(|operand| self.count(operand, Watch::Way));
            }
            ExprKind::Branch(branch) => {
                branch.outcomes().into_iter().for_each(|outcome| self.count(outcome, Watch::Way));
            }
            ExprKind::Op(Op::Divide | Op::Modulo, operands)
                if !matches!(operands[1].kind, ExprKind::Int(_) | ExprKind::Float(_)) =>
            {
                self.watched.insert(ExprKey::of(&operands[1]), Watch::Divisor);
            }
            ExprKind::Iterate(_, _, callback) => self.count(&callback.body, Watch::Call),
            ExprKind::Edit(edit, _) => self.add_edit(edit),
            _ => {}
        }
    }

    fn count(&mut self, expr: &Expr, watch: fn(u32) -> Watch) {
        let counter = self.counter(expr.span);
        self.watched.insert(ExprKey::of(expr), watch(counter));
    }

    fn new_comparison(&mut self) -> Literal {
        self.comparisons += 1;
        Literal::u32_unsuffixed(self.comparisons - 1)
    }
}

fn probe() -> TokenStream {
    quote!(::fate_explorer::probe)
}

fn pass(counter: u32, may_break_off: bool) -> TokenStream {
    let (probe, counter) = (probe(), Literal::u32_unsuffixed(counter));
    if may_break_off { quote!(#probe::tick(#counter)?;) } else { quote!(#probe::pass(#counter);) }
}

/// Reports two references to values of type `ty`.
fn measure(site: &Literal, ty: &Type, left: &TokenStream, right: &TokenStream) -> TokenStream {
    let probe = probe();
    match ty {
        Type::Int => quote!(#probe::ints(#site, #left, #right);),
        Type::Float => quote!(#probe::floats(#site, #left, #right);),
        Type::String => quote!(#probe::strings(#site, #left, #right);),
        _ => quote!(#probe::values(#site, #left, #right, #left == #right);),
    }
}

impl Generator<'_> {
    pub(super) fn block_probe(&self, block: &Block) -> Option<TokenStream> {
        let probes = self.probes.as_ref()?;
        Some(pass(*probes.counters.of_node.get(&block.id)?, probes.restless.contains(&block.id)))
    }

    pub(super) fn statement_probe(&self, stmt: &Stmt) -> Option<TokenStream> {
        let probes = self.probes.as_ref().filter(|probes| probes.leaders.contains(&stmt.id))?;
        Some(pass(*probes.counters.of_node.get(&stmt.id)?, false))
    }

    pub(super) fn probed_comparison(
        &mut self,
        [left, operator, right]: [&TokenStream; 3],
        ty: &Type,
    ) -> Option<Code> {
        let site = self.probes.as_mut()?.new_comparison();
        let measure = measure(&site, ty, &quote!(left), &quote!(right));
        Some(Code::value(quote! {
            (match (&#left, &#right) { (left, right) => { #measure *left #operator *right } })
        }))
    }

    /// `expr`, if something is to be reported when it is evaluated.
    pub(super) fn probed(&mut self, expr: &Expr) -> Option<Code> {
        let key = ExprKey::of(expr);
        let Some(watch) = self.probes.as_mut()?.watched.remove(&key) else {
            return self.search(expr).or_else(|| self.lookup(expr));
        };
        let code = match watch {
            Watch::Way(counter) => Some(Code::after(pass(counter, false), self.value(expr))),
            Watch::Call(counter) => Some(Code::after(pass(counter, true), self.value(expr))),
            Watch::Divisor => self.divisor(expr),
        };
        self.probes.as_mut()?.watched.insert(key, watch);
        code
    }

    fn search(&mut self, expr: &Expr) -> Option<Code> {
        let ExprKind::Op(Op::Contains, operands) = &expr.kind else { return None };
        let (probe, site) = (probe(), self.probes.as_mut()?.new_comparison());
        let (part, whole) = (self.str(&operands[0]), self.str(&operands[1]));
        Some(Code::value(quote!(#probe::search(#site, #part, #whole))))
    }

    /// A value that is looked for in a collection is compared with its first elements or keys.
    fn lookup(&mut self, expr: &Expr) -> Option<Code> {
        let ExprKind::Op(Op::IsMember | Op::Count | Op::IndexOf | Op::Get, operands) = &expr.kind
        else {
            return None;
        };
        let [sought, collection] = operands.as_slice() else { return None };
        let walk = match (&expr.kind, &collection.ty) {
            (_, Type::Dict(..)) => quote!(keys),
            (ExprKind::Op(Op::Get, _), _) => return None,
            _ => quote!(iter),
        };
        // A variant has no near miss, a range may be too long to build, and a hoisted operand
        // means that the lookup itself is being written.
        if matches!(sought.ty, Type::Bool | Type::Enum(_))
            || matches!(collection.kind, ExprKind::Op(Op::Range, _))
            || operands.iter().any(|it| self.scope.hoisted.contains_key(&ExprKey::of(it)))
        {
            return None;
        }
        let site = self.probes.as_mut()?.new_comparison();
        let outer = self.scope.hoisted.clone();
        let mut statements: TokenStream =
            operands.iter().map(|operand| self.hoist(operand, "operand", true)).collect();
        let (left, right) = match sought.ty {
            Type::String => (self.str(sought), quote!(element.as_str())),
            _ => (self.borrow(sought), quote!(element)),
        };
        let (measure, elements) =
            (measure(&site, &sought.ty, &left, &right), self.receiver(collection));
        statements.extend(quote!(for element in #elements.#walk().take(#ELEMENTS) { #measure }));
        let result = self.value(expr);
        self.scope.hoisted = outer;
        Some(Code::after(statements, result))
    }

    /// A division comes near to a fault as its divisor nears 0, or its two terms each other.
    fn divisor(&mut self, expr: &Expr) -> Option<Code> {
        let site = self.probes.as_mut()?.new_comparison();
        let terms = match &expr.kind {
            ExprKind::Op(Op::Subtract, terms) if terms.len() == 2 => terms,
            _ => {
                let (value, zero) = (self.value(expr), self.default_value(&expr.ty));
                let measure = measure(&site, &expr.ty, &quote!(&divisor), &zero.borrowed());
                return Some(Code::after(
                    quote!(let divisor = #value; #measure),
                    Code::value(quote!(divisor)),
                ));
            }
        };
        let outer = self.scope.hoisted.clone();
        let mut statements: TokenStream =
            terms.iter().map(|term| self.hoist(term, "term", true)).collect();
        let (left, right) = (self.borrow(&terms[0]), self.borrow(&terms[1]));
        statements.extend(measure(&site, &expr.ty, &left, &right));
        let difference = self.value(expr);
        self.scope.hoisted = outer;
        Some(Code::after(statements, difference))
    }
}
