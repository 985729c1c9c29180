//! Computations of numbers, bools, strings and texts.

use super::{Signature, Type, Writer};

impl Writer {
    pub fn constant(&mut self, ty: &Type) -> String {
        match ty {
            Type::Int if self.one_in(30) => self
                .either(
                    "2147483647 -2147483648 4294967296 9223372036854775807 -9223372036854775808",
                )
                .to_owned(),
            Type::Int => self.form(&["$n", "$n", "$n", "007", "100"], &[]),
            Type::Float => {
                self.either("0.0 -0.0 0.1 .5 1.0 -2.25 2.5 3.14159 1000000000000000.0").to_owned()
            }
            Type::Bool => self.either("(true) (false)").to_owned(),
            Type::String if self.one_in(2) => format!("(string {} {})", self.word(), self.word()),
            Type::String => format!("( {} )", self.string_word()),
            _ => format!("(text {})", self.word()),
        }
    }

    /// A list or a set whose elements can be searched for, then its element type.
    fn searchable(&mut self) -> (Type, Type) {
        let fits = |writer: &Self, ty: &Type| ty.element().is_some() && writer.has_equality(ty);
        let collection = self.type_such_that(fits, Type::Int.list());
        (collection.clone(), collection.element().expect("a collection has elements"))
    }

    /// A dictionary, then its key type.
    fn dictionary(&mut self) -> Option<(Type, Type)> {
        match self.type_such_that(|_, ty| matches!(ty, Type::Dict(..)), Type::Int) {
            ref ty @ Type::Dict(ref key, _) => Some((ty.clone(), Type::clone(key))),
            _ => None,
        }
    }

    pub fn int(&mut self) -> String {
        if let Some((dictionary, _)) = self.dictionary().filter(|_| self.one_in(4)) {
            return self.form(&["(dict:size $A)"], &[&dictionary]);
        }
        if let Some(sequence) = self.declared.sequences.last().cloned().filter(|_| self.one_in(8)) {
            return format!("(visits {})", sequence.name);
        }
        if let Some(name) = self.pick_any(&self.declared.entry_names.clone())
            && self.one_in(4)
        {
            return format!("(chosen {name})");
        }
        let (collection, element) = self.searchable();
        let number = self
            .type_such_that(|it, ty| matches!(it.base(ty), Type::Int | Type::Float), Type::Float);
        let templates = [
            "(+ $i $i)",
            "(plus $i $i $i)",
            "(- $i $i)",
            "(- $i +4)",
            "(- $i $i $i)",
            "(* $i $n)",
            "(/ $i (max 1 $i))",
            "(div $i -2)",
            "(% $i 3)",
            "(mod $i (min -1 $i))",
            "(^ (clamp -3 $i 3) 2)",
            "(min $i $i $i)",
            "(abs $i)",
            "(clamp $i $i $i)",
            "(rand 0 3)",
            "$d",
            "(turns)",
            "(+ $d $i $d)",
            "(rand (min $i 0) 5)",
            "(round $f)",
            "(floor $f)",
            "(ceil $f)",
            "(cast int $2)",
            "(cast int (string -12))",
            "(string:size $s)",
            "(?:size $A)",
            "(?:size $A)",
            "(?:count $x $A)",
            "(?:index_of $x $A)",
            "(list:size (list:range $n $n 1))",
            "(list:access 1 (list:range $n 9 2))",
        ];
        self.form(&templates, &[&collection, &element, &number])
    }

    pub fn float(&mut self) -> String {
        let templates = [
            "(+ $f $f)",
            "(+ $f 1e3)",
            "(- $f $f $f)",
            "(times $f $f)",
            "(/ $f (max 0.5 $f))",
            "(pow (abs $f) 0.5)",
            "(min $f $f)",
            "(abs $f)",
            "(clamp $f $f $f)",
            "(cast float $0)",
            "(cast float (string 2.50))",
        ];
        self.form(&templates, &[&Type::Int])
    }

    pub fn bool(&mut self) -> String {
        if let Some((dictionary, key)) = self.dictionary().filter(|_| self.one_in(4)) {
            return self
                .form(&["(dict:is_member $x $A)", "(dict:is_empty $A)"], &[&dictionary, &key]);
        }
        let (collection, element) = self.searchable();
        let (equal, ordered) =
            (self.switch_type(), self.type_such_that(Self::is_ordered, Type::Float));
        let templates = [
            "(and $b $b)",
            "(or $b $b $b)",
            "(not $b)",
            "(! $b)",
            "(implies $b $b)",
            "(one_in $b)",
            "(exactly_one $b $b $b)",
            "(= $C $C)",
            "(= $C $C)",
            "(eq $C $C $C)",
            "(= $i $i)",
            "(< $i $i)",
            "(< $D $D)",
            "(=< $D $D)",
            "(> $D $D)",
            "(>= $D $D)",
            "(?:is_empty $A)",
            "(?:is_member $x $A)",
            "(list:is_member $i (list:range $n $n -1))",
            "(maybe:is_some (some $C))",
            "(maybe:is_some (try_cast bool $s))",
            "(string:contains $s $s)",
            "(cast bool (string TRUE))",
        ];
        self.form(&templates, &[&collection, &element, &equal, &ordered])
    }

    pub fn string(&mut self) -> String {
        let scalar = self.pick(&[Type::Int, Type::Float, Type::Bool]);
        let templates = [
            "(cast string $0)",
            "(string:concat $s)",
            "(string:concat $s $s)",
            "(string:concat $s $s $s)",
            "(string:slice $: $: $s)",
            "(string:join $s $B)",
            "(string:upper $s)",
            "(string:lower $s)",
            "(text:plain $t)",
            "(fixed (mod $i 4) $f)",
        ];
        self.form(&templates, &[&scalar, &Type::String.list()])
    }

    pub fn text(&mut self) -> String {
        match self.below(5) {
            4 if self.position.has_echo => "(echo)".to_owned(),
            4 if self.one_in(2) => self.form(&["(pick ($b one) ((= $d 0) $0))"], &[&Type::Text]),
            0 => {
                let Signature { name, parameters } = self.signature("declare_text_effect");
                let arguments = self.arguments(&parameters);
                let effect =
                    if parameters.is_empty() { name } else { format!("({name} {arguments})") };
                self.about(&effect, &["(text_effect $. $P)", "(text_effect $. $0)"], &[&Type::Text])
            }
            1 => {
                let mode = self.either("stop cycle once random deck");
                let templates =
                    ["(vary $. one)", "(vary $. one ( and {two} ) $0)", "(vary $. $0 $1 */)"];
                self.about(mode, &templates, &[&Type::Text, &Type::Int])
            }
            _ => {
                let texts = self.collection_of(&Type::Text);
                self.form(
                    &["(text $P)", "(text $1 $P)", "(text $1)", "(join_text $A $t)"],
                    &[&texts, &Type::Text],
                )
            }
        }
    }
}
