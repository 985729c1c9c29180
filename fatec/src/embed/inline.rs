//! Turns the tokens of `fate! { ... }` back into the text that was typed.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use proc_macro2::{LineColumn, Span, TokenStream};

use super::atom::{self, Atom, Kind};
use super::locate;
use super::report::Report;
use super::rust_source::{Found, Gap, RustFiles};
use super::spacing::{self, Between};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};

pub(super) struct Inline {
    /// The name of the Rust file.
    pub name: String,
    /// Padded so that its lines and columns are those of the Rust file, which faults then name.
    pub text: String,
    /// The tokens came with no positions at all, as under rust-analyzer. The text may then be
    /// wrong, so its mistakes are left for `cargo check` to report.
    pub is_in_an_editor: bool,
    atoms: Vec<(Between, Atom)>,
    /// Where each atom is in `text`.
    ranges: Vec<Range<u32>>,
    /// The lines that hold a token or a comment. In version 2, only the others end a paragraph.
    filled: HashSet<usize>,
}

impl Inline {
    /// Also reports the prose that Rust's lexer took away. `package` is where to look for tokens
    /// that have no positions.
    pub fn new(input: TokenStream, package: &Path) -> (Self, Vec<Report>) {
        let (mut atoms, mut reports) = (Vec::new(), Vec::new());
        atom::flatten(input, &mut atoms, &mut reports);
        let is_in_an_editor = !atoms.is_empty() && atoms.iter().all(|atom| atom.start == atom.end);
        if is_in_an_editor {
            locate::from_saved_files(&mut atoms, package);
        }
        let mut files = RustFiles::new();
        let found: Vec<_> = atoms.iter().map(|atom| files.find(atom)).collect();
        let between = spacing::restore(&atoms, &found);
        let is_comment = find_comments(&atoms, &between, &mut reports);

        let filled = filled_lines(&atoms, &found);

        // A comment may document a declaration, but only its line tells where it ends.
        let are_placed = |(atom, found): (&Atom, &Option<Found>)| {
            found.is_some() || is_in_an_editor && atom.start != atom.end
        };
        let keeps_comments = atoms.iter().zip(&found).all(are_placed)
            && !between.iter().any(|it| matches!(it, Between::Space | Between::Guess { .. }));

        let mut kept = Vec::new();
        for (index, (mut atom, mut between)) in atoms.into_iter().zip(between).enumerate() {
            if is_comment[index] {
                if keeps_comments {
                    (atom.kind, atom.text) = (Kind::Comment, atom.typed.clone());
                    kept.push((between, atom));
                }
                continue;
            }
            if index > 0 && is_comment[index - 1] && between != Between::Positioned {
                between = Between::Space;
            }
            if let Some(found) = &found[index] {
                // Rust composes the accents of an identifier.
                if atom.kind == Kind::Word {
                    atom.text = found.text().into();
                }
                reports.extend(loss_after(found, atom.span));
            }
            kept.push((between, atom));
        }
        let name = kept.first().map_or_else(|| Span::call_site().file(), |(_, a)| a.file.clone());
        let mut story = Self {
            name,
            text: String::new(),
            is_in_an_editor,
            atoms: kept,
            ranges: Vec::new(),
            filled,
        };
        story.lay_out();
        (story, reports)
    }

    /// `(a b)` is a call and `( a b )` is words. Where that had to be guessed and the call is an
    /// error, takes the other reading. Tells whether anything changed.
    pub fn guess_again(&mut self, diagnostics: &[Diagnostic]) -> bool {
        let mut has_changed = false;
        for error in
            diagnostics.iter().filter(|each| each.is_error() && each.span.file == FileId(0))
        {
            let at = self.ranges.partition_point(|range| range.end <= error.span.start);
            for head in [at, at + 1] {
                if let Some([(_, open), (Between::Guess { is_spaced }, _)]) =
                    self.atoms.get_mut(head.saturating_sub(1)..=head)
                    && open.typed == "("
                    && !*is_spaced
                {
                    (*is_spaced, has_changed) = (true, true);
                    break;
                }
            }
        }
        if has_changed {
            self.lay_out();
        }
        has_changed
    }

    pub fn report(&self, diagnostic: &Diagnostic, sources: &Sources) -> Report {
        let span = diagnostic.span;
        let Some(final_atom) = self.atoms.len().checked_sub(1).filter(|_| span.file == FileId(0))
        else {
            return Report::quoting(diagnostic, sources, Span::call_site());
        };
        let first = self.ranges.partition_point(|range| range.end <= span.start).min(final_atom);
        let last = self.ranges.partition_point(|range| range.start < span.end).saturating_sub(1);
        let atoms = &self.atoms[first..=last.max(first)];
        let report =
            Report::pointing(diagnostic, sources, (atoms[0].1.span, atoms[atoms.len() - 1].1.span));
        if atoms.iter().any(|(between, _)| matches!(between, Between::Guess { .. })) {
            return report
                .note("these tokens have no positions, so the spaces between them were guessed");
        }
        report
    }

    fn lay_out(&mut self) {
        (self.text, self.ranges) = (String::new(), Vec::new());
        let mut at = LineColumn { line: 1, column: 0 };
        let (mut follows_open, mut follows_comment) = (false, false);
        for (between, atom) in &self.atoms {
            let starts_line = *between == Between::Positioned && atom.start.line > at.line;
            if follows_comment && atom.kind != Kind::Comment && !starts_line {
                self.text.push('\n');
            }
            let spaces = match between {
                _ if starts_line => {
                    for line in at.line + 1..atom.start.line {
                        self.text += if self.filled.contains(&line) { "\n;;" } else { "\n" };
                    }
                    self.text.push('\n');
                    at = LineColumn { line: atom.start.line, column: 0 };
                    atom.start.column
                }
                Between::Positioned => atom.start.column.saturating_sub(at.column).max(1),
                Between::Space | Between::Guess { is_spaced: true } => 1,
                // A string is prose, never the head of a form.
                _ => usize::from(follows_open && atom.kind == Kind::String),
            };
            self.text += &" ".repeat(spaces);
            let start = self.text.len() as u32;
            self.text += &atom.text;
            self.ranges.push(start..self.text.len() as u32);
            at.column += spaces + atom.text.chars().count();
            (follows_open, follows_comment) = (atom.typed == "(", atom.kind == Kind::Comment);
        }
    }
}

fn filled_lines(atoms: &[Atom], found: &[Option<Found>]) -> HashSet<usize> {
    let mut filled = HashSet::new();
    for (atom, found) in atoms.iter().zip(found) {
        filled.extend(atom.start.line..=atom.end.line);
        let source = found.as_ref().map_or("", Found::after);
        let (mut line, mut read) = (atom.end.line, 0);
        for (offset, dropped) in Gap::at_start_of(source).dropped {
            line += source[read..offset].matches('\n').count();
            filled.extend(line..=line + dropped.matches('\n').count());
            read = offset;
        }
    }
    filled
}

/// Marks the atoms from each `;;` to the end of its line.
fn find_comments(atoms: &[Atom], between: &[Between], reports: &mut Vec<Report>) -> Vec<bool> {
    let mut is_comment = vec![false; atoms.len()];
    let mut is_open = false;
    for (index, atom) in atoms.iter().enumerate() {
        let is_semicolon = |index: usize| atoms.get(index).is_some_and(|atom| atom.typed == ";");
        let starts = is_semicolon(index)
            && is_semicolon(index + 1)
            && matches!(between[index + 1], Between::Nothing | Between::Guess { is_spaced: false });
        let is_same_line = index > 0 && atoms[index - 1].end.line == atom.start.line;
        is_open &= match between[index] {
            Between::Positioned => is_same_line,
            // With no lines to go by, a comment ends at the next parenthesis.
            Between::Guess { .. } => is_same_line && !matches!(atom.typed.as_str(), "(" | ")"),
            Between::Nothing | Between::Space => true,
        };
        is_open |= starts;
        is_comment[index] = is_open;
        if is_open && atom.kind == Kind::String && atom.typed.contains('\n') {
            let message = "this quote in a comment starts a Rust string, which swallows the next lines\n\
                help: close it on the same line, or remove it";
            reports.push(Report::error(atom.span, message));
        }
    }
    is_comment
}

/// A Rust comment on lines of its own is taken as meant. One beside prose may have been prose.
fn loss_after(token: &Found, span: Span) -> Option<Report> {
    let source = token.after();
    Gap::at_start_of(source).dropped.into_iter().find_map(|(offset, dropped)| {
        let first = dropped.chars().next()?;
        if first != '/' {
            let message = format!("Rust drops the character U+{:04X} after this", u32::from(first));
            return Some(Report::error(span, message + "\nhelp: put the prose in a string literal"));
        }
        let rest_of_line = source[offset + dropped.len()..].lines().next().unwrap_or_default();
        if source[..offset].contains('\n') && rest_of_line.trim().is_empty() {
            return None;
        }
        let message = format!(
            "Rust reads the `{}` after this as a comment, so it is no part of the story\n\
             help: put prose in a string literal; start a comment with `;;`, or give it a line of its own",
            crate::diagnostic::printable(dropped.lines().next()?.trim_end()),
        );
        Some(if offset == 0 { Report::error(span, message) } else { Report::warning(span, message) })
    })
}

#[cfg(test)]
mod tests {
    use proc_macro2::{Group, Span, TokenStream, TokenTree};

    use super::Inline;

    fn restored(source: &str) -> String {
        Inline::new(source.parse().unwrap(), "".as_ref()).0.text
    }

    /// As under rust-analyzer, or from another macro.
    fn without_positions(tokens: TokenStream) -> TokenStream {
        let erase = |mut token: TokenTree| {
            if let TokenTree::Group(group) = &token {
                token = Group::new(group.delimiter(), without_positions(group.stream())).into();
            }
            token.set_span(Span::call_site());
            token
        };
        tokens.into_iter().map(erase).collect()
    }

    const USUAL: &str = "(list:add! -3 a.b.0) (- 1 2) (/ 4 2) (global #mood m) (++! i) (>= 1 2) \
        (require lib/inn.fate) A well-known name, (var x). Really? \
        (define_sequence act-1 () (visit! act-1)) (global int low -3) (global float half .5)";

    #[test]
    fn lines_and_columns_are_restored() {
        let source =
            format!("\n  {USUAL}\n\n    ( a  b ) un(text do)ne 'tis 'a' [x]{{y}} 007 1.50");
        assert_eq!(restored(&source), format!("\n{}", &source[1..]));
    }

    #[test]
    fn comments_are_dropped() {
        assert_eq!(restored("a ;; b (c) \"d\"\ne ; f ; ; g"), " a\ne ; f ; ; g");
    }

    #[test]
    fn only_a_blank_line_is_restored_as_one() {
        assert_eq!(restored("a\n;; b\nc\n\n\"d\ne\"\nf"), " a\n;;\nc\n\nd(sp)e\n;;\nf");
    }

    #[test]
    fn a_string_is_one_word_of_prose() {
        assert_eq!(restored("\"a  (b);;\\n c\"d"), " a(sp)(lp)b(rp)(2;)(sp)cd");
        assert_eq!(restored(r##"(r#""\n"#)"##), r#" ( "\n)"#);
        assert_eq!(restored("\"\\u{e9}\\x41\\\n   \\\"\\\\\""), " éA\"\\");
    }

    #[test]
    fn usual_spacing_is_guessed_without_positions() {
        let tokens = without_positions(format!(";; a note\n{USUAL}").parse().unwrap());
        assert_eq!(Inline::new(tokens, "".as_ref()).0.text.trim(), USUAL);
    }

    #[test]
    fn tokens_without_positions_get_those_of_the_saved_file() {
        let story = "\n;; The act (one).\n(define_sequence act-1 () (* x .5) a - b)";
        let folder = tempfile::tempdir().unwrap();
        let saved = format!("fate! {{ ;; The act }} fate! {{{story} // the end\n}}");
        std::fs::write(folder.path().join("main.rs"), saved).unwrap();
        let (inline, _) = Inline::new(without_positions(story.parse().unwrap()), folder.path());
        assert!(inline.is_in_an_editor);
        assert_eq!(inline.text, story);
    }
}
