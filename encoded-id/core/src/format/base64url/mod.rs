//! Microsoft Graph's encoded keys: the key's UTF-8 in unpadded base64url.

#[cfg(feature = "alloc")]
pub(super) mod text;

use core::fmt;

use super::raw;
use super::shared::template::Separators;
use super::shared::wire::WireFormat;
#[cfg(feature = "alloc")]
use super::{Cause, Decoded};
use crate::key::{KeyKind, KeyRange, PartType};
use crate::spec::{FormatSpec, Settings, Tuples};
use crate::text_shape::{Chars, TextShape};
#[cfg(feature = "alloc")]
use crate::{encoded::Encoded, key::KeyRef};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Base64Url;

impl Base64Url {
    pub(super) const fn new(_: &Settings<'_>) -> Self {
        Self
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        if index == 0 {
            Some(shape(Chars::PADDED_BASE64URL, raw::shape(keys, Separators::COLONS).len))
        } else {
            None
        }
    }
}

/// The shape of base64, padded or not, of `least` to `greatest` bytes.
pub(super) const fn shape(body: Chars, (least, greatest): (usize, usize)) -> TextShape {
    TextShape::new(body, (least * 4).div_ceil(3), greatest.div_ceil(3) * 4)
}

impl WireFormat for Base64Url {
    const SPEC: FormatSpec = FormatSpec {
        name: "base64url",
        options: &[],
        keys: &[KeyKind::String, KeyKind::Uuid, KeyKind::ObjectId],
        tuples: Tuples::None,
        default_key: PartType::String,
        feature: Some("alloc"),
        label: None,
        hides_key: false,
    };

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        raw::with_text(key, Separators::COLONS, text::write)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn read(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        text::read(text, keys).map(Decoded::from)
    }

    fn describe(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the key in base64url")
    }

    fn pattern(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[A-Za-z0-9_-]{2,}={0,2}")
    }
}
