//! OData's literals.

use std::borrow::Cow;
use std::string::String;

use crate::odata::error::{Error, FilterFault};

#[derive(Clone, Copy)]
pub(in crate::odata) struct Literal<'a> {
    pub(in crate::odata) kind: LiteralKind,
    /// As written, quotes and all, but without a number's suffix.
    pub(in crate::odata) text: &'a str,
    pub(in crate::odata) at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::odata) enum LiteralKind {
    Null,
    Boolean,
    Integer,
    Decimal,
    /// In single quotes.
    String,
    /// In double quotes, inside an array or an object.
    JsonString,
    Date,
    DateTime,
    Guid,
    /// A time of day, `INF`, `NaN`, or a typed literal such as `duration'P1D'` or
    /// `Demo.Status'Open'`.
    Other,
}

impl<'a> Literal<'a> {
    /// The value, if this is a string.
    pub(in crate::odata) fn string(&self) -> Result<Option<Cow<'a, str>>, Error> {
        Ok(match self.kind {
            LiteralKind::String => {
                let inner = &self.text[1..self.text.len() - 1];
                Some(if inner.contains('\'') {
                    inner.replace("''", "'").into()
                } else {
                    inner.into()
                })
            }
            LiteralKind::JsonString => {
                let value = serde_json::from_str::<String>(self.text);
                Some(
                    value
                        .map_err(|_| FilterFault::Expected("a valid JSON string").at(self.at))?
                        .into(),
                )
            }
            _ => None,
        })
    }

    /// The `Open` of `Demo.Status'Open'`, if this names one member of an enum.
    pub(in crate::odata) fn enum_member(&self) -> Option<&'a str> {
        let (ty, member) = self.text.strip_suffix('\'')?.split_once('\'')?;
        let is_name = member.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !member.contains([',', '\'']);
        (self.kind == LiteralKind::Other && ty.contains('.') && !ty.starts_with("Edm.") && is_name)
            .then_some(member)
    }
}

impl LiteralKind {
    /// The suffixes that OData 3 has for a decimal and an `Int64`, and that some clients still
    /// write.
    pub(super) fn suffixes(self) -> &'static [char] {
        match self {
            Self::Integer => &['m', 'M', 'l', 'L'],
            Self::Decimal => &['m', 'M'],
            _ => &[],
        }
    }
}

/// The length of the string in single quotes at the start of `text`, if it is closed.
pub(super) fn quoted_len(text: &str) -> Option<usize> {
    let mut len = 0;
    // A doubled quote looks like one string that ends and another that starts.
    while text[len..].starts_with('\'') {
        len += text[len + 1..].find('\'')? + 2;
    }
    Some(len)
}

/// The same for double quotes.
pub(super) fn json_string_len(text: &str) -> Option<usize> {
    let mut escaped = false;
    let end = text.bytes().skip(1).position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    Some(end? + 2)
}

/// The GUID, date, time or number at the start of `text`, and its length.
pub(super) fn unquoted(text: &str) -> Option<(LiteralKind, usize)> {
    let mut scan = Scan(text.as_bytes());
    let kind = if scan.eat("xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx") {
        LiteralKind::Guid
    } else if scan.eat("9999-99-99") {
        if scan.eat("T") {
            let zoned = scan.time() && (scan.eat("Z") || scan.eat("+99:99") || scan.eat("-99:99"));
            zoned.then_some(LiteralKind::DateTime)?
        } else {
            LiteralKind::Date
        }
    } else if scan.time() {
        LiteralKind::Other
    } else {
        scan.number()?
    };
    Some((kind, text.len() - scan.0.len()))
}

struct Scan<'a>(&'a [u8]);

impl Scan<'_> {
    /// Takes text of this shape, where `9` is any digit and `x` any hex digit.
    fn eat(&mut self, pattern: &str) -> bool {
        let fits = |(want, byte): (u8, &u8)| match want {
            b'9' => byte.is_ascii_digit(),
            b'x' => byte.is_ascii_hexdigit(),
            _ => byte.eq_ignore_ascii_case(&want),
        };
        let found = self.0.len() >= pattern.len() && pattern.bytes().zip(self.0).all(fits);
        if found {
            self.0 = &self.0[pattern.len()..];
        }
        found
    }

    /// Takes one of the `starts`, each ending in a digit, and any further digits.
    fn digits(&mut self, starts: &[&str]) -> bool {
        let found = starts.iter().any(|start| self.eat(start));
        while found && self.eat("9") {}
        found
    }

    fn time(&mut self) -> bool {
        let found = self.eat("99:99");
        if found && self.eat(":99") {
            self.digits(&[".9"]);
        }
        found
    }

    fn number(&mut self) -> Option<LiteralKind> {
        if !self.digits(&["9", "-9", "+9"]) {
            return None;
        }
        let fraction = self.digits(&[".9"]);
        let exponent = self.digits(&["e9", "e-9", "e+9"]);
        Some(if fraction || exponent { LiteralKind::Decimal } else { LiteralKind::Integer })
    }
}
