//! Why a format refused a text or a key.

use core::fmt::{self, Display};

use crate::encoded::MAX_LEN;

/// No variant holds a key, or enough of the text to rebuild one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Empty,
    TooLong,
    TooLongToSeal,
    Length(u16),
    Whitespace {
        found: char,
        at: u16,
    },
    PercentEncoded {
        at: u16,
    },
    Alphabet {
        found: char,
        at: u16,
    },
    Character {
        found: char,
        at: u16,
    },
    Padding,
    SpareBits,
    RawNumber,
    NotText,
    NotDecimal,
    NotUuid,
    NotObjectId,
    PartCount,
    NotUtf8,
    WideSpelling,
    NeverIssued,
    SeveralNumbers,
    WrongLead,
    OutOfRange,
    MissingKey,
    NoNamespace,
    WrongNamespace,
    WrongTemplate,
    UnknownNamespace,
    UnknownTemplate,
    NoVariant,
    NoPrefix,
    WrongPrefix,
    Unauthentic,
    NoKeyring,
    NoSalt,
    KeyOutOfRange,
    PartOutOfRange,
    KeyOfAnotherType,
    KeyEmpty,
    KeyTooLong,
    KeyTooLongToSeal,
    KeyLooksOpaque,
    KeyLooksSealed,
    LooksSealed,
    KeyBlocked,
    /// The format does not take this key type, or its feature is off. The derive rules both out.
    Unsupported,
}

impl Cause {
    /// Refuses a text that is empty or past the limit, before any work is done on it.
    #[inline]
    pub fn check_size(text: &str) -> Result<(), Self> {
        match text.len() {
            0 => Err(Self::Empty),
            1..=MAX_LEN => Ok(()),
            _ => Err(Self::TooLong),
        }
    }

    /// The first character that is not `allowed`, named as the likeliest mistake.
    pub fn stray_character(text: &str, allowed: impl Fn(char) -> bool) -> Option<Self> {
        Self::stray_from(text, 0, allowed)
    }

    /// As `stray_character`, but from the byte `start` on.
    pub(crate) fn stray_from(
        text: &str,
        start: usize,
        allowed: impl Fn(char) -> bool,
    ) -> Option<Self> {
        let (index, found) =
            text.char_indices().find(|&(index, c)| index >= start && !allowed(c))?;
        let at = index as u16;
        let escape = text.as_bytes().get(index + 1..index + 3);
        Some(match found {
            '%' if escape.is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit)) => {
                Self::PercentEncoded { at }
            }
            _ if found.is_whitespace() => Self::Whitespace { found, at },
            _ => Self::Character { found, at },
        })
    }

    /// Why `text` is not base64url, padded or not, of a length that `fits`.
    pub fn not_base64url(text: &str, fits: impl Fn(usize) -> bool) -> Self {
        let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '=');
        match Self::stray_character(text, allowed) {
            Some(Self::Character { found, at }) if matches!(found, '+' | '/') => {
                Self::Alphabet { found, at }
            }
            Some(cause) => cause,
            None => Self::not_base64_shaped(text, fits),
        }
    }

    /// The fault that is left when every character is in the alphabet.
    pub fn not_base64_shaped(text: &str, fits: impl Fn(usize) -> bool) -> Self {
        let body = text.trim_end_matches('=');
        let padding = text.len() - body.len();
        if is_number(text) {
            Self::RawNumber
        } else if body.contains('=') || body.is_empty() {
            Self::Padding
        } else if !fits(body.len()) {
            Self::Length(body.len() as u16)
        } else if padding != 0 && padding != (4 - body.len() % 4) % 4 {
            Self::Padding
        } else {
            Self::SpareBits
        }
    }

    /// Whether the text had the format's shape, and failed on what it held.
    pub fn had_right_shape(self) -> bool {
        matches!(
            self,
            Self::TooLongToSeal
                | Self::OutOfRange
                | Self::SeveralNumbers
                | Self::MissingKey
                | Self::WrongNamespace
                | Self::Unauthentic
                | Self::NoKeyring
                | Self::NoSalt
        )
    }
}

pub fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

impl Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fixed = match *self {
            Self::TooLong => return write!(f, "the text is longer than {MAX_LEN} bytes"),
            Self::KeyTooLong => return write!(f, "it would be longer than {MAX_LEN} bytes"),
            Self::Length(found) => return write!(f, "its length of {found} is wrong"),
            Self::Whitespace { found, at } => {
                let what = match found {
                    '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => "line break",
                    '\t' => "tab",
                    _ => "space",
                };
                return write!(f, "a stray {what} at position {at}");
            }
            Self::PercentEncoded { at } => {
                return write!(f, "it is still percent-encoded at position {at}");
            }
            Self::Alphabet { found, at } => {
                return write!(f, "{found:?} at position {at} is from the other base64 alphabet");
            }
            Self::Character { found, at } => {
                return write!(f, "unexpected character {found:?} at position {at}");
            }
            Self::Empty => "the text is empty",
            Self::Padding => "its `=` padding is wrong",
            Self::SpareBits => "its last character has spare bits set",
            Self::RawNumber => "it is a raw number",
            Self::NotText => "it is a number or some other value that is not a string",
            Self::NotDecimal => "the key is not an integer in canonical decimal",
            Self::NotUuid => "the key is not a hyphenated UUID",
            Self::NotObjectId => "the key is not an ObjectId of 24 hex digits",
            Self::PartCount => "it does not have one value for each part of the key",
            Self::LooksSealed => "its key looks like a sealed id, and so is no key",
            Self::KeyLooksSealed => "the key would be read back as a sealed id",
            Self::TooLongToSeal | Self::KeyTooLongToSeal => {
                "the key is too long to seal; the limit is 1,024 bytes with its padding"
            }
            Self::NotUtf8 => "it decodes to bytes that are not UTF-8",
            Self::WideSpelling => "it is the wide spelling of a narrow key",
            Self::NeverIssued => "no key has this spelling, so it is mistyped or of another type",
            Self::SeveralNumbers => {
                "it holds more numbers than an id does, so it is mistyped or of another type"
            }
            Self::WrongLead => {
                "it does not start with the `lead`, so it is mistyped or of another type"
            }
            Self::OutOfRange => "its key is out of range, so it may be an id of another type",
            Self::MissingKey => "its key is missing",
            Self::NoNamespace => "it decodes to text with no colon, so it has no namespace",
            Self::WrongNamespace => "its namespace is that of another type",
            Self::UnknownNamespace => "its namespace is unknown",
            Self::WrongTemplate => {
                "it does not fit the template, so it is malformed or of another type"
            }
            Self::UnknownTemplate => "it has none of the known templates or namespaces",
            Self::NoVariant => "it is malformed, or of another type",
            Self::NoPrefix => "it has no prefix",
            Self::WrongPrefix => "its prefix is that of another type",
            Self::Unauthentic => "it is mistyped, of another type or sealed with another secret",
            Self::NoKeyring => {
                "no keyring is installed; set ENCODED_ID_KEYS and call \
                 `Keyring::from_env()?.install()?` at start-up"
            }
            Self::NoSalt => "its salt is missing",
            Self::KeyOutOfRange => "the key is negative or past `max_key`",
            Self::PartOutOfRange => {
                "a part of the key is out of range for its type or for the format"
            }
            Self::KeyOfAnotherType => "the key is not of its key type",
            Self::KeyEmpty => "the key is empty",
            Self::KeyLooksOpaque => "the raw key would be read back as a global id",
            Self::KeyBlocked => "every id of the key spells a word on the blocklist",
            Self::Unsupported => "the format does not take this type of key",
        };
        f.write_str(fixed)
    }
}
