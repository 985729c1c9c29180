//! The first pass. A sequence can be visited before its definition, so its parameters, and the types
//! that they name, are declared before any body is checked.

use crate::builtins::{self, Declaration, Form};
use crate::check::common::call::Call;
use crate::check::common::nodes::{normal, unwrap_ignored};
use crate::check::loading::Unit;
use crate::check::names::declare::Claim;
use crate::check::state::Checker;
use crate::check::state::names::{Namespace, TypeMeaning};
use crate::index::{Symbol, SymbolKind};
use crate::program::Type;

/// What a declaration declares, and which of its arguments is the name.
pub fn declared_by(form: Declaration) -> Option<(Namespace, usize)> {
    use Declaration as D;
    Some(match form {
        D::Version | D::Require | D::Include | D::RequireExtension | D::Rename | D::Derive => {
            return None;
        }
        D::Speaker => (Namespace::Speaker, 0),
        D::Tag => (Namespace::Tag, 0),
        D::Options => (Namespace::Options, 0),
        D::Global | D::External | D::Constant => (Namespace::Variable, 1),
        D::Alias => (Namespace::Type, 1),
        D::Structure | D::Enumeration | D::ExtraType => (Namespace::Type, 0),
        D::Sequence => (Namespace::Sequence, 0),
        D::Instruction | D::ExtraInstruction => (Namespace::Instruction, 0),
        D::Computation => (Namespace::Computation, 0),
        D::ExtraComputation => (Namespace::Computation, 1),
        D::Effect => (Namespace::Effect, 0),
        D::Event => (Namespace::Event, 0),
    })
}

pub fn symbol_kind(form: Declaration) -> Option<SymbolKind> {
    use Declaration as D;
    Some(match form {
        D::Version | D::Require | D::Include | D::RequireExtension | D::Rename | D::Derive => {
            return None;
        }
        D::Global => SymbolKind::Global,
        D::External => SymbolKind::External,
        D::Constant => SymbolKind::Constant,
        D::Speaker => SymbolKind::Speaker,
        D::Tag => SymbolKind::Tag,
        D::Options => SymbolKind::Options,
        D::Alias => SymbolKind::Alias,
        D::Structure => SymbolKind::Structure,
        D::Enumeration => SymbolKind::Enumeration,
        D::ExtraType => SymbolKind::ExtraType,
        D::Sequence => SymbolKind::Sequence,
        D::Instruction => SymbolKind::Instruction,
        D::Computation => SymbolKind::Computation,
        D::ExtraInstruction => SymbolKind::ExtraInstruction,
        D::ExtraComputation => SymbolKind::ExtraComputation,
        D::Effect => SymbolKind::Effect,
        D::Event => SymbolKind::InputEvent,
    })
}

impl<'a> Checker<'a> {
    pub fn first_pass(&mut self, root: &'a Unit) {
        let mut calls = Vec::new();
        self.note_declarations(root, &mut calls);
        for (form, call) in calls {
            self.declare_early(form, call);
        }
    }

    fn note_declarations(&mut self, unit: &'a Unit, calls: &mut Vec<(Declaration, Call<'a>)>) {
        for node in unit.body() {
            let (node, _) = unwrap_ignored(node);
            if let Some(&loaded) = unit.loads.get(&node.span) {
                self.note_declarations(&self.units[loaded], calls);
            } else if let Some((name, _)) = node.call()
                && let Some(builtin) = builtins::look_up(name).statement
                && let Form::Declaration(form) = builtin.form
                && !self.is_declared(Namespace::Computation, name)
                && !(builtin.is_recent && self.is_declared(Namespace::Instruction, name))
                && let Some((kind, index)) = declared_by(form)
                && let Some(call) = Call::new(node, builtin)
            {
                if let Some(name) = call.arguments.get(index)
                    && let Some(word) = name.word()
                {
                    self.names
                        .first_declarations
                        .entry((kind, normal(word).into()))
                        .or_insert(name.span);
                }
                calls.push((form, call));
            }
        }
    }

    fn is_declared(&self, kind: Namespace, name: &str) -> bool {
        let has = |name| self.names.first_declarations.contains_key(&(kind, name));
        has(name.to_owned()) || kind == Namespace::Instruction && has(format!("{name}!"))
    }

    /// Declares a type, or a sequence without its body.
    pub fn declare_early(&mut self, form: Declaration, call: Call) -> Option<()> {
        let (kind @ (Namespace::Type | Namespace::Sequence), index) = declared_by(form)? else {
            return None;
        };
        let node = &self.at_least(call, index + 1)?[index];
        if form == Declaration::Alias && self.is_name_then_type(&call.arguments[0], node) {
            let (_, name) = self.type_then_name(&call.arguments[0], node);
            self.names.excuse(std::slice::from_ref(name));
            return None;
        }
        let name = self.new_name(node, kind.noun())?;
        let claim = self.claim(kind, &name, node.span);
        if form == Declaration::Sequence {
            return self.declare_sequence(call, name, claim);
        }
        if claim == Claim::New {
            self.names.declaring = Some(node.span);
            let meaning = match form {
                Declaration::Alias => self.alias(call, &name),
                Declaration::Structure => self.structure(call, &name),
                Declaration::Enumeration => self.enumeration(call, &name),
                _ => self.extra_type(call, &name),
            };
            self.names.declaring = None;
            let meaning = meaning.unwrap_or(TypeMeaning::Plain(Type::Unknown));
            let symbol = Symbol::new(symbol_kind(form)?, &name, node.span);
            self.note_symbol(match &meaning {
                TypeMeaning::Plain(ty) => symbol.ty(ty),
                TypeMeaning::Generic { .. } => symbol,
            });
            self.name_type(&name, meaning, node.span);
        }
        Some(())
    }
}
