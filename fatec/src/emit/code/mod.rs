//! The functions of sequences, lambdas and computations.

mod expr;
mod fragment;
mod stmt;

use fate_runtime::support::grouped;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::tokens::{applied, braced, ident, joined, number, parameter, tuple};
use super::types::world_parameter;
use super::{Emitter, Purpose, SceneCode};
use crate::lowered::{Body, Function, Holder};
use crate::program::{Id, Program, VariableId};

/// rustc compiles modules side by side, and compiles again only those that changed.
const SCENES_IN_MODULE: usize = 50;

/// Prints the code of one function.
struct Printer<'s> {
    emitter: &'s Emitter<'s>,
    function: &'s Function,
}

/// What follows a block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tail {
    More,
    /// The next round of a loop.
    Round,
    /// Nothing: its result is that of its function or closure.
    Result,
}

/// The module that has the resume function of the sequence with this index.
pub(super) fn scene_module(index: usize) -> Ident {
    match index / SCENES_IN_MODULE {
        0 => format_ident!("scenes"),
        module => format_ident!("scenes_{}", module + 1),
    }
}

impl Emitter<'_> {
    /// For the player, the function of each sequence.
    pub(super) fn scenes_apart(&self) -> Vec<SceneCode> {
        let scenes = self.story.scenes.values().filter(|_| self.purpose == Purpose::Player);
        scenes.map(|scene| SceneCode::new(self.after_name(&scene.function))).collect()
    }

    pub(super) fn functions(&self) -> TokenStream {
        let (story, open) = (self.story, self.open());
        let scenes: Vec<_> = story.scenes.iter().filter(|_| open.is_none()).collect();
        let mut modules = TokenStream::new();
        for scenes in scenes.chunks(SCENES_IN_MODULE) {
            let module = scene_module(scenes[0].0.index());
            let functions = scenes.iter().map(|(id, scene)| {
                let (sequence, function) =
                    (&self.program.sequences[*id], self.function(&scene.function));
                let doc =
                    (self.purpose == Purpose::Readable && *id != Program::TOP_LEVEL).then(|| {
                        let (file, line) = (
                            &self.sources.file(sequence.span.file).name,
                            self.sources.locate(sequence.span).line,
                        );
                        self.doc(&format!("`{}`, from `{file}:{line}`.", sequence.name))
                    });
                joined(doc.into_iter().chain([function]))
            });
            let items = joined(
                [quote!(
                    use super::*;
                )]
                .into_iter()
                .chain(functions),
            );
            modules.extend(braced(quote!(mod #module), items));
        }
        let mut pages = 1_usize..;
        let doc = self.doc("The sequences that never pause.");
        let first_doc = self.doc("For a story that is entered past these globals' declarations.");
        let groups: [(_, Vec<_>); 4] = [
            (quote!(#doc #open mod procedures), story.procedures.iter().collect()),
            (quote!(#open mod lambdas), story.lambdas.values().collect()),
            (quote!(#open mod computations), story.computations.values().collect()),
            (
                quote!(#first_doc mod first_values),
                story.first_values.iter().map(|it| &it.1).collect(),
            ),
        ];
        for (head, functions) in groups {
            let names =
                functions.iter().filter_map(|function| function.page.name.as_deref().map(ident));
            let (names, pages): (Vec<_>, Vec<_>) = names.zip(pages.by_ref().map(number)).unzip();
            let code = functions.iter().map(|function| self.function(function));
            modules.extend((!functions.is_empty()).then(|| {
                quote!(#head { use super::*; #(const #names: u64 = rt::page(#pages);)* #(#code)* })
            }));
        }
        modules
    }

    fn function(&self, function: &Function) -> TokenStream {
        let inline = function.is_inlined.then(|| quote!(#[inline(always)]));
        let visibility = self.open().unwrap_or_else(|| quote!(pub(super)));
        let name = ident(&function.bodies[0].name);
        joined([quote!(#inline #visibility fn #name), self.after_name(function)])
    }

    fn after_name(&self, function: &Function) -> TokenStream {
        let printer = Printer { emitter: self, function };
        let parts = function.bodies[1..].iter().map(|part| {
            let name = ident(&part.name);
            joined([quote!(#[inline(never)] fn #name), printer.body(part, quote!(), false)])
        });
        printer.body(&function.bodies[0], joined(parts), function.is_cached)
    }
}

impl Printer<'_> {
    fn body(&self, body: &Body, parts: TokenStream, is_cached: bool) -> TokenStream {
        let parameters = body.parameters.iter().map(|&parameter| self.typed(parameter));
        let world = body.world.iter().map(|it| world_parameter(it.world, it.access, it.is_used));
        let result = self.emitter.ty(&body.result);
        let (parameters, block) = (parameters.chain(world), self.block(&body.block, Tail::Result));
        let signature = [applied(TokenStream::new(), parameters), quote!(-> Trapped<#result>)];
        let block = match is_cached {
            true => quote! {
                static VALUE: ::std::sync::OnceLock<#result> = ::std::sync::OnceLock::new();
                rt::constant(&VALUE, || { #block })
            },
            false => block,
        };
        braced(joined(signature), joined([parts, block]))
    }

    fn name(&self, variable: VariableId) -> Ident {
        let variable = &self.function.variables[variable];
        parameter(&variable.name, variable.is_read)
    }

    /// The pattern that declares it.
    fn binding(&self, variable: VariableId) -> TokenStream {
        let (name, mutable) = (
            self.name(variable),
            self.function.variables[variable].is_mutable.then(|| quote!(mut)),
        );
        quote!(#mutable #name)
    }

    fn typed(&self, variable: VariableId) -> TokenStream {
        let (binding, variable) = (self.binding(variable), &self.function.variables[variable]);
        let ty = self.emitter.ty(&variable.ty);
        match variable.holder {
            Holder::Owned => quote!(#binding: #ty),
            Holder::Shared => quote!(#binding: &#ty),
            Holder::Unique | Holder::Slot => quote!(#binding: &mut #ty),
        }
    }

    /// The patterns for what a variant holds.
    fn bindings(&self, variables: &[Option<VariableId>]) -> Vec<TokenStream> {
        patterns(variables.iter().map(|it| it.map(|it| self.binding(it))).collect())
    }

    /// The same for a frame, which may have its variables in groups.
    fn slot_bindings(&self, variables: &[Option<VariableId>]) -> Vec<TokenStream> {
        let slots = variables.iter().map(|it| it.map(|it| self.binding(it))).collect();
        patterns(grouped(slots, &|group| {
            group.iter().any(Option::is_some).then(|| tuple(&patterns(group)))
        }))
    }
}

fn patterns(mut bindings: Vec<Option<TokenStream>>) -> Vec<TokenStream> {
    let used = bindings.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let rest = (used < bindings.len()).then(|| quote!(..));
    bindings.drain(..used).map(|it| it.unwrap_or_else(|| quote!(_))).chain(rest).collect()
}
