//! To `postgres` and `tokio-postgres`, an id is its key.

use std::boxed::Box;
use std::error::Error;

use bytes::BytesMut;
use postgres_types::{FromSql, IsNull, ToSql, Type, to_sql_checked};

use super::column::column_trait;
use crate::id::Keyed;
use crate::{Entity, Id, Plaintext, Ref};

type Outcome<T> = Result<T, Box<dyn Error + Sync + Send>>;

column_trait!(WritableKey: ToSql);
column_trait!(ReadableKey<'a>: FromSql<'a>);

macro_rules! by_key {
    ($($ty:ident),*) => {$(
        impl<E: Entity<Key: WritableKey>> ToSql for $ty<E> {
            fn to_sql(&self, ty: &Type, out: &mut BytesMut) -> Outcome<IsNull> {
                self.key().to_sql(ty, out)
            }

            fn accepts(ty: &Type) -> bool {
                <E::Key as ToSql>::accepts(ty)
            }

            to_sql_checked!();
        }

        impl<'a, E: Entity<Key: ReadableKey<'a>>> FromSql<'a> for $ty<E> {
            fn from_sql(ty: &Type, raw: &'a [u8]) -> Outcome<Self> {
                E::Key::from_sql(ty, raw).map(Id::<E>::from_db_id).map(Self::from)
            }

            fn accepts(ty: &Type) -> bool {
                <E::Key as FromSql>::accepts(ty)
            }
        }
    )*};
}

by_key!(Id, Ref, Plaintext);
