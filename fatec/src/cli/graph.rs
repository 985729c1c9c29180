//! `fatec graph`: draws a story's map.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use fatec::graph::Map;

use super::args;
use super::failure::{Failure, Result};
use super::output::{Mode, Output};
use super::terminal::{self, Stream};

#[derive(Args)]
pub struct Graph {
    /// How to write the map [default: by the extension of FILE, else dot]
    #[arg(long, short)]
    format: Option<Format>,
    /// Where to put the map: NAME.svg, NAME.dot or NAME.mmd [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    story: args::Story,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For Graphviz
    Dot,
    /// A flowchart, for Markdown
    Mermaid,
    /// A picture, which any browser shows
    Svg,
}

impl Format {
    fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "svg" => Ok(Self::Svg),
            "mmd" | "mermaid" => Ok(Self::Mermaid),
            "dot" | "gv" | "" => Ok(Self::Dot),
            _ => Err(Failure::Usage(format!(
                "cannot tell what kind of map `{}` should be\n\
                 End its name in .svg, .dot or .mmd, or give --format.",
                path.display()
            ))),
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Dot => ".dot",
            Self::Mermaid => ".mmd",
            Self::Svg => ".svg",
        }
    }
}

pub fn graph(args: &Graph) -> Result<()> {
    let format = match (args.format, &args.output) {
        (Some(format), _) => format,
        (None, Some(path)) if !path.is_dir() => Format::of(path)?,
        (None, _) => Format::Dot,
    };
    let story = args.story.check()?.report(Stream::Err)?;
    let map = Map::of(&story.program);
    let text = match format {
        Format::Dot => map.to_dot(),
        Format::Mermaid => map.to_mermaid(),
        Format::Svg => map.to_svg(),
    };
    let Some(path) = &args.output else { return terminal::produce(text.as_bytes()) };
    let mut name = args.story.name().to_owned();
    name.push(format.extension());
    Output::new(path, name.as_ref(), &story.sources)?.write(text.as_bytes(), Mode::Text)
}
