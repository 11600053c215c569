//! Encrypted ids: 32 zero bits and the key, through FF1, in base 62 or 28 after a prefix.

#[cfg(feature = "sealed")]
mod batch;
#[cfg(feature = "sealed")]
mod body;
#[cfg(feature = "sealed")]
mod ff1;
mod lengths;
#[cfg(feature = "sealed")]
mod long;
#[cfg(feature = "sealed")]
mod plaintext;
#[cfg(feature = "sealed")]
mod radix;
#[cfg(feature = "sealed")]
pub(super) mod ring;

use core::fmt;

use self::lengths::{Lengths, MAX_BYTES};
use super::shared::prefix;
use super::shared::wire::WireFormat;
use crate::frame::Frame;
use crate::key::{KeyKind, KeyRange, PartType};
use crate::spec::{FormatOption, FormatSpec, Label, OptionKind, OptionRole, Settings, Tuples};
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

    /// The least and greatest length of an id after its prefix. Unless the key has a string, no id
    /// has a length between them.
    const fn lengths(&self, keys: KeyRange) -> (usize, usize) {
        let (least, greatest) = match Lengths::of(keys.parts) {
            Lengths::Fixed { narrow, wide } if lengths::reach_wide(keys) => (narrow, wide),
            Lengths::Fixed { narrow, .. } => (narrow, narrow),
            Lengths::From(least) => (least, MAX_BYTES),
        };
        (lengths::digits(least, self.caseless), lengths::digits(greatest, self.caseless))
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        let (least, greatest) = self.lengths(keys);
        let (least, greatest) = match (index, keys.parts.count(KeyKind::String)) {
            (0, 1..) => (least, greatest),
            (0, 0) => (least, least),
            (1, 0) if greatest > least => (greatest, greatest),
            _ => return None,
        };
        Some(TextShape {
            caseless: self.caseless,
            ..TextShape::new(self.digits(), least, greatest).inside(Frame::prefix(self.prefix, "_"))
        })
    }
}

impl WireFormat for Sealed {
    const SPEC: FormatSpec = FormatSpec {
        name: "sealed",
        options: &[PREFIX, CASELESS],
        keys: &[KeyKind::Integer, KeyKind::String, KeyKind::Uuid, KeyKind::ObjectId],
        tuples: Tuples::Any,
        default_key: PartType::I64,
        feature: Some("sealed"),
        label: Some(Label::Name),
        hides_key: true,
    };

    fn describe(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, greatest) = self.lengths(keys);
        write!(f, "`{}_` and {least}", self.prefix)?;
        if keys.parts.count(KeyKind::String) > 0 {
            f.write_str(" or more")?;
        } else if greatest > least {
            write!(f, " or {greatest}")?;
        }
        f.write_str(if self.caseless {
            " consonants and digits, without `0`, `1` or `l`"
        } else {
            " letters and digits"
        })
    }

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, greatest) = self.lengths(keys);
        let digit =
            if self.caseless { "[2-9B-DF-HJKMNP-TV-Zb-df-hjkmnp-tv-z]" } else { "[A-Za-z0-9]" };
        for c in self.prefix.chars() {
            match c.to_ascii_uppercase() {
                upper if self.caseless && upper != c => write!(f, "[{upper}{c}]")?,
                _ => write!(f, "{c}")?,
            }
        }
        match greatest - least {
            // Go's engine, for one, refuses a count over 1,000.
            _ if keys.parts.count(KeyKind::String) > 0 => write!(f, "_{digit}{{{least},}}"),
            0 => write!(f, "_{digit}{{{least}}}"),
            more => write!(f, "_{digit}{{{least}}}(?:{digit}{{{more}}})?"),
        }
    }
}
