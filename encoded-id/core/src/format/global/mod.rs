//! Relay's and Reaction Commerce's opaque ids: `namespace:key`, or a template, in base64.

#[cfg(feature = "alloc")]
mod text;

use core::fmt;

#[cfg(feature = "alloc")]
pub use self::text::{decode, wrap};
use super::base64url;
use super::raw;
use super::shared::template::{self, Separators, TEMPLATE};
use super::shared::wire::WireFormat;
#[cfg(feature = "alloc")]
use super::{Cause, Decoded};
use crate::frame::Frame;
use crate::key::{KeyKind, KeyRange, PartType};
use crate::spec::{FormatOption, FormatSpec, Label, OptionKind, OptionRole, Settings, Tuples};
use crate::text_shape::{BASE64URL, Chars, TextShape};
#[cfg(feature = "alloc")]
use crate::{encoded::Encoded, key::KeyRef};

const ANY_BASE64: Chars = Chars::PADDED_BASE64URL.with(b"+/");

const URL_SAFE: FormatOption = FormatOption {
    name: "url_safe",
    help: "Write unpadded base64url",
    kind: OptionKind::Flag,
    role: OptionRole::Spelling,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Global {
    /// The template, or else the namespace and a colon.
    pub frame: Frame,
    pub(super) is_template: bool,
    pub(super) separators: Separators,
    pub url_safe: bool,
}

impl Global {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        let (template, separators) = template::given(settings);
        let frame = match template {
            Some(frame) => frame,
            None => Frame::namespace(settings.namespace),
        };
        Self {
            frame,
            is_template: template.is_some(),
            separators,
            url_safe: settings.flag(&URL_SAFE),
        }
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        // The base64 of a number or of hex digits never has `+`, `/`, `-` or `_`. With the colon before
        // the key, it always has a letter.
        let (body, needs) = match keys.parts.first().kind() {
            _ if keys.parts.is_tuple() => (ANY_BASE64, Chars::ANY),
            KeyKind::String => (ANY_BASE64, Chars::ANY),
            KeyKind::Integer | KeyKind::Uuid | KeyKind::ObjectId if self.is_template => {
                (ANY_BASE64, if self.frame.before_len() == 0 { Chars::LETTERS } else { Chars::ANY })
            }
            KeyKind::Integer | KeyKind::Uuid | KeyKind::ObjectId => {
                (Chars::LETTERS.with(b"0123456789="), Chars::LETTERS)
            }
        };
        let ((least, greatest), more) = (raw::shape(keys, self.separators).len, self.frame.len());
        let shape = base64url::shape(body, (least + more, greatest + more));
        if index == 0 {
            Some(TextShape { needs, ..shape.starting_with_base64(self.frame) })
        } else {
            None
        }
    }
}

/// What the namespaces of one system start with: `reaction/` for `reaction/product`.
pub fn root(namespace: &str) -> Option<&str> {
    namespace.find('/').map(|slash| &namespace[..=slash])
}

/// The characters that begin the base64 of every text that starts with `start`, in either alphabet.
pub fn base64_start(start: &str) -> impl Iterator<Item = char> {
    let byte = |index| start.as_bytes().get(index).copied().unwrap_or(0);
    let sextet = move |index: usize| {
        let window = u16::from_be_bytes([byte(index * 6 / 8), byte(index * 6 / 8 + 1)]);
        char::from(BASE64URL[usize::from(window >> (10 - index * 6 % 8)) & 63])
    };
    (0..start.len() * 8 / 6).map(sextet).take_while(char::is_ascii_alphanumeric)
}

/// The shape of `plain` in base64 of either alphabet, padded or not.
pub(crate) const fn shape_of(plain: &TextShape) -> TextShape {
    base64url::shape(ANY_BASE64, plain.len).starting_with_base64(plain.frame)
}

impl WireFormat for Global {
    const SPEC: FormatSpec = FormatSpec {
        name: "global",
        options: &[URL_SAFE, TEMPLATE],
        keys: &[KeyKind::Integer, KeyKind::String, KeyKind::Uuid, KeyKind::ObjectId],
        tuples: Tuples::StringLast,
        default_key: PartType::String,
        feature: Some("alloc"),
        label: Some(Label::Namespace),
        hides_key: false,
    };

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        raw::with_text(key, self.separators, |key| wrap(&self.frame, key, self.url_safe))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn read(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        self.read_key(text, keys).map(Decoded::from)
    }

    fn describe(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_template {
            true => {
                self.frame.describe(self.separators.0, f).and_then(|()| f.write_str(" in base64"))
            }
            false => write!(f, "a global id of the namespace `{}`", self.frame.before[0]),
        }
    }

    fn pattern(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[A-Za-z0-9+/_-]{{{},}}={{0,2}}", if self.is_template { 2 } else { 4 })
    }
}
