//! A value that is stored as JSON is not searched or compared as text.

use encoded_id::odata::{Dialect, ErrorKind, filter_to_sql, rewrite_filter};
use encoded_id::{Entity, Id, as_key, patch};
use encoded_id_tests::model::Scheme;
use serde::{Deserialize, Serialize};

use crate::filter::{refuses, rewrites};
use crate::patch::{not_rewritten, parse};

#[derive(Serialize, Deserialize)]
struct Move {
    note: String,
    #[serde(with = "as_key")]
    by: Id<Scheme>,
    to: Id<Scheme>,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "type")]
enum Internal {
    Made,
    Moved(Move),
    Batch { moves: Vec<Move> },
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "type", content = "data")]
enum Adjacent {
    Made,
    Moved(Move),
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Text(String),
    Moved(Move),
}

#[derive(Serialize, Deserialize)]
enum PartlyTagged {
    Moved(Move),
    #[serde(untagged)]
    Other(String),
}

#[derive(Serialize, Deserialize)]
enum Status {
    Open,
    #[serde(untagged)]
    Other(String),
}

#[derive(Serialize, Deserialize)]
struct Flattening {
    #[serde(flatten)]
    moved: Move,
}

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Log")]
struct Log {
    id: Id<Self>,
    name: String,
    internal: Internal,
    adjacent: Option<Adjacent>,
    untagged: Untagged,
    partly: PartlyTagged,
    flattening: Flattening,
    listed: Vec<Internal>,
    status: Status,
    #[entity(visible)]
    declared: Internal,
}

#[test]
fn its_json_is_not_text_to_a_filter() {
    for field in ["internal", "adjacent", "untagged", "partly", "flattening", "listed"] {
        for filter in [
            r#"contains(^@,'"by":7')"#,
            "endswith(^@,'hunter2')",
            "contains(name,^@)",
            "indexof(tolower(^@),'x') gt 0",
            "length(^@) gt 20",
            r#"^@ gt '{"by":7'"#,
            r#"^@ in ('a','{"by":7}')"#,
            "^@ lt name",
        ] {
            let filter = filter.replace('@', field);
            refuses(rewrite_filter::<Log>, &filter, ErrorKind::KeyUse);
            let sql = |filter: &str| filter_to_sql::<Log>(filter, Dialect::Sqlite);
            refuses(sql, &filter, ErrorKind::KeyUse);
        }
    }
}

#[test]
fn text_is_still_text() {
    for filter in [
        "contains(status,'7') and status gt 'A' and contains(declared,'Made')",
        "untagged eq 'a' and adjacent eq null",
    ] {
        rewrites::<Log>(filter, filter);
        assert!(filter_to_sql::<Log>(filter, Dialect::Sqlite).is_ok(), "{filter}");
    }
    let members = "internal/type eq 'Moved' and contains(internal/note,'a')";
    rewrites::<Log>(members, members);
}

#[test]
fn rewrite_writes_no_id_where_a_key_is_stored() {
    for parent in ["/internal", "/internal/moves/0", "/adjacent/data", "/untagged", "/listed/0"] {
        not_rewritten::<Log>(
            &format!(r#"replace {parent}/by "<S7>""#),
            patch::ErrorKind::Unsupported,
        );
        let others = parse(&format!(r#"replace {parent}/to "<S7>"; add {parent}/note "a""#));
        assert_eq!(patch::rewrite::<Log>(&others), Ok(others));
    }
    for patch in [
        r#"replace /adjacent/data {"note":"","by":"<S7>","to":"<S7>"}"#,
        r#"replace /internal {"type":"Moved","note":"","by":"<S7>","to":"<S7>"}"#,
        r#"replace /partly/Moved/by "<S7>""#,
        r#"replace /flattening/by "<S7>""#,
    ] {
        not_rewritten::<Log>(patch, patch::ErrorKind::Unsupported);
    }
}
