//! To rusqlite, an id is its key.

use rusqlite::types::{FromSql, FromSqlError, FromSqlResult, ToSql, ToSqlOutput, ValueRef};

use super::column::column_trait;
use crate::format::Cause;
use crate::id::Keyed;
use crate::{Entity, Id, Plaintext, Ref};

fn read<E: Entity<Key: FromSql>>(value: ValueRef<'_>) -> FromSqlResult<Id<E>> {
    E::Key::column_result(value).map(Id::from_db_id).map_err(|error| match error {
        // rusqlite's own error would quote the key.
        FromSqlError::OutOfRange(_) => {
            FromSqlError::Other(E::__CODEC.refusal(Cause::KeyOfAnotherType).into())
        }
        error => error,
    })
}

column_trait!(WritableKey: ToSql);
column_trait!(ReadableKey: FromSql);

macro_rules! by_key {
    ($($ty:ident),*) => {$(
        impl<E: Entity<Key: WritableKey>> ToSql for $ty<E> {
            fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
                self.key().to_sql()
            }
        }

        impl<E: Entity<Key: ReadableKey>> FromSql for $ty<E> {
            fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
                read::<E>(value).map(Self::from)
            }
        }
    )*};
}

by_key!(Id, Ref, Plaintext);
