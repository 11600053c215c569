//! The OData annotations that .NET clients put in a merge patch.

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id, Ref};
use encoded_id_tests::model::with_ids;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::id;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Size {
    width: i32,
}

#[derive(Entity, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "id", name = "Scheme")]
struct Parcel {
    id: Id<Self>,
    size: Size,
    sizes: Vec<Size>,
    parent: Option<Ref<Self>>,
    data: Value,
}

fn parcel() -> Parcel {
    Parcel { id: id(1), size: Size { width: 1 }, sizes: vec![], parent: None, data: json!({}) }
}

#[test]
fn type_and_context_are_ignored() {
    let size = json!({ "@odata.type": "#Demo.Size", "width": 2 });
    let patch = json!({
        "@odata.type": "#Demo.Parcel",
        "@odata.context": "$metadata#Parcels/$entity",
        "size": size,
        "sizes@odata.type": "#Collection(Demo.Size)",
        "sizes": [size],
        "parent": { "@odata.type": "#Demo.Parcel", "id": with_ids("<S2>") },
        "data": size,
    });
    let mut row = parcel();
    patch::merge(&mut row, &patch).unwrap();
    let (sizes, parent) = (vec![Size { width: 2 }], Some(id(2).into()));
    assert_eq!(row, Parcel { id: id(1), size: Size { width: 2 }, sizes, parent, data: size });
}

#[test]
fn etag_and_bind_are_refused_by_name() {
    for (patch, name) in [
        (json!({ "@odata.etag": "W/\"1\"" }), "`@odata.etag`"),
        (json!({ "size": { "@odata.etag": "W/\"1\"" } }), "`@odata.etag`"),
        (json!({ "parent@odata.bind": "Parcels(2)" }), "`@odata.bind`"),
        (json!({ "@odata.id": "Parcels(2)" }), "no such field"),
    ] {
        let error = patch::merge(&mut parcel(), &patch).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnknownField);
        assert!(error.to_string().contains(name), "{error}");
    }
}
