use async_graphql::connection::{Connection, Edge, query};
use async_graphql::{
    EmptyMutation, EmptySubscription, ID, InputObject, Interface, Object, Schema, SimpleObject,
};
use encoded_id::{Id, Ref};
use encoded_id_tests::{entity, id};
use serde_json::{Value, json};

entity!(Scheme: i32, name = "Scheme", max_key = 100);
entity!(Count: i64, name = "Count", format = "raw");
entity!(Code: String, name = "Code", format = "raw");
entity!(Pin: i32, name = "Pin", format = "sqids", alphabet = "1234567890");

#[derive(InputObject)]
struct Links {
    schemes: Vec<Ref<Scheme>>,
}

#[derive(SimpleObject)]
struct SchemeNode {
    id: Id<Scheme>,
}

#[derive(SimpleObject)]
struct CountNode {
    id: Id<Count>,
}

#[derive(Interface)]
#[graphql(field(name = "id", ty = "ID"))]
enum Node {
    Scheme(SchemeNode),
    Count(CountNode),
}

struct Query;

#[Object]
impl Query {
    async fn next(&self, scheme: Id<Scheme>) -> Id<Scheme> {
        id(scheme.db_id() + 1)
    }

    async fn first(&self, links: Links) -> Option<Ref<Scheme>> {
        links.schemes.first().cloned()
    }

    async fn nodes(&self) -> [Node; 2] {
        [SchemeNode { id: id(42) }.into(), CountNode { id: id(7) }.into()]
    }

    async fn schemes(
        &self,
        after: Option<String>,
    ) -> async_graphql::Result<Connection<Id<Scheme>, SchemeNode>> {
        query(after, None, None, None, async |after: Option<Id<Scheme>>, _, _, _| {
            let id = id(after.map_or(1, |after| after.db_id() + 1));
            let mut page = Connection::new(false, true);
            page.edges.push(Edge::new(id, SchemeNode { id }));
            Ok::<_, async_graphql::Error>(page)
        })
        .await
    }

    async fn count(&self, count: Id<Count>) -> Id<Count> {
        count
    }

    async fn keys(&self, code: Id<Code>, pin: Ref<Pin>) -> String {
        format!("{} {}", code.db_id(), pin.id().db_id())
    }
}

async fn ask(query: &str) -> Value {
    json!(Schema::new(Query, EmptyMutation, EmptySubscription).execute(query).await)
}

#[tokio::test]
async fn ids_are_the_id_scalar() {
    let sdl = Schema::new(Query, EmptyMutation, EmptySubscription).sdl();
    assert!(sdl.contains("next(scheme: ID!): ID!") && sdl.contains("schemes: [ID!]!"), "{sdl}");
    let reply =
        ask(r#"{ next(scheme: "h1am3Q") first(links: { schemes: ["h1am9g"] }) count(count: 7) }"#)
            .await;
    assert_eq!(reply, json!({ "data": { "next": "h1am3g", "first": "h1am9g", "count": "7" } }));
}

#[tokio::test]
async fn an_integer_is_the_id_with_its_digits() {
    let reply = ask(&format!("{{ keys(code: 42, pin: {}) count(count: -7) }}", id::<Pin>(5))).await;
    assert_eq!(reply, json!({ "data": { "keys": "42 5", "count": "-7" } }));
}

#[tokio::test]
async fn faults_in_and_out_are_errors() {
    let last = format!(r#"{{ next(scheme: "{}") }}"#, id::<Scheme>(100));
    for (query, cause) in [
        ("{ next(scheme: 42) }", "a raw number"),
        (r#"{ next(scheme: "II_vVw") }"#, "out of range"),
        (r#"{ schemes(after: "42") { nodes { id } } }"#, "a raw number"),
        (&last, "past `max_key`"),
    ] {
        let reply = ask(query).await;
        assert!(reply["errors"][0]["message"].as_str().unwrap().contains(cause), "{reply}");
    }
}

#[tokio::test]
async fn ids_are_cursors_and_the_field_of_an_interface() {
    let reply =
        ask(r#"{ nodes { id } schemes(after: "h1am3Q") { pageInfo { endCursor } } }"#).await;
    let nodes = json!([{ "id": "h1am9g" }, { "id": "7" }]);
    assert_eq!(
        reply["data"],
        json!({ "nodes": nodes, "schemes": { "pageInfo": { "endCursor": "h1am3g" } } })
    );
}
