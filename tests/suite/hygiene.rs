//! The derives in awkward surroundings. The `editions` packages compile this file too.

#![forbid(unused_qualifications, unsafe_code)]
#![deny(warnings, clippy::pedantic, missing_docs, unused_results, trivial_casts, unused_lifetimes)]

use encoded_id::{AnyId, Entity, Id, Key, Ref};

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Generic<'a, T: ?Sized, const N: usize = 1>
where
    T: PartialEq,
{
    id: Id<Self>,
    value: &'a T,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", max_key = 100, accept(name = "Address"))]
struct AnyKey<K: Key> {
    id: K,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct NeverSerialized<'a, T> {
    id: i32,
    _value: Option<&'a T>,
}

#[derive(Entity)]
#[entity(pk = "type")]
#[entity(name = "Scheme")]
#[entity(zero_point = 0x8756_a6dc)]
struct Keyword {
    r#type: i64,
}

#[derive(Entity)]
#[entity(pk = "r#type", zero_point = 0x8756_a6dc)]
struct Scheme {
    #[cfg(any())]
    r#type: f64,
    #[cfg(not(any()))]
    r#type: u32,
    #[cfg(any())]
    gone: NoSuchType,
}

macro_rules! table {
    ($name:ident { $field:ident: $key:ty }, $pk:literal, $label:expr, $($option:meta),*) => {
        #[derive(Entity)]
        #[entity(pk = $pk, name = $label, $($option),*)]
        struct $name {
            $field: $key,
        }
    };
}

table!(FromMacro { key: i16 }, "key", "Scheme", max_key = 50, accept(format = "raw"));

type RowKey = i64;
type OwnId = Id<AliasedId>;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct AliasedKey {
    id: RowKey,
    #[deprecated]
    _old: (),
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct AliasedId {
    id: OwnId,
    parent: Option<Ref<Self>>,
}

mod private {
    /// Its key is its own business.
    #[derive(encoded_id::Entity)]
    #[entity(pk = "id", name = "Scheme")]
    pub struct Row {
        id: i32,
    }

    pub const ROW: Row = Row { id: 42 };
}

#[allow(dead_code, non_camel_case_types)]
mod shadowed {
    mod core {}
    mod std {}
    mod encoded_id {}
    struct Result;
    struct Option;
    struct Some;
    struct None;
    struct Ok;
    struct From;
    struct String;
    struct str;
    struct u32;
    struct usize;
    #[allow(unused_macros)]
    macro_rules! panic {
        () => {};
    }

    #[derive(::encoded_id::Entity)]
    #[entity(pk = "id", name = "Scheme", max_key = 100, accept(format = "global"))]
    pub struct Row {
        pub id: i32,
    }

    #[derive(::encoded_id::Entity)]
    #[entity(name = "Scheme")]
    pub struct RowId(pub i32);

    #[derive(::encoded_id::AnyId)]
    pub enum Node {
        Row(::encoded_id::Id<Row>),
    }
}

#[forbid(deprecated)]
mod forbidding {
    #[derive(encoded_id::Entity)]
    #[entity(pk = "id", name = "Scheme")]
    pub struct Row {
        #[deprecated]
        pub id: i32,
        #[deprecated]
        pub parent: Option<encoded_id::Id<Self>>,
    }

    #[derive(encoded_id::AnyId)]
    pub enum Node {
        Row(encoded_id::Id<Row>),
    }
}

mod own_types {
    #[derive(encoded_id::Entity)]
    #[entity(name = "Scheme")]
    pub(super) struct PrivateId(pub(super) super::RowKey);

    #[derive(encoded_id::Entity)]
    #[entity(pk = "id", ids_of = "PrivateId")]
    pub struct Row {
        pub(super) id: PrivateId,
    }
}

#[deprecated]
#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Deprecated {
    id: Id<Deprecated>,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct HoldsDeprecated {
    id: i32,
    #[expect(deprecated, reason = "to be covered in the expansion too")]
    old: Option<Id<Deprecated>>,
}

#[derive(AnyId)]
enum Node {
    #[deprecated]
    Scheme(Id<Scheme>),
}

#[test]
#[allow(deprecated)]
fn all_give_the_same_id() {
    let ids = [
        Generic::<str> { id: Id::from_db_id(42), value: "" }.id().encode(),
        AnyKey { id: 42u64 }.id().encode(),
        NeverSerialized::<()> { id: 42, _value: None }.id().encode(),
        Keyword { r#type: 42 }.id().encode(),
        Scheme { r#type: 42 }.id().encode(),
        FromMacro { key: 42 }.id().encode(),
        AliasedKey { id: 42, _old: () }.id().encode(),
        AliasedId { id: Id::from_db_id(42), parent: None }.id().encode(),
        private::ROW.id().encode(),
        forbidding::Row { id: 42, parent: None }.id().encode(),
        Deprecated { id: Id::from_db_id(42) }.id().encode(),
        HoldsDeprecated { id: 42, old: None }.id().encode(),
        shadowed::Row { id: 42 }.id().encode(),
        shadowed::RowId(42).id().encode(),
        own_types::Row { id: own_types::PrivateId(42) }.id().encode(),
    ];
    assert_eq!(ids, ["h1am9g"; 15]);
    assert_eq!(
        Node::Scheme(Id::from_db_id(42)).global_id(),
        shadowed::Node::Row(Id::from_db_id(42)).global_id()
    );
    assert_eq!(forbidding::Node::Row(Id::from_db_id(42)).global_id(), "U2NoZW1lOmgxYW05Zw==");
}
