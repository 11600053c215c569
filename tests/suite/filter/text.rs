//! Text is text, and a number needs evidence.

use std::collections::BTreeMap;
use std::net::Ipv6Addr;

use chrono::{DateTime, Utc};
use encoded_id::odata::{
    Dialect, ErrorKind, SqlValue, filter_to_sql, opaque_fields, rewrite_filter,
};
use encoded_id::{Entity, Id, Ref};
use encoded_id_tests::model::{Address, Company, with_ids};
use encoded_id_tests::parsed::*;
use encoded_id_tests::wrapped::{Amount, Deal};
use serde::{Deserialize, Serialize, Serializer};
use serde_with::{As, DisplayFromStr};
use uuid::Uuid;

use super::{refuses, rewrites};

#[track_caller]
fn passes<E: Entity>(filters: &[&str]) {
    filters.iter().for_each(|filter| rewrites::<E>(filter, &with_ids(filter)));
}

#[track_caller]
fn both_pass<E: Entity>(filters: &[&str]) {
    passes::<E>(filters);
    for dialect in [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql] {
        for filter in filters {
            let sql = filter_to_sql::<E>(&with_ids(filter), dialect);
            assert!(sql.is_ok(), "{filter}: {sql:?}");
        }
    }
}

#[track_caller]
fn both_refuse<E: Entity>(filters: &[&str]) {
    for filter in filters {
        refuses(rewrite_filter::<E>, filter, ErrorKind::KeyUse);
        refuses(|filter| filter_to_sql::<E>(filter, Dialect::Sqlite), filter, ErrorKind::KeyUse);
    }
}

#[derive(Serialize, Deserialize)]
struct Postal {
    city: String,
    zip: Zip,
    floor: u8,
}

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Shop")]
struct Shop {
    id: Id<Self>,
    phone: Phone,
    #[entity(visible)]
    fax: Phone,
    #[entity(column = "user_name")]
    user: UserName,
    slug: Option<Slug>,
    long: LongSlug,
    zip: Zip,
    sku: Sku,
    colour: Colour,
    host: Ipv6Addr,
    postal: Postal,
    count: Quoted<u64>,
    amount: Amount,
    owner: Prefixed,
    agent: Quoted<Id<Company>>,
    name: String,
    units: u8,
}

#[test]
fn text_is_bound_as_the_client_wrote_it() {
    for (field, text) in [
        ("phone", "07700900123"),
        ("fax", "07700900123"),
        ("user", "bob"),
        ("user", "0"),
        ("slug", "007"),
        ("long", "hello-world"),
        ("zip", "01234"),
        ("zip", "1"),
        ("sku", "SKU-1"),
        ("colour", "#ff0000"),
        ("host", "::1"),
    ] {
        let filter = format!("{field} eq '{text}'");
        passes::<Shop>(&[&filter]);
        for dialect in [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql] {
            let sql = filter_to_sql::<Shop>(&filter, dialect).unwrap();
            assert_eq!(sql.values(), [SqlValue::Text(text.into())], "{filter}");
        }
    }
}

#[test]
fn a_type_that_parses_a_string_is_text_to_every_operator() {
    both_pass::<Shop>(&[
        "contains(zip,'12') and startswith(tolower(sku),'sku') and length(phone) gt 5",
        "zip gt '1' and 'x' ne user and sku in ('SKU-1',null) and indexof(colour,'f') eq 1",
        "user eq name and user ne slug and sku eq toupper(name)",
    ]);
    passes::<Shop>(&[
        r#"postal/zip eq '01234' and postal/floor gt 1 and postal eq {"zip":"01234","floor":1}"#,
        "user_name eq 'bob' and Other/user_name eq 'bob' and substring(sku,4) eq '1'",
        r#"$it eq {"zip":"01234"}"#,
    ]);
}

#[test]
fn a_number_is_let_in_by_a_type_that_takes_it() {
    both_pass::<Shop>(&["count gt 25 and count in (1,'2') and amount gt 1.5 and fax eq 1.5"]);
    passes::<Shop>(&["amount add 1 gt 5"]);
    both_refuse::<Shop>(&[
        "^count gt -1",
        "^sku eq 5",
        "^owner gt 5",
        "^owner eq units",
        "^owner eq length(name)",
        "^owner eq 123e4567-e89b-12d3-a456-426614174000",
        "^owner eq '123e4567-e89b-12d3-a456-426614174000'",
        "^agent eq 5",
        "^agent eq '5'",
        "startswith(^agent,'5')",
        // As text, this is an id.
        "^agent gt 123456",
    ]);
    for filter in [
        "^owner add 1 gt 5",
        "^owner add '1' gt 5",
        "-^owner eq 5",
        "round(^owner) eq 5",
        "cast(^owner,Edm.String) eq '5'",
        "substring(name,^owner) eq 'x'",
        "^owner eq Edm.Int32'5'",
        "^owner eq @p",
        "^owner in (units)",
    ] {
        refuses(rewrite_filter::<Shop>, filter, ErrorKind::KeyUse);
    }
}

mod response {
    use super::*;

    #[derive(Serialize)]
    pub struct Email(String);

    #[derive(Serialize)]
    pub struct Cents(i64);

    #[derive(Serialize)]
    pub struct Flag(bool);

    #[derive(Serialize)]
    pub struct Postal {
        city: String,
    }

    #[derive(Serialize)]
    pub struct Stamps {
        created_at: DateTime<Utc>,
    }

    #[derive(Serialize)]
    #[expect(dead_code)]
    pub enum Role {
        Admin,
    }

    fn or_empty<S: Serializer>(text: &Option<String>, serializer: S) -> Result<S::Ok, S::Error> {
        text.as_deref().unwrap_or_default().serialize(serializer)
    }

    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Person")]
    pub struct Person {
        id: Id<Self>,
        email: Email,
        address: Postal,
        roles: Vec<Role>,
        active: Flag,
        #[serde(serialize_with = "or_empty")]
        nick: Option<String>,
        #[serde(with = "As::<DisplayFromStr>")]
        age: i64,
        #[serde(with = "serde_with::As::<Option<DisplayFromStr>>")]
        height: Option<i64>,
        price: Cents,
        #[entity(visible)]
        cost: Cents,
        #[entity(no_filter)]
        margin: Cents,
        owner: WrittenId<Company>,
        #[serde(serialize_with = "write_company")]
        agent: i64,
        token: Uuid,
        #[serde(with = "As::<serde_with::hex::Hex>")]
        blob: Vec<u8>,
        #[serde(skip)]
        #[expect(dead_code)]
        password_hash: String,
        #[serde(flatten)]
        stamps: Stamps,
    }

    fn write_company<S: Serializer>(key: &i64, serializer: S) -> Result<S::Ok, S::Error> {
        Id::<Company>::from_db_id(*key).serialize(serializer)
    }
}

#[test]
fn a_type_without_deserialize_takes_text_dates_and_booleans() {
    both_pass::<response::Person>(&[
        "email eq 'a@x.org' and contains(email,'@') and email eq '12345'",
        "nick eq 'Bo' and startswith(nick,'1') and age gt 25 and height gt 25 and cost gt 10",
        "nick eq '123e4567-e89b-12d3-a456-426614174000'",
        "price eq price and agent ne agent and blob eq null",
        "active eq true and price eq null and email gt 2024-01-01",
    ]);
    passes::<response::Person>(&[
        "not active and address/city eq 'x' and roles/any(r: r eq 'Admin') and 'Admin' in roles",
        "created_at gt 2024-01-01T00:00:00Z and year(created_at) eq 2024 and created_at lt now()",
        "created_at add duration'P1D' lt now() and roles/$filter($this eq 'Admin')/$count eq 1",
    ]);
    both_refuse::<response::Person>(&[
        "^price gt 10",
        "^owner gt 10",
        "^owner eq price",
        "^price gt price",
        "token eq ^owner",
        "^agent eq 5",
        "^agent eq '5'",
        "^agent eq '<C1>'",
        "contains(^agent,'5')",
    ]);
    // The column holds bytes, which no text would find.
    let sql = |filter: &str| filter_to_sql::<response::Person>(filter, Dialect::Sqlite);
    refuses(sql, "blob eq ^'0aff'", ErrorKind::TypeMismatch);
}

#[test]
fn text_reaches_no_hidden_column_by_way_of_such_a_type() {
    for (filter, kind) in [
        ("^password_hash eq 'x'", ErrorKind::UnknownField),
        ("Other/^password_hash eq 'x'", ErrorKind::UnknownField),
        ("Other/any(o: o/^margin eq 'x')", ErrorKind::UnknownField),
        ("roles/$filter(^password_hash eq 'x')/$count gt 0", ErrorKind::UnknownField),
        ("roles/$filter(^id eq '5')/$count gt 0", ErrorKind::KeyUse),
        ("^created_by gt 5", ErrorKind::KeyUse),
    ] {
        refuses(rewrite_filter::<response::Person>, filter, kind);
    }
}

#[test]
fn a_public_id_inside_a_larger_value_passes_unchanged() {
    #[derive(Serialize, Deserialize)]
    #[serde(transparent)]
    struct Json<T>(T);

    #[derive(Serialize, Deserialize)]
    struct Prefs {
        boss: Id<Company>,
        home: Option<Ref<Address>>,
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Desk")]
    struct Desk {
        id: Id<Self>,
        prefs: Json<Prefs>,
        roles: BTreeMap<String, Id<Company>>,
        seen: Json<Vec<Id<Company>>>,
    }

    passes::<Desk>(&[
        "prefs/boss eq '<C1>' and '<C2>' ne roles/owner and prefs/boss in ('<C1>',null)",
        "prefs/home/Id eq '<A1>' and seen/any(s: s eq '<C1>') and '<C1>' in seen",
        r#"prefs eq {"boss":"<C1>","home":null}"#,
    ]);
    for (filter, kind) in [
        ("prefs/boss eq ^'7654321'", ErrorKind::InvalidId),
        ("roles/owner in ('<C1>',^'x')", ErrorKind::InvalidId),
        ("^prefs/boss eq 7654321", ErrorKind::KeyUse),
        ("^prefs/boss gt '<C1>'", ErrorKind::KeyUse),
        ("^prefs/boss eq true", ErrorKind::KeyUse),
        ("^prefs/boss eq 2024-01-01", ErrorKind::KeyUse),
        ("^prefs/boss eq roles/owner", ErrorKind::KeyUse),
        ("startswith(^prefs/boss,'<C1>')", ErrorKind::KeyUse),
        ("length(^roles/owner) eq 6", ErrorKind::KeyUse),
    ] {
        refuses(rewrite_filter::<Desk>, filter, kind);
    }
}

#[test]
fn an_enum_is_compared_with_the_names_of_its_variants() {
    both_pass::<Deal>(&["tagged eq 'Nobody' or tagged in ('Nobody') or untagged eq '<C1>'"]);
    passes::<Deal>(&["event/type eq 'Sold' and event/to eq '<C1>' and tagged/Company eq '<C1>'"]);
    both_refuse::<Deal>(&["^tagged eq 'Anybody'", "^tagged gt 'Nobody'", "^untagged eq 'x'"]);
}

#[test]
fn an_id_whose_column_may_hold_its_key_is_refused() {
    for filter in ["^createdBy eq '<C1>'", "buyers/any(b: ^b eq '<C1>')", "'<C1>' in ^queue"] {
        refuses(rewrite_filter::<Deal>, filter, ErrorKind::KeyUse);
    }
}

#[test]
fn the_fields_that_may_refuse_a_number_can_be_listed() {
    let shop = "phone user slug long zip sku colour postal count amount owner agent";
    assert_eq!(opaque_fields::<Shop>().join(" "), shop);
    let person = "email address roles active nick price owner agent blob stamps";
    assert_eq!(opaque_fields::<response::Person>().join(" "), person);
    assert_eq!(opaque_fields::<Address>(), [""; 0]);
}
