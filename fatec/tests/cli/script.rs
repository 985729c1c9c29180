//! `fatec script` and `fatec translate --from`.

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

use crate::folder::{Folder, Outcome, Run};

type Rows = Vec<Vec<String>>;

const SOURCE: usize = 8;
const TRANSLATION: usize = 9;
const FUZZY: usize = 10;
const HARBOUR: &str = "(declare_speaker mara Mara)
(declare_tag mood string)
(global int gold 3)
(global bool rich (false))
(define_sequence harbour ()
  ;; She is tired.
  (mara: Welcome to the harbour. (tag mood weary))

  (player_choice!
    (option (Pay the toll.)
      (if (> (var gold) 2) (mara: Thank you kindly.)))
    (once (option (Walk away.) (jump_to! road)))))
(define_sequence road ()
  (vary cycle (text Dust) (text Mud (if_else (var rich) (text on silk) (text on wool)))) again.)
(visit! harbour)";
const THREE: &str = "The gate is shut.\n\nA crow calls twice.\n\nRain falls on the roof.";

fn with(body: &str) -> Folder {
    let folder = Folder::new();
    rewrite(&folder, body);
    folder.fatec("translate tale.fate").run().exits(0);
    folder
}

fn rewrite(folder: &Folder, body: &str) {
    folder.write("tale.fate", &format!("(fate_version 2)\n{body}\n"));
}

/// With its header. Every cell must be text.
fn export(folder: &Folder, flags: &str) -> Rows {
    folder.fatec(&format!("script tale.fate {flags} -o out.xlsx")).run().exits(0);
    let mut workbook: Xlsx<_> = calamine::open_workbook(folder.path("out.xlsx")).unwrap();
    let text = |cell: &Data| match cell {
        Data::String(text) => text.clone(),
        Data::Empty => String::new(),
        other => panic!("{other:?} is not text"),
    };
    let range = workbook.worksheet_range("Script").unwrap();
    range.rows().map(|row| row.iter().map(text).collect()).collect()
}

fn french(folder: &Folder, words: &[&str]) -> Rows {
    let mut rows = export(folder, "--lang fr");
    rows[1..].iter_mut().zip(words).for_each(|(row, words)| row[TRANSLATION] = (*words).into());
    rows
}

fn sheet(rows: &[Vec<String>]) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.write_row_matrix(0, 0, rows).unwrap();
    sheet
}

fn save(folder: &Folder, sheets: impl IntoIterator<Item = Worksheet>) {
    let mut workbook = Workbook::new();
    sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
    workbook.save(folder.path("back.xlsx")).unwrap();
}

fn import(folder: &Folder, sheets: impl IntoIterator<Item = Worksheet>) -> Outcome {
    save(folder, sheets);
    folder.fatec("translate tale.fate fr --from back.xlsx").run()
}

/// The first three translations, with `?` after a fuzzy one.
fn translated(folder: &Folder) -> Vec<String> {
    let words =
        |row: &Vec<String>| row[TRANSLATION].clone() + if row[FUZZY].is_empty() { "" } else { "?" };
    export(folder, "--lang fr")[1..4].iter().map(words).collect()
}

#[test]
fn a_row_says_what_leads_to_its_line() {
    let rows = export(&with(HARBOUR), "");
    let rows: Vec<_> = rows.iter().take(7).map(|row| row[1..].join("|")).collect();
    let expected = [
        "kind|speaker|tags|sequence|after|conditions|note|words",
        "name|||||||Mara",
        "paragraph|mara|mood weary|harbour|(the start of the story)||She is tired.|Welcome to the harbour.",
        "option|||harbour|mara: Welcome to the harbour.|||Pay the toll.",
        "paragraph|mara||harbour|(option) Pay the toll.|if (> (var gold) 2)||Thank you kindly.",
        "option|||harbour|mara: Welcome to the harbour.|once||Walk away.",
    ];
    assert_eq!(rows[..6], expected);
    assert!(rows[6].starts_with("paragraph|||road|(option) Walk away.|"), "{}", rows[6]);
}

#[test]
fn each_reading_has_a_row_with_the_ranks_of_the_source() {
    let folder = with(HARBOUR);
    let reordered = "Encore {vary, select, other {{if_rich, select, other {la laine} true {la soie}}} v1 {la poussière}}.";
    import(&folder, [sheet(&french(&folder, &["", "", "", "", "", reordered]))]).exits(0);
    let mut rows = export(&folder, "--lang fr");
    let readings = rows.iter().filter(|row| row[1] == "reading");
    let readings =
        readings.map(|row| [&row[0][rows[6][0].len()..], &row[SOURCE], &row[TRANSLATION]]);
    let expected = [
        [".1", "Dust again.", "Encore la poussière."],
        [".2.1", "Mud on silk again.", "Encore la soie."],
        [".2.2", "Mud on wool again.", "Encore la laine."],
    ];
    assert_eq!(readings.collect::<Vec<_>>(), expected);

    let before = folder.read("tale.fr.po");
    import(&folder, [sheet(&rows)]).exits(0).never_says("warning");
    rows[7][TRANSLATION] = "Toujours la poussière.".into();
    import(&folder, [sheet(&rows)]).exits(0).says("Sheet1!J8: a reading is not imported");
    assert_eq!(folder.read("tale.fr.po"), before);
}

#[test]
fn the_readings_of_a_line_are_capped() {
    let folder = with(&format!("So {}.", "(vary cycle a b) ".repeat(40)));
    folder.fatec("script tale.fate -o out.xlsx").run().exits(0).says("more than 100 readings");
    let rows = export(&folder, "");
    assert_eq!(rows.len(), 102);
    assert_eq!(rows[3][0], format!("{}.1.1.1.1.1.1.1.2", rows[1][0]));
}

#[test]
fn what_looks_like_a_formula_or_a_number_stays_text() {
    let folder = with("=1+1\n\n- Yes.\n\n007");
    let words = ["=2+2", "- Oui,\n_x0041_ & <3 ", "007"];
    let rows = french(&folder, &words);
    assert_eq!([1, 2, 3].map(|row| &rows[row][SOURCE]), ["=1+1", "- Yes.", "007"]);
    import(&folder, [sheet(&rows)]).exits(0).says("Imported 3 translations");
    assert_eq!(translated(&folder), words);
}

#[test]
fn tabs_that_a_spreadsheet_has_dropped_change_nothing() {
    let folder = with("Name(tab)Rank");
    import(&folder, [sheet(&french(&folder, &["Nom\tGrade"]))]).exits(0);
    let mut rows = french(&folder, &["NomGrade"]);
    rows[1][SOURCE] = "NameRank".into();
    import(&folder, [sheet(&rows)]).exits(0).says("Imported 0 translations");
    assert_eq!(translated(&folder)[0], "Nom\tGrade");
}

#[test]
fn rows_and_columns_may_be_rearranged() {
    let folder = with(THREE);
    let mut rows = french(&folder, &["Un.", "Deux.", "Trois."]);
    rows[0][0] = " ID ".into();
    rows[0][TRANSLATION] = "Translation（FR）".into();
    for row in &mut rows {
        row.reverse();
        row.insert(1, "checked".into());
    }
    let title = vec!["The tale, in French".to_owned(); 13];
    let [header, one, two, three] = [0, 1, 2, 3].map(|row| rows[row].clone());
    let sheets = [
        sheet(&[vec!["Read me".into()]]),
        sheet(&[title, Vec::new(), header.clone(), three]),
        sheet(&[two, header, one]),
    ];
    import(&folder, sheets).exits(0).says("Sheet1: this sheet is left out");
    assert_eq!(translated(&folder), ["Un.", "Deux.", "Trois."]);
}

#[test]
fn a_reworded_line_comes_in_fuzzy_until_its_mark_is_cleared() {
    let folder = with(THREE);
    let rows = french(&folder, &["Un.", "Deux."]);
    rewrite(&folder, &THREE.replace("is shut", "is shut now"));
    import(&folder, [sheet(&rows)]).exits(0).says("Sheet1!J2: the source of");
    assert!(folder.read("tale.fr.po").contains("#| msgid \"The gate is shut.\""));
    let mut rows = french(&folder, &[]);
    import(&folder, [sheet(&rows)]).exits(0).says("Imported 0 translations");
    assert_eq!(translated(&folder), ["Un.?", "Deux.", ""]);
    rows[1][FUZZY].clear();
    import(&folder, [sheet(&rows)]).exits(0);
    assert_eq!(translated(&folder), ["Un.", "Deux.", ""]);
}

#[test]
fn no_words_of_the_po_file_are_lost() {
    let folder = with(THREE);
    import(&folder, [sheet(&french(&folder, &["Un.", "Deux.", "Trois."]))]).exits(0);
    let rows = french(&folder, &[" ", "Deux.", "Trois !"]);
    let edited =
        folder.read("tale.fr.po").replace("Deux.", "Deux, revu.").replace("Trois.", "Trois, revu.");
    folder.write("tale.fr.po", &edited);
    import(&folder, [sheet(&rows)]).exits(0).says("Sheet1!J4: this replaces other words");
    assert_eq!(translated(&folder), ["Un.", "Deux, revu.", "Trois !"]);
    assert!(folder.read("tale.fr.po").contains("# Before the import: Trois, revu."));
}

#[test]
fn an_unknown_missing_or_repeated_id_is_reported_by_its_cell() {
    let folder = with(THREE);
    let mut rows = french(&folder, &["Un.", "Deux.", "Trois."]);
    rows.truncate(4);
    rows.extend([rows[1].clone(), rows[2].clone()]);
    rows[3][0] = "top-00000000".into();
    rows[4][0].clear();
    rows[5][TRANSLATION] = "Autre.".into();
    import(&folder, [sheet(&rows)])
        .exits(1)
        .says("Sheet1!A4: the story has no line `top-00000000`")
        .says("Sheet1!A5: this translation has no id")
        .says("is also at Sheet1!A6")
        .says("is also at Sheet1!A3");
    assert_eq!(translated(&folder), ["Un.", "", ""]);
}

#[test]
fn a_cell_that_is_no_longer_text_is_reported() {
    let folder = with(THREE);
    let mut back = sheet(&french(&folder, &[]));
    let date = ExcelDateTime::from_ymd(2024, 1, 2).unwrap();
    back.write_formula(1, 9, "=-Oui").unwrap().write_number(2, 9, 7).unwrap();
    back.write_datetime_with_format(3, 9, date, &Format::new().set_num_format("d/m")).unwrap();
    import(&folder, [back])
        .exits(1)
        .says("J2: this cell is a formula")
        .says("J3: this cell is a number")
        .says("J4: this cell is a date");
    assert_eq!(translated(&folder), ["", "", ""]);
}

#[test]
fn an_imported_translation_is_checked() {
    let folder = with(THREE);
    let back = sheet(&french(&folder, &["La {porte}."]));
    import(&folder, [back]).exits(1).says("unknown placeholder `{porte}`");
    assert_eq!(translated(&folder)[0], "La {porte}.");
}

#[test]
fn the_wrong_file_changes_nothing() {
    let folder = with(THREE);
    import(&folder, [sheet(&export(&folder, "--lang de"))])
        .exits(2)
        .says("a translation into `de`");
    import(&folder, [sheet(&export(&folder, ""))]).exits(2).says("--lang fr");
    let from = |file: &str| folder.fatec(&format!("translate tale.fate fr --from {file}")).run();
    from("tale.pot").exits(2).says("it is not an xlsx file");
    folder.write("cut.xlsx", "PK\x03\x04");
    from("cut.xlsx").exits(2).says("it is damaged");
    folder.fatec("translate tale.fate --from out.xlsx").run().exits(2).says("one language");
    assert!(!folder.path("tale.fr.po").exists());
}

#[test]
fn a_script_replaces_nobodys_work() {
    let folder = with(THREE);
    folder.fatec("translate tale.fate fr").run().exits(0);
    let script = |file: &str| folder.fatec(&format!("script tale.fate --lang fr -o {file}")).run();
    for file in ["tale.fate", "tale.pot"] {
        script(file).exits(2).says("would overwrite");
    }
    folder.write("copy.xlsx", &folder.read("tale.fr.po"));
    for file in ["tale.fr.po", "copy.xlsx"] {
        script(file).exits(2).says("would overwrite a PO file");
    }
    script("out.csv").exits(2).says("ends in .xlsx");
    save(&folder, [sheet(&french(&folder, &["Un."]))]);
    script("back.xlsx").exits(2).says("words that no PO file has, as at Sheet1!J2");
    folder.fatec("translate tale.fate fr --from back.xlsx").run().exits(0);
    script("back.xlsx").exits(0);
}
