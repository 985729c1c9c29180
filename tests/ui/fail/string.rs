mod inn {
    fate_macros::fate!(
        r#"
        (global int gold 20)
        "You've (var glod) gold," she says.
        "#
    );
}

mod with_escapes {
    fate_macros::fate!("(global int gold)\n(set! gold (+ 1 2)\nDone.");
}

fn main() {}
