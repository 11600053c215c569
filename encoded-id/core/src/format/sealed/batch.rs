//! Seals and opens many ids at once. What fails here is left to the path for one id, which says why.

use super::Sealed;
use super::body::{key, plaintext};
use crate::encoded::Encoded;
use crate::format::ff1::{Bits, Ff1, Width};
use crate::format::wire::{Reading, Ring};
use crate::key::{KeyRef, Keys};

/// A multiple of the 8 or 30 blocks that most processors take at a time, and few enough for the stack.
const BATCH: usize = 120;

const WIDTHS: [Width; 3] = [Width::Narrow, Width::Wide, Width::Uuid];

/// Values on their way through the cipher, sorted by width.
struct Lanes {
    values: [[Bits; BATCH]; 3],
    lens: [usize; 3],
}

/// Where in `Lanes` a value is.
type Place = (Width, u8);

impl Lanes {
    const EMPTY: Self = Self { values: [[Bits { high: 0, low: 0 }; BATCH]; 3], lens: [0; 3] };

    #[inline(always)]
    fn push(&mut self, width: Width, bits: Bits) -> Place {
        let len = &mut self.lens[width as usize];
        self.values[width as usize][*len] = bits;
        *len += 1;
        (width, *len as u8 - 1)
    }

    #[inline(always)]
    fn get(&self, (width, index): Place) -> Bits {
        self.values[width as usize][usize::from(index)]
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
        keys: Keys,
        ring: &Ring,
        mut put: impl FnMut(&T, Option<Encoded>),
    ) {
        let (mut lanes, mut places) = (Lanes::EMPTY, [None; BATCH]);
        for items in items.chunks(BATCH) {
            for (item, place) in items.iter().zip(&mut places) {
                let key = view(item)
                    .filter(|&key| !matches!(key, KeyRef::Integer(key) if !keys.contains(key)));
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
        keys: Keys,
        ring: &Ring,
        mut put: impl FnMut(&str, Option<Reading>),
    ) {
        let (mut lanes, mut places) = (Lanes::EMPTY, [None; BATCH]);
        let mut opened = [const { None }; BATCH];
        for texts in texts.chunks(BATCH) {
            for (secret, cipher) in ring.opening().iter().enumerate() {
                for ((text, place), opened) in texts.iter().zip(&mut places).zip(&opened) {
                    let body = opened.is_none().then(|| self.body(text.as_ref())).flatten();
                    *place = match body.and_then(|body| self.ciphertext(body, keys)) {
                        Some((width, Some(bits))) => Some(lanes.push(width, bits)),
                        _ => None,
                    };
                }
                lanes.run::<false>(cipher, self.digest);
                for (place, opened) in places[..texts.len()].iter().zip(&mut opened) {
                    if let Some(place) = *place {
                        *opened =
                            key(place.0, lanes.get(place), keys).map(|key| Reading { key, secret });
                    }
                }
            }
            for (text, opened) in texts.iter().zip(&mut opened) {
                put(text.as_ref(), opened.take());
            }
        }
    }
}
