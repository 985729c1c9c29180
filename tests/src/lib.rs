//! What the tests by story share.
