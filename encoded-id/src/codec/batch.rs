//! Many ids at once, with the results that each would have alone.

use alloc::vec::Vec;

use super::{Codec, Parsed};
use crate::encoded::Encoded;
use crate::error::Error;
use crate::format::Cause;
#[cfg(feature = "sealed")]
use crate::format::{Format, Ring};
use crate::key::KeyRef;

impl Codec {
    /// `view` borrows an item's key, or gives `None` if the key is not of the entity's key type.
    #[inline(always)]
    pub(crate) fn encode_all<T>(
        &'static self,
        items: &[T],
        view: impl Fn(&T) -> Option<KeyRef<'_>>,
    ) -> Vec<Result<Encoded, Error>> {
        let encode_one = |item: &T| match view(item) {
            Some(key) => self.encode(key, None),
            None => Err(self.refusal(Cause::KeyOfAnotherType)),
        };
        #[cfg(feature = "sealed")]
        if let Format::Sealed(format) = &self.current.format
            && self.rolled_back().is_none()
            && let Some(ring) = Ring::current(None, &mut None)
        {
            let mut ids = Vec::with_capacity(items.len());
            format.seal_all(
                (items, &view),
                self.keys,
                ring,
                #[inline(always)]
                |item, id| match id {
                    Some(id) => ids.push(Ok(id)),
                    None => ids.push(cold_call(|| encode_one(item))),
                },
            );
            return ids;
        }
        items.iter().map(encode_one).collect()
    }

    #[inline(always)]
    pub(crate) fn parse_all<T>(
        &'static self,
        texts: &[impl AsRef<str>],
        finish: impl Fn(Parsed) -> Result<T, Error>,
    ) -> Vec<Result<T, Error>> {
        let parse_one = |text: &str| self.parse(text, None).and_then(&finish);
        #[cfg(feature = "sealed")]
        if let Format::Sealed(format) = &self.current.format
            && let Some(ring) = Ring::current(None, &mut None)
        {
            let mut read = Vec::with_capacity(texts.len());
            format.open_all(
                texts,
                self.keys,
                ring,
                #[inline(always)]
                |text, decoded| match decoded {
                    Some(decoded) if !decoded.is_older => {
                        read.push(finish(Parsed { key: decoded.key, legacy: None }))
                    }
                    Some(decoded) => {
                        cold_call(|| read.push(finish(self.track_legacy(&self.current, decoded))))
                    }
                    None => cold_call(|| read.push(parse_one(text))),
                },
            );
            return read;
        }
        texts.iter().map(|text| parse_one(text.as_ref())).collect()
    }
}

/// Keeps a rare case out of a batch's loop. Inlined, it makes every result pass through memory.
#[cfg(feature = "sealed")]
#[cold]
#[inline(never)]
fn cold_call<T>(work: impl FnOnce() -> T) -> T {
    work()
}
