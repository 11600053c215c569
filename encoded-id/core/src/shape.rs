//! What a format's ids look like. Two formats can read one text only if their shapes meet.

use crate::encoded::MAX_LEN;

pub(crate) const BASE64URL: &[u8; 64] =
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// A set of ASCII characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Chars(u128);

impl Chars {
    pub(crate) const ANY: Self = Self(u128::MAX);
    pub(crate) const DIGITS: Self = Self::of(b"0123456789");
    pub(crate) const LETTERS: Self = Self::of(BASE64URL.split_at(52).0);
    pub(crate) const PADDED_BASE64URL: Self = Self::of(BASE64URL).with(b"=");

    pub(crate) const fn of(characters: &[u8]) -> Self {
        Self(0).with(characters)
    }

    pub(crate) const fn with(mut self, mut characters: &[u8]) -> Self {
        while let [first, rest @ ..] = characters {
            self.0 |= 1 << (*first & 0x7f);
            characters = rest;
        }
        self
    }

    /// These, and the capitals of those that are letters.
    pub(crate) const fn in_any_case(self) -> Self {
        Self(
            self.0
                | (self.0 & Self::of(BASE64URL.split_at(52).0.split_at(26).1).0) >> (b'a' - b'A'),
        )
    }

    #[inline]
    pub const fn has(self, c: char) -> bool {
        c.is_ascii() && self.0 >> c as u32 & 1 == 1
    }

    pub(crate) const fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// What every id starts with.
#[derive(Clone, Copy)]
pub enum Head {
    None,
    /// This and an underscore.
    Prefix(&'static str),
    /// This and a colon, in base64 of either alphabet.
    Base64(&'static str),
}

/// It may take in texts that are no ids, but leaves out none that is.
#[derive(Clone, Copy)]
pub struct Shape {
    pub head: Head,
    /// Whether the prefix is read in any letter case.
    pub(crate) caseless: bool,
    /// What follows the head.
    pub(crate) body: Chars,
    pub(crate) last: Chars,
    /// Every id has one of these somewhere.
    pub(crate) needs: Chars,
    /// The least and greatest length, with the head. The least is past the head.
    pub(crate) len: (usize, usize),
}

impl Shape {
    pub(crate) const ANY_LEN: usize = MAX_LEN;

    pub(crate) const fn new(body: Chars, least: usize, greatest: usize) -> Self {
        Self {
            head: Head::None,
            caseless: false,
            body,
            last: body,
            needs: Chars::ANY,
            len: (least, greatest),
        }
    }

    pub(crate) const fn ending_in(self, last: &[u8]) -> Self {
        Self { last: Chars::of(last), ..self }
    }

    /// The same after `prefix` and an underscore, if there is a prefix.
    pub(crate) const fn after(self, prefix: &'static str) -> Self {
        if prefix.is_empty() {
            return self;
        }
        let head = prefix.len() + 1;
        Self { head: Head::Prefix(prefix), len: (self.len.0 + head, self.len.1 + head), ..self }
    }

    /// Whether some text has both shapes. If any does, one of the least length that both have does.
    pub(crate) const fn meets(&self, other: &Self) -> bool {
        let len = if self.len.0 > other.len.0 { self.len.0 } else { other.len.0 };
        if len > self.len.1 || len > other.len.1 {
            return false;
        }
        let (mut index, mut common) = (0, Chars(0));
        while index < len {
            let here = Chars(self.at(index, len).0 & other.at(index, len).0);
            if here.0 == 0 {
                return false;
            }
            common.0 |= here.0;
            index += 1;
        }
        // A longer text has room for more of the body.
        common.0 |= self.body.0 & other.body.0;
        common.meets(self.needs) && common.meets(other.needs)
    }

    const fn at(&self, index: usize, len: usize) -> Chars {
        match self.head {
            Head::Prefix(prefix) if index < prefix.len() => {
                let own = Chars::of(&[prefix.as_bytes()[index]]);
                if self.caseless { own.in_any_case() } else { own }
            }
            Head::Prefix(prefix) if index == prefix.len() => Chars::of(b"_"),
            Head::Base64(text) if index * 6 < (text.len() + 1) * 8 => {
                base64_at(text, index, self.body)
            }
            _ if index + 1 == len => self.last,
            _ => self.body,
        }
    }
}

/// A byte of `text` and a colon, and zero past their end.
pub(crate) const fn head_byte(text: &str, index: usize) -> u8 {
    if index < text.len() {
        text.as_bytes()[index]
    } else if index == text.len() {
        b':'
    } else {
        0
    }
}

/// The last such character has some bits of what follows the colon, and so is one of the `body`.
const fn base64_at(text: &str, index: usize, body: Chars) -> Chars {
    let (byte, bit) = (index * 6 / 8, index * 6 % 8);
    let window = u16::from_be_bytes([head_byte(text, byte), head_byte(text, byte + 1)]);
    let least = (window >> (10 - bit)) as usize & 63;
    let free_bits = (index * 6 + 6).saturating_sub((text.len() + 1) * 8);
    let found = Chars::of(BASE64URL.split_at(least).1.split_at(1 << free_bits).0);
    match least {
        _ if free_bits > 0 => Chars(found.0 & body.0),
        62 => found.with(b"+"),
        63 => found.with(b"/"),
        _ => found,
    }
}
