//! Works out what the writer meant by a mistake, so that it gets one message and the right hint.

mod argument_order;
mod asides;
mod conversions;
mod glimpse;
mod invisible;
mod unknown_heads;
mod unknown_variables;
