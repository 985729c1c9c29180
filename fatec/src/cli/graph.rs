//! `fatec graph`: draws a story's map.

use std::path::Path;

use fatec::graph::Map;

use super::args::{Graph, MapFormat};
use super::failure::{Failure, Result};
use super::output::{self, Mode, Output};
use super::terminal::{self, Stream};

/// The defaults of Mermaid's `maxEdges` and `maxTextSize`. A diagram cannot raise them itself.
const MERMAID_EDGES: usize = 500;
const MERMAID_CHARACTERS: usize = 50_000;

impl MapFormat {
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
        (None, Some(path)) if !path.is_dir() => MapFormat::of(path)?,
        (None, _) => MapFormat::Dot,
    };
    let story = args.story.check()?.report(Stream::Err)?;
    let map = Map::of(&story.program);
    let text = match format {
        MapFormat::Dot => map.to_dot(),
        MapFormat::Mermaid => map.to_mermaid(),
        MapFormat::Svg => map.to_svg(),
    };
    if matches!(format, MapFormat::Mermaid) {
        warn_if_too_large(&map, &text);
    }
    let Some(path) = &args.output else { return output::print(text.as_bytes()) };
    let mut name = args.story.name().to_owned();
    name.push(format.extension());
    Output::new(path, name.as_ref(), &story.sources)?.write(text.as_bytes(), Mode::Text)
}

fn warn_if_too_large(map: &Map, mermaid: &str) {
    let limits = [
        (map.edge_count(), MERMAID_EDGES, "edges", "maxEdges"),
        (mermaid.encode_utf16().count(), MERMAID_CHARACTERS, "characters", "maxTextSize"),
    ];
    for (count, limit, unit, setting) in limits {
        if count > limit {
            terminal::warning(&format!(
                "this map has {count} {unit}, and Mermaid refuses more than {limit}\n\
                 Use `--format svg` or `--format dot`, or raise `{setting}` in the configuration \
                 of the site or tool that draws it."
            ));
        }
    }
}
