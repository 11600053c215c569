//! A column's name, in which letter case and the spaces around it do not count.

use std::fmt::{self, Display};

pub struct ColumnName<'a> {
    pub text: &'a str,
    pub lower_case: String,
    ascii: Vec<u8>,
}

impl<'a> ColumnName<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            lower_case: text.trim().to_lowercase(),
            ascii: letters_and_digits(text.as_bytes()).collect(),
        }
    }

    pub fn matches(&self, text: &str) -> bool {
        text.trim().to_lowercase() == self.lower_case
    }

    /// Rules out nearly every other cell at its first byte, whatever its quotes and encoding.
    #[inline]
    pub fn may_be(&self, cell: &[u8]) -> bool {
        let starts_otherwise = matches!((cell.first(), self.ascii.first()), (Some(first), Some(own))
            if first.is_ascii_alphanumeric() && first.to_ascii_lowercase() != *own);
        !starts_otherwise && self.has_letters_and_digits_of(cell)
    }

    fn has_letters_and_digits_of(&self, cell: &[u8]) -> bool {
        letters_and_digits(cell).eq(self.ascii.iter().copied())
    }
}

#[inline]
fn letters_and_digits(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(u8::to_ascii_lowercase)
}

impl Display for ColumnName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.text)
    }
}
