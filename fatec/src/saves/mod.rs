//! What `show-save` and `check-saves` work out. Both read saves and outlines with the routines that
//! loading uses, so they cannot disagree with it.

mod compare;
mod counts;
mod memory;
mod moves;
mod report;
mod show;
mod values;

pub use compare::compare;
pub use report::{Loss, Report, Source};
pub use show::show;
