//! An entity keeps its guards inside any other value.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet, LinkedList};

use encoded_id::odata::Dialect::Sqlite;
use encoded_id::odata::{self, filter_to_sql, orderby_to_sql, rewrite_filter};
use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use encoded_id_tests::awkward::{Masked, mask};
use encoded_id_tests::model::with_ids;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::filter::{refuses, rewrites};
use crate::patch::{fails, not_rewritten, parse, patched};

#[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "id", name = "Scheme", accept(name = "Company", max_key = 9), max_key = 9)]
struct Product {
    id: Id<Self>,
    name: String,
    #[entity(read_only)]
    #[serde(alias = "amount")]
    price: i32,
    #[entity(no_filter)]
    cost: i32,
}

#[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "key", name = "Scheme", read_only, no_filter)]
struct Flattening {
    #[serde(rename = "id")]
    key: Id<Self>,
    #[entity(writable, filterable)]
    name: String,
    cost: i32,
    #[serde(flatten)]
    rest: BTreeMap<String, i32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    product: Product,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Newtype(Product);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Choice {
    One(Product),
    Counted(Product, i32),
    Named { product: Box<Product> },
}

#[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "id", name = "Order")]
struct Order<T> {
    id: Id<Self>,
    held: T,
}

fn product(id: &str, price: i32) -> Value {
    json!({ "id": with_ids(id), "name": "pen", "price": price, "cost": 1 })
}

fn order<T: for<'de> Deserialize<'de>>(held: Value) -> Order<T> {
    Order { id: crate::id(1), held: serde_json::from_value(held).unwrap() }
}

/// Checks every way in, for a `T` whose JSON is `wrap(product)`, with the product at `path`.
macro_rules! keeps_its_guards {
    ($($test:ident: $ty:ty, $path:literal, |$product:ident| $wrap:tt;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
            #[entity(pk = "id", name = "Order")]
            struct Concrete {
                id: Id<Self>,
                held: $ty,
            }
            let wrap = |$product: Value| json!($wrap);
            check::<Concrete>($path, wrap);
            check_with_row::<Order<$ty>>($path, wrap);
        }
    )*};
}

keeps_its_guards! {
    in_a_struct: Line, "/product", |p| { "product": p };
    in_a_list_of_structs: Vec<Line>, "/0/product", |p| [{ "product": p }];
    in_a_map: BTreeMap<String, Product>, "/a", |p| { "a": p };
    in_a_newtype: Option<Newtype>, "", |p| p;
    in_a_variant: Choice, "/One", |p| { "One": p };
    in_a_variant_with_fields: Choice, "/Named/product", |p| { "Named": { "product": p } };
    in_a_tuple: (i32, Product), "/1", |p| [1, p];
    after_plain_items: (bool, String, Option<Id<Product>>, Vec<Line>, Product), "/4",
        |p| [true, "a", null, [], p];
    first_in_a_tuple: (Product, i32), "/0", |p| [p, 1];
    in_a_list_of_tuples: Vec<(Line, i32)>, "/0/0/product", |p| [[{ "product": p }, 1]];
    in_a_tuple_in_a_tuple: ((Product, i32), i32), "/0/0", |p| [[p, 1], 2];
    in_a_tuple_variant: Choice, "/Counted/0", |p| { "Counted": [p, 1] };
    in_a_linked_list: LinkedList<Product>, "/0", |p| [p];
    in_a_cell: RefCell<Product>, "", |p| p;
    with_a_flattened_field: BTreeMap<String, Flattening>, "/a", |p| { "a": p };
}

trait Row:
    Entity + Serialize + for<'de> Deserialize<'de> + Clone + PartialEq + std::fmt::Debug
{
}
impl<T> Row for T where
    T: Entity + Serialize + for<'de> Deserialize<'de> + Clone + PartialEq + std::fmt::Debug
{
}

fn check_with_row<E: Row>(path: &str, wrap: impl Fn(Value) -> Value) {
    let id = crate::id::<Order<()>>(1);
    let row = |product| serde_json::from_value::<E>(json!({ "id": id, "held": wrap(product) }));
    let old = row(product("<S1>", 5)).unwrap();
    for patch in [
        format!("replace /held{path}/price 6"),
        format!("replace /held{path}/amount 6"),
        format!(r#"replace /held{path}/id "<S2>""#),
        format!("copy /held{path}/cost /held{path}/price"),
        format!("move /held{path}/price /held{path}/cost"),
        format!("replace /held{path} {}", product("<S1>", 6)),
        format!("replace /held {}", wrap(product("<S1>", 6))),
    ] {
        fails(&old, &patch, ErrorKind::ReadOnly);
    }
    let mut merged = old.clone();
    let error =
        patch::merge(&mut merged, &json!({ "held": wrap(product("<S1>", 6)) })).unwrap_err();
    assert_eq!((error.kind(), &merged), (ErrorKind::ReadOnly, &old));

    let mut renamed = product("<S1>", 5);
    renamed["name"] = "ink".into();
    patch::merge(&mut merged, &json!({ "held": wrap(renamed.clone()) })).unwrap();
    assert_eq!(merged, row(renamed.clone()).unwrap());
    assert_eq!(patched(old.clone(), &format!(r#"replace /held{path}/name "ink""#)), merged);
    assert_eq!(patched(old.clone(), &format!("replace /held {}", wrap(renamed))), merged);
    let another = patched(old, &format!("replace /held {}", wrap(product("<S2>", 6))));
    assert_eq!(another, row(product("<S2>", 6)).unwrap());
}

fn check<E: Row>(path: &str, wrap: impl Fn(Value) -> Value) {
    check_with_row::<E>(path, &wrap);
    for patch in [
        format!("replace /held{path}/price 6"),
        format!(r#"replace /held{path}/id "<S2>""#),
        format!("replace /held {}", wrap(product("<S1>", 6))),
    ] {
        not_rewritten::<E>(&patch, ErrorKind::ReadOnly);
    }
    let rename = parse(&format!(r#"replace /held{path}/name "ink"; test /held{path}/cost 1"#));
    assert_eq!(patch::rewrite::<E>(&rename), Ok(rename));

    // OData has no syntax for a tuple's item. Only a tuple has anything beside the product.
    if !wrap(Value::Null).to_string().contains(',') {
        let path = path.replace("/0", "");
        for name in ["cost", "COST"] {
            let filter = format!("held{path}/^{name} gt 1");
            refuses(rewrite_filter::<E>, &filter, odata::ErrorKind::UnknownField);
        }
        let filter = format!("held{path}/name eq 'pen'");
        rewrites::<E>(&filter, &filter);
    }
}

#[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "id", name = "Order")]
struct Cart {
    id: Id<Self>,
    lines: Vec<Line>,
    saved: Vec<Line>,
    #[entity(read_only)]
    gifts: Vec<Product>,
}

fn cart() -> Cart {
    let id = crate::id::<Cart>(1);
    let (lines, gifts) = ([json!({ "product": product("<S1>", 5) })], [product("<S3>", 5)]);
    serde_json::from_value(json!({ "id": id, "lines": lines, "saved": [], "gifts": gifts }))
        .unwrap()
}

#[test]
fn entries_can_be_added_moved_and_removed() {
    let new = json!({ "product": product("<S2>", 6) });
    for (patch, lengths) in [
        (format!("add /lines/- {new}"), (2, 0)),
        ("remove /lines/0".into(), (0, 0)),
        ("replace /lines []".into(), (0, 0)),
        ("move /lines/0 /saved/-".into(), (0, 1)),
        ("copy /lines /saved".into(), (1, 1)),
    ] {
        let cart = patched(cart(), &patch);
        assert_eq!((cart.lines.len(), cart.saved.len()), lengths);
        assert_eq!(patch::rewrite::<Cart>(&parse(&patch)), Ok(parse(&patch)));
    }
}

#[test]
fn an_entity_cannot_be_put_back_with_another_price() {
    let line = |id| json!({ "product": product(id, 6) });
    for patch in [
        format!("remove /lines/0; add /lines/- {}", line("<S1>")),
        format!("add /saved/- {}; remove /lines/0", line("<S1>")),
        format!("replace /lines/0 {}", line("<C1>")),
    ] {
        fails(&cart(), &patch, ErrorKind::ReadOnly);
        not_rewritten::<Cart>(&patch, ErrorKind::ReadOnly);
    }
    fails(&cart(), &format!("add /saved/- {}", line("<S3>")), ErrorKind::ReadOnly);
}

#[test]
fn a_merge_may_send_back_an_older_id() {
    let mut row = order::<Line>(json!({ "product": product("<S1>", 5) }));
    patch::merge(&mut row, &json!({ "held": { "product": product("<C1>", 5) } })).unwrap();
    let other = json!({ "held": { "product": product("<S2>", 5) } });
    assert_eq!(patch::merge(&mut row, &other).unwrap_err().kind(), ErrorKind::ReadOnly);
}

#[test]
fn a_read_only_field_that_json_does_not_show_is_kept() {
    #[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Scheme")]
    struct Hook {
        id: Id<Self>,
        url: String,
        #[entity(read_only)]
        events: HashSet<u8>,
        #[entity(read_only)]
        #[serde(default, skip_serializing)]
        secret: String,
    }
    #[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[entity(pk = "id", name = "App")]
    struct App {
        id: Id<Self>,
        held: (Hook,),
    }
    let app = |hook| App { id: crate::id(1), held: (serde_json::from_value(hook).unwrap(),) };
    let events: Vec<u8> = (0..20).collect();
    let hook =
        |secret| json!({ "id": with_ids("<S1>"), "url": "", "events": events, "secret": secret });
    let mut without_secret = hook("");
    without_secret.as_object_mut().unwrap().remove("secret");

    let row = app(hook("hunter2"));
    fails(&row, &format!("replace /held [{}]", hook("mine")), ErrorKind::ReadOnly);
    fails(&row, &format!("replace /held [{without_secret}]"), ErrorKind::ReadOnly);

    let row = app(hook(""));
    fails(&row, &format!("replace /held [{}]", hook("mine")), ErrorKind::ReadOnly);
    assert_eq!(patched(row, r#"replace /held/0/url "a""#).held.0.url, "a");
}

#[test]
fn no_filter_holds_in_a_lambda_an_object_and_under_flatten() {
    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Staff")]
    struct WriteOnly {
        #[serde(rename = "staff")]
        id: Id<Self>,
        #[entity(no_filter, column = "pay")]
        salary: i32,
    }
    #[derive(Entity, Serialize)]
    #[entity(pk = "key", name = "Row")]
    struct Joined {
        key: Id<Self>,
        #[serde(flatten)]
        product: Product,
        #[serde(flatten)]
        staff: WriteOnly,
    }
    let unknown = odata::ErrorKind::UnknownField;
    for filter in ["^cost gt 1", "$it/^Cost eq null", "^salary eq null", "^pay eq null"] {
        refuses(rewrite_filter::<Joined>, filter, unknown);
    }
    rewrites::<Joined>("price gt 1", "price gt 1");
    for filter in [
        "lines/any(l: l/product/^cost gt 1)",
        "lines/$filter(product/^cost gt 1)/$count gt 0",
        r#"lines/any(l: l eq ^{"product":{"cost":1}})"#,
    ] {
        refuses(rewrite_filter::<Cart>, filter, unknown);
    }
}

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Scheme")]
struct Wallet {
    id: Id<Self>,
    #[entity(no_filter)]
    #[serde(serialize_with = "mask")]
    card: String,
}

#[derive(Serialize, Deserialize)]
struct Tree(Id<Product>, Vec<(Tree, i32)>);

#[derive(Entity, Serialize)]
#[entity(pk = "id", name = "Order")]
struct Tuples {
    id: Id<Self>,
    first: (Product, String),
    last: (i32, Product),
    lines: Vec<(Line, i32)>,
    #[entity(visible)]
    deep: (i32, (Product, i32)),
    #[entity(visible)]
    shown: (Product, i32),
    pair: [(Product, i32); 2],
    wallet: (Wallet, String),
    wallets: (Vec<Wallet>, Vec<Value>),
    lists: (Vec<Product>, Value, Value),
    notes: Value,
    tree: Tree,
    plain: (i32, i32),
}

#[test]
fn a_filter_cannot_reach_a_no_filter_field_in_a_tuple() {
    for filter in [
        "first/any(p: p/^cost eq 'x')",
        "first/$filter(^cost eq 'x')/$count gt 0",
        "first/^cost eq 'x'",
        "last/any(p: p/^cost ne null)",
        "lines/any(t: t/any(l: l/product/^cost eq 'x'))",
        "lines/product/^cost eq 'x'",
        "pair/^cost eq 'x'",
        "shown/$count($filter=^cost gt 1) gt 0",
        "shown/Item1/$filter(^cost gt 1)/$count gt 0",
        "deep/any(t: t/any(p: p/^cost gt 1))",
    ] {
        refuses(rewrite_filter::<Tuples>, filter, odata::ErrorKind::UnknownField);
    }
    for filter in [
        "first/any(p: p/name eq 'x')",
        "first/any(p: p eq 'x')",
        "lines/any(t: t/any(l: l/product/name eq 'x'))",
        "shown/$count($filter=price gt 1) gt 0",
        "shown/Item1/$filter(price gt 1)/$count gt 0",
        "tree/any(t: t/cost eq 'x')",
    ] {
        rewrites::<Tuples>(filter, filter);
    }
}

#[test]
fn a_visible_tuple_with_a_no_filter_field_is_not_searched_or_sorted_as_text() {
    for filter in ["contains(^shown,'x')", "^shown gt 'x'", "contains(tolower(^deep),'x')"] {
        refuses(rewrite_filter::<Tuples>, filter, odata::ErrorKind::KeyUse);
        refuses(|text| filter_to_sql::<Tuples>(text, Sqlite), filter, odata::ErrorKind::KeyUse);
    }
    for filter in ["shown/any(p: contains(^p,'x'))", r#"shown/any(p: ^p eq {"cost":1})"#] {
        refuses(rewrite_filter::<Tuples>, filter, odata::ErrorKind::KeyUse);
    }
    let error = rewrite_filter::<Tuples>(r#"shown eq '[{"cost":1},1]'"#).unwrap_err();
    assert!(error.to_string().contains("holds a field that cannot be filtered by"), "{error}");
    refuses(|text| orderby_to_sql::<Tuples>(text, Sqlite), "^shown", odata::ErrorKind::KeyUse);
    for filter in ["shown/any(p: p gt 1)", "shown/any(p: contains(p/name,'x'))", "shown ne null"] {
        rewrites::<Tuples>(filter, filter);
    }
}

#[test]
fn rewrite_cannot_shift_an_entity_in_a_tuple_or_test_its_secret() {
    for patch in [
        "remove /last/0".to_owned(),
        "move /last/0 /plain/0".to_owned(),
        format!("add /first/1 {}", product("<S1>", 6)),
    ] {
        not_rewritten::<Tuples>(&patch, ErrorKind::Unsupported);
    }
    let guess = r#"test /wallet [{"id":"<S1>","card":"4111"},"a"]"#;
    not_rewritten::<Tuples>(guess, ErrorKind::UnknownField);
    for patch in [
        "copy /wallets/0/0 /wallets/1/0",
        "move /lists/0/0 /lists/1/0",
        "move /lists/1/0 /lists/0/0",
        "copy /shown /notes",
        "copy /notes /shown",
    ] {
        not_rewritten::<Tuples>(patch, ErrorKind::Mismatch);
    }

    let harmless = parse("replace /last/0 1; remove /plain/0; add /plain/0 1; remove /lines/0");
    assert_eq!(patch::rewrite::<Tuples>(&harmless), Ok(harmless));
    let reorder = parse("move /lines/0 /lines/1; move /lists/0/0 /lists/0/1");
    assert_eq!(patch::rewrite::<Tuples>(&reorder), Ok(reorder));
}

#[test]
fn two_entities_of_a_tuple_can_swap_places() {
    #[derive(Debug, PartialEq, Serialize, Deserialize, Entity)]
    #[entity(pk = "id", name = "Scheme")]
    struct Team {
        id: Id<Self>,
        name: String,
    }

    #[derive(Debug, PartialEq, Serialize, Deserialize, Entity)]
    #[entity(pk = "id", name = "Order")]
    struct Game {
        id: Id<Self>,
        teams: (Team, Team),
    }

    let team = |key| Team { id: Id::from_db_id(key), name: format!("team {key}") };
    let game = |home, away| Game { id: Id::from_db_id(1), teams: (team(home), team(away)) };
    for swap in ["move /teams/0 /teams/1", "move /teams/1 /teams/0"].map(parse) {
        let mut row = game(1, 2);
        patch::apply(&mut row, &swap).unwrap();
        assert_eq!(row, game(2, 1));
        assert_eq!(patch::rewrite::<Game>(&swap), Ok(swap));
    }
    let copy = parse("copy /teams/0/name /teams/1/name");
    assert_eq!(patch::rewrite::<Game>(&copy), Ok(copy));
}

#[test]
fn a_read_only_field_of_any_type_can_be_sent_back() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Terms {
        seller: encoded_id::Ref<Product>,
        rate: f64,
        #[serde(default)]
        notes: std::collections::HashMap<u8, u8>,
    }
    #[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Scheme", read_only)]
    struct Offer {
        id: Id<Self>,
        #[entity(writable)]
        name: String,
        terms: Terms,
    }
    let notes: BTreeMap<u8, u8> = (0..20).zip(0..).collect();
    let offer = |name, rate| {
        let terms = json!({ "seller": with_ids("<S2>"), "rate": rate, "notes": notes });
        json!({ "id": with_ids("<S1>"), "name": name, "terms": terms })
    };
    let (old, new) = (order::<(Offer,)>(json!([offer("a", 1)])), order(json!([offer("b", 1)])));
    assert_eq!(patched(old.clone(), r#"replace /held/0/name "b""#), new);
    assert_eq!(patched(old.clone(), &format!("replace /held/0 {}", offer("b", 1))), new);
    fails(&old, &format!("replace /held/0 {}", offer("b", 2)), ErrorKind::ReadOnly);
}

#[test]
fn a_masked_read_only_field_is_kept_without_partial_eq() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Scheme")]
    struct Wallet {
        id: Id<Self>,
        name: String,
        #[entity(read_only)]
        #[serde(serialize_with = "mask")]
        card: String,
    }
    let wallet = |card| json!({ "id": with_ids("<S1>"), "name": "", "card": card });
    let mut row = order::<(Wallet,)>(json!([wallet("1234")]));
    for patch in
        [format!("replace /held/0 {}", wallet("****")), r#"replace /held/0/name "a""#.into()]
    {
        let error = patch::apply(&mut row, &parse(&patch)).unwrap_err();
        assert_eq!((error.kind(), row.held.0.card.as_str()), (ErrorKind::ReadOnly, "1234"));
    }
}

/// A `read_only` field whose type masks itself is kept, given one of these marks or derives.
macro_rules! masked_by_its_type {
    ($($test:ident: $(#[$secret:meta])? [$($derive:ident)?];)*) => {$(
        #[test]
        fn $test() {
            #[derive(Entity, Serialize, Deserialize, $($derive)?)]
            #[entity(pk = "id", name = "Scheme")]
            struct Wallet {
                id: Id<Self>,
                name: String,
                #[entity(read_only)]
                $(#[$secret])?
                card: Masked,
            }
            #[derive(Entity, Serialize, Deserialize)]
            #[entity(pk = "id", name = "Order")]
            struct Owner {
                id: Id<Self>,
                held: (Wallet,),
            }
            let held = |id, card| json!([{ "id": with_ids(id), "name": "", "card": card }]);
            let mut row =
                Owner { id: crate::id(1), held: serde_json::from_value(held("<S1>", "1234")).unwrap() };
            for patch in [
                format!("replace /held {}", held("<S1>", "****")),
                format!("replace /held {}", held("<S1>", "9999")),
                r#"replace /held/0/name "a""#.into(),
            ] {
                assert!(patch::apply(&mut row, &parse(&patch)).is_err(), "{patch}");
                assert_eq!(row.held.0.card.0, "1234");
            }
            patch::apply(&mut row, &parse(&format!("replace /held {}", held("<S2>", "9999")))).unwrap();
            assert_eq!(row.held.0.card.0, "9999");
        }
    )*};
}

masked_by_its_type! {
    a_type_that_masks_itself_is_kept_with_partial_eq: [PartialEq];
    a_type_that_masks_itself_is_kept_if_marked_secret: #[entity(no_filter)] [];
}

#[test]
fn a_field_that_is_no_secret_needs_no_partial_eq() {
    #[derive(Serialize, Deserialize)]
    struct Cents(i64);
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Scheme")]
    struct Offer {
        id: Id<Self>,
        name: String,
        #[entity(read_only)]
        price: Cents,
        #[entity(read_only, no_filter, visible)]
        tax: Cents,
        #[entity(read_only, no_filter)]
        version: i32,
    }
    let offer = json!({ "id": with_ids("<S1>"), "name": "", "price": 5, "tax": 1, "version": 2 });
    let mut row = order::<(Offer,)>(json!([offer]));
    patch::apply(&mut row, &parse(r#"replace /held/0/name "a""#)).unwrap();
    assert_eq!((row.held.0.name.as_str(), row.held.0.price.0), ("a", 5));
}
