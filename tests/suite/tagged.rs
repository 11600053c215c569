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
    Batch {
        moves: Vec<Move>,
    },
    Seen {
        #[serde(with = "as_key")]
        keys: Vec<Id<Scheme>>,
    },
    Tried {
        outcome: Outcome,
        outcomes: Vec<Outcome>,
        level: Level,
        author: Author,
    },
}

#[derive(Serialize, Deserialize)]
enum Outcome {
    Failed,
    Moved(Move),
}

#[derive(Serialize, Deserialize)]
enum Level {
    Low,
    High,
    Other(String),
}

#[derive(Serialize, Deserialize)]
enum Author {
    Nobody,
    Known(#[serde(with = "as_key")] Id<Scheme>),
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
    Undone { reason: String, is_final: bool, level: Level, last: Move, others: Vec<Move> },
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

/// Shows nothing of its member, as that is set aside and read later.
#[derive(Serialize, Deserialize)]
struct Buffered {
    #[serde(deserialize_with = "Untagged::deserialize")]
    moved: Untagged,
}

/// Reads its member with code of its own that takes any JSON, as serde_with's `VecSkipError` does.
#[derive(Serialize, Deserialize)]
struct Lenient {
    #[serde(deserialize_with = "any_json")]
    moves: Vec<Move>,
}

fn any_json<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Vec<Move>, D::Error> {
    struct Visitor;
    impl serde::de::Visitor<'_> for Visitor {
        type Value = Vec<Move>;
        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("any JSON")
        }
    }
    from.deserialize_any(Visitor)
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
    buffered: Buffered,
    lenient: Lenient,
    listed: Vec<Internal>,
    status: Status,
    #[entity(visible)]
    declared: Internal,
}

#[test]
fn its_json_is_not_text_to_a_filter() {
    for field in [
        "internal",
        "adjacent",
        "untagged",
        "partly",
        "flattening",
        "buffered",
        "lenient",
        "listed",
    ] {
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
fn nor_is_an_object_or_a_key_inside_it() {
    for path in [
        "adjacent/data",
        "adjacent/data/by",
        "internal/by",
        "internal/moves",
        "internal/keys",
        "internal/author",
        "internal/outcome",
        "internal/outcome/Moved",
        "internal/outcomes",
        "untagged/by",
        "untagged/last",
        "untagged/others",
        "listed/by",
    ] {
        for filter in ["contains(^@,'7')", "^@ gt '7'"] {
            refuses(rewrite_filter::<Log>, &filter.replace('@', path), ErrorKind::KeyUse);
        }
    }
    refuses(rewrite_filter::<Log>, "listed/any(e: contains(^e/by,'7'))", ErrorKind::KeyUse);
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
    let members = "internal/type eq 'Moved' and contains(internal/note,'a') and internal/to eq 'h1am9g' \
        and contains(adjacent/data/note,'a') and adjacent/type eq 'Made' and adjacent/data ne 'a' \
        and contains(untagged/note,'a') and internal/moves/any(m: m/note eq 'a') \
        and contains(internal/level,'L') and internal/outcome eq 'Failed' and contains(adjacent/type,'M') \
        and contains(untagged/reason,'a') and untagged/is_final eq true and untagged/last ne null \
        and contains(untagged/level,'L')";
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
