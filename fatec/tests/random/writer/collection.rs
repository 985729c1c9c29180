//! Computations that make one collection from others.

use super::{Type, Writer};

impl Writer {
    pub fn derived_collection(&mut self, ty: &Type, element: &Type) -> String {
        if let Some(special) = self.special_list(ty, element).filter(|_| self.one_in(2)) {
            return special;
        }
        if matches!(ty, Type::List(_)) && self.one_in(3) {
            let source = self.collection_of(element);
            let templates =
                ["(?:reverse $A)", "(?:shuffle $A)", "(K:push_left $x $A)", "(K:push_right $x $A)"];
            return self.form(&templates, &[&source, element]);
        }
        let source = self.some_collection();
        let from = source.element().expect("a collection has elements");
        if matches!(ty, Type::List(_)) && !self.one_in(3) {
            let maps = ["(?:map $[2 1] $A)", "(?:indexed_map $[2 i1] $A)", "(map $<2 1> $A $+)"];
            return self.form(&maps, &[&source, &from, element]);
        }
        let old = if matches!(ty, Type::Set(_)) { "merge_to_set" } else { "merge_to_list" };
        let merges = [
            "(K:merge $[1 33] $C $C)",
            "(K:merge $[1 13] $A $C)",
            "(K:indexed_merge $[1 i31] $C $A)",
            "(K:safe_merge $[1 13] $A $x $C $z)",
            "(K:indexed_safe_merge $[1 i3i1] $C $z $A $x)",
            "($. $<1 31> $C $A $+)",
            "(safe_$. $[1 31] $z $C $x $A)",
        ];
        self.about(old, &merges, &[ty, element, &source, &from])
    }

    fn special_list(&mut self, ty: &Type, element: &Type) -> Option<String> {
        if !matches!(ty, Type::List(_)) {
            return None;
        }
        let holds_it = |_: &Self, ty: &Type| matches!(ty, Type::Dict(key, value) if **key == *element || **value == *element);
        Some(match (self.type_such_that(holds_it, Type::Int), element) {
            (ref dictionary @ Type::Dict(ref key, _), _) => {
                let part = if **key == *element { "keys" } else { "values" };
                self.about(part, &["(dict:$. $A)"], &[dictionary])
            }
            (_, Type::Int) => self
                .form(&["(?:range 0 (mod $i 4) 1)", "(?:range $n $n -1)", "(?:range $n 5 2)"], &[]),
            (_, Type::String) => self.form(&["(string:split $s $s)", "(string:split , $s)"], &[]),
            _ => return None,
        })
    }

    /// A pair of these from a `partition` or a `pop`, if one gives that.
    pub fn split_collection(&mut self, car: &Type, cdr: &Type) -> Option<String> {
        let element = cdr.element()?;
        let templates = match car {
            _ if car == cdr => ["(?:partition $[b 1] $A)", "(?:indexed_partition $[b i1] $A)"],
            _ if *car == element => ["(K:pop_left (K:add $x $A))", "(K:pop_right (K:add $x $A))"],
            _ => return None,
        };
        Some(self.form(&templates, &[cdr, &element]))
    }

    /// A maybe of `value`.
    pub fn lookup(&mut self, value: &Type) -> String {
        let holds_it = |_: &Self, ty: &Type| matches!(ty, Type::Dict(_, it) if **it == *value);
        match (self.type_such_that(holds_it, Type::Int), value) {
            (ref dictionary @ Type::Dict(ref key, _), _) => {
                self.form(&["(dict:get $x $A)"], &[dictionary, key])
            }
            (_, Type::Int | Type::Float) if self.one_in(2) => self
                .form(&["(try_cast $'0 $s)", "(try_cast $'0 $f)", "(try_cast $'0 $i)"], &[value]),
            _ => self.form(&["(list:get $i $A)"], &[&value.list()]),
        }
    }
}
