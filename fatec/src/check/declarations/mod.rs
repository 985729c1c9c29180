//! The forms that declare something.

mod derives;
pub mod first_pass;
mod first_values;
mod renames;
mod second_pass;
mod sequences;
mod stubs;
mod user_types;
mod variables;
