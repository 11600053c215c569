//! Takes the values out of a format's error message.
//!
//! A format can refuse a key where no id sees it happen: BSON when the key names a map's entry, and
//! any format when it finds a key in place of a list. Serde offers only the message to work on.

use core::fmt::Display;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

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

/// After this, `serde_with` gives the error of each type that it tried, on an indented line.
const BEFORE_ATTEMPTS: &str = " could not deserialize any variant:\n  ";

/// The error's message with `...` from its first number or quoted text up to its safe end. `None`
/// if there is nothing to take out.
#[cold]
pub(super) fn without_values(error: &dyn Display) -> Option<String> {
    let whole = error.to_string();
    let message = match whole.split_once(BEFORE_ATTEMPTS) {
        Some((head, attempts)) if !BEFORE_VALUE.iter().any(|start| head.contains(start)) => {
            attempts.split("\n  ").map(safe_cause).collect::<Vec<_>>().join("; or ")
        }
        _ => safe_cause(&whole),
    };
    (message != whole).then_some(message)
}

fn safe_cause(whole: &str) -> String {
    // What a format puts before the cause may be a path through a map's keys, or the input's line.
    let starts = BEFORE_VALUE.iter().chain(&WITHOUT_VALUE).filter_map(|start| whole.find(start));
    let last_line = whole.trim_end().rfind('\n').map_or(0, |at| at + 1);
    let cause = &whole[starts.min().unwrap_or(last_line)..];
    // Errors may be joined on one line, and a later one may quote the value.
    let is_safe = WITHOUT_VALUE.iter().any(|start| cause.starts_with(start))
        && !BEFORE_VALUE.iter().any(|start| first_line(cause).contains(start));
    let message = if is_safe { cause.into() } else { cut_value(cause) };
    first_line(&message).into()
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

fn cut_value(cause: &str) -> String {
    let end = SAFE_ENDS.iter().find_map(|start| cause.rfind(start)).unwrap_or(cause.len());
    let (head, end) = cause.split_at(end);
    let kept: String = head.split_inclusive(' ').take_while(|word| !may_be_value(word)).collect();
    if kept == head {
        return cause.into();
    }
    format!("{kept}...{}{end}", if end.starts_with(char::is_alphabetic) { " " } else { "" })
}

/// A number, the start of something quoted, or a word with digits that is too long to be a name.
fn may_be_value(word: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    word.trim_start_matches('-').starts_with(|c| is_digit(c) || c == '\'')
        || word.contains(['"', '`', '(', '[', '{'])
        || word.len() > 12 && word.contains(is_digit)
}
