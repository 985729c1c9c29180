//! Paragraphs, and the other ways in which a story shows its state.

use super::{Type, Variable, Writer};

impl Writer {
    /// It starts with words, so that it cannot be taken for an instruction or a single value.
    pub fn paragraph(&mut self) -> String {
        let items = self.several(1, 2, Self::paragraph_item);
        format!("{} {}", self.string_word(), items.join(" "))
    }

    pub fn paragraph_item(&mut self) -> String {
        match self.below(14) {
            12 if self.position.has_echo => "(echo)".to_owned(),
            12 | 13 if self.is_version_2 && self.depth > 0 => {
                self.joining_conditional() + self.pick(&["", "", ".", "ly"])
            }
            0..=3 => self.word().to_owned(),
            4 => self.either("(n) (newline) (sp)").to_owned(),
            5 | 6 if self.depth > 0 => self.alternatives() + self.pick(&["", "", "."]),
            _ => self.displayed() + self.pick(&["", "", ","]),
        }
    }

    fn displayed(&mut self) -> String {
        let ty = self.type_such_that(Self::is_displayable, Type::Int);
        self.value(&ty)
    }

    /// A `vary` or a conditional in prose.
    fn alternatives(&mut self) -> String {
        self.at_depth(self.depth - 1, |writer| match writer.below(7) {
            0 | 1 => {
                let mode = writer.either("stop cycle once random deck");
                let item =
                    |it: &mut Self| if it.one_in(4) { it.displayed() } else { it.alternative() };
                format!("(vary {mode} {})", writer.several(1, 3, item).join(" "))
            }
            6 => writer.picking(1, Self::alternative),
            2 => writer.matching(Self::alternative),
            3 => format!(
                "(if_else (= {} 0) {} {})",
                writer.draw(),
                writer.alternative(),
                writer.alternative()
            ),
            _ => writer.branching(Self::alternative),
        })
    }

    fn alternative(&mut self) -> String {
        match self.below(8) {
            0 | 1 => self.string_word().to_owned(),
            2 => format!("( {} {} )", self.word(), self.word()),
            3 | 4 if self.depth > 0 => self.alternatives(),
            5 => self.text(),
            6 => format!("(text {})", self.draw()),
            _ => format!("(text {})", self.displayed()),
        }
    }

    /// An instruction that lets the host see a value, with or without a pause.
    pub fn record(&mut self, value: &str, ty: &Type) -> String {
        match self.below(3) {
            0 if self.is_displayable(ty) => format!("( Seen {value} )"),
            1 => {
                let name = format!("show~{}", self.declarations.len());
                let spelled = self.spell(ty);
                self.declarations.push(format!("(declare_extra_instruction {name} {spelled})"));
                format!("({name}! {value})")
            }
            _ if *ty == Type::Int => {
                format!("(list:add! {value} {})", self.unlisted_global(&ty.list()))
            }
            _ => format!("(set! {} {value})", self.unlisted_global(ty)),
        }
    }

    /// The host sees the globals at every event, but a local only through this.
    pub fn record_local(&mut self, fits: impl Fn(&Variable) -> bool) -> Option<String> {
        let mut locals = self.visible();
        locals.retain(|it| {
            fits(it) && self.scopes.iter().flatten().any(|local| local.name == it.name)
        });
        let Variable { name, ty, .. } = self.pick_any(&locals)?;
        Some(self.record(&format!("(var {name})"), &ty))
    }

    /// A last paragraph. Its `rand` shows whether too much or too little has been drawn.
    pub fn summary(&mut self) -> String {
        let shown = self.several(1, 3, |writer| writer.at_depth(0, Self::displayed)).join(" ");
        let ending = self.pick(&["(end!)", "(end)", "(done!)", ""]);
        format!("State: {shown} (rand 0 9999)\n{ending}")
    }
}
