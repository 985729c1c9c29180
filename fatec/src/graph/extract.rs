//! Reads a story's map off its program. Any condition is taken to be able to go either way.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::entries::{Offered, constant, offered};
use super::label::printable;
use super::map::{Edge, EdgeKind, Map, Node, NodeKind};
use crate::program::{
    Block, Branch, Expr, ExprKind, Id, Program, SequenceId, Stmt, StmtKind, Target, Type,
};

pub(super) fn extract(program: &Program) -> Map {
    let mut flow = ControlFlow { program, values: BTreeMap::new(), returning: BTreeSet::new() };
    program.each_expr(&mut |expr| {
        if let ExprKind::Sequence(sequence) = expr.kind {
            flow.values.entry(&expr.ty).or_default().insert(sequence);
        }
    });
    let walks = flow.walk_all();
    let mut builder = Builder::new(&flow);
    for (from, walk) in walks.iter().enumerate() {
        walk.transfers.iter().for_each(|transfer| builder.add(from, transfer));
    }
    let mut map = builder.map;
    let reached = spread(&map, |edge| edge.is_reachable);
    // What a visit has entered comes back when it is over; anything else is the end of the story.
    let is_outermost = spread(&map, |edge| edge.is_reachable && edge.kind != EdgeKind::Visit);
    for (index, node) in map.nodes.iter_mut().enumerate() {
        node.is_reachable = reached[index];
        node.is_ending |= is_outermost[index] && walks.get(index).is_some_and(|walk| walk.finishes);
    }
    map.edges.iter_mut().for_each(|edge| edge.is_reachable &= reached[edge.from]);
    without_plain_instructions(map, program)
}

/// Which nodes the start leads to by edges that pass `is_followed`.
fn spread(map: &Map, is_followed: impl Fn(&Edge) -> bool) -> Vec<bool> {
    let mut next = vec![Vec::new(); map.nodes.len()];
    map.edges.iter().filter(|edge| is_followed(edge)).for_each(|it| next[it.from].push(it.to));
    let (mut reached, mut waiting) = (vec![false; map.nodes.len()], vec![0]);
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            waiting.extend(&next[node]);
        }
    }
    reached
}

/// A declared instruction is part of the story's map only if it leads somewhere or ends the story.
fn without_plain_instructions(mut map: Map, program: &Program) -> Map {
    let mut is_kept: Vec<_> = map.nodes.iter().map(|node| node.is_ending).collect();
    for (index, is_kept) in is_kept.iter_mut().enumerate() {
        *is_kept |= !program.sequences.values().nth(index).is_some_and(|it| it.is_instruction);
    }
    while let Some(edge) = map.edges.iter().find(|edge| !is_kept[edge.from] && is_kept[edge.to]) {
        is_kept[edge.from] = true;
    }
    let counts = is_kept
        .iter()
        .scan(0, |count, &is_kept| Some(std::mem::replace(count, *count + usize::from(is_kept))));
    let new_index: Vec<_> = counts.collect();
    map.edges.retain(|edge| is_kept[edge.from] && is_kept[edge.to]);
    for edge in &mut map.edges {
        (edge.from, edge.to) = (new_index[edge.from], new_index[edge.to]);
    }
    let mut is_kept = is_kept.into_iter();
    map.nodes.retain(|_| is_kept.next() == Some(true));
    map
}

struct ControlFlow<'p> {
    program: &'p Program,
    /// The sequences that are used as values, by their type.
    values: BTreeMap<&'p Type, BTreeSet<SequenceId>>,
    /// The sequences from which a visit can come back.
    returning: BTreeSet<SequenceId>,
}

/// A visit, a jump or an `end!`.
struct Transfer<'p> {
    stmt: &'p Stmt,
    /// The innermost option around it.
    option: Option<Offered<'p>>,
    /// Whether it can be reached from the start of its sequence.
    is_live: bool,
}

#[derive(Default)]
struct Walk<'p> {
    transfers: Vec<Transfer<'p>>,
    /// Whether the sequence can come to its end or to a `done!`.
    finishes: bool,
    /// Whether it can jump to one that returns.
    hands_back: bool,
    breaks: bool,
}

impl<'p> ControlFlow<'p> {
    fn walk_all(&mut self) -> Vec<Walk<'p>> {
        let mut callers = vec![Vec::new(); self.program.sequences.len()];
        let mut waiting = Vec::new();
        for (id, _) in self.program.sequences.iter() {
            waiting.push(id);
            for transfer in self.walk(id).transfers {
                if let StmtKind::Visit(target, _) | StmtKind::Jump(target, _) = &transfer.stmt.kind
                {
                    self.targets(target).into_iter().for_each(|to| callers[to.index()].push(id));
                }
            }
        }
        while let Some(id) = waiting.pop() {
            let returns = |walk: Walk| walk.finishes || walk.hands_back;
            if !self.returning.contains(&id) && returns(self.walk(id)) {
                self.returning.insert(id);
                waiting.append(&mut callers[id.index()]);
            }
        }
        self.program.sequences.iter().map(|(id, _)| self.walk(id)).collect()
    }

    fn walk(&self, id: SequenceId) -> Walk<'p> {
        let mut walk = Walk::default();
        walk.finishes |= self.block(&self.program.sequences[id].body, None, true, &mut walk);
        walk
    }

    /// Whether what follows the block can be reached.
    fn block(
        &self,
        block: &'p Block,
        option: Option<Offered<'p>>,
        is_live: bool,
        walk: &mut Walk<'p>,
    ) -> bool {
        block.stmts.iter().fold(is_live, |is_live, stmt| self.stmt(stmt, option, is_live, walk))
    }

    fn stmt(
        &self,
        stmt: &'p Stmt,
        option: Option<Offered<'p>>,
        is_live: bool,
        walk: &mut Walk<'p>,
    ) -> bool {
        if matches!(stmt.kind, StmtKind::Visit(..) | StmtKind::Jump(..) | StmtKind::End) {
            walk.transfers.push(Transfer { stmt, option, is_live });
        }
        let returns = |target| self.targets(target).iter().any(|to| self.returning.contains(to));
        let mut goes_on = false;
        match &stmt.kind {
            StmtKind::Visit(target, _) => goes_on = returns(target),
            StmtKind::Jump(target, _) => walk.hands_back |= is_live && returns(target),
            StmtKind::End => {}
            StmtKind::Done => walk.finishes |= is_live,
            StmtKind::Break => walk.breaks |= is_live,
            StmtKind::Block(block) => goes_on = self.block(block, option, is_live, walk),
            StmtKind::Branch(branch) => {
                for (block, is_possible) in outcomes(branch) {
                    let is_live = is_live && is_possible;
                    goes_on |= block.map_or(is_live, |it| self.block(it, option, is_live, walk));
                }
            }
            StmtKind::Choice(entries) => {
                for it in offered(entries) {
                    goes_on |=
                        self.block(&it.offer.body, Some(it), is_live && it.is_possible, walk);
                }
            }
            StmtKind::Loop(_) | StmtKind::ForEach(..) => {
                let outer = std::mem::take(&mut walk.breaks);
                let mut comes_round = is_live;
                stmt.blocks(&mut |it| comes_round = self.block(it, option, comes_round, walk));
                let passes_test = match &stmt.kind {
                    StmtKind::Loop(repeat) if constant(&repeat.test) == Some(true) => false,
                    StmtKind::Loop(repeat) => repeat.tests_first || comes_round,
                    _ => true,
                };
                goes_on = std::mem::replace(&mut walk.breaks, outer) || passes_test;
            }
            _ => goes_on = true,
        }
        is_live && goes_on
    }

    fn targets(&self, target: &Target) -> BTreeSet<SequenceId> {
        match target {
            Target::Named(sequence) => BTreeSet::from([*sequence]),
            Target::Value(value) => {
                named_by(value).or_else(|| self.values.get(&value.ty).cloned()).unwrap_or_default()
            }
        }
    }
}

/// The sequences that `value` can be, if it names them itself.
fn named_by(value: &Expr) -> Option<BTreeSet<SequenceId>> {
    match &value.kind {
        ExprKind::Sequence(sequence) => Some(BTreeSet::from([*sequence])),
        ExprKind::Branch(branch) => {
            let each: Option<Vec<_>> = branch.outcomes().into_iter().map(named_by).collect();
            Some(each?.into_iter().flatten().collect())
        }
        _ => None,
    }
}

/// Each block, or `None` for the way past them all, and whether constant tests leave it possible.
fn outcomes(branch: &Branch<Block>) -> Vec<(Option<&Block>, bool)> {
    if let Some(picks) = branch.picks() {
        let tests = || picks.iter().map(|pick| constant(&pick.1));
        let none_holds = tests().all(|test| test != Some(true));
        let possible = tests().map(|test| test != Some(false)).chain([none_holds]);
        return branch.outcomes().into_iter().map(Some).zip(possible).collect();
    }
    let Branch::If { arms, otherwise } = branch else {
        return branch.outcomes().into_iter().map(|block| (Some(block), true)).collect();
    };
    let (mut outcomes, mut is_open) = (Vec::new(), true);
    for (test, block) in arms {
        outcomes.push((Some(block), is_open && constant(test) != Some(false)));
        is_open &= constant(test) != Some(true);
    }
    outcomes.push((otherwise.as_ref(), is_open));
    outcomes
}

struct Builder<'s, 'p> {
    flow: &'s ControlFlow<'p>,
    map: Map,
    edges: HashMap<(usize, usize, EdgeKind, bool), usize>,
    value_nodes: HashMap<&'p Type, usize>,
    /// By the sequence whose options lead to them.
    end_nodes: HashMap<usize, usize>,
}

impl<'s, 'p> Builder<'s, 'p> {
    fn new(flow: &'s ControlFlow<'p>) -> Self {
        let (map, edges, value_nodes, end_nodes) = Default::default();
        let mut builder = Self { flow, map, edges, value_nodes, end_nodes };
        builder.node("start", NodeKind::Start);
        for sequence in flow.program.sequences.values().skip(1) {
            builder.node(&sequence.name, NodeKind::Sequence);
        }
        builder
    }

    fn node(&mut self, name: &str, kind: NodeKind) -> usize {
        let is_ending = kind == NodeKind::End;
        self.map.nodes.push(Node { name: printable(name), kind, is_ending, is_reachable: false });
        self.map.nodes.len() - 1
    }

    fn add(&mut self, from: usize, &Transfer { stmt, option, is_live }: &Transfer<'p>) {
        let (kind, targets) = match &stmt.kind {
            StmtKind::Visit(target, _) => (EdgeKind::Visit, self.nodes_of(target)),
            StmtKind::Jump(target, _) => (EdgeKind::Jump, self.nodes_of(target)),
            _ if option.is_none() || !is_live => return self.map.nodes[from].is_ending |= is_live,
            _ => {
                let known = self.end_nodes.get(&from).copied();
                let end = known.unwrap_or_else(|| self.node("end", NodeKind::End));
                self.end_nodes.insert(from, end);
                (EdgeKind::Jump, vec![end])
            }
        };
        let label = option.map(|option| option.words(self.flow.program));
        for to in targets {
            self.edge(from, to, kind, is_live, label.clone().unwrap_or_default());
        }
    }

    /// Values of one type share a node, so that many sources and many targets make few edges.
    fn nodes_of(&mut self, target: &'p Target) -> Vec<usize> {
        let sequences = self.flow.targets(target);
        let value = match target {
            Target::Value(value) if named_by(value).is_none() => value,
            _ => return sequences.into_iter().map(Id::index).collect(),
        };
        if let Some(&node) = self.value_nodes.get(&value.ty) {
            return vec![node];
        }
        let node = self.node("one of", NodeKind::Value);
        self.value_nodes.insert(&value.ty, node);
        for sequence in sequences {
            self.edge(node, sequence.index(), EdgeKind::Holds, true, String::new());
        }
        vec![node]
    }

    fn edge(&mut self, from: usize, to: usize, kind: EdgeKind, is_reachable: bool, label: String) {
        let edges = &mut self.map.edges;
        let index = *self.edges.entry((from, to, kind, is_reachable)).or_insert(edges.len());
        if index == edges.len() {
            edges.push(Edge { from, to, kind, options: Vec::new(), is_reachable });
        }
        if !edges[index].options.contains(&label) {
            edges[index].options.push(label);
        }
    }
}
