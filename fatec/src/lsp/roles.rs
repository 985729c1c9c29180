//! What is wanted at a cursor, going by the signatures of the forms around it.

use super::cursor::{Cursor, OpenForm};
use super::story::Story;
use crate::builtins::{self, Builtin, Declaration, EntryForm, Form, Instruction, Value};
use crate::index::{Symbol, SymbolKind};
use crate::program::Type;
use crate::source::Span;

/// Where a form can stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Top,
    Body,
    Entry,
    Value,
    Prose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    In(Context),
    /// The first word of a form that stands there.
    Head(Context),
    Type,
    TypeHead,
    /// The name of something of this kind.
    Name(SymbolKind),
    /// A pattern of the `match` that has this subject.
    Pattern(Span),
    File,
    Mode,
    Category,
    /// A list with these parts, as an argument of a built-in that stands in that context.
    List(&'static str, Context, Span),
    /// A new name, or a string.
    Word,
}

#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Builtin(&'static Builtin),
    Own(&'a Symbol),
}

/// A call, and which of its arguments the cursor is in.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub callee: Callee<'a>,
    pub argument: usize,
}

/// The role of the word at the cursor, and the innermost call that it is an argument of.
pub fn role_at<'a>(story: &'a Story, cursor: &Cursor) -> (Role, Option<Call<'a>>) {
    let (mut role, mut innermost) = (Role::In(Context::Top), None);
    for (depth, form) in (1..).zip(&cursor.forms) {
        let (count, head) = (form.items.len(), head(story, form));
        let is_at_head = depth == cursor.forms.len() && cursor.word.start == form.start + 1;
        let is_instruction = head.is_some_and(|head| story.text(head).ends_with('!'));
        let context = match role {
            // The default of a `switch` stands among its cases.
            Role::List(parts, context, _) if is_instruction && parts.starts_with("CASE") => context,
            Role::In(context) => context,
            Role::Word | Role::Name(SymbolKind::Sequence) => Context::Value,
            _ => {
                role = part_of_list(role, count);
                continue;
            }
        };
        let call = head.and_then(|head| call(story, form, head, context));
        innermost = call.or(innermost);
        role = match (call, context) {
            _ if is_at_head => Role::Head(context),
            (Some(call), _) => argument(story, call, context, form),
            (None, Context::Value) if head.is_some() => Role::In(Context::Value),
            (None, Context::Top | Context::Body) => Role::In(Context::Body),
            (None, Context::Entry) => Role::In(Context::Entry),
            (None, _) => Role::In(Context::Prose),
        };
    }
    (role, innermost)
}

/// Which of a built-in's parameters takes the argument at `index`.
pub fn parameter(arguments: &str, index: usize) -> Option<(usize, &str)> {
    let takes_the_rest = |part: &str| {
        part.ends_with(['+', '*']) || matches!(part, "PROSE" | "OUTCOME" | "OTHERWISE")
    };
    builtins::parameters(arguments).enumerate().find(|&(at, it)| at == index || takes_the_rest(it))
}

/// The built-in that a head names, where it stands.
pub fn builtin(name: &str, context: Context) -> Option<&'static Builtin> {
    let meaning = builtins::look_up(name);
    match context {
        Context::Value | Context::Prose => meaning.value.or(meaning.statement),
        _ => meaning.statement.or(meaning.value),
    }
}

fn head(story: &Story, form: &OpenForm) -> Option<Span> {
    let first = form.items.first().filter(|first| first.start == form.start + 1);
    first.copied().filter(|first| !story.text(*first).starts_with('('))
}

fn call<'a>(story: &'a Story, form: &OpenForm, head: Span, context: Context) -> Option<Call<'a>> {
    // The last name in `(#mood:angry` is the variant.
    let named = |span| story.index().names_in(span).last().map(|(_, symbol)| symbol);
    let count = form.items.len();
    if let Some(own) = named(head) {
        return Some(Call { callee: Callee::Own(own), argument: count - 1 });
    }
    let row = builtin(story.text(head), context)?;
    let passes_on = matches!(
        row.form,
        Form::Instruction(Instruction::Visit | Instruction::Jump)
            | Form::Entry(EntryForm::Shared)
            | Form::Value(Value::Tag)
    );
    let target = form.items.get(1).filter(|_| passes_on).and_then(|&name| named(name));
    Some(match target.filter(|target| target.ty.is_none()) {
        Some(target) => Call { callee: Callee::Own(target), argument: count - 2 },
        None => Call { callee: Callee::Builtin(row), argument: count - 1 },
    })
}

fn argument(story: &Story, call: Call, context: Context, form: &OpenForm) -> Role {
    let row = match call.callee {
        Callee::Builtin(row) => row,
        Callee::Own(own) if own.kind == SymbolKind::Speaker => return Role::In(Context::Prose),
        Callee::Own(own) => {
            let partial = story.checked.partial();
            return match own.parameters.get(call.argument).map(|ty| partial.base(ty)) {
                Some(Type::String | Type::Text) | None => Role::Word,
                Some(_) => Role::In(Context::Value),
            };
        }
    };
    let Some((_, part)) = parameter(row.arguments, call.argument) else { return Role::Word };
    let context = if context == Context::Top { Context::Body } else { context };
    match (part.trim_end_matches(['+', '*']), row.form) {
        ("PATH", Form::Declaration(Declaration::Require | Declaration::Include)) => Role::File,
        ("NAME", Form::Value(Value::Sequence | Value::Visits)) => Role::Name(SymbolKind::Sequence),
        ("NAME", Form::Value(Value::Tag)) => Role::Name(SymbolKind::Tag),
        ("NAME", Form::Value(Value::Chosen)) => Role::Name(SymbolKind::Entry),
        ("NAME", Form::Entry(EntryForm::Shared)) => Role::Name(SymbolKind::Options),
        ("(NAME VALUE*)", Form::Entry(EntryForm::Event)) => Role::Name(SymbolKind::InputEvent),
        ("(TYPE FIELD)", _) => Role::List("TYPE NAME", context, form.items[0]),
        ("STEP", Form::Value(_)) => Role::In(Context::Value),
        ("FIRST" | "STEP", _) if context == Context::Entry => {
            Role::List("(NAME VALUE)*", context, form.items[0])
        }
        // Conditionals and loops hold what the place around them does.
        ("INSTRUCTION", Form::Conditional(_) | Form::Instruction(_)) => Role::In(context),
        (part, _) => role_of(part, context, *form.items.get(1).unwrap_or(&form.items[0])),
    }
}

/// The role of the item at `index` in a form that is no call.
fn part_of_list(list: Role, index: usize) -> Role {
    match (list, index) {
        (Role::List(parts, context, subject), _) => parameter(parts, index)
            .map_or(Role::Word, |(_, it)| {
                role_of(it.trim_end_matches(['+', '*']), context, subject)
            }),
        (Role::Type | Role::TypeHead, 0) => Role::TypeHead,
        (Role::Type | Role::TypeHead, _) => Role::Type,
        (Role::Name(_) | Role::Pattern(_), 0) => list,
        (Role::Name(_), _) => Role::In(Context::Value),
        _ => Role::Word,
    }
}

fn role_of(part: &'static str, context: Context, subject: Span) -> Role {
    if let Some(parts) = part.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        return Role::List(parts, context, subject);
    }
    match part {
        "INSTRUCTION" | "FIRST" | "STEP" => Role::In(Context::Body),
        "ENTRY" => Role::In(Context::Entry),
        "PROSE" | "ITEM" => Role::In(Context::Prose),
        "THEN" | "OTHERWISE" | "OUTCOME" | "CONTENT" => Role::In(context),
        "SEQUENCE" => Role::Name(SymbolKind::Sequence),
        "EFFECT" => Role::Name(SymbolKind::Effect),
        "FIELD" => Role::Name(SymbolKind::Field),
        "PATTERN" => Role::Pattern(subject),
        "MODE" => Role::Mode,
        "CATEGORY" => Role::Category,
        "" | "NAME" | "WORD" | "VARIANT" | "KIND" | "[OWNER]" | "OLD" | "NEW" => Role::Word,
        "[ARITY COMPARABLE]" => Role::Word,
        _ if part.ends_with("TYPE") => Role::Type,
        _ => Role::In(Context::Value),
    }
}
