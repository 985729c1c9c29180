//! The messages and positions that generated code refers to by number.

use fate_runtime::support::{
    Entry, Gap, Identity, Listing, Message, Page, Site, Translation, Wiring, site,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::tokens::number;
use super::{Emitter, Purpose, SceneCode};
use crate::lowered::{self, ArgumentKind, Catalogue, Memory, Piece, Subject};
use crate::program::Id;
use crate::source::Span;

/// The first words of a message, and then its gaps.
type Flat<'s> = (&'s str, Vec<(Gap, &'s str)>);

/// What a [`Page`] borrows.
struct Entries<'s> {
    name: &'s str,
    messages: Vec<(Flat<'s>, Identity<'s>)>,
    sites: Vec<Site>,
    points: Vec<Site>,
    memories: Vec<u32>,
}

impl Emitter<'_> {
    /// The pages that follow those of the sequences, in order.
    pub(super) fn named_pages(&self) -> impl Iterator<Item = &lowered::Page> {
        self.story.functions().map(|function| &function.page).filter(|page| page.name.is_some())
    }

    /// The definition of `tables()`, and the tables packed. `apart` has a player's scenes.
    pub(super) fn tables(
        &self,
        catalogue: &Catalogue,
        outline: &[u8],
        apart: &[SceneCode],
    ) -> (TokenStream, Vec<u8>) {
        let scenes = self.story.scenes.values().zip(self.program.sequences.values()).map(
            |(scene, sequence)| Entries {
                name: &sequence.name,
                points: scene.layout.points.iter().map(|point| self.site(point.span)).collect(),
                ..self.entries(&scene.function.page, catalogue)
            },
        );
        let speakers = Some(&self.story.speakers).filter(|page| !page.is_empty());
        let others = self.named_pages().chain(speakers).map(|page| self.entries(page, catalogue));
        let entries: Vec<_> = scenes.chain(others).collect();
        let messages: Vec<Vec<_>> = entries
            .iter()
            .map(|it| {
                it.messages
                    .iter()
                    .map(|((words, gaps), identity)| Message(words, gaps, *identity))
                    .collect()
            })
            .collect();
        let wirings = self.story.scenes.values().zip(apart).map(|(scene, code)| {
            let own = scene.wiring.as_ref().map(|it| (&it.entries[..], &it.points[..]));
            let (entries, points) = own.unwrap_or((&[Entry::Arm(0)], &[0]));
            Wiring { code: code.key, entries, points }
        });
        let mut wirings = wirings.fuse();
        let pages = entries.iter().zip(&messages).map(|(it, messages)| Page {
            wiring: wirings.next().unwrap_or(Page::EMPTY.wiring),
            name: it.name,
            messages,
            sites: &it.sites,
            points: &it.points,
            memories: &it.memories,
        });
        let files: Vec<_> = self.sources.files().iter().map(|file| file.name.as_str()).collect();
        let speakers: Vec<_> = self.program.speakers.values().map(|it| it.name.as_str()).collect();
        let named: Vec<_> = self.program.entries.values().map(|it| it.name.as_str()).collect();
        let translations: Vec<_> = [Vec::new()]
            .into_iter()
            .chain(catalogue.languages.iter().map(|it| self.translation(it, catalogue)))
            .collect();
        let languages: Vec<_> =
            self.program.translations.codes().zip(translations.iter().map(Vec::as_slice)).collect();
        let pages = &pages.collect::<Vec<_>>();
        let listing = Listing {
            files: &files,
            pages,
            outline,
            speakers: &speakers,
            entries: &named,
            languages: &languages,
        };

        let packed = listing.pack();
        let contents = match self.purpose {
            Purpose::Readable => written_out(&listing),
            Purpose::Embedded => {
                let packed = Literal::byte_string(&packed);
                quote!(rt::Tables::unpack(#packed))
            }
            Purpose::Player => quote!(rt::Tables::unpack(&[])),
        };
        let items = quote! {
            static TABLES: ::std::sync::OnceLock<rt::Tables> = ::std::sync::OnceLock::new();

            /// `Line(3)` and `At(3)` in a function are the fourth message and site on its page.
            fn tables() -> rt::Tables {
                #contents
            }
        };
        (items, packed)
    }

    fn translation(&self, language: &lowered::Translation, catalogue: &Catalogue) -> Vec<u8> {
        let pages =
            self.story.functions().map(|function| &function.page).chain([&self.story.speakers]);
        let count = catalogue.identities.values().map(|it| it.0 as usize + 1).max().unwrap_or(0);
        let mut flats = vec![None; count];
        for message in pages.flat_map(|page| &page.messages) {
            let number = catalogue.identities[&message.key()].0;
            flats[number as usize] = language.patterns.get(&number).map(|pattern| {
                let mut flat = Flat::default();
                flatten(message, pattern, &mut flat);
                flat
            });
        }
        let messages = (0..).zip(&flats).map(|(number, flat)| {
            flat.as_ref().map(|(words, gaps)| {
                Message(words, gaps, Identity { number, ..Identity::default() })
            })
        });
        let selectors: Vec<_> = language.selectors.iter().map(|global| global.0).collect();
        let phrases: Vec<_> =
            language.phrases.iter().map(|(key, words)| (&**key, &**words)).collect();
        let [cardinal, ordinal] = &language.rules;
        Translation {
            messages: &messages.collect::<Vec<_>>(),
            cardinal,
            ordinal,
            selectors: &selectors,
            phrases: &phrases,
        }
        .pack()
    }

    fn entries<'s>(&'s self, page: &'s lowered::Page, catalogue: &'s Catalogue) -> Entries<'s> {
        let messages = page.messages.iter().map(|message| {
            let speaker = message.speaker.map(|speaker| (Gap::Speaker(speaker.0), ""));
            let mut flat = ("", Vec::from_iter(speaker));
            flatten(message, &message.pattern, &mut flat);
            let (number, id) = &catalogue.identities[&message.key()];
            (flat, Identity { id, number: *number, shape: message.shape() })
        });
        let memories = page.memories.iter().map(|memory| match memory {
            Memory::Vary(vary) => vary.index() as u32,
            Memory::Entry(entry) => entry.index() as u32,
            Memory::Once(once) => once.index() as u32,
            Memory::Scene(sequence) => sequence.index() as u32,
        });
        let sites = page.sites.iter().map(|span| self.site(*span)).collect();
        Entries {
            name: "",
            messages: messages.collect(),
            sites,
            points: Vec::new(),
            memories: memories.collect(),
        }
    }

    fn site(&self, span: Span) -> Site {
        let location = self.sources.locate(span);
        site(span.file.0, location.line, location.column)
    }
}

/// No two stretches of words are neighbours in a pattern.
fn flatten<'s>(message: &lowered::Message, pieces: &'s [Piece], flat: &mut Flat<'s>) {
    let can_be_empty = |index: u32| {
        matches!(message.arguments[index as usize].kind, ArgumentKind::Str | ArgumentKind::Text)
    };
    for piece in pieces {
        match piece {
            Piece::Words(words) => *flat.1.last_mut().map_or(&mut flat.0, |gap| &mut gap.1) = words,
            Piece::Value(index) if message.closes_up && can_be_empty(*index) => {
                flat.1.push((Gap::Value(*index), ""))
            }
            Piece::Value(index) | Piece::Open(index) => flat.1.push((Gap::Argument(*index), "")),
            Piece::Keyed(subject, cases, other) => {
                flat.1.push((
                    match *subject {
                        Subject::Match(index) => Gap::Match(index),
                        Subject::Plural(index) => Gap::Plural(index),
                        Subject::Ordinal(index) => Gap::Ordinal(index),
                        Subject::Global(index) => Gap::Global(index),
                    },
                    "",
                ));
                for (key, pieces) in
                    cases.iter().map(|(key, pieces)| (&**key, pieces)).chain([("", other)])
                {
                    flat.1.extend([(Gap::Key, key), (Gap::Or, "")]);
                    flatten(message, pieces, flat);
                }
                flat.1.push((Gap::End, ""));
            }
            Piece::Close => flat.1.push((Gap::Close, "")),
            Piece::Select(index, alternatives) => {
                for (rank, alternative) in alternatives.iter().enumerate() {
                    flat.1.push((if rank == 0 { Gap::Select(*index) } else { Gap::Or }, ""));
                    flat.1.extend(alternative.is_empty().then_some((Gap::Nothing, "")));
                    flatten(message, alternative, flat);
                }
                // For a `vary once` that has run out.
                if message.closes_up {
                    flat.1.extend([(Gap::Or, ""), (Gap::Nothing, "")]);
                }
                flat.1.push((Gap::End, ""));
            }
        }
    }
}

fn written_out(listing: &Listing<'_>) -> TokenStream {
    let (files, pages) = (listing.files, listing.pages.iter().map(written_page));
    let outline = Literal::byte_string(listing.outline);
    let languages = listing.languages.iter().map(|(code, bytes)| {
        let bytes = Literal::byte_string(bytes);
        quote!((#code, #bytes))
    });
    let (speakers, entries) = (listing.speakers, listing.entries);
    quote! {
        use rt::site;
        static LISTING: rt::Listing<'static> = rt::Listing { files: &[#(#files),*], pages: &[#(#pages),*], outline: #outline, speakers: &[#(#speakers),*], entries: &[#(#entries),*], languages: &[#(#languages),*] };
        rt::Tables::new(LISTING)
    }
}

fn written_page(page: &Page<'_>) -> TokenStream {
    let site = |site: &Site| {
        let numbers = site.map(u32::from_le_bytes).map(number);
        quote!(site(#(#numbers),*))
    };
    let lists: [(_, Vec<_>); 4] = [
        (quote!(messages), page.messages.iter().map(written_message).collect()),
        (quote!(sites), page.sites.iter().map(site).collect()),
        (quote!(points), page.points.iter().map(site).collect()),
        (
            quote!(memories),
            page.memories.iter().map(|it| number(*it)).map(|it| quote!(#it)).collect(),
        ),
    ];
    let lists = lists
        .iter()
        .filter(|list| !list.1.is_empty())
        .map(|(name, list)| quote!(#name: &[#(#list),*],));
    let name = Some(page.name).filter(|name| !name.is_empty()).into_iter();
    quote!(rt::Page { #(name: #name,)* #(#lists)* ..rt::Page::EMPTY })
}

fn written_message(Message(words, gaps, identity): &Message<'_>) -> TokenStream {
    let numbered = |name: TokenStream, index: u32, words: &str| {
        let index = number(index);
        quote!((Gap::#name(#index), #words))
    };
    let gaps = gaps.iter().map(|(gap, words)| match *gap {
        Gap::Argument(index) => numbered(quote!(Argument), index, words),
        Gap::Select(index) => numbered(quote!(Select), index, words),
        Gap::Value(index) => numbered(quote!(Value), index, words),
        Gap::Speaker(index) => numbered(quote!(Speaker), index, words),
        Gap::Nothing => quote!((Gap::Nothing, #words)),
        Gap::Close => quote!((Gap::Close, #words)),
        Gap::Or => quote!((Gap::Or, #words)),
        Gap::End => quote!((Gap::End, #words)),
        Gap::Match(_) | Gap::Plural(_) | Gap::Ordinal(_) | Gap::Global(_) | Gap::Key => {
            unreachable!("translations are always packed")
        }
    });
    let (id, [rank, shape]) = (identity.id, [identity.number, identity.shape].map(number));
    quote!(Message(#words, &[#(#gaps),*], Identity { id: #id, number: #rank, shape: #shape }))
}
