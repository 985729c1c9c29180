//! Sketches each `vary`, `once` and lambda, so that a save can tell it from its like.

use std::collections::{HashMap, HashSet};

use fate_runtime::support::outline::{
    Digest, Indexed, Kind, Node, Packed, SiteTable, Sites, Sketch, Space,
};

use super::fingerprint::{Fingerprint, FirstNames};
use super::sketch::Sketcher;
use crate::program::{
    Block, Branch, Expr, ExprKind, Id, LambdaId, Program, Sequence, StmtKind, Target,
};
use crate::source::Span;

/// The name of a site that is a branch of a `pick`, so that it is never taken for a `vary`.
pub const PICK: &str = "pick";
/// How many of the nodes in the options of a `once`, or in a branch of a `pick`, identify it.
const SITE_NODES: usize = 8;

/// The sites of one kind, as they are found.
#[derive(Default)]
pub(super) struct Groups<'p> {
    groups: Vec<Sites<'p>>,
    by_owner: HashMap<String, usize>,
    /// The checker may have copied an expression.
    seen: HashSet<usize>,
}

impl<'p> Groups<'p> {
    fn add(&mut self, owner: &str, number: usize, nodes: impl IntoIterator<Item = Node<'p>>) {
        if !self.seen.insert(number) {
            return;
        }
        let index = *self.by_owner.entry(owner.to_owned()).or_insert_with(|| {
            let sketch = Sketch(vec![Node::new(Kind::Sites)]);
            self.groups.push(Sites { owner: owner.to_owned().into(), members: Vec::new(), sketch });
            self.groups.len() - 1
        });
        let group = &mut self.groups[index];
        group.members.push((number, push_site(&mut group.sketch, nodes)));
    }

    pub fn table(&self, count: usize) -> SiteTable<'p> {
        let mut homes = vec![0; count];
        for (home, group) in self.groups.iter().enumerate() {
            group.members.iter().for_each(|member| homes[member.0] = home);
        }
        SiteTable {
            groups: Indexed::new(self.groups.iter().map(Packed::new)),
            homes: Indexed::new(homes),
        }
    }
}

/// The first node is the site, and the others are its children.
fn push_site<'p>(sketch: &mut Sketch<'p>, nodes: impl IntoIterator<Item = Node<'p>>) -> usize {
    let site = sketch.0.len();
    sketch.0.extend(nodes.into_iter().map(|node| Node { size: 0, ..node }));
    sketch.0[site].size = (sketch.0.len() - site - 1) as u32;
    sketch.0[0].size = sketch.0.len() as u32 - 1;
    site
}

/// Sketches the items of a `vary` as if each were a site, so that they can be followed.
pub struct ItemSketcher<'p>(FirstNames<'p>);

impl<'p> ItemSketcher<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self(FirstNames::new(program))
    }

    /// The items are the nodes from 1 on.
    pub fn sketch(&self, vary: &Expr) -> Sketch<'static> {
        let mut sketch = Sketch(vec![Node::new(Kind::Sites)]);
        vary.operands(&mut |item| {
            let mut print = Fingerprint::new(&self.0, "");
            print.expr(item);
            push_site(&mut sketch, [print.node(Kind::Vary)]);
        });
        sketch
    }
}

/// What each statement of a block shows, or where it leads.
fn describe_block<'p>(names: &'p FirstNames<'p>, owner: &str, block: &Block) -> Vec<Node<'p>> {
    let mut nodes = Vec::new();
    block.each_stmt(&mut |stmt| {
        if nodes.len() == SITE_NODES {
            return;
        }
        let mut print = Fingerprint::new(names, owner);
        match &stmt.kind {
            StmtKind::Paragraph(parts) => print.markup(parts),
            StmtKind::Visit(Target::Named(target), _)
            | StmtKind::Jump(Target::Named(target), _) => print.sequence(*target),
            _ => {}
        }
        stmt.operands(&mut |operand| print.expr(operand));
        nodes.push(print.node(Kind::Paragraph));
    });
    nodes
}

fn describe_value<'p>(names: &'p FirstNames<'p>, owner: &str, value: &Expr) -> Vec<Node<'p>> {
    let mut print = Fingerprint::new(names, owner);
    print.expr(value);
    vec![print.node(Kind::Paragraph)]
}

pub(super) struct Census<'p> {
    names: &'p FirstNames<'p>,
    pub varies: Groups<'p>,
    pub onces: Groups<'p>,
    pub lambdas: Sketch<'p>,
    /// By lambda. Zero for one that no expression names.
    pub lambda_nodes: Vec<usize>,
}

impl<'p> Census<'p> {
    pub fn new(names: &'p FirstNames<'p>) -> Self {
        Self {
            names,
            varies: Groups::default(),
            onces: Groups::default(),
            lambdas: Sketch(vec![Node::new(Kind::Sites)]),
            lambda_nodes: vec![0; names.program.lambdas.len()],
        }
    }

    pub fn sequence(&mut self, sequence: &Sequence, sketcher: &Sketcher<'p>) {
        for (once, options) in &sketcher.nodes.onces {
            let nodes = options.iter().flat_map(|option| sketcher.sketch.extent(*option));
            let mut nodes = nodes.take(SITE_NODES).map(|node| sketcher.sketch.0[node].clone());
            let label = nodes.next().unwrap_or_else(|| Node::new(Kind::Once));
            let head = Node { kind: Kind::Once, ..label };
            let home = self.home(self.names.program.onces[*once], &sequence.name);
            self.onces.add(&home, once.index(), [head].into_iter().chain(nodes));
        }
        let program = self.names.program;
        if program.varies.is_empty() && program.lambdas.is_empty() {
            return;
        }
        sequence.body.each_stmt(&mut |stmt| {
            if let StmtKind::Branch(branch) = &stmt.kind {
                self.picks(&sequence.name, branch, describe_block);
            }
            let around = || {
                let mut print = Fingerprint::new(self.names, &sequence.name);
                if let StmtKind::Paragraph(parts) = &stmt.kind {
                    print.markup(parts);
                }
                print.node(Kind::Paragraph)
            };
            let is_site = |it: &Expr| {
                matches!(it.kind, ExprKind::Vary(..) | ExprKind::Lambda(_) | ExprKind::Pick(_))
            };
            let mut operands = Vec::new();
            stmt.operands(&mut |operand| operands.extend(operand.any(&is_site).then_some(operand)));
            if !operands.is_empty() {
                let around = around();
                operands.into_iter().for_each(|it| self.expr(&sequence.name, it, Some(&around)));
            }
        });
    }

    /// `around` is the paragraph that `expr` is in.
    pub fn expr(&mut self, owner: &str, expr: &Expr, around: Option<&Node<'p>>) {
        expr.each(&mut |expr| match expr.kind {
            ExprKind::Vary(vary, ..) => {
                let mut print = Fingerprint::new(self.names, owner);
                print.expr(expr);
                let around = around.filter(|node| node.text != 0).cloned();
                self.varies.add(
                    &self.home(expr.span, owner),
                    vary.index(),
                    [print.node(Kind::Vary)].into_iter().chain(around),
                );
            }
            ExprKind::Branch(ref branch) => self.picks(owner, branch, describe_value),
            ExprKind::Lambda(lambda) if self.lambda_nodes[lambda.index()] == 0 => {
                self.lambda(owner, lambda);
            }
            _ => {}
        });
    }

    /// Each branch of a `pick` is a site, known by its test and by what it shows.
    fn picks<T>(
        &mut self,
        owner: &str,
        branch: &Branch<T>,
        describe: fn(&'p FirstNames<'p>, &str, &T) -> Vec<Node<'p>>,
    ) {
        let Some(branches) = branch.picks() else { return };
        for ((vary, test), outcome) in branches.iter().zip(branch.outcomes()) {
            let mut print = Fingerprint::new(self.names, owner);
            print.test(test);
            let node = Node { name: PICK.into(), ..print.node(Kind::Vary) };
            let nodes = [node].into_iter().chain(describe(self.names, owner, outcome));
            self.varies.add(&self.home(test.span, owner), vary.index(), nodes);
        }
    }

    /// The owner of the site at `span`. One in shared options belongs to none of their users.
    fn home(&self, span: Span, user: &str) -> String {
        let around = self.names.program.shared_options.iter().find(|it| {
            it.span.file == span.file && (it.span.start..it.span.end).contains(&span.start)
        });
        around.map_or_else(|| user.to_owned(), |shared| format!("(options {})", shared.name))
    }

    /// Its label is where it is stored, and its body is its only child.
    fn lambda(&mut self, owner: &str, id: LambdaId) {
        let lambda = &self.names.program.lambdas[id];
        let mut label = Digest::default();
        label.name(self.names.of(Space::Sequence, "", owner));
        label.name(self.names.of(Space::Global, "", &lambda.name));
        let mut body = Fingerprint::new(self.names, owner);
        lambda.parameters.iter().for_each(|parameter| body.local(*parameter));
        body.test(&lambda.body);
        let nodes =
            [Node { text: label.short(), ..Node::new(Kind::Lambda) }, body.node(Kind::Other)];
        self.lambda_nodes[id.index()] = push_site(&mut self.lambdas, nodes);
        self.expr(owner, &lambda.body, None);
    }
}
