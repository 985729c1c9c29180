//! Checks a translation against its line, and makes it a pattern over the line's own arguments.

use std::collections::{BTreeSet, HashMap};

use fate_runtime::support::plural::{self, CATEGORIES};

use super::icu::{Mistake, Name, Node, Selector};
use super::plurals;
use super::source::{Path, Slot, Source};
use crate::lowered::{Argument, ArgumentKind, Piece, Subject};
use crate::program::{EnumId, GlobalId, Program, Type};

/// A category that no number below this has, as French has one for millions, may be left out.
const EVERYDAY: i64 = 1100;
/// The most pieces in one pattern. An `other` is copied for each alternative that it stands for.
const MAX_PIECES: usize = 100_000;

/// What all the patterns of one language share.
pub(super) struct Target<'p> {
    pub program: &'p Program,
    pub code: &'p str,
    /// For cardinals and for ordinals. `None` if CLDR does not know the language.
    pub rules: [Option<Vec<u32>>; 2],
    /// For each of those, the everyday ints of each category.
    samples: [HashMap<&'static str, Vec<i64>>; 2],
    /// The globals that it selects on.
    pub selectors: Vec<GlobalId>,
    /// The words for each variant that has any.
    pub variants: HashMap<(EnumId, usize), Vec<Node>>,
}

impl<'p> Target<'p> {
    pub fn new(program: &'p Program, code: &'p str) -> Self {
        let rules = [false, true].map(|is_ordinal| plurals::rules(code, is_ordinal));
        let samples = rules.each_ref().map(|rules| {
            let mut samples: HashMap<_, Vec<_>> = HashMap::new();
            for number in 0..EVERYDAY {
                samples
                    .entry(plural::of_int(rules.as_deref().unwrap_or_default(), number))
                    .or_default()
                    .push(number);
            }
            samples
        });
        Self { program, code, rules, samples, selectors: Vec::new(), variants: HashMap::new() }
    }

    /// Also gives the names of the line's placeholders that it leaves out.
    pub fn compile(
        &mut self,
        source: &Source<'_>,
        nodes: &[Node],
    ) -> Result<(Vec<Piece>, Vec<String>), Mistake> {
        let arguments = source.message.map_or(&[][..], |message| &message.arguments);
        let mut compiler = Compiler {
            target: self,
            slots: &source.slots,
            arguments,
            path: Vec::new(),
            number: None,
            used: BTreeSet::new(),
            size: 0,
        };
        let pieces = compiler.pieces(nodes)?;
        let is_missing = |slot: &&Slot| {
            !matches!(
                arguments[slot.argument as usize].kind,
                ArgumentKind::Pick | ArgumentKind::Open
            ) && !compiler.used.contains(&*slot.name)
        };
        let missing: BTreeSet<_> =
            source.slots.iter().filter(is_missing).map(|it| it.name.clone()).collect();
        Ok((pieces, missing.into_iter().collect()))
    }
}

struct Compiler<'c, 'p> {
    target: &'c mut Target<'p>,
    slots: &'c [Slot],
    arguments: &'c [Argument],
    path: Path,
    /// The argument of the innermost plural.
    number: Option<u32>,
    used: BTreeSet<&'c str>,
    size: usize,
}

fn listed<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    words.into_iter().map(|word| format!("`{}`", word.as_ref())).collect::<Vec<_>>().join(", ")
}

impl<'c> Compiler<'c, '_> {
    fn pieces(&mut self, nodes: &[Node]) -> Result<Vec<Piece>, Mistake> {
        let mut pieces = Vec::new();
        for node in nodes {
            self.size += 1;
            if self.size > MAX_PIECES {
                return Err(Mistake::new(
                    0..0,
                    "this has too many cases",
                    "give it fewer selects inside each other",
                ));
            }
            match node {
                Node::Words(words) => pieces.push(Piece::Words(words.clone())),
                Node::Number(_) => pieces.extend(self.number.map(Piece::Value)),
                Node::Value(name) => pieces.push(self.value(name)?),
                Node::Effect(name, inside) => {
                    pieces.push(Piece::Open(self.slot(name, true)?));
                    pieces.extend(self.pieces(inside)?);
                    pieces.push(Piece::Close);
                }
                Node::Select(name, selector, cases) => {
                    pieces.push(self.select(name, *selector, cases)?)
                }
            }
        }
        Ok(pieces)
    }

    /// The argument of that name which has a value here.
    fn slot(&mut self, name: &Name, is_effect: bool) -> Result<u32, Mistake> {
        let (slots, arguments) = (self.slots, self.arguments);
        let all = slots
            .iter()
            .filter(|it| (arguments[it.argument as usize].kind == ArgumentKind::Open) == is_effect);
        let mut named = all.clone().filter(|slot| slot.name == name.text).peekable();
        let (noun, [open, close]) =
            if is_effect { ("effect", ["<", ">"]) } else { ("placeholder", ["{", "}"]) };
        let shown = |name: &str| format!("{open}{name}{close}");
        if named.peek().is_none() {
            let known: BTreeSet<_> = all.map(|slot| shown(&slot.name)).collect();
            let hint = match known.is_empty() {
                true => format!("this line has none; to show a `{open}`, write `'{open}'`"),
                false => format!("this line has {}; their names are not translated", listed(known)),
            };
            return Err(Mistake::new(
                name.at.clone(),
                format!("unknown {noun} `{}`", shown(&name.text)),
                hint,
            ));
        }
        let Some(slot) = named.find(|slot| slot.path.iter().all(|step| self.path.contains(step)))
        else {
            let message = format!(
                "`{}` is known only in the cases where the source has it",
                shown(&name.text)
            );
            return Err(Mistake::new(
                name.at.clone(),
                message,
                "keep it inside the same case of the same `select`",
            ));
        };
        self.used.insert(&slot.name);
        Ok(slot.argument)
    }

    fn value(&mut self, name: &Name) -> Result<Piece, Mistake> {
        let index = self.slot(name, false)?;
        let argument = &self.arguments[index as usize];
        if argument.kind == ArgumentKind::Pick {
            let hint = format!("keep its cases: `{{{}, select, ...}}`", name.text);
            return Err(Mistake::new(
                name.at.clone(),
                format!("`{}` only selects, and shows nothing", name.text),
                hint,
            ));
        }
        let Some(id) = argument.enumeration else { return Ok(Piece::Value(index)) };
        let mut cases = Vec::new();
        for (rank, variant) in self.target.program.enums[id].variants.iter().enumerate() {
            if let Some(words) = self.target.variants.get(&(id, rank)).cloned() {
                cases.push((variant.name.clone(), self.pieces(&words)?));
            }
        }
        Ok(Piece::Keyed(Subject::Match(index), cases, vec![Piece::Value(index)]))
    }

    fn select(
        &mut self,
        name: &Name,
        selector: Selector,
        cases: &[(Name, Vec<Node>)],
    ) -> Result<Piece, Mistake> {
        let mut seen = BTreeSet::new();
        if let Some((key, _)) = cases.iter().find(|case| !seen.insert(&case.0.text)) {
            return Err(Mistake::new(
                key.at.clone(),
                format!("the case `{}` comes twice", key.text),
                "keep one",
            ));
        }
        let Some((_, other)) = cases.iter().find(|case| case.0.text == "other") else {
            let message = format!("this `{}` has no case `other`", selector.word());
            return Err(Mistake::new(name.at.clone(), message, "end it with `other {...}`"));
        };
        let cases: Vec<_> = cases.iter().filter(|case| case.0.text != "other").collect();
        let is_own = self.slots.iter().any(|slot| slot.name == name.text);
        let outer = self.number;
        let subject = match selector {
            Selector::Select if !is_own => self.global(name, &cases)?,
            Selector::Select => {
                let index = self.slot(name, false)?;
                let argument = &self.arguments[index as usize];
                match (argument.kind, argument.enumeration) {
                    (ArgumentKind::Pick, _) => return self.alternatives(index, &cases, other),
                    (_, Some(id)) => self.require_keys(&cases, &self.keys_of(&Type::Enum(id)))?,
                    (ArgumentKind::Bool, _) => {
                        self.require_keys(&cases, &self.keys_of(&Type::Bool))?
                    }
                    (ArgumentKind::Str, _) => {}
                    _ => {
                        let message = format!("`{}` is no enumeration, bool or string", name.text);
                        return Err(Mistake::new(
                            name.at.clone(),
                            message,
                            "for a number, write `plural`",
                        ));
                    }
                }
                Subject::Match(index)
            }
            _ => self.plural(name, selector == Selector::Ordinal, &cases)?,
        };
        let mut compiled = Vec::new();
        for (key, inside) in cases {
            compiled.push((key.text.clone(), self.pieces(inside)?));
        }
        // An exact number goes before its category.
        compiled.sort_by_key(|case| !case.0.starts_with('='));
        let other = self.pieces(other)?;
        self.number = outer;
        Ok(Piece::Keyed(subject, compiled, other))
    }

    /// The source's own alternatives.
    fn alternatives(
        &mut self,
        index: u32,
        cases: &[&(Name, Vec<Node>)],
        other: &[Node],
    ) -> Result<Piece, Mistake> {
        let keys = &self.arguments[index as usize].cases;
        self.require_keys(cases, keys)?;
        let mut all = Vec::new();
        for (rank, key) in keys.iter().enumerate() {
            self.path.push((index, rank));
            all.push(
                self.pieces(cases.iter().find(|it| it.0.text == *key).map_or(other, |it| &it.1))?,
            );
            self.path.pop();
        }
        Ok(Piece::Select(index, all))
    }

    fn keys_of(&self, ty: &Type) -> Vec<String> {
        self.target
            .program
            .selector_keys(ty)
            .unwrap_or_default()
            .into_iter()
            .map(str::to_owned)
            .collect()
    }

    fn require_keys(&self, cases: &[&(Name, Vec<Node>)], keys: &[String]) -> Result<(), Mistake> {
        let Some((key, _)) = cases.iter().find(|case| !keys.contains(&case.0.text)) else {
            return Ok(());
        };
        let keys = keys.iter().map(String::as_str).filter(|key| *key != "other").chain(["other"]);
        let hint = format!("the cases are {}; they are not translated", listed(keys));
        Err(Mistake::new(key.at.clone(), format!("unknown variant `{}`", key.text), hint))
    }

    fn global(&mut self, name: &Name, cases: &[&(Name, Vec<Node>)]) -> Result<Subject, Mistake> {
        let program = self.target.program;
        let mut globals =
            program.globals.iter().filter(|it| program.selector_keys(&it.1.ty).is_some());
        let Some((id, global)) = globals
            .find(|it| it.1.name.trim_start_matches('#') == name.text.trim_start_matches('#'))
        else {
            let hint = "`select` takes a placeholder of this line, or a global enumeration or bool";
            return Err(Mistake::new(
                name.at.clone(),
                format!("unknown placeholder or global `{}`", name.text),
                hint,
            ));
        };
        self.require_keys(cases, &self.keys_of(&global.ty))?;
        let selectors = &mut self.target.selectors;
        selectors.extend((!selectors.contains(&id)).then_some(id));
        Ok(Subject::Global(selectors.iter().take_while(|it| **it != id).count() as u32))
    }

    fn plural(
        &mut self,
        name: &Name,
        is_ordinal: bool,
        cases: &[&(Name, Vec<Node>)],
    ) -> Result<Subject, Mistake> {
        let (index, code) = (self.slot(name, false)?, self.target.code);
        let mistake =
            |message: String, hint: &str| Err(Mistake::new(name.at.clone(), message, hint));
        let kind = self.arguments[index as usize].kind;
        if !matches!(kind, ArgumentKind::Int | ArgumentKind::Float) {
            return mistake(
                format!("`{}` is no number", name.text),
                "for an enumeration or a bool, write `select`",
            );
        }
        let is_exact =
            |key: &str| key.strip_prefix('=').is_some_and(|it| it.parse::<i64>().is_ok());
        if let Some((key, _)) =
            cases.iter().find(|it| !is_exact(&it.0.text) && !CATEGORIES.contains(&&*it.0.text))
        {
            let hint =
                format!("write an exact number, such as `=0`, or one of {}", listed(CATEGORIES));
            return Err(Mistake::new(
                key.at.clone(),
                format!("`{}` is no plural category", key.text),
                hint,
            ));
        }
        if self.target.rules[0].is_none() && cases.iter().any(|it| !is_exact(&it.0.text)) {
            return mistake(
                format!("no plural rules are known for `{code}`"),
                "use exact numbers, such as `=1`, and `other`",
            );
        }
        let has = |key: &str| cases.iter().any(|case| case.0.text == key);
        let (rules, samples) = (
            &self.target.rules[usize::from(is_ordinal)],
            &self.target.samples[usize::from(is_ordinal)],
        );
        let example = |category: &str| match kind {
            ArgumentKind::Int => {
                samples.get(category)?.iter().find(|it| !has(&format!("={it}"))).map(i64::to_string)
            }
            _ => {
                let mut floats = (0..EVERYDAY).map(|tenths| tenths as f64 / 10.0);
                floats
                    .find(|it| {
                        plural::of_float(rules.as_deref().unwrap_or_default(), *it) == category
                    })
                    .map(|it| format!("{it:?}"))
            }
        };
        let missing = CATEGORIES[..5].iter().filter(|category| !has(category));
        let missing: Vec<_> =
            missing.filter_map(|it| Some(format!("`{it}` (as for {})", example(it)?))).collect();
        if !missing.is_empty() {
            return mistake(
                format!("in `{code}` this also needs {}", missing.join(", ")),
                "add a case for each",
            );
        }
        self.number = Some(index);
        Ok(if is_ordinal { Subject::Ordinal(index) } else { Subject::Plural(index) })
    }
}
