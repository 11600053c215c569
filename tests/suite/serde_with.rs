//! `serde_with` has an `As` too.

use encoded_id::odata::{Dialect, filter_to_sql};
use encoded_id::{Entity, Id, patch};
use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_with::{As, DisplayFromStr, serde_as};

use crate::id;
use crate::patch::parse;

#[serde_as]
#[derive(Entity, Serialize, Deserialize, Debug, PartialEq)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    #[serde(with = "As::<DisplayFromStr>")]
    id: Id<Self>,
    #[serde_as(as = "DisplayFromStr")]
    big: u64,
    #[serde_as(as = "Option<Vec<DisplayFromStr>>")]
    #[serde(skip_serializing_if = "Option::is_none")]
    ports: Option<Vec<u16>>,
    #[serde(with = "As::<DisplayFromStr>")]
    small: u8,
}

#[test]
fn its_adapters_are_not_taken_for_ours() {
    let mut scheme = Scheme { id: id(42), big: 1, ports: None, small: 2 };
    patch::apply(&mut scheme, &parse(r#"replace /big "7"; add /ports ["80"]; test /small "2""#))
        .unwrap();
    assert_eq!(json!(scheme), json!({ "id": "h1am9g", "big": "7", "ports": ["80"], "small": "2" }));

    let sql = filter_to_sql::<Scheme>("big gt 5 and small lt 5", Dialect::MySql).unwrap();
    assert_eq!(sql.clause(), "((`big` > ?) AND (`small` < ?))");
}
