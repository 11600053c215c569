//! A service's own `struct PostId(i32)`, and structs with `ids_of`.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::str::FromStr;

use encoded_id::odata::{self, Dialect, filter_to_sql, rewrite_filter};
use encoded_id::{AnyId, Entity, Error, ErrorKind, Id, Ref, patch};
use encoded_id_tests::{SECRET, entity, ring};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use crate::id;
use crate::patch::parse;

#[derive(Entity, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[entity(name = "Scheme", max_key = 1000)]
struct PostId(i32);

#[derive(Entity, Clone, Copy, PartialEq)]
#[entity(name = "Address", max_key = 1000)]
struct UserId(i64);

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", ids_of = "PostId", strict)]
struct Post {
    id: PostId,
    parent_id: Option<PostId>,
    author_id: UserId,
    related_ids: Vec<PostId>,
    reply_to: Option<Ref<Post>>,
    prefs: Prefs,
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Prefs {
    editor: UserId,
    votes: BTreeMap<PostId, u8>,
}

fn post() -> Post {
    let prefs = Prefs { editor: UserId(1), votes: [(PostId(1), 5)].into() };
    let related_ids = vec![PostId(1)];
    Post {
        id: PostId(42),
        parent_id: None,
        author_id: UserId(1),
        related_ids,
        reply_to: None,
        prefs,
    }
}

#[track_caller]
fn is_like_its_id<T, Twin>(own: T)
where
    T: Entity + Display + Debug + FromStr<Err = Error> + Serialize + DeserializeOwned,
    T: From<Id<T>> + Into<Id<T>> + Clone + PartialEq,
    Twin: Entity<Key = T::Key>,
{
    let twin = Id::<Twin>::from_db_id(own.db_id());
    assert_eq!(format!("{own} {own:>50} {own:?}"), format!("{twin} {twin:>50} {twin:?}"));
    assert_eq!(twin.to_string().parse(), Ok(own.clone()));
    assert_eq!("\n".parse::<T>().unwrap_err(), Id::<Twin>::parse("\n").unwrap_err());
    assert_eq!(json!(own), json!(twin));
    assert_eq!(serde_json::from_value::<T>(json!(twin)).unwrap(), own);
    let bytes = postcard::to_allocvec(&twin).unwrap();
    assert_eq!(postcard::to_allocvec(&own).unwrap(), bytes);
    assert_eq!(postcard::from_bytes::<T>(&bytes).unwrap(), own);
    assert_eq!(T::from(own.clone().into()), own);
    assert_eq!(own.id().global_id(), twin.global_id());
}

#[test]
fn an_id_type_has_the_ids_of_any_format() {
    let _guard = ring(SECRET).enter();
    type Alias = u64;
    macro_rules! check {
        ($key:ty = $value:expr $(, $($options:tt)*)?) => {{
            #[derive(Entity, Clone, PartialEq)]
            #[entity(name = "Row", $($($options)*)?)]
            struct Own($key);
            entity!(Twin: $key, name = "Row", $($($options)*)?);
            is_like_its_id::<Own, Twin>(Own($value));
        }};
    }
    check!(i16 = -7);
    check!(Alias = u64::MAX, padded);
    check!(i64 = 42, format = "sealed", prefix = "row", caseless);
    check!(Uuid = Uuid::max(), format = "sealed", prefix = "row");
    check!(Uuid = Uuid::max(), format = "typeid", prefix = "row");
    check!(u32 = 42, format = "hashids", salt = "pepper");
    check!(i32 = 42, format = "sqids", min_length = 8);
    check!(String = "a/b".into(), format = "base64url");
    check!(String = "a/b".into(), format = "global");
    check!(i32 = 42, format = "raw");
}

#[test]
fn it_shows_no_key_and_reads_none() {
    assert_eq!(format!("{0} {0:?}", PostId(42)), "h1am9g Scheme(h1am9g)");
    let error = serde_json::from_str::<PostId>("765").unwrap_err().to_string();
    assert!(error.contains("invalid Scheme id") && !error.contains("765"), "{error}");
    assert!(!format!("{:?}", PostId(7_654_321)).contains("7654321"));
    assert_eq!("II_vVw".parse::<PostId>().unwrap_err().kind(), ErrorKind::OutOfRange);
}

#[test]
fn it_accepts_older_forms() {
    #[derive(Entity, PartialEq)]
    #[entity(name = "Scheme", accept(format = "raw"))]
    struct Migrating(i32);

    for old in [json!(42), json!("42"), json!("h1am9g")] {
        assert_eq!(serde_json::from_value::<Migrating>(old).unwrap(), Migrating(42));
    }
    assert!(Id::<Migrating>::parse_tracked("42").unwrap().should_redirect());
}

#[test]
fn it_is_a_variant_of_an_any_id() {
    #[derive(AnyId, Debug, PartialEq)]
    #[entity(public_ids)]
    enum Node {
        Post(PostId),
        User(Id<UserId>),
    }
    let node = Node::from(PostId(42));
    assert_eq!(node.try_encode().unwrap(), "h1am9g");
    assert_eq!(Node::from_global_id(&node.global_id()), Ok(Node::Post(PostId(42))));
    assert_eq!(["h1am9g", "II_vVw"].map(str::parse), [Ok(node), Ok(Node::User(id(1)))]);
}

#[test]
fn ids_of_takes_the_id_type_or_an_id_of_either() {
    #[derive(Entity)]
    #[entity(pk = "id", ids_of = "UserId")]
    struct Own {
        id: Id<Self>,
    }
    #[derive(Entity)]
    #[entity(pk = "id", ids_of = "self::UserId")]
    struct Theirs<T> {
        id: Id<UserId>,
        _extra: T,
    }
    entity!(Row: String, name = "Row", format = "base64url");
    #[derive(Entity)]
    #[entity(pk = "id", ids_of = "Row")]
    struct Response {
        id: Id<Row>,
    }
    assert_eq!((Post::NAME, Post::ZERO_POINT), (PostId::NAME, PostId::ZERO_POINT));
    assert_eq!(post().id().encode(), "h1am9g");
    assert_eq!(Own { id: id(1) }.db_id(), 1i64);
    assert_eq!(Theirs { id: id(1), _extra: () }.id().encode(), "II_vVw");
    assert_eq!(Response { id: id("a/b") }.id().encode(), id::<Row>("a/b").encode());
}

#[test]
fn as_a_field_it_is_an_id_to_patches() {
    let mut patched = post();
    let text = r#"test /id "h1am9g"; replace /parent_id "h1am3Q"; add /related_ids/- "h1am9g";
        copy /parent_id /reply_to; replace /author_id "<A2>"; replace /prefs/editor "<A3>""#;
    patch::apply(&mut patched, &parse(text)).unwrap();
    patch::merge(&mut patched, &json!({ "id": "h1am9g", "prefs": { "votes": { "h1am3Q": 6 } } }))
        .unwrap();
    let expected = Post {
        id: PostId(42),
        parent_id: Some(PostId(1)),
        author_id: UserId(2),
        related_ids: vec![PostId(1), PostId(42)],
        reply_to: Some(id(1).into()),
        prefs: Prefs { editor: UserId(3), votes: [(PostId(1), 6)].into() },
    };
    assert_eq!(patched, expected);

    let rewritten = |text| patch::rewrite::<Post>(&parse(text));
    assert_eq!(rewritten(r#"add /related_ids/- "h1am9g""#), Ok(parse("add /related_ids/- 42")));
    let inside = r#"replace /prefs/editor "II_vVw""#;
    assert_eq!(rewritten(inside), Ok(parse(inside)));
    for refused in [
        r#"replace /id "h1am3Q""#,
        r#"replace /author_id "h1am9g""#,
        "replace /parent_id 7",
        "replace /prefs/editor 7",
        "copy /author_id /parent_id",
    ] {
        assert!(patch::apply(&mut patched, &parse(refused)).is_err(), "{refused}");
        assert!(rewritten(refused).is_err() && patched == expected, "{refused}");
    }
    assert!(patch::apply(&mut PostId(1), &parse(r#"test /id "h1am3Q""#)).is_err());
}

#[test]
fn as_a_field_it_is_an_id_to_filters() {
    let filter = "id eq 'h1am9g' or parent_id in ('h1am3Q', null) or author_id ne 'II_vVw' \
                  or related_ids/any(r: r eq 'h1am9g') or reply_to/id eq 'h1am3Q'";
    let keys = "id eq 42 or parent_id in (1, null) or author_id ne 1 \
                or related_ids/any(r: r eq 42) or reply_to eq 1";
    assert_eq!(rewrite_filter::<Post>(filter).unwrap(), keys);
    let sql = filter_to_sql::<Post>("author_id eq 'II_vVw'", Dialect::Postgres).unwrap();
    assert_eq!(sql.values(), [odata::SqlValue::Integer(1)]);
    for refused in ["parent_id eq 1", "author_id gt 'II_vVw'", "author_id eq 'h1am9g'"] {
        assert!(rewrite_filter::<Post>(refused).is_err(), "{refused}");
    }
    assert!(odata::orderby_to_sql::<Post>("parent_id", Dialect::Sqlite).is_err());
    assert_eq!(odata::opaque_fields::<Post>(), [""; 0]);
}
