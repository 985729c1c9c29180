//! Drives bladeink and yarnspinner.

use fate_bench::compile_ink;
use yarnspinner::prelude::{Dialogue, DialogueEvent, YarnCompiler, YarnFile};
use yarnspinner::runtime::{MemoryVariableStorage, StringTableTextProvider};

use super::{Player, TURNS};

pub fn ink(source: &'static str) -> Player {
    Box::new(move || {
        let mut story = bladeink::story::Story::new(&compile_ink(source)?)?;
        Ok(Box::new(move |screen| {
            for turn in 0..TURNS {
                while story.can_continue() {
                    screen.show(format_args!("{}", story.cont()?));
                }
                let choices = story.get_current_choices();
                if choices.is_empty() {
                    break;
                }
                choices.iter().for_each(|choice| screen.show(format_args!("{}", choice.text)));
                story.choose_choice_index(turn % choices.len())?;
            }
            Ok(())
        }))
    })
}

pub fn yarn(source: &'static str) -> Player {
    Box::new(move || {
        let file = YarnFile { file_name: "story.yarn".into(), source: source.into() };
        let compiled = YarnCompiler::new().add_file(file).compile()?;
        let mut texts = StringTableTextProvider::new();
        texts.extend_base_language(
            compiled.string_table.into_iter().map(|(id, line)| (id, line.text)),
        );
        let mut dialogue = Dialogue::new(Box::new(MemoryVariableStorage::new()), Box::new(texts));
        dialogue.add_program(compiled.program.ok_or("no program")?).set_node("Start")?;
        Ok(Box::new(move |screen| {
            let mut turn = 0;
            while turn < TURNS {
                for event in dialogue.continue_()? {
                    match event {
                        DialogueEvent::Line(line) => screen.show(format_args!("{}", line.text)),
                        DialogueEvent::Options(options) => {
                            dialogue.set_selected_option(options[turn % options.len()].id)?;
                            options.into_iter().for_each(|option| {
                                screen.show(format_args!("{}", option.line.text))
                            });
                            turn += 1;
                        }
                        DialogueEvent::DialogueComplete => return Ok(()),
                        _ => {}
                    }
                }
            }
            Ok(())
        }))
    })
}
