//! What the runtime's machine needs of a story: its types, its frames and its resume functions.

use proc_macro2::TokenStream;
use quote::quote;

use super::reflect::{Form, Variant};
use crate::emit::code::scene_module;
use crate::emit::tokens::{ident, number, parameter, with_values};
use crate::emit::types::{world_name, world_parameter};
use crate::emit::{Emitter, Purpose};
use crate::lowered::{Access, SceneUse};
use crate::program::{Id, SequenceId};

impl Emitter<'_> {
    pub(super) fn machine(&self, reflection: &mut TokenStream) -> TokenStream {
        let (scenes, resume) = (self.scenes(), self.resume());
        let (heap, locals) = (self.heap(reflection), self.locals(reflection));
        let has_frames = self.story.derived.scene_uses.contains(&SceneUse::Frame);
        let frame = has_frames.then(|| {
            quote!(
                type Frame = rt::Frame<Locals>;
            )
        });
        let cells = self.story.derived.cells.iter().enumerate().filter(|(_, (key, _))| key.0);
        let (parts, ended): (Vec<_>, Vec<_>) =
            cells.map(|(part, (_, name))| (number(part), ident(name))).unzip();
        let end_locals = (!ended.is_empty()).then(|| {
            quote! {
                fn end_locals(heap: &mut Heap, kept: &dyn Fn() -> Vec<(usize, rt::Cell)>) {
                    let kept = kept();
                    #(heap.#ended.release_all_but(#parts, &kept);)*
                }
            }
        });
        let instructions = self.program.sequences.iter().filter(|it| it.1.is_instruction);
        let instructions: Vec<_> = instructions.map(|it| number(it.0.index())).collect();
        let instructions = (!instructions.is_empty())
            .then(|| quote!(const INSTRUCTIONS: &[u32] = &[#(#instructions),*];));
        let playable = (!self.story.calls_host)
            .then(|| quote!(impl rt::Playable for Story { type Script = Script; }));
        let host = self.story.calls_host.then(|| quote!(, host));
        let alone = self.without_host(quote!(resume(frame, g, heap, cx #host)));
        let (initialise, selectors) = (self.initialise(), self.selectors());
        let open = self.open();
        let early = Some(self.program.early_declarations()).filter(|count| *count > 0).map(number);
        let early = early.map(|count| quote!(const EARLY: usize = #count;));
        quote! {
            #scenes
            #resume
            #open type Context = rt::Context<Script>;
            #frame
            #heap
            #locals

            /// Names this story's types for the runtime.
            #[derive(Clone, Debug)]
            pub struct Script;

            impl rt::Script for Script {
                type Globals = Globals;
                type Heap = Heap;
                type Locals = Locals;
                type Effect = Effect;
                type Command = Command;
                type Input = Input;

                #early
                #selectors
                #instructions

                fn tables() -> &'static rt::Tables {
                    TABLES.get_or_init(tables)
                }

                #[inline]
                fn resume(frame: &mut rt::Frame<Locals>, g: &mut Globals, heap: &mut Heap, cx: &mut Context) -> Trapped<Step> {
                    #alone
                }

                #initialise
                #end_locals
            }

            #playable
        }
    }

    pub(super) fn without_host(&self, call: TokenStream) -> TokenStream {
        if self.story.calls_host { quote!(rt::without_host(|host| #call)) } else { call }
    }

    fn initialise(&self) -> Option<TokenStream> {
        let world: Vec<_> = self.shared_world().map(|it| ident(world_name(it))).collect();
        let arms = self.story.first_values.iter().map(|(global, function)| {
            let (rank, field) =
                (number(global.index()), ident(&self.story.names.globals[global.index()]));
            let function = ident(&function.bodies[0].name);
            let value = self.without_host(quote!(first_values::#function(0, #(#world),*)));
            quote!(#rank => g.#field = #value?,)
        });
        let heap = parameter("heap", self.story.uses_heap);
        (!self.story.first_values.is_empty()).then(|| {
            quote! {
                fn initialise(global: u32, g: &mut Globals, #heap: &Heap, cx: &mut Context) -> Trapped<bool> {
                    match global {
                        #(#arms)*
                        _ => return Ok(false),
                    }
                    Ok(true)
                }
            }
        })
    }

    pub(in crate::emit) fn scene(&self, sequence: SequenceId) -> TokenStream {
        let name = ident(&self.story.names.scenes[sequence.index()]);
        quote!(Scene::#name)
    }

    /// A frame at the start of `sequence`.
    pub(super) fn frame(
        &self,
        sequence: SequenceId,
        arguments: &[impl quote::ToTokens],
    ) -> TokenStream {
        let variant = ident(
            self.story.scenes[sequence].layout.arguments.variant.as_deref().unwrap_or("None"),
        );
        let (scene, arguments) =
            (self.scene(sequence), with_values(quote!(Locals::#variant), arguments));
        quote!(#scene.with(#arguments))
    }

    fn scenes(&self) -> TokenStream {
        let (uses, scenes) =
            (&self.story.derived.scene_uses, self.story.names.scenes.iter().map(|it| ident(it)));
        let methods = uses.iter().map(|it| match it {
            SceneUse::Number => quote!(),
            SceneUse::Jump => quote!(
                fn jump(self) -> Trapped<Step> {
                    Ok(Step::Jump(self as u32))
                }
            ),
            SceneUse::Visit => quote!(
                fn visit(self, next: u32) -> Trapped<Step> {
                    Ok(Step::Visit(self as u32, next))
                }
            ),
            SceneUse::Frame => quote!(
                fn with(self, arguments: Locals) -> Frame {
                    Frame::new(self as u32, arguments)
                }
            ),
        });
        let methods: TokenStream = methods.collect();
        let methods = (!methods.is_empty()).then(|| quote!(impl Scene { #methods }));
        if uses.is_empty() {
            TokenStream::new()
        } else {
            quote!(enum Scene { #(#scenes),* } #methods)
        }
    }

    fn resume(&self) -> TokenStream {
        let paths = self.story.names.sequences.iter().enumerate().map(|(index, name)| {
            let (module, name) = (scene_module(index), ident(name));
            quote!(#module::#name)
        });
        let parameters =
            self.shared_world().map(|world| world_parameter(world, Access::Write, true));
        let (world, count) =
            (self.shared_world().map(|it| ident(world_name(it))), number(self.story.scenes.len()));
        let heap = parameter("heap", self.story.uses_heap);
        let host = self.story.calls_host.then(|| quote!(, host: &mut dyn HostCalls));
        let (scenes, call) = match self.purpose {
            Purpose::Player => (
                quote! {
                    static SCENES: ::std::sync::OnceLock<rt::Scenes<Resume>> = ::std::sync::OnceLock::new();

                    pub fn supply(tables: &'static [u8], groups: &[&[(u64, Resume)]]) {
                        let tables = TABLES.get_or_init(|| rt::Tables::unpack(tables));
                        SCENES.get_or_init(|| rt::Scenes::new(tables, groups));
                    }
                },
                quote! {
                    let scenes = SCENES.get().expect("the scenes have been supplied");
                    scenes.resume(frame.sequence, frame.at, cx, |scene, at, cx| scene(at, &mut frame.locals, #(#world),*))
                },
            ),
            _ => (
                quote!(static SCENES: [Resume; #count] = [#(#paths),*];),
                quote! {
                    match SCENES.get(frame.sequence as usize) {
                        Some(scene) => scene(frame.at, &mut frame.locals, #(#world),*),
                        None => rt::misfit(),
                    }
                },
            ),
        };
        let open = self.open();
        quote! {
            #open type Resume = fn(at: u32, locals: &mut Locals, #(#parameters),*) -> Trapped<Step>;

            #scenes

            fn resume(frame: &mut rt::Frame<Locals>, g: &mut Globals, #heap: &mut Heap, cx: &mut Context #host) -> Trapped<Step> {
                #call
            }
        }
    }

    fn heap(&self, reflection: &mut TokenStream) -> TokenStream {
        let cells = &self.story.derived.cells;
        if cells.is_empty() {
            let open = self.open();
            return quote!(#open type Heap = rt::NoHeap;);
        }
        let (names, types) = (
            cells.values().map(|name| ident(name)),
            cells.keys().map(|(_, ty)| self.rust_type(ty)),
        );
        let open = self.open();
        let fields =
            Form::Record(cells.values().map(|name| (ident(name), name.as_str())).collect());
        reflection.extend(fields.reflected(&quote!(Heap)));
        quote! {
            /// What `allocate!` made, and the locals whose address is taken.
            #[derive(Clone, Default)]
            pub struct Heap { #(#open #names: rt::Cells<#types>),* }
        }
    }

    fn locals(&self, reflection: &mut TokenStream) -> TokenStream {
        let shapes = &self.story.derived.shapes;
        if shapes.is_empty() {
            let open = self.open();
            return quote!(#open type Locals = rt::NoLocals;);
        }
        let shapes = shapes.iter().map(|(slots, name)| {
            let types = slots
                .iter()
                .map(|slot| slot.as_ref().map_or(quote!(rt::Cell), |ty| self.rust_type(ty)));
            Variant::of_frame(name, types.collect())
        });
        let variants: Vec<_> =
            [Variant::new("None", "", Vec::new())].into_iter().chain(shapes).collect();
        let definitions: Vec<_> = variants.iter().map(Variant::definition).collect();
        reflection.extend(Form::Variants(variants).reflected(&quote!(Locals)));
        quote! {
            /// The variables of a frame. Sequences with the same types of variables share a variant.
            #[derive(Clone, Default)]
            pub enum Locals { #[default] #(#definitions),* }
        }
    }
}
