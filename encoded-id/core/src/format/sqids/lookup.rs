//! Writes and reads Sqids with lookup tables.
//!
//! Sqids rotates its alphabet by an offset that depends on the number, and starts the id with the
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
use crate::format::shared::numeric::text::{Base, Body, Digits, MAX_DIGITS};

/// How many of a number's spellings `any_blocklist` reads.
const SPELLINGS: usize = 4;

pub(super) struct SqidsLookup {
    min_length: usize,
    blocklist: &'static Blocklist,
    /// The number of offsets, which is the alphabet's length.
    offset_count: Base,
    base: Base,
    /// The first offset to try, indexed by `number % offset_count`.
    first_offsets: Vec<usize>,
    /// The offset of each first character.
    offset_of: [i8; 256],
    rotations: Vec<Rotation>,
}

struct Rotation {
    first: u8,
    digits: Vec<u8>,
    values: [i8; 256],
    /// Enough padding for any id. Its first character is also the separator between two numbers.
    padding: Vec<u8>,
}

impl Sqids {
    #[inline(always)]
    pub(super) fn lookup(&self) -> &'static SqidsLookup {
        static LOOKUPS: FormatCache<(OptionText, usize), SqidsLookup> = FormatCache::new();
        let key @ (alphabet, min_length) =
            (OptionText(self.layout.alphabet), self.layout.min_length);
        let Ok(lookup) = LOOKUPS
            .get(&key, self.hash, || Ok::<_, Infallible>(SqidsLookup::new(alphabet.0, min_length)));
        lookup
    }
}

impl SqidsLookup {
    #[cold]
    fn new(alphabet: &str, min_length: usize) -> Self {
        let mut alphabet = alphabet.as_bytes().to_vec();
        shuffle(&mut alphabet);
        let len = alphabet.len();
        Self {
            min_length,
            blocklist: &BLOCKLIST,
            offset_count: Base::new(len),
            base: Base::new(len - 1),
            first_offsets: alphabet.iter().map(|&c| (usize::from(c) + 1) % len).collect(),
            offset_of: digit_values(&alphabet),
            rotations: (0..len)
                .map(|offset| Rotation::new(&alphabet, offset, min_length))
                .collect(),
        }
    }

    /// The offsets that Sqids tries for `number`, in order.
    #[inline(always)]
    pub(super) fn offsets(&self, number: u64) -> impl Iterator<Item = usize> {
        let first = self.first_offsets[self.offset_count.divide(number).1];
        (first..self.rotations.len()).chain(0..first)
    }

    #[inline(always)]
    pub(super) fn spell<'a>(
        &'a self,
        number: u64,
        offset: usize,
        buffer: &'a mut Digits,
    ) -> Body<'a> {
        let Rotation { first, digits, padding, .. } = &self.rotations[offset];
        let digits = self.base.spell(number, digits, buffer);
        let padding = &padding[..self.min_length.saturating_sub(1 + digits.len())];
        [slice::from_ref(first), digits, padding, &[], &[], &[]]
    }

    #[inline(always)]
    pub(super) fn blocks(&self, body: Body) -> bool {
        self.blocklist.blocks(body)
    }

    /// The number, and whether only another blocklist would give this id. `text` must not be empty.
    #[inline]
    pub(super) fn read(&self, text: &[u8], any_blocklist: bool) -> Result<(u64, bool), Cause> {
        let offset =
            usize::try_from(self.offset_of[usize::from(text[0])]).or(Err(Cause::NeverIssued))?;
        let Rotation { digits, values, padding, .. } = &self.rotations[offset];
        let (number, rest) = self.base.read(&text[1..], values).ok_or(Cause::NeverIssued)?;

        let len = text.len() - rest.len();
        let has_leading_zero = len > 2 && text[1] == digits[0];
        if len == 1
            || has_leading_zero
            || !rest.iter().eq(&padding[..self.min_length.saturating_sub(len)])
        {
            let has_more = len > 1 && rest.get(1).is_some_and(|next| *next != padding[1]);
            return Err(if has_more { Cause::SeveralNumbers } else { Cause::NeverIssued });
        }
        if self.offsets(number).next() == Some(offset)
            && !self.blocks([text, &[], &[], &[], &[], &[]])
        {
            return Ok((number, false));
        }
        self.read_retried(number, offset, any_blocklist).map(|is_older| (number, is_older))
    }

    /// Checks an id that is blocked, or does not use the number's first offset. `Ok(true)` means
    /// that only another blocklist would give it.
    #[cold]
    fn read_retried(&self, number: u64, offset: usize, any_blocklist: bool) -> Result<bool, Cause> {
        let is_free =
            |&offset: &usize| !self.blocks(self.spell(number, offset, &mut [0; MAX_DIGITS]));
        let is_early = || self.offsets(number).take(SPELLINGS).any(|early| early == offset);
        match self.offsets(number).find(is_free) {
            Some(own) if own == offset || any_blocklist && is_early() => Ok(own != offset),
            _ => Err(Cause::NeverIssued),
        }
    }
}

impl Rotation {
    fn new(alphabet: &[u8], offset: usize, min_length: usize) -> Self {
        let mut rotated = alphabet.to_vec();
        rotated.rotate_left(offset);
        rotated.reverse();
        let (mut padding, digits) = (rotated[..1].to_vec(), rotated[1..].to_vec());
        while padding.len() < min_length.max(2) {
            shuffle(&mut rotated);
            padding.extend(&rotated);
        }
        Self { first: alphabet[offset], values: digit_values(&digits), digits, padding }
    }
}

fn shuffle(characters: &mut [u8]) {
    let len = characters.len();
    for (front, back) in (1..len).rev().enumerate() {
        let sum = usize::from(characters[front]) + usize::from(characters[back]);
        characters.swap(front, (front * back + sum) % len);
    }
}
