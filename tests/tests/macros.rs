//! The three macro forms: what they play, and what rustc says about mistakes.

use std::path::Path;
use std::{fs, io};

use fate_runtime::Event;

/// The paragraphs of a story that makes no choice.
macro_rules! paragraphs {
    ($($story:tt)*) => {{
        mod story {
            $($story)*
        }
        let mut story = story::Story::new(1);
        let mut paragraphs = Vec::new();
        while let Event::Text(text) = story.advance().unwrap() {
            paragraphs.push(text.to_string());
        }
        paragraphs
    }};
}

#[test]
fn the_forms_have_one_meaning() {
    let expected = ["-3 and 1.50: un-done, [x] {y} 'tis 007!", "a b"];
    let tokens = paragraphs!(fate_macros::fate! {
        (declare_structure #bag ((list int) coins)) ;; a comment, with (parentheses)
        (local #bag bag)
        (list:add! -3 bag.coins)
        (var bag.coins.0) and 1.50: un(text -do)ne, [x] {y}
        'tis 007!
        (if (>= 2 2) ( a b ))
    });
    let string = paragraphs!(fate_macros::fate! {r"
        (declare_structure #bag ((list int) coins)) ;; a comment, with (parentheses)
        (local #bag bag)
        (list:add! -3 bag.coins)
        (var bag.coins.0) and 1.50: un(text -do)ne, [x] {y}
        'tis 007!
        (if (>= 2 2) ( a b ))
    "});
    assert_eq!(tokens, expected);
    assert_eq!(string, expected);
}

#[test]
fn a_string_among_tokens_is_prose() {
    let played = paragraphs!(fate_macros::fate! {
        (local string name "Old  Tom")
        (local string nothing "")
        "“Don't (ever) ;; " (var name)"'s // \\ …”" [(var nothing)] r#""quoted""#
        "over
         lines"
    });
    assert_eq!(played, [r#"“Don't (ever) ;; Old Tom's // \ …” [] "quoted" over lines"#]);
}

#[test]
#[expect(deprecated, reason = "its prose draws warnings")]
fn spacing_survives_macro_rules() {
    macro_rules! counted {
        ($name:ident, $head:ident, $start:expr, $($word:ident),*; $($rest:tt)*) => {
            paragraphs!(fate_macros::fate! {
                (global int $name $start) ;; counts the $name
                ($head $name), ( $name ) #$name! $((text $word))*
                $($rest)*
                The end.
            })
        };
    }
    let played = counted! { gold, var, -3, a, b;
        Then (+ gold 1), ( at last ). ;; passed through
    };
    assert_eq!(played, ["-3, gold #gold! a b Then -2, at last. The end."]);
}

#[test]
fn a_fault_names_its_place_in_the_rust_file() {
    const LINE: u32 = line!();
    mod tokens {
        fate_macros::fate! { (global int zero) (/ 1 zero) }
    }
    mod string {
        fate_macros::fate! { r"(global int zero) (/ 1 zero)" }
    }
    let fault = tokens::Story::new(1).advance().unwrap_err().to_string();
    assert!(fault.contains(&format!("macros.rs:{}:48", LINE + 2)), "{fault}");
    let fault = string::Story::new(1).advance().unwrap_err().to_string();
    assert!(fault.contains(&format!("macros.rs:{}:50", LINE + 5)), "{fault}");
}

#[test]
fn however_a_file_is_saved_it_plays_the_same() {
    let played = [
        paragraphs!(fate_macros::include_fate!("ui/stories/saved/clean.fate");),
        paragraphs!(fate_macros::include_fate!("ui/stories/saved/bom_crlf.fate");),
        paragraphs!(fate_macros::include_fate!("ui/stories/saved/cr.fate");),
        paragraphs!(fate_macros::include_fate!("ui/stories/saved/utf16le.fate");),
        paragraphs!(fate_macros::include_fate!("ui/stories/saved/utf16be.fate");),
        paragraphs!(fate_macros::include_fate!(r"ui\stories\saved\utf16le_unmarked.fate");),
    ];
    for paragraphs in played {
        assert_eq!(paragraphs, ["Le café de Zoé est fermé. 日本 😀"]);
    }
}

/// Cargo rebuilds a crate when a file in the list that rustc writes beside it changes.
#[test]
fn cargo_watches_every_file_that_was_read() {
    let watched = fs::read_to_string(std::env::current_exe().unwrap().with_extension("d")).unwrap();
    assert!(watched.contains("utf16be.fate") && watched.contains("names.fate"), "{watched}");
}

#[test]
fn messages() {
    // Paths start at the package, which for these cases is one that trybuild makes.
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/fate-tests");
    copy_folder("ui/stories".as_ref(), &package.join("stories")).unwrap();
    let cases = trybuild::TestCases::new();
    cases.pass("ui/pass/*.rs");
    cases.compile_fail("ui/fail/*.rs");
}

fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
