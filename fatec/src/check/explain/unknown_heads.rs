//! What a writer may have meant by a form whose head means nothing where it stands.

use crate::builtins::{self, Builtin, Form, Instruction, strip_bang};
use crate::check::common::fixes::{add_spaces, remove_bang};
use crate::check::common::invisible;
use crate::check::common::nodes::{Name, is_operator, normal};
use crate::check::common::wording::{did_you_mean, enumerate};
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace, TypeMeaning};
use crate::check::types::written::primitive;
use crate::diagnostic::category::{INVALID_USE, MISSING};
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::Type;
use crate::source::Span;
use crate::syntax::{Node, as_typed};

const PREFIXES: [&str; 6] = ["list", "set", "dict", "string", "struct", "maybe"];

/// Fate's way to do what this name does in other languages.
fn idiom(name: &str) -> Option<&'static str> {
    Some(match name {
        "event!" => {
            "`event` is an entry of a choice; to signal the host, declare an instruction with \
             `declare_extra_instruction`"
        }
        "!=" | "/=" | "<>" => "write `(not (= ...))`",
        "&&" => "write `(and ...)`",
        "||" => "write `(or ...)`",
        "else" => "Fate has no `else`: write `(if_else CONDITION THEN OTHERWISE)`",
        "elif" | "elsif" | "elseif" | "else_if" => {
            "for several conditions, write `(cond (CONDITION OUTCOME) ...)`"
        }
        "return!" => "`(done!)` leaves a sequence",
        "exit!" | "quit!" => "`(end!)` ends the story",
        "continue!" => "Fate has no `continue`: put the rest of the loop's body in an `if`",
        "print" | "print!" | "println" | "display!" => "prose needs no instruction: just write it",
        "br" | "nl" | "new_line" => "a line break is `(newline)`",
        _ => return None,
    })
}

/// The edits for an idiom that Fate only spells differently.
fn idiom_fix(name: &str, node: &Node, head: Span) -> Option<Fix> {
    let is_alone = node.children()?.len() == 1;
    Some(match name {
        "!=" | "/=" | "<>" => Fix::new(
            "Write `(not (= ...))`",
            [TextEdit::replace(head, "not (="), TextEdit::after(node.span, ")")],
        ),
        "&&" => Fix::replace(head, "and"),
        "||" => Fix::replace(head, "or"),
        "return!" if is_alone => Fix::replace(head, "done!"),
        "exit!" | "quit!" if is_alone => Fix::replace(head, "end!"),
        "br" | "nl" | "new_line" if is_alone => Fix::replace(head, "newline"),
        _ => return None,
    })
}

/// What Fate may call an operation on a collection or a string.
fn synonyms(operation: &str) -> &'static [&'static str] {
    match operation {
        "len" | "length" | "count" => &["size"],
        "append" | "push" | "put" | "add" => &["add", "set", "concat"],
        "insert" => &["add_at", "add", "set"],
        "contains" | "has" | "has_key" | "includes" => &["is_member", "contains"],
        "delete" | "erase" => &["remove"],
        "pop" => &["pop_right"],
        "substring" => &["slice"],
        _ => &[],
    }
}

fn is_built_in(name: &str) -> bool {
    let meaning = builtins::look_up(name);
    meaning.value.or(meaning.statement).is_some()
}

impl Checker<'_> {
    pub fn unknown_head(&mut self, node: &Node, in_prose: bool) -> Option<()> {
        let name = &*normal(node.call()?.0);
        let head = node.children()?[0].span;
        if self.statement_head(name).is_some() {
            return self.instruction_for_a_value(name, node, in_prose);
        }
        if in_prose && self.unknown_speaker(node) {
            return None;
        }
        let bare = strip_bang(name);
        let kind = if bare.is_some() { Namespace::Instruction } else { Namespace::Computation };
        self.note_name(kind, Name { text: name, span: head }.without_bang());
        let later = self.declared_later(kind, bare.unwrap_or(name), head);
        if let Some(error) =
            later.or_else(|| self.declared_later(Namespace::Instruction, name, head))
        {
            return if self.names.is_first_complaint(kind, name) { self.fail(error) } else { None };
        }
        let owner = bare.unwrap_or(name).split(':').next().unwrap_or(name);
        if (self.reports.has_gaps || self.names.is_excused(owner))
            && invisible::find(name).is_none()
        {
            return None;
        }
        let error = Diagnostic::error(MISSING, head, format!("unknown {} `{name}`", kind.noun()));
        let error = self.explain_head(error, name, node, in_prose)?;
        self.fail(error)
    }

    fn instruction_for_a_value(&mut self, name: &str, node: &Node, in_prose: bool) -> Option<()> {
        if !matches!(self.statement_head(name), Some(Callee::Builtin(_))) {
            self.note_head(Namespace::Instruction, node);
        }
        if let Some(Callee::Speaker(_)) = self.statement_head(name) {
            let message =
                "a speaker's line is a paragraph, so it cannot stand inside prose or a value";
            let hint = "close the form around it first";
            return self.fail(Diagnostic::error(INVALID_USE, node.span, message).hint(hint));
        }
        let message = format!("`{name}` is an instruction, but a value is needed here");
        let twin =
            strip_bang(name).filter(|&bare| bare != "set" && self.value_head(bare).is_some());
        let head = node.children()?[0].span;
        let hint = match twin {
            Some(bare) => Hint::new(format!("`{bare}`, without the `!`, gives a value"))
                .fix(remove_bang(head)),
            None if in_prose && !name.ends_with('!') && self.is_aside(node) => {
                self.aside_hint(node)
            }
            None => "run it on its own, before or after this form".into(),
        };
        self.fail(Diagnostic::error(INVALID_USE, head, message).hint(hint))
    }

    fn explain_head(
        &mut self,
        error: Diagnostic,
        name: &str,
        node: &Node,
        in_prose: bool,
    ) -> Option<Diagnostic> {
        let (_, arguments) = node.call()?;
        // Words that name nothing could be an aside, whatever the head resembles.
        let is_code = arguments.iter().any(|argument| {
            let is_known = |word: &str| self.is_type(word) || word.ends_with(".fate");
            !self.is_free_word(argument) || argument.word().is_some_and(is_known)
        });
        let is_aside = in_prose && self.is_aside(node);
        let head = error.span;
        let hint = idiom(name)
            .map(|idiom| Hint::new(idiom).fix(idiom_fix(name, node, head)))
            .or_else(|| self.infix(node, in_prose))
            .or_else(|| self.misplaced_colon(name, head, arguments))
            .or_else(|| self.other_meaning(name, head, arguments));
        if let Some(hint) = hint {
            return Some(error.hint(hint));
        }
        if let Some(hint) = self.type_as_a_head(name, head, arguments, in_prose) {
            return Some(error.hint(hint));
        }
        if (is_code || !is_aside)
            && let Some(hint) =
                self.variant_as_a_head(name, head).or_else(|| self.operation(name, head))
        {
            return Some(error.hint(hint));
        }
        let near = self.near_head(name);
        self.progress.misspelt = near.clone().map(|near| (node.span, near));
        let declares =
            near.as_deref().and_then(|near| builtins::look_up(near).statement).is_some_and(|row| {
                matches!(row.form, Form::Declaration(_) | Form::Instruction(Instruction::Local))
            });
        self.reports.has_gaps |= is_code && matches!(near.as_deref(), Some("require" | "include"));
        if declares {
            self.names.excuse(&arguments[..arguments.len().min(2)]);
        }
        Some(match near {
            Some(near) if !is_aside || is_code && declares => error.hint(did_you_mean(&near, head)),
            near if is_aside => self.explain_aside(error, node, near),
            _ if strip_bang(name).is_some() => {
                error.hint("declare it with `declare_instruction` or `declare_extra_instruction`")
            }
            _ => {
                let is_words = arguments.iter().all(|argument| argument.word().is_some());
                let hint =
                    Hint::new("for a string, leave a space after the parenthesis: `( like this )`");
                error.hint(hint.fix(is_words.then(|| add_spaces(node.span))))
            }
        })
    }

    pub fn is_type(&self, word: &str) -> bool {
        primitive(word).is_some() || self.names.types.contains_key(&*normal(word))
    }

    /// The hint for `(gold > 3)`.
    fn infix(&self, node: &Node, in_prose: bool) -> Option<Hint> {
        let [left, sign, right] = node.children()? else { return None };
        if self.is_free_word(left) || !is_operator(sign) {
            return None;
        }
        let head = sign.word().filter(|&sign| !in_prose || sign != "=").unwrap_or("set!");
        let [first, second] = [left, right].map(|operand| self.sources.text(operand.span));
        let fix = Fix::replace(node.span, format!("({head} {first} {second})"));
        let (left, right) = (self.quote(left.span), self.quote(right.span));
        Some(
            Hint::new(format!("the operation comes first: write `({head} {left} {right})`"))
                .fix(fix),
        )
    }

    /// The hint, if `name` is something else than a computation or an instruction.
    fn other_meaning(&self, name: &str, head: Span, arguments: &[Node]) -> Option<Hint> {
        let bare = strip_bang(name).unwrap_or(name);
        let rest = if arguments.is_empty() { "" } else { " ..." };
        let root = bare.split('.').next().unwrap_or(bare);
        let after = |keyword: &str| Fix::replace(head, format!("{keyword} {}", as_typed(bare)));
        let (text, fix) = match self.variable(root).map(|variable| self.describe(variable).1) {
            _ if self.names.sequences.contains_key(bare) => (
                format!("`{bare}` is a sequence: write `(visit! {bare}{rest})`"),
                Some(after("visit!")),
            ),
            _ if self.names.effects.contains_key(bare) => (
                format!("`{bare}` is a text effect: write `(text_effect {bare} ...)`"),
                Some(after("text_effect")),
            ),
            Some(Type::Lambda(..)) => {
                (format!("`{bare}` is a lambda: write `(eval {bare}{rest})`"), Some(after("eval")))
            }
            Some(_) if arguments.is_empty() => {
                (format!("`{root}` is a variable: write `(var {bare})`"), Some(after("var")))
            }
            _ if bare != name && builtins::look_up(bare).statement.is_some() => {
                (format!("`{bare}` is written without a `!`"), Some(remove_bang(head)))
            }
            _ if bare != name && self.value_head(bare).is_some() => (
                format!("`{bare}` only gives a value: store it with `(set! PLACE ({bare} ...))`"),
                None,
            ),
            _ => return None,
        };
        Some(Hint::new(text).fix(fix))
    }

    /// The hint for `(int i 0)` or `(#cat Bob 5)`.
    fn type_as_a_head(
        &mut self,
        name: &str,
        head: Span,
        arguments: &[Node],
        in_prose: bool,
    ) -> Option<Hint> {
        let hint = |keyword: &str, purpose: &str| {
            let fix = Fix::replace(head, format!("{keyword} {}", as_typed(name)));
            Some(
                Hint::new(format!("`{name}` is a type: write `({keyword} {name} ...)`{purpose}"))
                    .fix(fix),
            )
        };
        let meaning = self.names.visible_type(name).map(|named| &named.meaning);
        if matches!(meaning, Some(TypeMeaning::Plain(Type::Struct(_)))) && !in_prose {
            return hint("struct:of", "");
        }
        if !self.is_type(name) || !matches!(arguments.len(), 1 | 2) {
            return None;
        }
        if in_prose && self.is_free_word(&arguments[0]) {
            self.names.excuse(&arguments[..1]);
            return hint("local", " for a variable");
        }
        hint("cast", " to convert a value")
    }

    /// The hint for a variant whose type is left out or misspelt.
    fn variant_as_a_head(&mut self, name: &str, head: Span) -> Option<Hint> {
        let variant = name.rsplit([':', '.']).next().filter(|_| self.reports.may_search())?;
        let (_, owner) = self
            .program
            .enums
            .iter()
            .find(|(id, _)| self.names.member(&Type::Enum(*id), variant).is_some())?;
        Some(did_you_mean(&format!("{}:{variant}", owner.name), head))
    }

    /// The hint for an operation whose prefix is left out, or has no such operation.
    fn operation(&mut self, name: &str, head: Span) -> Option<Hint> {
        let Some((prefix, operation)) = name.split_once(':') else {
            let twins = PREFIXES.iter().map(|prefix| format!("{prefix}:{name}"));
            let twins: Vec<_> = twins.filter(|twin| is_built_in(twin)).collect();
            let fixes = twins.iter().map(|twin| Fix::replace(head, twin)).collect();
            return (!twins.is_empty()).then(|| Hint { fixes, ..Hint::suggestion(&twins) });
        };
        if !PREFIXES.contains(&prefix) || !self.reports.may_search() {
            return None;
        }
        let bang = if operation.ends_with('!') { "!" } else { "" };
        let synonyms = synonyms(operation.trim_end_matches('!')).iter();
        let synonym =
            synonyms.map(|each| format!("{prefix}:{each}{bang}")).find(|n| is_built_in(n));
        let own = |name: &str| Some(name.strip_prefix(prefix)?.strip_prefix(':')?.to_owned());
        let near = synonym.or_else(|| {
            let all = builtins::all().flat_map(Builtin::plain_names).filter_map(|name| own(&name));
            Some(format!("{prefix}:{}", self.reports.nearest(operation, all)?))
        });
        Some(match near {
            Some(near) => did_you_mean(&near, head),
            None => {
                let usual = |row: &Builtin| row.plain_names().iter().find_map(|name| own(name));
                let usual: Vec<_> = builtins::all().filter_map(usual).collect();
                format!("`{prefix}:` has {}", enumerate(usual.iter().map(String::as_str))).into()
            }
        })
    }

    fn near_head(&mut self, name: &str) -> Option<String> {
        let callable = builtins::all().filter(|builtin| !matches!(builtin.form, Form::Type(_)));
        let instructions = self.names.instructions.keys().map(|name| format!("{name}!"));
        let candidates =
            callable.flat_map(Builtin::plain_names).chain(self.names.computations.keys().cloned());
        self.reports.nearest(name, candidates.chain(instructions))
    }
}
