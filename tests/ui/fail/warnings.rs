#![deny(warnings)]

mod tokens {
    fate_macros::fate! {
        (end!)
        Nobody reads this.
    }
}

mod string {
    fate_macros::fate!(r"(local int spare 1)");
}

mod file {
    fate_macros::include_fate!("stories/unreachable.fate");
}

fn main() {}
