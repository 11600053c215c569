//! Keys of several parts.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::KeyRef;
#[cfg(feature = "alloc")]
use super::{KeyKind, MAX_PARTS};

pub trait Tuple {
    /// `None` past the last part.
    fn part(&self, index: usize) -> Option<KeyRef<'_>>;
}

/// An owned tuple. It allocates only for strings.
#[cfg(feature = "alloc")]
#[derive(Clone, Default, PartialEq, Eq)]
pub struct TupleValue {
    kinds: [Option<KeyKind>; MAX_PARTS],
    /// Each part as a number. That of a string is its start and end in `text`.
    bits: [u128; MAX_PARTS],
    text: String,
}

#[cfg(feature = "alloc")]
impl TupleValue {
    /// Parts are set in order, and each once.
    #[inline(always)]
    pub fn set(&mut self, index: usize, part: KeyRef<'_>) {
        self.kinds[index] = part.kind();
        self.bits[index] = match part {
            KeyRef::Integer(part) => part as u128,
            KeyRef::Text(part) => {
                let start = self.text.len();
                self.text += part;
                (start as u128) << 64 | self.text.len() as u128
            }
            #[cfg(feature = "uuid")]
            KeyRef::Uuid(part) => part.as_u128(),
            KeyRef::ObjectId(part) => {
                let mut bytes = [0; 16];
                bytes[..12].copy_from_slice(&part);
                u128::from_le_bytes(bytes)
            }
            // It has no kind, so the tuple ends here.
            KeyRef::Tuple(_) => 0,
        };
    }
}

#[cfg(feature = "alloc")]
impl Tuple for TupleValue {
    #[inline(always)]
    fn part(&self, index: usize) -> Option<KeyRef<'_>> {
        let bits = *self.bits.get(index)?;
        Some(match self.kinds[index]? {
            KeyKind::Integer => KeyRef::Integer(bits as i128),
            KeyKind::String => {
                KeyRef::Text(&self.text[(bits >> 64) as usize..bits as u64 as usize])
            }
            #[cfg(feature = "uuid")]
            KeyKind::Uuid => KeyRef::Uuid(uuid::Uuid::from_u128(bits)),
            #[cfg(not(feature = "uuid"))]
            KeyKind::Uuid => return None,
            KeyKind::ObjectId => KeyRef::ObjectId(*bits.to_le_bytes().first_chunk()?),
        })
    }
}
