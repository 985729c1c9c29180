use fate_runtime::Event;

mod shop {
    fate_macros::fate! {
        (declare_alias_type int coins)
        (declare_alias_type int days)
        (global coins purse)
        (global days stay)
        (declare_extra_instruction ring int)
        (declare_extra_instruction close)
        (declare_extra_computation int hour)
        (define_sequence haggle ((int offer)) You offer (var offer) at (hour).)
        (visit! haggle 3)
        (ring! 2)
        (close!)
    }
}

fn mixes_subtypes(story: &mut shop::Story) {
    story.globals_mut().purse = story.globals().stay;
}

fn forgets_a_command(event: shop::Event) {
    if let Event::Command(command) = event {
        match command {
            shop::Command::Ring(_) => {}
        }
    }
}

fn advances_without_the_host(story: &mut shop::Story) {
    let _ = story.advance();
}

fn starts_with_a_wrong_argument(story: &mut shop::Story) {
    story.start_haggle("three");
}

fn main() {}
