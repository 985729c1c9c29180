//! `global`, `external` and `local`.

use crate::builtins;
use crate::check::common::build::{expr, mistake};
use crate::check::common::call::Call;
use crate::check::common::nodes::is_numeral;
use crate::check::common::want::Want;
use crate::check::names::declare::Claim;
use crate::check::state::Checker;
use crate::check::state::names::Namespace;
use crate::check::state::scopes::{Variable, Wall};
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::index::{Symbol, SymbolKind};
use crate::program::{Expr, ExprKind, Global, StmtKind, Timing, Type};
use crate::syntax::Node;

impl Checker<'_> {
    pub fn global(&mut self, call: Call, external: bool) -> Option<()> {
        self.names.declaring = call.arguments.get(1).map(|name| name.span);
        let (is_hoisted, start) =
            (!external && self.program.is_version_2(call.span), self.out.len());
        let parts = match is_hoisted {
            true => self.walled(Wall::Global, call.span, &[], |it| it.variable_parts(call, 3)),
            false => self.variable_parts(call, if external { 2 } else { 3 }),
        };
        self.names.declaring = None;
        let (node, ty, value) = parts?;
        let name = self.new_name(node, "variable")?;
        let kind = if external { SymbolKind::External } else { SymbolKind::Global };
        self.note_symbol(Symbol::new(kind, &name, node.span).ty(&ty));
        let claim = self.claim(Namespace::Variable, &name, node.span);
        let id = match self.names.globals.get(&name) {
            Some(&id) if claim == Claim::Repeated && self.program.globals[id].ty == ty => id,
            Some(&id) => {
                if claim == Claim::Repeated {
                    let message =
                        format!("`{name}` has another type each time its file is included");
                    self.report(
                        Diagnostic::error(INVALID_USE, node.span, message).hint("name its type"),
                    );
                }
                self.program.globals[id].ty = Type::Unknown;
                return None;
            }
            None => {
                let timing = match &value {
                    _ if !is_hoisted => Timing::InPlace,
                    Some(value) => self.timing(value, self.out.len() > start),
                    None => Timing::Early,
                };
                let global = Global { name: name.clone(), ty, external, timing, span: node.span };
                let id = self.program.globals.push(global);
                self.names.globals.insert(name, id);
                self.uses.watched.extend((!external).then_some(Variable::Global(id)));
                id
            }
        };
        if let Some(value) = value {
            self.emit(StmtKind::Initialise(id, value), call.span);
        }
        match self.program.globals[id].timing {
            Timing::InPlace => {}
            timing if claim == Claim::New => self.hoist(start, timing),
            _ => self.out.truncate(start),
        }
        Some(())
    }

    pub fn local(&mut self, call: Call) -> Option<()> {
        let (name, ty, value) = self.variable_parts(call, 3)?;
        let value = value.unwrap_or_else(|| expr(ExprKind::Default, ty.clone(), name.span));
        let local = self.declare_local(SymbolKind::Local, name, ty, call.span);
        self.uses.watched.push(Variable::Local(local));
        self.emit(StmtKind::Local(local, value), call.span);
        Some(())
    }

    /// Reads `TYPE NAME [VALUE]`, of which there may be `most`.
    pub(super) fn variable_parts<'n>(
        &mut self,
        call: Call<'n>,
        most: usize,
    ) -> Option<(&'n Node, Type, Option<Expr>)> {
        if let Some((name, hint)) = self.misplaced_type(call) {
            let message = format!("`{}` needs a type and then a name", call.name);
            let error = Diagnostic::error(SYNTAX, call.span, message).hint(hint);
            self.report(self.invisible_cause(call.arguments).unwrap_or(error));
            self.recover_variable(call, name);
            return Some((name, Type::Unknown, None));
        }
        let arguments = self.at_least(call, 2)?;
        let (name, value) = (&arguments[1], arguments.get(2));
        if self.between(call, 2, most).is_none() {
            self.recover_variable(call, name);
            return Some((name, Type::Unknown, None));
        }
        let value = match value {
            None => return Some((name, self.ty(&arguments[0]), None)),
            Some(value) if self.is_auto(&arguments[0]) => self.infer(value, Want::Loose),
            Some(value) => {
                let ty = self.ty(&arguments[0]);
                let value = self.check(value, &ty);
                if value.ty == ty { value } else { Expr { ty, ..mistake(value.span) } }
            }
        };
        self.name_lambda(&value, name.word().unwrap_or_default());
        Some((name, value.ty.clone(), Some(value)))
    }

    /// The name and the fix, if a variable's type is left out or follows its name.
    fn misplaced_type<'n>(&self, call: Call<'n>) -> Option<(&'n Node, Hint)> {
        let is_type = |word: &str| self.is_type(word);
        let (first, rest) = call.arguments.split_first()?;
        let name = first
            .word()
            .filter(|&word| !is_type(word) && !matches!(word, "auto" | "sequence" | "seq"))?;
        if let ("list" | "set" | "ptr" | "maybe", [part, variable, ..]) = (name, rest)
            && part.word().is_some_and(is_type)
        {
            let fix = Fix::wrap(first.span.to(part.span), "(", ")");
            let (part, word) = (part.word()?, variable.word()?);
            let hint = Hint::new(format!("write `({} ({name} {part}) {word})`", call.name));
            return Some((variable, hint.fix(fix)));
        }
        let (parts, fix) = match rest {
            [] => (format!("TYPE {name}"), None),
            [ty, ..] if ty.word().is_some_and(is_type) => (
                format!("{} {name}", ty.word()?),
                Some(Fix::swap(self.sources, first.span, ty.span)),
            ),
            [value] if value.word().is_none_or(is_numeral) => {
                // In `(global prize (maybe int))` the second part is the type.
                let fix = match value.call() {
                    Some((head, _))
                        if builtins::look_up(head).ty.is_some()
                            && builtins::look_up(head).value.is_none() =>
                    {
                        Fix::swap(self.sources, first.span, value.span)
                    }
                    _ => Fix::new(
                        "Give it the type of its value",
                        [TextEdit::before(first.span, "auto ")],
                    ),
                };
                (format!("auto {name} {}", self.quote(value.span)), Some(fix))
            }
            _ => return None,
        };
        let more = if rest.len() > 1 { " ..." } else { "" };
        Some((first, Hint::new(format!("write `({} {parts}{more})`", call.name)).fix(fix)))
    }

    /// Reads what stands beside `name` in a declaration that has the wrong shape.
    fn recover_variable(&mut self, call: Call, name: &Node) {
        for node in call.arguments.iter().filter(|node| node.span != name.span) {
            let is_type = match node.call() {
                Some((head, _)) => builtins::look_up(head).ty.is_some() && head != "lambda",
                None => node.word().is_some_and(|word| self.is_type(word)),
            };
            match is_type {
                true => self.quietly(|checker| _ = checker.ty(node)),
                false => self.recover_values(std::slice::from_ref(node)),
            }
        }
    }
}
