//! What can be written at the cursor. In prose and in comments, nothing.

use std::path::Path;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, TextEdit,
};

use crate::builtins::{self, Builtin, Form, Instruction, Origin};
use crate::check::{primitive_names, vary_modes};
use crate::diagnostic::{CATEGORIES, Severity};
use crate::index::{Symbol, SymbolKind as Kind};
use crate::lsp::cursor::Cursor;
use crate::lsp::describe::{self, look, markdown};
use crate::lsp::roles::{self, Context, Role};
use crate::lsp::story::Story;
use crate::lsp::workspace::{Place, Workspace};
use crate::program::Type;
use crate::source::{Files, Span};
use crate::syntax::as_typed;

const TYPES: [Kind; 4] = [Kind::Alias, Kind::Structure, Kind::Enumeration, Kind::ExtraType];

pub fn complete(workspace: &mut Workspace, params: CompletionParams) -> Option<CompletionResponse> {
    let Place { story, file, offset } = workspace.place(&params.text_document_position_params)?;
    let cursor = Cursor::at(file, story.text(story.whole(file)), offset)?;
    let mut list =
        List { story: &story, cursor: &cursor, replaced: cursor.word, items: Vec::new() };
    match roles::role_at(&story, &cursor).0 {
        Role::Head(context) => list.heads(context),
        Role::In(Context::Value) => list.variables_or_fields(),
        Role::Type => list.types(),
        Role::TypeHead => {
            list.types();
            list.builtins(|row| matches!(row.form, Form::Type(_)));
        }
        Role::Name(kind) => list.declared(&[kind]),
        Role::Pattern(subject) => list.variants(subject),
        Role::File => list.files(&workspace.documents, &workspace.options.settings.include_dirs),
        Role::Mode => list.words(vary_modes(), CompletionItemKind::Keyword),
        Role::Category => {
            let warnings = CATEGORIES.iter().filter(|row| row.1 == Severity::Warning);
            list.words(warnings.map(|row| row.0), CompletionItemKind::Keyword);
        }
        Role::In(_) | Role::List(..) | Role::Word => {}
    }
    // An editor's idea of a word may leave out `#`, `:` or `!`, so each item says what it replaces.
    let range = story.positions(file).range(list.replaced);
    for item in &mut list.items {
        item.text_edit = Some(TextEdit::new(range, item.label.clone()).into());
    }
    Some(list.items.into())
}

struct List<'a> {
    story: &'a Story,
    cursor: &'a Cursor,
    replaced: Span,
    items: Vec<CompletionItem>,
}

impl<'a> List<'a> {
    fn heads(&mut self, context: Context) {
        let takes_instructions = matches!(context, Context::Top | Context::Body);
        if takes_instructions {
            self.declared(&[Kind::Instruction, Kind::ExtraInstruction, Kind::Speaker]);
        }
        if context != Context::Entry {
            self.declared(&[Kind::Computation, Kind::ExtraComputation]);
            for variant in self.symbols(&[Kind::Variant]) {
                self.add(variant, describe::spelling(self.story, variant));
            }
        }
        self.builtins(|row| match row.form {
            Form::Type(_) => false,
            Form::Conditional(_) | Form::IgnoreError => true,
            Form::Declaration(_) => context == Context::Top,
            Form::Entry(_) => context == Context::Entry,
            Form::Instruction(Instruction::For | Instruction::ForEach) => {
                takes_instructions || context == Context::Entry
            }
            Form::Instruction(_) => takes_instructions,
            Form::Value(_) | Form::Change(_) => context != Context::Entry,
        });
        if !takes_instructions {
            self.items.retain(|item| !item.label.ends_with('!'));
        }
    }

    fn builtins(&mut self, is_wanted: impl Fn(&Builtin) -> bool) {
        for row in builtins::all().filter(|row| row.origin != Origin::Older && is_wanted(row)) {
            self.items.extend(row.usual_names().into_iter().map(|label| CompletionItem {
                label,
                kind: Some(CompletionItemKind::Keyword),
                detail: Some(row.arguments.into()),
                documentation: Some(markdown(row.summary.into()).into()),
                ..CompletionItem::default()
            }));
        }
    }

    fn types(&mut self) {
        self.words(primitive_names(), CompletionItemKind::Class);
        self.declared(&TYPES);
    }

    fn variables_or_fields(&mut self) {
        let Some((path, step)) = self.story.text(self.replaced).rsplit_once('.') else {
            return self.variables().into_iter().for_each(|it| self.add(it, as_typed(&it.name)));
        };
        self.replaced.start = self.replaced.end - step.len() as u32;
        if let Some(Type::Struct(id)) = self.type_of(path) {
            self.members(self.story.checked.partial().structs[id].fields.iter().map(|it| it.span));
        }
    }

    /// Those of the subject's type if that is plain to see, and else all.
    fn variants(&mut self, subject: Span) {
        let text = self.story.text(subject);
        let path = text.strip_prefix("(var ").map_or(text, |it| it.trim_end_matches(')').trim());
        let called = self
            .story
            .index()
            .names_in(subject)
            .next()
            .filter(|(name, _)| name.start == subject.start + 1);
        let ty = self.type_of(path).or_else(|| called?.1.ty.clone());
        match ty {
            Some(Type::Enum(id)) => self
                .members(self.story.checked.partial().enums[id].variants.iter().map(|it| it.span)),
            Some(Type::Maybe(_)) => self.words(["some", "none"], CompletionItemKind::EnumMember),
            _ => self.symbols(&[Kind::Variant]).for_each(|it| self.add(it, as_typed(&it.name))),
        }
    }

    fn files(&mut self, files: &dyn Files, include_dirs: &[std::path::PathBuf]) {
        let typed = self.story.text(self.replaced);
        let (folder, name) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
        self.replaced.start = self.replaced.end - name.len() as u32;
        let own = &self.story.file(self.replaced.file).path;
        for start in own.parent().into_iter().chain(include_dirs.iter().map(Path::new)) {
            let folder = start.join(folder.replace("(sp)", " "));
            for name in files.names_in(&folder).iter().filter(|name| !name.starts_with('.')) {
                let path = folder.join(name);
                if path.is_dir() {
                    self.words([&*(as_typed(name) + "/")], CompletionItemKind::Folder);
                } else if name.ends_with(".fate") && path != *own {
                    self.words([&*as_typed(name)], CompletionItemKind::File);
                }
            }
        }
    }

    /// The locals in scope, and then the globals that they do not hide.
    fn variables(&self) -> Vec<&'a Symbol> {
        let (index, Cursor { word, previous_end, .. }) = (self.story.index(), self.cursor);
        // A form that is not closed yet is taken to end at its last word, before the cursor.
        let mut all = index.locals_at(word.file, word.start);
        all.extend(index.locals_at(word.file, *previous_end));
        all.extend(self.symbols(&[Kind::Global, Kind::External, Kind::Constant]));
        let mut names = std::collections::HashSet::new();
        all.retain(|symbol| names.insert(&symbol.name));
        all
    }

    /// The type of a path such as `hero.bag.0`, past any pointers.
    fn type_of(&self, path: &str) -> Option<Type> {
        let partial = self.story.checked.partial();
        let target = |ty| std::iter::successors(Some(ty), |ty: &&'a Type| ty.pointee()).last();
        let mut steps = path.split('.');
        let root = steps.next()?;
        let variable = self.variables().into_iter().find(|symbol| symbol.name == root)?;
        let mut ty = target(variable.ty.as_ref()?)?;
        for step in steps {
            ty = target(match ty {
                Type::Struct(id) => {
                    &partial.structs[*id].fields.iter().find(|it| it.name == step)?.ty
                }
                Type::List(element) | Type::Set(element) => element,
                Type::Tuple(parts) => parts.get(step.parse::<usize>().ok()?)?,
                _ => return None,
            })?;
        }
        Some(ty.clone())
    }

    fn symbols<'k>(&self, kinds: &'k [Kind]) -> impl Iterator<Item = &'a Symbol> + use<'a, 'k> {
        self.story.index().symbols().iter().filter(|symbol| kinds.contains(&symbol.kind))
    }

    fn declared(&mut self, kinds: &[Kind]) {
        self.symbols(kinds).for_each(|it| self.add(it, describe::spelling(self.story, it)));
    }

    fn members(&mut self, declarations: impl Iterator<Item = Span>) {
        let index = self.story.index();
        for (_, member) in declarations.filter_map(|span| index.at(span.file, span.start)) {
            self.add(member, as_typed(&member.name));
        }
    }

    fn add(&mut self, symbol: &Symbol, label: String) {
        self.items.push(CompletionItem {
            label,
            kind: Some(look(symbol.kind).item),
            detail: Some(describe::signature(self.story, symbol)),
            documentation: describe::comment(self.story, symbol).map(|it| markdown(it).into()),
            ..CompletionItem::default()
        });
    }

    fn words<'w>(&mut self, words: impl IntoIterator<Item = &'w str>, kind: CompletionItemKind) {
        self.items.extend(words.into_iter().map(|word| CompletionItem {
            label: word.into(),
            kind: Some(kind),
            ..CompletionItem::default()
        }));
    }
}
