//! The text of a public id.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt::{self, Debug, Display};
use core::hash::{Hash, Hasher};
use core::ops::Deref;

/// The longest id, in bytes, that is read or issued.
pub const MAX_LEN: usize = 8 * 1024;

/// Room for the longest `sealed` id (34 bytes) and for a UUID (36), in whole words.
const INLINE: usize = 40;

/// The text of a public id, from `Id::encode`.
///
/// It derefs to `str`. Ids of the `xor` and `sealed` formats are held on the stack.
#[derive(Clone)]
pub struct Encoded(Storage);

#[derive(Clone)]
enum Storage {
    Inline {
        text: Ascii,
        len: usize,
    },
    #[cfg(feature = "alloc")]
    Heap(String),
}

/// Every byte is ASCII. It is aligned so that a move never splits a word just written, which
/// stalls the processor for as long as encoding takes.
#[derive(Clone)]
#[repr(align(8))]
struct Ascii([u8; INLINE]);

impl Encoded {
    /// The first `len` bytes of `ascii`.
    #[inline(always)]
    pub(crate) fn inline<const N: usize>(ascii: [u8; N], len: usize) -> Self {
        const { assert!(N <= INLINE && INLINE.is_multiple_of(8)) };
        let mut bytes = [0; INLINE];
        bytes[..N].copy_from_slice(&ascii);
        // `as_str` is sound whatever the caller passed. Eight at a time keeps this in registers.
        for word in bytes.as_chunks_mut::<8>().0 {
            *word = (u64::from_ne_bytes(*word) & 0x7f7f_7f7f_7f7f_7f7f).to_ne_bytes();
        }
        Self(Storage::Inline { text: Ascii(bytes), len: len.min(N) })
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn heap(text: String) -> Self {
        Self(Storage::Heap(text))
    }

    /// The id as a string slice.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            // Checking UTF-8 here would cost more than encoding does: see docs/performance.md.
            #[allow(unsafe_code)]
            // SAFETY: only `inline` builds this variant, and it clears the top bit of every byte.
            Storage::Inline { text, len } => unsafe {
                core::str::from_utf8_unchecked(&text.0[..*len])
            },
            #[cfg(feature = "alloc")]
            Storage::Heap(text) => text,
        }
    }
}

impl Deref for Encoded {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Encoded {
    fn as_ref(&self) -> &str {
        self
    }
}

#[cfg(feature = "alloc")]
impl From<Encoded> for String {
    fn from(text: Encoded) -> Self {
        match text.0 {
            Storage::Heap(text) => text,
            Storage::Inline { .. } => text.as_str().into(),
        }
    }
}

impl Display for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl Debug for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(self.as_str(), f)
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for Encoded {
    fn eq(&self, other: &T) -> bool {
        self.as_str() == other.as_ref()
    }
}

impl Eq for Encoded {}

impl Hash for Encoded {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Encoded {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}
