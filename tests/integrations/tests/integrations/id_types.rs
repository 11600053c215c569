//! An id type with the attributes that docs/integrations.md lists.

use encoded_id::{Entity, Id};
use serde_json::json;

#[derive(Entity, schemars::JsonSchema, utoipa::ToSchema, utoipa::IntoParams, ts_rs::TS)]
#[entity(name = "Post")]
#[schemars(with = "Id<PostId>")]
#[ts(as = "Id<PostId>")]
#[schema(value_type = PublicId)]
#[into_params(names("id"))]
pub struct PostId(
    #[schema(inline)]
    #[param(value_type = PublicId, inline)]
    pub i32,
);

// Given `Id<PostId>` itself, utoipa would ask `PostId` for its schema again, without end.
type PublicId = Id<PostId>;

async_graphql::scalar!(PostId);

#[test]
fn each_derive_describes_the_id_and_not_the_key() {
    let pattern = "^(?:[A-Za-z0-9_-]{5}[AQgw](?:==)?)$";
    assert_eq!(json!(schemars::schema_for!(PostId))["pattern"], pattern);
    assert_eq!(json!(<PostId as utoipa::PartialSchema>::schema())["pattern"], pattern);
    assert_eq!(
        json!(<PostId as utoipa::IntoParams>::into_params(|| None))[0]["schema"]["pattern"],
        pattern
    );
    assert_eq!(
        <PostId as ts_rs::TS>::inline(&ts_rs::Config::new()),
        r#"(string & { readonly __entity: "Post" })"#
    );
    assert_eq!(async_graphql::ScalarType::to_value(&PostId(42)), "IkZVjw".into());
}
