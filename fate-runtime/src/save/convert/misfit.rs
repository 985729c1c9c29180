//! Why a value cannot be carried over.

use crate::save::error::LoadError;
use crate::save::wire::Malformed;

#[derive(Clone, Debug)]
pub(in crate::save) enum Misfit {
    Changed(String),
    Refused(LoadError),
}

impl From<Malformed> for Misfit {
    fn from(malformed: Malformed) -> Self {
        Self::Refused(malformed.into())
    }
}

impl Misfit {
    /// `holder` is the variable that has the value.
    pub fn held_by(self, holder: &str) -> LoadError {
        match self {
            Self::Changed(change) => {
                LoadError::ValueLost(format!("{change}, and {holder} needs it"))
            }
            Self::Refused(error) => error,
        }
    }
}
