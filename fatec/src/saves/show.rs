//! A save as text. It needs no story: a save names everything in it.

use std::collections::HashMap;
use std::fmt::Write;

use fate_runtime::support::outline::{Role, Scene, Schema, Sketch, TypeKind, Value};
use fate_runtime::support::saves::{
    Arena, File, MISFIT, NO_PLACE, Parsed, SavedConversation, SavedSites, link_number, printable,
    quoted, require, sequence_named,
};
use fate_runtime::support::{Data, Extra, restore};
use fate_runtime::{LoadError, Piece};

use crate::outline::PICK;

/// How many times larger than a save its text may be. Names are repeated in it.
const GROWTH: usize = 200;
/// How deep values are shown. A link counts for more, since it may be shown many times.
const DEPTH: usize = 64;
const LINK_DEPTH: usize = 8;

macro_rules! put {
    ($printer:ident, $($format:tt)*) => {{
        let _ = write!($printer.out, $($format)*);
        require($printer.out.len() < $printer.limit, "it is too repetitive to show")?;
    }};
}

/// The contents of a save, for people.
pub fn show(bytes: &[u8]) -> Result<String, LoadError> {
    let file = File::from_bytes(bytes)?;
    let schema = file.schema.open()?;
    schema.validate()?;
    let extras = file.extras.iter().map(|extra| {
        let size =
            extra.bytes.as_ref().map_or("not saved".into(), |it| format!("{} bytes", it.len()));
        Data::Extra(format!("{}, {size}", extra.type_name).into(), Extra::new(()))
    });
    let limit = bytes.len().saturating_mul(GROWTH);
    let extras: Vec<_> = extras.collect();
    let links = &file.open_links(&extras)?;
    let mut printer =
        Printer { schema: &schema, extras, links, depth: 0, out: String::new(), limit };
    printer.file(&file)?;
    Ok(printer.out.split_terminator('\n').map(|line| printable(line) + "\n").collect())
}

fn owner_named(owner: &str) -> String {
    match owner.strip_prefix("(options ").and_then(|it| it.strip_suffix(')')) {
        Some(name) => format!("options {}", quoted(name)),
        None => sequence_named(owner),
    }
}

struct Printer<'p> {
    schema: &'p Schema<'p>,
    extras: Vec<Data>,
    links: &'p [Data],
    depth: usize,
    out: String,
    limit: usize,
}

impl Printer<'_> {
    fn file(&mut self, file: &File<'_>) -> Parsed<()> {
        put!(
            self,
            "format {}, story {:016x}\n",
            file.format(),
            u64::from_le_bytes(file.fingerprint)
        );
        let conversations = file.conversations()?;
        let scenes = file.scenes.iter().map(|(_, scene)| {
            let scene = scene.open()?;
            Ok((scene.sketch.open()?, scene))
        });
        let scenes: Vec<_> = scenes.collect::<Parsed<_>>()?;
        for (rank, conversation) in conversations.iter().enumerate() {
            if conversations.len() > 1 {
                let current = if rank == 0 { ", the current one" } else { "" };
                put!(self, "\nconversation {}{current}\n", quoted(&conversation.name));
            }
            self.pause(conversation)?;
            self.stack(conversation, &scenes)?;
        }
        let Data::Tuple(globals) = file.globals.open(&self.extras)? else { return Err(MISFIT) };
        for (rank, ((name, ty), value)) in self.schema.globals.iter().zip(&globals).enumerate() {
            put!(self, "{}  ", if rank == 0 { "\nglobals:\n" } else { "" });
            self.variable(name, *ty, value)?;
        }
        for (rank, global) in file.sections.undeclared.iter().flatten().enumerate() {
            put!(self, "{}", if rank == 0 { "\ndeclarations not yet reached:\n" } else { "" });
            put!(self, "  {}\n", self.schema.globals.get(*global).ok_or(MISFIT)?.0);
        }
        self.heap(file)?;
        put!(self, "\nmemory:\n  random {:032x}\n", u128::from_le_bytes(file.random));
        for visits in &file.visits {
            put!(self, "  visits to {}: {}\n", quoted(&visits.name), visits.count);
        }
        if file.sections.turns != 0 {
            put!(self, "  turns: {}\n", file.sections.turns);
        }
        for (name, count) in &file.sections.counts {
            put!(self, "  times chosen, entry {}: {count}\n", quoted(name));
        }
        self.sites(&file.onces, |_, _| ("once", "chosen".to_owned()))?;
        self.sites(&file.varies, |name, vary| match name {
            PICK => ("pick branch", format!("number {} in the order of last runs", vary.position)),
            _ => ("vary", format!("last showed item {}", vary.position)),
        })
    }

    fn pause(&mut self, saved: &SavedConversation<'_>) -> Parsed<()> {
        if let Some(fault) = &saved.fault {
            put!(self, "\nstopped at a fault: {fault}\n");
        } else if let Some((kind, message)) = &saved.prompt {
            put!(self, "\nwaiting for {kind}:\n  ");
            self.value(&message.open(&self.extras)?, None)?;
            put!(self, "\n");
        } else if saved.frames.is_empty() {
            put!(self, "\nended\n");
        }
        if let Some((line, _)) = &saved.held {
            put!(self, "\nheld back by glue:\n  ");
            self.line(&line.open(&self.extras)?)?;
        }
        if let Some(menu) = &saved.menu {
            return self.menu(&menu.open(&self.extras)?);
        }
        for (rank, offer) in saved.offers.iter().enumerate() {
            put!(
                self,
                "{}  {}. ",
                if rank == 0 { "\nwaiting for a choice:\n" } else { "" },
                rank + 1
            );
            self.value(&offer.label.open(&self.extras)?, None)?;
            put!(self, "\n");
        }
        Ok(())
    }

    fn menu(&mut self, menu: &Data) -> Parsed<()> {
        let Data::List(options) = menu else { return Err(MISFIT) };
        put!(self, "\nwaiting for a choice:\n");
        let mut number = 0_usize;
        for option in options {
            let Data::Tuple(parts) = option else { return Err(MISFIT) };
            let [Data::Bool(is_enabled), label] = &parts[..] else { return Err(MISFIT) };
            number += usize::from(*is_enabled);
            put!(self, "  {} ", if *is_enabled { format!("{number}.") } else { "- ".to_owned() });
            self.line(label)?;
        }
        Ok(())
    }

    /// A paragraph or a label with its speaker and its tags, or an input event.
    fn line(&mut self, line: &Data) -> Parsed<()> {
        let (words, speaker, tags) = match line {
            Data::Tuple(parts) => match &parts[..] {
                [words, Data::List(speaker), Data::List(tags)] => {
                    (words, speaker.first(), &tags[..])
                }
                _ => return Err(MISFIT),
            },
            input => (input, None, &[][..]),
        };
        if let Some(Data::Variant(id, _)) = speaker {
            put!(self, "@{id} ");
        }
        self.value(words, None)?;
        for tag in tags {
            put!(self, " + ");
            self.value(tag, None)?;
        }
        put!(self, "\n");
        Ok(())
    }

    fn stack(
        &mut self,
        saved: &SavedConversation<'_>,
        scenes: &[(Sketch<'_>, Scene<'_>)],
    ) -> Parsed<()> {
        for (rank, frame) in saved.frames.iter().rev().enumerate() {
            let (sketch, scene) = scenes.get(frame.scene).ok_or(NO_PLACE)?;
            let at = scene.point(frame.point)?;
            let noun = sketch.0.get(at.node).ok_or(NO_PLACE)?.kind.noun();
            let place = match at.role {
                Role::Start => "at its start".to_owned(),
                Role::After if rank > 0 => format!("in the {noun}"),
                Role::After | Role::Answered => format!("after the {noun}"),
                Role::Open | Role::Round | Role::Passing => format!("at the {noun}"),
                Role::Ready => format!("before the {noun}"),
                Role::Chosen => format!("at the start of the {noun}"),
            };
            put!(self, "{}", if rank == 0 { "\nstack, innermost first:\n" } else { "" });
            put!(self, "  {}, {place} on line {}\n", sequence_named(&scene.name), frame.line);
            let mut locals = |shape: usize, values: &Value<'_>| {
                let Data::Variant(_, values) = values.open(&self.extras)? else {
                    return Err(MISFIT);
                };
                require(values.len() >= scene.slots(shape).len(), MISFIT.0)?;
                for (rank, slot) in scene.live_slots((shape, at)) {
                    put!(self, "    ");
                    self.variable(&slot.name, slot.ty, &values[rank])?;
                }
                Ok(())
            };
            locals(at.shape(), &frame.locals)?;
            if rank == 0 && at.bound != 0 {
                locals(at.bound, &saved.passed)?;
            }
        }
        Ok(())
    }

    fn heap(&mut self, file: &File<'_>) -> Parsed<()> {
        let Data::Tuple(arenas) = file.heap.open(&self.extras)? else { return Err(MISFIT) };
        let mut heading = "\nheap:\n";
        for (arena, &cell) in arenas.iter().zip(&self.schema.heaps) {
            let arena: Arena = restore(arena).ok_or(MISFIT)?;
            for (index, (generation, value)) in arena.slots.iter().enumerate() {
                let Some(value) = value else { continue };
                put!(self, "{}  ", std::mem::take(&mut heading));
                let name = format!("{} {index}.{generation}", self.schema.types[cell].name);
                self.variable(&name, self.schema.unboxed(cell), value)?;
            }
        }
        Ok(())
    }

    /// `describe` takes the name of a site, and gives what kind it is and its state in words.
    fn sites<State>(
        &mut self,
        sites: &SavedSites<'_, State>,
        describe: impl Fn(&str, &State) -> (&'static str, String),
    ) -> Parsed<()> {
        let states: HashMap<_, _> = sites.states.iter().map(|it| (it.0, &it.1)).collect();
        for group in &sites.groups {
            let group = group.open()?;
            for (rank, (number, node)) in (1_usize..).zip(&group.members) {
                if let Some(state) = states.get(number) {
                    let name = group.sketch.0.get(*node).map_or("", |node| &node.name);
                    let ((noun, state), owner) = (describe(name, state), owner_named(&group.owner));
                    put!(self, "  {noun} {rank} of {owner}: {state}\n");
                }
            }
        }
        Ok(())
    }

    fn variable(&mut self, name: &str, ty: usize, value: &Data) -> Parsed<()> {
        put!(self, "{name}: {} = ", self.schema.type_name(self.schema.unboxed(ty)));
        self.value(value, Some(ty))?;
        put!(self, "\n");
        Ok(())
    }

    fn value(&mut self, value: &Data, ty: Option<usize>) -> Parsed<()> {
        let link = link_number(value).map(|number| self.links.get(number).ok_or(MISFIT));
        let step = if link.is_some() { LINK_DEPTH } else { 1 };
        self.depth += step;
        match link {
            _ if self.depth > DEPTH => put!(self, "..."),
            Some(link) => self.value(link?, ty)?,
            None => self.contents(value, ty)?,
        }
        self.depth -= step;
        Ok(())
    }

    /// The type only supplies the names of fields.
    fn contents(&mut self, value: &Data, ty: Option<usize>) -> Parsed<()> {
        let (index, ty) = (ty, ty.and_then(|ty| self.schema.types.get(ty)));
        let arguments = ty.map_or(&[][..], |ty| &ty.arguments);
        let (kind, members) = (ty.map(|ty| ty.kind), ty.map_or(&[][..], |ty| &ty.members));
        match value {
            Data::Str(string) => put!(self, "{:?}", string.as_str()),
            Data::Text(text) => {
                put!(self, "\"");
                for piece in text.pieces() {
                    match piece {
                        Piece::Text(text) => put!(self, "{}", printable(text)),
                        Piece::Open(effect) => {
                            put!(self, "{{");
                            self.value(effect, None)?;
                            put!(self, "|");
                        }
                        Piece::Close => put!(self, "}}"),
                    }
                }
                put!(self, "\"");
            }
            Data::Tuple(fields) if kind == Some(TypeKind::Struct) => {
                put!(self, "({}", ty.map_or("", |ty| &ty.name));
                for (field, value) in members.iter().zip(fields) {
                    put!(self, " ({} ", field.name);
                    self.value(value, Some(field.types[0]))?;
                    put!(self, ")");
                }
                put!(self, ")");
            }
            Data::Tuple(parts) => self.list("", parts, |rank| arguments.get(rank).copied())?,
            Data::List(entries) if kind == Some(TypeKind::Dict) => {
                self.list("", entries, |_| index)?
            }
            Data::List(elements) => self.list("", elements, |_| arguments.first().copied())?,
            Data::Variant(name, values) if values.is_empty() => put!(self, "{name}"),
            Data::Variant(name, values) => {
                let variant = members.iter().take(1000).find(|member| *name == *member.name);
                let types = variant.map_or(arguments, |variant| &variant.types);
                self.list(name, values, |rank| types.get(rank).copied())?;
            }
            Data::Cell(cell) => {
                put!(
                    self,
                    "<{} {}.{}>",
                    ty.map_or("cell", |ty| &ty.name),
                    cell.index,
                    cell.generation
                );
            }
            Data::Extra(name, _) => {
                put!(self, "<{}>", if name.is_empty() { "unset" } else { name })
            }
            value => put!(self, "{value}"),
        }
        Ok(())
    }

    fn list(
        &mut self,
        head: &str,
        values: &[Data],
        ty: impl Fn(usize) -> Option<usize>,
    ) -> Parsed<()> {
        put!(self, "({head}");
        for (rank, value) in values.iter().enumerate() {
            put!(self, "{}", if rank == 0 && head.is_empty() { "" } else { " " });
            self.value(value, ty(rank))?;
        }
        put!(self, ")");
        Ok(())
    }
}
