//! `Stored` changes nothing outside its own call.

use std::panic::catch_unwind;

use encoded_id::{Entity, Id, Stored, odata, patch};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};
use serde_json::json;

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Id<Self>,
    #[serde(default)]
    site: Option<Site>,
}

#[derive(Serialize, Deserialize)]
struct Site {
    owner: Id<Scheme>,
}

const ID: Id<Scheme> = Id::from_db_id(42);

#[track_caller]
fn ids_are_public() {
    assert_eq!(serde_json::to_string(&ID).unwrap(), r#""h1am9g""#);
    assert_eq!(serde_json::from_str::<Id<Scheme>>(r#""h1am9g""#).unwrap(), ID);
    assert!(serde_json::from_str::<Id<Scheme>>("42").is_err());
}

/// Calls a function in place of being written.
struct Calls(fn() -> Result<(), &'static str>);

impl Serialize for Calls {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0().map_err(ser::Error::custom)?;
        serializer.serialize_unit()
    }
}

#[test]
fn ids_are_public_after_an_error() {
    assert!(serde_json::to_string(&Stored(&(ID, Calls(|| Err("no"))))).is_err());
    ids_are_public();
    assert!(serde_json::from_str::<Stored<Scheme>>(r#"{"id":"h1am9g"}"#).is_err());
    ids_are_public();
}

#[test]
fn ids_are_public_after_a_panic() {
    struct Panics;

    impl<'de> Deserialize<'de> for Panics {
        fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
            panic!("while reading")
        }
    }

    assert!(catch_unwind(|| json!(Stored(&Calls(|| panic!("while writing"))))).is_err());
    ids_are_public();
    assert!(catch_unwind(|| serde_json::from_str::<Stored<Panics>>("1").is_ok()).is_err());
    ids_are_public();
}

#[test]
fn a_nested_one_ends_only_its_own_part() {
    assert_eq!(json!(Stored(&(Stored(&ID), ID))), json!([42, 42]));
    ids_are_public();
    let read: Stored<(Stored<Id<Scheme>>, Id<Scheme>)> = serde_json::from_str("[42,42]").unwrap();
    assert_eq!(read.0, (Stored(ID), ID));
    ids_are_public();
    assert_eq!(json!((Stored(&ID), ID)), json!([42, "h1am9g"]));
}

#[test]
fn other_threads_patches_and_filters_see_public_ids_meanwhile() {
    let meanwhile = Calls(|| {
        std::thread::spawn(ids_are_public).join().unwrap();
        let filter = "site/owner eq 'h1am9g'";
        assert_eq!(odata::rewrite_filter::<Scheme>(filter).unwrap(), filter);
        let mut scheme = Scheme { id: ID, site: None };
        patch::merge(&mut scheme, &json!({ "site": { "owner": "h1am3Q" } })).unwrap();
        patch::apply(&mut scheme, &crate::patch::parse(r#"test /site/owner "h1am3Q""#)).unwrap();
        Ok(())
    });
    assert_eq!(json!(Stored(&(meanwhile, ID))), json!([null, 42]));
}
