//! Clients may name only what they see.

use std::collections::BTreeMap;

use encoded_id::odata::{Dialect, ErrorKind, filter_to_sql, rewrite_filter};
use encoded_id::{Entity, Id, Ref};
use encoded_id_tests::converted::Account;
use encoded_id_tests::model::{Company, Scheme};
use serde::Serialize;

use super::{refuses, rewrites};

#[track_caller]
fn both_refuse<E: Entity>(filter: &str) {
    refuses(rewrite_filter::<E>, filter, ErrorKind::UnknownField);
    refuses(|filter| filter_to_sql::<E>(filter, Dialect::Sqlite), filter, ErrorKind::UnknownField);
}

#[test]
fn a_skipped_field_is_not_passed_on() {
    both_refuse::<Scheme>("startswith(^PasswordHash,'$a')");
    for filter in [
        "Parent/^passwordhash eq 'x'",
        "Unknown/^PasswordHash eq 'x'",
        "Data/$filter(^PasswordHash eq 'x')/$count gt 0",
        "^schemes.PasswordHash eq 'x'",
        r#"$it eq {^"PasswordHash":"x"}"#,
    ] {
        refuses(rewrite_filter::<Scheme>, filter, ErrorKind::UnknownField);
    }
}

#[test]
fn behind_into_only_declared_fields_can_be_named() {
    for filter in ["^owner_id gt 5", "startswith(^password_hash,'$a')", "^password_hash eq null"] {
        both_refuse::<Account>(filter);
    }
    let error = rewrite_filter::<Account>("credit gt 5").unwrap_err().to_string();
    assert!(error.contains("`#[entity(visible)]`"), "{error}");

    rewrites::<Account>("name eq 'x' and id eq '<S1>'", "name eq 'x' and id eq 1");
    // The other type says that this bare key is an id.
    rewrites::<Account>("agent eq '<C2>'", "agent eq 2");
    refuses(rewrite_filter::<Account>, "^agent gt 5", ErrorKind::KeyUse);
}

#[test]
fn no_filter_closes_every_way_to_a_field() {
    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Employee")]
    struct Employee {
        id: Id<Self>,
        #[entity(no_filter, column = "pay")]
        salary: u32,
        #[entity(no_filter, column = "employer_id")]
        employer: Ref<Company>,
        boss: Option<Ref<Self>>,
        #[entity(no_filter)]
        #[serde(flatten)]
        notes: BTreeMap<String, String>,
    }
    for filter in [
        "^salary gt 5",
        "$it/^SALARY eq null",
        "^pay gt 5",
        "^employer eq '<C1>'",
        "^employer/Id eq '<C1>'",
        "^employer_id eq '<C1>'",
        "boss/^salary gt 5",
        "^colour eq 'red'",
    ] {
        both_refuse::<Employee>(filter);
    }
    rewrites::<Employee>("boss eq null", "boss eq null");
}
