//! Conditionals, whether their outcomes are values, blocks or the entries of a choice.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::scope::Holder;
use crate::generate::weight::{Access, OUTCOMES, is_long};
use crate::program::{Branch, Expr, ExprKind, LocalId, Pattern, Type};

/// A longer chain of `else if` becomes a `match` with guards, which does not nest.
const CHAIN: usize = 8;

/// Gives what stands between an outcome's braces. The variables are those that its pattern binds,
/// each with the value to declare it with.
type Outcome<'f, 'p, T> =
    &'f mut dyn FnMut(&mut Generator<'p>, &T, Vec<(LocalId, Code)>) -> TokenStream;

impl<'p> Generator<'p> {
    pub(super) fn branch_value(&mut self, branch: &Branch<Expr>, ty: &Type) -> Code {
        Code::loose(self.branch(branch, Some(ty), None, &mut |this, result, bindings| {
            let bindings = this.bind_all(bindings);
            let result = this.value(result);
            Code::after(bindings, result).unbraced()
        }))
    }

    pub(in crate::generate) fn bind_all(&mut self, bindings: Vec<(LocalId, Code)>) -> TokenStream {
        bindings.into_iter().map(|(local, _)| self.adopt(local, Holder::Let).1).collect()
    }

    /// `ty` is that of the outcomes, if they are values. `fallback` runs when no outcome of a partial
    /// conditional does. The outcomes of a long one must neither write nor leave their function.
    pub(in crate::generate) fn branch<T>(
        &mut self,
        branch: &Branch<T>,
        ty: Option<&Type>,
        fallback: Option<TokenStream>,
        outcome: Outcome<'_, 'p, T>,
    ) -> TokenStream {
        match branch {
            Branch::If { arms, otherwise } if is_long(branch) => {
                let parts: Vec<_> =
                    arms.chunks(OUTCOMES).map(|arms| self.some_of(arms, ty, outcome)).collect();
                let otherwise =
                    otherwise.as_ref().map(|body| outcome(self, body, Vec::new())).or(fallback);
                quote!('cond: {
                    #(if let Some(outcome) = (#parts) { break 'cond outcome; })*
                    #otherwise
                })
            }
            Branch::If { arms, otherwise } => {
                let (tests, bodies): (Vec<_>, Vec<_>) = arms
                    .iter()
                    .map(|(test, body)| (self.value(test), outcome(self, body, Vec::new())))
                    .unzip();
                let otherwise =
                    otherwise.as_ref().map(|body| outcome(self, body, Vec::new())).or(fallback);
                match otherwise {
                    otherwise if arms.is_empty() => quote!({ #otherwise }),
                    otherwise if arms.len() > CHAIN => {
                        quote!(match () { #(() if #tests => { #bodies })* () => { #otherwise } })
                    }
                    Some(otherwise) => quote!(#(if #tests { #bodies } else)* { #otherwise }),
                    None => quote!(#(if #tests { #bodies })else*),
                }
            }
            Branch::Switch { subject, cases, otherwise } => {
                let scrutinee = match subject.ty {
                    Type::String => self.str(subject),
                    _ => self.value(subject).at_least(code::Tightness::Or),
                };
                let name = self.temporary("subject");
                let (patterns, bodies): (Vec<_>, Vec<_>) = (cases.iter())
                    .map(|(case, body)| (self.case(case, &name), outcome(self, body, Vec::new())))
                    .unzip();
                let otherwise = outcome(self, otherwise, Vec::new());
                quote!(match #scrutinee { #(#patterns => { #bodies })* _ => { #otherwise } })
            }
            Branch::Match { subject, arms } => {
                let scrutinee = self.value(subject);
                let (patterns, bodies): (Vec<_>, Vec<_>) = (arms.iter())
                    .map(|(pattern, body)| {
                        let (pattern, bindings) = self.pattern(pattern, &subject.ty);
                        (pattern, outcome(self, body, bindings))
                    })
                    .unzip();
                quote!(match #scrutinee { #(#patterns => { #bodies })* })
            }
        }
    }

    /// The outcome of the first of `arms` that holds, as an `Option`.
    fn some_of<T>(
        &mut self,
        arms: &[(Expr, T)],
        ty: Option<&Type>,
        outcome: Outcome<'_, 'p, T>,
    ) -> TokenStream {
        let body = self.weighed(|this| {
            let arms = arms.iter().map(|(test, body)| {
                let (test, body) = (this.value(test), outcome(this, body, Vec::new()));
                quote!(() if #test => { #body })
            });
            quote!(Ok(Some(match () { #(#arms)* () => return Ok(None) })))
        });
        let ty = ty.map_or(quote!(()), |ty| self.rust_type(ty));
        self.apart(&body, &quote!(Option<#ty>), Access::Read)
    }

    fn case(&mut self, case: &Expr, subject: &proc_macro2::Ident) -> TokenStream {
        let value = self.compared(case);
        let sides = [&quote!(#subject), &quote!(==), &value];
        if let Some(test) = self.probed_comparison(sides, &case.ty) {
            return quote!(#subject if #test);
        }
        match case.kind {
            ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::String(_) => value,
            _ => quote!(#subject if #subject == #value),
        }
    }

    fn pattern(&mut self, pattern: &Pattern, ty: &Type) -> (TokenStream, Vec<(LocalId, Code)>) {
        let Pattern::Variant(index, locals) = pattern else { return (quote!(_), Vec::new()) };
        let mut bindings = Vec::new();
        let names: Vec<_> = (locals.iter())
            .map(|local| {
                let Some(local) = *local else { return quote!(_) };
                let name = self.pattern_name(local);
                bindings.push((local, Code::value(quote!(#name))));
                quote!(#name)
            })
            .collect();
        (code::with_values(self.variant_path(ty, *index), &names), bindings)
    }

    /// A binding's own name, unless that would hide its slot in the frame.
    fn pattern_name(&mut self, local: LocalId) -> proc_macro2::Ident {
        let name = self.local_name(local);
        if self.flow.framed_bindings.contains(&local) {
            self.temporary(&format!("new_{name}"))
        } else {
            name
        }
    }
}
