//! Conditionals whose outcomes are blocks.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Role;
use super::arms::{Chain, End, Exit};
use crate::generate::facts::has_arms_apart;
use crate::generate::scope::Holder;
use crate::generate::{Generator, code};
use crate::program::{Block, Branch, Pattern, Stmt, Type};

impl Generator<'_> {
    pub(super) fn conditional(
        &mut self,
        chain: &mut Chain,
        stmt: &Stmt,
        branch: &Branch<Block>,
        exit: Option<Exit>,
    ) {
        if let Branch::Match { arms, .. } = branch {
            for (pattern, body) in arms {
                if let (Pattern::Variant(_, locals), Holder::Frame) =
                    (pattern, self.holder_in(body))
                {
                    self.flow.framed_bindings.extend(locals.iter().flatten());
                }
            }
        }
        let splits = self.facts.splits(stmt.id);
        let (exit, join) = if splits { self.join(stmt, exit) } else { (Exit::Fall, None) };
        chain.code.extend(if has_arms_apart(branch) {
            self.pick_arm(stmt, branch, exit)
        } else {
            let fallback = (splits && !branch.is_total()).then(|| self.goto(exit));
            self.branch(branch, None, fallback, &mut |this, body, bindings| {
                let segment = this.run(body, bindings, exit);
                this.inline(&segment)
            })
        });
        if splits {
            self.cut(chain, TokenStream::new(), End::Left, join);
        }
    }

    /// Makes each outcome an arm, so that the conditional itself only computes a point.
    fn pick_arm(&mut self, stmt: &Stmt, branch: &Branch<Block>, exit: Exit) -> TokenStream {
        let arm = |this: &mut Self, body: Option<&Block>| {
            let point = this.point(stmt.id, Role::Passing, stmt.span);
            let segment = this.weighed(|this| match body {
                Some(body) => this.run(body, Vec::new(), exit),
                None => this.finish(Chain::default(), exit),
            });
            this.add_arm(point, segment.item);
            code::point(point).into_token_stream()
        };
        let fallback = (!branch.is_total()).then(|| arm(self, None));
        let point = self
            .branch(branch, Some(&Type::Int), fallback, &mut |this, body, _| arm(this, Some(body)));
        self.flow.has_goto = true;
        let name = self.temporary("arm");
        quote!(let #name: i64 = #point; at = #name as u32;)
    }

    /// Where the ways through `stmt` meet: at `exit`, or else at a new point.
    pub(super) fn join(&mut self, stmt: &Stmt, exit: Option<Exit>) -> (Exit, Option<u32>) {
        if let Some(exit) = exit {
            return (exit, None);
        }
        let join = self.point(stmt.id, Role::Passing, stmt.span);
        (Exit::Point(join), Some(join))
    }
}
