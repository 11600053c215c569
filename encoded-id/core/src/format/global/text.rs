//! Writes and reads these ids.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE_NO_PAD};

use crate::encoded::{Encoded, MAX_LEN};
use crate::format::base64url::text::{is_whole, unpadded};
use crate::format::cause::Cause;
use crate::format::raw;
use crate::key::{KeyValue, Keys};

/// A multiple of three, so that chunks encode without padding between them.
const CHUNK: usize = 96;

pub fn wrap(namespace: &str, payload: &str, url_safe: bool) -> Result<Encoded, Cause> {
    let engine = if url_safe { &URL_SAFE_NO_PAD } else { &STANDARD };
    let len = base64::encoded_len(namespace.len() + 1 + payload.len(), !url_safe)
        .filter(|&len| len <= MAX_LEN)
        .ok_or(Cause::KeyTooLong)?;

    // The parts are joined on the stack, which leaves the result as the only allocation.
    let mut text = vec![0; len];
    let mut written = 0;
    let mut flush = |chunk: &[u8]| {
        let count = engine.encode_slice(chunk, &mut text[written..]);
        count.map(|count| written += count).map_err(|_| Cause::KeyTooLong)
    };
    let mut chunk = [0; CHUNK];
    let mut filled = 0;
    for mut part in [namespace.as_bytes(), b":", payload.as_bytes()] {
        while let Some((head, rest)) = part.split_at_checked(CHUNK - filled) {
            chunk[filled..].copy_from_slice(head);
            flush(&chunk)?;
            (part, filled) = (rest, 0);
        }
        chunk[filled..filled + part.len()].copy_from_slice(part);
        filled += part.len();
    }
    flush(&chunk[..filled])?;
    String::from_utf8(text).map(Encoded::heap).map_err(|_| Cause::NotUtf8)
}

#[inline(always)]
pub(super) fn read(namespace: &str, text: &str, keys: Keys) -> Result<KeyValue, Cause> {
    let mut bytes = decode(text)?;
    if !opens_with(&bytes, namespace) {
        return Err(Unwrapped::new(bytes).err().unwrap_or(Cause::WrongNamespace));
    }
    bytes.drain(..=namespace.len());
    if bytes.is_empty() {
        return Err(Cause::MissingKey);
    }
    raw::read_owned(String::from_utf8(bytes).map_err(|_| Cause::NotUtf8)?, keys)
}

/// Whether `text` is opaque rather than a raw string key: it decodes to `namespace`, or to
/// another one under the same root (`reaction/`), and then a colon.
pub fn claims(namespace: &str, text: &str) -> bool {
    let root = namespace.find('/').map(|slash| &namespace.as_bytes()[..=slash]);
    decode(text).is_ok_and(|bytes| {
        opens_with(&bytes, namespace)
            || root.is_some_and(|root| bytes.starts_with(root) && bytes.contains(&b':'))
    })
}

#[inline]
fn opens_with(bytes: &[u8], namespace: &str) -> bool {
    matches!(bytes.strip_prefix(namespace.as_bytes()), Some([b':', ..]))
}

/// Reads either alphabet, padded or not, but no mix of the two.
#[inline(always)]
fn decode(text: &str) -> Result<Vec<u8>, Cause> {
    Cause::check_size(text)?;
    let body = unpadded(text);
    let mut bytes = vec![0; base64::decoded_len_estimate(body.len())];
    let len = STANDARD_NO_PAD
        .decode_slice(body, &mut bytes)
        .or_else(|_| URL_SAFE_NO_PAD.decode_slice(body, &mut bytes))
        .map_err(|_| diagnose(text))?;
    bytes.truncate(len);
    Ok(bytes)
}

#[cold]
fn diagnose(text: &str) -> Cause {
    if text.contains(['-', '_']) {
        return Cause::not_base64url(text, is_whole);
    }
    Cause::stray_character(text, |c| c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '='))
        .unwrap_or_else(|| Cause::not_base64_shaped(text, is_whole))
}

/// A global id of any namespace, decoded.
pub struct Unwrapped {
    text: String,
    colon: usize,
}

impl Unwrapped {
    pub fn parse(text: &str) -> Result<Self, Cause> {
        Self::new(decode(text)?)
    }

    fn new(bytes: Vec<u8>) -> Result<Self, Cause> {
        let text = String::from_utf8(bytes).map_err(|_| Cause::NotUtf8)?;
        let colon = text.find(':').ok_or(Cause::NoNamespace)?;
        Ok(Self { text, colon })
    }

    pub fn namespace(&self) -> &str {
        &self.text[..self.colon]
    }

    pub fn payload(&self) -> &str {
        &self.text[self.colon + 1..]
    }
}
