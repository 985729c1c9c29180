//! A version that does not exist, which is read as version 1.

use crate::check::state::Checker;
use crate::diagnostic::category::UNKNOWN_VERSION;
use crate::diagnostic::{Diagnostic, Fix, Hint};

impl Checker<'_> {
    pub(super) fn unknown_versions(&self, warnings: &mut Vec<Diagnostic>) {
        for number in self.units.iter().filter_map(|unit| unit.version()) {
            if !matches!(number.word(), Some("1" | "1.0" | "2")) {
                let typed = self.quote(number.span);
                let message = format!("there is no version `{typed}`, so this file is version 1");
                let fixes = ["2", "1"].map(|it| Fix::replace(number.span, it)).into();
                let hint = Hint { fixes, ..Hint::new("the versions are `1` and `2`") };
                warnings
                    .push(Diagnostic::warning(UNKNOWN_VERSION, number.span, message).hint(hint));
            }
        }
    }
}
