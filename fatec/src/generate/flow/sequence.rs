//! The functions of sequences, and the table that dispatches to them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::arms::Exit;
use super::set_up::SetUp;
use super::{Flow, Layout, Role};
use crate::generate::code::{self, Code};
use crate::generate::scope::Holder;
use crate::generate::spelling::printable;
use crate::generate::{Generator, Purpose};
use crate::program::{Id, Program, SequenceId, Type};

/// rustc compiles modules side by side, and compiles again only those that changed.
const SCENES_IN_MODULE: usize = 50;

impl Generator<'_> {
    pub(in crate::generate) fn sequences(&mut self) -> TokenStream {
        let ids: Vec<_> = self.program.sequences.iter().map(|(id, _)| id).collect();
        let mut items = TokenStream::new();
        let (mut paths, mut procedures) = (Vec::new(), Vec::new());
        for (index, ids) in ids.chunks(SCENES_IN_MODULE).enumerate() {
            let module = if index == 0 {
                format_ident!("scenes")
            } else {
                format_ident!("scenes_{}", index + 1)
            };
            let mut functions = Vec::new();
            for &id in ids {
                let name = self.names.sequences[id.index()].clone();
                procedures
                    .extend(self.facts.plain.contains(&id).then(|| self.procedure(id, &name)));
                functions.push(self.resume_function(id, &name));
                paths.push(quote!(#module::#name));
            }
            items.extend(quote!(mod #module { use super::*; #(#functions)* }));
        }
        if !procedures.is_empty() {
            items.extend(quote! {
                /// The sequences that never pause.
                mod procedures { use super::*; #(#procedures)* }
            });
        }
        items.extend(self.scene_table(&paths));
        items
    }

    fn scene_table(&self, paths: &[TokenStream]) -> TokenStream {
        let (scenes, count) = (&self.names.scenes, code::number(paths.len()));
        let (parameters, world) = (self.world_parameters(&quote!(&mut)), self.world());
        let host = self.facts.calls_host.then(|| quote!(, host: &mut dyn HostCalls));
        quote! {
            enum Scene { #(#scenes),* }

            impl Scene {
                fn jump(self) -> Trapped<Step> {
                    Ok(Step::Jump(self as u32))
                }

                fn visit(self, next: u32) -> Trapped<Step> {
                    Ok(Step::Visit(self as u32, next))
                }

                fn with(self, arguments: Locals) -> Frame {
                    Frame::new(self as u32, arguments)
                }
            }

            type Resume = fn(at: u32, locals: &mut Locals, #parameters) -> Trapped<Step>;

            static SCENES: [Resume; #count] = [#(#paths),*];

            fn resume(frame: &mut Frame, g: &mut Globals, heap: &mut Heap, cx: &mut Context #host) -> Trapped<Step> {
                match SCENES.get(frame.sequence as usize) {
                    Some(scene) => scene(frame.at, &mut frame.locals, #world),
                    None => rt::misfit(),
                }
            }
        }
    }

    pub(in crate::generate) fn scene(&self, sequence: SequenceId) -> TokenStream {
        let name = &self.names.scenes[sequence.index()];
        quote!(Scene::#name)
    }

    /// A frame at the start of `sequence`.
    pub(in crate::generate) fn frame(
        &mut self,
        sequence: SequenceId,
        arguments: &[Code],
    ) -> TokenStream {
        let shape = self.shape_of(&self.program.sequences[sequence].parameters);
        let (scene, arguments) = (self.scene(sequence), code::with_values(shape, arguments));
        quote!(#scene.with(#arguments))
    }

    fn begin_sequence(&mut self, flow: Flow) {
        self.begin_function();
        self.flow = flow;
    }

    fn count_visit(&self, id: SequenceId) -> TokenStream {
        let scene = self.scene(id);
        if self.facts.counted.contains(&id) {
            quote!(cx.count_visit(#scene as u32);)
        } else {
            quote!()
        }
    }

    fn procedure(&mut self, id: SequenceId, name: &Ident) -> TokenStream {
        let sequence = &self.program.sequences[id];
        self.begin_sequence(Flow { is_plain: true, ..Flow::default() });
        let (mut parameters, mut variables) = (Vec::new(), Vec::new());
        for &local in &sequence.parameters {
            let (name, ty) =
                (self.local_name(local), self.rust_type(&self.program.locals[local].ty));
            parameters.push(quote!(#name: #ty));
            variables.push((local, Code::value(quote!(#name))));
        }
        let body = self.run_after(self.count_visit(id), &sequence.body, variables, Exit::Done);
        let (body, world) = (self.body(&body), self.world_parameters(&quote!(&mut)));
        let inline = self.facts.inlined.contains(&id).then(|| quote!(#[inline(always)]));
        quote!(#inline pub(super) fn #name(#(#parameters,)* #world) -> Trapped<()> { #body })
    }

    fn resume_function(&mut self, id: SequenceId, name: &Ident) -> TokenStream {
        let sequence = &self.program.sequences[id];
        let has_set_up = id == Program::TOP_LEVEL && self.purpose != Purpose::Player;
        self.begin_sequence(Flow {
            set_up: has_set_up.then(|| SetUp::of(self.program)),
            ..Flow::default()
        });
        let start = self.point(sequence.body.id, Role::Start, sequence.span);
        let mut body = TokenStream::new();
        if self.facts.splits(sequence.body.id) {
            let opening = self.frame_parameters(id);
            let mut chain = super::arms::Chain::starting_with(self.count_visit(id));
            self.extend(&mut chain, &sequence.body, 0, Some(Exit::Done));
            let first = self.finish(chain, Exit::Done);
            self.add_arm(start, first);
            let [widening, slots] = self.open_frame(id, opening);
            body.extend([widening, self.dispatch(&slots)]);
        } else {
            let variables = self.unpack(
                &sequence.parameters,
                Holder::Let,
                &quote!(rt::take(locals)),
                &mut body,
            );
            body.extend(if self.facts.plain.contains(&id) {
                let arguments: Vec<_> = variables.into_iter().map(|(_, value)| value).collect();
                let call = self.procedure_call(id, &arguments);
                quote!(#call?; rt::DONE)
            } else {
                let whole =
                    self.run_after(self.count_visit(id), &sequence.body, variables, Exit::Done);
                self.body(&whole)
            });
        }
        let (points, slots) =
            (std::mem::take(&mut self.flow.points), std::mem::take(&mut self.scope.slots));
        self.layouts.push(Layout { points, slots, bound: std::mem::take(&mut self.flow.bound) });

        let doc = (self.purpose == Purpose::Readable && id != Program::TOP_LEVEL).then(|| {
            let (file, line) = (
                &self.sources.file(sequence.span.file).name,
                self.sources.locate(sequence.span).line,
            );
            let doc = printable(&format!(" `{}`, from `{file}:{line}`.", sequence.name));
            quote!(#[doc = #doc])
        });
        let (mutable, world) =
            (self.flow.has_goto.then(|| quote!(mut)), self.world_parameters(&quote!(&mut)));
        quote!(#doc pub(super) fn #name(#mutable at: u32, locals: &mut Locals, #world) -> Trapped<Step> { #body })
    }

    /// Gives the parameters the first slots of the frame. Returns what each slot starts with.
    fn frame_parameters(&mut self, id: SequenceId) -> Vec<Code> {
        let mut opening = Vec::new();
        for &local in &self.program.sequences[id].parameters {
            let name = self.local_name(local);
            opening.push(self.enter_scope(local, &Code::value(quote!(#name)), Holder::Frame));
        }
        opening
    }

    /// What widens a new frame from its arguments to all its slots, and what names them.
    fn open_frame(&mut self, id: SequenceId, mut opening: Vec<Code>) -> [TokenStream; 2] {
        let slots = self.scope.slots.clone();
        if slots.is_empty() {
            return Default::default();
        }
        let types: Vec<Option<Type>> = slots
            .iter()
            .map(|slot| (!slot.in_cell).then(|| self.program.locals[slot.local].ty.clone()))
            .collect();
        let (shape, parameters) = (self.shape(&types), &self.program.sequences[id].parameters);
        let mut code = TokenStream::new();
        if slots.len() > parameters.len() || slots.iter().any(|slot| slot.in_cell) {
            for ty in &types[parameters.len()..] {
                opening.push(
                    ty.as_ref().map_or(Code::value(quote!(rt::Cell::default())), |ty| {
                        self.default_value(ty)
                    }),
                );
            }
            let mut arguments = TokenStream::new();
            self.unpack(parameters, Holder::Let, &quote!(rt::take(locals)), &mut arguments);
            code.extend(quote!(if at == 0 { #arguments *locals = #shape(#(#opening),*); }));
        }
        let names = slots.iter().map(|slot| self.local_name(slot.local));
        [code, quote!(let #shape(#(#names),*) = locals else { return rt::misfit() };)]
    }
}
