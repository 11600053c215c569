//! What an id and its wrappers have in common.

/// An `Id`, or a wrapper of one. Integrations borrow the key through this trait, and make a value
/// from a key through `From<Id<E>>`.
pub(crate) trait Keyed {
    type Key;

    fn key(&self) -> &Self::Key;
}

/// Compares and hashes by key. A derive would require the same traits of `E`.
macro_rules! compare_by_key {
    ($ty:ident) => {
        impl<E: Entity> PartialEq for $ty<E> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.key() == other.key()
            }
        }

        impl<E: Entity> Eq for $ty<E> {}

        impl<E: Entity> PartialOrd for $ty<E> {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<E: Entity> Ord for $ty<E> {
            #[inline]
            fn cmp(&self, other: &Self) -> core::cmp::Ordering {
                self.key().cmp(other.key())
            }
        }

        impl<E: Entity> core::hash::Hash for $ty<E> {
            #[inline]
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                core::hash::Hash::hash(self.key(), state);
            }
        }
    };
}

pub(crate) use compare_by_key;
