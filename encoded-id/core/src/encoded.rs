//! The text of a public id.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt::{self, Debug, Display};
use core::hash::{Hash, Hasher};
use core::ops::Deref;

/// The longest id, in bytes, that is read or issued.
pub const MAX_LEN: usize = 8 * 1024;

/// Room for most ids, in whole words. A larger buffer takes longer to fill, which would slow `xor`.
const SHORT: usize = 40;

/// Room for the longest TypeID (90 bytes).
const LONG: usize = 96;

/// The text of a public id, from `Id::encode`.
///
/// It derefs to `str`, and compares, sorts and hashes as one, so a map with `Encoded` keys can be
/// searched with a `&str`. That order is not the order of the keys; sort the `Id`s for that.
///
/// Ids of the `xor` and `typeid` formats are held on the stack, and so are `sealed`, `hashids` and
/// `sqids` ids of up to 96 characters.
#[derive(Clone)]
pub struct Encoded(Storage);

#[derive(Clone)]
enum Storage {
    Short(Ascii<SHORT>),
    Long(Ascii<LONG>),
    #[cfg(feature = "alloc")]
    Heap(String),
}

/// A buffer in which every byte is ASCII. Without the alignment, a move could split a word that was
/// just written, which stalls the processor for as long as encoding takes.
#[derive(Clone)]
#[repr(align(8))]
struct Ascii<const N: usize> {
    bytes: [u8; N],
    len: usize,
}

impl<const N: usize> Ascii<N> {
    /// The first `len` bytes of `parts`, which are cut off where they do not fit.
    #[inline(always)]
    fn new<const PARTS: usize>(parts: [&[u8]; PARTS], len: usize) -> Self {
        const { assert!(N.is_multiple_of(8)) };
        let (mut bytes, mut end) = ([0; N], 0);
        for part in parts {
            let part = &part[..part.len().min(N - end)];
            bytes[end..end + part.len()].copy_from_slice(part);
            end += part.len();
        }
        // Clears each top bit, so that `as_str` is sound whatever the caller passed. Eight bytes at
        // a time keeps this in registers.
        for word in bytes.as_chunks_mut::<8>().0 {
            *word = (u64::from_ne_bytes(*word) & 0x7f7f_7f7f_7f7f_7f7f).to_ne_bytes();
        }
        Self { bytes, len: len.min(end) }
    }

    // Checking UTF-8 here would cost more than encoding does: see docs/performance.md.
    #[allow(unsafe_code)]
    #[inline(always)]
    fn as_str(&self) -> &str {
        // SAFETY: only `new` builds this type, and it clears the top bit of every byte.
        unsafe { core::str::from_utf8_unchecked(&self.bytes[..self.len]) }
    }
}

impl Encoded {
    /// The first `len` bytes of `ascii`.
    #[inline(always)]
    pub(crate) fn inline<const N: usize>(ascii: [u8; N], len: usize) -> Self {
        const { assert!(N <= SHORT) };
        Self(Storage::Short(Ascii::new([&ascii], len)))
    }

    /// `body`, after `prefix` and an underscore if there is a prefix.
    #[inline(always)]
    #[cfg_attr(not(any(feature = "sealed", feature = "uuid")), expect(dead_code))]
    pub(crate) fn prefixed<const N: usize>(prefix: &str, body: [u8; N]) -> Self {
        let len = prefix.len() + 1 + N;
        let parts = [prefix.as_bytes(), b"_", &body];
        match len {
            _ if prefix.is_empty() => Self::inline(body, N),
            ..=SHORT => Self(Storage::Short(Ascii::new(parts, len))),
            _ => Self(Storage::Long(Ascii::new(parts, len))),
        }
    }

    /// The `parts`, which are ASCII, one after the other.
    #[cfg(any(feature = "hashids", feature = "sealed", feature = "sqids"))]
    #[inline(always)]
    pub(crate) fn joined<const N: usize>(parts: [&[u8]; N]) -> Self {
        match parts.iter().map(|part| part.len()).sum() {
            // Joined in a register: reading back bytes that were just written one by one stalls the
            // processor.
            len @ ..=16 => {
                let mut word = 0u128;
                for part in parts.into_iter().rev() {
                    word = part.iter().rfold(word, |word, &byte| word << 8 | u128::from(byte));
                }
                Self::inline(word.to_le_bytes(), len)
            }
            len @ ..=SHORT => Self(Storage::Short(Ascii::new(parts, len))),
            len @ ..=LONG => Self(Storage::Long(Ascii::new(parts, len))),
            _ => Self::heap(String::from_utf8_lossy(&parts.concat()).into()),
        }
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
            Storage::Short(text) => text.as_str(),
            Storage::Long(text) => text.as_str(),
            #[cfg(feature = "alloc")]
            Storage::Heap(text) => text,
        }
    }

    /// Compares the id with any text, as `str::cmp` does.
    // Without this, `id.cmp("text")` would find `Ord::cmp`, which takes only an `Encoded`.
    #[allow(clippy::should_implement_trait)]
    #[must_use]
    pub fn cmp(&self, other: &(impl AsRef<str> + ?Sized)) -> Ordering {
        self.as_str().cmp(other.as_ref())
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

impl Borrow<str> for Encoded {
    fn borrow(&self) -> &str {
        self
    }
}

#[cfg(feature = "alloc")]
impl From<Encoded> for String {
    fn from(text: Encoded) -> Self {
        match text.0 {
            Storage::Heap(text) => text,
            _ => text.as_str().into(),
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

impl<T: AsRef<str> + ?Sized> PartialOrd<T> for Encoded {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(self.as_str().cmp(other.as_ref()))
    }
}

impl Ord for Encoded {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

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
