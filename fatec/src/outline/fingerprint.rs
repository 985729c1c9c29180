//! Hashes of expressions that ignore positions, ids and the order of declarations.
//!
//! Saves hold these hashes. A change here weakens the alignment of every save made before it.

use std::collections::HashMap;
use std::fmt::{self, Debug, Write};

use fate_runtime::support::outline::{Digest, Kind, Node, Space, Words};

use crate::program::{
    Branch, Edit, Expr, ExprKind, LocalId, Mark, Op, Pattern, Pin, Program, SequenceId, TextPart,
    Type,
};

/// Gives each declaration the first name that it had, so that a rename changes no hash.
pub(super) struct FirstNames<'p> {
    pub program: &'p Program,
    former: HashMap<(Space, &'p str, &'p str), &'p str>,
}

impl<'p> FirstNames<'p> {
    pub fn new(program: &'p Program) -> Self {
        let renames = program.renames.iter().rev();
        let former = renames.map(|it| ((it.space, &*it.owner, &*it.new), &*it.old)).collect();
        Self { program, former }
    }

    pub fn of<'a>(&'a self, space: Space, owner: &'a str, name: &'a str) -> &'a str {
        if self.former.is_empty() {
            return name;
        }
        self.former.get(&(space, owner, name)).copied().unwrap_or(name)
    }
}

#[derive(Clone)]
pub(super) struct Fingerprint<'n> {
    names: &'n FirstNames<'n>,
    /// The sequence whose locals it reads.
    owner: &'n str,
    /// In a condition, a string is logic. Elsewhere it is as likely to be shown as prose is.
    in_test: bool,
    /// Each is hashed where its local is read, as the story writes it.
    pub pins: &'n [Pin],
    pub logic: Digest,
    text: Digest,
    words: Words,
}

impl<'n> Fingerprint<'n> {
    pub fn new(names: &'n FirstNames<'n>, owner: &'n str) -> Self {
        let (logic, text, words) = Default::default();
        Self { names, owner, in_test: false, pins: &[], logic, text, words }
    }

    pub fn node(&self, kind: Kind) -> Node<'static> {
        let (logic, text) = (self.logic.short(), self.text.short());
        Node { logic, text, words: self.words, ..Node::new(kind) }
    }

    pub fn tag(&mut self, tag: &str) {
        self.logic.name(tag);
    }

    /// By name, which unlike a discriminant survives additions to the enum.
    pub fn code(&mut self, code: impl Debug) {
        let _ = write!(self, "{code:?}");
    }

    pub fn declared(&mut self, space: Space, owner: &str, name: &str) {
        self.logic.number(space as u64).name(self.names.of(space, owner, name));
    }

    pub fn local(&mut self, local: LocalId) {
        let local = &self.names.program.locals[local];
        self.declared(Space::Local, self.owner, if local.hidden { "" } else { &local.name });
    }

    pub fn sequence(&mut self, sequence: SequenceId) {
        self.declared(Space::Sequence, "", &self.names.program.sequences[sequence].name);
    }

    pub fn prose(&mut self, prose: &str) {
        if self.in_test {
            self.logic.name(prose);
        } else if !prose.trim().is_empty() {
            self.text.name(prose);
            self.words.add(prose);
        }
    }

    /// The prose and effects of a text, without its values.
    pub fn markup(&mut self, parts: &[TextPart]) {
        for part in parts {
            match part {
                TextPart::Prose(prose) => self.prose(prose),
                TextPart::Open(effect, _) => {
                    self.declared(Space::Effect, "", &self.names.program.effects[*effect].name);
                }
                TextPart::Mark(Mark::Speaker(id, _), _) => {
                    self.tag(&self.names.program.speakers[*id].name)
                }
                TextPart::Mark(Mark::Tag(id, _), _) => self.tag(&self.names.program.tags[*id].name),
                TextPart::Mark(Mark::Glue, _) => self.tag("glue"),
                TextPart::Value(_) | TextPart::Close => {}
            }
        }
    }

    pub fn test(&mut self, test: &Expr) {
        let was_in_test = std::mem::replace(&mut self.in_test, true);
        self.expr(test);
        self.in_test = was_in_test;
    }

    /// What selects the outcome of this rank. `(not c)` selects as the `else` of `c` does.
    pub fn arm<T>(&mut self, branch: &Branch<T>, rank: usize) {
        if let Some(branches) = branch.picks() {
            self.tag("pick");
            return branches.get(rank).into_iter().for_each(|branch| self.test(&branch.1));
        }
        match branch {
            Branch::If { arms, .. } => {
                let (mut test, mut holds) = match (arms.get(rank), &arms[..]) {
                    (Some(arm), _) => (&arm.0, true),
                    (None, [only]) => (&only.0, false),
                    (None, _) => return self.tag("otherwise"),
                };
                while let ExprKind::Op(Op::Not, operands) = &test.kind
                    && let [operand] = &operands[..]
                {
                    (test, holds) = (operand, !holds);
                }
                self.test(test);
                self.logic.number(holds.into());
            }
            Branch::Switch { subject, cases, .. } => {
                self.test(subject);
                cases.get(rank).into_iter().for_each(|case| self.test(&case.0));
            }
            Branch::Match { subject, arms } => {
                self.test(subject);
                if let Pattern::Variant(variant, _) = arms[rank].0 {
                    self.variant(&subject.ty, variant);
                }
            }
        }
    }

    /// The kind of an edit, without its operands.
    pub fn edit(&mut self, edit: &Edit, target: &Type) {
        match edit {
            Edit::Apply(op, _) => self.code(op),
            Edit::Filter(_) => self.tag("filter"),
            Edit::Sort(_) => self.tag("sort"),
            Edit::SetFields(fields) => fields.iter().for_each(|field| self.field(target, field.0)),
        }
    }

    pub fn expr(&mut self, expr: &Expr) {
        let program = self.names.program;
        match &expr.kind {
            ExprKind::Convert(inner) => return self.expr(inner),
            ExprKind::String(string) => return self.prose(string),
            ExprKind::Text(parts) => self.markup(parts),
            ExprKind::Int(number) => _ = self.logic.name("int").number(number.cast_unsigned()),
            ExprKind::Float(number) => _ = self.logic.name("float").number(number.to_bits()),
            ExprKind::Bool(truth) => self.code(truth),
            ExprKind::Default => self.tag("default"),
            ExprKind::Global(id) => self.declared(Space::Global, "", &program.globals[*id].name),
            ExprKind::Local(local) => match self.pins.iter().find(|pin| pin.0 == *local) {
                Some((_, value)) => return self.expr(value),
                None => self.local(*local),
            },
            ExprKind::Field(whole, field) => self.field(&whole.ty, *field),
            ExprKind::Index(..) => self.tag("access"),
            ExprKind::Deref(_) => self.tag("at"),
            ExprKind::AddressOf(_) => self.tag("ptr"),
            ExprKind::Construct(_) => self.tag("of"),
            ExprKind::Variant(variant, _) => self.variant(&expr.ty, *variant),
            ExprKind::Op(op, _) => self.code(op),
            ExprKind::Edit(edit, _) => self.edit(edit, &expr.ty),
            ExprKind::Iterate(iteration, ..) => self.code(iteration),
            ExprKind::Branch(branch) => {
                (0..branch.outcomes().len()).for_each(|rank| self.pattern(branch, rank));
            }
            ExprKind::Let(bindings, _) => bindings.iter().for_each(|bound| self.local(bound.0)),
            ExprKind::Lambda(_) => self.tag("lambda"),
            ExprKind::Partial(..) => self.tag("partial"),
            ExprKind::Eval(..) => self.tag("eval"),
            ExprKind::Call(id, _) => self.tag(&program.computations[*id].name),
            ExprKind::HostCall(id, _) => self.tag(&program.host_calls[*id].signature.name),
            ExprKind::Sequence(sequence) => self.sequence(*sequence),
            ExprKind::Vary(_, mode, _) => self.code(mode),
            ExprKind::Pick(_) => self.tag("pick"),
            ExprKind::Turns => self.tag("turns"),
            ExprKind::Chosen(id) => self.declared(Space::Entry, "", &program.entries[*id].name),
            ExprKind::Visits(sequence) => {
                self.tag("visits");
                self.sequence(*sequence);
            }
        }
        let mut count = 0;
        expr.operands(&mut |operand| {
            self.expr(operand);
            count += 1;
        });
        if count > 0 {
            self.logic.number(count);
        }
    }

    fn pattern(&mut self, branch: &Branch<Expr>, rank: usize) {
        match branch {
            Branch::Match { subject, arms } => match arms[rank].0 {
                Pattern::Variant(variant, _) => self.variant(&subject.ty, variant),
                Pattern::Any => self.tag("_"),
            },
            Branch::If { .. } => self.tag("if"),
            Branch::Switch { .. } => self.tag("case"),
        }
    }

    fn field(&mut self, whole: &Type, field: usize) {
        if let Type::Struct(id) = whole {
            let whole = &self.names.program.structs[*id];
            self.declared(Space::Field, &whole.name, &whole.fields[field].name);
        } else {
            self.logic.name("part").number(field as u64);
        }
    }

    fn variant(&mut self, ty: &Type, variant: usize) {
        if let Type::Enum(id) = ty {
            let ty = &self.names.program.enums[*id];
            self.declared(Space::Variant, &ty.name, &ty.variants[variant].name);
        } else {
            self.logic.name("maybe").number(variant as u64);
        }
    }
}

impl Write for Fingerprint<'_> {
    fn write_str(&mut self, name: &str) -> fmt::Result {
        self.tag(name);
        Ok(())
    }
}
