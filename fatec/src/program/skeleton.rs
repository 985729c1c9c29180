//! A story with errors, cut down to what a host's code names. An editor then keeps its completions,
//! and rustc reports the story's mistakes without a crowd of unknown names after them.

use super::{Expr, ExprKind, Program, Signature, Timing, Type};

impl Program {
    /// Its declarations, with no code. A type with a mistake becomes `int`.
    pub fn into_skeleton(mut self) -> Self {
        (self.lambdas, self.entries, self.varies, self.onces) = Default::default();
        (self.renames, self.shared_options) = Default::default();
        if self.sequences.is_empty() {
            return self;
        }
        self.sequences.values_mut().for_each(|sequence| sequence.body.stmts.clear());
        for computation in self.computations.values_mut() {
            let (ty, span) = (known(&computation.body.ty), computation.body.span);
            (computation.body, computation.is_constant) =
                (Expr { kind: ExprKind::Default, ty, span }, false);
        }
        self.globals.values_mut().for_each(|global| global.timing = Timing::InPlace);
        let signatures = (self.enums.values_mut().flat_map(|it| &mut it.variants))
            .chain(self.effects.values_mut())
            .chain(self.commands.values_mut())
            .chain(self.inputs.values_mut())
            .chain(self.tags.values_mut());
        let types =
            (signatures.flat_map(|it| &mut it.parameters))
                .chain(self.subtypes.values_mut().map(|it| &mut it.parent))
                .chain(self.structs.values_mut().flat_map(|it| &mut it.fields).map(|it| &mut it.ty))
                .chain(self.extra_types.values_mut().flat_map(|it| &mut it.arguments))
                .chain(self.globals.values_mut().map(|it| &mut it.ty))
                .chain(self.locals.values_mut().map(|it| &mut it.ty))
                .chain(self.host_calls.values_mut().flat_map(|call| {
                    call.signature.parameters.iter_mut().chain([&mut call.result])
                }));
        types.for_each(|ty| *ty = known(ty));
        for ty in self.enums.values_mut().filter(|it| it.variants.is_empty()) {
            ty.variants.push(Signature { name: String::new(), parameters: vec![], span: ty.span });
        }
        self
    }
}

fn known(ty: &Type) -> Type {
    match ty {
        Type::Unknown => Type::Int,
        _ => ty.map_parts(known),
    }
}
