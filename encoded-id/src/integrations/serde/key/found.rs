//! Says what stood in a key's place, without quoting it.

use core::fmt::Display;

/// The end of our message, from the kind of value that serde's `error` names.
#[cfg(feature = "alloc")]
#[cold]
pub(super) fn found(error: &dyn Display) -> &'static str {
    const KINDS: [(&str, &str); 8] = [
        ("floating point", "; it is a float"),
        ("integer", "; it is an integer that does not fit"),
        ("string", "; it is a string, perhaps a public id that was saved without `Stored`"),
        ("null", "; it is null"),
        ("unit", "; it is null"),
        ("byte array", "; it is other bytes"),
        ("map", "; it is an object, or another type of BSON's"),
        ("sequence", "; it is a list"),
    ];
    let message = alloc::format!("{error}");
    let rest = message.split_once("invalid type: ").unwrap_or_default().1;
    KINDS.iter().find(|(kind, _)| rest.starts_with(kind)).map_or("", |(_, end)| end)
}

/// Without an allocator, there is no message to search.
#[cfg(not(feature = "alloc"))]
pub(super) fn found(_: &dyn Display) -> &'static str {
    ""
}
