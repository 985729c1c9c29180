//! The instructions that ask the player to type something.

use crate::check::common::call::Call;
use crate::check::state::Checker;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::INVALID_USE;
use crate::program::{Prompt, PromptKind, StmtKind, Type};

impl Checker<'_> {
    pub fn prompt(&mut self, kind: PromptKind, call: Call) -> Option<()> {
        let arguments = self.at_least(call, 4)?;
        if arguments[1..3].iter().all(|bound| self.is_free_word(bound))
            && arguments[3..].iter().all(|item| item.word().is_some())
            && arguments[1].word().is_some_and(|word| word.starts_with(char::is_uppercase))
        {
            let message = format!("`{}` needs its two bounds before its message", call.name);
            let span = arguments[1].span.to(arguments[2].span);
            return self.fail(Diagnostic::error(INVALID_USE, span, message).hint(call.usage()));
        }
        let (answer, bound) = match kind {
            PromptKind::Int => (Type::Int, Type::Int),
            PromptKind::Float => (Type::Float, Type::Float),
            PromptKind::String => (Type::String, Type::Int),
            PromptKind::Command => (Type::List(Type::String.into()), Type::Int),
        };
        let target = self.destination(&arguments[0], &answer, |checker, ty| match (ty, &answer) {
            (Type::List(element), Type::List(word)) => checker.program.base(element) == &**word,
            _ => *checker.program.base(ty) == answer || checker.fits(&answer, ty),
        });
        let (min, max) = (self.check(&arguments[1], &bound), self.check(&arguments[2], &bound));
        let message = self.prose(&arguments[3..]);
        let mut target = target?;
        let pins = self.program.pin_place(&mut target);
        let prompt = Prompt { kind, pins, target, min, max, message };
        self.emit(StmtKind::Prompt(Box::new(prompt)), call.span);
        Some(())
    }
}
