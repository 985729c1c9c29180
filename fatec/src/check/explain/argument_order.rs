//! Finds arguments in the wrong order, by checking a failed call again with one of them moved.

use crate::builtins::{Form, Instruction};
use crate::check::common::call::Call;
use crate::check::common::nodes::spans;
use crate::check::state::Checker;
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Cause, Diagnostic, Fix, Hint};
use crate::syntax::Node;

/// The number of orders to try is the square of the number of arguments, so only short calls are
/// tried.
const MAX_ARGUMENTS: usize = 8;
const MAX_LENGTH: u32 = 200;

/// The moves to try, each as the index of an argument and its new index.
fn moves(call: Call) -> Vec<(usize, usize)> {
    let count = call.arguments.len();
    let parameters: Vec<_> = call.builtin.arguments.split(' ').collect();
    let mut moves: Vec<_> =
        (0..count).flat_map(|from| (0..count).map(move |to| (from, to))).collect();
    // Prose takes anything, so a misfit could always be hidden in it.
    moves.retain(|&(from, to)| match parameters.split_last() {
        Some((&("PROSE" | "ITEM+"), fixed)) => {
            to < from.min(fixed.len()) && (from < fixed.len() || from + 1 == count)
        }
        _ => from != to,
    });
    moves
}

fn could_be_order(call: Call, error: &Diagnostic) -> bool {
    use Instruction as I;
    let lacks_place = error.cause == Some(Cause::NotAPlace);
    let is_explained = matches!(error.category, SYNTAX | INVALID_USE) && !lacks_place
        || error.cause == Some(Cause::WrongOrder)
        || error.suggestion().is_some();
    let is_small =
        call.arguments.len() <= MAX_ARGUMENTS && call.span.end - call.span.start <= MAX_LENGTH;
    let is_positional = match call.builtin.form {
        // Many a wrong assignment would be a right one backwards.
        Form::Instruction(I::Set) => lacks_place,
        Form::Instruction(I::Prompt(_) | I::Assert | I::Pop(_) | I::Partition { .. }) => true,
        Form::Value(_) | Form::Change(_) => true,
        _ => false,
    };
    is_small && is_positional && !is_explained
}

impl Checker<'_> {
    /// Checks `call`. If it fails, and would not with one argument moved, that is one mistake.
    pub fn allowing_for_order<T>(
        &mut self,
        call: Call,
        check: impl Fn(&mut Self, Call) -> Option<T>,
    ) -> Option<T> {
        let (start, errors) = (self.reports.diagnostics.len(), self.reports.errors);
        let checked = check(self, call);
        if self.reports.errors > errors && !self.names.is_trial {
            self.blame_order(call, start, &|checker, call| check(checker, call).is_some());
        }
        checked
    }

    fn blame_order(&mut self, call: Call, start: usize, check: &dyn Fn(&mut Self, Call) -> bool) {
        let Some(first) = self.reports.first_error_from(start) else { return };
        if !could_be_order(call, &self.reports.diagnostics[first]) || !self.reports.may_search() {
            return;
        }
        let hint = moves(call).into_iter().find_map(|(from, to)| {
            let mut arguments = call.arguments.to_vec();
            let moved = arguments.remove(from);
            arguments.insert(to, moved);
            self.try_order(call, &arguments, check)
        });
        if hint.is_some() {
            let mut error = self.reports.diagnostics.split_off(first).swap_remove(0);
            self.reports.diagnostics.truncate(start);
            error.message += &format!(": the arguments of `{}` are in the wrong order", call.name);
            self.reports.diagnostics.push(Diagnostic { hint, ..error.cause(Cause::WrongOrder) });
        }
    }

    /// The hint, if the call is right with these arguments.
    fn try_order(
        &mut self,
        call: Call,
        arguments: &[Node],
        check: &dyn Fn(&mut Self, Call) -> bool,
    ) -> Option<Hint> {
        let (length, errors) = (self.reports.diagnostics.len(), self.reports.errors);
        let (mistaken, read) = (self.reports.mistaken_values, self.progress.read.len());
        self.names.is_trial = true;
        let is_right = check(self, Call { arguments, ..call })
            && self.reports.errors == errors
            && self.reports.mistaken_values == mistaken;
        self.names.is_trial = false;
        self.progress.read.truncate(read);
        let has_warnings = !self.reports.diagnostics.split_off(length).is_empty();
        self.reports.errors = errors;
        let words: Vec<_> = arguments.iter().map(|node| self.quote(node.span)).collect();
        let hint = Hint::new(match has_warnings {
            true => call.usage(),
            false => format!("write `({} {})`", call.name, words.join(" ")),
        });
        is_right
            .then(|| hint.fix(Fix::reorder(self.sources, spans(call.arguments), spans(arguments))))
    }
}
