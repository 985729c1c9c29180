//! How long `fatec lsp` takes to answer after a keystroke, beside `fatec check`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use fate_bench::Outcome;

use crate::large;
use crate::timing::{built, duration, figure, package, run, seconds};

const ROUNDS: usize = 10;
const DOCUMENT: &str = r#""uri":"untitled:story""#;
const SCENE: &str = "(define_sequence s500 ()";

struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// The empty line in the middle of the story on which it types.
    line: usize,
}

pub fn table() -> Outcome<()> {
    let (fatec, folder) = (built(&package().join("../.."), "fatec")?, tempfile::tempdir()?);
    let story = large::prose(1000, false).fate.replacen(SCENE, &format!("{SCENE}\n"), 1);
    let path = folder.path().join("story.fate");
    fs::write(&path, &story)?;
    let mut editor = Editor::open(&fatec, &story)?;
    let mut rows = [
        "`fatec check`",
        "diagnostics after a keystroke in prose",
        "diagnostics after a keystroke that leaves a parenthesis open",
        "a keystroke, and then completion among 1,000 sequences",
        "that completion again",
        "semantic tokens of the whole story",
    ]
    .map(|name| (name, f64::INFINITY));
    // In turns, so that a slow spell of the machine falls on all alike.
    for _ in 0..ROUNDS {
        let times = [
            seconds(|| run(Command::new(&fatec).arg("check").arg(&path)))?,
            editor.diagnose("( Some words. )", r#""diagnostics":[]"#)?,
            editor.diagnose("(visit! s1", r#""code":"syntax""#)?,
            editor.ask(Some("(visit! s)"), "completion", r#""label":"s999""#)?,
            editor.ask(None, "completion", r#""label":"s999""#)?,
            editor.ask(None, "semanticTokens/full", r#""data":[0,"#)?,
        ];
        rows.iter_mut().zip(times).for_each(|(row, time)| row.1 = row.1.min(time));
    }
    editor.server.kill()?;
    editor.server.wait()?;
    println!("\n| Editing 100,000 words | Time | Over `fatec check` |\n|---|---|---|");
    for (name, time) in rows {
        println!("| {name} | {} | {} |", duration(time), figure(time / rows[0].1));
    }
    Ok(())
}

impl Editor {
    fn open(fatec: &Path, story: &str) -> Outcome<Self> {
        let mut server =
            Command::new(fatec).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = server.stdin.take().ok_or("no input")?;
        let output = BufReader::new(server.stdout.take().ok_or("no output")?);
        let line = 1 + story.lines().position(|line| line == SCENE).ok_or("no scene to edit")?;
        let mut editor = Self { server, input, output, line };
        editor.send(&[r#""id":1,"method":"initialize","params":{}"#.into()])?;
        // The story is ASCII, which Rust and JSON quote alike.
        editor.send(&[format!(
            r#""method":"textDocument/didOpen","params":{{"textDocument":{{{DOCUMENT},"languageId":"fate","version":1,"text":{story:?}}}}}"#
        )])?;
        editor.receive("publishDiagnostics", "")?;
        Ok(editor)
    }

    fn diagnose(&mut self, line: &str, expected: &str) -> Outcome<f64> {
        self.settle()?;
        seconds(|| {
            self.send(&[self.retype(line)])?;
            self.receive("publishDiagnostics", expected)
        })
    }

    fn ask(&mut self, line: Option<&str>, method: &str, expected: &str) -> Outcome<f64> {
        self.settle()?;
        let request = format!(
            r#""id":2,"method":"textDocument/{method}","params":{{"textDocument":{{{DOCUMENT}}},"position":{}}}"#,
            self.position(9)
        );
        let messages: Vec<_> =
            line.map(|it| self.retype(it)).into_iter().chain([request]).collect();
        seconds(|| {
            self.send(&messages)?;
            self.receive(r#""id":2"#, expected)
        })
    }

    /// Waits until the server has finished with what came before, as between two keystrokes.
    fn settle(&mut self) -> Outcome<()> {
        for _ in 0..2 {
            self.send(&[r#""id":3,"method":"nothing""#.into()])?;
            self.receive(r#""id":3"#, "")?;
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        Ok(())
    }

    fn position(&self, column: usize) -> String {
        format!(r#"{{"line":{},"character":{column}}}"#, self.line)
    }

    fn retype(&self, line: &str) -> String {
        let range = format!(r#"{{"start":{},"end":{}}}"#, self.position(0), self.position(99));
        format!(
            r#""method":"textDocument/didChange","params":{{"textDocument":{{{DOCUMENT},"version":2}},"contentChanges":[{{"range":{range},"text":{line:?}}}]}}"#
        )
    }

    fn send(&mut self, messages: &[String]) -> Outcome<()> {
        let frame = |fields: &String| {
            let body = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
            format!("Content-Length: {}\r\n\r\n{body}", body.len())
        };
        Ok(self.input.write_all(messages.iter().map(frame).collect::<String>().as_bytes())?)
    }

    /// Reads up to the message that has `sign`, which must also have `expected`.
    fn receive(&mut self, sign: &str, expected: &str) -> Outcome<()> {
        loop {
            let mut header = String::new();
            self.output.read_line(&mut header)?;
            let length: usize = header.trim().trim_start_matches("Content-Length: ").parse()?;
            let mut body = vec![0; "\r\n".len() + length];
            self.output.read_exact(&mut body)?;
            let body = String::from_utf8(body)?;
            match (body.contains(sign), body.contains(expected)) {
                (true, true) => return Ok(()),
                (true, false) => return Err(format!("no {expected} in {body:.500}").into()),
                _ => {}
            }
        }
    }
}
