//! What a type allows, and how large it is.

#[derive(Clone, Copy)]
pub struct Properties {
    /// How deeply types are nested in it, fields included.
    pub depth: usize,
    /// How many names it has when written out.
    pub size: usize,
    /// How many values lie side by side in one value of it.
    pub weight: usize,
    /// Whether `<` applies, as it must to the elements of a set.
    pub is_ordered: bool,
    /// Whether `=` applies.
    pub has_equality: bool,
    pub is_mistaken: bool,
    /// Whether it holds, by value, the type that is being declared.
    pub is_unfinished: bool,
}

impl Properties {
    pub const PRIMITIVE: Properties = Properties {
        depth: 1,
        size: 1,
        weight: 1,
        is_ordered: true,
        has_equality: true,
        is_mistaken: false,
        is_unfinished: false,
    };

    /// The properties of a declared type whose parts have these.
    pub fn named(self) -> Properties {
        Properties { size: 1, is_mistaken: false, is_unfinished: false, ..self }
    }

    pub fn unordered(self) -> Properties {
        Properties { is_ordered: false, ..self }
    }

    /// The properties of a type that holds either this or `other`, as an enumeration does.
    pub fn or(self, other: Properties) -> Properties {
        Properties { weight: self.weight.max(other.weight), size: 1, ..self.and(other) }
    }

    pub fn and(self, other: Properties) -> Properties {
        Properties {
            depth: self.depth.max(other.depth),
            size: self.size + other.size,
            weight: self.weight + other.weight,
            is_ordered: self.is_ordered && other.is_ordered,
            has_equality: self.has_equality && other.has_equality,
            is_mistaken: self.is_mistaken || other.is_mistaken,
            is_unfinished: self.is_unfinished || other.is_unfinished,
        }
    }

    pub fn collection(self, levels: usize) -> Properties {
        Properties { depth: self.depth - 1 + levels, weight: 1, is_ordered: false, ..self }
    }

    pub fn reference(self) -> Properties {
        Properties { weight: 1, is_ordered: true, has_equality: true, ..self }
    }
}
