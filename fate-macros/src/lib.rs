//! Macros that compile a [Fate](fate!) story into an ordinary Rust type.
//!
//! | Form | For | A mistake is shown at |
//! |---|---|---|
//! | [`fate! { ... }`](fate!) | logic and short prose | its token |
//! | [`fate!(r#"..."#)`](fate!#any-text-in-a-string) | any Fate text | the literal, with the line and a caret |
//! | [`include_fate!("story.fate")`](include_fate!) | real projects | the path, with the line and a caret |
//!
//! Each expands to items in the module around it: `Story`, `Globals` and the story's own types. So
//! give each story a module of its own. The crate must also depend on `fate-runtime`.
//!
//! ```
//! use fate_runtime::Event;
//!
//! mod inn {
//!     fate_macros::fate! {
//!         (global int gold 20)
//!         You have (var gold) gold.
//!         (player_choice!
//!             (option (Buy an ale) (set! gold (- gold 3)))
//!             (option (Leave) (end!))
//!         )
//!     }
//! }
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let mut story = inn::Story::new(1); // the seed
//!     loop {
//!         match story.advance()? {
//!             Event::Text(text) => println!("{text}"),
//!             Event::Choice(..) => story.choose(0)?,
//!             Event::End => break,
//!             _ => {}
//!         }
//!     }
//!     assert_eq!(story.globals().gold, 17);
//!     Ok(())
//! }
//! ```
//!
//! # Files
//!
//! Paths start at the folder of the package's `Cargo.toml`; inside a `.fate` file, `require` and
//! `include` look beside that file first. Editing any file that the story reads rebuilds the crate.
//! For more folders to search, or to make warnings errors, use `fatec::Builder` in a build script.
//!
//! # Warnings
//!
//! A macro cannot warn on stable Rust, so a story's warning appears as the use of a deprecated
//! function named `fate_warning`, with its category in brackets. Silence one in the story with
//! `(ignore_error! CATEGORY ...)`, or all with `#[allow(deprecated)]` on the module. A global that
//! the story never reads and a sequence that it never visits draw no warning: the host may use them.

use proc_macro::TokenStream;

/// Compiles a story that is written in place. `(fate_version 1)` may be left out.
///
/// # As tokens
///
/// Words, numbers, `#names`, `list:add!`, `-3`, `hero.bag.0` and `;;` comments are written as in a
/// `.fate` file, and spacing is kept. But Rust's lexer reads the story first, and it refuses much of
/// ordinary prose: `don't`, curly quotes, dashes, `…`, emoji, CJK punctuation, backslashes, and
/// brackets without a partner, even in a `;;` comment.
///
/// Put such prose in a string literal. It stands for its contents, without the quotes. Parentheses
/// and `;;` in it are plain characters, and each run of white space is one space. A literal is one
/// word to Fate, so it also serves as a string value or a path.
///
/// ```
/// mod gate {
///     fate_macros::fate! {
///         (global string guard "Old Tom") ;; who is on duty
///         (var guard) says: "“Don't move (yet)…”"
///     }
/// }
///
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut story = gate::Story::new(1);
/// let fate_runtime::Event::Text(text) = story.advance()? else { panic!() };
/// assert_eq!(text.to_string(), "Old Tom says: “Don't move (yet)…”");
/// # Ok(())
/// # }
/// ```
///
/// Rust drops comments before any macro sees them:
///
/// | Written | Result |
/// |---|---|
/// | `//` or `/* */` on lines of its own | a comment |
/// | `//` or `/* */` beside other tokens | a comment, with a warning |
/// | `//` or `/*` touching a word, as in a web address | an error |
/// | a doc comment | an error |
///
/// ```compile_fail
/// fate_macros::fate! {
///     Visit https://example.com today.
/// }
/// # fn main() {}
/// ```
///
/// The story may come through `macro_rules!`. Tokens that another procedural macro made have no
/// positions, so their spacing is guessed; such a macro should pass a string instead. Call the macro
/// with braces: rustfmt may respace what stands in `fate!(...)` if it looks like Rust.
///
/// # Any text in a string
///
/// If the whole input is one string literal, it is Fate source, exactly as in a file.
///
/// ```
/// mod gate {
///     fate_macros::fate!(r#"
///         (global int toll 3)
///         "That's (var toll) coins — each," he says. See https://example.com.
///     "#);
/// }
///
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut story = gate::Story::new(1);
/// let fate_runtime::Event::Text(text) = story.advance()? else { panic!() };
/// assert_eq!(text.to_string(), r#""That's 3 coins — each," he says. See https://example.com."#);
/// # Ok(())
/// # }
/// ```
#[proc_macro]
pub fn fate(input: TokenStream) -> TokenStream {
    fatec::embed::fate(input.into()).into()
}

/// Compiles the story in a `.fate` file.
///
/// The path is a string literal, and starts at the folder of the package's `Cargo.toml`. The file
/// opens with `(fate_version 1)`, and may be saved in UTF-8 or UTF-16 with any line ends.
///
/// ```
/// mod greeting {
///     fate_macros::include_fate!("stories/greeting.fate");
/// }
///
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut story = greeting::Story::new(1);
/// story.globals_mut().visits = 2;
/// let fate_runtime::Event::Text(text) = story.advance()? else { panic!() };
/// assert_eq!(text.to_string(), "You're back — that makes 2 visits.");
/// # Ok(())
/// # }
/// ```
#[proc_macro]
pub fn include_fate(input: TokenStream) -> TokenStream {
    fatec::embed::include_fate(input.into()).into()
}
