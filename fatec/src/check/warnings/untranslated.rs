//! Strings that a translated story shows. Only texts are translated.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::UNTRANSLATED;
use crate::program::{
    Branch, Edit, Entry, EnumId, Expr, ExprKind, GlobalId, Label, LocalId, Op, Pattern, Program,
    Stmt, StmtKind, StructId, Target, TextPart, Type,
};
use crate::source::Span;

/// Where a string can be kept, or where words enter one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Global(GlobalId),
    Local(LocalId),
    Field(StructId, usize),
    /// A value of a variant.
    Carried(EnumId, usize, usize),
    Words(Span),
}

struct Flow<'p> {
    program: &'p Program,
    /// What is put into each holder.
    sources: HashMap<Holder, Vec<Holder>>,
    shown: Vec<&'p Expr>,
}

pub fn untranslated_strings(program: &Program, warnings: &mut Vec<Diagnostic>) {
    let mut flow = Flow { program, sources: HashMap::new(), shown: Vec::new() };
    program.each_expr(&mut |expr| flow.expr(expr));
    program.sequences.values().for_each(|it| it.body.each_stmt(&mut |stmt| flow.stmt(stmt)));
    // A holder is searched once, so each string is reported where it is first shown.
    let mut seen = HashSet::new();
    flow.shown.sort_by_key(|value| value.span);
    for value in &flow.shown {
        let (mut pending, mut words) = (flow.holders(value), None);
        while let Some(holder) = pending.pop() {
            match holder {
                _ if !seen.insert(holder) => {}
                Holder::Words(span) => words = Some(span),
                _ => pending.extend(flow.sources.get(&holder).into_iter().flatten()),
            }
        }
        warnings.extend(words.map(|words| {
            let message = "this shows a string, whose words reach the player untranslated";
            let hint = "keep words that are shown in a `text` or an enumeration";
            Diagnostic::warning(UNTRANSLATED, value.span, message)
                .related(words, "such as these")
                .hint(hint)
        }));
    }
}

impl<'p> Flow<'p> {
    fn holds_strings(&self, ty: &Type) -> bool {
        match self.program.base(ty) {
            Type::String => true,
            Type::List(inner)
            | Type::Set(inner)
            | Type::Maybe(inner)
            | Type::Ptr(inner)
            | Type::ConstPtr(inner) => self.holds_strings(inner),
            Type::Dict(first, second) | Type::Pair(first, second) => {
                self.holds_strings(first) || self.holds_strings(second)
            }
            Type::Tuple(parts) => parts.iter().any(|part| self.holds_strings(part)),
            _ => false,
        }
    }

    /// Where the strings in `value` come from.
    fn holders(&self, value: &Expr) -> Vec<Holder> {
        let (mut found, mut pending, mut called) = (Vec::new(), vec![value], HashSet::new());
        while let Some(value) = pending.pop() {
            match &value.kind {
                _ if !self.holds_strings(&value.ty) => {}
                ExprKind::String(words) if words.contains(char::is_alphabetic) => {
                    found.push(Holder::Words(value.span))
                }
                ExprKind::Op(Op::PlainText, _) => found.push(Holder::Words(value.span)),
                ExprKind::Global(id) => found.push(Holder::Global(*id)),
                ExprKind::Local(id) => found.push(Holder::Local(*id)),
                ExprKind::Field(whole, index) => match whole.ty {
                    Type::Struct(id) => found.push(Holder::Field(id, *index)),
                    _ => pending.push(whole),
                },
                ExprKind::Index(whole, _) => match &whole.ty {
                    Type::Dict(_, held) if !self.holds_strings(held) => {}
                    _ => pending.push(whole),
                },
                ExprKind::Branch(branch) => pending.extend(branch.outcomes()),
                ExprKind::Call(id, _) => {
                    pending.extend(called.insert(*id).then(|| &self.program.computations[*id].body))
                }
                // The host has its own translations.
                ExprKind::HostCall(..) => {}
                _ => value.operands(&mut |operand| pending.push(operand)),
            }
        }
        found
    }

    fn put(&mut self, holder: Holder, value: &Expr) {
        let sources = self.holders(value);
        self.sources.entry(holder).or_default().extend(sources);
    }

    fn bind<'e>(&mut self, pairs: impl IntoIterator<Item = (LocalId, &'e Expr)>) {
        pairs.into_iter().for_each(|(local, value)| self.put(Holder::Local(local), value));
    }

    fn take_apart<T>(&mut self, branch: &Branch<T>) {
        let Branch::Match { subject, arms } = branch else { return };
        for (pattern, _) in arms {
            let Pattern::Variant(variant, locals) = pattern else { continue };
            for (rank, local) in locals.iter().enumerate() {
                let Some(local) = local.map(Holder::Local) else { continue };
                match subject.ty {
                    Type::Enum(id) => self
                        .sources
                        .entry(local)
                        .or_default()
                        .push(Holder::Carried(id, *variant, rank)),
                    _ => self.put(local, subject),
                }
            }
        }
    }

    fn show(&mut self, parts: &'p [TextPart]) {
        self.shown.extend(
            parts
                .iter()
                .filter_map(|it| if let TextPart::Value(it) = it { Some(it) } else { None }),
        );
    }

    fn expr(&mut self, expr: &'p Expr) {
        match (&expr.kind, &expr.ty) {
            (ExprKind::Text(parts), _) => self.show(parts),
            (ExprKind::Convert(inner), Type::Text) => self.shown.push(inner),
            (ExprKind::Construct(fields), Type::Struct(id)) => {
                fields.iter().enumerate().for_each(|it| self.put(Holder::Field(*id, it.0), it.1))
            }
            (ExprKind::Edit(Edit::SetFields(fields), _), Type::Struct(id)) => {
                fields.iter().for_each(|it| self.put(Holder::Field(*id, it.0), &it.1))
            }
            (ExprKind::Variant(variant, values), Type::Enum(id)) => {
                let holders = (0..).map(|rank| Holder::Carried(*id, *variant, rank));
                holders.zip(values).for_each(|(holder, value)| self.put(holder, value))
            }
            (ExprKind::Branch(branch), _) => self.take_apart(branch),
            (ExprKind::Let(bindings, _), _) => self.bind(bindings.iter().map(|it| (it.0, &it.1))),
            (ExprKind::Call(id, arguments), _) => {
                self.bind(self.program.computations[*id].parameters.iter().copied().zip(arguments))
            }
            _ => {}
        }
    }

    fn stmt(&mut self, stmt: &'p Stmt) {
        match &stmt.kind {
            StmtKind::Paragraph(parts) => self.show(parts),
            StmtKind::Prompt(prompt) => self.show(&prompt.message),
            StmtKind::Local(local, value) => self.bind([(*local, value)]),
            StmtKind::Initialise(global, value) => self.put(Holder::Global(*global), value),
            StmtKind::Assign(place, value) => {
                self.holders(place).into_iter().for_each(|it| self.put(it, value))
            }
            StmtKind::Edit(edit, place) => match (edit, &place.ty) {
                (Edit::SetFields(fields), Type::Struct(id)) => {
                    fields.iter().for_each(|it| self.put(Holder::Field(*id, it.0), &it.1))
                }
                _ => self
                    .holders(place)
                    .into_iter()
                    .for_each(|holder| edit.operands(&mut |it| self.put(holder, it))),
            },
            StmtKind::Branch(branch) => self.take_apart(branch),
            StmtKind::ForEach(walk, _) => self.bind([(walk.item, &walk.source)]),
            StmtKind::Visit(Target::Named(id), arguments)
            | StmtKind::Jump(Target::Named(id), arguments) => {
                self.bind(self.program.sequences[*id].parameters.iter().copied().zip(arguments));
            }
            StmtKind::Choice(entries) => {
                entries.iter().for_each(|it| it.each(&mut |entry| self.entry(entry)))
            }
            _ => {}
        }
    }

    fn entry(&mut self, entry: &'p Entry) {
        match entry {
            Entry::Offer(offer) => {
                if let Label::Text(parts) = &offer.label {
                    self.show(parts);
                }
            }
            Entry::Branch(branch) => self.take_apart(branch),
            Entry::ForEach(walk, _) => self.bind([(walk.item, &walk.source)]),
            Entry::Shared(parameters, _) => self.bind(parameters.iter().map(|it| (it.0, &it.1))),
            _ => {}
        }
    }
}
