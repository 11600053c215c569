//! Tests that must fail to compile.

/// `strict` takes an `ObjectId` of either bson for a bare key. The examples differ only in its type.
///
/// ```
/// #[derive(encoded_id::Entity)]
/// #[entity(pk = "id", name = "Order", strict)]
/// struct Order { id: encoded_id::Id<Order>, customer_id: encoded_id::Id<Order> }
/// ```
///
/// ```compile_fail,E0080
/// #[derive(encoded_id::Entity)]
/// #[entity(pk = "id", name = "Order", strict)]
/// struct Order { id: encoded_id::Id<Order>, customer_id: bson::oid::ObjectId }
/// ```
///
/// ```compile_fail,E0080
/// #[derive(encoded_id::Entity)]
/// #[entity(pk = "id", name = "Order", strict)]
/// struct Order { id: encoded_id::Id<Order>, customer_id: Option<bson3::oid::ObjectId> }
/// ```
#[cfg(doctest)]
mod strict {}
