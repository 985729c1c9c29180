//! Notes where names are declared and used, for the index. A trial notes nothing.

use crate::check::common::nodes::{Name, normal};
use crate::check::state::Checker;
use crate::check::state::names::{Names, Namespace};
use crate::diagnostic::{Cause, Diagnostic, TextEdit};
use crate::index::{Index, Symbol, SymbolKind};
use crate::program::Type;
use crate::source::{FileId, Span};
use crate::syntax::Node;

impl Checker<'_> {
    pub fn note_symbol(&mut self, symbol: Symbol) {
        if !self.names.is_trial {
            self.occurrences.symbols.push(symbol);
        }
    }

    pub fn note_use(&mut self, declaration: Span, used: Span) {
        if !self.names.is_trial {
            self.occurrences.uses.push((declaration, used));
        }
    }

    /// Notes a word of prose, or those of `( some words )` or `(string some words)`.
    pub fn note_prose(&mut self, mut span: Span) {
        if self.names.is_trial {
            return;
        }
        let text = self.sources.file(span.file).text.as_bytes();
        let written = &text[span.start as usize..span.end as usize];
        if written.starts_with(b"(")
            && let Some(blank) = written.iter().position(u8::is_ascii_whitespace)
        {
            span = self.inside(Span { start: span.start + blank as u32, ..span });
        }
        match self.occurrences.prose.last_mut() {
            Some(run)
                if (run.file, run.end + 1) == (span.file, span.start)
                    && text[run.end as usize] == b' ' =>
            {
                run.end = span.end
            }
            _ => self.occurrences.prose.push(span),
        }
    }

    /// Notes a use of something that is declared at the top level, before or after this point.
    pub fn note_name(&mut self, namespace: Namespace, name: Name) {
        let key = (namespace, name.text.to_owned());
        let Names { claimed, first_declarations, .. } = &self.names;
        if let Some(&declaration) = claimed.get(&key).or_else(|| first_declarations.get(&key)) {
            self.note_use(declaration, name.span);
        }
    }

    /// Notes the head of a call to an instruction or a computation of the story's own.
    pub fn note_head(&mut self, namespace: Namespace, node: &Node) -> Option<()> {
        let head = Name { text: &normal(node.call()?.0), span: node.children()?[0].span };
        // The older spelling marks a call to the host with a sign that is no part of the name.
        let (name, declared, sign) = match namespace {
            Namespace::Instruction => (head.without_bang(), &self.names.instructions, '#'),
            _ => (head, &self.names.computations, '$'),
        };
        let mut spellings = [name, name.without_prefix(sign)].into_iter();
        if let Some(name) = spellings.find(|name| declared.contains_key(name.text)) {
            self.note_name(namespace, name);
            return Some(());
        }
        // It builds a variant of a type whose declaration has a mistake.
        let mut colons = head.text.match_indices(':').map(|(colon, _)| colon);
        let colon = colons.find(|&colon| self.names.visible_type(&head.text[..colon]).is_some())?;
        self.note_name(Namespace::Type, head.split(colon + 1, self.sources).0);
        Some(())
    }

    /// Notes a use of the field or the variant of `owner` that has this index.
    pub fn note_member(&mut self, owner: &Type, index: usize, used: Span) {
        let declaration = match owner {
            Type::Struct(id) => self.program.structs[*id].fields[index].span,
            Type::Enum(id) => self.program.enums[*id].variants[index].span,
            _ => return,
        };
        self.note_use(declaration, used);
    }

    /// Notes that the local declared at `name` can be used from `start` to the end of the
    /// innermost scope.
    pub fn note_scope(&mut self, name: Span, start: u32) {
        let end = match self.scopes.span {
            Some(scope) => self.inside(scope).end,
            None => self.sources.file(name.file).text.len() as u32,
        };
        if !self.names.is_trial {
            self.occurrences.scopes.push((name, Span { start, end: end.max(start), ..name }));
        }
    }

    pub fn note_closed_body(&mut self, body: Span) {
        if !self.names.is_trial {
            self.occurrences.closed_bodies.push(self.inside(body));
        }
    }

    /// A cursor after a closing parenthesis has left the form.
    fn inside(&self, span: Span) -> Span {
        Span { end: span.end - u32::from(self.sources.text(span).ends_with(')')), ..span }
    }

    pub fn note_files(&mut self, paths: &[(Span, FileId)]) {
        let start = |file| Span { file, start: 0, end: 0 };
        for (file, id) in self.sources.files().iter().zip(0..) {
            self.note_symbol(Symbol::new(SymbolKind::File, &file.name, start(FileId(id))));
        }
        for &(path, file) in paths {
            self.note_use(start(file), path);
        }
    }

    /// Makes each fix that renames a declaration rename its uses too.
    pub fn extend_renaming_fixes(&mut self) {
        let mut index = None;
        for Diagnostic { cause, hint, span, .. } in &mut self.reports.diagnostics {
            if *cause == Some(Cause::BadName)
                && let Some(fix) = hint.as_mut().and_then(|hint| hint.fixes.first_mut())
                && let index = index.get_or_insert_with(|| Index::new(&self.occurrences))
                && let Some((name, symbol)) = index.at(span.file, span.start)
            {
                // The declaration of an instruction may have a `!`, which its uses keep apart.
                let new = &fix.edits[0].text;
                let new = new[..new.len() - (span.end - name.end) as usize].to_owned();
                fix.extend(symbol.uses.iter().map(|&used| TextEdit::replace(used, &new)));
            }
        }
    }
}
