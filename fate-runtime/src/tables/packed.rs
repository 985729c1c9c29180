//! The tables as one run of bytes, which costs rustc nothing to compile.
//!
//! It holds all the words, the outline and the sites, then numbers: the entries of each kind for
//! the whole story, and how many of them each message and page has.

use super::{Entry, Listing, Page, Translation, Wiring};
use crate::value::{Gap, Identity, Message};

/// The codes of the gaps that have no argument. The others come after them in turns.
const PLAIN_GAPS: [Gap; 5] = [Gap::Close, Gap::Or, Gap::End, Gap::Nothing, Gap::Key];
const NUMBERED_GAPS: [fn(u32) -> Gap; 8] = [
    Gap::Argument,
    Gap::Select,
    Gap::Value,
    Gap::Speaker,
    Gap::Match,
    Gap::Plural,
    Gap::Ordinal,
    Gap::Global,
];

impl Listing<'_> {
    /// The bytes for [`Tables::unpack`](super::Tables::unpack).
    pub fn pack(&self) -> Vec<u8> {
        let (mut index, pages) = (Packer::default(), self.pages.iter());
        let messages = pages.clone().flat_map(|page| page.messages);
        for names in [self.files, self.speakers, self.entries] {
            index.list(names.iter(), |index, name| index.text(name));
        }
        index.list(self.languages.iter(), |index, (code, bytes)| {
            index.text(code);
            index.run(bytes);
        });
        index.messages(messages);
        index
            .list(pages.clone().flat_map(|it| it.memories), |index, it| index.number(*it as usize));
        index.list(pages, |index, page| {
            index.text(page.name);
            let counts =
                [page.messages.len(), page.sites.len(), page.points.len(), page.memories.len()];
            counts.into_iter().for_each(|count| index.number(count));
            index.wiring(page.wiring);
        });

        let mut whole = Packer::default();
        let sites = self.pages.iter().flat_map(|page| page.sites.iter().chain(page.points));
        let sites: Vec<_> = sites.flatten().flatten().copied().collect();
        for run in [index.text.as_bytes(), self.outline, &sites] {
            whole.run(run);
        }
        whole.bytes.append(&mut index.bytes);
        whole.bytes
    }
}

pub(super) fn unpack(bytes: &'static [u8]) -> Option<Listing<'static>> {
    let mut input = Unpacker { bytes, text: "" };
    input.text = str::from_utf8(input.run()?).ok()?;
    let outline = input.run()?;
    let mut sites = input.run()?.as_chunks().0.as_chunks().0;
    let files = input.list(Unpacker::text)?;
    let (speakers, entries) = (input.list(Unpacker::text)?, input.list(Unpacker::text)?);
    let languages = input.list(|input| Some((input.text()?, input.run()?)))?;
    let mut messages = input.messages()?;
    let mut memories = input.list(Unpacker::number)?;
    let pages = input.list(|input| {
        Some(Page {
            name: input.text()?,
            messages: input.share(&mut messages)?,
            sites: input.share(&mut sites)?,
            points: input.share(&mut sites)?,
            memories: input.share(&mut memories)?,
            wiring: input.wiring()?,
        })
    })?;
    let left = [input.bytes.len(), input.text.len(), messages.len(), sites.len()];
    (left == [0; 4] && memories.is_empty()).then_some(Listing {
        files,
        pages,
        outline,
        speakers,
        entries,
        languages,
    })
}

impl Translation<'_> {
    /// The bytes for [`Listing::languages`].
    pub fn pack(&self) -> Vec<u8> {
        let (mut index, mut whole) = (Packer::default(), Packer::default());
        index.number(self.messages.len());
        index.messages(self.messages.iter().flatten());
        for numbers in [self.cardinal, self.ordinal, self.selectors] {
            index.list(numbers.iter(), |index, number| index.number(*number as usize));
        }
        index.list(self.phrases.iter(), |index, (key, words)| {
            index.text(key);
            index.text(words);
        });
        whole.run(index.text.as_bytes());
        whole.bytes.append(&mut index.bytes);
        whole.bytes
    }
}

pub(super) fn unpack_translation(bytes: &'static [u8]) -> Option<Translation<'static>> {
    let mut input = Unpacker { bytes, text: "" };
    input.text = str::from_utf8(input.run()?).ok()?;
    let mut messages = vec![None; input.number()? as usize];
    for message in input.messages()? {
        *messages.get_mut(message.2.number as usize)? = Some(*message);
    }
    let [cardinal, ordinal, selectors] = [(); 3].map(|()| input.list(Unpacker::number));
    let phrases = input.list(|input| Some((input.text()?, input.text()?)))?;
    Some(Translation {
        messages: messages.leak(),
        cardinal: cardinal?,
        ordinal: ordinal?,
        selectors: selectors?,
        phrases,
    })
}

#[derive(Default)]
struct Packer {
    bytes: Vec<u8>,
    text: String,
}

impl Packer {
    fn number(&mut self, number: usize) {
        self.bytes.extend_from_slice(&(number as u32).to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.number(text.len());
        self.text.push_str(text);
    }

    fn run(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.bytes.extend_from_slice(bytes);
    }

    fn messages<'m>(&mut self, messages: impl Iterator<Item = &'m Message<'m>> + Clone) {
        self.list(messages.clone().flat_map(|message| message.1), |index, (gap, words)| {
            index.gap(*gap);
            index.text(words);
        });
        self.list(messages, |index, Message(words, gaps, identity)| {
            index.text(words);
            index.number(gaps.len());
            index.text(identity.id);
            index.number(identity.number as usize);
            index.number(identity.shape as usize);
        });
    }

    /// No paragraph leads to point 0, which so marks an arm.
    fn wiring(&mut self, Wiring { code, entries, points }: Wiring<'_>) {
        self.bytes.extend_from_slice(&code.to_le_bytes());
        self.list(entries.iter(), |index, entry| {
            let numbers = match *entry {
                Entry::Arm(arm) => [arm, 0],
                Entry::Say(line, next) => [line, next],
            };
            numbers.into_iter().for_each(|number| index.number(number as usize));
        });
        self.list(points.iter(), |index, point| index.number(*point as usize));
    }

    fn gap(&mut self, gap: Gap) {
        self.number(match gap {
            Gap::Argument(index)
            | Gap::Select(index)
            | Gap::Value(index)
            | Gap::Speaker(index)
            | Gap::Match(index)
            | Gap::Plural(index)
            | Gap::Ordinal(index)
            | Gap::Global(index) => {
                let kind = NUMBERED_GAPS.iter().take_while(|kind| kind(index) != gap).count();
                PLAIN_GAPS.len() + NUMBERED_GAPS.len() * index as usize + kind
            }
            _ => PLAIN_GAPS.iter().take_while(|plain| **plain != gap).count(),
        });
    }

    fn list<T>(&mut self, items: impl Iterator<Item = T> + Clone, pack: impl Fn(&mut Self, T)) {
        self.number(items.clone().count());
        items.for_each(|item| pack(self, item));
    }
}

struct Unpacker {
    bytes: &'static [u8],
    text: &'static str,
}

impl Unpacker {
    fn number(&mut self) -> Option<u32> {
        let (number, rest) = self.bytes.split_first_chunk()?;
        self.bytes = rest;
        Some(u32::from_le_bytes(*number))
    }

    fn run(&mut self) -> Option<&'static [u8]> {
        let length = self.number()? as usize;
        self.bytes.split_off(..length)
    }

    fn text(&mut self) -> Option<&'static str> {
        let length = self.number()? as usize;
        let (text, rest) = self.text.split_at_checked(length)?;
        self.text = rest;
        Some(text)
    }

    fn messages(&mut self) -> Option<&'static [Message<'static>]> {
        let mut gaps = self.list(|input| Some((input.gap()?, input.text()?)))?;
        let messages = self.list(|it| {
            let (words, gaps) = (it.text()?, it.share(&mut gaps)?);
            Some(Message(
                words,
                gaps,
                Identity { id: it.text()?, number: it.number()?, shape: it.number()? },
            ))
        });
        messages.filter(|_| gaps.is_empty())
    }

    fn wiring(&mut self) -> Option<Wiring<'static>> {
        let code = u64::from(self.number()?) | u64::from(self.number()?) << u32::BITS;
        let entries = self.list(|input| match (input.number()?, input.number()?) {
            (arm, 0) => Some(Entry::Arm(arm)),
            (line, next) => Some(Entry::Say(line, next)),
        })?;
        Some(Wiring { code, entries, points: self.list(Self::number)? })
    }

    fn gap(&mut self) -> Option<Gap> {
        let code = self.number()?;
        Some(match code.checked_sub(PLAIN_GAPS.len() as u32) {
            None => PLAIN_GAPS[code as usize],
            Some(code) => {
                let kinds = NUMBERED_GAPS.len() as u32;
                NUMBERED_GAPS[(code % kinds) as usize](code / kinds)
            }
        })
    }

    fn list<T>(&mut self, mut unpack: impl FnMut(&mut Self) -> Option<T>) -> Option<&'static [T]> {
        let count = self.number()? as usize;
        let mut items = Vec::with_capacity(count.min(self.bytes.len()));
        for _ in 0..count {
            items.push(unpack(self)?);
        }
        Some(items.leak())
    }

    /// Takes the entries of one message or page from those of the whole story.
    fn share<T>(&mut self, all: &mut &'static [T]) -> Option<&'static [T]> {
        all.split_off(..self.number()? as usize)
    }
}
