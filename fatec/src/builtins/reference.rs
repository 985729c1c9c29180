//! The table of built-ins as a page of the manual.

use super::row::{Builtin, Origin};
use super::spelling;
use super::table::SECTIONS;

const INTRODUCTION: &str = "\
# Built-ins

<!-- Generated from fatec/src/builtins/table. To renew it:
     UPDATE_DOCS=1 cargo test -p fatec --test checker reference -->

Every form that a story can use without declaring it.

- In a list of arguments, `x+` is one or more, `x*` is any number and `[x]` may be left out. A
  `PLACE` is a variable, a path such as `hero.bag.0`, a pointer's target, or a part of one of these.
- In a name, `{a,b}` is either `a` or `b`. Most names can also be written without their underscores,
  and many in camel case: `list:addall`, `list:addAll`.
- A form that ends in `{,!}` gives a changed copy. With the `!` it changes its collection, which must
  be a place, and takes its operands one at a time.
- `COLLECTION` is a list under `list:` and a set under `set:`. `SOURCE` is either. `T` is the type of
  the elements. Indices start at 0.
- Older names are those of Tonkadur 1.0.0-rc0. There the collection decides between list and set, a
  name that is only ever an instruction needs no `!`, and arguments after the last collection reach
  the lambda last.
- A story may declare its own version of an older name or of an extension, and then its own wins.
- `(lp)`, `(rp)`, `(sp)`, `(tab)` and `(2;)` are pieces of a word: `(`, `)`, a space, a tab and `;;`.
";

/// The text of docs/builtins.md.
pub fn reference() -> String {
    let mut page = INTRODUCTION.to_owned();
    for section in SECTIONS {
        page += &format!("\n## {}\n\n", section.title);
        page += "| Form | Gives | Meaning | Other names |\n|---|---|---|---|\n";
        page.extend(section.rows.iter().map(row));
    }
    page
}

fn row(builtin: &Builtin) -> String {
    let code = |text: &str| if text.is_empty() { String::new() } else { format!("`{text}`") };
    let list = |names: &str| names.split_whitespace().map(code).collect::<Vec<_>>().join(" ");
    let names = spelling::snake(builtin.names);
    let (usual, aliases) = names.split_once(' ').unwrap_or((&names, ""));
    let usage = format!("{usual} {}", builtin.arguments);
    let mut others = list(aliases);
    let older = spelling::snake(builtin.older);
    let older = older.split_whitespace().filter(|name| !aliases.split(' ').any(|it| it == *name));
    let older = older.collect::<Vec<_>>().join(" ");
    if !older.is_empty() {
        let label = if others.is_empty() { "older:" } else { "; older:" };
        others += &format!("{label} {}", list(&older));
    }
    let origin = match builtin.origin {
        Origin::Current => "",
        Origin::Older => " *Older spelling.*",
        Origin::Extension => " *Extension: not in Tonkadur.*",
    };
    let (usage, result, summary) = (usage.trim_end(), code(builtin.result), builtin.summary);
    format!("| `({usage})` | {result} | {summary}{origin} | {others} |\n")
}
