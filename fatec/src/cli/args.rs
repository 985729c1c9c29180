//! The command line, as clap reads it.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use fatec::compile::Settings;
use fatec::diagnostic::CATEGORIES;
use fatec::diagnostic::Severity;

use super::native::Target;

/// Tonkadur's two-letter flags, which clap cannot express.
const TWO_LETTER_FLAGS: [(&str, &str); 2] =
    [("-te", "--tolerate-error"), ("-se", "--silence-error")];

/// Compiles stories in the Fate language to Rust and to native executables
#[derive(Parser)]
#[command(name = "fatec", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Start a new story, with a transcript to test it by
    New {
        /// The folder to make, or the story's file if it ends in .fate
        name: PathBuf,
    },
    /// Report a story's errors and warnings
    Check(Story),
    /// Build a story quickly and play it
    Run(Run),
    /// Indent stories, and tidy their blanks
    Fmt(Fmt),
    /// Serve an editor, by the Language Server Protocol on the standard streams
    Lsp(Lsp),
    /// Play stories against the transcripts beside them
    Test(Test),
    /// Play a story by itself, to find its faults and dead ends
    Explore(Explore),
    /// Draw a story's map
    Graph(Graph),
    /// Write a story's lines to PO files for translators, or bring those up to date
    Translate(Translate),
    /// Write a story's lines to a spreadsheet, for actors and translators
    Script(Script),
    /// Build an optimised executable that needs nothing beside it
    Build(Build),
    /// Print a story as a Rust module
    Emit(Emit),
    /// Report which saves of one version of a story would not resume in another
    CheckSaves(CheckSaves),
    /// Print what a save holds
    ShowSave {
        /// The save
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Empty the cache of builds
    Clean,
    /// Print a script that completes fatec's commands in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Run {
    /// When a file of the story is saved, go on at the same place in the new version
    #[arg(short, long)]
    pub watch: bool,
    #[command(flatten)]
    pub stubs: Stubs,
    #[command(flatten)]
    pub story: Story,
    /// Arguments for the player; `-- --help` lists them
    #[arg(last = true, value_name = "PLAYER ARGS")]
    pub player: Vec<OsString>,
}

#[derive(Args)]
pub struct Fmt {
    /// Files, or folders to search for .fate files
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Change nothing, but list the files that would change, and fail if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Lsp {
    /// Also look in DIR for files that a story requires or includes
    #[arg(short, long = "include", value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_dirs: Vec<PathBuf>,
    /// Do not report warnings of CATEGORY (short: -se)
    #[arg(long = "silence-error", value_name = "CATEGORY", value_parser = category)]
    silenced: Vec<String>,
    /// Add a `declare_rename` with every rename of something that saves know by name
    #[arg(long)]
    keep_saves: bool,
    /// Has no effect. Some editors pass it to every server.
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    pub stubs: Stubs,
    /// Stories, single transcripts, or folders to search for stories that have transcripts
    #[arg(value_name = "PATH", default_value = ".", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Rewrite the transcripts with what the stories now play, choosing the same options
    #[arg(long)]
    pub bless: bool,
    /// How long one playthrough may take
    #[arg(long, value_name = "SECONDS", default_value_t = 20)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub timeout: u32,
    #[command(flatten)]
    pub checking: Checking,
}

#[derive(Args)]
pub struct Explore {
    #[command(flatten)]
    pub stubs: Stubs,
    /// How many runs to make [default: until it has long found nothing new]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub runs: Option<u64>,
    /// The seed of the search; one seed gives one report
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// Fix the value of an external, which is otherwise varied
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
    /// Write each finding's transcript beside the story, where `fatec test` finds it
    #[arg(long)]
    pub save_transcripts: bool,
    /// Write what was reached as LCOV
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub lcov: Option<PathBuf>,
    /// Say how often random play meets every line, and not only each ending
    #[arg(long)]
    pub frequencies: bool,
    /// Also show a short way to this line
    #[arg(long, value_name = "[FILE:]LINE", value_parser = line)]
    pub route: Option<(Option<PathBuf>, u32)>,
    /// How many cores to use [default: all]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<u16>>,
    #[command(flatten)]
    pub story: Story,
}

#[derive(Args)]
pub struct Graph {
    /// How to write the map [default: by the extension of FILE, else dot]
    #[arg(long, short)]
    pub format: Option<MapFormat>,
    /// Where to put the map: NAME.svg, NAME.dot or NAME.mmd [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub story: Story,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MapFormat {
    /// For Graphviz
    Dot,
    /// A flowchart, for Markdown
    Mermaid,
    /// A picture, which any browser shows
    Svg,
}

#[derive(Args)]
pub struct Translate {
    #[command(flatten)]
    pub story: Story,
    /// Languages to start, such as fr or pt-BR; those that have a file are always updated
    #[arg(value_name = "LANGUAGE", value_parser = language)]
    pub languages: Vec<String>,
    /// The language that the story is written in, which NAME.pot remembers [default: en]
    #[arg(long, value_name = "LANGUAGE", value_parser = language)]
    pub source_language: Option<String>,
    /// Take the translations into one LANGUAGE from a spreadsheet that `fatec script` wrote
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with = "source_language")]
    pub from: Option<PathBuf>,
}

#[derive(Args)]
pub struct Script {
    #[command(flatten)]
    pub story: Story,
    /// Put the translation into this language beside each line
    #[arg(long, value_name = "LANGUAGE", value_parser = language)]
    pub lang: Option<String>,
    /// Where to put the spreadsheet: NAME.xlsx
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub stubs: Stubs,
    #[command(flatten)]
    pub story: Story,
    /// Where to put the executable [default: the story's name, in the current folder]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Build for `web`, or for another platform, such as x86_64-pc-windows-gnu
    #[arg(long, value_name = "TARGET", value_parser = Target::parse)]
    pub target: Option<Target>,
    /// Build sooner, and leave the story's own code unoptimised
    #[arg(long)]
    pub debug: bool,
    #[command(flatten)]
    pub page: Page,
}

#[derive(Args)]
#[command(next_help_heading = "With --target web")]
pub struct Page {
    /// The page's title [default: the story's name]
    #[arg(long, value_parser = NonEmptyStringValueParser::new())]
    pub title: Option<String>,
    /// What a browser keeps the saves under [default: --title, or else the page's address]
    #[arg(long, value_parser = NonEmptyStringValueParser::new())]
    pub id: Option<String>,
    /// Put a style sheet into the page
    #[arg(long = "style", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub styles: Vec<PathBuf>,
    /// Put a script into the page, to hear the story's extra instructions
    #[arg(long = "script", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub scripts: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Emit {
    #[command(flatten)]
    pub story: Story,
    /// Where to put the module [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct CheckSaves {
    /// The main file of the version that made the saves
    #[arg(value_hint = ValueHint::FilePath)]
    pub old: PathBuf,
    /// The main file of the version that must load them
    #[arg(value_hint = ValueHint::FilePath)]
    pub new: PathBuf,
    #[command(flatten)]
    pub checking: Checking,
}

#[derive(Args)]
pub struct Stubs {
    /// A Fate file whose computations stand in for the extra computations of the same names
    #[arg(id = "stubs", long = "stubs", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Story {
    /// The story's main file
    #[arg(value_name = "STORY", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    pub checking: Checking,
}

#[derive(Args)]
pub struct Checking {
    /// Also look in DIR for files that the story requires or includes
    #[arg(short, long = "include", value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(help_heading = "Checking")]
    include_dirs: Vec<PathBuf>,
    /// Treat warnings as errors
    #[arg(short, long, help_heading = "Checking")]
    strict: bool,
    /// Keep warnings of CATEGORY as warnings under --strict (short: -te)
    #[arg(long = "tolerate-error", value_name = "CATEGORY", value_parser = category)]
    #[arg(help_heading = "Checking")]
    tolerated: Vec<String>,
    /// Do not report warnings of CATEGORY (short: -se)
    #[arg(long = "silence-error", value_name = "CATEGORY", value_parser = category)]
    #[arg(help_heading = "Checking")]
    silenced: Vec<String>,
    /// Treat a line that a translation lacks, or has as fuzzy, as an error
    #[arg(long, help_heading = "Checking")]
    require_translations: bool,
    /// Add the language `pseudo`, for finding text that is cut off or untranslated
    #[arg(long, help_heading = "Checking")]
    pub pseudo: bool,
    /// How to show errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    #[arg(help_heading = "Checking")]
    pub message_format: MessageFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    /// With the source lines and a hint
    Human,
    /// path:line:column: error: message
    Short,
    /// One object on each line, for editors
    Json,
}

impl Checking {
    pub fn settings(&self) -> Settings {
        Settings {
            include_dirs: self.include_dirs.clone(),
            strict: self.strict,
            tolerated: self.tolerated.clone(),
            silenced: self.silenced.clone(),
            translations: fatec::translation::Wanted {
                pseudo: self.pseudo,
                complete: self.require_translations,
                only_ids: false,
            },
            stubs: None,
        }
    }
}

impl Lsp {
    pub fn options(self) -> fatec::lsp::Options {
        let Self { include_dirs, silenced, keep_saves, .. } = self;
        let settings = Settings { include_dirs, silenced, ..Settings::default() };
        fatec::lsp::Options { settings, keep_saves }
    }
}

impl Cli {
    pub fn read(arguments: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        let mut is_ours = true;
        let mut cli = Self::try_parse_from(arguments.map(|argument| {
            is_ours &= argument != "--";
            argument.to_str().filter(|_| is_ours).and_then(spell_out).unwrap_or(argument)
        }))?;
        if let Command::Run(run) = &mut cli.command {
            run.story.checking.pseudo |= run.asks_for_pseudo();
        }
        Ok(cli)
    }
}

impl Run {
    fn asks_for_pseudo(&self) -> bool {
        let mut arguments = self.player.iter().map(|argument| argument.to_string_lossy());
        let mut language = None;
        while let Some(argument) = arguments.next() {
            if argument == "--lang" {
                language = arguments.next();
            } else if let Some(code) = argument.strip_prefix("--lang=") {
                language = Some(code.to_owned().into());
            }
        }
        language.is_some_and(|code| code.eq_ignore_ascii_case(fatec::translation::PSEUDO))
    }
}

fn spell_out(argument: &str) -> Option<OsString> {
    TWO_LETTER_FLAGS.iter().find_map(|(short, long)| {
        let rest = argument.strip_prefix(short)?;
        (rest.is_empty() || rest.starts_with('=')).then(|| format!("{long}{rest}").into())
    })
}

fn setting(argument: &str) -> Result<(String, String), &'static str> {
    let (name, value) = argument.split_once('=').ok_or("it should read NAME=VALUE")?;
    Ok((name.into(), value.into()))
}

fn language(code: &str) -> Result<String, &'static str> {
    fatec::translation::language_code(code)
        .ok_or("a language is named by its code, such as fr or pt-BR")
}

fn line(argument: &str) -> Result<(Option<PathBuf>, u32), &'static str> {
    let (file, line) = argument.rsplit_once(':').map_or((None, argument), |it| (Some(it.0), it.1));
    Ok((file.map(PathBuf::from), line.parse().map_err(|_| "it should read LINE or FILE:LINE")?))
}

fn category(name: &str) -> Result<String, String> {
    if CATEGORIES.iter().any(|(category, ..)| *category == name) {
        return Ok(name.into());
    }
    let warnings = CATEGORIES.iter().filter(|(_, severity, _)| *severity == Severity::Warning);
    let names: Vec<_> = warnings.map(|(category, ..)| *category).collect();
    Err(format!("there is no such category; those of warnings are {}", names.join(", ")))
}
