//! All the forms of one entity's ids: which is emitted, which are read, which are legacy.

#[cfg(feature = "alloc")]
mod batch;
pub(crate) mod check;
#[cfg(feature = "alloc")]
mod global_id;
#[cfg(any(feature = "catalog", feature = "schemars", feature = "utoipa", feature = "utoipa5"))]
mod pattern;
mod reserved;

use core::{iter, ptr};

pub use encoded_id_core::form::Form;

#[cfg(feature = "alloc")]
pub(crate) use self::global_id::GlobalText;
use crate::encoded::Encoded;
use crate::error::{Error, Expected};
use crate::format::{Cause, Decoded, Format, Ring};
use crate::key::{KeyParts, KeyRange, KeyRef, KeyValue, PartType};
use crate::migration::{self, Legacy};

/// An entity's keys and forms. The derive makes one as a constant.
pub struct Codec {
    pub keys: KeyRange,
    pub current: Form,
    pub accepted: &'static [Form],
}

/// A key, and the older form that it came in.
pub struct Parsed {
    pub key: KeyValue,
    pub legacy: Option<Legacy>,
}

// `encode` and `parse` are always inlined: `self` is a constant, so an entity without `accept`
// is left with a direct call of its format.
impl Codec {
    #[inline(always)]
    pub fn encode(&'static self, key: KeyRef<'_>, ring: Option<&Ring>) -> Result<Encoded, Error> {
        if !self.accepted.is_empty() {
            return self.encode_migrating(key, ring);
        }
        let format = &self.current.format;
        format.write(key, self.keys, ring).map_err(|cause| self.error(format, cause))
    }

    fn encode_migrating(
        &'static self,
        key: KeyRef<'_>,
        ring: Option<&Ring>,
    ) -> Result<Encoded, Error> {
        let form @ Form { format, .. } = self.emitted(key);
        match key {
            _ if self.looks_sealed(form, key) => Err(Cause::KeyLooksSealed),
            KeyRef::Text(key) if self.belongs_to_other_form(format, key) => {
                Err(Cause::KeyLooksOpaque)
            }
            _ => format.write(key, self.keys, ring),
        }
        .map_err(|cause| self.error(format, cause))
    }

    #[inline(always)]
    pub fn parse(&'static self, text: &str, ring: Option<&Ring>) -> Result<Parsed, Error> {
        if !self.accepted.is_empty() {
            return self.parse_migrating(text, ring);
        }
        let format = &self.current.format;
        match format.read(text, self.keys, ring) {
            Ok(Decoded { key, is_older: false, .. }) => Ok(Parsed { key, legacy: None }),
            Ok(decoded) => Ok(self.track_legacy(&self.current, decoded)),
            Err(cause) => Err(self.error(format, cause)),
        }
    }

    fn parse_migrating(&'static self, text: &str, ring: Option<&Ring>) -> Result<Parsed, Error> {
        let forms = self.forms().filter(|form| !self.belongs_to_other_form(&form.format, text));
        self.first_decoded(forms, |form| form.format.read(text, form.keys(self.keys), ring))
            .unwrap_or_else(|| Err(self.refusal(Cause::WrongNamespace)))
    }

    /// Reads a number, as opposed to a string, which only a `raw` form can do.
    pub fn parse_number(&'static self, number: i128) -> Result<Parsed, Error> {
        let forms = self.forms().filter(|form| self.is_numeric(form));
        let read = |form: &Form| {
            form.keys(self.keys).contains(number).then(|| KeyValue::Integer(number).into())
        };
        self.first_decoded(forms, |form| read(form).ok_or(Cause::OutOfRange))
            .unwrap_or_else(|| Err(self.refusal(Cause::NotText)))
    }

    #[inline]
    pub fn reads_numbers(&self) -> bool {
        self.forms().any(|form| self.is_numeric(form))
    }

    #[inline]
    fn is_numeric(&self, form: &Form) -> bool {
        self.keys.parts.is_integer() && form.format.is_bare()
    }

    /// The key from the first form that reads the id. If none does, the error is that of the first
    /// form whose shape the text had, or else of the first form. `None` if there are no `forms`.
    fn first_decoded(
        &'static self,
        forms: impl Iterator<Item = &'static Form>,
        read: impl Fn(&Form) -> Result<Decoded, Cause>,
    ) -> Option<Result<Parsed, Error>> {
        let mut closest: Option<Error> = None;
        for form in forms {
            let cause = match read(form) {
                Ok(decoded) if self.looks_sealed(form, decoded.key.view()) => Cause::LooksSealed,
                Ok(decoded) if self.is_too_long_to_seal(decoded.key.view()) => Cause::TooLongToSeal,
                Ok(decoded) => return Some(Ok(self.track_legacy(form, decoded))),
                Err(cause) => cause,
            };
            if closest
                .as_ref()
                .is_none_or(|error| cause.had_right_shape() && !error.had_right_shape())
            {
                // A key past an older form's `max_key` has an id only in the current form.
                let expected = if cause == Cause::OutOfRange { &self.current } else { form };
                closest = Some(self.error(&expected.format, cause));
            }
        }
        closest.map(Err)
    }

    /// Reports an id in an older form or under an older secret to the hooks, and marks it as
    /// legacy.
    #[inline(always)]
    fn track_legacy(&self, form: &Form, Decoded { key, secret, is_older }: Decoded) -> Parsed {
        if ptr::eq(form, &self.current) && !is_older {
            return Parsed { key, legacy: None };
        }
        let legacy = self.report(form, secret);
        // During a rollback the older form is the emitted one, so a redirect to it would never end.
        let is_emitted = !is_older && ptr::eq(form, self.emitted(key.view()));
        Parsed { key, legacy: (!is_emitted).then_some(legacy) }
    }

    /// Takes no key, as a key that is passed to a call is copied through memory on every path.
    fn report(&self, form: &Form, secret: usize) -> Legacy {
        let legacy = Legacy {
            entity: self.current.name,
            name: form.name,
            namespace: form.namespace,
            format: form.format.kind(),
            secret,
        };
        migration::report(&legacy);
        legacy
    }

    #[inline]
    pub(crate) fn forms(&self) -> impl Iterator<Item = &Form> {
        iter::once(&self.current).chain(self.accepted)
    }

    /// The form that `key` is written in: the current one, or during a rollback the one marked
    /// `rollback`. A key past that form's `max_key` always has the current one.
    pub(crate) fn emitted(&self, key: KeyRef<'_>) -> &Form {
        let has_key = |form: &&Form| !matches!(key, KeyRef::Integer(key) if !form.keys(self.keys).contains(key));
        self.rolled_back().filter(has_key).unwrap_or(&self.current)
    }

    fn rolled_back(&self) -> Option<&Form> {
        self.accepted.iter().find(|form| form.rollback).filter(|_| migration::is_rolled_back())
    }

    /// An older form may hold a key that has no sealed id. Reading it would make `encode` panic.
    fn is_too_long_to_seal(&self, key: KeyRef<'_>) -> bool {
        match self.emitted(key).format {
            #[cfg(feature = "sealed")]
            Format::Sealed(sealed) => !sealed.fits(key, self.keys.parts),
            _ => false,
        }
    }

    /// An error that expects the current form.
    pub(crate) fn refusal(&'static self, cause: Cause) -> Error {
        self.error(&self.current.format, cause)
    }

    #[inline]
    fn error(&self, expected: &'static Format, cause: Cause) -> Error {
        let expected = match self.keys.parts {
            _ if cause == Cause::Unauthentic => Expected::Nothing,
            _ if self.keys.reach_wide() => Expected::Format(expected, KeyParts::one(PartType::I64)),
            parts if parts.is_integer() => Expected::Format(expected, KeyParts::one(PartType::I32)),
            parts => Expected::Format(expected, parts),
        };
        Error::new(self.current.name, expected, cause)
    }
}
