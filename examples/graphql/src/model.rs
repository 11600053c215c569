//! The catalog's rows. Each struct serves GraphQL, SQLite and MongoDB.

use async_graphql::{ComplexObject, Context, ID, Result, SimpleObject};
use encoded_id::{Entity, Id};
use serde::{Deserialize, Serialize};
use sqlx::FromRow;

#[derive(Entity, Serialize, Deserialize, Clone, SimpleObject, FromRow)]
#[entity(pk = "id", name = "CatalogProduct", key = "String", namespace = "reaction/catalogProduct")]
#[entity(format = "raw", accept(format = "global", rollback))]
#[serde(rename_all = "camelCase")]
#[graphql(complex)]
pub struct Product {
    #[serde(rename = "_id")]
    #[graphql(name = "_id")]
    id: Id<Product>,
    title: String,
    shop_id: Id<Shop>,
}

/// Its keys are integers, so its ids hide them.
#[derive(Entity, Serialize, Deserialize, SimpleObject, FromRow)]
#[entity(pk = "id", name = "Shop", namespace = "reaction/shop")]
#[graphql(complex)]
pub struct Shop {
    #[serde(rename = "_id")]
    #[graphql(name = "_id")]
    id: Id<Shop>,
    name: String,
}

/// Relay looks for `id`, and Reaction's clients for `_gqlNodeId`.
macro_rules! node_fields {
    ($($ty:ty),*) => {$(
        #[ComplexObject]
        impl $ty {
            #[graphql(name = "id")]
            pub async fn node_id(&self) -> Result<ID> {
                Ok(self.id.try_global_id()?.into())
            }

            #[graphql(name = "_gqlNodeId")]
            async fn gql_node_id(&self, context: &Context<'_>) -> Result<ID> {
                self.node_id(context).await
            }
        }
    )*};
}

node_fields!(Product, Shop);
