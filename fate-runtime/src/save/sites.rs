//! Follows each `vary` and `once` into an edited story.

use std::collections::HashMap;

use super::align::{Alignment, Effort};
use super::outline::{Renames, SiteTable, Sites, Space};
use super::wire::{Name, Packed, Parsed};

/// Today's number for each old one in `groups` that can still be identified.
pub fn follow_sites<'a>(
    groups: &[Packed<'a, Sites<'a>>],
    table: &SiteTable<'a>,
    renames: &Renames<'a>,
) -> Parsed<HashMap<usize, usize>> {
    let mut numbers = HashMap::new();
    if groups.is_empty() {
        return Ok(numbers);
    }
    let by_owner = table.groups.all()?.into_iter().map(|it| Ok((it.first::<Name<'a>>()?, it)));
    let mut by_owner: HashMap<_, _> = by_owner.collect::<Parsed<_>>()?;
    let effort = Effort::default();
    for group in groups {
        let old = group.open()?;
        let Some(new) = by_owner.remove(&renames.name(Space::Sequence, &old.owner)) else {
            continue;
        };
        let new = new.open()?;
        let by_node: HashMap<_, _> = new.members.iter().map(|&(it, node)| (node, it)).collect();
        let mut alignment = Alignment::new(old.sketch, new.sketch);
        for (number, node) in old.members {
            if alignment.old_node(node).is_some()
                && let Ok(found) = alignment.find(node, &effort)
                && let Some(today) = by_node.get(&found)
            {
                numbers.insert(number, *today);
            }
        }
    }
    Ok(numbers)
}
