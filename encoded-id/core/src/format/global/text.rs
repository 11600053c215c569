//! Writes and reads global ids.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE_NO_PAD};

use super::Global;
use crate::encoded::{Encoded, MAX_LEN};
use crate::format::base64url::text::{is_base64_len, unpadded};
use crate::format::raw;
use crate::format::shared::cause::Cause;
use crate::frame::Frame;
use crate::key::{KeyRange, KeyValue};

/// A multiple of three, so that chunks encode without padding between them.
const CHUNK: usize = 96;

pub fn wrap(frame: &Frame, payload: &str, url_safe: bool) -> Result<Encoded, Cause> {
    let engine = if url_safe { &URL_SAFE_NO_PAD } else { &STANDARD };
    let len = base64::encoded_len(frame.len() + payload.len(), !url_safe)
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
    for mut part in [frame.before[0], frame.before[1], payload, frame.after].map(str::as_bytes) {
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

impl Global {
    #[inline(always)]
    pub(super) fn read_key(&self, text: &str, keys: KeyRange) -> Result<KeyValue, Cause> {
        let mut text = decode(text)?;
        match self.frame.strip(&text).map(str::len) {
            None if self.is_template => Err(Cause::WrongTemplate),
            None if text.contains(':') => Err(Cause::WrongNamespace),
            None => Err(Cause::NoNamespace),
            Some(0) => Err(Cause::MissingKey),
            Some(len) => {
                text.drain(..self.frame.before_len());
                text.truncate(len);
                raw::read_owned(text, keys, self.separators)
            }
        }
    }

    /// Whether `text` is a global id rather than a raw string key. It is if its decoded text fits
    /// the template, starts with `namespace:`, or has a colon and the namespace's root (`reaction/`
    /// for `reaction/product`).
    pub fn claims(&self, text: &str) -> bool {
        if self.is_template {
            return decode(text).is_ok_and(|text| self.frame.strip(&text).is_some());
        }
        let namespace = self.frame.before[0];
        let root = super::root(namespace).map(str::as_bytes);
        decode_bytes(text).is_ok_and(|bytes| {
            matches!(bytes.strip_prefix(namespace.as_bytes()), Some([b':', ..]))
                || root.is_some_and(|root| bytes.starts_with(root) && bytes.contains(&b':'))
        })
    }
}

/// The text that a global id holds.
#[inline(always)]
pub fn decode(text: &str) -> Result<String, Cause> {
    String::from_utf8(decode_bytes(text)?).map_err(|_| Cause::NotUtf8)
}

/// Reads either alphabet, padded or not, but no mix of the two.
#[inline(always)]
fn decode_bytes(text: &str) -> Result<Vec<u8>, Cause> {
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
        return Cause::not_base64url(text, is_base64_len);
    }
    Cause::stray_character(text, |c| c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '='))
        .unwrap_or_else(|| Cause::not_base64_shaped(text, is_base64_len))
}
