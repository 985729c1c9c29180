//! A form that is being checked, and the declaration that it calls.

use crate::builtins::Builtin;
use crate::program::Type;
use crate::source::Span;
use crate::syntax::Node;

/// A use of a built-in.
#[derive(Clone, Copy)]
pub struct Call<'n> {
    /// As the story spells it.
    pub name: &'n str,
    pub head: Span,
    pub span: Span,
    pub arguments: &'n [Node],
    pub builtin: &'static Builtin,
}

impl<'n> Call<'n> {
    pub fn new(node: &'n Node, builtin: &'static Builtin) -> Option<Self> {
        let (name, arguments) = node.call()?;
        Some(Self { name, head: node.children()?[0].span, span: node.span, arguments, builtin })
    }

    /// Such as `list` in `list:add`. The older spelling has none.
    pub fn prefix(&self) -> Option<&'n str> {
        self.name.split_once(':').map(|(prefix, _)| prefix)
    }

    pub fn usage(&self) -> String {
        let form = format!("{} {}", self.name, self.builtin.arguments);
        format!("write `({})`", form.trim_end())
    }
}

/// Something that the story declared and that takes arguments, such as a sequence or an effect.
pub struct Declared<'d> {
    pub name: &'d str,
    pub parameters: &'d [Type],
    pub span: Option<Span>,
    /// Whether a bare word that names a variable is that variable, even where a string would fit.
    pub is_loose: bool,
}

impl<'d> Declared<'d> {
    pub fn new(name: &'d str, parameters: &'d [Type], span: impl Into<Option<Span>>) -> Self {
        Self { name, parameters, span: span.into(), is_loose: false }
    }

    pub fn loose(self) -> Self {
        Self { is_loose: true, ..self }
    }
}
