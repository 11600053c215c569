//! Arbitrary ids, of keys that have one.

use std::fmt::{self, Debug};
use std::vec::Vec;

use encoded_id_core::spec::Tuples;
use proptest::prelude::{Arbitrary, BoxedStrategy, Strategy, prop_oneof};

use crate::key::{KeyKind, KeyRange, KeyValue, Repr, TupleValue};
use crate::{Entity, ErrorKind, Id, Plaintext, Ref};

fn keys<E: Entity>() -> BoxedStrategy<Option<E::Key>> {
    let keys = E::__CODEC.keys;
    if !keys.parts.is_tuple() {
        return part(keys, false).prop_map(|Generated(key)| E::Key::from_value(key)).boxed();
    }
    // Otherwise most tuples would have a negative part, which these formats have no id for.
    let is_unsigned = matches!(E::__CODEC.current.format.kind().spec().tuples, Tuples::OfIntegers);
    let parts = keys.parts.types().iter().map(|&ty| part(KeyRange::of(ty), is_unsigned));
    let tuple = |parts: Vec<Generated>| {
        let mut tuple = TupleValue::default();
        parts.iter().enumerate().for_each(|(index, part)| tuple.set(index, part.0.view()));
        E::Key::from_value(KeyValue::Tuple(tuple))
    };
    parts.collect::<Vec<_>>().prop_map(tuple).boxed()
}

/// Proptest needs `Debug`, which `KeyValue` lacks.
struct Generated(KeyValue);

impl Debug for Generated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

fn part(keys: KeyRange, is_unsigned: bool) -> BoxedStrategy<Generated> {
    let bits = u128::MIN..=u128::MAX;
    match keys.parts.first().kind() {
        KeyKind::Integer => {
            // Small keys are spelled differently, and would hardly ever come up among all of them.
            let (least, greatest) = keys.bounds();
            prop_oneof![0..=greatest.min(1_000), if is_unsigned { 0 } else { least }..=greatest]
                .prop_map(|key| Generated(KeyValue::Integer(key)))
                .boxed()
        }
        KeyKind::String => r"\PC{1,40}".prop_map(|key| Generated(KeyValue::Text(key))).boxed(),
        #[cfg(feature = "uuid")]
        KeyKind::Uuid => {
            bits.prop_map(|bits| Generated(KeyValue::Uuid(uuid::Uuid::from_u128(bits)))).boxed()
        }
        #[cfg(not(feature = "uuid"))]
        KeyKind::Uuid => unreachable!("only the feature makes `Uuid` a key"),
        KeyKind::ObjectId => {
            let key = |bits: u128| std::array::from_fn(|index| bits.to_be_bytes()[4 + index]);
            bits.prop_map(move |bits| Generated(KeyValue::ObjectId(key(bits)))).boxed()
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
