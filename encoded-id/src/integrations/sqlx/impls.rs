//! To sqlx, on any backend, an id is its key.

use super::Buffer;
use super::partner::encode::IsNull;
use super::partner::error::BoxDynError;
use super::partner::postgres::{PgHasArrayType, PgTypeInfo};
use super::partner::{Database, Decode, Encode, Type};
use crate::id::Keyed;
use crate::integrations::column::{column_trait, refuse_tuple};
use crate::{Entity, Id, Plaintext, Ref};

column_trait!(TypedKey<DB: Database>: Type<DB>);
column_trait!(WritableKey<'q, DB: Database>: Encode<'q, DB>);
column_trait!(ReadableKey<'r, DB: Database>: Decode<'r, DB>);

macro_rules! by_key {
    ($($ty:ident),*) => {$(
        impl<E: Entity<Key: TypedKey<DB>>, DB: Database> Type<DB> for $ty<E> {
            fn type_info() -> DB::TypeInfo {
                E::Key::type_info()
            }

            fn compatible(ty: &DB::TypeInfo) -> bool {
                E::Key::compatible(ty)
            }
        }

        impl<'q, E: Entity<Key: WritableKey<'q, DB>>, DB: Database> Encode<'q, DB> for $ty<E> {
            fn encode_by_ref(&self, out: &mut Buffer<'q, DB>) -> Result<IsNull, BoxDynError> {
                self.key().encode_by_ref(out)
            }

            fn produces(&self) -> Option<DB::TypeInfo> {
                self.key().produces()
            }

            fn size_hint(&self) -> usize {
                self.key().size_hint()
            }
        }

        impl<'r, E: Entity<Key: ReadableKey<'r, DB>>, DB: Database> Decode<'r, DB> for $ty<E> {
            fn decode(value: DB::ValueRef<'r>) -> Result<Self, BoxDynError> {
                const { refuse_tuple::<E>() };
                E::Key::decode(value).map(Id::<E>::from_db_id).map(Self::from)
            }
        }

        impl<E: Entity<Key: PgHasArrayType>> PgHasArrayType for $ty<E> {
            fn array_type_info() -> PgTypeInfo {
                E::Key::array_type_info()
            }

            fn array_compatible(ty: &PgTypeInfo) -> bool {
                E::Key::array_compatible(ty)
            }
        }
    )*};
}

by_key!(Id, Ref, Plaintext);

#[cfg(feature = "odata")]
mod filter {
    use std::any::Any;
    use std::string::String;

    use uuid::Uuid;

    use super::super::partner::postgres::types::Oid;
    use super::{BoxDynError, Buffer, Database, Encode, IsNull, PgTypeInfo, Type};
    use crate::odata::SqlValue;

    /// Only a default: `produces` gives each value its own type.
    impl<DB: Database> Type<DB> for SqlValue
    where
        String: Type<DB>,
    {
        fn type_info() -> DB::TypeInfo {
            String::type_info()
        }
    }

    impl<'q, DB: Database> Encode<'q, DB> for SqlValue
    where
        String: Encode<'q, DB> + Type<DB>,
        i64: Encode<'q, DB> + Type<DB>,
        f64: Encode<'q, DB> + Type<DB>,
        bool: Encode<'q, DB> + Type<DB>,
        Uuid: Encode<'q, DB> + Type<DB>,
    {
        fn encode_by_ref(&self, buffer: &mut Buffer<'q, DB>) -> Result<IsNull, BoxDynError> {
            match self {
                Self::Text(value) => value.encode_by_ref(buffer),
                Self::Integer(value) => value.encode_by_ref(buffer),
                Self::Float(value) => value.encode_by_ref(buffer),
                Self::Boolean(value) => value.encode_by_ref(buffer),
                Self::Guid(value) => value.encode_by_ref(buffer),
            }
        }

        fn produces(&self) -> Option<DB::TypeInfo> {
            Some(match self {
                Self::Text(_) => text::<DB>(),
                Self::Integer(_) => i64::type_info(),
                Self::Float(_) => f64::type_info(),
                Self::Boolean(_) => bool::type_info(),
                Self::Guid(_) => Uuid::type_info(),
            })
        }
    }

    /// PostgreSQL is left to infer a string's type, so that a `citext` column compares as one.
    fn text<DB: Database>() -> DB::TypeInfo
    where
        String: Type<DB>,
    {
        const UNKNOWN: Oid = Oid(705);
        let mut info = String::type_info();
        // One generic impl serves every backend, so PostgreSQL is recognized at run time.
        if let Some(postgres) = (&mut info as &mut dyn Any).downcast_mut() {
            *postgres = PgTypeInfo::with_oid(UNKNOWN);
        }
        info
    }
}
