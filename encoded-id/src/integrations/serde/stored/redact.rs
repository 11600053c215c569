//! Takes the values out of a format's error message.
//!
//! A format can refuse a key where no id sees it happen: BSON when the key names a map's entry, and
//! any format when it finds a key in place of a list. Serde offers only the message to work on.

use core::fmt::Display;
use std::format;
use std::string::{String, ToString};

/// From any of these to its end, a message has only names from the source, and positions.
const SAFE_ENDS: [&str; 8] = [
    ", expected ",
    "missing field `",
    "duplicate field `",
    "a stored ",
    "it has a field with `",
    "expected `",
    "(os error ",
    " at line ",
];

/// The error's message with `...` from its first number or quoted text up to its safe end. `None` if there
/// is nothing to take out.
#[cold]
pub(super) fn without_values(error: &dyn Display) -> Option<String> {
    let message = error.to_string();
    let end = SAFE_ENDS.iter().find_map(|start| message.rfind(start)).unwrap_or(message.len());
    let (head, end) = message.split_at(end);
    let value = head.find(|c: char| c.is_ascii_digit() || "\"'`([{".contains(c))?;
    let kept = head[..value].trim_end_matches(|c: char| !c.is_whitespace());
    Some(format!("{kept}...{}{end}", if end.starts_with(char::is_alphabetic) { " " } else { "" }))
}
