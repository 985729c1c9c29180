//! How long `fatec` takes, beside bladeink's compiler.

use std::cell::{Cell, RefCell};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use fate_bench::Outcome;

use crate::timing::{best_of, built, duration, figure, package, run, seconds};
use crate::{growth, host, large};

/// What a writer does, the text before which it goes, and what goes there. Each is new in each run.
const EDITS: [(&str, &str, &str); 7] = [
    ("rewording", ")\n(player_choice!", "RUN "),
    ("a new paragraph", "\n(player_choice!", "( Paragraph RUN. )"),
    ("a change to one scene's logic", "(set! v50 ", "(set! v7 RUN) "),
    ("a new option", "(option (", "(option (Wait) (set! v7 RUN)) "),
    ("a new global", "(global int v50 ", "GLOBALS"),
    ("a new scene", "(define_sequence s50 ", "(define_sequence new () ( Now (+ v7 RUN). ))\n"),
    (
        "a new stored lambda",
        "(global int v50 ",
        "(global (lambda int (int)) add (lambda ((int n)) (+ n RUN)))",
    ),
];

/// A folder in which stories are built, with a cache of its own.
pub struct Desk {
    fatec: PathBuf,
    folder: tempfile::TempDir,
    /// Compiles the Ink story in that folder.
    inkc: PathBuf,
    /// The least seconds in which bladeink has compiled that story of 100,000 words.
    peer: Cell<f64>,
    rows: RefCell<Vec<(String, f64)>>,
}

pub fn table() -> Outcome<()> {
    let story = large::prose(1000, false);
    let desk = Desk {
        fatec: built(&package().join("../.."), "fatec")?,
        folder: tempfile::tempdir()?,
        inkc: built(package(), "compile_ink")?,
        peer: Cell::new(f64::INFINITY),
        rows: RefCell::default(),
    };
    fs::write(desk.folder.path().join("story.ink"), story.ink)?;
    let tiny = "(fate_version 1) Hello.";
    desk.row(
        "the very first `fatec run`, of one line, on an empty cache",
        desk.time("run", "first", tiny)?,
    );
    desk.time("build", "first", tiny)?;
    desk.row(
        "`fatec run` of a new story of one line",
        desk.time("run", "tiny", "(fate_version 1) (+ 1 1)")?,
    );

    let [from_nothing, optimised] = desk.story("100,000 words", &story.fate)?;
    desk.story("the same, with no two scenes alike", &large::prose(1000, true).fate)?;
    desk.story("500 scenes of logic", &large::logic(500))?;
    desk.translated(&story.fate)?;
    let tenfold = large::prose(10_000, false).fate;
    for (command, single) in [("run", from_nothing), ("build", optimised)] {
        let time = desk.time(command, "tenfold", &tenfold)?;
        desk.row(
            &format!("1,000,000 words: `fatec {command}`, {} times our own", figure(time / single)),
            time,
        );
    }
    desk.row(
        "100,000 words: `cargo build` of a host with `include_fate!`, after an edit to prose",
        host::rebuild(&desk.folder.path().join("host"), &story.fate)?,
    );

    let peer = desk.peer.get();
    println!("\n| Building | Time | Over bladeink's {} |\n|---|---|---|", duration(peer));
    for (name, time) in desk.rows.take() {
        println!("| {name} | {} | {} |", duration(time), figure(time / peer));
    }
    growth::table(&desk)
}

impl Desk {
    fn row(&self, name: &str, time: f64) {
        self.rows.borrow_mut().push((name.to_owned(), time));
    }

    /// Writes a story, and times a command on it. The peer is timed again each time, so that a slow
    /// spell of the machine cannot flatter us.
    pub fn time(&self, command: &str, name: &str, source: &str) -> Outcome<f64> {
        let mut inkc = Command::new(&self.inkc);
        inkc.current_dir(&self.folder).arg("story.ink");
        self.peer.set(self.peer.get().min(seconds(|| run(&mut inkc))?));
        let path = self.folder.path().join(format!("{name}.fate"));
        fs::write(&path, source)?;
        let mut fatec = Command::new(&self.fatec);
        fatec
            .env("FATEC_CACHE_DIR", self.folder.path().join("cache"))
            .current_dir(&self.folder)
            .arg(command)
            .arg(path);
        if command == "run" {
            fatec.args(["--", "--transcript"]);
        }
        seconds(|| run(&mut fatec))
    }

    /// The rows of one story. Returns the times of `run` from nothing and of `build`.
    fn story(&self, title: &str, source: &str) -> Outcome<[f64; 2]> {
        let row = |name: &str, time: f64| self.row(&format!("{title}: {name}"), time);
        row("`fatec check`", best_of(10, |_| self.time("check", title, source))?);
        // A global of its own makes each of these a story that the cache has never seen.
        let unseen = |command: &str, run: usize| {
            self.time(
                command,
                &format!("{title} {run}"),
                &format!("{source}(external int run{run})"),
            )
        };
        let from_nothing = best_of(5, |run| unseen("run", run))?;
        row("`fatec run` from nothing", from_nothing);
        self.time("run", title, source)?;
        row("`fatec run`, unchanged", best_of(5, |_| self.time("run", title, source))?);
        for (name, old, new) in EDITS {
            let time = best_of(5, |run| {
                self.time("run", title, source)?;
                let globals =
                    (0..=run).map(|it| format!("(global int new{it})")).collect::<String>();
                let new =
                    new.replace("RUN", &(1000 + run).to_string()).replace("GLOBALS", &globals);
                self.time("run", title, &replaced(source, old, &(new + old))?)
            });
            row(&format!("`fatec run` after {name}"), time?);
        }
        let optimised = best_of(3, |run| unseen("build", run))?;
        row("`fatec build`", optimised);
        Ok([from_nothing, optimised])
    }

    /// Each translation is the source, after a word of its own.
    fn translated(&self, story: &str) -> Outcome<()> {
        let (name, languages) = ("translated", "ar cs de es fr it ja pl pt ru".split(' '));
        let path = |ending: &str| self.folder.path().join(format!("{name}.{ending}"));
        fs::write(path("fate"), story)?;
        run(Command::new(&self.fatec).arg("translate").arg(path("fate")).args(languages.clone()))?;
        let translate = |language: &str, mark: usize| -> Outcome<()> {
            let template = fs::read_to_string(path("pot"))?;
            let entries = template.split("\n\n").skip(1).filter_map(|entry| {
                let (head, _) = entry.split_once("\nmsgstr")?;
                let (_, source) = head.split_once("\nmsgid")?;
                Some(format!("{head}\nmsgstr \"{language}{mark} \"\n{source}\n\n"))
            });
            Ok(fs::write(path(&format!("{language}.po")), entries.collect::<String>())?)
        };
        languages.clone().try_for_each(|language| translate(language, 0))?;
        let title = "100,000 words in ten languages";
        self.row(
            &format!("{title}: `fatec check`"),
            best_of(5, |_| self.time("check", name, story))?,
        );
        self.time("run", name, story)?;
        let edited = |run| translate("fr", run + 1).and_then(|()| self.time("run", name, story));
        self.row(&format!("{title}: `fatec run` after an edit to one"), best_of(3, edited)?);
        Ok(())
    }
}

pub fn replaced(story: &str, old: &str, new: &str) -> Outcome<String> {
    if story.contains(old) {
        Ok(story.replacen(old, new, 1))
    } else {
        Err(format!("no `{old}` to edit").into())
    }
}
