//! To diesel, an id is its key, in any SQL type that the key can have.

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql, Queryable};
use diesel::expression::{AsExpression, TypedExpressionType};
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{SingleValue, SqlType};

use super::column::{column_trait, refuse_tuple};
use crate::id::Keyed;
use crate::{Entity, Id, Plaintext, Ref};

column_trait!(WritableKey<ST, DB: Backend>: ToSql<ST, DB>);
column_trait!(ReadableKey<ST, DB: Backend>: FromSql<ST, DB>);

macro_rules! by_key {
    ($($ty:ident),*) => {$(
        impl<E: Entity<Key: WritableKey<ST, DB>>, ST, DB: Backend> ToSql<ST, DB> for $ty<E> {
            fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
                self.key().to_sql(out)
            }
        }

        impl<E: Entity<Key: ReadableKey<ST, DB>>, ST, DB: Backend> FromSql<ST, DB> for $ty<E> {
            fn from_sql(value: DB::RawValue<'_>) -> deserialize::Result<Self> {
                const { refuse_tuple::<E>() };
                E::Key::from_sql(value).map(Id::<E>::from_db_id).map(Self::from)
            }
        }

        impl<E: Entity, ST: SingleValue, DB: Backend> Queryable<ST, DB> for $ty<E>
        where
            E::Key: ReadableKey<ST, DB>,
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
                const { refuse_tuple::<E>() };
                AsExpression::<ST>::as_expression(E::Key::clone(self.key()))
            }
        }
    )*};
}

by_key!(Id, Ref, Plaintext);
