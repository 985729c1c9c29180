//! Warnings that need the whole program. They are looked for only if it has no errors.

mod late_globals;
mod unreachable;
mod untranslated;
mod unused;

use self::late_globals::late_globals;
use self::unreachable::unreachable_code;
use crate::check::state::Checker;

impl Checker<'_> {
    pub fn lint(&mut self) {
        let mut warnings = Vec::new();
        unreachable_code(&self.program, &mut warnings);
        late_globals(&self.program, &mut warnings);
        if self.is_translated {
            untranslated::untranslated_strings(&self.program, &mut warnings);
        }
        self.unreached_sequences(&mut warnings);
        self.unread_variables(&mut warnings);
        self.unused_options(&mut warnings);
        self.traps_in_story(&mut warnings);
        self.reports.diagnostics.append(&mut warnings);
    }
}
