//! Puts the parts of a page into one file of HTML.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use lzma_rust2::{LzmaOptions, LzmaWriter};

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const WORKER: &str = include_str!("page/worker.js");
/// They become one module, so their top-level names must differ. Only the last acts as it loads.
const MODULES: [&str; 14] = [
    include_str!("page/base64.js"),
    include_str!("page/dom.js"),
    include_str!("page/effects.js"),
    include_str!("page/engine.js"),
    include_str!("page/game.js"),
    include_str!("page/log.js"),
    include_str!("page/lzma.js"),
    include_str!("page/menu.js"),
    include_str!("page/notices.js"),
    include_str!("page/prose.js"),
    include_str!("page/question.js"),
    include_str!("page/store.js"),
    include_str!("page/words.js"),
    include_str!("page/main.js"),
];

pub struct Page<'a> {
    /// The story's file, without its extension.
    pub name: &'a str,
    pub title: &'a str,
    /// What its saves are kept under. If it is empty, the page's address serves.
    pub id: &'a str,
    pub styles: &'a [String],
    pub scripts: &'a [String],
    /// The story, as WebAssembly.
    pub module: &'a [u8],
}

impl Page<'_> {
    pub fn assemble(&self) -> String {
        let template = with_line_feeds(TEMPLATE).replace("<!--{{", "{{").replace("}}-->", "}}");
        // In one pass, so that braces in a title or a script are left alone.
        let mut parts = template.split("{{");
        let mut html = parts.next().unwrap_or_default().to_owned();
        for (slot, rest) in parts.filter_map(|part| part.split_once("}}")) {
            html += &match slot {
                "name" => escape(self.name),
                "title" => escape(self.title),
                "id" => escape(self.id),
                "styles" => self.style_elements(),
                "scripts" => self.script_elements(),
                _ => unreachable!("the template has no slot `{slot}`"),
            };
            html += rest;
        }
        html
    }

    fn style_elements(&self) -> String {
        let sheets = [STYLE].into_iter().chain(self.styles.iter().map(String::as_str));
        let element = |css| format!("<style>\n{}</style>\n", defuse(css, &["/style"], r"\3C "));
        sheets.map(element).collect()
    }

    /// The author's come first, so that they are listening when the story starts.
    fn script_elements(&self) -> String {
        let element = |attributes: &str, code: &str| {
            let code = defuse(code, &["/script", "!--"], r"\x3C");
            format!("<script {attributes}>\n{code}</script>\n")
        };
        let mut html = element(r#"id="module" type="text/plain""#, &pack(self.module));
        html += &element(r#"id="worker" type="text/plain""#, WORKER);
        for code in self.scripts.iter().chain([&join_modules()]) {
            html += &element(r#"type="module""#, code);
        }
        html
    }
}

/// Leaves out imports, indentation and lines of comment. That can go by lines, because no import or
/// string of ours is longer than one, and no code follows a comment that opens a line.
fn join_modules() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).map(str::trim_start);
    let is_code = |line: &&str| {
        !line.is_empty() && !["import ", "//", "/*", "*"].iter().any(|it| line.starts_with(it))
    };
    let kept = lines.filter(is_code);
    kept.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// page/lzma.js reads these options and no others.
fn pack(module: &[u8]) -> String {
    let options = LzmaOptions { lc: 3, lp: 0, pb: 0, ..LzmaOptions::with_preset(6) };
    let writer = LzmaWriter::new_use_header(Vec::new(), &options, Some(module.len() as u64));
    let packed = writer.and_then(|mut writer| {
        writer.write_all(module)?;
        writer.finish()
    });
    BASE64_STANDARD.encode(packed.expect("a vector takes any write"))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// Writes `<` as the language's own escape wherever HTML would act on what follows it.
fn defuse(code: &str, markup: &[&str], less_than: &str) -> String {
    let code = with_line_feeds(code);
    let mut parts = code.split('<');
    let mut defused = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let opens =
            |it: &&str| part.get(..it.len()).is_some_and(|own| own.eq_ignore_ascii_case(it));
        defused.extend([if markup.iter().any(opens) { less_than } else { "<" }, part]);
    }
    defused
}

/// So that a checkout on Windows gives the same page.
fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLAIN: Page =
        Page { name: "tale", title: "Tale", id: "", styles: &[], scripts: &[], module: b"\0asm" };

    #[test]
    fn a_title_stays_text() {
        let html = Page { title: "</title>{{id}} & \"", id: "\"x", ..PLAIN }.assemble();
        assert!(html.contains("<title>&lt;/title>{{id}} &amp; &quot;</title>"));
        assert!(html.contains(r#"data-id="&quot;x""#));
    }

    #[test]
    fn nothing_in_an_authors_file_ends_its_element() {
        let styles = &["a::after { content: '</STYLE>' }".to_owned()];
        let scripts = &["if (a<b) log('<!--</Script>', '<é');".to_owned()];
        let html = Page { styles, scripts, ..PLAIN }.assemble();
        assert!(html.contains(r"content: '\3C /STYLE>' }</style>"));
        assert!(html.contains(r"if (a<b) log('\x3C!--\x3C/Script>', '<é');</script>"));
    }
}
