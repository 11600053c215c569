//! Structs that are stored, and so hold keys.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::fmt::Debug;

use encoded_id::odata::rewrite_filter;
use encoded_id::{Entity, Id, Ref, patch};
use encoded_id_tests::entity;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use crate::id;
use crate::patch::parse;

// No test here has a keyring, and none needs one.
#[derive(Entity, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[entity(name = "Post", format = "sealed", prefix = "post")]
struct PostId(i32);

entity!(Product: String, name = "Product", format = "base64url");

#[track_caller]
fn is_stored_like<T, Bare>(ids: &T, keys: &Bare)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
    Bare: Serialize,
{
    assert_eq!(json!(ids), json!(keys));
    assert_eq!(&serde_json::from_str::<T>(&json!(keys).to_string()).unwrap(), ids);
    let bytes = postcard::to_allocvec(keys).unwrap();
    assert_eq!(postcard::to_allocvec(ids).unwrap(), bytes);
    assert_eq!(&postcard::from_bytes::<T>(&bytes).unwrap(), ids);
    let bytes = rmp_serde::to_vec(keys).unwrap();
    assert_eq!(rmp_serde::to_vec(ids).unwrap(), bytes);
    assert_eq!(&rmp_serde::from_slice::<T>(&bytes).unwrap(), ids);
}

macro_rules! check {
    ($ty:ty = $ids:expr, $keys:expr) => {{
        #[derive(Serialize, Deserialize, Debug, PartialEq)]
        struct Job(#[serde(with = "encoded_id::as_key")] $ty);
        is_stored_like(&Job($ids), &$keys);
    }};
}

#[test]
fn every_key_is_stored_as_its_own_type_would_be() {
    macro_rules! keys {
        ($($key:ty = $value:expr),*) => {$({
            entity!(Row: $key, name = "Row", format = "raw");
            check!(Id<Row> = id($value), $value);
        })*};
    }
    keys!(i16 = i16::MIN, i32 = i32::MIN, i64 = i64::MIN, u32 = u32::MAX, u64 = u64::MAX);
    keys!(i16 = 7i16, i32 = 7, i64 = 7i64, u32 = 7u32, u64 = 7u64);
    keys!(String = String::from("é 7"), Uuid = Uuid::from_u128(0xabc << 70));
}

#[test]
fn it_takes_id_types_references_options_and_lists() {
    check!(PostId = PostId(42), 42);
    check!(Ref<Product> = Ref::expanded(Product { id: "a/b".into() }), "a/b");
    check!(Option<PostId> = Some(PostId(42)), Some(42));
    check!(Option<Id<PostId>> = None, None::<i32>);
    check!(Option<Vec<Option<PostId>>> = Some(vec![None, Some(PostId(1))]), Some(vec![None, Some(1)]));
    check!(VecDeque<PostId> = [PostId(2), PostId(1)].into(), vec![2, 1]);
    check!(BTreeSet<PostId> = [PostId(2), PostId(1)].into(), vec![1, 2]);
    check!(HashSet<PostId> = [PostId(2)].into(), vec![2]);
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Job {
    #[serde(with = "encoded_id::as_key")]
    post: PostId,
}

#[test]
fn a_bad_key_is_not_quoted() {
    for key in ["76543210000", "\"7654321\"", "7654321.5", "[7654321]"] {
        let error = serde_json::from_str::<Job>(&format!("{{\"post\":{key}}}")).unwrap_err();
        let error = error.to_string();
        assert!(
            error.contains("Post key is not a valid `i32`") && !error.contains("7654"),
            "{error}"
        );
    }
    assert!(serde_json::from_str::<Job>("{\"post\":").unwrap_err().is_eof());
}

#[test]
fn no_patch_or_filter_reaches_a_stored_key() {
    #[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[serde(tag = "type")]
    enum Task {
        Publish(Job),
    }

    #[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[entity(pk = "id", name = "Cart")]
    struct Cart {
        id: Id<Self>,
        #[serde(default, with = "encoded_id::as_key", skip_serializing_if = "Option::is_none")]
        product: Option<Id<Product>>,
        job: Option<Job>,
        task: Option<Task>,
    }

    for product in [None, Some(id("a"))] {
        let cart = Cart { id: id(1), product, job: None, task: None };
        for text in [r#"replace /product "YS9i""#, r#"replace /task {"type":"Publish","post":7}"#] {
            let mut patched = cart.clone();
            let error = patch::apply(&mut patched, &parse(text)).unwrap_err();
            assert!(error.to_string().contains("`as_key`") && patched == cart, "{text}: {error}");
        }
    }
    assert_eq!(rewrite_filter::<Cart>("product eq 'YS9i'").unwrap(), "product eq 'a/b'");
    for filter in ["job/post eq 7", "job/post gt 7", "task/post eq 7"] {
        assert!(rewrite_filter::<Cart>(filter).is_err(), "{filter}");
    }
    for text in ["replace /job/post 7", r#"replace /task {"type":"Publish","post":7}"#] {
        assert!(patch::rewrite::<Cart>(&parse(text)).is_err(), "{text}");
    }
}
