//! Writes and reads Hashids with lookup tables.
//!
//! Hashids shuffles its alphabet for every id. The shuffles depend only on the salt and the id's
//! first character, which Hashids calls the lottery, so we do them once for each lottery. The tests
//! compare the results with npm's `hashids`.

use std::string::String;
use std::sync::atomic::{AtomicBool, Ordering};
use std::vec::Vec;
use std::{env, slice, vec};

use super::{AlphabetSplit, Hashids, Parameters, separators_and_others};
use crate::format::shared::cause::Cause;
use crate::format::shared::digits::digit_values;
use crate::format::shared::numeric::cache::FormatCache;
use crate::format::shared::numeric::text::{Base, Body, DigitOrder, MAX_DIGITS};
use crate::key::MAX_PARTS;

static HAS_LACKED_SALT: AtomicBool = AtomicBool::new(false);

/// Whether any id has failed because its salt was missing.
pub fn has_lacked_salt() -> bool {
    HAS_LACKED_SALT.load(Ordering::Relaxed)
}

pub(super) struct HashidsLookup {
    base: Base,
    separators: Vec<u8>,
    guards: Vec<u8>,
    is_guard: [bool; 256],
    /// For each byte, its index in `lotteries`, or -1.
    lottery_of: [i8; 256],
    lotteries: Vec<Lottery>,
}

struct Lottery {
    /// The lottery character and then, if there is a `lead`, the lead and a separator.
    head: Vec<u8>,
    /// For each number of the key but the last.
    earlier: Vec<DigitOrder>,
    last: DigitOrder,
    /// Enough padding for any id. An id takes the end of `left` and the start of `right`.
    left: Vec<u8>,
    right: Vec<u8>,
}

impl Hashids {
    /// For keys of `count` numbers.
    #[inline(always)]
    pub(super) fn lookup(&self, count: usize) -> Result<&'static HashidsLookup, Cause> {
        static LOOKUPS: [FormatCache<Parameters, HashidsLookup>; MAX_PARTS] =
            [const { FormatCache::new() }; MAX_PARTS];
        LOOKUPS[count - 1].get(&self.parameters, self.hash, || {
            let salt = self.parameters.full_salt();
            HAS_LACKED_SALT.fetch_or(salt.is_none(), Ordering::Relaxed);
            Ok(HashidsLookup::new(&self.parameters, count, &salt.ok_or(Cause::NoSalt)?))
        })
    }
}

impl Parameters {
    /// `salt` followed by the value of `salt_env`, or `None` if either is unavailable. An empty
    /// variable counts as unset, as a deployment most likely failed to fill it in.
    fn full_salt(&self) -> Option<Vec<u32>> {
        let end = match (self.salt_env.0, self.given_end) {
            _ if self.salt_hash.is_some() => return None,
            ("", _) => String::new(),
            (variable, given) => given
                .map_or_else(|| env::var(variable).ok(), |end| Some(end.0.into()))
                .filter(|end| !end.is_empty())?,
        };
        Some(self.salt.0.chars().chain(end.chars()).map(u32::from).collect())
    }
}

impl HashidsLookup {
    #[cold]
    fn new(parameters: &Parameters, count: usize, salt: &[u32]) -> Self {
        let split = AlphabetSplit::of(parameters.alphabet.0, parameters.seps.0);
        let (separators, digits) =
            separators_and_others(Some(parameters.alphabet.0), Some(parameters.seps.0));
        let (mut separators, mut digits): (Vec<_>, Vec<_>) =
            (separators.collect(), digits.collect());

        shuffle(&mut separators, salt);
        separators.extend(digits.drain(..split.extra_separators));
        shuffle(&mut digits, salt);
        let source = if split.guards_from_separators { &mut separators } else { &mut digits };
        let guards: Vec<_> = source.drain(..split.guards).collect();

        let lottery =
            |&lottery| Lottery::new(parameters, count, salt, lottery, digits.clone(), &separators);
        Self {
            base: Base::new(digits.len()),
            is_guard: digit_values(&guards).map(|value| value >= 0),
            guards,
            lottery_of: digit_values(&digits),
            lotteries: digits.iter().map(lottery).collect(),
            separators,
        }
    }

    /// `parameters` must be those that `self` was built from. They are passed in because for an
    /// entity they are constants, so the compiler drops the code for a lead or padding that it
    /// lacks.
    #[inline(always)]
    pub(super) fn write<'a>(
        &'a self,
        parameters: &Parameters,
        numbers: &[u64],
        buffer: &'a mut [u8],
    ) -> Body<'a> {
        let (first_place, last) = (usize::from(parameters.lead.is_some()), numbers.len() - 1);
        let mut seed = parameters.lead.map_or(0, |lead| lead % 100);
        for (index, number) in numbers.iter().enumerate() {
            seed += number % (100 + first_place + index) as u64;
        }
        let lottery = &self.lotteries[self.base.divide(seed).1];
        let mut start = self.base.spell(numbers[last], &lottery.last.digits, buffer);
        for (index, &number) in numbers[..last].iter().enumerate().rev() {
            let end = start - 1;
            start = self.base.spell(number, &lottery.earlier[index].digits, &mut buffer[..end]);
            buffer[end] = separator(&self.separators, number, buffer[start], first_place + index);
        }
        let (head, number) = (&*lottery.head, &buffer[start..]);

        let missing = parameters.min_length.saturating_sub(head.len() + number.len());
        if missing == 0 {
            return [&[], &[], head, number, &[], &[]];
        }
        let guard = |c: u8| {
            let at = (seed as u32 + u32::from(c)) % self.guards.len() as u32;
            slice::from_ref(&self.guards[at as usize])
        };
        let last_guard = if missing > 1 { guard(*head.get(1).unwrap_or(&number[0])) } else { &[] };
        // Padding comes a whole alphabet at a time, and what is too much is cut from both ends.
        let (base, padding) = (self.lotteries.len(), missing.saturating_sub(2));
        let rounds = self.base.divide((padding + base - 1) as u64).0 as usize;
        let left = rounds * base.div_ceil(2) - (rounds * base - padding) / 2;
        let (left, right) =
            (&lottery.left[lottery.left.len() - left..], &lottery.right[..padding - left]);
        [left, guard(head[0]), head, number, last_guard, right]
    }

    /// Fills in `numbers`. `buffer` is as for `write`.
    #[inline(always)]
    pub(super) fn read(
        &self,
        parameters: &Parameters,
        text: &[u8],
        numbers: &mut [u64],
        buffer: &mut [u8],
    ) -> Result<(), Cause> {
        let mut parts = text.split(|&c| self.is_guard[usize::from(c)]);
        let first = parts.next();
        let middle = parts.next().or(first).unwrap_or_default();
        let index =
            middle.first().and_then(|&c| usize::try_from(self.lottery_of[usize::from(c)]).ok());
        let lottery = &self.lotteries[index.ok_or(Cause::NeverIssued)?];
        let mut rest = middle.strip_prefix(&*lottery.head).ok_or(Cause::WrongLead)?;

        let last = numbers.len() - 1;
        for (number, order) in numbers[..last].iter_mut().zip(&lottery.earlier) {
            (*number, rest) = self.base.read(rest, &order.values).ok_or(Cause::OutOfRange)?;
            rest = rest.get(1..).ok_or(Cause::PartCount)?;
        }
        (numbers[last], rest) =
            self.base.read(rest, &lottery.last.values).ok_or(Cause::OutOfRange)?;
        match rest {
            [] if is_body(text, self.write(parameters, numbers, buffer)) => Ok(()),
            [next, ..] if self.separators.contains(next) => Err(Cause::SeveralNumbers),
            _ => Err(Cause::NeverIssued),
        }
    }
}

impl Lottery {
    fn new(
        parameters: &Parameters,
        count: usize,
        salt: &[u32],
        lottery: u8,
        mut digits: Vec<u8>,
        separators: &[u8],
    ) -> Self {
        let next_number = |digits: &mut Vec<u8>| {
            let salt = [&[lottery.into()], salt, &code_points(digits)].concat();
            shuffle(digits, &salt);
        };
        let mut head = vec![lottery];
        next_number(&mut digits);
        if let Some(lead) = parameters.lead {
            let mut buffer = [0; MAX_DIGITS];
            let start = Base::new(digits.len()).spell(lead, &digits, &mut buffer);
            head.extend(&buffer[start..]);
            head.push(separator(separators, lead, buffer[start], 0));
            next_number(&mut digits);
        }
        let mut earlier = Vec::new();
        for _ in 1..count {
            earlier.push(DigitOrder::new(&digits));
            next_number(&mut digits);
        }

        let (mut padding, mut left, mut right) = (digits.clone(), Vec::new(), Vec::new());
        while left.len() + right.len() < parameters.min_length {
            let salt = code_points(&padding);
            shuffle(&mut padding, &salt);
            let (after, before) = padding.split_at(padding.len() / 2);
            left = [before, &left].concat();
            right.extend(after);
        }
        Self { head, earlier, last: DigitOrder::new(&digits), left, right }
    }
}

/// What follows `number`, which is at `place` among the id's numbers and starts with `first_digit`.
#[inline(always)]
fn separator(separators: &[u8], number: u64, first_digit: u8, place: usize) -> u8 {
    let pick = number % (u64::from(first_digit) + place as u64);
    separators[(pick as u32 % separators.len() as u32) as usize]
}

/// Whether `text` is the parts of `body`, one after the other.
#[inline(always)]
fn is_body(mut text: &[u8], body: Body) -> bool {
    // A loop and not `==`, which can be slow for an empty part (see `OptionText`). The parts are
    // short.
    let starts_with = |part: &[u8]| {
        let head = text.split_off(..part.len());
        head.is_some_and(|head| head.iter().zip(part).all(|(a, b)| a == b))
    };
    body.into_iter().all(starts_with) && text.is_empty()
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
