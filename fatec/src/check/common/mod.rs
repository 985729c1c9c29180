//! Small types and functions that all parts of the checker use. They know nothing of its state.

pub mod build;
pub mod call;
pub mod fixes;
pub mod invisible;
pub mod nodes;
pub mod want;
pub mod wording;
