//! The kinds of edit. Each changes about a third of the places where it can, so that most saves
//! meet it. `None` means that it found no such place.

use super::invent::{Author, STOCK_LINES};
use super::model::{Arm, Kind, Sequence, Statement, Story, Variable};
use super::pages;

pub struct Edit {
    pub name: &'static str,
    /// The percentage of saves that must resume.
    pub floor: usize,
    pub apply: fn(&mut Author, &mut Story) -> Option<()>,
}

const fn edit(
    name: &'static str,
    floor: usize,
    apply: fn(&mut Author, &mut Story) -> Option<()>,
) -> Edit {
    Edit { name, floor, apply }
}

/// How many of the first edits are everyday ones, which `several` draws from.
const EVERYDAY: usize = 20;

pub static EDITS: [Edit; 39] = [
    edit("pages added", 99, pages::add),
    edit("pages relabelled", 98, pages::relabel),
    edit("pages reordered", 99, pages::reorder),
    edit("numbers changed", 98, pages::change_numbers),
    edit("an option added, and the old question asked again", 99, pages::extend_and_ask_again),
    edit("prose and labels retouched", 99, |author, story| retouch(author, story, 3)),
    edit("paragraphs rewritten", 99, rewrite_paragraphs),
    edit("labels rewritten", 97, rewrite_labels),
    edit("paragraphs added", 98, add_paragraphs),
    edit("paragraphs reordered", 95, reorder_paragraphs),
    edit("options added", 99, |author, story| choices(author, story, add_option)),
    edit("options reordered", 100, |author, story| {
        choices(author, story, |it, arms| rotate(it, arms))
    }),
    edit("sequences added and reordered", 100, add_sequence),
    edit("globals added and reordered", 98, add_global),
    edit("locals added and reordered", 98, add_locals),
    edit("fields added and reordered", 100, add_field),
    edit("variants added and reordered", 100, add_variant),
    edit("code moved to another file", 100, move_to_file),
    edit("declared renames", 100, rename),
    edit("a global removed", 90, remove_global),
    edit("three to five of the above", 90, |author, story| several(author, story, 3)),
    edit("eight to ten of the above", 85, |author, story| several(author, story, 8)),
    edit("all prose and labels retouched", 95, |author, story| retouch(author, story, 1)),
    edit("pages removed", 70, pages::remove),
    edit("paragraphs removed", 70, remove_paragraphs),
    edit("options removed", 70, |author, story| choices(author, story, remove_option)),
    edit("conditions changed", 90, change_conditions),
    edit("conditions negated, branches swapped", 99, |it, story| negate(it, story, true)),
    edit("conditions negated, branches left", 70, |it, story| negate(it, story, false)),
    edit("branches reordered", 99, reorder_branches),
    edit("relabelled beside a new option", 90, |author, story| {
        choices(author, story, relabel_and_add)
    }),
    edit("a label duplicated", 95, |author, story| choices(author, story, duplicate_label)),
    edit("an option's body duplicated", 95, |author, story| choices(author, story, duplicate_body)),
    edit("labels swapped between options", 50, |author, story| {
        choices(author, story, |_, options| swap_labels(options))
    }),
    edit("an option replaced by another", 50, |author, story| {
        choices(author, story, |author, options| replace_option(author, options))
    }),
    edit("statements duplicated", 30, duplicate_statements),
    edit("statements wrapped in a conditional", 30, wrap_statements),
    edit("paragraphs moved into a branch", 70, move_paragraphs),
    edit("a global's type changed", 0, |_, story| {
        story.is_spare_a_float = true;
        Some(())
    }),
];

fn several(author: &mut Author, story: &mut Story, least: usize) -> Option<()> {
    // Two paragraphs that are rewritten and swapped read exactly as two that are only rewritten.
    let left_out =
        author.pick(&[&["paragraphs rewritten"][..], &["paragraphs reordered", "pages reordered"]]);
    let edits = EDITS[..EVERYDAY].iter().filter(|it| !left_out.contains(&it.name));
    let mut edits: Vec<_> = edits.collect();
    for _ in 0..least + author.below(3) {
        (edits.remove(author.below(edits.len())).apply)(author, story);
    }
    Some(())
}

type OnBlock<'f> = &'f mut dyn FnMut(&mut Author, &mut Vec<Statement>) -> Option<()>;

/// Tries again until it has changed something.
pub fn blocks(author: &mut Author, story: &mut Story, change: OnBlock<'_>) -> Option<()> {
    (0..8).find_map(|_| {
        let mut done = None;
        story.each_block(&mut |block| {
            done = author.one_in(2).then(|| change(author, block)).flatten().or(done)
        });
        done
    })
}

fn statements(
    author: &mut Author,
    story: &mut Story,
    change: &mut dyn FnMut(&mut Author, &mut Statement) -> Option<()>,
) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        let changed =
            block.iter_mut().map(|it| (!author.one_in(3)).then(|| change(author, it)).flatten());
        changed.fold(None, Option::or)
    })
}

fn choices(
    author: &mut Author,
    story: &mut Story,
    change: fn(&mut Author, &mut Vec<Arm>) -> Option<()>,
) -> Option<()> {
    statements(author, story, &mut |author, statement| {
        (statement.kind == Kind::Choice).then(|| change(author, &mut statement.arms))?
    })
}

pub fn insert<T>(author: &mut Author, items: &mut Vec<T>, item: T) {
    items.insert(author.below(items.len() + 1), item);
}

fn rotate<T>(author: &mut Author, items: &mut [T]) -> Option<()> {
    (items.len() > 1).then(|| items.rotate_left(1 + author.below(items.len() - 1)))
}

fn find(author: &mut Author, block: &[Statement], suits: impl Fn(&Kind) -> bool) -> Option<usize> {
    let ranks: Vec<_> = (0..block.len()).filter(|rank| suits(&block[*rank].kind)).collect();
    (!ranks.is_empty()).then(|| author.pick(&ranks))
}

fn is_paragraph(kind: &Kind) -> bool {
    matches!(kind, Kind::Say(..))
}

fn is_plain_paragraph(kind: &Kind) -> bool {
    matches!(kind, Kind::Say(_, None))
}

/// Changes or adds one word.
fn retouch(author: &mut Author, story: &mut Story, one_in: usize) -> Option<()> {
    let mut retouch = |prose: &mut String| {
        if !prose.is_empty() && author.one_in(one_in) {
            let mut words: Vec<_> = prose.split(' ').map(str::to_owned).collect();
            if words.len() > 4 && author.one_in(2) {
                words.remove(author.below(words.len()));
            }
            let word = author.word();
            insert(author, &mut words, word);
            *prose = words.join(" ");
        }
    };
    story.each_statement(&mut |statement| {
        if let Kind::Say(prose, _) | Kind::Ask(prose, _) = &mut statement.kind {
            retouch(prose);
        }
        statement.arms.iter_mut().for_each(|arm| retouch(&mut arm.label));
    });
    Some(())
}

fn rewrite_paragraphs(author: &mut Author, story: &mut Story) -> Option<()> {
    statements(author, story, &mut |author, statement| {
        let Kind::Say(prose, _) = &mut statement.kind else { return None };
        *prose = author.prose(4, 16);
        Some(())
    })
}

fn rewrite_labels(author: &mut Author, story: &mut Story) -> Option<()> {
    choices(author, story, |author, options| {
        options.iter_mut().for_each(|option| option.label = author.prose(1, 5));
        Some(())
    })
}

fn add_showing(author: &mut Author, story: &mut Story, shown: Option<Variable>) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        let paragraph = author.paragraph(shown);
        insert(author, block, paragraph);
        Some(())
    })
}

fn add_paragraphs(author: &mut Author, story: &mut Story) -> Option<()> {
    add_showing(author, story, None)
}

fn reorder_paragraphs(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        // Moving a line past a copy of itself would change its id and nothing else.
        let is_unique = |kind: &Kind| block.iter().filter(|it| it.kind == *kind).count() == 1;
        let paragraph =
            block.remove(find(author, block, |it| is_plain_paragraph(it) && is_unique(it))?);
        insert(author, block, paragraph);
        Some(())
    })
}

fn remove_paragraphs(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        find(author, block, is_paragraph).map(|it| drop(block.remove(it)))
    })
}

/// Like its neighbours, if they follow a formula.
fn new_option(author: &mut Author, beside: &[Arm]) -> Arm {
    let body = vec![author.paragraph(None)];
    let mut option = author.option(body);
    if beside.iter().any(|option| option.label.starts_with("Go to")) {
        author.make_formulaic(&mut option);
    }
    option
}

fn add_option(author: &mut Author, options: &mut Vec<Arm>) -> Option<()> {
    let option = new_option(author, options);
    insert(author, options, option);
    Some(())
}

/// Never the first, which is always offered.
fn remove_option(author: &mut Author, options: &mut Vec<Arm>) -> Option<()> {
    (options.len() > 1).then(|| drop(options.remove(1 + author.below(options.len() - 1))))
}

fn replace_option(author: &mut Author, options: &mut [Arm]) -> Option<()> {
    let rank = author.below(options.len());
    (options.len() > 1).then(|| options[rank] = new_option(author, options))
}

fn relabel_and_add(author: &mut Author, options: &mut Vec<Arm>) -> Option<()> {
    let (rank, mut decoy) = (author.below(options.len()), new_option(author, options));
    decoy.label = format!("{} {}", options[rank].label, author.word());
    options[rank].label = author.prose(1, 5);
    options.insert(rank, decoy);
    Some(())
}

fn duplicate_label(author: &mut Author, options: &mut Vec<Arm>) -> Option<()> {
    let label = options[author.below(options.len())].label.clone();
    let option = Arm { label, ..new_option(author, options) };
    insert(author, options, option);
    Some(())
}

/// Of statements that declare nothing, with new ids. A `once` is not copied: nothing could tell which
/// of the two was chosen, so both would start afresh.
pub fn copy(author: &mut Author, block: &[Statement]) -> Option<Vec<Statement>> {
    let statement = |statement: &Statement| {
        if matches!(statement.kind, Kind::Local(_)) {
            return None;
        }
        let arm = |arm: &Arm| {
            Some(Arm {
                id: author.id(),
                body: copy(author, &arm.body)?,
                is_once: false,
                ..arm.clone()
            })
        };
        let arms = statement.arms.iter().map(arm).collect::<Option<_>>()?;
        Some(Statement { arms, ..author.statement(statement.kind.clone()) })
    };
    block.iter().map(statement).collect()
}

fn duplicate_body(author: &mut Author, options: &mut Vec<Arm>) -> Option<()> {
    let rank = author.below(options.len());
    let body = copy(author, &options[rank].body)?;
    let option = author.option(body);
    insert(author, options, option);
    Some(())
}

fn swap_labels(options: &mut [Arm]) -> Option<()> {
    let [first, second, ..] = options else { return None };
    std::mem::swap(&mut first.label, &mut second.label);
    Some(())
}

fn add_sequence(author: &mut Author, story: &mut Story) -> Option<()> {
    let sequence =
        Sequence { id: author.id(), is_in_another_file: false, body: vec![author.paragraph(None)] };
    let visit = author.statement(Kind::Visit(sequence.id, 1));
    insert(author, &mut story.sequences[0].body, visit);
    story.sequences.push(sequence);
    rotate(author, &mut story.sequences)
}

fn add_global(author: &mut Author, story: &mut Story) -> Option<()> {
    let id = author.id();
    story.globals.push((id, 40 + author.below(9) as i64));
    rotate(author, &mut story.globals);
    add_showing(author, story, Some(Variable::Global(id)))
}

fn remove_global(author: &mut Author, story: &mut Story) -> Option<()> {
    let (gone, _) = story.globals.remove(author.below(story.globals.len()));
    let heir = story.globals[0].0;
    let replace = |variable: &mut Variable| {
        if *variable == Variable::Global(gone) {
            *variable = Variable::Global(heir);
        }
    };
    story.each_statement(&mut |statement| {
        match &mut statement.kind {
            Kind::Say(_, Some(variable)) | Kind::Add(variable, _) => replace(variable),
            Kind::Ask(_, global) if *global == gone => *global = heir,
            _ => {}
        }
        statement
            .arms
            .iter_mut()
            .flat_map(|arm| &mut arm.test)
            .for_each(|test| replace(&mut test.variable));
    });
    Some(())
}

fn add_locals(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        if let Some(rank) = find(author, block, |kind| matches!(kind, Kind::Local(_))) {
            block[..=rank].rotate_right(1);
        }
        let local = author.statement(Kind::Local(70));
        block.push(author.paragraph(Some(Variable::Local(local.id))));
        block.insert(0, local);
        Some(())
    })
}

fn add_field(author: &mut Author, story: &mut Story) -> Option<()> {
    story.fields.push(author.id());
    rotate(author, &mut story.fields)
}

fn add_variant(author: &mut Author, story: &mut Story) -> Option<()> {
    story.variants.push(author.id());
    rotate(author, &mut story.variants)
}

fn move_to_file(author: &mut Author, story: &mut Story) -> Option<()> {
    story.sequences.iter_mut().for_each(|sequence| sequence.is_in_another_file = author.one_in(2));
    story.sequences[1].is_in_another_file = true;
    Some(())
}

fn rename(author: &mut Author, story: &mut Story) -> Option<()> {
    let sequence = story.sequences[author.below(story.sequences.len())].id;
    story.renamed.extend([sequence, author.pick(&story.globals).0, author.pick(&story.fields)]);
    Some(())
}

fn conditionals(
    author: &mut Author,
    story: &mut Story,
    change: &dyn Fn(&mut Author, &mut [Arm]) -> Option<()>,
) -> Option<()> {
    statements(author, story, &mut |author, statement| {
        (statement.kind == Kind::Conditional).then(|| change(author, &mut statement.arms))?
    })
}

fn change_conditions(author: &mut Author, story: &mut Story) -> Option<()> {
    let fields: Vec<_> = story.fields.iter().map(|id| Variable::Field(*id)).collect();
    conditionals(author, story, &|author, arms| {
        arms[0].test.replace(author.test(&fields)).map(drop)
    })
}

fn negate(author: &mut Author, story: &mut Story, swaps: bool) -> Option<()> {
    conditionals(author, story, &|_, arms| {
        let [Arm { test: Some(test), .. }, Arm { test: None, .. }] = arms else { return None };
        test.is_negated ^= true;
        if swaps {
            arms.swap(0, 1);
            arms[0].test = arms[1].test.take();
        }
        Some(())
    })
}

fn reorder_branches(author: &mut Author, story: &mut Story) -> Option<()> {
    conditionals(author, story, &|author, arms| (arms.len() == 3).then(|| rotate(author, arms))?)
}

fn duplicate_statements(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        let rank = find(author, block, |_| true)?;
        let copy = copy(author, &block[rank..=rank])?.pop()?;
        let is_portable = is_plain_paragraph(&copy.kind) || matches!(copy.kind, Kind::Visit(..));
        let first = if is_portable { 0 } else { rank };
        let place = first + author.below(block.len() - first + 1);
        // A copy in front of its twin reads exactly as one behind it.
        let twins = block[place..].iter().take_while(|it| it.reads_as(&copy)).count();
        block.insert(place + twins, copy);
        Some(())
    })
}

fn wrap_statements(author: &mut Author, story: &mut Story) -> Option<()> {
    let fields: Vec<_> = story.fields.iter().map(|id| Variable::Field(*id)).collect();
    blocks(author, story, &mut |author, block| {
        let rank = find(author, block, |kind| !matches!(kind, Kind::Local(_)))?;
        let wrapped = std::mem::replace(&mut block[rank], author.statement(Kind::Conditional));
        let test = Some(author.test(&fields));
        block[rank].arms.push(Arm { id: author.id(), test, body: vec![wrapped], ..Arm::default() });
        Some(())
    })
}

/// Another paragraph takes the place of each.
fn move_paragraphs(author: &mut Author, story: &mut Story) -> Option<()> {
    blocks(author, story, &mut |author, block| {
        let home = find(author, block, |kind| matches!(kind, Kind::Choice | Kind::Conditional))?;
        // A stock line in the branch might as well be another, and this one rewritten.
        let is_stock = |kind: &Kind| matches!(kind, Kind::Say(it, _) if STOCK_LINES.contains(&&**it) || it.starts_with("You go to"));
        let rank = find(author, block, |kind| is_plain_paragraph(kind) && !is_stock(kind))?;
        let paragraph = std::mem::replace(&mut block[rank], author.paragraph(None));
        insert(author, &mut block[home].arms[0].body, paragraph);
        Some(())
    })
}
