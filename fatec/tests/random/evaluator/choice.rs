//! Choices and prompts.

use super::declare::Parameters;
use super::names::Call;
use super::reader::Node;
use super::types::Type;
use super::value::Value;
use super::{Evaluator, FAULT, Outcome, Question};

/// The options that have been gathered so far.
struct Menu<'a> {
    offers: Vec<Offer<'a>>,
    /// How many locals were in sight before the choice.
    outer_locals: usize,
    /// The offsets of the `once` entries around the present one.
    onces: Vec<usize>,
}

struct Offer<'a> {
    label: String,
    body: &'a [Node],
    /// The choice's own variables, and what they held when this was offered.
    variables: Parameters<'a>,
    values: Vec<Value>,
    onces: Vec<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn choice(&mut self, entries: &'a [Node]) -> Outcome<()> {
        let outer_locals = self.memory.locals.len();
        let mut menu = Menu { offers: Vec::new(), outer_locals, onces: Vec::new() };
        self.gather(entries, &mut menu)?;
        let options = Some(menu.offers.len()).filter(|count| *count > 0).ok_or(FAULT)?;
        let line = |(number, offer): (usize, &Offer)| format!("* {number} {}", offer.label);
        let lines: Vec<_> = (1..).zip(&menu.offers).map(line).collect();
        let answer = self.ask(&lines.join("\n"), Question::Choice { options })?;
        let chosen = menu.offers.remove(answer.parse::<usize>().expect("an option's number") - 1);
        self.spent_entries.extend(chosen.onces);
        self.scoped(|story| {
            story.bind_all(&chosen.variables, chosen.values);
            story.instructions(chosen.body)
        })
    }

    fn gather(&mut self, entries: &'a [Node], menu: &mut Menu<'a>) -> Outcome<()> {
        entries.iter().try_for_each(|entry| self.scoped(|story| story.entry(entry, menu)))
    }

    fn entry(&mut self, entry: &'a Node, menu: &mut Menu<'a>) -> Outcome<()> {
        let Some(call) = self.call(entry) else { return self.gather(&entry.children, menu) };
        match (call.head.name.as_str(), call.arguments) {
            ("option", [label, body @ ..]) => {
                let label = self.prose(&label.children)?;
                self.offer(label.to_string(), body, menu);
            }
            ("event", [input, body @ ..]) => {
                let declared = self.declared.inputs[input.children[0].text()].clone();
                let input = self.named_values(input, declared)?;
                self.offer(format!("@{input}"), body, menu);
            }
            ("once", _) if self.spent_entries.contains(&entry.offset) => {}
            ("once", entries) => {
                menu.onces.push(entry.offset);
                self.gather(entries, menu)?;
                menu.onces.pop();
            }
            ("ignore_error", [_, entries @ ..]) => self.gather(entries, menu)?,
            ("foreach", [collection, name, entries @ ..]) => {
                self.for_each(collection, name, |story| story.gather(entries, menu))?;
            }
            ("for", [first, test, updates, entries @ ..]) => {
                self.bind_inferred(first)?;
                while self.test(test)? {
                    self.gather(entries, menu)?;
                    for update in &updates.children {
                        self.change(Call { name: "set", arguments: &update.children, ..call })?;
                    }
                }
            }
            _ => {
                let branch = self.branch(call)?;
                self.gather(branch.unwrap_or_default(), menu)?;
            }
        }
        Ok(())
    }

    fn offer(&self, label: String, body: &'a [Node], menu: &mut Menu<'a>) {
        let locals = &self.memory.locals[menu.outer_locals..];
        let variables = locals.iter().map(|local| (local.name, local.ty.clone())).collect();
        let values = locals.iter().map(|local| self.memory.value_of(local).clone()).collect();
        menu.offers.push(Offer { label, body, variables, values, onces: menu.onces.clone() });
    }

    /// The target is found before the pause, and written after it.
    pub fn prompt(&mut self, call: Call<'a>) -> Outcome<()> {
        let (place, ty) = self.find_target(&call.arguments[0], &Type::Int)?;
        let (min, max) = (self.operand(&call.arguments[1])?, self.operand(&call.arguments[2])?);
        let message = self.prose(&call.arguments[3..])?;
        let (kind, question) = match (&ty, &min, &max) {
            (_, min, max) if min > max => return Err(FAULT),
            (Type::Int, &Value::Int(min), &Value::Int(max)) => ("int", Question::Int { min, max }),
            (_, &Value::Float(min), &Value::Float(max)) => ("float", Question::Float { min, max }),
            (_, _, Value::Int(..0)) => return Err(FAULT),
            (Type::List(_), ..) => ("command", Question::Line),
            _ => ("string", Question::Line),
        };
        let answer = self.ask(&format!("? {kind} {min} {max} | {message}"), question)?;
        let words = answer.split(' ').filter(|word| !word.is_empty());
        let value = match kind {
            "int" => Value::Int(answer.trim().parse().expect("an int")),
            "float" => Value::Float(answer.trim().parse().expect("a float")),
            "command" => Value::List(words.map(|word| Value::String(word.to_owned())).collect()),
            _ => Value::String(answer),
        };
        self.store(&place, self.declared.convert(value, &ty))
    }
}
