//! Paragraphs and labels on their way to the host: their speakers, their tags, and glue.
//!
//! A mark is evaluated among the arguments of its message, and so gives a [`Part`] that shows
//! nothing.

use std::mem::take;

use super::{Context, Script, Step, TagOf};
use crate::reflect::{Data, Reflect, restore};
use crate::tables::Line;
use crate::translation::Language;
use crate::trap::{Cause, Trap, Trapped};
use crate::value::{Form, Gap, Locale, Message, Notes, Part, Speaker, Text};

/// What the arguments of the message that is being built have said about it.
#[derive(Clone)]
pub(crate) struct Marks<S: Script> {
    name: Option<Text<S::Effect>>,
    tags: Vec<TagOf<S>>,
    pub is_glued: bool,
}

impl<S: Script> Default for Marks<S> {
    fn default() -> Self {
        Self { name: None, tags: Vec::new(), is_glued: false }
    }
}

/// Gives the paragraph or label a tag.
#[inline(never)]
pub fn tag<S: Script>(tag: TagOf<S>, context: &mut Context<S>) -> Part<'static, S::Effect> {
    context.marks.tags.push(tag);
    Part::Nothing
}

/// Gives the name of the paragraph's speaker, if that is more than words.
#[inline(never)]
pub fn name<S: Script>(
    name: Text<S::Effect>,
    context: &mut Context<S>,
) -> Part<'static, S::Effect> {
    context.marks.name = Some(name);
    Part::Nothing
}

/// Holds the paragraph back, to open the next.
pub fn glue<S: Script>(context: &mut Context<S>) -> Part<'static, S::Effect> {
    context.marks.is_glued = true;
    Part::Nothing
}

/// Pauses to display the paragraph that is held back, by itself.
pub fn release<S: Script>(point: u32, context: &mut Context<S>) -> Trapped<Step> {
    context.text = context.held.take().unwrap_or_default();
    Ok(Step::Show(point))
}

/// Pauses to display a paragraph.
#[inline(never)]
pub fn show<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    next: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    let may_be_held = context.marks.is_glued || context.is_holding();
    context.compose(line, parts, next, may_be_held).map(|()| Step::Show(next))
}

/// As [`show`], but goes on at once if the paragraph comes to nothing.
#[inline(never)]
pub fn show_any<S: Script>(
    line: Line,
    parts: &[Part<'_, S::Effect>],
    next: u32,
    context: &mut Context<S>,
) -> Trapped<Step> {
    // The source decides, so that every language takes the same path.
    let in_source = context.is_translating().then(|| {
        let message = context.message(line);
        context.text.rewrite(message, parts).is_ok() && context.text.as_str().is_empty()
    });
    let step = show(line, parts, next, context)?;
    if !in_source.unwrap_or_else(|| context.text.as_str().is_empty()) {
        return Ok(step);
    }
    context.marks.is_glued = false;
    Ok(Step::Pass(next))
}

impl<S: Script> Marks<S> {
    #[inline]
    pub(super) fn has_tags(&self) -> bool {
        !self.tags.is_empty()
    }

    /// Writes a message into `text`, with its speaker and its tags. One that `stays` may be shown
    /// again in another language, or saved.
    #[inline]
    pub(super) fn write(
        &mut self,
        text: &mut Text<S::Effect>,
        message: &'static Message<'static>,
        parts: &[Part<'_, S::Effect>],
        language: &Language,
        stays: bool,
    ) -> Result<(), Cause> {
        let locale: &dyn Locale = language;
        let (mut pattern, mut translator) = (message, None);
        if S::IS_TRANSLATED && !language.is_source() {
            (pattern, translator) = (language.pattern_of(message), Some(&locale as _));
        }
        let origin = text.rewrite_in(pattern, parts, translator)?;
        origin.name(message, parts);
        if S::IS_TRANSLATED && stays && !parts.is_empty() {
            origin.keep(Form::Line(message), parts);
        }
        if let Some(&(Gap::Speaker(index), _)) = message.1.first() {
            let (id, name) = S::tables().speaker(index);
            let name = match self.name.take() {
                Some(name) if S::IS_TRANSLATED && !language.is_source() => {
                    name.translated(language)
                }
                Some(name) => name,
                None => plain::<S>(name, language),
            };
            text.notes_mut().speaker = Some(Speaker { index, id, name });
        }
        if self.has_tags() {
            text.notes_mut().set_tags(take(&mut self.tags));
        }
        Ok(())
    }
}

/// A message of words only, as it is shown.
#[inline]
pub(super) fn plain<S: Script>(
    message: &'static Message<'static>,
    language: &Language,
) -> Text<S::Effect> {
    if !S::IS_TRANSLATED {
        return Text::of_line(message.0, message);
    }
    match language.pattern_of(message) {
        Message(words, [], _) => Text::of_line(words, message),
        _ => Text::of_line(message.0, message).translated(language),
    }
}

/// What becomes of a paragraph that meets glue. What is shown is the context's text.
pub(super) enum Glued {
    Held,
    Shown,
    /// The one that was held is shown by itself, and the new one is held until the next event.
    Parted,
}

impl<S: Script> Context<S> {
    #[inline]
    pub(super) fn compose(
        &mut self,
        line: Line,
        parts: &[Part<'_, S::Effect>],
        point: u32,
        stays: bool,
    ) -> Trapped<()> {
        let message = self.message(line);
        let written = self.marks.write(&mut self.text, message, parts, &self.language, stays);
        written.map_err(|cause| Trap::at_point(cause, point))
    }

    /// Whether a paragraph is held back.
    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// Joins the paragraph just built to the one that is held back, or holds it back in turn.
    #[inline(never)]
    pub(super) fn glue(&mut self, point: u32) -> Trapped<Glued> {
        let (is_glued, mut text) = (take(&mut self.marks.is_glued), take(&mut self.text));
        if let Some(held) = self.held.take() {
            // One speaker's words are never put in the mouth of another.
            if held.speaker_id().zip(text.speaker_id()).is_some_and(|(a, b)| a != b) {
                (self.text, self.held) = (held, Some(text));
                return Ok(if is_glued { Glued::Shown } else { Glued::Parted });
            }
            let speaker = [&text, &held].into_iter().find_map(|it| it.notes()?.speaker.clone());
            let tags = [held.tags(), text.tags()].concat();
            let next = text;
            text = held.glued_to(&next).map_err(|cause| Trap::at_point(cause, point))?;
            (text.origin_mut().line, text.origin_mut().picks) = held.line();
            if S::IS_TRANSLATED {
                let halves = [&held, &next].map(|it| self.in_source(it).without_notes());
                text.origin_mut().keep(Form::Glue, &halves.each_ref().map(Part::Text));
            }
            text.notes_mut().speaker = speaker;
            text.notes_mut().set_tags(tags);
        }
        if !is_glued {
            self.text = text;
            return Ok(Glued::Shown);
        }
        self.held = Some(text);
        Ok(Glued::Held)
    }
}

/// A paragraph or a label as a save holds it: its words, its speaker and its tags.
pub(crate) fn line_to_data<S: Script>(text: &Text<S::Effect>) -> Data {
    let speaker = text.speaker_id().zip(text.speaker_name());
    let speaker = speaker.map(|(id, name)| Data::variant(id, &[name]));
    let tags = text.tags().iter().map(Reflect::to_data).collect();
    Data::Tuple(vec![text.to_data(), Data::List(speaker.into_iter().collect()), Data::List(tags)])
}

/// Leaves out the effects, the speaker and the tags that an edited story no longer has.
pub(crate) fn line_from_data<S: Script>(data: &Data) -> Option<Text<S::Effect>> {
    let Data::Tuple(parts) = data else { return None };
    let [words, Data::List(speaker), Data::List(tags)] = &parts[..] else { return None };
    let text = |data: &Data| restore(data).unwrap_or_else(|| Text::from(data.to_string()));
    let mut notes = Notes::default();
    if let [Data::Variant(id, name)] = &speaker[..]
        && let Some((index, id)) = S::tables().find_speaker(id)
    {
        notes.speaker = Some(Speaker { index, id, name: text(name.first()?) });
    }
    notes.set_tags::<TagOf<S>>(tags.iter().filter_map(restore).collect());
    let mut line = text(words);
    *line.notes_mut() = notes;
    Some(line)
}
