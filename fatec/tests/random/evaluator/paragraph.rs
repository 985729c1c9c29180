//! Where paragraphs start and end.

use super::Evaluator;
use super::declare::is_declaration;
use super::names::{Call, OWN_INSTRUCTION, SPEAKER};
use super::reader::Node;

/// These are instructions even without their `!`, as is a change whose result prose cannot show.
const INSTRUCTIONS: &str = "global local if while do_while for foreach break visit jump_to done end
    set ++ -- player_choice assert prompt_integer prompt_float prompt_string prompt_command new free
    clear add add_at add_all push_left push_right pop_left pop_right remove remove_each remove_all
    remove_at reverse shuffle sublist sort filter map partition merge safe_merge struct:set_fields";

impl<'a> Evaluator<'a> {
    /// How many of the nodes make up the first instruction or paragraph.
    pub fn statement_length(&self, nodes: &'a [Node]) -> usize {
        self.paragraph_length(nodes).max(1)
    }

    /// 0 if the nodes start with an instruction.
    pub fn paragraph_length(&self, nodes: &'a [Node]) -> usize {
        if self.is_version_2 {
            let run = &nodes[..self.run_of_prose(nodes)];
            return if run.iter().all(|node| self.is_conditional(node)) { 0 } else { run.len() };
        }
        // Where either could start, an instruction wins over a value.
        if self.is_conditional(&nodes[0]) || nodes[0].is_group() {
            return 0;
        }
        nodes.iter().take_while(|node| self.is_value(node)).count()
    }

    fn is_conditional(&self, node: &'a Node) -> bool {
        self.call(node).is_some_and(|call| call.is_conditional())
    }

    /// Whether it has the shape of a value, and so continues a paragraph of version 1.
    fn is_value(&self, node: &'a Node) -> bool {
        let Some(call) = self.call(node) else { return node.word.is_some() || node.is_sentence() };
        let is_one_value = |nodes: &'a [Node]| matches!(nodes, [only] if self.is_value(only));
        match call.name {
            _ if call.head.has_bang => false,
            "if_else" | "cond" | "switch" | "match" => {
                call.branches().into_iter().all(is_one_value)
            }
            "ignore_error" => is_one_value(&call.arguments[1..]),
            "pick" | OWN_INSTRUCTION | SPEAKER => false,
            name => !is_declaration(name) && !INSTRUCTIONS.split_whitespace().any(|it| it == name),
        }
    }

    /// In version 2: how many nodes come before a blank line, a group or an instruction.
    fn run_of_prose(&self, nodes: &'a [Node]) -> usize {
        let continues = |(index, node): &(usize, &'a Node)| match self.call(node) {
            _ if *index > 0 && node.follows_blank_line => false,
            Some(call) if call.is_conditional() => self.holds_only_prose(call),
            _ => !node.is_group() && self.is_value(node),
        };
        nodes.iter().enumerate().take_while(continues).count()
    }

    fn holds_only_prose(&self, call: Call<'a>) -> bool {
        let branches = match call.name {
            "if" => vec![&call.arguments[1..]],
            "if_else" => self.both_branches(&call.arguments[1..]).to_vec(),
            _ => call.branches(),
        };
        branches.into_iter().map(ungrouped).all(|nodes| self.run_of_prose(nodes) == nodes.len())
    }

    /// Of two branches of an `if_else` that run together as prose, the second gets the last item.
    pub fn both_branches(&self, both: &'a [Node]) -> [&'a [Node]; 2] {
        both.split_at(self.statement_length(both).min(both.len() - 1)).into()
    }
}

/// A branch that is one group is what that holds.
pub fn ungrouped(branch: &[Node]) -> &[Node] {
    match branch {
        [only] if only.is_group() => ungrouped(&only.children),
        _ => branch,
    }
}
