//! Writes the large stories. The build script shares this file.

use oorandom::Rand32;

const GLOBALS: usize = 100;

/// One story in two languages.
pub struct Large {
    pub fate: String,
    pub ink: String,
}

struct Words {
    random: Rand32,
    vocabulary: Vec<String>,
}

impl Words {
    fn new() -> Self {
        let mut random = Rand32::new(1);
        let mut word = |_| {
            let syllables = random.rand_range(1..4);
            let mut pick = |letters: &[u8]| {
                char::from(letters[random.rand_range(0..letters.len() as u32) as usize])
            };
            (0..syllables)
                .flat_map(|_| [pick(b"bdfgklmnprstvz"), pick(b"aeiou")])
                .chain(['k'])
                .collect()
        };
        Self { vocabulary: (0..5000).map(&mut word).collect(), random }
    }

    fn some(&mut self, count: usize) -> String {
        let words =
            (0..count).map(|_| self.vocabulary[self.random.rand_range(0..5000) as usize].as_str());
        words.collect::<Vec<_>>().join(" ")
    }
}

/// 100 words a scene: eight paragraphs, one of them with a value, and a choice of three. Unless all
/// are `distinct`, each scene has the logic of the hundredth before it.
pub fn prose(scenes: usize, distinct: bool) -> Large {
    let mut words = Words::new();
    let (mut fate, mut ink) = (vec!["(fate_version 1)".to_owned()], Vec::new());
    for global in 0..GLOBALS {
        fate.push(format!("(global int v{global} 0)"));
        ink.push(format!("VAR v{global} = 0"));
    }
    ink.push("-> s0".into());
    for scene in 0..scenes {
        fate.push(format!("(define_sequence s{scene} ()"));
        ink.push(format!("=== s{scene} ==="));
        for line in (0..7).map(|_| words.some(11)) {
            fate.push(format!("( {line}. )"));
            ink.push(format!("{line}."));
        }
        let (before, after, name) = (words.some(5), words.some(5), format!("v{}", scene % GLOBALS));
        fate.push(format!("( {before} (var {name}) {after}. )\n(player_choice!"));
        ink.push(format!("{before} {{{name}}} {after}."));
        let (leave, divert) = match scene + 1 {
            next if next < scenes => (format!("(jump_to! s{next})"), format!("s{next}")),
            _ => ("(end!)".into(), "END".into()),
        };
        for step in (1..=3).map(|step| step + usize::from(distinct) * (scene / GLOBALS)) {
            let label = words.some(4);
            fate.push(format!("(option ({label}) (set! {name} (+ {name} {step})) {leave})"));
            ink.push(format!("+ [{label}]\n  ~ {name} = {name} + {step}\n  -> {divert}"));
        }
        fate.push("))".into());
    }
    fate.push("(jump_to! s0)\n".into());
    Large { fate: fate.join("\n"), ink: ink.join("\n") + "\n" }
}

/// Few words a scene, with parameters, locals, a loop, conditionals and a visit.
pub fn logic(scenes: usize) -> String {
    let mut words = Words::new();
    let mut fate = String::from("(fate_version 1)\n(global (list int) bag)\n");
    fate.extend((0..GLOBALS).map(|global| format!("(global int v{global} {global})\n")));
    for scene in 0..scenes {
        let (own, other) = (scene % GLOBALS, (scene * 7 + 3) % GLOBALS);
        let leave = if scene + 1 < scenes {
            format!("(jump_to! s{} gain)", scene + 1)
        } else {
            "(end!)".into()
        };
        let modulus = 50 + scene;
        let [told, warned, take, pass] = [6, 5, 3, 3].map(|count| words.some(count));
        fate += &format!(
            "(define_sequence aside{scene} ((int level))
               (if (> level v{other}) {warned} (var level).)
               (set! v{other} (% (+ v{other} level) 97)))
             (define_sequence s{scene} ((int carried))
               (local int gain (% (+ carried v{own} 1) {modulus}))
               (for (local int i 0) (< i 3) (++! i) (set! gain (+ gain (* i v{other}))))
               (visit! aside{scene} gain)
               ( {told} (var gain). )\n(player_choice!
                 (if (< (list:size bag) 9) (option ({take}) (list:add! gain bag)))
                 (option ({pass}) (set! v{own} (max 0 (- v{own} gain)))))
               {leave})\n"
        );
    }
    fate + "(jump_to! s0 0)\n"
}
