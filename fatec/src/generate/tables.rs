//! Collects the prose and positions that generated code refers to by number.

use fate_runtime::support::{Listing, PAGE, Site};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Generator, Purpose};
use crate::source::Span;

#[derive(Debug, Default)]
pub(super) struct TableBuilder {
    pub prose: Pages<String>,
    sites: Pages<Site>,
}

impl TableBuilder {
    /// Numbers what follows apart from all that came before.
    pub fn turn_page(&mut self) {
        self.prose.pages.push(Vec::new());
        self.sites.pages.push(Vec::new());
    }
}

#[derive(Debug, Default)]
pub(super) struct Pages<T> {
    pages: Vec<Vec<T>>,
}

impl<T> Pages<T> {
    pub fn push(&mut self, entry: T) -> u32 {
        if self.pages.last().is_none_or(|page| page.len() == PAGE as usize) {
            self.pages.push(Vec::new());
        }
        let page = self.pages.len() - 1;
        self.pages[page].push(entry);
        page as u32 * PAGE + self.pages[page].len() as u32 - 1
    }
}

impl Generator<'_> {
    /// The position that a fault at `span` reports.
    pub(super) fn at(&mut self, span: Span) -> TokenStream {
        let entry = self.tables.sites.push(self.site(span));
        let entry = self.entry(entry);
        quote!(At(#entry))
    }

    pub(super) fn entry(&self, entry: u32) -> Literal {
        let plain = || Literal::u32_unsuffixed(entry);
        if self.purpose == Purpose::Readable && entry >= PAGE {
            format!("{}_{:03}", entry / PAGE, entry % PAGE).parse().unwrap_or_else(|_| plain())
        } else {
            plain()
        }
    }

    fn site(&self, span: Span) -> Site {
        let location = self.sources.locate(span);
        (span.file.0, location.line, location.column)
    }

    /// The definition of `tables()`, and the tables packed.
    pub(super) fn table_items(&self, outline: &[u8]) -> (TokenStream, Vec<u8>) {
        let files: Vec<_> = self.sources.files().iter().map(|file| file.name.as_str()).collect();
        let prose: Vec<Vec<_>> = self
            .tables
            .prose
            .pages
            .iter()
            .map(|page| page.iter().map(String::as_str).collect())
            .collect();
        let points: Vec<Vec<_>> = (self.layouts.iter())
            .map(|layout| layout.points.iter().map(|point| self.site(point.span)).collect())
            .collect();
        let names = self.program.sequences.values().map(|sequence| sequence.name.as_str());
        let listing = Listing {
            files: &files,
            prose: &prose.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            sites: &self.tables.sites.pages.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            sequences: &names.zip(points.iter().map(Vec::as_slice)).collect::<Vec<_>>(),
            outline,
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
        let supply = (self.purpose == Purpose::Player).then(|| {
            quote! {
                pub fn supply_tables(bytes: &'static [u8]) {
                    TABLES.get_or_init(|| rt::Tables::unpack(bytes));
                }
            }
        });
        let items = quote! {
            static TABLES: ::std::sync::OnceLock<rt::Tables> = ::std::sync::OnceLock::new();

            /// `Line(12_003)` and `At(12_003)` are the fourth entry on page 12 of `prose` and `sites`.
            fn tables() -> rt::Tables {
                #contents
            }

            #supply
        };
        (items, packed)
    }
}

fn written_out(listing: &Listing<'_, '_>) -> TokenStream {
    let sites = |sites: &[Site]| {
        let sites = sites.iter().map(|&(file, line, column)| {
            let numbers = [file, line, column].map(Literal::u32_unsuffixed);
            quote!((#(#numbers),*))
        });
        quote!(&[#(#sites),*])
    };
    let files = listing.files;
    let prose = listing.prose.iter().map(|page| quote!(&[#(#page),*]));
    let pages = listing.sites.iter().map(|page| sites(page));
    let sequences = listing.sequences.iter().map(|&(name, points)| {
        let points = sites(points);
        quote!((#name, #points))
    });
    let outline = Literal::byte_string(listing.outline);
    quote! {
        static LISTING: rt::Listing<'static, 'static> = rt::Listing {
            files: &[#(#files),*],
            prose: &[#(#prose),*],
            sites: &[#(#pages),*],
            sequences: &[#(#sequences),*],
            outline: #outline,
        };
        rt::Tables::new(LISTING)
    }
}
