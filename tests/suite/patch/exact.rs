//! A patch that returns `Ok` did what it said.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use encoded_id_tests::awkward::{Key, Plan, Tier, Wallet, wallet};
use encoded_id_tests::converted::{Account, account};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{fails, parse, patched};
use crate::id;

#[test]
fn a_value_that_would_not_be_kept_is_refused() {
    for patch in [
        r#"add /loc/Zip "N1""#,
        "add /loc/Floor null",
        r#"replace /loc {"zip":"N1","flor":3}"#,
        "replace /weight 1e39",
        "replace /weight 1e-50",
        "replace /percent 500",
        r#"replace /balance "0.12345678901234567890123456789012""#,
        "remove /visits",
        "remove /plan/tier",
        "add /plan/is_free true",
        // Only its writer makes an id of it, so this would be a key.
        "replace /bank 9",
        "replace /bank 7",
    ] {
        fails(&wallet(), patch, ErrorKind::InvalidValue);
    }
    let error = patch::apply(&mut wallet(), &parse(r#"add /loc/Zip "N1""#)).unwrap_err();
    assert!(error.to_string().ends_with(r#"has no member at "/loc/Zip""#), "{error}");
}

#[test]
fn a_removed_option_is_none_whatever_its_default() {
    assert_eq!(patched(wallet(), "remove /tier"), Wallet { tier: None, ..wallet() });
    assert_eq!(patched(wallet(), "remove /loc/floor").loc.floor, None);
}

#[test]
fn a_type_may_spell_a_value_in_its_own_way() {
    let wallet = patched(
        wallet(),
        r#"replace /opened "2024-05-01T02:00:00.000+02:00"; replace /balance 20.5;
           replace /token "123E4567-E89B-12D3-A456-426614174000"; replace /tier "gold";
           replace /weight 0.123456789; replace /loc {"postcode":"N1","site":"<A5>=="};
           replace /plan {"until":null,"is_free":true}; add /codes/- 1; add /codes/- 0"#,
    );
    let json = json!(wallet);
    assert_eq!(
        (&json["opened"], &json["balance"]),
        (&json!("2024-05-01T00:00:00Z"), &json!("20.5"))
    );
    assert_eq!((wallet.tier, wallet.weight), (Some(Tier::Gold), 0.123_456_79));
    assert_eq!((&*wallet.loc.zip, wallet.loc.site), ("N1", Some(id(5).into())));
    assert_eq!(wallet.plan, Plan { tier: Some(Tier::Gold), until: None, seats: 1, is_free: true });
    assert_eq!(wallet.codes, [0, 1, 5].into());
}

#[test]
fn a_value_may_be_one_that_is_not_shown() {
    let wallet = patched(
        wallet(),
        r#"replace /pin 4321; replace /cards ["1","2"]; replace /keys ["k"]; replace /plan/seats 1"#,
    );
    assert_eq!((wallet.pin, wallet.plan.seats), (4321, 1));
    assert_eq!((wallet.cards, wallet.keys), (vec!["1".into(), "2".into()], vec![Key("k".into())]));
}

#[test]
fn an_entity_that_is_read_or_written_as_another_type() {
    let changed =
        patched(account(), r#"replace /name "Bea"; replace /agent "<C2>"; test /credit 50"#);
    assert_eq!(changed, Account { name: "Bea".into(), agent: 2, ..account() });
    for (patch, kind) in [
        ("replace /credit 60", ErrorKind::InvalidValue),
        (r#"add /password_hash "x""#, ErrorKind::UnknownField),
        (r#"add /password_hash """#, ErrorKind::UnknownField),
        ("add /owner_id 0", ErrorKind::UnknownField),
        ("copy /password_hash /name", ErrorKind::InvalidPath),
        ("test /owner_id 7", ErrorKind::InvalidPath),
        ("replace /agent 9", ErrorKind::InvalidId),
    ] {
        fails(&account(), patch, kind);
    }
}

#[test]
fn a_date_that_is_parsed_and_then_dropped() {
    #[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[entity(pk = "id", name = "Visit")]
    #[serde(from = "In")]
    struct Visit {
        id: Id<Self>,
        start: DateTime<Utc>,
        end: DateTime<Utc>,
    }

    #[derive(Deserialize)]
    struct In {
        id: Id<Visit>,
        start: DateTime<Utc>,
        #[serde(rename = "end")]
        _end: DateTime<Utc>,
    }

    impl From<In> for Visit {
        fn from(In { id, start, .. }: In) -> Self {
            Self { id, start, end: DateTime::UNIX_EPOCH }
        }
    }

    let at = |seconds| DateTime::from_timestamp(seconds, 0).unwrap();
    let visit = Visit { id: id(1), start: at(1), end: at(2) };
    fails(&visit, r#"replace /end "1970-01-01T00:00:09Z""#, ErrorKind::InvalidValue);
    assert_eq!(patched(visit, r#"replace /start "1970-01-01T00:00:09.000Z""#).start, at(9));
}

#[test]
fn values_that_must_be_read_again_cost_a_bounded_number_of_readings() {
    #[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[serde(tag = "type")]
    enum Entry {
        Note {
            #[serde(alias = "body")]
            text: String,
        },
    }

    #[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[entity(pk = "id", name = "Log")]
    struct Log {
        id: Id<Self>,
        times: BTreeMap<String, DateTime<Utc>>,
        list: Vec<Entry>,
        map: BTreeMap<String, Entry>,
    }
    let log = Log { id: id(1), times: [].into(), list: Vec::new(), map: [].into() };
    let map =
        |value: &Value| Value::from_iter((0..2_000).map(|at| (format!("k{at}"), value.clone())));
    let times = format!("replace /times {}", map(&json!("2024-05-01T00:00:00.000Z")));
    assert_eq!(patched(log.clone(), &times).times.len(), 2_000);

    let aliased = json!({ "type": "Note", "body": "x" });
    let list = format!("replace /list {}", json!(vec![&aliased; 2_000]));
    assert_eq!(patched(log.clone(), &list).list.len(), 2_000);
    fails(&log, &format!("replace /map {}", map(&aliased)), ErrorKind::Limit);
}

#[test]
fn what_a_mask_hides_is_not_overwritten_with_it() {
    for patch in [
        r#"add /cards/- "3700""#,
        r#"add /cards/- "****""#,
        "remove /cards/0",
        "move /cards/0 /name",
        "copy /cards /cards",
        "remove /keys/0",
        "move /keys /notes",
    ] {
        fails(&wallet(), patch, ErrorKind::Unsupported);
    }
    let unshown = Wallet { plan: Plan { is_free: true, ..wallet().plan }, ..wallet() };
    fails(&unshown, "replace /plan/seats 3", ErrorKind::Unsupported);

    let wallet = patched(wallet(), r#"copy /pin /name; replace /cards []; add /cards/- "3700""#);
    assert_eq!((&*wallet.name, wallet.cards), ("****", vec!["3700".into()]));
}

#[test]
fn nor_is_what_json_cannot_hold() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Series")]
    struct Series {
        id: Id<Self>,
        points: Vec<Option<f64>>,
    }
    let mut series = Series { id: id(1), points: vec![Some(f64::INFINITY)] };
    let error = patch::apply(&mut series, &parse("add /points/- 1")).unwrap_err();
    assert_eq!((error.kind(), series.points), (ErrorKind::Unsupported, vec![Some(f64::INFINITY)]));
}

#[test]
fn a_hash_set_that_the_plan_cannot_see() {
    #[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[serde(tag = "type")]
    enum Rule {
        Allow { name: String, ports: std::collections::HashSet<u16> },
    }

    #[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[entity(pk = "id", name = "Wall")]
    struct Wall {
        id: Id<Self>,
        rule: Rule,
    }
    let wall = |name: &str| Wall {
        id: id(1),
        rule: Rule::Allow { name: name.into(), ports: (0..50).collect() },
    };
    fails(&wall("a"), "remove /rule/ports/0", ErrorKind::Unsupported);
    assert_eq!(patched(wall("a"), r#"replace /rule/name "b""#), wall("b"));
}
