//! Writes and reads sealed ids whose plaintext is too long for a `Width`.

use super::Sealed;
use super::ff1::Ff1;
use super::lengths::{self, Lengths, MAX_BYTES};
use super::plaintext;
use super::radix::{BASE28, BASE62};
use super::ring::Ring;
use crate::encoded::Encoded;
use crate::format::shared::cause::Cause;
use crate::format::shared::wire::Decoded;
use crate::key::{KeyParts, KeyRef};

const MAX_DIGITS: usize = lengths::digits(MAX_BYTES, true);

impl Sealed {
    pub(super) fn seal_long(
        &self,
        key: KeyRef<'_>,
        parts: KeyParts,
        cipher: &Ff1,
    ) -> Result<Encoded, Cause> {
        let bytes = &mut [0; MAX_BYTES][..plaintext::len(key, parts)?];
        plaintext::write(key, parts, bytes);
        cipher.run_long::<true>(self.tweak(parts), bytes);
        let body = &mut [0; MAX_DIGITS][..lengths::digits(bytes.len(), self.caseless)];
        if self.caseless {
            BASE28.write_long(bytes, body)
        } else {
            BASE62.write_long(bytes, body)
        }
        Ok(Encoded::joined([self.prefix.as_bytes(), b"_", body]))
    }

    /// `None` if `body` is malformed.
    pub(super) fn open_long(
        &self,
        body: &[u8],
        parts: KeyParts,
        ring: &Ring,
    ) -> Option<Result<Decoded, Cause>> {
        let len =
            lengths::bytes(body.len(), self.caseless).filter(|&len| Lengths::of(parts).has(len))?;
        let (sealed, plain) = (&mut [0; MAX_BYTES][..len], &mut [0; MAX_BYTES][..len]);
        let fits = if self.caseless {
            BASE28.read_long(body, sealed)?
        } else {
            BASE62.read_long(body, sealed)?
        };
        let mut ciphers = ring.opening().iter().enumerate().filter(|_| fits);
        let opened = ciphers.find_map(|(secret, cipher)| {
            plain.copy_from_slice(sealed);
            cipher.run_long::<false>(self.tweak(parts), plain);
            Some(Decoded { key: plaintext::read(plain, parts)?, secret, is_older: secret != 0 })
        });
        Some(opened.ok_or(Cause::Unauthentic))
    }
}
