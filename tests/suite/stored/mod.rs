//! `Stored`, through JSON and binary formats. BSON is in `tests/services`.

mod errors;
mod marked;
mod scope;

use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;

use encoded_id::{AnyId, Entity, Id, Plaintext, Ref, Stored, patch};
use encoded_id_tests::{entity, marker};
use indexmap::{IndexMap, IndexSet};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::id;

// No test here has a keyring, and none needs one.
#[derive(Entity, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[entity(name = "Post", format = "sealed", prefix = "post")]
struct PostId(i32);

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", name = "File", format = "base64url")]
struct File {
    #[serde(flatten)]
    id: Plaintext<Self>,
    size: u32,
}

#[track_caller]
fn is_json<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T, keys: Value) {
    assert_eq!(json!(Stored(value)), keys);
    assert_eq!(&serde_json::from_str::<Stored<T>>(&keys.to_string()).unwrap().0, value);
    assert_eq!(&serde_json::from_value::<Stored<T>>(keys).unwrap().0, value);
}

#[track_caller]
fn is_stored_like<T, Bare>(value: T, keys: Bare)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
    Bare: Serialize,
{
    is_json(&value, json!(keys));
    let bytes = postcard::to_allocvec(&keys).unwrap();
    assert_eq!(postcard::to_allocvec(&Stored(&value)).unwrap(), bytes);
    assert_eq!(postcard::from_bytes::<Stored<T>>(&bytes).unwrap().0, value);
    let bytes = rmp_serde::to_vec(&keys).unwrap();
    assert_eq!(rmp_serde::to_vec(&Stored(&value)).unwrap(), bytes);
    assert_eq!(rmp_serde::from_slice::<Stored<T>>(&bytes).unwrap().0, value);
}

#[test]
fn every_key_is_stored_as_its_own_type_would_be() {
    macro_rules! keys {
        ($($key:ty = $value:expr),*) => {$({
            entity!(Row: $key, name = "Row", format = "raw");
            is_stored_like(id::<Row>($value), $value);
        })*};
    }
    keys!(i16 = i16::MIN, i32 = i32::MIN, i64 = i64::MIN, u32 = u32::MAX, u64 = u64::MAX);
    keys!(String = String::from("é 7"), Uuid = Uuid::from_u128(0xabc << 70));

    marker!(Line: "(Uuid, i16, String)", name = "Line", format = "sealed", prefix = "line");
    let key = (Uuid::max(), 7, String::from("a"));
    is_stored_like(id::<Line>(key.clone()), key);
}

#[test]
fn every_way_to_hold_an_id_gives_the_key() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Holder {
        id_type: PostId,
        reference: Ref<File>,
        plaintext: Plaintext<File>,
        #[serde(with = "encoded_id::As::<PostId>")]
        bare: Vec<i32>,
        #[serde(with = "encoded_id::as_key")]
        always: PostId,
        #[serde(with = "encoded_id::query::comma_separated")]
        list: Vec<Id<PostId>>,
        #[serde(with = "encoded_id::query::blank_as_none")]
        blank: Option<Id<PostId>>,
    }

    #[derive(Serialize)]
    struct Keys {
        id_type: i32,
        reference: &'static str,
        plaintext: &'static str,
        bare: Vec<i32>,
        always: i32,
        list: Vec<i32>,
        blank: Option<i32>,
    }

    is_stored_like(
        Holder {
            id_type: PostId(1),
            reference: Ref::expanded(File { id: id("a").into(), size: 0 }),
            plaintext: id("b").into(),
            bare: vec![2],
            always: PostId(3),
            list: vec![id(4), id(5)],
            blank: Some(id(6)),
        },
        Keys {
            id_type: 1,
            reference: "a",
            plaintext: "b",
            bare: vec![2],
            always: 3,
            list: vec![4, 5],
            blank: Some(6),
        },
    );
}

#[test]
fn a_flattened_id_is_a_member_without_a_companion() {
    is_json(&File { id: id("a/b").into(), size: 7 }, json!({ "id": "a/b", "size": 7 }));

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Attachment {
        #[serde(flatten)]
        file: Ref<File>,
    }
    is_json(&Attachment { file: id("a/b").into() }, json!({ "id": "a/b" }));
    // The key is a valid id too, and must not be read as one.
    assert!(serde_json::from_str::<Stored<Attachment>>(r#"{"ID":"YS9i"}"#).is_err());
}

#[test]
fn any_container_holds_keys() {
    let [a, b] = [PostId(2), PostId(1)];
    is_stored_like(vec![Some(Box::new((a, [b])))], vec![Some((2, [1]))]);
    is_stored_like(HashSet::from([a]), vec![2]);
    is_stored_like(IndexSet::from([a, b]), vec![2, 1]);
    is_stored_like(BTreeMap::from([(a, vec![b])]), BTreeMap::from([(2, vec![1])]));
    is_stored_like(IndexMap::from([(id::<File>("a"), b)]), BTreeMap::from([("a", 1)]));
}

#[test]
fn each_tagging_and_flatten_holds_keys() {
    macro_rules! tagged {
        ($([$($tagging:tt)*] => $keys:tt,)*) => {$({
            #[derive(Serialize, Deserialize, Debug, PartialEq)]
            #[serde($($tagging)*)]
            enum Event {
                Moved { post: PostId, files: Vec<Ref<File>> },
            }

            #[derive(Serialize, Deserialize, Debug, PartialEq)]
            struct Flat {
                #[serde(flatten)]
                event: Event,
            }

            let event = Event::Moved { post: PostId(1), files: vec![id("a").into()] };
            is_json(&event, json!($keys));
            is_json(&Flat { event }, json!($keys));
        })*};
    }
    tagged! {
        [] => { "Moved": { "post": 1, "files": ["a"] } },
        [tag = "t"] => { "t": "Moved", "post": 1, "files": ["a"] },
        [tag = "t", content = "c"] => { "t": "Moved", "c": { "post": 1, "files": ["a"] } },
        [untagged] => { "post": 1, "files": ["a"] },
    }
}

#[test]
fn an_enum_of_ids_keeps_its_variant_by_the_entitys_name() {
    marker!(Photo: "i32", name = "Photo", format = "sealed", prefix = "pho", accept(name = "Image", prefix = "img"));

    #[derive(AnyId, Debug, PartialEq)]
    #[entity(public_ids)]
    enum Target {
        Article(PostId),
        Picture(Id<Photo>),
    }

    #[derive(Serialize)]
    enum Keys {
        Post(i32),
        Photo(i32),
    }

    is_stored_like(Target::Article(PostId(7)), Keys::Post(7));
    is_stored_like(Target::Picture(id(7)), Keys::Photo(7));
    let read = |text| serde_json::from_str::<Stored<Target>>(text).map(|stored| stored.0);
    assert_eq!(read(r#"{"Image":7}"#).unwrap(), Target::Picture(id(7)));
    assert!(read(r#"{"Video":7}"#).is_err() && read("7").is_err());
    assert!(postcard::from_bytes::<Stored<Target>>(&[2, 7]).is_err());
}

#[test]
fn one_struct_is_read_merged_sent_and_stored() {
    #[derive(Entity, Serialize, Deserialize, Debug, PartialEq)]
    #[entity(pk = "id", name = "Scheme")]
    struct Scheme {
        id: Id<Self>,
        sizes: BTreeMap<Id<Self>, u8>,
    }

    let Stored::<Scheme>(mut scheme) = serde_json::from_str(r#"{"id":42,"sizes":{}}"#).unwrap();
    patch::merge(&mut scheme, &json!({ "sizes": { "h1am3Q": 3 } })).unwrap();
    assert_eq!(json!(scheme), json!({ "id": "h1am9g", "sizes": { "h1am3Q": 3 } }));
    assert_eq!(json!(Stored(&scheme)), json!({ "id": 42, "sizes": { "1": 3 } }));
    assert_eq!(format!("{:?}", Stored(scheme.id)), "Stored(Scheme(h1am9g))");
}
