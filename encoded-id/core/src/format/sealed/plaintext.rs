//! The plaintext of a `String`, an ObjectId or a tuple: zeros, and then each part.

use super::lengths::{Lengths, MAX_BYTES, TEXT_STEP, ZEROS};
use crate::format::shared::cause::Cause;
use crate::key::{KeyKind, KeyParts, KeyRange, KeyRef, KeyValue, TupleValue};

/// Ends a string, and pads a plaintext. UTF-8 never has it.
const END: u8 = 0xff;

/// The length of the key's plaintext.
#[inline(always)]
pub(super) fn len(key: KeyRef<'_>, parts: KeyParts) -> Result<usize, Cause> {
    let len = match Lengths::of(parts) {
        Lengths::Fixed { narrow, .. } if key.parts().all(is_narrow) => narrow,
        Lengths::Fixed { wide, .. } => wide,
        Lengths::From(_) => {
            let len = key.parts().map(|part| match part {
                KeyRef::Text(text) => text.len() + 1,
                part => part.kind().and_then(|kind| kind.spec().byte_len).unwrap_or(8),
            });
            (ZEROS + len.sum::<usize>()).next_multiple_of(TEXT_STEP)
        }
    };
    if len > MAX_BYTES { Err(Cause::KeyTooLongToSeal) } else { Ok(len) }
}

#[inline(always)]
fn is_narrow(part: KeyRef<'_>) -> bool {
    !matches!(part, KeyRef::Integer(part) if i32::try_from(part).is_err())
}

/// Whether a plaintext of this length has 4 bytes for each integer.
#[inline(always)]
fn has_narrow_integers(len: usize, parts: KeyParts) -> bool {
    matches!(Lengths::of(parts), Lengths::Fixed { narrow, .. } if narrow == len)
}

/// `plain` is all zeros, and has the length that [`len`] gave.
#[inline(always)]
pub(super) fn write(key: KeyRef<'_>, parts: KeyParts, plain: &mut [u8]) {
    let (is_narrow, mut end) = (has_narrow_integers(plain.len(), parts), ZEROS);
    let mut put = |bytes: &[u8]| {
        plain[end..end + bytes.len()].copy_from_slice(bytes);
        end += bytes.len();
    };
    for part in key.parts() {
        match part {
            KeyRef::Integer(part) if is_narrow => put(&(part as u32).to_be_bytes()),
            KeyRef::Integer(part) => put(&(part as u64).to_be_bytes()),
            KeyRef::Text(part) => {
                put(part.as_bytes());
                put(&[END]);
            }
            #[cfg(feature = "uuid")]
            KeyRef::Uuid(part) => put(part.as_bytes()),
            KeyRef::ObjectId(part) => put(&part),
            // `check_key` has refused it.
            KeyRef::Tuple(_) => {}
        }
    }
    plain[end..].fill(END);
}

/// The key in a plaintext. `None` unless [`write`] would give these very bytes for it.
#[inline(always)]
pub(super) fn read(plain: &[u8], parts: KeyParts) -> Option<KeyValue> {
    let has_narrow = has_narrow_integers(plain.len(), parts);
    let (mut rest, mut key) = (plain.strip_prefix(&[0; ZEROS])?, TupleValue::default());
    let mut all_narrow = true;
    for (index, &ty) in parts.types().iter().enumerate() {
        let part = match ty.kind() {
            KeyKind::Integer => {
                let keys = KeyRange::of(ty);
                let number = match has_narrow {
                    true => i32::from_be_bytes(take(&mut rest)?).into(),
                    false => keys.wide_value(u64::from_be_bytes(take(&mut rest)?)),
                };
                keys.contains(number).then_some(KeyRef::Integer(number))?
            }
            KeyKind::String => {
                let text = rest.split_off(..rest.iter().position(|&byte| byte == END)?)?;
                rest = &rest[1..];
                KeyRef::Text(str::from_utf8(text).ok()?)
            }
            #[cfg(feature = "uuid")]
            KeyKind::Uuid => KeyRef::Uuid(uuid::Uuid::from_bytes(take(&mut rest)?)),
            #[cfg(not(feature = "uuid"))]
            KeyKind::Uuid => return None,
            KeyKind::ObjectId => KeyRef::ObjectId(take(&mut rest)?),
        };
        if !parts.is_tuple() {
            return part
                .to_value()
                .filter(|_| is_padding(rest) && !matches!(part, KeyRef::Text("")));
        }
        all_narrow &= is_narrow(part);
        key.set(index, part);
    }
    let is_right_width = has_narrow || !all_narrow || parts.count(KeyKind::String) > 0;
    (is_right_width && is_padding(rest)).then_some(KeyValue::Tuple(key))
}

#[inline(always)]
fn is_padding(bytes: &[u8]) -> bool {
    bytes.len() < TEXT_STEP && bytes.iter().all(|&byte| byte == END)
}

#[inline(always)]
fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}
