mod mistaken {
    fate_macros::include_fate!("stories/mistaken.fate");
}

mod misspelt {
    fate_macros::include_fate!("stories/prse.fate");
}

mod code_page {
    fate_macros::include_fate!("stories/saved/windows_1252.fate");
}

mod folder {
    fate_macros::include_fate!("stories");
}

mod no_literal {
    fate_macros::include_fate!(stories / purse.fate);
}

fn main() {}
