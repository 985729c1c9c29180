//! Lambdas as values: `lambda`, `eval` and `partial`.

use std::sync::Arc;

use crate::check::common::build::{expr, known};
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::normal;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::check::state::scopes::{Captures, Wall};
use crate::program::{Expr, ExprKind, Function, LocalId, Type};
use crate::syntax::Node;

impl Checker<'_> {
    pub fn lambda(&mut self, call: Call, want: Want) -> Option<Expr> {
        let [parameters, body] = self.exactly(call)?;
        let parameters = self.parameters(parameters)?;
        let types: Arc<[Type]> = self.types_of(&parameters).into();
        let result = match want.ty() {
            Some(Type::Lambda(result, expected)) if *expected == types => Want::Result(result),
            _ => Want::Loose,
        };
        let (body, captured) = self.lambda_body(&parameters, body, result);
        let result: Arc<Type> = body.ty.clone().into();
        let (copies, values): (Vec<_>, Vec<_>) = captured.into_iter().unzip();
        let parameters = [copies, parameters].concat();
        let whole = Type::Lambda(result.clone(), self.types_of(&parameters).into());
        let id =
            self.program.lambdas.push(Function::new(String::new(), parameters, body, call.span));
        let lambda = expr(ExprKind::Lambda(id), whole, call.span);
        if values.is_empty() {
            return Some(lambda);
        }
        Some(expr(
            ExprKind::Partial(Box::new(lambda), values),
            Type::Lambda(result, types),
            call.span,
        ))
    }

    /// Also gives its copy of each local around it that it reads, with the value to copy.
    pub fn lambda_body(
        &mut self,
        parameters: &[LocalId],
        body: &Node,
        want: Want,
    ) -> (Expr, Vec<(LocalId, Expr)>) {
        let check = |this: &mut Self| this.purely("a lambda", |this| this.satisfy(body, want));
        self.scopes
            .lambdas
            .push(Captures { start: self.scopes.declared.len(), copies: Vec::new() });
        let value = match self.is_version_2(body) {
            true => self.with_parameters(body.span, parameters, check),
            false => self.walled(Wall::Lambda, body.span, parameters, check),
        };
        let copies = self.scopes.lambdas.pop().into_iter().flat_map(|lambda| lambda.copies);
        let read =
            |local| expr(ExprKind::Local(local), self.program.locals[local].ty.clone(), body.span);
        (value, copies.map(|(local, copy)| (copy, read(local))).collect())
    }

    /// Names a lambda after the variable or field that it is written into.
    pub fn name_lambda(&mut self, value: &Expr, name: &str) {
        match &value.kind {
            ExprKind::Lambda(id) => self.program.lambdas[*id].name = normal(name).into_owned(),
            ExprKind::Partial(lambda, _) => self.name_lambda(lambda, name),
            _ => {}
        }
    }

    /// A value that must be a lambda, with its result and parameter types.
    pub fn lambda_operand(&mut self, node: &Node) -> Option<(Expr, Type, Arc<[Type]>)> {
        let lambda = known(self.infer(node, Want::Variable))?;
        let Type::Lambda(result, parameters) = lambda.ty.clone() else {
            return self.fail(self.wrong_type(&lambda, "a lambda"));
        };
        Some((lambda, Type::clone(&result), parameters))
    }

    pub fn eval(&mut self, call: Call) -> Option<Expr> {
        let (node, nodes) = self.at_least(call, 1)?.split_first()?;
        let (lambda, result, parameters) = self.lambda_operand(node)?;
        let name = node.word().unwrap_or("lambda");
        let arguments = self.arguments(Declared::new(name, &parameters, None), nodes, call.span)?;
        Some(expr(ExprKind::Eval(Box::new(lambda), arguments), result, call.span))
    }

    pub fn partial(&mut self, call: Call) -> Option<Expr> {
        let (node, nodes) = self.at_least(call, 1)?.split_first()?;
        let (lambda, result, parameters) = self.lambda_operand(node)?;
        let (bound, rest) = parameters.split_at(nodes.len().min(parameters.len()));
        let name = node.word().unwrap_or("lambda");
        let arguments = self.arguments(Declared::new(name, bound, None), nodes, call.span)?;
        if arguments.is_empty() {
            return Some(lambda);
        }
        let ty = Type::Lambda(result.into(), rest.into());
        Some(expr(ExprKind::Partial(Box::new(lambda), arguments), ty, call.span))
    }
}
