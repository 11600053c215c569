//! Seals and opens many ids at once. What fails here is left to the path for one id, which says why.

use super::Sealed;
use super::body::{key, plaintext};
use super::ff1::{Bits, Ff1, Width};
use super::ring::Ring;
use crate::encoded::Encoded;
use crate::format::check_key;
use crate::format::shared::wire::Decoded;
use crate::key::{KeyRange, KeyRef, KeyValue};

/// A multiple of the 8 or 30 blocks that most processors take at a time, and few enough for the stack.
const BATCH: usize = 120;

const WIDTHS: [Width; 3] = [Width::Narrow, Width::Wide, Width::Uuid];

/// Values on their way through the cipher, sorted by width.
struct Lanes {
    values: [[Bits; BATCH]; 3],
    lens: [usize; 3],
}

/// Where in `Lanes` a value is.
type LanePosition = (Width, u8);

impl Lanes {
    const EMPTY: Self = Self { values: [[Bits { high: 0, low: 0 }; BATCH]; 3], lens: [0; 3] };

    #[inline(always)]
    fn push(&mut self, width: Width, bits: Bits) -> LanePosition {
        let len = &mut self.lens[width as usize];
        self.values[width as usize][*len] = bits;
        *len += 1;
        (width, *len as u8 - 1)
    }

    #[inline(always)]
    fn get(&self, (width, index): LanePosition) -> Bits {
        self.values[width as usize][usize::from(index)]
    }

    #[inline(always)]
    fn key(&self, place: LanePosition, keys: KeyRange) -> Option<KeyValue> {
        key(place.0, self.get(place), keys)
    }

    /// The values stay until others are pushed over them.
    fn run<const FORWARD: bool>(&mut self, cipher: &Ff1, digest: u64) {
        for ((width, values), len) in WIDTHS.into_iter().zip(&mut self.values).zip(&mut self.lens) {
            if *len > 0 {
                cipher.run_all::<FORWARD, BATCH>(width, digest, &mut values[..*len]);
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
        let (mut lanes, mut places) = (Lanes::EMPTY, [None; BATCH]);
        for items in items.chunks(BATCH) {
            for (item, place) in items.iter().zip(&mut places) {
                let key = view(item).filter(|&key| check_key(key, keys).is_ok());
                *place = key
                    .and_then(|key| plaintext(key).ok())
                    .map(|(width, bits)| lanes.push(width, bits));
            }
            lanes.run::<true>(ring.sealing(), self.digest);
            for (item, place) in items.iter().zip(places) {
                match place {
                    Some(place) => put(item, Some(self.spell(place.0, lanes.get(place)))),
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
        let (mut lanes, mut places) = (Lanes::EMPTY, [None; BATCH]);
        for texts in texts.chunks(BATCH) {
            for (text, place) in texts.iter().zip(&mut places) {
                *place = self.enter(text.as_ref(), keys, &mut lanes);
            }
            lanes.run::<false>(ring.sealing(), self.digest);
            let mut secrets = [0; BATCH];
            for (secret, cipher) in ring.opening().iter().enumerate().skip(1) {
                let (mut again, mut moves) = (Lanes::EMPTY, [None; BATCH]);
                for (index, text) in texts.iter().enumerate() {
                    if let Some(place) =
                        places[index].filter(|&place| lanes.key(place, keys).is_none())
                    {
                        moves[index] =
                            self.enter(text.as_ref(), keys, &mut again).map(|from| (from, place));
                        secrets[index] = secret;
                    }
                }
                again.run::<false>(cipher, self.digest);
                for (from, (width, index)) in moves.into_iter().flatten() {
                    lanes.values[width as usize][usize::from(index)] = again.get(from);
                }
            }
            for ((text, place), &secret) in texts.iter().zip(&places).zip(&secrets) {
                match place.and_then(|place| lanes.key(place, keys)) {
                    Some(key) => {
                        put(text.as_ref(), Some(Decoded { key, secret, is_older: secret != 0 }))
                    }
                    None => put(text.as_ref(), None),
                }
            }
        }
    }

    #[inline(always)]
    fn enter(&self, text: &str, keys: KeyRange, lanes: &mut Lanes) -> Option<LanePosition> {
        let (width, bits) = self.ciphertext(self.body(text)?, keys)?;
        Some(lanes.push(width, bits?))
    }
}
