//! Blocks, statements and conditionals.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::fragment::Tightness;
use super::{Printer, Tail};
use crate::emit::Purpose;
use crate::emit::tokens::{braced, ident, joined, number, tuple, with_values};
use crate::lowered::{Access, Block, Expr, Holder, If, Match, Note, Pattern, Step, Stmt, Ty};

/// A longer chain of `else if` becomes a `match` with guards, which does not nest.
const CHAIN: usize = 8;
/// How many characters of a message a comment shows.
const NOTE_LENGTH: usize = 80;

impl Printer<'_> {
    /// What stands between its braces.
    pub(super) fn block(&self, block: &Block, tail: Tail) -> TokenStream {
        let stmts = block.stmts.iter().enumerate().map(|(index, stmt)| {
            let is_last = index + 1 == block.stmts.len() && block.value.is_none();
            self.stmt(stmt, if is_last { tail } else { Tail::More })
        });
        joined(stmts.chain(block.value.iter().map(|value| self.last_value(value, tail))))
    }

    fn last_value(&self, value: &Expr, tail: Tail) -> TokenStream {
        if tail == Tail::Result { self.result(value) } else { self.expr(value).into_token_stream() }
    }

    /// `value` as a `Trapped`.
    pub(super) fn result(&self, value: &Expr) -> TokenStream {
        match value {
            Expr::Call(callee, operands) if callee.can_fault() => self.call(callee, operands),
            Expr::Block(_) | Expr::If(_) | Expr::Match(_) => self.compound(value, Tail::Result),
            _ => {
                let value = self.expr(value);
                quote!(Ok(#value))
            }
        }
    }

    fn stmt(&self, stmt: &Stmt, tail: Tail) -> TokenStream {
        let leave = |result: TokenStream| {
            if tail == Tail::Result { result } else { quote!(return #result;) }
        };
        match stmt {
            Stmt::Let(id, value) => {
                let variable = &self.function.variables[*id];
                let is_typed = variable.holder == Holder::Owned
                    && !matches!(variable.ty, Ty::Loan | Ty::Inferred);
                let (binding, value) =
                    (if is_typed { self.typed(*id) } else { self.binding(*id) }, self.expr(value));
                quote!(let #binding = #value;)
            }
            Stmt::Unpack(variant, variables, source) => {
                let (variant, bindings, source) =
                    (ident(variant), self.slot_bindings(variables), self.expr(source));
                quote!(let Locals::#variant(#(#bindings),*) = #source else { return rt::misfit() };)
            }
            Stmt::Assign(place, value) => {
                let (place, value) = (self.place(place, Access::Write), self.expr(value));
                quote!(#place = #value;)
            }
            Stmt::Do(branch @ (Expr::Block(_) | Expr::If(_) | Expr::Match(_))) => {
                self.compound(branch, tail)
            }
            // rustc is slow over `?`, so only people get that.
            Stmt::Do(Expr::Call(callee, operands))
                if callee.can_fault() && self.emitter.purpose != Purpose::Readable =>
            {
                let test = joined([quote!(if let Err(trap) =), self.call(callee, operands)]);
                braced(test, quote!(return Err(trap);))
            }
            Stmt::Do(value) => {
                let value = self.expr(value);
                quote!(#value;)
            }
            Stmt::Loop(test, body) => {
                let (test, body) =
                    (test.as_ref().map(|test| self.head(test)), self.block(body, Tail::Round));
                braced(test.map_or_else(|| quote!(loop), |test| quote!(while #test)), body)
            }
            Stmt::For(item, items, body) => {
                let (item, items, body) =
                    (self.binding(*item), self.head(items), self.block(body, Tail::More));
                braced(quote!(for #item in #items), body)
            }
            Stmt::Break => quote!(break;),
            Stmt::Goto(point) => {
                let (point, again) =
                    (self.expr(point), (tail != Tail::Round).then(|| quote!(continue;)));
                quote!(at = #point; #again)
            }
            Stmt::Leave(step) => leave(self.step(*step)),
            Stmt::Return(None) => leave(quote!(Ok(()))),
            Stmt::Return(Some(value)) => leave(self.result(value)),
            Stmt::Note(note) => self.emitter.note(|| self.note(*note)),
            Stmt::Mark(_) => TokenStream::new(),
        }
    }

    /// What stands between a keyword and a block.
    fn head(&self, value: &Expr) -> TokenStream {
        self.expr(value).at_least(Tightness::Loose)
    }

    /// A block or a conditional.
    pub(super) fn compound(&self, expr: &Expr, tail: Tail) -> TokenStream {
        match expr {
            Expr::If(branch) => self.chain(branch, tail),
            Expr::Match(branch) => self.arms(branch, tail),
            Expr::Block(block) => braced(TokenStream::new(), self.block(block, tail)),
            _ => self.last_value(expr, tail),
        }
    }

    fn chain(&self, If { arms, otherwise, .. }: &If, tail: Tail) -> TokenStream {
        let (tests, bodies): (Vec<_>, Vec<_>) =
            arms.iter().map(|(test, body)| (self.head(test), self.block(body, tail))).unzip();
        match otherwise.as_ref().map(|body| self.block(body, tail)) {
            otherwise if arms.len() > CHAIN => {
                quote!(match () { #(() if #tests => { #bodies })* () => { #otherwise } })
            }
            Some(otherwise) if !otherwise.is_empty() => {
                quote!(#(if #tests { #bodies } else)* { #otherwise })
            }
            _ => quote!(#(if #tests { #bodies })else*),
        }
    }

    fn arms(&self, Match { subject, arms }: &Match, tail: Tail) -> TokenStream {
        let subject = self.head(subject);
        let arms = arms.iter().map(|arm| {
            let (pattern, guard) =
                (self.pattern(&arm.pattern), arm.guard.iter().map(|guard| self.expr(guard)));
            braced(joined([pattern, quote!(#(if #guard)* =>)]), self.block(&arm.body, tail))
        });
        braced(quote!(match #subject), joined(arms))
    }

    fn pattern(&self, pattern: &Pattern) -> TokenStream {
        match pattern {
            Pattern::Any => quote!(_),
            Pattern::Bind(variable) => self.binding(*variable),
            Pattern::Literal(literal) => self.expr(literal).into_token_stream(),
            Pattern::Variant(ty, index, variables) => {
                with_values(self.variant(ty, *index), &self.bindings(variables))
            }
            Pattern::Tuple(variables) => {
                tuple(&variables.iter().map(|it| self.binding(*it)).collect::<Vec<_>>())
            }
            Pattern::Numbers(numbers) => {
                let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| {
                    let (first, last) = (number(run[0]), number(run[run.len() - 1]));
                    match run.len() {
                        1 => quote!(#first),
                        2 => quote!(#first | #last),
                        _ => quote!(#first..=#last),
                    }
                });
                quote!(#(#runs)|*)
            }
        }
    }

    fn step(&self, step: Step) -> TokenStream {
        let (call, numbers) = match step {
            Step::Done => return quote!(rt::DONE),
            Step::End => return quote!(Ok(Step::End)),
            Step::Pass => return quote!(Ok(Step::Pass(at))),
            Step::Ready(point) => {
                let point = number(point);
                return quote!(Ok(Step::Ready(#point)));
            }
            Step::Choose(point) | Step::Rest(point) => {
                let (name, point) = (
                    if step == Step::Rest(point) { quote!(Rest) } else { quote!(Choose) },
                    number(point),
                );
                return quote!(Ok(Step::#name(#point)));
            }
            Step::Say(line, point) | Step::SayNext(line, point) => {
                let (line, is_run, point) =
                    (number(line), step == Step::SayNext(line, point), number(point));
                return if is_run {
                    quote!(rt::say_next(Line(#line), #point, at))
                } else {
                    quote!(rt::say(Line(#line), #point))
                };
            }
            Step::Visit(sequence, next) => ((sequence, quote!(visit)), Some(number(next))),
            Step::Jump(sequence) => ((sequence, quote!(jump)), None),
        };
        let (scene, method) = (self.emitter.scene(call.0), call.1);
        quote!(#scene.#method(#numbers))
    }

    fn note(&self, note: Note) -> String {
        let quoted = |line: u32| {
            let message = self.function.page.messages[line as usize].describe();
            match message.char_indices().nth(NOTE_LENGTH) {
                Some((end, _)) => format!("\"{}...\"", &message[..end]),
                None => format!("\"{message}\""),
            }
        };
        match note {
            Note::Message(line) => quoted(line),
            Note::Option(point, line) => format!("{point}: {}", quoted(line)),
            Note::EndOfSetUp => {
                "Here ends what a story runs when its host starts it at a sequence.".to_owned()
            }
        }
    }
}
