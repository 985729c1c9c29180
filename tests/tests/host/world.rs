//! Code that is written once for all stories, and what a host asks between events.

use fate_runtime::*;
use forge::*;

mod forge {
    fate_macros::fate!(
        r"
        (fate_version 2)
        (declare_extra_computation int #heat)
        (global int gold 20)
        (global (list string) pack)
        (constant int toll 3)
        (declare_computation share ((int ways)) (/ gold ways))
        (declare_computation sign ((string host)) (text (var host) has (var gold)))
        (declare_computation glow () (+ (#heat) (rand 0 1000000)))
        (list:add! nail pack)
        (set! gold 20)
        The forge is at (#heat).
        "
    );
}

mod plain {
    fate_macros::fate! { Cold. }
}

struct Bellows;

impl Host for Bellows {
    fn heat(&mut self) -> i64 {
        900
    }
}

fn first_line<H: ?Sized, S: FateStory<H> + ?Sized>(story: &mut S, host: &mut H) -> String {
    let event: StoryEvent<S, H> = story.advance_with(host).expect("no fault");
    let fate_runtime::Event::Text(text) = event else { panic!("{event:?}") };
    text.to_string()
}

fn reloaded<H, S: FateStory<H>>(host: &mut H) -> S {
    S::load_with(&S::new(1).save_with(host), host).expect("its own save")
}

#[test]
fn one_function_plays_stories_with_and_without_a_host() {
    type Boxed = Box<
        dyn FateStory<
                dyn Host,
                Effect = Effect,
                Command = Command,
                Input = Input,
                Globals = Globals,
            >,
    >;
    let mut boxed: Boxed = Box::new(reloaded::<_, Story>(&mut Bellows));
    assert_eq!(first_line(&mut *boxed, &mut Bellows), "The forge is at 900.");
    assert_eq!(boxed.globals().gold, 20);
    assert_eq!(first_line(&mut reloaded::<_, plain::Story>(&mut ()), &mut ()), "Cold.");
    assert_eq!(first_line(&mut plain::Story::new(1), &mut Bellows), "Cold.");
}

#[test]
fn a_host_evaluates_computations_and_changes_nothing() {
    let story = Story::new(1);
    let before = story.save();
    assert_eq!((story.compute_share(4), story.compute_toll()), (Ok(5), Ok(3)));
    assert_eq!(story.compute_sign("Ann").unwrap(), "Ann has 20");
    assert!(story.compute_glow(&mut Bellows).unwrap() >= 900);
    let fault = story.compute_share(0).unwrap_err();
    assert_eq!(
        (fault.cause(), fault.position().line),
        (&Cause::DivisionByZero, line_of("(/ gold"))
    );
    assert_eq!(story.save(), before);
}

fn line_of(code: &str) -> u32 {
    include_str!("world.rs").lines().take_while(|line| !line.contains(code)).count() as u32 + 1
}

#[test]
fn changed_globals_are_those_that_differ_since_the_last_call() {
    let mut story = Story::new(1);
    assert_eq!(story.changed_globals(), ["gold", "pack"]);
    story.advance_with(&mut Bellows).unwrap();
    assert_eq!(story.changed_globals(), ["pack"]);
    assert_eq!(story.changed_globals(), [""; 0]);
    story.globals_mut().gold = 1;
    assert_eq!(story.changed_globals(), ["gold"]);
    let _: ListIter<'_, Str> = story.globals().pack.iter();
}
