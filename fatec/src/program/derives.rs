//! The traits that a story asks Rust to derive for its types.

use std::collections::HashSet;

use super::{Program, Type};

/// Rust's.
pub const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];
/// Keywords that not even `r#` makes into identifiers.
pub const PATH_KEYWORDS: &[&str] = &["_", "Self", "crate", "self", "super"];

#[derive(Debug)]
pub struct Derive {
    /// Such as `serde::Serialize`.
    pub path: String,
    /// If there are none, it is for every type that [`Program::is_plain`].
    pub types: Vec<Type>,
}

impl Program {
    /// Whether it holds no pointer, lambda, sequence or extra type, which are opaque to a host.
    pub fn is_plain(&self, ty: &Type) -> bool {
        let (mut pending, mut seen) = (vec![ty], HashSet::new());
        while let Some(ty) = pending.pop() {
            match ty {
                _ if !seen.insert(ty) => {}
                Type::Ptr(_) | Type::ConstPtr(_) | Type::Extra(_) => return false,
                Type::Lambda(..) | Type::Sequence(_) => return false,
                Type::List(one) | Type::Set(one) | Type::Maybe(one) => pending.push(one),
                Type::Dict(first, second) | Type::Pair(first, second) => {
                    pending.extend([&**first, second]);
                }
                Type::Tuple(parts) => pending.extend(parts.iter()),
                Type::Subtype(id) => pending.push(&self.subtypes[*id].parent),
                Type::Struct(id) => {
                    pending.extend(self.structs[*id].fields.iter().map(|it| &it.ty))
                }
                Type::Enum(id) => {
                    pending.extend(self.enums[*id].variants.iter().flat_map(|it| &it.parameters));
                }
                Type::Text => {
                    let marks = self.effects.values().chain(self.tags.values());
                    pending.extend(marks.flat_map(|it| &it.parameters));
                }
                _ => {}
            }
        }
        true
    }
}
