//! The rows, in the order of the reference.

mod collections;
mod declarations;
mod dialogue;
mod flow;
mod values;

use super::row::Section;

pub static SECTIONS: &[Section] = &[
    Section { title: "Files", rows: declarations::FILES },
    Section { title: "Declarations", rows: declarations::DECLARATIONS },
    Section { title: "Types with parts", rows: declarations::TYPES },
    Section { title: "Variables and conversions", rows: values::VARIABLES },
    Section { title: "Text and strings", rows: values::TEXT },
    Section { title: "Choices and prompts", rows: flow::INPUT },
    Section { title: "Dialogue", rows: dialogue::DIALOGUE },
    Section { title: "Sequences", rows: flow::SEQUENCES },
    Section { title: "Conditionals and loops", rows: flow::CONDITIONALS },
    Section { title: "Numbers", rows: values::NUMBERS },
    Section { title: "Logic and comparison", rows: values::LOGIC },
    Section { title: "Building and reading lists and sets", rows: collections::READING },
    Section { title: "Changing lists and sets", rows: collections::CHANGING },
    Section { title: "Lambdas over lists and sets", rows: collections::ITERATING },
    Section { title: "Dictionaries", rows: collections::DICTIONARIES },
    Section { title: "Pairs, tuples, structures and maybes", rows: values::COMPOUNDS },
    Section { title: "Lambdas and pointers", rows: values::REFERENCES },
];
