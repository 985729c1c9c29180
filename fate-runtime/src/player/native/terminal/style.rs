//! What a story's effects look like in a terminal.

use crate::reflect::Data;

pub const RESET: &str = "\x1b[0m";

/// The names of each attribute, with its number in an escape sequence.
const ATTRIBUTES: [(&[&str], u8); 6] = [
    (&["bold", "strong", "b"], 1),
    (&["dim", "faint"], 2),
    (&["italic", "italics", "emphasis", "em", "i"], 3),
    (&["underline", "underlined", "u"], 4),
    (&["reverse", "inverse"], 7),
    (&["strike", "strikethrough"], 9),
];
const BASIC_COLOURS: [&str; 8] =
    ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const OTHER_COLOURS: [(&str, u8); 7] = [
    ("grey", 8),
    ("gray", 8),
    ("brown", 130),
    ("purple", 135),
    ("orange", 208),
    ("pink", 211),
    ("gold", 220),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// A bit for each number in [`ATTRIBUTES`].
    attributes: u16,
    ink: Option<Colour>,
    paper: Option<Colour>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Colour {
    Palette(u8),
    Rgb(u8, u8, u8),
}

impl Style {
    pub const PLAIN: Self = Self { attributes: 0, ink: None, paper: None };
    /// A speaker's name.
    pub const NAME: Self = Self { attributes: 1 << 1, ..Self::PLAIN };
    /// What the player itself says.
    pub const ASIDE: Self = Self { attributes: 1 << 2, ..Self::PLAIN };
    /// What is there to be typed.
    pub const KEY: Self = Self { ink: Some(Colour::Palette(6)), ..Self::PLAIN };
    pub const WARNING: Self = Self { ink: Some(Colour::Palette(3)), ..Self::PLAIN };

    /// The style inside `effect`. An unknown effect changes nothing.
    pub fn with(mut self, effect: &Data) -> Self {
        let Data::Variant(name, arguments) = effect else { return self };
        let name = normalise(name);
        if let Some((_, number)) = ATTRIBUTES.iter().find(|entry| entry.0.contains(&&*name)) {
            self.attributes |= 1 << number;
        } else if let "color" | "colour" | "fg" = &*name {
            self.ink = Colour::from_arguments(arguments).or(self.ink);
        } else if let "background" | "bg" = &*name {
            self.paper = Colour::from_arguments(arguments).or(self.paper);
        } else if let Some(colour) = name.strip_prefix("on").and_then(Colour::named) {
            self.paper = Some(colour);
        } else {
            self.ink = Colour::named(&name).or(self.ink);
        }
        self
    }

    /// The escape sequence that leads from plain text to this style.
    pub fn escape(self) -> String {
        let mut numbers = Vec::new();
        for (_, number) in ATTRIBUTES {
            if self.attributes & (1 << number) != 0 {
                numbers.push(number.to_string());
            }
        }
        numbers.extend(self.ink.map(|colour| colour.numbers(30)));
        numbers.extend(self.paper.map(|colour| colour.numbers(40)));
        format!("\x1b[{}m", numbers.join(";"))
    }
}

impl Colour {
    fn named(name: &str) -> Option<Self> {
        let bright = name.strip_prefix("bright").or(name.strip_prefix("light"));
        if let Some(index) = BASIC_COLOURS.iter().position(|basic| *basic == bright.unwrap_or(name))
        {
            return Some(Self::Palette(index as u8 + if bright.is_some() { 8 } else { 0 }));
        }
        OTHER_COLOURS.iter().find(|other| other.0 == name).map(|other| Self::Palette(other.1))
    }

    fn from_arguments(arguments: &[Data]) -> Option<Self> {
        let byte = |number: &i64| u8::try_from(*number).ok();
        match arguments {
            [Data::Int(index)] => byte(index).map(Self::Palette),
            [Data::Int(red), Data::Int(green), Data::Int(blue)] => {
                Some(Self::Rgb(byte(red)?, byte(green)?, byte(blue)?))
            }
            [word] => {
                let word = normalise(&word.to_string());
                Self::named(&word).or_else(|| Self::from_hex(&word))
            }
            _ => None,
        }
    }

    fn from_hex(digits: &str) -> Option<Self> {
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        (digits.len() == 6).then_some(Self::Rgb(red, green, blue))
    }

    /// `base` is 30 for the ink and 40 for the paper.
    fn numbers(self, base: u8) -> String {
        match self {
            Self::Palette(index @ 0..8) => (base + index).to_string(),
            Self::Palette(index @ 8..16) => (base + 52 + index).to_string(),
            Self::Palette(index) => format!("{};5;{index}", base + 8),
            Self::Rgb(red, green, blue) => format!("{};2;{red};{green};{blue}", base + 8),
        }
    }
}

/// Makes `#Bright_Red`, `bright-red` and `brightRed` one name.
fn normalise(name: &str) -> String {
    name.to_ascii_lowercase().replace(['#', '_', '-', ' '], "")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Str;

    fn numbers(effects: &[Data]) -> String {
        let escape = effects.iter().fold(Style::PLAIN, Style::with).escape();
        escape.trim_start_matches("\x1b[").trim_end_matches('m').to_owned()
    }

    fn plain(name: &'static str) -> Data {
        Data::variant(name, &[])
    }

    #[test]
    fn names_are_read_loosely() {
        assert_eq!(numbers(&[plain("#Bold"), plain("italic"), plain("underline")]), "1;3;4");
        assert_eq!(numbers(&[plain("bright_red"), plain("on-blue")]), "91;44");
        assert_eq!(numbers(&[plain("orange")]), "38;5;208");
    }

    #[test]
    fn a_colour_can_be_an_argument() {
        assert_eq!(numbers(&[Data::variant("colour", &[&Str::from("green")])]), "32");
        assert_eq!(numbers(&[Data::variant("color", &[&plain("cyan")])]), "36");
        assert_eq!(numbers(&[Data::variant("color", &[&Str::from("#ff8001")])]), "38;2;255;128;1");
        assert_eq!(numbers(&[Data::variant("bg", &[&1i64, &2i64, &3i64])]), "48;2;1;2;3");
    }

    #[test]
    fn the_innermost_colour_that_is_known_wins() {
        let out_of_range = Data::variant("color", &[&300i64]);
        assert_eq!(numbers(&[plain("red"), plain("blue"), plain("wobble"), out_of_range]), "34");
    }
}
