//! Prose. A line's words, effects and alternatives become one message, and code computes its
//! arguments.

use super::operator::slice;
use crate::lower::Lowerer;
use crate::lower::passes::HEAVY;
use crate::lowered::{
    Argument, ArgumentKind, Arm, Block, Constructor, Expr, Match, Message, MessageKind, Pattern,
    Piece, Place, Routine, Stmt, Ty,
};
use crate::program::{self, Branch, ExprKind, Mark, TextPart, Type};
use crate::source::Span;

/// A message as it is put together.
struct Composition<'w> {
    arguments: Vec<Argument>,
    /// The variable that takes the arguments one by one, if they are not simply listed.
    buffer: Option<Place>,
    /// Otherwise, the list.
    listed: Vec<Expr>,
    /// The text that it is built in, which the listed arguments must not read.
    start: Option<&'w Place>,
}

/// The part of a message that is there already, in the text that it is built in.
#[derive(Clone, Copy)]
pub(super) enum Kept {
    First,
    Last,
    Nothing,
}

impl Lowerer<'_> {
    pub(super) fn text(&mut self, parts: &[TextPart], span: Span) -> Expr {
        if let Some(words) = TextPart::words(parts) {
            return Routine::Prose
                .of([Expr::context(), Expr::Line(self.words(MessageKind::Text, words, span))]);
        }
        self.computed(|this| {
            let (line, parts) = this.message(MessageKind::Text, parts, span);
            Routine::Text.of([Expr::Line(line), parts, this.at(span), Expr::context()])
        })
    }

    /// The line of a message that is only words.
    pub(in crate::lower) fn words(&mut self, kind: MessageKind, words: String, span: Span) -> u32 {
        self.add_message(Message::of_words(kind, words, span))
    }

    pub(in crate::lower) fn add_message(&mut self, message: Message) -> u32 {
        self.draft.function.page.messages.push(message);
        self.draft.function.page.messages.len() as u32 - 1
    }

    /// The line of a message, and its arguments. It pushes statements unless they [can be
    /// listed](Self::can_be_listed).
    pub(in crate::lower) fn message(
        &mut self,
        kind: MessageKind,
        parts: &[TextPart],
        span: Span,
    ) -> (u32, Expr) {
        self.compose(kind, None, parts, span)
    }

    /// The line and the arguments of a text that is built in a place.
    pub(super) fn message_around(
        &mut self,
        kept: (&Place, Kept),
        parts: &[TextPart],
        span: Span,
    ) -> [Expr; 2] {
        let (line, arguments) = self.compose(MessageKind::Text, Some(kept), parts, span);
        [Expr::Line(line), arguments]
    }

    /// Whether one array can hold the arguments: there are few enough, and it does no harm to read
    /// those of the alternatives that are not shown.
    pub(in crate::lower) fn can_be_listed(&self, parts: &[TextPart]) -> bool {
        let is_harmless = |value: &program::Expr| {
            self.analysis.is_plain_read(value)
                || matches!(value.kind, ExprKind::Int(_) | ExprKind::String(_))
        };
        let has_harmless_parts = |alternative: &program::Expr| match &alternative.kind {
            ExprKind::Text(parts) => {
                let mut all = !parts.iter().any(|part| matches!(part, TextPart::Mark(..)));
                alternative.operands(&mut |value| all &= is_harmless(value));
                all
            }
            _ => is_harmless(alternative),
        };
        let binds = |value: &program::Expr| match &value.kind {
            ExprKind::Branch(branch) => matches!(&**branch, Branch::Match { arms, .. }
                if arms.iter().any(|arm| matches!(&arm.0, program::Pattern::Variant(_, it) if it.iter().any(Option::is_some)))),
            _ => false,
        };
        parts.len() <= HEAVY
            && parts.iter().all(|part| match part {
                TextPart::Value(value) => value
                    .alternatives()
                    .is_none_or(|all| !binds(value) && all.into_iter().all(has_harmless_parts)),
                _ => true,
            })
    }

    fn compose(
        &mut self,
        kind: MessageKind,
        kept: Option<(&Place, Kept)>,
        parts: &[TextPart],
        span: Span,
    ) -> (u32, Expr) {
        let speaker = match parts.first() {
            Some(TextPart::Mark(Mark::Speaker(speaker, _), _)) => Some(*speaker),
            _ => None,
        };
        let buffer =
            (!self.can_be_listed(parts)).then(|| self.draft.temporary("arguments", Ty::Arguments));
        let mut composition = Composition {
            arguments: Vec::new(),
            buffer: buffer.map(Place::Variable),
            listed: Vec::new(),
            start: kept.map(|kept| kept.0),
        };
        let (stmts, pattern) = self.collected(|this| match (kept.map(|kept| kept.1), parts) {
            (Some(Kept::First), [TextPart::Value(first), rest @ ..]) => {
                let first = this.stand_in(first, &mut composition);
                [first].into_iter().chain(this.pieces(rest, &mut composition)).collect()
            }
            (Some(Kept::Last), [rest @ .., TextPart::Value(last)]) => {
                let mut pieces = this.pieces(rest, &mut composition);
                pieces.push(this.stand_in(last, &mut composition));
                pieces
            }
            _ => this.pieces(parts, &mut composition),
        });
        let Composition { arguments, listed, .. } = composition;
        if let Some(buffer) = buffer {
            self.push(Stmt::Let(
                buffer,
                Routine::NewArguments.of([Expr::Number(arguments.len() as u32)]),
            ));
        }
        self.scope.out.extend(stmts);
        let parts = match buffer {
            Some(buffer) => {
                Place::from(Routine::Parts.of([Place::Variable(buffer).borrowed()])).borrowed()
            }
            None => slice(listed),
        };
        let closes_up = self.program.is_version_2(span);
        (self.add_message(Message { kind, span, pattern, arguments, speaker, closes_up }), parts)
    }

    /// The argument for the text in which the message is built.
    fn stand_in(&mut self, text: &program::Expr, composition: &mut Composition<'_>) -> Piece {
        composition.listed.push(Constructor::Part(ArgumentKind::Nothing).of([]));
        Piece::Value(composition.add(self.name_of(text), ArgumentKind::Text))
    }

    fn pieces(&mut self, parts: &[TextPart], composition: &mut Composition<'_>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for part in parts {
            match (part, pieces.last_mut()) {
                (TextPart::Prose(more), Some(Piece::Words(words))) => words.push_str(more),
                (TextPart::Prose(words), _) => pieces.push(Piece::Words(words.clone())),
                (TextPart::Close, _) => pieces.push(Piece::Close),
                (TextPart::Open(effect, arguments), _) => {
                    pieces.push(self.open(*effect, arguments, composition))
                }
                (TextPart::Value(value), _) => pieces.push(self.shown(value, composition)),
                (TextPart::Mark(mark, _), _) => self.mark_line(mark, composition),
            }
        }
        pieces
    }

    fn open(
        &mut self,
        effect: program::EffectId,
        arguments: &[program::Expr],
        composition: &mut Composition<'_>,
    ) -> Piece {
        let index =
            composition.add(Some(self.program.effects[effect].name.clone()), ArgumentKind::Open);
        composition.arguments[index as usize].key =
            arguments.is_empty().then(|| format!("{effect:?}"));
        let arguments = arguments.iter().map(|argument| {
            let read = self.argument(argument, composition);
            self.owned(read, &argument.ty)
        });
        let effect = Constructor::Effect(effect).of(arguments.collect::<Vec<_>>());
        let effect =
            if composition.buffer.is_some() { effect } else { Place::from(effect).borrowed() };
        self.give(index, effect, composition);
        Piece::Open(index)
    }

    /// A mark takes its turn among the arguments, and is in no pattern.
    fn mark_line(&mut self, mark: &Mark, composition: &mut Composition<'_>) {
        let call = match mark {
            Mark::Speaker(_, None) => return,
            Mark::Speaker(_, Some(name)) => Routine::Name.of([self.value(name), Expr::context()]),
            Mark::Tag(tag, arguments) => Routine::Tag
                .of([Constructor::Tag(*tag).of(self.values(arguments)), Expr::context()]),
            Mark::Glue => Routine::Glue.of([Expr::context()]),
        };
        if composition.buffer.is_some() {
            return self.push(Stmt::Do(call));
        }
        composition.add(None, ArgumentKind::Nothing);
        composition.listed.push(call);
    }

    fn shown(&mut self, value: &program::Expr, composition: &mut Composition<'_>) -> Piece {
        if value.alternatives().is_some() {
            return self.select(value, composition);
        }
        let (read, is_owned) = (self.argument(value, composition), composition.buffer.is_some());
        let (kind, shown) = match value.ty {
            Type::Int => (ArgumentKind::Int, self.owned(read, &value.ty)),
            Type::Float => (ArgumentKind::Float, self.owned(read, &value.ty)),
            Type::Bool => (ArgumentKind::Bool, self.owned(read, &value.ty)),
            Type::String if is_owned => (ArgumentKind::Str, self.owned(read, &value.ty)),
            Type::String => (ArgumentKind::Str, Routine::AsStr.of([read.borrowed()])),
            Type::Text if is_owned => (ArgumentKind::Text, self.owned(read, &value.ty)),
            Type::Text => (ArgumentKind::Text, read.borrowed()),
            _ => {
                let name = Routine::VariantName.of([read.borrowed()]);
                (ArgumentKind::Str, if is_owned { Routine::StaticString.of([name]) } else { name })
            }
        };
        let index = composition.add(self.name_of(value), kind);
        let argument = &mut composition.arguments[index as usize];
        (argument.key, argument.span) = (path_of(value), Some(value.span));
        argument.enumeration = if let Type::Enum(id) = value.ty { Some(id) } else { None };
        self.give(index, shown, composition);
        Piece::Value(index)
    }

    /// Where an argument can be read when the message is written.
    fn argument(&mut self, value: &program::Expr, composition: &Composition<'_>) -> Place {
        let read = self.place(value);
        match composition.start {
            Some(start) if composition.buffer.is_none() => {
                self.place_apart_from(start, "part", read, &value.ty)
            }
            _ => read,
        }
    }

    fn give(&mut self, index: u32, value: Expr, composition: &mut Composition<'_>) {
        let kind = composition.arguments[index as usize].kind;
        match composition.buffer.clone() {
            None => composition.listed.push(Constructor::Part(kind).of([value])),
            Some(buffer) => {
                let argument = Constructor::Argument(kind).of([value]);
                self.perform(
                    Routine::SetArgument,
                    [buffer.borrowed_mutably(), Expr::Number(index), argument],
                );
            }
        }
    }

    fn select(&mut self, value: &program::Expr, composition: &mut Composition<'_>) -> Piece {
        let (name, span, cases) = self.cases(value);
        let index = composition.add(Some(name), ArgumentKind::Pick);
        let argument = &mut composition.arguments[index as usize];
        (argument.span, argument.cases) = (span, cases);
        let mut all = Vec::new();
        if composition.buffer.is_none() {
            let mut pick = self.pick(value);
            if composition.start.is_some() {
                let variable = self.draft.temporary("pick", Ty::Index);
                self.push(Stmt::Let(variable, pick));
                pick = Expr::Copy(Place::Variable(variable));
            }
            self.give(index, pick, composition);
            all.extend(
                value
                    .alternatives()
                    .into_iter()
                    .flatten()
                    .map(|it| self.alternative(it, composition)),
            );
            return Piece::Select(index, all);
        }
        let mut outcome = |this: &mut Self, alternative: &program::Expr, bindings| {
            let code = this.straight(|this| {
                this.adopt_all(bindings);
                this.give(index, Expr::Number(all.len() as u32), composition);
                all.push(this.alternative(alternative, composition));
            });
            this.marked_outcome(alternative, code)
        };
        let choice = match &value.kind {
            ExprKind::Branch(branch) => self.branch(branch, Ty::Unit, None, &mut outcome),
            _ => {
                let subject = self.pick(value);
                let items = (0..).zip(value.alternatives().into_iter().flatten());
                let items = items.map(|(it, item)| {
                    Arm::new(Pattern::Numbers(vec![it]), outcome(self, item, Vec::new()))
                });
                let mut arms: Vec<_> = items.collect();
                let nothing = self.straight(|this| {
                    this.give(index, Expr::Number(arms.len() as u32), composition)
                });
                arms.push(Arm::new(Pattern::Any, nothing));
                Expr::Match(Box::new(Match { subject, arms }))
            }
        };
        self.push(Stmt::Do(choice));
        Piece::Select(index, all)
    }

    /// The number of the alternative to show.
    fn pick(&mut self, value: &program::Expr) -> Expr {
        let mut numbers = (0..).map(|number| Block::from(Expr::Number(number)));
        match &value.kind {
            ExprKind::Vary(vary, mode, items) => self.next_item(*vary, *mode, items.len()),
            ExprKind::Branch(branch) => {
                self.branch(branch, Ty::Index, None, &mut |this, outcome, _| {
                    this.marked_outcome(outcome, numbers.next().unwrap_or_default())
                })
            }
            _ => unreachable!("only these have alternatives"),
        }
    }

    fn alternative(
        &mut self,
        text: &program::Expr,
        composition: &mut Composition<'_>,
    ) -> Vec<Piece> {
        match &text.kind {
            ExprKind::Text(parts) => self.pieces(parts, composition),
            _ => vec![self.shown(text, composition)],
        }
    }

    /// What translators call a value with alternatives, what decides it, and each alternative.
    fn cases(&self, value: &program::Expr) -> (String, Option<Span>, Vec<String>) {
        let numbered = |count: usize| (1..=count).map(|rank| format!("v{rank}")).collect();
        let branch = match &value.kind {
            ExprKind::Vary(_, mode, items) => {
                return (
                    "vary".to_owned(),
                    None,
                    numbered(items.len() + usize::from(*mode == program::VaryMode::Once)),
                );
            }
            ExprKind::Branch(branch) => branch,
            _ => unreachable!("only these have alternatives"),
        };
        let named = |subject: &program::Expr| {
            self.name_of(subject).map_or("case".to_owned(), |name| format!("if_{name}"))
        };
        match &**branch {
            Branch::If { arms, .. } if arms.len() == 1 => (
                named(&arms[0].0),
                Some(arms[0].0.span),
                vec!["true".to_owned(), "false".to_owned()],
            ),
            Branch::Switch { subject, .. } | Branch::Match { subject, .. }
                if branch.picks().is_none() =>
            {
                (named(subject), Some(subject.span), numbered(branch.outcomes().len()))
            }
            _ => ("case".to_owned(), None, numbered(branch.outcomes().len())),
        }
    }

    fn name_of(&self, value: &program::Expr) -> Option<String> {
        let program = self.program;
        match &value.kind {
            ExprKind::Global(global) => Some(program.globals[*global].name.clone()),
            ExprKind::Local(local) => Some(program.locals[*local].name.clone()),
            ExprKind::Call(computation, _) => Some(program.computations[*computation].name.clone()),
            ExprKind::HostCall(call, _) => Some(program.host_calls[*call].signature.name.clone()),
            ExprKind::Convert(inner) | ExprKind::Deref(inner) => self.name_of(inner),
            ExprKind::Field(whole, index) => match whole.ty {
                Type::Struct(id) => Some(program.structs[id].fields[*index].name.clone()),
                _ => None,
            },
            _ => None,
        }
    }
}

/// Tells a variable, or a field of one, from all others.
fn path_of(value: &program::Expr) -> Option<String> {
    match &value.kind {
        ExprKind::Global(id) => Some(format!("{id:?}")),
        ExprKind::Local(id) => Some(format!("{id:?}")),
        ExprKind::Convert(inner) => path_of(inner),
        ExprKind::Field(whole, index) => Some(format!("{}.{index}", path_of(whole)?)),
        _ => None,
    }
}

impl Composition<'_> {
    fn add(&mut self, name: Option<String>, kind: ArgumentKind) -> u32 {
        self.arguments.push(Argument {
            name,
            kind,
            key: None,
            span: None,
            enumeration: None,
            cases: Vec::new(),
        });
        self.arguments.len() as u32 - 1
    }
}
