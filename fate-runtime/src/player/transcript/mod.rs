//! The transcript format: a header of `#` lines, then one line for each event and answer.

mod header;
mod line;
mod read;
#[doc(hidden)]
pub mod trail;
mod write;

pub use header::Header;
pub use line::{Line, is_valid};
pub use read::Transcript;
pub use write::{describe_prompt, write_answer, write_event, write_fault};
