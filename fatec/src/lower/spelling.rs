//! Spells a story's names as Rust identifiers that neither collide nor draw a lint.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};
use unicode_normalization::is_nfc;
use unicode_security::{
    GeneralSecurityProfile, MixedScript, is_potential_mixed_script_confusable_char, skeleton,
};

use crate::program::{KEYWORDS, PATH_KEYWORDS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    /// As the story has it: fields and methods, which a host sees.
    Kept,
    /// Variables and functions, which a host does not see.
    Snake,
    /// Types and variants.
    Camel,
}

/// Remembers the non-ASCII identifiers in use, since rustc warns of any two that look alike.
#[derive(Debug, Default)]
pub(super) struct Speller {
    by_skeleton: HashMap<String, String>,
    has_broken_conventions: bool,
}

impl Speller {
    pub fn spell(&mut self, name: &str, case: Case) -> String {
        let plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let kept = name.trim_matches(|c: char| c.is_ascii() && !plain(c));
        let words: String =
            kept.chars().map(|c| if c.is_ascii() && !plain(c) { '_' } else { c }).collect();
        let in_case = |words: &str| match case {
            Case::Kept => words.to_owned(),
            Case::Snake => words.to_snake_case(),
            Case::Camel => words.to_upper_camel_case(),
        };
        let mut spelled = in_case(&words);
        if !(words.is_ascii() || words.chars().all(is_allowed) && self.admits(&spelled)) {
            spelled = in_case(&with_code_points(&words));
        }
        let spelled = match spelled.chars().next() {
            None => in_case("unnamed"),
            Some(first) if first == '_' || unicode_ident::is_xid_start(first) => spelled,
            Some(_) => format!("_{spelled}"),
        };
        self.has_broken_conventions |= !is_conventional(&spelled, case);
        spelled
    }

    /// Whether rustc might object to the case of any name spelled so far, or of one made from it.
    pub fn has_broken_conventions(&self) -> bool {
        self.has_broken_conventions
    }

    fn admits(&mut self, spelled: &str) -> bool {
        let is_latin = |c: &char| matches!(c, '\0'..='\u{24f}' | '\u{1e00}'..='\u{1eff}');
        let foreign: String = spelled.chars().filter(|c| !is_latin(c)).collect();
        let is_unmistakable = foreign.is_empty()
            || foreign.is_single_script()
                && !foreign.chars().all(is_potential_mixed_script_confusable_char);
        let look: String = skeleton(spelled).collect();
        is_unmistakable
            && spelled.chars().all(is_allowed)
            && is_nfc(spelled)
            && !look.is_ascii()
            && self.by_skeleton.entry(look).or_insert_with(|| spelled.to_owned()) == spelled
    }
}

fn is_conventional(spelled: &str, case: Case) -> bool {
    let has_capitals = spelled.contains(|c: char| c.is_ascii_uppercase());
    spelled.is_ascii()
        && spelled.split('_').all(|word| !word.is_empty())
        && !PATH_KEYWORDS.contains(&spelled)
        && if case == Case::Camel { !spelled.contains('_') } else { !has_capitals }
}

/// The name for a constant that belongs to the function of this name.
pub(super) fn constant_for(function: &str) -> String {
    let name = with_code_points(function).to_ascii_uppercase();
    if name.starts_with('_') { format!("PAGE{name}") } else { name }
}

fn is_allowed(c: char) -> bool {
    unicode_ident::is_xid_continue(c) && c.identifier_allowed()
}

fn with_code_points(words: &str) -> String {
    let mut spelled = String::new();
    let mut after_code = false;
    for c in words.chars() {
        if (after_code || !c.is_ascii())
            && c != '_'
            && !spelled.is_empty()
            && !spelled.ends_with('_')
        {
            spelled.push('_');
        }
        after_code = !c.is_ascii();
        if after_code {
            spelled.push_str(&format!("u{:04x}", u32::from(c)))
        } else {
            spelled.push(c)
        }
    }
    spelled
}

/// Identifiers that must differ from each other.
#[derive(Debug, Default)]
pub(super) struct Namespace {
    taken: HashSet<String>,
    /// The last number added to each spelling.
    numbers: HashMap<String, usize>,
}

impl Namespace {
    pub fn without(reserved: &[&str]) -> Self {
        Self { taken: reserved.iter().map(|&name| name.to_owned()).collect(), ..Self::default() }
    }

    /// `spelled`, with a number if it is taken.
    pub fn claim(&mut self, spelled: &str, case: Case) -> String {
        let is_keyword = KEYWORDS.contains(&spelled);
        let mut name = spelled.to_owned();
        if PATH_KEYWORDS.contains(&spelled) || is_keyword && case != Case::Kept {
            name.push('_');
        }
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(spelled.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{spelled}{}{number}", if case == Case::Camel { "" } else { "_" });
        }
        if is_keyword && name == spelled { format!("r#{name}") } else { name }
    }

    /// Names that need no change claim theirs first, so that they keep them whatever is added.
    pub fn claim_all<'a>(
        &mut self,
        speller: &mut Speller,
        names: impl IntoIterator<Item = &'a str>,
        case: Case,
    ) -> Vec<String> {
        let mut spelled: Vec<_> = names
            .into_iter()
            .enumerate()
            .map(|(index, name)| {
                let spelled = speller.spell(name, case);
                (spelled != name || PATH_KEYWORDS.contains(&name), index, spelled)
            })
            .collect();
        spelled.sort();
        let mut claimed: Vec<_> =
            spelled.iter().map(|(_, index, spelled)| (*index, self.claim(spelled, case))).collect();
        claimed.sort_by_key(|(index, _)| *index);
        claimed.into_iter().map(|(_, ident)| ident).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell_all(names: &[&str], case: Case) -> Vec<String> {
        Namespace::default().claim_all(&mut Speller::default(), names.iter().copied(), case)
    }

    #[test]
    fn an_identifier_keeps_its_name_whatever_comes_before_it() {
        let names = ["hit-points", "#hit_points", "hit_points", "hit_points_2", "hitPoints"];
        let spelled = ["hit_points_3", "hit_points_4", "hit_points", "hit_points_2", "hitPoints"];
        assert_eq!(spell_all(&names, Case::Kept), spelled);
    }

    #[test]
    fn keywords_digits_and_symbols_are_spelled_as_documented() {
        let names = ["type", "self", "self_", "_", "2hit!", "???", "🚪", "a🚪b"];
        let spelled =
            ["r#type", "self_2", "self_", "__", "_2hit", "unnamed", "u1f6aa", "a_u1f6aa_b"];
        assert_eq!(spell_all(&names, Case::Kept), spelled);
        assert_eq!(spell_all(&["#old-mill", "self"], Case::Camel), ["OldMill", "Self_"]);
    }

    #[test]
    fn letters_of_any_script_stay_unless_they_pass_for_others() {
        let names = ["金貨", "имя", "prêt?", "о"];
        assert_eq!(spell_all(&names, Case::Kept), ["金貨", "имя", "prêt", "u043e"]);
    }
}
