//! A story as a resource, advanced by one event in each frame:
//! `cargo run --manifest-path examples/bevy/Cargo.toml`.

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;
use fate_runtime::Event;

mod gate {
    fate_macros::include_fate!("gate.fate");
}

#[derive(Resource)]
struct Dialogue(gate::Story);

#[derive(Message)]
struct Told(gate::Event);

#[derive(Component)]
struct Awake;

/// The story's view of the world, which lasts for one call.
struct Watch<'a, 'w, 's>(&'a Query<'w, 's, (), With<Awake>>);

impl gate::Host for Watch<'_, '_, '_> {
    fn guards_awake(&mut self) -> i64 {
        self.0.iter().count() as i64
    }
}

fn advance(
    mut dialogue: ResMut<Dialogue>,
    guards: Query<(), With<Awake>>,
    mut told: MessageWriter<Told>,
) -> Result {
    told.write(Told(dialogue.0.advance_with(&mut Watch(&guards))?));
    Ok(())
}

/// Stands in for a user interface whose player always takes the first option.
fn present(
    mut told: MessageReader<Told>,
    mut dialogue: ResMut<Dialogue>,
    mut exit: MessageWriter<AppExit>,
) -> Result {
    for Told(event) in told.read() {
        match event {
            Event::Text(text) => println!("{text}"),
            Event::Choice(options) => {
                println!("> {}", options[0]);
                dialogue.0.choose(0)?;
            }
            Event::End => drop(exit.write(AppExit::Success)),
            _ => {}
        }
    }
    Ok(())
}

fn carry_out(
    mut told: MessageReader<Told>,
    guards: Query<Entity, With<Awake>>,
    mut commands: Commands,
) {
    for Told(event) in told.read() {
        if let (Event::Command(gate::Command::LullGuard), Some(guard)) =
            (event, guards.iter().next())
        {
            commands.entity(guard).remove::<Awake>();
        }
    }
}

fn main() {
    let mut story = gate::Story::new(1);
    // However long the story computes, a frame never waits for more than this many steps.
    story.set_budget(Some(10_000));

    let mut app = App::new();
    app.insert_resource(Dialogue(story))
        .add_message::<Told>()
        .add_systems(Update, (advance, present, carry_out).chain());
    app.world_mut().spawn_batch([Awake, Awake]);
    while app.should_exit().is_none() {
        app.update();
    }
    assert_eq!(app.world().resource::<Dialogue>().0.globals().songs, 2);
}
