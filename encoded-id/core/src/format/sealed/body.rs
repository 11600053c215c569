//! Writes and reads sealed ids. Those that have no `Width` go on to `long.rs`.

use super::Sealed;
use super::ff1::{Bits, Width};
use super::lengths::{self, Lengths};
use super::plaintext;
use super::radix::{BASE28, BASE62};
use super::ring::Ring;
use crate::encoded::Encoded;
use crate::format::shared::cause::{Cause, is_number};
use crate::format::shared::prefix::Prefix;
use crate::format::shared::wire::Decoded;
use crate::key::{KeyKind, KeyParts, KeyRange, KeyRef, KeyValue};

impl Sealed {
    #[inline(always)]
    pub(crate) fn seal(
        &self,
        key: KeyRef<'_>,
        keys: KeyRange,
        ring: Option<&Ring>,
    ) -> Result<Encoded, Cause> {
        let entered = &mut None;
        let cipher = Ring::current(ring, entered).ok_or(Cause::NoKeyring)?.sealing();
        match plain_bits(key, keys.parts) {
            Some((width, plain)) => {
                Ok(self.spell(width, cipher.encrypt(width, self.tweak(keys.parts), plain)))
            }
            None => self.seal_long(key, keys.parts, cipher),
        }
    }

    /// The name's digest, with a letter for each part. An integer or a UUID on its own has none.
    #[inline(always)]
    pub(super) fn tweak(&self, parts: KeyParts) -> u64 {
        if is_number_alone(parts) {
            return self.digest;
        }
        let letters = parts.types().iter().rev().map(|ty| u64::from(ty.kind().spec().letter));
        self.digest ^ letters.fold(0, |letters, letter| letters << 8 | letter)
    }

    /// Whether the key is short enough to seal.
    pub fn fits(&self, key: KeyRef<'_>, parts: KeyParts) -> bool {
        parts.count(KeyKind::String) == 0 || plaintext::len(key, parts).is_ok()
    }

    /// Whether `text` has the prefix, length and characters of an id of these keys.
    pub fn claims(&self, text: &str, keys: KeyRange) -> bool {
        self.body(text).is_some_and(|body| {
            let len = lengths::bytes(body.len(), self.caseless);
            len.is_some_and(|len| Lengths::of(keys.parts).has(len))
                && body.iter().all(|&byte| self.digits().has(byte.into()))
        })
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
        let Some((width, sealed)) = self.ciphertext(body, keys) else {
            let long =
                (!is_number_alone(keys.parts)).then(|| self.open_long(body, keys.parts, ring));
            return long.flatten().unwrap_or_else(|| Err(self.diagnose(text)));
        };
        // Whatever fails from here on, the caller learns only that it did.
        let sealed = sealed.ok_or(Cause::Unauthentic)?;
        for (secret, cipher) in ring.opening().iter().enumerate() {
            if let Some(key) =
                key(width, cipher.decrypt(width, self.tweak(keys.parts), sealed), keys)
            {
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
            (false, Width::ObjectId) => Encoded::prefixed(self.prefix, BASE62.write::<4, 22>(bits)),
            (false, Width::Uuid) => Encoded::prefixed(self.prefix, BASE62.write::<5, 27>(bits)),
            (true, Width::Narrow) => Encoded::prefixed(self.prefix, BASE28.write::<2, 14>(bits)),
            (true, Width::Wide) => Encoded::prefixed(self.prefix, BASE28.write::<3, 20>(bits)),
            (true, Width::ObjectId) => Encoded::prefixed(self.prefix, BASE28.write::<4, 27>(bits)),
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

    /// `None` if `body` is malformed, or has no `Width`. The bits are `None` if the number is too great.
    #[inline(always)]
    pub(super) fn ciphertext(&self, body: &[u8], keys: KeyRange) -> Option<(Width, Option<Bits>)> {
        let has = |width: Width| has_width(keys.parts, width);
        Some(match (self.caseless, body.len()) {
            (false, 11) if has(Width::Narrow) => (Width::Narrow, BASE62.read::<2, 11>(body)?),
            (false, 17) if has(Width::Wide) => (Width::Wide, BASE62.read::<3, 17>(body)?),
            (false, 22) if has(Width::ObjectId) => (Width::ObjectId, BASE62.read::<4, 22>(body)?),
            (false, 27) if has(Width::Uuid) => (Width::Uuid, BASE62.read::<5, 27>(body)?),
            (true, 14) if has(Width::Narrow) => (Width::Narrow, BASE28.read::<2, 14>(body)?),
            (true, 20) if has(Width::Wide) => (Width::Wide, BASE28.read::<3, 20>(body)?),
            (true, 27) if has(Width::ObjectId) => (Width::ObjectId, BASE28.read::<4, 27>(body)?),
            (true, 34) if has(Width::Uuid) => (Width::Uuid, BASE28.read::<5, 34>(body)?),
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

/// Whether a key is an integer or a UUID. Its plaintext is then one number, and needs no bytes.
#[inline(always)]
fn is_number_alone(parts: KeyParts) -> bool {
    parts.is_integer() || parts.is(KeyKind::Uuid)
}

#[inline(always)]
fn has_width(parts: KeyParts, width: Width) -> bool {
    Lengths::of(parts).has(width.bytes())
}

/// `None` if the plaintext has no `Width`.
#[inline(always)]
pub(super) fn plain_bits(key: KeyRef<'_>, parts: KeyParts) -> Option<(Width, Bits)> {
    let (width, low) = match key {
        KeyRef::Integer(key) if i32::try_from(key).is_ok() => (Width::Narrow, (key as u32).into()),
        KeyRef::Integer(key) => (Width::Wide, (key as u64).into()),
        #[cfg(feature = "uuid")]
        KeyRef::Uuid(key) => (Width::Uuid, key.as_u128()),
        KeyRef::Text(_) | KeyRef::ObjectId(_) | KeyRef::Tuple(_) => {
            let (len, mut bytes) = (plaintext::len(key, parts).ok()?, [0; Bits::BYTES]);
            let width = Width::ALL.into_iter().find(|width| width.bytes() == len)?;
            plaintext::write(key, parts, &mut bytes[Bits::BYTES - len..]);
            (width, u128::from_be_bytes(*bytes.last_chunk()?))
        }
    };
    Some((width, Bits { high: 0, low }))
}

/// The key in a plaintext. `None` unless the plaintext starts with 32 zero bits, the key is in
/// `keys`, and `width` is the one that this key is sealed in.
#[inline(always)]
pub(super) fn key(width: Width, plain: Bits, keys: KeyRange) -> Option<KeyValue> {
    if !is_number_alone(keys.parts) {
        return plaintext::read(&plain.to_be_bytes()[Bits::BYTES - width.bytes()..], keys.parts);
    }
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
        Width::ObjectId | Width::Uuid => return None,
    };
    keys.contains(key).then_some(KeyValue::Integer(key))
}
