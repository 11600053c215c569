//! What `rewrite` passes on to a column whose type does not say what it holds.

use std::collections::BTreeMap;

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use encoded_id_tests::model::Company;
use encoded_id_tests::parsed::*;
use encoded_id_tests::wrapped::{Cents, Deal};
use serde::{Deserialize, Serialize};

use super::{not_rewritten, parse};

#[track_caller]
fn unchanged<E: Entity>(patch: &str) {
    assert_eq!(patch::rewrite::<E>(&parse(patch)), Ok(parse(patch)));
}

#[derive(Serialize, Deserialize)]
struct Postal {
    zip: Zip,
    floor: u8,
}

#[derive(Serialize, Deserialize)]
struct Point(f64, f64);

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Shop")]
struct Shop {
    id: Id<Self>,
    name: String,
    zip: Zip,
    old_zip: Zip,
    sku: Sku,
    host: std::net::Ipv6Addr,
    postal: Postal,
    point: Point,
    range: (Cents, Cents),
    stock: (Sku, u8),
    by_sku: BTreeMap<String, Cents>,
    count: Quoted<u64>,
    owner: Prefixed,
    agent: Quoted<Id<Company>>,
}

#[test]
fn a_type_that_takes_the_value_is_given_it() {
    unchanged::<Shop>(
        r#"replace /zip "01234"; replace /sku "SKU-1"; test /sku "x"; replace /host "::1";
           replace /postal {"zip":"01234","floor":1}; replace /point/1 2.5; replace /range/1 5;
           replace /stock ["SKU-1",5]; add /by_sku/a 5; replace /count "5"; copy /zip /old_zip"#,
    );
    for patch in [
        "replace /owner 5",
        "replace /owner true",
        r#"replace /owner "company:<C1>""#,
        r#"replace /owner "5""#,
        r#"replace /owner "123e4567e89b12d3a456426614174000""#,
        r#"replace /agent "x""#,
        "replace /agent 123456",
        "replace /stock/1 5",
    ] {
        not_rewritten::<Shop>(patch, ErrorKind::Unsupported);
    }
    not_rewritten::<Shop>("copy /owner /name", ErrorKind::Mismatch);
    not_rewritten::<Shop>("copy /name /owner", ErrorKind::Mismatch);
}

#[test]
fn a_type_without_deserialize_is_given_only_text() {
    #[derive(Serialize)]
    struct Email(String);

    #[derive(Serialize)]
    struct Postal {
        city: String,
    }

    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Person")]
    struct Person {
        id: Id<Self>,
        email: Email,
        others: Vec<Email>,
        postal: Postal,
        owner: WrittenId<Company>,
    }
    unchanged::<Person>(
        r#"replace /email "a@x.org"; replace /postal/city "x"; replace /postal {"city":"x"};
           add /others/- "b@x.org"; move /others/0 /others/1; remove /others/0"#,
    );
    for patch in
        ["replace /owner 5", r#"test /owner " 5""#, "copy /owner /email", "add /others [5]"]
    {
        not_rewritten::<Person>(patch, ErrorKind::Unsupported);
    }
}

#[test]
fn a_public_id_inside_a_larger_value_passes_unchanged() {
    unchanged::<Deal>(
        r#"replace /loc/site/Id "<A2>"; replace /loc {"zip":"x","site":{"Id":"<A2>"}};
           add /by_role/x "<C2>"; replace /by_role {"x":"<C2>"}; add /shares/<C2> 5;
           replace /pair ["a","<C2>"]; replace /tagged {"Company":"<C2>"}; replace /untagged "<C2>";
           replace /event {"type":"Sold","to":"<C2>","price":5}; replace /event/type "Sold";
           replace /stamped {"note":"n","createdBy":"<C2>","revision":5}"#,
    );
    for (patch, kind) in [
        (r#"add /by_role/x "7654321""#, ErrorKind::InvalidId),
        (r#"replace /loc {"zip":"x","site":{"Id":"x"}}"#, ErrorKind::InvalidId),
        (r#"add /buyers/- "<C2>""#, ErrorKind::Unsupported),
        ("replace /by_role/x null", ErrorKind::Required),
        (r#"replace /shares {"9":5}"#, ErrorKind::Unsupported),
        (r#"replace /event {"type":"Sold","to":9,"price":5}"#, ErrorKind::Unsupported),
        (r#"replace /event {"type":"Sold","to":"x","price":5}"#, ErrorKind::Unsupported),
        (r#"replace /event/to "9""#, ErrorKind::Unsupported),
    ] {
        not_rewritten::<Deal>(patch, kind);
    }
}
