//! utoipa and schemars.

use encoded_id::{Entity, Id, Plaintext, Ref};
use encoded_id_tests::{SECRET, any_i64, entity, id, marker, ring};
use regex_lite::Regex;
use schemars::{JsonSchema, schema_for};
use serde::Serialize;
use serde_json::json;
use utoipa::{OpenApi, PartialSchema, ToSchema};
use uuid::Uuid;

type AddressId = Id<Address>;

#[derive(Entity, Serialize, ToSchema, JsonSchema)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Id<Scheme>,
    parent: Option<Ref<Scheme>>,
    addresses: Vec<Ref<Address>>,
    office: AddressId,
    code: Ref<Foo>,
}

#[derive(Entity, Serialize, ToSchema, JsonSchema)]
#[entity(pk = "id", name = "Société")]
struct Address {
    #[serde(rename = "Id", with = "encoded_id::As::<Address>")]
    #[schema(value_type = Id<Address>)]
    id: i64,
    scheme: Ref<Scheme>,
}

#[derive(Entity, Serialize, ToSchema, JsonSchema)]
#[entity(pk = "id", name = "Foo", format = "base64url")]
struct Foo {
    #[serde(flatten)]
    id: Plaintext<Foo>,
}

#[utoipa::path(get, path = "/schemes/{id}/addresses/{address}", params(Id<Scheme>, ("address" = inline(Id<Address>), Path)))]
#[expect(dead_code)]
fn nested() {}

#[derive(OpenApi)]
#[openapi(paths(nested), components(schemas(Scheme, Address, Foo)))]
struct Api;

#[test]
fn openapi_has_a_string_for_each_entity_and_no_integer() {
    let api = json!(Api::openapi());
    assert!(!api.to_string().contains("integer"), "{api:#}");
    let resolve = |schema: &serde_json::Value| {
        api.pointer(&schema["$ref"].as_str().unwrap()[1..]).unwrap().clone()
    };
    let scheme = &api["components"]["schemas"]["Scheme"]["properties"];
    let parameters = &api["paths"]["/schemes/{id}/addresses/{address}"]["get"]["parameters"];
    let (scheme_id, address_id) = (json!(Id::<Scheme>::schema()), json!(Id::<Address>::schema()));

    assert_eq!((&scheme_id["type"], &parameters[0]["in"]), (&json!("string"), &json!("path")));
    assert_eq!(
        [resolve(&scheme["id"]), parameters[0]["schema"].clone()],
        [scheme_id.clone(), scheme_id]
    );
    assert_eq!(
        [resolve(&scheme["office"]), parameters[1]["schema"].clone()],
        [address_id.clone(), address_id.clone()]
    );
    assert_eq!(resolve(&scheme["addresses"]["items"])["properties"]["Id"], address_id);
    assert!(api["components"]["schemas"].as_object().unwrap().keys().all(|name| name.is_ascii()));
}

#[test]
fn json_schema_has_a_string_for_each_entity_and_no_integer() {
    let schemas = json!([schema_for!(Scheme), schema_for!(Address), schema_for!(Foo)]);
    assert!(!schemas.to_string().contains("integer"), "{schemas:#}");
    assert_eq!(schemas[0]["$defs"]["SchemeId"]["type"], "string");
    assert_eq!(schemas[0]["$defs"]["SchemeRef"]["anyOf"][0]["required"], json!(["id"]));
    assert!(schemas[1]["properties"]["Id"]["$ref"].is_string());
    assert_eq!(schemas[2]["properties"]["idPlaintext"]["type"], "string");
}

#[test]
fn a_pattern_matches_its_entitys_ids() {
    fn check<E: Entity>(
        mut key: impl FnMut(&mut fastrand::Rng) -> E::Key,
        not_an_id: &str,
    ) -> Regex {
        let pattern = json!(Id::<E>::schema())["pattern"].take();
        assert_eq!(json!(schema_for!(Id<E>))["pattern"], pattern);
        let pattern = Regex::new(pattern.as_str().unwrap()).unwrap();
        let (mut rng, ring) = (fastrand::Rng::with_seed(8), ring(SECRET));
        for _ in 0..300 {
            let text = ring.encode(&id::<E>(key(&mut rng))).unwrap();
            assert!(pattern.is_match(&text), "{pattern} against {text}");
        }
        assert!(!pattern.is_match(not_an_id), "{pattern} against {not_an_id}");
        pattern
    }
    entity!(Padded: i64, name = "Row", padded);
    entity!(Sealed: i64, name = "Row", format = "sealed", prefix = "row", accept(format = "xor"));
    entity!(Global: String, name = "A", format = "global", url_safe);
    entity!(Count: i64, name = "Row", format = "raw");
    entity!(Code: String, name = "Row", format = "raw");
    entity!(Token: Uuid, name = "Row", format = "raw");
    let text =
        |rng: &mut fastrand::Rng| (0..rng.usize(1..6)).map(|_| rng.char('\0'..='ÿ')).collect();

    check::<Scheme>(|rng| rng.i32(..), "2fV6uQdWptw");
    check::<Padded>(any_i64, "h1am9h");
    assert!(check::<Sealed>(any_i64, "sch_HUe5s6mbIUF").is_match("h1am9g"));
    check::<Foo>(text, "a/b");
    check::<Global>(text, "A:b");
    check::<Count>(any_i64, "007");
    check::<Code>(text, "");
    let uuid = |rng: &mut fastrand::Rng| Uuid::from_u128(rng.u128(..));
    check::<Token>(uuid, "123e4567e89b12d3a456426614174000");

    entity!(Hidden: Uuid, name = "Row", format = "sealed", prefix = "row");
    entity!(Spoken: i64, name = "Row", format = "sealed", prefix = "r2", caseless);
    entity!(Typed: Uuid, name = "Row", format = "typeid", prefix = "row");
    entity!(Hashed: u64, name = "Row", format = "hashids", lead = 7, alphabet = r"]^-\[0123456789ab");
    entity!(Squid: u64, name = "Row", format = "sqids", min_length = 4, prefix = "Row");
    let number = |rng: &mut fastrand::Rng| rng.u64(..) >> rng.u32(..64);
    check::<Hidden>(uuid, "row_HUe5s6mbIUF");
    assert!(check::<Spoken>(any_i64, "r2_498fnmtcjk8d7l").is_match("R2_498FNMTCJK8D79"));
    check::<Typed>(uuid, "row_81h455vb4pex5vsknk084sn02q");
    check::<Hashed>(number, "0123_");
    check::<Squid>(number, "Row_Jg");

    entity!(Dotted: u64, name = "Row", format = "sqids", prefix = "a-b", separator = ".");
    entity!(Listed: i64, name = "Row", format = "raw", template = "[\"é\\\",{}]");
    entity!(Short: u64, name = "Row", format = "global", url_safe, template = "{}");
    check::<Dotted>(number, "a-b_Jg");
    check::<Listed>(any_i64, "0");
    check::<Short>(number, "1");

    entity!(Word: String, name = "Row", format = "sealed", prefix = "row");
    marker!(Line: "(i64, i64)", name = "Row", format = "sealed", prefix = "row", caseless);
    marker!(Joined: "(i64, String)", name = "Row", format = "raw");
    marker!(Gid: "(i64, i64)", name = "Row", format = "raw", template = "gid://a.b/{}/{}");
    marker!(Numbers: "(u64, u64)", name = "Row", format = "hashids");
    let pair = |rng: &mut fastrand::Rng| (any_i64(rng), any_i64(rng));
    check::<Word>(text, "row_HUe5s6mbIU");
    check::<Line>(pair, "row_498fnmtcjk8d7l");
    check::<Joined>(|rng| (any_i64(rng), text(rng)), "a:1");
    check::<Gid>(pair, "gid://a.b/1");
    check::<Numbers>(|rng| (number(rng), number(rng)), "a_b");
}
