//! The key itself as text, perhaps in a template. `base64url` and `global` wrap that text.

#[cfg(feature = "alloc")]
use alloc::string::String;

use core::fmt;

use super::shared::cause::{Cause, is_number};
use super::shared::template::{self, TEMPLATE};
use super::shared::wire::{Decoded, WireFormat};
use crate::encoded::Encoded;
#[cfg(feature = "alloc")]
use crate::encoded::MAX_LEN;
use crate::frame::Frame;
use crate::key::{KeyKind, KeyRange, KeyRef, KeyValue, PartType};
use crate::spec::{FormatSpec, Settings};
use crate::text_shape::TextShape;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Raw {
    pub(super) template: Option<Frame>,
}

impl Raw {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        Self { template: template::given(settings) }
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        let (least, greatest) = lengths(keys);
        let sign: &[u8] = if keys.bounds().0 < 0 { b"-" } else { b"" };
        let body = keys.parts.first().kind().spec().chars.with(sign);
        match (index, self.template) {
            (0, None) => Some(TextShape::new(body, least, greatest)),
            (0, Some(template)) => Some(TextShape::new(body, least, greatest).inside(template)),
            _ => None,
        }
    }
}

impl WireFormat for Raw {
    const SPEC: FormatSpec = FormatSpec {
        name: "raw",
        options: &[TEMPLATE],
        keys: &[KeyKind::Integer, KeyKind::String, KeyKind::Uuid],
        default_key: PartType::String,
        feature: None,
        label: None,
        hides_key: false,
    };

    #[inline(always)]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        match &self.template {
            None => write(key),
            #[cfg(feature = "alloc")]
            Some(template) => with_text(key, |key| fill(template, key)),
            #[cfg(not(feature = "alloc"))]
            Some(_) => Err(Cause::Unsupported),
        }
    }

    #[inline(always)]
    fn read(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        let Some(template) = &self.template else { return read(text, keys).map(Decoded::from) };
        Cause::check_size(text)?;
        match template.strip(text) {
            Some("") => Err(Cause::MissingKey),
            Some(key) => read(key, keys).map(Decoded::from),
            None => Err(diagnose_template(template, text)),
        }
    }

    fn describe(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.template {
            None => f.write_str("the key as text"),
            Some(template) => write!(f, "`{template}`"),
        }
    }

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = keys.parts.first().kind().spec().pattern;
        match &self.template {
            None => f.write_str(key),
            Some(template) => template.pattern(format_args!("(?:{key})"), f),
        }
    }
}

#[cfg(feature = "alloc")]
fn fill(template: &Frame, key: &str) -> Result<Encoded, Cause> {
    if template.len() + key.len() > MAX_LEN {
        return Err(Cause::KeyTooLong);
    }
    Ok(Encoded::heap([template.before[0], key, template.after].concat()))
}

/// Why `text` does not fit the `template`.
#[cold]
fn diagnose_template(template: &Frame, text: &str) -> Cause {
    let is_own = |c| template.before[0].contains(c) || template.after.contains(c);
    match Cause::stray_character(text, |c| is_own(c) || c != '%' && !c.is_whitespace()) {
        Some(cause) => cause,
        None if is_number(text) => Cause::RawNumber,
        None => Cause::WrongTemplate,
    }
}

/// The least and greatest length of a key's text.
pub(super) const fn lengths(keys: KeyRange) -> (usize, usize) {
    let (kind, (least, greatest)) = (keys.parts.first().kind(), keys.bounds());
    match kind.spec().text_len {
        Some(len) => (len, len),
        None if kind.is(KeyKind::Integer) => {
            (1, (least < 0) as usize + (greatest | 1).ilog10() as usize + 1)
        }
        None => (1, TextShape::ANY_LEN),
    }
}

#[inline(always)]
pub fn write(key: KeyRef<'_>) -> Result<Encoded, Cause> {
    match key {
        KeyRef::Integer(key) => Ok(decimal(key)),
        #[cfg(feature = "alloc")]
        KeyRef::Text(key) => Ok(Encoded::heap(key.into())),
        #[cfg(not(feature = "alloc"))]
        KeyRef::Text(_) => Err(Cause::Unsupported),
        #[cfg(feature = "uuid")]
        KeyRef::Uuid(key) => {
            let mut text = [0; uuid::fmt::Hyphenated::LENGTH];
            let len = key.hyphenated().encode_lower(&mut text).len();
            Ok(Encoded::inline(text, len))
        }
    }
}

/// Lends the key's text to `wrap` without allocating.
#[cfg(feature = "alloc")]
#[inline]
pub fn with_text(
    key: KeyRef<'_>,
    wrap: impl FnOnce(&str) -> Result<Encoded, Cause>,
) -> Result<Encoded, Cause> {
    if let KeyRef::Text(key) = key { wrap(key) } else { wrap(&write(key)?) }
}

#[inline]
fn decimal(key: i128) -> Encoded {
    let mut buffer = itoa::Buffer::new();
    let digits = match i64::try_from(key) {
        Ok(key) => buffer.format(key),
        Err(_) => buffer.format(key as u64),
    };
    let mut text = [0; 24];
    text[..digits.len()].copy_from_slice(digits.as_bytes());
    Encoded::inline(text, digits.len())
}

#[inline]
pub fn read(text: &str, keys: KeyRange) -> Result<KeyValue, Cause> {
    Cause::check_size(text)?;
    match keys.parts.first().kind() {
        KeyKind::Integer => read_integer(text, keys).map(KeyValue::Integer),
        #[cfg(feature = "alloc")]
        KeyKind::String => Ok(KeyValue::Text(text.into())),
        #[cfg(not(feature = "alloc"))]
        KeyKind::String => Err(Cause::Unsupported),
        #[cfg(feature = "uuid")]
        KeyKind::Uuid => read_uuid(text),
        #[cfg(not(feature = "uuid"))]
        KeyKind::Uuid => Err(Cause::Unsupported),
    }
}

/// As [`read`], but a string key keeps the allocation.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn read_owned(text: String, keys: KeyRange) -> Result<KeyValue, Cause> {
    if keys.parts.is(KeyKind::String) { Ok(KeyValue::Text(text)) } else { read(&text, keys) }
}

#[inline]
fn read_integer(text: &str, keys: KeyRange) -> Result<i128, Cause> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let canonical = text == "0" || matches!(digits.as_bytes(), [b'1'..=b'9', ..]);
    match digits.parse::<u64>().map(|magnitude| sign * i128::from(magnitude)) {
        Ok(key) if canonical && keys.contains(key) => Ok(key),
        _ if canonical && is_number(text) => Err(Cause::OutOfRange),
        _ => Err(stray_space(text).unwrap_or(Cause::NotDecimal)),
    }
}

#[cfg(feature = "uuid")]
fn read_uuid(text: &str) -> Result<KeyValue, Cause> {
    // Apple's and Microsoft's clients write it in upper case.
    let canonical = text.len() == uuid::fmt::Hyphenated::LENGTH;
    match uuid::Uuid::try_parse(text) {
        Ok(key) if canonical => Ok(KeyValue::Uuid(key)),
        _ => Err(stray_space(text).unwrap_or(Cause::NotUuid)),
    }
}

fn stray_space(text: &str) -> Option<Cause> {
    Cause::stray_character(text, |c| !c.is_whitespace())
}
