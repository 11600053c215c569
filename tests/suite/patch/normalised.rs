//! A type may normalise its own value, but nothing may be lost.

use std::collections::{BTreeMap, HashMap};

use chrono::NaiveDate;
use encoded_id::patch::{self, ErrorKind};
use encoded_id::{As, Entity, Id};
use encoded_id_tests::model::Company;
use encoded_id_tests::parsed::Zip;
use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};
use serde_with::{DefaultOnError, DefaultOnNull, NoneAsEmptyString, OneOrMany, Same};

use super::parse;
use crate::id;

/// Patches a row whose one field `v` is declared so, and starts as `$old`. Gives the field's JSON.
macro_rules! outcome {
    ($(#[$attribute:meta])* $ty:ty = $old:expr) => {{
        #[derive(Entity, Serialize, Deserialize)]
        #[entity(pk = "id", name = "Row")]
        struct Row {
            id: Id<Self>,
            $(#[$attribute])*
            v: $ty,
        }
        |text: &str| -> Result<String, ErrorKind> {
            let mut row = Row { id: id(1), v: $old };
            let old = serde_json::to_string(&row).unwrap();
            let outcome = patch::apply(&mut row, &parse(text)).map_err(|error| error.kind());
            let new = serde_json::to_string(&row).unwrap();
            assert!(outcome.is_ok() || new == old, "{text}");
            outcome.map(|()| new[r#"{"id":"......","v":"#.len()..new.len() - 1].into())
        }
    }};
}

const NOT_KEPT: Result<&str, &ErrorKind> = Err(&ErrorKind::InvalidValue);
const LOSSY: Result<&str, &ErrorKind> = Err(&ErrorKind::Unsupported);

fn tidy<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    String::deserialize(deserializer).map(|text| text.trim().to_lowercase())
}

#[test]
fn text_is_kept_as_its_type_reads_it() {
    let tidied = outcome!(
        #[serde(deserialize_with = "tidy")]
        String = "a".into()
    );
    assert_eq!(tidied(r#"replace /v " Bob ""#).as_deref(), Ok(r#""bob""#));

    fn dialled<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
        String::deserialize(deserializer).map(|text| text.replacen('0', "+44", 1))
    }
    let phone = outcome!(
        #[serde(deserialize_with = "dialled")]
        String = "1".into()
    );
    assert_eq!(phone(r#"replace /v "07712""#).as_deref(), Ok(r#""+447712""#));

    fn rounded<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
        String::deserialize(deserializer).map(|text| text.chars().take(4).collect())
    }
    let money = outcome!(
        #[serde(deserialize_with = "rounded")]
        String = "1".into()
    );
    assert_eq!(money(r#"replace /v "1.239""#).as_deref(), NOT_KEPT);
}

#[test]
fn one_blank_may_be_read_as_another() {
    let text = outcome!(#[serde(deserialize_with = "serde_with::As::<NoneAsEmptyString>::deserialize")] Option<String> = Some("a".into()));
    assert_eq!(text(r#"replace /v """#).as_deref(), Ok("null"));
    let list = outcome!(#[serde(with = "serde_with::As::<DefaultOnNull>")] Vec<u8> = vec![1]);
    assert_eq!(list("replace /v null").as_deref(), Ok("[]"));
    assert_eq!(list("remove /v").as_deref(), Ok("[]"));
    let lenient =
        outcome!(#[serde(with = "serde_with::As::<DefaultOnError>")] Option<NaiveDate> = None);
    assert_eq!(lenient(r#"replace /v "soon""#).as_deref(), NOT_KEPT);
}

#[test]
fn a_list_of_one_may_be_written_as_its_item() {
    let list = outcome!(#[serde(with = "serde_with::As::<OneOrMany<Same>>")] Vec<u8> = vec![1, 2]);
    assert_eq!(list("remove /v/0").as_deref(), Ok("2"));
}

#[test]
fn an_alias_beside_other_is_a_name_but_an_unknown_word_is_not() {
    #[derive(Serialize, Deserialize)]
    enum Kind {
        #[serde(alias = "cc")]
        Card,
        #[serde(other)]
        Unknown,
    }
    let kind = outcome!(Kind = Kind::Unknown);
    assert_eq!(kind(r#"replace /v "cc""#).as_deref(), Ok(r#""Card""#));
    assert_eq!(kind(r#"replace /v "Cheque""#).as_deref(), NOT_KEPT);
}

#[test]
fn a_path_may_use_the_alias_of_a_member_that_parses_its_value() {
    #[derive(Serialize, Deserialize)]
    struct Place {
        #[serde(alias = "postcode")]
        zip: Zip,
    }
    let places = outcome!(Vec<Place> = vec![Place { zip: Zip("00000".into()) }]);
    assert_eq!(places(r#"replace /v/0/postcode "01234""#).as_deref(), Ok(r#"[{"zip":"01234"}]"#));
}

#[test]
fn the_members_of_a_hand_written_struct_are_not_taken_for_aliases() {
    #[derive(Serialize)]
    struct Sizes(BTreeMap<String, u8>);

    impl<'de> serde::de::Visitor<'de> for Sizes {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("sizes")
        }

        fn visit_map<A: serde::de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
            while let Some((name, size)) = map.next_entry()? {
                self.0.insert(name, size);
            }
            Ok(self)
        }
    }

    impl<'de> Deserialize<'de> for Sizes {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_struct("Sizes", &["min", "max"], Self([].into()))
        }
    }
    let sizes = outcome!(Sizes = Sizes([("min".into(), 1)].into()));
    assert_eq!(sizes("add /v/max 2").as_deref(), Ok(r#"{"max":2,"min":1}"#));
}

#[test]
fn what_the_patch_did_not_name_may_not_change() {
    #[derive(Serialize, Deserialize)]
    #[serde(from = "Title")]
    struct Page {
        title: String,
        slug: String,
    }

    #[derive(Deserialize)]
    struct Title {
        title: String,
        #[serde(rename = "slug")]
        _slug: String,
    }

    impl From<Title> for Page {
        fn from(Title { title, .. }: Title) -> Self {
            Self { slug: title.to_lowercase(), title }
        }
    }
    let page = outcome!(Page = Page { title: "A".into(), slug: "a".into() });
    assert_eq!(page(r#"replace /v/title "B""#).as_deref(), NOT_KEPT);
    let both = page(r#"replace /v/title "B"; replace /v/slug "b""#);
    assert_eq!(both.as_deref(), Ok(r#"{"title":"B","slug":"b"}"#));
}

#[test]
fn a_key_is_not_taken_for_an_id_in_another_spelling() {
    #[derive(Serialize, Deserialize)]
    struct Sale {
        #[serde(serialize_with = "As::<Company>::serialize")]
        to: i64,
    }
    let sale = outcome!(Sale = Sale { to: 7 });
    for patch in [r#"replace /v {"to":7}"#, r#"replace /v {"to":9}"#] {
        assert_eq!(sale(patch).as_deref(), NOT_KEPT);
    }

    fn hidden<S: Serializer>(pin: &Option<u32>, serializer: S) -> Result<S::Ok, S::Error> {
        pin.map(|_| "****").serialize(serializer)
    }
    let pin = outcome!(#[serde(serialize_with = "hidden")] Option<u32> = None);
    assert_eq!(pin("replace /v 1234").as_deref(), Ok(r#""****""#));
}

#[test]
fn a_member_that_is_never_written_is_not_blanked() {
    #[derive(Serialize, Deserialize, Default)]
    struct Hook {
        url: String,
        #[serde(default, skip_serializing)]
        #[expect(dead_code)]
        secret: String,
    }

    #[derive(Serialize, Deserialize, Default)]
    struct Link {
        #[serde(alias = "href")]
        url: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        title: Option<String>,
    }

    let hook = outcome!(Hook = Hook::default());
    assert_eq!(hook(r#"replace /v/url "x""#).as_deref(), LOSSY);
    assert_eq!(hook(r#"replace /v {"url":"x","secret":"s"}"#).as_deref(), Ok(r#"{"url":"x"}"#));
    let hooks = outcome!(HashMap<u8, Vec<Hook>> = [(1, vec![Hook::default()])].into());
    assert_eq!(hooks("add /v/2 []").as_deref(), LOSSY);
    let link = outcome!(Link = Link::default());
    assert_eq!(link(r#"replace /v/url "x""#).as_deref(), Ok(r#"{"url":"x"}"#));
}

#[test]
fn a_map_keeps_its_order() {
    let map = || IndexMap::from([(String::from("z"), 1), ("a".into(), 2), ("m".into(), 3)]);
    let flat = outcome!(IndexMap<String, u8> = map());
    assert_eq!(flat("replace /v/a 9").as_deref(), Ok(r#"{"z":1,"a":9,"m":3}"#));
    let edited = flat(r#"test /v {"a":2,"m":3,"z":1}; remove /v/z; add /v/b 4"#);
    assert_eq!(edited.as_deref(), Ok(r#"{"a":2,"m":3,"b":4}"#));

    let numbered = || IndexMap::from([(9, 0.1 + 0.2), (1, 0.0)]);
    let nested = outcome!(Vec<IndexMap<u8, f64>> = vec![[(1, 1.0), (9, 1.0)].into(), numbered()]);
    let moved = nested("remove /v/0; replace /v/0/1 2.0");
    assert_eq!(moved.as_deref(), Ok(r#"[{"9":0.30000000000000004,"1":2.0}]"#));
}

#[test]
fn a_collection_is_judged_by_what_it_does_and_not_by_its_name() {
    macro_rules! collections {
        ($($name:ident)*) => {$({
            struct $name<const MOST: usize>(Vec<String>);

            impl<const MOST: usize> Serialize for $name<MOST> {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    self.0.serialize(serializer)
                }
            }

            impl<'de, const MOST: usize> Deserialize<'de> for $name<MOST> {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let rules = Vec::<String>::deserialize(deserializer)?;
                    let rules = std::collections::BTreeSet::from_iter(rules.iter().map(|rule| rule.to_lowercase()));
                    Ok(Self(rules.into_iter().take(MOST).collect()))
                }
            }
            let rules = outcome!($name<2> = $name(vec!["b".into()]));
            assert_eq!(rules(r#"add /v/- "a"; add /v/- "B""#).as_deref(), Ok(r#"["a","b"]"#));
            assert_eq!(rules(r#"replace /v/0 "c""#).as_deref(), Ok(r#"["c"]"#));
            assert_eq!(rules(r#"replace /v ["a","b","c"]"#).as_deref(), NOT_KEPT);
        })*};
    }
    collections!(RuleSet RuleList RuleHashSet RuleHeap);
}

#[test]
fn a_member_that_serde_sets_aside_is_still_checked() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Pay {
        Card {
            #[serde(alias = "pan")]
            number: String,
            #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
            notes: BTreeMap<String, Value>,
        },
    }
    let pay = outcome!(Pay = Pay::Card { number: "1".into(), notes: [].into() });
    let aliased =
        pay(&format!("replace /v {}", json!({ "type": "Card", "pan": "2", "notes": {} })));
    assert_eq!(aliased.as_deref(), Ok(r#"{"type":"Card","number":"2"}"#));
    for patch in ["add /v/nubmer 2", r#"replace /v {"type":"Card","number":"2","cvc":null}"#] {
        assert_eq!(pay(patch).as_deref(), NOT_KEPT);
    }
}
