//! Which line a text is, and in a translated story how it was made, so that it can be written again
//! in another language.

use triomphe::Arc;

use super::message::{self, Argument, Gap, Gaps, Message, Part};
use super::{Str, Text};

/// The most messages that one text remembers. Past that, it stays in the source language.
const MOST_STEPS: usize = 4096;
/// Starts the id of a message that has no words, and so is in no catalogue.
pub const UNLISTED: char = '~';

/// What a text needs of the language that it is written in.
pub(crate) trait Locale {
    fn is_source(&self) -> bool;
    /// `None` if the story no longer has the line, with the same arguments.
    fn pattern(&self, form: &Form) -> Option<&'static Message<'static>>;
    fn int_category(&self, number: i64, is_ordinal: bool) -> &'static str;
    fn float_category(&self, number: f64, is_ordinal: bool) -> &'static str;
    fn selector(&self, index: u32) -> &'static str;
}

/// What only a translation does to a message. A story without one never makes this object, and so
/// rustc compiles none of it there.
pub(crate) trait Translator<E> {
    fn argument(&self, text: &Text<E>) -> Text<E>;
    fn select<'m>(&self, opening: Gap, parts: &[Part<'_, E>], gaps: &mut Gaps<'_, 'm>) -> &'m str;
}

impl<E: Clone> Translator<E> for &dyn Locale {
    fn argument(&self, text: &Text<E>) -> Text<E> {
        text.as_argument(*self)
    }

    fn select<'m>(&self, opening: Gap, parts: &[Part<'_, E>], gaps: &mut Gaps<'_, 'm>) -> &'m str {
        message::select(opening, parts, *self, gaps)
    }
}

#[derive(Clone)]
pub(crate) enum Form {
    Line(&'static Message<'static>),
    /// A line as a save names it: its id and its shape.
    Saved(Str, u32),
    /// The first argument between the others.
    Join,
    Glue,
}

pub(crate) struct Step<E> {
    pub form: Form,
    pub arguments: Vec<Argument<E>>,
    /// The argument that is the result of the step before. So a text that grows in a loop is a list
    /// of steps, and nothing has to recurse through it.
    pub previous: Option<u32>,
}

pub(crate) struct Origin<E> {
    pub line: Option<Form>,
    /// A byte for each alternative that was taken, from 1, the last one lowest.
    pub picks: u64,
    pub steps: Vec<Arc<Step<E>>>,
    /// How many steps it has, with those of its arguments.
    pub size: usize,
}

impl Form {
    pub fn identity(&self) -> Option<(&str, u32)> {
        match self {
            Self::Line(message) => Some((message.2.id, message.2.shape)),
            Self::Saved(id, shape) => Some((id, *shape)),
            Self::Join | Self::Glue => None,
        }
    }
}

impl<E> Origin<E> {
    pub fn of(line: Option<Form>) -> Self {
        Self { line, picks: 0, steps: Vec::new(), size: 0 }
    }

    pub fn try_map<F>(&self, convert: &mut dyn FnMut(&E) -> Option<F>) -> Option<Origin<F>> {
        // Every story compiles this twice, and `collect` would make it three times as long.
        let mut steps = Vec::new();
        for step in &self.steps {
            let mut arguments = Vec::new();
            for argument in &step.arguments {
                arguments.push(argument.try_map(convert)?);
            }
            steps.push(Arc::new(Step {
                form: step.form.clone(),
                arguments,
                previous: step.previous,
            }));
        }
        Some(Origin { line: self.line.clone(), picks: self.picks, steps, size: self.size })
    }
}

impl<E: Clone> Origin<E> {
    /// Notes the line that a text has just become.
    #[inline]
    pub fn name(&mut self, message: &'static Message<'static>, parts: &[Part<'_, E>]) {
        if message.2.id.starts_with(UNLISTED) {
            return self.name_after(parts);
        }
        let pick = |picks: u64, part: &Part<'_, E>| match part {
            Part::Pick(rank) => picks << u8::BITS | u64::from((*rank).min(254) + 1),
            _ => picks,
        };
        (self.line, self.picks) = (Some(Form::Line(message)), parts.iter().fold(0, pick));
    }

    /// A message that only shows a text is that text's line.
    #[inline(never)]
    fn name_after(&mut self, parts: &[Part<'_, E>]) {
        let mut shown = parts.iter().filter(|part| !matches!(part, Part::Nothing | Part::Open(_)));
        (self.line, self.picks) = match (shown.next(), shown.next()) {
            (Some(Part::Text(text)), None) => text.line(),
            _ => (None, 0),
        };
    }

    /// Remembers the arguments. The texts among them must be in the source language.
    #[inline(never)]
    pub fn keep(&mut self, form: Form, parts: &[Part<'_, E>]) {
        let (mut size, mut longest) = (1, None::<(u32, &Self)>);
        for (index, part) in (0..).zip(parts) {
            if let Part::Text(text) = part
                && let Some(origin) = text.recipe()
            {
                size += origin.size;
                longest = longest.filter(|it| it.1.size >= origin.size).or(Some((index, origin)));
            }
        }
        let previous = longest.map(|it| it.0);
        let arguments = (0..).zip(parts).map(|(index, part)| match previous == Some(index) {
            true => Argument::Nothing,
            false => part.to_argument(),
        });
        self.size = size;
        // A label's buffer is used again for each choice, and so is its step.
        if let ([only], None) = (&mut self.steps[..], longest)
            && let Some(step) = Arc::get_mut(only)
        {
            (step.form, step.previous) = (form, None);
            step.arguments.clear();
            return step.arguments.extend(arguments);
        }
        self.steps.clear();
        if size <= MOST_STEPS {
            self.steps.extend(longest.into_iter().flat_map(|it| it.1.steps.iter().cloned()));
            self.steps.push(Arc::new(Step { form, arguments: arguments.collect(), previous }));
        } else {
            self.size = 0;
        }
    }

    fn replay(&self, locale: &dyn Locale) -> Option<Text<E>> {
        let mut result = Text::new();
        for step in &self.steps {
            let mut parts: Vec<_> = step.arguments.iter().map(Argument::part).collect();
            if let Some(index) = step.previous {
                *parts.get_mut(index as usize)? = Part::Text(&result);
            }
            let texts = parts.iter().map(|part| match part {
                Part::Text(text) => text.as_argument(locale),
                _ => Text::new(),
            });
            result = match &step.form {
                Form::Join => {
                    let texts: Vec<_> = texts.collect();
                    Text::joined(texts.first()?, texts[1..].iter()).ok()?
                }
                Form::Glue => {
                    texts.map(Some).reduce(|held, next| held?.glued_to(&next?).ok())??
                }
                line => Text::written(locale.pattern(line)?, &parts, locale)?,
            };
        }
        Some(result)
    }
}

impl<E> Text<E> {
    /// The id of the paragraph, label, prompt or text in the story, as catalogues and scripts give
    /// it. `None` if it has no words of its own.
    pub fn id(&self) -> Option<&str> {
        self.identity().map(|it| it.0).filter(|id| !id.starts_with(UNLISTED))
    }

    /// The [`id`](Self::id), and then a dot and a number for each alternative that was taken. A
    /// script has a row under this name for each way in which a line can read.
    pub fn recording_id(&self) -> Option<String> {
        let picks = self.line().1.to_be_bytes().into_iter().filter(|pick| *pick != 0);
        Some(picks.fold(self.id()?.to_owned(), |name, pick| format!("{name}.{pick}")))
    }
}

impl<E: Clone> Text<E> {
    /// The same line in another language, or as it is if that cannot be known.
    #[inline(never)]
    pub(crate) fn translated(&self, locale: &dyn Locale) -> Self {
        let mut text = self.words_in(locale).unwrap_or_else(|| self.clone());
        if let Some(origin) = self.recipe() {
            *text.origin_mut() =
                Origin { line: origin.line.clone(), steps: origin.steps.clone(), ..*origin };
        } else if text.identity().is_none() && self.identity().is_some() {
            text.origin_mut().line = self.line().0;
        }
        if let Some(notes) = self.notes() {
            let mut notes = notes.clone();
            notes
                .speaker
                .iter_mut()
                .for_each(|speaker| speaker.name = speaker.name.translated(locale));
            *text.notes_mut() = notes;
        }
        text
    }

    /// A stored text, as a message in this language shows it.
    fn as_argument(&self, locale: &dyn Locale) -> Self {
        let words = if locale.is_source() { None } else { self.words_in(locale) };
        words.unwrap_or_else(|| self.clone())
    }

    fn words_in(&self, locale: &dyn Locale) -> Option<Self> {
        if let Some(origin) = self.recipe() {
            return origin.replay(locale);
        }
        let line = self.line().0.filter(|line| matches!(line.identity(), Some((_, 0))))?;
        match locale.pattern(&line)? {
            Message(words, [], _) => Some(Self::from_static(words)),
            pattern => Self::written(pattern, &[], locale),
        }
    }
}
