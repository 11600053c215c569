//! The prefix that tells one entity's ids from another's, as in `user_`.

use core::fmt::{self, Display};

use super::cause::{Cause, is_number};
use crate::frame::Frame;
use crate::spec::{FormatOption, OptionKind, OptionRole, Rule};
use crate::text_shape::Chars;

/// The `prefix` option. Each format has a `rule` of its own for the text.
pub(crate) const fn option(role: OptionRole, rule: Rule) -> FormatOption {
    let help = "What comes before the `_`, or the separator";
    FormatOption { name: "prefix", help, kind: OptionKind::Text(rule), role }
}

/// The prefix and its separator. Both are empty if there is none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Prefix(pub(crate) Frame);

#[cfg_attr(not(any(feature = "uuid", feature = "hashids", feature = "sqids")), expect(dead_code))]
impl Prefix {
    pub(crate) const fn new(prefix: &'static str, separator: &'static str) -> Self {
        Self(Frame::prefix(prefix, separator))
    }

    /// Without its separator.
    #[inline(always)]
    pub(crate) const fn text(&self) -> &'static str {
        self.0.before[0]
    }

    /// Why `text` is not this prefix followed by `digits`. If prefix and digits are right, the
    /// length is blamed.
    #[cold]
    pub(crate) fn diagnose(&self, text: &str, digits: Chars) -> Cause {
        // In `user_role_x`, the prefix is `user_role` and not `user`.
        let body = self.0.strip(text).filter(|body| !body.contains('_') || digits.has('_'));
        self.diagnose_body(text, body, digits)
    }

    /// As `diagnose`, where `body` is what follows the prefix, if `text` has the prefix.
    #[cold]
    pub(crate) fn diagnose_body(&self, text: &str, body: Option<&str>, digits: Chars) -> Cause {
        if let Err(cause) = Cause::check_size(text) {
            return cause;
        }
        let [prefix, separator] = self.0.before;
        let is_plain = |c: char| {
            c.is_ascii_alphanumeric()
                || c == '_'
                || digits.has(c)
                || prefix.contains(c)
                || separator.contains(c)
        };
        let stray = body
            .and_then(|body| Cause::stray_from(text, text.len() - body.len(), |c| digits.has(c)));
        match (Cause::stray_character(text, is_plain), body, stray) {
            (Some(cause), ..) => cause,
            _ if is_number(text) => Cause::RawNumber,
            (_, None, _) if !text.contains(separator) && !text.contains('_') => Cause::NoPrefix,
            (_, None, _) => Cause::WrongPrefix,
            (_, Some(body), stray) => stray.unwrap_or(Cause::Length(body.len() as u16)),
        }
    }
}

/// With its separator.
impl Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.before.iter().try_for_each(|part| f.write_str(part))
    }
}
