//! Enumerations: building a variant, and telling variants apart with `match`.

use super::branches::{Outcome, Over};
use crate::check::common::build::{expr, mistake};
use crate::check::common::call::{Call, Declared};
use crate::check::common::nodes::{Name, is_numeral, normal};
use crate::check::common::want::Want;
use crate::check::common::wording::{count, did_you_mean, enumerate};
use crate::check::state::Checker;
use crate::check::state::names::Namespace;
use crate::diagnostic::category::{BARE_WORD, INVALID_USE, MISSING, SYNTAX, UNREACHABLE};
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::index::SymbolKind;
use crate::program::{Branch, Enum, EnumId, Expr, ExprKind, LocalId, Pattern, Type};
use crate::source::Span;
use crate::syntax::Node;

impl<'a> Checker<'a> {
    /// `(TYPE:VARIANT VALUE*)`, where the variant's name starts at `offset` in the head.
    pub fn variant(&mut self, id: EnumId, offset: usize, node: &Node) -> Option<Expr> {
        let ((head, nodes), span, ty) = (node.call()?, node.span, Type::Enum(id));
        let whole = Name { text: &normal(head), span: node.children()?[0].span };
        let (owner, variant) = whole.split(offset, self.sources);
        self.note_name(Namespace::Type, owner);
        let index = self.variant_index(&ty, variant, span)?;
        let variant = &self.program.enums[id].variants[index];
        let (parameters, declared) = (variant.parameters.clone(), variant.span);
        let values =
            self.arguments(Declared::new(head, &parameters, declared).loose(), nodes, span)?;
        Some(expr(ExprKind::Variant(index, values), ty, span))
    }

    fn variant_names(&self, ty: &Type) -> Vec<String> {
        match ty {
            Type::Enum(id) => self.program.enums[*id]
                .variants
                .iter()
                .map(|variant| variant.name.clone())
                .collect(),
            _ => vec!["none".into(), "some".into()],
        }
    }

    fn variant_index(&mut self, ty: &Type, variant: Name, span: Span) -> Option<usize> {
        let name = variant.text;
        let index = match ty {
            Type::Enum(id) => {
                let Enum { name: owner, span: declared, .. } = &self.program.enums[*id];
                let is_qualified =
                    name.strip_prefix(owner).is_some_and(|rest| rest.starts_with(':'));
                let mut short = variant;
                if is_qualified && self.names.member(ty, name).is_none() {
                    let (owner, rest) = variant.split(owner.len() + 1, self.sources);
                    self.note_use(*declared, owner.span);
                    short = rest;
                }
                self.names
                    .member(ty, short.text)
                    .inspect(|&index| self.note_member(ty, index, short.span))
            }
            _ => ["none", "some"].iter().position(|variant| *variant == name),
        };
        index.or_else(|| {
            let names = self.variant_names(ty);
            let hint = match self.reports.nearest(name, &names) {
                Some(near) => did_you_mean(&near, variant.span),
                None if matches!(name, "else" | "default" | "otherwise") => {
                    let fix = (span == variant.span).then(|| Fix::replace(span, "_"));
                    Hint::new("the pattern for all the other variants is `_`").fix(fix)
                }
                None => format!("its variants are {}", enumerate(names.iter().map(String::as_str)))
                    .into(),
            };
            let message = format!("{} has no variant `{name}`", self.show(ty));
            self.fail(
                self.with_type_declaration(
                    Diagnostic::error(MISSING, span, message).hint(hint),
                    ty,
                ),
            )
        })
    }

    pub fn with_type_declaration(&self, error: Diagnostic, ty: &Type) -> Diagnostic {
        match ty {
            Type::Enum(id) => error.related(self.program.enums[*id].span, "declared here"),
            Type::Struct(id) => error.related(self.program.structs[*id].span, "declared here"),
            _ => error,
        }
    }

    pub fn match_branch<T>(
        &mut self,
        call: Call,
        over: Over,
        check: Outcome<'_, 'a, T>,
    ) -> Option<Box<Branch<T>>> {
        let (subject, nodes) = self.at_least(call, 2)?.split_first()?;
        let subject = self.match_subject(subject);
        let mut coverage = Coverage::new(match &subject.ty {
            Type::Enum(id) => self.program.enums[*id].variants.len(),
            _ => 2,
        });
        let (mut arms, mut is_sound) = (Vec::new(), subject.ty != Type::Unknown);
        for (node, outcome, span) in self.arms(call, nodes, "PATTERN")? {
            let start = self.reports.diagnostics.len();
            let (pattern, outcome) = self.scoped(span, |checker| {
                let checked = (checker.pattern(node, &subject.ty), check(checker, outcome, span));
                checker.explain_flat_pattern(node, outcome, start);
                checked
            });
            match pattern {
                Some(pattern) if coverage.add(&pattern) => arms.push((pattern, outcome)),
                Some(_) if is_sound => self.warn_of_unreachable_arm(node.span, span),
                pattern => {
                    is_sound = false;
                    arms.push((pattern.unwrap_or(Pattern::Any), outcome));
                }
            }
        }
        if is_sound && coverage.missing > 0 {
            self.missing_variants(call, &subject.ty, &coverage);
            is_sound = false;
        }
        // With a mistake it has no value, but the partial program keeps its instructions.
        (is_sound || over != Over::Values).then(|| Box::new(Branch::Match { subject, arms }))
    }

    /// Gives the fix for `(some x (var x))`, which shows the word and binds nothing.
    fn explain_flat_pattern(&mut self, pattern: &Node, outcome: &[Node], start: usize) {
        if let (Some(variant), Some(name)) = (pattern.word(), outcome.first().and_then(Node::word))
            && let Some(first) = self.reports.first_error_from(start)
            && let error = &mut self.reports.diagnostics[first]
            && variant != "_"
            && error.category == MISSING
            && self.sources.text(error.span) == name
        {
            let hint = Hint::new(format!(
                "a pattern that binds has its own parentheses: `(({variant} {name}) ...)`"
            ));
            error.hint = Some(hint.fix(Fix::wrap(pattern.span.to(outcome[0].span), "(", ")")));
        }
    }

    fn match_subject(&mut self, node: &Node) -> Expr {
        let subject = self.infer(node, Want::Variable);
        if matches!(subject.ty, Type::Enum(_) | Type::Maybe(_) | Type::Unknown) {
            return subject;
        }
        let mut error = self.wrong_type(&subject, "an enumeration or a maybe");
        error.hint.get_or_insert_with(|| "`switch` tells other values apart".into());
        self.report(error);
        mistake(node.span)
    }

    fn warn_of_unreachable_arm(&mut self, pattern: Span, arm: Span) {
        let message = "this arm of `match` can never be reached";
        let hint = Hint::new("the arms before it take every value that it would: remove it")
            .fix(Fix::new("Remove the arm", [TextEdit::delete(arm)]));
        self.report(Diagnostic::warning(UNREACHABLE, pattern, message).hint(hint));
    }

    fn missing_variants(&mut self, call: Call, ty: &Type, coverage: &Coverage) {
        let names = self.variant_names(ty);
        let missing = names.iter().zip(&coverage.covered).filter(|(_, covered)| !**covered);
        let missing = enumerate(missing.map(|(name, _)| name.as_str()));
        let message = format!("this `match` on {} has no arm for {missing}", self.show(ty));
        let error = Diagnostic::error(INVALID_USE, call.head.to(call.arguments[0].span), message)
            .hint("add an arm for each, or `(_ ...)` for all the others");
        self.report(self.with_type_declaration(error, ty));
    }

    /// Declares the pattern's bindings, even if it has a mistake.
    fn pattern(&mut self, node: &Node, ty: &Type) -> Option<Pattern> {
        if node.word() == Some("_") {
            return Some(Pattern::Any);
        }
        let Some((name, bindings)) =
            node.children().unwrap_or(std::slice::from_ref(node)).split_first()
        else {
            return self.fail(Diagnostic::error(
                SYNTAX,
                node.span,
                "expected a pattern: `NAME`, `(NAME BINDING*)` or `_`",
            ));
        };
        let variant = self.matched_variant(node, name, bindings.len(), ty);
        let types = variant.as_ref().map_or(&[][..], |(_, types)| types);
        let mut locals = vec![None; types.len().max(bindings.len())];
        for (index, binding) in
            bindings.iter().enumerate().filter(|(_, binding)| binding.word() != Some("_"))
        {
            let ty = types.get(index).cloned().unwrap_or(Type::Unknown);
            locals[index] = self.binding(binding, ty);
        }
        Some(Pattern::Variant(variant?.0, locals))
    }

    /// A pattern tests only the variant, though writers expect it to test the values too.
    fn binding(&mut self, node: &Node, ty: Type) -> Option<LocalId> {
        let hint = "bind a name, and test it in the arm with `if`, `switch` or another `match`";
        let Some(word) = node.word().filter(|word| !is_numeral(word)) else {
            self.names.excuse(node.children().unwrap_or_default());
            let message = "a pattern can only give names to the values of its variant";
            return self.fail(Diagnostic::error(SYNTAX, node.span, message).hint(hint));
        };
        if matches!(ty, Type::Enum(_)) && self.names.member(&ty, &normal(word)).is_some() {
            let message = format!("`{word}` is a new variable here, and matches every variant");
            self.report(Diagnostic::warning(BARE_WORD, node.span, message).hint(hint));
        }
        Some(self.declare_local(SymbolKind::PatternVariable, node, ty, node.span))
    }

    fn matched_variant(
        &mut self,
        pattern: &Node,
        name: &Node,
        bound: usize,
        ty: &Type,
    ) -> Option<(usize, Vec<Type>)> {
        let word = self.name(name, "variant").filter(|_| *ty != Type::Unknown)?;
        let index = self.variant_index(ty, Name { text: &word, span: name.span }, name.span)?;
        let types = match ty {
            Type::Enum(id) => self.program.enums[*id].variants[index].parameters.clone(),
            Type::Maybe(value) if index == 1 => vec![Type::clone(value)],
            _ => Vec::new(),
        };
        if pattern.children().is_some() && bound != types.len() {
            let message = format!(
                "`{word}` holds {}, but this pattern binds {bound}",
                count(types.len(), "value")
            );
            let hint = format!(
                "write `({word}{})`, with `_` for a value that is not needed",
                " NAME".repeat(types.len())
            );
            let error = Diagnostic::error(INVALID_USE, pattern.span, message).hint(hint);
            return self.fail(self.with_type_declaration(error, ty));
        }
        Some((index, types))
    }
}

/// The variants that the arms so far take.
struct Coverage {
    covered: Vec<bool>,
    missing: usize,
}

impl Coverage {
    fn new(variants: usize) -> Self {
        Self { covered: vec![false; variants], missing: variants }
    }

    /// Whether the pattern takes anything new.
    fn add(&mut self, pattern: &Pattern) -> bool {
        let before = self.missing;
        match pattern {
            Pattern::Any => self.missing = 0,
            Pattern::Variant(index, _) if before > 0 => {
                self.missing -= usize::from(!std::mem::replace(&mut self.covered[*index], true));
            }
            Pattern::Variant(..) => {}
        }
        self.missing < before
    }
}
