//! A field that a patch leaves alone cannot make it fail.

use std::collections::BTreeMap;

use encoded_id::patch::ErrorKind;
use encoded_id::{As, Entity, Id};
use encoded_id_tests::model::Company;
use serde::{Deserialize, Serialize};
use serde_with::hex::Hex;

use super::{fails, patched};
use crate::id;

#[derive(Serialize, Deserialize, Clone, Debug)]
struct Point {
    by: Id<Company>,
    at: f32,
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Login {
    user: String,
    #[serde(skip_serializing)]
    password: String,
}

#[derive(Deserialize, Clone, Debug, PartialEq)]
struct Token(uuid::Uuid);

#[derive(Entity, Serialize, Deserialize, Clone, Debug)]
#[entity(pk = "id", name = "Device")]
struct Device {
    id: Id<Self>,
    name: String,
    #[serde(with = "serde_with::As::<Hex>", skip_serializing_if = "Vec::is_empty")]
    key: Vec<u8>,
    #[serde(with = "serde_with::As::<Option<Hex>>", skip_serializing_if = "Option::is_none")]
    spare: Option<Vec<u8>>,
    #[serde(serialize_with = "As::<Company>::serialize")]
    maker: i64,
    #[serde(skip_serializing)]
    token: Token,
    login: Login,
    readings: Vec<f64>,
    last: Point,
    #[serde(flatten)]
    first: Point,
    #[serde(flatten, skip_serializing_if = "BTreeMap::is_empty")]
    extra: BTreeMap<String, String>,
}

fn device() -> Device {
    Device {
        id: id(1),
        name: "old".into(),
        key: Vec::new(),
        spare: None,
        maker: 7,
        token: Token(uuid::Uuid::max()),
        login: Login { user: "u".into(), password: "p".into() },
        readings: vec![f64::NAN, f64::INFINITY],
        last: Point { by: id(1), at: f32::NAN },
        first: Point { by: id(2), at: f32::NAN },
        extra: BTreeMap::new(),
    }
}

#[test]
fn whatever_serde_does_to_it() {
    let patched = patched(device(), r#"replace /name "new"; test /maker "<C7>"; test /key []"#);
    // NaN is not equal to itself.
    assert_eq!(format!("{patched:?}"), format!("{:?}", Device { name: "new".into(), ..device() }));
}

#[test]
fn such_fields_can_be_changed_too() {
    let device =
        patched(device(), r#"replace /key "0aff"; add /spare "01"; replace /maker "<C2>""#);
    assert_eq!((&*device.key, &device.spare, device.maker), (&[10, 255][..], &Some(vec![1]), 2));
    let device = patched(device, r#"replace /key ""; remove /spare"#);
    assert_eq!((device.key, device.spare), (Vec::new(), None));
}

#[test]
fn what_can_never_be_read_back_is_the_servers_fault() {
    #[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[entity(pk = "id", name = "Session")]
    struct Session {
        id: Id<Self>,
        name: String,
        #[serde(flatten)]
        login: Login,
    }
    let session = Session { id: id(1), name: String::new(), login: device().login };
    fails(&session, r#"replace /name "x""#, ErrorKind::Internal);
}
