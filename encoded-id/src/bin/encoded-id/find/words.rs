//! Where a word starts and ends.

use super::escapes::{MAX_PERCENT_DEPTH, Unescaped};
use super::previous::Previous;

/// Only letters that have a case count, because Chinese, Japanese and Thai put no spaces around an id.
pub fn is_word(c: char) -> bool {
    c.is_ascii_digit() || c == '_' || c.is_lowercase() || c.is_uppercase()
}

/// Whether a string key in a template is taken to end before `c`.
pub fn ends_string_key(c: char) -> bool {
    c.is_whitespace()
        || c.is_control()
        || "\"'`()[]{}<>,;/\\?&#|“”‘’«»…、。，（）「」\u{fffd}".contains(c)
}

/// The words that could be a prefix and a body, for when there is no lock to give the prefixes.
pub fn words_with_underscore(text: &str) -> Vec<String> {
    let bytes = text.as_bytes();
    let starts = (0..bytes.len())
        .filter(|&at| bytes[at].is_ascii_alphabetic() && !is_word(Previous::at(bytes, at).char));
    let word =
        |at| Unescaped::new(&bytes[at..], MAX_PERCENT_DEPTH).take_while(|&c| is_word(c)).collect();
    starts.map(word).filter(|word: &String| word.contains('_')).collect()
}
