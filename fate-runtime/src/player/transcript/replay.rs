//! Plays a transcript in memory.

use super::{Header, Transcriber};
use crate::player::console::Console;
use crate::player::game::{Game, Limits};
use crate::player::interface::{self, Ending};
use crate::player::session::Start;

/// What a story did with the answers of a transcript.
#[derive(Clone, Debug)]
pub struct Replay {
    /// The `#` lines as they were given, then what was played. It equals a transcript that holds.
    pub transcript: String,
    /// A line for each answer that the story refused.
    pub refusals: String,
    /// Why play stopped.
    pub ending: Ending,
}

/// Plays the `>` lines of `transcript` from where its `#` lines say. It fails if those are wrong.
pub fn replay(start: Start, transcript: &str, limits: Limits) -> Result<Replay, String> {
    let transcript = transcript.trim_start_matches('\u{feff}');
    let mut game = Game::new(Header::parse(transcript)?.begin(start)?, limits);
    let mut output = String::new();
    for line in transcript.lines().take_while(|line| line.starts_with('#')) {
        output.extend([line, "\n"]);
    }
    let mut answers = String::new();
    for answer in transcript.lines().filter_map(|line| line.strip_prefix('>')) {
        answers.extend([answer.strip_prefix(' ').unwrap_or(answer), "\n"]);
    }

    let (mut output, mut errors) = (output.into_bytes(), Vec::new());
    let console = &mut Console {
        input: &mut answers.as_bytes(),
        output: &mut output,
        errors: &mut errors,
        output_is_terminal: false,
    };
    let ending = interface::play(&mut game, &mut Transcriber::default(), console);
    Ok(Replay {
        ending: ending.map_err(|error| error.to_string())?,
        transcript: String::from_utf8_lossy(&output).into_owned(),
        refusals: String::from_utf8_lossy(&errors).into_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::player::session::{AnyEvent, Session};
    use crate::reflect::Data;
    use crate::{Event, Fault, InputError, LoadError, Prompt, PromptKind};

    /// Asks for a number and shows it. At 0 it ends, at 1 it computes forever, and at 2 it talks
    /// forever. Its seed is its first answer.
    #[derive(Clone)]
    struct Parrot(Option<u64>);

    impl Session for Parrot {
        fn advance(&mut self) -> Result<AnyEvent, Fault> {
            let kind = PromptKind::Int { min: 0, max: 9 };
            Ok(match self.0 {
                None => Event::Prompt(Prompt { message: "".into(), kind }),
                Some(0) => Event::End,
                Some(1) => Event::Busy,
                Some(number) => {
                    self.0.take_if(|_| number != 2);
                    Event::Text(format!(" {number} ").into())
                }
            })
        }

        fn choose(&mut self, _: usize) -> Result<(), InputError> {
            Err(InputError::NoChoice)
        }

        fn answer(&mut self, line: &str) -> Result<(), InputError> {
            self.0 = Some(line.parse().map_err(|_| InputError::NoPrompt)?);
            Ok(())
        }

        fn set_budget(&mut self, _: Option<u64>) {}

        fn set_stack_limit(&mut self, _: usize) {}

        fn duplicate(&self) -> Box<dyn Session> {
            Box::new(self.clone())
        }

        fn save(&self) -> Vec<u8> {
            Vec::new()
        }

        fn load(&self, save: &[u8]) -> Result<Box<dyn Session>, LoadError> {
            let [number] = save else { return Err(LoadError::NotASave) };
            Ok(Box::new(Self(Some(u64::from(*number)))))
        }

        fn set(&mut self, _: &str, value: &str) -> Result<(), String> {
            self.answer(value).map_err(|_| "not a number".to_owned())
        }

        fn globals(&self) -> Data {
            Data::record(&[])
        }

        fn file(&self) -> &'static str {
            "parrot.fate"
        }
    }

    fn play(transcript: &str) -> Result<Replay, String> {
        let limits = Limits { stack: 0, steps: Some(1000) };
        replay(|seed| Box::new(Parrot(Some(seed))), transcript, limits)
    }

    #[test]
    fn a_transcript_that_holds_comes_back_as_it_was() {
        for header in ["# seed 7\n# A remark.\n", "# load 07\n", "# load 05\n# set n=7\n"] {
            let transcript = format!("{header}| 7\n? int 0 9 |\n>\n> 0\nend\n");
            let replay = play(&transcript).unwrap();
            assert_eq!((replay.transcript, replay.ending), (transcript, Ending::End));
            assert_eq!(replay.refusals.lines().count(), 1);
        }
    }

    #[test]
    fn a_header_that_does_not_fit_the_story_is_an_error() {
        assert_eq!(play("# set n=x\n").unwrap_err(), "not a number");
        assert!(play("# load 0102\n").unwrap_err().starts_with("cannot load its save: "));
    }

    #[test]
    fn the_limit_is_on_the_steps_between_two_inputs() {
        assert_eq!(play("# seed 1").unwrap().ending, Ending::Stalled);
        assert_eq!(play("# seed 2").unwrap().ending, Ending::Stalled);
        let long = "# seed 3\n".to_owned() + &"> 3\n".repeat(50);
        assert_eq!(play(&long).unwrap().ending, Ending::Waiting);
    }
}
