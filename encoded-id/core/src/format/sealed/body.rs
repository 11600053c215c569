//! Writes and reads sealed ids.

use super::{MAX_PREFIX, NARROW_LEN, WIDE_LEN};
use crate::encoded::Encoded;
use crate::format::cause::{Cause, is_number};
use crate::format::digits::digit_values;
use crate::format::ff1::{Ff1, NARROW, WIDE};
use crate::format::wire::{Reading, Ring};
use crate::key::{KeyValue, Keys};

const ALPHABET: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
static DIGITS: [i8; 256] = digit_values(ALPHABET);

/// A body is split this many digits from its end, so that each part fits a `u64`.
const LOW_LEN: usize = 8;
const LOW_BASE: u64 = 62u64.pow(LOW_LEN as u32);

#[inline(always)]
pub(super) fn write(
    digest: u64,
    prefix: &str,
    key: i128,
    ring: Option<&Ring>,
) -> Result<Encoded, Cause> {
    let entered = &mut None;
    let cipher = Ring::current(ring, entered).ok_or(Cause::NoKeyring)?.sealing();
    let (high, low, body_len) = if let Ok(key) = i32::try_from(key) {
        let sealed = cipher.encrypt::<NARROW>(digest, (key as u32).into()) as u64;
        (sealed / LOW_BASE, sealed % LOW_BASE, NARROW_LEN)
    } else {
        let sealed = cipher.encrypt::<WIDE>(digest, (key as u64).into());
        let base = u128::from(LOW_BASE);
        ((sealed / base) as u64, (sealed % base) as u64, WIDE_LEN)
    };

    let mut text = [b'_'; MAX_PREFIX + 1 + WIDE_LEN];
    let len = prefix.len() + 1 + body_len;
    text[..prefix.len()].copy_from_slice(prefix.as_bytes());
    write_base62(high, &mut text[prefix.len() + 1..len - LOW_LEN]);
    write_base62(low, &mut text[len - LOW_LEN..len]);
    Ok(Encoded::inline(text, len))
}

#[inline(always)]
fn write_base62(mut value: u64, digits: &mut [u8]) {
    for digit in digits.iter_mut().rev() {
        *digit = ALPHABET[(value % 62) as usize];
        value /= 62;
    }
}

#[inline]
pub(super) fn read(
    digest: u64,
    prefix: &str,
    text: &str,
    keys: Keys,
    ring: Option<&Ring>,
) -> Result<Reading, Cause> {
    let Some([b'_', body @ ..]) = text.as_bytes().strip_prefix(prefix.as_bytes()) else {
        return Err(diagnose(prefix, text));
    };
    let entered = &mut None;
    let ring = Ring::current(ring, entered).ok_or(Cause::NoKeyring)?;
    let found = match body.len() {
        NARROW_LEN => read_base62(body).map(|sealed| open::<NARROW>(ring, digest, sealed, keys)),
        WIDE_LEN => read_base62(body).map(|sealed| open::<WIDE>(ring, digest, sealed, keys)),
        _ => None,
    };
    // Whatever failed inside, the caller learns only that it did.
    found.ok_or_else(|| diagnose(prefix, text))?.ok_or(Cause::Unauthentic)
}

#[inline(always)]
fn read_base62(body: &[u8]) -> Option<u128> {
    let mut all = 0;
    let mut part = |digits: &[u8]| {
        digits.iter().fold(0u64, |value, &byte| {
            let digit = DIGITS[usize::from(byte)];
            all |= digit;
            value.wrapping_mul(62).wrapping_add(digit as u64)
        })
    };
    let (high, low) = body.split_at(body.len() - LOW_LEN);
    let (high, low) = (part(high), part(low));
    (all >= 0).then(|| u128::from(high) * u128::from(LOW_BASE) + u128::from(low))
}

#[inline]
fn open<const HALF: u32>(ring: &Ring, digest: u64, sealed: u128, keys: Keys) -> Option<Reading> {
    if sealed >> (2 * HALF) != 0 {
        return None;
    }
    let attempt = |cipher: &Ff1| {
        let plain = cipher.decrypt::<HALF>(digest, sealed);
        let key = if HALF == NARROW {
            i128::from(u32::try_from(plain).ok()? as i32)
        } else {
            let key = keys.wide_value(u64::try_from(plain).ok()?);
            i32::try_from(key).is_err().then_some(key)?
        };
        keys.contains(key).then_some(KeyValue::Integer(key))
    };
    let mut ciphers = ring.opening().iter().enumerate();
    ciphers.find_map(|(secret, cipher)| Some(Reading { key: attempt(cipher)?, secret }))
}

#[cold]
fn diagnose(prefix: &str, text: &str) -> Cause {
    if let Err(cause) = Cause::check_size(text) {
        return cause;
    }
    if is_number(text) {
        return Cause::RawNumber;
    }
    if let Some(cause) = Cause::stray_character(text, |c| c.is_ascii_alphanumeric() || c == '_') {
        return cause;
    }
    match text.split_once('_') {
        None => Cause::NoPrefix,
        Some((found, _)) if found != prefix => Cause::WrongPrefix,
        Some((_, body)) => match body.find('_') {
            Some(at) => Cause::Character { found: '_', at: (prefix.len() + 1 + at) as u16 },
            None => Cause::Length(body.len() as u16),
        },
    }
}
