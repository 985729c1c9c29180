//! A story written inside Rust: `cargo run -p example-inline`.

use fate_runtime::Event;

mod inn {
    fate_macros::fate! {
        (fate_version 2)
        (global int gold 20)
        You have (var gold) gold.
        (player_choice!
            (option (Buy an ale) (set! gold (- gold 3)))
            (option (Leave) (end!))
        )
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut story = inn::Story::new(1); // the seed
    loop {
        match story.advance()? {
            Event::Text(text) => println!("{text}"),
            Event::Choice(..) => story.choose(0)?,
            Event::End => break,
            _ => {}
        }
    }
    let gold: i64 = story.globals().gold;
    assert_eq!(gold, 17);
    Ok(())
}

#[test]
fn the_ale_is_bought() {
    main().unwrap();
}
