//! The GraphQL queries.

use std::sync::atomic::{AtomicU64, Ordering};

use async_graphql::{Context, ID, Interface, Object, Result};
use encoded_id::{AnyId, Id};

use crate::model::{Product, Shop};
use crate::store::Store;

pub static LEGACY_USES: AtomicU64 = AtomicU64::new(0);

#[derive(Interface)]
#[graphql(field(name = "id", method = "node_id", ty = "ID"))]
enum Node {
    Product(Product),
    Shop(Shop),
}

#[derive(AnyId)]
enum NodeId {
    Product(Id<Product>),
    Shop(Id<Shop>),
}

pub struct Query(pub Store);

#[Object]
impl Query {
    /// The object with this global id, or null if there is none.
    async fn node(&self, context: &Context<'_>, id: ID) -> Result<Option<Node>> {
        Ok(match NodeId::from_global_id(&id) {
            Ok(NodeId::Product(id)) => self.product(context, id).await?.map(Node::Product),
            Ok(NodeId::Shop(id)) => self.shop(context, id).await?.map(Node::Shop),
            Err(_) => None,
        })
    }

    /// Takes a raw id or an opaque one.
    async fn product(&self, id: Id<Product>) -> Result<Option<Product>> {
        Ok(self.0.product(id).await?)
    }

    async fn products(&self) -> Result<Vec<Product>> {
        Ok(self.0.products().await?)
    }

    async fn shop(&self, id: Id<Shop>) -> Result<Option<Shop>> {
        Ok(self.0.shop(id).await?)
    }

    /// How many ids have come in an older form. Once this stays put, `accept` can go.
    async fn legacy_uses(&self) -> u64 {
        LEGACY_USES.load(Ordering::Relaxed)
    }
}
