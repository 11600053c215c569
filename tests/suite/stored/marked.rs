//! `#[entity(stored)]`: `rewrite` and filters turn the ids at any depth into keys.

use std::collections::BTreeMap;

use encoded_id::odata::{self, Dialect, rewrite_filter};
use encoded_id::patch::{self, ErrorKind};
use encoded_id::{AnyId, Entity, Id, Ref, Stored};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

use crate::id;
use crate::patch::{not_rewritten, parse, patched};

// Its keys 1 and 42 have the ids `h1am3Q` and `h1am9g`.
#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", name = "Scheme", accept(name = "Address", max_key = 9), max_key = 1_000)]
struct Product {
    id: Id<Self>,
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Line {
    product_id: Id<Product>,
    gift: Option<Ref<Product>>,
    extras: Vec<Id<Product>>,
    sku: Sku,
    quantity: u32,
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(from = "String")]
struct Sku(String);

impl From<String> for Sku {
    fn from(text: String) -> Self {
        Self(text)
    }
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(tag = "type")]
enum Event {
    Swapped { product: Id<Product> },
    Noted { note: String },
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Owner(Id<Product>);

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", name = "Order", stored)]
struct Order {
    id: Id<Self>,
    main: Id<Product>,
    lines: Vec<Line>,
    related: Vec<Ref<Product>>,
    owners: Vec<Owner>,
    stock: BTreeMap<Id<Product>, Vec<Id<Product>>>,
    event: Event,
    title: String,
}

fn order() -> Order {
    let (extras, sku) = (vec![id(2)], Sku("a".into()));
    Order {
        id: id(1),
        main: id(3),
        lines: vec![Line { product_id: id(1), gift: Some(id(4).into()), extras, sku, quantity: 1 }],
        related: vec![id(5).into()],
        owners: vec![],
        stock: BTreeMap::from([(id(1), vec![])]),
        event: Event::Swapped { product: id(6) },
        title: String::new(),
    }
}

#[test]
fn a_rewritten_patch_does_to_the_stored_row_what_apply_does_to_the_struct() {
    let line = r#"{"productId":"h1am9g","gift":{"id":"II_vVw"},"extras":["h1am3Q"],"sku":"7","quantity":2}"#;
    for text in [
        &format!("add /lines/- {line}"),
        &format!("replace /lines [{line}]"),
        r#"replace /lines/0/productId "h1am9g""#,
        r#"test /lines/0/productId "II_vVw"; replace /lines/0/quantity 3"#,
        r#"replace /lines/0/gift/id "h1am9g""#,
        r#"replace /lines/0/gift {"id":"h1am9g"}"#,
        "replace /lines/0/gift null",
        r#"add /lines/0/extras/0 "h1am9g""#,
        r#"replace /lines/0/sku "42""#,
        "copy /lines/0 /lines/-",
        r#"replace /related/0/id "h1am9g""#,
        r#"add /owners/- "h1am9g""#,
        r#"add /stock/h1am9g ["h1am3Q"]"#,
        r#"add /stock/II_vVw/- "h1am9g""#,
        r#"replace /stock {"II_vVw":["h1am9g"],"h1am9g":[]}"#,
        "remove /stock/h1am3Q",
        "move /stock/h1am3Q /stock/h1am9g",
        "copy /main /lines/0/productId",
        "copy /lines/0/gift /main",
    ] {
        let mut row = json!(Stored(&order()));
        let rewritten = patch::rewrite::<Order>(&parse(text)).expect(text);
        json_patch::patch(&mut row, &rewritten).expect(text);
        assert_eq!(row, json!(Stored(&patched(order(), text))), "{text}");
    }
}

#[test]
fn rewrite_refuses_a_key_and_what_it_cannot_see_into() {
    not_rewritten::<Order>("replace /lines/0/productId 42", ErrorKind::InvalidId);
    not_rewritten::<Order>("remove /lines/0/productId", ErrorKind::Required);
    not_rewritten::<Order>("copy /lines/0/productId /title", ErrorKind::Mismatch);
    not_rewritten::<Order>(r#"add /lines/- {"product_id":42}"#, ErrorKind::Unsupported);
    not_rewritten::<Order>(r#"replace /stock {"II_vVw":[],"h1am3Q":[]}"#, ErrorKind::InvalidPath);
    for text in [
        r#"add /lines/- {"productId":42}"#,
        "remove /stock/1",
        r#"replace /stock {"1":[]}"#,
        r#"replace /event {"type":"Swapped","product":"h1am9g"}"#,
        r#"replace /event {"type":"Swapped","product":42}"#,
        r#"replace /event/product "h1am9g""#,
        r#"replace /event {"type":"Noted","note":"late","product":42}"#,
        "remove /event/product",
        "copy /event/product /title",
        "copy /event /title",
    ] {
        not_rewritten::<Order>(text, ErrorKind::Unsupported);
    }
}

#[test]
fn a_filter_gets_keys_at_any_depth() {
    for (filter, rewritten) in [
        ("lines/any(l: l/productId eq 'h1am9g')", "lines/any(l: l/productId eq 42)"),
        ("lines/productId in ('II_vVw','h1am9g')", "lines/productId in (1,42)"),
        ("lines/all(l: 'h1am9g' ne l/gift/id)", "lines/all(l: 42 ne l/gift)"),
        ("lines/any(l: l/gift eq 'h1am9g')", "lines/any(l: l/gift eq 42)"),
        ("lines/any(l: l/gift/id eq null)", "lines/any(l: l/gift eq null)"),
        ("lines/any(l: 'h1am9g' in l/extras)", "lines/any(l: 42 in l/extras)"),
        ("lines/any(l: l/extras/any(e: e eq 'h1am9g'))", "lines/any(l: l/extras/any(e: e eq 42))"),
        (
            "lines/$filter(productId eq 'h1am9g')/$count gt 0",
            "lines/$filter(productId eq 42)/$count gt 0",
        ),
        ("related/any(r: r/id eq 'h1am9g')", "related/any(r: r eq 42)"),
        (
            "related/$filter($this/id eq 'h1am9g')/$count gt 0",
            "related/$filter($this eq 42)/$count gt 0",
        ),
        ("owners/any(o: o eq 'h1am9g')", "owners/any(o: o eq 42)"),
        ("main eq 'h1am9g'", "main eq 42"),
    ] {
        assert_eq!(rewrite_filter::<Order>(filter).expect(filter), rewritten);
    }
    let plain =
        "lines/any(l: l/quantity gt 2 and l/sku eq '7') and contains(title,'a') and event ne null";
    assert_eq!(rewrite_filter::<Order>(plain).unwrap(), plain);
}

#[test]
fn a_filter_cannot_probe_a_stored_key() {
    for filter in [
        "lines/any(l: l/productId eq 42)",
        "lines/any(l: l/productId gt 'h1am9g')",
        "lines/any(l: l/productId eq l/quantity)",
        "lines/any(l: contains(l/productId,'4'))",
        "lines/any(l: l/gift/title eq null)",
        "lines/any(l: l/product_id eq '42')",
        r#"lines/any(l: l eq {"productId":"h1am9g"})"#,
        r#"lines/any(l: hassubset(l/extras,["h1am9g"]))"#,
        r#"stock eq {"h1am9g":[]}"#,
        "stock/h1am9g ne null",
        "related/$filter(id eq 'h1am9g')/$count gt 0",
        "event/product eq 'h1am9g'",
        "event/product eq '42'",
        "event/product ne null",
        r#"event eq {"type":"Swapped","product":"h1am9g"}"#,
        "contains(event,'42')",
    ] {
        assert!(rewrite_filter::<Order>(filter).is_err(), "{filter}");
        assert!(odata::filter_to_sql::<Order>(filter, Dialect::Postgres).is_err(), "{filter}");
    }
}

#[test]
fn no_patch_or_filter_makes_a_key_pass_for_a_number() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Product(Id<Product>),
        Count(i32),
    }

    #[derive(Serialize, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Count(i32),
        Product(Id<Product>),
    }

    #[derive(Serialize, Deserialize)]
    struct Extras {
        product: Id<Product>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Row", stored)]
    struct Row {
        id: Id<Self>,
        adjacent: Vec<Adjacent>,
        untagged: Untagged,
        pair: (i32, Id<Product>),
        extras: Extras,
        count: i32,
    }

    for text in [
        r#"replace /adjacent/0/t "Count""#,
        r#"replace /adjacent/0 {"t":"Count","c":42}"#,
        "replace /untagged 42",
        "remove /pair/0",
        "add /pair/0 42",
        "copy /count /pair/0",
        "move /pair/0 /count",
    ] {
        not_rewritten::<Row>(text, ErrorKind::Unsupported);
    }
    for filter in ["untagged gt 41", "untagged eq 42", "adjacent/any(a: a/c eq 42)"] {
        assert!(rewrite_filter::<Row>(filter).is_err(), "{filter}");
    }
    let text = r#"replace /pair/0 7; replace /pair/1 "h1am9g"; replace /extras/product "h1am3Q""#;
    let rewritten = patch::rewrite::<Row>(&parse(text)).unwrap();
    assert_eq!(
        rewritten,
        parse("replace /pair/0 7; replace /pair/1 42; replace /extras/product 1")
    );
}

#[test]
fn no_unseen_part_is_copied_compared_or_entered() {
    #[derive(Serialize, Deserialize)]
    struct Flat {
        product: Id<Product>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }

    #[derive(Serialize, Deserialize)]
    struct Lenient {
        #[serde(deserialize_with = "lenient")]
        product: Option<Id<Product>>,
        plain: Box<Value>,
    }

    fn lenient<'de, D: Deserializer<'de>>(json: D) -> Result<Option<Id<Product>>, D::Error> {
        Ok(serde_json::from_value(Value::deserialize(json)?).ok())
    }

    #[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
    #[serde(untagged)]
    enum Name {
        Product(Id<Product>),
        Text(String),
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Row", stored)]
    struct Row {
        id: Id<Self>,
        #[entity(visible)]
        flat: Flat,
        lenient: Lenient,
        name: Name,
        pair: (Vec<i32>, Vec<Name>),
        by_name: BTreeMap<Name, i32>,
        meta: Value,
    }

    for field in ["flat", "lenient", "lenient/product", "name", "pair", "by_name"] {
        for text in [format!("copy /{field} /meta"), format!("copy /meta /{field}")] {
            not_rewritten::<Row>(&text, ErrorKind::Unsupported);
        }
        for filter in ["contains(@,'4')", "@ gt 41", "@ gt 4100-01-01", "year(@) eq 1", "not @"] {
            let filter = filter.replace('@', field);
            assert!(rewrite_filter::<Row>(&filter).is_err(), "{filter}");
            assert!(odata::filter_to_sql::<Row>(&filter, Dialect::Sqlite).is_err(), "{filter}");
        }
    }
    for text in [
        r#"replace /flat {"product":42}"#,
        "replace /lenient/product 42",
        "copy /pair/1/0 /pair/0/0",
        "add /by_name/42 1",
        r#"replace /by_name {"42":1}"#,
    ] {
        not_rewritten::<Row>(text, ErrorKind::Unsupported);
    }
    let allowed =
        parse(r#"replace /flat/note "a"; copy /lenient/plain /meta; move /pair/1/0 /pair/1/1"#);
    assert_eq!(patch::rewrite::<Row>(&allowed).unwrap(), allowed);
    assert_eq!(odata::opaque_fields::<Row>(), ["lenient", "name", "pair", "by_name"]);
}

#[test]
fn visible_does_not_open_a_part_that_is_known_to_hold_ids() {
    #[derive(AnyId)]
    #[entity(public_ids)]
    enum Target {
        Product(Id<Product>),
    }

    #[derive(Serialize, Deserialize)]
    struct Note {
        sku: Sku,
        target: Target,
        targets: Option<Vec<Target>>,
        #[serde(with = "encoded_id::query::comma_separated")]
        listed: Vec<Id<Product>>,
        log: Vec<(Sku, Id<Product>)>,
        pair: (Id<Product>, i32),
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Row", stored)]
    struct Row {
        id: Id<Self>,
        #[entity(visible)]
        note: Note,
        meta: Value,
    }

    for text in [
        r#"replace /note/target "h1am9g""#,
        r#"replace /note/target {"Scheme":42}"#,
        "replace /note/target/Scheme 42",
        r#"replace /note/targets [{"Scheme":42}]"#,
        "replace /note/listed [42]",
        "replace /note/log/0/1 42",
        "test /note/pair/0 42",
        r#"replace /note {"Target":{"Scheme":42}}"#,
        "replace /note/Target/Scheme 42",
        "copy /note/target /meta",
        "copy /note /meta",
    ] {
        not_rewritten::<Row>(text, ErrorKind::Unsupported);
    }
    for filter in [
        "note/target/Scheme gt 41",
        "note/Target/Scheme gt 41",
        "note/target eq 'h1am9g'",
        "note/targets/any(t: t/Scheme gt 41)",
        "note/listed/any(l: l gt 41)",
        "contains(note,'42')",
        "contains(note/log,'42')",
    ] {
        assert!(rewrite_filter::<Row>(filter).is_err(), "{filter}");
    }
    assert!(rewrite_filter::<Row>("startswith(tolower(note/sku),'a')").is_ok());
}

#[test]
fn no_test_of_a_tuples_items_reaches_a_key() {
    #[derive(AnyId)]
    #[entity(public_ids)]
    enum Target {
        Product(Id<Product>),
    }

    #[derive(Serialize, Deserialize)]
    struct WithKey(i32, #[serde(with = "encoded_id::as_key")] Id<Product>);

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Row")]
    struct Row {
        id: Id<Self>,
        #[entity(stored)]
        one: (i32, Id<Product>),
        #[entity(stored)]
        many: (i32, Vec<Id<Product>>),
        #[entity(stored, visible)]
        target: (i32, Target),
        #[entity(stored, visible)]
        targets: Vec<(i32, Target)>,
        with_key: WithKey,
        #[entity(stored)]
        plain: (i32, i32),
        public: (i32, Id<Product>),
    }

    for filter in [
        "hassubset(one,[42])",
        "hassubset([42],one)",
        "hassubsequence(one,[42])",
        "hassubset(with_key,[42])",
        "[42] in many",
        "many/any(m: m eq [42])",
        "target/any(t: t/Scheme gt 41)",
        "target/Scheme gt 41",
        "targets/Scheme gt 41",
        "targets/any(t: t/any(u: u/Scheme gt 41))",
        "targets/any(t: hassubset(t,[42]))",
    ] {
        assert!(rewrite_filter::<Row>(filter).is_err(), "{filter}");
    }
    for filter in ["hassubset(plain,[42])", "plain/any(p: p gt 41)", "hassubset(public,[42])"] {
        assert_eq!(rewrite_filter::<Row>(filter).unwrap(), filter);
    }
    // PostgreSQL counts a negative index from the end.
    assert!(patch::rewrite::<Row>(&parse(r#"test /target/-1 {"Scheme":42}"#)).is_err());
    assert!(patch::rewrite::<Row>(&parse("test /target/0 42")).is_ok());
}

#[test]
fn a_field_with_ids_and_an_opaque_part_is_listed() {
    assert_eq!(odata::opaque_fields::<Order>(), ["lines", "event"]);
}

#[test]
fn the_mark_on_a_field_leaves_the_others_as_they_were() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Cart")]
    struct Cart {
        id: Id<Self>,
        #[entity(stored)]
        keys: Vec<Line>,
        ids: Vec<Line>,
        #[entity(stored)]
        event: Event,
        public_event: Event,
        #[entity(stored, visible)]
        sku: Sku,
    }

    assert_eq!(
        rewrite_filter::<Cart>("keys/productId eq 'h1am9g' or ids/productId eq 'h1am9g'").unwrap(),
        "keys/productId eq 42 or ids/productId eq 'h1am9g'"
    );
    assert!(rewrite_filter::<Cart>("startswith(tolower(sku),'a')").is_ok());
    for text in ["copy /keys /ids", "copy /ids/0 /keys/0", "copy /event /public_event"] {
        not_rewritten::<Cart>(text, ErrorKind::Unsupported);
    }
}

#[test]
fn an_entity_inside_needs_the_mark_too_if_it_has_nested_ids() {
    macro_rules! parcel_filter {
        ($($mark:ident)?) => {{
            #[derive(Entity, Serialize)]
            #[entity(pk = "id", name = "Parcel" $(, $mark)?)]
            struct Parcel {
                id: Id<Self>,
                line: Line,
            }

            #[derive(Entity, Serialize)]
            #[entity(pk = "id", name = "Van", stored)]
            struct Van {
                id: Id<Self>,
                parcels: Vec<Parcel>,
            }

            rewrite_filter::<Van>("parcels/any(p: p/line/productId eq 'h1am9g')")
        }};
    }
    assert_eq!(parcel_filter!(stored).unwrap(), "parcels/any(p: p/line/productId eq 42)");
    assert!(parcel_filter!().unwrap_err().to_string().contains("`#[entity(stored)]` too"));
}
