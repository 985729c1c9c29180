//! Where paragraphs start and end, and the texts that prose gives.

use fate_runtime::support::VaryMode;

use super::declare::is_declaration;
use super::names::{Call, OWN_INSTRUCTION};
use super::reader::Node;
use super::types::Type;
use super::value::{Text, Value, Variant};
use super::variables::Words;
use super::{Evaluator, Outcome};

/// These are instructions even without their `!`, as is a change whose result prose cannot show.
const INSTRUCTIONS: &str = "global local if while do_while for foreach break visit jump_to done end
    set ++ -- player_choice assert prompt_integer prompt_float prompt_string prompt_command new free
    clear add add_at add_all push_left push_right pop_left pop_right remove remove_each remove_all
    remove_at reverse shuffle sublist sort filter map partition merge safe_merge struct:set_fields";

impl<'a> Evaluator<'a> {
    /// How many of the nodes make up the first instruction or paragraph.
    pub fn statement_length(&self, nodes: &'a [Node]) -> usize {
        if self.starts_instruction(&nodes[0]) {
            return 1;
        }
        1 + nodes[1..].iter().take_while(|node| self.is_value(node)).count()
    }

    /// Where either could start, an instruction wins over a value.
    pub fn starts_instruction(&self, node: &'a Node) -> bool {
        match self.call(node) {
            Some(Call { name: "if_else" | "cond" | "switch" | "match", .. }) => true,
            Some(_) => !self.is_value(node),
            None => node.word.is_none(),
        }
    }

    /// Whether it has the shape of a value, and so continues a paragraph.
    fn is_value(&self, node: &'a Node) -> bool {
        let Some(call) = self.call(node) else { return node.word.is_some() || node.is_sentence() };
        let is_one_value = |nodes: &'a [Node]| matches!(nodes, [only] if self.is_value(only));
        match call.name {
            _ if call.head.has_bang => false,
            "if_else" | "cond" | "switch" | "match" => {
                call.branches().into_iter().all(is_one_value)
            }
            "ignore_error" => is_one_value(&call.arguments[1..]),
            OWN_INSTRUCTION => false,
            name => !is_declaration(name) && !INSTRUCTIONS.split_whitespace().any(|it| it == name),
        }
    }

    pub fn prose(&mut self, items: &'a [Node]) -> Outcome<Text> {
        let (mut text, mut takes_space) = (Text::default(), false);
        for item in items {
            let is_newline = self.call(item).is_some_and(|call| call.name == "newline");
            if takes_space && item.is_spaced && !is_newline {
                text.characters.push(' ');
            }
            takes_space = !is_newline;
            text.append(self.value(item, Words::Strings)?.text());
        }
        Ok(text)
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
                self.prose(items.get(item..=item).unwrap_or_default())
            }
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
