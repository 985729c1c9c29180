//! Speakers, tags, glue, `pick`, and the conditionals that version 2 has in its sentences.

use super::{Signature, Type, Writer, tall};

impl Writer {
    /// An instruction that shows a paragraph.
    pub fn spoken(&mut self) -> String {
        let line = self.line();
        let glue = self.pick(&["", "", "", " so (glue)", " 金貨(glue)"]);
        match self.below(4) {
            0 => format!("({}: {line}{glue})", self.speaker()),
            _ if !glue.is_empty() => format!("( {line}{glue} )"),
            1 if self.is_version_2 => format!("{} {line}", self.joining_conditional()),
            2 => format!("\n{line}\n{}", self.pick(&["\n", ";; remark\n", "金貨\n金貨"])),
            _ => line,
        }
    }

    /// A paragraph or a label, which may have tags.
    pub fn line(&mut self) -> String {
        let paragraph = self.paragraph();
        match self.below(12) {
            0 => format!("{} {paragraph}", self.tag()),
            1 => format!("{paragraph} {} {}", self.tag(), self.word()),
            2 => format!("{paragraph} {} {}", self.tag(), self.tag()),
            3 => format!("{paragraph} (if_else (= {} 0) {} plain) end", self.draw(), self.tag()),
            4 => {
                let Signature { name, parameters } = self.signature("declare_text_effect");
                let arguments = self.arguments(&parameters);
                let effect =
                    if parameters.is_empty() { name } else { format!("({name} {arguments})") };
                format!("in (text_effect {effect} {} {paragraph} {}) out", self.tag(), self.tag())
            }
            _ => paragraph,
        }
    }

    pub fn tag(&mut self) -> String {
        let Signature { name, parameters } = self.signature("declare_tag");
        format!("(tag {name} {})", self.arguments(&parameters))
    }

    pub fn speaker(&mut self) -> String {
        if let Some(known) = self.pick_any(&self.declared.speakers.clone())
            && !self.one_in(3)
        {
            return known;
        }
        let (id, mut name) = (self.fresh_name("speaker"), self.word().to_owned());
        let mut globals = self.globals.clone();
        globals.retain(|global| self.is_displayable(&global.ty));
        name.extend(self.pick_any(&globals).map(|global| format!(" (var {})", global.name)));
        self.declarations.push(format!("(declare_speaker {id} {name})"));
        self.declared.speakers.push(id.clone());
        id
    }

    /// A conditional with runs of prose for branches, which often gives nothing.
    pub fn joining_conditional(&mut self) -> String {
        let templates = [
            "(if $b $P)",
            "(if (= $d 0) $P)",
            "(if (= $d 0) (if $b one) two (if (= $d 0) $P))",
            "(if_else (= $d 0) ( $P ) ( ))",
            "(cond ((= $d 0) $P) ($b two words))",
            "(switch $d (0 $P) some other words)",
            "(pick ($b $P) ((= $d 0) two words))",
        ];
        self.at_depth(self.depth.saturating_sub(1), |writer| writer.form(&templates, &[]))
    }

    /// A `pick` whose branches `branch` writes.
    pub fn picking(&mut self, least: usize, branch: fn(&mut Self) -> String) -> String {
        let arm = |writer: &mut Self| {
            let test = writer.form(&["(true)", "(= $d 0)", "$0"], &[&Type::Bool]);
            format!("({test} {})", branch(writer))
        };
        tall("pick", &self.several(least, least + 2, arm))
    }
}
