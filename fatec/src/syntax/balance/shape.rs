//! Roughly what the commonest forms hold. This only ranks guesses; it never accepts or refuses.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FormKind {
    /// Holds only values.
    Value,
    /// An instruction or a declaration that holds only values.
    Simple,
    /// An instruction that holds instructions.
    Block,
    Choice,
    Option,
    /// A group, or a form that can be several things.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub kind: FormKind,
    /// Bounds on the number of children, counting the head.
    pub fewest: u32,
    pub most: u32,
}

const MANY: u32 = u32::MAX - 1;

impl Shape {
    pub const UNKNOWN: Shape = Shape { kind: FormKind::Unknown, fewest: 0, most: MANY };

    pub fn of(head: &str) -> Shape {
        let (kind, fewest, most) = match head {
            "true" | "false" | "n" | "newline" | "none" | "lp" | "rp" | "sp" | "2;" | "tab" => {
                (FormKind::Value, 0, 0)
            }
            "var" | "variable" | "ptr" | "at" | "not" | "abs" | "size" | "list:size"
            | "set:size" | "default" | "car" | "cdr" | "some" | "visits" => (FormKind::Value, 1, 1),
            "<" | ">" | "<=" | "=<" | ">=" | "/" | "%" | "rand" | "cast" | "cons" | "lambda"
            | "let" => (FormKind::Value, 2, 2),
            "+" | "-" | "*" | "=" | "and" | "or" | "min" | "max" | "text_effect" | "vary" => {
                (FormKind::Value, 2, MANY)
            }
            "list" | "maybe" => (FormKind::Value, 1, 1),
            "list:range" | "clamp" => (FormKind::Value, 3, 3),
            "text" | "eval" => (FormKind::Value, 1, MANY),
            "end!" | "done!" | "break!" | "end" | "done" | "break" => (FormKind::Simple, 0, 0),
            "fate_version" | "require" | "include" => (FormKind::Simple, 1, 1),
            "set!" | "external" | "list:add!" => (FormKind::Simple, 2, 2),
            "global" | "local" => (FormKind::Simple, 2, 3),
            "assert!" | "assert" => (FormKind::Simple, 2, MANY),
            "visit!" | "jump_to!" | "call!" => (FormKind::Simple, 1, MANY),
            "while" | "do_while" | "foreach" | "for" => (FormKind::Unknown, 2, MANY),
            "if" | "switch" | "match" | "cond" | "once" => (FormKind::Unknown, 2, MANY),
            "set" => (FormKind::Unknown, 1, 2),
            "if_else" | "ifelse" => (FormKind::Unknown, 3, MANY),
            "player_choice!" | "player_choice" | "choice!" => (FormKind::Choice, 1, MANY),
            "option" | "event" => (FormKind::Option, 1, MANY),
            "ignore_error!" | "ignore_warning!" => (FormKind::Block, 2, 2),
            _ if defines_sequence(head) => (FormKind::Block, 3, MANY),
            _ if head.starts_with("declare_") => (FormKind::Block, 1, MANY),
            _ if head.len() > 1 && head.ends_with('!') => (FormKind::Simple, 0, MANY),
            _ if head.contains(':') => (FormKind::Value, 0, MANY),
            _ => return Shape::UNKNOWN,
        };
        Shape { kind, fewest: fewest + 1, most: most + 1 }
    }

    pub fn is_instruction(self) -> bool {
        matches!(self.kind, FormKind::Simple | FormKind::Block | FormKind::Choice)
    }
}

pub(super) fn defines_sequence(head: &str) -> bool {
    let rest = ["define", "declare", "def"].iter().find_map(|verb| head.strip_prefix(verb));
    let noun = rest.map(|rest| rest.trim_start_matches('_'));
    matches!(noun, Some("sequence" | "seq" | "procedure" | "proc"))
}

/// Whether a parenthesis directly after `word` makes a face of it.
pub(super) fn is_face(word: &str) -> bool {
    matches!(word, "=" | ";" | ":'" | "8-")
        || [":-", ";-"].iter().any(|eyes| word.ends_with(eyes))
        || word.strip_suffix(':').is_some_and(|rest| !rest.ends_with(char::is_alphanumeric))
}
