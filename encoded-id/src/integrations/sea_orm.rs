//! To SeaORM, an id is its key.

use std::string::String;

use sea_orm::sea_query::postgres_array::NotU8;
use sea_orm::sea_query::{ArrayType, ColumnType, Nullable, ValueType, ValueTypeErr};
use sea_orm::{
    ActiveValue, ColIdx, DbErr, IntoActiveValue, QueryResult, TryFromU64, TryGetError, TryGetable,
    Value,
};

use super::column::column_trait;
use crate::id::Keyed;
use crate::{Entity, Id, Plaintext, Ref};

column_trait!(WritableKey: Into<Value>);
column_trait!(TypedKey: ValueType);
column_trait!(ReadableKey: TryGetable);

macro_rules! by_key {
    ($($ty:ident),*) => {$(
        impl<E: Entity<Key: WritableKey>> From<$ty<E>> for Value {
            fn from(id: $ty<E>) -> Self {
                Self::from(&id)
            }
        }

        impl<E: Entity<Key: WritableKey>> From<&$ty<E>> for Value {
            fn from(id: &$ty<E>) -> Self {
                id.key().clone().into()
            }
        }

        impl<E: Entity<Key: TypedKey>> ValueType for $ty<E> {
            fn try_from(value: Value) -> Result<Self, ValueTypeErr> {
                <E::Key as ValueType>::try_from(value).map(Id::<E>::from_db_id).map(Self::from)
            }

            fn type_name() -> String {
                E::Key::type_name()
            }

            fn array_type() -> ArrayType {
                E::Key::array_type()
            }

            fn column_type() -> ColumnType {
                E::Key::column_type()
            }
        }

        // For `eq_any`.
        impl<E: Entity<Key: NotU8>> NotU8 for $ty<E> {}

        impl<E: Entity<Key: Nullable>> Nullable for $ty<E> {
            fn null() -> Value {
                E::Key::null()
            }
        }

        impl<E: Entity<Key: ReadableKey>> TryGetable for $ty<E> {
            fn try_get_by<I: ColIdx>(row: &QueryResult, index: I) -> Result<Self, TryGetError> {
                E::Key::try_get_by(row, index).map(Id::<E>::from_db_id).map(Self::from)
            }
        }

        impl<E: Entity<Key: TryFromU64>> TryFromU64 for $ty<E> {
            fn try_from_u64(last_insert_id: u64) -> Result<Self, DbErr> {
                E::Key::try_from_u64(last_insert_id).map(Id::<E>::from_db_id).map(Self::from)
            }
        }

        impl<E: Entity<Key: WritableKey>> IntoActiveValue<Self> for $ty<E> {
            fn into_active_value(self) -> ActiveValue<Self> {
                ActiveValue::Set(self)
            }
        }
    )*};
}

by_key!(Id, Ref, Plaintext);
