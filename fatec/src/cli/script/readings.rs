//! The ways in which a line with alternatives can read. Each can have its own recording.

use fatec::translation::icu::{self, Name, Node, Selector};

/// The most readings of one line that a script has.
pub const MAX_READINGS: usize = 100;
/// `Text::recording_id` keeps this many ranks, the last ones.
pub const MAX_RANKS: usize = 8;

/// The alternative taken at each select that it passes.
pub struct Reading<'a>(Vec<Pick<'a>>);

struct Pick<'a> {
    select: &'a str,
    cases: &'a [(Name, Vec<Node>)],
    rank: usize,
}

/// In the order of their ranks. A line with no alternatives has none.
pub fn readings(source: &[Node]) -> impl Iterator<Item = Reading<'_>> {
    let first = Some(Reading::from_ranks(source, &[])).filter(|it| !it.0.is_empty());
    std::iter::successors(first, |Reading(picks)| {
        let last = picks.iter().rposition(|pick| pick.rank + 1 < pick.cases.len())?;
        let mut ranks: Vec<_> = picks[..=last].iter().map(|pick| pick.rank).collect();
        ranks[last] += 1;
        Some(Reading::from_ranks(source, &ranks))
    })
}

/// The id of a line, from that of one of its readings.
pub fn line_of(mut id: &str) -> &str {
    while let Some((line, _)) = id.rsplit_once('.').filter(|it| it.1.parse::<u8>().is_ok()) {
        id = line;
    }
    id
}

impl<'a> Reading<'a> {
    /// Past the end of `ranks`, it takes the first alternatives.
    fn from_ranks(source: &'a [Node], ranks: &[usize]) -> Self {
        let mut reading = Self(Vec::new());
        reading.pass(source, ranks);
        reading
    }

    fn pass(&mut self, nodes: &'a [Node], ranks: &[usize]) {
        for node in nodes {
            match node {
                Node::Effect(_, inside) => self.pass(inside, ranks),
                Node::Select(name, _, cases) => {
                    let rank = ranks.get(self.0.len()).copied().unwrap_or(0);
                    self.0.push(Pick { select: &name.text, cases, rank });
                    self.pass(&cases[rank].1, ranks);
                }
                Node::Words(_) | Node::Value(_) | Node::Number(_) => {}
            }
        }
    }

    /// What `Text::recording_id` gives for it.
    pub fn id(&self, line: &str) -> String {
        let kept = &self.0[self.0.len().saturating_sub(MAX_RANKS)..];
        kept.iter().fold(line.to_owned(), |id, pick| format!("{id}.{}", pick.rank + 1))
    }

    pub fn conditions(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|pick| format!("{{{}}}: {}", pick.select, pick.cases[pick.rank].0.text))
    }

    /// Of the source or a translation. The plurals and selects that a translator has added stay.
    pub fn words(&self, nodes: &[Node]) -> String {
        // An empty alternative leaves two spaces.
        let words = icu::print(&self.resolve(nodes));
        words.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    }

    fn resolve(&self, nodes: &[Node]) -> Vec<Node> {
        let resolve = |node: &Node| match node {
            Node::Effect(name, inside) => vec![Node::Effect(name.clone(), self.resolve(inside))],
            Node::Select(name, selector, cases) => {
                let pick = self.0.iter().find(|pick| pick.select == name.text);
                let case = |key: &str| cases.iter().find(|case| case.0.text == key);
                let taken = pick.filter(|_| *selector == Selector::Select);
                match taken.and_then(|it| case(&it.cases[it.rank].0.text).or(case("other"))) {
                    Some((_, inside)) => self.resolve(inside),
                    None => {
                        let cases = cases.iter().map(|it| (it.0.clone(), self.resolve(&it.1)));
                        vec![Node::Select(name.clone(), *selector, cases.collect())]
                    }
                }
            }
            other => vec![other.clone()],
        };
        nodes.iter().flat_map(resolve).collect()
    }
}
