//! What only a host uses is no cause for a warning, and neither is what the story silences.
#![deny(warnings)]
#![forbid(unsafe_code)]

mod tokens {
    fate_macros::fate! {
        // A Rust comment on a line of its own.
        (global int score 1) ;; see https://example.com
        (define_sequence greet () Hello.)
        (end!)
        (ignore_error! unreachable Nobody reads this.)
    }
}

mod string {
    fate_macros::fate!(r"(fate_version 1) (require stories/purse.fate)");
}

#[allow(deprecated)]
mod file {
    fate_macros::include_fate!("stories/unreachable.fate");
}

fn main() {
    let (mut tokens, mut string) = (tokens::Story::new(1), string::Story::new(1));
    assert!(tokens.advance().is_ok() && string.advance().is_ok());
    assert_eq!((tokens.globals().score, string.globals().gold), (1, 20));
    assert!(matches!(file::Story::new(1).advance(), Ok(fate_runtime::Event::End)));
}
