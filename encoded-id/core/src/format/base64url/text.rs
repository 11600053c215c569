//! Writes and reads `base64url` ids.

use alloc::string::String;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use crate::encoded::{Encoded, MAX_LEN};
use crate::format::raw;
use crate::format::shared::cause::Cause;
use crate::format::shared::template::Separators;
use crate::key::{KeyRange, KeyValue};

#[inline]
pub(super) fn write(key: &str) -> Result<Encoded, Cause> {
    if key.len() > MAX_LEN / 4 * 3 {
        return Err(Cause::KeyTooLong);
    }
    Ok(Encoded::heap(URL_SAFE_NO_PAD.encode(key)))
}

#[inline(always)]
pub(super) fn read(text: &str, keys: KeyRange) -> Result<KeyValue, Cause> {
    Cause::check_size(text)?;
    let Ok(bytes) = URL_SAFE_NO_PAD.decode(unpadded(text)) else {
        return Err(Cause::not_base64url(text, is_base64_len));
    };
    raw::read_owned(String::from_utf8(bytes).map_err(|_| Cause::NotUtf8)?, keys, Separators::COLONS)
}

/// Strips padding only where it is exactly right, so that decoding refuses any other.
#[inline]
pub fn unpadded(text: &str) -> &[u8] {
    match text.as_bytes() {
        [body @ .., b'=', b'='] | [body @ .., b'='] if text.len().is_multiple_of(4) => body,
        body => body,
    }
}

/// Whether unpadded base64 can be `len` characters long.
pub fn is_base64_len(len: usize) -> bool {
    len % 4 != 1
}
