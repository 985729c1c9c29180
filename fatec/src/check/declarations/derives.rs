//! `declare_derive`, which has Rust derive a trait for the story's types.

use crate::check::common::call::Call;
use crate::check::state::Checker;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::program::{Derive, KEYWORDS, PATH_KEYWORDS, Type};

impl Checker<'_> {
    pub fn derive(&mut self, call: Call) -> Option<()> {
        let (path, nodes) = self.at_least(call, 1)?.split_first()?;
        let word = self.name(path, "trait")?;
        let is_name = |name: &str| {
            name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
                && !KEYWORDS.contains(&name)
                && !PATH_KEYWORDS.contains(&name)
        };
        if !word.strip_prefix("crate::").unwrap_or(&word).split("::").all(is_name) {
            let message = format!("`{word}` is not the path of a Rust trait");
            let hint = "write it with its crate, as in `(declare_derive serde::Serialize)`";
            return self.fail(Diagnostic::error(SYNTAX, path.span, message).hint(hint));
        }
        let types = self.types(nodes);
        for (ty, node) in types.iter().zip(nodes) {
            let message = match ty {
                Type::Unknown => continue,
                Type::Subtype(_) | Type::Struct(_) | Type::Enum(_) if self.program.is_plain(ty) => {
                    continue;
                }
                Type::Struct(_) | Type::Enum(_) => {
                    "this holds a pointer, a lambda, a sequence or an extra type, for which nothing \
                     can be derived"
                }
                _ => {
                    "only a structure, an enumeration or a subtype of the story's can be named here"
                }
            };
            self.report(Diagnostic::error(INVALID_USE, node.span, message));
        }
        self.program.derives.push(Derive { path: word.into_owned(), types });
        Some(())
    }
}
