//! Names and words that could upset generated Rust.

use super::Writer;

const NAMES: &str = "a b x hp type self Self super crate fn match loop move mut ref dyn impl async \
    await gen try yield box use mod static const where as in let if else true struct enum union \
    macro_rules g cx at heap host depth locals rt frame item item_2 index pointer operand parts \
    subject tail value copy list dict text first_x x_loan resume tables prose sites lambdas \
    computations sequences types exports top_level main new get get_mut call clone default fmt eq \
    cmp drop into from to_data advance start save load std core alloc fate_runtime fate_story note \
    i64 f64 u32 usize str Option Some None Ok Err Result Vec String Box Default Clone Debug Hash \
    Copy Send Story Globals Event Effect Command Input Host HostCalls Text Str List Set Dict Line \
    Part Step At Trapped Script Context Frame Locals Heap Scene Cell Data Reflect H T TABLES Null \
    Unset Error Output Item IntPointer IntLambda hit-points hit_points hitPoints HitPoints 2hit! \
    __ _x r#type a'b a\"b a\\b {x} */ ??? 🚪 a🚪b 金貨 имя о o ο а рор pop é ß ǅ ﬁ fi µ μ ª İ ſ";

const PROSE: &str = "the door Opens \"quoted\" it's \\ \\n \\u{41} \\\" { } {} {0} {{x}} */ /* // \
    /// r#\" \"# #[test] $x %s ; `tick` ``` <b> [link] note! }; 007 1.50 3. é 金貨 🚪 \u{202e}abc \
    \u{2066}x\u{2069} a\u{200f}b a\u{2028}b \u{7f}x x(sp)y (lp)z(rp) a(2;)b a(tab)b";

/// Bare words that stand for a string: none is a number or a variable.
const STRINGS: &str = "Zed app apple éclair x10 x9 \"q\" b\\ {y} İß \u{202e}z p,q,,r";

impl Writer {
    /// A name that nothing else in `space` has.
    pub fn fresh_name(&mut self, space: &'static str) -> String {
        let mut name = self.either(NAMES).to_owned();
        while !self.taken.insert((space, name.clone())) {
            name += self.either("_ - 2 _2");
        }
        name
    }

    /// The mark keeps it from being a built-in's name, and is dropped in Rust.
    pub fn callable_name(&mut self) -> String {
        self.fresh_name("callable") + "~"
    }

    /// It often hides another variable.
    pub fn local_name(&mut self) -> String {
        loop {
            let visible = self.visible();
            let name = match self.pick_any(&visible) {
                Some(hidden) if self.one_in(6) => hidden.name,
                _ => self.either(NAMES).to_owned(),
            };
            if !self.scopes.last().into_iter().flatten().any(|local| local.name == name) {
                self.taken.insert(("variable", name.clone()));
                return name;
            }
        }
    }

    pub fn word(&mut self) -> &'static str {
        self.either(PROSE)
    }

    pub fn string_word(&mut self) -> &'static str {
        self.either(STRINGS)
    }
}
