//! The forms that declare something.

pub mod first_pass;
mod first_values;
mod renames;
mod second_pass;
mod sequences;
mod user_types;
mod variables;
