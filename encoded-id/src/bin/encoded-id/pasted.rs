//! Ids as people paste them.

use std::iter;

use encoded_id_core::format::Format;
use encoded_id_core::format::xor::Xor;
use encoded_id_core::key::{KeyRange, PartType};
use percent_encoding::percent_decode_str;

/// Strips the spaces and quotes that spreadsheets, tickets and chat put around a value.
#[inline]
pub fn tidy(value: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    if is_plain(value.as_bytes().first()) && is_plain(value.as_bytes().last()) {
        return value;
    }
    value.trim_matches(|c: char| {
        c.is_whitespace()
            || matches!(c, '"' | '\'' | '`' | '“' | '”' | '‘' | '’' | '\u{feff}' | '\u{200b}')
    })
}

/// Whether it is a number such as `1,234`, `1.234.567`, `1 234` or India's `12,34,567`.
pub fn has_grouped_digits(text: &str) -> bool {
    let separators = [',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}'];
    let is_group = |group: &str| {
        (1..=3).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.split(separators).all(is_group)
        && !digits.starts_with('0')
        && digits.rsplit_once(separators).is_some_and(|(_, last)| last.len() == 3)
}

/// Whether `text` is an `xor` id under some name. Under one digest it may be refused as the wide
/// spelling of a narrow key, but not under both of those tried here.
pub fn is_xor_shaped(text: &str) -> bool {
    let keys = KeyRange::of(PartType::I64);
    let reads = |digest| Format::Xor(Xor { digest, padded: false }).read(text, keys, None).is_ok();
    reads(0) || reads(1 << 62)
}

/// The entity's name and the id in our `Debug` text, such as `Order(ord_…)`. It gives each reading,
/// outermost first, as the text may be inside a `Ref(…)` or a `Some(…)`.
pub fn debug_parts(text: &str) -> impl Iterator<Item = (&str, &str)> {
    fn unwrap(text: &str) -> Option<(&str, &str)> {
        text.strip_suffix(')')?.split_once('(')
    }
    iter::successors(unwrap(text), |(_, inner)| unwrap(inner))
}

/// The parts of a URL or a log that could be ids: its words, a URL's segments, the values in its
/// query, and what OData has in parentheses or quotes.
pub fn parts(text: &str) -> Vec<String> {
    let ends_host = |c: char| c.is_whitespace() || "/?#\"'".contains(c);
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some((before, after)) = rest.split_once("://") {
        pieces.push(before.trim_end_matches(|c: char| c.is_ascii_alphabetic()));
        rest = after.trim_start_matches(|c| !ends_host(c));
    }
    pieces.push(rest);

    let ends_word = |c: char| c.is_whitespace() || c.is_control() || "()[]<>'\",".contains(c);
    let mut parts = Vec::new();
    for piece in pieces.iter().flat_map(|piece| piece.split(['/', '?', '&', '#', ';'])) {
        for word in percent_decode_str(piece).decode_utf8_lossy().split(ends_word) {
            // An `=` ends a name, unless it is padding.
            let value = word
                .split_once('=')
                .map(|(_, value)| value)
                .filter(|value| !value.trim_matches('=').is_empty());
            // A dot starts an extension or ends a sentence, unless it is the `separator` of a prefix.
            let word = value.unwrap_or(word);
            let ends = word.match_indices('.').map(|(at, _)| at).chain([word.len()]);
            parts.extend(ends.take(2).filter(|&end| end > 0).map(|end| word[..end].to_owned()));
        }
    }
    parts
}
