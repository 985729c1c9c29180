//! Visits, jumps, and other ways out of a sequence or loop.

use proc_macro2::TokenStream;
use quote::quote;

use super::arms::{Chain, End, Exit};
use crate::generate::Generator;
use crate::generate::code::Code;
use crate::program::{Expr, ExprKind, Id, SequenceId, Stmt, Target};

impl Generator<'_> {
    pub(super) fn leave(&mut self, chain: &mut Chain, end: End) {
        chain.code.extend(self.release_cells(0));
        self.cut(chain, TokenStream::new(), end, None);
    }

    pub(super) fn leave_loop(&mut self, chain: &mut Chain) {
        let Some(&(exit, cells)) = self.flow.loops.last() else { return };
        let (releases, goto) = (self.release_cells(cells), self.goto(exit));
        let leave = if exit == Exit::Fall { quote!(break;) } else { quote!(#goto continue;) };
        chain.code.extend(quote!(#releases #leave));
        self.cut(chain, TokenStream::new(), End::Left, None);
    }

    pub(super) fn visit(
        &mut self,
        chain: &mut Chain,
        stmt: &Stmt,
        target: &Target,
        arguments: &[Expr],
    ) {
        match target {
            Target::Named(sequence) if self.facts.plain.contains(sequence) => {
                let arguments = self.values(arguments);
                let (call, at) = (self.procedure_call(*sequence, &arguments), self.at(stmt.span));
                chain.code.extend(self.attempt(&quote!(rt::visited(#call, #at))));
            }
            Target::Named(sequence) if arguments.is_empty() => {
                let scene = self.scene(*sequence);
                self.pause(chain, stmt, TokenStream::new(), |next| quote!(#scene.visit(#next)));
            }
            _ => {
                let frame = self.callee(stmt, target, arguments);
                self.pause(
                    chain,
                    stmt,
                    TokenStream::new(),
                    |next| quote!(rt::visit(#frame, #next, cx)),
                );
            }
        }
    }

    pub(super) fn jump(
        &mut self,
        chain: &mut Chain,
        stmt: &Stmt,
        target: &Target,
        arguments: &[Expr],
    ) {
        let mut locals = Vec::new();
        for argument in arguments {
            argument.each(&mut |expr| {
                locals.extend(if let ExprKind::Local(local) = expr.kind {
                    Some(local)
                } else {
                    None
                })
            });
        }
        locals.sort_unstable();
        locals.dedup();
        for local in locals {
            self.mark_last_use(local, arguments.iter());
        }
        if !self.scope.cells.is_empty() {
            let value = if let Target::Value(sequence) = target { Some(sequence) } else { None };
            for operand in value.into_iter().chain(arguments) {
                chain.code.extend(self.hoist(operand, "argument", false));
            }
        }
        let step = match target {
            Target::Named(sequence) if self.flow.is_plain => {
                let arguments = self.values(arguments);
                self.procedure_call(*sequence, &arguments)
            }
            Target::Named(sequence) if arguments.is_empty() => {
                let scene = self.scene(*sequence);
                quote!(#scene.jump())
            }
            _ => {
                let frame = self.callee(stmt, target, arguments);
                quote!(rt::jump(#frame, cx))
            }
        };
        self.leave(chain, End::Return(step));
    }

    pub(super) fn procedure_call(&self, sequence: SequenceId, arguments: &[Code]) -> TokenStream {
        let (name, world) = (&self.names.sequences[sequence.index()], self.world());
        quote!(procedures::#name(#(#arguments,)* #world))
    }

    fn callee(&mut self, stmt: &Stmt, target: &Target, arguments: &[Expr]) -> TokenStream {
        match target {
            Target::Named(sequence) => {
                let arguments = self.values(arguments);
                self.frame(*sequence, &arguments)
            }
            Target::Value(sequence) => {
                let (sequence, arguments) =
                    (self.value(sequence).receiver(), self.values(arguments));
                let at = self.at(stmt.span);
                quote!(#sequence.frame(#(#arguments,)* #at)?)
            }
        }
    }
}
