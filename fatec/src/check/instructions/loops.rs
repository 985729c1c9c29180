//! `while`, `do_while`, `for` and `foreach` as instructions.

use crate::check::common::build::mistake;
use crate::check::common::call::Call;
use crate::check::common::want::Want;
use crate::check::state::{Checker, Context};
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::index::SymbolKind;
use crate::program::{Block, Expr, Loop, StmtKind, Type, Walk};
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub fn while_loop(&mut self, call: Call, tests_first: bool) -> Option<()> {
        if let [test, body @ ..] = call.arguments {
            self.keyword_after_test(test, body);
        }
        let infix = self.infix_condition(call);
        let arguments = infix.or_else(|| self.at_least(call, 1))?;
        let test = if infix.is_some() { mistake(call.span) } else { self.loop_test(&arguments[0]) };
        let body = self.scoped(call.span, |checker| checker.loop_body(&arguments[1..], call.span));
        self.emit(
            StmtKind::Loop(Box::new(Loop { test, tests_first, body, step: None })),
            call.span,
        );
        Some(())
    }

    pub fn for_loop(&mut self, call: Call) -> Option<()> {
        let arguments = self.at_least(call, 3)?;
        self.require_instruction_header(call)?;
        let block = self.block(call.span, |checker| {
            checker.scoped(call.span, |checker| {
                checker.statements(&arguments[..1], None);
                let test = checker.loop_test(&arguments[1]);
                let step = checker.scoped(arguments[2].span, |checker| {
                    checker.loop_body(&arguments[2..3], arguments[2].span)
                });
                let body = checker.loop_body(&arguments[3..], call.span);
                let repeat = Loop { test, tests_first: true, body, step: Some(step) };
                checker.emit(StmtKind::Loop(Box::new(repeat)), call.span);
            });
        });
        self.emit(StmtKind::Block(block), call.span);
        Some(())
    }

    /// Refuses the `for` of a choice, and `(for i 0 10 ...)`.
    fn require_instruction_header(&mut self, call: Call) -> Option<()> {
        let [first, test, ..] = call.arguments else { return Some(()) };
        let is_binding = |node: &Node| {
            matches!(node.call(), Some((name, [_]))
                if self.value_head(name).or(self.statement_head(name)).is_none()
                    && !name.contains(['!', ':']))
        };
        let is_foreign = match first.children() {
            Some(bindings) => !bindings.is_empty() && bindings.iter().all(is_binding),
            None => test.word().is_some() && self.would_fit(test, &Type::Bool) == Some(false),
        };
        if !is_foreign {
            return Some(());
        }
        let message =
            "outside a choice, `for` takes an instruction, a condition and an instruction";
        let hint = "write `(for (local int i 0) (< i 10) (++! i) ...)`, or use `foreach`";
        self.fail(Diagnostic::error(SYNTAX, first.span.to(test.span), message).hint(hint))
    }

    pub fn foreach(&mut self, call: Call) -> Option<()> {
        let (walk, body) = self.walk(call, |checker, body| checker.loop_body(body, call.span))?;
        self.emit(StmtKind::ForEach(walk, body), call.span);
        Some(())
    }

    /// Reads `COLLECTION NAME`, and hands what follows to `check` with the name in scope.
    pub fn walk<T>(
        &mut self,
        call: Call,
        check: impl FnOnce(&mut Self, &[Node]) -> T,
    ) -> Option<(Box<Walk>, T)> {
        let arguments = self.at_least(call, 2)?;
        let (mut source, mut name) = (&arguments[0], &arguments[1]);
        if name.word() == Some("in") && arguments.len() > 2 && self.is_free_word(source) {
            name = &arguments[2];
        }
        if self.is_free_word(source)
            && (name.word().is_none()
                || self.glimpse(name).is_some_and(|ty| ty.element().is_some()))
        {
            (source, name) = (name, source);
            let message = format!(
                "the arguments of `{}` are in the wrong order: the collection comes first",
                call.name
            );
            let hint = format!(
                "write `({} {} {} ...)`",
                call.name,
                self.quote(source.span),
                self.quote(name.span)
            );
            let span = name.span.to(source.span);
            let [source, name] = [source, name].map(|node| self.sources.text(node.span));
            let hint = Hint::new(hint).fix(Fix::replace(span, format!("{source} {name}")));
            self.report(Diagnostic::error(INVALID_USE, span, message).hint(hint));
        }
        let source = self.infer(source, Want::Variable);
        if source.ty != Type::Unknown && source.ty.element().is_none() {
            self.report(self.wrong_type(&source, "a list, a set or a dictionary"));
        }
        let element = self.admit(source.ty.element().unwrap_or(Type::Unknown), source.span);
        self.scoped(call.span, |checker| {
            let item = checker.declare_local(SymbolKind::LoopVariable, name, element, name.span);
            let walk = Box::new(checker.program.walk(source, item));
            Some((walk, check(checker, &arguments[2..])))
        })
    }

    fn loop_test(&mut self, node: &Node) -> Expr {
        self.purely("the condition of a loop", |checker| checker.condition(node))
    }

    fn loop_body(&mut self, nodes: &[Node], span: Span) -> Block {
        self.within(Context { in_loop: true, ..self.context }, |checker| checker.body(nodes, span))
    }
}
