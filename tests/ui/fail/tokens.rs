mod inn {
    fate_macros::fate! {
        (global int gold 20)
        You have (var glod) gold.
        (set! gold (+ 1.5 2.5))
    }
}

mod in_a_loaded_file {
    fate_macros::fate! {
        (require stories/mistaken.fate)
        (require stories/nowhere.fate)
    }
}

macro_rules! shows {
    ($name:ident) => {
        fate_macros::fate! { (global int gold) It is (var $name). }
    };
}

mod through_a_macro {
    shows!(silver);
}

fn main() {}
