//! Fate's `string`.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use triomphe::Arc;

use super::limit;
use crate::trap::{At, Cause, Trap, Trapped};

/// Fate's `string`: it reads as a `&str`, and cloning it copies no characters.
///
/// ```
/// use fate_runtime::Str;
///
/// let name = Str::from("Ada");
/// assert_eq!(name, "Ada");
/// assert!(name.starts_with('A'));
/// ```
#[derive(Clone)]
pub struct Str(Repr);

#[derive(Clone)]
enum Repr {
    Static(&'static str),
    Shared(Arc<String>),
}

/// Every ASCII character, so that taking a string apart allocates nothing for most pieces.
const ASCII: &str = {
    const BYTES: [u8; 128] = {
        let mut bytes = [0; 128];
        let mut byte = 0;
        while byte < 128 {
            bytes[byte as usize] = byte;
            byte += 1;
        }
        bytes
    };
    match std::str::from_utf8(&BYTES) {
        Ok(ascii) => ascii,
        Err(_) => unreachable!(),
    }
};

impl Str {
    /// The empty string.
    pub const fn new() -> Self {
        Self::from_static("")
    }

    /// A string that borrows a constant, without allocating.
    #[inline]
    pub const fn from_static(string: &'static str) -> Self {
        Self(Repr::Static(string))
    }

    /// The characters.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Static(string) => string,
            Repr::Shared(string) => string,
        }
    }

    #[doc(hidden)]
    pub fn append(&mut self, more: &str, at: At) -> Trapped<()> {
        if let Repr::Shared(string) = &mut self.0
            && let Some(string) = Arc::get_mut(string)
        {
            return limit::push_str(string, more).map_err(|cause| Trap::new(cause, at));
        }
        if !more.is_empty() {
            *self = Self::joined("", [self.as_str(), more].into_iter())
                .map_err(|cause| Trap::new(cause, at))?;
        }
        Ok(())
    }

    /// The pieces with `link` between them, measured first so as to allocate once.
    pub(crate) fn joined<'a>(
        link: &str,
        pieces: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Self, Cause> {
        let size = pieces
            .clone()
            .fold(0_usize, |size, piece| size.saturating_add(piece.len() + link.len()))
            .saturating_sub(link.len());
        let mut string = String::new();
        limit::reserve_bytes(&mut string, size)?;
        for (index, piece) in pieces.enumerate() {
            if index > 0 && !link.is_empty() {
                string.push_str(link);
            }
            string.push_str(piece);
        }
        Ok(string.into())
    }

    pub(crate) fn as_static(&self) -> Option<&'static str> {
        match self.0 {
            Repr::Static(string) => Some(string),
            Repr::Shared(_) => None,
        }
    }
}

impl Default for Str {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for Str {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Str {
    #[inline]
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Str {
    #[inline]
    fn borrow(&self) -> &str {
        self
    }
}

impl From<&str> for Str {
    fn from(string: &str) -> Self {
        match *string.as_bytes() {
            [] => Self::new(),
            [byte] => Self::from_static(&ASCII[usize::from(byte)..=usize::from(byte)]),
            _ => Self(Repr::Shared(Arc::new(string.to_owned()))),
        }
    }
}

impl From<&String> for Str {
    fn from(string: &String) -> Self {
        string.as_str().into()
    }
}

impl From<String> for Str {
    fn from(string: String) -> Self {
        if string.is_empty() { Self::new() } else { Self(Repr::Shared(Arc::new(string))) }
    }
}

impl From<Str> for String {
    fn from(string: Str) -> Self {
        match string.0 {
            Repr::Static(string) => string.to_owned(),
            Repr::Shared(string) => Arc::unwrap_or_clone(string),
        }
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl PartialEq for Str {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Str {}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

macro_rules! equal_both_ways {
    ($($other:ty),*) => {$(
        impl PartialEq<$other> for Str {
            #[inline]
            fn eq(&self, other: &$other) -> bool {
                self[..] == other[..]
            }
        }

        impl PartialEq<Str> for $other {
            #[inline]
            fn eq(&self, other: &Str) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}

equal_both_ways!(str, &str, String);
