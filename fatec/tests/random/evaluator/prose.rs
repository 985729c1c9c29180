//! The texts that prose gives.

use std::slice;

use fate_runtime::support::VaryMode;

use super::names::Call;
use super::paragraph::ungrouped;
use super::reader::Node;
use super::spacing::{Item, joined, runs_on};
use super::types::Type;
use super::value::{Text, Value, Variant};
use super::variables::Words;
use super::{Evaluator, Outcome};

impl<'a> Evaluator<'a> {
    pub fn prose(&mut self, nodes: &'a [Node]) -> Outcome<Text> {
        self.items(nodes).map(|items| joined(&items))
    }

    /// The string of `(string WORD*)` or of a sentence.
    pub fn sentence(&self, words: &[Node]) -> Value {
        let mut string = words.first().map_or("", Node::text).to_owned();
        for pair in words.windows(2) {
            string += if self.is_version_2 && runs_on(&pair[0], &pair[1]) { "" } else { " " };
            string += pair[1].text();
        }
        Value::String(string)
    }

    fn items(&mut self, nodes: &'a [Node]) -> Outcome<Vec<Item>> {
        let mut items = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            if index > 0 && self.has_space(&nodes[index - 1], node) {
                items.push(Item::Space);
            }
            items.extend(self.items_of(node)?);
        }
        Ok(items)
    }

    fn has_space(&self, before: &'a Node, after: &'a Node) -> bool {
        let is_newline = |node| self.call(node).is_some_and(|call| call.name == "newline");
        let runs_on = self.is_version_2 && runs_on(before, after);
        after.is_spaced && !(is_newline(before) || is_newline(after) || runs_on)
    }

    fn items_of(&mut self, node: &'a Node) -> Outcome<Vec<Item>> {
        let text = match self.call(node) {
            Some(Call { name: "tag", arguments: [name, values @ ..], .. }) => {
                let (rank, types) = self.declared.tags[name.text()].clone();
                let values = self.operands_as(values, &types)?;
                self.line.tags.push(Variant { rank, name: name.text().to_owned(), values });
                return Ok(vec![Item::Nothing(Text::default())]);
            }
            Some(Call { name: "glue", .. }) => {
                self.line.is_glued = true;
                return Ok(vec![Item::Nothing(Text::default())]);
            }
            Some(call) if call.is_conditional() || call.name == "vary" => {
                let items = self.scoped(|story| {
                    let alternative = story.alternative(call)?;
                    story.items(ungrouped(alternative))
                })?;
                if !items.is_empty() {
                    return Ok(items);
                }
                if call.name == "pick" {
                    return Ok(vec![Item::Nothing(Text::default())]);
                }
                Text::default()
            }
            Some(Call { name: "text", arguments, .. }) => return self.items(arguments),
            _ => self.value(node, Words::Strings)?.text(),
        };
        let is_nothing = self.is_version_2 && text.characters.is_empty();
        Ok(vec![if is_nothing { Item::Nothing(text) } else { Item::Shown(text) }])
    }

    /// What a conditional or a `vary` puts into prose.
    fn alternative(&mut self, call: Call<'a>) -> Outcome<&'a [Node]> {
        match (call.name, call.arguments) {
            ("vary", [mode, items @ ..]) => {
                let mode = match mode.text() {
                    "stop" => VaryMode::Stop,
                    "cycle" => VaryMode::Cycle,
                    "once" => VaryMode::Once,
                    "random" => VaryMode::Random,
                    _ => VaryMode::Deck,
                };
                self.draws += 1;
                let state = self.varies.entry(call.node.offset).or_default();
                let item = state.next(mode, items.len(), &mut self.random);
                Ok(items.get(item..=item).unwrap_or_default())
            }
            (name, _) if self.is_version_2 || name == "pick" => {
                self.branch(call).map(Option::unwrap_or_default)
            }
            _ => self.branch_of_value(call).map(slice::from_ref),
        }
    }

    pub fn compute_text(&mut self, call: Call<'a>) -> Outcome<Text> {
        match (call.name, call.arguments) {
            ("newline", _) => Ok(Value::String("\n".to_owned()).text()),
            ("text_effect", [effect, items @ ..]) => {
                let name = effect.children.first().unwrap_or(effect).text();
                let effect = self.named_values(effect, self.declared.effects[name].clone())?;
                let mut text = Text { characters: String::new(), marks: vec![(0, Some(effect))] };
                text.append(self.prose(items)?);
                text.marks.push((text.characters.len(), None));
                Ok(text)
            }
            ("join_text", [texts, link]) => {
                let (texts, link) = (self.operand(texts)?, self.argument(link, &Type::Text)?);
                let mut joined = Text::default();
                for (index, text) in texts.items().into_iter().enumerate() {
                    joined.append(if index == 0 { Text::default() } else { link.clone().text() });
                    joined.append(text.text());
                }
                Ok(joined)
            }
            ("vary" | "pick", _) => self.prose(slice::from_ref(call.node)),
            (_, items) => self.prose(items),
        }
    }

    /// An effect or an input, written `NAME` or `(NAME VALUE*)`.
    pub fn named_values(
        &mut self,
        node: &'a Node,
        (rank, types): (usize, Vec<Type>),
    ) -> Outcome<Variant> {
        let (name, arguments) = node.children.split_first().unwrap_or((node, &[]));
        Ok(Variant {
            rank,
            name: name.text().to_owned(),
            values: self.arguments(arguments, &types)?,
        })
    }
}
