//! The fixed text around a key: a prefix, a namespace or a template.

use core::fmt::{self, Display, Write};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Frame {
    /// In two parts, such as a prefix and its separator, because a `const` cannot join them.
    pub before: [&'static str; 2],
    pub after: &'static str,
}

impl Frame {
    pub(crate) const NONE: Self = Self { before: ["", ""], after: "" };

    /// With no prefix there is no separator either.
    pub(crate) const fn prefix(prefix: &'static str, separator: &'static str) -> Self {
        if prefix.is_empty() { Self::NONE } else { Self { before: [prefix, separator], after: "" } }
    }

    pub(crate) const fn namespace(namespace: &'static str) -> Self {
        Self { before: [namespace, ":"], after: "" }
    }

    #[inline]
    pub(crate) const fn before_len(&self) -> usize {
        self.before[0].len() + self.before[1].len()
    }

    #[inline]
    pub(crate) const fn len(&self) -> usize {
        self.before_len() + self.after.len()
    }

    /// A byte of what comes before the key, and zero past its end.
    pub(crate) const fn before_byte(&self, index: usize) -> u8 {
        let [first, second] = self.before;
        match index.checked_sub(first.len()) {
            None => first.as_bytes()[index],
            Some(index) if index < second.len() => second.as_bytes()[index],
            Some(_) => 0,
        }
    }

    /// Whether both frames put the same text around a key, however `before` is split.
    pub(crate) const fn is(&self, other: &Self) -> bool {
        let mut index = 0;
        while index < self.before_len() && self.before_byte(index) == other.before_byte(index) {
            index += 1;
        }
        index == self.before_len()
            && index == other.before_len()
            && crate::message::same_text(self.after, other.after)
    }

    /// `text` without the frame, or `None` if it does not have the frame.
    #[inline(always)]
    pub fn strip<'a>(&self, text: &'a str) -> Option<&'a str> {
        // Comparing an empty string can be slow: see `OptionText`.
        let strip = |text: &'a str, part: &str| {
            if part.is_empty() { Some(text) } else { text.strip_prefix(part) }
        };
        let text = strip(strip(text, self.before[0])?, self.before[1])?;
        if self.after.is_empty() { Some(text) } else { text.strip_suffix(self.after) }
    }

    /// A regular expression for `key` in this frame.
    pub(crate) fn pattern(&self, key: impl Display, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.before.iter().try_for_each(|part| literal_pattern(part, f))?;
        key.fmt(f)?;
        literal_pattern(self.after, f)
    }

    /// Writes the frame around `inner`, in backticks and on one line.
    pub(crate) fn describe(&self, inner: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = ["`", self.before[0], self.before[1], inner, self.after, "`"];
        text.into_iter().flat_map(str::chars).try_for_each(|c| {
            if c.is_control() { c.escape_default().fmt(f) } else { f.write_char(c) }
        })
    }
}

/// A regular expression for `text` alone. Engines differ on which characters a backslash may escape,
/// but all read `\x2d`.
pub(crate) fn literal_pattern(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    text.chars().try_for_each(|c| match c {
        'A'..='Z' | 'a'..='z' | '0'..='9' | '_' | '\u{80}'.. => f.write_char(c),
        _ => write!(f, "\\x{:02x}", c as u8),
    })
}
