//! Encrypted ids: 32 zero bits and the key, through FF1, in base62 after a prefix.

#[cfg(feature = "sealed")]
mod body;
#[cfg(feature = "sealed")]
mod radix;

use core::fmt;

use super::wire::Wire;
#[cfg(feature = "sealed")]
use super::{Cause, Reading, Ring};
use crate::key::Keys;
use crate::shape::{Chars, Shape};
use crate::spec::{KeyClass, Kind, Label, Opt, Role, Settings, Spec};
#[cfg(feature = "sealed")]
use crate::{encoded::Encoded, key::KeyRef};

const BASE62: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

const MAX_PREFIX: usize = 16;
const NARROW_LEN: usize = 11;
const WIDE_LEN: usize = 17;

const PREFIX: Opt = Opt {
    name: "prefix",
    help: "What comes before the `_`",
    kind: Kind::Text(|text| match text.as_bytes() {
        [b'a'..=b'z', rest @ ..]
            if rest.len() < MAX_PREFIX
                && rest.iter().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9')) =>
        {
            Ok(())
        }
        _ => Err("use 1 to 16 of `a-z0-9`, a letter first"),
    }),
    role: Role::Required("`sealed` ids start with a prefix"),
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sealed {
    digest: u64,
    prefix: &'static str,
}

impl Sealed {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        Self { digest: settings.digest, prefix: settings.text(&PREFIX) }
    }

    const fn digits(&self) -> Chars {
        Chars::of(BASE62)
    }

    pub(super) const fn shape(&self, keys: Keys, index: usize) -> Option<Shape> {
        let len = match index {
            0 => NARROW_LEN,
            1 if keys.reach_wide() => WIDE_LEN,
            _ => return None,
        };
        Some(Shape::new(self.digits(), len, len).after(self.prefix))
    }
}

impl Wire for Sealed {
    const SPEC: Spec = Spec {
        name: "sealed",
        options: &[PREFIX],
        keys: &[KeyClass::Integer],
        feature: Some("sealed"),
        label: Some(Label::Name),
        hides_key: true,
    };

    #[cfg(feature = "sealed")]
    #[inline(always)]
    fn write(&self, key: KeyRef<'_>, ring: Option<&Ring>) -> Result<Encoded, Cause> {
        self.seal(key, ring)
    }

    #[cfg(feature = "sealed")]
    #[inline(always)]
    fn read(&self, text: &str, keys: Keys, ring: Option<&Ring>) -> Result<Reading, Cause> {
        self.open(text, keys, ring)
    }

    fn describe(&self, keys: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wide = if keys.reach_wide() { " or 17" } else { "" };
        write!(f, "`{}_` and 11{wide} letters and digits", self.prefix)
    }

    fn pattern(&self, keys: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wide = if keys.reach_wide() { "(?:[A-Za-z0-9]{6})?" } else { "" };
        write!(f, "{}_[A-Za-z0-9]{{11}}{wide}", self.prefix)
    }
}
