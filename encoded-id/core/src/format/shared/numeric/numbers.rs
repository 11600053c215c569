//! A key as the numbers that Hashids and Sqids write.

use super::HEX_MARK;
use crate::format::shared::cause::Cause;
use crate::key::{KeyKind, KeyRange, KeyRef, KeyValue, MAX_PARTS, TupleValue};

pub(in crate::format) type Numbers = [u64; MAX_PARTS];

#[inline]
pub(in crate::format) fn number(key: KeyRef<'_>) -> Result<u64, Cause> {
    let KeyRef::Integer(key) = key else { return Err(Cause::Unsupported) };
    key.try_into().map_err(|_| Cause::KeyOutOfRange)
}

#[inline]
pub(in crate::format) fn key(number: u64, keys: KeyRange) -> Result<KeyValue, Cause> {
    if keys.contains(number.into()) {
        Ok(KeyValue::Integer(number.into()))
    } else {
        Err(Cause::OutOfRange)
    }
}

/// The numbers of a tuple or an ObjectId.
#[inline(always)]
pub(in crate::format) fn several<'a>(
    key: KeyRef<'_>,
    numbers: &'a mut Numbers,
) -> Result<&'a [u64], Cause> {
    if let KeyRef::ObjectId(bytes) = key {
        for (number, bytes) in numbers.iter_mut().zip(bytes.as_chunks::<6>().0) {
            *number = HEX_MARK | bytes.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        }
        return Ok(&numbers[..2]);
    }
    let mut count = 0;
    for (place, part) in numbers.iter_mut().zip(key.parts()) {
        (*place, count) = (number(part).or(Err(Cause::PartOutOfRange))?, count + 1);
    }
    Ok(&numbers[..count])
}

/// The tuple or ObjectId that has these numbers.
#[inline(always)]
pub(in crate::format) fn key_of_several(
    numbers: &[u64],
    keys: KeyRange,
) -> Result<KeyValue, Cause> {
    if keys.parts.is(KeyKind::ObjectId) {
        let byte = |index: usize| numbers[index / 6].to_be_bytes()[2 + index % 6];
        let is_hex = numbers.iter().all(|number| number / HEX_MARK == 1);
        return if is_hex {
            Ok(KeyValue::ObjectId(core::array::from_fn(byte)))
        } else {
            Err(Cause::OutOfRange)
        };
    }
    let mut tuple = TupleValue::default();
    for (index, (&number, &ty)) in numbers.iter().zip(keys.parts.types()).enumerate() {
        tuple.set(index, key(number, KeyRange::of(ty))?.view());
    }
    Ok(KeyValue::Tuple(tuple))
}
