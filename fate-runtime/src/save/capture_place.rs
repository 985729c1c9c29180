//! Saving one conversation.

use super::conversations::SavedConversation;
use super::file::{SavedFrame, SavedOffer};
use super::value::Value;
use crate::event::Choice;
use crate::machine::{Frame, Menu, Rewind, Script, Status, line_to_data};
use crate::prompt::Answer;
use crate::reflect::{Data, Reflect};
use crate::tables::Tables;
use crate::value::Text;

type Pack<'p> = &'p mut dyn FnMut(&dyn Reflect) -> Value<'static>;

/// The parts of a conversation that have none of the story's types.
pub(super) struct Plain<'m> {
    pub name: &'m str,
    pub status: &'m Status,
    pub bodies: &'m [u32],
    pub answer: &'m Option<Answer>,
    pub rewind: &'m Option<Rewind>,
    pub setting_up: bool,
}

/// The other parts.
pub(super) struct Typed<'m, S: Script> {
    pub stack: &'m [Frame<S::Locals>],
    pub text: &'m Text<S::Effect>,
    pub menu: &'m Menu<S>,
    pub held: &'m Option<Text<S::Effect>>,
    pub passed: &'m S::Locals,
}

/// [`Typed`] without its types, so that saving is not compiled again for each story.
pub(super) trait Values {
    fn frame(&self, index: usize) -> Option<Frame<&dyn Reflect>>;
    fn label(&self, index: usize) -> &dyn Reflect;
    fn bound(&self, rank: usize, option: usize, pack: Pack<'_>) -> Option<Value<'static>>;
    fn passed(&self) -> &dyn Reflect;
    fn text(&self) -> &dyn Reflect;
    fn menu(&self) -> Option<Data>;
    fn held(&self) -> Option<Data>;
}

impl<S: Script> Values for Typed<'_, S> {
    fn frame(&self, index: usize) -> Option<Frame<&dyn Reflect>> {
        let frame = self.stack.get(index)?;
        Some(Frame { sequence: frame.sequence, at: frame.at, locals: &frame.locals })
    }

    fn label(&self, index: usize) -> &dyn Reflect {
        match &self.menu.options[index] {
            Choice::Text(label) => label,
            Choice::Input(input) => input,
        }
    }

    fn bound(&self, rank: usize, option: usize, pack: Pack<'_>) -> Option<Value<'static>> {
        let (_, variables) = self.menu.bound.get(rank).filter(|bound| bound.0 == option)?;
        Some(pack(&variables))
    }

    fn passed(&self) -> &dyn Reflect {
        self.passed
    }

    fn text(&self) -> &dyn Reflect {
        self.text
    }

    fn menu(&self) -> Option<Data> {
        self.menu.details()
    }

    fn held(&self) -> Option<Data> {
        self.held.as_ref().map(line_to_data::<S>)
    }
}

impl Plain<'_> {
    /// `scene` gives the index of a sequence among the file's.
    pub fn capture(
        &self,
        values: &dyn Values,
        tables: &Tables,
        scene: &mut dyn FnMut(u32) -> usize,
        pack: Pack<'_>,
    ) -> SavedConversation<'static> {
        let frames = (0..).map_while(|index| values.frame(index)).map(|frame| SavedFrame {
            scene: scene(frame.sequence),
            point: frame.at,
            line: tables.point_position(frame.sequence, frame.at).line,
            locals: pack(frame.locals),
        });
        let frames = frames.collect();
        let (mut offers, mut prompt, mut fault) = (Vec::new(), None, None);
        match self.status {
            Status::Running | Status::Showing | Status::Stale => {}
            Status::Choosing => offers = self.offers(values, pack),
            Status::Asking(kind) => prompt = Some((*kind, pack(values.text()))),
            Status::Faulted(cause) => fault = Some(cause.to_string().into()),
        }
        let is_open = matches!(self.status, Status::Choosing | Status::Asking(_) | Status::Stale);
        let rewind = self.rewind.as_ref().filter(|_| is_open);
        SavedConversation {
            name: self.name.to_owned().into(),
            answer: self.answer.as_ref().map(|answer| match answer {
                Answer::Int(number) => pack(number),
                Answer::Float(number) => pack(number),
                Answer::Line(line) => pack(line),
            }),
            menu: if offers.is_empty() { None } else { values.menu().map(|it| pack(&it)) },
            held: values.held().map(|it| (pack(&it), matches!(self.status, Status::Showing))),
            passed: pack(values.passed()),
            setting_up: self.setting_up,
            rewind: rewind.map(|it| (it.random.state().to_le_bytes(), it.varies.clone())),
            is_stale: matches!(self.status, Status::Stale),
            frames,
            offers,
            prompt,
            fault,
        }
    }

    fn offers(&self, values: &dyn Values, pack: Pack<'_>) -> Vec<SavedOffer<'static>> {
        let mut rank = 0;
        let mut offers = Vec::with_capacity(self.bodies.len());
        for (index, &point) in self.bodies.iter().enumerate() {
            let label = pack(values.label(index));
            let bound = values.bound(rank, index, pack);
            rank += usize::from(bound.is_some());
            offers.push(SavedOffer { label, point, bound });
        }
        offers
    }
}
