//! Collects and names the types that a story never declares.

use std::collections::{BTreeMap, HashMap};

use fate_runtime::support::outline::Digest;

use super::names;
use super::spelling::{Case, Namespace, Speller};
use crate::lowered::{
    Callable, Constructor, Derived, Names, OpenEnum, OpenVariant, Path, SceneUse, Shape, Slot,
    erased, type_arguments,
};
use crate::program::{ExprKind, Id, LambdaId, LocalId, Program, Type};

/// How long the name of a type that is named after its parts may grow.
const NAME_LENGTH: usize = 48;
/// How many slots a variant of `Locals` is named after.
const NAMED_SLOTS: usize = 4;

pub(super) struct Registry<'p> {
    program: &'p Program,
    pub speller: Speller,
    pub names: Names,
    pub derived: Derived,
    /// By lambda: what saves and tools call it.
    lambda_descriptions: Vec<String>,
    type_names: Namespace,
    /// By the name of their enum.
    variant_names: HashMap<String, Namespace>,
    cell_names: Namespace,
    shape_names: Namespace,
}

impl<'p> Registry<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut speller = Speller::default();
        let (names, type_names) = names::of(program, &mut speller);
        let lambda_descriptions = names::lambda_descriptions(program, &mut speller);
        let (derived, variant_names, cell_names, shape_names) = Default::default();
        let mut this = Self {
            program,
            speller,
            names,
            derived,
            lambda_descriptions,
            type_names,
            variant_names,
            cell_names,
            shape_names,
        };
        this.add_lambdas();
        this.add_all_types();
        this
    }

    pub fn finish(mut self) -> (Names, Derived) {
        self.add_first_sequences();
        for (ty, callables) in &mut self.derived.callables {
            if let Type::Sequence(_) = ty {
                callables.keys.sort();
            }
        }
        self.names.are_unconventional = self.speller.has_broken_conventions();
        (self.names, self.derived)
    }

    /// The outline holds the first values of globals, also those that no code reaches.
    fn add_first_sequences(&mut self) {
        for declaration in self.program.declarations() {
            declaration.value.each(&mut |expr| {
                if let ExprKind::Sequence(id) = expr.kind {
                    self.derived.scene_uses.insert(SceneUse::Frame);
                    self.callable(&expr.ty, Callable::Sequence(id));
                }
            });
        }
    }

    /// Gives the variants the order of the source, in which lambdas compare.
    fn add_lambdas(&mut self) {
        let mut lambdas: Vec<_> =
            self.program.lambdas.iter().map(|(id, it)| (it.span, id)).collect();
        lambdas.sort();
        lambdas.iter().for_each(|(_, id)| drop(self.lambda(*id)));
        let mut has_partials = false;
        self.program
            .each_expr(&mut |expr| has_partials |= matches!(expr.kind, ExprKind::Partial(..)));
        self.derived.lambda_ranks =
            has_partials.then(|| lambdas.into_iter().map(|(_, id)| id).zip(0..).collect());
    }

    fn add_all_types(&mut self) {
        let program = self.program;
        program.each_expr(&mut |expr| self.add_type(&expr.ty));
        let host_calls = program.host_calls.values().map(|call| &call.signature);
        let variants = program.enums.values().flat_map(|ty| &ty.variants);
        let signatures =
            (variants.chain(program.effects.values()).chain(program.commands.values()))
                .chain(program.inputs.values().chain(program.tags.values()).chain(host_calls));
        (program.locals.values().map(|local| &local.ty))
            .chain(program.structs.values().flat_map(|ty| &ty.fields).map(|field| &field.ty))
            .chain(program.globals.values().map(|global| &global.ty))
            .chain(signatures.flat_map(|signature| &signature.parameters))
            .chain(program.host_calls.values().map(|call| &call.result))
            .for_each(|ty| self.add_type(ty));
    }

    /// Makes the enums for the pointer, lambda and sequence types in `ty`.
    fn add_type(&mut self, ty: &Type) {
        if self.derived.name(ty).is_some() {
            return;
        }
        type_arguments(ty).into_iter().for_each(|argument| self.add_type(argument));
        if matches!(ty, Type::Ptr(_) | Type::ConstPtr(_) | Type::Lambda(..) | Type::Sequence(_)) {
            let name = self.type_names.claim(&self.words(ty), Case::Camel);
            self.variant_names.insert(name.clone(), Namespace::without(&["Null", "Unset"]));
            match erased(ty) {
                Type::Ptr(target) => {
                    drop(self.derived.pointers.insert(Type::clone(&target), open_enum(name)))
                }
                ty => drop(self.derived.callables.insert(ty, open_enum(name))),
            }
        }
    }

    pub fn lambda(&mut self, id: LambdaId) -> Constructor {
        let lambda = &self.program.lambdas[id];
        let parameters =
            lambda.parameters.iter().map(|&local| self.program.locals[local].ty.clone());
        self.callable(
            &Type::Lambda(lambda.body.ty.clone().into(), parameters.collect()),
            Callable::Lambda(id),
        )
    }

    pub fn callable(&mut self, ty: &Type, callable: Callable) -> Constructor {
        self.add_type(ty);
        let (hint, description) = match &callable {
            Callable::Lambda(id) => {
                let hint = self.speller.spell(&self.names.lambdas[id.index()], Case::Camel);
                (hint, self.lambda_descriptions[id.index()].clone())
            }
            Callable::Partial(held) => {
                ("Partial".to_owned(), format!("partial {}", self.program.type_name(&held[0])))
            }
            Callable::Sequence(id) => (
                self.names.scenes[id.index()].clone(),
                format!("sequence {}", self.program.sequences[*id].name),
            ),
        };
        let ty = erased(ty);
        if let Some(callables) = self.derived.callables.get_mut(&ty) {
            add_variant(callables, &callable, &hint, description, &mut self.variant_names);
        }
        Constructor::Callable(ty, callable)
    }

    /// The variant for a pointer to a `target` whose last step is `path`.
    pub fn pointer(&mut self, target: &Type, path: Path) -> Constructor {
        let program = self.program;
        let (path, hint, description) = match path {
            Path::Cell => (path, "Cell".to_owned(), "cell".to_owned()),
            Path::Local => (path, "Local".to_owned(), "local".to_owned()),
            Path::Lent => (path, "Lent".to_owned(), "lent".to_owned()),
            Path::Global(global) => {
                let name = &program.globals[global].name;
                (path, name.clone(), format!("global {name}"))
            }
            Path::Field(whole, index) => {
                let (whole, part) = match erased(&whole) {
                    Type::Struct(id) => (whole, program.structs[id].fields[index].name.clone()),
                    whole => (whole, index.to_string()),
                };
                let hint = format!("{} {part}", self.words(&whole));
                let description = format!("field {part} of {}", program.type_name(&whole));
                (Path::Field(whole, index), hint, description)
            }
            Path::Element(whole) => {
                let whole = erased(&whole);
                let hint = format!("{} element", self.words(&whole));
                let description = format!("element of {}", program.type_name(&whole));
                (Path::Element(whole), hint, description)
            }
        };
        if let Path::Field(whole, _) | Path::Element(whole) = &path {
            self.add_type(&Type::Ptr(whole.clone().into()));
        }
        self.add_type(&Type::Ptr(target.clone().into()));
        let (hint, target) = (self.speller.spell(&hint, Case::Camel), erased(target));
        if let Some(pointers) = self.derived.pointers.get_mut(&target) {
            add_variant(pointers, &path, &hint, description, &mut self.variant_names);
        }
        Constructor::Pointer(target, path)
    }

    /// The field of `Heap` for the locals of this type whose address is taken, or else for what
    /// `allocate!` makes of it.
    pub fn cells(&mut self, of_locals: bool, ty: &Type) -> String {
        let key = (of_locals, erased(ty));
        if !self.derived.cells.contains_key(&key) {
            let name = format!("{} {}", self.words(ty), if of_locals { "locals" } else { "cells" });
            let name = self.cell_names.claim(&self.speller.spell(&name, Case::Snake), Case::Snake);
            self.derived.cells.insert(key.clone(), name);
        }
        self.derived.cells[&key].clone()
    }

    /// The shape that holds the values of these locals.
    pub fn shape_of(&mut self, locals: &[LocalId]) -> Shape {
        let slot =
            |&local: &LocalId| Slot { local, ty: Some(self.program.locals[local].ty.clone()) };
        self.shape(locals.iter().map(slot).collect())
    }

    pub fn shape(&mut self, slots: Vec<Slot>) -> Shape {
        if slots.is_empty() {
            return Shape::default();
        }
        let types: Vec<_> = slots.iter().map(|slot| slot.ty.as_ref().map(erased)).collect();
        if !self.derived.shapes.contains_key(&types) {
            let word = |ty: &Option<Type>| ty.as_ref().map_or("Cell".into(), |ty| self.words(ty));
            let mut name: String = types.iter().take(NAMED_SLOTS).map(word).collect();
            if types.len() > NAMED_SLOTS {
                // A hash, since a running number would depend on the other sequences.
                let mut digest = Digest::default();
                types.iter().for_each(|ty| _ = digest.name(&word(ty)));
                name += &format!("Etc{:06X}", digest.short() >> 8);
            }
            self.derived.shapes.insert(types.clone(), self.shape_names.claim(&name, Case::Camel));
        }
        Shape { variant: Some(self.derived.shapes[&types].clone()), slots }
    }

    /// A name for a type, made of those of its parts: `IntListPtr`.
    fn words(&self, ty: &Type) -> String {
        if let Some(name) = self.names.declared(ty) {
            // Joined to other words, one in another script might draw a lint.
            return if name.is_ascii() { name } else { "Custom" }.to_owned();
        }
        let joined = |types: &[&Type]| -> String {
            types
                .iter()
                .flat_map(|ty| self.words(ty).into_bytes())
                .take(NAME_LENGTH)
                .map(char::from)
                .collect()
        };
        let parts = type_arguments(ty);
        let kind = match ty {
            Type::Int => "Int",
            Type::Float => "Float",
            Type::Bool => "Bool",
            Type::String => "Str",
            Type::Text => "Text",
            Type::List(_) => "List",
            Type::Set(_) => "Set",
            Type::Dict(..) => "Dict",
            Type::Maybe(_) => "Maybe",
            Type::Pair(..) => "Pair",
            Type::Ptr(_) | Type::ConstPtr(_) => "Ptr",
            Type::Lambda(..) => {
                return format!("{}To{}Lambda", joined(&parts[1..]), joined(&parts[..1]));
            }
            Type::Sequence(_) => "Sequence",
            _ => "Tuple",
        };
        joined(&parts) + kind
    }
}

fn open_enum<Key>(name: String) -> OpenEnum<Key> {
    OpenEnum { name, keys: Vec::new(), variants: BTreeMap::new() }
}

fn add_variant<Key: Clone + Ord>(
    open: &mut OpenEnum<Key>,
    key: &Key,
    hint: &str,
    description: String,
    names: &mut HashMap<String, Namespace>,
) {
    if !open.variants.contains_key(key) {
        let name = names.entry(open.name.clone()).or_default().claim(hint, Case::Camel);
        open.keys.push(key.clone());
        open.variants.insert(key.clone(), OpenVariant { name, description });
    }
}
