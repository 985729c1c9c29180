//! The trait that every generated story implements.

use std::fmt::Debug;

use crate::event::Event;
use crate::fault::Fault;
use crate::prompt::InputError;
use crate::reflect::Reflect;
use crate::save::{LoadError, Recovered};
use crate::start::StartError;
use crate::value::Dialogue;

/// The event of any story that is played with a host of type `Host`.
pub type StoryEvent<S, Host = ()> = Event<
    <S as FateStory<Host>>::Effect,
    <S as FateStory<Host>>::Command,
    <S as FateStory<Host>>::Input,
>;

/// What every story can do, for code that is written once for all of them. It can be used as
/// `dyn FateStory`.
///
/// A story implements it for each type that implements its own trait `Host`, or `SaveHost` if it
/// has that. One that calls no extra computation and keeps no extra value takes any host, such as
/// `()`.
///
/// ```
/// use fate_runtime::{Event, FateStory, Fault};
///
/// /// What a character says in passing, without disturbing the open conversation.
/// fn bark<H>(story: &mut impl FateStory<H>, host: &mut H, who: &str) -> Result<String, Fault> {
///     let (open, mut said) = (story.conversation().to_owned(), Ok(String::new()));
///     story.switch_to("barks");
///     if story.start(who).is_ok() {
///         said = story.advance_with(host).map(|event| match event {
///             Event::Text(text) => text.to_string(),
///             _ => String::new(),
///         });
///     }
///     story.switch_to(&open);
///     said
/// }
/// ```
pub trait FateStory<Host: ?Sized = ()>: Send + Sync + 'static {
    /// Its text effects, through which its speakers and tags are named too.
    type Effect: Clone + Debug + PartialEq + Send + Sync + 'static + Dialogue;
    /// Its extra instructions.
    type Command: Clone + Debug + PartialEq + Send + Sync + 'static;
    /// Its input events.
    type Input: Clone + Debug + PartialEq + Send + Sync + 'static + Reflect;
    /// Its globals and externals.
    type Globals: Clone + Debug + PartialEq + Send + Sync + 'static;

    /// The story before its first line. One seed always gives the same random numbers.
    fn new(seed: u64) -> Self
    where
        Self: Sized;

    /// Runs the current conversation to its next event. At an open choice or prompt, or after the
    /// end, it returns that again.
    #[expect(clippy::type_complexity, reason = "an alias would hide the types from a reader")]
    fn advance_with(
        &mut self,
        host: &mut Host,
    ) -> Result<Event<Self::Effect, Self::Command, Self::Input>, Fault>;

    /// Takes an option of the open choice, counting from 0.
    fn choose(&mut self, index: usize) -> Result<(), InputError>;

    /// Answers the open prompt with a line as a player would type it.
    fn answer(&mut self, line: &str) -> Result<(), InputError>;

    /// Answers the open int prompt.
    fn answer_int(&mut self, number: i64) -> Result<(), InputError>;

    /// Answers the open float prompt.
    fn answer_float(&mut self, number: f64) -> Result<(), InputError>;

    /// Withdraws the open choice or prompt. The next `advance` gathers it again, from the globals as
    /// they are then, and with the same chance and varies.
    fn refresh(&mut self);

    /// Drops whatever the current conversation is running, and goes on at a sequence that has no
    /// parameters.
    fn start(&mut self, sequence: &str) -> Result<(), StartError>;

    /// The names that [`start`](Self::start) accepts.
    fn sequences(&self) -> Vec<&'static str>;

    /// Makes the conversation of that name the current one. A new one is at its end.
    fn switch_to(&mut self, conversation: &str);

    /// The name of the current conversation. A story begins in `"main"`.
    fn conversation(&self) -> &str;

    /// The names of all conversations, in order.
    fn conversations(&self) -> Vec<&str>;

    /// Ends a conversation and forgets it, or returns false if there is none of that name. `"main"`
    /// is never forgotten, and becomes the current one if that is closed.
    fn close(&mut self, conversation: &str) -> bool;

    /// The conversations that loading could not resume, each with the reason. They are at their end.
    fn lost_conversations(&self) -> &[(String, String)];

    /// The globals and externals as they are now.
    fn globals(&self) -> &Self::Globals;

    /// The globals and externals, to change.
    fn globals_mut(&mut self) -> &mut Self::Globals;

    /// The story's names for the globals that differ from what they were at the last call. The first
    /// call on a new or loaded story names them all.
    fn changed_globals(&mut self) -> Vec<&'static str>;

    /// The codes of its languages, with the source first. A story with no translation has none.
    fn language_codes(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Shows every conversation in the language that suits a code such as `pt-BR` best, or returns
    /// false if none does.
    fn set_language_code(&mut self, _code: &str) -> bool {
        false
    }

    /// Makes `advance` return [`Event::Busy`] after this many loop rounds, visits and jumps.
    fn set_budget(&mut self, steps: Option<u64>);

    /// Sets how much of the calling thread's stack recursive lambdas may use.
    fn set_stack_limit(&mut self, bytes: usize);

    /// The whole state as bytes, with every conversation.
    fn save_with(&self, host: &mut Host) -> Vec<u8>;

    /// The story as it was saved, by this version of it or by another.
    fn load_with(bytes: &[u8], host: &mut Host) -> Result<Self, LoadError>
    where
        Self: Sized;

    /// The globals that fit, from a save that could not be loaded.
    fn recover_with(bytes: &[u8], host: &mut Host) -> Result<Recovered<Self>, LoadError>
    where
        Self: Sized;
}

/// The methods of [`FateStory`] that a generated story has under the same names and signatures.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_story_methods {
    () => {
        fn new(seed: u64) -> Self {
            Self::new(seed)
        }

        $crate::forward_story_methods! {
            [&mut] choose(index: usize) -> Result<(), $crate::InputError>;
            [&mut] answer(line: &str) -> Result<(), $crate::InputError>;
            [&mut] answer_int(number: i64) -> Result<(), $crate::InputError>;
            [&mut] answer_float(number: f64) -> Result<(), $crate::InputError>;
            [&mut] refresh() -> ();
            [&mut] start(sequence: &str) -> Result<(), $crate::StartError>;
            [&] sequences() -> Vec<&'static str>;
            [&mut] switch_to(conversation: &str) -> ();
            [&] conversation() -> &str;
            [&] conversations() -> Vec<&str>;
            [&mut] close(conversation: &str) -> bool;
            [&] lost_conversations() -> &[(String, String)];
            [&] globals() -> &Self::Globals;
            [&mut] globals_mut() -> &mut Self::Globals;
            [&mut] changed_globals() -> Vec<&'static str>;
            [&mut] set_budget(steps: Option<u64>) -> ();
            [&mut] set_stack_limit(bytes: usize) -> ();
        }
    };
    ($([$($borrow:tt)*] $method:ident($($name:ident: $ty:ty),*) -> $result:ty;)*) => {$(
        fn $method($($borrow)* self, $($name: $ty),*) -> $result {
            Self::$method(self, $($name),*)
        }
    )*};
}
