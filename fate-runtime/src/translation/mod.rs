//! The language that a story is shown in. It changes what is shown, and nothing else.

pub(crate) mod phrases;
pub mod plural;

pub use phrases::PHRASES;

use crate::tables::{Tables, Translation};
use crate::value::{Form, Locale, Message};

#[derive(Clone)]
pub(crate) struct Language {
    tables: &'static Tables,
    /// Among the story's languages, of which the source is the first.
    pub index: usize,
    /// `None` for the source.
    pub translation: Option<&'static Translation<'static>>,
    /// The value of each global that the translation selects on.
    pub selectors: Vec<&'static str>,
}

impl Language {
    pub fn source(tables: &'static Tables) -> Self {
        Self { tables, index: 0, translation: None, selectors: Vec::new() }
    }

    /// `None` if the story has no such language.
    pub fn new(tables: &'static Tables, index: usize) -> Option<Self> {
        let translation = if index == 0 { None } else { Some(tables.translation(index)?) };
        Some(Self { index, translation, ..Self::source(tables) })
    }

    #[inline]
    pub fn pattern_of(&self, message: &'static Message<'static>) -> &'static Message<'static> {
        let translated = self.translation.and_then(|it| it.messages.get(message.2.number as usize));
        translated.and_then(Option::as_ref).unwrap_or(message)
    }

    fn rules(&self, is_ordinal: bool) -> &'static [u32] {
        self.translation.map_or(&[], |it| if is_ordinal { it.ordinal } else { it.cardinal })
    }
}

impl Locale for Language {
    fn is_source(&self) -> bool {
        self.translation.is_none()
    }

    fn pattern(&self, form: &Form) -> Option<&'static Message<'static>> {
        let message = match form {
            Form::Line(message) => message,
            Form::Saved(id, shape) => {
                self.tables.find_message(id).filter(|it| it.2.shape == *shape)?
            }
            Form::Join | Form::Glue => return None,
        };
        Some(self.pattern_of(message))
    }

    fn int_category(&self, number: i64, is_ordinal: bool) -> &'static str {
        plural::of_int(self.rules(is_ordinal), number)
    }

    fn float_category(&self, number: f64, is_ordinal: bool) -> &'static str {
        plural::of_float(self.rules(is_ordinal), number)
    }

    fn selector(&self, index: u32) -> &'static str {
        self.selectors.get(index as usize).copied().unwrap_or_default()
    }
}

/// The index among `codes` of the language that suits `wanted` best: `pt-BR` falls back to `pt`,
/// and then to any other `pt`.
pub fn find_language<'a>(
    codes: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Option<usize> {
    let wanted = wanted.split(['.', '@']).next()?.replace('_', "-");
    let mut prefixes = std::iter::successors(Some(&*wanted), |it| Some(it.rsplit_once('-')?.0));
    let find = |prefix: &str| codes.clone().position(|code| code.eq_ignore_ascii_case(prefix));
    let primary = |code: &str| code.split('-').next().map(str::to_ascii_lowercase);
    prefixes.find_map(find).or_else(|| codes.clone().position(|it| primary(it) == primary(&wanted)))
}
