//! Relay's and Reaction Commerce's opaque ids: `namespace:key` in base64.

#[cfg(feature = "alloc")]
mod text;

use core::fmt;

#[cfg(feature = "alloc")]
pub use self::text::{Unwrapped, claims, wrap};
use super::base64url;
#[cfg(feature = "alloc")]
use super::raw;
use super::wire::Wire;
#[cfg(feature = "alloc")]
use super::{Cause, Reading, Ring};
use crate::key::{KeyType, Keys};
use crate::shape::{Chars, Head, Shape};
use crate::spec::{KeyClass, Kind, Label, Opt, Role, Settings, Spec};
#[cfg(feature = "alloc")]
use crate::{encoded::Encoded, key::KeyRef};

const URL_SAFE: Opt = Opt {
    name: "url_safe",
    help: "Write unpadded base64url",
    kind: Kind::Flag,
    role: Role::Spelling,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Global {
    pub namespace: &'static str,
    pub url_safe: bool,
}

impl Global {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        Self { namespace: settings.namespace, url_safe: settings.flag(&URL_SAFE) }
    }

    pub(super) const fn shape(&self, keys: Keys, index: usize) -> Option<Shape> {
        // The digits of a number or a UUID never spell the last two characters of base64, and with
        // the colon before them always spell a letter.
        let (body, needs) = match keys.ty {
            KeyType::String => (Chars::PADDED_BASE64URL.with(b"+/"), Chars::ANY),
            _ => (Chars::LETTERS.with(b"0123456789="), Chars::LETTERS),
        };
        let shape = base64url::shape(body, self.namespace.len() + 1, keys);
        if index == 0 {
            Some(Shape { head: Head::Base64(self.namespace), needs, ..shape })
        } else {
            None
        }
    }
}

impl Wire for Global {
    const SPEC: Spec = Spec {
        name: "global",
        options: &[URL_SAFE],
        keys: &[KeyClass::Integer, KeyClass::String, KeyClass::Uuid],
        feature: Some("alloc"),
        label: Some(Label::Namespace),
        hides_key: false,
    };

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn write(&self, key: KeyRef<'_>, _: Option<&Ring>) -> Result<Encoded, Cause> {
        raw::with_text(key, |key| wrap(self.namespace, key, self.url_safe))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn read(&self, text: &str, keys: Keys, _: Option<&Ring>) -> Result<Reading, Cause> {
        text::read(self.namespace, text, keys).map(Reading::from)
    }

    fn describe(&self, _: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a global id of the namespace `{}`", self.namespace)
    }

    fn pattern(&self, _: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[A-Za-z0-9+/_-]{4,}={0,2}")
    }
}
