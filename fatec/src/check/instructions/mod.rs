//! Bodies, and the forms that decide what runs next.

mod branches;
mod choices;
mod entries;
mod loops;
mod patterns;
mod prompts;
mod statements;
mod switch;
