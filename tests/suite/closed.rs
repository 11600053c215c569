//! A struct that closes all of its fields, and opens the ones that it lists.

use encoded_id::odata::{self, Dialect, filter_to_sql, orderby_to_sql, rewrite_filter};
use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id, Ref};
use encoded_id_tests::model::with_ids;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::filter::{refuses, rewrites};
use crate::id;
use crate::patch::{fails, not_rewritten, parse, patched};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Tag {
    label: String,
}

#[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "id", name = "Scheme", read_only, no_filter)]
struct Account {
    id: Id<Self>,
    #[entity(writable, filterable)]
    name: String,
    #[entity(writable)]
    note: String,
    #[entity(column = "pay")]
    salary: u32,
    #[entity(writable, filterable, column = "boss_id")]
    boss: Option<Ref<Self>>,
    #[entity(filterable)]
    tags: Vec<Tag>,
    #[entity(filterable)]
    #[serde(flatten)]
    main_tag: Tag,
}

fn account() -> Account {
    let (name, note, main_tag) = Default::default();
    Account { id: id(1), name, note, salary: 5, boss: None, tags: vec![], main_tag }
}

#[test]
fn a_patch_changes_only_what_is_writable() {
    let patch = r#"replace /name "a"; replace /note "b"; replace /boss {"id":"<S2>"}"#;
    let expected =
        Account { name: "a".into(), note: "b".into(), boss: Some(id(2).into()), ..account() };
    assert_eq!(patched(account(), patch), expected);
    assert!(patch::rewrite::<Account>(&parse(patch)).is_ok());

    for patch in ["replace /salary 6", r#"replace /id "<S2>""#, r#"add /tags/- {"label":""}"#] {
        fails(&account(), patch, ErrorKind::ReadOnly);
        not_rewritten::<Account>(patch, ErrorKind::ReadOnly);
    }
    fails(&account(), r#"replace /boss {"id":7}"#, ErrorKind::InvalidId);

    let mut row = account();
    patch::merge(&mut row, &json!({ "id": with_ids("<S1>"), "salary": 5, "name": "a" })).unwrap();
    let error = patch::merge(&mut row, &json!({ "name": "b", "salary": 6 })).unwrap_err();
    assert_eq!((error.kind(), row.name.as_str()), (ErrorKind::ReadOnly, "a"));
}

#[test]
fn a_filter_names_only_what_is_filterable() {
    for filter in [
        "name eq 'a' and label eq 'b' and boss/name eq 'c'",
        "tags/any(t: t/label eq 'a') or tags/$filter(label eq 'a')/$count gt 0",
        "cast(name,Edm.String) eq 'a' and isof(Model.Special) and isof($it,Model.Salary)",
    ] {
        rewrites::<Account>(filter, filter);
    }
    rewrites::<Account>("boss/id eq '<S2>'", "boss_id eq 2");

    let unknown = odata::ErrorKind::UnknownField;
    for filter in ["^salary gt 1", "^pay gt 1", "^note eq 'a'", "^id eq '<S1>'", "^hash eq 'a'"] {
        refuses(rewrite_filter::<Account>, filter, unknown);
        refuses(|filter| filter_to_sql::<Account>(filter, Dialect::Sqlite), filter, unknown);
    }
    refuses(|text| orderby_to_sql::<Account>(text, Dialect::Sqlite), "name,^salary", unknown);
}

#[test]
fn no_name_reaches_a_column_that_the_struct_lacks() {
    for filter in [
        "$it/^hash eq 'a'",
        "boss/^hash eq 'a'",
        "Model.Admin/^hash eq 'a'",
        "^accounts.hash eq 'a'",
        "^Model.Hash() eq 'a'",
        "name eq ^@alias",
        "tags/any(t: ^hash eq 'a')",
        "tags/$filter(^hash eq 'a')/$count gt 0",
        "tags/$filter(label/$filter(^hash eq 'a')/$count gt 0)/$count gt 0",
        r#"$it eq {^"hash":"a"}"#,
    ] {
        refuses(rewrite_filter::<Account>, filter, odata::ErrorKind::UnknownField);
    }
}
