//! Choices and prompts.

use super::declare::{Parameters, types_of};
use super::names::Call;
use super::reader::Node;
use super::types::Type;
use super::value::Value;
use super::{Evaluator, FAULT, Outcome, Question};

/// The local that holds an option's label in its body. No word can name it.
pub const ECHO: &str = "(echo)";

/// The options that have been gathered so far.
#[derive(Default)]
struct Menu<'a> {
    offers: Vec<Offer<'a>>,
    /// The choice as a transcript has it.
    lines: Vec<String>,
    otherwise: Option<Offer<'a>>,
    around: Around<'a>,
}

/// What the entries around the present one say about it.
#[derive(Clone, Default)]
struct Around<'a> {
    /// How many locals were in sight before the choice. `None` in shared entries, which see none.
    outer_locals: Option<usize>,
    /// The offsets of the `once` entries.
    onces: Vec<usize>,
    names: Vec<&'a str>,
    is_disabled: bool,
}

struct Offer<'a> {
    body: &'a [Node],
    /// The choice's own variables, and what they held when this was offered.
    variables: Parameters<'a>,
    values: Vec<Value>,
    around: Around<'a>,
}

impl<'a> Menu<'a> {
    fn add(&mut self, label: &str, offer: Offer<'a>) {
        if self.around.is_disabled {
            self.lines.push(format!("- {label}"));
        } else {
            self.offers.push(offer);
            self.lines.push(format!("* {} {label}", self.offers.len()));
        }
    }
}

impl<'a> Evaluator<'a> {
    pub fn choice(&mut self, entries: &'a [Node]) -> Outcome<()> {
        let mut menu = Menu::default();
        menu.around.outer_locals = Some(self.memory.locals.len());
        self.gather(entries, &mut menu)?;
        let Offer { body, variables, values, around } = match menu.offers.len() {
            0 => menu.otherwise.ok_or(FAULT)?,
            options => {
                let answer = self.ask(&menu.lines.join("\n"), Question::Choice { options })?;
                menu.offers.remove(answer.parse::<usize>().expect("an option's number") - 1)
            }
        };
        self.spent_entries.extend(around.onces);
        around.names.iter().for_each(|name| *self.chosen.entry(name).or_default() += 1);
        let run = |story: &mut Self| {
            story.bind_all(&variables, values);
            story.instructions(body)
        };
        if around.outer_locals.is_some() { self.scoped(run) } else { self.apart(run) }
    }

    fn gather(&mut self, entries: &'a [Node], menu: &mut Menu<'a>) -> Outcome<()> {
        for entry in entries {
            let around = menu.around.clone();
            self.scoped(|story| story.entry(entry, menu))?;
            menu.around = around;
        }
        Ok(())
    }

    fn entry(&mut self, entry: &'a Node, menu: &mut Menu<'a>) -> Outcome<()> {
        let Some(call) = self.call(entry) else { return self.gather(&entry.children, menu) };
        match (call.head.name.as_str(), call.arguments) {
            ("option", [label, body @ ..]) => {
                let label = self.line(&label.children)?;
                self.bind(ECHO, &Type::Text, Value::Text(label.text.clone()));
                menu.add(&label.written(), self.offer(body, menu));
            }
            ("event", [input, body @ ..]) => {
                let declared = self.declared.inputs[input.children[0].text()].clone();
                let input = self.named_values(input, declared)?;
                menu.add(&format!("@{input}"), self.offer(body, menu));
            }
            ("once", _) if self.spent_entries.contains(&entry.offset) => {}
            ("once", entries) => {
                menu.around.onces.push(entry.offset);
                self.gather(entries, menu)?;
            }
            ("named", [name, entries @ ..]) => {
                menu.around.names.push(name.text());
                self.gather(entries, menu)?;
            }
            ("enabled_if", [test, entries @ ..]) => {
                menu.around.is_disabled = menu.around.is_disabled || !self.test(test)?;
                self.gather(entries, menu)?;
            }
            ("otherwise", body) => menu.otherwise = Some(self.offer(body, menu)),
            ("options", [name, arguments @ ..]) => {
                let shared = self.declared.options[name.text()].clone();
                let values = self.arguments(arguments, &types_of(&shared.parameters))?;
                menu.around.outer_locals = None;
                self.apart(|story| {
                    story.bind_all(&shared.parameters, values);
                    story.gather(shared.body, menu)
                })?;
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

    fn offer(&self, body: &'a [Node], menu: &Menu<'a>) -> Offer<'a> {
        let locals = &self.memory.locals[menu.around.outer_locals.unwrap_or(0)..];
        let variables = locals.iter().map(|local| (local.name, local.ty.clone())).collect();
        let values = locals.iter().map(|local| self.memory.value_of(local).clone()).collect();
        Offer { body, variables, values, around: menu.around.clone() }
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
