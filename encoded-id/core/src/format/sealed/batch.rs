//! Seals and opens many ids at once. A failure gives `None`, and so does an id that has no `Width`.
//! The caller then tries that id alone.

use super::Sealed;
use super::body::{key, plain_bits};
use super::ff1::{Bits, Ff1, Width};
use super::ring::Ring;
use crate::encoded::Encoded;
use crate::format::check_key;
use crate::format::shared::wire::Decoded;
use crate::key::{KeyRange, KeyRef, KeyValue};

/// A multiple of the 8 or 64 blocks that most processors take at a time, and few enough for the stack.
const BATCH: usize = 128;

/// Values to encrypt or decrypt, grouped by width.
struct WidthGroups {
    values: [[Bits; BATCH]; Width::ALL.len()],
    lens: [usize; Width::ALL.len()],
}

/// A value's group, and its index in that group.
type GroupPosition = (Width, u8);

impl WidthGroups {
    const EMPTY: Self = Self { values: [[Bits { high: 0, low: 0 }; BATCH]; 4], lens: [0; 4] };

    #[inline(always)]
    fn push(&mut self, width: Width, bits: Bits) -> GroupPosition {
        let len = &mut self.lens[width as usize];
        self.values[width as usize][*len] = bits;
        *len += 1;
        (width, *len as u8 - 1)
    }

    #[inline(always)]
    fn get(&self, (width, index): GroupPosition) -> Bits {
        self.values[width as usize][usize::from(index)]
    }

    #[inline(always)]
    fn key(&self, place: GroupPosition, keys: KeyRange) -> Option<KeyValue> {
        key(place.0, self.get(place), keys)
    }

    /// Encrypts or decrypts every group in place, and resets its length. `get` still finds each
    /// result until a `push` overwrites it.
    fn run<const FORWARD: bool>(&mut self, cipher: &Ff1, tweak: u64) {
        for ((width, values), len) in
            Width::ALL.into_iter().zip(&mut self.values).zip(&mut self.lens)
        {
            if *len > 0 {
                cipher.run_all::<FORWARD, BATCH>(width, tweak, &mut values[..*len]);
            }
            *len = 0;
        }
    }
}

impl Sealed {
    /// Gives `put` each item in order, and its id.
    #[inline(always)]
    pub fn seal_all<T>(
        &self,
        (items, view): (&[T], impl Fn(&T) -> Option<KeyRef<'_>>),
        keys: KeyRange,
        ring: &Ring,
        mut put: impl FnMut(&T, Option<Encoded>),
    ) {
        let (mut groups, mut places) = (WidthGroups::EMPTY, [None; BATCH]);
        for items in items.chunks(BATCH) {
            for (item, place) in items.iter().zip(&mut places) {
                let key = view(item).filter(|&key| check_key(key, keys).is_ok());
                *place = key
                    .and_then(|key| plain_bits(key, keys.parts))
                    .map(|(width, bits)| groups.push(width, bits));
            }
            groups.run::<true>(ring.sealing(), self.tweak(keys.parts));
            for (item, place) in items.iter().zip(places) {
                match place {
                    Some(place) => put(item, Some(self.spell(place.0, groups.get(place)))),
                    None => put(item, None),
                }
            }
        }
    }

    /// Gives `put` each text in order, and what it holds.
    #[inline(always)]
    pub fn open_all(
        &self,
        texts: &[impl AsRef<str>],
        keys: KeyRange,
        ring: &Ring,
        mut put: impl FnMut(&str, Option<Decoded>),
    ) {
        let (mut groups, mut places) = (WidthGroups::EMPTY, [None; BATCH]);
        for texts in texts.chunks(BATCH) {
            for (text, place) in texts.iter().zip(&mut places) {
                *place = self.push_ciphertext(text.as_ref(), keys, &mut groups);
            }
            groups.run::<false>(ring.sealing(), self.tweak(keys.parts));
            let mut secrets = [0; BATCH];
            for (secret, cipher) in ring.opening().iter().enumerate().skip(1) {
                let (mut retries, mut moves) = (WidthGroups::EMPTY, [None; BATCH]);
                for (index, text) in texts.iter().enumerate() {
                    if let Some(place) =
                        places[index].filter(|&place| groups.key(place, keys).is_none())
                    {
                        moves[index] = self
                            .push_ciphertext(text.as_ref(), keys, &mut retries)
                            .map(|from| (from, place));
                        secrets[index] = secret;
                    }
                }
                retries.run::<false>(cipher, self.tweak(keys.parts));
                for (from, (width, index)) in moves.into_iter().flatten() {
                    groups.values[width as usize][usize::from(index)] = retries.get(from);
                }
            }
            for ((text, place), &secret) in texts.iter().zip(&places).zip(&secrets) {
                match place.and_then(|place| groups.key(place, keys)) {
                    Some(key) => {
                        put(text.as_ref(), Some(Decoded { key, secret, is_older: secret != 0 }))
                    }
                    None => put(text.as_ref(), None),
                }
            }
        }
    }

    #[inline(always)]
    fn push_ciphertext(
        &self,
        text: &str,
        keys: KeyRange,
        groups: &mut WidthGroups,
    ) -> Option<GroupPosition> {
        let (width, bits) = self.ciphertext(self.body(text)?, keys)?;
        Some(groups.push(width, bits?))
    }
}
