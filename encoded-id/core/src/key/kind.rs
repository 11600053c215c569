//! What a kind of key says about itself, to the formats, the derive and the schemas alike.

use crate::text_shape::Chars;

/// What a key is, or each part of a tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyKind {
    Integer,
    String,
    Uuid,
    ObjectId,
}

pub struct KindSpec {
    /// Completes the words "... keys".
    pub noun: &'static str,
    /// The feature of `encoded-id` that its Rust type needs.
    pub feature: Option<&'static str>,
    /// The characters of its text, but for a minus sign.
    pub(crate) chars: Chars,
    /// The length of its text, if all keys have the same.
    pub(crate) text_len: Option<usize>,
    /// A regular expression for its text.
    pub(crate) pattern: &'static str,
    /// How many bytes it has, if all keys have the same.
    pub(crate) byte_len: Option<usize>,
    /// What stands for it in the tweak of a sealed id.
    pub letter: u8,
}

impl KeyKind {
    #[inline]
    pub const fn spec(self) -> &'static KindSpec {
        match self {
            Self::Integer => &KindSpec {
                noun: "integer",
                feature: None,
                chars: Chars::DIGITS,
                text_len: None,
                pattern: "0|-?[1-9][0-9]*",
                byte_len: None,
                letter: b'i',
            },
            Self::String => &KindSpec {
                noun: "`String`",
                feature: Some("alloc"),
                chars: Chars::ANY,
                text_len: None,
                pattern: r"[\s\S]+",
                byte_len: None,
                letter: b's',
            },
            Self::Uuid => &KindSpec {
                noun: "`Uuid`",
                feature: Some("uuid"),
                chars: const { Chars::DIGITS.with(b"abcdefABCDEF-") },
                text_len: Some(36),
                pattern: "[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
                byte_len: Some(16),
                letter: b'u',
            },
            Self::ObjectId => &KindSpec {
                noun: "`ObjectId`",
                feature: Some("bson"),
                chars: const { Chars::DIGITS.with(b"abcdefABCDEF") },
                text_len: Some(24),
                pattern: "[0-9a-fA-F]{24}",
                byte_len: Some(12),
                letter: b'o',
            },
        }
    }

    /// `==`, which a `const` cannot call.
    #[inline]
    pub const fn is(self, other: Self) -> bool {
        self as u8 == other as u8
    }
}
