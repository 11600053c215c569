//! Writes and reads Sqids with lookup tables.
//!
//! Sqids rotates its alphabet by an offset that depends on the numbers, and starts the id with the
//! character at that offset. If the id spells a blocked word, it tries the next offset. Digits and
//! padding depend only on the offset, so we compute them once for each offset. The tests compare
//! the results with the `sqids` crate.

use std::convert::Infallible;
use std::slice;
use std::vec::Vec;

use super::Sqids;
use super::blocklist::{BLOCKLIST, Blocklist};
use crate::format::shared::cause::Cause;
use crate::format::shared::digits::digit_values;
use crate::format::shared::numeric::OptionText;
use crate::format::shared::numeric::cache::FormatCache;
use crate::format::shared::numeric::text::{Base, Body, DigitOrder, MAX_SEVERAL};

/// How many of a number's spellings `any_blocklist` reads.
const SPELLINGS: usize = 4;

pub(super) struct SqidsLookup {
    min_length: usize,
    blocklist: &'static Blocklist,
    /// The number of offsets, which is the alphabet's length.
    offset_count: Base,
    base: Base,
    /// What a number adds to the first offset to try, indexed by `number % offset_count`.
    offset_steps: Vec<usize>,
    /// The offset of each first character.
    offset_of: [i8; 256],
    rotations: Vec<Rotation>,
}

struct Rotation {
    first: u8,
    /// For each number of the key but the last, with the separator that follows it.
    earlier: Vec<(DigitOrder, u8)>,
    last: DigitOrder,
    /// Enough padding for any id. Its first character is also the separator before another number.
    padding: Vec<u8>,
}

impl Sqids {
    /// For keys of `count` numbers.
    #[inline(always)]
    pub(super) fn lookup(&self, count: usize) -> &'static SqidsLookup {
        static LOOKUPS: FormatCache<(OptionText, usize, usize), SqidsLookup> = FormatCache::new();
        let key @ (alphabet, min_length, _) =
            (OptionText(self.layout.alphabet), self.layout.min_length, count);
        let Ok(lookup) = LOOKUPS.get(&key, self.hash, || {
            Ok::<_, Infallible>(SqidsLookup::new(alphabet.0, min_length, count))
        });
        lookup
    }
}

impl SqidsLookup {
    #[cold]
    fn new(alphabet: &str, min_length: usize, count: usize) -> Self {
        let mut alphabet = alphabet.as_bytes().to_vec();
        shuffle(&mut alphabet);
        let len = alphabet.len();
        Self {
            min_length,
            blocklist: &BLOCKLIST,
            offset_count: Base::new(len),
            base: Base::new(len - 1),
            offset_steps: alphabet.iter().map(|&c| (usize::from(c) + 1) % len).collect(),
            offset_of: digit_values(&alphabet),
            rotations: (0..len)
                .map(|offset| Rotation::new(&alphabet, offset, min_length, count))
                .collect(),
        }
    }

    /// The offsets that Sqids tries for `numbers`, in order.
    #[inline(always)]
    pub(super) fn offsets(&self, numbers: &[u64]) -> impl Iterator<Item = usize> + use<> {
        let step = |number| self.offset_steps[self.offset_count.divide(number).1];
        let mut first = step(numbers[0]);
        for (index, &number) in numbers.iter().enumerate().skip(1) {
            first = self.offset_count.divide((first + step(number) + index) as u64).1;
        }
        (first..self.rotations.len()).chain(0..first)
    }

    #[inline(always)]
    pub(super) fn spell<'a>(
        &'a self,
        numbers: &[u64],
        offset: usize,
        buffer: &'a mut [u8],
    ) -> Body<'a> {
        let (Rotation { first, earlier, last, padding }, count) =
            (&self.rotations[offset], numbers.len());
        let mut start = self.base.spell(numbers[count - 1], &last.digits, buffer);
        for (&number, (order, separator)) in numbers[..count - 1].iter().zip(earlier).rev() {
            buffer[start - 1] = *separator;
            start = self.base.spell(number, &order.digits, &mut buffer[..start - 1]);
        }
        let digits = &buffer[start..];
        let padding = &padding[..self.min_length.saturating_sub(1 + digits.len())];
        [slice::from_ref(first), digits, padding, &[], &[], &[]]
    }

    #[inline(always)]
    pub(super) fn blocks(&self, body: Body) -> bool {
        self.blocklist.blocks(body)
    }

    /// Fills in `numbers`, and returns whether only another blocklist would give this id. `text`
    /// must not be empty.
    #[inline(always)]
    pub(super) fn read(
        &self,
        text: &[u8],
        numbers: &mut [u64],
        any_blocklist: bool,
    ) -> Result<bool, Cause> {
        let offset =
            usize::try_from(self.offset_of[usize::from(text[0])]).or(Err(Cause::NeverIssued))?;
        let (Rotation { earlier, last, padding, .. }, count) =
            (&self.rotations[offset], numbers.len());
        let mut rest = &text[1..];
        for (number, (order, separator)) in numbers[..count - 1].iter_mut().zip(earlier) {
            (*number, rest) = self.number(rest, order)?;
            rest = rest.strip_prefix(slice::from_ref(separator)).ok_or(Cause::PartCount)?;
        }
        (numbers[count - 1], rest) = self.number(rest, last)?;

        if !rest.iter().eq(&padding[..self.min_length.saturating_sub(text.len() - rest.len())]) {
            let has_more = rest.get(1).is_some_and(|next| *next != padding[1]);
            return Err(if has_more { Cause::SeveralNumbers } else { Cause::NeverIssued });
        }
        if self.offsets(numbers).next() == Some(offset)
            && !self.blocks([text, &[], &[], &[], &[], &[]])
        {
            return Ok(false);
        }
        self.read_retried(numbers, offset, any_blocklist)
    }

    /// The number that `text` starts with, and what follows it.
    #[inline(always)]
    fn number<'a>(&self, text: &'a [u8], order: &DigitOrder) -> Result<(u64, &'a [u8]), Cause> {
        let (number, rest) = self.base.read(text, &order.values).ok_or(Cause::NeverIssued)?;
        match text.len() - rest.len() {
            0 => Err(Cause::NeverIssued),
            2.. if text[0] == order.digits[0] => Err(Cause::NeverIssued),
            _ => Ok((number, rest)),
        }
    }

    /// Checks an id that is blocked, or does not use the numbers' first offset. `Ok(true)` means
    /// that only another blocklist would give it.
    #[cold]
    fn read_retried(
        &self,
        numbers: &[u64],
        offset: usize,
        any_blocklist: bool,
    ) -> Result<bool, Cause> {
        let is_free =
            |&offset: &usize| !self.blocks(self.spell(numbers, offset, &mut [0; MAX_SEVERAL]));
        let is_early = || self.offsets(numbers).take(SPELLINGS).any(|early| early == offset);
        match self.offsets(numbers).find(is_free) {
            Some(own) if own == offset || any_blocklist && is_early() => Ok(own != offset),
            _ => Err(Cause::NeverIssued),
        }
    }
}

impl Rotation {
    fn new(alphabet: &[u8], offset: usize, min_length: usize, count: usize) -> Self {
        let mut rotated = alphabet.to_vec();
        rotated.rotate_left(offset);
        rotated.reverse();
        let mut earlier = Vec::new();
        for _ in 1..count {
            earlier.push((DigitOrder::new(&rotated[1..]), rotated[0]));
            shuffle(&mut rotated);
        }
        let (mut padding, last) = (rotated[..1].to_vec(), DigitOrder::new(&rotated[1..]));
        while padding.len() < min_length.max(2) {
            shuffle(&mut rotated);
            padding.extend(&rotated);
        }
        Self { first: alphabet[offset], earlier, last, padding }
    }
}

fn shuffle(characters: &mut [u8]) {
    let len = characters.len();
    for (front, back) in (1..len).rev().enumerate() {
        let sum = usize::from(characters[front]) + usize::from(characters[back]);
        characters.swap(front, (front * back + sum) % len);
    }
}
