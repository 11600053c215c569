//! Ids and plain values inside types of the user's.

use encoded_id::odata::{Dialect, ErrorKind, SqlValue, filter_to_sql, rewrite_filter};
use encoded_id::{Entity, Id};
use encoded_id_tests::model::{Company, with_ids};
use encoded_id_tests::parsed::Prefixed;
use encoded_id_tests::wrapped::Deal;
use serde::{Deserialize, Deserializer, Serialize};

use super::{refuses, rewrites};

#[track_caller]
fn both_refuse<E: Entity>(filter: &str) {
    refuses(rewrite_filter::<E>, filter, ErrorKind::KeyUse);
    refuses(|filter| filter_to_sql::<E>(filter, Dialect::Sqlite), filter, ErrorKind::KeyUse);
}

#[test]
fn a_newtype_or_an_alias_of_as_is_the_id_that_it_holds() {
    rewrites::<Deal>("owner eq '<C2>' or agent in ('<C3>')", "owner_id eq 2 or agent in (3)");
    let sql = filter_to_sql::<Deal>(&with_ids("owner eq '<C2>'"), Dialect::MySql).unwrap();
    assert_eq!((sql.clause(), sql.values()), ("(`owner_id` = ?)", &[SqlValue::Integer(2)][..]));
    for filter in ["^owner gt 5", "^owner_id gt 5", "owner eq ^5", "^agent gt 5", "agent eq ^5"] {
        both_refuse::<Deal>(filter);
    }
}

#[test]
fn a_field_with_ids_inside_is_not_compared_with_a_number() {
    let fields = "buyers queue pair by_role shares loc tree tagged untagged node event stamped";
    for field in fields.split(' ') {
        for filter in ["^F gt 5", "5 eq ^F", "^F in (5)", "contains(^F,'5')", "price eq ^F"] {
            both_refuse::<Deal>(&filter.replace('F', field));
        }
        let filter = format!("{field} ne null");
        rewrites::<Deal>(&filter, &filter);
        assert!(filter_to_sql::<Deal>(&filter, Dialect::Sqlite).is_ok());
    }
}

#[test]
fn no_path_reaches_an_id_inside() {
    for filter in [
        "^loc/site gt 5",
        "^loc/SITE/Id eq 5",
        "^loc/site_id eq 5",
        "^loc/Model.Location/site eq 5",
        "^createdBy gt 5",
        "^created_by gt 5",
        "buyers/any(b: ^b gt 5)",
        "5 in ^queue",
        "queue/$count($filter=^$this gt 5) gt 0",
        "^by_role/seller gt 5",
        "^tagged/Company gt 5",
        "^event/to gt 5",
        "^stamped/createdBy gt 5",
        "tree/children/any(t: t/children/any(t: ^t/owner gt 5))",
        "tree/children/$filter(^owner gt 5)/$count gt 0",
        "^queue(5)/x eq 1",
        r#"^loc eq {"site":5}"#,
        r#"$it eq {^"createdBy":5}"#,
    ] {
        refuses(rewrite_filter::<Deal>, filter, ErrorKind::KeyUse);
    }
}

#[test]
fn plain_values_inside_stay_free() {
    for filter in [
        "price gt 5 and amount gt 5 and revision gt 5",
        "loc/zip eq 'x' and billing/Floor gt 5 and stamped/note eq 'x'",
        "tree/children/any(t: t/label eq 'x') and buyers/any() and queue/$count gt 1",
    ] {
        rewrites::<Deal>(filter, filter);
    }
    assert!(filter_to_sql::<Deal>("price gt 5 and amount gt 5", Dialect::Sqlite).is_ok());
}

#[test]
fn what_cannot_be_asked_must_be_declared() {
    type AsCompany = encoded_id::As<Company>;

    #[derive(Serialize)]
    struct Owner(Id<Company>);

    #[derive(Serialize)]
    struct Cents(i64);

    #[derive(Serialize)]
    #[expect(dead_code)]
    enum Mood {
        Calm,
        Wild,
    }

    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Written")]
    struct Written<T> {
        id: Id<Self>,
        #[entity(column = "owner_id")]
        owner: Owner,
        #[serde(serialize_with = "AsCompany::serialize")]
        agent: i64,
        any: T,
        #[entity(visible)]
        price: Cents,
        mood: Option<Mood>,
        #[serde(serialize_with = "chrono::serde::ts_seconds::serialize")]
        at: chrono::DateTime<chrono::Utc>,
    }

    for filter in ["^owner gt 5", "^agent gt 5", "^any gt 5"] {
        both_refuse::<Written<u64>>(filter);
    }
    refuses(rewrite_filter::<Written<u64>>, "^owner_id gt 5", ErrorKind::KeyUse);
    let error = rewrite_filter::<Written<u64>>("owner gt 5").unwrap_err().to_string();
    assert!(error.contains("`#[entity(visible)]`"), "{error}");

    let free = "price gt 5 and mood eq 'Calm' and at gt 2024-01-01T00:00:00Z";
    rewrites::<Written<u64>>(free, free);
    assert!(filter_to_sql::<Written<u64>>(free, Dialect::Postgres).is_ok());
}

#[test]
fn awkward_types_neither_hang_nor_panic() {
    #[derive(Deserialize)]
    #[serde(transparent)]
    #[expect(dead_code)]
    struct Endless(Vec<(Endless, Endless)>);

    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Itself(Option<Box<Itself>>);

    struct Brittle;

    impl<'de> Deserialize<'de> for Brittle {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            String::deserialize(deserializer)?.parse::<u8>().map(|_| Ok(Self)).unwrap()
        }
    }

    #[derive(Entity, Deserialize)]
    #[entity(pk = "id", name = "Awkward")]
    struct Awkward<'a> {
        id: Id<Self>,
        endless: Endless,
        itself: Itself,
        brittle: Brittle,
        #[serde(borrow)]
        borrowed: (&'a str, u8),
    }

    both_refuse::<Awkward>("^endless gt 5");
    both_refuse::<Awkward>("^itself gt 5");
    rewrites::<Awkward>("brittle gt 5 or borrowed gt 5", "brittle gt 5 or borrowed gt 5");
}

#[test]
fn a_type_that_gives_nothing_away_is_not_taken_for_plain() {
    #[derive(Deserialize)]
    #[serde(tag = "type", content = "value")]
    #[expect(dead_code)]
    enum Adjacent {
        Company(Id<Company>),
    }

    #[derive(Entity)]
    #[entity(pk = "id", name = "Shy")]
    struct Shy {
        id: i32,
        adjacent: Adjacent,
        prefixed: Prefixed,
        host: std::net::IpAddr,
    }

    both_refuse::<Shy>("^prefixed gt 5");
    refuses(rewrite_filter::<Shy>, "^adjacent/value gt 5", ErrorKind::KeyUse);
    rewrites::<Shy>(
        "adjacent/type eq 'a' and host eq '::1'",
        "adjacent/type eq 'a' and host eq '::1'",
    );
}
