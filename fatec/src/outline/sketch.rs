//! Sketches one sequence: its tree of statements, and where each local lives in it.

use std::collections::HashMap;

use fate_runtime::support::outline::{Digest, Kind, Node, Sketch, Space};

use super::fingerprint::{Fingerprint, FirstNames};
use crate::program::{
    Block, Branch, Entry, Expr, ExprKind, Label, LocalId, NodeId, OnceId, Pattern, Pin, Sequence,
    Stmt, StmtKind, Target,
};

pub(super) struct Scope<'p> {
    /// A name for a hidden local that does not change with the names around it.
    pub role: Option<String>,
    pub depth: usize,
    /// The first node at which it is in scope.
    pub from: usize,
    /// The node with which it ends.
    pub within: usize,
    pub value: Option<&'p Expr>,
    /// The last node that reads it.
    last_read: Option<usize>,
    /// The last loop that reads it in every round.
    last_loop: Option<usize>,
}

#[derive(Default)]
pub struct Nodes {
    /// That of each statement and option.
    pub of: HashMap<NodeId, usize>,
    /// Each `once`, with the nodes of its options.
    pub onces: Vec<(OnceId, Vec<usize>)>,
}

pub(super) struct Sketcher<'p> {
    names: &'p FirstNames<'p>,
    owner: &'p str,
    pub sketch: Sketch<'p>,
    pub nodes: Nodes,
    pub scopes: HashMap<LocalId, Scope<'p>>,
    /// The nodes around the next one.
    open: Vec<usize>,
    /// Of the instruction whose steps are being sketched.
    pins: &'p [Pin],
    /// Of the innermost named entry around the next option, in its own choice.
    entry: &'p str,
}

impl<'p> Sketcher<'p> {
    pub fn new(names: &'p FirstNames<'p>, sequence: &'p Sequence) -> Self {
        let (sketch, nodes, scopes, open, pins, entry) = Default::default();
        let mut this =
            Self { names, owner: &sequence.name, sketch, nodes, scopes, open, pins, entry };
        this.nest(Node::new(Kind::Block), |this| {
            sequence.parameters.iter().for_each(|parameter| this.declare(*parameter, 0, None));
            this.block(&sequence.body);
        });
        this
    }

    /// The first node that is not inside this one.
    pub fn end_of(&self, node: usize) -> usize {
        node + 1 + self.sketch.0[node].size as usize
    }

    /// The first node from which nothing reads a local.
    pub fn needed_until(&self, scope: &Scope<'_>) -> usize {
        let in_loop = scope.last_loop.map(|node| self.end_of(node));
        scope.last_read.max(in_loop).map_or(0, |last| last + 1)
    }

    fn next(&self) -> usize {
        self.sketch.0.len()
    }

    fn print(&self) -> Fingerprint<'p> {
        Fingerprint::new(self.names, self.owner)
    }

    fn nest(&mut self, node: Node<'p>, inside: impl FnOnce(&mut Self)) {
        let index = self.next();
        self.sketch.0.push(node);
        self.open.push(index);
        inside(self);
        self.open.pop();
        self.sketch.0[index].size = (self.next() - index - 1) as u32;
    }

    /// In scope from the node `from` to the end of the innermost open one.
    fn declare(&mut self, local: LocalId, from: usize, value: Option<&'p Expr>) {
        let (depth, within) = (self.open.len(), self.open.last().copied().unwrap_or(0));
        let scope =
            Scope { role: None, depth, from, within, value, last_read: None, last_loop: None };
        self.scopes.insert(local, scope);
    }

    fn read(&mut self, local: LocalId, node: usize) {
        let Some(scope) = self.scopes.get_mut(&local) else { return };
        let repeats = |outer: &usize| {
            *outer >= scope.from && matches!(self.sketch.0[*outer].kind, Kind::Loop | Kind::ForEach)
        };
        scope.last_loop = scope.last_loop.max(self.open.iter().copied().find(repeats));
        scope.last_read = scope.last_read.max(Some(node));
    }

    fn block(&mut self, block: &'p Block) {
        block.stmts.iter().for_each(|stmt| self.statement(stmt));
    }

    fn statement(&mut self, stmt: &'p Stmt) {
        let index = self.next();
        if let StmtKind::Steps(pins, steps) = &stmt.kind {
            self.pins = pins;
            self.block(steps);
            self.pins = &[];
            return self.read_operands(stmt, self.next().saturating_sub(1).max(index));
        }
        self.nodes.of.insert(stmt.id, index);
        self.nest(self.head(stmt), |this| {
            match &stmt.kind {
                StmtKind::Block(block) => this.block(block),
                StmtKind::Branch(branch) => this.arms(branch),
                StmtKind::Loop(repeat) => {
                    this.nest(Node::new(Kind::Body), |this| this.block(&repeat.body));
                    if let Some(step) = &repeat.step {
                        this.nest(Node::new(Kind::Step), |this| this.block(step));
                    }
                }
                StmtKind::ForEach(walk, body) => {
                    this.hidden(
                        &walk.pins,
                        [(walk.round, "round"), (walk.rounds, "rounds")],
                        index,
                    );
                    this.nest(Node::new(Kind::Body), |this| {
                        this.declare(walk.item, index + 1, None);
                        this.block(body);
                    });
                }
                StmtKind::Choice(entries) => this.choice(entries, index),
                StmtKind::Prompt(prompt) => this.hidden(&prompt.pins, [], index),
                _ => {}
            }
            this.read_operands(stmt, index);
        });
        if let StmtKind::Local(local, value) = &stmt.kind {
            self.declare(*local, index + 1, Some(value));
        }
    }

    fn read_operands(&mut self, stmt: &Stmt, node: usize) {
        stmt.operands(&mut |operand| {
            operand.each(&mut |expr| {
                if let ExprKind::Local(local) = expr.kind {
                    self.read(local, node);
                }
            });
        });
    }

    fn head(&self, stmt: &'p Stmt) -> Node<'p> {
        let program = self.names.program;
        let mut print = self.print();
        print.pins = self.pins;
        let (mut kind, mut name) = (Kind::Other, "");
        match &stmt.kind {
            StmtKind::Block(_) | StmtKind::Steps(..) => return Node::new(Kind::Block),
            StmtKind::Branch(_) => return Node::new(Kind::Conditional),
            StmtKind::Choice(_) => return Node::new(Kind::Choice),
            StmtKind::Loop(repeat) => {
                print.test(&repeat.test);
                print.code(repeat.tests_first);
                return print.node(Kind::Loop);
            }
            StmtKind::ForEach(..) => {
                kind = Kind::ForEach;
                print.tag("foreach");
            }
            StmtKind::Paragraph(parts) => {
                kind = Kind::Paragraph;
                print.markup(parts);
            }
            StmtKind::Assert(_, message) => {
                kind = Kind::Assertion;
                print.markup(message);
            }
            StmtKind::Prompt(prompt) => {
                kind = Kind::Prompt;
                print.code(prompt.kind);
                print.markup(&prompt.message);
                print.pins = &prompt.pins;
            }
            StmtKind::Command(id, _) => (kind, name) = (Kind::Command, &program.commands[*id].name),
            StmtKind::Visit(Target::Named(id), _) => {
                (kind, name) = (Kind::Visit, &program.sequences[*id].name);
            }
            StmtKind::Visit(Target::Value(_), _) => kind = Kind::Visit,
            StmtKind::Jump(target, _) => {
                print.tag("jump");
                if let Target::Named(sequence) = target {
                    print.sequence(*sequence);
                }
            }
            StmtKind::Local(local, _) => print.local(*local),
            StmtKind::Initialise(id, _) => {
                print.declared(Space::Global, "", &program.globals[*id].name);
            }
            StmtKind::Edit(edit, place) => print.edit(edit, &place.ty),
            StmtKind::Assign(..) => print.tag("set"),
            StmtKind::Allocate(_) => print.tag("allocate"),
            StmtKind::Free(_) => print.tag("free"),
            StmtKind::Break => print.tag("break"),
            StmtKind::Done => print.tag("done"),
            StmtKind::End => print.tag("end"),
        }
        let mut unhashed = if kind == Kind::Prompt { print.pins.len() } else { 0 };
        stmt.operands(&mut |operand| match unhashed {
            0 => print.expr(operand),
            _ => unhashed -= 1,
        });
        Node { name: name.into(), ..print.node(kind) }
    }

    fn arms(&mut self, branch: &'p Branch<Block>) {
        let conditional = self.next() - 1;
        for (rank, body) in branch.outcomes().into_iter().enumerate() {
            let mut print = self.print();
            print.arm(branch, rank);
            let arm = print.node(Kind::Arm);
            // A sum, so that the order of the arms does not count.
            let logic = &mut self.sketch.0[conditional].logic;
            *logic = logic.wrapping_add(arm.logic);
            let index = self.next();
            self.nest(arm, |this| {
                bindings(branch, rank).for_each(|local| this.declare(local, index, None));
                this.block(body);
            });
        }
    }

    /// Declares the hidden locals of the statement at `index`, which are needed all through it.
    fn hidden<const N: usize>(
        &mut self,
        pins: &[Pin],
        counters: [(LocalId, &str); N],
        index: usize,
    ) {
        let pins = pins.iter().enumerate().map(|(rank, pin)| (pin.0, format!("pin {rank}")));
        let counters = counters.map(|(local, role)| (local, role.to_owned()));
        for (local, role) in pins.chain(counters) {
            self.declare(local, index, None);
            self.read(local, index);
            self.scopes.entry(local).and_modify(|scope| scope.role = Some(role));
        }
    }

    fn choice(&mut self, entries: &'p [Entry], choice: usize) {
        self.entries(entries, &self.print(), &mut Vec::new());
        let labels = self.options_from(choice + 1).map(|option| {
            let node = &self.sketch.0[option];
            Digest::default()
                .number(if node.text == 0 { node.logic } else { node.text }.into())
                .short()
        });
        self.sketch.0[choice].text = labels.fold(0, u32::wrapping_add);
    }

    /// Of the choice being sketched.
    fn options_from(&self, first: usize) -> impl Iterator<Item = usize> {
        let sketched = |option: usize| (option < self.next()).then_some(option);
        std::iter::successors(sketched(first), move |option| sketched(self.end_of(*option)))
    }

    /// `guard` is of the conditions and loops around the entries, which bind `bound`.
    fn entries(&mut self, entries: &'p [Entry], guard: &Fingerprint<'p>, bound: &mut Vec<LocalId>) {
        for entry in entries {
            let (mut guard, outer) = (guard.clone(), bound.len());
            match entry {
                Entry::Offer(offer) => {
                    match &offer.label {
                        Label::Text(parts) => guard.markup(parts),
                        Label::Input(id, _) => guard.prose(&self.names.program.inputs[*id].name),
                        Label::Otherwise => guard.prose("(otherwise)"),
                    }
                    entry.operands(&mut |operand| guard.expr(operand));
                    bound.extend(offer.echo);
                    let name = std::mem::take(&mut self.entry);
                    let node = Node { name: name.into(), ..guard.node(Kind::Option) };
                    self.option(offer.id, node, &offer.body, bound);
                    self.entry = name;
                }
                Entry::Branch(branch) => {
                    for (rank, entries) in branch.outcomes().into_iter().enumerate() {
                        let mut guard = guard.clone();
                        guard.arm(branch, rank);
                        bound.extend(bindings(branch, rank));
                        self.entries(entries, &guard, bound);
                        bound.truncate(outer);
                    }
                }
                Entry::ForEach(walk, entries) => {
                    entry.operands(&mut |operand| guard.test(operand));
                    bound.push(walk.item);
                    self.entries(entries, &guard, bound);
                }
                Entry::For(repeat) => {
                    entry.operands(&mut |operand| guard.test(operand));
                    bound.extend(repeat.variables.iter().map(|variable| variable.0));
                    self.entries(&repeat.entries, &guard, bound);
                }
                Entry::Named(id, entries) => {
                    let name =
                        self.names.of(Space::Entry, "", &self.names.program.entries[*id].name);
                    let outer = std::mem::replace(&mut self.entry, name);
                    self.entries(entries, &guard, bound);
                    self.entry = outer;
                }
                Entry::Enabled(test, entries) => {
                    guard.tag("enabled_if");
                    guard.test(test);
                    self.entries(entries, &guard, bound);
                }
                Entry::Shared(parameters, entries) => {
                    entry.operands(&mut |operand| guard.test(operand));
                    bound.extend(parameters.iter().map(|parameter| parameter.0));
                    self.entries(entries, &guard, bound);
                }
                Entry::Once(once, entries) => {
                    let first = self.next();
                    self.entries(entries, &guard, bound);
                    let options = self.options_from(first).collect();
                    self.nodes.onces.push((*once, options));
                }
            }
            bound.truncate(outer);
        }
    }

    fn option(&mut self, id: NodeId, node: Node<'p>, body: &'p Block, bound: &[LocalId]) {
        let index = self.next();
        self.nodes.of.insert(id, index);
        self.nest(node, |this| {
            // The options of one loop are neighbours, so its variables span them without a break.
            for local in bound {
                match this.scopes.get_mut(local) {
                    Some(scope) => scope.within = index,
                    None => this.declare(*local, index, None),
                }
            }
            this.block(body);
        });
    }
}

fn bindings<T>(branch: &Branch<T>, rank: usize) -> impl Iterator<Item = LocalId> {
    let bindings = match branch {
        Branch::Match { arms, .. } => match &arms[rank].0 {
            Pattern::Variant(_, bindings) => &bindings[..],
            Pattern::Any => &[],
        },
        _ => &[],
    };
    bindings.iter().flatten().copied()
}
