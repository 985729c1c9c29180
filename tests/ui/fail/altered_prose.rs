mod address {
    fate_macros::fate! {
        Visit https://example.com today.
    }
}

mod beside_prose {
    fate_macros::fate! {
        Roses are red // violets are blue
        She said /* quietly */ nothing.
    }
}

mod doc_comment {
    fate_macros::fate! {
        /// Three slashes.
        Prose.
    }
}

mod quote_in_a_comment {
    fate_macros::fate! {
        ;; the blade is 6 " long
        It gleams.
        ;; and 1 " wide
    }
}

fn main() {}
