//! Writes and reads Hashids from tables.
//!
//! Hashids shuffles its alphabet for every id. But all its shuffles follow from the salt and the
//! id's first character, the lottery, so they are done once for each lottery. The tests hold this to npm's `hashids`.

use std::env;
use std::string::String;
use std::sync::atomic::{AtomicBool, Ordering};
use std::vec::Vec;

use super::{Hashids, SEPARATORS, Shares};
use crate::format::cause::Cause;
use crate::format::digits::digit_values;
use crate::format::prepared::Prepared;
use crate::shape::Chars;

static HAS_LACKED_SALT: AtomicBool = AtomicBool::new(false);

/// Whether any id has failed for want of its salt.
pub fn has_lacked_salt() -> bool {
    HAS_LACKED_SALT.load(Ordering::Relaxed)
}

pub(super) struct Tables {
    lead: Option<u64>,
    min_length: usize,
    base: Base,
    separators: Chars,
    guards: String,
    is_guard: Chars,
    /// The index of each lottery.
    lottery_of: [i8; 256],
    lotteries: Vec<Lottery>,
}

struct Lottery {
    /// The lottery itself and, if there is a lead, that and a separator.
    head: String,
    digits: Vec<u8>,
    values: [i8; 256],
    /// As much padding as any id needs. Each has the end that is nearest to the middle.
    left: String,
    right: String,
}

impl Hashids {
    #[inline]
    pub(super) fn tables(&self) -> Result<&'static Tables, Cause> {
        static TABLES: Prepared<Hashids, Tables> = Prepared::new();
        TABLES.get(self, self.hash, || {
            let salt = self.full_salt();
            HAS_LACKED_SALT.fetch_or(salt.is_none(), Ordering::Relaxed);
            Ok(Tables::new(self, &salt.ok_or(Cause::NoSalt)?))
        })
    }

    /// An empty variable is most likely one that a deployment failed to fill in.
    fn full_salt(&self) -> Option<Vec<u32>> {
        let end = match self.salt_env {
            _ if self.withheld.is_some() => return None,
            "" => String::new(),
            variable => env::var(variable).ok().filter(|end| !end.is_empty())?,
        };
        Some(self.salt.chars().chain(end.chars()).map(u32::from).collect())
    }
}

impl Tables {
    #[cold]
    fn new(format: &Hashids, salt: &[u32]) -> Self {
        let (all, shares) = (format.layout.alphabet.as_bytes(), Shares::of(format.layout.digits));
        let mut separators: Vec<_> =
            SEPARATORS.iter().copied().filter(|c| all.contains(c)).collect();
        let is_new =
            |&(index, c): &(usize, u8)| !SEPARATORS.contains(&c) && !all[..index].contains(&c);
        let mut digits: Vec<_> =
            all.iter().copied().enumerate().filter(is_new).map(|(_, c)| c).collect();

        shuffle(&mut separators, salt);
        separators.extend(digits.drain(..shares.borrowed));
        shuffle(&mut digits, salt);
        let source = if shares.is_cramped { &mut separators } else { &mut digits };
        let guards: Vec<_> = source.drain(..shares.guards).collect();

        let lottery = |&lottery| Lottery::new(format, salt, lottery, digits.clone(), &separators);
        Self {
            lead: format.lead,
            min_length: format.layout.min_length,
            base: Base::new(digits.len()),
            separators: Chars::of(&separators),
            guards: text(&guards),
            is_guard: Chars::of(&guards),
            lottery_of: digit_values(&digits),
            lotteries: digits.iter().map(lottery).collect(),
        }
    }

    /// Gives the id to `put`, in parts.
    #[inline]
    pub(super) fn write(&self, key: u64, mut put: impl FnMut(&str)) {
        let seed = self.lead.map_or(key % 100, |lead| lead % 100 + key % 101) as u32;
        let base = self.lotteries.len();
        let lottery = &self.lotteries[self.base.divide(seed.into()).1];
        let buffer = &mut [0; 64];
        let (head, number) = (&*lottery.head, self.base.spell(key, &lottery.digits, buffer));

        let missing = self.min_length.saturating_sub(head.len() + number.len());
        if missing == 0 {
            put(head);
            return put(number);
        }
        let guard = |index: usize| {
            let c = head.bytes().chain(number.bytes()).nth(index).unwrap_or_default();
            let at = ((seed + u32::from(c)) % self.guards.len() as u32) as usize;
            &self.guards[at..=at]
        };
        // Padding comes a whole alphabet at a time, and what is too much is cut from both ends.
        let padding = missing.saturating_sub(2);
        let rounds = padding.div_ceil(base);
        let left = rounds * base.div_ceil(2) - (rounds * base - padding) / 2;

        put(&lottery.left[lottery.left.len() - left..]);
        put(guard(0));
        put(head);
        put(number);
        if missing > 1 {
            put(guard(1));
            put(&lottery.right[..padding - left]);
        }
    }

    /// `text` is ASCII.
    #[inline]
    pub(super) fn read(&self, text: &str) -> Result<u64, Cause> {
        let mut parts = text.as_bytes().split(|&c| self.is_guard.has(c.into()));
        let first = parts.next();
        let middle = parts.next().or(first).unwrap_or_default();
        let index =
            middle.first().and_then(|&c| usize::try_from(self.lottery_of[usize::from(c)]).ok());
        let lottery = &self.lotteries[index.ok_or(Cause::NeverIssued)?];
        let number = middle.strip_prefix(lottery.head.as_bytes()).ok_or(Cause::WrongLead)?;

        let mut key = 0u64;
        for &c in number {
            let Ok(digit) = u64::try_from(lottery.values[usize::from(c)]) else {
                return Err(if self.separators.has(c.into()) {
                    Cause::SeveralNumbers
                } else {
                    Cause::NeverIssued
                });
            };
            let shifted = key.checked_mul(self.lotteries.len() as u64);
            key = shifted.and_then(|key| key.checked_add(digit)).ok_or(Cause::OutOfRange)?;
        }
        let mut rest = Some(text);
        self.write(key, |part| rest = rest.and_then(|rest| rest.strip_prefix(part)));
        if rest == Some("") { Ok(key) } else { Err(Cause::NeverIssued) }
    }
}

impl Lottery {
    fn new(
        format: &Hashids,
        salt: &[u32],
        lottery: u8,
        mut digits: Vec<u8>,
        separators: &[u8],
    ) -> Self {
        let next_number = |digits: &mut Vec<u8>| {
            let salt = [&[lottery.into()], salt, &code_points(digits)].concat();
            shuffle(digits, &salt);
        };
        let mut head = text(&[lottery]);
        next_number(&mut digits);
        if let Some(lead) = format.lead {
            head += Base::new(digits.len()).spell(lead, &digits, &mut [0; 64]);
            let pick = lead % u64::from(head.as_bytes()[1]);
            head.push(separators[pick as usize % separators.len()].into());
            next_number(&mut digits);
        }

        let (mut padding, mut left, mut right) = (digits.clone(), String::new(), String::new());
        while left.len() + right.len() < format.layout.min_length {
            let salt = code_points(&padding);
            shuffle(&mut padding, &salt);
            let (after, before) = padding.split_at(padding.len() / 2);
            left.insert_str(0, &text(before));
            right += &text(after);
        }
        Self { head, values: digit_values(&digits), digits, left, right }
    }
}

/// A number of digits, which is below 128.
#[derive(Clone, Copy)]
struct Base {
    value: u64,
    reciprocal: u64,
}

impl Base {
    fn new(value: usize) -> Self {
        Self { value: value as u64, reciprocal: u64::MAX / value as u64 + 1 }
    }

    /// Multiplying is faster, and exact while the number times the base fits 64 bits.
    #[inline]
    fn divide(self, number: u64) -> (u64, usize) {
        let quotient = match number >> 57 {
            0 => ((u128::from(number) * u128::from(self.reciprocal)) >> 64) as u64,
            _ => number / self.value,
        };
        (quotient, (number - quotient * self.value) as usize)
    }

    #[inline]
    fn spell<'a>(self, mut number: u64, digits: &[u8], buffer: &'a mut [u8; 64]) -> &'a str {
        let mut start = buffer.len();
        loop {
            let (rest, digit) = self.divide(number);
            (number, start) = (rest, start - 1);
            buffer[start] = digits[digit];
            if number == 0 {
                return str::from_utf8(&buffer[start..]).unwrap_or_default();
            }
        }
    }
}

fn shuffle(characters: &mut [u8], salt: &[u32]) {
    let mut sum = 0;
    for (place, (index, &code)) in (1..characters.len()).rev().zip(salt.iter().enumerate().cycle())
    {
        sum += code as usize;
        characters.swap(place, (code as usize + index + sum) % place);
    }
}

fn code_points(ascii: &[u8]) -> Vec<u32> {
    ascii.iter().copied().map(u32::from).collect()
}

fn text(ascii: &[u8]) -> String {
    ascii.iter().copied().map(char::from).collect()
}
