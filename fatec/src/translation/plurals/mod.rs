//! Compiles a language's plural rules to the numbers that the runtime evaluates.

mod table;
#[cfg(test)]
mod tests;

use std::iter;

use fate_runtime::support::plural::{
    CATEGORIES, CATEGORY_SHIFT, LAST, NEGATED, OPERANDS, RANGES_SHIFT,
};

/// The rules of a language such as `pt-BR`, or else of `pt`. `None` if CLDR knows neither.
pub fn rules(language: &str, is_ordinal: bool) -> Option<Vec<u32>> {
    let cardinal = clauses_of(table::CARDINAL, language)?;
    compile(if is_ordinal { clauses_of(table::ORDINAL, language).unwrap_or("") } else { cardinal })
}

fn clauses_of(table: &[(&str, &'static str)], language: &str) -> Option<&'static str> {
    let mut codes = iter::successors(Some(language), |code| Some(code.rsplit_once('-')?.0));
    codes.find_map(|code| {
        let has_code = |languages: &str| languages.split(' ').any(|known| known == code);
        table.iter().find(|(languages, _)| has_code(languages)).map(|(_, clauses)| *clauses)
    })
}

/// `None` for a mistake in the table, which its tests rule out.
fn compile(clauses: &str) -> Option<Vec<u32>> {
    let mut code = Vec::new();
    for clause in clauses.split_terminator("; ") {
        let (category, tests) = clause.split_once(' ')?;
        let category = CATEGORIES.iter().position(|name| *name == category)? as u32;
        let mut head = code.len();
        for test in tests.split(' ') {
            head = code.len();
            code.extend(compile_test(test)?);
        }
        code[head] |= LAST | category << CATEGORY_SHIFT;
    }
    Some(code)
}

fn compile_test(test: &str) -> Option<Vec<u32>> {
    let (subject, ranges) = test.split_once('=')?;
    let negated = if subject.ends_with('!') { NEGATED } else { 0 };
    let subject = subject.trim_end_matches('!');
    let (operand, modulus) = subject.split_once('%').unwrap_or((subject, "0"));
    let operand = OPERANDS.iter().position(|letter| operand.parse() == Ok(*letter))? as u32;
    let mut code = vec![operand | negated, modulus.parse().ok()?];
    for range in ranges.split(',') {
        let (low, high) = range.split_once('-').unwrap_or((range, range));
        code.extend([low.parse::<u32>().ok()?, high.parse().ok()?]);
        code[0] += 1 << RANGES_SHIFT;
    }
    Some(code)
}
