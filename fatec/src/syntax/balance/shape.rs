//! Roughly what the commonest forms hold. This only ranks guesses; it never accepts or refuses.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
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
    pub role: Role,
    /// Bounds on the number of children, counting the head.
    pub fewest: u32,
    pub most: u32,
}

const MANY: u32 = u32::MAX - 1;

impl Shape {
    pub const UNKNOWN: Shape = Shape { role: Role::Unknown, fewest: 0, most: MANY };

    pub fn of(head: &str) -> Shape {
        let (role, fewest, most) = match head {
            "true" | "false" | "n" | "newline" | "none" | "lp" | "rp" | "sp" | "2;" | "tab" => {
                (Role::Value, 0, 0)
            }
            "var" | "variable" | "ptr" | "at" | "not" | "abs" | "size" | "list:size"
            | "set:size" | "default" | "car" | "cdr" | "some" | "visits" => (Role::Value, 1, 1),
            "<" | ">" | "<=" | "=<" | ">=" | "/" | "%" | "rand" | "cast" | "cons" | "lambda"
            | "let" => (Role::Value, 2, 2),
            "+" | "-" | "*" | "=" | "and" | "or" | "min" | "max" | "text_effect" | "vary" => {
                (Role::Value, 2, MANY)
            }
            "list" | "maybe" => (Role::Value, 1, 1),
            "list:range" | "clamp" => (Role::Value, 3, 3),
            "text" | "eval" => (Role::Value, 1, MANY),
            "end!" | "done!" | "break!" | "end" | "done" | "break" => (Role::Simple, 0, 0),
            "fate_version" | "require" | "include" => (Role::Simple, 1, 1),
            "set!" | "external" | "list:add!" => (Role::Simple, 2, 2),
            "global" | "local" => (Role::Simple, 2, 3),
            "assert!" | "assert" => (Role::Simple, 2, MANY),
            "visit!" | "jump_to!" | "call!" => (Role::Simple, 1, MANY),
            "while" | "do_while" | "foreach" | "for" => (Role::Unknown, 2, MANY),
            "if" | "switch" | "match" | "cond" | "once" => (Role::Unknown, 2, MANY),
            "set" => (Role::Unknown, 1, 2),
            "if_else" | "ifelse" => (Role::Unknown, 3, MANY),
            "player_choice!" | "player_choice" | "choice!" => (Role::Choice, 1, MANY),
            "option" | "event" => (Role::Option, 1, MANY),
            "ignore_error!" | "ignore_warning!" => (Role::Block, 2, 2),
            _ if defines_sequence(head) => (Role::Block, 3, MANY),
            _ if head.starts_with("declare_") => (Role::Block, 1, MANY),
            _ if head.len() > 1 && head.ends_with('!') => (Role::Simple, 0, MANY),
            _ if head.contains(':') => (Role::Value, 0, MANY),
            _ => return Shape::UNKNOWN,
        };
        Shape { role, fewest: fewest + 1, most: most + 1 }
    }

    pub fn is_instruction(self) -> bool {
        matches!(self.role, Role::Simple | Role::Block | Role::Choice)
    }
}

pub(super) fn defines_sequence(head: &str) -> bool {
    let rest = ["define", "declare", "def"].iter().find_map(|verb| head.strip_prefix(verb));
    let noun = rest.map(|rest| rest.trim_start_matches('_'));
    matches!(noun, Some("sequence" | "seq" | "procedure" | "proc"))
}
