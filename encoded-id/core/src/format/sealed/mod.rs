//! Encrypted ids: 32 zero bits and the key, through FF1, in base 62 or 28 after a prefix.

#[cfg(feature = "sealed")]
mod batch;
#[cfg(feature = "sealed")]
mod body;
#[cfg(feature = "sealed")]
mod ff1;
#[cfg(feature = "sealed")]
mod radix;
#[cfg(feature = "sealed")]
pub(super) mod ring;

use core::fmt;

use super::shared::prefix;
use super::shared::wire::WireFormat;
use crate::frame::Frame;
use crate::key::{KeyKind, KeyRange, PartType};
use crate::spec::{FormatOption, FormatSpec, Label, OptionKind, OptionRole, Settings};
use crate::text_shape::{Chars, TextShape};

const BASE62: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
/// No vowels, so no words, and nothing to mistake for `0` or `1`.
const BASE28: &[u8] = b"23456789bcdfghjkmnpqrstvwxyz";

const MAX_PREFIX: usize = 16;

const PREFIX: FormatOption =
    prefix::option(OptionRole::Required("`sealed` ids start with a prefix"), |text| {
        match text.as_bytes() {
            [b'a'..=b'z', rest @ ..]
                if rest.len() < MAX_PREFIX
                    && rest.iter().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9')) =>
            {
                Ok(())
            }
            _ => Err("use 1 to 16 of `a-z0-9`, a letter first"),
        }
    });

const CASELESS: FormatOption = FormatOption {
    name: "caseless",
    help: "Write ids that read in any letter case",
    kind: OptionKind::Flag,
    role: OptionRole::Meaning,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sealed {
    digest: u64,
    prefix: &'static str,
    caseless: bool,
}

impl Sealed {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        Self {
            digest: settings.digest,
            prefix: settings.text(&PREFIX),
            caseless: settings.flag(&CASELESS),
        }
    }

    const fn digits(&self) -> Chars {
        if self.caseless { Chars::of(BASE28).in_any_case() } else { Chars::of(BASE62) }
    }

    /// The length of an id after its prefix, and the length for wide keys if `keys` has any.
    const fn lengths(&self, keys: KeyRange) -> (usize, Option<usize>) {
        let [narrow, wide, uuid] = if self.caseless { [14, 20, 34] } else { [11, 17, 27] };
        match keys.parts.first().kind() {
            KeyKind::Integer => (narrow, if keys.reach_wide() { Some(wide) } else { None }),
            KeyKind::Uuid | KeyKind::String => (uuid, None),
        }
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        let ((0, (len, _)) | (1, (_, Some(len)))) = (index, self.lengths(keys)) else {
            return None;
        };
        Some(TextShape {
            caseless: self.caseless,
            ..TextShape::new(self.digits(), len, len).inside(Frame::prefix(self.prefix, "_"))
        })
    }
}

impl WireFormat for Sealed {
    const SPEC: FormatSpec = FormatSpec {
        name: "sealed",
        options: &[PREFIX, CASELESS],
        keys: &[KeyKind::Integer, KeyKind::Uuid],
        default_key: PartType::I64,
        feature: Some("sealed"),
        label: Some(Label::Name),
        hides_key: true,
    };

    fn describe(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (len, wide) = self.lengths(keys);
        write!(f, "`{}_` and {len}", self.prefix)?;
        wide.iter().try_for_each(|wide| write!(f, " or {wide}"))?;
        f.write_str(if self.caseless {
            " consonants and digits, without `0`, `1` or `l`"
        } else {
            " letters and digits"
        })
    }

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (len, wide) = self.lengths(keys);
        let digit =
            if self.caseless { "[2-9B-DF-HJKMNP-TV-Zb-df-hjkmnp-tv-z]" } else { "[A-Za-z0-9]" };
        for c in self.prefix.chars() {
            match c.to_ascii_uppercase() {
                upper if self.caseless && upper != c => write!(f, "[{upper}{c}]")?,
                _ => write!(f, "{c}")?,
            }
        }
        write!(f, "_{digit}{{{len}}}")?;
        wide.iter().try_for_each(|wide| write!(f, "(?:{digit}{{{}}})?", wide - len))
    }
}
