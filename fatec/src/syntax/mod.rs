//! Words and parentheses. What they mean is the checker's business.

mod balance;
mod node;
mod reader;
pub(crate) mod token;

pub use node::{MAX_NESTING, Node, NodeKind};
pub use reader::{Reading, Tab, declares_tab, read};
pub use token::as_typed;
