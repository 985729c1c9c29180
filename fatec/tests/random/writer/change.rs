//! Changes to a value, in place or to a copy.

use super::place::Path;
use super::{Type, Writer};

/// Each takes the collection, its element and another collection. `!` marks where that goes.
const OF_LISTS_AND_SETS: &[&str] = &[
    "(?:add! $x $.)",
    "(?:add! $x $.)",
    "(K:add! $x $x $.)",
    "(?:add_all! $C $.)",
    "(K:add_all! $A $C $.)",
    "(?:filter! $[b 1] $.)",
    "(?:indexed_filter! $[b i1] $.)",
    "(filter! $<b 1> $. $+)",
];
const WITH_EQUALITY: &[&str] = &[
    "(K:remove! $x $.)",
    "(K:remove! $x $x $.)",
    "(remove_one! $x $.)",
    "(K:remove_each! $x $x $.)",
    "(remove_all! $x $.)",
    "(K:remove_all! $C $.)",
    "(K:remove_all! $A $C $.)",
];
const OF_LISTS: &[&str] = &[
    "(?:add_at! $i $x $.)",
    "(?:push_left! $x $.)",
    "(?:push_right! $x $.)",
    "(?:reverse! $.)",
    "(?:shuffle! $.)",
    "(?:sort! $o $.)",
    "(?:sort! $o $.)",
    "(sort! $O $. $i)",
    "(?:sort! $[i 11] $.)",
    "(?:sublist! $i $i $.)",
    "(list:splice! $: $: $C $.)",
];

/// A longer place is not written several times over, since that is slow to compile.
const LONGEST_REPEATED: usize = 400;

fn is_compound(ty: &Type) -> bool {
    matches!(ty, Type::List(_) | Type::Set(_) | Type::Dict(..) | Type::Struct(_))
}

impl Writer {
    /// A changed copy of `original`, or itself if its type has no changes.
    pub fn changed(&mut self, ty: &Type, original: &str) -> String {
        let mut templates = Vec::new();
        match ty {
            Type::Int => templates.extend(["(+ $. $i)", "(+ $i $.)", "(- $. $d)"]),
            Type::String => templates.extend(["(string:concat $. $s)", "(string:concat $. $s $s)"]),
            Type::Text => templates.push("(text $. $P)"),
            Type::List(_) | Type::Set(_) if self.one_in(4) => templates.extend([
                "(cdr (K:pop_left (K:add $x $.)))",
                "(cdr (K:pop_right (K:add $x $.)))",
                "(K:remove_at 0 (K:add $x $.))",
                "(car (?:partition $[b 1] $.))",
                "(cdr (?:indexed_partition $[b i1] $.))",
                if *ty == ty.element().unwrap_or(Type::Int).list() {
                    "(list:slice $: $: $.)"
                } else {
                    "(set:subset $i $i $.)"
                },
            ]),
            _ => return self.change(ty, original, "").unwrap_or(original.to_owned()),
        }
        self.about(original, &templates, &[ty, &ty.element().unwrap_or(Type::Int)])
    }

    /// `mark` is `!` for the instruction.
    fn change(&mut self, ty: &Type, subject: &str, mark: &str) -> Option<String> {
        let (template, types) = match ty {
            Type::List(element) | Type::Set(element) => {
                let mut templates = OF_LISTS_AND_SETS.to_vec();
                templates.extend(WITH_EQUALITY.iter().filter(|_| self.has_equality(ty)));
                match ty {
                    Type::List(_) => templates.extend(OF_LISTS),
                    _ => templates.push("(set:subset! $i $i $.)"),
                }
                (self.pick(&templates), [Type::clone(element), self.collection_of(element)])
            }
            Type::Dict(key, value) => {
                let templates =
                    ["(dict:set! $x $y $.)", "(dict:set! $x $y $.)", "(dict:remove! $x $.)"];
                (self.pick(&templates), [Type::clone(key), Type::clone(value)])
            }
            Type::Struct(index) => {
                let fields = self.several(1, 3, |writer| {
                    let (name, ty) = writer.pick(&writer.fields(*index));
                    format!("({name} {})", writer.fitting(&ty))
                });
                let head = self.either("struct:set_fields struct:set set_fields");
                return Some(format!("({head}{mark} {subject} {})", fields.join(" ")));
            }
            _ => return None,
        };
        Some(self.about(subject, &[&template.replace('!', mark)], &[ty, &types[0], &types[1]]))
    }

    /// An instruction that writes to some place.
    pub fn write(&mut self) -> String {
        let wish = self.below(4);
        let path = self.path(|_, path| {
            path.is_writable
                && match wish {
                    0 => true,
                    1 => is_compound(&path.ty),
                    2 => path.is_table_entry(),
                    _ => path.table.is_some(),
                }
        });
        let path = path.unwrap_or_else(|| self.writable(&Type::Int.list()));
        let write = self.write_to(&path);
        match self.one_in(3) {
            true => write,
            false => {
                write
                    + &self
                        .record_local(|local| local.name == path.root)
                        .map_or(String::new(), |it| format!("\n{it}"))
            }
        }
    }

    fn write_to(&mut self, path: &Path) -> String {
        self.focus = Some(path.root.clone());
        self.growth += usize::from(!matches!(path.ty, Type::Int | Type::Float | Type::Bool));
        let (place, ty) = (self.place(path), &path.ty);
        let target = self.bare(place.text.clone());
        let is_slot = path.is_table_entry() && matches!(ty, Type::Struct(_));
        let special = match if is_slot && self.one_in(2) { 9 } else { self.below(10) } {
            7..=9 if place.text.len() < LONGEST_REPEATED => {
                Some(self.repeating_write(ty, &place.text))
            }
            0 | 1 => self.special_write(ty, &target),
            2..=4 => self.change(ty, &target, "!"),
            5 | 6 if is_compound(ty) || matches!(ty, Type::Int | Type::String | Type::Text) => {
                let mut value = self.twin_of(&place.text);
                for _ in 0..=self.below(2) {
                    value = self.changed(ty, &value);
                }
                Some(format!("(set! {target} {value})"))
            }
            _ => None,
        };
        let assignments = ["(set! $. $w)", "(set! $. $w)", "(set $. $w)", "(setValue! $. $w)"];
        place.guarded(special.unwrap_or_else(|| self.about(&target, &assignments, &[ty])))
    }

    fn special_write(&mut self, ty: &Type, target: &str) -> Option<String> {
        Some(match ty {
            Type::Int => self.about(target, &["(++! $.)", "(dec! $. $.)"], &[]),
            Type::Dict(..) => format!("(clear! {target})"),
            Type::Ptr(to) => {
                let templates = ["(allocate! $.)", "(set $. (new $'0))"];
                let allocation = self.about(target, &templates, &[to]);
                let value = self.at_depth(0, |writer| writer.plainest(to));
                format!("( {allocation} (set! (at {target}) {value}) )")
            }
            Type::List(element) | Type::Set(element) => match self.below(4) {
                0 => self.pop(ty, element, target),
                1 => self.partition(ty, element, target),
                _ => {
                    let mut templates = vec!["(?:clear! $.)", "(add $x $.)"];
                    templates
                        .push("(if (not (?:is_empty $.)) (?:remove_at! (mod $i (?:size $.)) $.))");
                    if matches!(ty, Type::List(_)) {
                        templates.extend(["(map! $[1 1] $.)", "(indexed_map! $<1 i1> $. $+)"]);
                        templates.extend([
                            "(merge! $[1 11] $A $.)",
                            "(safe_merge! $[1 11] $x $A $x $.)",
                        ]);
                    }
                    self.about(target, &templates, &[ty, element])
                }
            },
            _ => return None,
        })
    }

    fn pop(&mut self, ty: &Type, element: &Type, target: &str) -> String {
        let path = self.writable(element);
        let (into, end) = (self.place(&path), self.either("left right"));
        let pop = if self.one_in(4) {
            format!("(pop_{end}! {target} (ptr {}))", into.text)
        } else {
            let prefix = self.form(&["K:"], &[ty]);
            format!("({prefix}pop_{end}! {target} {})", self.bare(into.text.clone()))
        };
        into.guarded(format!("(if (not (is_empty {target})) {pop})"))
    }

    fn partition(&mut self, ty: &Type, element: &Type, target: &str) -> String {
        let (focus, rest) = (self.focus.clone(), self.writable(ty));
        let rest = if Some(&rest.root) == focus.as_ref() {
            let other = self.global(ty);
            self.path(|_, path| path.root == other && path.ty == *ty).unwrap_or(rest)
        } else {
            rest
        };
        let rest = self.place(&rest);
        let templates = ["(K:partition! $[b 1] $.)", "(K:indexed_partition! $[b i1] $.)"];
        rest.guarded(self.about(&format!("{target} {}", rest.text), &templates, &[ty, element]))
    }
}
