//! The player inside a web page: a WebAssembly module with three exports and no imports.
//!
//! The page calls `fate_open` once. For each request it writes to the buffer that `fate_buffer`
//! hands out, calls `fate_serve` for the length of the reply, and finds that in the buffer.

mod game;
mod requests;

use std::cell::RefCell;

use crate::player::session::Start;
use game::Game;

thread_local! {
    static GAME: RefCell<Option<Game>> = const { RefCell::new(None) };
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Exports the player of `$story`. `$prepare` is called before the story is first made.
#[doc(hidden)]
#[macro_export]
macro_rules! web_exports {
    ($story:ty, $prepare:path) => {
        #[unsafe(no_mangle)]
        pub extern "C" fn fate_open(seed: u32) {
            $prepare();
            $crate::player::web::open($crate::player::session::start::<$story>, seed.into());
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn fate_buffer(length: usize) -> *mut u8 {
            $crate::player::web::buffer(length)
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn fate_serve() -> usize {
            $crate::player::web::serve()
        }
    };
}

/// Starts the story.
pub fn open(start: Start, seed: u64) {
    GAME.set(Some(Game::new(start, seed)));
}

/// Gives the buffer this length, keeping what it holds, and returns its address.
pub fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer with its reply, and returns the length of that.
pub fn serve() -> usize {
    let request = BUFFER.take();
    let reply = GAME.with_borrow_mut(|game| {
        requests::serve(game.as_mut().expect("the page opens the story first"), &request)
    });
    let length = reply.len();
    BUFFER.set(reply);
    length
}
