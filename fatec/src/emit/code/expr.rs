//! Expressions and places.

use fate_runtime::support::grouped;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::fragment::{Fragment, Tightness};
use super::{Printer, Tail};
use crate::emit::tokens::{applied, ident, joined, number, tuple, with_values};
use crate::emit::types::world_name;
use crate::lowered::{Access, Callee, Closure, Constructor, Expr, Holder, Place, Routine, Ty};
use crate::program::{Id, Type};

impl Printer<'_> {
    pub(super) fn expr(&self, expr: &Expr) -> Fragment {
        let tokens = match expr {
            Expr::Int(number) => return int(*number),
            Expr::Float(number) => {
                return signed(Literal::f64_unsuffixed(*number), number.is_sign_negative());
            }
            Expr::Bool(truth) => quote!(#truth),
            Expr::Str(string) => quote!(#string),
            Expr::Number(index) | Expr::Point(index) => number(*index).into_token_stream(),
            Expr::Site(entry) => self.site(*entry),
            Expr::Line(entry) => applied(quote!(Line), [self.entry(*entry)]),
            Expr::Memory(entry) => return Fragment::loose(self.entry(*entry)),
            Expr::Scene(sequence) => {
                let scene = self.emitter.scene(*sequence);
                return Fragment::loose(quote!(#scene as u32));
            }
            Expr::Default(Ty::Story(ty)) => self.emitter.default_value(ty),
            Expr::Default(ty) => {
                let ty = self.emitter.ty(ty);
                quote!(#ty::default())
            }
            Expr::World(world, _) => ident(world_name(*world)).into_token_stream(),
            Expr::Copy(place) | Expr::Move(place) => return self.place(place, Access::Read),
            Expr::Clone(place) => {
                let place = self.place(place, Access::Read).receiver();
                quote!(#place.clone())
            }
            Expr::Take(place) => with_values(
                quote!(rt::take),
                &[self.place(place, Access::Write).borrowed_mutably()],
            ),
            Expr::Borrow(place, access) => {
                let place = self.place(place, *access);
                let reference = if *access == Access::Read {
                    place.borrowed()
                } else {
                    place.borrowed_mutably()
                };
                return Fragment::new(reference, Tightness::Prefix);
            }
            Expr::Construct(constructor, parts) => {
                return self.construct(constructor, parts);
            }
            Expr::Call(callee, operands) => {
                let attempt = callee.can_fault().then(|| quote!(?));
                joined([self.call(callee, operands)].into_iter().chain(attempt))
            }
            Expr::Not(operand) => {
                let operand = self.expr(operand).at_least(Tightness::Prefix);
                return Fragment::new(quote!(!#operand), Tightness::Prefix);
            }
            Expr::All(operands) => {
                let operands =
                    operands.iter().map(|it| self.expr(it).at_least(Tightness::Comparison));
                return Fragment::new(quote!(#(#operands)&&*), Tightness::And);
            }
            Expr::Any(operands) => {
                let operands = operands.iter().map(|it| self.expr(it).at_least(Tightness::And));
                return Fragment::new(quote!(#(#operands)||*), Tightness::Or);
            }
            Expr::ToFloat(operand) => {
                let operand = self.expr(operand).at_least(Tightness::Prefix);
                return Fragment::loose(quote!(#operand as f64));
            }
            Expr::Compare(it) => {
                let [left, right] = [&it.left, &it.right]
                    .map(|it| self.place(it, Access::Read).at_least(Tightness::Prefix));
                let operator = match it.operator {
                    "==" => quote!(==),
                    "!=" => quote!(!=),
                    "<" => quote!(<),
                    "<=" => quote!(<=),
                    ">" => quote!(>),
                    _ => quote!(>=),
                };
                return Fragment::new(quote!(#left #operator #right), Tightness::Comparison);
            }
            Expr::Closure(closure) => return Fragment::loose(self.closure(closure)),
            Expr::Block(_) | Expr::If(_) | Expr::Match(_) => {
                return Fragment::loose(self.compound(expr, Tail::More));
            }
        };
        Fragment::tight(tokens)
    }

    fn exprs(&self, exprs: &[Expr]) -> Vec<Fragment> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn entry(&self, entry: u32) -> TokenStream {
        match (self.function.page.name.as_deref().map(ident), number(entry)) {
            (None, entry) => quote!(#entry),
            (Some(page), _) if entry == 0 => quote!(#page),
            (Some(page), entry) => quote!(#page + #entry),
        }
    }

    fn site(&self, entry: u32) -> TokenStream {
        applied(quote!(At), [self.entry(entry)])
    }

    pub(super) fn place(&self, place: &Place, access: Access) -> Fragment {
        let receiver = |whole: &Place| self.place(whole, access).receiver();
        let (behind, get, at): (fn(TokenStream) -> Fragment, _, _) = match access {
            Access::Read => (Fragment::shared, "get", "at"),
            Access::Write => (Fragment::unique, "get_mut", "at_mut"),
        };
        match place {
            Place::Variable(variable) => {
                let name = self.name(*variable).into_token_stream();
                match self.function.variables[*variable].holder {
                    Holder::Owned => Fragment::tight(name),
                    Holder::Shared => Fragment::shared(name),
                    Holder::Unique | Holder::Slot => Fragment::unique(name),
                }
            }
            Place::Global(global) => {
                let name = ident(&self.emitter.story.names.globals[global.index()]);
                Fragment::tight(quote!(g.#name))
            }
            Place::Locals => Fragment::unique(quote!(locals)),
            Place::Random => Fragment::tight(quote!(cx.random)),
            Place::Cells(cells) => {
                let cells = ident(cells);
                Fragment::tight(quote!(heap.#cells))
            }
            Place::Cell(cells, variable, site) => {
                let (cells, get, site) = (ident(cells), ident(get), self.site(*site));
                let cell = self.place(&Place::Variable(*variable), Access::Read);
                behind(quote!(heap.#cells.#get(#cell, #site)?))
            }
            Place::Field(whole, member) => {
                let (whole, member) = (receiver(whole), self.emitter.member(*member));
                Fragment::tight(quote!(#whole.#member))
            }
            Place::Element(whole, index, site) => {
                let (whole, at, index, site) =
                    (receiver(whole), ident(at), self.expr(index), self.site(*site));
                behind(quote!(#whole.#at(#index, #site)?))
            }
            Place::Entry(whole, key, site) => {
                let (whole, at, site) = (receiver(whole), ident(at), self.site(*site));
                let key = self.place(key, Access::Read).borrowed();
                behind(quote!(#whole.#at(#key, #site)?))
            }
            Place::Target(pointer, site) => {
                let (pointer, get, site) =
                    (self.place(pointer, Access::Read).receiver(), ident(get), self.site(*site));
                let heap = self.emitter.story.uses_heap.then(|| quote!(, heap));
                behind(quote!(#pointer.#get(#site, g #heap)?))
            }
            Place::Behind(reference) => {
                Fragment::shared(self.expr(reference).at_least(Tightness::Postfix))
            }
            Place::Temporary(value) => self.expr(value),
        }
    }

    /// Without the `?` of one that can fault.
    pub(super) fn call(&self, callee: &Callee, operands: &[Expr]) -> TokenStream {
        let names = &self.emitter.story.names;
        let function = |path: TokenStream, name: &str| {
            self.apply(joined([path, ident(name).into_token_stream()]), operands)
        };
        match callee {
            Callee::Routine(routine) | Callee::Lookup(routine, _) => {
                self.routine(*routine, operands)
            }
            Callee::Collect(ty) => {
                let (items, ty) = (self.receiver(&operands[0]), self.emitter.rust_type(ty));
                quote!(#items.collect::<#ty>())
            }
            Callee::Computation(id) => {
                function(quote!(computations::), &names.computations[id.index()])
            }
            Callee::Host(id) | Callee::Given(id) => {
                function(quote!(ask_host::), &names.host_calls[id.index()])
            }
            Callee::Procedure(id) => function(quote!(procedures::), &names.sequences[id.index()]),
            Callee::Visited(id, site) => {
                let (call, site) = (self.call(&Callee::Procedure(*id), operands), self.site(*site));
                quote!(rt::visited(#call, #site))
            }
            Callee::Part(index) => function(quote!(), &self.function.bodies[*index].name),
        }
    }

    fn routine(&self, routine: Routine, operands: &[Expr]) -> TokenStream {
        if let Some(method) = routine.path().strip_prefix('.') {
            let (receiver, method) = (self.receiver(&operands[0]), ident(method));
            return self.apply(joined([receiver, quote!(.#method)]), &operands[1..]);
        }
        let segments =
            routine.path().split("::").map(|name| (!name.is_empty()).then(|| ident(name)));
        self.apply(quote!(#(#segments)::*), operands)
    }

    fn apply(&self, function: TokenStream, operands: &[Expr]) -> TokenStream {
        applied(function, operands.iter().map(|operand| self.expr(operand).into_token_stream()))
    }

    /// Rust borrows a receiver by itself.
    fn receiver(&self, operand: &Expr) -> TokenStream {
        match operand {
            Expr::Borrow(place, access) => self.place(place, *access).receiver(),
            _ => self.expr(operand).receiver(),
        }
    }

    fn construct(&self, constructor: &Constructor, values: &[Expr]) -> Fragment {
        let parts = &self.exprs(values)[..];
        let (emitter, names, derived) =
            (self.emitter, &self.emitter.story.names, &self.emitter.story.derived);
        let variant = |ty: &str, variant: &str| {
            let (ty, variant) = (ident(ty), ident(variant));
            with_values(quote!(#ty::#variant), parts)
        };
        Fragment::tight(match constructor {
            Constructor::Whole(ty @ Type::Struct(id)) => {
                let (path, fields) =
                    (emitter.type_path(ty), names.fields[id.index()].iter().map(|it| ident(it)));
                return Fragment::new(quote!(#path { #(#fields: #parts),* }), Tightness::Struct);
            }
            Constructor::Whole(Type::Pair(..) | Type::Tuple(_)) | Constructor::Tuple => {
                tuple(parts)
            }
            Constructor::Whole(ty @ Type::Subtype(_)) => with_values(emitter.type_path(ty), parts),
            Constructor::Whole(collection) => {
                let path = emitter.type_path(collection);
                quote!(#path::from([#(#parts),*]))
            }
            Constructor::Array => quote!([#(#parts),*]),
            Constructor::Variant(Type::Maybe(ty), 0) => {
                let ty = emitter.rust_type(ty);
                quote!(None::<#ty>)
            }
            Constructor::Variant(ty, index) => with_values(self.variant(ty, *index), parts),
            Constructor::Effect(effect) => variant("Effect", &names.effects[effect.index()]),
            Constructor::Command(command) => variant("Command", &names.commands[command.index()]),
            Constructor::Tag(tag) => variant("Tag", &names.tags[tag.index()]),
            Constructor::Input(input) => variant("Input", &names.inputs[input.index()]),
            Constructor::Pointer(ty, path) => {
                variant(&derived.pointers[ty].name, &derived.pointers[ty].variants[path].name)
            }
            Constructor::Callable(ty, it) => {
                variant(&derived.callables[ty].name, &derived.callables[ty].variants[it].name)
            }
            Constructor::Locals(name) => locals(name.as_deref().unwrap_or("None"), values, parts),
            Constructor::Part(kind) => variant("Part", &format!("{kind:?}")),
            Constructor::Argument(kind) => variant("Argument", &format!("{kind:?}")),
            Constructor::Frame(sequence) => {
                let scene = emitter.scene(*sequence);
                quote!(#scene.with(#(#parts),*))
            }
            Constructor::Prompt(kind) => {
                let (kind, min, max) =
                    (format_ident!("{}", format!("{kind:?}")), &parts[0], &parts[1]);
                quote!(rt::PromptKind::#kind { min: #min, max: #max })
            }
            Constructor::Mode(mode) => {
                let mode = ident(&format!("{mode:?}"));
                quote!(rt::VaryMode::#mode)
            }
        })
    }

    pub(super) fn variant(&self, ty: &Type, index: usize) -> TokenStream {
        match ty {
            Type::Enum(id) => {
                let (path, variant) = (
                    self.emitter.type_path(ty),
                    ident(&self.emitter.story.names.variants[id.index()][index]),
                );
                quote!(#path::#variant)
            }
            _ if index == 0 => quote!(None),
            _ => quote!(Some),
        }
    }

    fn closure(&self, Closure { parameters, body, span }: &Closure) -> TokenStream {
        let parameters = parameters.iter().map(|&(id, is_borrowed)| {
            let variable = &self.function.variables[id];
            if !is_borrowed || variable.holder == Holder::Shared {
                return self.typed(id);
            }
            let (name, ty) = (self.name(id), self.emitter.ty(&variable.ty));
            quote!(&#name: &#ty)
        });
        let code = self.block(body, if span.is_some() { Tail::Result } else { Tail::More });
        if body.stmts.is_empty() {
            quote!(|#(#parameters),*| #code)
        } else {
            quote!(|#(#parameters),*| { #code })
        }
    }
}

/// rustc may take a literal with no suffix for an `i32`. That changes nothing if it is well within
/// that type. A comparison with a type's very limit would draw a warning.
fn int(number: i64) -> Fragment {
    let literal = match number {
        i64::MAX => return Fragment::tight(quote!(i64::MAX)),
        i64::MIN => return Fragment::tight(quote!(i64::MIN)),
        _ if number.unsigned_abs() < i32::MAX as u64 => Literal::i64_unsuffixed(number),
        _ => Literal::i64_suffixed(number),
    };
    signed(literal, number < 0)
}

fn signed(literal: Literal, is_negative: bool) -> Fragment {
    Fragment::new(
        quote!(#literal),
        if is_negative { Tightness::Prefix } else { Tightness::Postfix },
    )
}

/// A frame's variables, which `parts` spell. A group of nothing but defaults is one call.
fn locals(variant: &str, slots: &[Expr], parts: &[Fragment]) -> TokenStream {
    let are_default = slots.iter().map(|slot| matches!(slot, Expr::Default(_)));
    let slots = parts.iter().map(ToTokens::to_token_stream).zip(are_default).collect();
    let groups = grouped(slots, &|group| {
        let (values, are_default): (Vec<_>, Vec<_>) = group.into_iter().unzip();
        if are_default.contains(&false) {
            (tuple(&values), false)
        } else {
            (quote!(rt::blank()), true)
        }
    });
    let (variant, values) = (ident(variant), groups.into_iter().map(|group| group.0));
    with_values(quote!(Locals::#variant), &values.collect::<Vec<_>>())
}
