//! `declare_rename`, which tells saves what a declaration used to be called.

use std::collections::{HashMap, HashSet};

use fate_runtime::support::outline::Space;

use crate::builtins::strip_bang;
use crate::check::common::call::Call;
use crate::check::common::nodes::Name;
use crate::check::common::wording::did_you_mean;
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace, RenameSpans, TypeMeaning};
use crate::diagnostic::category::{CONFLICTING, MISSING, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::{
    Branch, Entry, LocalId, Pattern, Program, Rename, Sequence, SequenceId, StmtKind,
};

/// Each kind, with what must come between it and the two names.
const KINDS: [(&str, Space, &str); 8] = [
    ("sequence", Space::Sequence, ""),
    ("global", Space::Global, ""),
    ("type", Space::Type, ""),
    ("effect", Space::Effect, ""),
    ("entry", Space::Entry, ""),
    ("field", Space::Field, " TYPE"),
    ("variant", Space::Variant, " TYPE"),
    ("local", Space::Local, " SEQUENCE"),
];

fn noun(space: Space) -> &'static str {
    KINDS.iter().find(|kind| kind.1 == space).map_or("name", |kind| kind.0)
}

impl Checker<'_> {
    /// Only notes it: the new name may be declared further on.
    pub fn rename(&mut self, call: Call) -> Option<()> {
        let arguments = self.at_least(call, 1)?;
        let word = arguments[0].word().map(|word| if word == "external" { "global" } else { word });
        let Some(&(kind, space, owner)) = KINDS.iter().find(|kind| Some(kind.0) == word) else {
            let message = "`declare_rename` must first say what was renamed";
            let hint = "write `sequence`, `global`, `type`, `effect`, `entry`, `field`, `variant` or `local`";
            return self.fail(Diagnostic::error(SYNTAX, arguments[0].span, message).hint(hint));
        };
        let names = arguments[1..].iter().map(|node| Some(self.name(node, kind)?.into_owned()));
        let (owner, old, new) = match &names.collect::<Option<Vec<_>>>()?[..] {
            [old, new] if owner.is_empty() || space == Space::Local => {
                (String::new(), old.clone(), new.clone())
            }
            [within, old, new] if !owner.is_empty() => (within.clone(), old.clone(), new.clone()),
            _ => {
                let message =
                    format!("`declare_rename` has the wrong number of names for a {kind}");
                let hint = format!("write `(declare_rename {kind}{owner} OLD NEW)`");
                return self.fail(Diagnostic::error(SYNTAX, call.span, message).hint(hint));
            }
        };
        let spans = RenameSpans {
            owner: (arguments.len() == 4).then(|| arguments[1].span),
            new: arguments[arguments.len() - 1].span,
        };
        self.names.renamed.insert(call.span, spans);
        self.program.renames.push(Rename { space, owner, old, new, span: call.span });
        Some(())
    }

    /// Notes the owner and the new name of each rename as uses. The old name is not one.
    pub fn note_renamed(&mut self) {
        let renames = std::mem::take(&mut self.program.renames);
        let mut locals_of = HashMap::new();
        for Rename { space, owner, new, span, .. } in &renames {
            let spans = self.names.renamed[span];
            let new = Name { text: new, span: spans.new };
            let owner = spans.owner.map(|span| Name { text: owner, span });
            match space {
                Space::Global => self.note_name(Namespace::Variable, new),
                Space::Effect => self.note_name(Namespace::Effect, new),
                Space::Entry => self.note_name(Namespace::Entry, new),
                Space::Type => self.note_name(Namespace::Type, new),
                Space::Field | Space::Variant => _ = self.note_renamed_member(owner, new),
                Space::Local => {
                    let sequence =
                        owner.map_or(Some(Program::TOP_LEVEL), |it| self.note_sequence(it));
                    let Some(id) = sequence else { continue };
                    for &local in
                        &*locals_of.entry(id).or_insert_with(|| locals(&self.program.sequences[id]))
                    {
                        let local = &self.program.locals[local];
                        if !local.hidden && local.name == new.text {
                            self.note_use(local.span, new.span);
                        }
                    }
                }
                _ => _ = self.note_sequence(new),
            }
        }
        self.program.renames = renames;
    }

    fn note_renamed_member(&mut self, owner: Option<Name>, member: Name) -> Option<()> {
        self.note_name(Namespace::Type, owner?);
        let TypeMeaning::Plain(ty) = self.names.types.get(owner?.text)?.meaning.clone() else {
            return None;
        };
        self.note_member(&ty, self.names.member(&ty, member.text)?, member.span);
        Some(())
    }

    /// To saves, a declared instruction is a sequence whose name ends in `!`.
    fn note_sequence(&mut self, name: Name) -> Option<SequenceId> {
        if let Some(&id) = self.names.sequences.get(name.text) {
            self.note_name(Namespace::Sequence, name);
            return Some(id);
        }
        let &Callee::Instruction(id) = self.names.instructions.get(strip_bang(name.text)?)? else {
            return None;
        };
        self.note_name(Namespace::Instruction, name.without_bang());
        Some(id)
    }

    /// Follows each chain of renames to today's name, and puts the oldest names first.
    pub fn resolve_renames(&mut self) {
        let declared = std::mem::take(&mut self.program.renames);
        let mut sound = Vec::new();
        let mut next: HashMap<_, &Rename> = HashMap::new();
        for rename in &declared {
            let first = *next.entry((rename.space, &rename.owner, &rename.old)).or_insert(rename);
            if first.new == rename.new {
                sound.push(rename);
            } else {
                let message = format!("`{}` is already renamed to `{}`", first.old, first.new);
                let error = Diagnostic::error(CONFLICTING, rename.span, message);
                self.report(error.related(first.span, "renamed here").hint("keep one of the two"));
            }
        }
        let mut todays = HashMap::new();
        let mut resolved = Vec::new();
        for rename in sound {
            let Rename { space, ref owner, ref old, span, .. } = *rename;
            let names =
                todays.entry((space, owner)).or_insert_with(|| names(&self.program, space, owner));
            let follow = |it: &&Rename| next.get(&(space, owner, &it.new)).copied();
            let chain = std::iter::successors(Some(rename), follow).take(declared.len() + 1);
            let (length, last) = chain.fold((0, rename), |(length, _), last| (length + 1, last));
            let error =
                match names {
                    None => {
                        let kind = match space {
                            Space::Field => "structure",
                            Space::Variant => "enumeration",
                            _ => "sequence",
                        };
                        Diagnostic::error(MISSING, span, format!("unknown {kind} `{owner}`"))
                            .hint("give the name that it has now")
                    }
                    Some(names) if names.contains(old) => {
                        let message = format!("the story still has a {} `{old}`", noun(space));
                        Diagnostic::error(CONFLICTING, span, message)
                            .hint("the old name comes first, and cannot be used for anything else")
                    }
                    Some(names) if names.contains(&last.new) => {
                        let (owner, old, new) = (owner.clone(), old.clone(), last.new.clone());
                        resolved.push((length, Rename { space, owner, old, new, span }));
                        continue;
                    }
                    // The last link of the chain reports it.
                    Some(_) if length > 1 && length <= declared.len() => continue,
                    Some(names) => {
                        let near = self.reports.nearest(&rename.new, names.iter());
                        let hint =
                            Hint::new("if it has been removed since, remove this declaration too")
                                .fix(Fix::new("Remove the declaration", [TextEdit::delete(span)]));
                        Diagnostic::error(
                            MISSING,
                            span,
                            format!("unknown {} `{}`", noun(space), rename.new),
                        )
                        .hint(near.map_or(hint, |near| {
                            did_you_mean(&near, self.names.renamed[&span].new)
                        }))
                    }
                };
            self.report(error);
        }
        resolved.sort_by_key(|(length, _)| std::cmp::Reverse(*length));
        self.program.renames = resolved.into_iter().map(|(_, rename)| rename).collect();
    }
}

/// Today's names of one kind. `None` if their owner does not exist.
fn names(program: &Program, space: Space, owner: &str) -> Option<HashSet<String>> {
    let names: Vec<&String> = match space {
        Space::Global => program.globals.values().map(|it| &it.name).collect(),
        Space::Effect => program.effects.values().map(|it| &it.name).collect(),
        Space::Entry => program.entries.values().map(|it| &it.name).collect(),
        Space::Type => (program.subtypes.values().map(|it| &it.name))
            .chain(program.structs.values().map(|it| &it.name))
            .chain(program.enums.values().map(|it| &it.name))
            .chain(program.extra_types.values().map(|it| &it.name))
            .collect(),
        Space::Field => {
            let ty = program.structs.values().find(|it| it.name == owner)?;
            ty.fields.iter().map(|it| &it.name).collect()
        }
        Space::Variant => {
            let ty = program.enums.values().find(|it| it.name == owner)?;
            ty.variants.iter().map(|it| &it.name).collect()
        }
        Space::Local => {
            let sequence = program.sequences.values().find(|it| it.name == owner)?;
            let locals = locals(sequence).into_iter().map(|id| &program.locals[id]);
            locals.filter(|it| !it.hidden).map(|it| &it.name).collect()
        }
        _ => program.sequences.values().map(|it| &it.name).collect(),
    };
    Some(names.into_iter().cloned().collect())
}

/// The locals of a sequence that a save can hold, which leaves out those of `let` and lambdas.
fn locals(sequence: &Sequence) -> Vec<LocalId> {
    fn bindings<T>(branch: &Branch<T>, locals: &mut Vec<LocalId>) {
        let Branch::Match { arms, .. } = branch else { return };
        for (pattern, _) in arms {
            if let Pattern::Variant(_, bound) = pattern {
                locals.extend(bound.iter().flatten());
            }
        }
    }
    let mut locals = sequence.parameters.clone();
    sequence.body.each_stmt(&mut |stmt| match &stmt.kind {
        StmtKind::Local(local, _) => locals.push(*local),
        StmtKind::ForEach(walk, _) => locals.push(walk.item),
        StmtKind::Branch(branch) => bindings(branch, &mut locals),
        StmtKind::Choice(entries) => entries.iter().for_each(|entry| {
            entry.each(&mut |entry| match entry {
                Entry::ForEach(walk, _) => locals.push(walk.item),
                Entry::For(repeat) => locals.extend(repeat.variables.iter().map(|it| it.0)),
                Entry::Branch(branch) => bindings(branch, &mut locals),
                Entry::Shared(parameters, _) => locals.extend(parameters.iter().map(|it| it.0)),
                Entry::Offer(_) | Entry::Once(..) | Entry::Named(..) | Entry::Enabled(..) => {}
            });
        }),
        _ => {}
    });
    locals
}
