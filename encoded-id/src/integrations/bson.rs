//! An id as its key in `doc!`, for bson 3 and bson 2. Each value is the one that `Stored` writes.

use crate::entity::Entity;
use crate::id::{Id, Keyed};
use crate::key::{KeyRef, PartType, Repr};
use crate::plaintext::Plaintext;
use crate::reference::Ref;

/// The exponent 0, in the bits of a `Decimal128`.
const WHOLE_DECIMAL: u128 = 6176 << 113;

macro_rules! impls {
    ($partner:ident) => {
        const _: () = {
            use ::$partner::{Bson, Decimal128};

            fn part(key: KeyRef<'_>, ty: PartType) -> Bson {
                match key {
                    KeyRef::Integer(key) if matches!(ty, PartType::I16 | PartType::I32) => {
                        Bson::Int32(key as i32)
                    }
                    // BSON has no `u64`. As a decimal, a key past `i64::MAX` finds no other row.
                    KeyRef::Integer(key) => key.try_into().map(Bson::Int64).unwrap_or_else(|_| {
                        Decimal128::from_bytes((WHOLE_DECIMAL | key as u128).to_le_bytes()).into()
                    }),
                    KeyRef::Text(key) => key.into(),
                    #[cfg(feature = "uuid")]
                    KeyRef::Uuid(key) => ::$partner::Uuid::from_bytes(key.into_bytes()).into(),
                    KeyRef::ObjectId(key) => Bson::ObjectId(key.into()),
                    KeyRef::Tuple(_) => unreachable!("no part is a tuple"),
                }
            }

            fn whole<K: Repr>(key: &K) -> Bson {
                let types = K::PARTS;
                if types.is_tuple() {
                    key.view().parts().zip(types.types()).map(|(key, &ty)| part(key, ty)).collect()
                } else {
                    part(key.view(), types.first())
                }
            }

            impls!(@from Id, Ref, Plaintext);
        };
    };
    (@from $($ty:ident),*) => {$(
        impl<E: Entity> From<$ty<E>> for Bson {
            fn from(id: $ty<E>) -> Self {
                whole(id.key())
            }
        }
    )*};
}

#[cfg(feature = "bson")]
impls!(bson);
#[cfg(feature = "bson2")]
impls!(bson2);
