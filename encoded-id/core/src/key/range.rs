//! Which keys an entity can have.

use super::types::NO_INTEGERS;
use super::{KeyParts, PartType};

/// The keys that an entity can have: a type, narrowed by `max_key`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct KeyRange {
    pub parts: KeyParts,
    pub max: Option<u64>,
}

impl KeyRange {
    /// Every key of one type.
    #[inline]
    pub const fn of(ty: PartType) -> Self {
        Self { parts: KeyParts::one(ty), max: None }
    }

    #[inline]
    pub const fn up_to(self, max: Option<u64>) -> Self {
        match (self.max, max) {
            (Some(own), Some(max)) if own < max => self,
            (_, Some(_)) => Self { max, ..self },
            (_, None) => self,
        }
    }

    #[inline]
    pub const fn bounds(self) -> (i128, i128) {
        match self.max {
            Some(max) => (0, max as i128),
            None if self.parts.is_tuple() => NO_INTEGERS,
            None => self.parts.first().bounds(),
        }
    }

    #[inline]
    pub const fn contains(self, key: i128) -> bool {
        let (min, max) = self.bounds();
        min <= key && key <= max
    }

    /// Whether any of these keys is wide: above `i32::MAX`, so that it is encoded in 64 bits.
    #[inline]
    pub const fn reach_wide(self) -> bool {
        self.bounds().1 > i32::MAX as i128
    }

    /// What 64 bits of two's complement mean to this key type.
    #[inline]
    pub const fn wide_value(self, bits: u64) -> i128 {
        if matches!(self.parts.first(), PartType::U64) { bits as i128 } else { bits as i64 as i128 }
    }
}
