//! `fatec translate`.

use std::fs;

use fatec::source::FileId;
use fatec::translation::po::{self, Entry, Po};

use crate::folder::{Folder, Run};

const FRENCH: &str = "tale.fr.po";
const TALE: &str = "(global int gold 3)
(define_sequence quay ()
   ;; He is lying,
   ;; and knows it.
   ( The ferryman asks for (var gold) coins. )
   (player_choice!
      (option ( Pay ) ;; A verb.
         ( The boat leaves the quay in silence. ))
      (option ( Swim ))))
(visit! quay)";

fn read(folder: &Folder, name: &str) -> Po {
    let (po, mistakes) = po::read(FileId(0), &folder.read(name));
    assert_eq!(mistakes, []);
    po
}

/// The entry whose source starts so.
fn entry(folder: &Folder, start: &str) -> Entry {
    read(folder, FRENCH).entries.into_iter().find(|it| it.source.starts_with(start)).unwrap()
}

/// With every line of the story translated, and a comment on each.
fn translated(story: &str) -> Folder {
    let folder = Folder::with_story(story);
    folder.fatec("translate tale.fate fr").run().exits(0);
    let mut po = read(&folder, FRENCH);
    for (rank, entry) in po.entries.iter_mut().filter(|it| !it.places.is_empty()).enumerate() {
        entry.translate(format!("{} à {rank}", entry.source));
        entry.comments.push(format!("Remarque {rank}"));
    }
    folder.write(FRENCH, &po.write());
    folder
}

fn update(folder: &Folder, story: &str) {
    folder.story("tale.fate", story);
    folder.fatec("translate tale.fate").run().exits(0);
}

#[test]
fn it_writes_the_lines_in_order_with_what_a_translator_needs() {
    let folder = Folder::with_story(TALE);
    let outcome = folder.fatec("translate tale.fate fr pt_br").run().exits(0);
    let outcome = outcome.says("Created tale.pot").says("Created tale.pt-BR.po");
    outcome.shows("The story has 4 lines").shows("fr: 0 of 4 translated (0%); the player's");
    let po = read(&folder, "tale.pt-BR.po");
    assert_eq!(po.header("Language"), Some("pt_BR"));
    let [first, pay, boat, swim, ..] = &po.entries[..] else { panic!("{po:?}") };
    assert_eq!(first.source, "The ferryman asks for {gold} coins.");
    assert_eq!(first.notes, ["Paragraph in the sequence quay", "Note: He is lying, and knows it."]);
    assert_eq!((&*first.places, &*first.flags[0]), ("tale.fate:6", "icu-message-format"));
    assert_eq!(pay.notes, ["Label in the sequence quay", "In option 1", "Note: A verb."]);
    assert_eq!(boat.notes, ["Paragraph in the sequence quay", "In option 1"]);
    assert_eq!(swim.notes, ["Label in the sequence quay", "In option 2"]);
    assert_eq!(read(&folder, "tale.pot").entries[0].context, first.context);
}

#[test]
fn a_reworded_line_is_fuzzy_beside_the_wording_that_was_translated() {
    let folder = translated(TALE);
    let old = entry(&folder, "The boat");
    update(&folder, &TALE.replace("in silence", "slowly"));
    update(&folder, &TALE.replace("in silence", "very slowly"));
    let new = entry(&folder, "The boat leaves the quay very slowly.");
    assert!(new.is_fuzzy && new.previous_source == Some(old.source));
    assert_eq!(
        (new.context, new.translation, new.comments),
        (old.context, old.translation, old.comments)
    );
    folder.fatec("translate tale.fate").run().shows("fr: 3 of 4 translated (75%), 1 fuzzy;");
}

#[test]
fn a_removed_line_is_obsolete_until_it_returns() {
    let folder = translated(TALE);
    let before = [folder.read(FRENCH), folder.read("tale.pot")];
    update(&folder, &TALE.replace("(option ( Swim ))", ""));
    assert!(entry(&folder, "Swim").is_obsolete);
    // msgmerge would take an obsolete entry of the template for a line to translate.
    assert!(read(&folder, "tale.pot").entries.iter().all(|it| it.source != "Swim"));
    update(&folder, TALE);
    assert_eq!([folder.read(FRENCH), folder.read("tale.pot")], before);
}

#[test]
fn no_other_line_gets_the_id_of_a_removed_one() {
    let folder = translated(TALE);
    let id = entry(&folder, "Swim").context;
    update(&folder, &TALE.replace("Swim", "Dive in"));
    update(&folder, &TALE.replace("(option ( Swim ))", ""));
    update(&folder, TALE);
    assert_eq!(entry(&folder, "Dive in").context, id);
    assert_ne!(entry(&folder, "Swim").context, id);
}

#[test]
fn ids_outlast_renames_and_a_move_to_another_file() {
    let moods = "(declare_enum_type #mood (calm) (angry)) (global #mood mood (#mood:calm))";
    let story = format!("{moods}\n( He is (var mood). )\n{TALE}");
    let folder = translated(&story);
    let ids = || read(&folder, FRENCH).entries.into_iter().map(|it| it.context).collect::<Vec<_>>();
    let before = ids();
    let renames = [
        ("sequence quay", "dock"),
        ("global gold", "coins"),
        ("type #mood", "#temper"),
        ("variant #temper calm", "quiet"),
    ];
    let mut renamed = story.replace("sequence quay", "sequence dock").replace("! quay", "! dock");
    renamed = renamed.replace("gold", "coins").replace("#mood", "#temper").replace("calm", "quiet");
    renamed.extend(renames.map(|(old, new)| format!("\n(declare_rename {old} {new})")));
    folder.story("parts/more.fate", &renamed);
    update(&folder, "(require parts/more.fate)");
    assert_eq!(ids(), before);
    assert_eq!(entry(&folder, "Pay").places, "parts/more.fate:10");
    assert!(!entry(&folder, "Pay").is_fuzzy && entry(&folder, "The ferryman").is_fuzzy);
}

#[test]
fn the_same_words_stay_with_their_speaker() {
    let speakers = "(declare_speaker ann Ann) (declare_speaker bob Bob)";
    let folder = translated(&format!("{speakers}\n(ann: Yes.)\n(bob: Yes.)"));
    let anns = || {
        let mut entries = read(&folder, FRENCH).entries.into_iter();
        entries.find(|it| it.notes == ["Paragraph", "Speaker: ann"]).unwrap().translation
    };
    let before = anns();
    update(&folder, &format!("{speakers}\n(bob: Yes.)\n(ann: Yes.)").replace("bob", "rob"));
    assert_eq!(anns(), before);
}

#[test]
fn a_lost_template_is_made_again_with_the_same_ids() {
    let folder = translated(TALE);
    folder.fatec("translate tale.fate --source-language de").run().exits(0);
    update(&folder, &TALE.replace("silence", "peace"));
    let template = read(&folder, "tale.pot");
    fs::remove_file(folder.path("tale.pot")).unwrap();
    folder.fatec("translate tale.fate").run().exits(0).never_says(FRENCH);
    let again = read(&folder, "tale.pot");
    assert_eq!(again.header("X-Source-Language"), Some("de"));
    assert_eq!(again.entries[2].context, template.entries[2].context);
    assert!(again.entries.iter().all(|it| it.translation.is_empty() && it.comments.is_empty()));
}

#[test]
fn nothing_is_written_when_nothing_changed() {
    let folder = translated(TALE);
    let text = folder.read(FRENCH).replace("#, icu-message-format, icu-flags:xml\n", "");
    let text = text.replace("lying, and", "lying,\n#. and").replace("asks for", "asks \"\n\"for");
    let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    folder.write(FRENCH, &text);
    let mut from_elsewhere = folder.fatec("translate");
    from_elsewhere.arg(folder.path("tale.fate")).current_dir(folder.path(".."));
    from_elsewhere.run().exits(0).never_says("Updated");
    assert_eq!(folder.read(FRENCH), text);
}

/// Cargo cannot watch for a new file, but it watches the template.
#[test]
fn a_new_language_changes_the_template() {
    let folder = translated(TALE);
    let template = folder.read("tale.pot");
    folder.fatec("translate tale.fate de").run().exits(0);
    assert_ne!(folder.read("tale.pot"), template);
}

#[test]
fn an_update_keeps_the_translators_headers_flags_and_layout() {
    let folder = translated(TALE);
    let text = folder
        .read(FRENCH)
        .replace("Translator: ", "Translator: Us")
        .replace("asks for", "asks \"\n\"for");
    let text = format!("# Ours.\n{}", text.replace(":xml", ":xml, max-length:40"));
    folder.write(FRENCH, &text.replace('\n', "\r\n"));
    update(&folder, &format!("{TALE}\n( Night falls. )"));
    let kept = &text[..text.find("#. Phrase").unwrap()];
    assert!(folder.read(FRENCH).starts_with(&kept.replace('\n', "\r\n")));
    assert!(folder.read(FRENCH).contains("msgid \"Night falls.\"\r\n"));
}

#[test]
fn a_file_that_cannot_be_read_is_left_alone() {
    let folder = translated(TALE);
    let broken = format!("<<<<<<< HEAD\n{}", folder.read(FRENCH));
    folder.write("tale.de.po", &broken);
    folder.story("tale.fate", &format!("{TALE}\n( Night falls. )"));
    let outcome = folder.fatec("translate tale.fate").run().exits(1);
    outcome.says("merge conflict").says("tale.de.po:1:1").says("Updated tale.fr.po");
    assert_eq!(folder.read("tale.de.po"), broken);

    // Without the ids, nothing can be updated.
    let french = folder.read(FRENCH);
    folder.story("tale.fate", TALE);
    folder.write("tale.pot", &broken);
    folder.fatec("translate tale.fate").run().exits(1).says("tale.pot:1:1");
    fs::remove_file(folder.path("tale.pot")).unwrap();
    folder.fatec("translate tale.fate").run().exits(1).says("tale.de.po:1:1");
    assert!(folder.read(FRENCH) == french && !folder.path("tale.pot").exists());
}

#[test]
fn a_mistake_in_a_translation_does_not_stop_an_update() {
    let folder = translated(TALE);
    folder.write(FRENCH, &folder.read(FRENCH).replace("Pay à", "{or} à"));
    folder.fatec("check tale.fate").run().exits(1);
    update(&folder, &TALE.replace("Swim", "Swim across"));
    assert_eq!(entry(&folder, "Pay").translation, "{or} à 1");
}

#[test]
fn a_language_is_named_by_its_code() {
    let folder = Folder::with_story(TALE);
    folder.fatec("translate tale.fate French").run().exits(2).says("such as fr or pt-BR");
    folder.fatec("translate tale.fate en").run().exits(0).says("--source-language");
    folder.write("tale.pt_BR.po", "");
    folder.fatec("translate tale.fate pt-BR").run().exits(0).says("Updated tale.pt_BR.po");
    assert!(!folder.path("tale.pt-BR.po").exists());
}
