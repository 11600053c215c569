//! Where a word starts and ends.

use super::escapes::{self, MAX_PERCENT_DEPTH, Unescaped};

/// How many bytes before a word decide whether it is one. A colour code can have dozens.
pub const LOOK_BACK: usize = 128;

/// Only letters that have a case count, because Chinese, Japanese and Thai put no spaces around an id.
pub fn is_word(c: char) -> bool {
    c.is_ascii_digit() || c == '_' || c.is_lowercase() || c.is_uppercase()
}

/// The character before `text[at]`.
pub fn char_before(text: &[u8], at: usize) -> Option<char> {
    escapes::last_char(&text[at.saturating_sub(LOOK_BACK)..at])
}

/// Whether a string key in a template is taken to end before `c`.
pub fn ends_string_key(c: char) -> bool {
    c.is_whitespace()
        || c.is_control()
        || "\"'`()[]{}<>,;/\\?&#“”‘’«»…、。，（）「」\u{fffd}".contains(c)
}

/// The words that could be a prefix and a body, for when there is no lock to give the prefixes.
pub fn words_with_underscore(text: &str) -> Vec<String> {
    let bytes = text.as_bytes();
    let starts = (0..bytes.len()).filter(|&at| {
        bytes[at].is_ascii_alphabetic() && !char_before(bytes, at).is_some_and(is_word)
    });
    let word =
        |at| Unescaped::new(&bytes[at..], MAX_PERCENT_DEPTH).take_while(|&c| is_word(c)).collect();
    starts.map(word).filter(|word: &String| word.contains('_')).collect()
}
