//! Writes and reads sealed ids.

use super::Sealed;
use super::ff1::{Bits, Width};
use super::radix::{BASE28, BASE62};
use super::ring::Ring;
use crate::encoded::Encoded;
use crate::format::shared::cause::{Cause, is_number};
use crate::format::shared::prefix::Prefix;
use crate::format::shared::wire::Decoded;
use crate::key::{KeyRange, KeyRef, KeyValue};

impl Sealed {
    #[inline(always)]
    pub(crate) fn seal(&self, key: KeyRef<'_>, ring: Option<&Ring>) -> Result<Encoded, Cause> {
        let entered = &mut None;
        let cipher = Ring::current(ring, entered).ok_or(Cause::NoKeyring)?.sealing();
        let (width, plain) = plaintext(key)?;
        Ok(self.spell(width, cipher.encrypt(width, self.digest, plain)))
    }

    #[inline(always)]
    pub(crate) fn open(
        &self,
        text: &str,
        keys: KeyRange,
        ring: Option<&Ring>,
    ) -> Result<Decoded, Cause> {
        let body = self.body(text).ok_or_else(|| self.diagnose(text))?;
        let entered = &mut None;
        let ring = Ring::current(ring, entered).ok_or(Cause::NoKeyring)?;
        let (width, sealed) = self.ciphertext(body, keys).ok_or_else(|| self.diagnose(text))?;
        // Whatever fails from here on, the caller learns only that it did.
        let sealed = sealed.ok_or(Cause::Unauthentic)?;
        for (secret, cipher) in ring.opening().iter().enumerate() {
            if let Some(key) = key(width, cipher.decrypt(width, self.digest, sealed), keys) {
                return Ok(Decoded { key, secret, is_older: secret != 0 });
            }
        }
        Err(Cause::Unauthentic)
    }

    #[inline(always)]
    pub(super) fn spell(&self, width: Width, bits: Bits) -> Encoded {
        match (self.caseless, width) {
            (false, Width::Narrow) => Encoded::prefixed(self.prefix, BASE62.write::<2, 11>(bits)),
            (false, Width::Wide) => Encoded::prefixed(self.prefix, BASE62.write::<3, 17>(bits)),
            (false, Width::Uuid) => Encoded::prefixed(self.prefix, BASE62.write::<5, 27>(bits)),
            (true, Width::Narrow) => Encoded::prefixed(self.prefix, BASE28.write::<2, 14>(bits)),
            (true, Width::Wide) => Encoded::prefixed(self.prefix, BASE28.write::<3, 20>(bits)),
            (true, Width::Uuid) => Encoded::prefixed(self.prefix, BASE28.write::<5, 34>(bits)),
        }
    }

    #[inline(always)]
    pub(super) fn body<'a>(&self, text: &'a str) -> Option<&'a [u8]> {
        match text.as_bytes().split_at_checked(self.prefix.len()) {
            Some((prefix, [b'_', body @ ..])) if self.is_own(prefix) => Some(body),
            _ => None,
        }
    }

    #[inline(always)]
    fn is_own(&self, prefix: &[u8]) -> bool {
        let own = self.prefix.as_bytes();
        prefix == own || self.caseless && prefix.eq_ignore_ascii_case(own)
    }

    /// `None` if `body` is malformed. The bits are `None` if the number is too great.
    #[inline(always)]
    pub(super) fn ciphertext(&self, body: &[u8], keys: KeyRange) -> Option<(Width, Option<Bits>)> {
        Some(match (self.caseless, keys.parts.is_integer(), body.len()) {
            (false, true, 11) => (Width::Narrow, BASE62.read::<2, 11>(body)?),
            (false, true, 17) => (Width::Wide, BASE62.read::<3, 17>(body)?),
            (false, false, 27) => (Width::Uuid, BASE62.read::<5, 27>(body)?),
            (true, true, 14) => (Width::Narrow, BASE28.read::<2, 14>(body)?),
            (true, true, 20) => (Width::Wide, BASE28.read::<3, 20>(body)?),
            (true, false, 34) => (Width::Uuid, BASE28.read::<5, 34>(body)?),
            _ => return None,
        })
    }

    #[cold]
    fn diagnose(&self, text: &str) -> Cause {
        let body = self.body(text).map(|body| &text[text.len() - body.len()..]);
        match Prefix::new(self.prefix, "_").diagnose_body(text, body, self.digits()) {
            // The stray character is a minus sign.
            Cause::Character { .. } if is_number(text) => Cause::RawNumber,
            cause => cause,
        }
    }
}

#[inline(always)]
pub(super) fn plaintext(key: KeyRef<'_>) -> Result<(Width, Bits), Cause> {
    let (width, low) = match key {
        KeyRef::Integer(key) if i32::try_from(key).is_ok() => (Width::Narrow, (key as u32).into()),
        KeyRef::Integer(key) => (Width::Wide, (key as u64).into()),
        #[cfg(feature = "uuid")]
        KeyRef::Uuid(key) => (Width::Uuid, key.as_u128()),
        KeyRef::Text(_) => return Err(Cause::Unsupported),
    };
    Ok((width, Bits { high: 0, low }))
}

/// The key in a plaintext. `None` unless the plaintext starts with 32 zero bits, the key is in
/// `keys`, and `width` is the one that this key is sealed in.
#[inline(always)]
pub(super) fn key(width: Width, plain: Bits, keys: KeyRange) -> Option<KeyValue> {
    let key = match width {
        Width::Narrow => i128::from(u32::try_from(plain.low).ok()? as i32),
        Width::Wide => {
            let key = keys.wide_value(u64::try_from(plain.low).ok()?);
            i32::try_from(key).is_err().then_some(key)?
        }
        #[cfg(feature = "uuid")]
        Width::Uuid if plain.high == 0 => {
            return Some(KeyValue::Uuid(uuid::Uuid::from_u128(plain.low)));
        }
        Width::Uuid => return None,
    };
    keys.contains(key).then_some(KeyValue::Integer(key))
}
