//! Parentheses that a writer meant as punctuation, and the reverse.

use crate::builtins::{self, Form};
use crate::check::common::fixes::{add_spaces, closing, opening, remove_space};
use crate::check::common::wording::did_you_mean;
use crate::check::state::Checker;
use crate::diagnostic::category::{BARE_WORD, INCOMPATIBLE};
use crate::diagnostic::{Diagnostic, Fix, Hint, HintKind, TextEdit};
use crate::syntax::Node;

const READ_AS_CODE: &str = ": parentheses in prose are read as code";

impl Checker<'_> {
    /// Whether a form holds only what could be prose: words, values and other asides.
    pub fn is_aside(&self, node: &Node) -> bool {
        let Some((name, items)) = node.call() else { return false };
        let is_prose = |word: &str| !word.contains(['_', '#']);
        let is_keyword = builtins::look_up(name).statement.is_some() && name.ends_with('!');
        let is_word = name.contains(char::is_alphanumeric) || items.is_empty();
        let has_words = items.is_empty() || items.iter().any(|item| item.word().is_some());
        is_word
            && is_prose(name)
            && !is_keyword
            && !name.trim_end_matches(':').contains(':')
            && has_words
            && items.iter().all(|item| item.word().map_or(self.has_value_shape(item), is_prose))
    }

    /// Completes the error for an aside whose first word means nothing.
    pub fn explain_aside(
        &self,
        mut error: Diagnostic,
        node: &Node,
        near: Option<String>,
    ) -> Diagnostic {
        let items = node.children().unwrap_or_default();
        let words = self.quote(error.span.to(items.last().map_or(error.span, |last| last.span)));
        let aside = format!("for an aside, write `(lp){words}(rp)`");
        error.message += READ_AS_CODE;
        let as_aside = self.show_parentheses(node);
        let is_sentence = self.sources.text(error.span).starts_with(char::is_uppercase)
            && items.len() > 1
            && self.sources.text(items[items.len() - 1].span).ends_with(['.', '!', '?', '"', '”']);
        let hint = match near {
            _ if is_sentence => {
                Hint::new(format!("for a paragraph, leave a space: `( {words} )`; {aside}"))
                    .fix(add_spaces(node.span))
                    .fix(as_aside)
            }
            Some(near) => {
                let Hint { text, fixes, .. } = did_you_mean(&near, error.span);
                Hint {
                    text: format!("{text} If not, {aside}"),
                    kind: HintKind::SuggestionOrAside,
                    fixes,
                }
                .fix(as_aside)
            }
            None if items.len() > 1 => Hint::new(format!("{aside}; to group words, `( {words} )`"))
                .fix(as_aside)
                .fix(add_spaces(node.span)),
            None => Hint::new(aside).fix(as_aside),
        };
        error.hint(hint)
    }

    pub fn aside_hint(&self, node: &Node) -> Hint {
        Hint::new("to show parentheses in prose, write `(lp)` and `(rp)`")
            .fix(self.show_parentheses(node))
    }

    /// Makes prose of the parentheses of an aside, and of the asides within it.
    fn show_parentheses(&self, node: &Node) -> Fix {
        let is_prose = |item: &&Node| {
            item.call().is_some_and(|(head, _)| self.value_head(head).is_none())
                && self.is_aside(item)
        };
        let inner = node.children().unwrap_or_default().iter().filter(is_prose);
        let own = [
            TextEdit::replace(opening(node.span), "(lp)"),
            TextEdit::replace(closing(node.span), "(rp)"),
        ];
        let edits = inner.flat_map(|item| self.show_parentheses(item).edits).chain(own);
        Fix::new("Show the parentheses as prose", edits)
    }

    /// Checks a form among prose. If it fails and reads as an aside that happens to start with a
    /// keyword, such as `(and so on)`, that is one mistake.
    pub fn allowing_for_aside<T>(&mut self, node: &Node, check: impl FnOnce(&mut Self) -> T) -> T {
        let (start, errors) = (self.reports.diagnostics.len(), self.reports.errors);
        let checked = check(self);
        if self.reports.errors > errors
            && let Some(words) = self.words_after_keyword(node)
            && let Some(first) = self.reports.first_error_from(start)
        {
            let aside = self.aside_hint(node);
            let diagnostics = &mut self.reports.diagnostics;
            let error = &mut diagnostics[first];
            let is_about_a_part = error.category == INCOMPATIBLE && error.span != node.span;
            if is_about_a_part || !error.related.is_empty() {
                return checked;
            }
            match &mut error.hint {
                Some(hint) if hint.kind != HintKind::Advice => {
                    hint.text += " If this is an aside, use `(lp)` and `(rp)`";
                    hint.kind = HintKind::SuggestionOrAside;
                    hint.fixes.extend(aside.fixes);
                    return checked;
                }
                Some(hint) if words == 1 => {
                    hint.text += "; or, for an aside, use `(lp)` and `(rp)`";
                    hint.fixes.extend(aside.fixes);
                }
                hint => {
                    *hint = Some(aside);
                    error.message += READ_AS_CODE;
                }
            }
            diagnostics.truncate(first + 1);
        }
        checked
    }

    /// Checks a group. If only a space keeps it from being code, as in `( set! gold 1)`, that is
    /// the one thing to say about it.
    pub fn allowing_for_space<T>(&mut self, group: &Node, check: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.reports.diagnostics.len();
        let checked = check(self);
        let Some(items @ [head, ..]) = group.children() else { return checked };
        let Some(name) = head.word().filter(|_| self.reads_as_code(items)) else { return checked };
        let cause = format!("the space after `(` makes `{name}` a word of prose");
        let hint = Hint::new(format!("write `({name}` with no space")).fix(remove_space(
            self.sources,
            group.span,
            head.span,
        ));
        if let Some(first) = self.reports.first_error_from(start) {
            self.reports.diagnostics.truncate(first + 1);
            let error = &mut self.reports.diagnostics[first];
            error.message += &format!(": {cause}");
            error.hint = Some(hint);
            self.names.excuse(&items[1..items.len().min(3)]);
        } else {
            self.report(Diagnostic::warning(BARE_WORD, head.span, cause).hint(hint));
        }
        checked
    }

    fn reads_as_code(&self, items: &[Node]) -> bool {
        let [head, rest @ ..] = items else { return false };
        let Some(name) = head.word() else { return false };
        let is_type = |node: &Node| match node.call() {
            Some((name, _)) => builtins::look_up(name).ty.is_some(),
            None => node.word().is_some_and(|word| self.is_type(word)),
        };
        let is_variable = |node: &Node| node.word().is_some() && self.glimpse(node).is_some();
        match (name, rest) {
            ("var", [path]) | ("match" | "foreach", [path, _, ..]) => is_variable(path),
            ("global" | "local", [ty, _, ..]) => is_type(ty),
            ("require" | "include", [path]) => path.word().is_some_and(|p| p.ends_with(".fate")),
            ("visit!" | "jump_to!", [_, ..]) => true,
            _ => builtins::look_up(name).statement.is_some_and(|row| match row.form {
                Form::Declaration(_) => name.contains('_'),
                _ => name.ends_with('!') && rest.iter().any(|item| !self.is_free_word(item)),
            }),
        }
    }

    /// The number of arguments of a built-in, if they are words and asides that name nothing.
    fn words_after_keyword(&self, node: &Node) -> Option<usize> {
        let (name, items) = node.call().filter(|_| self.is_aside(node))?;
        let meaning = builtins::look_up(name);
        let is_surely_code = matches!(
            name,
            "var" | "variable" | "local" | "global" | "option" | "vary" | "text" | "match"
        );
        let is_prose = |item: &Node| match (item.word(), item.call()) {
            (Some(word), _) => self.is_free_word(item) && !self.names.sequences.contains_key(word),
            (_, Some((head, _))) => self.value_head(head).is_none() && self.is_aside(item),
            _ => false,
        };
        let is_aside = meaning.value.or(meaning.statement).is_some()
            && !is_surely_code
            && items.first().and_then(Node::word).is_some_and(|first| !self.is_type(first))
            && items.iter().all(is_prose);
        is_aside.then_some(items.len())
    }
}
