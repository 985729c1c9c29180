//! What a position expects of the value that stands in it.

use crate::program::Type;

/// What a position says about its value, and so about a bare word there.
#[derive(Clone, Copy)]
pub enum Want<'t> {
    /// Any type. A word is a variable.
    Variable,
    /// Any type. A word is a string.
    Word,
    /// Any type. A word is a variable if there is one, else a string.
    Loose,
    /// Anything that can be displayed. A word is prose, even a numeral.
    Prose,
    /// This type. A word is a string if one fits, else a variable.
    Type(&'t Type),
    /// As `Type`, in the body of a lambda: a word that names a parameter is that parameter.
    Result(&'t Type),
    /// Probably this type. A word is a variable if there is one, else a string if one fits.
    Like(&'t Type),
}

impl<'t> Want<'t> {
    pub fn ty(self) -> Option<&'t Type> {
        match self {
            Want::Type(ty) | Want::Result(ty) | Want::Like(ty) => Some(ty),
            _ => None,
        }
    }

    /// The type that the value must have, as opposed to one that it may have.
    pub fn required(self) -> Option<&'t Type> {
        self.ty().filter(|_| !matches!(self, Want::Like(_)))
    }

    pub fn like(hint: Option<&'t Type>) -> Self {
        hint.map_or(Want::Loose, Want::Like)
    }
}
