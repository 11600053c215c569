//! Takes the values out of a format's error message.
//!
//! A format can refuse a key where no id sees it happen: BSON when the key names a map's entry, and
//! any format when it finds a key in place of a list. Serde offers only the message to work on.

use core::fmt::Display;
use std::format;
use std::string::{String, ToString};

/// How serde's messages start, where a value follows.
const BEFORE_VALUE: [&str; 5] = [
    "invalid type: ",
    "invalid value: ",
    "invalid length ",
    "unknown variant `",
    "unknown field `",
];

/// How serde's messages and ours start, where they have only names from the source.
const WITHOUT_VALUE: [&str; 4] =
    ["missing field `", "duplicate field `", "a stored ", "it has a field with `"];

/// From any of these to its end, a message has only names from the source, and positions.
const SAFE_ENDS: [&str; 4] = [", expected ", "expected `", "(os error ", " at line "];

/// The error's message with `...` from its first number or quoted text up to its safe end. `None`
/// if there is nothing to take out.
#[cold]
pub(super) fn without_values(error: &dyn Display) -> Option<String> {
    let whole = error.to_string();
    // What a format puts before the cause may be a path through a map's keys.
    let starts = BEFORE_VALUE.iter().chain(&WITHOUT_VALUE).filter_map(|start| whole.find(start));
    let cause = &whole[starts.min().unwrap_or(0)..];
    let is_safe = WITHOUT_VALUE.iter().any(|start| cause.starts_with(start));
    let message = if is_safe { cause.into() } else { cut_value(cause) };
    (message != whole).then_some(message)
}

fn cut_value(cause: &str) -> String {
    let end = SAFE_ENDS.iter().find_map(|start| cause.rfind(start)).unwrap_or(cause.len());
    let (head, end) = cause.split_at(end);
    let Some(value) = head.find(|c: char| c.is_ascii_digit() || "\"'`([{".contains(c)) else {
        return cause.into();
    };
    let kept = head[..value].trim_end_matches(|c: char| !c.is_whitespace());
    format!("{kept}...{}{end}", if end.starts_with(char::is_alphabetic) { " " } else { "" })
}
