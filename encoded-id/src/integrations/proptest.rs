//! Arbitrary ids, of keys that have one.

use proptest::prelude::{Arbitrary, BoxedStrategy, Strategy, prop_oneof};

use crate::key::{KeyKind, KeyValue, Repr};
use crate::{Entity, ErrorKind, Id, Plaintext, Ref};

fn keys<E: Entity>() -> BoxedStrategy<Option<E::Key>> {
    let keys = E::__CODEC.keys;
    match keys.parts.first().kind() {
        KeyKind::String => {
            r"\PC{1,40}".prop_map(|key| E::Key::from_value(KeyValue::Text(key))).boxed()
        }
        #[cfg(feature = "uuid")]
        KeyKind::Uuid => (u128::MIN..=u128::MAX)
            .prop_map(|bits| E::Key::from_value(KeyValue::Uuid(uuid::Uuid::from_u128(bits))))
            .boxed(),
        #[cfg(not(feature = "uuid"))]
        KeyKind::Uuid => unreachable!("only the feature makes `Uuid` a key"),
        KeyKind::Integer => {
            // Small keys are spelled differently, and would hardly ever come up among all of them.
            let (least, greatest) = keys.bounds();
            prop_oneof![0..=greatest.min(1_000), least..=greatest]
                .prop_map(|key| E::Key::from_value(KeyValue::Integer(key)))
                .boxed()
        }
    }
}

fn issuable<E: Entity>(key: Option<E::Key>) -> Option<Id<E>> {
    let has_id =
        |id: &Id<E>| !id.try_encode().is_err_and(|error| error.kind() == ErrorKind::InvalidKey);
    key.map(Id::from_db_id).filter(has_id)
}

macro_rules! arbitrary {
    ($($ty:ident),*) => {$(
        impl<E: Entity + 'static> Arbitrary for $ty<E> {
            type Parameters = ();
            type Strategy = BoxedStrategy<Self>;

            fn arbitrary_with((): ()) -> Self::Strategy {
                keys::<E>()
                    .prop_filter_map("the key has no id", |key| issuable::<E>(key).map(Self::from))
                    .boxed()
            }
        }
    )*};
}

arbitrary!(Id, Ref, Plaintext);
