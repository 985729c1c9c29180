//! Walks over the typed program, in the order of the source.

use super::{
    Block, Branch, Callback, Edit, Entry, Expr, ExprKind, Label, Mark, Offer, Program, Stmt,
    StmtKind, Target, TextPart, VaryId, Walk,
};

type OnExpr<'a, 'f> = &'f mut dyn FnMut(&'a Expr);

impl Program {
    /// Every expression of every sequence, lambda and computation, nested ones included.
    pub fn each_expr<'a>(&'a self, f: OnExpr<'a, '_>) {
        for sequence in self.sequences.values() {
            sequence.body.each_stmt(&mut |stmt| stmt.operands(&mut |expr| expr.each(f)));
        }
        for function in self.lambdas.values().chain(self.computations.values()) {
            function.body.each(f);
        }
    }
}

impl Expr {
    /// Itself and all that is nested in it, but not the bodies of lambdas that it names.
    pub fn each<'a>(&'a self, f: OnExpr<'a, '_>) {
        f(self);
        self.operands(&mut |operand| operand.each(f));
    }

    pub fn any(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        let mut found = test(self);
        self.operands(&mut |operand| found = found || operand.any(test));
        found
    }

    /// The expressions directly inside it.
    pub fn operands<'a>(&'a self, f: OnExpr<'a, '_>) {
        match &self.kind {
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::String(_)
            | ExprKind::Default
            | ExprKind::Global(_)
            | ExprKind::Local(_)
            | ExprKind::Lambda(_)
            | ExprKind::Sequence(_)
            | ExprKind::Visits(_)
            | ExprKind::Chosen(_)
            | ExprKind::Turns => {}
            ExprKind::Pick(branches) => branches.iter().for_each(|(_, test)| f(test)),
            ExprKind::Text(parts) => text_operands(parts, f),
            ExprKind::Field(inner, _)
            | ExprKind::Deref(inner)
            | ExprKind::AddressOf(inner)
            | ExprKind::Convert(inner) => f(inner),
            ExprKind::Index(whole, index) => {
                f(whole);
                f(index);
            }
            ExprKind::Construct(operands)
            | ExprKind::Variant(_, operands)
            | ExprKind::Op(_, operands)
            | ExprKind::Call(_, operands)
            | ExprKind::HostCall(_, operands)
            | ExprKind::Vary(_, _, operands) => operands.iter().for_each(f),
            ExprKind::Edit(edit, original) => {
                edit.operands(f);
                f(original);
            }
            ExprKind::Iterate(_, operands, callback) => {
                callback.operands(f);
                operands.iter().for_each(f);
            }
            ExprKind::Branch(branch) => {
                branch.tests(f);
                branch.outcomes().into_iter().for_each(f);
            }
            ExprKind::Let(bindings, result) => {
                bindings.iter().for_each(|(_, value)| f(value));
                f(result);
            }
            ExprKind::Partial(lambda, arguments) | ExprKind::Eval(lambda, arguments) => {
                f(lambda);
                arguments.iter().for_each(f);
            }
        }
    }
}

fn text_operands<'a>(parts: &'a [TextPart], f: OnExpr<'a, '_>) {
    for part in parts {
        match part {
            TextPart::Value(value) | TextPart::Mark(Mark::Speaker(_, Some(value)), _) => f(value),
            TextPart::Open(_, arguments) | TextPart::Mark(Mark::Tag(_, arguments), _) => {
                arguments.iter().for_each(&mut *f)
            }
            TextPart::Prose(_) | TextPart::Close | TextPart::Mark(..) => {}
        }
    }
}

impl Edit {
    pub fn operands<'a>(&'a self, f: OnExpr<'a, '_>) {
        match self {
            Edit::Apply(_, operands) => operands.iter().for_each(f),
            Edit::Filter(callback) | Edit::Sort(callback) => callback.operands(f),
            Edit::SetFields(fields) => fields.iter().for_each(|(_, value)| f(value)),
        }
    }
}

impl Callback {
    fn operands<'a>(&'a self, f: OnExpr<'a, '_>) {
        self.captures.iter().for_each(|(_, value)| f(value));
        f(&self.body);
    }
}

impl Walk {
    fn operands<'a>(&'a self, f: OnExpr<'a, '_>) {
        self.pins.iter().for_each(|(_, value)| f(value));
        f(&self.source);
    }
}

impl<T> Branch<T> {
    /// Its conditions, or its subject and cases.
    pub fn tests<'a>(&'a self, f: OnExpr<'a, '_>) {
        match self {
            Branch::If { arms, .. } => arms.iter().for_each(|(test, _)| f(test)),
            Branch::Switch { subject, cases, .. } => {
                f(subject);
                cases.iter().for_each(|(case, _)| f(case));
            }
            Branch::Match { subject, .. } => f(subject),
        }
    }

    pub fn outcomes(&self) -> Vec<&T> {
        match self {
            Branch::If { arms, otherwise } => {
                arms.iter().map(|arm| &arm.1).chain(otherwise).collect()
            }
            Branch::Switch { cases, otherwise, .. } => {
                cases.iter().map(|case| &case.1).chain([otherwise]).collect()
            }
            Branch::Match { arms, .. } => arms.iter().map(|arm| &arm.1).collect(),
        }
    }

    /// The memory and the test of each branch, if it is a `pick`.
    pub fn picks(&self) -> Option<&[(VaryId, Expr)]> {
        match self {
            Branch::Switch { subject: Expr { kind: ExprKind::Pick(branches), .. }, .. } => {
                Some(branches)
            }
            _ => None,
        }
    }

    /// Whether one of its outcomes is always taken.
    pub fn is_total(&self) -> bool {
        !matches!(self, Branch::If { otherwise: None, .. })
    }
}

impl Block {
    /// Every statement in it at any depth, those of options included.
    pub fn each_stmt<'a>(&'a self, f: &mut dyn FnMut(&'a Stmt)) {
        for stmt in &self.stmts {
            f(stmt);
            stmt.blocks(&mut |block| block.each_stmt(f));
        }
    }
}

impl Stmt {
    /// The blocks directly inside it.
    pub fn blocks<'a>(&'a self, f: &mut dyn FnMut(&'a Block)) {
        match &self.kind {
            StmtKind::Block(block) | StmtKind::Steps(_, block) | StmtKind::ForEach(_, block) => {
                f(block)
            }
            StmtKind::Branch(branch) => branch.outcomes().into_iter().for_each(f),
            StmtKind::Loop(repeat) => [&repeat.body].into_iter().chain(&repeat.step).for_each(f),
            StmtKind::Choice(entries) => {
                entries.iter().for_each(|entry| entry.each_offer(&mut |offer| f(&offer.body)));
            }
            _ => {}
        }
    }

    /// Its own expressions, places included: not those of the blocks inside it.
    pub fn operands<'a>(&'a self, f: OnExpr<'a, '_>) {
        match &self.kind {
            StmtKind::Block(_) | StmtKind::Break | StmtKind::Done | StmtKind::End => {}
            StmtKind::Paragraph(parts) => text_operands(parts, f),
            StmtKind::Local(_, operand)
            | StmtKind::Initialise(_, operand)
            | StmtKind::Allocate(operand)
            | StmtKind::Free(operand) => f(operand),
            StmtKind::Assign(place, value) => {
                f(place);
                f(value);
            }
            StmtKind::Edit(edit, place) => {
                edit.operands(f);
                f(place);
            }
            StmtKind::Steps(pins, _) => pins.iter().for_each(|(_, value)| f(value)),
            StmtKind::Branch(branch) => branch.tests(f),
            StmtKind::Loop(repeat) => f(&repeat.test),
            StmtKind::ForEach(walk, _) => walk.operands(f),
            StmtKind::Visit(target, arguments) | StmtKind::Jump(target, arguments) => {
                if let Target::Value(sequence) = target {
                    f(sequence);
                }
                arguments.iter().for_each(f);
            }
            StmtKind::Choice(entries) => {
                entries.iter().for_each(|entry| entry.each(&mut |entry| entry.operands(f)));
            }
            StmtKind::Prompt(prompt) => {
                prompt.pins.iter().for_each(|(_, value)| f(value));
                [&prompt.target, &prompt.min, &prompt.max].into_iter().for_each(&mut *f);
                text_operands(&prompt.message, f);
            }
            StmtKind::Assert(test, message) => {
                f(test);
                text_operands(message, f);
            }
            StmtKind::Command(_, arguments) => arguments.iter().for_each(f),
        }
    }
}

impl Entry {
    /// Itself and the entries nested in it, but not those of choices in an option's body.
    pub fn each<'a>(&'a self, f: &mut dyn FnMut(&'a Entry)) {
        f(self);
        let groups = match self {
            Entry::Offer(_) => return,
            Entry::Branch(branch) => branch.outcomes(),
            Entry::ForEach(_, entries)
            | Entry::Once(_, entries)
            | Entry::Named(_, entries)
            | Entry::Enabled(_, entries)
            | Entry::Shared(_, entries) => vec![entries],
            Entry::For(repeat) => vec![&repeat.entries],
        };
        groups.into_iter().flatten().for_each(|entry| entry.each(f));
    }

    pub fn each_offer<'a>(&'a self, f: &mut dyn FnMut(&'a Offer)) {
        self.each(&mut |entry| {
            if let Entry::Offer(offer) = entry {
                f(offer);
            }
        });
    }

    /// Its own expressions: not those of the entries and blocks inside it.
    pub fn operands<'a>(&'a self, f: OnExpr<'a, '_>) {
        match self {
            Entry::Offer(offer) => match &offer.label {
                Label::Text(parts) => text_operands(parts, f),
                Label::Otherwise => {}
                Label::Input(_, arguments) => arguments.iter().for_each(f),
            },
            Entry::Branch(branch) => branch.tests(f),
            Entry::ForEach(walk, _) => walk.operands(f),
            Entry::For(repeat) => {
                repeat.variables.iter().for_each(|(_, value)| f(value));
                f(&repeat.test);
                repeat.updates.iter().for_each(|(_, value)| f(value));
            }
            Entry::Enabled(test, _) => f(test),
            Entry::Shared(parameters, _) => parameters.iter().for_each(|(_, value)| f(value)),
            Entry::Once(..) | Entry::Named(..) => {}
        }
    }
}
