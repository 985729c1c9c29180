//! Declaring names, and finding what a name means.

pub mod declare;
mod heads;
mod note;
mod variables;
