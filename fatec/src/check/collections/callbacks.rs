//! The lambda given to `map`, `filter` and their kin, as code that runs for each element.

use crate::builtins::{self, Form, Value};
use crate::check::common::build::{expr, known, mistake};
use crate::check::common::call::Call;
use crate::check::common::want::Want;
use crate::check::common::wording::count;
use crate::check::state::Checker;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{INCOMPATIBLE, INVALID_USE};
use crate::program::{Callback, Expr, ExprKind, LocalId, Type};
use crate::source::Span;
use crate::syntax::Node;

/// A lambda whose parameters are known, and whose body may be still to check.
pub struct Lambda<'n> {
    pub parameters: Vec<Type>,
    code: Code<'n>,
    span: Span,
}

enum Code<'n> {
    InPlace { locals: Vec<LocalId>, body: &'n Node },
    Stored { value: Expr, result: Type },
}

/// A value that an operation hands to its callback.
pub enum Given {
    /// The lambda takes it.
    Passed(Type),
    /// An index, for a form that is not `indexed_`.
    Skipped,
}

pub fn index(indexed: bool) -> Given {
    if indexed { Given::Passed(Type::Int) } else { Given::Skipped }
}

impl Checker<'_> {
    pub fn callback_lambda<'n>(&mut self, node: &'n Node) -> Option<Lambda<'n>> {
        let in_place = node.call().and_then(|(name, _)| builtins::look_up(name).value);
        if let Some(builtin) = in_place.filter(|builtin| builtin.form == Form::Value(Value::Lambda))
        {
            let [parameters, body] = self.exactly(Call::new(node, builtin)?)?;
            let locals = self.parameters(parameters)?;
            return Some(Lambda {
                parameters: self.types_of(&locals),
                code: Code::InPlace { locals, body },
                span: parameters.span,
            });
        }
        let (value, result, parameters) = self.lambda_operand(node)?;
        Some(Lambda {
            parameters: parameters.to_vec(),
            code: Code::Stored { value, result },
            span: node.span,
        })
    }

    /// The callback of a form whose first argument is the lambda. `extra` arguments reach it last.
    pub fn callback(
        &mut self,
        call: Call,
        given: &[Given],
        extra: &[Node],
        result: Want,
    ) -> Option<Box<Callback>> {
        let lambda = self.callback_lambda(&call.arguments[0])?;
        self.apply(lambda, call, given, extra, result)
    }

    pub fn apply(
        &mut self,
        lambda: Lambda,
        call: Call,
        given: &[Given],
        extra: &[Node],
        result: Want,
    ) -> Option<Box<Callback>> {
        if self.match_parameters(&lambda, call, given, extra.len()).is_none() {
            if let Code::InPlace { locals, body } = &lambda.code {
                self.quietly(|checker| _ = checker.lambda_body(locals, body, Want::Loose));
            }
            return None;
        }
        let Lambda { parameters: types, code, span } = lambda;
        let own = match &code {
            Code::InPlace { locals, .. } => &locals[..],
            Code::Stored { .. } => &[],
        };
        // Each value arrives in a local: the lambda's own parameter if that has exactly its type,
        // and otherwise a hidden one that is converted.
        let (mut parameters, mut captures, mut sources) = (Vec::new(), Vec::new(), Vec::new());
        for given in given {
            let Given::Passed(ty) = given else {
                parameters.push(self.program.hidden_local("index", Type::Int, span));
                continue;
            };
            let reused = own.get(sources.len()).filter(|_| types[sources.len()] == *ty);
            let local = reused
                .copied()
                .unwrap_or_else(|| self.program.hidden_local("item", ty.clone(), span));
            parameters.push(local);
            sources.push(local);
        }
        for node in extra {
            let value = self.check(node, &types[sources.len()]);
            let reused = own.get(sources.len()).copied();
            let local = reused.unwrap_or_else(|| {
                self.program.hidden_local("argument", value.ty.clone(), node.span)
            });
            captures.push((local, value));
            sources.push(local);
        }
        let body = self.callback_body(code, &types, &sources, &mut captures, call, result);
        Some(Box::new(Callback { captures, parameters, body: known(body)? }))
    }

    fn callback_body(
        &mut self,
        code: Code,
        types: &[Type],
        sources: &[LocalId],
        captures: &mut Vec<(LocalId, Expr)>,
        call: Call,
        want: Want,
    ) -> Expr {
        let span = call.arguments[0].span;
        let read = |(&source, ty): (&LocalId, &Type)| {
            let value = expr(ExprKind::Local(source), self.program.locals[source].ty.clone(), span);
            self.coerce(value, ty)
        };
        let arguments: Vec<_> = sources.iter().zip(types).map(read).collect();
        match code {
            Code::InPlace { locals, body } => {
                let (body, captured) = self.lambda_body(&locals, body, want);
                captures.extend(captured);
                let pairs = locals.into_iter().zip(arguments).zip(sources);
                let converted: Vec<_> = pairs
                    .filter(|((local, _), source)| local != *source)
                    .map(|(pair, _)| pair)
                    .collect();
                let (ty, span) = (body.ty.clone(), body.span);
                if converted.is_empty() {
                    body
                } else {
                    expr(ExprKind::Let(converted, Box::new(body)), ty, span)
                }
            }
            Code::Stored { value, result } => {
                let local = self.program.hidden_local("callback", value.ty.clone(), span);
                let lambda = expr(ExprKind::Local(local), value.ty.clone(), span);
                captures.insert(0, (local, value));
                let body = expr(ExprKind::Eval(Box::new(lambda), arguments), result, span);
                match want.required() {
                    Some(ty) if !self.fits(&body.ty, ty) => {
                        let message = format!(
                            "this lambda gives {}, but `{}` needs {} from it",
                            self.show(&body.ty),
                            call.name,
                            self.show(ty)
                        );
                        self.report(Diagnostic::error(INCOMPATIBLE, span, message));
                        mistake(span)
                    }
                    Some(ty) => self.coerce(body, ty),
                    None => body,
                }
            }
        }
    }

    fn match_parameters(
        &mut self,
        lambda: &Lambda,
        call: Call,
        given: &[Given],
        extra: usize,
    ) -> Option<()> {
        let passed = given.iter().filter_map(|given| match given {
            Given::Passed(ty) => Some(ty),
            Given::Skipped => None,
        });
        let passed: Vec<_> = passed.collect();
        let error = if lambda.parameters.len() != passed.len() + extra {
            let takes = count(lambda.parameters.len(), "argument");
            let message = format!(
                "this lambda takes {takes}, but `{}` gives it {}",
                call.name,
                passed.len() + extra
            );
            Diagnostic::error(INVALID_USE, lambda.span, message)
        } else if let Some((given, taken)) =
            passed.iter().zip(&lambda.parameters).find(|(given, taken)| !self.fits(given, taken))
        {
            let message = format!(
                "this lambda takes {} where `{}` gives it {}",
                self.show(taken),
                call.name,
                self.show(given)
            );
            Diagnostic::error(INCOMPATIBLE, lambda.span, message)
        } else {
            return Some(());
        };
        let types: Vec<_> = passed.iter().map(|ty| self.show(ty)).collect();
        let rest = if extra > 0 { ", then each argument that follows the collection" } else { "" };
        self.fail(error.hint(format!("it is given {}{rest}", types.join(", then "))))
    }
}
