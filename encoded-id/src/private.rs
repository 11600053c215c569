//! What generated code uses. None of it is public API.

#[cfg(feature = "alloc")]
pub use alloc::string::String;
pub use core::convert::From;
pub use core::mem::swap;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, i16, i32, i64, str, u8, u32, u64, usize};
pub use core::result::Result;
pub use core::unreachable;

#[cfg(feature = "bson")]
pub use bson::oid::ObjectId;
#[cfg(all(feature = "bson2", not(feature = "bson")))]
pub use bson2::oid::ObjectId;
pub use encoded_id_core::message::same_text;
pub use encoded_id_core::spec::{Setting, Settings};
#[cfg(feature = "serde")]
pub use serde::{Deserialize, Deserializer, Serializer};
#[cfg(feature = "uuid")]
pub use uuid::Uuid;

#[cfg(feature = "alloc")]
pub use crate::any_id::{Dispatch, PublicDispatch};
pub use crate::codec::check::{Variant, check_variant};
pub use crate::codec::{Codec, Form};
#[cfg(any(feature = "patch", feature = "odata"))]
pub use crate::fields::probe::{Classify, FieldOtherwise, link, type_of};
#[cfg(any(feature = "patch", feature = "odata"))]
pub use crate::fields::*;
#[cfg(feature = "patch")]
pub use crate::fields::{
    ordered::{KeepValue, Ordered, Tried},
    snapshot::Snapshot,
};
pub use crate::format::{Format, FormatKind};
pub use crate::id::{IdLike, unwrap_or_panic};
pub use crate::id_member::IdMember;
#[cfg(all(feature = "serde", feature = "alloc"))]
pub use crate::integrations::serde::any_id::{StoredVariant, deserialize_any_id, serialize_any_id};
pub use crate::key::{KeyParts, KeyRange, PartType, Repr};
pub use crate::probe::ids_of::SharedPrimaryKey;
pub use crate::probe::leak::{LeakCheck, Serialize};
pub use crate::probe::part::{KeyOfCodes, NamesKey, PartField, SameKey, require_part};
pub use crate::probe::primary_key::{DefaultKey, OrStandIn, PrimaryKey, WrappedKey};
pub use crate::probe::{Otherwise, Probe};

/// Fails the build if a check returned a message.
#[doc(hidden)]
#[macro_export]
macro_rules! __fail_on {
    ($check:expr) => {
        if let ::core::option::Option::Some(message) = $check {
            ::core::panic!("{}", message.as_str())
        }
    };
}

pub use __fail_on as fail_on;

/// Defines `name! { { then } else { otherwise } }`, so that the derive needs no features.
macro_rules! switch {
    ($d:tt $name:ident as $alias:ident, $condition:meta) => {
        #[cfg($condition)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
                    ({ $d($d on:tt)* } $d(else { $d($d off:tt)* })?) => { $d($d on)* };
                }

        #[cfg(not($condition))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
                    ({ $d($d on:tt)* } $d(else { $d($d off:tt)* })?) => { $d($d($d off)*)? };
                }

        pub use $name as $alias;
    };
}

switch!($ __if_alloc as if_alloc, feature = "alloc");
switch!($ __if_bson as if_bson, any(feature = "bson", feature = "bson2"));
switch!($ __if_hashids as if_hashids, feature = "hashids");
switch!($ __if_patch as if_patch, feature = "patch");
switch!($ __if_sealed as if_sealed, feature = "sealed");
switch!($ __if_serde as if_serde, feature = "serde");
switch!($ __if_sqids as if_sqids, feature = "sqids");
switch!($ __if_fields as if_fields, any(feature = "patch", feature = "odata"));
switch!($ __if_uuid as if_uuid, feature = "uuid");
