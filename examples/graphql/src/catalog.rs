use std::sync::atomic::{AtomicU64, Ordering};

use async_graphql::{ComplexObject, Context, ID, Interface, Object, Result, SimpleObject};
use encoded_id::{AnyId, Entity, Id};
use sqlx::{FromRow, SqliteConnection};
use tokio::sync::{Mutex, MutexGuard};

pub static LEGACY_USES: AtomicU64 = AtomicU64::new(0);

#[derive(Entity, SimpleObject, FromRow)]
#[entity(pk = "id", name = "CatalogProduct", key = "String", namespace = "reaction/catalogProduct")]
#[entity(format = "raw", accept(format = "global", rollback))]
#[graphql(complex)]
struct Product {
    #[graphql(name = "_id")]
    id: Id<Product>,
    title: String,
    shop_id: Id<Shop>,
}

/// Its keys are integers, so its ids hide them.
#[derive(Entity, SimpleObject, FromRow)]
#[entity(pk = "id", name = "Shop", namespace = "reaction/shop")]
#[graphql(complex)]
struct Shop {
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
            async fn node_id(&self) -> Result<ID> {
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

pub struct Query;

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
    async fn product(&self, context: &Context<'_>, id: Id<Product>) -> Result<Option<Product>> {
        let query = sqlx::query_as("SELECT * FROM products WHERE id = ?").bind(id);
        Ok(query.fetch_optional(&mut *db(context).await).await?)
    }

    async fn products(&self, context: &Context<'_>) -> Result<Vec<Product>> {
        Ok(sqlx::query_as("SELECT * FROM products ORDER BY title")
            .fetch_all(&mut *db(context).await)
            .await?)
    }

    async fn shop(&self, context: &Context<'_>, id: Id<Shop>) -> Result<Option<Shop>> {
        let query = sqlx::query_as("SELECT * FROM shops WHERE id = ?").bind(id);
        Ok(query.fetch_optional(&mut *db(context).await).await?)
    }

    /// How many ids have come in an older form. Once this stays put, `accept` can go.
    async fn legacy_uses(&self) -> u64 {
        LEGACY_USES.load(Ordering::Relaxed)
    }
}

async fn db<'a>(context: &Context<'a>) -> MutexGuard<'a, SqliteConnection> {
    context.data_unchecked::<Mutex<SqliteConnection>>().lock().await
}
