//! What `show-save` and `check-saves` work out. Both read saves and outlines with the routines that
//! loading uses, so they cannot disagree with it.

mod compare;
mod show;

pub use compare::{Loss, Report, Subject, compare};
pub use show::show;
