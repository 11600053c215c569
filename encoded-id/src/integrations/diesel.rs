//! To diesel, an id is its key, in any SQL type that the key can have.

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql, Queryable};
use diesel::expression::{AsExpression, TypedExpressionType};
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{SingleValue, SqlType};

use crate::id::Keyed;
use crate::{Entity, Id, Plaintext, Ref};

macro_rules! by_key {
    ($($ty:ident),*) => {$(
        impl<E: Entity<Key: ToSql<ST, DB>>, ST, DB: Backend> ToSql<ST, DB> for $ty<E> {
            fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
                self.key().to_sql(out)
            }
        }

        impl<E: Entity<Key: FromSql<ST, DB>>, ST, DB: Backend> FromSql<ST, DB> for $ty<E> {
            fn from_sql(value: DB::RawValue<'_>) -> deserialize::Result<Self> {
                E::Key::from_sql(value).map(Id::<E>::from_db_id).map(Self::from)
            }
        }

        impl<E: Entity, ST: SingleValue, DB: Backend> Queryable<ST, DB> for $ty<E>
        where
            E::Key: FromSql<ST, DB>,
        {
            type Row = Self;

            fn build(row: Self) -> deserialize::Result<Self> {
                Ok(row)
            }
        }

        by_key!(@expression $ty<E>, &$ty<E>, &&$ty<E>);
    )*};
    (@expression $($ty:ty),*) => {$(
        impl<E: Entity, ST: SqlType + TypedExpressionType> AsExpression<ST> for $ty
        where
            E::Key: AsExpression<ST>,
        {
            type Expression = <E::Key as AsExpression<ST>>::Expression;

            fn as_expression(self) -> Self::Expression {
                AsExpression::<ST>::as_expression(E::Key::clone(self.key()))
            }
        }
    )*};
}

by_key!(Id, Ref, Plaintext);
