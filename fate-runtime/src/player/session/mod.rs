//! Drives a story without knowing its types. The player and the explorer both stand on this, and
//! it does no I/O.

mod adapter;
mod interface;
mod stack;
mod view;

pub use adapter::start;
pub use interface::{AnyEvent, Pause, Session, Start};
pub use stack::on_large_stack;
pub use view::View;
