//! Patches on structs that serde does not write and read alike.

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id, Ref};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{parse, patched};
use crate::id;
use encoded_id_tests::awkward::mask;
use encoded_id_tests::model::{Address, address};

#[derive(Deserialize, Clone, Debug, PartialEq)]
struct Secret(String);

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "user_id", name = "User")]
#[serde(
    rename_all(serialize = "camelCase", deserialize = "SCREAMING-KEBAB-CASE"),
    deny_unknown_fields
)]
struct User {
    #[serde(skip)]
    user_id: i32,
    #[serde(rename(serialize = "display/name", deserialize = "name"))]
    display_name: String,
    #[serde(skip_serializing)]
    token: Uuid,
    #[serde(skip_serializing)]
    secret: Secret,
    #[serde(skip_deserializing)]
    login_count: u32,
    #[serde(serialize_with = "mask")]
    pin: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    home_addresses: Vec<Ref<Address>>,
    #[serde(skip_serializing_if = "String::is_empty")]
    r#type: String,
    office: Option<Box<Address>>,
}

fn user() -> User {
    User {
        user_id: 42,
        display_name: "Ann".into(),
        token: Uuid::max(),
        secret: Secret("s".into()),
        login_count: 3,
        pin: 1234,
        home_addresses: Vec::new(),
        r#type: String::new(),
        office: Some(Box::new(address(1))),
    }
}

#[test]
fn what_is_not_changed_is_kept() {
    let patch = parse(
        r#"replace /display~1name "Bea"; add /homeAddresses/- "<A1>"; replace /type "x"; test /loginCount 3"#,
    );
    let mut patched = user();
    patch::apply(&mut patched, &patch).unwrap();
    let home_addresses = vec![id(1).into()];
    assert_eq!(
        patched,
        User { display_name: "Bea".into(), home_addresses, r#type: "x".into(), ..user() }
    );

    patch::apply(&mut patched, &parse("remove /homeAddresses")).unwrap();
    assert_eq!(patched.home_addresses, []);
}

#[test]
fn what_serde_hides_is_out_of_reach() {
    for (patch, kind) in [
        ("copy /token /type", ErrorKind::UnknownField),
        (r#"replace /secret "x""#, ErrorKind::UnknownField),
        ("replace /loginCount 0", ErrorKind::ReadOnly),
        ("test /pin 1234", ErrorKind::TestFailed),
        ("test /userId 42", ErrorKind::InvalidId),
        ("copy /userId /pin", ErrorKind::Mismatch),
        (r#"replace /office/AddressLine "x""#, ErrorKind::OtherRow),
    ] {
        assert_eq!(patch::apply(&mut user(), &parse(patch)).unwrap_err().kind(), kind, "{patch}");
    }
}

#[test]
fn a_target_that_exposes_its_key_keeps_its_row() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "key", name = "Tag", format = "base64url", expose_key)]
    struct Tag {
        key: String,
        related: Vec<Ref<Self>>,
    }
    // As an id, "ZA" would be the key "d".
    let related = vec![Ref::expanded(Tag { key: "ZA".into(), related: Vec::new() })];
    let mut tag = Tag { key: "own".into(), related };
    patch::apply(&mut tag, &parse("copy /key /related/-")).unwrap();
    assert_eq!(tag.related, [id("ZA").into(), id("own").into()]);
}

#[test]
fn a_name_that_matches_two_fields_must_be_exact() {
    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Pair")]
    struct Pair {
        id: Id<Self>,
        ab: u8,
        #[serde(rename = "AB")]
        upper: u8,
    }
    assert_eq!(patch::rewrite::<Pair>(&parse("remove /AB")), Ok(parse("remove /upper")));
    assert_eq!(
        patch::rewrite::<Pair>(&parse("remove /Ab")).unwrap_err().kind(),
        ErrorKind::UnknownField
    );
}

#[test]
fn every_format_is_patched_alike() {
    fn check<E: Entity>(key: impl Into<E::Key>, column_value: &str) {
        #[derive(Entity)]
        #[entity(pk = "id", name = "Holder")]
        struct Holder<E: Entity> {
            id: i32,
            link: Ref<E>,
        }
        let patch = parse(&format!(r#"replace /link/id "{}""#, id::<E>(key)));
        assert_eq!(
            patch::rewrite::<Holder<E>>(&patch),
            Ok(parse(&format!("replace /link {column_value}")))
        );
    }
    use encoded_id_tests::{SECRET, entity, ring};
    entity!(Sealed: u64, name = "Row", format = "sealed", prefix = "row");
    entity!(Graph: String, name = "Row", format = "base64url");
    entity!(Relay: Uuid, name = "Row", format = "global");
    let _guard = ring(SECRET).enter();
    check::<Sealed>(u64::MAX, "18446744073709551615");
    check::<Graph>("a/b", r#""a/b""#);
    check::<Relay>(Uuid::nil(), r#""00000000-0000-0000-0000-000000000000""#);
}

#[test]
fn a_number_that_json_cannot_hold_is_kept() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Reading")]
    struct Reading {
        id: Id<Self>,
        value: f64,
        count: u8,
    }
    let mut reading = Reading { id: id(1), value: f64::INFINITY, count: 0 };
    patch::apply(&mut reading, &parse("replace /count 1")).unwrap();
    assert_eq!((reading.value, reading.count), (f64::INFINITY, 1));
}

#[test]
fn an_alias_is_a_name_too() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Scheme")]
    struct Page {
        #[serde(alias = "pageId")]
        id: Id<Self>,
        #[serde(alias = "heading", alias = "caption")]
        title: String,
        parent: Option<Ref<Self>>,
        place: encoded_id_tests::wrapped::Location,
    }
    let mut page: Page = serde_json::from_str(
        r#"{"id":"h1am9g","title":"","parent":{"pageId":"h1am3Q"},"place":{"zip":""}}"#,
    )
    .unwrap();
    assert_eq!(page.parent, Some(id(1).into()));

    let patch = parse(
        r#"replace /caption "x"; test /parent/pageId "<S1>"; replace /parent {"pageId":"<S2>"};
           replace /place/postcode "E1""#,
    );
    patch::apply(&mut page, &patch).unwrap();
    assert_eq!((&*page.title, page.parent, &*page.place.zip), ("x", Some(id(2).into()), "E1"));
    let rewritten =
        r#"replace /title "x"; test /parent 1; replace /parent 2; replace /place/zip "E1""#;
    assert_eq!(patch::rewrite::<Page>(&patch), Ok(parse(rewritten)));
}

#[test]
fn a_reference_keeps_its_id_whatever_its_target_writes() {
    #[derive(Entity, Serialize, Clone)]
    #[entity(pk = "slug", name = "Tag", format = "base64url")]
    #[serde(into = "TagOut")]
    struct Tag {
        slug: String,
    }

    #[derive(Serialize)]
    struct TagOut {
        slug: String,
    }

    impl From<Tag> for TagOut {
        fn from(Tag { slug }: Tag) -> Self {
            Self { slug }
        }
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Post")]
    struct Post {
        id: Id<Self>,
        tags: Vec<Ref<Tag>>,
        by_rank: std::collections::BTreeMap<u8, Ref<Tag>>,
    }
    let tags = ["cnVzdA", "go"].map(|slug| Ref::expanded(Tag { slug: slug.into() }));
    let post = Post { id: id(1), by_rank: (1..).zip(tags.clone()).collect(), tags: tags.into() };
    let post = patched(post, "remove /tags/1; remove /by_rank/2");
    assert_eq!(post.tags, [id("cnVzdA").into()]);
    assert_eq!(post.by_rank, [(1, id("cnVzdA").into())].into());
}

#[test]
fn an_f32_has_the_digits_that_clients_see() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Parcel")]
    struct Parcel {
        id: Id<Self>,
        w: f32,
        sides: Vec<f32>,
        wide: f64,
    }
    let parcel = Parcel { id: id(1), w: 0.1, sides: vec![0.3], wide: 0.0 };
    let parcel = patched(parcel, "test /w 0.1; test /sides [0.3]; copy /w /wide; add /sides/- 0.7");
    assert_eq!((parcel.wide, parcel.sides), (0.1, vec![0.3, 0.7]));
}

#[test]
fn remove_gives_none_however_that_is_written() {
    mod blank {
        use serde::{Deserialize, Deserializer, Serializer};

        pub fn serialize<S: Serializer>(text: &Option<String>, to: S) -> Result<S::Ok, S::Error> {
            to.serialize_str(text.as_deref().unwrap_or(""))
        }

        pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
            String::deserialize(from).map(|text| Some(text).filter(|text| !text.is_empty()))
        }
    }
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Note")]
    struct Note {
        id: Id<Self>,
        #[serde(default, with = "blank")]
        title: Option<String>,
    }
    let note = || Note { id: id(1), title: Some("a".into()) };
    assert_eq!(patched(note(), "remove /title").title, None);

    let mut merged = note();
    encoded_id::patch::merge(&mut merged, &serde_json::json!({ "title": null })).unwrap();
    assert_eq!(merged.title, None);
}
