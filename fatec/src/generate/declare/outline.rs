//! Tells the outline how the generated code holds a story's state.

use std::collections::HashMap;

use fate_runtime::support::outline::Role as Stop;
use proc_macro2::Ident;

use super::callable::Callee;
use super::reflect::Form;
use super::{OpenEnum, Path, erased};
use crate::generate::{Generator, Layout, Point, Role, Slot};
use crate::outline::{self, Held, Representation, Step, Variant};
use crate::program::{LocalId, Sequence, Type};

impl Generator<'_> {
    /// Comes after all code, as the derived types do.
    pub(in crate::generate) fn outline(&self) -> Vec<u8> {
        let sequences = self.program.sequences.values().zip(&self.layouts);
        let heaps = self.derived.cells.keys().map(|(of_locals, ty)| cell(*of_locals, ty));
        let representation = Representation {
            sequences: sequences.map(|(sequence, layout)| self.layout(sequence, layout)).collect(),
            heaps: heaps.collect(),
            variants: self.open_enums(),
        };
        outline::outline(self.program, &representation)
    }

    fn layout(&self, sequence: &Sequence, layout: &Layout) -> outline::Layout {
        let values = |locals: &[LocalId]| {
            let slots = locals.iter().map(|&local| Slot { local, in_cell: false });
            self.slots(&slots.collect::<Vec<_>>())
        };
        let point = |point: &Point| {
            let role = match point.role {
                Role::Start => Stop::Start,
                Role::After => Stop::After,
                Role::Open => Stop::Open,
                Role::Answered => Stop::Answered,
                Role::Chosen => Stop::Chosen,
                Role::Round => Stop::Round,
                Role::Passing => Stop::Passing,
            };
            (point.node, role, 0)
        };
        let mut points: Vec<_> = layout.points.iter().map(point).collect();
        let mut shapes = vec![self.slots(&layout.slots), values(&sequence.parameters)];
        for (point, variables) in &layout.bound {
            points[*point as usize].2 = shapes.len();
            shapes.push(values(variables));
        }
        outline::Layout { points, shapes }
    }

    fn slots(&self, slots: &[Slot]) -> (String, Vec<(LocalId, Held)>) {
        let ty = |slot: &Slot| erased(&self.program.locals[slot.local].ty);
        let shape: Vec<_> = slots.iter().map(|slot| (!slot.in_cell).then(|| ty(slot))).collect();
        let held =
            |slot: &Slot| if slot.in_cell { cell(true, &ty(slot)) } else { Held::Value(ty(slot)) };
        let variant = self.derived.shapes.get(&shape).map(Ident::to_string).unwrap_or_default();
        (variant, slots.iter().map(|slot| (slot.local, held(slot))).collect())
    }

    fn open_enums(&self) -> HashMap<Type, Vec<Variant>> {
        let derived = &self.derived;
        let reflected =
            derived.reflected.iter().map(|it| (it.path.to_string(), &it.form)).collect();
        let pointers = derived.pointers.iter().map(|(target, paths)| {
            let variants = variants(paths, &reflected, |path| pointer(target, path));
            (Type::Ptr(target.clone().into()), variants)
        });
        let lambdas = derived.lambdas.iter().map(|(ty, callees)| {
            (ty.clone(), variants(callees, &reflected, |callee| lambda(ty, callee)))
        });
        let sequences = derived.sequences.iter().map(|(ty, sequences)| {
            (ty.clone(), variants(sequences, &reflected, |id| (Step::Sequence(*id), None)))
        });
        pointers.chain(lambdas).chain(sequences).collect()
    }
}

fn cell(of_locals: bool, ty: &Type) -> Held {
    Held::Cell(if of_locals { "local" } else { "cell" }, ty.clone())
}

fn variants<Key>(
    open: &OpenEnum<Key>,
    reflected: &HashMap<String, &Form>,
    describe: impl Fn(&Key) -> (Step, Option<Held>),
) -> Vec<Variant> {
    let Some(Form::Variants(all)) = reflected.get(&open.name.to_string()) else {
        return Vec::new();
    };
    let keys: HashMap<_, _> = open.variants.iter().map(|(key, ident)| (ident, key)).collect();
    let variant = |variant: &super::reflect::Variant| {
        let (key, holds) =
            keys.get(&variant.ident).map_or((fixed("none"), None), |key| describe(key));
        Variant { name: variant.name.clone(), key, holds }
    };
    all.iter().map(variant).collect()
}

fn fixed(word: &str) -> Step {
    Step::Fixed(word.to_owned())
}

fn pointer(target: &Type, path: &Path) -> (Step, Option<Held>) {
    let to = |whole: &Type| Type::Ptr(whole.clone().into());
    match path {
        Path::Cell => (fixed("cell"), Some(cell(false, target))),
        Path::Local => (fixed("local"), Some(cell(true, target))),
        Path::Lent => (fixed("lent"), Some(Held::Loan(target.clone()))),
        Path::Global(global) => (Step::Global(*global), None),
        Path::Field(whole, index) => {
            let step = match whole {
                Type::Struct(id) => Step::Field(*id, *index),
                _ => Step::Fixed(format!("part {index}")),
            };
            (step, Some(Held::Value(to(whole))))
        }
        Path::Element(whole) => {
            let key = if let Type::Dict(key, _) = whole { Type::clone(key) } else { Type::Int };
            (fixed("element"), Some(Held::Value(Type::Tuple([to(whole), key].into()))))
        }
    }
}

fn lambda(ty: &Type, callee: &Callee) -> (Step, Option<Held>) {
    let parameters =
        |ty: &Type| if let Type::Lambda(_, all) = ty { all.to_vec() } else { Vec::new() };
    match callee {
        Callee::Lambda(id) => (Step::Lambda(*id), None),
        Callee::Partial(source) => {
            let mut held = [vec![source.clone()], parameters(source)].concat();
            held.truncate(held.len() - parameters(ty).len());
            (fixed("partial"), Some(Held::Value(Type::Tuple(held.into()))))
        }
    }
}
