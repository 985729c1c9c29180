//! The subset of ICU MessageFormat that catalogues use, with tags for effects.
//!
//! An apostrophe is an apostrophe. Only `'{'`, `'}'`, `'<'` and `'#'` are escapes, and a doubled
//! one is single before `{` or `<`, where translators who know ICU write it so.

use std::ops::Range;

/// How deep selects and effects may nest. A story's own prose cannot pass it.
const MAX_DEPTH: usize = 250;
const SYNTAX: [char; 4] = ['{', '}', '<', '#'];

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Words(String),
    Value(Name),
    /// The `#` of a plural.
    Number(Range<usize>),
    Effect(Name, Vec<Node>),
    Select(Name, Selector, Vec<(Name, Vec<Node>)>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub at: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selector {
    Select,
    Plural,
    Ordinal,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    pub at: Range<usize>,
    pub message: String,
    pub hint: String,
}

impl Name {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), at: 0..0 }
    }
}

impl Selector {
    pub fn word(self) -> &'static str {
        match self {
            Self::Select => "select",
            Self::Plural => "plural",
            Self::Ordinal => "selectordinal",
        }
    }
}

impl Mistake {
    pub fn new(at: Range<usize>, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { at, message: message.into(), hint: hint.into() }
    }
}

pub fn is_name_character(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}

pub fn parse(text: &str) -> Result<Vec<Node>, Mistake> {
    let mut parser = Parser { text, at: 0 };
    let nodes = parser.nodes(0, false)?;
    match tag(parser.rest()) {
        _ if parser.rest().is_empty() => Ok(nodes),
        Some((name, _, length)) => {
            let hint = format!("put `<{name}>` before the words that it is for");
            Err(Mistake::new(
                parser.at..parser.at + length,
                format!("`</{name}>` closes nothing"),
                hint,
            ))
        }
        None => Err(parser.mistake("this `}` closes nothing", "to show one, write `'}'`")),
    }
}

/// The name of the tag that `text` starts with, whether it closes, and its length.
fn tag(text: &str) -> Option<(&str, bool, usize)> {
    let inner = text.strip_prefix('<')?;
    let (rest, closes) = inner.strip_prefix('/').map_or((inner, false), |rest| (rest, true));
    let name = &rest[..rest.find(|it| !is_name_character(it))?];
    let is_tag = !name.is_empty() && rest[name.len()..].starts_with('>');
    is_tag.then_some((name, closes, name.len() + 2 + usize::from(closes)))
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Parser<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn mistake(&self, message: &str, hint: &str) -> Mistake {
        Mistake::new(
            self.at..self.at + self.rest().chars().next().map_or(0, char::len_utf8),
            message,
            hint,
        )
    }

    fn eat(&mut self, sign: char) -> bool {
        self.at = self.text.len() - self.rest().trim_start().len();
        let is_there = self.rest().starts_with(sign);
        self.at += usize::from(is_there);
        is_there
    }

    fn name(&mut self) -> Name {
        let rest = self.rest().trim_start();
        let start = self.text.len() - rest.len();
        self.at = start
            + rest.find(|it: char| it.is_whitespace() || "{},".contains(it)).unwrap_or(rest.len());
        Name { text: self.text[start..self.at].to_owned(), at: start..self.at }
    }

    /// Up to a `}`, a closing tag or the end.
    fn nodes(&mut self, depth: usize, in_plural: bool) -> Result<Vec<Node>, Mistake> {
        if depth > MAX_DEPTH {
            return Err(self.mistake(
                "this is nested too deeply",
                &format!("the limit is {MAX_DEPTH} levels"),
            ));
        }
        let mut nodes = Vec::new();
        loop {
            let rest = self.rest();
            let (words, length) = match (rest.as_bytes(), tag(rest)) {
                ([] | [b'}', ..], _) | (_, Some((_, true, _))) => return Ok(nodes),
                (_, Some((name, false, length))) => {
                    nodes.push(self.effect(name, length, depth, in_plural)?);
                    continue;
                }
                ([b'{', ..], _) => {
                    nodes.push(self.argument(depth, in_plural)?);
                    continue;
                }
                ([b'#', ..], _) if in_plural => {
                    nodes.push(Node::Number(self.at..self.at + 1));
                    self.at += 1;
                    continue;
                }
                ([b'\'', sign, b'\'', ..], _) if SYNTAX.contains(&char::from(*sign)) => {
                    (&rest[1..2], 3)
                }
                ([b'\'', b'\'', b'{' | b'<', after @ ..], _) if after.first() != Some(&b'\'') => {
                    ("'", 2)
                }
                _ => {
                    let is_sign = |it: &(usize, char)| it.1 == '\'' || SYNTAX.contains(&it.1);
                    let end =
                        rest.char_indices().skip(1).find(is_sign).map_or(rest.len(), |it| it.0);
                    (&rest[..end], end)
                }
            };
            self.at += length;
            match nodes.last_mut() {
                Some(Node::Words(earlier)) => earlier.push_str(words),
                _ => nodes.push(Node::Words(words.to_owned())),
            }
        }
    }

    fn effect(
        &mut self,
        name: &str,
        length: usize,
        depth: usize,
        in_plural: bool,
    ) -> Result<Node, Mistake> {
        let at = self.at..self.at + length;
        self.at = at.end;
        let inside = self.nodes(depth + 1, in_plural)?;
        match tag(self.rest()) {
            Some((closed, _, length)) if closed == name => self.at += length,
            _ => {
                let hint = format!("end it with `</{name}>`; to show a `<`, write `'<'`");
                return Err(Mistake::new(at, format!("`<{name}>` is never closed"), hint));
            }
        }
        Ok(Node::Effect(Name { text: name.to_owned(), at }, inside))
    }

    fn argument(&mut self, depth: usize, in_plural: bool) -> Result<Node, Mistake> {
        let unclosed = self.mistake(
            "this `{` is never closed",
            "a placeholder is one word, as in `{gold}`; to show a `{`, write `'{'`",
        );
        self.at += 1;
        let name = self.name();
        if self.eat('}') {
            return Ok(Node::Value(name));
        }
        if !self.eat(',') {
            return Err(unclosed);
        }
        let word = self.name();
        let selectors = [Selector::Select, Selector::Plural, Selector::Ordinal];
        let Some(selector) = selectors.into_iter().find(|it| it.word() == word.text) else {
            let hint = "write `plural`, `selectordinal` or `select`, untranslated";
            return Err(Mistake::new(
                word.at,
                format!("`{}` is no kind of placeholder", word.text),
                hint,
            ));
        };
        let usage = "write each case as `one {words}`, and end with `other {words}`";
        if !self.eat(',') {
            return Err(self.mistake(&format!("expected a comma after `{}`", word.text), usage));
        }
        let mut cases = Vec::new();
        while !self.eat('}') {
            let key = self.name();
            if self.rest().is_empty() {
                return Err(unclosed);
            }
            if key.text.is_empty() || !self.eat('{') {
                return Err(Mistake::new(
                    key.at.start..self.at,
                    "expected a case and its words",
                    usage,
                ));
            }
            let inside = self.nodes(depth + 1, in_plural || selector != Selector::Select)?;
            if !self.eat('}') {
                return Err(Mistake::new(
                    key.at,
                    format!("the case `{}` is never closed", key.text),
                    usage,
                ));
            }
            cases.push((key, inside));
        }
        Ok(Node::Select(name, selector, cases))
    }
}

pub fn print(nodes: &[Node]) -> String {
    let mut out = String::new();
    write(nodes, false, &mut out);
    out
}

fn write(nodes: &[Node], in_plural: bool, out: &mut String) {
    // Two apostrophes before an opening sign would be read as one.
    let open = |sign: &str, out: &mut String| {
        out.extend([if out.ends_with("''") { "'" } else { "" }, sign])
    };
    for node in nodes {
        match node {
            Node::Words(words) => {
                for (at, sign) in words.char_indices() {
                    // What is escaped next starts with an apostrophe too.
                    let is_quote = |next| next == '\'' || SYNTAX.contains(&next);
                    let is_quoted =
                        out.ends_with('\'') && words[at..].chars().nth(1).is_some_and(is_quote);
                    match sign {
                        '{' | '}' => out.extend(['\'', sign, '\'']),
                        '<' if is_quoted || out.ends_with("''") || tag(&words[at..]).is_some() => {
                            out.push_str("'<'")
                        }
                        '#' if is_quoted || in_plural => out.push_str("'#'"),
                        _ => out.push(sign),
                    }
                }
            }
            Node::Number(_) => out.push('#'),
            Node::Value(name) => {
                open("{", out);
                out.extend([&name.text, "}"]);
            }
            Node::Effect(name, inside) => {
                open("<", out);
                out.extend([&name.text, ">"]);
                write(inside, in_plural, out);
                open("</", out);
                out.extend([&name.text, ">"]);
            }
            Node::Select(name, selector, cases) => {
                open("{", out);
                out.extend([&name.text, ", ", selector.word(), ","]);
                for (key, inside) in cases {
                    out.extend([" ", &key.text, " {"]);
                    write(inside, in_plural || *selector != Selector::Select, out);
                    out.push('}');
                }
                out.push('}');
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_apostrophe_is_an_apostrophe() {
        for text in ["l'{thing}", "l''{thing}"] {
            let nodes = parse(text).unwrap();
            assert!(
                matches!(&nodes[..], [Node::Words(it), Node::Value(_)] if it == "l'"),
                "{text}"
            );
        }
    }

    #[test]
    fn words_come_back_as_they_were() {
        for words in ["{a} <b> </b> # <3 a<b", "'#' '<' '{' ''{ ''<b>", "it's 'fine' ''"] {
            let nodes = vec![Node::Words(words.to_owned())];
            assert_eq!(parse(&print(&nodes)).unwrap(), nodes, "{}", print(&nodes));
        }
    }

    #[test]
    fn so_does_every_short_run_of_signs() {
        let mut all = vec![String::new()];
        for _ in 0..5 {
            let longer = |words: &String| {
                ['\'', '{', '}', '<', '#', 'b', '>'].map(|it| format!("{words}{it}"))
            };
            all = all.iter().flat_map(longer).collect();
            for words in &all {
                let words = Node::Words(words.clone());
                let value = Node::Value(Name::new("a"));
                let effect = Node::Effect(Name::new("a"), vec![words.clone()]);
                let printed = print(&[words.clone(), value, words.clone(), effect]);
                let nodes = parse(&printed).expect(&printed);
                let [first, Node::Value(_), second, Node::Effect(_, inside)] = &nodes[..] else {
                    panic!("{printed}")
                };
                assert_eq!([first, second, &inside[0]], [&words; 3], "{printed}");
            }
        }
    }
}
