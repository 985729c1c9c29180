//! The language server. It runs the ordinary checker over the editor's unsaved texts, and answers
//! from its diagnostics, its index of names and its partial program.

mod cursor;
mod describe;
mod documents;
mod positions;
mod requests;
mod roles;
mod roots;
mod server;
mod story;
mod uri;
mod workspace;

pub use server::serve;
pub use workspace::Options;
