//! What the top level does for a host that starts a new story at a sequence: everything before it
//! first shows something or leaves, and then the constant initialisers that come later.

use std::collections::{HashMap, HashSet};

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::program::{
    Block, Expr, ExprKind, Id, NodeId, Program, SequenceId, Stmt, StmtKind, Target,
};

#[derive(Clone, Copy, Debug)]
pub(super) struct SetUp {
    block: NodeId,
    /// The index of the first statement that is no part of it.
    end: usize,
}

impl SetUp {
    pub fn of(program: &Program) -> Self {
        let loud = loud_sequences(program);
        let body = &program.sequences[Program::TOP_LEVEL].body;
        let ends_it = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Visit(Target::Named(target), _) => loud.contains(target),
            StmtKind::Jump(..) | StmtKind::Done => true,
            _ => is_loud(stmt),
        };
        let end = body.stmts.iter().position(|stmt| {
            let mut ends = ends_it(stmt);
            stmt.blocks(&mut |block| block.each_stmt(&mut |inner| ends |= ends_it(inner)));
            ends
        });
        Self { block: body.id, end: end.unwrap_or(body.stmts.len()) }
    }
}

impl Generator<'_> {
    /// Whether the set-up ends with `block`.
    pub(super) fn sets_up(&self, block: &Block) -> bool {
        self.flow
            .set_up
            .is_some_and(|set_up| set_up.block == block.id && set_up.end == block.stmts.len())
    }

    pub(super) fn set_up_before(&mut self, block: &Block, index: usize) -> Option<TokenStream> {
        self.flow.set_up.filter(|set_up| set_up.block == block.id && set_up.end == index)?;
        let mut code = self
            .note(|_| "Here ends what a story runs when its host starts it at a sequence.".into());
        let mut later = TokenStream::new();
        for stmt in &block.stmts[index..] {
            if let StmtKind::Initialise(global, value) = &stmt.kind
                && is_constant(value)
            {
                let value = self.value(value);
                let name = &self.names.globals[global.index()];
                later.extend(quote!(g.#name = #value;));
                self.scope.hoisted.clear();
            }
        }
        let releases = self.release_cells(0);
        code.extend(quote!(if cx.ends_set_up() { #later #releases return rt::DONE; }));
        Some(code)
    }
}

fn is_constant(value: &Expr) -> bool {
    let reads_state = |expr: &Expr| {
        matches!(expr.kind, ExprKind::Global(_) | ExprKind::Local(_) | ExprKind::Visits(_))
    };
    value.is_repeatable() && !value.any(&reads_state)
}

/// Whether it shows something, ends the story, or goes where that cannot be known.
fn is_loud(stmt: &Stmt) -> bool {
    matches!(
        stmt.kind,
        StmtKind::Paragraph(_)
            | StmtKind::Choice(_)
            | StmtKind::Prompt(_)
            | StmtKind::Command(..)
            | StmtKind::End
            | StmtKind::Visit(Target::Value(_), _)
            | StmtKind::Jump(Target::Value(_), _)
    )
}

fn loud_sequences(program: &Program) -> HashSet<SequenceId> {
    let mut callers: HashMap<SequenceId, Vec<SequenceId>> = HashMap::new();
    let mut found = Vec::new();
    for (id, sequence) in program.sequences.iter() {
        sequence.body.each_stmt(&mut |stmt| match &stmt.kind {
            StmtKind::Visit(Target::Named(target), _)
            | StmtKind::Jump(Target::Named(target), _) => {
                callers.entry(*target).or_default().push(id);
            }
            _ => found.extend(is_loud(stmt).then_some(id)),
        });
    }
    let mut loud = HashSet::new();
    while let Some(id) = found.pop() {
        loud.insert(id);
        found.extend(callers.remove(&id).unwrap_or_default());
    }
    loud
}
