//! Showing a story in one of its languages.

use triomphe::Arc;

use super::{Context, Machine, Script};
use crate::event::Choice;
use crate::translation::Language;
use crate::trap::{At, Trapped};
use crate::value::support::join_text;
use crate::value::{Form, List, Part, Text};

impl<S: Script> Machine<S> {
    /// The index of the language that it is shown in.
    pub fn language(&self) -> usize {
        self.context.language.index
    }

    /// Shows all further events in the language of this index, and every open choice or prompt too.
    /// False if the story has no such language.
    pub fn set_language(&mut self, index: usize) -> bool {
        let context = &mut self.context;
        if !S::IS_TRANSLATED {
            return index == 0;
        }
        let Some(language) = Language::new(context.tables, index) else { return false };
        context.language = language;
        context.read_selectors(&self.globals);
        let parked = self.parked.iter_mut().map(|it| (&mut it.menu, &mut it.held, &mut it.text));
        let current = (&mut context.menu, &mut context.held, &mut context.text);
        for (menu, held, text) in parked.chain([current]) {
            let options = Arc::make_mut(&mut menu.options.0);
            let labels =
                options.enabled.iter_mut().chain(options.disabled.iter_mut().map(|it| &mut it.1));
            let labels = labels
                .filter_map(|it| if let Choice::Text(label) = it { Some(label) } else { None });
            for text in labels.chain(held).chain([text]) {
                *text = text.translated(&context.language);
            }
        }
        true
    }

    /// A text of the story's, such as one that a global holds, in the present language.
    pub fn translate(&self, text: &Text<S::Effect>) -> Text<S::Effect> {
        let mut language = self.context.language.clone();
        read_selectors::<S>(&mut language, &self.globals);
        text.translated(&language)
    }
}

impl<S: Script> Context<S> {
    /// Comes before a translated story builds a paragraph, a choice or a prompt.
    #[inline]
    pub fn read_selectors(&mut self, globals: &S::Globals) {
        read_selectors::<S>(&mut self.language, globals);
    }

    /// Whether what is shown now is a translation.
    #[inline]
    pub(super) fn is_translating(&self) -> bool {
        S::IS_TRANSLATED && self.language.translation.is_some()
    }

    /// A text that was made to be shown, as the story itself must have it.
    pub(super) fn in_source(&self, text: &Text<S::Effect>) -> Text<S::Effect> {
        if S::IS_TRANSLATED && self.is_translating() {
            text.translated(&Language::source(self.tables))
        } else {
            text.clone()
        }
    }
}

#[inline]
fn read_selectors<S: Script>(language: &mut Language, globals: &S::Globals) {
    if let Some(ranks @ [_, ..]) = language.translation.map(|it| it.selectors) {
        language.selectors.clear();
        language.selectors.extend(ranks.iter().map(|rank| S::selector(*rank, globals)));
    }
}

/// `join_text` in a translated story.
#[inline(never)]
pub fn join_lines<E: Clone>(texts: &List<Text<E>>, link: &Text<E>, at: At) -> Trapped<Text<E>> {
    let mut joined = join_text(texts, link, at)?;
    let parts: Vec<_> = [link].into_iter().chain(texts.iter()).map(Part::Text).collect();
    joined.origin_mut().keep(Form::Join, &parts);
    Ok(joined)
}
