//! The syntax of Ink and Yarn Spinner, which Fate shows to the player as it stands.

use super::page::{ends_sentence, goes_on, is_unfinished, span_of};
use crate::builtins;
use crate::check::common::nodes::{is_newline, is_numeral, normal};
use crate::check::state::Checker;
use crate::diagnostic::category::BARE_WORD;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::source::Span;
use crate::syntax::{Node, as_typed};

const CHOICE: &str = "offer options with `(player_choice! (option (LABEL) ...) ...)`";
const ASSIGNMENT: &str = "change a variable with `(set! NAME VALUE)`";
const CONDITIONAL: &str = "make prose depend on a test with `(if CONDITION ...)` or `if_else`";

fn word_at(items: &[Node], index: usize) -> &str {
    items.get(index).and_then(Node::word).unwrap_or_default()
}

fn shown(span: Span, typed: &str, hint: Hint) -> Diagnostic {
    let message = format!("`{typed}` is shown to the player: in Fate, it is only prose");
    Diagnostic::warning(BARE_WORD, span, message).hint(hint)
}

impl Checker<'_> {
    /// What has a meaning at the start of a line. Tells whether the paragraph has any.
    pub(super) fn foreign_lines(&mut self, items: &[Node]) -> bool {
        let lines: Vec<_> = items.chunk_by(|a, b| self.on_one_line(a, b)).collect();
        let is_bullet = |line: &[Node]| {
            matches!(word_at(line, 0), "*" | "+")
                && word_at(line, 1).contains(char::is_alphabetic)
                && !matches!(word_at(line, line.len() - 1), "*" | "+")
        };
        // Bullets that are run together into one line are no list.
        let is_menu =
            lines.iter().filter(|it| is_bullet(it)).count() > 1 && !items.iter().any(is_newline);
        let (mut has_any, mut is_fresh) = (false, true);
        for (index, line) in lines.iter().enumerate() {
            let is_option = is_bullet(line) && (is_menu || word_at(line, 1).starts_with('['));
            let hint = match is_option {
                true => Some(CHOICE.into()),
                false if is_fresh => self.speaker_as_prose(&lines[index..]),
                false => None,
            };
            let hint = hint.or_else(|| self.foreign_line(line));
            is_fresh = hint.is_some() || !is_unfinished(&line[line.len() - 1]);
            if let Some(hint) = hint {
                self.trap(shown(line[0].span, self.quote(line[0].span), hint));
                has_any = true;
            }
        }
        has_any
    }

    fn foreign_line(&self, line: &[Node]) -> Option<Hint> {
        let [first, second, third] = [0, 1, 2].map(|index| word_at(line, index));
        let assigns = |sign: &str| matches!(sign, "=" | "+=" | "-=" | "++" | "--");
        let is_name = |word: &str| word.starts_with(char::is_lowercase);
        let advice = match first {
            "->" if line.len() > 1 && self.divert(line).is_none() && !is_name(second) => CHOICE,
            "->" if line.len() == 2 && self.divert(line).is_none() => {
                "go to a sequence with `(jump_to! NAME)`"
            }
            "~" if assigns(third) || second == "temp" || second.ends_with("++") => ASSIGNMENT,
            "~" if line.len() > 1 && self.glimpse(&line[1]).is_some() && is_name(second) => {
                ASSIGNMENT
            }
            "VAR" | "LIST" if third == "=" => "declare it with `(global TYPE NAME VALUE)`",
            "CONST" if third == "=" => "declare it with `(constant TYPE NAME VALUE)`",
            "INCLUDE" if second.contains('.') => "load a file with `(require FILE)`",
            "=" | "==" | "==="
                if is_name(second) && (line.len() == 2 || third.starts_with("==")) =>
            {
                "start a scene with `(define_sequence NAME () ...)`"
            }
            ";" | "/*" if line.len() > 1 => return Some(self.comment_hint(&line[0], first.len())),
            _ if first.starts_with("//") => return Some(self.comment_hint(&line[0], 2)),
            _ if assigns(second) && is_numeral(third) && line.len() == 3 => {
                self.variable(&normal(first.trim_start_matches(['~', '$']))).map(|_| ASSIGNMENT)?
            }
            _ if first.ends_with('!')
                && !self.text_before(line[0].span).trim_end().ends_with('(')
                && (first.contains('_') || line.len() > 1 && self.names_something(&line[1]))
                && builtins::look_up(first).statement.is_some() =>
            {
                "an instruction stands in parentheses"
            }
            _ => return None,
        };
        Some(advice.into())
    }

    fn names_something(&self, node: &Node) -> bool {
        node.word().is_some_and(|word| {
            self.names.sequences.contains_key(word) || self.variable(word).is_some()
        })
    }

    fn comment_hint(&self, node: &Node, length: usize) -> Hint {
        let line = self.text_after(node.span).lines().next().unwrap_or_default();
        let sign = Span { end: node.span.start + length as u32, ..node.span };
        let fix = (!line.contains(['(', ')'])).then(|| Fix::replace(sign, ";;"));
        Hint::new("a comment starts with `;;`").fix(fix)
    }

    /// `Ann: Hello.`, at the start of the first of `lines`.
    fn speaker_as_prose(&self, lines: &[&[Node]]) -> Option<Hint> {
        let [head, _, ..] = lines[0] else { return None };
        let typed = normal(head.word()?.strip_suffix(':')?);
        let name = [typed.to_string(), typed.to_lowercase()]
            .into_iter()
            .find(|name| self.names.speakers.contains_key(name))?;
        let is_wrapped = |line: &&&[Node]| goes_on(&line[0]) && !word_at(line, 0).ends_with(':');
        let last = lines[lines[1..].iter().take_while(is_wrapped).count()];
        let opening = format!("({}:", as_typed(&name));
        let edits = [TextEdit::replace(head.span, &opening), TextEdit::after(span_of(last), ")")];
        let hint =
            Hint::new(format!("a speaker's line is `{opening} ...)`, with no space after `(`"));
        Some(hint.fix(Fix::new(format!("Write `{opening} ...)`"), edits)))
    }

    /// What has a meaning anywhere in a line.
    pub(super) fn foreign_words(&mut self, items: &[Node]) {
        for (index, item) in items.iter().enumerate() {
            let Some(word) = item.word().filter(|it| it.contains(['{', '<', '>', '#', '$', '/']))
            else {
                continue;
            };
            let rest = &items[index..];
            let hint = match word {
                "//" if items[..index].last().is_some_and(ends_sentence) => {
                    Some(self.comment_hint(item, 2)).filter(|_| !self.starts_line(item))
                }
                _ if word.starts_with("->") => self.divert(rest),
                _ if word.starts_with("<<") => yarn_command(word),
                _ if word.starts_with('#') => self.hash_tag(rest),
                _ if word.ends_with("<>") && rest.len() == 1
                    || word.starts_with("<>") && index == 0 =>
                {
                    Some("`(glue)` at the end of a paragraph joins it to the next".into())
                }
                "<>" if self.starts_line(item) || !self.on_one_line(item, &rest[1]) => {
                    Some("the lines of one paragraph are joined without it".into())
                }
                _ => self.braces(rest),
            };
            if let Some(hint) = hint {
                self.trap(shown(item.span, self.quote(item.span), hint));
            }
        }
    }

    /// `-> cellar`, at the start of `items`.
    fn divert(&self, items: &[Node]) -> Option<Hint> {
        let length = if word_at(items, 0) == "->" { 2 } else { 1 };
        let target = word_at(items, length - 1).trim_start_matches("->");
        let code = match target {
            "END" => "(end!)".into(),
            "DONE" => "(done!)".into(),
            _ => {
                let sequence =
                    &self.program.sequences[*self.names.sequences.get(&*normal(target))?];
                let rest = if sequence.parameters.is_empty() { "" } else { " ..." };
                format!("(jump_to! {}{rest})", as_typed(target))
            }
        };
        let fix = (!code.ends_with("...)")).then(|| Fix::replace(span_of(&items[..length]), &code));
        Some(Hint::new(format!("Fate's way is `{code}`")).fix(fix))
    }

    /// `#mood wary`, at the start of `items`.
    fn hash_tag(&self, items: &[Node]) -> Option<Hint> {
        let word = word_at(items, usize::from(word_at(items, 0) == "#")).trim_start_matches('#');
        let name = word.split(':').next()?;
        let is_tag = self.names.tags.contains_key(&*normal(name))
            || name != word && name.starts_with(char::is_lowercase) && !word.ends_with(':');
        is_tag.then(|| format!("a tag is `(tag {name} ...)`, and `declare_tag` declares it").into())
    }

    /// `{gold}`, `$gold`, `{lit: ...}` or `{a|b}`, in the first of `items`.
    fn braces(&self, items: &[Node]) -> Option<Hint> {
        /// How many items are searched for the rest of a `{`.
        const WITHIN: usize = 40;
        let (span, typed) = (items[0].span, self.sources.text(items[0].span));
        let start = typed.find(['{', '$'])?;
        let inner = typed[start..].trim_start_matches(['{', '$']);
        let has_brace = typed[start..typed.len() - inner.len()].contains('{');
        let length = inner.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c));
        let name = inner[..length.unwrap_or(inner.len())].trim_end_matches('.');
        let is_variable = |name: &str| {
            self.variable(&normal(name.split(['.', ':']).next().unwrap_or(name))).is_some()
        };
        if is_variable(name) && (!has_brace || inner[name.len()..].starts_with('}')) {
            let rest = inner[name.len()..].trim_start_matches('}');
            let (start, end) = (span.start + start as u32, span.end - rest.len() as u32);
            let fix = Fix::replace(Span { start, end, ..span }, format!("(var {name})"));
            return Some(Hint::new(format!("`(var {name})` shows the variable")).fix(fix));
        }
        let words = || items.iter().take(WITHIN).filter_map(Node::word);
        let count = words().position(|word| word.contains('}')).filter(|_| has_brace)? + 1;
        let name = if matches!(inner, "" | "not") { word_at(items, 1) } else { name };
        if is_variable(name) {
            let has_colon = words().take(count).any(|word| word.contains(':'));
            return Some(
                if has_colon { CONDITIONAL } else { "`(var NAME)` shows a variable" }.into(),
            );
        }
        let has_bar = words().take(count).any(|word| word.contains('|'));
        has_bar.then(|| "alternatives are `(vary stop ( ... ) ( ... ))`".into())
    }
}

fn yarn_command(word: &str) -> Option<Hint> {
    Some(Hint::new(match word.trim_matches(['<', '>']) {
        "set" => ASSIGNMENT,
        "declare" => "declare it with `(global TYPE NAME VALUE)`",
        "if" | "elseif" | "else" | "endif" => CONDITIONAL,
        "jump" | "detour" => "go to a sequence with `(jump_to! NAME)` or `(visit! NAME)`",
        "stop" => "`(end!)` ends the story",
        "wait" => "tell the host with an instruction that `declare_extra_instruction` declares",
        _ => return None,
    }))
}
