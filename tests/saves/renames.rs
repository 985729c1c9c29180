//! What the checker makes of `declare_rename`.

use fatec::compile::{Settings, check_file};
use fatec::source::MemoryFiles;

fn errors(declarations: &str) -> Vec<String> {
    let story = format!(
        "(fate_version 1) {declarations}
         (declare_structure #hero (int health)) (global int coins)
         (define_sequence shop ((int price)) (local int change 0))"
    );
    let files: MemoryFiles = [("story.fate", story)].into_iter().collect();
    let checked =
        check_file(&files, "story.fate".as_ref(), &Settings::default()).expect("in memory");
    checked.diagnostics.into_iter().filter(|it| it.is_error()).map(|it| it.message).collect()
}

#[test]
fn a_mistaken_rename_is_one_error() {
    for (declaration, error) in [
        ("gold coins", "`declare_rename` must first say what was renamed"),
        ("field hp health", "`declare_rename` has the wrong number of names for a field"),
        ("global coins gold", "the story still has a global `coins`"),
        ("global gold coin", "unknown global `coin`"),
        ("global a b) (declare_rename global b c", "unknown global `c`"),
        ("global a a", "unknown global `a`"),
        ("global a coins) (declare_rename global a b", "`a` is already renamed to `coins`"),
        ("field #knight hp health", "unknown structure `#knight`"),
        ("local shop change price", "the story still has a local `change`"),
        ("local cost price", "unknown local `price`"),
    ] {
        assert_eq!(errors(&format!("(declare_rename {declaration})")), [error]);
    }
}

#[test]
fn sound_renames_and_a_storys_own_declare_rename_are_accepted() {
    for declarations in [
        "(declare_rename global a b) (declare_rename external b coins)",
        "(declare_rename local shop cost price) (declare_rename field #hero hp health)",
        "(declare_computation declare_rename ((int a)) a) (declare_rename 1)",
        "(declare_instruction declare_rename ((int a))) (declare_rename! 1) (declare_rename 2)",
    ] {
        assert_eq!(errors(declarations), [""; 0]);
    }
}
