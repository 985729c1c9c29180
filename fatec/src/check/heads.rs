//! What the first word of a form means, and whether the form is an instruction or a value.

use super::names::{Kind, TypeMeaning, normal};
use super::report::did_you_mean;
use super::{Checker, INCOMPATIBLE, INVALID_USE, MISSING, invisible};
use crate::builtins::{self, Builtin, Conditional, Declaration, Form, strip_bang};
use crate::diagnostic::Diagnostic;
use crate::program::{CommandId, ComputationId, EnumId, HostCallId, SequenceId, Type};
use crate::syntax::Node;

const READ_AS_CODE: &str = ": parentheses in prose are read as code";
const ASIDE: &str = "to show parentheses in prose, write `(lp)` and `(rp)`";

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Builtin(&'static Builtin),
    Computation(ComputationId),
    HostCall(HostCallId),
    /// With the offset of the variant's name in the head.
    Variant(EnumId, usize),
    Instruction(SequenceId),
    Command(CommandId),
    /// Its declaration has a mistake.
    Mistaken,
}

/// Whether `node` is `( words )`, which can be a string.
pub(super) fn is_sentence(node: &Node) -> bool {
    node.children().is_some_and(|words| {
        words.first().is_some_and(|first| first.spaced)
            && words.iter().all(|word| word.word().is_some())
    })
}

impl Checker<'_> {
    pub(super) fn value_head(&self, name: &str) -> Option<Callee> {
        let name = &*normal(name);
        let meaning = builtins::look_up(name);
        if !meaning.reserved
            && let Some(own) = self.own_computation(name)
        {
            return Some(own);
        }
        let extra = || {
            let callee = self.names.computations.get(name.strip_prefix('$')?)?;
            matches!(callee, Callee::HostCall(_)).then_some(*callee)
        };
        meaning.value.map(Callee::Builtin).or_else(extra)
    }

    fn own_computation(&self, name: &str) -> Option<Callee> {
        let variant =
            |(colon, _): (usize, &str)| match self.names.visible_type(&name[..colon])?.meaning {
                TypeMeaning::Plain(Type::Unknown) => Some(Callee::Mistaken),
                TypeMeaning::Plain(ref ty @ Type::Enum(id)) => {
                    let is_declared = self.names.member(ty, &name[colon + 1..]).is_some();
                    let meaning = builtins::look_up(name);
                    (is_declared || meaning.value.or(meaning.statement).is_none())
                        .then_some(Callee::Variant(id, colon + 1))
                }
                _ => None,
            };
        self.names
            .computations
            .get(name)
            .copied()
            .or_else(|| name.match_indices(':').find_map(variant))
    }

    pub(super) fn statement_head(&self, name: &str) -> Option<Callee> {
        let name = &*normal(name);
        let meaning = builtins::look_up(name);
        let builtin = meaning.statement.map(Callee::Builtin);
        if meaning.reserved {
            return builtin;
        }
        let own = |name: &str| self.names.instructions.get(name).copied();
        if let Some(bare) = strip_bang(name) {
            return own(bare).or(builtin);
        }
        if self.own_computation(name).is_some() {
            return None;
        }
        // A story's `match!` or `round!` leaves the built-in without a `!` in place.
        let is_distinct = match meaning.statement {
            Some(statement) => !matches!(
                statement.form,
                Form::Instruction(_) | Form::Change(_) | Form::Declaration(Declaration::Rename)
            ),
            None => meaning.value.is_some(),
        };
        let extra =
            || own(name.strip_prefix('#')?).filter(|callee| matches!(callee, Callee::Command(_)));
        own(name).filter(|_| !is_distinct).or(builtin).or_else(extra)
    }

    /// Whether `node` is an instruction when it stands where one can start.
    pub(super) fn starts_instruction(&self, node: &Node) -> bool {
        let Some((name, _)) = node.call() else { return node.children().is_some() };
        match self.statement_head(name) {
            // These two spellings are those of values.
            Some(Callee::Builtin(builtin))
                if builtin.form == Form::IgnoreError || name == "ifElse" =>
            {
                !self.has_value_shape(node)
            }
            Some(_) => true,
            None => strip_bang(name).is_some() && self.value_head(name).is_none(),
        }
    }

    /// Whether `node` goes on with a paragraph. Only its syntax decides.
    pub(super) fn has_value_shape(&self, node: &Node) -> bool {
        let Some((name, arguments)) = node.call() else {
            return node.word().is_some() || is_sentence(node);
        };
        let is_value = |node: &Node| self.has_value_shape(node);
        let is_arm = |arm: &Node| matches!(arm.children(), Some([_, outcome]) if is_value(outcome));
        match self.statement_head(name) {
            None => strip_bang(name).is_none() || self.value_head(name).is_some(),
            Some(Callee::Builtin(builtin)) => match (builtin.form, arguments) {
                (Form::IgnoreError, [_, content]) => !name.ends_with('!') && is_value(content),
                (Form::Conditional(Conditional::IfElse), [_, outcomes @ ..]) => {
                    outcomes.iter().all(is_value)
                }
                (Form::Conditional(Conditional::Cond), arms)
                | (Form::Conditional(Conditional::Match), [_, arms @ ..]) => {
                    arms.iter().all(is_arm)
                }
                (Form::Conditional(Conditional::Switch), [_, arms @ .., default]) => {
                    arms.iter().all(is_arm) && is_value(default)
                }
                _ => false,
            },
            Some(_) => false,
        }
    }

    /// Reports a form whose head means nothing where it stands.
    pub(super) fn unknown_head(&mut self, node: &Node, in_prose: bool) -> Option<()> {
        let (name, arguments) = node.call()?;
        let (name, head) = (&*normal(name), node.children()?[0].span);
        if self.statement_head(name).is_some() {
            let message = format!("`{name}` is an instruction, but a value is needed here");
            let hint = match strip_bang(name).filter(|bare| self.value_head(bare).is_some()) {
                Some(bare) => format!("`{bare}`, without the `!`, gives a value"),
                None if in_prose && !name.ends_with('!') && is_aside(node) => ASIDE.into(),
                None => "run it on its own, before or after this form".into(),
            };
            return self.fail(Diagnostic::error(INVALID_USE, head, message).hint(hint));
        }
        let bare = strip_bang(name);
        let kind = if bare.is_some() { Kind::Instruction } else { Kind::Computation };
        let later = self.declared_later(kind, bare.unwrap_or(name), head);
        if let Some(error) = later.or_else(|| self.declared_later(Kind::Instruction, name, head)) {
            return if self.names.is_first_complaint(kind, name) { self.fail(error) } else { None };
        }
        if self.reports.has_gaps && invisible::find(name).is_none() {
            return None;
        }
        let mut message = format!("unknown {} `{name}`", kind.noun());
        let is_aside = in_prose && is_aside(node);
        let hint = match (self.other_meaning(name, arguments), is_aside) {
            (Some(hint), _) => hint,
            (None, false) => match self.near_head(name) {
                Some(near) => did_you_mean(&near),
                None if bare.is_some() => {
                    "declare it with `declare_instruction` or `declare_extra_instruction`".into()
                }
                None => "for a string, leave a space after the parenthesis: `( like this )`".into(),
            },
            (None, true) => {
                message += READ_AS_CODE;
                let words = self.quote(head.to(arguments.last().map_or(head, |last| last.span)));
                let aside = format!("for an aside, write `(lp){words}(rp)`");
                match self.near_head(name) {
                    Some(near) => format!("did you mean `{near}`? If not, {aside}"),
                    None => aside,
                }
            }
        };
        self.fail(Diagnostic::error(MISSING, head, message).hint(hint))
    }

    /// The fix, if `name` is something else than a computation or an instruction.
    fn other_meaning(&self, name: &str, arguments: &[Node]) -> Option<String> {
        let bare = strip_bang(name).unwrap_or(name);
        let rest = if arguments.is_empty() { "" } else { " ..." };
        let root = bare.split('.').next().unwrap_or(bare);
        Some(match (name, self.variable(root).map(|variable| self.describe(variable).1)) {
            ("event!", _) => "`event` is an entry of a choice; to signal the host, declare an \
                              instruction with `declare_extra_instruction`"
                .into(),
            ("!=" | "/=" | "<>", _) => "write `(not (= ...))`".into(),
            ("else", _) => "Fate has no `else`: write `(if_else CONDITION THEN OTHERWISE)`".into(),
            _ if self.names.sequences.contains_key(bare) => {
                format!("`{bare}` is a sequence: write `(visit! {bare}{rest})`")
            }
            _ if self.names.effects.contains_key(bare) => {
                format!("`{bare}` is a text effect: write `(text_effect {bare} ...)`")
            }
            (_, Some(Type::Lambda(..))) => {
                format!("`{bare}` is a lambda: write `(eval {bare}{rest})`")
            }
            (_, Some(_)) if arguments.is_empty() => {
                format!("`{root}` is a variable: write `(var {bare})`")
            }
            _ if bare != name && builtins::look_up(bare).statement.is_some() => {
                format!("`{bare}` is written without a `!`")
            }
            _ if bare != name && self.value_head(bare).is_some() => {
                format!("`{bare}` only gives a value: store it with `(set! PLACE ({bare} ...))`")
            }
            _ => return None,
        })
    }

    fn near_head(&mut self, name: &str) -> Option<String> {
        let callable = builtins::all().filter(|builtin| !matches!(builtin.form, Form::Type(_)));
        let instructions = self.names.instructions.keys().map(|name| format!("{name}!"));
        let candidates =
            callable.flat_map(Builtin::plain_names).chain(self.names.computations.keys().cloned());
        self.reports.nearest(name, candidates.chain(instructions))
    }

    /// Checks a form among prose. If it fails and reads as an aside that happens to start with a
    /// keyword, such as `(and so on)`, that is one mistake.
    pub(super) fn allowing_for_aside<T>(
        &mut self,
        node: &Node,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (start, errors) = (self.reports.diagnostics.len(), self.reports.errors);
        let checked = check(self);
        if self.reports.errors > errors
            && let Some(words) = self.words_after_keyword(node)
        {
            let diagnostics = &mut self.reports.diagnostics;
            let first =
                start + diagnostics[start..].iter().take_while(|each| !each.is_error()).count();
            let error = &mut diagnostics[first];
            let has_better_lead = error.category == INCOMPATIBLE
                || !error.related.is_empty()
                || error.hint.as_ref().is_some_and(|hint| hint.starts_with("did you mean"));
            if !has_better_lead {
                match &mut error.hint {
                    Some(hint) if words == 1 => {
                        *hint += "; or, for an aside, use `(lp)` and `(rp)`"
                    }
                    hint => {
                        *hint = Some(ASIDE.into());
                        error.message += READ_AS_CODE;
                    }
                }
                diagnostics.truncate(first + 1);
            }
        }
        checked
    }

    /// The number of arguments of a built-in, if they are words that name nothing.
    fn words_after_keyword(&self, node: &Node) -> Option<usize> {
        let (name, words) = node.call().filter(|_| is_aside(node))?;
        let meaning = builtins::look_up(name);
        let is_surely_code =
            matches!(name, "var" | "variable" | "local" | "global" | "option" | "vary");
        let is_prose = |word: &Node| {
            self.is_free_word(word)
                && !word.word().is_some_and(|word| self.names.sequences.contains_key(word))
        };
        let is_aside = meaning.value.or(meaning.statement).is_some()
            && !is_surely_code
            && words.iter().all(is_prose);
        (is_aside && !words.is_empty()).then_some(words.len())
    }
}

/// Whether a form holds only what could be words of prose.
fn is_aside(node: &Node) -> bool {
    let Some((name, words)) = node.call() else { return false };
    let is_prose = |word: &str| !word.contains(['_', '#']);
    let is_keyword = builtins::look_up(name).statement.is_some() && name.ends_with('!');
    is_prose(name)
        && !is_keyword
        && !name.trim_end_matches(':').contains(':')
        && name.contains(char::is_alphanumeric)
        && words.iter().all(|word| word.word().is_some_and(is_prose))
}
