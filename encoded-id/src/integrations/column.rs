//! To a database library an id is one column, which a tuple is not.

/// Defines a trait that holds whenever a library's trait does, so that a key without that trait
/// gets an error that says what to do.
macro_rules! column_trait {
    ($name:ident $(<$($param:tt $(: $limit:path)?),*>)?: $bound:path) => {
        #[diagnostic::on_unimplemented(
            message = "a key of the type `{Self}` is not a column that this database library knows",
            label = "this id cannot be one column",
            note = "a tuple is several columns: bind each part of `id.db_id()`, and read the parts into `Id::from_db_id`",
            note = "any other key needs the library's support for its type, such as its `uuid` feature"
        )]
        pub trait $name $(<$($param $(: $limit)?),*>)?: $bound {}

        #[diagnostic::do_not_recommend]
        impl<$($($param $(: $limit)?,)*)? K: $bound> $name $(<$($param),*>)? for K {}
    };
}

pub(super) use column_trait;

/// For the libraries that would take a tuple as one column, of a PostgreSQL record type.
#[cfg(any(feature = "diesel", feature = "sqlx", feature = "sqlx08"))]
pub(super) const fn refuse_tuple<E: crate::Entity>() {
    assert!(
        !<E::Key as crate::key::Repr>::PARTS.is_tuple(),
        "a tuple is several columns: bind each part of `id.db_id()`, and read the parts into `Id::from_db_id`"
    );
}
