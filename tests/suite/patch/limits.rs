use encoded_id::patch::{self, ErrorKind};
use serde_json::{Value, json};

use super::parse;
use encoded_id_tests::model::{Scheme, scheme};

fn apply(data: Value, patch: &str) -> Result<Value, ErrorKind> {
    let mut scheme = Scheme { data, ..scheme() };
    patch::apply(&mut scheme, &parse(patch)).map(|()| scheme.data).map_err(|error| error.kind())
}

#[test]
fn ten_thousand_operations() {
    let copies = |count| "copy /SchemeName /Data/-;".repeat(count);
    assert_eq!(apply(json!([]), &copies(10_000)), Ok(json!(vec!["Dock Yard"; 10_000])));
    assert_eq!(apply(json!([]), &copies(10_001)), Err(ErrorKind::Limit));
    let error = patch::rewrite::<Scheme>(&parse(&copies(10_001))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn copies_cannot_multiply_the_document() {
    let doubling = "copy /Data /Data/-;".repeat(60);
    assert_eq!(apply(json!([]), &doubling), Err(ErrorKind::Limit));
    assert_eq!(patch::rewrite::<Scheme>(&parse(&doubling)).unwrap_err().kind(), ErrorKind::Limit);

    let ping_pong = "copy /Data/a /Data/b/-; copy /Data/b /Data/a/-;".repeat(40);
    assert_eq!(apply(json!({ "a": [], "b": [] }), &ping_pong), Err(ErrorKind::Limit));

    let large = json!(["x".repeat(2 << 20)]);
    assert!(apply(large.clone(), "copy /Data/0 /Data/-").is_ok());
    assert_eq!(apply(large, &"copy /Data/0 /Data/-;".repeat(3)), Err(ErrorKind::Limit));
}

#[test]
fn moves_cannot_nest_the_document_without_end() {
    let wrap =
        |times| "add /Data/b {}; move /Data/a /Data/b/a; move /Data/b /Data/a;".repeat(times);
    assert!(apply(json!({ "a": 1 }), &wrap(100)).is_ok());
    assert_eq!(apply(json!({ "a": 1 }), &wrap(3_000)), Err(ErrorKind::Limit));
}

#[test]
fn a_patched_row_is_never_too_deep_to_read() {
    let nested = |levels| "[".repeat(levels) + &"]".repeat(levels);
    let patch = |levels| {
        format!("add /Data {}; add /Data{} {}", nested(100), "/0".repeat(100), nested(levels))
    };
    let deepest = Scheme { data: apply(Value::Null, &patch(26)).unwrap(), ..scheme() };
    assert_eq!(
        serde_json::from_str::<Scheme>(&json!(deepest).to_string()).unwrap().data,
        deepest.data
    );
    for levels in [27, 28] {
        assert_eq!(apply(Value::Null, &patch(levels)), Err(ErrorKind::Limit));
    }
}

#[test]
fn a_long_list_cannot_be_shifted_without_end() {
    let long = json!(vec![0; 100_000]);
    for operation in ["remove /Data/0;", "add /Data/1 0;", "move /Data/0 /Data/-;"] {
        assert!(apply(long.clone(), &operation.repeat(100)).is_ok());
        assert_eq!(apply(long.clone(), &operation.repeat(1_000)), Err(ErrorKind::Limit));
    }
    // As a diff removes them, from the end, they cost nothing.
    let from_end: String =
        (90_000..100_000).rev().map(|at| format!("remove /Data/{at};")).collect();
    assert_eq!(apply(long, &from_end), Ok(json!(vec![0; 90_000])));
}

#[test]
fn no_message_grows_with_the_input() {
    let long = "é".repeat(100_000);
    for patch in [
        format!("remove /{long}"),
        format!("remove /Data/{long}\n"),
        format!("copy /{long} /Units"),
        format!(r#"replace /Units "{long}""#),
        format!(r#"replace /Address "{long}""#),
        "remove /a\nb".into(),
    ] {
        let error = patch::apply(&mut scheme(), &parse(&patch)).unwrap_err();
        for message in [error.to_string(), format!("{error:?}")] {
            assert!(message.len() < 600 && !message.contains('\n'), "{message}");
        }
    }
    let patch = parse(&format!(r#"replace /Units "{long}""#));
    assert!(patch::apply(&mut scheme(), &patch).unwrap_err().to_string().ends_with("expected i32"));
}

#[test]
fn too_many_operations_are_refused_before_the_row_is_written() {
    #[derive(encoded_id::Entity, serde::Serialize, serde::Deserialize)]
    #[entity(pk = "id", name = "Row", max_key = 1)]
    struct Unwritable {
        id: encoded_id::Id<Self>,
    }
    let patch = parse(&"remove /x;".repeat(10_001));
    let error = patch::apply(&mut Unwritable { id: crate::id(2) }, &patch).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
