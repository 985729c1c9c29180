//! Edits to what real stories repeat: pages that end in "Continue", in Yes or No, or in a fight.

use super::edit::{blocks, insert};
use super::invent::{Author, ONWARD};
use super::model::{Kind, Statement, Story};

fn is_pause(statement: &Statement) -> bool {
    matches!(statement.kind, Kind::Choice | Kind::Visit(..))
}

/// Where a page can start: at the start of the block, or after a pause.
fn page_starts(block: &[Statement]) -> Vec<usize> {
    (0..=block.len()).filter(|rank| *rank == 0 || is_pause(&block[rank - 1])).collect()
}

fn put(author: &mut Author, block: &mut Vec<Statement>, page: Vec<Statement>) {
    // In front of a twin of its first line, a page reads exactly as one behind that twin.
    let mut starts = page_starts(block);
    starts.retain(|start| block.get(*start).is_none_or(|next| !next.reads_as(&page[0])));
    let start = if starts.is_empty() { block.len() } else { author.pick(&starts) };
    block.splice(start..start, page);
}

/// Takes out a page that opens with prose and declares nothing.
fn take(author: &mut Author, block: &mut Vec<Statement>) -> Option<Vec<Statement>> {
    let starts = page_starts(block);
    let rank = author.below(starts.len());
    let page = starts[rank]..*starts.get(rank + 1)?;
    let declares = block[page.clone()].iter().any(|it| matches!(it.kind, Kind::Local(_)));
    let opens_with_prose = matches!(block[page.start].kind, Kind::Say(..));
    (opens_with_prose && !declares).then(|| block.drain(page).collect())
}

/// Every block but those of the fight, which a new page might visit.
fn outside_fight(
    author: &mut Author,
    story: &mut Story,
    change: impl Fn(&mut Author, &Story, &mut Vec<Statement>) -> Option<()>,
) -> Option<()> {
    let (before, rank) =
        (story.clone(), story.sequences.iter().position(|it| it.id == story.fight)?);
    let fight = story.sequences.remove(rank);
    let done = blocks(author, story, &mut |author, block| change(author, &before, block));
    story.sequences.insert(rank, fight);
    done
}

pub fn add(author: &mut Author, story: &mut Story) -> Option<()> {
    outside_fight(author, story, |author, story, block| {
        let page = author.page(story);
        put(author, block, page);
        Some(())
    })
}

pub fn remove(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| take(author, block).map(drop))
}

pub fn reorder(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        let uses_locals = block.iter().any(|it| matches!(it.kind, Kind::Local(_)));
        let page = (!uses_locals).then(|| take(author, block))??;
        put(author, block, page);
        Some(())
    })
}

pub fn relabel(author: &mut Author, story: &mut Story) -> Option<()> {
    story.each_statement(&mut |statement| {
        if let (Kind::Choice, [only]) = (&statement.kind, &mut statement.arms[..])
            && author.one_in(2)
        {
            only.label = author.pick(&ONWARD).to_owned();
        }
    });
    Some(())
}

/// The numbers are so few that one statement often gets the number that another had.
pub fn change_numbers(author: &mut Author, story: &mut Story) -> Option<()> {
    story.each_statement(&mut |statement| {
        if let Kind::Visit(_, number) | Kind::Add(_, number) = &mut statement.kind
            && author.one_in(2)
        {
            *number = author.number();
        }
    });
    Some(())
}

/// A question gets another option, and a new page asks what it used to ask.
pub fn extend_and_ask_again(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        let is_question = |it: &Statement| it.arms.first().is_some_and(|arm| arm.label == "Yes");
        let rank = block.iter().position(is_question)?;
        let copy = super::edit::copy(author, &block[rank..=rank])?;
        let body = vec![author.paragraph(None)];
        let option = author.option(body);
        insert(author, &mut block[rank].arms, option);
        let page = [vec![author.paragraph(None)], copy].concat();
        block.splice(rank + 1..rank + 1, page);
        Some(())
    })
}
