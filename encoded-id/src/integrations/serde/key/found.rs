//! Says what stood in a key's place, without quoting it.

use core::fmt::Display;

use crate::key::KeyParts;

/// The end of our message, from the kind of value that serde's `error` names.
#[cfg(feature = "alloc")]
#[cold]
pub(super) fn found(error: &dyn Display, parts: KeyParts) -> &'static str {
    let is_integer = parts.is(crate::key::KeyKind::Integer);
    let kinds = [
        ("floating point", "; it is a float"),
        (
            "integer",
            if is_integer { "; it is an integer that does not fit" } else { "; it is an integer" },
        ),
        ("string", "; it is a string, perhaps a public id that was saved without `Stored`"),
        ("null", "; it is null"),
        ("unit", "; it is null"),
        ("byte array", "; it is other bytes"),
        ("map", "; it is an object, or a type of BSON's such as an ObjectId or a legacy UUID"),
        ("sequence", "; it is a list"),
    ];
    let message = alloc::format!("{error}");
    let rest = message.split_once("invalid type: ").unwrap_or_default().1;
    kinds.iter().find(|(kind, _)| rest.starts_with(kind)).map_or("", |(_, end)| end)
}

/// Without an allocator, there is no message to search.
#[cfg(not(feature = "alloc"))]
pub(super) fn found(_: &dyn Display, _: KeyParts) -> &'static str {
    ""
}
