//! Two characters talk at once, through a plugin that serves any story:
//! `cargo run --manifest-path examples/bevy/Cargo.toml`.

mod plugin;

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;
use fate_runtime::Event;
use plugin::{Chosen, Dialogue, DialoguePlugin, DialogueSystems, Talking, Translate};

mod gate {
    fate_macros::include_fate!("gate.fate");
}

type Told = plugin::Told<gate::Story, Watch>;

/// What the story can ask of the game.
#[derive(Resource)]
struct Watch {
    awake: i64,
}

impl gate::Host for Watch {
    fn guards_awake(&mut self) -> i64 {
        self.awake
    }
}

/// Stands in for a user interface whose player always takes the first option.
fn present(mut told: MessageReader<Told>, mut chosen: MessageWriter<Chosen>) {
    for plugin::Told(entity, event) in told.read() {
        match event {
            Event::Text(text) => match (text.speaker(), text.speaker_name()) {
                (Some(gate::Speaker::Cat), Some(name)) => println!("  ({name}: {text})"),
                (_, Some(name)) => println!("{name}: {text}"),
                (_, None) => println!("{text}"),
            },
            Event::Choice(options) => {
                println!("> {}", options[0]);
                chosen.write(Chosen(*entity, 0));
            }
            _ => {}
        }
    }
}

/// The lullaby is so good that everybody dreams in French.
fn carry_out(
    mut told: MessageReader<Told>,
    mut watch: ResMut<Watch>,
    mut translate: MessageWriter<Translate>,
) {
    for plugin::Told(_, event) in told.read() {
        if let Event::Command(gate::Command::LullGuard) = event {
            watch.awake -= 1;
            translate.write(Translate("fr"));
        }
    }
}

fn leave(talkers: Query<(), With<Talking>>, mut exit: MessageWriter<AppExit>) {
    if talkers.is_empty() {
        exit.write(AppExit::Success);
    }
}

fn main() {
    let mut app = App::new();
    app.insert_resource(Watch { awake: 2 })
        .add_plugins(DialoguePlugin::<gate::Story, Watch>::new(1))
        .add_systems(Update, (present, carry_out, leave).chain().after(DialogueSystems));
    app.world_mut().spawn_batch([Talking::new("guard"), Talking::new("cat")]);
    while app.should_exit().is_none() {
        app.update();
    }
    let Dialogue(story) = app.world().resource::<Dialogue<gate::Story>>();
    assert_eq!((story.globals().songs, story.language().code()), (2, "fr"));
}
