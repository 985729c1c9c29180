//! How transcripts are read, and how `--bless` follows them. All share one story, and so one build.

use std::fs;

use crate::folder::{Folder, Outcome, Run};

const STORY: &str = "(external string name) (global int age)
(player_choice!
   (option (Door) Mice.)
   (option (Sign) (prompt_string! name 0 9 Name?) Hi [(var name)] (prompt_integer! age 1 20 Age?))
   (option (Door) Bats.)
   (option (Greet) Hi [(var name)])
)
(player_choice! (option (Stay) Good.) (option (Go) Bye.))";
const FIRST: &str = "* 1 Door\n* 2 Sign\n* 3 Door\n* 4 Greet\n";
const SECOND: &str = "* 1 Stay\n* 2 Go\n";

fn signed(name: &str) -> String {
    format!(
        "{FIRST}> 2\n? string 0 9 | Name?\n> {name}\n| Hi [{name}]\n? int 1 20 | Age?\n> 7\n\
         {SECOND}> 2\n| Bye.\nend\n"
    )
}

fn test(transcript: impl AsRef<[u8]>, flag: &str) -> (Outcome, Vec<u8>) {
    let folder = Folder::with_story(STORY);
    fs::write(folder.path("tale.transcript"), transcript).unwrap();
    let outcome = folder.fatec(&format!("test {flag}")).run();
    (outcome, fs::read(folder.path("tale.transcript")).unwrap())
}

#[track_caller]
fn assert_blessed(old: &str, new: &str) -> Outcome {
    let (outcome, blessed) = test(old, "--bless");
    let outcome = outcome.exits(0).shows("1 blessed");
    assert_eq!(String::from_utf8(blessed).unwrap(), new);
    outcome
}

#[track_caller]
fn assert_refused(old: &str, reason: &str) {
    let (outcome, after) = test(old, "--bless");
    outcome.exits(1).shows(reason);
    assert_eq!(after, old.as_bytes());
}

#[test]
fn bless_follows_labels_and_rewrites_the_numbers() {
    let new = format!("{FIRST}> 3\n| Bats.\n{SECOND}> 2\n| Bye.\nend\n");
    assert_blessed("* 1 Door\n* 2 Door\n> 1\n| Bats.\n* 1 Go\n* 2 Stay\n> 1\n| Ta.\nend\n", &new);
    let reworded = new.replace("* 2 Go", "* 2 Depart");
    assert_blessed(&reworded, &new).shows("took \"Go\" for \"Depart\"");
    assert_blessed(&format!("{FIRST}> 3\n> 2\n"), &new);
    assert_blessed("> 3\n> 2\n", &new);
    let open = format!("{FIRST}> 1\n| Mice.\n{SECOND}");
    assert_blessed("* 1 Door\n> 1\n| Mice.\nend\n", &open).shows("now stops at a question");
}

#[test]
fn an_invalid_answer_is_kept_only_while_it_is_invalid() {
    let old = "* 1 Sign\n> 2\n> x\n> 1\n? string 0 9 | Who?\n> Ada\n? int 1 9 | Age?\n> 15\n> 30\n\
               > 7\n* 1 Go\n> 1\n";
    let new = signed("Ada").replacen("> 2", "> x\n> 2", 1).replace("> 7", "> 30\n> 7");
    assert_blessed(old, &new).shows("left out line 8");
}

#[test]
fn a_route_that_is_gone_is_named_and_its_file_left_alone() {
    let old = format!("# seed 2\n{FIRST}* 5 Fly\n> 5\n| Up.\nend\n");
    assert_refused(&old, "the route is gone: line 7 chooses \"Fly\"");
    let longer = signed("Ada").replace("end\n", "* 1 Wave\n> 1\nend\n");
    assert_refused(&longer, "line 16 chooses \"Wave\", but the story now ends");
    let older = signed("Ada").replace("1 20 | Age?\n> 7", "1 99 | Age?\n> 70");
    assert_refused(&older, "line 10 answers \"70\" to \"Age?\"");
    assert_refused("* 1 Sign\n> 1\n* 1 Go\n> 1\n", "the story now asks \"Name?\"");
    let swapped = "* 1 Sign\n> 1\n? string 0 9 | Town?\n> Ur\n? string 0 9 | Name?\n> Ada\n";
    assert_refused(swapped, "line 4 answers \"Ur\"");
}

#[test]
fn bless_overwrites_no_other_kind_of_file() {
    assert_refused("(fate_version 1)\nAnother story.\n", "not a transcript");
    let folder = Folder::with_story(STORY);
    fs::hard_link(folder.path("tale.fate"), folder.path("tale.transcript")).unwrap();
    folder.fatec("test --bless").run().exits(1).shows("a source file of the story");
    assert_eq!(folder.read("tale.transcript"), folder.read("tale.fate"));
}

#[test]
fn a_transcript_is_decoded_as_a_story_is() {
    let text = format!("# seed 3\n{}", signed("Zoë"));
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, text.replace('\n', "\r").into_bytes()] {
        test(bytes, "").0.exits(0);
    }
    let latin: Vec<_> = text.chars().map(|character| character as u8).collect();
    let (outcome, after) = test(&latin, "--bless");
    outcome.exits(1).shows("probably Windows-1252; line 8");
    assert_eq!(after, latin);
}

#[test]
fn blanks_at_the_end_of_a_line_count_only_if_the_story_was_given_them() {
    let greeting = |name| format!("# set name={name}\n{FIRST}> 4\n| Hi [{name}]\n{SECOND}");
    for text in [signed("Ada"), signed(""), greeting("Ada")] {
        test(text.replace('\n', " \t\n"), "").0.exits(0);
    }
    for recorded in [signed("Ada "), signed(" "), signed("a\rb"), greeting("Ada ")] {
        test(recorded, "").0.exits(0);
    }
    test(signed("Ada").replace("[Ada]", "[Ada ]"), "").0.exits(1);

    let outdated = |name| signed(name).replace("Bye.", "Ta.");
    assert_blessed(&outdated("Ada").replace('\n', " \n"), &signed("Ada"));
    assert_blessed(&outdated("Ada "), &signed("Ada "));
}
