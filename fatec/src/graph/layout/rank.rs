//! Decides how far down each box goes.

/// A rank for each of `count` boxes, such that linked ones differ, and as many links point down as
/// a walk from the first box allows.
pub(in crate::graph) fn ranks(count: usize, links: &[(usize, usize)]) -> Vec<usize> {
    let mut next = vec![Vec::new(); count];
    links.iter().for_each(|&(from, to)| next[from].push(to));
    let order = reading_order(&next);
    let mut place = vec![0; count];
    order.iter().enumerate().for_each(|(index, &node)| place[node] = index);

    let (mut above, mut below) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for &(from, to) in links.iter().filter(|(from, to)| from != to) {
        let (upper, lower) = if place[from] < place[to] { (from, to) } else { (to, from) };
        above[lower].push(upper);
        below[upper].push(lower);
    }
    let (mut ranks, mut hangs_from_first) = (vec![0; count], vec![false; count]);
    for &node in &order {
        ranks[node] = above[node].iter().map(|&upper| ranks[upper] + 1).max().unwrap_or(0);
        hangs_from_first[node] = node == 0 || above[node].iter().any(|&it| hangs_from_first[it]);
    }
    // A box with more links below than above, or a stray one, is better off next to those.
    for &node in order.iter().rev().filter(|&&node| node != 0) {
        if below[node].len() > above[node].len() || !hangs_from_first[node] {
            ranks[node] =
                below[node].iter().map(|&lower| ranks[lower] - 1).min().unwrap_or(ranks[node]);
        }
    }
    ranks
}

/// A box comes once all that lead to it have come. In a circle, the one that is nearest to the start
/// goes first.
fn reading_order(next: &[Vec<usize>]) -> Vec<usize> {
    let circles = circles(next);
    let mut distance = vec![usize::MAX; next.len()];
    let mut waiting = std::collections::VecDeque::new();
    for root in 0..next.len() {
        waiting.push_back((root, if root == 0 { 0 } else { next.len() }));
        while let Some((node, steps)) = waiting.pop_front() {
            if distance[node] == usize::MAX {
                distance[node] = steps;
                waiting.extend(next[node].iter().map(|&to| (to, steps + 1)));
            }
        }
    }
    let mut order: Vec<_> = (0..next.len()).collect();
    order.sort_by_key(|&node| (circles[node], distance[node], node));
    order
}

/// Numbers the strongly connected parts so that links never lead to a lower number (Kosaraju).
fn circles(next: &[Vec<usize>]) -> Vec<usize> {
    let (mut finished, mut is_seen) = (Vec::new(), vec![false; next.len()]);
    let mut previous = vec![Vec::new(); next.len()];
    let mut stack: Vec<_> = (0..next.len()).rev().map(|node| (node, false)).collect();
    while let Some((node, is_done)) = stack.pop() {
        if is_done {
            finished.push(node);
        } else if !std::mem::replace(&mut is_seen[node], true) {
            stack.push((node, true));
            stack.extend(next[node].iter().map(|&to| (to, false)));
            next[node].iter().for_each(|&to| previous[to].push(node));
        }
    }
    let mut circles = vec![usize::MAX; next.len()];
    for (number, &root) in finished.iter().rev().enumerate() {
        let mut waiting = vec![root];
        while let Some(node) = waiting.pop() {
            if circles[node] == usize::MAX {
                circles[node] = number;
                waiting.extend(&previous[node]);
            }
        }
    }
    circles
}
