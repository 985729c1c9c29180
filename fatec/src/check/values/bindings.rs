//! `let`, and the lists of names and values that it shares with other forms.

use crate::check::common::build::expr;
use crate::check::common::call::Call;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::check::state::scopes::Variable;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::SYNTAX;
use crate::index::SymbolKind;
use crate::program::{Expr, ExprKind, LocalId};
use crate::syntax::Node;

impl Checker<'_> {
    pub fn let_value(&mut self, call: Call, want: Want) -> Option<Expr> {
        let [bindings, result] = self.exactly(call)?;
        self.scoped(call.span, |checker| {
            let bindings = checker.bindings(SymbolKind::LetVariable, bindings)?;
            checker.uses.watched.extend(bindings.iter().map(|(local, _)| Variable::Local(*local)));
            let result = checker.satisfy(result, want);
            let ty = result.ty.clone();
            Some(expr(ExprKind::Let(bindings, Box::new(result)), ty, call.span))
        })
    }

    /// Declares each name of `((NAME VALUE)*)` in turn.
    pub fn bindings(&mut self, kind: SymbolKind, list: &Node) -> Option<Vec<(LocalId, Expr)>> {
        let pairs = self.list_of_pairs(list)?;
        let bind = |[name, node]: &[Node; 2]| {
            let value = self.infer(node, Want::Loose);
            self.name_lambda(&value, name.word().unwrap_or_default());
            (self.declare_local(kind, name, value.ty.clone(), node.span), value)
        };
        Some(pairs.into_iter().map(bind).collect())
    }

    pub fn list_of_pairs<'n>(&mut self, list: &'n Node) -> Option<Vec<&'n [Node; 2]>> {
        match list.children() {
            Some(pairs) if pairs.first().is_none_or(|first| first.word().is_none()) => {
                self.pairs(pairs, "NAME VALUE")
            }
            _ => self.fail(
                Diagnostic::error(SYNTAX, list.span, "expected a list of names with their values")
                    .hint("each has its own parentheses: `((NAME VALUE) ...)`"),
            ),
        }
    }

    /// Reads forms that each hold the two things that `shape` names.
    pub fn pairs<'n>(&mut self, nodes: &'n [Node], shape: &str) -> Option<Vec<&'n [Node; 2]>> {
        let pair = |node: &'n Node| {
            let children = node.children().unwrap_or_default();
            children.try_into().ok().or_else(|| {
                let error = Diagnostic::error(SYNTAX, node.span, format!("expected `({shape})`"));
                let hint = children.get(1..).and_then(|words| self.sentence_hint(words));
                self.fail(self.invisible_cause(children).unwrap_or(Diagnostic { hint, ..error }))
            })
        };
        nodes.iter().map(pair).collect()
    }
}
