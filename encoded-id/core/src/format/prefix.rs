//! A prefix that may be left out.

use core::fmt::{self, Display};

use super::cause::{Cause, is_number};
use crate::shape::Chars;

/// It is empty if there is none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Prefix(pub(super) &'static str);

#[cfg_attr(not(any(feature = "uuid", feature = "hashids", feature = "sqids")), expect(dead_code))]
impl Prefix {
    /// What follows the prefix and its underscore.
    #[inline(always)]
    pub(super) fn strip(self, text: &str) -> Option<&str> {
        if self.0.is_empty() { Some(text) } else { text.strip_prefix(self.0)?.strip_prefix('_') }
    }

    /// Why `text` is not this prefix and then some of `digits`. If it is, its length is to blame.
    #[cold]
    pub(super) fn diagnose(self, text: &str, digits: Chars) -> Cause {
        if let Err(cause) = Cause::check_size(text) {
            return cause;
        }
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || digits.has(c);
        let body = self.strip(text);
        let stray = body
            .and_then(|body| Cause::stray_from(text, text.len() - body.len(), |c| digits.has(c)));
        match (Cause::stray_character(text, is_plain), body, stray) {
            (Some(cause), ..) => cause,
            _ if is_number(text) => Cause::RawNumber,
            (_, None, _) if !text.contains('_') => Cause::NoPrefix,
            (_, None, _) => Cause::WrongPrefix,
            (_, Some(body), _) if body.contains('_') && !digits.has('_') => Cause::WrongPrefix,
            (_, Some(body), stray) => stray.unwrap_or(Cause::Length(body.len() as u16)),
        }
    }
}

/// With its underscore.
impl Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { Ok(()) } else { write!(f, "{}_", self.0) }
    }
}
