//! Ids as people paste them.

use encoded_id_core::format::Format;
use encoded_id_core::format::xor::Xor;
use encoded_id_core::key::{KeyType, Keys};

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

/// Under one of two names, at least, the text is not the wide spelling of a narrow key.
pub fn is_xor_shaped(text: &str) -> bool {
    let keys = Keys { ty: KeyType::I64, max: None };
    let reads = |digest| Format::Xor(Xor { digest, padded: false }).read(text, keys, None).is_ok();
    reads(0) || reads(1 << 62)
}
