//! What a format's ids look like. Two formats can read one text only if their shapes meet.

use crate::encoded::MAX_LEN;
use crate::frame::Frame;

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

    /// Adds the capital of each lower-case letter.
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

    pub(crate) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// A set of texts that contains every id of a format, and perhaps other texts too.
#[derive(Clone, Copy)]
pub struct TextShape {
    /// What every id starts and ends with.
    pub frame: Frame,
    /// Whether ids start with `frame.before` in base64 of either alphabet. `frame.after` is then
    /// empty.
    pub(crate) is_base64: bool,
    /// Whether the prefix is read in any letter case.
    pub caseless: bool,
    /// The characters that can occur inside the frame.
    pub body: Chars,
    pub(crate) last: Chars,
    /// Every id has one of these somewhere.
    pub(crate) needs: Chars,
    /// The least and greatest length, with the frame. The least is more than the frame's.
    pub len: (usize, usize),
}

impl TextShape {
    pub(crate) const ANY_LEN: usize = MAX_LEN;

    pub(crate) const fn new(body: Chars, least: usize, greatest: usize) -> Self {
        Self {
            frame: Frame::NONE,
            is_base64: false,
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

    /// The end of `frame` is left out, as its base64 depends on the key's length.
    pub(crate) const fn starting_with_base64(self, frame: Frame) -> Self {
        Self { frame: Frame { after: "", ..frame }, is_base64: true, ..self }
    }

    /// This shape inside `frame`. If it has a frame already, that one becomes part of the body.
    pub(crate) const fn inside(self, frame: Frame) -> Self {
        let len = (self.len.0 + frame.len(), self.len.1 + frame.len());
        if self.frame.len() == 0 {
            return Self { frame, len, ..self };
        }
        let Frame { before: [first, second], after } = self.frame;
        let body = self.body.with(first.as_bytes()).with(second.as_bytes()).with(after.as_bytes());
        let body = if self.caseless { body.in_any_case() } else { body };
        Self { frame, len, body, last: body, caseless: false, ..self }
    }

    /// Whether some text has both shapes.
    pub(crate) const fn meets(&self, other: &Self) -> bool {
        // Past this length, no frame's start overlaps a frame's end. A longer text only has more
        // body, so one such length is enough to try.
        let frames_len = max(self.frame.before_len(), other.frame.before_len())
            + max(self.frame.after.len(), other.frame.after.len());
        let mut len = max(self.len.0, other.len.0);
        while len <= self.len.1 && len <= other.len.1 {
            if self.meets_at(other, len) {
                return true;
            }
            if len > frames_len {
                break;
            }
            len += 1;
        }
        false
    }

    const fn meets_at(&self, other: &Self, len: usize) -> bool {
        let (mut index, mut common) = (0, self.body.within(other.body));
        while index < len {
            let here = self.at(index, len).within(other.at(index, len));
            if here.0 == 0 {
                return false;
            }
            common.0 |= here.0;
            index += 1;
        }
        common.meets(self.needs) && common.meets(other.needs)
    }

    const fn at(&self, index: usize, len: usize) -> Chars {
        let end = len - self.frame.after.len();
        if self.is_base64 && index * 6 < self.frame.before_len() * 8 {
            base64_at(&self.frame, index, self.body)
        } else if index < self.frame.before_len() {
            let own = Chars::of(&[self.frame.before_byte(index)]);
            if self.caseless { own.in_any_case() } else { own }
        } else if index >= end {
            Chars::of(&[self.frame.after.as_bytes()[index - end]])
        } else if index + 1 == end {
            self.last
        } else {
            self.body
        }
    }
}

const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// The characters that can be at `index` in the base64 of `frame.before`. The last position may
/// also hold bits of the key, and is then limited to `body`.
const fn base64_at(frame: &Frame, index: usize, body: Chars) -> Chars {
    let (byte, bit) = (index * 6 / 8, index * 6 % 8);
    let window = u16::from_be_bytes([frame.before_byte(byte), frame.before_byte(byte + 1)]);
    let least = (window >> (10 - bit)) as usize & 63;
    let free_bits = (index * 6 + 6).saturating_sub(frame.before_len() * 8);
    let found = Chars::of(BASE64URL.split_at(least).1.split_at(1 << free_bits).0);
    match least {
        _ if free_bits > 0 => found.within(body),
        62 => found.with(b"+"),
        63 => found.with(b"/"),
        _ => found,
    }
}
