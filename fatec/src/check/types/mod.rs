//! Reading types, and fitting one to another.

pub mod convert;
mod limits;
pub mod written;
