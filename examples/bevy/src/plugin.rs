//! A plugin for any story. Each entity with [`Talking`] has a conversation of its own, which goes on
//! by one event in each frame.

use std::marker::PhantomData;

use bevy_app::prelude::*;
use bevy_ecs::component::Mutable;
use bevy_ecs::prelude::*;
use fate_runtime::{Event, FateStory, StoryEvent};

/// However long the story computes, a conversation never holds up a frame for more steps than this.
const BUDGET: u64 = 10_000;

/// Plays the story `S`. The resource `H` answers its extra computations.
pub struct DialoguePlugin<S, H> {
    seed: u64,
    types: PhantomData<fn() -> (S, H)>,
}

#[derive(Resource)]
pub struct Dialogue<S: Send + Sync + 'static>(pub S);

/// Insert it to start a sequence. The plugin removes it at the sequence's end.
#[derive(Component)]
pub struct Talking {
    sequence: &'static str,
    has_begun: bool,
    is_waiting: bool,
}

/// An event of an entity's conversation.
#[derive(Message)]
pub struct Told<S: FateStory<H>, H: Send + Sync + 'static>(pub Entity, pub StoryEvent<S, H>);

/// The player's answer to the choice that an entity's conversation waits at.
#[derive(Message)]
pub struct Chosen(pub Entity, pub usize);

/// Changes the language, by its code. Each open choice is then told again.
#[derive(Message)]
pub struct Translate(pub &'static str);

/// Systems that read [`Told`] go after this.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct DialogueSystems;

impl<S, H> DialoguePlugin<S, H> {
    pub fn new(seed: u64) -> Self {
        Self { seed, types: PhantomData }
    }
}

impl Talking {
    pub fn new(sequence: &'static str) -> Self {
        Self { sequence, has_begun: false, is_waiting: false }
    }
}

impl<S: FateStory<H>, H: Resource<Mutability = Mutable>> Plugin for DialoguePlugin<S, H> {
    fn build(&self, app: &mut App) {
        let mut story = S::new(self.seed);
        story.set_budget(Some(BUDGET));
        let systems = (close::<S, H>, choose::<S, H>, translate::<S, H>, advance::<S, H>);
        app.insert_resource(Dialogue(story))
            .add_message::<Told<S, H>>()
            .add_message::<Chosen>()
            .add_message::<Translate>()
            .add_systems(Update, systems.chain().in_set(DialogueSystems));
    }
}

fn close<S: FateStory<H>, H>(
    mut dialogue: ResMut<Dialogue<S>>,
    mut silent: RemovedComponents<Talking>,
) {
    for entity in silent.read() {
        dialogue.0.close(&entity.to_string());
    }
}

fn choose<S: FateStory<H>, H>(
    mut dialogue: ResMut<Dialogue<S>>,
    mut chosen: MessageReader<Chosen>,
    mut talkers: Query<&mut Talking>,
) -> Result {
    for &Chosen(entity, index) in chosen.read() {
        let Ok(mut talking) = talkers.get_mut(entity) else { continue };
        dialogue.0.switch_to(&entity.to_string());
        dialogue.0.choose(index)?;
        talking.is_waiting = false;
    }
    Ok(())
}

fn translate<S: FateStory<H>, H>(
    mut dialogue: ResMut<Dialogue<S>>,
    mut wanted: MessageReader<Translate>,
    mut talkers: Query<&mut Talking>,
) {
    for Translate(code) in wanted.read() {
        if dialogue.0.set_language_code(code) {
            talkers.iter_mut().for_each(|mut talking| talking.is_waiting = false);
        }
    }
}

fn advance<S: FateStory<H>, H: Resource<Mutability = Mutable>>(
    mut dialogue: ResMut<Dialogue<S>>,
    mut host: ResMut<H>,
    mut talkers: Query<(Entity, &mut Talking)>,
    mut told: MessageWriter<Told<S, H>>,
    mut commands: Commands,
) -> Result {
    for (entity, mut talking) in talkers.iter_mut().filter(|(_, talking)| !talking.is_waiting) {
        dialogue.0.switch_to(&entity.to_string());
        if !std::mem::replace(&mut talking.has_begun, true) {
            dialogue.0.start(talking.sequence)?;
        }
        let event = dialogue.0.advance_with(&mut host)?;
        talking.is_waiting = matches!(event, Event::Choice(_));
        if event == Event::End {
            commands.entity(entity).remove::<Talking>();
        }
        told.write(Told(entity, event));
    }
    Ok(())
}
