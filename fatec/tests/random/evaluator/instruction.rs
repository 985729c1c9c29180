//! Instructions, loops and sequences.

use super::declare::{Instruction, Routine, is_declaration, types_of};
use super::names::{Call, OWN_INSTRUCTION, SPEAKER};
use super::reader::Node;
use super::types::Type;
use super::value::{Place, Value, Variant};
use super::{Evaluator, FAULT, Outcome, Stop, unsupported};

/// As many as the evaluator's own stack is sure to hold.
const MOST_VISITS: usize = 5_000;

impl<'a> Evaluator<'a> {
    /// Runs the top level.
    pub fn run(&mut self, body: &'a [Node]) -> Outcome<()> {
        for node in body {
            if let Some(call) = self.call(node)
                && (call.name == "constant" || call.name == "global" && self.is_version_2)
            {
                self.initialise(call).map_err(|stop| stop.within(node.lines()))?;
            }
        }
        self.visit(Routine { parameters: Vec::new(), body }, Vec::new())
    }

    fn initialise(&mut self, call: Call<'a>) -> Outcome<()> {
        let [_, name, value] = call.arguments else { return Ok(()) };
        let global = self.global(name.text());
        let value = self.initial_value(call, value, &global.ty)?;
        self.store(&Place::of_cell(global.cell), value)
    }

    fn visit(&mut self, mut routine: Routine<'a>, mut values: Vec<Value>) -> Outcome<()> {
        if self.visit_depth == MOST_VISITS {
            return Err(unsupported("too deep a visit"));
        }
        loop {
            self.visit_depth += 1;
            let outcome = self.apart(|story| {
                story.bind_all(&routine.parameters, values);
                story.instructions(routine.body)
            });
            self.visit_depth -= 1;
            match outcome {
                Err(Stop::Jump(name, passed)) => (routine, values) = (self.enter(name), passed),
                Err(Stop::Done) => return Ok(()),
                other => return other,
            }
        }
    }

    fn enter(&mut self, sequence: String) -> Routine<'a> {
        let routine = self.declared.sequences[sequence.as_str()].clone();
        *self.visits.entry(sequence).or_default() += 1;
        routine
    }

    pub fn instructions(&mut self, mut nodes: &'a [Node]) -> Outcome<()> {
        while !nodes.is_empty() {
            let (statement, rest) = nodes.split_at(self.statement_length(nodes));
            let lines = statement[0].first_line..=statement[statement.len() - 1].last_line;
            self.statement(statement).map_err(|stop| stop.within(lines))?;
            nodes = rest;
        }
        Ok(())
    }

    fn block(&mut self, nodes: &'a [Node]) -> Outcome<()> {
        self.scoped(|story| story.instructions(nodes))
    }

    fn statement(&mut self, nodes: &'a [Node]) -> Outcome<()> {
        self.count_step()?;
        if self.paragraph_length(nodes) > 0 {
            return self.say(None, nodes);
        }
        match self.call(&nodes[0]) {
            Some(call) => self.instruction(call),
            None => self.instructions(&nodes[0].children),
        }
    }

    fn instruction(&mut self, call: Call<'a>) -> Outcome<()> {
        match (call.name, call.arguments) {
            (name, _) if is_declaration(name) => Ok(()),
            ("global", _) if self.is_version_2 => Ok(()),
            ("global", _) => self.initialise(call),
            (SPEAKER, items) => self.say(self.declared.speaker(call.written), items),
            ("local", [ty, name, value]) => {
                let is_auto = self.declared.is_auto(ty);
                let ty =
                    if is_auto { self.operand_type(value) } else { self.declared.read_type(ty) };
                self.initial_value(call, value, &ty).map(|value| self.bind(name.text(), &ty, value))
            }
            ("local", [ty, name]) => {
                self.bind_default(name.text(), &self.declared.read_type(ty));
                Ok(())
            }
            ("ignore_error", [_, content @ ..]) => self.instructions(content),
            _ if call.is_conditional() => self.scoped(|story| {
                let branch = story.branch(call)?;
                story.instructions(branch.unwrap_or_default())
            }),
            ("while" | "do_while" | "for" | "foreach", _) => {
                match self.scoped(|story| story.repeat(call)) {
                    Err(Stop::Break) => Ok(()),
                    other => other,
                }
            }
            ("break", _) => Err(Stop::Break),
            ("done", _) => Err(Stop::Done),
            ("end", _) => Err(Stop::End),
            ("visit" | "jump_to", [target, arguments @ ..]) => {
                self.transfer(call, target, arguments)
            }
            (OWN_INSTRUCTION, _) => self.own_instruction(call),
            ("player_choice", entries) => self.choice(entries),
            ("prompt_integer" | "prompt_float" | "prompt_string" | "prompt_command", _) => {
                self.prompt(call)
            }
            ("assert", [test, message @ ..]) => match self.test(test)? {
                true => Ok(()),
                false => self.prose(message).map(|text| self.emit(&format!("assert | {text}"))),
            },
            _ => self.change(call),
        }
    }

    fn initial_value(&mut self, call: Call<'a>, value: &'a Node, ty: &Type) -> Outcome<Value> {
        if self.declared.is_auto(&call.arguments[0]) {
            self.operand(value)
        } else {
            self.argument(value, ty)
        }
    }

    fn repeat(&mut self, call: Call<'a>) -> Outcome<()> {
        match (call.name, call.arguments) {
            ("foreach", [collection, name, body @ ..]) => {
                self.for_each(collection, name, |story| story.instructions(body))?;
            }
            ("for", [_, test, _, body @ ..]) => {
                self.instructions(&call.arguments[..1])?;
                while self.test(test)? {
                    self.block(body)?;
                    self.block(&call.arguments[2..3])?;
                }
            }
            (name, [test, body @ ..]) => {
                if name == "do_while" {
                    self.block(body)?;
                }
                while self.test(test)? {
                    self.block(body)?;
                }
            }
            _ => unreachable!("a loop has arguments"),
        }
        Ok(())
    }

    /// The rounds are counted on entry. Before each, the collection is looked at again.
    pub fn for_each(
        &mut self,
        collection: &'a Node,
        name: &'a Node,
        mut body: impl FnMut(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let (element, place) = (self.operand_type(collection).inner(), self.find(collection)?);
        for round in 0..self.load(&place)?.items().len() {
            let Some(item) = self.load(&place)?.items().into_iter().nth(round) else { break };
            self.scoped(|story| {
                story.bind(name.text(), &element, item);
                body(story)
            })?;
        }
        Ok(())
    }

    fn transfer(&mut self, call: Call<'a>, target: &'a Node, arguments: &'a [Node]) -> Outcome<()> {
        let (name, types) = match self.declared.sequences.get(target.text()) {
            Some(routine) => (Some(target.text().to_owned()), types_of(&routine.parameters)),
            None => (self.operand(target)?.sequence(), self.operand_type(target).parts().to_vec()),
        };
        let (values, name) = (self.arguments(arguments, &types)?, name.ok_or(FAULT)?);
        if call.name == "jump_to" {
            return Err(Stop::Jump(name, values));
        }
        let routine = self.enter(name);
        self.visit(routine, values)
    }

    fn own_instruction(&mut self, call: Call<'a>) -> Outcome<()> {
        match self.declared.instruction(call.written).expect("the story declares it").clone() {
            Instruction::Declared(routine) => {
                let values = self.arguments(call.arguments, &types_of(&routine.parameters))?;
                self.visit(routine, values)
            }
            Instruction::Extra(name, types) => {
                let values = self.arguments(call.arguments, &types)?;
                self.emit(&format!("! {}", Variant { rank: 0, name: name.to_owned(), values }));
                Ok(())
            }
        }
    }
}
