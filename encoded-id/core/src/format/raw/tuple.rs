//! The text of a tuple: those of its parts, with separators between them.

use alloc::string::String;

use super::text;
use crate::encoded::{Encoded, MAX_LEN};
use crate::format::shared::cause::Cause;
use crate::format::shared::template::Separators;
use crate::key::{KeyKind, KeyParts, KeyRange, KeyRef, KeyValue, TupleValue};

pub(super) fn write(key: KeyRef<'_>, separators: Separators) -> Result<Encoded, Cause> {
    let (mut joined, len) = (String::new(), key.parts().count());
    for (index, part) in key.parts().enumerate() {
        joined += &text::write(part)?;
        joined += separators.after(index, len);
    }
    if joined.len() > MAX_LEN { Err(Cause::KeyTooLong) } else { Ok(Encoded::heap(joined)) }
}

/// Each part but the last ends where its own characters do, so a text splits in only one way.
pub(super) fn read(
    mut rest: &str,
    parts: KeyParts,
    separators: Separators,
) -> Result<KeyValue, Cause> {
    Cause::check_size(rest)?;
    let (types, mut key) = (parts.types(), TupleValue::default());
    let mut texts = [""; crate::key::MAX_PARTS];
    for (index, ty) in types[..types.len() - 1].iter().enumerate() {
        let len = ty.kind().spec().text_len.unwrap_or_else(|| {
            let digits = rest.strip_prefix('-').unwrap_or(rest);
            rest.len() - digits.trim_start_matches(|c: char| c.is_ascii_digit()).len()
        });
        let (part, after) = rest.split_at_checked(len).ok_or(Cause::PartCount)?;
        rest = after.strip_prefix(separators.after(index, types.len())).ok_or(Cause::PartCount)?;
        texts[index] = part;
    }
    texts[types.len() - 1] = rest;
    for (index, (&ty, part)) in types.iter().zip(texts).enumerate() {
        if ty.kind().is(KeyKind::String) {
            key.set(index, KeyRef::Text(part));
            continue;
        }
        let last = separators.after(types.len() - 2, types.len());
        let has_more = || !last.is_empty() && part.contains(last);
        let read = text::read(part, KeyRange::of(ty));
        key.set(
            index,
            read.map_err(
                |cause| if part.is_empty() || has_more() { Cause::PartCount } else { cause },
            )?
            .view(),
        );
    }
    Ok(KeyValue::Tuple(key))
}
