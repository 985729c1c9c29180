//! Which branch a conditional takes, whether it is a value, an instruction or an entry.

use super::declare::Parameters;
use super::names::Call;
use super::reader::Node;
use super::types::Type;
use super::variables::Words;
use super::{Evaluator, Outcome};

impl<'a> Call<'a> {
    pub fn is_conditional(&self) -> bool {
        matches!(self.name, "if" | "if_else" | "cond" | "switch" | "match" | "pick")
    }

    /// The arms of a `cond`, `pick`, `switch` or `match`, then the default of a `switch`.
    fn arms(&self) -> (&'a [Node], &'a [Node]) {
        match self.name {
            "cond" | "pick" => (self.arguments, &[]),
            "match" => (&self.arguments[1..], &[]),
            _ => {
                let rest = &self.arguments[1..];
                let first_word = rest.iter().position(|node| node.word.is_some());
                rest.split_at(first_word.unwrap_or(rest.len() - 1))
            }
        }
    }

    /// What each branch holds, if the form is read as a value.
    pub fn branches(&self) -> Vec<&'a [Node]> {
        if matches!(self.name, "if" | "if_else") {
            return <[_; 2]>::from(self.arguments[1..].split_at(1)).to_vec();
        }
        let (arms, default) = self.arms();
        let default = Some(default).filter(|default| !default.is_empty());
        arms.iter().map(|arm| &arm.children[1..]).chain(default).collect()
    }
}

impl<'a> Evaluator<'a> {
    /// Binds the names of a pattern in the present scope, as the next one does too.
    pub fn branch_of_value(&mut self, call: Call<'a>) -> Outcome<&'a Node> {
        let branch = match (call.name, call.arguments) {
            ("if" | "if_else", [test, first, second]) => {
                return Ok(if self.test(test)? { first } else { second });
            }
            ("cond", [tested @ .., last]) => {
                self.branch(Call { arguments: tested, ..call })?.unwrap_or(&last.children[1..])
            }
            _ => self.branch(call)?.expect("a value has a branch for every case"),
        };
        Ok(&branch[0])
    }

    /// The instructions or entries of the branch that is taken, if one is.
    pub fn branch(&mut self, call: Call<'a>) -> Outcome<Option<&'a [Node]>> {
        match (call.name, call.arguments) {
            ("if", [test, body @ ..]) => Ok(self.test(test)?.then_some(body)),
            ("if_else", [test, both @ ..]) => {
                let [first, second] = self.both_branches(both);
                Ok(Some(if self.test(test)? { first } else { second }))
            }
            ("cond", arms) => self.first_arm(arms, Self::test),
            ("pick", arms) => {
                let holds = arms.iter().map(|arm| self.test(&arm.children[0]));
                let holds = holds.collect::<Outcome<Vec<_>>>()?;
                self.draws += 1;
                let ran = self.picks.entry(call.node.offset).or_default();
                let open = (0..arms.len()).filter(|arm| holds[*arm]);
                let arm = open.min_by_key(|arm| ran.iter().rposition(|it| it == arm));
                ran.extend(arm);
                Ok(arm.map(|arm| &arms[arm].children[1..]))
            }
            ("switch", [subject, ..]) => {
                let (arms, default) = call.arms();
                let own_type = self.operand_type(subject);
                let cases = arms.iter().map(|arm| &arm.children[0]);
                let ty =
                    own_type.clone().join(self.common_type(cases, Words::expecting(&own_type)));
                let subject = self.operand_as(subject, &ty)?;
                let arm =
                    self.first_arm(arms, |story, case| Ok(story.argument(case, &ty)? == subject));
                Ok(arm?.or(Some(default)))
            }
            (_, [subject, arms @ ..]) => {
                let (ty, variant) = (self.operand_type(subject), self.operand(subject)?.variant());
                self.first_arm(arms, |story, pattern| {
                    let name = pattern.children.first().unwrap_or(pattern).text();
                    let fits = name == variant.name || pattern.text() == "_";
                    if fits {
                        let (bindings, values) =
                            (story.bindings(pattern, &ty), variant.values.clone());
                        story.bind_all(&bindings, values);
                    }
                    Ok(fits)
                })
            }
            _ => unreachable!("a conditional has arguments"),
        }
    }

    fn first_arm(
        &mut self,
        arms: &'a [Node],
        fits: impl Fn(&mut Self, &'a Node) -> Outcome<bool>,
    ) -> Outcome<Option<&'a [Node]>> {
        for arm in arms {
            if fits(self, &arm.children[0])? {
                return Ok(Some(&arm.children[1..]));
            }
        }
        Ok(None)
    }

    /// The locals that a pattern declares. A `_` becomes one that no word can name.
    pub fn bindings(&self, pattern: &'a Node, subject: &Type) -> Parameters<'a> {
        let Some((variant, names)) = pattern.children.split_first() else { return Vec::new() };
        let types = match subject {
            Type::Enum(ty) => {
                let found = self.declared.enums[ty].iter().find(|(name, _)| name == variant.text());
                found.expect("the pattern names a variant").1.clone()
            }
            maybe => vec![maybe.inner()],
        };
        names
            .iter()
            .map(|name| if name.text() == "_" { "." } else { name.text() })
            .zip(types)
            .collect()
    }
}
