//! The key itself as text, perhaps in a template. `base64url` and `global` wrap that text.

pub mod text;
#[cfg(feature = "alloc")]
mod tuple;

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt::{self, Display};

use super::shared::cause::{Cause, is_number};
use super::shared::template::{self, Separators, TEMPLATE};
use super::shared::wire::{Decoded, WireFormat};
use crate::encoded::Encoded;
#[cfg(feature = "alloc")]
use crate::encoded::MAX_LEN;
use crate::frame::{Frame, literal_pattern};
use crate::key::{KeyKind, KeyParts, KeyRange, KeyRef, KeyValue, PartType};
use crate::spec::{FormatSpec, Settings, Tuples};
use crate::text_shape::{Chars, TextShape};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Raw {
    pub(super) template: Option<Frame>,
    pub(crate) separators: Separators,
}

impl Raw {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        let (template, separators) = template::given(settings);
        Self { template, separators }
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        match (index, self.template) {
            (0, None) => Some(shape(keys, self.separators)),
            (0, Some(template)) => Some(shape(keys, self.separators).inside(template)),
            _ => None,
        }
    }
}

impl WireFormat for Raw {
    const SPEC: FormatSpec = FormatSpec {
        name: "raw",
        options: &[TEMPLATE],
        keys: &[KeyKind::Integer, KeyKind::String, KeyKind::Uuid, KeyKind::ObjectId],
        tuples: Tuples::StringLast,
        default_key: PartType::String,
        feature: None,
        label: None,
        hides_key: false,
    };

    #[inline(always)]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        match &self.template {
            None => write(key, self.separators),
            #[cfg(feature = "alloc")]
            Some(template) => with_text(key, self.separators, |key| fill(template, key)),
            #[cfg(not(feature = "alloc"))]
            Some(_) => Err(Cause::Unsupported),
        }
    }

    #[inline(always)]
    fn read(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        let Some(template) = &self.template else {
            return read(text, keys, self.separators).map(Decoded::from);
        };
        Cause::check_size(text)?;
        match template.strip(text) {
            Some("") => Err(Cause::MissingKey),
            Some(key) => read(key, keys, self.separators).map(Decoded::from),
            None => Err(diagnose_template(template, text)),
        }
    }

    fn describe(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.template {
            None if keys.parts.is_tuple() => {
                write!(f, "the key's {} parts, with colons between them", keys.parts.types().len())
            }
            None => f.write_str("the key as text"),
            Some(template) => template.describe(self.separators.0, f),
        }
    }

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = KeyPattern(keys.parts, self.separators);
        match &self.template {
            None => key.fmt(f),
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

/// The shape of a key's text.
pub(super) const fn shape(keys: KeyRange, separators: Separators) -> TextShape {
    let (types, mut index) = (keys.parts.types(), 0);
    let (mut body, mut needs, mut len) = (Chars::of(b""), Chars::ANY, (0, 0));
    while index < types.len() {
        let part = KeyRange { parts: KeyParts::one(types[index]), max: keys.max };
        let (kind, (least, greatest)) = (types[index].kind(), part.bounds());
        let sign: &[u8] = if least < 0 { b"-" } else { b"" };
        let own = match kind.spec().text_len {
            Some(len) => (len, len),
            None if kind.is(KeyKind::Integer) => {
                (1, sign.len() + (greatest | 1).ilog10() as usize + 1)
            }
            None => (!keys.parts.is_tuple() as usize, TextShape::ANY_LEN),
        };
        let separator = separators.after(index, types.len()).as_bytes();
        if let [first, ..] = separator {
            needs = Chars::of(&[*first]);
        }
        body = body.or(kind.spec().chars).with(sign).with(separator);
        len = (len.0 + own.0 + separator.len(), len.1 + own.1 + separator.len());
        index += 1;
    }
    TextShape { needs, ..TextShape::new(body, len.0, len.1) }
}

/// A regular expression for a key's text.
struct KeyPattern(KeyParts, Separators);

impl Display for KeyPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (types, Self(parts, separators)) = (self.0.types(), self);
        if !parts.is_tuple() {
            return f.write_str(parts.first().kind().spec().pattern);
        }
        types.iter().enumerate().try_for_each(|(index, ty)| {
            let may_be_empty = if ty.kind().is(KeyKind::String) { "?" } else { "" };
            write!(f, "(?:{}){may_be_empty}", ty.kind().spec().pattern)?;
            literal_pattern(separators.after(index, types.len()), f)
        })
    }
}

#[inline(always)]
#[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
fn write(key: KeyRef<'_>, separators: Separators) -> Result<Encoded, Cause> {
    #[cfg(feature = "alloc")]
    if let KeyRef::Tuple(_) = key {
        return tuple::write(key, separators);
    }
    text::write(key)
}

/// Lends the key's text to `wrap`. Only a tuple allocates for that.
#[cfg(feature = "alloc")]
#[inline]
pub(super) fn with_text(
    key: KeyRef<'_>,
    separators: Separators,
    wrap: impl FnOnce(&str) -> Result<Encoded, Cause>,
) -> Result<Encoded, Cause> {
    if let KeyRef::Text(key) = key { wrap(key) } else { wrap(&write(key, separators)?) }
}

#[inline(always)]
#[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
fn read(text: &str, keys: KeyRange, separators: Separators) -> Result<KeyValue, Cause> {
    #[cfg(feature = "alloc")]
    if keys.parts.is_tuple() {
        return tuple::read(text, keys.parts, separators);
    }
    text::read(text, keys)
}

/// As [`read`], but a string key keeps the allocation.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn read_owned(
    text: String,
    keys: KeyRange,
    separators: Separators,
) -> Result<KeyValue, Cause> {
    if keys.parts.is(KeyKind::String) {
        Ok(KeyValue::Text(text))
    } else {
        read(&text, keys, separators)
    }
}
