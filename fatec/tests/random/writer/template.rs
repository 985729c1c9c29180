//! Forms with holes.
//!
//! | Hole | Filled with |
//! |---|---|
//! | `$i` `$f` `$b` `$s` `$t` | an int, float, bool, string or text |
//! | `$0` to `$3` | a value of exactly that one of the given types |
//! | `$A` to `$D` | the same as an operand, where a variable may be a bare word |
//! | `$w` to `$z` | anything that may be assigned to that type |
//! | `$'0` | the type's name |
//! | `$n` `$:` `$P` | a small number, a bound of a slice, a paragraph |
//! | `$[b i1]` | a callback: its result, then its parameters |
//! | `$<b i1>` | a callback that also takes the arguments at `$+` |
//! | `$o` `$O` | a callback that orders the second type; one that also takes an int |
//! | `$d` | 0 or 1, drawn |
//! | `$.` `$~` `$m` | the subject; it or a near twin; an int that depends on it, as the first type |
//! | `K:` `?:` | the prefix of the first type; that or none |

use super::{Type, Writer};

impl Writer {
    pub fn form(&mut self, templates: &[&str], types: &[&Type]) -> String {
        self.about("", templates, types)
    }

    pub fn about(&mut self, subject: &str, templates: &[&str], types: &[&Type]) -> String {
        let prefix = if matches!(types.first(), Some(Type::Set(_))) { "set:" } else { "list:" };
        let template = self.pick(templates).replace("K:", prefix);
        let template = template.replace("?:", self.pick(&[prefix, prefix, ""]));
        let named = |code: char| match code {
            'i' => Type::Int,
            'f' => Type::Float,
            'b' => Type::Bool,
            's' => Type::String,
            't' => Type::Text,
            '0'..='3' => types[code as usize - '0' as usize].clone(),
            'A'..='D' => types[code as usize - 'A' as usize].clone(),
            _ => types[code as usize - 'w' as usize].clone(),
        };
        let (mut written, mut extras) = (String::new(), Vec::new());
        let mut codes = template.chars();
        while let Some(code) = codes.next() {
            if code != '$' {
                written.push(code);
                continue;
            }
            written += &match codes.next().expect("a code follows `$`") {
                '.' => subject.to_owned(),
                '~' => self.twin_of(subject),
                'm' => self.measure(subject, types[0]),
                'd' => self.draw(),
                'o' => self.comparator(types[1], false),
                'O' => self.comparator(types[1], true),
                'n' => (self.below(7) as i64 - 2).to_string(),
                ':' => self.form(&["_", "$n", "$i"], &[]),
                'P' => self.paragraph(),
                '+' => self.arguments(&extras),
                '\'' => self.spell(&named(codes.next().expect("a type follows `$'`"))),
                opening @ ('[' | '<') => {
                    let inside = codes.by_ref().take_while(|code| !matches!(code, ']' | '>'));
                    let mut types: Vec<_> = inside.filter(|code| *code != ' ').map(named).collect();
                    let result = types.remove(0);
                    if opening == '<' {
                        extras = self.several(0, 2, Self::some_type);
                        types.extend(extras.clone());
                    }
                    self.callback(&result, &types)
                }
                code @ '0'..='3' => self.value(&named(code)),
                code @ 'w'..='z' => self.fitting(&named(code)),
                code => self.operand(&named(code)),
            };
        }
        written
    }
}
